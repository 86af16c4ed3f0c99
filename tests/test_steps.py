"""What a step refuses, what it assumes, and how it says so."""

import pytest
import sympy as sp
from sympy.physics.quantum import Dagger, Operator
from sympy.physics.quantum.boson import BosonOp

from twospin_sym import InputError, ProofError, first_integrals
from twospin_sym.symbolic import Derivation, Domain, rate_along, tidy
from twospin_sym.symbolic.judge import judge
from twospin_sym.symbolic.kernel.terms import equal
from twospin_sym.symbolic.steps import trial
from twospin_sym.symbolic.steps.step import Status

x, y, r, t = sp.symbols("x y r t", real=True)
p = sp.Symbol("p", positive=True)
n, f = sp.Symbol("n", integer=True), sp.Function("f")
A, B = sp.MatrixSymbol("A", 2, 2), sp.MatrixSymbol("B", 2, 2)
a, X = BosonOp("a"), Operator("X")
polar = Domain("r is the radius", equal={r: sp.sqrt(x**2 + y**2)})


@pytest.fixture
def d():
    return Derivation("A test")


@pytest.mark.parametrize(
    ("thing", "name"),
    [
        (A * B, "MatrixSymbol A"),
        (sp.Trace(A * B), "MatrixSymbol A"),
        (sp.Matrix([[sp.Determinant(A)]]), "MatrixSymbol A"),
        (a * Dagger(a), "BosonOp a"),
        (sp.exp(X) + x, "Operator X"),
        (sp.Symbol("n", commutative=False) ** 2, "Symbol n"),
        (sp.Function("f", commutative=False)(x), r"f\(x\)"),
        (sp.Quaternion(0, 1, x, 0), "Quaternion"),
        (sp.sin(x + sp.O(x**2)), "Order"),
        (sp.AccumBounds(-1, 1), "AccumulationBounds"),
        (sp.Integral(X * x, (x, 0, 1)), "Operator X"),
        (x + sp.oo, "not a finite number"),
    ],
)
def test_what_is_not_a_number_is_refused_by_name(d, thing, name):
    with pytest.raises(ProofError, match=name):
        d.prove("Even this", thing, thing)
    with pytest.raises(ProofError, match=name):
        tidy(thing)


def test_a_domain_is_held_to_the_same_vocabulary(d):
    with pytest.raises(ProofError, match="Operator X"):
        d.prove("Hidden", x * y, y * x, on=Domain(equal={x: X}))


def test_plain_symbols_and_functions_are_real(d):
    u = sp.Symbol("u")
    d.prove("Sizes", abs(u) ** 2 + abs(f(u)) ** 2, u**2 + f(u) ** 2)
    d.prove_antiderivative("Of a size", abs(u), u, u * abs(u) / 2)
    assert [step.warnings for step in d.steps] == [(), ()]


def test_two_symbols_of_one_name_are_refused_everywhere(d):
    other = sp.Symbol("x")
    for step in (
        lambda: d.prove("In the claim", x + other, other + x),
        lambda: d.prove("In the domain", x, x, on=Domain(positive=[other])),
        lambda: d.prove_antiderivative("The variable", sp.sin(other), x, x * sp.sin(other)),
        lambda: d.prove_rate("The flow", other**2, {x: 1}, 0),
    ):
        with pytest.raises(ProofError, match="2 different symbols are named x"):
            step()
    for call in (lambda: rate_along(other, {x: y}), lambda: first_integrals({x: y, y: -other})):
        with pytest.raises(InputError, match="2 different symbols are named x"):
            call()


@pytest.mark.parametrize(
    "on",
    [
        Domain(positive=[x - 2, 1 - x]),
        Domain(zero={x: x**2 + 1}),
        Domain(positive=[x * y, -x * r, y * r]),
        Domain(positive=[sp.sin(x) - 1]),
        Domain(positive=[-x], chart={x: p}),
        Domain(zero={p: p + 1}),
    ],
)
def test_an_empty_domain_fails_and_can_be_proved_so(d, on):
    with pytest.raises(ProofError, match="the domain is empty"):
        d.prove("Even this", y, y, on=on)
    d.prove_impossible("No point", on=on)
    assert "There is no point" in str(d.steps[0])


def test_a_domain_with_a_point_is_not_impossible(d):
    with pytest.raises(ProofError, match="try x = 2"):
        d.prove_impossible("Thin", on=Domain(nonnegative=[-((x - 2) ** 2)]))


def test_a_thin_domain_is_judged_and_one_without_a_point_is_reported(d):
    d.prove("Thin", abs(x), x, on=Domain(positive=[x - 1000, sp.Rational(1000001, 1000) - x]))
    d.prove("Out of reach", x, x, on=Domain(positive=[sp.airyai(x) - 2]))
    thin, unknown = d.steps
    assert (thin.points > 0, thin.warnings) == (True, ())
    assert (unknown.points, "no point of the domain was found" in str(unknown)) == (0, True)


