/* Written by `twospin generate` for twospin. Do not edit. */
#include "twospin.h"

#include <float.h>
#include <math.h>

static const double PI = 3.14159265358979323846;

static inline double square(double x) { return x * x; }

/* Unlike fmin, it passes on a NaN. */
static inline double minimum(double x, double y) { return x < y || isnan(x) ? x : y; }

static inline double maximum(double x, double y) { return x > y || isnan(x) ? x : y; }

/* R_C(1, 1 + e) for |e| <= 1. The caller has 1 + e free of cancellation. */
static inline double carlson_rc(double e, double one_plus_e)
{
    if (fabs(e) < 0.025) { /* e shrinks 64-fold at each duplication, so this is the usual way */
        const double e2 = e * e, e4 = e2 * e2;
        return 1.0 - e * ((1.0 / 3 - e * (1.0 / 5)) + e2 * (1.0 / 7 - e * (1.0 / 9))
            + e4 * ((1.0 / 11 - e * (1.0 / 13)) + e2 * (1.0 / 15 - e * (1.0 / 17)) + e4 / 19));
    }
    const double t = sqrt(fabs(e));
    return (e > 0.0 ? atan(t) : 0.5 * log1p(2.0 * t * (1.0 + t) / one_plus_e)) / t;
}

/* R_F of nearly equal arguments, to the seventh order (DLMF 19.36.1). */
static inline double carlson_rf_series(double x, double y, double z)
{
    const double scale = 3.0 / (x + y + z);
    const double X = 1.0 - x * scale, Y = 1.0 - y * scale, Z = -(X + Y);
    const double E2 = X * Y - Z * Z, E3 = X * Y * Z;
    const double series = E2 * (-1.0 / 10 + E2 * (1.0 / 24 - E2 * (5.0 / 208)))
        + E3 * (1.0 / 14 + E3 * (3.0 / 104) + E2 * (-3.0 / 44 + E2 * (1.0 / 16)));
    return (1.0 + series) * sqrt(scale);
}

/* R_J of nearly equal arguments, to the seventh order (DLMF 19.36.2). */
static inline double carlson_rj_series(double x, double y, double z, double p)
{
    const double scale = 5.0 / (x + y + z + 2.0 * p);
    const double X = 1.0 - x * scale, Y = 1.0 - y * scale, Z = 1.0 - z * scale;
    const double P = -0.5 * (X + Y + Z), XYZ = X * Y * Z, P2 = P * P;
    const double E2 = X * Y + (X + Y) * Z - 3.0 * P2, E3 = XYZ + P * (2.0 * E2 + 4.0 * P2);
    const double E4 = P * (2.0 * XYZ + P * (E2 + 3.0 * P2)), E5 = XYZ * P2;
    const double series = E2 * (-3.0 / 14 + E2 * (9.0 / 88 - E2 * (1.0 / 16)))
        + E3 * (1.0 / 6 + E3 * (3.0 / 40) + E2 * (-9.0 / 52 + E2 * (45.0 / 272)))
        + E4 * (-3.0 / 22 + E2 * (3.0 / 20) - E3 * (9.0 / 68)) + E5 * (3.0 / 26 - E2 * (9.0 / 68));
    return (1.0 + series) * scale * sqrt(scale);
}

typedef struct {
    double rf, rj[8];
} carlson_values;

/* R_F(x, y, z), and R_J(x, y, z, p) for up to eight poles p, by one run of Carlson's duplication.
 * It needs x, y, z >= 0, one of them zero at most, and p > 0; a value outside that is NaN.
 */
