"""Expressions and plain text as LaTeX that stays within the margins.

A formula is set as inline mathematics in a paragraph of its own, so TeX breaks it at the
operators. What TeX cannot break (a wide fraction, root, matrix or bracket) is opened up first.
"""

import re
import unicodedata
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter, greek_letters_set, tex_greek_dictionary

_WIDEST = 52  # characters in a piece that cannot be broken; a line holds about 75
_RELATIONS = {"≥": r"\ge", "≤": r"\le", "≠": r"\ne"}
_TEXT = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\dots{}",
    '"': "''", "\N{NO-BREAK SPACE}": "~", "§": r"\S{}", "[": "{[}", "]": "{]}",
}  # fmt: skip
_MATHEMATICS = {
    **_RELATIONS, **{character: character for character in "<>|"},
    "−": "-", "±": r"\pm", "∓": r"\mp", "·": r"\cdot", "×": r"\times", "√": r"\surd",
    "∫": r"\int", "∞": r"\infty", "∈": r"\in", "→": r"\to", "↦": r"\mapsto", "≈": r"\approx",
    "≡": r"\equiv", "∂": r"\partial", "ℓ": r"\ell", "′": "'", "″": "''", "°": r"^\circ",
    "½": r"\tfrac12", "¼": r"\tfrac14", "¾": r"\tfrac34", "∑": r"\sum", "ℝ": r"\mathbb{R}",
    "ℚ": r"\mathbb{Q}", "ℤ": r"\mathbb{Z}", "⊥": r"\perp", "∥": r"\parallel", "‖": r"\|",
    "∼": r"\sim", "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow", "∝": r"\propto", "≪": r"\ll",
    "≫": r"\gg", "⟨": r"\langle", "⟩": r"\rangle", "∇": r"\nabla", "∧": r"\wedge",
}  # fmt: skip
_ACCENTS = {"\u0307": "dot", "\u0308": "ddot", "\u0302": "hat", "\u0303": "tilde", "\u0304": "bar"}
_TEXT_ACCENTS = {"\u0301": "'", "\u0300": "`", "\u0308": '"', "\u0302": "^", "\u0303": "~"}


def escaped(text: str) -> str:
    """Plain text, with its Greek letters and signs, in ASCII that any LaTeX engine takes."""
    clusters = re.findall(r"(?s).[\u0300-\u036f]*", unicodedata.normalize("NFD", text))
    pieces = [_cluster(unicodedata.normalize("NFC", cluster)) for cluster in clusters]
    joined = "".join(pieces).replace("\0\0", " ").replace("\0", "$")
    while (merged := re.sub(r"([_^])\{([^{}]*)\} \{\}\1\{", r"\1{\2", joined)) != joined:
        joined = merged
    return joined


def _cluster(cluster: str) -> str:
    """One character with its accents. Mathematics comes between null characters."""
    if cluster in _TEXT or (cluster.isascii() and cluster not in _MATHEMATICS):
        return _TEXT.get(cluster, cluster if cluster.isprintable() else " ")
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    if base.isascii() and len(marks) == 1 and marks[0] in _TEXT_ACCENTS:
        return f"\\{_TEXT_ACCENTS[marks[0]]}{{{base}}}"
    return f"\0{_mathematics(cluster)}\0"


def _mathematics(cluster: str) -> str:
    if cluster in _MATHEMATICS:
        return _MATHEMATICS[cluster]
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    if marks and marks[-1] in _ACCENTS:
        return f"\\{_ACCENTS[marks[-1]]}{{{_mathematics(base)}}}"
    kind = unicodedata.decomposition(base).partition(" ")[0]
    if kind in ("<sub>", "<super>"):
        plain = _mathematics(unicodedata.normalize("NFKD", base))
        return f"{{}}{'_' if kind == '<sub>' else '^'}{{{plain}}}"
    words = unicodedata.name(base, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] == ["GREEK"] and (letter := words[-1].lower()) in greek_letters_set:
        letter = letter.capitalize() if "CAPITAL" in words else letter
        return str(tex_greek_dictionary.get(letter, f"\\{letter}"))
    return base if base.isascii() else rf"\mathrm{{U{ord(base):04X}}}"


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        name = symbol.name
        if not name.isascii():
            clusters = re.findall(r".[\u0300-\u036f]*", unicodedata.normalize("NFD", name))
            return "{" + " ".join(map(_mathematics, clusters)) + "}"
        if re.search(r"[#$%&~]|^_|_$", name):
            return rf"\text{{{escaped(name)}}}"
        # Upright words read as one name, and italic ones as a product.
        text = super()._print_Symbol(symbol, style)
        return re.sub(r"(?<![\\A-Za-z])[A-Za-z]{3,}", r"\\mathrm{\g<0>}", text).replace(
            r"} \mathrm", r"}\,\mathrm"
        )

    _print_Dummy = _print_Symbol

    def _print_str(self, text: str) -> str:
        return rf"\text{{{escaped(text)}}}"


def inline(expression: Any) -> str:
    """LaTeX for an expression, in one piece."""
    return str(_Printer({"inv_trig_style": "full"}).doprint(expression))


def relation(lhs: Any, sign: str, rhs: Any) -> str:
    return f"{inline(lhs)} {_RELATIONS.get(sign, sign)} {inline(rhs)}"


def displayed(lhs: Any, sign: str, rhs: Any) -> str:
    """A relation as a paragraph that TeX can break."""
    formula = f"{breakable(lhs)} {_RELATIONS.get(sign, sign)} {breakable(rhs)}"
    return (
        r"{\par\nopagebreak[2]\smallskip\raggedright\leftskip=4em\parindent=-2em\lineskip=5pt"
        rf"\lineskiplimit=3pt{chr(10)}$\displaystyle {formula}$\par\smallskip}}"
    )


