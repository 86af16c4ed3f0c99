/* Written by `twospin generate` for twospin. Do not edit. */
#ifndef TWOSPIN_H
#define TWOSPIN_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double U;
} twospin_potential_result;

/* The potential in which the radius moves (Eq. 9).
 *
 * Domain: r > 0.
 * Operations: 13 arithmetic.
 */
twospin_potential_result twospin_potential(double omega, double r0, double s, double r);

typedef struct {
    double A;
    double B;
    double C;
    double discriminant;
} twospin_quartic_result;

/* P = −u⁴ + Au² + Bu − C. A negative discriminant means Table 1's complex column (Eq. 17).
 *
 * Domain: s ≠ 0.
 * Operations: 34 arithmetic.
 */
twospin_quartic_result twospin_quartic(double omega, double r0, double s);

typedef struct {
    double mean;
    double spread_squared;
} twospin_other_roots_result;

/* The roots of P besides β₁ and β₂ are γ = mean ∓ √spread_squared (App. A.2).
 *
 * Domain: 0 < β₁ < β₂, C > 0.
 * Operations: 8 arithmetic.
 */
twospin_other_roots_result twospin_other_roots(double beta1, double beta2, double C);

typedef struct {
    double lambda1;
    double lambda2;
} twospin_table1_lambdas_result;

/* The two λ for which Q1 − λ·Q2 is a square, from the positive roots of P (Eq. 19).
 *
 * Domain: 0 < β₁ < β₂, C > 0; λ₂ is infinite on the border of the columns.
 * Operations: 22 arithmetic, 1 sqrt.
 */
twospin_table1_lambdas_result twospin_table1_lambdas(double beta1, double beta2, double C);

typedef struct {
    double A0;
    double A1;
    double A2;
    double I0;
    double I1;
    double I2;
    double time_integral;
    double B0;
    double B1;
    double B2;
    double J0;
    double J1;
    double J2;
    double phase_integral;
} twospin_table1_real_result;

/* ∫du/(u√P) and ∫u du/√P from u0 to u, for real γ. Small s costs digits (Table 1).
 *
 * Domain: 0 < β₁ < β₂, C > 0; β₁ ≤ u₀, u ≤ β₂; m ≥ 0.
 * Operations: 128 arithmetic, 4 atan, 2 atan2, 11 sqrt, 2 ellipf, 4 ellippiinc.
 */
twospin_table1_real_result twospin_table1_real(
    double beta1, double beta2, double C, double u0, double u);

typedef struct {
    double A0;
    double A1;
    double A2;
    double I0;
    double I1;
    double I2;
    double time_integral;
    double B0;
    double B1;
    double B2;
    double J0;
    double J1;
    double J2;
    double phase_integral;
} twospin_table1_complex_result;

/* ∫du/(u√P) and ∫u du/√P from u0 to u, for complex γ. Small s costs digits (Table 1).
 *
 * Domain: 0 < β₁ < β₂, C > 0; β₁ ≤ u₀, u ≤ β₂; m ≤ 0.
 * Operations: 143 arithmetic, 4 atan, 2 atan2, 12 sqrt, 2 ellipf, 4 ellippiinc.
 */
twospin_table1_complex_result twospin_table1_complex(
    double beta1, double beta2, double C, double u0, double u);

typedef struct {
    double r;
} twospin_table2_oscillating_result;

/* The radius where s = 0; direction is 1 if r rises first and −1 if it falls (Table 2).
 *
 * Domain: s = 0, r₀ < √2; E < 0, or until r first reaches 0.
 * Operations: 17 arithmetic, 1 acos, 1 cos, 2 sqrt.
 */
twospin_table2_oscillating_result twospin_table2_oscillating(
    double omega, double r0, double direction, double t);

typedef struct {
    double r;
    double alpha;
    double t_n;
} twospin_table2_crossing_result;

/* Radius and phase on stretch n = 1, 2, …, which ends at t_n; direction is ±1 (Table 2).
 *
 * Domain: s = 0, r₀ < √2; E > 0.
 * Operations: 30 arithmetic, 2 acos, 1 cos, 2 sqrt.
 */
twospin_table2_crossing_result twospin_table2_crossing(
    double omega, double r0, double direction, double n, double t);

typedef struct {
    double x;
    double y;
    double z;
} twospin_bloch_vector_result;

