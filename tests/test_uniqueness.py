"""That the singular and resonant pulses are unique: by an optimiser, and that each theorem of
`uniqueness` is about a real arc."""

import math

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

from twospin_sym.derivations import optimality, uniqueness
from twospin_sym.derivations.inequalities import c, gamma, t0, t1
from twospin_sym.derivations.maximum_principle import components, field, in_plane, omega, t
from twospin_sym.errors import ProofError
from twospin_sym.generated.numpy.singular import resonant_offset, singular_pulse
from twospin_sym.symbolic import Derivation

STARTS, SLICES_AN_ARC, NUDGE = 6, 3, 1e-6


def ends(fields, lengths, offsets):
    """Both spins after each row of complex fields, as (spin, row, axis)."""
    spins = np.tile([0.0, 0, 1], (2 * len(fields), 1))
    for u, length in zip(np.tile(fields, (2, 1)).T, np.tile(lengths, (2, 1)).T, strict=True):
        axes = np.column_stack([u.real, u.imag, np.repeat(offsets, len(fields))])
        spins = Rotation.from_rotvec(-length[:, None] * axes).apply(spins)
    return spins.reshape(2, -1, 3)


def fastest(lengths, offsets, theta, least, starts=STARTS):
    """From random fields, those that are selective when the slices are scaled to `least`."""
    n, found = len(lengths), []
    nudges = NUDGE * np.eye(2 * n + 1)

    def miss(points):
        fields = points[:, :n] + 1j * points[:, n:-1]
        first, second = ends(fields, points[:, -1:] * lengths, offsets)
        # Stereographic coordinates vanish at one pole only, and have a slope there.
        if theta == math.pi:
            turned = first[:, :2] / (1 - first[:, 2:])
        else:
            turned = np.arccos(first[:, 2:]) - theta
        return np.hstack([turned, second[:, :2] / (1 + second[:, 2:])])

    def slopes(point):
        ahead, behind = miss(np.vstack([point + nudges, point - nudges])).reshape(2, 2 * n + 1, -1)
        return (ahead - behind).T / (2 * NUDGE)

    constraints = [
        {"type": "eq", "fun": lambda x: miss(x[None])[0], "jac": slopes},
        {
            "type": "ineq",
            "fun": lambda x: 1 - x[:n] ** 2 - x[n:-1] ** 2,
            "jac": lambda x: -2 * np.column_stack([np.diag(x[:n]), np.diag(x[n:-1]), np.zeros(n)]),
        },
    ]
    for start in np.random.default_rng(0).uniform(-0.7, 0.7, (starts, 2 * n)):
        point = minimize(
            lambda x: (x[-1], np.eye(2 * n + 1)[-1]),
            [*start, 1.3],
            jac=True,
            method="SLSQP",
            bounds=[(-1, 1)] * (2 * n) + [(least, 3)],
            constraints=constraints,
            options={"ftol": 1e-13, "maxiter": 400},
        ).x
        if abs(miss(point[None])).max() < 1e-9 and point[-1] < max(least, 1) + 1e-9:
            found.append(point[:n] + 1j * point[n:-1])
    return found


def distance(fields, pulse):
    """The largest difference, once the common phase is taken out."""
    return abs(fields * np.exp(-1j * np.angle(np.vdot(pulse, fields))) - pulse).max()


def singular(share, degrees, slices=SLICES_AN_ARC):
    """At this share of the threshold: the fields, and the arguments of `fastest`."""
    theta = math.radians(degrees)
    offset = share * math.sin(theta / 4)
    pulse = singular_pulse(offset * (1 - 1e-15), theta)
    arcs = [(1, pulse.T_r), (0, pulse.T_s), (np.exp(1j * pulse.delta_alpha), pulse.T_r)]
    fields, lengths = np.repeat([x for x in arcs if abs(x[1]) > 1e-9], slices, axis=0).T
    return fields, (lengths.real / slices, [-offset, offset], theta)


