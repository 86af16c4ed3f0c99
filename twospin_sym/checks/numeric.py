"""Generated code against independent routes."""

import math
import pkgutil
import random
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import mpmath
from flint import arb

from twospin_sym.checks import routes
from twospin_sym.checks.targets import IN_DOUBLES, TARGETS, Code, Evaluator, context
from twospin_sym.errors import InputError
from twospin_sym.symbolic import Formula
from twospin_sym.symbolic.check import Case, Check

__all__ = ["Case", "Check"]

GUARD_DIGITS = 20
DOUBLE_DIGITS = 10  # required of NumPy and C
_MOST_DOUBLE_DIGITS = 16
_WORKING_MULTIPLES = (1, 2, 4)  # a formula may cancel digits, and a ball is wide near an edge


@dataclass
class Outcome:
    """What one check found: for each target, the worst digits of agreement."""

    formula: str
    route: str
    cases: int
    digits: dict[str, int] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)


def route_modules() -> list[str]:
    return sorted(f"{routes.__name__}.{x.name}" for x in pkgutil.iter_modules(routes.__path__))


def checks_of(module: str) -> list[Check]:
    return list(getattr(import_module(module), "CHECKS", ()))


def reference_cases(check: Check, digits: int) -> list[Case]:
    """The check's cases, the same on every run, in numbers that can pass between processes."""
    ctx = mpmath.MPContext()  # its own, since a route may change the precision
    ctx.dps = digits + GUARD_DIGITS

    def portable(values: Mapping[Any, Any]) -> dict[str, Any]:
        numbers = {str(name): ctx.convert(value) for name, value in values.items()}
        for name, number in numbers.items():
            if number.imag or not ctx.isfinite(number):
                raise InputError(f"the check of {check.formula} gives {name} = {number}")
        return {name: mpmath.mp.make_mpf(number.real._mpf_) for name, number in numbers.items()}

    cases = []
    for case in check.cases(ctx, random.Random(f"{check.formula}: {check.route}")) or ():
        if not isinstance(case, Case):
            raise InputError(f"the check of {check.formula} must yield Case(inputs, expected)")
        cases.append(Case(portable(case.inputs), portable(case.expected), case.doubles))
    return cases


def compare(check: Check, cases: Sequence[Case], code: Code, digits: int) -> Outcome:
    """Run the cases through every target."""
    outcome = Outcome(check.formula, check.route, len(cases))
    formula = next((x for x in code.library.formulas if x.name == check.formula), None)
    if fault := _malformed(check, cases, formula):
        outcome.failures.append(f"the check of {check.formula} {fault}")
        return outcome
    scales = _scales(cases, digits)
    for target in code.targets:
        points = applicable(cases, target)
        if not points or (check.subjects and target not in check.subjects):
            continue
        try:
            if check.subjects:
                evaluate = code.subject(target, check.subjects[target])
            else:
                evaluate = code.evaluator(target, formula)  # type: ignore[arg-type]
            found = [(*agreement(evaluate, target, x, digits, scales), x) for x in points]
        except Exception as error:  # broken code is a finding, and the other checks go on
            outcome.failures.append(f"{check.formula} in {target}: {type(error).__name__}: {error}")
            continue
        worst, output, case = min(found, key=lambda entry: entry[0])
        outcome.digits[target] = worst
        if worst < required(target, digits):
            point = ", ".join(f"{name} = {mpmath.nstr(x, 17)}" for name, x in case.inputs.items())
            outcome.failures.append(
                f"{check.formula} in {target}: {output} agrees with {check.route} to {worst} "
                f"digits, not {required(target, digits)}, at {point}"
            )
    return outcome


def applicable(cases: Iterable[Case], target: str) -> list[Case]:
    return [case for case in cases if case.doubles or target not in IN_DOUBLES]


def required(target: str, digits: int) -> int:
    return DOUBLE_DIGITS if target in IN_DOUBLES else digits


def _scales(cases: Sequence[Case], digits: int) -> dict[str, Any]:
    """The largest size of each output that is small in every case, as one in SI units may be.

    Against a scale of 1 any small value would agree with it. Below 10^−digits it stands for 0.
    """
    sizes: dict[str, Any] = {}
    for case in cases:
        for name, value in case.expected.items():
            sizes[name] = max(sizes.get(name, 0), abs(value))
    return {name: size for name, size in sizes.items() if mpmath.mpf(10) ** -digits < size < 1}


def agreement(
    evaluate: Evaluator,
    target: str,
    case: Case,
    digits: int,
    scales: Mapping[str, Any] | None = None,
) -> tuple[int, str]:
    """The digits to which the worst output agrees, and its name."""
    scales = scales or {}
    most = _MOST_DOUBLE_DIGITS if target in IN_DOUBLES else digits + GUARD_DIGITS
    for multiple in _WORKING_MULTIPLES:
        values = evaluate(case.inputs, multiple * (digits + GUARD_DIGITS))
        worst = min(
            (_digits(values[name], x, scales.get(name, 1), most), name)
            for name, x in case.expected.items()
        )
        if target in IN_DOUBLES or worst[0] >= digits:
            break
    return worst


def _digits(value: Any, expected: Any, scale: Any, most: int) -> int:
    """−log₁₀ of the error, which is relative above `scale`. The whole of a ball must agree."""
    ctx = context(most + GUARD_DIGITS)
    radius = 0
    if isinstance(value, arb):
        if not value.is_finite():
            return 0
        value, radius = ctx.make_mpf(value.mid()._mpf_), ctx.make_mpf(value.rad()._mpf_)
    error = (abs(ctx.convert(value) - expected) + radius) / max(scale, abs(expected))
    if not error < 1:
        return 0
    return min(most, math.floor(-context(15).log10(error))) if error else most


def _malformed(check: Check, cases: Sequence[Case], formula: Formula | None) -> str | None:
    if not cases or not all(case.expected for case in cases):
        return "expects nothing"
    if check.subjects:
        unknown = sorted(check.subjects.keys() - TARGETS)
        return f"names the unknown target {unknown[0]}" if unknown else None
    if formula is None:
        return "names no exported formula"
    for case in cases:
        if missing := [x.name for x in formula.inputs if x.name not in case.inputs]:
            return f"gives no value for the input {missing[0]}"
        if unknown := [name for name in case.expected if name not in formula.outputs]:
            return f"expects {unknown[0]}, which is not an output"
    return None


def uncovered(
    formulas: Iterable[Formula], references: Iterable[tuple[Check, Sequence[Case]]]
) -> list[str]:
    """A failure for each formula with an output that some target never has checked.

    A formula that another one calls is checked through its caller.
    """
    covered = {
        (check.formula, name, in_doubles)
        for check, cases in references
        if not check.subjects
        for case in cases
        for name in case.expected
        for in_doubles in (False, case.doubles)
    }
    formulas = list(formulas)
    called = {callee for formula in formulas for callee in formula.callees}
    failures = []
    for formula in (x for x in formulas if x not in called):
        for in_doubles, where in ((False, ""), (True, " in doubles")):
            if bare := [x for x in formula.outputs if (formula.name, x, in_doubles) not in covered]:
                failures.append(f"{formula.name}: no check covers {', '.join(bare)}{where}")
                break
    return failures
