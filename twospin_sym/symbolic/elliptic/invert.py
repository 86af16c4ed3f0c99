"""The solution of (du/dt)² = P(u), from the input to the answer."""

from collections.abc import Sequence

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.symbolic.elliptic.exact_polynomials import ExactPolynomials
from twospin_sym.symbolic.elliptic.inputs import chains_of, exact, polynomial_in
from twospin_sym.symbolic.elliptic.motion_steps import Problem, prove_motion
from twospin_sym.symbolic.elliptic.named_constants import Constants
from twospin_sym.symbolic.elliptic.result import finished
from twospin_sym.symbolic.elliptic.shorten import size
from twospin_sym.symbolic.elliptic.waves import Wave, wave_of
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.derivation import Derivation

_MOST_EXPANDED = 24  # a degree, up to which the highest terms may cancel


@deeply()
def invert_elliptic(
    P: sp.Expr,
    u: sp.Symbol,
    t: sp.Symbol,
    start: sp.Expr,
    rising: bool = True,
    order: Sequence[sp.Expr] | Sequence[Sequence[sp.Expr]] | None = None,
    *,
    derivation: Derivation | None = None,
) -> sp.Expr:
    """The u(t) with (du/dt)² = P(u) and u(0) = start, in Jacobi's or elementary functions.

    It is the solution of u″ = P′(u)/2: it turns at a simple root of P, and rests at a multiple one.
    It holds for all real t, or between the poles on either side of t = 0 if u escapes to infinity.

    Args:
        P: a real polynomial in u, of degree four at most.
        rising: whether du/dt > 0 at t = 0. It has no effect if P(start) = 0.
        order: symbols and numbers in ascending order, or several such lists.
        derivation: if given, the equation and the start are proved and appended to it.

    Raises:
        InputError: P(start) < 0, the input is not exact, or `order` leaves a case open.
    """
    if not (isinstance(u, sp.Symbol) and isinstance(t, sp.Symbol)) or u == t:
        raise InputError(f"u and t must be two different Symbols, not {u!r} and {t!r}")
    if not isinstance(rising, bool):
        raise InputError(f"rising must be True or False, not {rising!r}")
    P, start, t = polynomial_in(u, P), exact(start, "the start"), exact(t, "t")
    if P.has(t) or start.has(u, t):
        raise InputError(f"P must not depend on {t}, nor the start on {u} or {t}")
    chains = chains_of(() if order is None else order)
    inputs = sp.Tuple(P, u, t, start, *(x for chain in chains for x in chain))
    constants = Constants(inputs.free_symbols, chains, derivation)
    problem = Problem(P, u, t, start, 1 if rising else -1)
    motion, wave = _solved(problem, constants)
    result = finished(motion, constants)
    if derivation:
        prove_motion(problem, result, wave, constants)
        constants.steps.write()
    return result


def _solved(problem: Problem, constants: Constants) -> tuple[sp.Expr, Wave | None]:
    """In the user's symbols and the withheld numbers."""
    (P, u, t, start, direction), order = problem, constants.order
    if (degree := _degree(P, u)) > _MOST_EXPANDED:
        raise InputError(f"P has the degree {degree}, and four is the most")
    if sp.expand(P) == 0:
        return start, None
    polynomial = ExactPolynomials(sp.S.One, [P], u).radicand
    if polynomial.degree() > 4:
        raise InputError(f"P has the degree {polynomial.degree()}, and four is the most")
    start = constants.value(constants.given("u_start", start, "The start"))

    def taylor(k: int, point: sp.Expr) -> sp.Expr:
        return constants.neat(P.diff(u, k).xreplace({u: point}) / sp.factorial(k))

    if turns := order.vanishes(square := taylor(0, start)):
        if order.vanishes(taylor(1, start)):
            return start, None
    elif order.required_sign(square, "which is P at the start") < 0:
        where = f"{u} = {constants.shown(start)}"
        raise InputError(f"P is negative at the start {where}, so no real motion begins there")
    repeated = polynomial.gcd(polynomial.diff()).sqf_part().monic()
    if polynomial.degree() > 2 and repeated.degree() != 1:
        wave = wave_of(polynomial, start, turns, constants)
        wave = wave._replace(rate=direction * wave.rate)
        short = wave.shortest(constants)
        return short.at(t, short.phase), wave
    speed = sp.S.Zero if turns else direction * constants.power(square, sp.S.Half)
    if polynomial.degree() <= 2:
        a, b = taylor(2, sp.S.Zero), taylor(1, sp.S.Zero) / 2
        return _linear(a, b, start, speed, t, constants), None
    # y = gap/(u − root) sends a multiple root to infinity, which leaves (dy/dt)² a quadratic.
    root = constants.neat(-repeated.nth(0))
    gap = constants.neat(start - root)
    y = _linear(taylor(2, root), taylor(3, root) * gap / 2, sp.S.One, -speed / gap, t, constants)
    return root + gap / y, None


def _degree(P: sp.Expr, u: sp.Symbol) -> int:
    """As it is written."""
    if not P.has(u) or u == P:
        return int(u == P)
    if P.is_Pow:
        return int(P.exp) * _degree(P.base, u)
    degrees = [_degree(x, u) for x in P.args]
    return sum(degrees) if P.is_Mul else max(degrees)


def _linear(
    a: sp.Expr, b: sp.Expr, start: sp.Expr, speed: sp.Expr, t: sp.Symbol, constants: Constants
) -> sp.Expr:
    """The solution of y″ = a·y + b."""
    neat, order = constants.neat, constants.order
    if order.vanishes(a):
        terms = [(start, 1), (speed, t), (b / 2, t**2)]
    else:
        sign = order.required_sign(a, "which decides whether the motion is periodic")
        rate, swing = constants.power(sign * a, sp.S.Half), start + b / a
        even, odd = (sp.cosh, sp.sinh) if sign > 0 else (sp.cos, sp.sin)
        terms = [(-b / a, 1), (swing, even(rate * t)), (speed / rate, odd(rate * t))]
        if sign > 0 and order.vanishes(speed**2 - a * swing**2):
            terms[1:] = [(swing, sp.exp(neat(speed / swing) * t))]
    total = sp.Add(*(neat(weight) * term for weight, term in terms))
    return min(sp.factor_terms(total), total, key=size)
