"""The singular and the resonant pulse are the only ones of their lengths, up to a constant phase.

On each arc some angle gains all that its greatest rate allows. So it has that rate throughout, and
only one field gives it. Each arc is proved for smooth fields, and the last step joins the arcs.
"""

import sympy as sp

from twospin_sym.derivations import optimality, singular
from twospin_sym.derivations.inequalities import (
    SINE,
    angle_bound,
    c,
    cosine_of,
    dot_bound,
    falling,
    gamma,
    gamma1,
    speed,
    t0,
    t1,
)
from twospin_sym.derivations.maximum_principle import (
    components,
    field,
    in_plane,
    in_time,
    north_pole,
    omega,
    sides,
    solving,
    t,
    vector,
)
from twospin_sym.derivations.optimality import (
    M1,
    M2,
    POLAR,
    Omega,
    Q,
    along,
    both,
    cosine_rate,
    direction,
    q0,
    qz,
    spin_flow,
    steering,
    tau,
    v,
)
from twospin_sym.derivations.singular import flip, theta
from twospin_sym.symbolic import Derivation, Domain

derivation = Derivation("No other pulse is as fast")

# An angle that gains all that it can. First its rate is at most 1, and the angle is its own time.
delta, now = sp.Symbol("delta", positive=True), sp.Symbol("t_2", real=True)
derivation.introduce({delta: "a margin", now: "a time inside an interval"})
derivation.prove_by_rate(
    "A cosine falls at the rate 1 at most",
    sp.cos(t),
    ">=",
    sp.cos(gamma) - (t - gamma),
    on=Domain(over=(t, gamma, sp.oo)),
)
limited = Domain(
    "the angle's rate is at most 1, and it starts at γ or below",
    nonnegative=[
        1 - c**2 - c.diff(t) ** 2,
        gamma,
        sp.pi - gamma1,
        cosine_of(gamma) - sp.cos(gamma),
    ],
    positive=[now - gamma, gamma1 - now],
    over=(t, gamma, gamma1),
)
excess, room = sp.cos(now) - cosine_of(now), sp.pi - now
derivation.prove_at_most(
    "An angle runs ahead of the time by less than any margin",
    excess,
    delta,
    strict=True,
    on=limited.also(positive=[room - delta]),
    using=[
        falling(gamma, gamma + delta),
        angle_bound(c, 1, (gamma, now), (gamma + delta, now + delta)),
        (derivation.steps[-1], {gamma: now, t: now + delta}),
    ],
)
derivation.prove_impossible(
    "So it never runs ahead",
    on=limited.also(positive=[excess]),
    using=[(derivation.steps[-1], {delta: excess * room / (excess + room)})],
)
mirrored = {c: -cosine_of(sp.pi - t), now: room, gamma: sp.pi - gamma1, gamma1: sp.pi - gamma}
derivation.prove(
    "If it ends level with the time, it never falls behind either",
    cosine_of(now),
    sp.cos(now),
    on=limited.also(nonnegative=[sp.cos(gamma1) - cosine_of(gamma1)]),
    using=[derivation.steps[-1], (derivation.steps[-1], mirrored)],
)
LEVEL = derivation.steps[-1]

f, g, h = (sp.Function(name, real=True)(t) for name in "fgh")
inside = Domain("inside an interval", positive=[t - t0, t1 - t], over=(t, t0, t1))
SAME = "Functions that agree on an interval have the same rate"
derivation.prove(SAME, sp.Derivative(f, t), g, on=inside.also(equal={f: c, c.diff(t): g}))
angle = gamma + speed * (t - t0)
final = angle.subs(t, t1)


def gaining(cosine: sp.Expr, on: Domain) -> Domain:
    """An angle starts at γ or below, and ends where the rate k would take it from γ, or above."""
    ends = [cosine.subs(t, t0) - sp.cos(gamma), sp.cos(final) - cosine.subs(t, t1)]
    return on.also(nonnegative=[gamma, sp.pi - final, *ends], positive=inside.positive)


utmost = gaining(
    c,
    Domain(
        "an angle gains all that its greatest rate k allows",
        equal={c.diff(t): g},
        nonnegative=[speed**2 * (1 - c**2) - g**2],
        over=inside.over,
    ),
)
EVEN, RATE = "An angle that gains all it can grows evenly", "The rate of its cosine"
FULL, FALLS = "So the angle has its greatest rate throughout", "Its cosine falls"
rescaled = {c: cosine_of(t0 + (t - gamma) / speed), gamma1: final, now: angle}
derivation.prove(EVEN, c, sp.cos(angle), on=utmost, using=[(LEVEL, rescaled)])
derivation.prove(
    RATE, g, -speed * sp.sin(angle), on=utmost, using=[EVEN, (SAME, {f: sp.cos(angle)})]
)
derivation.prove_at_most(FULL, speed**2 * (1 - c**2), g**2, on=utmost, using=[EVEN, RATE])
derivation.prove_positive(FALLS, -g, on=utmost, using=[RATE, (SINE, {t: angle})])

