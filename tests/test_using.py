"""Steps that rest on earlier ones, on a rate over an interval, or on a change of sign."""

import json
import pickle
from unittest import mock

import pytest
import sympy as sp

from twospin_sym.errors import InputError, ProofError
from twospin_sym.symbolic import Derivation, Domain
from twospin_sym.symbolic.judge import Verdict
from twospin_sym.symbolic.kernel import replay
from twospin_sym.symbolic.steps import claims, course_claims
from twospin_sym.symbolic.steps.certificates import encoded
from twospin_sym.symbolic.steps.step import Status

t, x, y, z = sp.symbols("t x y z", real=True)
T, a, k = sp.symbols("T a k", positive=True)
f, g, u = (sp.Function(name, real=True) for name in "fgu")
TURNING = Domain(
    equal={f(t).diff(t): u(t) * g(t), g(t).diff(t): -u(t) * f(t), f(0): 1, g(0): 0},
    nonnegative=[1 - u(t) ** 2],
    over=(t, 0, T),
)
LATER = Domain(over=(t, 0, sp.oo))


@pytest.fixture
def d():
    d = Derivation("Test")
    d.prove_by_rate("tangent", sp.exp(t), ">=", 1 + t, on=LATER)
    d.prove_by_rate("parabola", sp.exp(t), ">=", 1 + t + t**2 / 2, on=LATER, using=["tangent"])
    d.prove_by_rate("circle", f(t) ** 2 + g(t) ** 2, "=", 1, on=TURNING)
    slow = Domain(nonnegative=[k - f(t).diff(t)], over=(t, 0, T))
    d.prove_by_rate("slow", f(t), "<=", f(0) + k * t, on=slow)
    return d


@pytest.fixture
def unjudged():
    """So that it is the kernel which refuses what is false."""
    with (
        mock.patch.object(claims, "judge", return_value=Verdict(5)),
        mock.patch.object(course_claims, "judge", return_value=Verdict(5)),
    ):
        yield


def replays(step):
    again = replay.replayed(json.loads(json.dumps(encoded(step))))
    return [x.fact for x in again] == [y.fact for x in step.certificates for y in x.theorems]


@pytest.mark.parametrize(
    ("small", "large", "on", "using"),
    [
        (1 + t + t**2 / 2, sp.exp(t), Domain(positive=[t]), "parabola"),
        (a**2 * k**2 / 2, sp.exp(a * k), Domain(), "parabola"),
        (t**2 / 2, sp.exp(t), Domain(equal={t: x**2}), "parabola"),
        (f(T) + g(T / 2), 2, TURNING, "circle"),
        (g(T), T, TURNING, ("slow", {f(x): g(x), k: 1, t: T})),
        (g(0), g(T) + T, TURNING, ("slow", {f(x): g(T - x), k: 1, t: T})),
    ],
)
def test_a_step_rests_on_an_earlier_one(d, small, large, on, using):
    first = ["circle"] * isinstance(using, tuple)
    d.prove_at_most("new", small, large, on=on, using=[*first, using])
    step = d.steps[-1]
    assert (step.status, step.warnings) == (Status.PROVED, ())
    assert f"by “{using[0] if first else using}”" in str(step)
    assert replays(step)
    assert str(pickle.loads(pickle.dumps(step))) == str(step)


def test_a_step_does_not_see_what_it_does_not_name(d):
    with pytest.raises(ProofError, match="undecided"):
        d.prove_at_most("new", f(T), 1, on=TURNING)


def test_a_step_of_another_derivation_can_be_used(d):
    other = Derivation("Other")
    other.prove_at_most("new", f(T), 1, on=TURNING, using=[d.step("circle")])
    assert replays(other.steps[-1])


@pytest.mark.parametrize(
    ("small", "large", "on", "using", "words"),
    [
        (1 + x + x**2 / 2, sp.exp(x), Domain(), "parabola", "“parabola” needs that x ≥ 0"),
        (f(2 * T), 1, TURNING, "circle", "“circle” needs that −T ≥ 0"),
        (f(T), 1, TURNING.also(equal={f(0): 2}), "circle", r"needs that f\(0\) = 1"),
        (f(T), 1, TURNING.also(over=(t, T / 2, T)), "circle", "“circle” needs"),
        (f(T), 1, TURNING.also(equal={f(t).diff(t): g(t)}), "circle", "“circle” needs"),
        (g(T), T / 2, TURNING, ("slow", {f(x): g(x), k: sp.S.Half, t: T}), "“slow” needs"),
        (1, sp.sqrt(T), TURNING, ("slow", {f(x): sp.sqrt(x)}), "not known to be smooth"),
        (1, T, TURNING, ("slow", {f(x): sp.floor(x)}), "not known to be smooth"),
    ],
)
def test_its_assumptions_must_be_shown(d, unjudged, small, large, on, using, words):
    with pytest.raises(ProofError, match=f"undecided.*{words}"):
        d.prove_at_most("new", small, large, on=on, using=[using])


