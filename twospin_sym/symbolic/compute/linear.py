"""Linear equations, solved modulo the relations of a domain."""

from collections.abc import Iterable, Sequence

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from twospin_sym.errors import ProofError
from twospin_sym.symbolic.kernel import terms
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.language.flow import moving_with
from twospin_sym.symbolic.language.symbols import symbols_in
from twospin_sym.symbolic.language.writing import Writer
from twospin_sym.symbolic.search.prover import Prover
from twospin_sym.symbolic.search.simplify import searching, tidy
from twospin_sym.symbolic.search.workspace import Effort


def solve_linear(
    equations: Iterable[sp.Expr], unknowns: Sequence[sp.Symbol], on: Domain = EVERYWHERE
) -> dict[sp.Symbol, sp.Expr]:
    """The values of `unknowns`, in their order, at which the equations vanish.

    The first equations that fix them are used and the rest ignored, so prove the result.
    """
    solution: dict[sp.Symbol, sp.Expr] = {}
    for equation in equations:
        reduced = equation.xreplace(solution)
        for unknown in unknowns:
            if reduced.has(unknown) and (slope := tidy(reduced.diff(unknown), on)) != 0:
                if slope.has(*unknowns):
                    raise ProofError(f"the equation {equation} = 0 is not linear in {unknown}")
                step = {unknown: -reduced.xreplace({unknown: sp.S.Zero}) / slope}
                solution = {x: value.xreplace(step) for x, value in solution.items()} | step
                break
        if len(solution) == len(unknowns):
            return {unknown: tidy(solution[unknown], on) for unknown in unknowns}
    raise ProofError(f"the equations do not fix all of {', '.join(map(str, unknowns))}")


def coefficients(
    expressions: Sequence[sp.Expr], variables: Sequence[sp.Symbol], on: Domain = EVERYWHERE
) -> DomainMatrix:
    """A matrix over the parameters whose kernel is the expressions' vanishing combinations."""
    weights = [sp.Dummy(f"weight{index}") for index in range(len(expressions))]
    with searching(on) as setting:
        read = setting.read
        total = terms.add(*(read(w) * read(x) for w, x in zip(weights, expressions, strict=True)))
        # The laws relate functions such as tanh and sech, but would also put a chart in.
        prover = Prover(*setting.posed([total]), Effort.QUICK if on.chart else Effort.LAWS)
        prover = (prover.value(total) and prover.finer()) or prover
        ring, (numerator, _) = prover.reduced(prover.value(total))
        atoms = [*map(Writer(read), ring.atoms)]
    charted = symbols_in(y for x, y in on.chart.items() if x in variables)
    moving = [moving_with(atom, variables, on).has(*variables, *charted) for atom in atoms]
    rows: dict[tuple[int, ...], list[sp.Expr]] = {}
    for powers, coefficient in numerator.terms():
        entry, column = sp.Rational(str(coefficient)), 0
        for symbol, power, moves in zip(atoms, powers, moving, strict=False):
            if power and symbol in weights:
                column = weights.index(symbol)
            elif power and not moves:
                entry *= symbol ** int(power)
        monomial = tuple(int(power) for power, moves in zip(powers, moving, strict=False) if moves)
        rows.setdefault(monomial, [sp.S.Zero] * len(weights))[column] += entry
    listed = list(rows.values()) or [[sp.S.Zero] * len(weights)]
    matrix = DomainMatrix.from_list_sympy(len(listed), len(weights), listed, extension=True)
    return matrix.to_field().to_sparse()
