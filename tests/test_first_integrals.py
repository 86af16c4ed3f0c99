import warnings

import pytest
import sympy as sp

from twospin_sym import InputError, ProofError, first_integrals
from twospin_sym.symbolic import Derivation, Domain, rate_along
from twospin_sym.symbolic.compute.linear import solve_linear

x, y, z, v, w, a, b, c = sp.symbols("x y z v w a b c", real=True)
t, tau, r, E = sp.symbols("t tau r E", real=True)
KEPLER = {x: v, y: w, v: -x / r**3, w: -y / r**3}
DRIVEN = {x: v, v: sp.cos(t) - x}


def span_the_same(found, expected):
    """Whether two lists of functions have the same linear span over the parameters."""
    points = [
        dict(zip((x, y, z, v, w), (k, k**2 + 1, 3 - k, k**3, 2**k), strict=True))
        for k in range(1, 8)
    ]

    def rank(functions):
        table = sp.Matrix([[f.subs(point) for f in functions] for point in points])
        return table.subs({a: 2, b: 3, c: 7}).evalf(50).rank(iszerofunc=lambda e: abs(e) < 1e-30)

    return len(found) == len(expected) == rank(found) == rank([*found, *expected])


def test_a_rigid_body_keeps_its_energy_and_momentum():
    euler = {x: (b - c) * y * z / a, y: (c - a) * z * x / b, z: (a - b) * x * y / c}
    expected = [a * x**2 + b * y**2 + c * z**2, (a * x) ** 2 + (b * y) ** 2 + (c * z) ** 2]
    assert span_the_same(first_integrals(euler), expected)


def test_products_of_known_integrals_are_left_out():
    assert first_integrals({x: y, y: -x, z: 0}, 4) == [z, x**2 + y**2]


def test_further_functions_join_the_ansatz():
    pendulum = {x: v, v: -a * sp.sin(x)}
    assert first_integrals(pendulum) == []
    assert span_the_same(first_integrals(pendulum, also=[sp.cos(x)]), [v**2 / 2 - a * sp.cos(x)])


def test_kepler_motion_has_the_runge_lenz_vector():
    r = sp.sqrt(x**2 + y**2)
    found = first_integrals({x: v, y: w, v: -x / r**3, w: -y / r**3}, 3, also=[1 / r])
    momentum = x * w - y * v
    expected = [momentum, (v**2 + w**2) / 2 - 1 / r, w * momentum - x / r, v * momentum + y / r]
    assert span_the_same(found, expected)


def test_algebraic_coefficients_are_exact():
    flow = {x: sp.sqrt(2) * x + 2 * y, y: x + sp.sqrt(2) * y}
    assert span_the_same(first_integrals(flow, 1), [x - sp.sqrt(2) * y])


def test_the_lorenz_flow_has_none():
    assert first_integrals({x: 10 * (y - x), y: x * (28 - z) - y, z: x * y - 8 * z / 3}, 3) == []


@pytest.mark.parametrize(
    ("flow", "degree"), [({}, 2), ({"x": x}, 2), ({x: "y"}, 2), ({x: 0.5 * x}, 2), ({x: y}, 0)]
)
def test_bad_input_is_refused(flow, degree):
    with pytest.raises(InputError):
        first_integrals(flow, degree)


def test_linear_equations_skip_what_repeats_and_refuse_what_is_open():
    repeated = [x + y - a, (sp.sin(b) ** 2 + sp.cos(b) ** 2) * x + y - a]
    assert solve_linear([*repeated, x - y], [x, y]) == {x: a / 2, y: a / 2}
    with pytest.raises(ProofError, match="do not fix"):
        solve_linear(repeated, [x, y])
    with pytest.raises(ProofError, match="not linear"):
        solve_linear([x**2 - 1], [x])


@pytest.mark.parametrize(
    "on",
    [
        Domain(equal={r: sp.sqrt(x**2 + y**2)}),
        Domain(zero={r: r**2 - x**2 - y**2}, positive=[r]),
    ],
)
def test_a_symbol_that_the_domain_defines_moves(on):
    found = first_integrals(KEPLER, 2, also=[1 / r], on=on)
    expected = [x * w - y * v, (v**2 + w**2) / 2 - 1 / sp.sqrt(x**2 + y**2)]
    assert span_the_same([f.subs(r, sp.sqrt(x**2 + y**2)) for f in found], expected)


