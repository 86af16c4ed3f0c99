"""The controls of the exclusion: it never excludes a true pulse, and its enclosures enclose.

Each control is a function that says whether it holds, so that it can be run on broken code too.
"""

import ast
import inspect
import itertools
import math
from fractions import Fraction
from functools import cache

import mpmath
import numpy as np
import pytest

from twospin_sym import Extremal, solve
from twospin_sym.control.exclusion import enclosure, exclude
from twospin_sym.control.exclusion.boxes import Boxes, faces
from twospin_sym.control.exclusion.enclosure import Flow
from twospin_sym.control.propagation import propagate
from twospin_sym.generated.flint import optimality_enclosure as in_balls
from twospin_sym.generated.numpy import optimality_enclosure as formulas
from twospin_sym.numbers.exact import PI, Exact
from twospin_sym.numbers.precision import working_precision

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # `exclude` silences them too

# Pairs (ω, degrees) with ωθ near 2, where the formula leaves a gap of more than 1 %.
SEEDED = [
    (round(product / math.radians(int(degrees)), 2), int(degrees))
    for product, degrees in np.random.default_rng(12).uniform([1.7, 5], [2.5, 130], (3, 2))
]


def problem(omega, degrees):
    return Exact.of(Fraction(str(omega))), Exact.of(degrees) * PI / 180


def flow_for(omega, degrees, goal):
    return Flow(omega, math.radians(degrees), goal)


def velocity(omega, m):
    """The rate of ℓ per unit of phase."""
    return np.array([-m[..., 1], m[..., 0]]) * omega / math.hypot(1, omega)


@cache
def fastest(omega, degrees):
    """The duration of the best pulse, and its start on the cube."""
    pulse = solve(omega, degrees)
    start = np.array([pulse.r0, *velocity(omega, pulse.at(0).m)])
    return pulse.t_f, start / abs(start).max()


def boxes_around(point, widths, cleared=np.inf):
    """Boxes on the point's face that have it near a corner, a new corner for each."""
    on_face = (abs(point) < 1)[:, None]
    corners = np.array(list(itertools.product([-0.99, 0.99], repeat=3)) * len(widths)).T
    half_width = on_face * np.repeat(widths, 8)
    if point[0] < 1:
        half_width[0] = np.minimum(half_width[0], point[0] / 2)
    centre = point[:, None] + corners * half_width
    return Boxes(centre, half_width, np.full(corners.shape[1], cleared))


def cleared_times(flow, boxes):
    """How far each box gets before it would be halved."""
    tubes, times = flow.start(boxes), []
    while len(tubes):
        tubes = flow.cleared_by_radius(flow.cleared_by_spins(flow.advanced(tubes)))
        promising = flow.is_promising(tubes)
        times += [*tubes.cleared[~promising]]
        tubes = tubes.take(promising)
    return np.array(times)


# The controls.


def keeps_the_pulse(omega=1, degrees=90):
    """Boxes that hold the best pulse are cleared nearly to its end, and none beyond."""
    t_f, start = fastest(omega, degrees)
    boxes = boxes_around(start, [0.1, 1e-2, 1e-3, 1e-4], t_f / 2)
    times = cleared_times(flow_for(omega, degrees, 2 * t_f), boxes)
    assert times.max() > 0.9 * t_f
    return times.max() <= t_f


def encloses(omega, boxes, state_at, duration):
    """`state_at(t)` gives ℓ, its rate and the spins, for one extremal of every box."""
    flow = flow_for(omega, 90, duration)
    history = [flow.start(boxes)]
    while history[-1].t.min() < duration and len(history) < 300:
        history.append(flow.advanced(history[-1]))
    times = np.array([tubes.t for tubes in history])
    for tubes, *truth in zip(history, *state_at(np.minimum(times, duration)), strict=True):
        now, live = flow.momentum(tubes), tubes.t <= duration
        centres = now.ell, now.rate, tubes.spins
        radii = now.delta, now.delta_rate, flow.spin_error(tubes)
        for true, centre, radius in zip(truth, centres, radii, strict=True):
            if not (np.linalg.norm(true - centre, axis=0) <= radius + 1e-12)[..., live].all():
                return False
    return True


