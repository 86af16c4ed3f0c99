"""Every operation in every target, against SymPy's and mpmath's own values."""

import ast
import math
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from flint import arb

from twospin_sym import InputError, sources
from twospin_sym.checks import numeric, targets
from twospin_sym.checks.numeric import Case, Check
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.codegen.names import identifier
from twospin_sym.codegen.support import flint as balls
from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.functions import elliprf, elliprj

SCRIPT = Path(__file__).parent / "data" / "every_operation.py"
PYPROJECT = Path(__file__).parents[1] / "pyproject.toml"
POINTS = {
    "powers": [(0.7, 1.9), (3, 2)],
    "functions": [(0.7, 1.9), (0.3, 0.2), (-0.6, 0.25)],
    "branches": [(0, 2), (2, 1), (1, 2), (-2, 0.5), (-2, 1)],
    "legendre_forms": [(0.3, 1, 0.6), (-5, -8, 0.9), (0.5, 2, 0), (0, 40, -3)],
    "carlson_forms": [(0, 0.5, 1, 0.1, 7), (1, 1, 1, 1, 2)],
    "nested": [(0.5, 2)],
    "lambda": [range(1, 13)],
}
x, y = sp.symbols("x y", real=True)
needs_compiler = pytest.mark.skipif(not targets.compiler(), reason="there is no C compiler")


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    return tmp_path_factory.mktemp("code") / "generated"


@pytest.fixture(scope="module")
def code(root):
    library = sources.script_library(SCRIPT, sources.script_derivations(SCRIPT))
    Folder(library).write(root)
    strict = [*targets.C_FLAGS, "-Wshadow", "-Werror"]
    c_library = targets.compiled(root / "c" / "every_operation.c", root.parent, strict)
    return targets.Code(library, root, c_library)


def formula_named(code, name):
    return next(formula for formula in code.library.formulas if formula.name == name)


def function(code, target, name):
    return code.function(target, formula_named(code, name))


def reference(ctx, expression, point):
    if isinstance(expression, sp.Piecewise):
        expression = next(value for value, test in expression.args if test.subs(point))
    if type(expression).__name__.startswith("ellip"):  # SymPy's own values are not to be trusted
        name = type(expression).__name__.replace("tic_", "")
        return getattr(ctx, name)(*(reference(ctx, arg, point) for arg in expression.args))
    return ctx.convert(expression.subs(point).evalf(ctx.dps))


@pytest.mark.parametrize("name", POINTS)
def test_all_targets_give_the_declared_values(code, name):
    formula = formula_named(code, name)

    def cases(ctx, rng):
        for values in POINTS[name]:
            point = dict(zip(formula.inputs, map(sp.Rational, values), strict=True))
            expected = {k: reference(ctx, formula.expanded(k), point) for k in formula.outputs}
            yield Case(dict(zip(formula.inputs, values, strict=True)), expected)

    check = Check(name, "SymPy", cases)
    outcome = numeric.compare(check, numeric.reference_cases(check, 40), code, 40)
    assert not outcome.failures
    assert outcome.digits.keys() == set(code.targets)
    assert min(outcome.digits.values()) >= 14


def test_the_python_passes_ruff_and_mypy(code, root):
    for tool, options in (
        ("ruff", ["check", "--no-cache", "--config", PYPROJECT, root]),
        (
            "mypy",
            ["--config-file", PYPROJECT, "--cache-dir", PYPROJECT.parent / ".mypy_cache", root],
        ),
    ):
        pytest.importorskip(tool)
        result = subprocess.run(
            [sys.executable, "-m", tool, *options], capture_output=True, cwd=root.parent
        )
        assert result.returncode == 0, result.stdout.decode()


@pytest.mark.parametrize(
    ("target", "allowed"),
    [("numpy", {"numpy", "scipy"}), ("mpmath", {"mpmath"}), ("flint", {"flint"})],
)
def test_a_folder_needs_only_its_own_library(code, root, target, allowed):
    imported = set()
    for path in (root / target).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names == allowed


def test_numpy_broadcasts_takes_integers_and_is_silent_on_the_branch_not_taken(code):
    first = function(code, "numpy", "branches")([[0], [2]], [1, 2, 3]).first
    half = math.sin(2) / 2
    np.testing.assert_allclose(first, [[1, 1, 1], [half + 1, half, half]], rtol=1e-15)
    assert function(code, "numpy", "powers")(1, 10**6).whole == pytest.approx(-(999999.0**5))


def test_an_incomplete_integral_needs_no_complete_one(code):
    phi, ctx = np.array([0.3, 4.0]), targets.context(20)
    values = code.module("numpy", formula_named(code, "legendre_forms")).ellipf(phi, [2.0, 0.5])
    expected = [float(ctx.ellipf(0.3, 2)), float(ctx.ellipf(4, 0.5))]
    np.testing.assert_allclose(values, expected, rtol=1e-14)


def test_mpmath_works_at_the_precision_of_its_context(code):
    ctx = targets.context(60)
    assert function(code, "mpmath", "powers")(1, 3, ctx=ctx).constant == ctx.mpf(1) / 3


def test_an_undecided_branch_gives_the_union(code):
    third = function(code, "flint", "branches")(arb(2), arb(2, 1e-9)).third
    assert third.contains(2)
    assert third.contains(-2)