def test_the_goryachev_chaplygin_top_has_its_integral_only_at_zero_area():
    p, q = sp.symbols("p q", real=True)
    top = {p: 3 * q * r / 4, q: (a * z - 3 * p * r) / 4, r: -a * y}
    top |= {x: r * y - q * z, y: p * z - r * x, z: q * x - p * y}
    area = 4 * (p * x + q * y) + r * z
    *others, cubic = first_integrals(top, 3, on=Domain(zero={x: area}, nonzero=[p]))
    assert len(others) == 2
    rate = sp.expand(rate_along(cubic, top))
    assert rate != 0
    assert sp.simplify(rate.subs(x, sp.solve(area, x)[0])) == 0


@pytest.mark.parametrize(
    ("on", "expected"),
    [
        (Domain(zero={x: x**2 + y**2 - 1}), [z]),
        (Domain(zero={E: x**2 + y**2 - E}), [z]),
        (Domain(zero={x: x**2 + y**2 - E}), [z]),
        (Domain(equal={z: 0}), [x**2 + y**2]),
        (Domain(equal={E: x**2 + y**2}), [z, x**2 + y**2]),
        (Domain(chart={x: sp.Symbol("p", positive=True)}), [z, x**2 + y**2]),
    ],
)
def test_what_the_domain_makes_constant_is_left_out(on, expected):
    assert first_integrals({x: y, y: -x, z: 0}, 4, on=on) == expected


def test_a_domain_gives_signs_and_special_parameters():
    assert first_integrals({x: abs(y), y: y}, 1) == []
    assert first_integrals({x: abs(y), y: y}, 1, on=Domain(positive=[y])) == [y - x]
    assert first_integrals({x: a * y, y: b * y}, 1, on=Domain(equal={a: b})) == [y - x]


@pytest.mark.parametrize(
    "on", [Domain(equal={y: 0}), Domain(zero={y: y}), Domain(zero={r: r**2 - x**2 - 1})]
)
def test_a_domain_that_the_motion_leaves_is_refused(on):
    with pytest.raises(InputError, match="not shown to keep"):
        first_integrals({x: y, y: -x}, on=on)


