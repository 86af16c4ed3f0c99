"""What `solve` returns, against Eq. 1: the hand-written code between the generated formulas.

The subjects import it late, for it needs generated/, which may be broken.
"""

import random
from collections.abc import Iterator, Mapping
from operator import sub
from typing import Any

import mpmath
from flint import arb
from flint import ctx as flint

from twospin_sym.checks.numeric import Case, Check
from twospin_sym.checks.routes import taylor
from twospin_sym.checks.routes.pulses import EXPONENTIAL, north, rotation, shoot
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.precision import NeedsPrecision, working_precision

Real = Any
Inputs = Mapping[str, Any]

_STATE = "r alpha ux uy lx ly lz mx my mz x1 y1 z1 x2 y2 z2".split()  # noqa: SIM905
_LARGEST_GAP, _LARGEST_ERROR = 0.07, 1e-9
_PROOF_BITS = 160
_FAULTS = dict.fromkeys(("the state", "spin 1", "spin 2", "returns", "gap", "error"), 0)


def _state(r: Real, alpha: Real, *vectors: Any) -> dict[str, Real]:
    return dict(zip(_STATE, [r, alpha, *(x for vector in vectors for x in vector)], strict=True))


def _state_of(pulse: Any, t: Real) -> dict[str, Real]:
    x = pulse.at(t)
    return _state(x.r, x.alpha, pulse.field(t), x.ell, x.m, x.M1, x.M2)


def _paper_angles(ctx: Any, momenta: Any, rising: bool) -> dict[str, Real]:
    """By Eq. 4, φᵢ is the direction of Lᵢ(0), modulo π."""
    return {
        f"phi{i}": ctx.atan2(L[1], L[0]) % ctx.pi - rising * ctx.pi
        for i, L in enumerate(momenta, 1)
    }


def _singular_cases(ctx: Any, _: random.Random) -> Iterator[Case]:
    omega, pause = ctx.mpf("0.3"), ctx.mpf("1.7")
    theta, shot = shoot(ctx, omega, pause)
    arc, jump, offsets = shot["T_r"], shot["delta_alpha"], (-omega, omega)
    # On the singular arc L₁ = −L₂ = ±z/√2, with the sign that makes ℓ start along +x.
    back = [rotation(ctx, 1, 0, offset, -arc) * north(ctx) / ctx.sqrt(2) for offset in offsets]
    momenta = [side * ctx.sign(back[0][0]) * L for side, L in zip((1, -1), back, strict=True)]
    named = {x: shot[x] for x in ("t_f", "r0", "delta_alpha")} | _paper_angles(ctx, momenta, False)
    named |= {"s": 0, "Ts": pause, "lower_bound": shot["t_f"], "off": arc, "on": arc + pause}
    turns, begin = [ctx.eye(3)] * 2, 0
    for amplitude, alpha, length in ((1, 0, arc), (0, 0, pause), (1, jump, arc)):
        field = amplitude * ctx.cos(alpha), amplitude * ctx.sin(alpha)
        thirds = [rotation(ctx, *field, offset, length / 3) for offset in offsets]
        first, second = (third * turn for third, turn in zip(thirds, turns, strict=True))
        L1, L2 = first * momenta[0], second * momenta[1]
        spins = first * north(ctx), second * north(ctx)
        state = _state(ctx.norm(L1 + L2), alpha, field, L1 + L2, L1 - L2, *spins)
        inputs = {"omega": omega, "flip_deg": ctx.degrees(theta), "t": begin + length / 3}
        yield Case(inputs, state | named)
        turns = [third**3 * turn for third, turn in zip(thirds, turns, strict=True)]
        begin += length


def _singular(x: Inputs, digits: int | None) -> dict[str, Real]:
    from twospin_sym.control.optimal import solve

    pulse = solve(x["omega"], x["flip_deg"], digits)
    switches = dict(zip(("off", "on"), pulse.switches, strict=True))
    return vars(pulse) | switches | _state_of(pulse, x["t"])