def test_balls_stay_finite_and_tight_at_the_edge_of_a_domain():
    with working_precision(200):
        zero, one, half_pi = arb(0, 1e-50), arb(1, 1e-50), arb.pi() / 2
        quarter = balls.ellipk(arb(0.5))
        for value, expected in [
            (balls.sqrt(zero), 0),
            (balls.square(zero), 0),
            (balls.nth_root(zero * zero, arb(3)), 0),
            (balls.power(zero, arb(1.5)), 0),
            (balls.asin(one), half_pi),
            (balls.acos(-one), 2 * half_pi),
            (balls.acosh(one), 0),
            (balls.elliprf(zero, one, one), half_pi),
            (balls.elliprj(zero, one, one, one), 1.5 * half_pi),
            (balls.ellipf(3 * half_pi, arb(0.5)), 3 * quarter),
        ]:
            assert value.overlaps(arb(expected))
            assert value.rad() < 1e-20
        assert balls.sqrt(zero).contains(arb("9.9e-26"))
        for outside in (balls.sqrt(-one), balls.asin(2 * one), balls.elliprf(-one, one, one)):
            assert not outside.is_finite()


@needs_compiler
@pytest.mark.parametrize("decades", [0.01, 1, 10, 100, 300])
def test_carlsons_integrals_in_c_keep_every_digit_over_the_whole_range(code, decades):
    rng = random.Random(decades)
    for trial in range(30):
        point = [10 ** rng.uniform(-decades, decades) for _ in range(5)]
        point[0] *= trial % 3 != 0
        point[2] = 1.0 if trial % 6 == 0 else point[2]  # the complete integrals have their own path
        with working_precision(100 + 10 * int(decades)):
            exact = function(code, "flint", "carlson_forms")(*point)
        values = function(code, "c", "carlson_forms")(*point)
        for value, expected in zip(values, map(float, exact), strict=True):
            if 1e-290 < expected < 1e290:
                assert value == pytest.approx(expected, rel=2e-15, abs=0), point


@needs_compiler
def test_carlsons_integrals_in_c_give_nan_outside_their_domain(code):
    carlson = function(code, "c", "carlson_forms")
    for point in ([-1, 1, 1], [0, 0, 1], [math.nan, 1, 1], [1, math.inf, 1]):
        assert np.isnan(carlson(*point, 1, 2)).all()
    assert np.isnan(carlson(1, 2, 3, -1, 2)).tolist() == [False, True, False]


@pytest.mark.parametrize("decades", [0.01, 1, 10, 39])
def test_carlsons_integrals_on_long_arrays_keep_every_digit(code, decades):
    rng = np.random.default_rng(1)
    x, p, y = np.sort(10 ** rng.uniform(-decades, 0, (3, 1000)), axis=0)
    x[::3], p[::5] = 0, y[::5]
    values = np.transpose(function(code, "numpy", "carlson_forms")(x, y, 1, p, 1))
    for i in range(40):
        with working_precision(500):
            exact = function(code, "flint", "carlson_forms")(x[i], y[i], 1, p[i], 1)
        assert values[i] == pytest.approx(list(map(float, exact)), rel=2e-15, abs=0)


def files_of(outputs, let=None):
    formula = Derivation("One").export("f", [x, y], outputs, let=let)
    return Folder(Library("one", [Topic("one", "One", [formula])])).files


def test_integrals_that_share_arguments_share_one_loop_in_c():
    branch = sp.Piecewise((elliprj(x, 1, 2, y), y > 0), (0, True))
    source = files_of({"a": elliprf(x, 1, 2), "b": branch, "c": elliprj(1, x, 2, 3)})["c/one.c"]
    body = source[source.index("one_f_result one_f(") :]
    assert (body.count("carlson("), body.count("ellipr")) == (1, 0)


def test_a_sum_of_hundreds_of_terms_can_be_generated():
    scope = {}
    exec(
        files_of({"a": sp.Add(*(x**i * y**j for i in range(20) for j in range(20)))})[
            "mpmath/one.py"
        ],
        scope,
    )
    assert scope["f"](2, 1).a == 20 * (2**20 - 1)


def test_declared_values_keep_their_names_and_grouping():
    gap = sp.Symbol("gap")
    outputs = {"a": gap * (x + y) + sp.sqrt(x), "b": gap**2 / sp.sqrt(x) + y**2 * sp.sin(y**2)}
    text = files_of(outputs, {gap: x - y})["numpy/one.py"]
    for line in ("gap = x - y", "sqrt_x = np.sqrt(x)", "y_sq = y * y", "gap * (x + y)"):
        assert line in text
    assert "Operations: 9 arithmetic, 1 sin, 1 sqrt." in text


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (sp.zeta(x), "zeta"),
        (sp.floor(sp.exp(sp.I * x)), "floor of a complex number"),
        (sp.Function("sin")(x), "sin"),
    ],
)
def test_what_cannot_be_generated_is_named(value, cause):
    with pytest.raises(InputError, match=f"formula f: .* {cause}"):
        files_of({"a": value})


def test_awkward_names_stay_recognisable(code):
    assert [identifier(name) for name in ("λ₁", "Ω", "u'", r"\omega_{1}", "2x")] == [
        "lambda1", "Omega", "u_prime", "omega_1", "x2x",
    ]  # fmt: skip
    result = function(code, "numpy", "lambda")(*range(12))
    assert result._fields == ("lambda_", "I", "y1", "count_", "int")
