"""`Extremal` against the reference values and Taylor integration, and its C twin against it."""

import ctypes
import json
import math
import pickle
import random
from pathlib import Path

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from twospin_sym import Extremal, InputError, PrecisionError, generated
from twospin_sym.checks.routes import taylor
from twospin_sym.checks.routes.extremal_motion import state_in_c
from twospin_sym.checks.targets import compiled
from twospin_sym.control.compiled import lanes as LANES
from twospin_sym.control.compiled import using_lanes

REFERENCE = json.loads((Path(__file__).parent / "data" / "extremals.json").read_text())
HARD_PLACES = ("s=0", "small s", "|s|=1", "small r0", "rim", "top", "separatrix", "touch", "border")
ctx = mpmath.MPContext()
ctx.dps = 60


def listed(state):
    return np.array(
        [state.r, state.alpha, *state.field, *state.ell, *state.m, *state.M1, *state.M2]
    )


def integrated(omega, r0, s, rising, t, digits=25):
    with ctx.workdps(digits + 30):
        momenta = taylor.initial_momenta(ctx, ctx.convert(r0), ctx.convert(s), rising)
        omega, t = ctx.convert(omega), ctx.convert(t)
    with ctx.workdps(digits):
        end = taylor.flow(ctx, omega, momenta, t)
    ell, m = np.add(end.L1, end.L2), np.subtract(end.L1, end.L2)
    return np.array([end.r, end.alpha, *ell[:2] / end.r, *ell, *m, *end.M1, *end.M2])


def near(place, rng, smallest):
    """(ω, r₀, s, rising) in doubles, as near as 10**smallest to a hard place."""
    small, sign = 10 ** rng.uniform(smallest, -1), rng.choice([-1, 1])
    omega, r0, share = 10 ** rng.uniform(-1, 0.5), rng.uniform(0.1, 1.4), rng.uniform(-0.99, 0.99)
    if place == "|s|=1":
        r0, share = 1 + share * small**0.5, sign * (1 - small)
    elif place == "separatrix":
        omega = rng.uniform(0.1, 0.9)
        r0, share = math.sqrt(2) * omega * (1 + sign * small ** (2 / 3)), share * small
    elif place == "touch":
        s = -abs(share) * r0 * math.sqrt(2 - r0**2)
        omega = abs(math.sqrt(-s) - r0) / math.sqrt(2 * (1 + s)) * (1 + sign * small)
    elif place == "border":
        omega, r0, share = 1, 1, sign * 0.153093108924 + share * small
    r0 = {"small r0": small, "top": math.sqrt(2) - small}.get(place, r0)
    share = {"s=0": 0, "small s": sign * small, "rim": sign * (1 - small)}.get(place, share)
    return omega, r0, share * r0 * math.sqrt(2 - r0**2), rng.random() < 0.5


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"{row['omega']},{row['s']}")
@pytest.mark.parametrize("digits", [None, 45])
def test_reference_values(row, digits):
    state = Extremal(row["omega"], row["r0"], row["s"], row["rising"], digits).at(row["t"])
    expected = [row["r"], row["alpha"], *row["M1"], *row["M2"]]
    tolerance = 1e-42 if digits else 1e-11 * (1 + float(row["t"]))
    for found, true in zip([state.r, state.alpha, *state.M1, *state.M2], expected, strict=True):
        assert abs(ctx.mpf(found) - ctx.mpf(true)) < tolerance


@pytest.mark.parametrize("place", HARD_PLACES)
@settings(derandomize=True, deadline=None, max_examples=4)
@given(seed=st.integers(0, 10**6), t=st.floats(-3, 3))
def test_hard_places_against_taylor_integration(place, seed, t):
    point = near(place, random.Random(seed), -9)
    expected = integrated(*point, t, digits=28)
    assert max(abs(expected - listed(Extremal(*point).at(t)))) < 1e-11 * (1 + abs(t))
    assert max(abs(expected - listed(Extremal(*point, digits=22).at(t)))) < 1e-18


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    source = Path(generated.__file__).parent / "c" / "twospin.c"
    return compiled(source, tmp_path_factory.mktemp("c")) or pytest.skip("no C compiler")


