"""What a release pickled opens whole, and works."""

import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

from twospin_sym import solve

RELEASES = sorted((Path(__file__).parent / "data" / "pickles").glob("*.pickle"))


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.stem)
def stored(request):
    """Pickled once more, as whoever opens a result may store it again."""
    return pickle.loads(pickle.dumps(pickle.loads(request.param.read_bytes())))


def assert_same(found, expected):
    if np.asarray(expected).dtype == object:
        assert str(found) == str(expected)
    else:
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-12)


def test_pulses_keep_their_values_and_their_field(stored):
    for pulse, text, state in stored["pulses"]:
        assert set(re.split(r"[(,] ?", text)) <= set(re.split(r"[(,] ?", repr(pulse)))
        assert_same(pulse.field(1.25), state.field)
        assert_same(pulse.at(1.25).M2, state.M2)
        assert float(pulse.at(pulse.duration).M2[2]) == pytest.approx(1, abs=1e-12)


def test_pulses_gain_the_bound_of_their_exact_problem(stored):
    problems = [(omega, 90, digits) for omega in (1, "0.2", "sqrt(15)/2") for digits in (None, 20)]
    *fastest, slower, rough = (pulse for pulse, _, _ in stored["pulses"])
    for pulse, problem in zip([*fastest, rough], [*problems, ("sqrt(2)", 180, 1)], strict=True):
        fresh = solve(*problem)
        assert (pulse.lower_bound, pulse.optimality) == (fresh.lower_bound, fresh.optimality)
        assert pulse.gap == pytest.approx(fresh.gap, rel=1e-12)
    assert slower.lower_bound == fastest[0].lower_bound
    assert slower.gap == pytest.approx(1 - slower.lower_bound / slower.t_f)


def test_extremals_and_states(stored):
    for extremal, period, state in stored["extremals"]:
        assert_same(extremal.period, period)
        for name, value in vars(extremal.at(1.25)).items():
            assert_same(value, getattr(state, name))


def test_shapes_write_the_same_rows(stored, tmp_path):
    for shape, shortest_s, rows in stored["shapes"]:
        shape.write(path := tmp_path / shape.format)
        assert [x for x in path.read_text().splitlines() if not x.startswith("#")] == rows
        assert shape.shortest_s == shortest_s
        assert 0.9 * shortest_s < shape.lower_bound_s <= shortest_s
        assert (shape.lower_bound_s == shortest_s) == (shape.kind == "singular")
        assert shape.kind in shape.summary()
        assert math.isclose(float(shape.document()["shortest_s"]), shortest_s)


def test_integrals_keep_their_digits(stored):
    for integral, digits in stored["integrals"]:
        assert str(integral.evalf(30)) == digits
