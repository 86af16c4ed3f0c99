"""`solve`, against the reference optima and against Taylor integration of what it returns."""

import json
import math
import pickle
from pathlib import Path

import mpmath
import numpy as np
import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

from twospin_sym import Extremal, InputError, PrecisionError, solve, solve_all
from twospin_sym.checks.routes import taylor
from twospin_sym.control import exclusion
from twospin_sym.control.optimal import refine, regular, search, solver
from twospin_sym.control.optimal.problem import Problem
from twospin_sym.control.propagation import propagate
from twospin_sym.numbers.precision import NeedsPrecision, working_precision

REFERENCE = json.loads((Path(__file__).parent / "data" / "optima.json").read_text())
ctx = mpmath.MPContext()
ctx.dps = 70


def taylor_miss(pulse, digits):
    """By how much spin 1's angle and spin 2's distance from the pole miss, relative to θ."""
    momenta = taylor.initial_momenta(ctx, ctx.mpf(pulse.r0), ctx.mpf(pulse.s), pulse.rising)
    with ctx.workdps(digits):
        end = taylor.flow(ctx, pulse.omega, momenta, pulse.t_f)
    first, second = (ctx.atan2(ctx.hypot(x, y), z) for x, y, z in (end.M1, end.M2))
    return max(abs(first / ctx.radians(pulse.flip_deg) - 1), second / ctx.radians(pulse.flip_deg))


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"{row['omega']},{row['flip_deg']}")
@pytest.mark.parametrize(("digits", "tolerance"), [(None, 1e-14), (45, 1e-42)])
def test_reference_optima(row, digits, tolerance):
    pulse = solve(row["omega"], row["flip_deg"], digits)
    assert (pulse.kind, pulse.rising) == (row["kind"], row.get("rising", False))
    for name in row.keys() & {"t_f", "r0", "s"}:
        assert abs(ctx.mpf(getattr(pulse, name)) / ctx.mpf(row[name]) - 1) < tolerance
    assert pulse.error < 1e-9


@pytest.mark.parametrize(
    ("omega", "flip"),
    [
        ("sin(pi/8) + 1e-7", 90),
        ("sqrt(15)/2 + 1e-9", 90),
        ("sqrt(15)/2 - 1e-9", 90),
        ("sqrt(15)/2 - 1e-30", 90),
        ("6.721643114955555e-5", "3.9427978464469956e-7"),
        ("0.77", 180),
        ("0.86", 180),
        ("1", "1e-6"),
        ("1e4", "0.1"),
        ("0.23205260319262008", "4.3513967018018405e-6"),
        ("9.745841533087866", "3.826315188010203e-6"),
    ],
)
def test_hard_places_reach_the_target(omega, flip):
    precise = solve(omega, flip, 60)
    assert taylor_miss(precise, 36) < 1e-17
    rough = solve(omega, flip)
    for name in ("t_f", "r0", "s", "phi1", "phi2"):
        assert abs(getattr(rough, name) / getattr(precise, name) - 1) < 5e-16


@pytest.mark.parametrize("degrees", [180, 90, 10, "0.001"])
def test_the_regimes_meet_at_the_threshold(degrees):
    threshold = f"sin({degrees}*pi/720)"
    at, below = solve(threshold, degrees, 40), solve(f"{threshold}*(1 - 1e-30)", degrees, 40)
    assert (at.kind, at.Ts, below.kind, len(at.switches)) == ("singular", 0, "singular", 1)
    assert str(at.Ts) == "0.0" or degrees == "0.001"  # whose sine has too high a degree
    for exponent in (7, 13, 30):
        above = solve(f"{threshold}*(1 + 1e-{exponent})", degrees, 40)
        assert above.kind == "regular"
        # t_f has the same slope on both sides.
        slope = (at.t_f - above.t_f) * 10**exponent
        assert float(slope) == pytest.approx(float((below.t_f - at.t_f) * 10**30), rel=1e-5)