@pytest.mark.parametrize(
    ("flow", "degree", "count"),
    [
        (DRIVEN, 2, 2),
        ({x: v, v: sp.exp(-a * t) - x}, 2, 1),
        ({x: v, v: -a}, 2, 2),
        ({v: sp.cos(t) - a * v}, 2, 1),
        ({x: v, v: sp.cos(t) - x - v}, 3, 1),
        ({x: v, v: sp.cos(x - t)}, 2, 1),
        ({x: -x / t}, 2, 1),
        ({x: sp.sech(t) ** 2}, 2, 1),
        ({x: sp.sign(t)}, 2, 0),
        (
            dict(
                zip(
                    (x, y, z),
                    sp.Matrix([a * sp.cos(c * t), a * sp.sin(c * t), b]).cross(
                        sp.Matrix([x, y, z])
                    ),
                    strict=True,
                )
            ),
            2,
            2,
        ),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_driven_flow_has_constants_that_hold_the_time(flow, degree, count):
    found = first_integrals(flow, degree, time=t)
    assert len(found) == count
    for constant in found:
        assert constant.has(*flow)
        rate = constant.diff(t) + sum(constant.diff(q) * speed for q, speed in flow.items())
        assert sp.simplify(rate) == 0


@pytest.mark.parametrize("given", [{"time": "t"}, {"time": x}, {"on": {x: 0}}])
def test_a_bad_time_or_domain_is_refused(given):
    with pytest.raises(InputError):
        first_integrals(DRIVEN, **given)


f = sp.Function("f", real=True)


@pytest.mark.parametrize(
    ("quantity", "flow", "held"),
    [
        (x**2 + v**2, DRIVEN, "t"),
        (x * t, {x: x}, "t"),
        (x, {x: f(t)}, "t"),
        (x, {x: sp.cos(tau)}, "tau"),
        (a * f(a), {f(a): f(a)}, "a"),
        (x, DRIVEN | {t: 1}, None),
        (x * t, DRIVEN | {t: 0}, None),
        (x, {x: -x / tau}, None),
        (x, {x: sp.cos(t - tau), t: 1}, None),
        (f(t) ** 2, {f(t): f(t)}, None),
    ],
)
def test_a_held_time_draws_a_warning(quantity, flow, held):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rate = rate_along(quantity, flow)
        (d := Derivation("A drive")).prove_rate("The rate", quantity, flow, rate)
    assert [str(x.message).split()[0] for x in caught] == [held] * bool(held)
    assert d.steps[0].warnings == tuple(str(x.message) for x in caught)


def test_constants_of_a_frozen_drive_come_with_a_warning_at_the_callers_line():
    with pytest.warns(UserWarning, match="t is held constant.*pass time=t") as caught:
        first_integrals(DRIVEN)
    assert [x.filename for x in caught] == [__file__]


def test_a_step_about_a_rate_says_what_it_holds_constant():
    d = Derivation("An oscillator")
    d.prove_rate(
        "Energy", E, {x: v, v: b - a * x}, 2 * b * v, on=Domain(equal={E: v**2 + a * x**2})
    )
    assert "holding constant a\n" in str(d)
    assert "holding constant" in d._repr_latex_()


@pytest.mark.parametrize(
    "function",
    [
        sp.floor(x),
        sp.Mod(x, 1),
        sp.sign(x),
        sp.sign(x) ** 2,
        sp.Heaviside(x - a),
        sp.Piecewise((1, (x > 0) & (x < 1)), (0, True)),
        x / abs(x),
        sp.atan(sp.tan(x)),
        sp.atan(x) + sp.atan(1 / x),
        sp.atan(x) + sp.acot(x),
    ],
)
@pytest.mark.filterwarnings("ignore:what is constant only")
def test_what_jumps_is_no_constant(function):
    assert first_integrals({x: 1}, 1, also=[function]) == []


@pytest.mark.parametrize("angle", [sp.atan2(y, x), sp.atan(y / x)])
def test_an_angle_is_constant_only_on_one_side_of_its_jump(angle):
    turning = {x: -y, y: x, z: 1}
    with pytest.warns(UserWarning, match="jump or a pole of a") as caught:
        assert first_integrals(turning, 1, also=[angle]) == []
    assert caught[0].filename == __file__
    assert first_integrals(turning, 1, also=[angle], on=Domain(positive=[x])) == [angle - z]


@pytest.mark.parametrize(
    ("force", "also", "potential"),
    [
        (sp.sign(x), [abs(x), sp.sign(x)], abs(x)),
        (sp.sign(x), [sp.sign(x)], x * sp.sign(x)),
        (sp.diff(well := sp.Piecewise((x**2, x > 0), (0, True)), x), [well], well),
    ],
)
@pytest.mark.filterwarnings("ignore:what is constant only")
def test_a_constant_may_have_a_corner(force, also, potential):
    assert first_integrals({x: v, v: -force}, also=also) == [v**2 + 2 * potential]


def test_a_bang_bang_flow_keeps_its_hamiltonian_and_not_its_control():
    flow = {x: -y, y: x + sp.sign(w), v: -w, w: v}
    with pytest.warns(UserWarning, match=r"pole of sign\(w\)"):
        found = first_integrals(flow, also=[sp.sign(w)])
    assert span_the_same(found, [v**2 + w**2, w * x - v * y + abs(w)])


@pytest.mark.filterwarnings("error")
def test_a_jump_or_pole_that_no_motion_crosses_does_no_harm():
    assert first_integrals({x: x}, 1, also=[sp.sign(x)]) == [sp.sign(x)]
    prey = {x: x * (1 - y), y: y * (x - 1)}
    assert first_integrals(prey, 1, also=[sp.log(x), sp.log(y)]) == [sp.log(x) + sp.log(y) - x - y]
