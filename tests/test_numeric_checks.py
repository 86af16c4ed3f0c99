"""What a numeric check accepts, and what it warns of."""

import pytest
import sympy as sp

from twospin_sym.checks import numeric, targets
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.symbolic import Case, Derivation

x, y = sp.symbols("x y", real=True)


def failures(tmp_path, value, route, points):
    derivation = Derivation("One")
    formula = derivation.export("f", [x], {"y": value})
    derivation.check(formula, "by hand")(
        lambda ctx, rng: (Case({"x": z}, {"y": route(ctx, ctx.mpf(z))}) for z in points)
    )
    [check], library = derivation.checks, Library("one", [Topic("one", "One", [formula])])
    Folder(library).write(tmp_path)
    code = targets.Code(library, tmp_path, None)
    return numeric.compare(check, numeric.reference_cases(check, 30), code, 30).failures


@pytest.mark.parametrize(
    ("value", "route", "points"),
    [
        (-1000 * x**2, lambda ctx, x: x**2, ["1e-35"]),
        (sp.S.Zero, lambda ctx, x: x**2, ["1e-135"]),
        (sp.Piecewise((x, x > 1), (2 * x, True)), lambda ctx, x: x, ["1e-70", 2]),
        (x**2, lambda ctx, x: 0, ["1e-35"]),
        (sp.Matrix([x, -x]), lambda ctx, x: [x, x], ["1e-70"]),
        (sp.I * x, lambda ctx, x: -1j * x, ["1e-70"]),
    ],
)
def test_a_tiny_output_is_judged_by_its_own_size(tmp_path, value, route, points):
    assert any("agrees with by hand to 0" in x for x in failures(tmp_path, value, route, points))


@pytest.mark.parametrize(
    ("value", "route", "points"),
    [
        (x**2, lambda ctx, x: x**2, ["1e-35"]),
        (sp.S.Zero, lambda ctx, x: ctx.sin(ctx.pi * x), [1, 2]),
        (sp.sin(sp.pi * x), lambda ctx, x: 0, [1, 2]),
        (1 - sp.cos(x), lambda ctx, x: 2 * ctx.sin(x / 2) ** 2, ["1e-20", 1]),
        (sp.sqrt(x) ** 3 - x * sp.exp(sp.log(x) / 2, evaluate=False), lambda ctx, x: 0, ["1e-40"]),
    ],
)
def test_what_rounding_leaves_of_a_zero_is_no_failure(tmp_path, value, route, points):
    assert not failures(tmp_path, value, route, points)


def test_a_matrix_of_another_shape_is_a_failure(tmp_path):
    [failure] = failures(tmp_path, sp.Matrix([[x, x]]), lambda ctx, x: [x, x], [1])
    assert "in the shape (2, 1), but it has the shape (1, 2)" in failure


@pytest.mark.parametrize(
    ("points", "missed"),
    [
        ([1, 2], ["f: no case reaches the branch y, where x <= 0"]),
        ([1, -1], ["step: no case reaches the branch 7, where x > 5"]),
        ([-1, -9], ["f: no case reaches the branch x, where x > 0"]),
        ([1, -1, -9], []),
    ],
)
def test_a_branch_that_no_case_reaches_gives_a_warning(points, missed):
    derivation = Derivation("Branches")
    step = derivation.export("step", [x], {"y": sp.Piecewise((7, x > 5), (8, True))})
    value = sp.Piecewise((x, x > 0), (y, True))
    formula = derivation.export("f", [x], {"z": value}, let={y: step.call({x: -x})["y"]})
    derivation.check(formula, "by hand")(
        lambda ctx, rng: (Case({"x": z}, {"z": 0}) for z in points)
    )
    references = [(check, numeric.reference_cases(check, 20)) for check in derivation.checks]
    assert numeric.unreached(derivation.formulas, references) == missed
