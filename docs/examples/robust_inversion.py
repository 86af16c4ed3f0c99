"""The fastest inversion of a spin that is robust, to first order, against a wrong amplitude."""

import numpy as np
import sympy as sp
from scipy.optimize import brentq

from twospin_sym import first_integrals, integrate_elliptic, invert_elliptic, to_function
from twospin_sym.symbolic import Derivation, Domain, pontryagin, rate_along, tidy

d = Derivation("Robust inversion in the least time")
M, N, p, q, A, B, C = (sp.Matrix(sp.symbols(f"{x}_x:z", real=True)) for x in "MNpqABC")
ux, uy, eps, t, alpha, c, v, w, z, h = sp.symbols("u_x u_y epsilon t alpha c v w z h", real=True)
k, s, beta = sp.symbols("k s beta", positive=True)
up, u = sp.Matrix([0, 0, 1]), sp.Matrix([ux, uy, 0])


def values(symbols, expressions):
    return dict(zip(symbols, expressions, strict=True))


def rate(name, quantity, on):
    return d.prove_rate(name, quantity, flow, tidy(rate_along(quantity, flow), on), on=on)


d.introduce(dict.fromkeys([*M, *N], "the spin is M + εN + O(ε²)") | {eps: "the field's error"})
bloch = d.premise("The Bloch equation", sp.Symbol("Mdot"), (1 + eps) * u.cross(M + eps * N))
system = values([*M, *N], [x.diff(eps, n).subs(eps, 0) for n in (0, 1) for x in bloch])
momenta = values([*A, *B], [*M.cross(p + q) + N.cross(q), *M.cross(q)])
found = pontryagin(system, [ux, uy], bound=1, costates=[*p, *q], momenta=momenta, derivation=d)
flow = found.flow
constants = sp.Matrix(first_integrals(flow, 2, also=[found.hamiltonian + 1]))
d.prove_rate("Constants of motion", constants, flow, 0 * constants, on=found.regular)
axial, _, length, size, MN, MB, mixed, last = constants

# The time is free, so H = 0: in the plane, A is the field itself. Its phase is α.
along = sp.Matrix([sp.cos(alpha), sp.sin(alpha), 0])
axes = values([*A, *B], [*along + w * up, *c * along + v * up.cross(along) + z * up])
d.introduce({alpha: "the field's phase", beta: "|B|", h: "the last constant"})
d.define("In the field's axes", sp.Matrix([*axes]), sp.Matrix([*axes.values()]))

# The spin starts at M = up and N = 0, so A_z = B_z = 0 there. From that z moves in a quartic well.
levels = tidy(sp.Matrix([axial, last - h, size - beta**2]), Domain(equal=axes))
(known,) = sp.solve(levels, [w, c, v**2], dict=True)
orbit = Domain(equal=axes | {w: known[w], c: known[c]}, zero={v: v**2 - known[v**2]})
d.prove("The constants are 0, h and β²", levels, 0 * levels, on=orbit)
speed = d.prove_function_of("The square of z's rate", flow[B[2]] ** 2, [z, h, beta], on=orbit)
P = (k**2 * s**2 - z**2) * (z**2 + (1 - k**2) * s**2)
(roots,) = sp.solve(sp.Poly(speed - P, z).coeffs(), [h, beta**2], dict=True)
roots = d.prove_solution("By its roots", [speed - P], {h: roots[h], beta: sp.sqrt(roots[beta**2])})
z_of_t = invert_elliptic(P, z, t, 0, order=[0, k, 1], derivation=d)
chirp = rate("The rate of the field's phase", sp.atan2(A[1], A[0]), orbit).subs(z, z_of_t)

# M lies across B, at an angle ψ. An inversion needs ψ to gain an odd multiple of π, and z = 0.
across = orbit.also("M·B = 0", equal=values(M, B.cross(C)))
psi = d.define("The angle of M about B", sp.Symbol("psi"), sp.atan2(B.cross(M)[2], beta * M[2]))
drift = d.define("N's drift along B × M", sp.Symbol("D"), N.dot(B.cross(M)) / length)
turning, drifting = rate("The rate of ψ", psi, across), rate("The rate of D", drift, across)
end = Domain("inverted", equal=values(M, -up), zero={A[2]: axial, B[2]: MB, N[2]: MN})
d.prove("N, from D and a constant that is 0", size * N.dot(N), drift**2 + mixed**2, on=end)

# Over a quarter period of z, the drift must vanish. That fixes s, and leaves one unknown.
order = [[0, k, 1], [0, k * s, beta]]
quarter, turn, error = (
    integrate_elliptic(R.subs(h, roots[h]), P, (z, 0, k * s), order=order, derivation=d)
    for R in (sp.S.One, turning, drifting)
)
(scale,) = sp.solve(error.subs(roots), s**2)
robust = sp.Matrix([quarter, turn]).subs(roots).subs(s, sp.sqrt(scale))
quarter_of, turn_of = (to_function([k], x) for x in robust)
sweep = to_function([k, t], chirp.subs(s, sp.sqrt(scale)))

# The search, in doubles: every inversion of up to eight half periods.
grid = np.linspace(0.01, brentq(to_function([k], 1 / scale), 0.1, 0.99) - 1e-6, 400)
extremals = []
for halves in range(1, 9):

    def miss(k, halves=halves):
        return np.cos(halves * turn_of(k))

    for i in np.flatnonzero(np.diff(np.sign(miss(grid)))):
        modulus = brentq(miss, grid[i], grid[i + 1], xtol=1e-15)
        extremals.append((2 * halves * quarter_of(modulus), halves, modulus))
T, halves, modulus = min(extremals)
print(f"T = {T / np.pi:.12f}π, in {halves} half periods at k = {modulus:.12f}")
