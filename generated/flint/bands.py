# Written by `twospin generate` for twospin. Do not edit.
"""Pulses for bands."""

from typing import NamedTuple

from flint import arb

from ._support import Real, sqrt, square


class ControlValuesResult(NamedTuple):
    b0: arb
    b1: arb
    b2: arb
    b3: arb
    b4: arb
    b5: arb
    b6: arb
    b7: arb
    b8: arb


def control_values(
    f0: Real,
    f1: Real,
    f2: Real,
    f3: Real,
    f4: Real,
    f5: Real,
    f6: Real,
    f7: Real,
    f8: Real,
) -> ControlValuesResult:
    """The Bernstein coefficients of the polynomial with these values at 0, 1/8, …, 1.

    Domain: wherever it is defined.
    Operations: 158 arithmetic.
    """
    f0 = arb(f0)
    f1 = arb(f1)
    f2 = arb(f2)
    f3 = arb(f3)
    f4 = arb(f4)
    f5 = arb(f5)
    f6 = arb(f6)
    f7 = arb(f7)
    f8 = arb(f8)
    eight_f1 = 8 * f1
    n56_f3 = 56 * f3
    n56_f5 = 56 * f5
    eight_f7 = 8 * f7
    n481_f0 = 481 * f0
    n14_f2 = 14 * f2
    n35_f4_over_two = 35 * f4 / 2
    n14_f6 = 14 * f6
    b1 = (
        eight_f1 + n56_f3 / 3 + n56_f5 / 5 + eight_f7 / 7 - n481_f0 / 280 - n14_f2 - n35_f4_over_two
        - n14_f6 / 3 - f8 / 8
    )
    n19939_f0 = 19939 * f0
    n446_f4_over_seven = 446 * f4 / 7
    n481_f8 = 481 * f8
    b2 = (
        n19939_f0 / 8820 + 1504 * f2 / 35 + n446_f4_over_seven + 5632 * f6 / 315 + n481_f8 / 980
        - 3776 * f1 / 245 - 20288 * f3 / 315 - 1472 * f5 / 35 - 1088 * f7 / 245
    )
    n13651_f0 = 13651 * f0
    n2275_f4_over_n18 = 2275 * f4 / 18
    n19939_f8 = 19939 * f8
    b3 = (
        40568 * f1 / 2205 + 12088 * f3 / 105 + 27928 * f5 / 315 + 22088 * f7 / 2205
        - n13651_f0 / 5880 - 19574 * f2 / 315 - n2275_f4_over_n18 - 4118 * f6 / 105
        - n19939_f8 / 17640
    )
    n13651_f8 = 13651 * f8
    b4 = (
        n13651_f0 / 7350 + 1472 * f2 / 25 + 50056 * f4 / 315 + 1472 * f6 / 25 + n13651_f8 / 7350
        - 174592 * f1 / 11025 - 65024 * f3 / 525 - 65024 * f5 / 525 - 174592 * f7 / 11025
    )
    b5 = (
        22088 * f1 / 2205 + 27928 * f3 / 315 + 12088 * f5 / 105 + 40568 * f7 / 2205
        - n19939_f0 / 17640 - 4118 * f2 / 105 - n2275_f4_over_n18 - 19574 * f6 / 315
        - n13651_f8 / 5880
    )
    b6 = (
        n481_f0 / 980 + 5632 * f2 / 315 + n446_f4_over_seven + 1504 * f6 / 35 + n19939_f8 / 8820
        - 1088 * f1 / 245 - 1472 * f3 / 35 - 20288 * f5 / 315 - 3776 * f7 / 245
    )
    b7 = (
        eight_f1 / 7 + n56_f3 / 5 + n56_f5 / 3 + eight_f7 - f0 / 8 - n14_f2 / 3 - n35_f4_over_two
        - n14_f6 - n481_f8 / 280
    )
    return ControlValuesResult(f0, b1, b2, b3, b4, b5, b6, b7, f8)


class CellBoundResult(NamedTuple):
    exact: arb
    rounded: arb


def cell_bound(
    top: Real,
    hull: Real,
    highest: Real,
    spread: Real,
    width: Real,
    height: Real,
    slices: Real,
    turns: Real,
) -> CellBoundResult:
    """What |Pq| cannot exceed in a cell: in exact arithmetic, and in doubles.

    Domain: wherever it is defined.
    Operations: 34 arithmetic, 2 minimum, 4 sqrt.
    """
    top = arb(top)
    hull = arb(hull)
    highest = arb(highest)
    spread = arb(spread)
    width = arb(width)
    height = arb(height)
    slices = arb(slices)
    turns = arb(turns)
    delta = slices / 281474976710656 + turns / 35184372088832 + arb(1) / 35184372088832
    eta = (
        1375 * (square(square(height * height)) * height) / 2435246456832
        + 125 * (square(square(width * width)) * width) / 2435246456832
    )
    n121_delta = 121 * delta
    rounding = n121_delta * (delta + 2 * sqrt(highest)) + 1225 * spread / 1099511627776
    direct = eta / 256 + sqrt(hull)
    exact = arb.min(direct, sqrt(eta + top))
    rounded = (
        delta + arb.min(n121_delta + direct + arb(1225) / 549755813888, sqrt(eta + rounding + top))
    )
    return CellBoundResult(exact, rounded)


class LeastEnergyResult(NamedTuple):
    energy: arb


def least_energy(bandwidth: Real, theta: Real) -> LeastEnergyResult:
    """No smaller ∫|u|² dt takes a band of this width to the polar angle θ or beyond.

    Domain: θ < π.
    Operations: 5 arithmetic, 1 log1p, 1 tan.
    """
    bandwidth = arb(bandwidth)
    theta = arb(theta)
    energy = 2 * bandwidth * arb.log1p(square(arb.tan(theta / 2))) / arb.pi()
    return LeastEnergyResult(energy)
