"""`within=0`, and its controls: each part of the proof fails where its claim is false."""

import itertools
import math
import pickle
from functools import cache, partial

import numpy as np
import pytest
from flint import arb, ctx
from scipy.integrate import solve_ivp

from twospin_sym import PrecisionError, solve, solve_all
from twospin_sym.control import exclusion
from twospin_sym.control.exclusion import Hole, exclude
from twospin_sym.control.exclusion.boxes import Boxes
from twospin_sym.control.exclusion.krawczyk import Krawczyk
from twospin_sym.control.exclusion.shooting import NotShown, column, in_balls, matrix, shoot
from twospin_sym.control.optimal import holes
from twospin_sym.control.optimal.problem import Problem
from twospin_sym.numbers.precision import working_precision

PAIR = 1.2, 90  # among the cheapest


@cache
def extremals(omega, degrees):
    return solve_all(omega, degrees)[0]


def centre_of(pulse):
    with working_precision(96):
        return np.array(holes.point_of(pulse.unchecked_at.source), float)


def krawczyk(pulse, shift=0):
    equations = pulse.unchecked_at.source.equations
    centre = centre_of(pulse) + shift
    return Krawczyk(equations.omega, equations.theta, equations.ending.sense, centre)


@cache
def hole_of(number, pair=PAIR):
    return krawczyk(extremals(*pair)[number]).largest()


def search(goal, holes, budget, pair=PAIR):
    problem = Problem(*pair, None)
    return exclude(problem.omega, problem.theta, goal, budget, holes=holes)


def shifts(hole):
    """Moves that take the centre just out of the hole, along each axis."""
    return (np.linalg.inv(hole.frame) * 1.5 * hole.radius).T


@pytest.mark.parametrize(("omega", "flip", "digits"), [(1, 90, 30), (1.2, "179.999", None)])
def test_the_regular_pulse_is_proved_the_fastest(omega, flip, digits, monkeypatch):
    monkeypatch.setattr(ctx, "cap", 3)
    plain, pulse = solve(omega, flip, digits), solve(omega, flip, digits, within=0)
    assert (str(pulse.lower_bound), str(pulse.t_f), pulse.gap) == (*[str(plain.t_f)] * 2, 0)
    assert pulse.optimality.startswith("proved")
    assert "no other is as fast" in pulse.optimality
    assert pickle.loads(pickle.dumps(pulse)).optimality == pulse.optimality
    assert ctx.cap == 3


# The enclosure.


def integrated(omega, point):
    """The state, from Eq. 1 for the momenta and the spins, and not from the equation for ℓ."""

    def rate(_, y):
        vectors = y.reshape(4, 3)
        ell = vectors[0, :2] + vectors[1, :2]
        return np.cross(vectors, [(*ell / np.hypot(*ell), x) for x in (-omega, omega) * 2]).ravel()

    wx, wy, t = point
    Omega = math.hypot(1, omega)
    ell, m = np.array([1, 0, 0]), np.array([wy, -wx, 0]) * Omega / omega
    start = [*(ell + m) / 2, *(ell - m) / 2, 0, 0, 1, 0, 0, 1]
    end = solve_ivp(rate, (0, t), start, "DOP853", rtol=1e-11, atol=1e-13).y[:, -1]
    (L1, L2, M1, M2), rates = end.reshape(4, 3), rate(t, end).reshape(4, 3)
    ell_rate = (rates[0] + rates[1]) / Omega
    return np.array([*(L1 + L2)[:2], *ell_rate[:2], *(M1 + M2) / 2, *(M1 - M2) / 2])


@pytest.mark.parametrize(("size", "slack"), [(1, 0), (0, 1e-10)])
def test_the_state_and_its_slopes_at_the_corners_are_enclosed(size, slack):
    centre, frame, radius = hole_of(0).hole
    axes, omega = np.linalg.inv(frame), PAIR[0]
    with in_balls(0):
        shot = shoot(arb(omega), column(centre.tolist()), matrix(axes), size * radius)
        slopes = shot.slopes(matrix(np.eye(10)))
        whole = column([x + arb(0, slack) for x in shot.whole])
    assert max(x.rad() for x in slopes.entries()) < (0.5 if size else 1e-4)
    for signs in {*itertools.product([-size, size], repeat=3)}:
        corner = centre + axes @ (signs * radius)
        assert whole.contains(column(integrated(omega, corner).tolist()))
        if size and np.prod(signs) > 0:
            ends = [
                [integrated(omega, corner + x * axis) for x in (1e-5, -1e-5)] for axis in axes.T
            ]
            assert slopes.contains(matrix(np.array([(a - b) / 2e-5 for a, b in ends]).T))


def test_no_extremal_is_followed_through_a_zero_of_ell():
    with in_balls(0), pytest.raises(NotShown, match="too wide"):
        shoot(arb(1), column([-1, 0, 2]), matrix(np.eye(3)), np.zeros(3))


# Krawczyk's test.