static carlson_values carlson(double x, double y, double z, int count, const double *poles)
{
    carlson_values values = {NAN, {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN}};
    double p[8], sum[8], weight = 1.0;
    double least = minimum(x, minimum(y, z)), most = maximum(x, maximum(y, z));
    if (!(least >= 0.0 && most <= DBL_MAX && x + y > 0.0 && y + z > 0.0 && z + x > 0.0))
        return values;
    const double remote = 1e18 * most; /* beyond it, two terms in 1/sqrt(p) give every digit */
    for (int i = 0; i < count; i++) {
        p[i] = poles[i] > 0.0 && poles[i] < remote ? poles[i] : most;
        sum[i] = poles[i] > 0.0 ? 0.0 : NAN;
        least = minimum(least, p[i]);
        most = maximum(most, p[i]);
    }
    for (double spread = most - least; spread > 0.0125 * least; spread *= 0.25) {
        const double rx = sqrt(x), ry = sqrt(y), rz = sqrt(z);
        const double lambda = rx * (ry + rz) + ry * rz;
        for (int i = 0; i < count; i++) {
            /* The products are ordered so that none overflows unless the result does. */
            const double rp = sqrt(p[i]);
            const double inverse = 1.0 / ((rp + rx) * (rp + ry) * (rp + rz));
            const double e = inverse * (rp - rx) * (rp - ry) * (rp - rz);
            sum[i] += weight * inverse * carlson_rc(e, inverse * (p[i] + lambda) * 2.0 * rp);
            p[i] = 0.25 * (p[i] + lambda);
        }
        x = 0.25 * (x + lambda);
        y = 0.25 * (y + lambda);
        z = 0.25 * (z + lambda);
        least = 0.25 * (least + lambda);
        weight *= 0.25;
    }
    values.rf = carlson_rf_series(x, y, z);
    for (int i = 0; i < count; i++) {
        values.rj[i] = poles[i] >= remote ? 3.0 * (values.rf - 0.5 * PI / sqrt(poles[i])) / poles[i]
            : 6.0 * sum[i] + weight * carlson_rj_series(x, y, z, p[i]);
    }
    return values;
}

/* F + weight * (Pi - F)/n up to the amplitude with the given sine and squared cosine. */
static double legendre_part(double weight, double n, double sine, double cosine_sq, double m)
{
    const double sine_sq = sine * sine, p = cosine_sq + (1.0 - n) * sine_sq;
    const carlson_values values = carlson(
        cosine_sq, cosine_sq + (1.0 - m) * sine_sq, 1.0, weight != 0.0, &p);
    return sine * (weight != 0.0 ? values.rf + weight * sine_sq * values.rj[0] / 3.0 : values.rf);
}

/* The same for any amplitude: each half turn adds twice the complete integral. */
static double legendre(double weight, double n, double phi, double m)
{
    const double cosine = cos(phi), sine = cosine < 0.0 ? -sin(phi) : sin(phi);
    const double half_turns = round((phi - asin(sine)) / PI);
    const double part = legendre_part(weight, n, sine, cosine * cosine, m);
    if (half_turns == 0.0)
        return part;
    return part + 2.0 * half_turns * legendre_part(weight, n, 1.0, 0.0, m);
}

static inline double ellipf(double phi, double m) { return legendre(0.0, 0.0, phi, m); }

static inline double ellippiinc(double n, double phi, double m) { return legendre(n, n, phi, m); }

twospin_quartic_result twospin_quartic(double omega, double r0, double s)
{
    const double omega_sq = omega * omega;
    const double omega_sq_s_sq = omega_sq * (s * s);
    const double A = (2.0 * omega_sq - r0 * r0) / omega_sq_s_sq;
    const double B = 2.0 * r0 / omega_sq_s_sq;
    const double C = (omega_sq + 1.0) / omega_sq_s_sq;
    const double A_sq = A * A;
    const double B_sq = B * B;
    const double C_sq = C * C;
    const double discriminant = 16.0 * (A_sq * A_sq) * C + 4.0 * (A_sq * A) * B_sq
        + 256.0 * (C_sq * C) - 128.0 * A_sq * C_sq - 144.0 * A * B_sq * C - 27.0 * (B_sq * B_sq);
    return (twospin_quartic_result){A, B, C, discriminant};
}

twospin_table1_lambdas_result twospin_table1_lambdas(double beta1, double beta2, double C)
{
    const double S = beta1 + beta2;
    const double p = beta1 * beta2;
    const double g = C / p;
    const double S_sq = S * S;
    const double delta = 2.0 * S_sq * (g + p) + square(p - g);
    const double D = S_sq + 2.0 * sqrt(delta) + 2.0 * g + 2.0 * p;
    const double lambda1 = square(beta1 - beta2) / D;
    const double lambda2 = D / (S_sq - 4.0 * g);
    return (twospin_table1_lambdas_result){lambda1, lambda2};
}

