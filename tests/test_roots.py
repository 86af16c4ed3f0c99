"""A formula that holds a root, or calls another formula, in every target."""

import math

import numpy as np
import pytest
import sympy as sp
from flint import arb

from twospin_sym import InputError
from twospin_sym.checks import targets
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.numbers.precision import working_precision
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.functions import root_of

x, y, a, e = sp.symbols("x y a e", real=True)
half = sp.Rational(1, 2)
ANOMALY = root_of(x - e * sp.sin(x) - a, (x, a - 1, a + 1))
# Each root, its closed form, and values of a.
ROOTS = {
    "cube": (root_of(x**3 - a, (x, -10, 20)), sp.sign(a) * sp.cbrt(abs(a)), [2, -7, 0, 1e-90]),
    "falling": (root_of(sp.cos(x) - a, (x, 0, sp.pi)), sp.acos(a), [0.3, -0.999]),
    "poles": (root_of(sp.tan(x) - a, (x, sp.pi / 2, 3 * sp.pi / 2)), sp.pi + sp.atan(a), [-1e6, 9]),
    "steep": (root_of(sp.exp(x) - a, (x, -sp.oo, sp.oo), guess=500), sp.log(a), [3, 1e-200]),
    "overflow": (
        root_of(sp.sinh(x) - a, (x, -sp.oo, sp.oo), guess=0), sp.asinh(a), [1e3],
    ),
    "lambert": (root_of(a - x * sp.exp(x), (x, 0, 1000)), sp.LambertW(a), [1e300, 1e308]),
    "inf_minus_inf": (
        root_of(sp.exp(2 * x) - sp.exp(x) - a, (x, 0, sp.oo), guess=2000),
        sp.log(half + sp.sqrt(a + half**2)), [1e30, 1e300],
    ),
    "scaled": (root_of(sp.exp(x) / 10**30 - a, (x, 0, 1000)), sp.log(10**30 * a), [1e270]),
    "flat": (root_of(sp.atan(x) - a, (x, -1000, 3000)), sp.tan(a), [1, 0, -1e-40]),
    "any_size": (root_of(sp.log(x) - a, (x, 0, sp.oo), guess=1), sp.exp(a), [-2.5, 40]),
    "tiny": (root_of(a - 1 / x**2, (x, 0, 1)), 1 / sp.sqrt(a), [1e100, 2]),
    "at_an_end": (root_of(x + x**2 - a - a**2, (x, 0, 1)), a, [0, 1, 1e-30]),
    "kink": (root_of(2 * x + abs(x) - a, (x, -5, 7)), sp.Min(a, a / 3), [-1, 2]),
    "nested": (root_of(root_of(y**3 - x, (y, 0, 9)) - a, (x, half, 99)), a**3, [1.5, 4]),
    "slope": (root_of(x**3 - a, (x, 0, 9)).diff(a), sp.cbrt(a) / (3 * a), [2]),
    "guarded": (
        root_of(sp.Piecewise((x / a, x > 1), (x, True)) - half, (x, 0, 1)), half, [0],
    ),
}  # fmt: skip


@pytest.fixture(scope="module")
def code(tmp_path_factory):
    first, second, elsewhere = Derivation("First"), Derivation("Second"), Derivation("Elsewhere")
    for name, (root, _, _) in ROOTS.items():
        first.export(name, [a], {"x": root})
    kepler = first.export("kepler", [a, e], {"anomaly": ANOMALY, "twice": 2 * a})
    inverse = elsewhere.export("inverse", [x], {"y": 1 / x}).call
    both = kepler.call({a: inverse({x: a})["y"]})
    outputs = {
        "above": sp.Piecewise((both["anomaly"] + both["twice"], a > 0), (0, True)),
        "below": sp.Piecewise((both["twice"] + ANOMALY, a < 0), (0, True)),
        "back": root_of(kepler.call({a: x})["anomaly"] - a, (x, -9, 9)),
    }
    second.export("caller", [a, e], outputs)
    library = Library(
        "roots", [Topic(d.title.lower(), d.title, d.formulas) for d in (first, second)]
    )
    root = tmp_path_factory.mktemp("roots")
    Folder(library).write(root)
    strict = [*targets.C_FLAGS, "-Wshadow", "-Werror"]
    return targets.Code(library, root, targets.compiled(root / "c" / "roots.c", root, strict))


def named(code, name):
    return next(formula for formula in code.library.formulas if formula.name == name)


def assert_agrees(code, name, inputs, expected):
    ctx = targets.context(60)
    for target in code.targets:
        values = code.evaluator(target, named(code, name))(inputs, 50)
        for output, exact in expected.items():
            value, exact = values[output], ctx.convert(sp.N(exact, 60))
            tolerance = 1e-14 if target in targets.IN_DOUBLES else 1e-46
            if target == "flint":
                with working_precision(300):
                    assert value.overlaps(arb(exact) * arb(1, 1e-58)), (inputs, output)
                assert value.rad() <= tolerance * (abs(exact) or 1), (inputs, output)
            else:
                assert abs(value - exact) <= tolerance * abs(exact), (target, inputs, output)