@pytest.mark.parametrize(
    ("omega", "flip"), [("sqrt(15)/2", 90), ("sqrt(35)/2", 180), ("sqrt(35)/2", 60)]
)
def test_resonance_meets_the_bound(omega, flip):
    pulse = solve(omega, flip, 50)
    assert pulse.resonant
    assert (pulse.r0, pulse.s) == (1, 1)
    assert abs(ctx.mpf(pulse.t_f) - ctx.radians(flip)) < 1e-48
    for beside in (solve(float(pulse.omega), flip, 50), solve(f"{omega} - 1e-40", flip, 90)):
        assert not beside.resonant
        assert abs(ctx.mpf(beside.t_f) - ctx.radians(flip)) < 1e-30


@pytest.mark.parametrize("digits", [None, 1, 3, 40])
@pytest.mark.parametrize(("omega", "flip"), [("0.2", 90), ("sin(pi/8)", 90), ("sqrt(15)/2", 90)])
def test_a_bound_that_is_met_is_t_f_itself(omega, flip, digits):
    pulse = solve(omega, flip, digits, within=1e-30)
    assert (str(pulse.lower_bound), pulse.gap) == (str(pulse.t_f), 0)
    assert pulse.optimality.startswith("proved")


@pytest.mark.parametrize("digits", [None, 3, 40])
@pytest.mark.parametrize(
    ("omega", "flip"), [("1", "90"), ("1", "1e-60"), ("3", "90"), ("0.3826834324", "90")]
)
def test_a_bound_that_is_not_met_is_rounded_down(omega, flip, digits):
    w, theta = ctx.mpf(omega), ctx.radians(ctx.mpf(flip))
    with ctx.workdps(200):  # this form cancels at small angles
        cosine = 1 - (1 + w**2) * ctx.sin(theta / 4) / w
        true = max(theta, 2 * ctx.acos(cosine) / ctx.hypot(1, w)) if w < 3 else theta
    pulse = solve(omega, flip, digits)
    shown = ctx.mpf(str(pulse.lower_bound) if digits else pulse.lower_bound)
    assert -1e-65 < 1 - shown / true < (10.0 ** (1 - digits) if digits else 2.3e-16)
    assert pulse.lower_bound <= pulse.t_f
    assert 0 < pulse.gap - (1 - true / pulse.duration) < 2e-15
    assert pulse.optimality.startswith("within")


@pytest.mark.parametrize("digits", [None, 6])
def test_within_raises_the_bound(digits):
    plain, pulse = solve(1, 90, digits), solve(1, 90, digits, within="1/100")
    assert plain.lower_bound < 0.99 * pulse.duration <= pulse.lower_bound < pulse.t_f == plain.t_f
    assert pulse.optimality.startswith("within 1.0 %")


def test_within_answers_at_once_where_the_bound_suffices(monkeypatch):
    monkeypatch.setattr(exclusion, "exclude", None)
    assert solve(1, within=0.02) == solve(1)


@pytest.mark.parametrize("within", [1, -0.1, 2, math.nan, "soon"])
def test_within_must_be_a_share(within):
    with pytest.raises(InputError, match="within"):
        solve(0.2, within=within)


def test_nothing_is_searched_below_the_threshold(monkeypatch):
    monkeypatch.setattr(search, "search", None)
    assert solve(0.38).kind == "singular"


def test_the_steep_stretch_of_the_inversion_is_smooth():
    times = np.array([solve(omega, "inversion").t_f for omega in np.linspace(0.76, 0.865, 15)])
    assert (np.diff(times) < 0).all()
    assert (np.diff(times, 2) > 0).all()


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.floats(-6, 4), st.floats(1e-3, 180))
def test_a_denser_search_finds_nothing_faster(exponent, degrees):
    (best, *slower), _ = solve_all(10**exponent, degrees, up_to=solve(10**exponent, degrees).t_f)
    assert best.t_f >= math.radians(degrees)
    assert not slower