/* The Bloch vector at the angle ψ about a momentum L of any length (Eqs. 12, 20, 21).
 *
 * Domain: L is off the z axis.
 * Operations: 21 arithmetic, 1 cos, 1 sin, 2 sqrt.
 */
twospin_bloch_vector_result twospin_bloch_vector(double Lx, double Ly, double Lz, double psi);

typedef struct {
    double x;
    double y;
    double z;
} twospin_constant_pulse_result;

/* The Bloch vector after a constant field (ux, uy) of any amplitude (Eq. 23).
 *
 * Domain: the field and the offset are not both 0.
 * Operations: 42 arithmetic, 2 sin, 1 sqrt.
 */
twospin_constant_pulse_result twospin_constant_pulse(
    double x, double y, double z, double ux, double uy, double offset, double duration);

typedef struct {
    double x;
    double y;
    double z;
} twospin_turned_vector_result;

/* A vector after the rotation q, whose norm may have drifted from 1.
 *
 * Domain: q ≠ 0.
 * Operations: 48 arithmetic.
 */
twospin_turned_vector_result twospin_turned_vector(
    double q0, double qx, double qy, double qz, double x, double y, double z);

typedef struct {
    double q0;
    double qx;
    double qy;
    double qz;
} twospin_composed_result;

/* The rotation q, and then p.
 *
 * Domain: wherever it is defined.
 * Operations: 28 arithmetic.
 */
twospin_composed_result twospin_composed(
    double p0, double px, double py, double pz, double q0, double qx, double qy, double qz);

typedef struct {
    double q0;
    double qx;
    double qy;
    double qz;
} twospin_slice_rotation_result;

/* The propagator of a constant field (ux, uy), as a unit quaternion (Eq. 1).
 *
 * Domain: wherever it is defined.
 * Operations: 16 arithmetic, 1 cos, 1 select, 1 sin, 1 sqrt.
 */
twospin_slice_rotation_result twospin_slice_rotation(
    double ux, double uy, double offset, double duration);

typedef struct {
    double mx;
    double my;
    double mz;
    double by_ux;
    double by_uy;
    double by_duration;
} twospin_slice_slopes_result;

/* From the slope m after a slice: that before it, and those by the slice's own values.
 *
 * Domain: wherever it is defined.
 * Operations: 78 arithmetic, 1 cos, 2 select, 1 sin, 1 sqrt.
 */
twospin_slice_slopes_result twospin_slice_slopes(
    double mx, double my, double mz, double ux, double uy, double offset, double duration);

typedef struct {
    double missed;
} twospin_goal_miss_result;

/* |Pq|², the squared sine of half the angle by which q misses a hard pulse.
 *
 * Domain: wherever it is defined.
 * Operations: 15 arithmetic.
 */
twospin_goal_miss_result twospin_goal_miss(
    double q0, double qx, double qy, double qz, double aim_cos, double aim_sin, double whole);

typedef struct {
    double error;
    double mx;
    double my;
    double mz;
} twospin_goal_error_result;

/* 2 arcsin|Pq| − base, and its slope m by a kick at the end. At a corner, m is 0.
 *
 * Domain: |q| = 1.
 * Operations: 75 arithmetic, 1 atan2, 1 select, 2 sqrt.
 */
twospin_goal_error_result twospin_goal_error(
    double q0, double qx, double qy, double qz, double aim_cos, double aim_sin, double whole,
    double base);

typedef struct {
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
} twospin_singular_end_state_result;

/* Both Bloch vectors after a regular, a singular and a second regular arc (Eq. 14).
 *
 * Domain: ω < 1.
 * Operations: 29 arithmetic, 1 asin, 5 cos, 3 sin.
 */
twospin_singular_end_state_result twospin_singular_end_state(
    double omega, double delta_alpha, double T_s);

typedef struct {
    double delta_alpha;
    double T_r;
    double T_s;
    double t_f;
    double r0;
} twospin_singular_pulse_result;

/* The regular-singular pulse that turns spin 1 by θ radians and restores spin 2 (Eq. 16).
 *
 * Domain: 0 < θ ≤ π, 0 < ω ≤ sin(θ/4).
 * Operations: 14 arithmetic, 1 acos, 1 asin, 2 sqrt.
 */
twospin_singular_pulse_result twospin_singular_pulse(double omega, double theta);

typedef struct {
    double omega;
} twospin_threshold_result;

