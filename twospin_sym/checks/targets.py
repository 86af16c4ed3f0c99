"""Loading the generated code of each numeric target, and calling it on mpmath numbers."""

import ctypes
import os
import secrets
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import mpmath
import numpy as np
from flint import arb

from twospin_sym.codegen import c, python
from twospin_sym.codegen.folder import Library
from twospin_sym.errors import TwospinError
from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic import Formula
from twospin_sym.symbolic.check import Real, Subject

TARGETS = ("mpmath", "flint", "numpy", "c")
IN_DOUBLES = ("numpy", "c")
C_FLAGS = ("-std=c99", "-O2", "-Wall", "-Wextra", "-pedantic")

# Takes inputs by name and the digits to work with. Gives mpmath numbers, balls or floats by name.
Evaluator = Callable[[Mapping[str, Real], int], Mapping[str, Any]]


@cache
def context(digits: int) -> Any:
    """A private mpmath context, which nobody else's change of precision can touch."""
    ctx = mpmath.MPContext()
    ctx.dps = digits
    return ctx


def compiler() -> list[str] | None:
    """The command that compiles C: $CC if it is set, or else the usual ones."""
    for command in [os.environ["CC"]] if os.environ.get("CC") else ["cc", "gcc", "clang"]:
        if (words := shlex.split(command)) and shutil.which(words[0]):
            return words
    return None


def compiled(source: Path, scratch: Path, flags: Sequence[str] = C_FLAGS) -> ctypes.CDLL | None:
    """A C source as a library, built in `scratch`; None if there is no compiler."""
    if (command := compiler()) is None:
        return None
    # A fresh name, since the loader would hand back an earlier library of the same one.
    binary = scratch / f"{secrets.token_hex(6)}.so"
    command += [*flags, "-shared", "-fPIC", str(source.resolve()), "-o", str(binary), "-lm"]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise TwospinError(f"{source} does not compile: {result.stderr.strip()[:1000]}")
    return ctypes.CDLL(str(binary))


class Code:
    """The code of a library, as it stands in the folder `root`."""

    def __init__(self, library: Library, root: Path, c_library: ctypes.CDLL | None) -> None:
        self.library, self.c_library = library, c_library
        self.targets = tuple(name for name in TARGETS if name != "c" or c_library)
        self._package = ModuleType(f"twospin_generated_{secrets.token_hex(6)}")
        self._package.__path__ = [str(root)]
        sys.modules[self._package.__name__] = self._package

    def module(self, target: str, formula: Formula) -> ModuleType:
        topic = next(x for x in self.library.topics if any(f is formula for f in x.formulas))
        return import_module(f"{self._package.__name__}.{target}.{topic.module}")

    def function(self, target: str, formula: Formula) -> Callable[..., Any]:
        """The generated function. That of C returns a sequence too."""
        if target != "c":
            module = self.module(target, formula)
            found: Callable[..., Any] = getattr(module, python.function_name(formula))
            return found
        assert self.c_library
        function = self.c_library[c.function_name(formula, self.library.name)]
        # Scalar fields: on ARM, older Pythons mishandle a small struct that holds an array.
        fields = [(f"value{i}", ctypes.c_double) for i in range(len(formula.outputs))]
        function.restype = type("Result", (ctypes.Structure,), {"_fields_": fields})
        function.argtypes = [ctypes.c_double] * len(formula.inputs)
        return lambda *inputs: list(memoryview(bytes(function(*inputs))).cast("d"))

    def evaluator(self, target: str, formula: Formula) -> Evaluator:
        return evaluator(target, formula, self.function(target, formula))

    def subject(self, target: str, subject: Subject) -> Evaluator:
        """Hand-written code, called as `Check.subjects` describes."""

        def evaluate(inputs: Mapping[str, Real], digits: int) -> Mapping[str, Any]:
            convert = {"mpmath": context(digits).convert, "flint": _fraction}.get(target, float)
            second = {"mpmath": context(digits), "flint": digits, "c": self.c_library}.get(target)
            with working_precision(context(digits).prec):
                return subject({name: convert(x) for name, x in inputs.items()}, second)

        return evaluate


def evaluator(target: str, formula: Formula, function: Callable[..., Any]) -> Evaluator:
    def evaluate(inputs: Mapping[str, Real], digits: int) -> Mapping[str, Any]:
        values = [inputs[symbol.name] for symbol in formula.inputs]
        if target == "mpmath":
            results = function(*values, ctx=context(digits))
        elif target == "flint":
            with working_precision(context(digits).prec):
                results = function(*map(arb, values))
        elif target == "numpy":
            with np.errstate(all="ignore"):  # a nan is reported as a disagreement
                results = [
                    np.ravel(x)[-1] for x in function(*(np.full(2, float(x)) for x in values))
                ]
        else:
            results = function(*map(float, values))
        return dict(zip(formula.outputs, results, strict=True))

    return evaluate


def _fraction(value: Real) -> Fraction:
    return Fraction(*map(int, mpmath.libmp.to_rational(value._mpf_)))