@pytest.mark.parametrize(("omega", "flip"), [(0.2, 90), (0.5, 180), (1, 90), (7, 45)])
def test_the_field_and_the_spins_agree(omega, flip):
    pulse = solve(omega, flip)
    edges = np.union1d(np.linspace(0, pulse.t_f, 4001), pulse.switches)
    fields = pulse.field((edges[1:] + edges[:-1]) / 2)
    for stop in (1500, 2500, len(fields)):
        state = pulse.at(edges[stop])
        spins = propagate(fields[:stop], np.diff(edges)[:stop], [-omega, omega])
        assert spins == pytest.approx(np.array([state.M1, state.M2]), abs=1e-5)
        assert state.r - omega * state.m[2] == pytest.approx(pulse.r0)
        precise = solve(omega, flip, 20).at(edges[stop])
        assert precise.M1.astype(float) == pytest.approx(state.M1, abs=1e-13)
    assert [state.M1[2], state.M2[2]] == pytest.approx([math.cos(math.radians(flip)), 1])
    named = Extremal.from_angles(omega, pulse.phi1, pulse.phi2)
    assert [named.r0, named.s, named.rising] == pytest.approx([pulse.r0, pulse.s, False])
    with pytest.raises(InputError, match="outside the pulse"):
        pulse.field(1.01 * pulse.t_f)


def test_the_least_angle():
    pulse = solve(1, "1e-100")
    # So short a pulse is +x, then −x; first-order perturbation theory gives its duration.
    assert pulse.t_f == pytest.approx(math.sqrt(2 * math.radians(1e-100)), rel=1e-12, abs=0)
    assert pulse.field([0.49 * pulse.t_f, 0.51 * pulse.t_f])[:, 0] == pytest.approx([1, -1])


