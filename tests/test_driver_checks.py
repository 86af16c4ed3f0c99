"""The routes of `verify` notice a flipped sign in the formulas that drive the others."""

import ast
import copy
import inspect
import re
from importlib import import_module

import numpy as np
import pytest

from twospin_sym.checks import numeric

DIGITS = 12
FLIPPED = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.USub: ast.UAdd}
# These guide a search, test a sum for NaN, split a double just as well, or lie below the
# rounding of doubles, where only the checks at many digits see them.
HARMLESS = (
    r"^(level|eta|bend|slopes|size|least_r|\w+_scaled) =|abs\(alpha . mx|r0_sq \+ r0_sq_rest\)"
)


def mutants(module):
    """Each assignment with one sign flipped: its text, and its whole function."""
    for function in ast.parse(inspect.getsource(module)).body:
        for line in function.body if isinstance(function, ast.FunctionDef) else ():
            for node in ast.walk(line) if isinstance(line, ast.Assign) else ():
                if type(sign := getattr(node, "op", None)) in FLIPPED:
                    node.op = FLIPPED[type(sign)]()
                    yield ast.unparse(line), copy.deepcopy(function)
                    node.op = sign


def agrees(function, cases):
    inputs = {x: np.array([float(case.inputs[x]) for case in cases]) for x in cases[0].inputs}
    with np.errstate(all="ignore"):
        found = function(**inputs)._asdict()
    for name, values in found.items():
        expected = np.array([float(case.expected.get(name, np.nan)) for case in cases])
        known = ~np.isnan(expected)
        size = abs(expected[known]).max()
        scale = np.maximum(abs(expected), size if 1e-25 < size < 1 else 1)
        if not (abs(values - expected) <= 1e-10 * scale)[known].all():
            return False
    return True


@pytest.mark.parametrize(("topic", "route"), [("motion", "motion"), ("doubles", "start")])
def test_a_flipped_sign_fails_a_check(topic, route):
    module = import_module(f"twospin_sym.generated.numpy.extremal_{topic}")
    checks = numeric.checks_of(f"twospin_sym.checks.routes.extremal_{route}")
    own = (x for x in checks if f"def {x.formula}(" in inspect.getsource(module))
    cases = {x.formula: numeric.reference_cases(x, DIGITS) for x in own}
    code, scope = compile(inspect.getsource(module), "", "exec"), dict(vars(module))
    exec(code, scope)
    assert all(agrees(scope[name], points) for name, points in cases.items())
    survivors, count = [], 0
    for text, function in mutants(module):
        exec(code, scope)
        exec(ast.unparse(function), scope)
        count += 1
        if not re.search(HARMLESS, text) and all(agrees(scope[x], y) for x, y in cases.items()):
            survivors.append(f"{function.name}: {text}")
    assert count > 50
    assert not survivors, "\n".join(survivors)
