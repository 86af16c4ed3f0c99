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
from flint import acb, acb_mat, arb, arb_mat

from twospin_sym import InputError, sources
from twospin_sym.checks import numeric, targets
from twospin_sym.checks.numeric import Case, Check
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.codegen.names import identifier
from twospin_sym.codegen.support import flint as balls
from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.functions import cn, dn, elliprf, elliprj, sn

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


def assert_gives(code, name, cases, digits=14):
    check = Check(name, "the test", cases)
    outcome = numeric.compare(check, numeric.reference_cases(check, 40), code, 40)
    assert not outcome.failures
    assert outcome.digits.keys() == set(code.targets)
    assert min(outcome.digits.values()) >= digits, outcome.digits


@pytest.mark.parametrize("name", POINTS)
def test_all_targets_give_the_declared_values(code, name):
    formula = formula_named(code, name)

    def cases(ctx, rng):
        for values in POINTS[name]:
            point = dict(zip(formula.inputs, map(sp.Rational, values), strict=True))
            expected = {k: reference(ctx, formula.expanded(k), point) for k in formula.outputs}
            yield Case(dict(zip(formula.inputs, values, strict=True)), expected)

    assert_gives(code, name, cases)


@pytest.mark.parametrize("m", [0.99999999997**2, 1 - 2**-53, 1, 1 + 2**-52, 0, 0.3, -40, 7])
@pytest.mark.parametrize("u", [1e-200, -0.7, 11, 50])
def test_jacobis_functions_keep_their_own_digits_near_m_equal_to_one(code, u, m):
    def cases(ctx, rng):
        values = {f.__name__: f(sp.Rational(u), sp.Rational(m)) for f in (sn, cn, dn)}
        yield Case({"x": u, "m": m}, {name: x.evalf(ctx.dps) for name, x in values.items()})

    assert_gives(code, "jacobi", cases, 14 if abs(u) < 1 else 12)


@pytest.mark.parametrize("n", [-5, -1e10, -1e32, 0.5 + 1j, 3 + 1e-9j, -7e8 - 1j, 1e12j, 40 - 3j])
@pytest.mark.parametrize(("phi", "m"), [(1, 0.5), (-8, 1 - 2**-20), (2, -1e6)])
def test_the_third_kind_keeps_its_digits_for_large_and_complex_n(code, n, phi, m):
    def cases(ctx, rng):
        with working_precision(600):
            value = ctx.convert(acb.elliptic_pi_inc(acb(n), acb(phi), acb(m)).mid())
        yield Case({"n": n.real, "x": n.real, "y": n.imag, "phi": phi, "m": m}, {"value": value})

    assert_gives(code, "complex_pole" if n.imag else "third_kind", cases, 13)


def test_the_third_kind_has_no_value_past_its_pole(code):
    for target in set(code.targets) - {"mpmath"}:
        for point in [(2, -20, 0.5), (2, 1, 0.5), (50, 1, 0.5)]:
            assert math.isnan(function(code, target, "third_kind")(*point)[0])


def test_mpmath_is_guarded_where_it_is_weak(code):
    ctx = targets.context(15)
    with working_precision(400):
        for name, point in [
            ("carlson_forms", (1, 2, 3, 1e-50, 1e80)),
            ("legendre_forms", (0.5, 1.5, 1 - 2**-53)),
            ("legendre_forms", (0.5, ctx.pi, 0.5)),
        ]:
            exact = function(code, "flint", name)(*map(float, point))
            values = function(code, "mpmath", name)(*point, ctx=ctx)
            assert list(values) == pytest.approx(list(map(float, exact)), rel=4e-16, abs=0)


def test_complex_functions_take_sympys_side_of_each_cut(code):
    def cases(ctx, rng):
        for point in (2, -2, 2j, -2j, 0.5, -0.5j, 1e-30 + 1e-30j, -3 - 1e-30j, 1e9 - 1e9j):
            exact = sp.Rational(point.real) + sp.I * sp.Rational(point.imag)
            names = formula_named(code, "cuts").outputs
            values = {x: getattr(sp, x)(exact.evalf(3 * ctx.dps)).evalf(ctx.dps) for x in names}
            yield Case({"c": point}, {x: y._to_mpmath(ctx.prec) for x, y in values.items()})

    assert_gives(code, "cuts", cases)