@pytest.mark.parametrize("place", HARD_PLACES)
def test_doubles_against_balls_at_long_times_and_turning_points(place, library):
    rng, trusted, most_lanes = random.Random(place), 0, LANES.get()
    for _ in range(20):
        omega, r0, s, rising = near(place, rng, -14)
        omega *= 1 if place in ("separatrix", "touch", "border") else 10 ** rng.uniform(-5, 3)
        extremal = Extremal(omega, r0, s, rising)
        beside_turning = extremal.return_time() / 2 + 10 ** rng.uniform(-12, -1)
        t = rng.choice([rng.uniform(-5, 5), rng.uniform(-3000, 3000), beside_turning])
        expected = listed(Extremal(omega, r0, s, rising, 20).at(t)).astype(float)
        for lanes in (x for x in (0, 2, 4, 8) if x <= most_lanes):
            with using_lanes(lanes):
                found = listed(Extremal(omega, r0, s, rising).at(t))
            assert max(abs(found - expected)) < 1e-11 * (1 + abs(t))
        *in_c, status = state_in_c(
            {"omega": omega, "r0": r0, "s": s, "rising": rising, "t": t}, library
        ).values()
        if status == 0:
            trusted += 1
            assert max(abs(in_c - expected)) < 1e-11 * (1 + abs(t))
    assert trusted >= 12


@pytest.mark.parametrize(
    "point",
    [
        ("1/2", "1", "-1/9", False),  # the lower pole touches a turning point
        ("1/20", "4/15", "1/9", True),  # the upper one
        ("1", "3/5", "3*sqrt(41)/25", False),  # on the rim, at the lower turning point
        ("2", "7/5", "-7/25", True),  # at the upper one
        ("3/2", "sqrt(2)", "0", False),
        ("2", "1", "-1", False),
    ],
)
def test_exactly_on_a_hard_place(point):
    numbers = [ctx.mpf(Extremal(*point, digits=70).r0), ctx.mpf(Extremal(*point, digits=70).s)]
    expected = integrated(point[0], *numbers, point[3], 4.5, digits=30)
    assert max(abs(expected - listed(Extremal(*point, digits=30).at(4.5)))) < 1e-24
    assert max(abs(expected - listed(Extremal(*point).at(4.5)))) < 1e-11
    assert list(Extremal(*point, digits=30).at(0).M2) == [0, 0, 1]


@pytest.mark.parametrize("s", ["1e-40", "1e-400"])
@pytest.mark.parametrize("omega", ["0.3", "2"])
def test_table_2_is_the_limit_of_small_s(omega, s):
    limit = listed(Extremal(omega, "0.9", 0).at(17))
    assert listed(Extremal(omega, "0.9", s).at(17)) == pytest.approx(limit, abs=1e-13)


def test_the_singular_point_has_no_unique_continuation():
    extremal = Extremal("1/2", "sqrt(2)/2", 0)
    arrival = math.acos(-0.25) / math.sqrt(1.25)
    assert extremal.at(arrival - 1e-9).M1[2] == pytest.approx(0, abs=1e-8)
    for call in (
        lambda: extremal.at(arrival + 1e-9),
        lambda: extremal.period,
        extremal.return_time,
    ):
        with pytest.raises(InputError, match="not unique"):
            call()


@pytest.mark.parametrize("digits", [None, 25])
@pytest.mark.parametrize("rising", [False, True])
@pytest.mark.parametrize(
    ("omega", "r0", "s"), [(1, 0.9, -0.3), (0.5, 1, 0), (2, 0.7, 0), (1, "7/5", "7/25")]
)
def test_period_turning_points_and_returns(omega, r0, s, rising, digits):
    extremal, plain = Extremal(omega, r0, s, rising, digits), Extremal(omega, r0, s, rising)
    returns, tolerance = extremal.return_time([1, 2, 3, 4]), 1e-22 if digits else 1e-13
    assert max(abs(extremal.at(returns).r - extremal.r0)) < tolerance
    assert abs(extremal.at(extremal.period + 0.25).r - extremal.at(0.25).r) < tolerance
    r = plain.at(np.linspace(0, float(returns[-1]) - 1e-3, 20_001)[1:]).r
    assert [r.min(), r.max()] == pytest.approx(list(map(float, extremal.turning_points)), abs=1e-3)
    if r0 != "7/5":
        assert np.count_nonzero(np.diff(r > r0)) == 3
        assert (r[0] > r0) == rising


