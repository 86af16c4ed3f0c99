"""The design of pulses for bands, on small problems and with a short search."""

import math
import os
import signal
import subprocess
import sys
import time
from functools import partial

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from twospin_sym.control import compiled, crew
from twospin_sym.control.bands import search
from twospin_sym.control.bands.bound import lower_bound
from twospin_sym.control.bands.descent import Aim, Model, Score
from twospin_sym.control.bands.design import Exact, NotFoundError, design
from twospin_sym.control.bands.draft import Draft, grid, within_limit
from twospin_sym.control.bands.guarantee import guarantee
from twospin_sym.control.bands.problem import Band, Problem
from twospin_sym.control.bands.scales import refuse_oversized
from twospin_sym.errors import InputError


def band(low, high, flip, tolerance, goal="angle"):
    return Band(low, high, math.radians(flip), math.radians(tolerance), goal)


def flip_back(shift=0):
    target = band(shift - 0.015, shift + 0.015, 90, 3, "vector")
    return Problem((target, band(shift + 1.08, shift + 3.18, 0, 3)))


FLIP_BACK = 4.0005  # the shortest that a separate optimiser found


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr(search, "BUDGET", 3e5)
    monkeypatch.setattr(crew, "cores", lambda: 1)


def played(problem, found):
    """Each band's worst error on a grid, by SciPy's rotations."""
    for each in problem.bands:
        spread = problem.field_error * np.linspace(-1, 1, 3)
        offsets, scales = np.meshgrid(np.linspace(each.low, each.high, 9), 1 + spread)
        total = Rotation.identity(offsets.size)
        for u in found.fields:
            field = np.stack([scales * u.real, scales * u.imag, offsets], -1).reshape(-1, 3)
            total = Rotation.from_rotvec(field * found.duration / len(found.fields)) * total
        left = Rotation.from_rotvec([-each.flip, 0, 0]) * total
        yield {
            "angle": abs(np.arccos(total.apply([0, 0, 1])[:, 2].clip(-1, 1)) - each.flip),
            "vector": np.arccos(left.apply([0, 0, 1])[:, 2].clip(-1, 1)),
            "rotation": left.magnitude(),
        }[each.goal].max()


def met(problem, medium=None, **options):
    found = design(problem, medium, **options)
    assert abs(found.fields).max() <= 1 + 1e-15
    assert found.errors == guarantee(problem, found.fields, found.duration)
    for seen, error, each in zip(played(problem, found), found.errors, problem.bands, strict=True):
        assert seen <= error <= each.tolerance
    return found


class Points(Exact):
    def __init__(self, count):
        self.count = count

    def timing(self, duration, slices):
        return duration, self.count


class Raster(Exact):
    def __init__(self, tick):
        self.tick = tick

    def timing(self, duration, slices):
        count = math.ceil(duration / self.tick - 1e-9)
        return count * self.tick, count


class FewDigits(Exact):
    def rounded(self, fields):
        phases = np.rint(np.angle(fields) * 16 / np.pi) * np.pi / 16
        return np.rint(abs(fields) * 15) / 15 * np.exp(1j * phases)


@pytest.mark.parametrize("goal", ["angle", "vector", "rotation"])
@pytest.mark.parametrize(("centre", "jump"), [(0, None), (0.7, None), (0, 0.3)])
def test_the_gradient_agrees_with_differences(goal, centre, jump):
    random = np.random.default_rng(1)
    problem = Problem((band(-0.3, 0.5, 70, 5, goal), band(1, 2, 0, 3)), 0.1)
    draft = Draft(within_limit(random.normal(size=(32, 2)) @ [0.5, 0.5j], 0.9), 5.0, centre)
    model = Model(Score.of(Aim(grid(problem, draft, 1), 4, True, jump=jump), draft))
    for nudge in (1e-6 * random.normal(size=65), 1e-6 * np.eye(65)[-1]):
        nudge[[0, 31, 32, 63]] *= not jump  # a smooth pulse's ends stay put
        change = (model.moved(nudge).value - model.moved(-nudge).value) / 2
        assert change == pytest.approx(model.gradient @ nudge, rel=1e-5)


