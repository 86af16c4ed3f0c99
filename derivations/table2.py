"""The extremals with s = 0, for both directions of start (Table 2).

The well is then a parabola in r > 0, so r is one harmonic, which bounces if it reaches r = 0.
"""

import sympy as sp

from twospin_sym.derivations import reduction
from twospin_sym.derivations.maximum_principle import dotted, omega, r, r0, s
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("Table 2: the case s = 0")

t, u, direction, n = sp.symbols("t u direction n", real=True)
U, E = reduction.U.subs(s, 0), reduction.E
derivation.prove(
    "The phase is constant while r > 0", reduction.alpha_rate.subs(s, 0), 0, shown=dotted("alpha")
)

slack = 2 - r0**2  # the squared length of m at the start
domain = Domain("s = 0, r₀ < √2", positive=[slack, slack + 2 * omega**2])
frequency = derivation.define("The frequency", sp.Symbol("Omega"), sp.sqrt(tidy(U.diff(r, 2))))
centre = solve_linear([U.diff(r)], [r])[r]
amplitude = tidy(sp.sqrt(tidy(2 * (E - U.subs(r, centre))) / frequency**2), domain)
harmonic = derivation.define("The harmonic", r, centre - amplitude * sp.cos(u), equation="Table 2")
speed = frequency * harmonic.diff(u)
derivation.prove(
    "With u = Ωt + ρ it has the energy E, and obeys Newton's law",
    sp.Matrix([speed**2 / 2 + U.subs(r, harmonic), frequency * speed.diff(u)]),
    sp.Matrix([E, -U.diff(r).subs(r, harmonic)]),
    on=domain,
    equation="Table 2",
    shown=sp.Matrix([dotted("r") ** 2 / 2 + U, sp.Symbol("rddot")]),
)

# r is greatest at u = −π. It has the value r₀ at equal distances before and after.
from_top = sp.acos(tidy((r0 - centre) / amplitude, domain))
rho = derivation.define(
    "The phase at the start; direction is 1 if r rises first, −1 if it falls",
    sp.Symbol("rho_0"),
    -sp.pi - direction * from_top,
    equation="Table 2",
)
rho_falling, rho_rising = rho.subs(direction, -1), rho.subs(direction, 1)
r_falling, r_rising = (harmonic.subs(u, frequency * t + x) for x in (rho_falling, rho_rising))
for word, sign, radius in (("falling", -1, r_falling), ("rising", 1, r_rising)):
    derivation.prove(
        f"The {word} start", radius.subs(t, 0), r0, on=domain, shown=sp.Function("r")(0)
    )
    derivation.prove_positive(
        f"It is {word}", tidy(sign * radius.diff(t).subs(t, 0), domain), on=domain
    )

derivation.prove(
    "The least and greatest values multiply to a multiple of −E, so r reaches 0 only if E ≥ 0",
    harmonic.subs(u, 0) * harmonic.subs(u, sp.pi),
    E * tidy(harmonic.subs(u, 0) * harmonic.subs(u, sp.pi) / E, domain),
    on=domain,
)

# If E > 0, r reaches 0 at u = −gap. There ℓ goes straight through the origin, so α steps by π and
# r goes on as from u = +gap.
crossing = domain.also("E > 0", positive=[E])
named_gap = sp.Symbol("gap")
gap = derivation.define("Where r is 0", named_gap, sp.acos(tidy(centre / amplitude, domain)))
derivation.prove(
    "At u = ∓gap, r is 0 and its rates are opposite",
    sp.Matrix([harmonic.subs(u, -gap), harmonic.subs(u, gap), speed.subs(u, gap)]),
    sp.Matrix([0, 0, -speed.subs(u, -gap)]),
    on=crossing,
    shown=sp.Matrix(
        [sp.Function("r")(-named_gap), *(sp.Function(x)(named_gap) for x in ("r", "rdot"))]
    ),
)
derivation.prove_positive("ℓ does not rest there", tidy(speed.subs(u, gap), crossing), on=crossing)
rho_n = derivation.define(
    "The phase after n crossings", sp.Symbol("rho_n"), rho + 2 * n * gap, equation="Table 2"
)
phase_n = frequency * t + rho_n.subs(n, n - 1)
t_n = derivation.define(
    "The time of crossing n",
    sp.Symbol("t_n"),
    (2 * sp.pi * (n - 1) - gap - phase_n.subs(t, 0)) / frequency,
    equation="Table 2",
)
derivation.prove(
    "Stretch n ends at u = −gap and the next begins at u = +gap, modulo 2π",
    sp.Matrix([phase_n, phase_n.subs(n, n + 1)]).subs(t, t_n),
    sp.Matrix([2 * sp.pi * (n - 1) - gap, 2 * sp.pi * (n - 1) + gap]),
    on=crossing,
    equation="Table 2",
    shown=sp.Matrix(
        [sp.Function("u_n")(sp.Symbol("t_n")), sp.Function("u_next")(sp.Symbol("t_n"))]
    ),
)
alpha_n = derivation.define("The phase on stretch n", reduction.alpha, (n - 1) * sp.pi)

derivation.export(
    "table2_oscillating",
    [omega, r0, direction, t],
    {"r": harmonic},
    let={u: frequency * t + rho},
    summary="The radius where s = 0; direction is 1 if r rises first and −1 if it falls.",
    equation="Table 2",
    on=domain.also("E < 0, or until r first reaches 0"),
)
derivation.export(
    "table2_crossing",
    [omega, r0, direction, n, t],
    {"r": harmonic, "alpha": alpha_n, "t_n": t_n},
    let={u: phase_n},
    summary="Radius and phase on stretch n = 1, 2, …, which ends at t_n; direction is ±1.",
    equation="Table 2",
    on=crossing,
)

if __name__ == "__main__":
    print(derivation)