def regular_states(omega, start):
    """From the closed form, which shares nothing with the enclosure."""
    r0, m = start[0], np.array([start[2], -start[1]]) * math.hypot(1, omega) / omega
    scale = math.sqrt((r0**2 + m @ m) / 2)
    extremal = Extremal(omega, r0 / scale, r0 * m[0] / scale**2, rising=bool(start[1] > 0))

    def state_at(times):
        state = extremal.at(times)
        ell, rate = np.moveaxis(state.ell[..., :2], -1, 0), velocity(omega, state.m)
        spins = np.array([state.M1, state.M2]).transpose(1, 3, 0, 2)
        return scale * ell.swapaxes(0, 1), scale * rate.swapaxes(0, 1), spins

    return state_at


def holds_regular_extremals(count=6):
    rng = np.random.default_rng(3)
    for index in range(count):
        omega = round(math.exp(rng.uniform(-1, 2)), 2)
        start = rng.uniform([0.05, -1, -1], 1)
        start[index % 3] = math.copysign(1, start[index % 3])
        boxes = boxes_around(start, [0.1, 1e-2, 1e-3])
        if not encloses(omega, boxes, regular_states(omega, start), 4 / math.hypot(1, omega)):
            return False
    return True


def slices(count, seed):
    """Random slices, in which each size may be absent or may outweigh the others."""
    rng = np.random.default_rng(seed)

    def size(most):
        return most * rng.uniform(0, 1, count) ** 2 * (rng.uniform(0, 1, count) < 0.6)

    def direction():
        return np.exp(2j * np.pi * rng.uniform(0, 1, count))

    return rng.uniform(0.01, 0.5, count), size, direction


def bounds_one_slice(count=6000, points=41):
    """On parabolas as far from the tangent as allowed, the field does no more than the bounds."""
    a, size, direction = slices(count, 5)
    slip, sway, delta, delta_rate, K = size(1.2), size(1), size(1.5), size(3) / a, size(6) / a**2
    part = (np.arange(points)[:, None] + 0.5) / points
    phi = a * part
    stray = (delta + phi * delta_rate + K * phi**2 / 2) * direction()
    ell = 1 + (2 * part - 1) * (np.sign(direction().real) * slip + 1j * sway) + stray
    error = (ell / abs(ell) - 1) * a / points
    A, B = formulas.field_error(a, 1, slip, sway, delta, delta_rate, K)
    earlier = size(1)  # the rate that the past slices left
    J, P = formulas.accumulated_error(a, A, B, earlier, 0)
    driven = (error * np.sin(a - phi)).sum(0)
    claims = [
        (abs(error.sum(0)), A),
        (abs(error).sum(0), B),
        (abs((error * np.sin(phi - a / 2)).sum(0)) + earlier, J),
        (abs((error * np.cos(phi - a / 2)).sum(0)) + earlier, J),
        (abs(driven) + earlier * np.sin(a), P),
    ]
    return all((true <= bound * 1.01 + 1e-12).all() for true, bound in claims)


def bounds_the_curvature(count=2000, points=50):
    a, size, direction = slices(count, 6)
    ell, rate, kappa = (size(1) + 1e-9) * direction(), size(3) * direction(), size(1)
    K = formulas.curvature(a, abs(ell), abs(rate), kappa).K
    for _ in range(points):
        acceleration = kappa * ell / abs(ell) - ell
        if (abs(acceleration) > K * 1.01).any():
            return False
        rate = rate + acceleration * a / points
        ell = ell + rate * a / points
    return True


def covers_the_rounding(omega=0.7):
    """Against the same slices at 40 digits, where the reference field is along x throughout."""
    mp = mpmath.MPContext()
    mp.dps = 40
    flow = flow_for(omega, 90, 1)
    point = Boxes(np.array([[1.0], [0.5], [0]]), np.array([[0], [1e-5], [0]]), np.ones(1))
    tubes = flow.start(point)
    for _ in range(200):
        tubes = flow.advanced(tubes)
    w, t = mp.mpf(str(omega)), mp.mpf(tubes.t[0])
    spin = mp.expm(mp.matrix([[0, w, 0], [-w, 0, 1], [0, -1, 0]]) * t)[:, 2]
    phase = t * mp.hypot(1, w)
    G = mp.cos(phase) + (1 - mp.cos(phase)) / (1 + w**2)
    errors = [*(spin - mp.matrix(tubes.spins[:, 1, 0])), G - tubes.waves[0, 0]]
    return 0 < mp.norm(errors) <= tubes.noise[0]


