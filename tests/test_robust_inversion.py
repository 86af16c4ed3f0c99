"""The example's least time, against a direct optimisation that knows no maximum principle."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.polynomial import chebyshev
from scipy.optimize import minimize

EXAMPLE = Path(__file__).parents[1] / "docs" / "examples" / "robust_inversion.py"
NODES = chebyshev.chebpts2(48)
_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(NODES, len(NODES) - 1))
INTEGRAL = chebyshev.chebval(NODES, chebyshev.chebint(_COEFFICIENTS, lbnd=-1)).T / 2


def misses(duration, phases):
    """The spinor's upper entry at the end, and its slope in the field's amplitude."""
    field = -0.5j * duration * np.exp(1j * phases)
    kernel = (INTEGRAL * -field.conj()) @ (INTEGRAL * field)  # a = 1 + scale²·kernel·a
    solver = np.linalg.inv(np.eye(len(NODES)) - kernel)
    upper = solver.sum(axis=1)
    return np.array([upper[-1], 2 * (solver @ kernel @ upper)[-1]]).view(float)


def shortest(start):
    robust = {"type": "eq", "fun": lambda x: misses(x[0], chebyshev.chebval(NODES, [0, *x[1:]]))}
    options = {"ftol": 1e-14, "maxiter": 150}
    limits = [(np.pi, 4 * np.pi), *[(None, None)] * (len(start) - 1)]
    found = minimize(lambda x: x[0], start, bounds=limits, constraints=robust, options=options)
    return found.x if abs(robust["fun"](found.x)).max() < 1e-12 else None


@pytest.fixture(scope="module")
def example():
    return runpy.run_path(str(EXAMPLE))


def test_a_direct_optimisation_finds_the_same_time_and_none_shorter(example):
    rng = np.random.default_rng(0)
    coarse = [shortest([6, *rng.normal(size=5) / 2]) for _ in range(12)]
    best = min((x for x in coarse if x is not None), key=lambda x: x[0])
    assert shortest([*best, *np.zeros(17)])[0] == pytest.approx(example["T"], abs=1e-12)
    assert f"{example['T'] / np.pi:.12f}" == "1.858811631242"


def test_its_pulse_inverts_and_is_robust(example):
    times = example["T"] * (NODES + 1) / 2
    phases = example["T"] * INTEGRAL @ example["sweep"](example["modulus"], times)
    assert abs(misses(example["T"], phases)).max() < 1e-11
