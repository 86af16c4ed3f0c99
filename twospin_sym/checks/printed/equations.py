"""The paper's equations and numbers as printed, apart from Eq. 19 and Table 1.

Only symbols are taken from the derivations. The numbers in names are equation numbers.
"""

import sympy as sp
from sympy import Matrix, acos, atan, cos, pi, sin, sqrt, tan

from twospin_sym.derivations.bloch_vectors import length, phi, psi, psi1, psi2, theta
from twospin_sym.derivations.maximum_principle import (
    L1,
    L2,
    L,
    ell,
    m,
    omega,
    phi1,
    phi2,
    r,
    r0,
    s,
    t,
)
from twospin_sym.derivations.pole_lemma import z
from twospin_sym.derivations.quartic import A, B, C, S, beta1, beta2, lambda1, lambda2
from twospin_sym.derivations.reduction import r_dot
from twospin_sym.derivations.singular import T_s, gamma

u_x, u_y, omega_i, jump, n = sp.symbols("u_x u_y omega_i Δα n", real=True)
Lx, Ly, Lz = L
Lx1, Ly1, Lz1 = L1
Lx2, Ly2, Lz2 = L2
lx, ly, lz = ell
mx, my, mz = m

# Sec. 2
matrix_1 = Matrix([[0, omega_i, -u_y], [-omega_i, 0, u_x], [u_y, -u_x, 0]])
pseudo_hamiltonian = u_x * (Lx1 + Lx2) + u_y * (Ly1 + Ly2) - omega * (Lz1 - Lz2)
field_2 = Matrix([(Lx1 + Lx2) / r, (Ly1 + Ly2) / r])
radius_2 = sqrt((Lx1 + Lx2) ** 2 + (Ly1 + Ly2) ** 2)
matrix_3 = Matrix(
    [
        [0, omega_i, -(Ly1 + Ly2) / r],
        [-omega_i, 0, (Lx1 + Lx2) / r],
        [(Ly1 + Ly2) / r, -(Lx1 + Lx2) / r, 0],
    ]
)
momenta_4 = Matrix([[cos(phi1), -sin(phi1) / tan(phi2)], [sin(phi1), -sin(phi1)], [0, 0]]) / sqrt(
    1 + sin(phi1) ** 2 / sin(phi2) ** 2
)

# Sec. 3.1
flow_5 = Matrix(
    [
        -omega * my,
        omega * mx,
        -(omega + mz / r) * ly,
        (omega + mz / r) * lx,
        (ly * mx - lx * my) / r,
    ]
)
constants_6 = Matrix([r - omega * mz, ell.dot(m), r**2 + m.dot(m)])
values_6 = Matrix([r0, s, 2])
alpha_rate_7 = omega * s / r**2
potential_9 = (1 + omega**2) * r**2 / 2 - r0 * r + omega**2 * s**2 / (2 * r**2)
energy_9 = omega**2 - r0**2 / 2
energy_8 = r_dot**2 / 2 + potential_9
integrand_10 = 1 / sqrt(2 * energy_9 - 2 * potential_9)
s_11 = sin(phi2 - phi1) * sin(phi2 + phi1) / (1 - cos(phi2 - phi1) * cos(phi2 + phi1))
r0_squared_11 = sin(phi2 - phi1) ** 2 / (1 - cos(phi2 - phi1) * cos(phi2 + phi1))

# Sec. 3.2
repulsion = omega**2 * s**2 / r**2
singular_r0 = omega * sqrt(2)
greatest_r0 = sqrt(2)
approach = omega * sqrt(2) / (1 + omega**2) * (1 - cos(sqrt(1 + omega**2) * t - acos(-(omega**2))))
regular_time = acos(-(omega**2)) / sqrt(1 + omega**2)