BOUNDS = ("box_spread", "curvature", "field_error", "accumulated_error")
CONTROLS = (bounds_the_curvature, bounds_one_slice, holds_regular_extremals, keeps_the_pulse)


@pytest.mark.parametrize("control", [*CONTROLS, covers_the_rounding])
def test_the_controls_hold(control):
    assert control()


@pytest.mark.parametrize("pair", [*SEEDED, (0.55, 90), (0.78, 180), (100, 1)])
def test_no_box_around_a_pulse_is_cleared_beyond_it(pair):
    assert keeps_the_pulse(*pair)


@pytest.mark.parametrize("pair", SEEDED)
def test_the_work_that_excludes_a_shorter_time_fails_just_above_t_f(pair):
    t_f, _ = fastest(*pair)
    below = exclude(*problem(*pair), goal := 0.99 * t_f)
    assert below.reached
    assert below.bound == goal
    assert below.boxes > 0
    above = exclude(*problem(*pair), t_f * (1 + 1e-9), budget=2 * below.work)
    assert not above.reached
    assert goal < above.bound <= t_f


@pytest.mark.parametrize("pair", [(0.3, 90), (math.sqrt(15) / 2, 90)])
def test_a_singular_or_resonant_pulse_is_not_excluded(pair):
    t_f = solve(*pair).t_f
    found = exclude(*problem(*pair), t_f * 1.01, budget=1_000_000)
    assert not found.reached
    assert found.bound <= t_f


def by_arcs(omega, arcs, oscillator):
    """The states under constant fields, each given as (start time, ux, uy)."""
    starts, fields = np.array(arcs)[:, 0], np.array(arcs)[:, 1:]

    def state_at(times):
        ends = np.minimum([*starts[1:], np.inf], times[..., None])
        spans = np.maximum(ends - starts, 0).reshape(-1, len(arcs))
        spins = np.array([propagate(fields, span, [-omega, omega]) for span in spans])
        spins = spins.reshape(*times.shape, 2, 3).transpose(0, 3, 2, 1)
        return *(np.stack([x.real, x.imag], 1) for x in oscillator(times)), spins

    return state_at


def test_an_extremal_with_a_singular_arc_is_enclosed():
    omega, pause, jump = 0.5, 0.4, np.exp(2j)
    Omega = math.hypot(1, omega)
    arc = math.acos(-(omega**2)) / Omega

    def oscillator(t):
        phase = Omega * (np.minimum(t - arc, 0) + np.maximum(t - arc - pause, 0))
        scale = np.where(t > arc, jump, 1) / Omega**2
        return scale * (1 - np.cos(phase)), scale * np.sin(phase)

    start = np.array([1, oscillator(np.zeros(1))[1][0].real, 0])
    arcs = [(0, 1, 0), (arc, 0, 0), (arc + pause, jump.real, jump.imag)]
    boxes = boxes_around(start, [1e-2, 1e-3]).take(np.arange(0, 16, 3))
    assert encloses(omega, boxes, by_arcs(omega, arcs, oscillator), 3)


def test_an_extremal_with_no_r0_is_enclosed():
    omega, v = 2, 1 + 0.3j
    Omega, u = math.hypot(1, omega), v / abs(v)
    arcs = [(0, u.real, u.imag), (math.pi / Omega, -u.real, -u.imag)]
    widths = np.array([0.1, 1e-2, 1e-3])
    centres = np.array([widths, [1] * 3, 0.3 + widths])
    boxes = Boxes(centres, np.outer([1, 0, 1], widths), np.full(3, np.inf))
    states = by_arcs(omega, arcs, lambda t: (v * np.sin(Omega * t), v * np.cos(Omega * t)))
    assert encloses(omega, boxes, states, 2)


def test_the_halves_of_the_faces_hold_every_direction():
    boxes = faces(0)
    for _ in range(5):
        boxes = boxes.halves(np.array([1, 0.3, 0.3]))
    points = np.random.default_rng(1).normal(size=(3, 500))
    points[0] = abs(points[0]) * (np.arange(500) % 5 > 0)
    points /= abs(points).max(0)
    inside = abs(points[..., None] - boxes.centre[:, None]) <= boxes.half_width[:, None]
    assert inside.all(0).any(1).all()


# Each term that is dropped must be caught.