twospin_table1_real_result twospin_table1_real(
    double beta1, double beta2, double C, double u0, double u)
{
    const double S = beta1 + beta2;
    const double p = beta1 * beta2;
    const double g = C / p;
    const double S_sq = S * S;
    const double delta = 2.0 * S_sq * (g + p) + square(p - g);
    const double D = S_sq + 2.0 * sqrt(delta) + 2.0 * g + 2.0 * p;
    const double lambda1 = square(beta1 - beta2) / D;
    const double m = lambda1 * (S_sq - 4.0 * g) / D;
    const double lambda1_plus_one = lambda1 + 1.0;
    const double sqrt_lambda1_plus_one = sqrt(lambda1_plus_one);
    const double lambda1_plus_m = lambda1 + m;
    const double sqrt_lambda1_plus_m = sqrt(lambda1_plus_m);
    const double K = sqrt_lambda1_plus_one / sqrt_lambda1_plus_m;
    const double minus_S = -S;
    const double lambda1_minus_one = lambda1 - 1.0;
    const double c1 = minus_S * lambda1_minus_one / (2.0 * lambda1_plus_one);
    const double lambda1_minus_m = lambda1 - m;
    const double c2 = minus_S * lambda1_minus_m / (2.0 * lambda1_plus_m);
    const double Q1 = (u - beta1) * (beta2 - u);
    const double u_minus_c2 = u - c2;
    const double z = K * (u - c1) / u_minus_c2;
    const double m_minus_one = m - 1.0;
    const double cosine_sqrt = sqrt(-m_minus_one / lambda1_plus_m);
    const double cosine = sqrt(Q1) * cosine_sqrt / u_minus_c2;
    const double ratio = cosine / sqrt(1.0 - m * (z * z));
    const double sigma = atan2(z, cosine);
    const double Q1_start = (u0 - beta1) * (beta2 - u0);
    const double u0_minus_c2 = u0 - c2;
    const double z_start = K * (u0 - c1) / u0_minus_c2;
    const double cosine_start = sqrt(Q1_start) * cosine_sqrt / u0_minus_c2;
    const double ratio_start = cosine_start / sqrt(1.0 - m * (z_start * z_start));
    const double sigma_start = atan2(z_start, cosine_start);
    const double n_a = lambda1_plus_one * (lambda1_minus_m * lambda1_minus_m)
        / (lambda1_minus_one * lambda1_minus_one * lambda1_plus_m);
    const double slope_b = sqrt(lambda1);
    const double lambda1_sq = lambda1 * lambda1;
    const double lambda1_m = lambda1 * m;
    const double slope_a_sqrt = sqrt(lambda1_sq + lambda1_m + lambda1 - 3.0 * m);
    const double slope_a_sqrt_2 = sqrt(lambda1_m + lambda1 + m - 3.0 * lambda1_sq);
    const double slope_a = slope_b * slope_a_sqrt / slope_a_sqrt_2;
    const double A0 = 4.0 * lambda1_plus_one * lambda1_plus_m
        / (S_sq * slope_a_sqrt_2 * slope_a_sqrt);
    const double A1 = -2.0 * sqrt_lambda1_plus_one * (lambda1_plus_m * sqrt_lambda1_plus_m)
        / (S_sq * slope_b * lambda1_minus_m);
    const double A2 = 4.0 * slope_b * sqrt_lambda1_plus_one * sqrt_lambda1_plus_m * m_minus_one
        / (S_sq * lambda1_minus_one * lambda1_minus_m);
    const double I0 = atan(ratio * slope_a) - atan(ratio_start * slope_a);
    const double I1 = ellipf(sigma, m) - ellipf(sigma_start, m);
    const double I2 = ellippiinc(n_a, sigma, m) - ellippiinc(n_a, sigma_start, m);
    const double n_b = lambda1_plus_m / lambda1_plus_one;
    const double B0 = -1.0;
    const double B1 = -sqrt_lambda1_plus_one * lambda1_minus_m
        / (2.0 * slope_b * sqrt_lambda1_plus_m);
    const double B2 = -slope_b * m_minus_one / (sqrt_lambda1_plus_one * sqrt_lambda1_plus_m);
    const double J0 = atan(ratio * slope_b) - atan(ratio_start * slope_b);
    const double J2 = ellippiinc(n_b, sigma, m) - ellippiinc(n_b, sigma_start, m);
    const double time_integral = A0 * I0 + A1 * I1 + A2 * I2;
    const double phase_integral = B0 * J0 + B1 * I1 + B2 * J2;
    return (twospin_table1_real_result){A0, A1, A2, I0, I1, I2, time_integral, B0, B1, B2, J0, I1,
        J2, phase_integral};
}