# Sec. 3.3
_whole1, _part1 = sqrt(2 * (1 + s)), sqrt(2 * (1 + s) - mz**2)
_whole2, _part2 = sqrt(2 * (1 - s)), sqrt(2 * (1 - s) - mz**2)
M1_12 = Matrix(
    [
        -mz * (lx + mx) * sin(psi1) / (_whole1 * _part1) - (ly + my) * cos(psi1) / _part1,
        -mz * (ly + my) * sin(psi1) / (_whole1 * _part1) + (lx + mx) * cos(psi1) / _part1,
        sqrt(1 - mz**2 / (2 * (1 + s))) * sin(psi1),
    ]
)
M2_12 = Matrix(
    [
        mz * (lx - mx) * sin(psi2) / (_whole2 * _part2) - (ly - my) * cos(psi2) / _part2,
        mz * (ly - my) * sin(psi2) / (_whole2 * _part2) + (lx - mx) * cos(psi2) / _part2,
        sqrt(1 - mz**2 / (2 * (1 - s))) * sin(psi2),
    ]
)
psi1_rate_13 = -(r**2 + s) * omega**2 * _whole1 / (r * (2 * (1 + s) * omega**2 - (r - r0) ** 2))
psi2_rate_13 = -(r**2 - s) * omega**2 * _whole2 / (r * (2 * (1 - s) * omega**2 - (r - r0) ** 2))
psi_start_13 = pi / 2

_a, _w, _g = 2 * jump, omega * T_s, gamma
end_state_14 = {
    "x1": (cos(_a - _w - _g) + cos(_w + 2 * _g) - cos(_a - _w) - cos(_w + _g)) / (4 * omega),
    "y1": (sin(_a - _w - _g) + sin(_w + 2 * _g) - sin(_a - _w) - sin(_w + _g)) / (4 * omega),
    "z1": -cos(_a - _w - _g),
    "x2": (-cos(_a + _w + _g) - cos(_w + 2 * _g) + cos(_a + _w) + cos(_w + _g)) / (4 * omega),
    "y2": (-sin(_a - _w - _g) + sin(_w + 2 * _g) + sin(_a + _w) - sin(_w + _g)) / (4 * omega),
    "z2": -cos(_a + _w + _g),
}
gamma_14 = atan(2 * omega * sqrt(1 - omega**2) / (1 - 2 * omega**2))

# Secs. 4 and 5. Each pulse is (Δα, T_s, t_f), and decimals keep their printed places.
angles_15 = Matrix([jump - omega * T_s - gamma, jump + omega * T_s + gamma])
targets_15 = Matrix([pi / 2, pi])  # the upper signs, which the text chooses
excitation_16 = Matrix([3 * pi / 4, pi / (4 * omega) - gamma_14 / omega, 2 * regular_time + T_s])
inversion = Matrix([pi / 2, pi / (2 * omega) - gamma_14 / omega, 2 * regular_time + T_s])
excitation_threshold, excitation_threshold_decimal = sqrt(2 - sqrt(2)) / 2, "0.38"
inversion_threshold = 1 / sqrt(2)
excitation_resonance, inversion_resonance = sqrt(16 * n**2 - 1) / 2, sqrt(4 * n**2 - 1) / 2
resonant_r0 = resonant_s = 1
landscape_period = pi
optimum_offset, optimum_over_pi = 1, {"phi1": "0.1886", "phi2": "0.7548", "t_f": "0.6155"}
grape_offset, grape_time = "0.2", "5.07"