/* The offset at which the singular arc shrinks to nothing (Sec. 4).
 *
 * Domain: 0 < θ ≤ π.
 * Operations: 1 arithmetic, 1 sin.
 */
twospin_threshold_result twospin_threshold(double theta);

typedef struct {
    double omega;
} twospin_resonant_offset_result;

/* The n-th offset at which a pulse of the least possible duration, θ, is selective (Sec. 4).
 *
 * Domain: 0 < θ ≤ π; n = 1, 2, ….
 * Operations: 8 arithmetic, 1 sqrt.
 */
twospin_resonant_offset_result twospin_resonant_offset(double theta, double n);

typedef struct {
    double T;
} twospin_lower_bound_result;

/* No field turns spin 1 by θ radians and restores spin 2 in a shorter time.
 *
 * Domain: 0 < θ ≤ π; ω > 0.
 * Operations: 18 arithmetic, 1 acos, 2 asin, 1 maximum, 2 minimum, 1 select, 1 sin, 2 sqrt.
 */
twospin_lower_bound_result twospin_lower_bound(double omega, double theta);

typedef struct {
    double dx;
    double dv;
} twospin_harmonic_step_result;

/* What x″ = rest − x adds to x and v = x′, from the sine and 1 − cosine of the phase.
 *
 * Domain: wherever it is defined.
 * Operations: 8 arithmetic.
 */
twospin_harmonic_step_result twospin_harmonic_step(
    double x, double v, double rest, double sine, double versine);

typedef struct {
    double dx;
    double dy;
    double dz;
} twospin_rotation_step_result;

/* What Eq. 1 adds to a Bloch vector, from the sine and 1 − cosine of the phase.
 *
 * Domain: the axis has unit length.
 * Operations: 27 arithmetic.
 */
twospin_rotation_step_result twospin_rotation_step(
    double x, double y, double z, double nx, double ny, double nz, double sine, double versine);

typedef struct {
    double delta;
    double delta_rate;
} twospin_box_spread_result;

/* How far ℓ and its rate can be from the reference's, for the extremals of a box.
 *
 * Domain: wherever it is defined.
 * Operations: 9 arithmetic.
 */
twospin_box_spread_result twospin_box_spread(
    double dr0, double dv, double G, double S, double amplitude, double kappa, double J, double P);

typedef struct {
    double K;
} twospin_curvature_result;

/* A bound on |ℓ″| in a slice of phase a, from bounds on |ℓ| and |ℓ′| at its start.
 *
 * Domain: a ≤ 1/2.
 * Operations: 2 arithmetic, 1 maximum.
 */
twospin_curvature_result twospin_curvature(double a, double r, double speed, double kappa);

typedef struct {
    double A;
    double B;
} twospin_field_error_result;

/* Bounds A on |∫(u − u_c)| and B on ∫|u − u_c|, over a slice of phase a.
 *
 * Domain: wherever it is defined.
 * Operations: 33 arithmetic, 1 minimum, 2 select.
 */
twospin_field_error_result twospin_field_error(
    double a, double R, double slip, double sway, double delta, double delta_rate, double K);

typedef struct {
    double J;
    double P;
} twospin_accumulated_error_result;

/* The bounds J and P, one slice later.
 *
 * Domain: wherever it is defined.
 * Operations: 6 arithmetic, 2 minimum.
 */
twospin_accumulated_error_result twospin_accumulated_error(
    double a, double A, double B, double J, double P);

typedef struct {
    double angle;
} twospin_least_angle_result;

/* A lower bound on the angle between two unit vectors that are at least `chord` apart.
 *
 * Domain: wherever it is defined.
 * Operations: 6 arithmetic, 1 maximum, 1 minimum, 1 sqrt.
 */
twospin_least_angle_result twospin_least_angle(double chord);

typedef struct {
    double chord;
} twospin_return_chord_result;

/* The chord of the least phase in which r can reach r₀, from |(ℓ, ℓ′)| ≤ share · r₀.
 *
 * Domain: wherever it is defined.
 * Operations: 3 arithmetic, 1 maximum, 2 sqrt.
 */
twospin_return_chord_result twospin_return_chord(double Omega, double share);

typedef struct {
    double kx_rate;
    double ky_rate;
    double vx_rate;
    double vy_rate;
    double sx_rate;
    double sy_rate;
    double sz_rate;
    double dx_rate;
    double dy_rate;
    double dz_rate;
} twospin_shot_rate_result;

