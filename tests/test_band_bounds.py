"""The errors, the guarantee and the lower bound for bands, against SciPy's rotations."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator
from scipy.spatial.transform import Rotation

from twospin_sym import InputError, solve
from twospin_sym.control import compiled
from twospin_sym.control.bands import guarantee as cover
from twospin_sym.control.bands.bound import bounds, lower_bound
from twospin_sym.control.bands.errors import Errors, as_equation_1, limits
from twospin_sym.control.bands.guarantee import guarantee
from twospin_sym.control.bands.problem import Band, Problem
from twospin_sym.control.propagation import slopes
from twospin_sym.generated.numpy.bands import cell_bound

GOALS = ("angle", "vector", "rotation")
PATHS = [x for x in (0, 2, 4, 8) if x <= compiled.lanes.get()]
DEGREE = math.pi / 180


def played(fields, duration, offsets, scales):
    offsets, scales = (x.ravel() for x in np.broadcast_arrays(offsets, scales))
    total = Rotation.identity(len(offsets))
    for u in np.asarray(fields, complex):
        axes = np.column_stack([scales * u.real, scales * u.imag, offsets])
        total = Rotation.from_rotvec(axes * duration / len(fields)) * total
    return total


def polar(rotations):
    x, y, z = rotations.apply([0, 0, 1]).T
    return np.arctan2(np.hypot(x, y), z)


def errors(band, rotations):
    if band.goal == "angle":
        return abs(polar(rotations) - band.flip)
    left = Rotation.from_rotvec([-band.flip, 0, 0]) * rotations
    return polar(left) if band.goal == "vector" else left.magnitude()


def worst(band, field_error, fields, duration):
    """The largest error on a grid, and then on ever finer ones about its best point."""
    ends = np.array([[band.low, 1 - field_error], [band.high, 1 + field_error]])
    box, counts = ends, (61, 9)
    for _ in range(20):
        axes = (np.unique(np.linspace(*box[:, k], counts[k])) for k in (0, 1))
        points = np.reshape(np.meshgrid(*axes), (2, -1))
        found = errors(band, played(fields, duration, *points))
        step = 2 * (box[1] - box[0]) / np.subtract(counts, 1)
        box, counts = np.clip(points[:, found.argmax()] + [-step, step], *ends), (9, 9)
    return found.max()


def random_fields(random, slices):
    return random.uniform(0.3, 1, slices) * np.exp(1j * random.normal(size=slices).cumsum())


@pytest.mark.parametrize("lanes", PATHS)
@pytest.mark.parametrize("goal", GOALS)
def test_errors_and_their_slopes(goal, lanes):
    random, band = np.random.default_rng(0), Band(0, 0, 1.1, 0.1, goal)
    fields = random_fields(random, 19) * (np.arange(19) != 3)
    offsets, scales = np.append(0, random.normal(size=10)), random.uniform(0.8, 1.2, 11)
    points = np.hstack([limit.at(offsets, scales) for limit in limits(band)])
    weights = random.normal(size=points.shape[1]) * (np.arange(points.shape[1]) >= 8)

    def at(x):
        return Errors(points, x[:19] + 1j * x[19:38], x[38])

    x = np.concatenate([fields.real, fields.imag, [3]])
    with compiled.using_lanes(lanes):
        values, gradient = at(x).values, at(x).gradient(weights)
        jacobian = slopes(*as_equation_1(fields, 3), points[0], points[1], at(x).m, None).T
    jacobian[:, -1] /= -19  # by the duration, and not by a slice's length
    differences = np.transpose([at(x + h).values - at(x - h).values for h in 1e-6 * np.eye(39)])
    expected = errors(band, played(fields, 3, offsets, scales))
    assert values.reshape(-1, 11).max(0) == pytest.approx(expected, abs=1e-14)
    assert jacobian == pytest.approx(differences / 2e-6, abs=1e-8)
    assert gradient == pytest.approx(weights @ jacobian, abs=1e-13)


@pytest.mark.parametrize("lanes", PATHS)
@pytest.mark.parametrize("size", [1e-9, 1e-100])
def test_a_tiny_error_keeps_its_digits_and_none_has_no_slope(size, lanes):
    points = limits(Band(0, 0, 0, 0.1))[0].at(0.0)
    with compiled.using_lanes(lanes):
        tiny, none = (Errors(points, [x, x], 2) for x in (size, 0))
        assert tiny.values / size == pytest.approx([2], rel=1e-15)
        assert tiny.gradient([1]) / [1, 1, 1, 1, size] == pytest.approx([1, 1, 0, 0, 1], abs=1e-15)
        assert none.values.tolist() == [0]
        assert not none.gradient([1]).any()


@pytest.mark.parametrize("seed", range(24))
def test_the_guarantee_of_a_random_pulse_holds_and_is_tight(seed):
    random = np.random.default_rng(seed)
    fields, duration = random_fields(random, 5), random.uniform(0.5, 9)
    low, flip = random.normal(), random.choice([0, math.pi, *random.uniform(0, math.pi, 2)])
    band = Band(low, low + random.choice([0, 0.2, 2]), flip, DEGREE, GOALS[seed % 3])
    field_error = random.choice([0, 0.05, 0.3])
    with compiled.using_lanes(PATHS[seed % len(PATHS)]):
        [bound] = guarantee(Problem((band,), field_error), fields, duration)
    assert 0 <= bound - worst(band, field_error, fields, duration) < 5e-4 * DEGREE


@pytest.mark.parametrize("strength", [1e-2, 1e-4, 1e-6])
def test_so_is_that_of_a_small_error_in_a_wide_band(strength, nodes_used):
    band, fields = Band(1, 4, 0, DEGREE), strength * random_fields(np.random.default_rng(0), 3)
    [bound] = guarantee(Problem((band,), 0.1), fields, 12)
    assert 0 <= bound - worst(band, 0.1, fields, 12) < 5e-4 * DEGREE
    assert sum(nodes_used) < 5000


def test_a_spin_that_crosses_the_pole_between_nodes_is_seen():
    """At the scale 1/0.99 the spin is at the south pole, and at no node is it within 0.2°."""
    band, pulse = Band(0, 0, math.pi - 2 * DEGREE, DEGREE), ([1], 0.99 * math.pi)
    nodes = 1 + 0.0115 * np.linspace(-1, 1, 9)
    near_pole = limits(band)[0].at(0, nodes)
    assert Errors(near_pole, *pulse).values.max() < 1.8 * DEGREE
    assert guarantee(Problem((band,), 0.0115), *pulse)[0] >= 2 * DEGREE


def two_kicks(first, second, slices=400):
    """In the time 1."""
    return np.array([first, *[0] * (slices - 2), second]) * slices


def test_an_error_that_vanishes_at_every_node_is_seen_by_the_remainder_alone(monkeypatch):
    problem = Problem((Band(0, 16 * math.pi * 400 / 399, 0, DEGREE),))
    pulse = two_kicks(0.1, -0.1), 1
    assert guarantee(problem, *pulse) == pytest.approx([0.2], abs=1e-5)
    monkeypatch.setattr(cover, "cell_bound", lambda *x: cell_bound(*x[:4], 0, 0, *x[6:]))
    assert guarantee(problem, *pulse)[0] < 0.01


@pytest.mark.parametrize("by_scale", [False, True])
def test_the_remainder_is_all_but_attained(by_scale):
    """Here |Pq|² is a cosine of the highest frequency. So a smaller remainder would be false."""
    side, places = 1.5, np.linspace(0, 1, 401)
    across = math.pi / 2 + side * (places - 0.5)
    if by_scale:
        rotations = played([1], 1, 0.0, across)
    else:
        rotations = played(two_kicks(math.pi / 2, math.pi / 2), 1, across, 1.0)
    values = np.sin(polar(rotations) / 2) ** 2
    missed = abs(BarycentricInterpolator(places[::50], values[::50])(places) - values).max()
    # The remainder in the scale is interpolated in the offset too, which may enlarge it 11 times.
    bound = cell_bound(0, 1, 0, 0, side * (not by_scale), side * by_scale, 0, 0).exact ** 2
    assert 0.9 < missed * (11 if by_scale else 1) / bound <= 1


def test_so_is_the_remainder_of_q():
    places = np.linspace(-1.5, 1.5, 401)
    values = played([0], 1, places, 1.0).as_quat()
    missed = BarycentricInterpolator(places[::50], values[::50])(places) - values
    assert (
        0.9 < np.linalg.norm(missed, axis=1).max() / cell_bound(1, 0, 0, 0, 3, 0, 0, 0).exact <= 1
    )


@pytest.mark.parametrize("lanes", PATHS)
def test_rounding_is_allowed_for_where_equal_slices_round_alike(lanes):
    """On resonance the error is the area less the flip, and here both are exact."""
    band, slices, too_low = Band(0, 0, 1, DEGREE, "rotation"), 30_000, 0
    for duration in np.linspace(1.25, 3, 8):
        with compiled.using_lanes(lanes):
            [bound] = guarantee(Problem((band,)), np.ones(slices), duration)
            q = cover.propagators(
                *cover.as_equation_1(np.ones(slices), duration), *np.eye(2, 1, -1)
            )
        assert 0 < bound - (duration - 1) < 1e-7
        too_low += 2 * math.asin(abs(q[1, 0] * math.cos(0.5) - q[0, 0] * math.sin(0.5))) < (
            duration - 1 - 2.0**-44
        )
    assert too_low  # so the allowance was needed


def test_the_matrix_of_control_values_is_right_to_three_roundings():
    at_nodes = [
        [math.comb(8, k) * Fraction(j, 8) ** k * Fraction(8 - j, 8) ** (8 - k) for k in range(9)]
        for j in range(9)
    ]
    exact = np.vectorize(lambda x: Fraction(x).limit_denominator(10**5))(cover._TO_CONTROLS)
    assert (exact @ np.array(at_nodes) == np.eye(9)).all()
    assert (abs(np.vectorize(Fraction)(cover._TO_CONTROLS) - exact) <= abs(exact) * 3 / 2**53).all()


@pytest.fixture
def nodes_used(monkeypatch):
    counts, propagators = [], cover.propagators

    def counted(fields, durations, offsets, scales):
        counts.append(len(offsets))
        return propagators(fields, durations, offsets, scales)

    monkeypatch.setattr(cover, "propagators", counted)
    return counts


@pytest.mark.parametrize(
    ("band", "fields", "duration", "error"),
    [
        (Band(-1, 1, 0, DEGREE), [0], 30, 0),
        (Band(-1, 1, math.pi, DEGREE), [0], 30, math.pi),
        (Band(-1, 1, 1, DEGREE, "vector"), [0], 30, 1),
        (Band(0, 0, 0, DEGREE, "rotation"), [1, 1j, -1j, -1], 30, 0),
        (Band(0, 0, 0, 1e-3 * DEGREE), np.repeat([1, -1], 1000), 30, 0),
    ],
)
def test_a_flat_error_takes_few_nodes(band, fields, duration, error, nodes_used):
    [bound] = guarantee(Problem((band,), 0.2), fields, duration)
    assert 0 <= bound - error < max(5e-4 * band.tolerance, 1e-8)
    assert sum(nodes_used) < 20_000


def test_when_the_work_is_spent_the_bound_still_holds(monkeypatch, nodes_used):
    band, pulse = Band(5, 9, 0, DEGREE), (random_fields(np.random.default_rng(1), 8), 4)
    found = []
    for work in (1, 1e4, 1e9):
        monkeypatch.setattr(cover, "_WORK", work)
        found += guarantee(Problem((band,), 0.1), *pulse)
    assert found[0] > found[1] > found[2] >= worst(band, 0.1, *pulse)
    nodes_used.clear()
    assert guarantee(Problem((Band(-1e300, 1e300, 0, DEGREE),), 0.1), *pulse)[0] >= math.pi
    assert sum(nodes_used) == 81


@pytest.mark.parametrize(("fields", "duration"), [([], 1), ([math.nan], 1), ([1], math.inf)])
def test_a_guarantee_needs_a_pulse(fields, duration):
    with pytest.raises(InputError, match="finite"):
        guarantee(Problem((Band(0, 1, 1, DEGREE),)), fields, duration)


def met_by(fields, duration, edges, field_error=0.0):
    """The hardest problem, or nearly, that a pulse is guaranteed to meet on these bands."""
    bands = []
    for low, high in edges:
        reach = [Band(low, high, flip, DEGREE) for flip in (0, math.pi)]
        most, from_south = guarantee(Problem(tuple(reach), field_error), fields, duration)
        most, least = min(most, math.pi), max(math.pi - from_south, 0)
        bands.append(Band(low, high, (most + least) / 2, (most - least) / 2))
    return Problem(tuple(bands), field_error)


def test_no_random_pulse_is_shorter_than_its_bound():
    random, kinds = np.random.default_rng(0), set()
    for _ in range(40):
        fields, duration = random_fields(random, 4), random.uniform(0.2, 6)
        lows = random.normal(size=3)
        edges = zip(lows, lows + random.choice([0, 0.1, 1], 3), strict=True)
        bound = lower_bound(met_by(fields, duration, edges, random.choice([0, 0.1])))
        assert bound.duration <= duration
        kinds.add(bound.kind)
    assert kinds >= {"area", "pair"}


def test_a_hard_pulse_meets_the_area_bound():
    bound = lower_bound(Problem((Band(3, 3, 1.25, 0.25, "rotation"),), 0.5))
    assert bound.kind == "area"
    assert 2 - 1e-12 < bound.duration < 2


def test_the_singular_pulse_meets_the_pair_bound_in_any_frame_and_order():
    shortest = solve(0.2, 90).duration
    for side in (1, -1):
        far = sorted([5 + side * 0.2, 5 + side * 0.3])
        bands = Band(*far, 0.25, 0), Band(5 - side * 0.2, 5 - side * 0.2, math.pi / 2 + 0.5, 0.25)
        bound = lower_bound(Problem(bands[::side]))
        assert bound.kind == "pair"
        assert shortest - 1e-11 < bound.duration < shortest


def test_a_chirp_comes_near_the_energy_bound():
    duration, sweep = 50, 60
    time = (np.arange(3000) + 0.5) / 3000 - 0.5
    edges = np.linspace(-sweep / 2, sweep / 2, 31)
    chirp = np.exp(0.5j * sweep * duration * time**2)
    problem = met_by(chirp, duration, pairwise(edges))
    energy = {kind: x for x, kind in bounds(problem)}["energy"]
    assert 0.8 * duration < energy < duration


def test_an_offset_in_two_bands_counts_once_with_the_larger_angle():
    def energy(*bands):
        return {kind: x for x, kind in bounds(Problem(bands))}["energy"]

    wide, inner = Band(0, 30, 2, 0.5), Band(10, 20, 2.25, 0.25)
    apart = energy(Band(0, 20, 2, 0.5)) + energy(inner)
    assert energy(wide, inner, wide) == energy(inner, wide) == pytest.approx(apart, rel=1e-12)


def test_the_ends_of_the_lower_bound():
    assert lower_bound(Problem((Band(0, 1, 0, 0.1), Band(2, 3, 0.1, 0.2)))).duration == 0
    assert lower_bound(Problem((Band(0, 1, 0, 0.1), Band(1, 3, 1, 0.2)))) == (math.inf, "pair")
    assert lower_bound(Problem((Band(0, 0, math.pi, 0), Band(9, 9, 0, 0)))).duration > 3.14159


@pytest.mark.parametrize(
    ("b1_hz", "field_error", "bands", "microseconds"),
    [
        (15e3, 0, [(-1200, 1200, 90, 2), (-20500, -16000, 0, 2)], 28.4403),
        (500, 0.1, [(-480, -480, 90, 1), (-720, -720, 0, 1)], 1424.73),
        (10e3, 0.1, [(-12000, 12000, 180, 10)], 146.506),
        (10e3, 0.1, [(-6000, 6000, 90, 6)], 25.9259),
    ],
)
def test_the_bounds_of_known_problems(b1_hz, field_error, bands, microseconds):
    scaled = (Band(a / b1_hz, b / b1_hz, x * DEGREE, y * DEGREE) for a, b, x, y in bands)
    found = lower_bound(Problem(tuple(scaled), field_error)).duration
    assert found * 1e6 / (2 * math.pi * b1_hz) == pytest.approx(microseconds, rel=1e-5)
