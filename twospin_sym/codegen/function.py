"""An expression as a Python function, with no file written."""

import inspect
import math
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from functools import partial, wraps
from itertools import count, islice
from numbers import Rational
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from flint import acb, arb, fmpq

from twospin_sym.codegen.folder import Library, Topic
from twospin_sym.codegen.in_balls import Exact, InBalls, Value
from twospin_sym.codegen.in_doubles import InDoubles, common_shape
from twospin_sym.codegen.names import identifier
from twospin_sym.codegen.python_names import function_name
from twospin_sym.codegen.python_targets import PRINTERS
from twospin_sym.codegen.support.flint import as_matrix
from twospin_sym.errors import InputError, PrecisionError
from twospin_sym.numbers.precision import is_negligible
from twospin_sym.symbolic.language.formula import Field, Formula
from twospin_sym.symbolic.limits import deeply

_TINIEST_BITS = 3000  # so that the least value told from zero is below 1e-1000

Compute = Callable[..., Iterable[Any]]  # from the inputs, in order, to the outputs


def to_function(
    inputs: sp.Symbol | Sequence[sp.Symbol],
    expression: Any,
    target: str = "numpy",
    *,
    fast: bool = False,
    broadcast: bool = False,
) -> Callable[..., Any]:
    """A function of `inputs` for whatever a formula may hold, in place of `sympy.lambdify`.

    Args:
        expression: a number or a matrix; or a list or dict of them, which gives a tuple or a dict.
        target: "numpy" for arrays of doubles, each right to a relative 1e-12; "flint" for balls;
            "mpmath" for numbers whose every digit is right, at the precision of the keyword `ctx`.
        fast: in NumPy, compute the expression as it stands, and lose whatever digits cancel.
        broadcast: in NumPy, give every output the common shape of the inputs, and not only of
            those that it depends on.
    """
    if not isinstance(target, str) or target not in PRINTERS:
        raise InputError(f"the target must be one of {', '.join(PRINTERS)}, not {target!r}")
    if (fast or broadcast) and target != "numpy":
        raise InputError(f"`{'fast' if fast else 'broadcast'}` is for the target numpy alone")
    several = isinstance(expression, Mapping | list | tuple)
    keys = list(expression) if isinstance(expression, Mapping) else None
    values = expression.values() if isinstance(expression, Mapping) else expression
    formula = _formula(inputs, values if several else [expression], several)
    generated = loaded(formula, "flint" if target == "mpmath" else target)
    signature = inspect.signature(generated)
    compute: Compute
    if target == "numpy":
        compute = generated if fast else InDoubles(formula)
        compute = partial(_broadcast, formula, compute) if broadcast else compute
    elif target == "flint":
        compute = partial(_enclosing, InBalls(formula), generated)
    else:
        compute = partial(_certain, InBalls(formula))
    readers = [
        partial(read_input, target, x.name, formula.kinds.is_complex(x)) for x in formula.inputs
    ]

    @wraps(generated, assigned=("__name__", "__doc__"))
    def function(*args: Any, **named: Any) -> Any:
        context = [named.pop("ctx", mpmath.mp)] if target == "mpmath" else []
        if named or len(args) != len(readers):
            args = signature.bind(*args, **named).args
        point = [read(x, *context) for read, x in zip(readers, args, strict=True)]
        results = tuple(compute(*context, *point))
        if keys is not None:
            return dict(zip(keys, results, strict=True))
        return results if several else results[0]

    return function


def _formula(inputs: Any, values: Any, several: bool) -> Formula:
    inputs = [inputs] if isinstance(inputs, sp.Symbol) else inputs
    if isinstance(inputs, Set) or not isinstance(inputs, list | tuple | sp.MatrixBase):
        raise InputError("the inputs must be a symbol, or a list of symbols in order")
    try:
        exact = [sp.sympify(x, strict=True) for x in values]
    except sp.SympifyError:
        raise InputError("to_function takes SymPy expressions, not text") from None
    outputs = {f"value{i + 1}" if several else "value": x for i, x in enumerate(exact)}
    formula = Formula("f", tuple(inputs), outputs, {}, "", "", "where it is defined", "to_function")
    taken = {identifier(x.name) for y in formula.callees for x in _library(y).formulas}
    if "f" not in taken:
        return formula
    return replace(formula, name=next(x for i in count(2) if (x := f"f_{i}") not in taken))