/* The rate of an extremal's state.
 *
 * Domain: ℓ ≠ 0.
 * Operations: 35 arithmetic, 2 sqrt.
 */
twospin_shot_rate_result twospin_shot_rate(
    double omega, double kx, double ky, double vx, double vy, double sx, double sy, double sz,
    double dx, double dy, double dz);

typedef struct {
    double kx_by_vx;
    double ky_by_vy;
    double vx_by_kx;
    double vx_by_ky;
    double vy_by_kx;
    double vy_by_ky;
    double sx_by_kx;
    double sx_by_ky;
    double sx_by_sz;
    double sx_by_dy;
    double sy_by_kx;
    double sy_by_ky;
    double sy_by_sz;
    double sy_by_dx;
    double sz_by_kx;
    double sz_by_ky;
    double sz_by_sx;
    double sz_by_sy;
    double dx_by_kx;
    double dx_by_ky;
    double dx_by_sy;
    double dx_by_dz;
    double dy_by_kx;
    double dy_by_ky;
    double dy_by_sx;
    double dy_by_dz;
    double dz_by_kx;
    double dz_by_ky;
    double dz_by_dx;
    double dz_by_dy;
} twospin_shot_slopes_result;

/* That rate's Jacobian, but for its zeros.
 *
 * Domain: ℓ ≠ 0.
 * Operations: 48 arithmetic, 2 sqrt.
 */
twospin_shot_slopes_result twospin_shot_slopes(
    double omega, double kx, double ky, double vx, double vy, double sx, double sy, double sz,
    double dx, double dy, double dz);

typedef struct {
    double wx;
    double wy;
} twospin_shot_start_result;

/* The rate of ℓ at the start, over Ωr₀.
 *
 * Domain: r₀ > 0.
 * Operations: 8 arithmetic, 1 sqrt.
 */
twospin_shot_start_result twospin_shot_start(double omega, double r0, double s, double velocity);

typedef struct {
    double x2;
    double y2;
    double sine;
    double z2;
    double cosine;
    double tilt;
    double x2_by_sx;
    double x2_by_dx;
    double y2_by_sy;
    double y2_by_dy;
    double sine_by_kx;
    double sine_by_ky;
    double sine_by_vx;
    double sine_by_vy;
    double sine_by_sx;
    double sine_by_sy;
    double sine_by_sz;
    double sine_by_dx;
    double sine_by_dy;
    double sine_by_dz;
} twospin_shot_miss_result;

/* The three misses and their slopes. Where they are 0, and z2 and cosine are positive, the
 * pulse is on target.
 *
 * Domain: L₁ is off the z axis.
 * Operations: 53 arithmetic, 1 cos, 1 sin, 2 sqrt.
 */
twospin_shot_miss_result twospin_shot_miss(
    double omega, double angle, double kx, double ky, double vx, double vy, double sx, double sy,
    double sz, double dx, double dy, double dz);

typedef struct {
    double energy;
    double excess;
    double plus;
    double minus;
    double velocity_squared;
} twospin_start_from_invariants_result;

/* The start values of an extremal. It exists if velocity_squared ≥ 0 (Eqs. 6, 9).
 *
 * Domain: r₀ > 0.
 * Operations: 14 arithmetic.
 */
twospin_start_from_invariants_result twospin_start_from_invariants(
    double omega, double r0, double s);

typedef struct {
    double r0;
    double energy;
    double s;
    double excess;
    double plus;
    double minus;
    double velocity;
} twospin_start_from_angles_result;

/* The start values of the extremal named by the paper's two angles (Eqs. 4, 11).
 *
 * Domain: sin φ₁ and sin φ₂ not both 0.
 * Operations: 25 arithmetic, 1 abs, 1 cos, 4 sin, 1 sqrt.
 */
twospin_start_from_angles_result twospin_start_from_angles(double omega, double phi1, double phi2);

typedef struct {
    double phi1;
    double phi2;
} twospin_angles_of_start_result;

/* The paper's two angles, which are defined modulo π (Eq. 4).
 *
 * Domain: velocity ≠ 0.
 * Operations: 4 arithmetic, 2 atan2.
 */
twospin_angles_of_start_result twospin_angles_of_start(double r0, double s, double velocity);

