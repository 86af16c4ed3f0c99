"""The control that keeps switching functions at 0, by differentiating them until it appears."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import sympy as sp

from twospin_sym.symbolic.extremals.momenta import affine_parts
from twospin_sym.symbolic.extremals.problem import Names
from twospin_sym.symbolic.language.domain import Domain
from twospin_sym.symbolic.language.flow import Flow, worked_rate
from twospin_sym.symbolic.search.simplify import is_empty, tidy

_LONGEST = 400  # operations in a condition that is still differentiated


@dataclass
class Arc:
    """What holds while some switching functions vanish.

    Attributes:
        conditions: named functions that vanish, the switching functions first.
        rates: those of the names, as sums of multiples of the names and a last equation.
        equations: what is left of the rates in which the controls appear.
        control: the only solution of these, or nothing if they do not settle it.
        nonzero: what must not vanish for all this.
    """

    controls: Sequence[sp.Symbol]
    conditions: dict[sp.Symbol, sp.Expr]
    rates: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    equations: list[sp.Expr] = field(default_factory=list)
    control: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    nonzero: list[sp.Expr] = field(default_factory=list)

    def is_possible(self, on: Domain) -> bool:
        """False if it is proved that the conditions hold nowhere on the domain."""
        both_ways = [sign * x for x in self.conditions.values() for sign in (1, -1)]
        return not is_empty(on.also(nonnegative=both_ways))


def singular_arc(
    switching: Mapping[sp.Symbol, sp.Expr],
    controls: Sequence[sp.Symbol],
    flow: Flow,
    jumping: Sequence[sp.Symbol],
    on: Domain,
    names: Names,
) -> Arc:
    """Any other control in the flow is taken to rest, unless it is among the `jumping` ones."""
    arc, waiting = Arc(controls, dict(switching)), [*switching]
    for name in waiting:
        condition = arc.conditions[name]
        if (
            condition.has(*jumping)
            or sp.count_ops(condition) > _LONGEST
            or len(waiting) > len(flow)
        ):
            return arc
        divisors = [*arc.conditions.items(), *((x, on.expand(x)) for x in on.zero.values())]
        *slopes, drift = affine_parts(worked_rate(condition, flow), controls)
        multiples, rest = sp.S.Zero, sp.S.Zero
        for factor, part in zip([*controls, 1], [*slopes, drift], strict=True):
            quotients, remainder = _divided(part, [x for _, x in divisors], flow)
            multiples += factor * sum(q * x for q, (x, _) in zip(quotients, divisors, strict=True))
            rest += factor * remainder
        if rest.has(*controls):
            arc.equations.append(rest)
        elif rest != 0:
            constant, varying = sp.factor(rest).as_independent(*flow, *jumping, as_Add=False)
            waiting.append(new := names.numbered("Psi"))
            arc.conditions[new] = _vanishing_part(varying)
            rest = constant * varying / arc.conditions[new] * new
            arc.nonzero += [constant] * (not constant.is_nonzero)
        arc.rates[name] = multiples + rest
    if len(arc.equations) == len(controls):
        matrix, right = sp.linear_eq_to_matrix(arc.equations, *controls)
        determinant = tidy(matrix.det(method="berkowitz"))
        arc.nonzero += [determinant] * (not determinant.is_nonzero)
        if arc.is_possible(on.also(nonzero=arc.nonzero)):
            values = tidy(matrix.adjugate() * right / determinant)
            arc.control = dict(zip(controls, values, strict=True))
    return arc


def _vanishing_part(product: sp.Expr) -> sp.Expr:
    """Each factor that can be 0, once."""
    powers = (x.as_base_exp() for x in sp.Mul.make_args(product) if not x.is_nonzero)
    return sp.Mul(*(x if n.is_positive else x**n for x, n in powers if not n.is_negative))


def _divided(
    dividend: sp.Expr, divisors: Sequence[sp.Expr], flow: Flow
) -> tuple[list[sp.Expr], sp.Expr]:
    """Quotients and a remainder, as polynomials in what moves. The parameters are generic."""
    top, bottom = sp.fraction(tidy(dividend))
    tops, bottoms = zip(*(sp.fraction(tidy(x)) for x in divisors), strict=True)
    atoms = sp.Poly(sp.Dummy() * top + sum(sp.Dummy() * x for x in tops)).gens
    # The costates come last in the flow, and are divided out first.
    moving = [x for x in reversed([*flow]) if x in atoms]
    moving += [x for x in atoms if x not in moving and x.has(*flow)]
    usable = [x for x in tops if x.has(*flow)]
    if not usable or top == 0:
        return [sp.S.Zero] * len(divisors), top / bottom
    quotients, remainder = sp.reduced(top, usable, *moving, order="grevlex", field=True)
    by_top = iter(quotients)
    pairs = zip(tops, bottoms, strict=True)
    return [next(by_top) * y / bottom if x in usable else 0 for x, y in pairs], remainder / bottom