# The resonant pulse. The angle is the polar angle of spin 1.
x, y, z = M1
frame, sine = vector("b_x b_y"), sp.Symbol("sigma", real=True)
derivation.introduce(
    dict.fromkeys(frame, "a vector b that precesses as spin 1 does with no field")
    | {sine: "a bound on that spin's distance from the z axis"}
)


def at(time: sp.Expr, expression: sp.Expr) -> sp.Expr:
    return in_time(expression, [*M1, *M2, *Q, *field, *frame], time)


flow, across = {m: spin_flow[m] for m in M1}, sp.Matrix([y, -x])
ONE_FIELD = "One field alone raises a polar angle at the rate 1"
rising = [1 - field.dot(field), sine**2 - x**2 - y**2, -flow[z] - sine]
derivation.prove(ONE_FIELD, sine * field, across, on=Domain(nonnegative=rising, positive=[sine]))
spin = solving("Eq. 1 for spin 1", flow, (t, 0, theta), components(M1, north_pole), [field])
UNIT = "Spin 1 stays a unit vector"
derivation.prove_by_rate(UNIT, at(t, M1.dot(M1)), "=", 1, on=spin)
free = [flow[m].xreplace(components([*field, x, y], [0, 0, *frame])) for m in (x, y)]
during = both(spin, flip).also(
    "it reaches θ at the time θ",
    equal=solving("", components(frame, free), spin.over).equal,
    positive=[t, theta - t],
    nonnegative=[sp.cos(theta) - at(theta, z)],
)
polar = {c: at(t, z), g: at(t, flow[z]), speed: 1, gamma: 0, t0: 0, t1: theta}
HEIGHT = "If it reaches θ at the time θ, its polar angle is the time"
derivation.prove(HEIGHT, at(t, z), sp.cos(t), on=during, using=[UNIT, POLAR, (EVEN, polar)])
derivation.prove_at_most(
    "Its z falls at the rate sin t at least",
    at(t, flow[z]),
    -sp.sin(t),
    on=during,
    using=[UNIT, POLAR, (RATE, polar)],
)
derivation.prove_at_most(
    "It is within sin t of the z axis",
    at(t, x**2 + y**2),
    sp.sin(t) ** 2,
    on=during,
    using=[UNIT, HEIGHT],
)
STEERED = "So the field is the unit vector at right angles to it"
derivation.prove(
    STEERED,
    at(t, field) * sp.sin(t),
    at(t, across),
    on=during,
    using=[SINE, *derivation.steps[-2:], (ONE_FIELD, {sine: sp.sin(t)})],
)
seen, OUTWARD = at(t, frame.dot(across)), "Seen from b, the spin leaves the axis and does not turn"
derivation.prove(
    OUTWARD,
    sp.Derivative(seen, t) * sp.sin(t),
    seen * sp.cos(t),
    on=during,
    using=[HEIGHT, STEERED],
)
in_step = Domain(
    zero={f.diff(t): f.diff(t) * c - f * c.diff(t)},
    positive=[c, cosine_of(t0), cosine_of(t1)],
    over=inside.over,
)
KEPT, RATIO = "Functions with the same relative rate keep their ratio", "That ratio, at both ends"
derivation.prove_by_rate(KEPT, f / c, "=", (f / c).subs(t, t0), on=in_step)
derivation.prove(
    RATIO,
    h.subs(t, t1),
    h.subs(t, t0),
    on=in_step.also(equal={f.subs(t, end): (h * c).subs(t, end) for end in (t0, t1)}),
    using=[(KEPT, {t: t1})],
)
component, ALONG = at(t, frame.dot(field)), "The field's component along b is such a ratio"
derivation.prove(ALONG, component * sp.sin(t), seen, on=during, using=[STEERED])
derivation.prove(
    "Theorem: a smooth field that turns spin 1 by θ in the time θ is constant, seen from b",
    component.subs(t, t1),
    component.subs(t, t0),
    on=during.also(positive=[t0, theta - t1], nonnegative=[t1 - t0]),
    using=[
        SINE,
        OUTWARD,
        ALONG,
        *((SINE, {t: time}) for time in (t0, t1)),
        (RATIO, {f: seen, c: sp.sin(t), h: component}),
    ],
)