typedef struct {
    double r0;
    double energy;
    double excess;
    double s;
    double velocity;
    double plus;
    double minus;
} twospin_start_on_sphere_result;

/* The start values at a point of the sphere of (s, r₀² − 1, velocity) (Eq. 6).
 *
 * Domain: 0 < polar < π; r falls first where 0 < azimuth < π.
 * Operations: 13 arithmetic, 3 cos, 3 sin, 1 sqrt.
 */
twospin_start_on_sphere_result twospin_start_on_sphere(double omega, double polar, double azimuth);

typedef struct {
    double r0;
    double energy;
} twospin_start_from_energy_ratio_result;

/* r₀ and the energy E, from the ratio 2E/r₀² (Eq. 9).
 *
 * Domain: ratio > −1.
 * Operations: 6 arithmetic, 2 sqrt.
 */
twospin_start_from_energy_ratio_result twospin_start_from_energy_ratio(double omega, double ratio);

typedef struct {
    double energy;
    double slope;
} twospin_energy_of_root_sum_result;

/* The energy at which ω|s|(β₁ + β₂) equals eta, and its derivative in eta (Eqs. 9, 17).
 *
 * Domain: s ≠ 0, eta > 0.
 * Operations: 15 arithmetic, 1 abs, 1 sqrt.
 */
twospin_energy_of_root_sum_result twospin_energy_of_root_sum(
    double omega, double r0, double s, double eta);

typedef struct {
    double r_min;
    double r_max;
    double mz_min;
    double mz_max;
    double g0;
    double g1;
    double sine;
    double cosine;
} twospin_extremal_orbit_result;

/* The range of r and of m_z, the other factor r² + g1·r + g0 of the quartic, and the start as
 * r₀ = r_min·cosine² + r_max·sine² (Eqs. 9, 10).
 *
 * Domain: 0 < |s| < 1; eta is the root of energy_of_root_sum.
 * Operations: 50 arithmetic, 3 abs, 2 select, 7 sqrt.
 */
twospin_extremal_orbit_result twospin_extremal_orbit(
    double omega, double r0, double s, double excess, double velocity, double eta);

typedef struct {
    double t;
} twospin_extremal_time_result;

/* The time at r = r_min·cosine² + r_max·sine², counted from the mean of the values at the
 * turning points (Eq. 10).
 *
 * Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
 * Operations: 71 arithmetic, 1 atan, 8 sqrt, 1 elliprf, 1 elliprj.
 */
twospin_extremal_time_result twospin_extremal_time(
    double omega, double r_min, double r_max, double g0, double g1, double sine, double cosine);

typedef struct {
    double rate;
    double bend;
} twospin_extremal_time_rate_result;

/* t′ and t″/t′ in the angle whose half has this sine and cosine (Eq. 10).
 *
 * Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
 * Operations: 25 arithmetic, 2 sqrt.
 */
twospin_extremal_time_rate_result twospin_extremal_time_rate(
    double omega, double r_min, double r_max, double g0, double g1, double sine, double cosine);

typedef struct {
    double r_low1;
    double residue_high1;
    double residue_low1;
    double r_low2;
    double residue_high2;
    double residue_low2;
} twospin_bloch_poles_result;

/* For each spin, the lower pole of ψ's rate, and r² ± s at both poles (Eq. 13).
 *
 * Domain: |s| < 1.
 * Operations: 43 arithmetic, 6 select, 3 sqrt.
 */
twospin_bloch_poles_result twospin_bloch_poles(
    double omega, double r0, double s, double energy, double excess, double plus, double minus);

typedef struct {
    double t;
    double alpha;
    double psi1;
    double psi2;
} twospin_extremal_integrals_result;

/* Time, phase and Bloch angles at r = r_min·cosine² + r_max·sine², counted from the mean of
 * the values at the turning points (Eqs. 7, 10, 13).
 *
 * Domain: 0 < |s| < 1; r rises; sine, cosine ≥ 0 and their squares sum to 1.
 * Operations: 277 arithmetic, 6 atan, 9 select, 10 sqrt, 1 elliprf, 6 elliprj.
 */
twospin_extremal_integrals_result twospin_extremal_integrals(
    double omega, double r0, double s, double excess, double plus, double minus, double r_min,
    double r_max, double mz_min, double mz_max, double g0, double g1, double r_low1,
    double residue_high1, double residue_low1, double r_low2, double residue_high2,
    double residue_low2, double sine, double cosine);