def _faults(pulse: Any, omega: Any, flip_deg: Any, digits: int | None) -> dict[str, Real]:
    """By how much a regular pulse differs from the integration of its own start values."""
    from twospin_sym.control.extremal import Extremal

    ctx = mpmath.MPContext()
    ctx.dps = digits or 16
    r0, s, t_f = map(ctx.convert, (pulse.r0, pulse.s, pulse.t_f))
    momenta = taylor.initial_momenta(ctx, r0, s, pulse.rising)
    end = taylor.flow(ctx, ctx.convert(omega), momenta, t_f)
    L1, L2 = ctx.matrix(end.L1), ctx.matrix(end.L2)
    field = ctx.cos(end.alpha), ctx.sin(end.alpha)
    true, given = _state(end.r, end.alpha, field, L1 + L2, L1 - L2, end.M1, end.M2), vars(pulse)
    given = given | _state_of(pulse, pulse.t_f)
    true |= {} if pulse.resonant else _paper_angles(ctx, momenta, pulse.rising)
    angle1, angle2 = (ctx.atan2(ctx.hypot(x, y), z) for x, y, z in (end.M1, end.M2))
    extremal = Extremal(float(omega), float(r0), float(s), pulse.rising)
    gap = 1 - pulse.lower_bound / pulse.t_f
    return {
        "the state": max(abs(value - given[name]) for name, value in true.items()),
        "spin 1": angle1 - ctx.radians(ctx.convert(flip_deg)),
        "spin 2": angle2,
        "returns": int(abs(extremal.return_time(pulse.returns) - t_f) > 1e-9),
        "gap": int(not 0 <= gap <= pulse.gap < gap + 1e-14),
        "error": int(not pulse.error < _LARGEST_ERROR),
    }


def _faultless(names: str, *points: tuple[float, ...]) -> Any:
    return lambda *_: (Case(dict(zip(names.split(), x, strict=True)), _FAULTS) for x in points)


def _regular(x: Inputs, digits: int | None) -> dict[str, Real]:
    from twospin_sym.control.optimal import solve

    return _faults(solve(x["omega"], x["flip_deg"], digits), x["omega"], x["flip_deg"], digits)


def _slower_cases(*_: Any) -> Iterator[Case]:
    yield Case({"omega": 1, "flip_deg": 90, "up_to": 6.535}, _FAULTS | {"listed twice": 0})


def _slower(x: Inputs, _: None) -> dict[str, Real]:
    from twospin_sym.control.optimal import solve_all

    pulses, _limit = solve_all(x["omega"], x["flip_deg"], up_to=x["up_to"])
    faults = [_faults(pulse, x["omega"], x["flip_deg"], None) for pulse in pulses[-2:]]
    twice = len(pulses) - len({(round(pulse.t_f, 9), pulse.rising) for pulse in pulses})
    worst = {name: max(abs(fault[name]) for fault in faults) for name in faults[0]}
    return worst | {"listed twice": twice}


def _resonant(x: Inputs, digits: int | None) -> dict[str, Real]:
    from twospin_sym.control.optimal import solve

    flip_deg = int(x["flip_deg"])
    pulse = solve(f"sqrt(({360 * int(x['turns'])}/{flip_deg})**2 - 1)/2", flip_deg, digits)
    faults = _faults(pulse, pulse.omega, flip_deg, digits)
    return faults | {"gap": int(pulse.gap != 0 or pulse.lower_bound != pulse.t_f)}


def _hard_cases(*_: Any) -> Iterator[Case]:
    """Beside the threshold and a resonance, at tiny angles, and after many returns."""
    for omega, flip_deg in ((0.382684, 90), (1.9365, 90), (0.8, 180), (2, 1e-30), (300, 40)):
        yield Case({"omega": omega, "flip_deg": flip_deg}, {"near the bound": 1, "on target": 1})


def _hard(x: Inputs, _: None) -> dict[str, Real]:
    from twospin_sym.control.optimal import solve

    pulse = solve(x["omega"], x["flip_deg"])
    near, on_target = 0 < pulse.gap < _LARGEST_GAP, pulse.error < _LARGEST_ERROR
    return {"near the bound": int(near), "on target": int(on_target)}


