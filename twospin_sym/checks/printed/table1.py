"""Eq. 19 and Table 1 as printed, over operations that both SymPy and balls can supply."""

from typing import Any, Protocol

Value = Any


class Operations(Protocol):
    def sqrt(self, x: Value) -> Value: ...
    def atan(self, x: Value) -> Value: ...
    def asin(self, x: Value) -> Value: ...
    def acos(self, x: Value) -> Value: ...
    def F(self, amplitude: Value, m: Value) -> Value: ...
    def Pi(self, n: Value, amplitude: Value, m: Value) -> Value: ...

    def let(self, name: str, value: Value) -> Value:
        """A value to which the paper gives a name."""

    def undefined(self, name: str, reading: Value) -> Value:
        """A name that the paper never defines, and the likeliest reading of it."""


def lambdas(op: Operations, beta1: Value, beta2: Value, C: Value) -> tuple[Value, Value]:
    """Eq. 19."""
    S, p = beta1 + beta2, beta1 * beta2
    delta = op.let("delta", (p - C / p) * (p - C / p) + 2 * S**2 * (p + C / p))
    return (
        (S**2 + 2 * (p + C / p) - 2 * op.sqrt(delta)) / (S**2 - 4 * C / p),
        (S**2 + 2 * (p + C / p) + 2 * op.sqrt(delta)) / (S**2 - 4 * C / p),
    )


def variable_z(op: Operations, S: Value, l1: Value, l2: Value, u: Value) -> Value:
    """The same in both columns and in App. A.2. S is β₁ + β₂, and l1 and l2 are the λ's."""
    stretch = op.sqrt(l2 * (1 + l1) / (l1 * (1 + l2)))
    return stretch * (u - S / 2 * (1 - l1) / (1 + l1)) / (u - S / 2 * (1 - l2) / (1 + l2))


def _characteristics(op: Operations, l1: Value, l2: Value) -> tuple[Value, Value]:
    return (
        op.let("n_a", l1 * (1 - l2) ** 2 * (1 + l1) / (l2 * (1 - l1) ** 2 * (1 + l2))),
        op.let("n_b", l1 * (1 + l2) / (l2 * (1 + l1))),
    )


def real_column(op: Operations, S: Value, l1: Value, l2: Value, z: Value) -> dict[str, Value]:
    """Each Iᵢ and Jᵢ is given at one limit; the paper subtracts its value at the other."""
    sqrt = op.sqrt
    n_a, n_b = _characteristics(op, l1, l2)
    k = op.let("k", (l2 / l1 * n_a - 1) / (1 - n_a))
    sigma = op.let("sigma", op.asin(z))
    x = op.let("x", sqrt(l1 * (1 - z * z) / (l2 - l1 * z * z)))
    return {
        "A0": -4 * (1 + l1) * (l2 - l1) / (S**2 * (1 - l1) ** 2 * (1 - n_a) * sqrt(k * l2)),
        "A1": 2 * sqrt(1 + l1) * sqrt(1 + l2) ** 3 / (S**2 * (l2 - 1) * sqrt(l2)),
        "A2": -4 * sqrt((1 + l1) * (1 + l2)) * (l2 - l1) / (S**2 * (1 - l1) * (l2 - 1) * sqrt(l2)),
        "I0": op.atan(sqrt(k) * x),
        "I1": op.F(sigma, l1 / l2),
        "I2": op.Pi(n_a, sigma, l1 / l2),
        "B0": -1,
        "B1": (1 - l2) / (2 * sqrt(l2)) * sqrt((1 + l1) / (1 + l2)),
        "B2": (l2 - l1) / sqrt(l2 * (1 + l2) * (1 + l1)),
        "J0": op.atan(sqrt(l2) * x),
        "J1": op.F(sigma, l1 / l2),
        "J2": op.Pi(n_b, sigma, l1 / l2),
    }


def complex_column(op: Operations, S: Value, l1: Value, l2: Value, z: Value) -> dict[str, Value]:
    sqrt = op.sqrt
    n_a, n_b = _characteristics(op, l1, l2)
    n = op.undefined("n", n_a)
    k = op.let("k", (1 - l2 / l1 * n_a) / (1 - n_a))
    sigma = op.let("sigma", op.acos(z))
    x = op.let("x", sqrt(l1 * (1 - z * z) / (-l2 + l1 * z * z)))
    return {
        "A0": -4 * (1 + l1) * (l1 - l2) / (S**2 * (1 - l1) ** 2 * (1 - n_a) * sqrt(-k * l2)),
        "A1": -2 * sqrt(1 + l1) * sqrt(-1 - l2) ** 3 / (S**2 * (1 - l2) * sqrt(l1 - l2)),
        "A2": 4 * sqrt((1 + l1) * (l1 - l2) * (-1 - l2)) / (S**2 * (1 - l1) * (1 - l2) * (1 - n)),
        "I0": op.atan(sqrt(k) * x),
        "I1": op.F(sigma, l1 / (l1 - l2)),
        "I2": op.Pi(n_a / (n_a - 1), sigma, l1 / (l1 - l2)),
        "B0": 1,
        "B1": (l2 - 1) * sqrt(1 + l1) / (2 * sqrt((l2 - l1) * (1 + l2))),
        "B2": -l2 * (1 + l1) / sqrt((l2 - l1) * (1 + l2) * (1 + l1)),
        "J0": op.atan(sqrt(-l2) * x),
        "J1": op.F(sigma, l1 / l2),
        "J2": op.Pi(n_b, sigma, l1 / l2),
    }


COLUMNS = {"real": real_column, "complex": complex_column}
SUMS = {"time_integral": ("A", "I"), "phase_integral": ("B", "J")}


def sums(
    op: Operations, column: str, beta1: Value, beta2: Value, C: Value, u0: Value, u: Value
) -> dict[str, Value]:
    """Eq. 18: ΣAᵢIᵢ and ΣBᵢJᵢ from u0 to u."""
    shape = (beta1 + beta2, *lambdas(op, beta1, beta2, C))
    start, end = (COLUMNS[column](op, *shape, variable_z(op, *shape, x)) for x in (u0, u))
    return {
        name: sum(end[f"{a}{i}"] * (end[f"{f}{i}"] - start[f"{f}{i}"]) for i in range(3))
        for name, (a, f) in SUMS.items()
    }
