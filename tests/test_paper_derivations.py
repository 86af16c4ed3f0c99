"""The rules that every script follows, and what the scripts expose against Taylor integration."""

import ast
import re
import runpy
from functools import cache
from importlib import import_module
from pathlib import Path

import mpmath
import pytest
import sympy as sp

from twospin_sym.checks.routes.taylor import flow, initial_momenta
from twospin_sym.derivations import TOPICS, bloch_vectors, optimality, reduction, table2
from twospin_sym.derivations.maximum_principle import omega, r, r0, s, t
from twospin_sym.errors import ProofError
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.steps.step import Status

PACKAGE = "twospin_sym.derivations"
EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
SCRIPTS = [*TOPICS, "spherical_pendulum", "unequal_offsets"]
NAMING = (Status.NOTATION, Status.PREMISE, Status.DEFINITION)
mp = mpmath.MPContext()
mp.dps = 40


def value(expression, point):
    return mp.mpf(
        str(expression.xreplace({k: sp.Float(str(x), 40) for k, x in point.items()}).n(40))
    )


@cache
def script(name):
    """Its steps and its syntax tree."""
    if name in TOPICS:
        names = vars(import_module(f"{PACKAGE}.{name}"))
    else:
        names = runpy.run_path(str(EXAMPLES / f"{name}.py"))
    steps, source = names["derivation"].steps, Path(names["__file__"]).read_text("utf-8")
    if name not in TOPICS:  # leave out the steps of `integrate_elliptic`
        steps = [step for step in steps if step.name in source]
    return steps, ast.parse(source)


def builds_on(name):
    """The topics that a script imports, and those that they do."""
    found = set()
    for node in ast.walk(script(name)[1]):
        if isinstance(node, ast.ImportFrom) and node.module.startswith(PACKAGE):
            found |= {node.module.rpartition(".")[2], *(x.name for x in node.names)} & {*TOPICS}
    return found.union(*map(builds_on, found - {name}))


def used_before_named(steps, earlier=()):
    known = {x for step in earlier if step.status in NAMING for x in step.lhs.free_symbols}
    return [(step.name, x) for step in steps for x in step.undefined if x not in known]


@pytest.mark.parametrize("name", SCRIPTS)
def test_every_symbol_is_named_before_it_is_used(name):
    earlier = [step for topic in builds_on(name) for step in script(topic)[0]]
    assert used_before_named(script(name)[0], earlier) == []


def test_a_symbol_that_is_named_too_late_is_noticed():
    derivation, (x, y) = Derivation("Late"), sp.symbols("x y", positive=True)
    derivation.introduce({x: "a length"})
    derivation.prove_positive("An area", x * y)
    derivation.introduce({y: "a width"})
    assert used_before_named(derivation.steps) == [("An area", y)]


@pytest.mark.parametrize("topic", TOPICS)
def test_no_step_rests_on_sample_points_or_on_a_further_premise(topic):
    statuses = {step.status for step in script(topic)[0]}
    assert Status.NUMERICAL not in statuses
    assert (Status.PREMISE in statuses) == (topic == "maximum_principle")


@pytest.mark.parametrize("name", SCRIPTS)
def test_each_step_shows_its_own_claim(name):
    steps, tree = script(name)
    assert [(step.name, step.warnings) for step in steps if step.warnings] == []
    assert not [step.name for step in steps if step.relation and step.lhs == step.rhs]
    assert not [x.lineno for x in ast.walk(tree) if isinstance(x, ast.keyword) and x.arg == "shown"]


def test_the_manual_lists_every_topic_and_only_functions_that_exist():
    page = (EXAMPLES.parent / "derivations.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", page.partition("## Reading")[0], re.MULTILINE)
    assert {topic for topic, _ in rows} == set(TOPICS)
    for topic, functions in rows:
        exported = import_module(f"{PACKAGE}.{topic}").derivation.formulas
        assert set(re.findall(r"`(\w+)`", functions)) <= {x.name for x in exported}


def test_the_rates_of_the_angles_are_those_of_the_flow():
    point = {omega: mp.mpf("1.3"), r0: mp.mpf("0.9"), s: mp.mpf("-0.3")}
    momenta, step = initial_momenta(mp, point[r0], point[s], rising=True), mp.mpf("1e-15")
    before, now, after = (flow(mp, point[omega], momenta, 1 + k * step) for k in (-1, 0, 1))

    def psi(L, M):
        across = (M[1] * L[0] - M[0] * L[1]) / mp.norm(L)
        return mp.atan2(M[2], across)

    for rate, angle in (
        (reduction.alpha_rate, lambda state: state.alpha),
        (bloch_vectors.psi1_rate, lambda state: psi(state.L1, state.M1)),
        (bloch_vectors.psi2_rate, lambda state: psi(state.L2, state.M2)),
    ):
        difference = (angle(after) - angle(before)) / (2 * step)
        assert abs(value(rate, point | {r: now.r}) - difference) < 1e-22


@pytest.mark.parametrize(
    ("rho", "rising"), [(table2.rho_falling, False), (table2.rho_rising, True)]
)
def test_table_2_holds_for_both_starts(rho, rising):
    radius = table2.harmonic.subs(table2.u, table2.frequency * t + rho)
    point = {omega: mp.mpf("0.5"), r0: mp.mpf("1.1"), t: mp.mpf(2)}
    state = flow(mp, point[omega], initial_momenta(mp, point[r0], mp.zero, rising), 2)
    assert abs(value(radius, point) - state.r) < 1e-35


def test_few_steps_are_only_argued():
    statuses = [step.status for topic in TOPICS for step in script(topic)[0]]
    of_bands = [step.status for step in script("bands")[0]].count(Status.ARGUED)
    assert (statuses.count(Status.ARGUED) - of_bands, of_bands) == (9, 4)
    assert Status.CONDITIONAL not in statuses


def test_a_real_pulse_obeys_the_hypotheses_of_the_theorem():
    """The judge has no paths. So the kernel shows that the resonant inversion is one."""
    offset, times = sp.sqrt(3) / 2, optimality.times
    frame = sp.Matrix([sp.cos(offset * t / 2), 0, 0, sp.sin(offset * t / 2)])
    first = sp.Matrix([sp.cos(t / 2), -sp.sin(t / 2), 0, 0])
    second = sp.Matrix([sp.cos(t), -sp.sin(t) / 2, 0, -offset * sp.sin(t)])
    pulse = [*times(frame, first), *times(frame, second), sp.cos(offset * t), sp.sin(offset * t)]
    values = dict(zip(optimality.at(t, sp.Matrix(optimality.paths)), pulse, strict=True))
    theorem = next(x for x in optimality.derivation.steps if "bound above the" in x.name)

    def applied(length):
        numbers = {omega: offset, optimality.theta: sp.pi, optimality.T: length}
        Derivation("Test").prove_positive("Any", omega, using=[(theorem, values | numbers)])

    applied(sp.pi)
    with pytest.raises(ProofError, match="needs that"):
        applied(sp.pi / 2)