twospin_table1_complex_result twospin_table1_complex(
    double beta1, double beta2, double C, double u0, double u)
{
    const double S = beta1 + beta2;
    const double p = beta1 * beta2;
    const double g = C / p;
    const double S_sq = S * S;
    const double delta = 2.0 * S_sq * (g + p) + square(p - g);
    const double D = S_sq + 2.0 * sqrt(delta) + 2.0 * g + 2.0 * p;
    const double lambda1 = square(beta1 - beta2) / D;
    const double m = lambda1 * (S_sq - 4.0 * g) / D;
    const double lambda1_plus_one = lambda1 + 1.0;
    const double sqrt_lambda1_plus_one = sqrt(lambda1_plus_one);
    const double lambda1_plus_m = lambda1 + m;
    const double sqrt_lambda1_plus_m = sqrt(lambda1_plus_m);
    const double K = sqrt_lambda1_plus_one / sqrt_lambda1_plus_m;
    const double minus_S = -S;
    const double lambda1_minus_one = lambda1 - 1.0;
    const double c1 = minus_S * lambda1_minus_one / (2.0 * lambda1_plus_one);
    const double lambda1_minus_m = lambda1 - m;
    const double c2 = minus_S * lambda1_minus_m / (2.0 * lambda1_plus_m);
    const double Q1 = (u - beta1) * (beta2 - u);
    const double u_minus_c2 = u - c2;
    const double z = K * (u - c1) / u_minus_c2;
    const double m_minus_one = m - 1.0;
    const double cosine_sqrt = sqrt(-m_minus_one / lambda1_plus_m);
    const double cosine = sqrt(Q1) * cosine_sqrt / u_minus_c2;
    const double ratio = cosine / sqrt(1.0 - m * (z * z));
    const double pi_over_two = PI / 2.0;
    const double sigma = pi_over_two - atan2(z, cosine);
    const double Q1_start = (u0 - beta1) * (beta2 - u0);
    const double u0_minus_c2 = u0 - c2;
    const double z_start = K * (u0 - c1) / u0_minus_c2;
    const double cosine_start = sqrt(Q1_start) * cosine_sqrt / u0_minus_c2;
    const double ratio_start = cosine_start / sqrt(1.0 - m * (z_start * z_start));
    const double sigma_start = pi_over_two - atan2(z_start, cosine_start);
    const double n_a = lambda1_plus_one * (lambda1_minus_m * lambda1_minus_m)
        / (lambda1_minus_one * lambda1_minus_one * lambda1_plus_m);
    const double slope_b = sqrt(lambda1);
    const double lambda1_sq = lambda1 * lambda1;
    const double lambda1_m = lambda1 * m;
    const double slope_a_sqrt = sqrt(lambda1_sq + lambda1_m + lambda1 - 3.0 * m);
    const double slope_a_difference = lambda1_m + lambda1 + m - 3.0 * lambda1_sq;
    const double sqrt_slope_a_difference = sqrt(slope_a_difference);
    const double slope_a = slope_b * slope_a_sqrt / sqrt_slope_a_difference;
    const double A0 = 4.0 * lambda1_plus_one * lambda1_plus_m
        / (S_sq * sqrt_slope_a_difference * slope_a_sqrt);
    const double sqrt_one_minus_m = sqrt(1.0 - m);
    const double A1_product = lambda1_plus_m * sqrt_lambda1_plus_m;
    const double A1 = -2.0 * sqrt_one_minus_m * sqrt_lambda1_plus_one * A1_product
        / (S_sq * slope_b * lambda1_minus_m * m_minus_one);
    const double A2 = -4.0 * slope_b * sqrt_one_minus_m * lambda1_minus_one * sqrt_lambda1_plus_one
        * A1_product / (S_sq * lambda1_minus_m * m_minus_one * slope_a_difference);
    const double I0 = atan(ratio * slope_a) - atan(ratio_start * slope_a);
    const double m_over_m_minus_one = m / m_minus_one;
    const double I1 = ellipf(sigma, m_over_m_minus_one) - ellipf(sigma_start, m_over_m_minus_one);
    const double n_a_over_n_a_minus_one = n_a / (n_a - 1.0);
    const double I2 = ellippiinc(n_a_over_n_a_minus_one, sigma, m_over_m_minus_one)
        - ellippiinc(n_a_over_n_a_minus_one, sigma_start, m_over_m_minus_one);
    const double n_b = lambda1_plus_m / lambda1_plus_one;
    const double B0 = -1.0;
    const double B1 = -sqrt_one_minus_m * sqrt_lambda1_plus_one * lambda1_minus_m
        / (2.0 * slope_b * sqrt_lambda1_plus_m * m_minus_one);
    const double B2 = slope_b * sqrt_one_minus_m * sqrt_lambda1_plus_one
        / (sqrt_lambda1_plus_m * m_minus_one);
    const double J0 = atan(ratio * slope_b) - atan(ratio_start * slope_b);
    const double n_b_over_n_b_minus_one = n_b / (n_b - 1.0);
    const double J2 = ellippiinc(n_b_over_n_b_minus_one, sigma, m_over_m_minus_one)
        - ellippiinc(n_b_over_n_b_minus_one, sigma_start, m_over_m_minus_one);
    const double time_integral = A0 * I0 + A1 * I1 + A2 * I2;
    const double phase_integral = B0 * J0 + B1 * I1 + B2 * J2;
    return (twospin_table1_complex_result){A0, A1, A2, I0, I1, I2, time_integral, B0, B1, B2, J0,
        I1, J2, phase_integral};
}

