/* Written by `twospin generate` for twospin. Do not edit. */
#include "twospin.h"

#include <float.h>
#include <math.h>

static const double PI = 3.14159265358979323846;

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