@pytest.mark.parametrize("shift", [0, -8])
def test_the_duration_is_the_known_one_wherever_the_carrier_is(shift):
    assert met(flip_back(shift)).duration < 1.003 * FLIP_BACK


@pytest.mark.parametrize("offset", [0, 3])
def test_one_line_gets_the_hard_pulse(offset):
    found = met(Problem((band(offset, offset, 90, 1, "vector"),)))
    assert abs(found.fields) == pytest.approx(1)
    assert found.duration == pytest.approx(math.radians(89), rel=1.1e-3)


@pytest.mark.parametrize(
    ("bands", "field_error", "ratio"),
    [
        ([band(-0.96, -0.96, 90, 1), band(-1.44, -1.44, 0, 1)], 0.1, 1.005),
        ([band(0, 0, 90, 1), band(0.002, 0.002, 0, 1)], 0, 1.02),
        ([band(-0.1, 0.1, 5, 4.9), band(0.5, 0.6, 0, 0.05)], 0, 1.02),
        ([band(-0.1, 0.1, 30, 14.9), band(0.3, 0.6, 0, 15)], 0, 1.1),
        ([band(0, 0, 0.1, 0.01), band(1, 1, 0, 0.01)], 0, 1.02),
    ],
)
def test_lines_and_narrow_bands_come_near_the_lower_bound(bands, field_error, ratio):
    problem = Problem(tuple(bands), field_error)
    assert 1 <= met(problem).duration / lower_bound(problem).duration < ratio


def test_a_hundredth_of_a_degree_is_met_in_an_uneven_field():
    met(Problem((band(-0.96, -0.96, 90, 0.01), band(-1.44, -1.44, 0, 0.01)), 0.03))


def test_a_rotation_off_the_carrier_beats_a_known_composite_pulse():
    found = met(Problem((band(2, 2, 180, 1, "rotation"),), 0.1))
    assert found.duration < 5 * math.pi  # BB1


@pytest.mark.parametrize(
    ("medium", "ratio"),
    [(Points(8), 1.25), (Points(1001), 1.003), (Raster(0.7), 1.25), (FewDigits(), 1.05)],
)
def test_the_samples_are_the_mediums(medium, ratio):
    found = met(flip_back(), medium)
    assert medium.timing(found.duration, 128) == (found.duration, len(found.fields))
    assert medium.rounded(found.fields) == pytest.approx(found.fields, abs=1e-14)
    assert found.duration < ratio * FLIP_BACK


def test_few_samples_far_from_the_carrier_pay_only_for_the_staircase():
    assert met(flip_back(20), Points(64)).duration < 1.03 * FLIP_BACK


def test_a_fixed_duration_gets_the_least_worst_error():
    short, right = (design(flip_back(), duration=x * FLIP_BACK) for x in (0.9, 1))
    assert (short.duration, right.duration) == (0.9 * FLIP_BACK, FLIP_BACK)
    assert np.degrees(right.errors) == pytest.approx([3, 3], rel=0.005)
    assert min(short.errors) > 1.2 * max(right.errors)


def test_a_smooth_pulse_keeps_its_stated_slew():
    found = met(flip_back(), smooth=True)
    assert found.fields[0] == found.fields[-1] == 0
    assert abs(np.diff(found.fields)).max() * len(found.fields) <= 25
    assert found.slew * found.duration == pytest.approx(25)
    assert found.unsmoothed == design(flip_back()).duration
    assert 1 < found.duration / found.unsmoothed < 1.055  # two ramps of 4 %, and the ends


def test_only_the_first_and_last_of_many_smooth_samples_are_zero():
    found = met(flip_back(), Points(1000), smooth=True)
    assert np.flatnonzero(found.fields == 0).tolist() == [0, 999]
    assert abs(np.diff(found.fields)).max() * 1000 <= 25


def test_a_longer_duration_is_no_worse():
    problem = Problem((band(0.5, 0.5, 45, 2), band(1, 1.15, 120, 2), band(-0.5, -0.5, 0, 2)))
    short, long = (design(problem, Points(100), duration=x * math.pi) for x in (4, 6))
    assert max(long.errors) <= max(short.errors) < math.radians(0.04)