twospin_table2_oscillating_result twospin_table2_oscillating(
    double omega, double r0, double direction, double t)
{
    const double omega_sq = omega * omega;
    const double omega_sq_plus_one = omega_sq + 1.0;
    const double u_sqrt = sqrt(2.0 * omega_sq + 2.0 - r0 * r0);
    const double u = t * sqrt(omega_sq_plus_one) - direction * acos(omega * r0 / u_sqrt) - PI;
    const double r = r0 / omega_sq_plus_one - omega * u_sqrt * cos(u) / omega_sq_plus_one;
    return (twospin_table2_oscillating_result){r};
}

twospin_table2_crossing_result twospin_table2_crossing(
    double omega, double r0, double direction, double n, double t)
{
    const double omega_sq = omega * omega;
    const double omega_sq_plus_one = omega_sq + 1.0;
    const double sqrt_omega_sq_plus_one = sqrt(omega_sq_plus_one);
    const double n_minus_one = n - 1.0;
    const double u_sqrt = sqrt(2.0 * omega_sq + 2.0 - r0 * r0);
    const double omega_u_sqrt = omega * u_sqrt;
    const double acos_r0_over_omega_u_sqrt = acos(r0 / omega_u_sqrt);
    const double u_product = 2.0 * n_minus_one * acos_r0_over_omega_u_sqrt;
    const double u_product_2 = direction * acos(omega * r0 / u_sqrt);
    const double u = t * sqrt_omega_sq_plus_one + u_product - u_product_2 - PI;
    const double r = r0 / omega_sq_plus_one - omega_u_sqrt * cos(u) / omega_sq_plus_one;
    const double alpha = PI * n_minus_one;
    const double t_n = (u_product_2 + 2.0 * PI * n_minus_one + PI - u_product
        - acos_r0_over_omega_u_sqrt) / sqrt_omega_sq_plus_one;
    return (twospin_table2_crossing_result){r, alpha, t_n};
}