@pytest.mark.parametrize("name", ROOTS)
def test_every_target_finds_the_root_to_its_last_digits(code, name):
    _, closed_form, points = ROOTS[name]
    for point in points:
        assert_agrees(code, name, {"a": point}, {"x": closed_form.subs(a, sp.Rational(point))})


@pytest.mark.parametrize(("name", "point"), [("falling", 2), ("at_an_end", 1.001), ("tiny", -1)])
def test_a_bracket_without_a_root_gives_no_number(code, name, point):
    for target in set(code.targets) - {"mpmath"}:
        assert math.isnan(code.evaluator(target, named(code, name))({"a": point}, 30)["x"])
    with pytest.raises(ValueError, match="no root"):
        code.function("mpmath", named(code, name))(point)


@pytest.mark.parametrize("point", [1e30, -1e300, 1e308])
def test_a_first_step_far_into_overflow_is_taken_back(code, point):
    for target in set(code.targets) & set(targets.IN_DOUBLES):
        root = code.evaluator(target, named(code, "overflow"))({"a": point}, 30)["x"]
        assert root == pytest.approx(math.asinh(point), rel=1e-15)


def test_the_edge_of_an_overflow_is_not_taken_for_a_root(code):
    for target in set(code.targets) & set(targets.IN_DOUBLES):
        assert math.isnan(code.evaluator(target, named(code, "scaled"))({"a": 1e290}, 30)["x"])


def test_keplers_equation_is_solved_near_its_inflections_too(code):
    rng = np.random.default_rng(1)
    mean = np.pi * rng.integers(-300, 300, 200) + rng.normal(size=200) * 10 ** rng.uniform(
        -5, 0, 200
    )
    eccentricity = np.array([[0], [0.3], [0.9]])
    found = code.function("numpy", named(code, "kepler"))(mean, eccentricity).anomaly
    for row, ecc in zip(found, eccentricity[:, 0], strict=True):
        with working_precision(100):
            exact = [float(code.function("flint", named(code, "kepler"))(m, ecc)[0]) for m in mean]
        np.testing.assert_allclose(row, exact, rtol=3e-15)
        if "c" in code.targets:
            in_c = [code.function("c", named(code, "kepler"))(m, ecc)[0] for m in mean]
            np.testing.assert_allclose(in_c, exact, rtol=3e-15)


@pytest.mark.parametrize("radius", [1e-20, 0.01, 3])
def test_a_ball_holds_the_root_for_every_value_of_its_parameters(code, radius):
    with working_precision(200):
        kepler = code.function("flint", named(code, "kepler"))
        ball = kepler(arb(1, radius), arb(0.5)).anomaly
        assert ball.rad() < 4 * radius
        for side in (-1, 0, 1):
            assert kepler(1 + side * arb(radius), arb(0.5)).anomaly in ball


def test_a_thousand_digits_take_one_value_at_full_precision(code):
    support, precisions = code.module("flint", named(code, "kepler"))._support, []

    def residual(x):
        precisions.append(arb.pi().rel_accuracy_bits())
        return x.exp() - 2

    with working_precision(3400):
        root = support.find_root(residual, arb.exp, arb(0), arb(1), arb(0.5), arb(0))
        assert root.overlaps(arb(2).log())
    assert root.rel_accuracy_bits() > 3390
    assert sum(bits > 3000 for bits in precisions) == 1


@pytest.mark.parametrize("point", [2, 0, -half])
def test_a_formula_calls_another_only_in_the_branches_that_need_it(code, point):
    exact = {
        name: value.subs({a: point, e: half})
        for name, value in named(code, "caller").outputs.items()
    }
    exact["back"] = point - half * sp.sin(point)
    assert_agrees(code, "caller", {"a": float(point), "e": 0.5}, exact)


def test_numpy_takes_each_point_through_its_own_branch(code):
    caller, points = code.function("numpy", named(code, "caller")), [2, 0, -0.5]
    expected = np.transpose([caller(point, 0.5) for point in points])
    np.testing.assert_allclose(np.array(caller(points, [[0.5], [0.5]]))[:, 1], expected, rtol=1e-15)
    assert caller([], 0.5).back.shape == (0,)


def test_the_unknown_is_bound():
    assert ANOMALY.free_symbols == {a, e}
    assert ANOMALY.subs(x, 1) == ANOMALY
    assert ANOMALY.diff(a) == 1 / (1 - e * sp.cos(ANOMALY))


@pytest.mark.parametrize(
    ("value", "bracket", "cause"),
    [
        (x - a, (x, 0), "needs a bracket"),
        (a, (x, 0, 1), "no expression in"),
        (x - a, (x, 0, x), "must not depend"),
        (x - a, (x, 0, sp.oo), "needs a guess"),
        (x - a, (x, 1, 0), "wrong way round"),
        ("x - a", (x, 0, 1), "SymPy expressions"),
    ],
)
def test_a_malformed_root_is_refused(value, bracket, cause):
    with pytest.raises(InputError, match=cause):
        root_of(value, bracket)
