"""Constants of motion, found by a polynomial ansatz."""

import warnings
from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.polys.matrices import DomainMatrix

from twospin_sym.errors import InputError, ProofError
from twospin_sym.symbolic.catalogue import NOT_ANALYTIC
from twospin_sym.symbolic.compute.jumps import Jumps, between_jumps
from twospin_sym.symbolic.compute.linear import coefficients
from twospin_sym.symbolic.kernel import terms
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.language.flow import (
    Flow,
    as_exact,
    moving_with,
    valid_flow,
    warn_of_time,
    worked_rate,
)
from twospin_sym.symbolic.language.flow import rate_along as rate_along
from twospin_sym.symbolic.language.symbols import twins
from twospin_sym.symbolic.language.vocabulary import require_known
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.search import strategy
from twospin_sym.symbolic.search.simplify import searching, tidy
from twospin_sym.symbolic.text.terminal import readable

_JUMPING = (*NOT_ANALYTIC, sp.Piecewise, sp.Heaviside, sp.floor, sp.ceiling, sp.Mod, sp.Min, sp.Max)


class _Integral(NamedTuple):
    value: sp.Expr
    degree: int


@deeply()
def first_integrals(
    flow: Flow,
    degree: int = 2,
    *,
    also: Sequence[sp.Expr] = (),
    on: Domain = EVERYWHERE,
    time: sp.Symbol | None = None,
) -> list[sp.Expr]:
    """The polynomial constants of motion of a flow, lowest degree first, each proved.

    Every conserved polynomial up to `degree` is a sum of products of those returned. What
    may jump along a motion is left out, with a warning.

    Args:
        flow: the time derivative of each variable. Other symbols are generic parameters.
        degree: the highest total degree of the ansatz.
        also: functions of the variables, such as a root or a cosine, that the ansatz treats as
            further variables.
        on: where the motion takes place. The flow must keep its equations, and what they alone
            make constant is left out.
        time: the time of a driven flow. It joins the ansatz, and so do the flow's functions of it.
    """
    if isinstance(degree, bool) or not isinstance(degree, int) or degree < 1:
        raise InputError(f"the degree must be a whole number from 1 up, not {degree!r}")
    flow = valid_flow(flow, time)
    if (isinstance(also, sp.Expr) and not also.is_Matrix) or not isinstance(
        also, Iterable | sp.MatrixBase
    ):
        raise InputError(f"`also` must be a list of expressions, not {also!r}")
    if not isinstance(on, Domain):
        raise InputError(f"`on` must be a Domain, not {on!r}")
    letters = [*flow, *(as_exact(function, "an entry of `also`") for function in also)]
    stated = [*letters, *flow.values(), *on.constraints, *on.equal.values(), *on.chart.values()]
    if fault := twins([*stated, *on.equal, *on.zero, *on.chart]):
        raise InputError(fault)
    require_known(stated)
    warn_of_time(letters, flow, on)
    if time is not None:
        letters += _functions_of(time, flow, on)
    flow = _keeping(on, flow, letters)
    jumps, causes = Jumps(flow, on), list[sp.Expr]()

    def relations_among(expressions: Sequence[sp.Expr]) -> DomainMatrix:
        return coefficients(expressions, [*flow, *jumps.variables], on)

    def independent(expressions: Sequence[sp.Expr], known: Sequence[sp.Expr]) -> list[sp.Expr]:
        """Those that are no combination of the known and the earlier ones."""
        _, pivots = relations_among([*map(between_jumps, [*known, *expressions])]).rref()
        return [expressions[pivot - len(known)] for pivot in pivots if pivot >= len(known)]

    # A relation such as H = E, that eliminates the parameter E, says that H is constant.
    given = [_Integral(x, 1) for x in on.zero if x.is_Symbol and not x.has(*flow)]
    found: list[_Integral] = []
    monomials: list[sp.Expr] = []
    for order in range(1, degree + 1):
        # Pure powers come first, so that they are kept and a sum of squares comes out as one.
        words = sorted(combinations_with_replacement(letters, order), key=lambda w: len(set(w)))
        monomials += [sp.Mul(*word) for word in words]
        # Leaving out what the products of earlier integrals span leaves only new ones to find.
        if not (ansatz := independent(monomials, _products([*given, *found], order))):
            continue
        rates = [_rate(monomial, flow, on) for monomial in ansatz]
        solutions = relations_among(rates).nullspace()
        if any(gaps := [*map(jumps.of, ansatz)]):
            piecewise, changes = solutions, [x + y for x, y in zip(rates, gaps, strict=True)]
            solutions = relations_among(changes).nullspace()
            if solutions.shape != piecewise.shape:
                causes += [y for x in letters for y in jumps.causes(x)]
        for weights in solutions.to_Matrix().tolist():
            integral = _primitive(weights, ansatz)
            _prove_constant(integral, flow, on)
            found.append(_Integral(integral, order))
    if causes:
        warnings.warn(
            "what is constant only between jumps is left out: the motion may cross a jump or a "
            f"pole of {', '.join(map(readable, dict.fromkeys(causes)))}. A domain in `on=` can "
            "keep it to one side",
            stacklevel=3,
        )
    return [integral.value for integral in found]


