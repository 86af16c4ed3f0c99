"""The stated order of symbolic roots, poles and limits, as a domain for the prover."""

from collections.abc import Sequence
from itertools import combinations, count

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.domain import EVERYWHERE, Domain

Chain = Sequence[sp.Expr]


def ordered_domain(chains: Sequence[Chain]) -> Domain:
    """The domain on which each chain ascends."""
    if not chains:
        return EVERYWHERE
    gaps = (sp.Dummy(f"gap{i}", positive=True) for i in count())
    chart: dict[sp.Symbol, sp.Expr] = {}
    for chain in chains:
        if len(set(chain)) < len(chain):
            raise InputError(f"the order is contradictory: {list(chain)} repeats an entry")
        below, run = None, []
        for element in (*chain, None):
            if element is not None and element.is_Symbol and element not in chart:
                run.append(element)
                continue
            above = None if element is None else element.xreplace(chart)
            if not any(bound is not None and bound.has(*run) for bound in (below, above)):
                placed = _placed(run, below, above, [next(gaps) for _ in run])
                chart = {x: value.xreplace(placed) for x, value in chart.items()} | placed
            below, run = None if element is None else element.xreplace(chart), []
    return Domain(
        ", ".join(" < ".join(map(str, chain)) for chain in chains),
        positive=[
            high - low
            for chain in chains
            for low, high in combinations(chain, 2)
            if (high - low).free_symbols
        ],
        chart=chart,
    )


def _placed(
    run: list[sp.Symbol], below: sp.Expr | None, above: sp.Expr | None, gaps: list[sp.Symbol]
) -> dict[sp.Symbol, sp.Expr]:
    """Ascending symbols between two bounds, in terms of the positive gaps between them."""
    if not run:
        return {}
    if below is None and run[0].is_positive:
        below = sp.S.Zero
    if below is None:
        if above is None:
            return _placed(run[1:], run[0], None, gaps[1:])
        return {x: above - sum(gaps[i:]) for i, x in enumerate(run)}
    unit = 1 if above is None else (above - below) / (1 + sum(gaps))
    return {x: below + unit * sum(gaps[: i + 1]) for i, x in enumerate(run)}