# App. A.1 and A.2. S is β₁ + β₂.
u, u_prime = sp.Symbol("u", positive=True), sp.Symbol("u'", positive=True)
quartic_17 = -(u_prime**4) + A * u_prime**2 + B * u - C
coefficients_17 = Matrix([2 * omega**2 - r0**2, 2 * r0, 1 + omega**2]) / (omega**2 * s**2)
numerators_17 = Matrix([1 / u_prime, u_prime])  # over √P, for ωst and α
terms_18 = Matrix(
    [sum(map(sp.Mul, *(sp.symbols(f"{x}:3", real=True) for x in pair))) for pair in ("AI", "BJ")]
)
factors = Matrix(
    [
        -(u**2) + u * (beta1 + beta2) - beta1 * beta2,
        u**2 + u * (beta1 + beta2) + C / (beta1 * beta2),
    ]
)
_square1, _square2 = ((u - S / 2 * (1 - x) / (1 + x)) ** 2 for x in (lambda1, lambda2))
sums_of_squares = Matrix(
    [
        -lambda2 * (1 + lambda1) * _square1 + lambda1 * (1 + lambda2) * _square2,
        -(1 + lambda1) * _square1 + (1 + lambda2) * _square2,
    ]
) / (lambda2 - lambda1)
time_integrand_in_z = (
    (2 * (1 + lambda1) * (1 + lambda2) * sqrt(lambda1) / (S**2 * (1 - lambda1) * lambda2))
    * (z - sqrt(lambda2 * (1 + lambda1) / (lambda1 * (1 + lambda2))))
    / ((1 + z * sqrt(sp.Symbol("n_a"))) * sqrt((1 - lambda1 / lambda2 * z**2) * (1 - z**2)))
)
# What is said to be positive in each column: λ₁ ∈ [0, 1], the range of λ₂, and m ∈ [0, 1].
ranges = {
    "real": [lambda1, 1 - lambda1, lambda2 - 1, lambda1 / lambda2, 1 - lambda1 / lambda2],
    "complex": [
        *(lambda1, 1 - lambda1, -1 - lambda2),
        *(lambda1 / (lambda1 - lambda2), 1 - lambda1 / (lambda1 - lambda2)),
    ],
}

# Table 2. Its r(t) and ρ = ρ₀ are the same for both signs of E.
_swing = sqrt(2 * (1 + omega**2) - r0**2)
rho = sp.Symbol("rho", real=True)
table2_radius = (r0 - omega * _swing * cos(sqrt(1 + omega**2) * t + rho)) / (1 + omega**2)
table2_rho_0 = -acos(-omega * r0 / _swing)
table2_rho_n = 2 * n * acos(r0 / (omega * _swing)) + table2_rho_0
table2_t_n = (2 * (n - 1) * pi - acos(r0 / (omega * _swing)) - table2_rho_n.subs(n, n - 1)) / sqrt(
    1 + omega**2
)
table2_alpha = (n - 1) * pi

# App. B
hamiltonian_B = u_x * lx + u_y * ly - omega * mz
ell_flow_B = Matrix([-omega * my - u_y * lz, omega * mx + u_x * lz, u_y * lx - u_x * ly])
m_flow_B = Matrix([-omega * ly - u_y * mz, omega * lx + u_x * mz, u_y * mx - u_x * my])
singular_field = Matrix([0, 0])

# App. C
L_20 = length * Matrix([sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)])
M_21 = Matrix(
    [
        -cos(phi) * sin(psi) * cos(theta) - sin(phi) * cos(psi),
        -sin(phi) * sin(psi) * cos(theta) + cos(phi) * cos(psi),
        sin(psi) * sin(theta),
    ]
)
psi_rate_22 = -(u_x * cos(phi) + u_y * sin(phi)) / sin(theta)
euler_inverse = {
    sin(theta): sqrt(Lx**2 + Ly**2) / length,
    cos(theta): Lz / length,
    sin(phi): Ly / sqrt(Lx**2 + Ly**2),
    cos(phi): Lx / sqrt(Lx**2 + Ly**2),
}

x_a, y_a, z_a, u_yn, v, w, dt = sp.symbols("x_a y_a z_a u_yn v w Δt", real=True)
Omega = sp.Symbol("Omega", positive=True)
abbreviations_23 = {
    Omega: sqrt(omega_i**2 + u_x**2 + u_y**2),
    u: (1 - cos(Omega * dt)) / Omega**2,
    v: omega_i * (1 - cos(Omega * dt)) / Omega**2,
    w: sin(Omega * dt) / Omega,
}
end_state_23 = {
    "x_b": u * u_x * (x_a * u_x + y_a * u_y)
    + z_a * (v * u_x - w * u_y)
    + omega_i / Omega * y_a * sin(Omega * dt)
    + x_a * cos(Omega * dt),
    "y_b": u * u_yn * (x_a * u_x + y_a * u_y)
    + z_a * (v * u_y + w * u_x)
    - omega_i / Omega * x_a * sin(Omega * dt)
    + y_a * cos(Omega * dt),
    "z_b": u_y * (w * x_a + v * y_a) + u_x * (v * x_a - w * y_a) + z_a * (1 - u),
}