@pytest.mark.parametrize(("phi1", "phi2"), [(0.6, 2.4), (2.4, 0.6), (-1, 0.3), (0.4, -0.4), (0, 1)])
def test_the_papers_angles(phi1, phi2):
    sizes = np.array([ctx.sin(phi2), -ctx.sin(phi1)]) / ctx.hypot(ctx.sin(phi1), ctx.sin(phi2))
    momenta = [
        np.array([ctx.cos(x), ctx.sin(x), 0]) * y for x, y in zip((phi1, phi2), sizes, strict=True)
    ]
    side = ctx.sign(momenta[0][0] + momenta[1][0])
    with ctx.workdps(20):
        end = taylor.flow(ctx, 1, [side * L for L in momenta], 0.4)
    for digits in (None, 20):
        state = Extremal.from_angles(1, phi1, phi2, digits).at(0.4)
        assert max(abs(np.subtract([*end.M1, *end.M2], [*state.M1, *state.M2]))) < 1e-13


@pytest.mark.parametrize("count", [3, 5000])
def test_arrays_broadcast(count):
    r0, s, t = np.linspace(0.6, 1, count)[:, None, None], np.array([[0], [0.4]]), [-1.0, 2.0]
    state = Extremal(1.5, r0, s, [True, False]).at(t)
    assert state.r.shape == (count, 2, 2)
    assert state.field.shape == (count, 2, 2, 2)
    for i, j, k in [(0, 0, 0), (count - 1, 1, 0), (count // 2, 1, 1)]:
        one = Extremal(1.5, r0[i, 0, 0], s[j, 0], k == 0).at(t[k])
        assert state.M2[i, j, k] == pytest.approx(one.M2, abs=1e-13)
    assert Extremal(1, 1, [1, 0, 0.5]).at(1).M1[0] == pytest.approx(Extremal(1, 1, 1).at(1).M1)
    assert Extremal(1, [], 0).at(1).M1.shape == (0, 3)


def test_a_double_on_the_rim_is_accepted_and_a_typed_number_outside_is_not():
    r0 = np.linspace(0.1, np.sqrt(2), 50)
    state = Extremal(1, r0, r0 * np.sqrt(np.maximum(2 - r0**2, 0))).at(1)
    assert np.linalg.norm(state.M1, axis=-1) == pytest.approx(1)
    with pytest.raises(InputError, match="1e-30 outside"):
        Extremal(1, "7/5", "7/25 + 1e-30")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Extremal(0, 1, 0), "omega = 0 is out of range"),
        (lambda: Extremal(1, [1, 0], 0), "r0 = 0 is out of range"),
        (lambda: Extremal(1, 1.5, 0), "at most sqrt"),
        (lambda: Extremal(1, 0.5, 0.9), "must lie between"),
        (lambda: Extremal(1, 1, math.nan), "finite"),
        (lambda: Extremal(1, [1, 1], [0, 0, 0]), "do not broadcast"),
        (lambda: Extremal(1, [[1], [1, 1]], 0), "rectangular"),
        (lambda: Extremal(1, 1, 0, rising="no"), "True or False"),
        (lambda: Extremal(1, 1, 0, digits=10_001), "digits"),
        (lambda: Extremal(1, 1, 0).at(math.inf), "finite"),
        (lambda: Extremal(1, 1, 0).return_time(0), "whole number"),
        (lambda: Extremal.from_angles(1, 0, "pi"), "0/0"),
        (lambda: Extremal.from_angles(1, 0.3, 0.3), "r0 = 0"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"omega": -1}, b"omega"),
        ({"r0": math.nan}, b"r0 must"),
        ({"s": 0.99}, b"s^2"),
        ({"t": math.inf}, b"t must"),
        ({"omega": 1e9}, b"doubles may not"),
    ],
)
def test_c_status_codes(library, change, cause):
    point = {"omega": 1, "r0": 0.9, "s": 0.3, "rising": 0, "t": 1} | change
    library.twospin_status_message.restype = ctypes.c_char_p
    assert library.twospin_status_message(state_in_c(point, library)["status"]).startswith(cause)