typedef struct {
    double r;
    double ux;
    double uy;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
} twospin_extremal_state_result;

/* The state at r = r_min·cosine² + r_max·sine². The sine is negative while r falls (Eqs. 2, 6,
 * 12).
 *
 * Domain: 0 < |s| < 1; cosine ≥ 0; neither momentum is on the z axis.
 * Operations: 93 arithmetic, 3 cos, 2 select, 3 sin, 6 sqrt.
 */
twospin_extremal_state_result twospin_extremal_state(
    double omega, double r0, double s, double excess, double plus, double minus, double r_min,
    double r_max, double mz_min, double mz_max, double g0, double g1, double sine, double cosine,
    double alpha, double psi1_change, double psi2_change);

typedef struct {
    double r;
    double ux;
    double uy;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
    double alpha;
    double period;
} twospin_circular_state_result;

/* The state where the field is resonant with one spin, and the limit of r's period (Eqs. 7,
 * 23).
 *
 * Domain: |s| = 1.
 * Operations: 49 arithmetic, 3 cos, 3 sin, 3 sqrt.
 */
twospin_circular_state_result twospin_circular_state(double omega, double s, double t);

typedef struct {
    double r_min;
    double r_max;
    double to_peak;
    double half_arc;
    double psi_per_arc;
} twospin_collinear_arcs_result;

/* The range of r, the signed time to its nearest peak, half the time between its minima, and
 * what each arc between two switches adds to ψ, modulo 2π (Table 2).
 *
 * Domain: s = 0.
 * Operations: 24 arithmetic, 2 atan, 1 atan2, 3 select, 4 sqrt.
 */
twospin_collinear_arcs_result twospin_collinear_arcs(
    double omega, double r0, double energy, double velocity);

typedef struct {
    double r;
    double ux;
    double uy;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
} twospin_collinear_state_result;

/* The state on arc n: side is (−1)ⁿ, psi_change is n·psi_per_arc, and t is the time less n
 * whole arcs (Table 2, Eq. 23).
 *
 * Domain: s = 0.
 * Operations: 103 arithmetic, 2 cos, 2 sin, 2 sqrt.
 */
twospin_collinear_state_result twospin_collinear_state(
    double omega, double r0, double velocity, double side, double psi_change, double t);

typedef struct {
    double energy;
    double excess;
    double plus;
    double minus;
    double velocity_squared;
    double velocity;
} twospin_start_in_doubles_result;

/* The start values, free of cancellation. direction is 1 if r rises first, or else −1 (Eqs. 6,
 * 9).
 *
 * Domain: r₀ > 0.
 * Operations: 86 arithmetic, 1 maximum, 1 sqrt, 1 start_from_invariants.
 */
twospin_start_in_doubles_result twospin_start_in_doubles(
    double omega, double r0, double s, double direction);

typedef struct {
    double r_min;
    double r_max;
    double mz_min;
    double mz_max;
    double g0;
    double g1;
    double half_t;
    double half_alpha;
    double half_psi1;
    double half_psi2;
    double start_t;
    double start_alpha;
    double start_psi1;
    double start_psi2;
    double direction;
} twospin_orbit_of_start_result;

/* The range of r and m_z, and what t, α, ψ₁ and ψ₂ gain in half a period and from the nearest
 * lower turning point to the start. All are 0 where s = 0 or |s| = 1 (Eqs. 7–13).
 *
 * Domain: ω > 0.
 * Operations: 33 arithmetic, 1 abs, 2 extremal_integrals, 1 extremal_orbit, 1 maximum, 1
 * nth_root, 1 root, 16 select, 2 sqrt.
 */
twospin_orbit_of_start_result twospin_orbit_of_start(
    double omega, double r0, double s, double energy, double excess, double plus, double minus,
    double velocity, double r_low1, double residue_high1, double residue_low1, double r_low2,
    double residue_high2, double residue_low2);

typedef struct {
    double periods;
    double heading;
    double elapsed;
} twospin_place_in_period_result;

/* The number of the lower turning point nearest to t, the sign of ṙ, and the time between them
 * (Eqs. 7–13).
 *
 * Domain: 0 < |s| < 1.
 * Operations: 7 arithmetic, 1 abs, 1 floor, 1 minimum, 1 select.
 */
twospin_place_in_period_result twospin_place_in_period(double half_t, double start_t, double t);