def test_slower_extremals_are_distinct_solutions():
    pulses, limit = solve_all(1, 90, 25, up_to=9)
    times = [pulse.t_f for pulse in pulses]
    assert len({(float(x.t_f), x.rising) for x in pulses}) == len(pulses) > 3
    assert times == sorted(times)
    assert times[-1] <= limit == 9
    for pulse in pulses[1:4]:
        assert taylor_miss(pulse, 20) < 1e-15
        assert Extremal(1, pulse.r0, pulse.s, pulse.rising).return_time(
            pulse.returns
        ) == pytest.approx(float(pulse.t_f))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0,), "no selective pulse"),
        ((-1,), "1e-6 to 1e4"),
        ((1e5,), "1e-6 to 1e4"),
        ((1, 0), "above 0°"),
        ((1, "1e-400"), "too small"),
        ((1, 181), "at most 180°"),
        ((1, 90, 0), "digits"),
        (([1, 2],), "not a real number"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(InputError, match=cause):
        solve(*arguments)


def test_a_search_that_does_not_converge_returns_nothing(monkeypatch):
    monkeypatch.setattr(search, "_MOST_STEPS", 1)
    with pytest.raises(PrecisionError, match="did not converge"):
        solve(1)


def test_the_independent_propagation_rejects_a_wrong_pulse(monkeypatch):
    def too_long(problem, root):
        root.estimate["t_f"] *= 1.00001
        return regular.regular_pulse(problem, root)

    monkeypatch.setattr(solver, "regular_pulse", too_long)
    with pytest.raises(PrecisionError, match="misses its target"):
        solve(1)


def test_the_existence_proof_rejects_a_point_that_is_no_root():
    _, root = solver.fastest(Problem(1, 90, None))
    with working_precision(124):
        assert root.enclosure()["t_f"].rad() < 1e-30
        with pytest.raises(NeedsPrecision):
            refine.proved_box(
                root.equations, (root.point[0] + arb(1e-6), root.point[1]), arb(1e-18), 124
            )


@pytest.mark.parametrize(
    ("omega", "flip"), [(1, 90), (0.45, 90), (2.5, 90), (0.8, 180), (40, 100), (1, "1e-6")]
)
def test_the_jacobian_encloses_precise_differences_across_its_box(omega, flip):
    _, root = solver.fastest(Problem(omega, flip, None))
    equations, (x, y), radius = root.equations, root.point, arb(1e-75)
    with working_precision(500):
        jacobian = equations.jacobian((x + arb(0, radius), y + arb(0, radius)))
    with working_precision(1000):
        h = arb(2) ** -400
        for a, b in ((x - radius / 2, y + radius / 2), (x + radius / 2, y)):
            here = equations.values((a, b))["residual"]
            for j, point in enumerate([(a + h, b), (a, b + h)]):
                for i, there in enumerate(equations.values(point)["residual"]):
                    assert jacobian[i][j].contains((there - here[i]) / h)
                    assert jacobian[i][j].rad() < 1e-9 * max(map(abs, jacobian[i]))


@pytest.mark.parametrize("side", ["+", "-"])
def test_nearer_the_threshold_than_doubles_can_hold(side):
    near, nearer = (solve(f"sin(pi/8) {side} 1e-{exponent}", 90, 8) for exponent in (20, 120))
    assert (nearer.kind, nearer.t_f) == (near.kind, near.t_f)
    if side == "+":
        assert str(nearer.s) == str(near.s).replace("e-60", "e-360")
    else:
        assert str(nearer.Ts) == str(near.Ts).replace("e-20", "e-120")


@pytest.mark.parametrize(("omega", "flip"), [("0.2", 90), ("sqrt(15)/2", 90), ("0.4", 180)])
def test_few_digits_change_nothing_but_the_printing(omega, flip):
    (pulses, limit), (rough, rough_limit) = solve_all(omega, flip), solve_all(omega, flip, 1)
    assert rough_limit == limit
    assert [(x.kind, float(x.t_f)) for x in rough] == [
        (x.kind, float(f"{x.t_f:.0e}")) for x in pulses
    ]
    assert rough[0].at(pulses[0].t_f).M2[2] == 1
    with pytest.raises(InputError, match="outside the pulse"):
        rough[0].at(-0.1)


def test_a_time_limit_before_the_fastest_pulse_is_refused():
    with pytest.raises(InputError, match=r"from t_f = 1\.92470392"):
        solve_all(1, up_to=1)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("omega", [0.2, "sin(pi/8) + 1e-5", 1, "sqrt(15)/2"])
def test_pulses_can_be_pickled(omega, digits):
    pulse = solve(omega, 90, digits)
    copy = pickle.loads(pickle.dumps(pulse))
    assert copy == pulse
    assert (copy.at(1).M1 == pulse.at(1).M1).all()


@pytest.mark.parametrize(("omega", "flip"), [("1.9364916731037085", 90), (1, "1e-100")])
def test_with_digits_a_gap_can_be_smaller_than_a_double_resolves(omega, flip):
    pulse = solve(omega, flip, digits=40, within=1e-20)
    assert 0 < pulse.gap < 1e-30
    assert 1 - pulse.lower_bound / pulse.t_f < pulse.gap + 1e-38


def test_without_a_hole_doubles_cannot_close_a_gap_below_their_last_bits():
    with pytest.raises(PrecisionError, match="1e-20 in doubles"):
        solve(1, "1e-100", within=1e-20)


@pytest.mark.parametrize("omega", ["0.72", "0.79", "0.8", "2.3"])
def test_just_below_an_inversion_the_pulse_does_not_overshoot_the_pole(omega):
    inversion = solve(omega, 180, digits=50).t_f
    for short in ("1e-7", "1e-13", "3e-14", "1e-30"):
        assert solve(omega, f"180-{short}", digits=50).t_f < inversion


def test_a_slower_pulse_does_not_say_that_none_is_shorter():
    (best, slower), _ = solve_all(1)
    assert "found none shorter" in best.optimality
    assert "found one at least as short" in slower.optimality
