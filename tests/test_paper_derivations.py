"""What the derivations expose beyond their generated code, against Taylor integration."""

from importlib import import_module

import mpmath
import pytest
import sympy as sp

from twospin_sym.checks.routes.taylor import flow, initial_momenta
from twospin_sym.derivations import bloch_vectors, reduction, table2
from twospin_sym.derivations.maximum_principle import omega, r, r0, s
from twospin_sym.symbolic.step import Status

TOPICS = "maximum_principle reduction quartic table1 table2 bloch_vectors constant_pulse singular"
mp = mpmath.MPContext()
mp.dps = 40


def value(expression, point):
    return mp.mpf(
        str(expression.xreplace({k: sp.Float(str(x), 40) for k, x in point.items()}).n(40))
    )


@pytest.mark.parametrize("topic", TOPICS.split())
def test_no_step_rests_on_sample_points_or_on_a_further_premise(topic):
    steps = import_module(f"twospin_sym.derivations.{topic}").derivation.steps
    allowed = {Status.PROVED, Status.DEFINITION}
    if topic == "maximum_principle":
        allowed.add(Status.PREMISE)
    assert {step.status for step in steps} == allowed


@pytest.mark.parametrize("topic", TOPICS.split())
def test_no_step_is_shown_as_a_tautology(topic):
    for step in import_module(f"twospin_sym.derivations.{topic}").derivation.steps:
        left, right = (
            sp.flatten([side.tolist()] if hasattr(side, "tolist") else [side])
            for side in (step.lhs, step.rhs)
        )
        assert all(a != b for a, b in zip(left, right, strict=False)), step.name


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


@pytest.mark.parametrize(("radius", "rising"), [(table2.r_falling, False), (table2.r_rising, True)])
def test_table_2_holds_for_both_starts(radius, rising):
    point = {omega: mp.mpf("0.5"), r0: mp.mpf("1.1"), table2.t: mp.mpf(2)}
    state = flow(mp, point[omega], initial_momenta(mp, point[r0], mp.zero, rising), 2)
    assert abs(value(radius, point) - state.r) < 1e-35