def test_the_judge_overrules_a_prover_that_is_wrong():
    with pytest.raises(ProofError, match=r"false: at x = .*yet the prover accepts it"):
        trial.tried(
            lambda setting: [equal(setting.read(x), setting.read(x))],
            lambda on, **points: judge(abs(x), "=", x, on, **points),
            Domain(),
        )


@pytest.mark.parametrize(
    ("state", "said"),
    [
        (lambda d: d.prove("A", abs(x), x, on=Domain(positive=[x])), "where x > 0"),
        (lambda d: d.prove("A", abs(x), x, on=Domain(chart={x: p})), "where x = p, p > 0"),
        (lambda d: d.prove("A", y, 0, on=Domain(zero={y: x * y})), "where x·y = 0, x ≠ 0"),
        (lambda d: d.prove("A", (x**2 - 1) / (x - 1), x + 1), "where x − 1 ≠ 0"),
        (lambda d: d.prove("A", sp.tan(x) * sp.cos(x), sp.sin(x)), "where cos(x) ≠ 0"),
        (lambda d: d.prove_antiderivative("A", sp.cos(y * x), x, sp.sin(y * x) / y), "y ≠ 0"),
        (lambda d: d.prove("A", r**2, x**2 + y**2, on=polar), "where r = √(x² + y²)"),
        (lambda d: d.prove_positive("A", 1 + r, on=Domain(equal={r: sp.sqrt(x)})), "x ≥ 0"),
        (lambda d: d.prove("A", x + x, 2 * x, shown=sp.Symbol("z")), "z ≔ 2x"),
        (lambda d: d.prove("A", x, x, shown=x + 1), "\n    Both sides come to x\n"),
        (lambda d: d.prove_rate("A", r, {x: x, y: y}, r, on=polar), "dx/dt = x, dy/dt = y"),
        (
            lambda d: d.prove("A", x**2, x**2, shown=sp.Derivative(x**3, x)),
            "\n    Both sides come to x²\n",
        ),
        (lambda d: d.prove("A", sp.Derivative(abs(x), x), sp.sign(x)), "x ≠ 0"),
        (lambda d: d.prove_rate("A", sp.Piecewise((1, x > 0), (0, True)), {x: 1}, 0), "x ≠ 0"),
        (lambda d: d.prove_limit("A", f(x), x, 0, f(0)), "for smooth real f(0), f(x)"),
        (lambda d: d.check_positive("A", x, at=[{x: 1}, {x: 2}]), "at x = 1; at x = 2"),
    ],
)
def test_a_step_says_what_it_assumed(d, state, said):
    state(d)
    assert said in str(d.steps[0])


def test_a_defined_name_cannot_be_shown_for_something_else(d):
    d.define("The difference", r, x - y)
    d.prove("The sum", x + y, (x**2 - y**2) / (x - y), shown=r)
    assert (d.steps[1].lhs, len(d.steps[1].warnings)) == (x + y, 1)


def test_what_has_no_law_can_still_take_part(d):
    entry, wave = sp.IndexedBase("v")[1], f(x - p * t)
    d.prove("An entry", (entry * x).diff(x), entry)
    for whole in (sp.Derivative(f(x), (x, n)), sp.Limit(f(x), x, sp.oo), sp.UnevaluatedExpr(x)):
        d.prove("A square", (whole + 1) ** 2, whole**2 + 2 * whole + 1)
    d.prove_positive("A wave's energy", wave.diff(t) ** 2 + wave.diff(x) ** 2, strict=False)
    d.prove_positive("Rising", p * f(t).diff(t), on=Domain(positive=[f(t).diff(t)]))
    d.prove_positive("Real", 1 + sp.polylog(2, -p) ** 2 + sp.uppergamma(x, p) ** 2)
    d.prove_antiderivative("By a function", f(t), f(t), f(t) ** 2 / 2)
    assert "v[1]" in str(d)


def test_a_complex_flow_moves_the_conjugate_too(d):
    z = sp.Symbol("z", complex=True)
    d.prove_rate("The norm", z * z.conjugate() + abs(z), {z: -sp.I * p * z}, 0)
    with pytest.raises(ProofError, match="false"):
        d.prove_rate("The real part", sp.re(z), {z: sp.I}, sp.I)


def test_a_rate_at_a_corner_is_refused(d):
    with pytest.raises(ProofError):
        d.prove_rate("At 0", abs(x), {x: 1}, 0, on=Domain(equal={x: 0}))


def test_a_symbol_is_named_where_it_first_appears(d):
    d.introduce({x: "the position"})
    d.prove("A", (x + y) ** 2, x**2 + 2 * x * y + y**2)
    assert d.steps[1].undefined == (y,)
    assert "x: the position" in str(d)
    assert "for real y" in str(d)


