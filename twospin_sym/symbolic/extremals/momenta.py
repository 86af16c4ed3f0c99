"""Functions of the states and costates in which H and their own rates are linear.

For a spin they are the components of p × M. They make the costates' equations a closed system.
"""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.compute.linear import coefficients
from twospin_sym.symbolic.language.flow import Flow, worked_rate
from twospin_sym.symbolic.text.terminal import readable

_MOST = 16


def in_terms_of(
    momenta: Mapping[sp.Symbol, sp.Expr], targets: Sequence[sp.Expr], variables: Sequence[sp.Symbol]
) -> list[sp.Expr]:
    """Each target as a sum of the momenta and 1, with weights that are free of the variables."""
    names = [sp.S.One, *momenta]
    weights, pivots = coefficients([sp.S.One, *momenta.values(), *targets], variables).rref()
    if outside := [targets[x - len(names)] for x in pivots if x >= len(names)]:
        raise InputError(
            f"the momenta are too few: {readable(sp.expand(outside[0]))} is in H or in their "
            "rates, and is no linear combination of them"
        )
    if spare := [x for index, x in enumerate(names) if index not in pivots]:
        raise InputError(f"the momentum {spare[0]} is a linear combination of those before it")
    columns = weights.to_Matrix()[: len(names), len(names) :].applyfunc(sp.factor)
    return list(sp.Matrix([names]) * columns)


def closure(
    seeds: Iterable[sp.Expr],
    flow: Flow,
    controls: Sequence[sp.Symbol],
    variables: Sequence[sp.Symbol],
) -> list[sp.Expr]:
    """A basis of the least space that holds the seeds, and their rates under every control."""
    basis, new = [sp.S.One], [*seeds]
    while new:
        _, pivots = coefficients([*basis, *new], variables).rref()
        new = [_bare(new[x - len(basis)], variables) for x in pivots if x >= len(basis)]
        if len(basis := [*basis, *new]) > _MOST + 1 or sum(map(sp.count_ops, new)) > 100 * _MOST:
            raise InputError(
                f"no set of up to {_MOST} momenta has rates that are linear in them; leave "
                "`momenta` out"
            )
        new = [part for x in new for part in affine_parts(worked_rate(x, flow), controls)]
    return basis[1:]


def affine_parts(expression: sp.Expr, controls: Sequence[sp.Symbol]) -> list[sp.Expr]:
    """The slope in each control, and then the value, where all the controls are 0."""
    at_rest = dict.fromkeys(controls, sp.S.Zero)
    return [x.xreplace(at_rest) for x in (*map(expression.diff, controls), expression)]


def _bare(expression: sp.Expr, variables: Sequence[sp.Symbol]) -> sp.Expr:
    """Without a constant term or factor."""
    product = sp.factor_terms(sp.expand(expression).as_independent(*variables, as_Add=True)[1])
    return product.as_independent(*variables, as_Add=False)[1]