def resonant(turns, degrees, slices=SLICES_AN_ARC):
    """In the frame of spin 1, where the field is constant."""
    theta, n = math.radians(degrees), 3 * slices
    return np.ones(n), (np.full(n, theta / n), [0, 2 * resonant_offset(theta, turns).omega], theta)


PULSES = {
    "singular": singular(0.6, 90),
    "singular at 180°": singular(0.7, 180),
    "singular at a small angle": singular(0.3, 30),
    "at the threshold": singular(1, 90),
    "at the threshold at 180°": singular(1, 180),
    "resonant": resonant(1, 90),
    "resonant at 180°": resonant(1, 180),
}


@pytest.mark.parametrize("name", PULSES)
def test_an_optimiser_finds_no_other_pulse_that_is_as_fast(name):
    pulse, problem = PULSES[name]
    found = fastest(*problem, least=0.5)
    assert len(found) >= 2
    assert max(distance(x, pulse) for x in found) < 1e-3


@pytest.mark.parametrize("name", ["singular at 180°", "resonant"])
def test_with_a_little_more_time_it_finds_others(name):
    pulse, problem = PULSES[name]
    assert max(distance(x, pulse) for x in fastest(*problem, least=1.02)) > 0.1


def test_at_180_degrees_the_mirror_image_inverts_the_other_spin():
    pulse, (lengths, offsets, _) = PULSES["singular at 180°"]
    heights = ends(np.array([pulse, pulse.conj()]), np.array([lengths] * 2), offsets)[..., 2]
    np.testing.assert_allclose(heights, [[-1, 1], [1, -1]], atol=1e-12)


def resonant_arc(end):
    spin = sp.Matrix([-sp.sin(omega * t) * sp.sin(t), sp.cos(omega * t) * sp.sin(t), sp.cos(t)])
    turning = in_plane(omega * t)[:2, :]
    paths = components([*optimality.M1, *field, *uniqueness.frame], [*spin, *turning, *turning])
    return paths, {optimality.theta: end, t0: 1, t1: 2, t: 1}


def singular_arc(start):
    paths = [*in_plane(sp.pi / 6 + omega * t), *in_plane(-sp.pi / 6 - omega * t), 0, 0]
    times = {t0: 0, t1: sp.pi / (6 * omega), t: sp.pi / (12 * omega)}
    return components([*optimality.M1, *optimality.M2, *field], paths), times | {gamma: start}


def regular_arc(d_y):
    offset, rate = sp.Rational(3, 4), sp.Rational(5, 4)
    driven = optimality.driven.subs({omega: offset, optimality.Omega: rate})
    values = {omega: offset, optimality.tau: 2 * sp.pi / 5, t: 1}
    values |= {c: sp.cos(rate * t), uniqueness.g: -rate * sp.sin(rate * t)}
    values |= components(optimality.direction, [0, d_y])
    return components([*optimality.Q, *field], [*driven, 1, 0]), values


@pytest.mark.parametrize(
    ("words", "arc", "right", "wrong"),
    [
        ("turns spin 1", resonant_arc, sp.pi, 4),
        ("the spins part", singular_arc, sp.pi / 3, sp.pi / 2),
        ("takes the clock", regular_arc, 1, -1),
    ],
)
def test_a_real_arc_obeys_the_hypotheses_of_each_theorem(words, arc, right, wrong):
    """The judge has no paths, so the kernel shows that there is one."""
    (theorem,) = (
        x for x in uniqueness.derivation.steps if x.name[:7] == "Theorem" and words in x.name
    )

    def applied(value):
        paths, values = arc(value)
        values |= {uniqueness.at(t, x): y for x, y in paths.items()}
        Derivation("Test").prove_positive("Any", omega, using=[(theorem, values)])

    applied(right)
    with pytest.raises(ProofError, match="needs that"):
        applied(wrong)