typedef struct {
    double zeta;
    double swept_alpha;
    double swept_psi1;
    double swept_psi2;
} twospin_angles_on_rise_result;

/* ζ and the integrals of α, ψ₁ and ψ₂, at most half a period after a lower turning point (Eqs.
 * 7–13).
 *
 * Domain: 0 < |s| < 1.
 * Operations: 18 arithmetic, 1 atan2, 2 cos, 1 extremal_integrals, 2 extremal_time_rate, 1
 * maximum, 1 root, 2 sin, 1 sqrt.
 */
twospin_angles_on_rise_result twospin_angles_on_rise(
    double omega, double r0, double s, double excess, double plus, double minus, double r_low1,
    double residue_high1, double residue_low1, double r_low2, double residue_high2,
    double residue_low2, double r_min, double r_max, double mz_min, double mz_max, double g0,
    double g1, double half_t, double elapsed);

typedef struct {
    double r;
    double alpha;
    double ux;
    double uy;
    double lx;
    double ly;
    double lz;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
    double doubt;
} twospin_state_from_rise_result;

/* The state at time t, from its place in the period and the angles there (Eqs. 7–13).
 *
 * Domain: 0 < |s| < 1.
 * Operations: 41 arithmetic, 2 abs, 1 cos, 1 extremal_state, 2 maximum, 2 minimum, 1 select, 1
 * sin, 2 sqrt.
 */
twospin_state_from_rise_result twospin_state_from_rise(
    double omega, double r0, double s, double excess, double plus, double minus, double r_min,
    double r_max, double mz_min, double mz_max, double g0, double g1, double half_t,
    double half_alpha, double half_psi1, double half_psi2, double start_alpha, double start_psi1,
    double start_psi2, double t, double periods, double heading, double zeta, double swept_alpha,
    double swept_psi1, double swept_psi2);

typedef struct {
    double r;
    double ux;
    double uy;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
    double alpha;
    double doubt;
} twospin_general_motion_result;

/* The state at time t (Eqs. 7–13).
 *
 * Domain: 0 < |s| < 1.
 * Operations: 0 arithmetic, 1 angles_on_rise, 1 place_in_period, 1 state_from_rise.
 */
twospin_general_motion_result twospin_general_motion(
    double omega, double r0, double s, double excess, double plus, double minus, double r_low1,
    double residue_high1, double residue_low1, double r_low2, double residue_high2,
    double residue_low2, double r_min, double r_max, double mz_min, double mz_max, double g0,
    double g1, double half_t, double half_alpha, double half_psi1, double half_psi2, double start_t,
    double start_alpha, double start_psi1, double start_psi2, double t);

typedef struct {
    double r;
    double ux;
    double uy;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
    double alpha;
    double doubt;
} twospin_collinear_motion_result;

/* The state at time t (Eqs. 7–13).
 *
 * Domain: s = 0.
 * Operations: 26 arithmetic, 3 abs, 1 collinear_arcs, 1 collinear_state, 2 floor, 2 select.
 */
twospin_collinear_motion_result twospin_collinear_motion(
    double omega, double r0, double energy, double velocity, double t);

typedef struct {
    double r;
    double alpha;
    double ux;
    double uy;
    double lx;
    double ly;
    double lz;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
    double doubt;
} twospin_state_on_orbit_result;

/* The state at time t. Doubles keep their error bound where doubt ≤ 1 (Eqs. 7–13).
 *
 * Domain: ω > 0.
 * Operations: 15 arithmetic, 2 abs, 1 circular_state, 1 collinear_motion, 1 general_motion, 43
 * select.
 */
twospin_state_on_orbit_result twospin_state_on_orbit(
    double omega, double r0, double s, double energy, double excess, double plus, double minus,
    double velocity, double r_low1, double residue_high1, double residue_low1, double r_low2,
    double residue_high2, double residue_low2, double r_min, double r_max, double mz_min,
    double mz_max, double g0, double g1, double half_t, double half_alpha, double half_psi1,
    double half_psi2, double start_t, double start_alpha, double start_psi1, double start_psi2,
    double t);

typedef struct {
    double r_min;
    double r_max;
    double period;
    double return_time;
    double doubt;
} twospin_timing_on_orbit_result;