# The singular arc. The angle is that between the spins.
overlap, normal, heights = M1.dot(M2), M1.cross(M2), sp.Matrix([M1[2], M2[2]])
apart, nothing = Domain("the spins' angle grows", positive=[-cosine_rate]), sp.zeros(2, 1)
FLAT, STILL = (
    "Spins that part at the rate 2ω lie on the equator",
    "Only the field 0 keeps both there",
)
fastest = apart.also(nonnegative=[cosine_rate**2 - 4 * omega**2 * normal.dot(normal)])
derivation.prove(FLAT, heights, nothing, on=fastest)
level = apart.also(nonnegative=[sign * spin_flow[m] for m in heights for sign in (1, -1)])
derivation.prove(STILL, field, nothing, on=level)
pair = solving("Eq. 1 for both spins", spin_flow, inside.over, fields=[field])
pair = pair.also(zero={at(t, m): at(t, norm) for m, norm in optimality.on_spheres.zero.items()})
parting = gaining(at(t, overlap), pair).also("at the mean rate 2ω", equal={speed: 2 * omega})
between = {c: at(t, overlap), g: at(t, cosine_rate)}
BOUND = optimality.derivation.step("So their angle changes at the rate 2ω at most")
PARTS = "Spins that part at the mean rate 2ω never stop parting"
derivation.prove_positive(PARTS, -at(t, cosine_rate), on=parting, using=[BOUND, (FALLS, between)])
derivation.prove(
    "They stay on the equator",
    at(t, heights),
    nothing,
    on=parting,
    using=[BOUND, (FULL, between), PARTS, FLAT],
)
derivation.prove(
    "Theorem: while the spins part at the mean rate 2ω, a smooth field is 0",
    at(t, field),
    nothing,
    on=parting,
    using=[
        "They stay on the equator",
        *((SAME, {f: 0, c: at(t, m), g: at(t, spin_flow[m])}) for m in heights),
        PARTS,
        STILL,
    ],
)

# A regular arc. The angle is that of a clock which is read from Q. Under the reference it is Ωt.
p, K, clock, drive = sp.symbols("p K chi a", real=True)
derivation.define(
    "A component of Q, and a multiple of another", *sides({p: along, drive: omega * qz})
)
divisor = derivation.define("A divisor", K, 1 + omega**2 - q0 - omega * p)
top = omega**2 * q0 - omega * p
reading = derivation.define("The cosine of the clock", clock, top / divisor)
ball = Domain("in the unit ball", nonnegative=[1 - q0**2 - p**2 - qz**2])
DIVISOR, SWING = "The divisor is positive", "A bound on q_z, by K² − (Kχ)²"
derivation.prove_positive(DIVISOR, divisor, on=ball)
derivation.prove_at_most(SWING, (1 + omega**2) * (omega * qz) ** 2, divisor**2 - top**2, on=ball)
of_Q = Domain(equal={p: along, drive: omega * qz, v: steering, K: divisor, clock: reading})
pace = -drive * (omega**2 + clock + v * (1 - clock))
derivation.prove_rate("The rate of χ", clock, optimality.flow, pace / K, on=of_Q)
derivation.prove("It starts at 1", clock, 1, on=of_Q.also(equal=components(Q, optimality.one)))
derivation.prove(
    "Where d·q = ω, it is cos ΩT_r",
    reading,
    sp.cos(optimality.frequency * singular.regular_time),
    on=Domain("ω < 1", equal={p: omega}, positive=[1 - omega, 1 - q0]),
)


def on_path(expression: sp.Expr) -> sp.Expr:
    return in_time(expression, [K, drive, v]).xreplace({clock: c})


ticking = Domain(
    "χ is c(t)",
    equal={c.diff(t): g},
    zero={g: on_path(K * g - pace)},
    positive=[t, tau - t],
    over=(t, 0, tau),
)
bounds = [1 - v**2, K**2 * (1 - clock**2) - (1 + omega**2) * drive**2]
running = ticking.also(
    positive=map(on_path, [K, omega**2 + clock]), nonnegative=map(on_path, bounds)
)
TICKS = "While χ > −ω², the clock runs at the rate Ω at most"
derivation.prove_at_most(TICKS, g**2, (1 + omega**2) * (1 - c**2), on=running)
on_time = Domain(
    "the clock goes from 0 to Ωτ",
    equal={cosine_of(0): 1, cosine_of(tau): sp.cos(Omega * tau)},
    nonnegative=[sp.pi - Omega * tau],
)
whole_arc = {speed: Omega, gamma: 0, t0: 0, t1: tau}
derivation.prove_at_most(
    "To keep that rate it needs v ≥ 1",
    1,
    on_path(v),
    on=both(running, on_time).also(zero={Omega: Omega**2 - optimality.frequency**2}),
    using=[TICKS, (FULL, whole_arc), (FALLS, whole_arc)],
)
discs, best = Domain("|u| ≤ 1, |d| ≤ 1", nonnegative=optimality.discs), steering.diff(field)
either_way = [dot_bound(u, best) for u in (field, -field)]
derivation.prove_at_most("|v| is at most 1", steering**2, 1, on=discs, using=either_way)
derivation.prove(
    "One field alone gives v = 1", field, best, on=discs.also(nonnegative=[steering - 1])
)

