"""What the reader of a derivation knows so far, and so what the next step must still say."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import groupby

import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.paths import apart
from twospin_sym.symbolic.language.symbols import in_order, is_real, symbols_in
from twospin_sym.symbolic.steps.step import Clause, Relation
from twospin_sym.symbolic.text.terminal import readable

_FLAGS = {"positive": ">", "negative": "<", "nonnegative": "≥", "nonpositive": "≤", "nonzero": "≠"}
_SIGNS = {">": ">", "<": "<", "≥": ">=", "≤": "<=", "≠": "!="}
_KINDS = ("prime", "even", "odd", "integer", "rational", "irrational", "imaginary")
_LONGEST_REPEATED = 6  # operations in a definition that is written out again

Naming = tuple[bool, object, object]  # whether it is a definition, and its two sides


class Context:
    """The symbols that have been named, and the latest definition shown of each."""

    log: list[Naming] | None = None  # where to note what is named, so that it can be repeated

    def __init__(self) -> None:
        self._named: set[sp.Symbol] = set()
        self.defined: dict[sp.Expr, sp.Expr] = {}  # by a definition or a premise
        self._shown: dict[sp.Expr, sp.Expr] = {}

    def __copy__(self) -> "Context":
        vars(other := Context()).update({x: copy(y) for x, y in vars(self).items()})
        return other

    def repeat(self, namings: Iterable[Naming]) -> None:
        for defines, lhs, rhs in namings:
            (self.define if defines else self.name)(lhs, rhs)

    def name(self, lhs: object, rhs: object = None, defines: bool = False) -> None:
        """Note that symbols were introduced, or shown to stand for something."""
        if self.log is not None:
            self.log.append((defines, lhs, rhs))
        self._named |= symbols_in([lhs])
        if isinstance(lhs, sp.MatrixBase) and isinstance(rhs, sp.MatrixBase):
            self._shown |= zip(lhs, rhs, strict=False)
        elif isinstance(lhs, sp.Expr) and isinstance(rhs, sp.Expr):
            self._shown[lhs] = rhs

    def define(self, lhs: object, rhs: object) -> None:
        self.name(lhs, rhs, defines=True)
        if isinstance(lhs, sp.Symbol) and isinstance(rhs, sp.Expr) and not rhs.is_Matrix:
            self.defined[lhs] = rhs

    def undefined(self, expressions: Iterable[object]) -> tuple[sp.Symbol, ...]:
        return tuple(in_order(symbols_in(expressions) - self._named))

    def hypotheses(
        self,
        claim: Sequence[object],
        domain: Domain,
        conditions: Iterable[Relation] = (),
        given: Sequence[Relation] = (),
        smooth: bool = True,
        bound: Sequence[sp.Symbol] = (),
    ) -> tuple[tuple[Clause, ...], tuple[sp.Symbol, ...]]:
        """All that a claim assumes, and the symbols in it that are new to the reader.

        Args:
            conditions: what the theorem assumes beside the domain.
            given: equations that hold beside those of the domain.
            smooth: whether undefined functions were taken to be smooth, as the prover does.
            bound: the symbols that the claim itself gives a range.
        """
        domain, of_paths = apart(domain)
        used = [*claim, *domain.constraints, *domain.chart, *(x.rhs for x in given)]
        is_timed = domain.over and domain.over[0] in symbols_in([*used, *domain.equal.values()])
        used += domain.over[not is_timed :]
        used += [side for x in of_paths for side in (x.lhs, x.rhs)]
        bound = [*bound, *domain.over[: not is_timed]]
        definitions = domain.definitions_in(x for x in used if hasattr(x, "atoms"))
        definitions |= {x: y for x, y in domain.equal.items() if not x.is_Symbol}
        equations = [*given, *(Relation(x, "=", y) for x, y in definitions.items())]
        recalled = [x.lhs for x in equations if self._is_recalled(x.lhs, x.rhs)]
        stated = [x for x in equations if x.lhs not in recalled]
        for lhs, _, rhs in stated:
            self.name(lhs, rhs)

        used += [*definitions.values(), *domain.chart.values()]
        free = in_order(symbols_in(used) - definitions.keys() - {*bound})
        parameters = symbols_in(domain.chart.values()) - symbols_in(claim)
        undefined = tuple(x for x in self.undefined(free) if x not in parameters)
        stated += [Relation(x, "=", y) for x, y in domain.chart.items()]
        stated += [Relation(x, "=", 0) for x in domain.zero.values()]
        stated += _flags(free)
        stated += [Relation(x, ">", 0) for x in domain.positive]
        stated += [Relation(x, "≥", 0) for x in domain.nonnegative]
        stated += [Relation(x, "≠", 0) for x in domain.nonzero]
        stated += [Relation(*x[:3]) for x in of_paths if not x.throughout]
        if domain.over:
            t, a, b = domain.over
            stated += [Relation(t, "≥", a)] * bool(is_timed)
            stated += [Relation(t if is_timed else a, "≤", b)] * (b is not sp.oo)
        stated += conditions
        stated = [x for x in stated if not _goes_without_saying(x, stated)]

        unsigned = {x for x in undefined if not any(_flags([x]))}  # a sign says that it is real
        ranging = sorted((x for x in free if x in unsigned or _kind(x) != "real"), key=_kind)
        clauses = [Clause(f"for {kind}", (), tuple(xs)) for kind, xs in groupby(ranging, _kind)]
        calls = {y for x in used if smooth and hasattr(x, "atoms") for y in x.atoms(AppliedUndef)}
        calls -= {y for x in equations for y in x.lhs.atoms(AppliedUndef) if x.sign != "="}
        calls = {x.func(domain.over[0]) if of_paths and len(x.args) == 1 else x for x in calls}
        for kind, same in groupby(sorted(calls, key=lambda x: (_kind(x), str(x))), _kind):
            clauses.append(Clause(f"for smooth {kind}", (), tuple(same)))
        clauses += [Clause("where", tuple(dict.fromkeys(stated)))] * bool(stated)
        if throughout := tuple(Relation(*x[:3]) for x in of_paths if x.throughout):
            t, a, b = map(readable, domain.over)
            clauses.append(Clause(f"and for all {a} < {t} < {b}:", throughout))
        clauses += [Clause("with the above", (), tuple(recalled))] * bool(recalled)
        return tuple(clauses), undefined

    def _is_recalled(self, lhs: sp.Expr, rhs: sp.Expr) -> bool:
        return bool(self._shown.get(lhs) == rhs and sp.count_ops(rhs) > _LONGEST_REPEATED)


def _goes_without_saying(relation: Relation, stated: Sequence[Relation]) -> bool:
    """Whether it is true of plain numbers, as 2 ≠ 0 is, or is a multiple of another."""
    lhs, sign, rhs = relation
    if sign not in _SIGNS or not all(isinstance(x, int | sp.Expr) for x in (lhs, rhs)):
        return False
    if rhs == 0 and isinstance(lhs, sp.Mul) and lhs.args[0].is_Rational:
        factor, rest = lhs.as_coeff_Mul()
        return bool(factor > 0) and Relation(rest, sign, rhs) in stated
    is_plain = all(isinstance(x, int | sp.Rational) for x in (lhs, rhs))
    return is_plain and bool(sp.Rel(lhs, rhs, _SIGNS[sign]))


def _flags(symbols: Iterable[sp.Symbol]) -> Iterator[Relation]:
    for symbol in symbols:
        if symbol.is_zero:
            yield Relation(symbol, "=", 0)
        elif flag := next((x for x in _FLAGS if getattr(symbol, f"is_{x}")), None):
            yield Relation(symbol, _FLAGS[flag], 0)


def _kind(symbol: sp.Symbol) -> str:
    usual = "real" if is_real(symbol) else "complex"
    return next((kind for kind in _KINDS if getattr(symbol, f"is_{kind}")), usual)