@pytest.mark.parametrize("axis", range(3))
def test_the_test_fails_off_the_root(axis):
    proved = hole_of(0)
    with pytest.raises(NotShown, match="image is not inside"):
        krawczyk(extremals(*PAIR)[0], shifts(proved.hole)[axis]).proved(proved.size)


def test_pieces_pass_where_the_whole_is_too_large_and_cover_all_of_it(monkeypatch):
    test, spans = krawczyk(solve(0.85, 180)), []
    with pytest.raises(NotShown, match="too large"):
        test.proved(6e-4)

    def watched(omega, centre, axes, radius, steps):
        spans.append((np.array(centre.entries(), float), float(radius[0])))
        return shoot(omega, centre, axes, radius, steps)

    monkeypatch.setattr("twospin_sym.control.exclusion.krawczyk.shoot", watched)
    centre, frame, radius = test.proved(6e-4, 3).hole
    edges = sorted(frame[0] @ (x - centre) + side * half for x, half in spans for side in (-1, 1))
    assert 3 * np.array(edges) / radius[0] == pytest.approx([-3, -1, -1, 1, 1, 3])


def test_near_inversion_the_pulse_that_overshoots_the_pole_is_refused():
    """Both senses lie in one hole, and are 6e-5 apart in time."""
    first, second, *_ = extremals(1.2, "179.999")
    assert 0 < second.t_f - first.t_f < 1e-4
    assert krawczyk(first).proved(1e-4).root[2, 0] < second.t_f
    with pytest.raises(NotShown, match="turns the other way"):
        krawczyk(second).proved(1e-4)


def test_a_hole_around_another_root_is_not_taken_for_the_pulse(monkeypatch):
    other = hole_of(1)
    monkeypatch.setattr(Krawczyk, "largest", lambda _: other)
    with pytest.raises(NotShown, match="not the pulse that was found"):
        holes.holes_around(extremals(*PAIR)[0])


def test_twins_get_a_hole_each_and_are_not_called_unique(monkeypatch):
    monkeypatch.setattr(Krawczyk, "largest", lambda test: test.proved(2e-5))
    pulse = next(x for x in solve_all(1.5, 180, up_to=7.5)[0] if x.returns % 2 == 0)
    (first, second), before, after = holes.holes_around(pulse)
    assert before < pulse.t_f < after < before + 1e-14
    assert list(second.centre) == list(first.centre * [-1, 1, 1])
    assert abs(first.centre[0]) > 10 * first.radius[0]
    wording = type(pulse)(**vars(pulse) | {"gap": 0.0}).optimality
    assert "none but its mirror image" in wording


# The search.


def test_the_search_stops_before_t_f_unless_the_hole_holds_the_pulse():
    t_f, hole = extremals(*PAIR)[0].t_f, hole_of(0).hole
    whole = search(goal := t_f * (1 + 1e-15), [hole], exclusion.BUDGET)
    assert whole.reached
    moved = [[hole._replace(centre=hole.centre + x)] for x in shifts(hole)]
    for wrong in [], *moved, [hole_of(1).hole]:
        assert 0.99 * t_f < search(goal, wrong, whole.work * 3 // 2).bound <= t_f


def test_the_search_passes_the_hole_and_stops_before_the_second_extremal():
    first, second, *_ = extremals(*(pair := (2, 175)))
    found = search(second.t_f * 1.001, [hole_of(0, pair).hole], 12_000_000, pair)
    assert first.t_f < 0.99 * second.t_f < found.bound <= second.t_f


def test_a_hole_clears_only_its_own_starts_and_times():
    rng, count = np.random.default_rng(2), 20_000
    frame = np.array([[0.6, 0.8, 0], [-0.8, 0.6, 0], [0.5, -2, 1]])
    hole = Hole(np.array([0.5, -0.25, 2]), frame, np.array([0.3, 0.1, 0.2]))
    centre = rng.uniform(0, 1, count) * rng.uniform([1, 0, -0.7], [1, 1, 0.2], (count, 3)).T
    half_width = centre[0] * rng.uniform(0, 1, (3, count)) ** 8
    boxes = Boxes(centre, half_width, rng.uniform(1, 3, count))
    cleared = hole.cleared(boxes)
    gained = cleared > boxes.cleared
    assert (cleared >= boxes.cleared).all()
    assert gained.sum() > 100
    for *signs, time in itertools.product(*[[-1, 1]] * 3, [boxes.cleared, cleared]):
        r0, *v = centre + np.array(signs)[:, None] * half_width
        offsets = np.array([*v / r0, time]).T[gained] - hole.centre
        assert (abs(offsets @ frame.T) < hole.radius).all()


# Failures.


@pytest.mark.parametrize(("omega", "cause"), [(2, "budget; it is"), (3000, "too long")])
def test_a_failure_gives_the_bound_that_was_proved(omega, cause, monkeypatch):
    monkeypatch.setattr(exclusion, "exclude", partial(exclude, budget=50_000))
    with pytest.raises(PrecisionError, match=cause) as failure:
        solve(omega, within=0)
    pulse = failure.value.pulse
    assert solve(omega).lower_bound <= pulse.lower_bound < pulse.t_f
    assert pulse.optimality.startswith("within")