def test_what_is_impossible_gives_its_opposite(d):
    beyond = TURNING.also(positive=[f(T) - 1])
    d.prove_impossible("never", on=beyond, using=["circle"])
    d.prove_at_most("so", f(T), 1, on=TURNING, using=["never"])
    assert replays(d.steps[-1])
    with pytest.raises(ProofError, match="empty, by “never”"):
        d.prove_at_most("anything", f(T), 0, on=beyond, using=["never"])
    with pytest.raises(ProofError):
        d.prove_at_most("too much", f(T), 1, strict=True, on=TURNING, using=["never"])


@pytest.mark.parametrize("kind", ["argument", "premise"])
def test_what_is_not_proved_is_only_a_hypothesis(kind):
    d = Derivation("Test")
    if kind == "argument":
        d.argue("given", "It is plain.", sp.Le(x, y))
    else:
        d.premise("given", x, y - z**2)
    d.prove_at_most("new", x, y + 1, using=["given"])
    step = d.steps[-1]
    assert step.status is Status.CONDITIONAL
    assert "[follows from what is not proved]" in str(step)
    assert f"granting the {kind} “given”" in str(step)
    assert ("y − x ≥ 0" if kind == "argument" else "x = y − z²") in str(step)
    d.prove_at_most("next", x, y + 2, using=["given", "new"])
    assert d.steps[-1].status is Status.CONDITIONAL
    with pytest.raises(ProofError):
        d.prove_at_most("alone", x, y + 2, using=["new"])


@pytest.mark.parametrize(
    ("using", "words"),
    [
        ("circle", "takes a list"),
        (["circel"], "no step “circel”; is it “circle”"),
        ([3], "a step's name"),
        ([("slow", {x + 1: 2})], "symbols and to f"),
        ([("slow", {z: 2})], "no free symbol z"),
        (["prose"], "no conclusion"),
    ],
)
def test_a_bad_list_is_refused(d, using, words):
    d.argue("prose", "It is plain.", using=["circle"])
    assert "citing “circle”" in str(d.steps[-1])
    with pytest.raises(InputError, match=words):
        d.prove_positive("new", a, using=using)


def test_a_step_on_paths_says_what_it_covers(d):
    text = str(d.step("circle"))
    assert "for smooth real f(t), g(t), u(t)" in text
    assert "and for all 0 < t < T: d f(t)/dt = g(t)·u(t)" in text
    assert "not seen by the judge" in text
    assert d.step("parabola").points > 0
    assert all(map(replays, d.steps))


@pytest.mark.parametrize(
    ("lhs", "relation", "rhs", "on", "words"),
    [
        (f(t) ** 2 + g(t) ** 2, "=", 2, TURNING, "at the start"),
        (f(t) ** 2 + 2 * g(t) ** 2, "=", 1, TURNING, "for the rate"),
        (g(t), "<", t, TURNING, "at the start"),
        (t**2, "<=", t, Domain(over=(t, 0, 2)), "for the rate"),
        (1 / (1 - t), ">=", 1, Domain(over=(t, 0, 2)), "for the rate"),
        (sp.floor(t), "=", 0, Domain(over=(t, 0, 2)), "for the rate"),
        (sp.floor(t), "=", 0, Domain(over=(t, 0, 1)), "for "),
        (-sp.log(t - 1), ">=", -sp.I * sp.pi, Domain(over=(t, 0, sp.S.Half)), "real"),
        # A hypothesis with no function is about the one t, and not about earlier ones.
        ((t - 1) ** 2, ">=", 1, Domain(positive=[t - 1], over=(t, 0, 2)), "for the rate"),
        (f(t), ">=", f(0), Domain(positive=[f(t).diff(t).subs(t, 0)], over=(t, 0, T)), "the rate"),
    ],
)
def test_a_rate_proves_nothing_false(unjudged, lhs, relation, rhs, on, words):
    with pytest.raises(ProofError, match=f"undecided.*{words}"):
        Derivation("Test").prove_by_rate("new", lhs, relation, rhs, on=on)


