"""Where a quantity may jump along a flow. A rate that vanishes elsewhere says nothing of that."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

import sympy as sp
from sympy.core.relational import Relational

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.kernel import calculus, patterns, terms
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.language.flow import Flow, moving_with, worked_rate
from twospin_sym.symbolic.language.symbols import is_real
from twospin_sym.symbolic.language.writing import Writer
from twospin_sym.symbolic.search.simplify import is_empty, searching, tidy

_ANYWHERE = sp.S.Zero  # vanishes wherever there may be a jump
Break = tuple[sp.Expr, bool]  # what vanishes there, and whether the function stays bounded


class Jumps:
    """Each part that may jump is taken for a free variable, on which a quantity must not depend
    at the place of the jump. So x·sign(x) passes, and sign(x) does not.
    """

    def __init__(self, flow: Flow, on: Domain) -> None:
        self._flow, self._on = flow, on
        self._rates = {x: moving_with(rate, flow, on) for x, rate in flow.items()}
        # A motion ends at a pole of the flow, unless that is only the one of x/|x|.
        parts = {y for x in self._rates.values() for y in sp.preorder_traversal(x)}
        self._ends = {y for x in parts for y in _poles(x)}
        self._ends -= {y for x in parts if isinstance(x, sp.Abs) for y in _factors(x)}
        self._breaks = cache(self._crossed)
        self._values: dict[sp.Expr, tuple[sp.Dummy, sp.Dummy]] = {}
        self._marks: dict[tuple[sp.Expr, Break], sp.Dummy] = {}

    @property
    def variables(self) -> list[sp.Dummy]:
        return [*(x for pair in self._values.values() for x in pair), *self._marks.values()]

    def of(self, quantity: sp.Expr) -> sp.Expr:
        """Linear in the quantity, and 0 for all values of `variables` only if it has no jump."""
        free = self._freed(_in_steps(moving_with(quantity, self._flow, self._on)))
        total = sp.S.Zero
        for part, (before, after) in self._values.items():
            for place in self._breaks(part) if free.has(before) else ():
                gap = free - free.xreplace({before: after})
                mark = self._marks.setdefault((part, place), sp.Dummy(real=True))
                total += mark * (self._at(place[0], gap) if place[1] else gap)
        return total

    def causes(self, quantity: sp.Expr) -> list[sp.Expr]:
        """Its parts that may jump."""
        free = self._freed(_in_steps(moving_with(quantity, self._flow, self._on)))
        return [part for part, (value, _) in self._values.items() if free.has(value)]

    def _freed(self, x: sp.Expr) -> sp.Expr:
        if x.is_Atom or not x.has(*self._flow):
            return x
        if x.is_Add or x.is_Mul or (x.is_Pow and x.exp.is_Integer and x.exp > 0):
            return x.func(*map(self._freed, x.args))
        if not self._breaks(x):
            return x
        return self._values.setdefault(x, (sp.Dummy(real=True), sp.Dummy(real=True)))[0]

    def _crossed(self, x: sp.Expr) -> list[Break]:
        found = (z for y in sp.preorder_traversal(x) if y.has(*self._flow) for z in _breaks(y))
        return [x for x in dict.fromkeys(found) if not self._is_avoided(*x)]

    def _is_avoided(self, place: sp.Expr, is_bounded: bool) -> bool:
        """Whether no motion comes to the place, or leaves it."""
        if place == _ANYWHERE:
            return False
        if not place.has(*self._flow) or (place in self._ends and not is_bounded):
            return True
        with suppress(ProofError):
            growth = tidy(worked_rate(place, self._rates) / place, self._on)
            poles = {y for x in sp.preorder_traversal(growth) for y in _poles(x)}
            if not any(x.has(*self._flow) for x in poles - (self._ends - {place})):
                return True
            return is_empty(self._on.also(nonnegative=[place, -place]))
        return False

    def _at(self, place: sp.Expr, gap: sp.Expr) -> sp.Expr:
        for x in self._flow:
            slope = place.diff(x)
            if slope.is_Rational and slope and not (root := x - place / slope).expand().has(x):
                there = gap.xreplace({x: root.expand()})
                break
        else:
            there = gap if place == _ANYWHERE else gap.subs(place, 0)
        return gap if there.has(sp.nan, sp.zoo) else there


def between_jumps(quantity: sp.Expr) -> sp.Expr:
    """The same wherever no step is taken, in a form that shows that x·sign(x) is |x|."""
    signs = _in_steps(quantity).replace(sp.Heaviside, lambda x, *_: (1 + x / abs(x)) / 2)
    return signs.replace(sp.sign, lambda x: x / abs(x))


def _in_steps(quantity: sp.Expr) -> sp.Expr:
    """With the branches of each Piecewise taken out, where they can cancel."""

    def step(condition: sp.Basic) -> sp.Expr:
        if isinstance(condition, Relational) and hasattr(condition, "gts"):
            return sp.Heaviside(condition.gts - condition.lts, int("=" in condition.rel_op))
        return sp.Piecewise((1, condition), (0, True))

    def summed(*branches: tuple[sp.Expr, sp.Basic]) -> sp.Expr:
        (value, condition), *rest = branches
        if not rest:
            return sp.Piecewise((value, condition))
        return (other := summed(*rest)) + (value - other) * step(condition)

    return quantity.replace(sp.Piecewise, summed)


def _breaks(x: sp.Basic) -> Iterator[Break]:
    """Those of its outermost function, by the table."""
    yield from ((y, False) for y in _poles(x))
    if isinstance(x, Relational):
        yield x.lhs - x.rhs, True
    if not isinstance(x, sp.Function | sp.Pow) or isinstance(x, sp.Piecewise):
        return
    is_complex = x.has(sp.I) or not all(map(is_real, x.free_symbols))
    with searching(EVERYWHERE) as setting:
        write = Writer(setting.read)
        for part in terms.parts([calculus.unfolded(setting.read(x), everywhere=True)]):
            if part.head == "choose":
                test = part.args[0]
                yield write(test.args[0] if test.head == "abs" else test), True
            elif part.function and not calculus.never_jumps(part):
                for fact in part.function.along_reals or ():
                    yield write(patterns.at_call(fact, part).args[0]), True
                if is_complex:  # and so it may cross a cut
                    yield _ANYWHERE, True


def _poles(x: sp.Basic) -> list[sp.Expr]:
    """What vanishes where a function or a power has no value."""
    if x.is_Pow:
        return [] if x.exp.is_Rational and x.exp > 0 else _factors(x.base)
    if isinstance(x, sp.Function) and not isinstance(x, sp.Piecewise):
        with suppress(ProofError), searching(EVERYWHERE) as setting:
            facts = terms.in_order(patterns.needs(setting.read(x).risks))
            divisors = (y.args[0] for y in facts if y.head == "is" and y.data[0] == terms.NONZERO)
            return [z for y in divisors for z in _factors(Writer(setting.read)(y))]
    return []


def _factors(x: sp.Expr) -> list[sp.Expr]:
    if isinstance(x, sp.Abs) or (x.is_Pow and x.exp.is_Rational):
        return _factors(x.args[0])
    if (product := sp.factor(x)).is_Mul or (product.is_Pow and product.exp.is_Rational):
        return [z for y in sp.Mul.make_args(product) for z in _factors(y)]
    return [] if x.is_number else [product]