/* The range of r, its period, and the time of its k-th return to r₀ (Eqs. 7–13).
 *
 * Domain: ω > 0.
 * Operations: 22 arithmetic, 3 abs, 1 circular_state, 1 collinear_arcs, 1 floor, 3 minimum, 14
 * select, 1 sqrt.
 */
twospin_timing_on_orbit_result twospin_timing_on_orbit(
    double omega, double r0, double s, double energy, double plus, double minus, double velocity,
    double r_min, double r_max, double half_t, double start_t, double k);

typedef struct {
    double r;
    double alpha;
    double ux;
    double uy;
    double lx;
    double ly;
    double lz;
    double mx;
    double my;
    double mz;
    double x1;
    double y1;
    double z1;
    double x2;
    double y2;
    double z2;
    double doubt;
} twospin_state_of_extremal_result;

/* As state_on_orbit. direction is 1 if r rises first, or else −1 (Eqs. 7–13).
 *
 * Domain: ω > 0, r₀ > 0, s² ≤ r₀²(2 − r₀²).
 * Operations: 0 arithmetic, 1 bloch_poles, 1 orbit_of_start, 1 start_in_doubles, 1
 * state_on_orbit.
 */
twospin_state_of_extremal_result twospin_state_of_extremal(
    double omega, double r0, double s, double direction, double t);

typedef struct {
    double r_min;
    double r_max;
    double period;
    double return_time;
    double doubt;
} twospin_timing_of_extremal_result;

/* As timing_on_orbit. direction is 1 if r rises first, or else −1 (Eqs. 7–13).
 *
 * Domain: ω > 0, r₀ > 0, s² ≤ r₀²(2 − r₀²).
 * Operations: 0 arithmetic, 1 bloch_poles, 1 orbit_of_start, 1 start_in_doubles, 1
 * timing_on_orbit.
 */
twospin_timing_of_extremal_result twospin_timing_of_extremal(
    double omega, double r0, double s, double direction, double k);

typedef struct {
    double b0;
    double b1;
    double b2;
    double b3;
    double b4;
    double b5;
    double b6;
    double b7;
    double b8;
} twospin_control_values_result;

/* The Bernstein coefficients of the polynomial with these values at 0, 1/8, …, 1.
 *
 * Domain: wherever it is defined.
 * Operations: 158 arithmetic.
 */
twospin_control_values_result twospin_control_values(
    double f0, double f1, double f2, double f3, double f4, double f5, double f6, double f7,
    double f8);

typedef struct {
    double exact;
    double rounded;
} twospin_cell_bound_result;

/* What |Pq| cannot exceed in a cell: in exact arithmetic, and in doubles.
 *
 * Domain: wherever it is defined.
 * Operations: 34 arithmetic, 2 minimum, 4 sqrt.
 */
twospin_cell_bound_result twospin_cell_bound(
    double top, double hull, double highest, double spread, double width, double height,
    double slices, double turns);

typedef struct {
    double energy;
} twospin_least_energy_result;

/* No smaller ∫|u|² dt takes a band of this width to the polar angle θ or beyond.
 *
 * Domain: θ < π.
 * Operations: 5 arithmetic, 1 log1p, 1 tan.
 */
twospin_least_energy_result twospin_least_energy(double bandwidth, double theta);

/* The state of any extremal at any time. */

typedef enum {
    TWOSPIN_OK = 0,
    TWOSPIN_BAD_OMEGA,
    TWOSPIN_BAD_R0,
    TWOSPIN_BAD_S,
    TWOSPIN_BAD_TIME,
    TWOSPIN_ILL_CONDITIONED /* the results are written, but may miss 1e-11 (1 + |t|) or be NaN */
} twospin_status;

typedef struct {
    double r, alpha; /* alpha is never wrapped */
    double field[2], ell[3], m[3], M1[3], M2[3];
} twospin_state;

/* TWOSPIN_OK if these name an extremal. */
twospin_status twospin_check_extremal(double omega, double r0, double s);

/* `rising` is nonzero if r rises first. On bad input, `state` is left as it was. */
twospin_status twospin_state_at(
    double omega, double r0, double s, int rising, double t, twospin_state *state);

/* The least and the greatest r. For Table 1, beta1 = 1/r_max and beta2 = 1/r_min. */
twospin_status twospin_turning_points(
    double omega, double r0, double s, double *r_min, double *r_max);

const char *twospin_status_message(twospin_status status);

#ifdef __cplusplus
}
#endif

#endif