def _library(formula: Formula) -> Library:
    return Library("memory", [Topic("memory", "In memory", [formula])])


@deeply()
def loaded(formula: Formula, target: str) -> Callable[..., Any]:
    """The generated function of a Python target, which comes with those that it calls."""
    source = PRINTERS[target].module("In memory", _library(formula).formulas, {})
    home = "twospin_sym.codegen.support"
    source = source.replace("from ._support ", f"from {home}.{target} ", 1)
    source = source.replace("from . import _support", f"from {home} import {target} as _support", 1)
    scope: dict[str, Any] = {"__name__": __name__}
    exec(compile(source, f"<{formula.name} in {target}>", "exec"), scope)
    found: Callable[..., Any] = scope[function_name(formula)]
    return found


def read_input(target: str, name: str, is_complex: bool, value: Any, ctx: Any = None) -> Any:
    """An argument as a number of its target."""
    try:
        number = _READERS[target](value, *[ctx] * (target == "mpmath"))
    except OverflowError:
        raise InputError(f"the input {name} is beyond the range of doubles") from None
    except (TypeError, ValueError):
        raise InputError(f"the input {name} is {reprlib.repr(value)}, not a number") from None
    if isinstance(number, acb) or (target == "numpy" and number.dtype.kind == "c"):
        if not is_complex and not np.all(number.imag == 0):
            raise InputError(
                f"the input {name} is real, and got a complex number; "
                f'declare it as Symbol("{name}", complex=True)'
            )
        return number if is_complex else number.real
    return number


def _array(value: Any) -> Any:
    array = np.asarray(value)
    if array.dtype.kind == "O":  # fractions, long integers, or the numbers of SymPy or mpmath
        return np.vectorize(complex, [complex])(array)
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def _ball(value: Any) -> arb | acb:
    return acb(value) if isinstance(value, complex | acb | mpmath.mpc) else arb(value)


def _exact(value: Any, ctx: Any) -> Exact:
    """A fraction as it is, and anything else exactly as the context reads it."""
    if isinstance(value, Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    number = ctx.convert(value)
    return acb(number) if number.imag else arb(number.real)


_READERS: Mapping[str, Callable[..., Any]] = {"numpy": _array, "flint": _ball, "mpmath": _exact}


def _broadcast(formula: Formula, compute: Compute, *point: Any) -> Iterator[Any]:
    shape = common_shape(point)
    for field, value in zip(formula.fields, compute(*point), strict=True):
        whole = shape + field.shape
        yield value if np.shape(value) == whole else np.broadcast_to(value, whole).copy()


def _enclosing(balls: InBalls, generated: Compute, *point: Any) -> Iterator[Any]:
    """Generated code, and the principal values where that finds no real way."""
    places = count()
    for field, value in zip(balls.formula.fields, generated(*point), strict=True):
        found = []
        for ball, entry in zip(value.entries() if field.shape else [value], places, strict=False):
            other = ball if ball.is_finite() else balls.principal_value(point, entry)
            found.append(other if isinstance(other, arb | acb) and other.is_finite() else ball)
        yield _shaped(field, found, as_matrix)


def _certain(balls: InBalls, ctx: Any, *point: Exact) -> Iterator[Any]:
    values = balls.values(
        point, (), ctx.prec + 2, lambda x: is_negligible(x, ctx.prec, _TINIEST_BITS)
    )
    numbers = (_number(ctx, x) for x in values)
    for field in balls.formula.fields:
        yield _shaped(field, list(islice(numbers, math.prod(field.shape))), ctx.matrix)


def _number(ctx: Any, ball: Value | None) -> Any:
    if ball is None:
        raise PrecisionError(
            "the value cannot be told to this precision; it may lie at a jump or a pole"
        )
    if not isinstance(ball, arb | acb):
        raise PrecisionError("the function has no finite value here, or one that is not real")
    real, imag = (ctx.mpf(0 if 0 in x else x.mid()._mpf_) for x in (ball.real, ball.imag))
    return ctx.mpc(real, imag) if isinstance(ball, acb) else real


def _shaped(field: Field, entries: list[Any], matrix: Callable[[list[list[Any]]], Any]) -> Any:
    if not field.shape:
        return entries[0]
    columns = field.shape[1]
    return matrix([entries[start : start + columns] for start in range(0, len(entries), columns)])