start = solving(
    "Eq. 1 for Q", optimality.flow, ticking.over, components(Q, optimality.one), [field]
)
derivation.prove_by_rate("Q stays a unit quaternion", at(t, Q.dot(Q)), "=", 1, on=start)
in_disc = Domain("|d| ≤ 1", nonnegative=[1 - direction.dot(direction)])
derivation.prove_at_most(
    "Where ρ < ω, so is d·q",
    along,
    omega,
    strict=True,
    on=in_disc.also(positive=[omega**2 - optimality.transverse**2]),
)
first = both(both(start, optimality.early), in_disc).also(positive=ticking.positive)
delayed = {at(now, m): at(now - (tau - t), m) for m in (*Q, *field)} | {optimality.delay: tau - t}
derivation.prove_at_most(
    "Before τ, d·q is below ω",
    at(t, along),
    omega,
    strict=True,
    on=first,
    using=[(optimality.LEMMA, delayed), optimality.WITHIN, "Where ρ < ω, so is d·q"],
)
in_Q = {on_path(m): at(t, of_Q.expand(m)) for m in (K, drive, v)}
derivation.prove(
    "Theorem: a smooth field that takes the clock to Ωτ in the time τ is constant",
    at(t, field),
    best,
    on=both(first, on_time).also(
        ticking.text,
        equal=ticking.equal,
        zero={c: at(t, of_Q.expand(K * c - top)), g: ticking.zero[g].xreplace(in_Q)},
    ),
    using=[
        "Q stays a unit quaternion",
        optimality.derivation.step("One vector of that dot product lies in the unit ball"),
        *((step, {p: at(t, along)}) for step in (DIVISOR, SWING)),
        "Before τ, d·q is below ω",
        "|v| is at most 1",
        ("To keep that rate it needs v ≥ 1", in_Q),
        "One field alone gives v = 1",
    ],
)

# The three arcs together.
miss = in_plane(singular.delta_alpha) - in_plane(singular.phase_jump)
derivation.prove(
    "Spin 2 misses N as far as the last arc's field misses that of the singular pulse",
    2 * (1 - singular.M2[2]),
    miss.dot(miss),
    on=Domain(equal={singular.T_s: singular.pulse[singular.T_s]}),
    equation="Eqs. 14, 15",
)
derivation.argue(
    "Up to a constant phase, no other field is as fast as the singular or the resonant pulse",
    """These steps do not differentiate the field either, and two Lipschitz functions that agree on
    an interval have the same rate at almost all times. So the three theorems hold for measurable
    fields, at almost all times. The first is the claim for the resonant pulse. Now let ω ≤
    sin(θ/4), and let a selective pulse be as long as the singular one. By continuity, the spins are
    at most 2 arcsin ω apart at the time T_r, and at most θ/2 apart in the middle. That holds for
    the field played backwards too, so by the triangle inequality both halves reach θ/2. By the
    second theorem the field is 0 from T_r to the middle, and the spins are exactly 2 arcsin ω apart
    at T_r. So the field up to T_r, played backwards, takes ρ to ω. With d along the transverse part
    of q at its end, it takes the clock to ΩT_r, and by the third theorem it is a constant unit
    vector. The same holds for the second half. That leaves the phases of the two regular arcs, and
    the return of spin 2 fixes their difference.""",
    using=[
        optimality.derivation.step("So before τ they are less than 2 arcsin ω apart"),
        optimality.BELOW,
        optimality.derivation.step(optimality.TRIANGLE),
        *(step for step in derivation.steps if step.name.startswith("Theorem")),
        "The rate of χ",
        "It starts at 1",
        "Where d·q = ω, it is cos ΩT_r",
        derivation.steps[-1],
    ],
)

if __name__ == "__main__":
    print(derivation)