def test_a_shape_that_just_misses_at_any_length_is_passed_over(monkeypatch):
    monkeypatch.setattr(search, "BUDGET", 4e7)
    target, spared = band(-0.1566, 0.1566, 30, 2, "vector"), band(-0.7829, -0.595, 0, 2)
    assert met(Problem((target, spared))).duration < 7.02  # enough for 1.9°


def test_a_near_miss_of_the_search_is_lengthened(monkeypatch):
    def cut_short(self, *_):
        draft = Draft(np.ones(32, complex), math.radians(88.7))
        return [search.Found(draft, math.inf, 1.3, False, 0)]

    monkeypatch.setattr("twospin_sym.control.bands.design._Designer._searched", cut_short)
    monkeypatch.setattr("twospin_sym.control.bands.design.improved", lambda *_: cut_short(0)[0])
    monkeypatch.setattr("twospin_sym.control.bands.design._Designer.hard_pulse", lambda _: None)
    assert met(Problem((band(0, 0, 90, 1),))).duration < math.radians(95)


def test_a_failure_says_how_near_it_came():
    problem = Problem((band(0, 0, 90, 1),), 0.2)
    with pytest.raises(NotFoundError, match=r"errs by [\d.]+° for 1°") as caught:
        design(problem, Points(1))
    assert caught.value.exit_status == 1
    assert math.degrees(caught.value.nearest.errors[0]) == pytest.approx(18, rel=0.01)


@pytest.mark.parametrize(
    ("bands", "duration", "cause"),
    [
        ([band(-1, 1, 90, 1), band(1.001, 2, 0, 1)], None, "too large"),
        ([band(-30, 30, 90, 5, "rotation")], None, "too large"),
        ([band(-1, 1, 90, 1)], 1e4, "too large"),
        ([band(1e6, 1e6, 90, 1)], None, "carrier"),
        ([band(k, k, 90, 1) for k in range(65)], None, "1 to 64 bands"),
        ([band(0, 0, 90, 1e-5)], None, "tolerances from"),
        ([band(0, 1, 2, 3)], None, "no pulse is needed"),
        ([band(0, 1, 90, 3), band(1, 2, 0, 3)], None, "share an offset"),
    ],
)
def test_a_problem_past_the_limits_is_refused(bands, duration, cause):
    with pytest.raises(InputError, match=cause):
        refuse_oversized(Problem(tuple(bands)), duration)


def test_numpy_alone_designs_as_well():
    with compiled.using_lanes(0):
        assert met(flip_back()).duration < 1.003 * FLIP_BACK


def test_the_pulse_is_the_same_with_helpers(monkeypatch):
    steps = []
    alone = design(flip_back(), track=lambda items: (steps.append(x) or x for x in items))
    monkeypatch.setattr(crew, "cores", lambda: 2)
    monkeypatch.setattr(crew.Crew, "_finished", lambda self, task, future: future.result(60))
    shared = design(flip_back())  # every task is a helper's
    assert steps
    assert shared.duration == alone.duration
    assert shared.fields.tobytes() == alone.fields.tobytes()


def test_the_caller_redoes_what_a_helper_loses(monkeypatch):
    monkeypatch.setattr(crew, "cores", lambda: 2)
    with crew.Crew("os") as team:
        while set(team.results([partial(time.sleep, 0.01), os.getpid] * 4)) <= {None, os.getpid()}:
            pass
        team._helpers[0].kill()
        tasks = [partial(time.sleep, 0.01), partial(pow, 2, 3)] * 4
        assert list(team.results(tasks)) == [None, 8] * 4


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_an_interruption_ends_the_helpers():
    script = """
import functools, time
from twospin_sym.control import crew
crew.cores = lambda: 2
with crew.Crew("time") as team:
    print(team._helpers[0].pid, flush=True)
    list(team.results([functools.partial(time.sleep, 600)] * 4))
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([sys.executable, "-c", script], preexec_fn=heed, **pipes) as caller:
        helper = int(caller.stdout.readline())
        caller.send_signal(signal.SIGINT)
        assert caller.communicate(timeout=60)[1].count(b"KeyboardInterrupt") == 1
    with pytest.raises(ProcessLookupError):
        os.kill(helper, 0)