def without_one_term(function):
    """The generated function with one term of a sum, or one case, left out."""
    source = inspect.getsource(function)
    for index, node in enumerate(ast.walk(ast.parse(source))):
        kept = []
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
            kept = [node.left, node.right] if isinstance(node.op, ast.Add) else [node.left]
        elif isinstance(node, ast.Call):
            name = ast.unparse(node.func)
            kept = {"np.maximum": node.args, "np.where": node.args[1:2]}.get(name, [])
        for rest in kept:
            tree = ast.parse(source)
            target = next(itertools.islice(ast.walk(tree), index, None))
            target.__class__, target.__dict__ = type(rest), vars(rest)
            scope = dict(vars(formulas))
            exec(ast.unparse(tree), scope)
            yield f"{ast.unparse(node)} → {ast.unparse(rest)}", scope[function.__name__]


@pytest.mark.parametrize("name", BOUNDS)
def test_each_term_dropped_from_a_bound_is_caught(name, monkeypatch):
    mutants = list(without_one_term(getattr(formulas, name)))
    assert len(mutants) >= 4
    survivors = []
    for change, mutant in mutants:
        monkeypatch.setattr(formulas, name, mutant)
        if all(control() for control in CONTROLS):
            survivors.append(change)
    assert survivors == []


def test_dropping_the_radius_of_the_spins_is_caught(monkeypatch):
    monkeypatch.setattr(Flow, "spin_error", lambda self, tubes: tubes.noise + 1e-6)
    assert not keeps_the_pulse()


def test_dropping_the_times_between_samples_is_caught(monkeypatch):
    """A miss at one sample is then taken to hold until the next."""
    cleared_for = Flow._cleared_for
    monkeypatch.setattr(
        Flow, "_cleared_for", lambda self, tubes, wait: cleared_for(self, tubes, 0.02 * (wait > 0))
    )
    assert not keeps_the_pulse()


def test_dropping_the_present_size_of_ell_is_caught(monkeypatch):
    return_chord = formulas.return_chord
    monkeypatch.setattr(formulas, "return_chord", lambda Omega, share: return_chord(Omega, 0))
    assert not keeps_the_pulse()


def test_dropping_the_rounding_is_caught(monkeypatch):
    for name in ("_FIRST_NOISE", "_NOISE_PER_STEP", "_NOISE_PER_PHASE"):
        monkeypatch.setattr(enclosure, name, 0)
    assert not covers_the_rounding()


@pytest.mark.parametrize("name", BOUNDS)
def test_the_generated_bounds_do_not_cancel(name):
    """The allowance for their rounding rests on it, whatever order the generator chooses."""
    rng, in_doubles = np.random.default_rng(7), getattr(formulas, name)
    for _ in range(50):
        x = {key: 10 ** rng.uniform(-12, 0) for key in inspect.signature(in_doubles).parameters}
        if "R" in x:
            x["R"] = x["slip"] * (1 + 10 ** rng.uniform(-9, 3))
            x |= {key: x[key] * (x["R"] - x["slip"]) for key in ("delta", "delta_rate", "K")}
        with working_precision(200):
            for double, ball in zip(in_doubles(**x), getattr(in_balls, name)(**x), strict=True):
                assert abs(float(double) / ball - 1) < 64 * 2.0**-53


# The search.


def test_where_the_formula_suffices_there_is_no_work():
    found = exclude(*problem(1, 90), 1.8)
    assert found.reached
    assert found.work == 0
    assert found.bound == pytest.approx(1.8865, abs=1e-4)


def test_progress_is_reported_and_a_small_budget_still_raises_the_bound():
    t_f, reports = fastest(1, 90)[0], []
    found = exclude(*problem(1, 90), t_f * (1 - 1e-12), 1_500_000, lambda *x: reports.append(x))
    assert not found.reached
    assert 1.91 < found.bound < t_f
    bounds, shares = zip(*reports, strict=True)
    assert [*bounds, found.bound] == sorted([*bounds, found.bound])
    assert 0 < shares[0] < shares[-1] <= 1


def test_the_neighbours_of_a_singular_arc_are_cleared_almost_until_it_could_end():
    omega = 0.74
    Omega = math.hypot(1, omega)
    two_arcs = 2 * math.acos(-(omega**2)) / Omega
    start = np.array([1, -math.sqrt(1 - omega**4) / Omega**2, 0])
    times = cleared_times(flow_for(omega, 180, 4), boxes_around(start, [1e-5], 3))
    assert ((0.95 * two_arcs < times) & (times < two_arcs)).all()