def _rate(quantity: sp.Expr, flow: Flow, on: Domain) -> sp.Expr:
    return worked_rate(moving_with(quantity, flow, on), flow)


def _functions_of(time: sp.Symbol, flow: Flow, on: Domain) -> list[sp.Expr]:
    """Those in the flow and in their derivatives, and the factor that makes up for a damping."""

    def inside(expression: sp.Expr) -> list[sp.Expr]:
        base, power = expression.as_base_exp()
        if not expression.has(time) or expression == time:
            return []
        if power.has(time):
            return [expression, 1 / expression]
        if power.is_Rational and (power.q > 1 or power < 0):
            return [base ** sp.Rational(sp.sign(power), power.q), *inside(base)]
        if expression.is_Add or expression.is_Mul or (power.is_Integer and power > 1):
            return [y for x in expression.args for y in inside(x)]
        return [expression]

    rates = {x: moving_with(rate, flow, on) for x, rate in flow.items()}
    found = [y for rate in rates.values() for y in inside(rate)]
    found = [x for x in found if not x.has(*_JUMPING)]  # or it would pass for a constant
    found += [y for x in found if not x.has(AppliedUndef) for y in inside(x.diff(time))]
    divergence = sp.expand(sum(rate.diff(x) for x, rate in rates.items()))
    if not divergence.has(*flow):
        found += inside(sp.exp(-divergence * time))
    return sorted(set(found), key=sp.default_sort_key)


def _keeping(on: Domain, flow: Flow, letters: Sequence[sp.Expr]) -> Flow:
    """The flow, with the letters that the domain's relations move. It must keep the others."""
    for x, relation in on.zero.items():
        if x.is_Symbol and x not in flow and any(y.has(x) for y in letters):
            flow = {**flow, x: -_rate(relation, flow, on) / _rate(relation, {x: sp.S.One}, on)}
    defined = [x - y for x, y in on.equal.items() if x in flow or not x.is_Symbol]
    for relation in (*defined, *on.zero.values()):
        try:
            _prove_constant(relation, flow, on)
        except ProofError:
            rate = tidy(_rate(relation, flow, on), on)
            raise InputError(
                f"the flow is not shown to keep {readable(relation)} = 0, whose rate is "
                f"{readable(rate)}, so the motion may leave the domain at once. If the equation "
                "defines a symbol, put that in `also`, or define it by `equal`"
            ) from None
    return flow


def _products(integrals: Sequence[_Integral], degree: int) -> list[sp.Expr]:
    """All products of the integrals up to a total degree, the empty one included."""
    if not integrals:
        return [sp.S.One]
    first, *rest = integrals
    return [
        first.value**power * product
        for power in range(degree // first.degree + 1)
        for product in _products(rest, degree - power * first.degree)
    ]


def _prove_constant(integral: sp.Expr, flow: Flow, on: Domain) -> None:
    with searching(on) as setting:
        read = setting.read
        slope = read.slope(integral, {x: read(rate) for x, rate in flow.items()}, read.outermost)
        facts = [terms.equal(slope, terms.ZERO)]
        strategy.prove(facts, *setting.posed(facts))


def _primitive(weights: Sequence[sp.Expr], monomials: Sequence[sp.Expr]) -> sp.Expr:
    """The sum of the terms, scaled to have no denominator and a positive last weight."""
    last = next(weight for weight in reversed(weights) if weight != 0)
    ratios = [sp.cancel(weight / last) for weight in weights]
    scale = sp.lcm_list([sp.denom(sp.together(ratio)) for ratio in ratios])
    return sp.Add(*(sp.factor(scale * w) * x for w, x in zip(ratios, monomials, strict=True)))