def breakable(expression: Any) -> str:
    """LaTeX for an expression, in which no unbreakable piece is wider than a line."""
    text = inline(expression)
    if _width(text) <= _WIDEST:
        return text
    if isinstance(expression, sp.MatrixBase):
        if expression.cols == 1:
            return _bracketed(_listed(expression)) + r"^{\mathsf T}"
        return _bracketed(r";\penalty0\quad ".join(map(_listed, expression.tolist())))
    if isinstance(expression, tuple | list | sp.Tuple):
        return _bracketed(_listed(expression))
    if not isinstance(expression, sp.Basic):
        return text
    if expression.is_Add:
        terms = [breakable(term) for term in expression.as_ordered_terms()]
        return " ".join([terms[0], *(x if x.startswith("-") else f"+ {x}" for x in terms[1:])])
    if expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        return _product(expression)
    if expression.is_Pow:
        power = expression.exp if expression.exp.is_Rational else inline(expression.exp)
        return f"{_bracketed(breakable(expression.base))}^{{{power}}}"
    return _application(expression) or text


def _application(expression: sp.Basic) -> str | None:
    if isinstance(expression, sp.Piecewise):
        cases = [
            breakable(value)
            + (
                r"\quad\text{otherwise}"
                if test is sp.true
                else rf"\quad\text{{if }}{breakable(test)}"
            )
            for value, test in expression.args
        ]
        return r"\bigl\{" + r";\penalty-9999\quad ".join(cases) + r"\bigr\}"
    if expression.is_Relational:
        sign = re.sub("[ab] | [ab]", " ", inline(expression.func(*sp.symbols("a b"))))
        return sign.join(map(breakable, expression.args))
    if isinstance(expression, sp.Integral | sp.Derivative):
        blank = sp.Symbol("X")
        frame = inline(expression.func(blank, *expression.args[1:]))
        return frame.replace("X", _factor(expression.args[0]), 1)
    if isinstance(expression, sp.UnevaluatedExpr):
        return _bracketed(breakable(expression.args[0]))
    if isinstance(expression, sp.Function | sp.Min | sp.Max | sp.And | sp.Or):
        blanks = sp.symbols(f"X:{len(expression.args)}")
        frame = re.sub(r"\{(\\left.*\\right\S+) ?\}$", r"\1", inline(expression.func(*blanks)))
        frame = re.sub(r"^e\^\{(.*)\}$", r"\\exp\\left(\1\\right)", frame)
        frame = re.sub(r"\\middle", r"\\big", frame).replace("{X_{0}}", "X_{0}")
        frame = frame.replace(r"\left", r"\bigl").replace(r"\right", r"\bigr")
        pieces = [rf"\penalty0 {breakable(arg)}" for arg in expression.args]
        return re.sub(r"X_\{(\d+)\}", lambda match: pieces[int(match[1])], frame)
    return None


def _product(expression: sp.Expr) -> str:
    coefficient, above, below = sp.S.One, [], []
    for factor in expression.as_ordered_factors():
        if factor.is_Rational:
            coefficient *= factor
        elif factor.is_Pow and factor.exp.is_negative:
            below.append(factor.base**-factor.exp)
        else:
            above.append(factor)
    sign = "- " if coefficient < 0 else ""
    above = [sp.Integer(abs(coefficient.p))] * (abs(coefficient.p) != 1) + above
    below = [sp.Integer(coefficient.q)] * (coefficient.q != 1) + below
    top, bottom = (r"\,\penalty100 ".join(map(_factor, x)) for x in (above, below))
    if not below:
        return sign + top
    if _width(bottom) <= _WIDEST:
        return rf"{sign}\frac{{1}}{{{bottom}}}\,\penalty100 {top}"
    return rf"{sign}{top or 1}\penalty0\Big/{bottom if len(below) == 1 else _bracketed(bottom)}"


def _factor(expression: sp.Expr) -> str:
    text = breakable(expression)
    if not expression.is_Add:
        return text
    return rf"\left({text}\right)" if _width(text) <= _WIDEST else _bracketed(text)


def _listed(items: Any) -> str:
    return r",\penalty0\ ".join(map(breakable, items))


def _bracketed(text: str) -> str:
    return rf"\Bigl({text}\Bigr)"


def _width(text: str) -> float:
    """Roughly how many characters wide the LaTeX is when set."""
    text = re.sub(
        r"\\(left|right|middle|[Bb]ig[lr]?|penalty-?\d+|mathrm|text|operatorname)", "", text
    )
    text = (
        re.sub(r"\\(begin|end)\{\w+\}", r"<\1>", text).replace("<begin>", "{").replace("<end>", "}")
    )
    tokens = iter(re.findall(r"\\[A-Za-z]+|\\.|\S", text))

    def group() -> float:
        rows = [0.0]
        for token in tokens:
            if token == "}":
                break
            if token == "\\\\":
                rows.append(0.0)
            else:
                rows[-1] += item(token)
        return max(rows)

    def item(token: str) -> float:
        if token == "{":
            return group()
        if token == r"\frac":
            return max(item(next(tokens)), item(next(tokens))) + 0.5
        if token in "^_":
            return 0.7 * item(next(tokens, "}"))
        if token.startswith("\\"):
            return len(token) - 1 if re.match(r"\\(arc|sin|cos|tan|log|m[ia][nx])", token) else 1.3
        return 2.2 if token in "+-=<>&" else 1

    return group()
