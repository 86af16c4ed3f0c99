import numpy as np
import pytest
from flint import arb
from scipy.linalg import expm

from twospin_sym.control import compiled
from twospin_sym.control.propagation import propagate, total_rotation
from twospin_sym.numbers.precision import working_precision

EPSILON = 2.0**-53


@pytest.fixture(autouse=True, params=[x for x in (0, 2, 4, 8) if x <= compiled.lanes.get()])
def _on_every_path(request):
    with compiled.using_lanes(request.param):
        yield


def by_matrix_exponentials(fields, durations, offset):
    state = np.array([0.0, 0.0, 1.0])
    for (ux, uy), duration in zip(fields, durations, strict=True):
        equation_1 = np.array([[0, offset, -uy], [-offset, 0, ux], [uy, -ux, 0]])
        state = expm(duration * equation_1) @ state
    return state


@pytest.mark.parametrize("slices", [0, 1, 2, 3, 7, 22])
def test_it_integrates_equation_1(slices):
    random = np.random.default_rng(slices)
    fields, durations = random.normal(size=(slices, 2)), random.uniform(size=slices)
    offsets = [-1.3, 0.0, 0.4]
    expected = [by_matrix_exponentials(fields, durations, offset) for offset in offsets]
    assert propagate(fields, durations, offsets) == pytest.approx(np.array(expected), abs=1e-13)


def test_chunks_are_joined_in_order():
    fields = np.random.default_rng(0).normal(size=(5, 2))
    finely = propagate(np.repeat(fields, 20_001, axis=0), 1 / 20_001, [[0.3, -2.0]])
    assert finely.shape == (1, 2, 3)
    assert finely == pytest.approx(propagate(fields, 1, [[0.3, -2.0]]), abs=1e-11)


def test_no_field_on_resonance_does_nothing():
    assert propagate([[0, 0]], 1, 0).tolist() == [0, 0, 1]


def test_any_layout_of_the_arrays_will_do():
    fields = np.random.default_rng(0).normal(size=(2, 9)).T
    offsets = np.linspace(-1, 1, 12).reshape(3, 4).T[::-1]
    expected = [[by_matrix_exponentials(fields, [0.5] * 9, x) for x in row] for row in offsets]
    assert propagate(fields, 0.5, offsets) == pytest.approx(np.array(expected), abs=1e-13)
    assert propagate(fields, 0.5, []).shape == (0, 3)
    with pytest.raises(ValueError, match=r"fit|broadcast"):
        propagate(fields, [1, 2], 0)


def test_the_sines_are_as_right_as_the_guarantee_assumes():
    random = np.random.default_rng(0)
    near_zeros = np.pi / 4 * random.integers(1, 10**6, 200)
    angles = np.concatenate(
        [random.uniform(0, 7, 400), 10 ** random.uniform(-9, 9, 400), near_zeros]
    )
    q = total_rotation([[0, 0]], -2, angles)
    sines = np.append(random.uniform(size=200), 1 - 10 ** random.uniform(-16, 0, 100))
    with working_precision(128):
        for angle, cosine, sine in zip(map(arb, angles), q.q0, q.qz, strict=True):
            assert abs(angle.cos() - cosine) < 8 * EPSILON
            assert abs(angle.sin() - sine) < 8 * EPSILON
        for sine, angle in zip(sines, np.arcsin(sines), strict=True):
            assert abs(arb(sine).asin() - angle) < 8 * EPSILON


@pytest.mark.parametrize(("slices", "step"), [(1, 1e5), (20_000, 1e-4), (20_000, 0.77)])
def test_the_drift_is_within_its_bound(slices, step):
    offsets = np.linspace(0, 2, 9)
    found = np.transpose(total_rotation([[0.6, 0.7]] * slices, step, offsets))
    with working_precision(128):
        for offset, q in zip(offsets, found, strict=True):
            axis = [arb(x) for x in (0.6, 0.7, offset)]
            rate = sum(x * x for x in axis).sqrt()
            half = rate * step * slices / 2
            exact = [half.cos(), *(-half.sin() * x / rate for x in axis)]
            drift = np.linalg.norm([float(x - y) for x, y in zip(exact, q, strict=True)])
            assert drift < EPSILON * (25 * slices + 7 * 2 * float(half))


def test_a_long_call_is_split_and_gives_the_same_bits(monkeypatch):
    random = np.random.default_rng(0)
    pulse = random.normal(size=(5, 2)), 1, random.normal(size=37)
    whole = propagate(*pulse)
    monkeypatch.setattr("twospin_sym.control.propagation._BETWEEN_INTERRUPTS", 1)
    assert (propagate(*pulse) == whole).all()