def test_a_divisor_that_is_zero_is_named(d):
    with pytest.raises(ProofError, match="divides by x, which is zero"):
        d.prove("0/0", sp.sin(x) / x, 1, on=Domain(equal={x: 0}))


def test_a_rate_moves_what_the_domain_defines(d):
    d.prove_rate("Turning", r, {x: -y, y: x}, 0, on=polar)
    d.prove_rate("Kept", r, {x: -y, y: x}, 0, on=Domain(zero={r: r**2 - x**2 - y**2}))
    with pytest.raises(ProofError, match="false"):
        d.prove_rate("Growing", r, {x: x, y: y}, 0, on=polar)
    with pytest.raises(ProofError, match="r depends on x"):
        d.prove_rate("Tied", r, {x: x}, 0, on=Domain(zero={r: r**2 - x**2 - 1}))


@pytest.mark.parametrize(
    ("result", "jumps"),
    [
        (sp.atan(sp.tan(x / 2) / 3), True),
        (sp.atan(1 / x), True),
        (sp.atan2(x, -1), True),
        (sp.log(sp.I * x - 1), True),
        (sp.Piecewise((x, x > 0), (x + 1, True)), True),
        (sp.log(sp.cos(x)), False),
        (sp.asin(x), False),
        (sp.log(x + sp.sqrt(x**2 + 1)), False),
    ],
)
def test_an_antiderivative_that_may_jump_gets_a_warning(d, result, jumps):
    d.prove_antiderivative("A", sp.simplify(result.diff(x)), x, result)
    assert ["may jump" in warning for warning in d.steps[0].warnings] == [True] * jumps


def test_an_integral_needs_an_antiderivative_without_a_jump(d):
    wave, result = 1 / (5 + 3 * sp.cos(x)), sp.atan(sp.tan(x / 2) / 2) / 2
    assert d.prove_integral("Short", wave, (x, 0, sp.pi / 2), result) == sp.atan(sp.S.Half) / 2
    with pytest.raises(ProofError, match="may vanish"):
        d.prove_integral("Long", wave, (x, 0, 2 * sp.pi), result)


@pytest.mark.parametrize("growing", [sp.cosh(y * x), sp.Function("f")(x), x * sp.sin(x)])
def test_zero_times_an_unknown_limit_is_not_zero(d, growing):
    with pytest.raises(ProofError, match="limit"):
        d.prove_integral("Endless", (growing / x).diff(x), (x, 1, sp.oo), growing / x)


def test_a_limit_is_taken_only_where_the_expression_is_continuous(d):
    d.prove_limit("Smooth", sp.atan(1 / (p + x)), x, 0, sp.pi / 2 - sp.atan(p))
    d.prove_limit("Far", sp.atan(x) + x * sp.exp(-p * x), x, sp.oo, sp.pi / 2)
    for jumping in (sp.sign(x), sp.floor(x), sp.sin(x) / x, sp.acot(x) - sp.pi / 2):
        with pytest.raises(ProofError):
            d.prove_limit("Not so", jumping, x, 0, 0)


def test_dependence_bounds_and_solutions_are_steps_that_can_fail(d):
    on = Domain(equal={x: p * sp.cos(t), y: p * sp.sin(t)})
    assert d.prove_function_of("Radial", x**2 + y**2, [p], on=on) == p**2
    d.prove_at_most("Within the disc", x, p, on=on)
    assert d.prove_solution("Linear", [p * x - 1], {x: 1 / p}) == {x: 1 / p}
    assert {step.status for step in d.steps} == {Status.PROVED}
    for step, cause in (
        (lambda: d.prove_function_of("A", x**2 + 100 * y**2, [p], on=on), "which holds t"),
        (lambda: d.prove_at_most("A", 100 * x, p, on=on), "false"),
        (lambda: d.prove_at_most("A", x + sp.I, x + sp.I + 1), "real"),
        (lambda: d.prove_solution("A", [p * x - 1], {x: p}), "false"),
        (lambda: d.prove_solution("A", [p**2 - 4], {p: -2}), "cannot be −2"),
        (lambda: d.prove_solution("A", [2 * n - 1], {n: sp.S.Half}), "cannot be 1/2"),
        (lambda: d.prove_solution("A", [p * x - 1], {x: 1 / p, y: 0}), "no equation holds y"),
    ):
        with pytest.raises(ProofError, match=cause):
            step()


def test_an_argument_is_marked_as_not_checked(d):
    d.argue("By induction", "It holds for 1,\nand carries over.", sp.Le(x, y))
    assert "[argued, not machine-checked]\n    It holds for 1, and carries over." in str(d)


def test_a_false_bound_names_its_sides_as_they_were_given(d):
    with pytest.raises(ProofError, match="the right side is 2 and the left side is 3"):
        d.prove_at_most("Too much", 3, 2)
