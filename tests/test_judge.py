"""The judge alone: it finds what is false, and never fails what is true."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import mpmath
import pytest
import sympy as sp
from sympy import I, Integral, Rational, cos, exp, log, oo, pi, sin, sqrt

from twospin_sym.symbolic import Domain
from twospin_sym.symbolic.functions import cn, dn, elliprf, elliprj, sn
from twospin_sym.symbolic.judge import judge, judge_antiderivative

x, y, z, t = sp.symbols("x y z t", real=True)
p, q = sp.symbols("p q", positive=True)
c, n, plain = sp.Symbol("c", complex=True), sp.Symbol("n", integer=True), sp.Symbol("u")
f, psi = sp.Function("f"), sp.Function("psi", complex=True)
A = sp.IndexedBase("A")
anywhere = Domain()
circle = Domain(zero={y: x**2 + y**2 - 1})
unit = Domain(chart={x: p / (1 + p)})
nothing = sin(x) ** 2 + cos(x) ** 2 - 1
chain = sp.symbols("a:7", real=True)
ascending = Domain(positive=[b - a for a, b in pairwise(chain)])


@pytest.mark.parametrize(
    ("lhs", "relation", "rhs", "on"),
    [
        (nothing, "=", 0, anywhere),
        (nothing, "≥", 0, anywhere),
        (sqrt(nothing), "=", 0, anywhere),
        (1 - sp.tanh(100 * x) ** 2, "=", sp.sech(100 * x) ** 2, anywhere),
        (1 - sp.tanh(100 * x), ">", 0, anywhere),
        ((1 + p / 10**300) ** 2 - 1, "=", p * (2 + p / 10**300) / 10**300, anywhere),
        (log(1 + exp(-1000 * p)), ">", 0, anywhere),
        (exp(I * x), "=", cos(x) + I * sin(x), anywhere),
        (exp(I * x) + exp(-I * x) + 3, ">", 0, anywhere),
        (sp.Abs(plain + I) ** 2, "=", plain**2 + 1, anywhere),
        (sp.Abs(c) ** 2, "=", c * c.conjugate(), anywhere),
        (sin(pi * n / 2) ** 2, "=", (1 - (-1) ** n) / 2, anywhere),
        (x * sp.sign(x), "=", abs(x), anywhere),
        (sp.Derivative(f(x) ** 2, x, 2), "=", (f(x) ** 2).diff(x, 2), anywhere),
        (sp.Derivative(f(x * y), x, y), "=", f(x * y).diff(x, y), anywhere),
        (Integral(exp(-p * t**2), (t, -oo, oo)), "=", sqrt(pi / p), anywhere),
        (Integral(1 / sqrt(1 - t**2), (t, 0, 1)), "=", pi / 2, anywhere),
        (Integral(t**2, (t, 0, x)) / 10**70, "=", x**3 / 3 / 10**70, anywhere),
        (Integral(sin(t), (t, -x, x)), "=", 0, anywhere),
        (Integral(x * y, (x, 0, y), (y, 0, 1)), "=", Rational(1, 8), anywhere),
        (A[1], "=", sp.Sum(A[n], (n, 1, 2)) - A[2], anywhere),
        (sp.Sum(n, (n, 1, 10)), "=", 55, anywhere),
        (sp.Limit(sin(x * t) / t, t, 0), "=", x, anywhere),
        (sn(y, x) ** 2 + cn(y, x) ** 2, "=", dn(y, x) ** 2 + x * sn(y, x) ** 2, unit),
        (x * elliprf(1 - x**2, 1 - x**3, 1), "=", sp.elliptic_f(sp.asin(x), x), unit),
        (elliprj(p, p, p, p), "=", p ** Rational(-3, 2), anywhere),
        (sqrt(1 - x**2), "=", abs(y), circle),
        (abs(x - 1), "=", 1 - x, unit),
        (x, ">", 0, Domain(zero={x: x**5 + x - p})),
        (x, "=", log(p), Domain(zero={x: exp(x) - p})),
        (x, "=", y, Domain(zero={x: (x - y) ** 2})),
        (chain[-1], ">", chain[0], ascending),
        (plain.conjugate(), "=", plain, anywhere),
        (plain**2, "=", -(x**2), Domain(equal={plain: I * x})),
        (cos(x) ** 2, "=", 1 - y**2, Domain(equal={sin(x): y})),
    ],
)
def test_a_true_claim_passes_at_some_points(lhs, relation, rhs, on):
    verdict = judge(lhs, relation, rhs, on)
    assert verdict.points
    assert verdict.disagreement is None


@pytest.mark.parametrize(
    ("lhs", "relation", "rhs", "on"),
    [
        (sqrt(x**2), "=", x, anywhere),
        (sqrt(x * y), "=", sqrt(x) * sqrt(y), anywhere),
        (log(x**2), "=", 2 * log(x), anywhere),
        (sp.asin(sin(x)), "=", x, anywhere),
        (sp.cbrt(x**3 + 3 * x**2 + 3 * x + 1), "=", x + 1, anywhere),
        (sp.sign(x) ** 2, "=", 1, anywhere),
        (x**2, ">", 0, anywhere),
        (x + Rational(1, 10**200), "=", x, anywhere),
        (p / 10**70, "=", -p / 10**67, anywhere),
        (nothing, "=", exp(-p) / 10**80, anywhere),
        (sp.Abs(c) ** 2, "=", c**2, anywhere),
        (1 + c**2, ">", 0, anywhere),
        (sp.Abs(psi(x)) ** 2, "=", psi(x) ** 2, anywhere),
        (sp.acos(2) ** 2, "≥", 0, anywhere),
        (Integral(I * x * t, (t, 0, 1)) ** 2, "≥", 0, anywhere),
        (f(x + y), "=", f(x) + f(y), anywhere),
        (f(x, y), "=", f(y, x), anywhere),
        (A[1], "=", A[2], anywhere),
        (x, "=", sp.Symbol("x"), anywhere),
        (sp.Dummy("d"), "=", sp.Dummy("d"), anywhere),
        (sqrt(1 - x**2), "=", y, circle),
        ((x - 1) * (x - 2), "=", 0, Domain(zero={x: (x - 1) * (x - 2) * (x - 3)})),
        (sp.Matrix([x, y]), "=", sp.Matrix([x, x]), anywhere),
        (sp.Matrix([x, y]), "=", sp.Matrix([[x, y]]), anywhere),
    ],
)
def test_a_false_claim_is_refuted(lhs, relation, rhs, on):
    assert judge(lhs, relation, rhs, on).disagreement


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sp.sign(nothing) ** 2, 0),
        (sp.Piecewise((1, sp.Eq(nothing, 0)), (2, True)), 1),
        (sp.floor(1 + nothing), 1),
        (log(exp(I * x) * (I * sin(x) - cos(x))), I * pi),
        (Integral(abs(t), (t, -1, 2)), Rational(5, 2)),
        (Integral(exp(-(10**8) * (t - 3) ** 2), (t, -oo, oo)), sqrt(pi) / 10**4),
        (Integral(sin(t) / t, (t, 0, oo)), pi / 2),
        (exp(exp(exp(100 * p))) * nothing, 0),
    ],
)
def test_what_rounding_or_quadrature_decides_is_never_held_against_a_claim(lhs, rhs):
    assert judge(lhs, "=", rhs, anywhere).disagreement is None


def test_a_disagreement_shows_the_point_and_both_values():
    verdict = judge(y, "=", 0, Domain(equal={y: x + 1}, zero={x: 2 * x + 5}))
    assert verdict.disagreement == (
        "at x = −2.5, y = −1.5, the left side is −1.5 and the right side is 0"
    )


@pytest.mark.parametrize(
    "on",
    [
        Domain(positive=[x - 2, 1 - x]),
        Domain(zero={x: x**2 + 1}),
        Domain(equal={x: -p}, chart={x: q}),
        Domain(zero={p: p + q}),
        circle.also(positive=[x**2 + y**2 - 1]),
    ],
)
def test_an_empty_domain_has_no_point(on):
    assert judge(x, "=", 7, on).points == 0


def test_hints_lead_into_a_thin_domain_and_are_read_only_then():
    thin = Domain(positive=[x - 5000, 5001 - x])
    assert judge(x, "=", 0, thin).points == 0
    assert judge(x, "=", 0, thin, hints=[{x: 7}]).points == 0
    assert judge(x, "=", Rational(10001, 2), thin, hints=[{x: Rational(10001, 2)}]).disagreement
    assert judge(x, "=", x, anywhere, hints=(1 / 0 for _ in "x")).points > 3


def test_an_antiderivative_is_differentiated_through_definitions():
    on = Domain(equal={y: 1 + x**2})
    assert judge_antiderivative(x / sqrt(y), x, sqrt(y), on).disagreement is None
    assert "the integrand is" in judge_antiderivative(y, x, x * y, on).disagreement
    assert judge_antiderivative(f(t), f(t), f(t) ** 3, anywhere).disagreement
    assert judge_antiderivative(2 * f(t), f(t), f(t) ** 2, anywhere).disagreement is None
    assert judge_antiderivative(sp.sign(x), x, abs(x), anywhere).disagreement is None
    assert judge_antiderivative(sp.Heaviside(x, 1), x, sp.Max(x, 0), anywhere).disagreement is None


def test_what_it_cannot_evaluate_is_named():
    verdict = judge(sp.airyai(x), "=", 0, anywhere)
    assert (verdict.points, verdict.obstacle) == (0, "it does not know airyai")
    assert "symbolic order" in judge(sp.Derivative(f(x), (x, n)), "=", 0, anywhere).obstacle


def test_threads_and_the_global_precision_change_nothing():
    def verdict(_):
        return judge(sp.elliptic_k(x) * nothing + sp.asin(sin(3 * x)), "=", 3 * x, unit)

    expected = verdict(0)
    with mpmath.workdps(3), ThreadPoolExecutor(3) as pool:
        assert set(pool.map(verdict, range(3))) == {expected}


def test_a_suspect_is_tried_but_not_believed():
    claim = (1000 * x - 7777) ** 2 + y**2, ">", Rational(1, 10**6)
    assert judge(*claim, anywhere).disagreement is None
    suspects = [{x: Rational(7777, 1000), y: 0}]
    assert "x = 7.777" in judge(*claim, anywhere, suspects=suspects).disagreement
    assert judge(*claim, unit, suspects=suspects).disagreement is None
    assert judge(n**2, "≥", n, anywhere, suspects=[{n: Rational(1, 2)}]).disagreement is None
    assert judge(p, ">", 0, anywhere, suspects=[{p: 0}, {p: -1}]).disagreement is None
