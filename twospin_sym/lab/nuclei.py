"""The nuclei: their names, and their frequencies in a magnet."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from twospin_sym.errors import InputError

PROTON_HZ_PER_TESLA = Fraction("42.577478e6")

# IUPAC's frequency ratios Ξ of 2001, in % of the proton's, with the sign of γ.
_RATIOS = {
    "1H": "100",
    "2H": "15.350609",
    "3H": "106.663974",
    "3He": "-76.179437",
    "7Li": "38.863797",
    "11B": "32.083974",
    "13C": "25.145020",
    "14N": "7.226317",
    "15N": "-10.136767",
    "17O": "-13.556457",
    "19F": "94.094011",
    "23Na": "26.451900",
    "27Al": "26.056859",
    "29Si": "-19.867187",
    "31P": "40.480742",
}
_ELEMENTS = {"hydrogen": "h", "carbon": "c", "nitrogen": "n", "fluorine": "f", "phosphorus": "p"}
# A bare N is missing on purpose: the γ of its two isotopes differ in sign.
_SPELLINGS = {name.lower(): name for name in _RATIOS} | {
    "h": "1H",
    "proton": "1H",
    "d": "2H",
    "deuterium": "2H",
    "c": "13C",
    "f": "19F",
    "p": "31P",
}


class Nucleus(NamedTuple):
    name: str
    gamma_sign: int
    hz_per_tesla: Fraction  # |γ|/2π


def read_nucleus(typed: str) -> Nucleus:
    """From 13C, C13, C-13, ¹³C, carbon-13 and the like."""
    plain = re.sub(r"[\s^_-]", "", unicodedata.normalize("NFKC", str(typed)).lower())
    parts = re.fullmatch(r"([0-9]*)([a-z]+)([0-9]*)", plain)
    name = parts and _SPELLINGS.get(parts[1] + parts[3] + _ELEMENTS.get(parts[2], parts[2]))
    if not name or (parts and parts[1] and parts[3]):
        raise InputError(f"unknown nucleus {typed!r}; use {', '.join(_RATIOS)}")
    ratio = Fraction(_RATIOS[name]) / 100
    return Nucleus(name, 1 if ratio > 0 else -1, abs(ratio) * PROTON_HZ_PER_TESLA)
