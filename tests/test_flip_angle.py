import math
from fractions import Fraction

import pytest

from twospin_sym import InputError
from twospin_sym.control.flip import flip_angle


@pytest.mark.parametrize(
    ("typed", "degrees"),
    [
        (90, 90),
        ("90°", 90),
        (" 90 deg ", 90),
        ("45 Degrees", 45),
        ("Excitation", 90),
        ("inversion", 180),
        ("180/7°", Fraction(180, 7)),
        ("0.1", Fraction(1, 10)),
    ],
)
def test_it_reads_angles_exactly(typed, degrees):
    assert flip_angle(typed) == degrees


@pytest.mark.parametrize(("typed", "meant"), [("pi/2", 90), ("π", 180), ("0.25*pi", 45)])
def test_radians_are_not_taken_for_degrees(typed, meant):
    with pytest.raises(InputError, match=f"ambiguous: angles are in degrees, so write {meant},"):
        flip_angle(typed)
    assert float(flip_angle(f"{typed}°")) == pytest.approx(math.radians(meant))
    assert float(flip_angle("180/pi")) == pytest.approx(math.degrees(1))


@pytest.mark.parametrize("typed", [0, "-5°", "180.0000000000000000000001", "°", "refocus", None])
def test_it_refuses_others(typed):
    with pytest.raises(InputError, match="flip angle"):
        flip_angle(typed)
