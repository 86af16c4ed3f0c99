/* Written by `twospin generate` for twospin. Do not edit. */
#ifndef TWOSPIN_H
#define TWOSPIN_H

#ifdef __cplusplus
extern "C" {
#endif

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

/* ∫du/(u√P) and ∫u du/√P from u0 to u, if P's other two roots are real (Table 1).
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

/* ∫du/(u√P) and ∫u du/√P from u0 to u, if P's other two roots are complex (Table 1).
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

/* The Bloch vector at the angle psi about a momentum L of any length (Eqs. 12, 20, 21).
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
 * Operations: 41 arithmetic, 1 cos, 1 sin, 1 sqrt.
 */
twospin_constant_pulse_result twospin_constant_pulse(
    double x, double y, double z, double ux, double uy, double offset, double duration);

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

/* The regular-singular pulse that turns spin 1 by theta radians and restores spin 2 (Eq. 16).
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

/* The n-th offset at which a pulse of the least possible duration, theta, is selective (Sec.
 * 4).
 *
 * Domain: 0 < θ ≤ π; n = 1, 2, ….
 * Operations: 8 arithmetic, 1 sqrt.
 */
twospin_resonant_offset_result twospin_resonant_offset(double theta, double n);

#ifdef __cplusplus
}
#endif

#endif