twospin_bloch_vector_result twospin_bloch_vector(double Lx, double Ly, double Lz, double psi)
{
    const double Lx_sq_plus_Ly_sq = Lx * Lx + Ly * Ly;
    const double transverse = sqrt(Lx_sq_plus_Ly_sq);
    const double length = sqrt(Lx_sq_plus_Ly_sq + Lz * Lz);
    const double sin_psi = sin(psi);
    const double length_transverse = length * transverse;
    const double cos_psi = cos(psi);
    const double x = -Lx * Lz * sin_psi / length_transverse - Ly * cos_psi / transverse;
    const double y = Lx * cos_psi / transverse - Ly * Lz * sin_psi / length_transverse;
    const double z = transverse * sin_psi / length;
    return (twospin_bloch_vector_result){x, y, z};
}

twospin_constant_pulse_result twospin_constant_pulse(
    double x, double y, double z, double ux, double uy, double offset, double duration)
{
    const double Omega = sqrt(offset * offset + ux * ux + uy * uy);
    const double Omega_duration = Omega * duration;
    const double w = sin(Omega_duration) / Omega;
    const double u = -(cos(Omega_duration) - 1.0) / (Omega * Omega);
    const double x_dot = offset * y - uy * z;
    const double y_dot = ux * z - offset * x;
    const double z_dot = uy * x - ux * y;
    const double offset_u = offset * u;
    const double u_uy = u * uy;
    const double x_2 = offset_u * y_dot + w * x_dot + x - u_uy * z_dot;
    const double u_ux = u * ux;
    const double y_2 = u_ux * z_dot + w * y_dot + y - offset_u * x_dot;
    const double z_2 = u_uy * x_dot + w * z_dot + z - u_ux * y_dot;
    return (twospin_constant_pulse_result){x_2, y_2, z_2};
}

twospin_singular_end_state_result twospin_singular_end_state(
    double omega, double delta_alpha, double T_s)
{
    const double gamma = 2.0 * asin(omega);
    const double T_s_omega = T_s * omega;
    const double x1_sum = T_s_omega + 3.0 * gamma / 2.0;
    const double sin_x1_sum = sin(x1_sum);
    const double gamma_over_two = gamma / 2.0;
    const double two_delta_alpha = 2.0 * delta_alpha;
    const double x1_difference = T_s_omega + gamma_over_two - two_delta_alpha;
    const double x1 = -sin_x1_sum / 2.0 - sin(x1_difference) / 2.0;
    const double cos_x1_sum_over_two = cos(x1_sum) / 2.0;
    const double y1 = cos_x1_sum_over_two - cos(x1_difference) / 2.0;
    const double z1 = -cos(T_s_omega + gamma - delta_alpha);
    const double x2_sum = T_s_omega + two_delta_alpha + gamma_over_two;
    const double x2 = sin_x1_sum / 2.0 + sin(x2_sum) / 2.0;
    const double y2 = cos_x1_sum_over_two - cos(x2_sum) / 2.0;
    const double z2 = -cos(T_s_omega + delta_alpha + gamma);
    return (twospin_singular_end_state_result){x1, y1, z1, x2, y2, z2};
}

twospin_singular_pulse_result twospin_singular_pulse(double omega, double theta)
{
    const double omega_sq = omega * omega;
    const double T_r = (PI - acos(omega_sq)) / sqrt(omega_sq + 1.0);
    const double T_s = -(4.0 * asin(omega) - theta) / (2.0 * omega);
    const double delta_alpha = PI - theta / 2.0;
    const double t_f = 2.0 * T_r + T_s;
    const double r0 = sqrt(2.0) * omega;
    return (twospin_singular_pulse_result){delta_alpha, T_r, T_s, t_f, r0};
}

twospin_threshold_result twospin_threshold(double theta)
{
    const double omega = sin(theta / 4.0);
    return (twospin_threshold_result){omega};
}

twospin_resonant_offset_result twospin_resonant_offset(double theta, double n)
{
    const double omega = sqrt(4.0 * (PI * PI) * (n * n) - theta * theta) / (2.0 * theta);
    return (twospin_resonant_offset_result){omega};
}
