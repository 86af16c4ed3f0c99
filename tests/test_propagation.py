import numpy as np
import pytest
from scipy.linalg import expm

from twospin_sym.control.propagation import propagate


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
