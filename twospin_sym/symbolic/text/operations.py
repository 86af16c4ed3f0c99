"""Operations on matrices that are shown, and not carried out: U†·V, tr U, ∂U/∂ε."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.symbol import Str
from sympy.printing.precedence import PRECEDENCE

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class _Form(NamedTuple):
    plain: str
    latex: str
    rank: int
    needs: tuple[int, ...] = ()  # an operand of a lower rank is bracketed


_FORMS = {
    "sum": _Form("#0 + #1", "#0 + #1", _SUM),
    "difference": _Form("#0 − #1", "#0 - #1", _SUM, (_SUM, _PRODUCT)),
    "negative": _Form("−#0", "- #0", _PRODUCT, (_PRODUCT,)),
    "product": _Form("#0·#1", r"#0\,\penalty700 #1", _PRODUCT, (_PRODUCT, _PRODUCT)),
    "quotient": _Form("#0/#1", "#0/#1", _PRODUCT, (_PRODUCT, _POWER)),
    "dot": _Form("#0 ⋅ #1", r"#0 \cdot #1", _SUM, (_POWER, _POWER)),
    "cross": _Form("#0 × #1", r"#0 \times #1", _SUM, (_POWER, _POWER)),
    "power": _Form("#0^(#1)", "#0^{#1}", _POWER, (_ATOM,)),
    "inverse": _Form("#0⁻¹", "#0^{-1}", _POWER, (_ATOM,)),
    "adjoint": _Form("#0†", r"#0^{\dagger}", _POWER, (_ATOM,)),
    "transpose": _Form("#0ᵀ", r"#0^{\mathsf T}", _POWER, (_ATOM,)),
    "entry": _Form("#0[#1]", "#0_{#1}", _ATOM, (_ATOM,)),
    "trace": _Form("tr#0", r"\operatorname{tr}#0", _POWER, (_ATOM + 1,)),
    "det": _Form("det#0", r"\det#0", _POWER, (_ATOM + 1,)),
    "exp": _Form("exp#0", r"\exp#0", _POWER, (_ATOM + 1,)),
    "slope": _Form("∂#0/∂#1", r"\partial_{#1} #0", _SUM, (_POWER,)),
    "slopes": _Form("∂^(#2)#0/∂#1^(#2)", r"\partial_{#1}^{#2} #0", _SUM, (_POWER,)),
    "at": _Form("#0|[#1]", r"#0\big|_{#1}", _SUM, (_POWER,)),
    "equal": _Form("#0 = #1", "#0 = #1", _SUM),
    "list": _Form("#0, #1", r"#0,\,#1", _SUM),
    "identity": _Form("𝟙", r"\mathbf{1}", _ATOM),
}


class Operation(sp.Expr):  # type: ignore[misc]
    """The name of a form, then its operands in their order. It is only ever printed."""

    is_commutative = True

    @property
    def precedence(self) -> int:
        return int(PRECEDENCE["Add" if _rank(self) < _POWER else "Func"])

    def text(self, show: Callable[[Any], str], bracket: Callable[[str], str], latex: bool) -> str:
        kind, operands = self.args[0].name, self.args[1:]
        form, texts = _FORMS[kind], [*map(show, operands)]
        for place, need in enumerate(form.needs):
            text, rank = texts[place], _rank(operands[place])
            signed = text.startswith(("-", "−")) and (place or kind == "negative")
            divides = kind == "product" and rank == _PRODUCT and _divides(operands[place], text)
            scripted = latex and need == _ATOM and ("_" if kind == "entry" else "^") in text
            if rank < need or signed or divides or scripted:
                texts[place] = bracket(text)
        written = re.sub(r"#(\d)", lambda x: texts[int(x[1])], form.latex if latex else form.plain)
        return re.sub(r"\+ ([-−]) ?", r"\1 ", written)


def operation(kind: str, *operands: Any) -> Operation:
    return Operation(Str(kind), *map(sp.S, operands))


def _divides(operand: Any, text: str) -> bool:
    if isinstance(operand, Operation):
        return bool(operand.args[0].name == "quotient")
    return "/" in re.sub(r"\([^()]*\)", "", text)


def _rank(operand: Any) -> int:
    if isinstance(operand, Operation):
        return _FORMS[operand.args[0].name].rank
    if operand.is_Matrix or operand.is_Symbol or operand.is_Function or operand.is_Order:
        return _ATOM
    if operand.is_Atom:
        return _ATOM if not operand.is_Number or operand.is_Integer else _PRODUCT
    return _PRODUCT if operand.is_Mul or operand.is_Pow else _SUM
