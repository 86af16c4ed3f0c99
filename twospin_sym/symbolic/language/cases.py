"""The declaration of a numeric check."""

import random
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from twospin_sym.stored import Reduced, record_of_fields
from twospin_sym.symbolic.language.formula import Formula

Real = Any  # an mpmath number, or an integer
Cases = Callable[[Any, random.Random], Iterable["Case"]]
Subject = Callable[[Mapping[str, Any], Any], Mapping[str, Any]]


@dataclass(frozen=True)
class Case:
    """One point, and what an independent route gives there, by input and output name.

    `doubles` is False where the formula is known to lose its digits in doubles.
    """

    inputs: Mapping[str, Real]
    expected: Mapping[str, Real]
    doubles: bool = True

    def __reduce__(self) -> Reduced:
        return record_of_fields("case", self)


@dataclass(frozen=True)
class Check:
    """Compares a formula, in every target, with a route that shares no formula with it.

    Attributes:
        route: the route in a few words, such as "quadrature of Eq. 17".
        cases: takes an mpmath context with guard digits, and a seeded generator.
        subjects: hand-written code to check in place of a generated formula, by target. Each takes
            a case's inputs and a second argument, and returns values by name:
            "numpy" (floats, None), "c" (floats, the ctypes library), "flint" (Fractions, digits)
            and "mpmath" (mpf numbers, their context).
        about: the formula itself, where its name might be another's too.
    """

    formula: str
    route: str
    cases: Cases
    subjects: Mapping[str, Subject] = field(default_factory=dict)
    about: Formula | None = None