@pytest.mark.parametrize("point", [(1, 0.9, 0.3), (0.3, 1, 0), (2, 1, 0), (2, 1, -1)])
def test_c_turning_points(library, point):
    ends = ctypes.c_double(), ctypes.c_double()
    assert (
        library.twospin_turning_points(*map(ctypes.c_double, point), *map(ctypes.byref, ends)) == 0
    )
    expected = Extremal(*point, digits=20).turning_points
    assert [x.value for x in ends] == pytest.approx(list(map(float, expected)), rel=1e-14)


@pytest.mark.parametrize(
    ("named", "point", "t"),
    [
        (Extremal, (1, 0.9, "-1e-400"), 2),  # s underflows, but its sign decides that of α
        (Extremal, (1, 1e-158, 0), 2),
        (Extremal, (1, 3e-29, 1e-29, True), 1e-40),  # a rounding of t moves r by far more than r
        (Extremal, (1e-161, 1e-161, 0), 9),
        (Extremal, (1, 1, "1 - 1e-320", True), 2),
        (Extremal, (1, 1, "1 - 1e-900", True), 2),
        (
            Extremal,
            (13948.17225796406, 0.8035737003612813, 7.218930415813189e-13, True),
            2.807285489915932,
        ),
        (Extremal.from_angles, (0.1, 3.1415926528504965, -4.481865009318649e-10), 0.2),
        (Extremal.from_angles, (0.5, 3.1415926536186767, 3.1415922287895097), 0.2),
    ],
)
def test_doubles_keep_their_bound_at_the_edges_of_their_range(named, point, t):
    plain, precise = named(*point), named(*point, digits=20)
    assert max(abs(listed(plain.at(t)) - listed(precise.at(t)))) < 1e-11 * (1 + t)
    assert plain.return_time() == pytest.approx(float(precise.return_time()), rel=1e-11)
    if point[-1] is True:
        assert plain.rising
        assert precise.rising


def test_the_period_of_a_circle_does_not_underflow():
    assert Extremal(1e200, 1, 1).period * 1e200 == pytest.approx(math.pi, rel=1e-15)


def test_tiny_results_keep_their_digits():
    assert str(Extremal(1, 1, "1/2", digits=5).at("1e-900").alpha) == "5.0e-901"
    # After a passage near r = 0, uy/s is linear in log s.
    first, middle, last = (
        float(Extremal(1, "0.9", f"1e-{n}", digits=15).at(2).field[1] * 10**n)
        for n in (30, 230, 430)
    )
    assert last == pytest.approx(2 * middle - first, rel=1e-12)
    assert last > middle > first > 0


def test_a_long_integer_among_floats_is_exact():
    extremal = Extremal(1, 0.9, 0.3, digits=20)
    assert extremal.at([2**53 + 1, 0.5]).r[0] == extremal.at(str(2**53 + 1)).r


@pytest.mark.parametrize(("phi2", "name", "value"), [("pi - 1", "s", 0), ("1 + pi/2", "r0", 1)])
def test_angles_that_differ_by_a_multiple_of_pi(phi2, name, value):
    extremal = Extremal.from_angles(1, 1, phi2, digits=20)
    assert getattr(extremal, name) == value
    beside = Extremal.from_angles(1, 1, f"{phi2} - 1e-40", digits=20)
    assert list(extremal.at(0.5).M1) == list(beside.at(0.5).M1)


def test_a_time_on_a_jump_of_the_field_is_named():
    with pytest.raises(PrecisionError, match="the field jumps"):
        Extremal(1, "sqrt(2)", 0).at("pi/sqrt(2)")


def test_a_phase_beyond_doubles_is_refused():
    with pytest.raises(InputError, match="alpha is too large"):
        Extremal("1e400", 0.9, 0.3).at(2)


@pytest.mark.parametrize("digits", [None, 20])
def test_extremals_and_states_can_be_pickled(digits):
    for extremal in (
        Extremal("sqrt(2)", [0.9, 1], "sin(1)/3", digits=digits),
        Extremal.from_angles(1, "pi/5", 2, digits),
    ):
        state = pickle.loads(pickle.dumps(extremal.at(1)))
        copy = pickle.loads(pickle.dumps(extremal))
        assert (copy.at(1).M1 == state.M1).all()
        assert repr(copy) == repr(extremal)


def test_repr_names_the_extremal():
    shown = "Extremal(omega=2.0, r0=0.9, s=0.3, rising=True, digits=None)"
    assert repr(Extremal(2, 0.9, 0.3, True)) == shown
