"""The targets' own Legendre integrals, built from Carlson's, against those of mpmath."""

import random
from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

import numpy as np
from flint import arb, fmpq

from twospin_sym.checks.numeric import Case, Check


def _cases(ctx: Any, rng: random.Random) -> Iterator[Case]:
    amplitudes = [ctx.pi / 2, -3 * ctx.pi / 2, 0, *(rng.uniform(-9, 9) for _ in range(9))]
    for phi in amplitudes:
        n, m = (1 - 10 ** rng.uniform(-4, 2) for _ in range(2))
        expected = {"F": ctx.ellipf(phi, m), "E": ctx.ellipe(phi, m), "Pi": ctx.ellippi(n, phi, m)}
        yield Case({"n": n, "phi": phi, "m": m}, expected)


def _integrals(target: str, n: Any, phi: Any, m: Any) -> dict[str, Any]:
    support = import_module(f"twospin_sym.generated.{target}._support")
    return {
        "F": support.ellipf(phi, m),
        "E": support.ellipeinc(phi, m),
        "Pi": support.ellippiinc(n, phi, m),
    }


def _numpy(inputs: Mapping[str, Any], _: None) -> dict[str, float]:
    return {name: float(value) for name, value in _integrals("numpy", **inputs).items()}


def _numpy_on_long_arrays(inputs: Mapping[str, Any], _: None) -> dict[str, float]:
    """They take another path than single points do."""
    long = {name: np.full(2000, value) for name, value in inputs.items()}
    return {name: float(values[-1]) for name, values in _integrals("numpy", **long).items()}


def _flint(inputs: Mapping[str, Any], _: int) -> dict[str, arb]:
    balls = {name: arb(fmpq(x.numerator, x.denominator)) for name, x in inputs.items()}
    return _integrals("flint", **balls)


CHECKS = [
    Check(
        "F, E and Π",
        "mpmath's ellipf, ellipe and ellippi",
        _cases,
        subjects={"numpy": _numpy, "flint": _flint},
    ),
    Check(
        "F, E and Π on long arrays",
        "mpmath's ellipf, ellipe and ellippi",
        _cases,
        subjects={"numpy": _numpy_on_long_arrays},
    ),
]