def test_an_equation_on_an_interval_is_differentiated_only_inside_it():
    def state(on, rate=2 * t):
        d = Derivation("Test")
        d.prove("rate", sp.Derivative(f(t), t), rate, on=on)
        return d.step("rate")

    closed = Domain(equal={f(t): t**2}, over=(t, 0, T))
    inner = closed.also(positive=[t, T - t])
    assert replays(state(inner))
    at_one_time = Domain(equal={f(1): 1}, positive=inner.positive, over=inner.over)
    for arguments in ([inner, t], [closed], [at_one_time, 0]):
        with pytest.raises(ProofError, match="undecided"):
            state(*arguments)


def test_paths_that_cannot_exist_are_refused():
    on = Domain(positive=[f(t), -f(t), T], over=(t, 0, T))
    for _ in range(2):  # only a domain that passes is remembered
        with pytest.raises(ProofError, match="empty"):
            Derivation("Test").prove_by_rate("new", t, ">=", 0, on=on)


@pytest.mark.parametrize(
    ("expression", "ends", "unique"),
    [
        (sp.cos(x) - x, (0, 1), True),
        (x**3 + a * x - k, (0, sp.oo), True),
        (x**3 + a * x - y, (-sp.oo, sp.oo), True),
        (x * sp.exp(x) - a, (0, sp.oo), True),
        (sp.log(x) + x, (0, 1), True),
        (x - sp.sin(x) / 2 - y, (y - 1, y + 1), True),
        (x**3 - x, (-2, 2), False),
    ],
)
def test_a_root_exists(expression, ends, unique):
    d = Derivation("Test")
    d.prove_root("new", expression, (x, *ends), unique=unique)
    (step,) = d.steps
    assert ("for just one x" if unique else "for some x") in str(step)
    assert (step.points > 0, step.warnings, replays(step)) == (True, (), True)


@pytest.mark.parametrize(
    ("expression", "ends", "unique", "words"),
    [
        (x**3 - x, (-2, 2), True, "the slope's one sign"),
        (1 / x, (-2, 2), False, "continuity"),
        (sp.floor(x) - sp.S.Half, (-sp.S.Half, sp.S(3) / 2), False, "continuity"),
        (x**2 + 1, (-2, 2), False, "opposite signs"),
        (x, (0, 1), False, "opposite signs"),
        (x - y, (0, sp.oo), False, "opposite signs"),
        (x, (1, -1), False, ""),
    ],
)
def test_no_root_is_made_up(unjudged, expression, ends, unique, words):
    with pytest.raises(ProofError, match=f"undecided.*{words}"):
        Derivation("Test").prove_root("new", expression, (x, *ends), unique=unique)


@pytest.mark.parametrize(
    "state",
    [
        lambda d: Domain(over=(t, 0)),
        lambda d: Domain(over=(t, 0, t)),
        lambda d: Domain(over=(t, -sp.oo, 0)),
        lambda d: Domain(equal={t: 1}, over=(t, 0, 2)),
        lambda d: d.prove_by_rate("new", t, ">=", 0, on=Domain()),
        lambda d: d.prove_by_rate("new", t, "!=", 0, on=LATER),
        lambda d: d.prove_root("new", x, (x, -1)),
        lambda d: d.prove_root("new", x, (x, -1, x)),
        lambda d: d.prove_root("new", x, (x, -1, 1), on=Domain(positive=[x])),
    ],
)
def test_a_bad_interval_is_refused(state):
    with pytest.raises(InputError):
        state(Derivation("Test"))


def test_a_pole_in_a_hypothesis_must_lie_outside_the_interval():
    time, path = sp.Symbol("t", real=True), sp.Function("x", real=True)

    def prove(end):
        flow = {path(0): 0, path(time).diff(time): -1 / (time - 1) ** 2}
        on = Domain(equal=flow, over=(time, 0, end))
        Derivation("Poles").prove_by_rate("It falls", path(time), "<=", 0, on=on)

    prove(sp.Rational(1, 2))
    with pytest.raises(ProofError, match="only if t − 1 ≠ 0, which is not shown all over"):
        prove(2)
