"""`pontryagin`, against sampled controls, integrated arcs and the textbook's answers."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

from twospin_sym import InputError, first_integrals, to_function
from twospin_sym.symbolic import Derivation, Domain, pontryagin
from twospin_sym.symbolic.steps.step import Status

x, y, z, v, theta, u, w, u3, t, g = sp.symbols("x y z v theta u w u_3 t g", real=True)
a, b = sp.symbols("a b", positive=True)
NUMBERS = {a: sp.Rational(7, 10), b: sp.Rational(13, 10), g: sp.Rational(2, 5)}

CART = {x: v, v: u}
CAR = {x: sp.cos(theta), y: sp.sin(theta), theta: u}
REVERSING = {x: w * sp.cos(theta), y: w * sp.sin(theta), theta: u}
HEISENBERG = {x: u, y: w, z: x * w - y * u}
RELAXING = {y: -a * y - u * z, z: g * (1 - z) + u * y}
ROCKET = {x: v, v: (u - a * v**2 * sp.exp(-x)) / z - 1 / x**2, z: -b * u}
PROBLEMS = {
    "least time": (CART, [u], 1, 1),
    "an uneven box": (CART, [u], x**2 + x * u, {u: (-a, 2)}),
    "no bound": (CART, [u], x**2 + a * u**2, None),
    "coupled weights": ({x: v + w, v: u}, [u, w], 2 * u**2 + w**2 + u * w + x * u, None),
    "a weight that moves": (CART, [u], (1 + x**2) * u**2, None),
    "saturation": (CART, [u], a * u**2, {u: (-1, b)}),
    "one end": (CART, [u], u**2, {u: (0, sp.oo)}),
    "free beside bang": ({x: v + w, v: u}, [u, w], x**2 + w**2, {u: (-1, 1)}),
    "two boxes": (REVERSING, [u, w], 1, {u: (-1, 1), w: (-a, 1)}),
    "a disc": (HEISENBERG, [u, w], 1, b),
    "a ball": (HEISENBERG | {v: u3 * x}, [u, w, u3], 0, a),
    "a disc and energy": (HEISENBERG, [u, w], 1 + a * (u**2 + w**2), b),
    "a rocket": (ROCKET, [u], 0, {u: (0, 1)}),
}


def numeric(expressions, symbols):
    return sp.lambdify(symbols, sp.Tuple(*expressions).xreplace(NUMBERS), "math")


def is_admissible(values, controls, bound):
    if isinstance(bound, dict):
        ends = [sp.Tuple(*bound.get(x, (-sp.oo, sp.oo))).xreplace(NUMBERS) for x in controls]
        return all(float(a) <= x <= float(b) for x, (a, b) in zip(values, ends, strict=True))
    return bound is None or np.linalg.norm(values) <= sp.S(bound).xreplace(NUMBERS) + 1e-12


@pytest.mark.parametrize("name", PROBLEMS)
def test_no_sampled_control_is_better_and_the_flow_is_hamiltons(name):
    flow, controls, cost, bound = PROBLEMS[name]
    d = Derivation(name)
    found = pontryagin(flow, controls, cost, bound, derivation=d)
    maxima = [step for step in d.steps if step.name.startswith("It maximises H")]
    assert {step.status for step in maxima} == {Status.PROVED}
    assert not [step.warnings for step in d.steps if step.warnings]

    symbols = [*flow, *found.costates.values()]
    H = numeric([sum(found.costates[q] * flow[q] for q in flow) - cost], [*symbols, *controls])
    best, top, rates = (
        numeric(values, symbols)
        for values in (found.control.values(), [found.hamiltonian], map(found.flow.get, symbols))
    )
    rng = np.random.default_rng(1)
    for point in rng.uniform(0.3, 3, (6, len(symbols))) * rng.choice([-1, 1], (6, len(symbols))):
        assert is_admissible(np.array(best(*point)) * (1 - 1e-15), controls, bound)
        assert H(*point, *best(*point)) == pytest.approx(top(*point))
        tried = [*rng.normal(best(*point), 0.1, (30, len(controls)))]
        tried += [*rng.uniform(-0.4, 0.4, (30, len(controls)))]
        tried = [other for other in tried if is_admissible(other, controls, bound)]
        assert max(H(*point, *other) for other in tried) < top(*point)
        steps = 1e-6 * np.eye(len(symbols))
        slopes = [(top(*point + h)[0] - top(*point - h)[0]) / 2e-6 for h in steps]
        hamiltons = [*slopes[len(flow) :], *-np.array(slopes[: len(flow)])]
        assert rates(*point) == pytest.approx(hamiltons, rel=1e-6, abs=1e-6)


def test_the_textbook_answers():
    cart = pontryagin(CART, [u], bound=1)
    p_x, p_v = cart.costates.values()
    assert cart.control == {u: sp.sign(p_v)}
    assert cart.hamiltonian == p_x * v + abs(p_v) - 1
    assert (cart.switching, cart.singular, cart.singular_arc) == ({u: p_v}, {}, {u: (p_v, p_x)})
    fuller = pontryagin(CART, [u], x**2, 1)
    assert (fuller.singular, fuller.singular_arc) == ({u: 0}, {u: (p_v, p_x, x, v)})
    assert pontryagin(CAR, [u], bound=b).singular == {u: 0}
    assert pontryagin({x: u}, [u], (x - sp.sin(t)) ** 2, 2, time=t).singular == {u: sp.cos(t)}


def test_the_results_feed_the_other_tools():
    found = pontryagin(HEISENBERG, [u, w], (u**2 + w**2) / 2, momenta=True)
    h1, h2, h3 = found.momenta
    assert first_integrals({h: found.flow[h] for h in found.momenta}) == [h3, h1**2 + h2**2]
    saturated = pontryagin(CART, [u], u**2 / 2, {u: (-1, 2)})
    law = to_function([saturated.costates[v]], saturated.control[u])
    assert [*law(np.array([-3.0, 0.5, 3.0]))] == [-1, 0.5, 2]


@pytest.mark.parametrize(
    ("flow", "cost", "start"),
    [
        (RELAXING, 1, [0.6]),
        (ROCKET, 0, [1.1, 0.4, 0.9]),
        ({x: v + w, v: u}, x**2 + v**2 + w**2, [0.3, 0.2]),
    ],
)
def test_the_singular_control_keeps_the_switching_function_at_zero(flow, cost, start):
    controls = [u, w] if cost not in (0, 1) else [u]
    found = pontryagin(flow, controls, cost, {u: (0, 1)}, derivation=Derivation("Singular"))
    symbols = [*found.flow]
    known = dict(zip(flow, start, strict=False))
    known |= {found.costates[[*flow][-1]]: 1} if cost in (0, 1) else {}
    unknown = [q for q in symbols if q not in known]
    conditions = sp.Tuple(*found.singular_arc[u]).xreplace(NUMBERS | known)
    (rest,) = sp.solve(conditions, unknown, dict=True)
    rates = [found.controlled_flow[q].xreplace(found.control | found.singular) for q in symbols]
    moving, switching = numeric(rates, symbols), numeric([found.switching[u]], symbols)
    first = [float((known | rest)[q]) for q in symbols]
    last = solve_ivp(lambda _, q: moving(*q), (0, 0.1), first, rtol=1e-11, atol=1e-12).y[:, -1]
    assert abs(switching(*last)[0]) < 1e-9 < 1e-3 < np.linalg.norm(last - first)


def test_momenta_take_the_costates_place():
    M, p, L = (sp.Matrix(sp.symbols(f"{name}_x:z", real=True)) for name in "MpL")
    axis = sp.Matrix([u, w, g])
    flow, momenta = dict(zip(M, axis.cross(M), strict=True)), dict(zip(L, M.cross(p), strict=True))
    d = Derivation("A spin")
    found = pontryagin(flow, [u, w], bound=1, costates=p, momenta=momenta, derivation=d)
    assert L.xreplace(found.controlled_flow) == axis.cross(L)
    assert found.hamiltonian == g * L[2] + sp.sqrt(L[0] ** 2 + L[1] ** 2) - 1
    assert len(pontryagin(flow, [u, w], bound=1, momenta=True).momenta) == 3
    del momenta[L[2]]
    with pytest.raises(InputError, match="the momenta are too few"):
        pontryagin(flow, [u, w], bound=1, costates=p, momenta=momenta)


def test_new_symbols_avoid_the_systems_names():
    taken = sp.Symbol("p_x", real=True)
    found = pontryagin({x: taken, taken: u}, [u], bound=1)
    assert len({q.name for q in found.flow}) == 4


def test_a_time_that_is_not_declared_draws_a_warning():
    with pytest.warns(UserWarning, match="t is held constant"):
        pontryagin({x: u + sp.cos(t)}, [u], x**2, 1)


def test_a_bound_of_unknown_sign_is_a_stated_assumption():
    with pytest.warns(UserWarning, match="taken to mean g > 0"):
        found = pontryagin(CART, [u], bound=g, derivation=Derivation("Any sign"))
    assert found.regular.positive == (g,)
    assert "g > 0" in str(found)


def test_a_multiple_zero_does_not_hide_the_singular_control():
    found = pontryagin({x: u}, [u], (x - t) ** 4, 2, time=t, derivation=Derivation("Flat"))
    assert found.singular == {u: 1}


def test_no_singular_control_counts_on_another_that_is_singular_too():
    box = {u: (-1, 1), w: (-2, 2)}
    assert pontryagin({x: u + w}, [u, w], x**2, box).singular == {}
    found = pontryagin({x: y + w, y: u}, [u, w], x**2, box, derivation=Derivation("Both"))
    assert (found.singular, found.singular_arc[u]) == ({w: -y}, (found.costates[y],))


def test_a_domain_can_make_a_cost_convex():
    found = pontryagin(CART, [u], g * u**2, on=Domain(positive=[g]), derivation=Derivation("g"))
    assert found.control == {u: found.costates[v] / (2 * g)}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (({x: sp.cos(u)}, [u], 1, 1), "not affine"),
        (({x: u * w}, [u, w], 1, 1), "not affine"),
        ((CART, [u], abs(u), 1), "second degree"),
        ((CART, [u], u**4, 1), "second degree"),
        ((CART, [u]), "no maximum"),
        ((CART, [u], 1, {u: (0, sp.oo)}), "no maximum"),
        ((HEISENBERG, [u, w], (u + w) ** 2), "no maximum"),
        ((CART, [u], -(u**2), 1), "convex"),
        ((CART, [u], g * u**2), "convex"),
        ((HEISENBERG, [u, w], u**2 + w**2 + 3 * u * w), "convex"),
        ((HEISENBERG, [u, w], u**2 + 2 * w**2, 1), "weigh all controls alike"),
        ((HEISENBERG, [u, w], u**2 + w**2 + u * w, {u: (0, 1)}), "product of u and w"),
        ((CART, [u], 1, x), "may not depend on the states"),
        ((CART, [u], 1, -1), "must be positive"),
        ((CART, [u], 1, {u: (1, 1)}), "lower end"),
        ((CART, [u], 1, {w: (0, 1)}), "not a control"),
        ((CART, [u], 1, (0, 1)), "a box is a dict"),
        ((CART, [u], 1, 0.5), "without floats"),
        ((CART, [u], "u**2"), "SymPy expression"),
        ((CART, "u"), "list of SymPy symbols"),
        ((CART, [u, w], 1, 1), "neither the flow nor the cost"),
        ((CART, [u, x], 1, 1), "cannot be a control"),
        (({x: sp.I * u * x}, [u], 1, 1), "must be real"),
        (({x: a}, [a], 1, 1), "declared sign"),
    ],
)
def test_a_refusal_names_the_cause_and_appends_nothing(arguments, cause):
    d = Derivation("Refused")
    with pytest.raises(InputError, match=cause):
        pontryagin(*arguments, derivation=d)
    assert d.steps == []