def test_matrices_and_complex_values_come_in_each_targets_own_types(code):
    def cases(ctx, rng):
        turn = ctx.expj(2)
        real, unitary = [[2, 1, 0], [5, turn.real, 4]], [[turn, 0], [3 - 4j, 1 / turn]]
        wave = ctx.expj(ctx.sqrt(5))
        yield Case({"x": 2, "c": 3 - 4j}, {"real": real, "unitary": unitary, "wave": wave})

    assert_gives(code, "matrices", cases)
    arrays = function(code, "numpy", "matrices")([[1], [2], [3], [4]], [0, 1, 1j, 2, 3])
    assert [(x.shape, x.dtype.kind) for x in arrays] == [
        ((4, 5, 2, 3), "f"), ((4, 5, 2, 2), "c"), ((4, 1), "c"),
    ]  # fmt: skip
    assert list(map(type, function(code, "flint", "matrices")(1, 1j))) == [arb_mat, acb_mat, acb]


def test_constants_keep_their_digits_however_they_are_written(code):
    def cases(ctx, rng):
        roots = sorted(ctx.polyroots([1, 0, 0, 0, -1, -1]), key=lambda z: (z.imag, z.real))
        gap = ctx.mpf(10) ** -40
        values = {
            "real_root": roots[2],
            "complex_root": roots[0],
            "cancelling": -(ctx.mpf(10) ** -60) / 2,
            "near_a_pole": ctx.pi / 2 / ctx.agm(1, ctx.sqrt(gap)),
            **dict.fromkeys(["long", "long_root", "balanced"], 1),
            "huge": ctx.mpf(10) ** 400 * ctx.exp(-690),
        }
        yield Case({"x": 3}, {name: 3 * value for name, value in values.items()})

    assert_gives(code, "constants", cases)


@pytest.mark.parametrize("exponent", [-2, -0.5, 2, 0.5, (2, 0.1), (0, 0.1), (1.5, 0.1)])
def test_the_ball_of_a_power_holds_every_value_near_zero(exponent):
    exponent = arb(*np.atleast_1d(exponent).tolist())
    ball = balls.power(arb(0.25, 0.5), exponent)
    for base in (-0.2, 1e-30, 0.25, 0.7):
        for power in (exponent.lower(), exponent.mid(), exponent.upper()):
            value = arb(base) ** power
            assert not value.is_finite() or not ball.is_finite() or value in ball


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


@pytest.mark.parametrize("decades", [0.01, 1, 10, 100, 300])
def test_carlsons_integrals_in_doubles_keep_their_digits_over_the_whole_range(code, decades):
    rng = random.Random(decades)
    for trial in range(30):
        point = [10 ** rng.uniform(-decades, decades) for _ in range(5)]
        point[0] *= trial % 3 != 0
        point[2] = 1.0 if trial % 6 == 0 else point[2]  # the complete integrals have their own path
        with working_precision(100 + 10 * int(decades)):
            exact = function(code, "flint", "carlson_forms")(*point)
        for target, tolerance in {"numpy": 1e-14, "c": 2e-15}.items():
            values = (
                function(code, target, "carlson_forms")(*point) if target in code.targets else ()
            )
            for value, expected in zip(values, map(float, exact), strict=False):
                if 1e-290 < expected < 1e290:
                    assert value == pytest.approx(expected, rel=tolerance, abs=0), (target, point)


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


def test_files_with_windows_line_ends_are_fresh(code, tmp_path):
    formula = formula_named(code, "nested")
    folder = Folder(Library("one", [Topic("one", "One", [formula])]))
    for name in folder.write(tmp_path):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes().replace(b"\n", b"\r\n"))
    assert not folder.differences(tmp_path, exclusive=True)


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