def _proof_cases(*_: Any) -> Iterator[Case]:
    expected = {"the Jacobian": 0, "slopes outside it": 0}
    expected |= {"holds the root": 1, "refuses a box without one": 1}
    for omega in (0.5, 2.5):  # one in each chart
        yield Case({"omega": omega, "flip_deg": 90}, expected)


def _proof(x: Inputs, _: int) -> dict[str, Real]:
    """The parts of the existence proof, which no digit of a pulse depends on."""
    from twospin_sym.control.optimal.problem import Problem
    from twospin_sym.control.optimal.refine import proved_box
    from twospin_sym.control.optimal.solver import fastest

    _pulse, root = fastest(Problem(x["omega"], x["flip_deg"], None))
    assert root is not None
    equations, bits = root.equations, flint.prec
    with working_precision(4 * bits):  # the jets keep a quarter of their bits
        (a, b), h, worst, outside = root.point, arb(4) ** -bits, arb(0), 0
        here = equations.values((a, b))["residual"]
        beside = [equations.values(point)["residual"] for point in ((a + h, b), (a, b + h))]
        for i, slopes in enumerate(equations.jacobian((a, b))):
            for slope, there in zip(slopes, beside, strict=True):
                miss = slope - (there[i] - here[i]) / h
                worst, outside = worst.max(abs(miss)), outside + (not miss.contains(0))
    with working_precision(_PROOF_BITS):
        root.enclosure()
        (a, b), shift = root.point, arb(1e-25)
        off = (a + shift).mid(), (b - 2 * shift).mid()
        box = proved_box(equations, off, 3 * shift, _PROOF_BITS)
        holds = box[0].contains(a) and box[1].contains(b)
        try:
            refuses = not proved_box(equations, off, 1.5 * shift, _PROOF_BITS)
        except NeedsPrecision:
            refuses = True
    verdicts = {"holds the root": int(holds), "refuses a box without one": int(refuses)}
    return verdicts | {"the Jacobian": worst, "slopes outside it": outside}


def _seam_cases(ctx: Any, _: random.Random) -> Iterator[Case]:
    """Through the pole, and across the rim on both sides of the sphere."""
    for polar, azimuth in ((0, 1), (0, 4), (1, 0), (1, ctx.pi), (-1, 0)):
        yield Case({"polar": polar, "azimuth": azimuth}, {"jumps": 0})


def _seam(x: Inputs, _: int) -> dict[str, Real]:
    """Newton's method crosses the seams of the sphere's chart, so the equations must be smooth."""
    from twospin_sym.control.optimal.equations import Ending, Sphere
    from twospin_sym.control.optimal.refine import Equations

    equations = Equations(Exact.of(2), Exact.of(1), Sphere(), Ending(3, 1, 1))
    sides = [[arb(float(x[name]) + h) for name in ("polar", "azimuth")] for h in (-1e-9, 1e-9)]
    before, after = (equations.values((a, b)) for a, b in sides)
    changes = map(sub, [before["t_f"], *before["residual"]], [after["t_f"], *after["residual"]])
    return {"jumps": sum(not abs(change) < 1e-6 for change in changes)}


def _both(subject: Any) -> dict[str, Any]:
    return {"numpy": subject, "flint": subject}


_TAYLOR = "Taylor integration of Eqs. 1–3 from its start values"
_PAIR = "omega flip_deg"
CHECKS = [
    Check("the singular pulse", EXPONENTIAL, _singular_cases, _both(_singular)),
    Check("a regular pulse", _TAYLOR, _faultless(_PAIR, (2, 60)), _both(_regular)),
    Check("regular pulses", _TAYLOR, _faultless(_PAIR, (0.7, 90), (6, 120)), {"numpy": _regular}),
    Check("a resonant pulse", _TAYLOR, _faultless("flip_deg turns", (150, 2)), _both(_resonant)),
    Check(
        "the slower pulses",
        _TAYLOR,
        _slower_cases,
        {"numpy": _slower},
    ),
    Check("the search", "the lower bound and a propagation", _hard_cases, {"numpy": _hard}),
    Check("the search's chart", "continuity at its seams", _seam_cases, {"flint": _seam}),
    Check("the existence proof", "differences at high precision", _proof_cases, {"flint": _proof}),
]
