/* Written by `twospin generate` for twospin. Do not edit. */
#include "twospin.h"

#include <float.h>
#include <math.h>

static const double PI = 3.14159265358979323846;

static inline double square(double x) { return x * x; }

static inline double nth_root(double x, double n)
{
    /* 1/n is rounded, which costs digits far from x = 1; one Newton step restores them. */
    const double root = pow(x, 1.0 / n);
    return root > 0.0 && root <= DBL_MAX ? root + root * (x / pow(root, n) - 1.0) / n : root;
}

/* Unlike fmin, it passes on a NaN. */
static inline double minimum(double x, double y) { return x < y || isnan(x) ? x : y; }

static inline double maximum(double x, double y) { return x > y || isnan(x) ? x : y; }

/* R_C(1, 1 + e) for |e| < 0.025. e shrinks 64-fold at each duplication, so this is the usual way. */
static inline double carlson_rc_series(double e)
{
    const double e2 = e * e, e4 = e2 * e2;
    return 1.0 - e * ((1.0 / 3 - e * (1.0 / 5)) + e2 * (1.0 / 7 - e * (1.0 / 9))
        + e4 * ((1.0 / 11 - e * (1.0 / 13)) + e2 * (1.0 / 15 - e * (1.0 / 17)) + e4 * (1.0 / 19)));
}

/* R_C(1, 1 + e) for 0 < |e| <= 1. The caller has 1 + e free of cancellation. */
static inline double carlson_rc(double e, double one_plus_e)
{
    const double t = sqrt(fabs(e));
    if (e < 0.0)
        return 0.5 * log1p(2.0 * t * (1.0 + t) / one_plus_e) / t;
    /* atan(t)/t, from the nearest quarter. libm's atan spends longer on the rounding mode. */
    static const double at_quarters[] = {0.0, 0.2449786631268641542, 0.4636476090008061162,
        0.6435011087932843868, 0.7853981633974483096};
    const int k = (int)(4.0 * t + 0.5);
    const double rest = (4.0 * t - k) / (4.0 + k * t);
    return (at_quarters[k] + rest * carlson_rc_series(rest * rest)) / t;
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

/* R_F(0, y, 1) and R_J(0, y, 1, p), by the arithmetic-geometric mean (Bulirsch, 1969). It declines,
 * returning 0, for a p so extreme that its products might overflow.
 */
static inline int carlson_complete(double y, int count, const double *poles, carlson_values *values)
{
    double p[8] = {0}, a[8] = {0}, b[8] = {0}, arithmetic = 1.0, geometric = sqrt(y), scale = 1.0, gap;
    for (int i = 0; i < count; i++) {
        if (!(poles[i] > 1e-60 && poles[i] < 1e18))
            return 0;
        p[i] = sqrt(poles[i]);
        b[i] = 1.0 / p[i];
    }
    do { /* both means are doubled at each step */
        const double product = arithmetic * geometric;
        for (int i = 0; i < count; i++) {
            const double inverse = 1.0 / p[i], before = a[i];
            a[i] += b[i] * inverse;
            b[i] = 2.0 * (b[i] + before * product * inverse);
            p[i] += product * inverse;
        }
        gap = fabs(arithmetic - geometric);
        arithmetic += geometric;
        geometric = 2.0 * sqrt(product);
        scale *= 2.0;
    } while (gap > 5e-9 * arithmetic);
    values->rf = 0.5 * PI * scale / arithmetic;
    for (int i = 0; i < count; i++)
        values->rj[i] = 1.5 * PI * (b[i] + a[i] * arithmetic) / (arithmetic * (arithmetic + p[i]));
    return 1;
}

/* R_F(x, y, z), and R_J(x, y, z, p) for up to eight poles p, by one run of Carlson's duplication.
 * It needs x, y, z >= 0, one of them zero at most, and p > 0; a value outside that is NaN.
 */
static inline carlson_values carlson(double x, double y, double z, int count, const double *poles)
{
    carlson_values values = {NAN, {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN}};
    /* The loops over `lanes` have no branch, so a compiler can vectorise them. */
#ifdef __AVX__
    const int lanes = count > 4 ? 8 : count;
#else
    const int lanes = count;
#endif
    double p[8] = {0}, rp[8], inverse[8], e[8], rc[8], sum[8] = {0}, weight = 1.0;
    double least = minimum(x, minimum(y, z)), most = maximum(x, maximum(y, z));
    if (!(least >= 0.0 && most <= DBL_MAX && x + y > 0.0 && y + z > 0.0 && z + x > 0.0))
        return values;
    const double remote = 1e18 * most; /* beyond it, two terms in 1/sqrt(p) give every digit */
    for (int i = 0; i < lanes; i++) {
        p[i] = i < count && poles[i] > 0.0 && poles[i] < remote ? poles[i] : most;
        least = p[i] < least ? p[i] : least;
        most = p[i] > most ? p[i] : most;
    }
    if (x == 0.0 && z == 1.0 && most < 1e30 && carlson_complete(y, count, poles, &values))
        return values;
    for (double spread = most - least; spread > 0.0125 * least; spread *= 0.25) {
        const double rx = sqrt(x), ry = sqrt(y), rz = sqrt(z);
        const double lambda = rx * (ry + rz) + ry * rz;
        for (int i = 0; i < lanes; i++) {
            /* The products are ordered so that none overflows unless the result does. */
            rp[i] = sqrt(p[i]);
            inverse[i] = 1.0 / ((rp[i] + rx) * (rp[i] + ry) * (rp[i] + rz));
            e[i] = inverse[i] * (rp[i] - rx) * (rp[i] - ry) * (rp[i] - rz);
            rc[i] = carlson_rc_series(e[i]);
            p[i] = 0.25 * (p[i] + lambda);
        }
        for (int i = 0; i < count && spread > 0.8 * least; i++) { /* else every |e| < 0.004 */
            if (fabs(e[i]) >= 0.025)
                rc[i] = carlson_rc(e[i], inverse[i] * p[i] * 8.0 * rp[i]);
        }
        for (int i = 0; i < lanes; i++)
            sum[i] += weight * inverse[i] * rc[i];
        x = 0.25 * (x + lambda);
        y = 0.25 * (y + lambda);
        z = 0.25 * (z + lambda);
        least = 0.25 * (least + lambda);
        weight *= 0.25;
    }
    values.rf = carlson_rf_series(x, y, z);
    for (int i = 0; i < lanes; i++)
        values.rj[i] = 6.0 * sum[i] + weight * carlson_rj_series(x, y, z, p[i]);
    for (int i = 0; i < count; i++) {
        if (!(poles[i] > 0.0))
            values.rj[i] = NAN;
        else if (poles[i] >= remote)
            values.rj[i] = 3.0 * (values.rf - 0.5 * PI / sqrt(poles[i])) / poles[i];
    }
    return values;
}

static inline double elliprf(double x, double y, double z) { return carlson(x, y, z, 0, 0).rf; }

static inline double elliprj(double x, double y, double z, double p)
{
    return carlson(x, y, z, 1, &p).rj[0];
}

/* F + weight * (Pi - F)/n up to the amplitude with the given sine and squared cosine. */
static double legendre_part(double weight, double n, double sine, double cosine_sq, double m)
{
    const double sine_sq = sine * sine, p = cosine_sq + (1.0 - n) * sine_sq;
    const double delta_sq = cosine_sq + (1.0 - m) * sine_sq;
    if (n < -4.0 && n < 4.0 * m) { /* the two terms would cancel, so n goes to m/n (DLMF 19.7.8) */
        const double q = 1.0 - m / n * sine_sq, rc = elliprf(cosine_sq * delta_sq, p * q, p * q);
        return sine * (rc - m / n * sine_sq * elliprj(cosine_sq, delta_sq, 1.0, q) / 3.0);
    }
    const carlson_values values = carlson(cosine_sq, delta_sq, 1.0, weight != 0.0, &p);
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

/* atan2, in which -0 is 0. */
static inline double argument(double y, double x) { return atan2(y + 0.0, x + 0.0); }

/* A point within a bracket, by orders of magnitude. An end at 0 or infinity recedes by `reach`. */
static inline double bracket_middle(double lower, double upper, double reach)
{
    const double least = fmax(fmax(lower, -upper), 0.0), most = fmax(-lower, upper);
    const double from = least > 0.0 ? least : fmin(most, 1.0) / reach;
    const double to = most <= DBL_MAX ? most : fmax(least, 1.0) * reach;
    return sqrt(from) * sqrt(to) * (upper == most ? 1.0 : -1.0);
}

typedef struct {
    double value, slope, bend; /* f, f' and f''/f' */
} residual_values;

/* The root of a monotone function by Halley's method, or NaN if the bracket holds none. Each value
 * narrows the bracket, which is split whenever a step fails to gain.
 */
static inline double find_root(residual_values (*residual)(double, const double *),
    double first, double last, double guess, double noise, const double *known)
{
    double lower = first, upper = last, x = fmin(fmax(guess, first), last), reach = 1.0;
    double move = NAN, bend_before = NAN, value_before = NAN, trend = NAN;
    int failures = 0;
    for (int i = 0; i < 200 && first <= last && failures < 4; i++) {
        const residual_values f = residual(x, known);
        if (fabs(f.value) <= DBL_EPSILON * noise)
            return x;
        const double newton = f.value / f.slope, size = fabs(newton), ulp = DBL_EPSILON * fabs(x);
        const double step = newton / fmax(1.0 - 0.5 * newton * f.bend, 0.5);
        double next = x - step;
        /* The error left is the cube of the step, times a factor that the bends tell. */
        const double factor = f.bend * f.bend + fabs((f.bend - bend_before) / move);
        const int close = size <= 4.0 * ulp
            || (size <= 5e-6 * fabs(x) && size * factor * size * size <= ulp);
        if (close && size * fabs(f.bend) < 1.0 && isfinite(f.slope)) { /* or it is a pole */
            const double root = fmin(fmax(next, first), last);
            return fabs(root - next) <= 64.0 * ulp ? root : NAN;
        }
        double side = newton;
        if (isfinite(newton * f.slope)) {
            value_before = f.value;
            trend = f.slope;
            failures = 0;
        } else {
            /* Signs outlast an overflow. A NaN is taken for an overshoot, unless it is 0/0 at 0. */
            const double value = isnan(f.value) && x != 0.0 ? -value_before : f.value;
            value_before = isnan(f.value) ? value_before : f.value;
            trend = fabs(f.slope) > 0.0 || isnan(trend) ? f.slope : trend;
            side = isnan(trend) ? NAN : value * copysign(1.0, trend);
            failures = isnan(value) ? failures + 1 : 0;
            if (!isfinite(f.value)) { /* it ends the bracket, but is no evidence of a root */
                first = side < 0.0 ? x : first;
                last = side > 0.0 ? x : last;
            }
        }
        lower = side < 0.0 ? x : lower;
        upper = side > 0.0 ? x : upper;
        if (upper - lower <= 4.0 * ulp)
            return first < lower && upper < last ? x : NAN;
        if (i == 8 && lower <= 0.0 && upper >= 0.0 && x != 0.0) {
            next = 0.0; /* no step would ever land there */
        } else if (!(lower < next && next < upper && next != x) || (i > 2 && fabs(step / move) > 0.5)) {
            reach *= 16.0;
            next = bracket_middle(lower, upper, reach);
        }
        move = next - x;
        bend_before = f.bend;
        x = next;
    }
    return NAN;
}

twospin_potential_result twospin_potential(double omega, double r0, double s, double r)
{
    const double omega_sq = omega * omega;
    const double r_sq = r * r;
    const double U = omega_sq * (s * s) / (2.0 * r_sq) + r_sq * (omega_sq / 2.0 + 1.0 / 2.0)
        - r * r0;
    return (twospin_potential_result){U};
}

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

twospin_other_roots_result twospin_other_roots(double beta1, double beta2, double C)
{
    const double mean = -beta1 / 2.0 - beta2 / 2.0;
    const double spread_squared = mean * mean - C / (beta1 * beta2);
    return (twospin_other_roots_result){mean, spread_squared};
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
    const double sigma = argument(z, cosine);
    const double Q1_start = (u0 - beta1) * (beta2 - u0);
    const double u0_minus_c2 = u0 - c2;
    const double z_start = K * (u0 - c1) / u0_minus_c2;
    const double cosine_start = sqrt(Q1_start) * cosine_sqrt / u0_minus_c2;
    const double ratio_start = cosine_start / sqrt(1.0 - m * (z_start * z_start));
    const double sigma_start = argument(z_start, cosine_start);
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
    const double B0_2 = -1.0;
    const double phase_integral = B0 * J0 + B1 * I1 + B2 * J2;
    return (twospin_table1_real_result){A0, A1, A2, I0, I1, I2, time_integral, B0_2, B1, B2, J0, I1,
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
    const double sigma = pi_over_two - argument(z, cosine);
    const double Q1_start = (u0 - beta1) * (beta2 - u0);
    const double u0_minus_c2 = u0 - c2;
    const double z_start = K * (u0 - c1) / u0_minus_c2;
    const double cosine_start = sqrt(Q1_start) * cosine_sqrt / u0_minus_c2;
    const double ratio_start = cosine_start / sqrt(1.0 - m * (z_start * z_start));
    const double sigma_start = pi_over_two - argument(z_start, cosine_start);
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
    const double B0_2 = -1.0;
    const double phase_integral = B0 * J0 + B1 * I1 + B2 * J2;
    return (twospin_table1_complex_result){A0, A1, A2, I0, I1, I2, time_integral, B0_2, B1, B2, J0,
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
    const double u = 2.0 * square(sin(Omega_duration / 2.0)) / (Omega * Omega);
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

twospin_turned_vector_result twospin_turned_vector(
    double q0, double qx, double qy, double qz, double x, double y, double z)
{
    const double q0_sq = q0 * q0;
    const double qx_sq = qx * qx;
    const double q0_sq_plus_qx_sq = q0_sq + qx_sq;
    const double qy_sq = qy * qy;
    const double qz_sq = qz * qz;
    const double two_qx = 2.0 * qx;
    const double two_qx_qy = two_qx * qy;
    const double two_q0 = 2.0 * q0;
    const double two_q0_qz = two_q0 * qz;
    const double two_q0_qy = two_q0 * qy;
    const double two_qx_qz = two_qx * qz;
    const double x_2_sum = q0_sq_plus_qx_sq + qy_sq + qz_sq;
    const double x_2 = (x * (q0_sq_plus_qx_sq - qy_sq - qz_sq) + y * (two_qx_qy - two_q0_qz)
        + z * (two_q0_qy + two_qx_qz)) / x_2_sum;
    const double two_qy_qz = 2.0 * qy * qz;
    const double two_q0_qx = two_q0 * qx;
    const double y_2 = (x * (two_q0_qz + two_qx_qy) + y * (q0_sq + qy_sq - qx_sq - qz_sq)
        + z * (two_qy_qz - two_q0_qx)) / x_2_sum;
    const double z_2 = (x * (two_qx_qz - two_q0_qy) + y * (two_q0_qx + two_qy_qz)
        + z * (q0_sq + qz_sq - qx_sq - qy_sq)) / x_2_sum;
    return (twospin_turned_vector_result){x_2, y_2, z_2};
}

twospin_composed_result twospin_composed(
    double p0, double px, double py, double pz, double q0, double qx, double qy, double qz)
{
    const double q0_2 = p0 * q0 - px * qx - py * qy - pz * qz;
    const double qx_2 = p0 * qx + px * q0 + py * qz - pz * qy;
    const double qy_2 = p0 * qy + py * q0 + pz * qx - px * qz;
    const double qz_2 = p0 * qz + px * qy + pz * q0 - py * qx;
    return (twospin_composed_result){q0_2, qx_2, qy_2, qz_2};
}

twospin_slice_rotation_result twospin_slice_rotation(
    double ux, double uy, double offset, double duration)
{
    const double minus_duration = -duration;
    const double vx = minus_duration * ux / 2.0;
    const double vy = minus_duration * uy / 2.0;
    const double vz = minus_duration * offset / 2.0;
    const double square_ = vx * vx + vy * vy + vz * vz;
    const double angle = sqrt(square_);
    const double cosine = cos(angle);
    const int square_above_zero = square_ > 0.0;
    const double ratio = square_above_zero ? sin(angle) / angle : 1.0;
    const double qx = ratio * vx;
    const double qy = ratio * vy;
    const double qz = ratio * vz;
    return (twospin_slice_rotation_result){cosine, qx, qy, qz};
}

twospin_slice_slopes_result twospin_slice_slopes(
    double mx, double my, double mz, double ux, double uy, double offset, double duration)
{
    const double minus_duration = -duration;
    const double vx = minus_duration * ux / 2.0;
    const double vy = minus_duration * uy / 2.0;
    const double vz = minus_duration * offset / 2.0;
    const double square_ = vx * vx + vy * vy + vz * vz;
    const double angle = sqrt(square_);
    const double cosine = cos(angle);
    const int square_above_zero = square_ > 0.0;
    const double ratio = square_above_zero ? sin(angle) / angle : 1.0;
    const double axial = square_above_zero ? (1.0 - cosine * ratio) / square_ : 2.0 / 3.0;
    const double nx = my * vz - mz * vy;
    const double ny = mz * vx - mx * vz;
    const double nz = mx * vy - my * vx;
    const double two_ratio = 2.0 * ratio;
    const double mx_2 = mx + two_ratio * (cosine * nx + ratio * (ny * vz - nz * vy));
    const double my_2 = my + two_ratio * (cosine * ny + ratio * (nz * vx - nx * vz));
    const double mz_2 = mz + two_ratio * (cosine * nz + ratio * (nx * vy - ny * vx));
    const double mx_vx_plus_my_vy_plus_mz_vz = mx * vx + my * vy + mz * vz;
    const double ratio_sq = ratio * ratio;
    const double by_ux = duration * (axial * vx * mx_vx_plus_my_vy_plus_mz_vz + cosine * mx * ratio
        + nx * ratio_sq);
    const double by_uy = duration * (axial * vy * mx_vx_plus_my_vy_plus_mz_vz + cosine * my * ratio
        + ny * ratio_sq);
    const double by_duration = mx * ux + my * uy + mz * offset;
    return (twospin_slice_slopes_result){mx_2, my_2, mz_2, by_ux, by_uy, by_duration};
}

twospin_goal_miss_result twospin_goal_miss(
    double q0, double qx, double qy, double qz, double aim_cos, double aim_sin, double whole)
{
    const double dx = aim_cos * qx - aim_sin * q0;
    const double dy = aim_cos * qy + aim_sin * qz;
    const double dz = aim_cos * qz - aim_sin * qy;
    const double missed = dx * dx + dy * dy + dz * dz * whole;
    return (twospin_goal_miss_result){missed};
}

twospin_goal_error_result twospin_goal_error(
    double q0, double qx, double qy, double qz, double aim_cos, double aim_sin, double whole,
    double base)
{
    const double d0 = aim_cos * q0 + aim_sin * qx;
    const double dx = aim_cos * qx - aim_sin * q0;
    const double dy = aim_cos * qy + aim_sin * qz;
    const double dz = aim_cos * qz - aim_sin * qy;
    const double dz_sq = dz * dz;
    const double missed = dx * dx + dy * dy + dz_sq * whole;
    const double one_minus_whole = 1.0 - whole;
    const double kept = d0 * d0 + dz_sq * one_minus_whole;
    const double inside = sqrt(missed);
    const double outside = sqrt(kept);
    const double inside_outside = inside * outside;
    const int inside_outside_above_zero = inside_outside > 0.0;
    const double steepness = inside_outside_above_zero ? 1.0 / inside_outside : 0.0;
    const double e0 = -aim_cos * d0 * missed - aim_sin * dx * kept;
    const double ex = aim_cos * dx * kept - aim_sin * d0 * missed;
    const double ey_difference = kept * whole - missed * one_minus_whole;
    const double ey = aim_cos * dy * kept - aim_sin * dz * ey_difference;
    const double ez = aim_cos * dz * ey_difference + aim_sin * dy * kept;
    const double error = 2.0 * argument(inside, outside) - base;
    const double minus_steepness = -steepness;
    const double mx = minus_steepness * (ex * q0 + ez * qy - e0 * qx - ey * qz);
    const double my = minus_steepness * (ex * qz + ey * q0 - e0 * qy - ez * qx);
    const double mz = minus_steepness * (ey * qx + ez * q0 - e0 * qz - ex * qy);
    return (twospin_goal_error_result){error, mx, my, mz};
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

twospin_lower_bound_result twospin_lower_bound(double omega, double theta)
{
    const double omega_sq = omega * omega;
    const double Omega = sqrt(omega_sq + 1.0);
    const double S = sin(theta / 4.0);
    const int S_at_least_omega = S >= omega;
    const double two_omega = 2.0 * omega;
    const double T = S_at_least_omega ? 2.0 * (PI - acos(omega_sq)) / Omega
        - (4.0 * asin(omega) - theta) / two_omega
        : maximum(theta, 2.0 * minimum(PI / two_omega,
        2.0 * asin(sqrt(minimum(1.0, Omega * Omega * S / two_omega))) / Omega));
    return (twospin_lower_bound_result){T};
}

twospin_harmonic_step_result twospin_harmonic_step(
    double x, double v, double rest, double sine, double versine)
{
    const double x_minus_rest = x - rest;
    const double dx = sine * v - versine * x_minus_rest;
    const double dv = -sine * x_minus_rest - v * versine;
    return (twospin_harmonic_step_result){dx, dv};
}

twospin_rotation_step_result twospin_rotation_step(
    double x, double y, double z, double nx, double ny, double nz, double sine, double versine)
{
    const double Vx = nz * y - ny * z;
    const double Vy = nx * z - nz * x;
    const double Vz = ny * x - nx * y;
    const double dx = Vx * sine + versine * (Vy * nz - Vz * ny);
    const double dy = Vy * sine + versine * (Vz * nx - Vx * nz);
    const double dz = Vz * sine + versine * (Vx * ny - Vy * nx);
    return (twospin_rotation_step_result){dx, dy, dz};
}

twospin_box_spread_result twospin_box_spread(
    double dr0, double dv, double G, double S, double amplitude, double kappa, double J, double P)
{
    const double delta = G * dr0 + P * kappa + S * dv;
    const double delta_rate = J * kappa + amplitude * dr0 + dv;
    return (twospin_box_spread_result){delta, delta_rate};
}

twospin_curvature_result twospin_curvature(double a, double r, double speed, double kappa)
{
    const double K = maximum(kappa, a * speed + r);
    return (twospin_curvature_result){K};
}

twospin_field_error_result twospin_field_error(
    double a, double R, double slip, double sway, double delta, double delta_rate, double K)
{
    const double near = R - slip;
    const double K_a_sq = K * (a * a);
    const double a_delta_rate = a * delta_rate;
    const double worst = K_a_sq / 2.0 + a_delta_rate + delta;
    const int bend_condition = worst < 99.0 * near / 100.0;
    const double bend = bend_condition ? sway / near : NAN;
    const double e = bend_condition ? (1.0 + worst * worst / (2.0 * (near * near)))
        * (K_a_sq / 6.0 + a_delta_rate / 2.0 + delta) / near : NAN;
    const double A = a * (bend_condition ? e + (R * (bend * bend) + 2.0 * bend * slip) / (6.0 * R)
        : 2.0);
    const double B = a * (bend_condition ? minimum(2.0, bend / 2.0 + e) : 2.0);
    return (twospin_field_error_result){A, B};
}

twospin_accumulated_error_result twospin_accumulated_error(
    double a, double A, double B, double J, double P)
{
    const double kick = minimum(B, A + B * a);
    const double J_2 = J + kick;
    const double P_2 = minimum(J_2, P + a * (B + J));
    return (twospin_accumulated_error_result){J_2, P_2};
}

twospin_least_angle_result twospin_least_angle(double chord)
{
    const double c = minimum(99.0 / 50.0, maximum(0.0, chord));
    const double angle = 6.0 * c / (sqrt(4.0 - c * c) + 4.0);
    return (twospin_least_angle_result){angle};
}

twospin_return_chord_result twospin_return_chord(double Omega, double share)
{
    const double chord = sqrt(2.0) * Omega * sqrt(maximum(0.0, 1.0 - share));
    return (twospin_return_chord_result){chord};
}

twospin_shot_rate_result twospin_shot_rate(
    double omega, double kx, double ky, double vx, double vy, double sx, double sy, double sz,
    double dx, double dy, double dz)
{
    const double Omega = sqrt(omega * omega + 1.0);
    const double k = sqrt(kx * kx + ky * ky);
    const double ux = kx / k;
    const double uy = ky / k;
    const double kx_rate = Omega * vx;
    const double ky_rate = Omega * vy;
    const double vx_rate = ux / Omega - Omega * kx;
    const double vy_rate = uy / Omega - Omega * ky;
    const double sx_rate = -dy * omega - sz * uy;
    const double sy_rate = dx * omega + sz * ux;
    const double sz_rate = sx * uy - sy * ux;
    const double dx_rate = -dz * uy - omega * sy;
    const double dy_rate = dz * ux + omega * sx;
    const double dz_rate = dx * uy - dy * ux;
    return (twospin_shot_rate_result){kx_rate, ky_rate, vx_rate, vy_rate, sx_rate, sy_rate, sz_rate,
        dx_rate, dy_rate, dz_rate};
}

twospin_shot_slopes_result twospin_shot_slopes(
    double omega, double kx, double ky, double vx, double vy, double sx, double sy, double sz,
    double dx, double dy, double dz)
{
    (void)vx;
    (void)vy;
    const double Omega = sqrt(omega * omega + 1.0);
    const double k = sqrt(kx * kx + ky * ky);
    const double ux = kx / k;
    const double uy = ky / k;
    const double sx_by_sz = -uy;
    const double turn_x = sx_by_sz / k;
    const double turn_y = ux / k;
    const double vx_by_kx = -Omega - turn_x * uy / Omega;
    const double vx_by_ky = -turn_y * uy / Omega;
    const double vy_by_kx = turn_x * ux / Omega;
    const double vy_by_ky = turn_y * ux / Omega - Omega;
    const double minus_sz = -sz;
    const double minus_sz_turn_x = minus_sz * turn_x;
    const double sx_by_kx = minus_sz_turn_x * ux;
    const double minus_sz_turn_y = minus_sz * turn_y;
    const double sx_by_ky = minus_sz_turn_y * ux;
    const double sx_by_dy = -omega;
    const double sy_by_kx = minus_sz_turn_x * uy;
    const double sy_by_ky = minus_sz_turn_y * uy;
    const double sx_ux_plus_sy_uy = sx * ux + sy * uy;
    const double sz_by_kx = turn_x * sx_ux_plus_sy_uy;
    const double sz_by_ky = turn_y * sx_ux_plus_sy_uy;
    const double sz_by_sy = -ux;
    const double minus_dz = -dz;
    const double minus_dz_turn_x = minus_dz * turn_x;
    const double dx_by_kx = minus_dz_turn_x * ux;
    const double minus_dz_turn_y = minus_dz * turn_y;
    const double dx_by_ky = minus_dz_turn_y * ux;
    const double dy_by_kx = minus_dz_turn_x * uy;
    const double dy_by_ky = minus_dz_turn_y * uy;
    const double dx_ux_plus_dy_uy = dx * ux + dy * uy;
    const double dz_by_kx = turn_x * dx_ux_plus_dy_uy;
    const double dz_by_ky = turn_y * dx_ux_plus_dy_uy;
    return (twospin_shot_slopes_result){Omega, Omega, vx_by_kx, vx_by_ky, vy_by_kx, vy_by_ky,
        sx_by_kx, sx_by_ky, sx_by_sz, sx_by_dy, sy_by_kx, sy_by_ky, ux, omega, sz_by_kx, sz_by_ky,
        uy, sz_by_sy, dx_by_kx, dx_by_ky, sx_by_dy, sx_by_sz, dy_by_kx, dy_by_ky, omega, ux,
        dz_by_kx, dz_by_ky, uy, sz_by_sy};
}

twospin_shot_start_result twospin_shot_start(double omega, double r0, double s, double velocity)
{
    const double Omega = sqrt(omega * omega + 1.0);
    const double Omega_r0_sq = Omega * (r0 * r0);
    const double wx = omega * velocity / Omega_r0_sq;
    const double wy = omega * s / Omega_r0_sq;
    return (twospin_shot_start_result){wx, wy};
}

twospin_shot_miss_result twospin_shot_miss(
    double omega, double angle, double kx, double ky, double vx, double vy, double sx, double sy,
    double sz, double dx, double dy, double dz)
{
    const double Omega = sqrt(omega * omega + 1.0);
    const double lever_x = Omega * vy + kx * omega;
    const double lever_y = ky * omega - Omega * vx;
    const double span = sqrt(lever_x * lever_x + lever_y * lever_y);
    const double dx_plus_sx = dx + sx;
    const double dy_plus_sy = dy + sy;
    const double tilt = (lever_y * dx_plus_sx - lever_x * dy_plus_sy) / span;
    const double swing = (lever_x * dx_plus_sx + lever_y * dy_plus_sy) / (span * span * span);
    const double x2 = sx - dx;
    const double y2 = sy - dy;
    const double cos_angle = cos(angle);
    const double dz_plus_sz = dz + sz;
    const double sin_angle = sin(angle);
    const double sine = tilt * cos_angle - dz_plus_sz * sin_angle;
    const double z2 = sz - dz;
    const double cosine = tilt * sin_angle + dz_plus_sz * cos_angle;
    const double x2_by_sx = 1.0;
    const double x2_by_dx = -1.0;
    const double y2_by_sy = 1.0;
    const double y2_by_dy = -1.0;
    const double sine_by_kx = -lever_y * omega * swing * cos_angle;
    const double sine_by_ky = lever_x * omega * swing * cos_angle;
    const double minus_Omega = -Omega;
    const double sine_by_vx = minus_Omega * lever_x * swing * cos_angle;
    const double sine_by_vy = minus_Omega * lever_y * swing * cos_angle;
    const double sine_by_sx = lever_y * cos_angle / span;
    const double sine_by_sy = -lever_x * cos_angle / span;
    const double sine_by_sz = -sin_angle;
    return (twospin_shot_miss_result){x2, y2, sine, z2, cosine, tilt, x2_by_sx, x2_by_dx, y2_by_sy,
        y2_by_dy, sine_by_kx, sine_by_ky, sine_by_vx, sine_by_vy, sine_by_sx, sine_by_sy,
        sine_by_sz, sine_by_sx, sine_by_sy, sine_by_sz};
}

twospin_start_from_invariants_result twospin_start_from_invariants(
    double omega, double r0, double s)
{
    const double r0_sq = r0 * r0;
    const double energy = omega * omega - r0_sq / 2.0;
    const double excess = (r0 - 1.0) * (r0 + 1.0);
    const double plus = s + 1.0;
    const double minus = 1.0 - s;
    const double velocity_squared = 2.0 * r0_sq - r0_sq * r0_sq - s * s;
    return (twospin_start_from_invariants_result){energy, excess, plus, minus, velocity_squared};
}

twospin_start_from_angles_result twospin_start_from_angles(double omega, double phi1, double phi2)
{
    const double sin_phi1 = sin(phi1);
    const double sin_phi1_sq = sin_phi1 * sin_phi1;
    const double sin_phi2 = sin(phi2);
    const double sin_phi2_sq = sin_phi2 * sin_phi2;
    const double norm = sin_phi1_sq + sin_phi2_sq;
    const double phi1_minus_phi2 = phi1 - phi2;
    const double sin_phi1_minus_phi2 = sin(phi1_minus_phi2);
    const double r0 = fabs(sin_phi1_minus_phi2) / sqrt(norm);
    const double energy = omega * omega - r0 * r0 / 2.0;
    const double s = -sin_phi1_minus_phi2 * sin(phi1 + phi2) / norm;
    const double excess = -2.0 * sin_phi1 * sin_phi2 * cos(phi1_minus_phi2) / norm;
    const double plus = 2.0 * sin_phi2_sq / norm;
    const double minus = 2.0 * sin_phi1_sq / norm;
    const double velocity = 2.0 * sin_phi1 * sin_phi2 * sin_phi1_minus_phi2 / norm;
    return (twospin_start_from_angles_result){r0, energy, s, excess, plus, minus, velocity};
}

twospin_angles_of_start_result twospin_angles_of_start(double r0, double s, double velocity)
{
    const double minus_velocity = -velocity;
    const double r0_sq = r0 * r0;
    const double phi1 = argument(minus_velocity, r0_sq + s);
    const double phi2 = argument(minus_velocity, s - r0_sq);
    return (twospin_angles_of_start_result){phi1, phi2};
}

twospin_start_on_sphere_result twospin_start_on_sphere(double omega, double polar, double azimuth)
{
    const double sin_polar = sin(polar);
    const double excess = sin_polar * cos(azimuth);
    const double r0 = sqrt(excess + 1.0);
    const double energy = omega * omega - r0 * r0 / 2.0;
    const double s = cos(polar);
    const double velocity = -sin(azimuth) * sin_polar;
    const double polar_over_two = polar / 2.0;
    const double plus = 2.0 * square(cos(polar_over_two));
    const double minus = 2.0 * square(sin(polar_over_two));
    return (twospin_start_on_sphere_result){r0, energy, excess, s, velocity, plus, minus};
}

twospin_start_from_energy_ratio_result twospin_start_from_energy_ratio(double omega, double ratio)
{
    const double ratio_plus_one = ratio + 1.0;
    const double r0 = sqrt(2.0) * omega / sqrt(ratio_plus_one);
    const double energy = omega * omega * ratio / ratio_plus_one;
    return (twospin_start_from_energy_ratio_result){r0, energy};
}

twospin_energy_of_root_sum_result twospin_energy_of_root_sum(
    double omega, double r0, double s, double eta)
{
    const double K = omega * omega + 1.0;
    const double h = omega * fabs(s);
    const double eta_sq = eta * eta;
    const double r0_sq = r0 * r0;
    const double root = sqrt(K * eta_sq + r0_sq);
    const double energy = eta_sq / 2.0 - h * root / eta;
    const double slope = eta + h * r0_sq / (eta_sq * root);
    return (twospin_energy_of_root_sum_result){energy, slope};
}

twospin_extremal_orbit_result twospin_extremal_orbit(
    double omega, double r0, double s, double excess, double velocity, double eta)
{
    const double K = omega * omega + 1.0;
    const double h = omega * fabs(s);
    const double eta_sq = eta * eta;
    const double root = sqrt(K * eta_sq + r0 * r0);
    const double total = (r0 + root) / K;
    const double product = h * total / eta;
    const double K_total = K * total;
    const double g0 = eta * h / K_total;
    const double g1 = eta_sq / K_total;
    const double force = -4.0 * excess * omega * r0;
    const double G0 = g0 + r0 * (g1 + r0);
    const double spread = 2.0 * fabs(velocity) / (sqrt(G0) * sqrt(K));
    const double spread_sq = spread * spread;
    const double drift = (force / K - omega * spread_sq * (g1 + 2.0 * r0) / 4.0) / G0;
    const double width = sqrt(drift * drift + spread_sq);
    const double greater = sqrt(2.0) * sqrt(width + fabs(drift)) / (2.0 * sqrt(width));
    const double lesser = spread / (2.0 * greater * width);
    const int drift_at_least_zero = drift >= 0.0;
    const double sine = drift_at_least_zero ? lesser : greater;
    const double cosine = drift_at_least_zero ? greater : lesser;
    const double mz_min = -(sine * sine) * width;
    const double mz_max = cosine * cosine * width;
    const double r_max = mz_max * omega + r0;
    const double r_min = product / r_max;
    return (twospin_extremal_orbit_result){r_min, r_max, mz_min, mz_max, g0, g1, sine, cosine};
}

twospin_extremal_time_result twospin_extremal_time(
    double omega, double r_min, double r_max, double g0, double g1, double sine, double cosine)
{
    const double K = omega * omega + 1.0;
    const double A = sqrt(g0 + r_min * (g1 + r_min));
    const double B = sqrt(g0 + r_max * (g1 + r_max));
    const double cross = g0 + g1 * (r_max / 2.0 + r_min / 2.0) + r_max * r_min;
    const double sqrt_K = sqrt(K);
    const double A_B_plus_cross = A * B + cross;
    const double unit = sqrt(2.0) / (sqrt_K * sqrt(A_B_plus_cross));
    const double A_cosine_sq = A * (cosine * cosine);
    const double B_sine_sq = B * (sine * sine);
    const double norm = A_cosine_sq + B_sine_sq;
    const double z = (B_sine_sq - A_cosine_sq) / norm;
    const double cos_amplitude = 2.0 * sqrt(A) * sqrt(B) * cosine * sine / norm;
    const double cos_amplitude_sq = cos_amplitude * cos_amplitude;
    const double two_A_B = 2.0 * A * B;
    const double z_sq = z * z;
    const double delta_sq = two_A_B * z_sq / A_B_plus_cross + cos_amplitude_sq;
    const double delta = sqrt(delta_sq);
    const double gap_sum_t = A + B;
    const double gap_sum_t_sq = gap_sum_t * gap_sum_t;
    const double slack_t = 4.0 * A * B / gap_sum_t_sq;
    const carlson_values integrals = carlson(cos_amplitude_sq, delta_sq, 1.0, 1,
        (const double[]){cos_amplitude_sq + slack_t * z_sq});
    const double first_kind = z * integrals.rf;
    const double r_middle = (A * r_max + B * r_min) / gap_sum_t;
    const double kappa_t = (A - B) / gap_sum_t;
    const double pull_t = two_A_B * sqrt_K * unit * (r_max - r_min) / gap_sum_t_sq;
    const double t = first_kind * r_middle * unit
        + (-kappa_t * pull_t * (z_sq * z) * integrals.rj[0] / 3.0
        - atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K;
    return (twospin_extremal_time_result){t};
}

twospin_extremal_time_rate_result twospin_extremal_time_rate(
    double omega, double r_min, double r_max, double g0, double g1, double sine, double cosine)
{
    const double K = omega * omega + 1.0;
    const double r = cosine * cosine * r_min + r_max * (sine * sine);
    const double rate = r / (sqrt(K) * sqrt(g0 + r * (g1 + r)));
    const double g1_r = g1 * r;
    const double bend = cosine * sine * (2.0 * g0 + g1_r) * (r_max - r_min)
        / (2.0 * r * (g0 + g1_r + r * r));
    return (twospin_extremal_time_rate_result){rate, bend};
}

twospin_bloch_poles_result twospin_bloch_poles(
    double omega, double r0, double s, double energy, double excess, double plus, double minus)
{
    const double sqrt_two = sqrt(2.0);
    const double length1 = sqrt_two * sqrt(plus);
    const double length1_omega = length1 * omega;
    const double r_high1 = length1_omega + r0;
    const int s_below_minus_one_over_two = s < -1.0 / 2.0;
    const double two_omega_sq_s = 2.0 * (omega * omega) * s;
    const double r_low1 = s_below_minus_one_over_two ? r0 - length1_omega
        : (-2.0 * energy - two_omega_sq_s) / r_high1;
    const double residue_high1 = s_below_minus_one_over_two ? excess
        + length1_omega * (r0 + r_high1) + plus : r_high1 * r_high1 + s;
    const double residue_low1 = s_below_minus_one_over_two ? excess + plus
        - length1_omega * (r0 + r_low1) : r_low1 * r_low1 + s;
    const double length2 = sqrt_two * sqrt(minus);
    const double length2_omega = length2 * omega;
    const double r_high2 = length2_omega + r0;
    const int s_above_one_over_two = s > 1.0 / 2.0;
    const double r_low2 = s_above_one_over_two ? r0 - length2_omega
        : (two_omega_sq_s - 2.0 * energy) / r_high2;
    const double residue_high2 = s_above_one_over_two ? excess + length2_omega * (r0 + r_high2)
        + minus : r_high2 * r_high2 - s;
    const double residue_low2 = s_above_one_over_two ? excess + minus
        - length2_omega * (r0 + r_low2) : r_low2 * r_low2 - s;
    return (twospin_bloch_poles_result){r_low1, residue_high1, residue_low1, r_low2, residue_high2,
        residue_low2};
}

twospin_extremal_integrals_result twospin_extremal_integrals(
    double omega, double r0, double s, double excess, double plus, double minus, double r_min,
    double r_max, double mz_min, double mz_max, double g0, double g1, double r_low1,
    double residue_high1, double residue_low1, double r_low2, double residue_high2,
    double residue_low2, double sine, double cosine)
{
    const double K = omega * omega + 1.0;
    const double A = sqrt(g0 + r_min * (g1 + r_min));
    const double B = sqrt(g0 + r_max * (g1 + r_max));
    const double cross = g0 + g1 * (r_max / 2.0 + r_min / 2.0) + r_max * r_min;
    const double sqrt_two = sqrt(2.0);
    const double sqrt_K = sqrt(K);
    const double A_B_plus_cross = A * B + cross;
    const double unit = sqrt_two / (sqrt_K * sqrt(A_B_plus_cross));
    const double A_cosine_sq = A * (cosine * cosine);
    const double B_sine_sq = B * (sine * sine);
    const double norm = A_cosine_sq + B_sine_sq;
    const double z = (B_sine_sq - A_cosine_sq) / norm;
    const double cos_amplitude = 2.0 * sqrt(A) * sqrt(B) * cosine * sine / norm;
    const double cos_amplitude_sq = cos_amplitude * cos_amplitude;
    const double two_A_B = 2.0 * A * B;
    const double z_sq = z * z;
    const double delta_sq = two_A_B * z_sq / A_B_plus_cross + cos_amplitude_sq;
    const double delta = sqrt(delta_sq);
    const double four_A_B = 4.0 * A * B;
    const double length1 = sqrt_two * sqrt(plus);
    const double far_high1 = mz_min - length1;
    const double r_high1 = length1 * omega + r0;
    const double near_high1 = residue_high1 * residue_high1
        / (K * far_high1 * (g0 + r_high1 * (g1 + r_high1)));
    const double A_near_high1 = A * near_high1;
    const double B_far_high1 = B * far_high1;
    const double gap_sum_high1 = A_near_high1 + B_far_high1;
    const double gap_sum_high1_sq = gap_sum_high1 * gap_sum_high1;
    const double slack_high1 = four_A_B * far_high1 * near_high1 / gap_sum_high1_sq;
    const double far_low1 = length1 + mz_max;
    const int r_low1_above_zero = r_low1 > 0.0;
    const double near_low1 = r_low1_above_zero
        ? residue_low1 * residue_low1 / (K * far_low1 * (g0 + r_low1 * (g1 + r_low1)))
        : (r_min - r_low1) / omega;
    const double A_far_low1 = A * far_low1;
    const double B_near_low1 = B * near_low1;
    const double gap_sum_low1 = A_far_low1 + B_near_low1;
    const double gap_sum_low1_sq = gap_sum_low1 * gap_sum_low1;
    const double slack_low1 = four_A_B * far_low1 * near_low1 / gap_sum_low1_sq;
    const double length2 = sqrt_two * sqrt(minus);
    const double far_high2 = mz_min - length2;
    const double r_high2 = length2 * omega + r0;
    const double near_high2 = residue_high2 * residue_high2
        / (K * far_high2 * (g0 + r_high2 * (g1 + r_high2)));
    const double A_near_high2 = A * near_high2;
    const double B_far_high2 = B * far_high2;
    const double gap_sum_high2 = A_near_high2 + B_far_high2;
    const double gap_sum_high2_sq = gap_sum_high2 * gap_sum_high2;
    const double slack_high2 = four_A_B * far_high2 * near_high2 / gap_sum_high2_sq;
    const double far_low2 = length2 + mz_max;
    const int r_low2_above_zero = r_low2 > 0.0;
    const double near_low2 = r_low2_above_zero
        ? residue_low2 * residue_low2 / (K * far_low2 * (g0 + r_low2 * (g1 + r_low2)))
        : (r_min - r_low2) / omega;
    const double A_far_low2 = A * far_low2;
    const double B_near_low2 = B * near_low2;
    const double gap_sum_low2 = A_far_low2 + B_near_low2;
    const double gap_sum_low2_sq = gap_sum_low2 * gap_sum_low2;
    const double slack_low2 = four_A_B * far_low2 * near_low2 / gap_sum_low2_sq;
    const double gap_sum_t = A + B;
    const double gap_sum_t_sq = gap_sum_t * gap_sum_t;
    const double slack_t = four_A_B / gap_sum_t_sq;
    const double A_r_max = A * r_max;
    const double B_r_min = B * r_min;
    const double gap_sum_alpha = A_r_max + B_r_min;
    const double gap_sum_alpha_sq = gap_sum_alpha * gap_sum_alpha;
    const double slack_alpha = four_A_B * r_max * r_min / gap_sum_alpha_sq;
    const carlson_values integrals = carlson(cos_amplitude_sq, delta_sq, 1.0, 6,
        (const double[]){cos_amplitude_sq + slack_high1 * z_sq, cos_amplitude_sq
        + slack_low1 * z_sq, cos_amplitude_sq + slack_high2 * z_sq, cos_amplitude_sq
        + slack_low2 * z_sq, cos_amplitude_sq + slack_t * z_sq, cos_amplitude_sq
        + slack_alpha * z_sq});
    const double first_kind = z * integrals.rf;
    const double r_middle = gap_sum_alpha / gap_sum_t;
    const double kappa_t = (A - B) / gap_sum_t;
    const double r_max_minus_r_min = r_max - r_min;
    const double pull_t = two_A_B * sqrt_K * unit * r_max_minus_r_min / gap_sum_t_sq;
    const double kappa_alpha = (A_r_max - B_r_min) / gap_sum_alpha;
    const double minus_two_A_B = -2.0 * A * B;
    const double pull_alpha = minus_two_A_B * omega * s * unit * r_max_minus_r_min
        / gap_sum_alpha_sq;
    const int s_above_one_over_two = s > 1.0 / 2.0;
    const double A_mz_max_plus_B_mz_min = A * mz_max + B * mz_min;
    const double mz_middle = s_above_one_over_two ? A_mz_max_plus_B_mz_min / gap_sum_t : NAN;
    const int s_below_minus_one_over_two = s < -1.0 / 2.0;
    const double mz_middle_2 = s_below_minus_one_over_two ? A_mz_max_plus_B_mz_min / gap_sum_t
        : NAN;
    const int near_high1_is_zero = near_high1 == 0.0;
    const double kappa_high1 = !near_high1_is_zero ? (A_near_high1 - B_far_high1) / gap_sum_high1
        : NAN;
    const double mz_max_minus_mz_min = mz_max - mz_min;
    const double pull_high1 = !near_high1_is_zero
        ? minus_two_A_B * residue_high1 * unit * mz_max_minus_mz_min / gap_sum_high1_sq : NAN;
    const int near_low1_is_zero = near_low1 == 0.0;
    const double kappa_low1 = !near_low1_is_zero ? (A_far_low1 - B_near_low1) / gap_sum_low1 : NAN;
    const double pull_low1 = !near_low1_is_zero
        ? minus_two_A_B * residue_low1 * unit * mz_max_minus_mz_min / gap_sum_low1_sq : NAN;
    const double r0_plus_r_middle = r0 + r_middle;
    const double r_middle_sq = r_middle * r_middle;
    const double radial1 = s_below_minus_one_over_two ? excess
        + mz_middle_2 * omega * r0_plus_r_middle + plus : r_middle_sq + s;
    const double pi_over_two = PI / 2.0;
    const double z_sq_z = z_sq * z;
    const double swept_high1 = near_high1_is_zero ? pi_over_two
        : -kappa_high1 * pull_high1 * z_sq_z * integrals.rj[0] / 3.0
        - atan(cos_amplitude * pull_high1 / (delta * slack_high1));
    const int sine_above_zero = sine > 0.0;
    const double swept_low1_branch = sine_above_zero ? pi_over_two : -PI / 2.0;
    const double swept_low1 = near_low1_is_zero ? swept_low1_branch
        : -kappa_low1 * pull_low1 * z_sq_z * integrals.rj[1] / 3.0
        - atan(cos_amplitude * pull_low1 / (delta * slack_low1));
    const int near_high2_is_zero = near_high2 == 0.0;
    const double kappa_high2 = !near_high2_is_zero ? (A_near_high2 - B_far_high2) / gap_sum_high2
        : NAN;
    const double pull_high2 = !near_high2_is_zero
        ? minus_two_A_B * residue_high2 * unit * mz_max_minus_mz_min / gap_sum_high2_sq : NAN;
    const int near_low2_is_zero = near_low2 == 0.0;
    const double kappa_low2 = !near_low2_is_zero ? (A_far_low2 - B_near_low2) / gap_sum_low2 : NAN;
    const double pull_low2 = !near_low2_is_zero
        ? minus_two_A_B * residue_low2 * unit * mz_max_minus_mz_min / gap_sum_low2_sq : NAN;
    const double radial2 = s_above_one_over_two ? excess + minus
        + mz_middle * omega * r0_plus_r_middle : r_middle_sq - s;
    const double swept_high2 = near_high2_is_zero ? pi_over_two
        : -kappa_high2 * pull_high2 * z_sq_z * integrals.rj[2] / 3.0
        - atan(cos_amplitude * pull_high2 / (delta * slack_high2));
    const double swept_low2 = near_low2_is_zero ? swept_low1_branch
        : -kappa_low2 * pull_low2 * z_sq_z * integrals.rj[3] / 3.0
        - atan(cos_amplitude * pull_low2 / (delta * slack_low2));
    const double t = first_kind * r_middle * unit
        + (-kappa_t * pull_t * z_sq_z * integrals.rj[4] / 3.0
        - atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K;
    const double alpha = first_kind * omega * s * unit / r_middle
        - kappa_alpha * pull_alpha * z_sq_z * integrals.rj[5] / 3.0
        - atan(cos_amplitude * pull_alpha / (delta * slack_alpha));
    const double psi1 = first_kind * length1 * radial1 * unit * gap_sum_t_sq
        / (gap_sum_high1 * gap_sum_low1) + swept_high1 / 2.0 - swept_low1 / 2.0;
    const double psi2 = first_kind * length2 * radial2 * unit * gap_sum_t_sq
        / (gap_sum_high2 * gap_sum_low2) + swept_high2 / 2.0 - swept_low2 / 2.0;
    return (twospin_extremal_integrals_result){t, alpha, psi1, psi2};
}

twospin_extremal_state_result twospin_extremal_state(
    double omega, double r0, double s, double excess, double plus, double minus, double r_min,
    double r_max, double mz_min, double mz_max, double g0, double g1, double sine, double cosine,
    double alpha, double psi1_change, double psi2_change)
{
    const double K = omega * omega + 1.0;
    const double cosine_sq = cosine * cosine;
    const double sine_sq = sine * sine;
    const double r = cosine_sq * r_min + r_max * sine_sq;
    const double mz = cosine_sq * mz_min + mz_max * sine_sq;
    const double velocity = sqrt(K) * cosine * sine * sqrt(g0 + r * (g1 + r)) * (mz_max - mz_min);
    const double ux = cos(alpha);
    const double uy = sin(alpha);
    const int s_below_minus_one_over_two = s < -1.0 / 2.0;
    const double mz_omega_r_plus_r0 = mz * omega * (r + r0);
    const double r_sq = r * r;
    const double radial1 = s_below_minus_one_over_two ? excess + mz_omega_r_plus_r0 + plus : r_sq
        + s;
    const double uy_velocity = uy * velocity;
    const double Lx1 = radial1 * ux + uy_velocity;
    const double ux_velocity = ux * velocity;
    const double Ly1 = radial1 * uy - ux_velocity;
    const double Lz1 = mz * r;
    const int s_above_one_over_two = s > 1.0 / 2.0;
    const double radial2 = s_above_one_over_two ? excess + minus + mz_omega_r_plus_r0 : r_sq - s;
    const double Lx2 = radial2 * ux - uy_velocity;
    const double Ly2 = radial2 * uy + ux_velocity;
    const double Lz2 = -mz * r;
    const double mx = s * ux / r + uy_velocity / r;
    const double my = s * uy / r - ux_velocity / r;
    const double sin_psi1_change = sin(psi1_change);
    const double Lx1_sq_plus_Ly1_sq = Lx1 * Lx1 + Ly1 * Ly1;
    const double sqrt_Lx1_sq_plus_Ly1_sq = sqrt(Lx1_sq_plus_Ly1_sq);
    const double cos_psi1_change = cos(psi1_change);
    const double x1_sqrt = sqrt(Lx1_sq_plus_Ly1_sq + Lz1 * Lz1);
    const double x1_product = sqrt_Lx1_sq_plus_Ly1_sq * x1_sqrt;
    const double x1 = Ly1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq
        - Lx1 * Lz1 * cos_psi1_change / x1_product;
    const double y1 = -Lx1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq
        - Ly1 * Lz1 * cos_psi1_change / x1_product;
    const double z1 = sqrt_Lx1_sq_plus_Ly1_sq * cos_psi1_change / x1_sqrt;
    const double sin_psi2_change = sin(psi2_change);
    const double Lx2_sq_plus_Ly2_sq = Lx2 * Lx2 + Ly2 * Ly2;
    const double sqrt_Lx2_sq_plus_Ly2_sq = sqrt(Lx2_sq_plus_Ly2_sq);
    const double cos_psi2_change = cos(psi2_change);
    const double x2_sqrt = sqrt(Lx2_sq_plus_Ly2_sq + Lz2 * Lz2);
    const double x2_product = sqrt_Lx2_sq_plus_Ly2_sq * x2_sqrt;
    const double x2 = Ly2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq
        - Lx2 * Lz2 * cos_psi2_change / x2_product;
    const double y2 = -Lx2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq
        - Ly2 * Lz2 * cos_psi2_change / x2_product;
    const double z2 = sqrt_Lx2_sq_plus_Ly2_sq * cos_psi2_change / x2_sqrt;
    return (twospin_extremal_state_result){r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2};
}

twospin_circular_state_result twospin_circular_state(double omega, double s, double t)
{
    const double omega_s = omega * s;
    const double alpha = omega_s * t;
    const double r = 1.0;
    const double ux = cos(alpha);
    const double uy = sin(alpha);
    const double mx = s * ux;
    const double my = s * uy;
    const double mz = 0.0;
    const double omega_s_minus_omega = omega_s - omega;
    const double x1_sum = omega_s_minus_omega * omega_s_minus_omega + 1.0;
    const double sqrt_x1_sum = sqrt(x1_sum);
    const double t_sqrt_x1_sum = t * sqrt_x1_sum;
    const double cos_t_sqrt_x1_sum_minus_one = cos(t_sqrt_x1_sum) - 1.0;
    const double sin_t_sqrt_x1_sum = sin(t_sqrt_x1_sum);
    const double x1 = -omega_s_minus_omega * cos_t_sqrt_x1_sum_minus_one * ux / x1_sum
        - uy * sin_t_sqrt_x1_sum / sqrt_x1_sum;
    const double y1 = sin_t_sqrt_x1_sum * ux / sqrt_x1_sum
        - omega_s_minus_omega * cos_t_sqrt_x1_sum_minus_one * uy / x1_sum;
    const double z1 = 1.0 + cos_t_sqrt_x1_sum_minus_one / x1_sum;
    const double omega_s_plus_omega = omega_s + omega;
    const double x2_sum = omega_s_plus_omega * omega_s_plus_omega + 1.0;
    const double sqrt_x2_sum = sqrt(x2_sum);
    const double t_sqrt_x2_sum = t * sqrt_x2_sum;
    const double cos_t_sqrt_x2_sum_minus_one = cos(t_sqrt_x2_sum) - 1.0;
    const double sin_t_sqrt_x2_sum = sin(t_sqrt_x2_sum);
    const double x2 = -omega_s_plus_omega * cos_t_sqrt_x2_sum_minus_one * ux / x2_sum
        - uy * sin_t_sqrt_x2_sum / sqrt_x2_sum;
    const double y2 = sin_t_sqrt_x2_sum * ux / sqrt_x2_sum
        - omega_s_plus_omega * cos_t_sqrt_x2_sum_minus_one * uy / x2_sum;
    const double z2 = 1.0 + cos_t_sqrt_x2_sum_minus_one / x2_sum;
    const double period = 2.0 * PI / sqrt(4.0 * (omega * omega) + 1.0);
    return (twospin_circular_state_result){r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2, alpha,
        period};
}

twospin_collinear_arcs_result twospin_collinear_arcs(
    double omega, double r0, double energy, double velocity)
{
    const double omega_sq = omega * omega;
    const double Omega = sqrt(omega_sq + 1.0);
    const double r0_sq = r0 * r0;
    const double swing = omega * sqrt(2.0 * omega_sq + 2.0 - r0_sq);
    const double Omega_sq = Omega * Omega;
    const double r_max = (r0 + swing) / Omega_sq;
    const int energy_at_least_zero = energy >= 0.0;
    const double r_low = !energy_at_least_zero ? -2.0 * energy / (Omega_sq * r_max) : NAN;
    const double r_min = energy_at_least_zero ? 0.0 : r_low;
    const double to_peak = atan(Omega * velocity / (omega * r0_sq)) / Omega;
    const int energy_above_zero = energy > 0.0;
    const double sqrt_energy = energy_above_zero ? sqrt(energy) : NAN;
    const double half_arc = energy_above_zero
        ? argument(sqrt(2.0) * Omega * sqrt_energy, -r0) / Omega : PI / Omega;
    const double psi_per_arc = energy_above_zero ? -2.0 * atan(1.0 / sqrt_energy) : 0.0;
    return (twospin_collinear_arcs_result){r_min, r_max, to_peak, half_arc, psi_per_arc};
}

twospin_collinear_state_result twospin_collinear_state(
    double omega, double r0, double velocity, double side, double psi_change, double t)
{
    const double omega_sq = omega * omega;
    const double omega_sq_plus_one = omega_sq + 1.0;
    const double sqrt_omega_sq_plus_one = sqrt(omega_sq_plus_one);
    const double t_sqrt_omega_sq_plus_one = t * sqrt_omega_sq_plus_one;
    const double sin_t_sqrt_omega_sq_plus_one = sin(t_sqrt_omega_sq_plus_one);
    const double two_r0 = 2.0 * r0;
    const double Lx1_product = two_r0 * sqrt_omega_sq_plus_one;
    const double Lx1_difference = cos(t_sqrt_omega_sq_plus_one) - 1.0;
    const double Lx1_sum = omega_sq * Lx1_difference / omega_sq_plus_one + 1.0;
    const double Lx1 = omega * velocity * sin_t_sqrt_omega_sq_plus_one / Lx1_product
        + r0 * Lx1_sum / 2.0;
    const double omega_r0 = omega * r0;
    const double Ly1_ratio = omega_r0 * sin_t_sqrt_omega_sq_plus_one
        / (2.0 * sqrt_omega_sq_plus_one);
    const double Ly1_difference = 1.0 - (-omega_sq - 1.0) * Lx1_difference / omega_sq_plus_one;
    const double Ly1_ratio_2 = velocity * Ly1_difference / two_r0;
    const double Ly1 = Ly1_ratio - Ly1_ratio_2;
    const double two_omega_sq_plus_one = 2.0 * omega_sq_plus_one;
    const double Lz1_ratio = velocity * sin_t_sqrt_omega_sq_plus_one / Lx1_product;
    const double Lz1 = omega_r0 * Lx1_difference / two_omega_sq_plus_one + Lz1_ratio;
    const double sin_psi_change = sin(psi_change);
    const double r0_sq = r0 * r0;
    const double x0_1_sqrt = sqrt(r0_sq / 4.0 + velocity * velocity / (4.0 * r0_sq));
    const double two_r0_x0_1_sqrt = two_r0 * x0_1_sqrt;
    const double x0_1 = -velocity * sin_psi_change / two_r0_x0_1_sqrt;
    const double y0_1 = -r0 * sin_psi_change / (2.0 * x0_1_sqrt);
    const double z0_1 = cos(psi_change);
    const double Ly2 = Ly1_ratio_2 - Ly1_ratio;
    const double Lz2 = -omega * r0 * Lx1_difference / two_omega_sq_plus_one - Lz1_ratio;
    const double x0_2 = velocity * sin_psi_change / two_r0_x0_1_sqrt;
    const double r = Lx1 + Lx1;
    const double uy = 0.0;
    const double mx = side * (Lx1 - Lx1);
    const double my = side * (Ly1 - Ly2);
    const double mz = Lz1 - Lz2;
    const double x1_ratio = omega * z0_1 * Lx1_difference / omega_sq_plus_one;
    const double x1_ratio_2 = omega * y0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one;
    const double x1 = side * (x1_ratio + x0_1 * Lx1_sum - x1_ratio_2);
    const double omega_x0_1 = omega * x0_1;
    const double y0_1_Ly1_difference = y0_1 * Ly1_difference;
    const double y1_ratio = z0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one;
    const double y1 = side * (omega_x0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one
        + y0_1_Ly1_difference + y1_ratio);
    const double z1_product = z0_1 * (1.0 + Lx1_difference / omega_sq_plus_one);
    const double z1_ratio = y0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one;
    const double z1 = omega_x0_1 * Lx1_difference / omega_sq_plus_one + z1_product - z1_ratio;
    const double x2 = side * (x1_ratio_2 + x0_2 * Lx1_sum - x1_ratio);
    const double omega_x0_2 = omega * x0_2;
    const double y2 = side * (y0_1_Ly1_difference + y1_ratio
        - omega_x0_2 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one);
    const double z2 = z1_product - omega_x0_2 * Lx1_difference / omega_sq_plus_one - z1_ratio;
    return (twospin_collinear_state_result){r, side, uy, mx, my, mz, x1, y1, z1, x2, y2, z2};
}

twospin_start_in_doubles_result twospin_start_in_doubles(
    double omega, double r0, double s, double direction)
{
    const double omega_shifted = 134217728.0 * omega;
    const double omega_scaled = omega + omega_shifted;
    const double omega_cut = omega_scaled - omega;
    const double omega_upper = omega_scaled - omega_cut;
    const double omega_lower = omega - omega_upper;
    const double two_omega_lower_omega_upper = 2.0 * omega_lower * omega_upper;
    const double omega_upper_sq = omega_upper * omega_upper;
    const double omega_sq = two_omega_lower_omega_upper + omega_upper_sq;
    const double omega_sq_right = omega_sq - omega_upper_sq;
    const double omega_sq_left = omega_sq - omega_sq_right;
    const double omega_sq_lost_left = omega_upper_sq - omega_sq_left;
    const double omega_sq_lost_right = two_omega_lower_omega_upper - omega_sq_right;
    const double omega_sq_lost = omega_sq_lost_left + omega_sq_lost_right;
    const double omega_sq_rest = omega_lower * omega_lower + omega_sq_lost;
    const double r0_shifted = 134217728.0 * r0;
    const double r0_scaled = r0 + r0_shifted;
    const double r0_cut = r0_scaled - r0;
    const double r0_upper = r0_scaled - r0_cut;
    const double r0_lower = r0 - r0_upper;
    const double two_r0_lower_r0_upper = 2.0 * r0_lower * r0_upper;
    const double r0_upper_sq = r0_upper * r0_upper;
    const double r0_sq = two_r0_lower_r0_upper + r0_upper_sq;
    const double r0_sq_right = r0_sq - r0_upper_sq;
    const double r0_sq_left = r0_sq - r0_sq_right;
    const double r0_sq_lost_left = r0_upper_sq - r0_sq_left;
    const double r0_sq_lost_right = two_r0_lower_r0_upper - r0_sq_right;
    const double r0_sq_lost = r0_sq_lost_left + r0_sq_lost_right;
    const double r0_sq_rest = r0_lower * r0_lower + r0_sq_lost;
    const double s_shifted = 134217728.0 * s;
    const double s_scaled = s + s_shifted;
    const double s_cut = s_scaled - s;
    const double s_upper = s_scaled - s_cut;
    const double s_lower = s - s_upper;
    const double two_s_lower_s_upper = 2.0 * s_lower * s_upper;
    const double s_upper_sq = s_upper * s_upper;
    const double s_sq = two_s_lower_s_upper + s_upper_sq;
    const double s_sq_right = s_sq - s_upper_sq;
    const double s_sq_left = s_sq - s_sq_right;
    const double s_sq_lost_left = s_upper_sq - s_sq_left;
    const double s_sq_lost_right = two_s_lower_s_upper - s_sq_right;
    const double s_sq_lost = s_sq_lost_left + s_sq_lost_right;
    const double s_sq_rest = s_lower * s_lower + s_sq_lost;
    const double r0_sq_shifted = 134217728.0 * r0_sq;
    const double r0_sq_scaled = r0_sq + r0_sq_shifted;
    const double r0_sq_cut = r0_sq_scaled - r0_sq;
    const double r0_sq_upper = r0_sq_scaled - r0_sq_cut;
    const double r0_sq_lower = r0_sq - r0_sq_upper;
    const double two_r0_sq_lower_r0_sq_upper = 2.0 * r0_sq_lower * r0_sq_upper;
    const double r0_sq_upper_sq = r0_sq_upper * r0_sq_upper;
    const double r0_sq_sq = two_r0_sq_lower_r0_sq_upper + r0_sq_upper_sq;
    const double r0_sq_sq_right = r0_sq_sq - r0_sq_upper_sq;
    const double r0_sq_sq_left = r0_sq_sq - r0_sq_sq_right;
    const double r0_sq_sq_lost_left = r0_sq_upper_sq - r0_sq_sq_left;
    const double r0_sq_sq_lost_right = two_r0_sq_lower_r0_sq_upper - r0_sq_sq_right;
    const double r0_sq_sq_lost = r0_sq_sq_lost_left + r0_sq_sq_lost_right;
    const double r0_sq_sq_rest = r0_sq_lower * r0_sq_lower + r0_sq_sq_lost;
    const double two_r0_sq = 2.0 * r0_sq;
    const double rim = two_r0_sq - r0_sq_sq;
    const double rim_right = rim - two_r0_sq;
    const double rim_left = rim - rim_right;
    const double rim_lost_left = two_r0_sq - rim_left;
    const double rim_lost_right = -r0_sq_sq - rim_right;
    const double rim_lost = rim_lost_left + rim_lost_right;
    const double energy_main = omega_sq - r0_sq / 2.0;
    const double energy_rest = omega_sq_rest - r0_sq_rest / 2.0;
    const double energy = energy_main + energy_rest;
    const double velocity_squared_main = rim - s_sq;
    const double velocity_squared_rest = r0_sq_rest * (2.0 - two_r0_sq - r0_sq_rest) + rim_lost
        - r0_sq_sq_rest - s_sq_rest;
    const double velocity_squared = velocity_squared_main + velocity_squared_rest;
    const twospin_start_from_invariants_result start_from_invariants_values = twospin_start_from_invariants(omega, r0, s);
    const double excess = start_from_invariants_values.excess;
    const double plus = start_from_invariants_values.plus;
    const double minus = start_from_invariants_values.minus;
    const double velocity = direction * sqrt(maximum(0.0, velocity_squared));
    return (twospin_start_in_doubles_result){energy, excess, plus, minus, velocity_squared,
        velocity};
}

static residual_values twospin_orbit_of_start__eta(double eta, const double *_known)
{
    const double energy = _known[0];
    const double omega = _known[1];
    const double r0_sq = _known[2];
    const double omega_sq_plus_one = _known[3];
    const double abs_s = _known[4];
    const double omega_r0_sq_abs_s = _known[5];
    const double eta_product = _known[6];
    const double two_omega_r0_sq_abs_s = _known[7];
    const double eta_sq = eta * eta;
    const double value_sum = r0_sq + eta_sq * omega_sq_plus_one;
    const double sqrt_value_sum = sqrt(value_sum);
    const double value = eta_sq / 2.0 - energy - omega * sqrt_value_sum * abs_s / eta;
    const double slope = omega_r0_sq_abs_s / (eta_sq * sqrt_value_sum) + eta;
    const double bend = (1.0 - eta_product / (eta * (value_sum * sqrt_value_sum))
        - two_omega_r0_sq_abs_s / (eta_sq * eta * sqrt_value_sum)) / slope;
    return (residual_values){value, slope, bend};
}

twospin_orbit_of_start_result twospin_orbit_of_start(
    double omega, double r0, double s, double energy, double excess, double plus, double minus,
    double velocity, double r_low1, double residue_high1, double residue_low1, double r_low2,
    double residue_high2, double residue_low2)
{
    const int level_condition = s == 0.0 || minus * plus == 0.0;
    const double two_omega = !level_condition ? 2.0 * omega : NAN;
    const double omega_sq_plus_one = !level_condition ? omega * omega + 1.0 : NAN;
    const double abs_s = !level_condition ? fabs(s) : NAN;
    const double level = !level_condition ? 2.0 * energy
        + two_omega * sqrt(omega_sq_plus_one) * abs_s : NAN;
    const double pull = !level_condition ? two_omega * r0 * abs_s : NAN;
    const double scale = !level_condition ? square(nth_root(pull, 3.0)) : NAN;
    const int level_below_zero = !level_condition ? level < 0.0 : 0;
    const double r0_sq = !level_condition ? r0 * r0 : NAN;
    const double omega_r0_sq = !level_condition ? omega * r0_sq : NAN;
    const double omega_r0_sq_abs_s = !level_condition ? omega_r0_sq * abs_s : NAN;
    const double eta_product = !level_condition ? omega_r0_sq * omega_sq_plus_one * abs_s : NAN;
    const double two_omega_r0_sq_abs_s = !level_condition ? two_omega * r0_sq * abs_s : NAN;
    const double eta = !level_condition
        ? find_root(twospin_orbit_of_start__eta, 0.0, INFINITY, level_below_zero
        ? pull / maximum(scale, -level) : sqrt(level + scale), 0.0, (const double[]){energy, omega,
        r0_sq, omega_sq_plus_one, abs_s, omega_r0_sq_abs_s, eta_product, two_omega_r0_sq_abs_s})
        : NAN;
    const twospin_extremal_orbit_result extremal_orbit_values = !level_condition
        ? twospin_extremal_orbit(omega, r0, s, excess, velocity, eta)
        : (twospin_extremal_orbit_result){0};
    const double r_min = level_condition ? 0.0 : extremal_orbit_values.r_min;
    const double r_max = level_condition ? 0.0 : extremal_orbit_values.r_max;
    const double mz_min = level_condition ? 0.0 : extremal_orbit_values.mz_min;
    const double mz_max = level_condition ? 0.0 : extremal_orbit_values.mz_max;
    const double g0 = level_condition ? 0.0 : extremal_orbit_values.g0;
    const double g1 = level_condition ? 0.0 : extremal_orbit_values.g1;
    const twospin_extremal_integrals_result extremal_integrals_values = !level_condition
        ? twospin_extremal_integrals(omega, r0, s, excess, plus, minus, extremal_orbit_values.r_min,
        extremal_orbit_values.r_max, extremal_orbit_values.mz_min, extremal_orbit_values.mz_max,
        extremal_orbit_values.g0, extremal_orbit_values.g1, r_low1, residue_high1, residue_low1,
        r_low2, residue_high2, residue_low2, 0.0, 1.0) : (twospin_extremal_integrals_result){0};
    const double half_t = level_condition ? 0.0 : -2.0 * extremal_integrals_values.t;
    const double half_alpha = level_condition ? 0.0 : -2.0 * extremal_integrals_values.alpha;
    const double half_psi1 = level_condition ? 0.0 : -2.0 * extremal_integrals_values.psi1;
    const double half_psi2 = level_condition ? 0.0 : -2.0 * extremal_integrals_values.psi2;
    const twospin_extremal_integrals_result extremal_integrals_values_2 = !level_condition
        ? twospin_extremal_integrals(omega, r0, s, excess, plus, minus, extremal_orbit_values.r_min,
        extremal_orbit_values.r_max, extremal_orbit_values.mz_min, extremal_orbit_values.mz_max,
        extremal_orbit_values.g0, extremal_orbit_values.g1, r_low1, residue_high1, residue_low1,
        r_low2, residue_high2, residue_low2, extremal_orbit_values.sine,
        extremal_orbit_values.cosine) : (twospin_extremal_integrals_result){0};
    const int velocity_below_zero = velocity < 0.0;
    const double direction = velocity_below_zero ? -1.0 : 1.0;
    const double start_t = level_condition ? 0.0
        : (extremal_integrals_values_2.t - extremal_integrals_values.t) * direction;
    const double start_alpha = level_condition ? 0.0
        : (extremal_integrals_values_2.alpha - extremal_integrals_values.alpha) * direction;
    const double start_psi1 = level_condition ? 0.0
        : (extremal_integrals_values_2.psi1 - extremal_integrals_values.psi1) * direction;
    const double start_psi2 = level_condition ? 0.0
        : (extremal_integrals_values_2.psi2 - extremal_integrals_values.psi2) * direction;
    return (twospin_orbit_of_start_result){r_min, r_max, mz_min, mz_max, g0, g1, half_t, half_alpha,
        half_psi1, half_psi2, start_t, start_alpha, start_psi1, start_psi2, direction};
}

twospin_place_in_period_result twospin_place_in_period(double half_t, double start_t, double t)
{
    const double since = start_t + t;
    const double two_half_t = 2.0 * half_t;
    const double periods = floor(1.0 / 2.0 + since / two_half_t);
    const double within = since - two_half_t * periods;
    const int within_below_zero = within < 0.0;
    const double heading = within_below_zero ? -1.0 : 1.0;
    const double elapsed = minimum(half_t, fabs(within));
    return (twospin_place_in_period_result){periods, heading, elapsed};
}

static residual_values twospin_angles_on_rise__zeta(double zeta, const double *_known)
{
    const double omega = _known[0];
    const double r_min = _known[1];
    const double r_max = _known[2];
    const double g0 = _known[3];
    const double g1 = _known[4];
    const double target = _known[5];
    const double zeta_over_two = zeta / 2.0;
    const double sin_zeta_over_two = sin(zeta_over_two);
    const double cos_zeta_over_two = cos(zeta_over_two);
    const twospin_extremal_time_result extremal_time_values = twospin_extremal_time(omega, r_min,
        r_max, g0, g1, sin_zeta_over_two, cos_zeta_over_two);
    const double value = extremal_time_values.t - target;
    const twospin_extremal_time_rate_result extremal_time_rate_values = twospin_extremal_time_rate(omega, r_min, r_max, g0, g1, sin_zeta_over_two, cos_zeta_over_two);
    const double slope = extremal_time_rate_values.rate;
    const double bend = extremal_time_rate_values.bend;
    return (residual_values){value, slope, bend};
}

twospin_angles_on_rise_result twospin_angles_on_rise(
    double omega, double r0, double s, double excess, double plus, double minus, double r_low1,
    double residue_high1, double residue_low1, double r_low2, double residue_high2,
    double residue_low2, double r_min, double r_max, double mz_min, double mz_max, double g0,
    double g1, double half_t, double elapsed)
{
    const double target = elapsed - half_t / 2.0;
    const double part = elapsed / half_t;
    const twospin_extremal_time_rate_result extremal_time_rate_values = twospin_extremal_time_rate(omega, r_min, r_max, g0, g1, 1.0, 0.0);
    const twospin_extremal_time_rate_result extremal_time_rate_values_2 = twospin_extremal_time_rate(omega, r_min, r_max, g0, g1, 0.0, 1.0);
    const double slopes = half_t * part / (PI * extremal_time_rate_values.rate)
        + (1.0 - part) * maximum(sqrt(part) / 2.0, PI * extremal_time_rate_values_2.rate / half_t);
    const double pi_part_over_two = PI * part / 2.0;
    const double zeta = find_root(twospin_angles_on_rise__zeta, 0.0, PI,
        2.0 * argument(sin(pi_part_over_two), slopes * cos(pi_part_over_two)), 6.0 * half_t,
        (const double[]){omega, r_min, r_max, g0, g1, target});
    const double zeta_over_two = zeta / 2.0;
    const twospin_extremal_integrals_result extremal_integrals_values = twospin_extremal_integrals(omega, r0, s, excess, plus, minus, r_min, r_max, mz_min, mz_max, g0, g1, r_low1, residue_high1, residue_low1, r_low2, residue_high2, residue_low2, sin(zeta_over_two), cos(zeta_over_two));
    const double swept_alpha = extremal_integrals_values.alpha;
    const double swept_psi1 = extremal_integrals_values.psi1;
    const double swept_psi2 = extremal_integrals_values.psi2;
    return (twospin_angles_on_rise_result){zeta, swept_alpha, swept_psi1, swept_psi2};
}

twospin_state_from_rise_result twospin_state_from_rise(
    double omega, double r0, double s, double excess, double plus, double minus, double r_min,
    double r_max, double mz_min, double mz_max, double g0, double g1, double half_t,
    double half_alpha, double half_psi1, double half_psi2, double start_alpha, double start_psi1,
    double start_psi2, double t, double periods, double heading, double zeta, double swept_alpha,
    double swept_psi1, double swept_psi2)
{
    const double alpha_part = heading * swept_alpha - start_alpha;
    const double alpha_sum = heading / 2.0 + 2.0 * periods;
    const double alpha = alpha_part + half_alpha * alpha_sum;
    const double psi1_part = heading * swept_psi1 - start_psi1;
    const double psi1_change = half_psi1 * alpha_sum + psi1_part;
    const double psi2_part = heading * swept_psi2 - start_psi2;
    const double psi2_change = half_psi2 * alpha_sum + psi2_part;
    const double omega_abs_s = omega * fabs(s);
    const double minimum_minus_plus = minimum(minus, plus);
    const double zeta_over_two = zeta / 2.0;
    const twospin_extremal_state_result extremal_state_values = twospin_extremal_state(omega, r0, s,
        excess, plus, minus, r_min, r_max, mz_min, mz_max, g0, g1, heading * sin(zeta_over_two),
        cos(zeta_over_two), alpha, psi1_change, psi2_change);
    const double mz = extremal_state_values.mz;
    const double mz_sq = mz * mz;
    const int least_r_condition = minimum(omega_abs_s, sqrt(minimum_minus_plus)) > 1e-30
        && mz_sq / minimum_minus_plus < 2.0;
    const double r = extremal_state_values.r;
    const double abs_t = least_r_condition ? fabs(t) : NAN;
    const double two_half_t_plus_abs_t = least_r_condition ? 2.0 * half_t + abs_t : NAN;
    const double least_r = least_r_condition
        ? maximum(r_min, r - omega * two_half_t_plus_abs_t / 281474976710656.0) : NAN;
    const double ux = extremal_state_values.ux;
    const double uy = extremal_state_values.uy;
    const double lx = r * ux;
    const double ly = r * uy;
    const double lz = 0.0;
    const double mx = extremal_state_values.mx;
    const double my = extremal_state_values.my;
    const double x1 = extremal_state_values.x1;
    const double y1 = extremal_state_values.y1;
    const double z1 = extremal_state_values.z1;
    const double x2 = extremal_state_values.x2;
    const double y2 = extremal_state_values.y2;
    const double z2 = extremal_state_values.z2;
    const double doubt = least_r_condition
        ? (48828125.0 * two_half_t_plus_abs_t
        * maximum(omega + 1.0, omega_abs_s / (least_r * least_r)) / 274877906944.0
        + 48828125.0 / (137438953472.0 * sqrt(1.0 - mz_sq / (2.0 * minimum_minus_plus))))
        / (abs_t + 1.0) : 100000000000.0;
    return (twospin_state_from_rise_result){r, alpha, ux, uy, lx, ly, lz, mx, my, mz, x1, y1, z1,
        x2, y2, z2, doubt};
}

twospin_general_motion_result twospin_general_motion(
    double omega, double r0, double s, double excess, double plus, double minus, double r_low1,
    double residue_high1, double residue_low1, double r_low2, double residue_high2,
    double residue_low2, double r_min, double r_max, double mz_min, double mz_max, double g0,
    double g1, double half_t, double half_alpha, double half_psi1, double half_psi2, double start_t,
    double start_alpha, double start_psi1, double start_psi2, double t)
{
    const twospin_place_in_period_result place_in_period_values = twospin_place_in_period(half_t,
        start_t, t);
    const twospin_angles_on_rise_result angles_on_rise_values = twospin_angles_on_rise(omega, r0, s,
        excess, plus, minus, r_low1, residue_high1, residue_low1, r_low2, residue_high2,
        residue_low2, r_min, r_max, mz_min, mz_max, g0, g1, half_t, place_in_period_values.elapsed);
    const twospin_state_from_rise_result state_from_rise_values = twospin_state_from_rise(omega, r0,
        s, excess, plus, minus, r_min, r_max, mz_min, mz_max, g0, g1, half_t, half_alpha, half_psi1,
        half_psi2, start_alpha, start_psi1, start_psi2, t, place_in_period_values.periods,
        place_in_period_values.heading, angles_on_rise_values.zeta,
        angles_on_rise_values.swept_alpha, angles_on_rise_values.swept_psi1,
        angles_on_rise_values.swept_psi2);
    const double r = state_from_rise_values.r;
    const double ux = state_from_rise_values.ux;
    const double uy = state_from_rise_values.uy;
    const double mx = state_from_rise_values.mx;
    const double my = state_from_rise_values.my;
    const double mz = state_from_rise_values.mz;
    const double x1 = state_from_rise_values.x1;
    const double y1 = state_from_rise_values.y1;
    const double z1 = state_from_rise_values.z1;
    const double x2 = state_from_rise_values.x2;
    const double y2 = state_from_rise_values.y2;
    const double z2 = state_from_rise_values.z2;
    const double alpha = state_from_rise_values.alpha;
    const double doubt = state_from_rise_values.doubt;
    return (twospin_general_motion_result){r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2, alpha,
        doubt};
}

twospin_collinear_motion_result twospin_collinear_motion(
    double omega, double r0, double energy, double velocity, double t)
{
    const twospin_collinear_arcs_result collinear_arcs_values = twospin_collinear_arcs(omega, r0,
        energy, velocity);
    const double two_half_arc = 2.0 * collinear_arcs_values.half_arc;
    const double position = (t - collinear_arcs_values.to_peak) / two_half_arc;
    const int energy_below_zero = energy < 0.0;
    const double one_over_two = 1.0 / 2.0;
    const double switches = energy_below_zero ? 0.0 : floor(position + one_over_two);
    const double two_switches = 2.0 * switches;
    const twospin_collinear_state_result collinear_state_values = twospin_collinear_state(omega, r0,
        velocity, 4.0 * floor(switches / 2.0) + 1.0 - two_switches,
        switches * collinear_arcs_values.psi_per_arc, t
        - two_switches * collinear_arcs_values.half_arc);
    const double r = fabs(collinear_state_values.r);
    const double ux = collinear_state_values.ux;
    const double uy = collinear_state_values.uy;
    const double mx = collinear_state_values.mx;
    const double my = collinear_state_values.my;
    const double mz = collinear_state_values.mz;
    const double x1 = collinear_state_values.x1;
    const double y1 = collinear_state_values.y1;
    const double z1 = collinear_state_values.z1;
    const double x2 = collinear_state_values.x2;
    const double y2 = collinear_state_values.y2;
    const double z2 = collinear_state_values.z2;
    const double alpha = PI * switches;
    const double omega_plus_one = omega + 1.0;
    const double abs_t = fabs(t);
    const double abs_t_plus_two_half_arc = abs_t + two_half_arc;
    const int doubt_condition = r0 > 1e-30 && (switches == 0.0 || energy != 0.0)
        && (energy_below_zero || omega_plus_one * abs_t_plus_two_half_arc < 281474976710656.0
        * (one_over_two - fabs(position - switches)) * collinear_arcs_values.half_arc);
    const double doubt = doubt_condition
        ? 48828125.0 * omega_plus_one * abs_t_plus_two_half_arc / (274877906944.0 * (abs_t + 1.0))
        : 100000000000.0;
    return (twospin_collinear_motion_result){r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2, alpha,
        doubt};
}

twospin_state_on_orbit_result twospin_state_on_orbit(
    double omega, double r0, double s, double energy, double excess, double plus, double minus,
    double velocity, double r_low1, double residue_high1, double residue_low1, double r_low2,
    double residue_high2, double residue_low2, double r_min, double r_max, double mz_min,
    double mz_max, double g0, double g1, double half_t, double half_alpha, double half_psi1,
    double half_psi2, double start_t, double start_alpha, double start_psi1, double start_psi2,
    double t)
{
    const int t_is_zero = t == 0.0;
    const int s_is_zero = !t_is_zero ? s == 0.0 : 0;
    const twospin_collinear_motion_result collinear_motion_values = !t_is_zero && s_is_zero
        ? twospin_collinear_motion(omega, r0, energy, velocity, t)
        : (twospin_collinear_motion_result){0};
    const int minus_plus_is_zero = !t_is_zero && !s_is_zero ? minus * plus == 0.0 : 0;
    const twospin_circular_state_result circular_state_values = !t_is_zero && !s_is_zero
        && minus_plus_is_zero ? twospin_circular_state(omega, s, t)
        : (twospin_circular_state_result){0};
    const twospin_general_motion_result general_motion_values = !t_is_zero && !s_is_zero
        && !minus_plus_is_zero ? twospin_general_motion(omega, r0, s, excess, plus, minus, r_low1,
        residue_high1, residue_low1, r_low2, residue_high2, residue_low2, r_min, r_max, mz_min,
        mz_max, g0, g1, half_t, half_alpha, half_psi1, half_psi2, start_t, start_alpha, start_psi1,
        start_psi2, t) : (twospin_general_motion_result){0};
    const double r = t_is_zero ? r0 : s_is_zero ? collinear_motion_values.r : minus_plus_is_zero
        ? circular_state_values.r : general_motion_values.r;
    const double alpha = t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.alpha
        : minus_plus_is_zero ? circular_state_values.alpha : general_motion_values.alpha;
    const double ux = t_is_zero ? 1.0 : s_is_zero ? collinear_motion_values.ux : minus_plus_is_zero
        ? circular_state_values.ux : general_motion_values.ux;
    const double uy = t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.uy : minus_plus_is_zero
        ? circular_state_values.uy : general_motion_values.uy;
    const double mx = t_is_zero ? s / r0 : s_is_zero ? collinear_motion_values.mx
        : minus_plus_is_zero ? circular_state_values.mx : general_motion_values.mx;
    const double my = t_is_zero ? -velocity / r0 : s_is_zero ? collinear_motion_values.my
        : minus_plus_is_zero ? circular_state_values.my : general_motion_values.my;
    const double mz = t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.mz : minus_plus_is_zero
        ? circular_state_values.mz : general_motion_values.mz;
    const double x1 = t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.x1 : minus_plus_is_zero
        ? circular_state_values.x1 : general_motion_values.x1;
    const double y1 = t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.y1 : minus_plus_is_zero
        ? circular_state_values.y1 : general_motion_values.y1;
    const double z1 = t_is_zero ? 1.0 : s_is_zero ? collinear_motion_values.z1 : minus_plus_is_zero
        ? circular_state_values.z1 : general_motion_values.z1;
    const double x2 = t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.x2 : minus_plus_is_zero
        ? circular_state_values.x2 : general_motion_values.x2;
    const double y2 = t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.y2 : minus_plus_is_zero
        ? circular_state_values.y2 : general_motion_values.y2;
    const double z2 = t_is_zero ? 1.0 : s_is_zero ? collinear_motion_values.z2 : minus_plus_is_zero
        ? circular_state_values.z2 : general_motion_values.z2;
    const int doubt_condition = fabs(alpha + mx + x1 + x2) < 1e+20;
    const double abs_t = doubt_condition && !t_is_zero && !s_is_zero && minus_plus_is_zero ? fabs(t)
        : NAN;
    const double doubt = doubt_condition
        ? (t_is_zero ? 0.0 : s_is_zero ? collinear_motion_values.doubt : minus_plus_is_zero
        ? 48828125.0 * (omega + 1.0) * abs_t / (274877906944.0 * (abs_t + 1.0))
        : general_motion_values.doubt) : NAN;
    const double lx = r * ux;
    const double ly = r * uy;
    const double lz = 0.0;
    const double doubt_2 = doubt_condition ? doubt : NAN;
    return (twospin_state_on_orbit_result){r, alpha, ux, uy, lx, ly, lz, mx, my, mz, x1, y1, z1, x2,
        y2, z2, doubt_2};
}

twospin_timing_on_orbit_result twospin_timing_on_orbit(
    double omega, double r0, double s, double energy, double plus, double minus, double velocity,
    double r_min, double r_max, double half_t, double start_t, double k)
{
    const int s_is_zero = s == 0.0;
    const twospin_collinear_arcs_result collinear_arcs_values = s_is_zero
        ? twospin_collinear_arcs(omega, r0, energy, velocity) : (twospin_collinear_arcs_result){0};
    const int minus_plus_is_zero = !s_is_zero ? minus * plus == 0.0 : 0;
    const twospin_circular_state_result circular_state_values = !s_is_zero && minus_plus_is_zero
        ? twospin_circular_state(omega, s, 0.0) : (twospin_circular_state_result){0};
    const double half_period = s_is_zero ? collinear_arcs_values.half_arc : minus_plus_is_zero
        ? circular_state_values.period / 2.0 : half_t;
    const int velocity_below_zero = s_is_zero ? velocity < 0.0 : 0;
    const int velocity_above_zero = !s_is_zero && !minus_plus_is_zero ? velocity > 0.0 : 0;
    const double to_turning = s_is_zero ? (velocity_below_zero ? half_period : 0.0)
        + collinear_arcs_values.to_peak : minus_plus_is_zero ? half_period
        : (velocity_above_zero ? half_period : 0.0) - start_t;
    const double odd = k - 2.0 * floor(k / 2.0);
    const double smallest = s_is_zero ? minimum(r0, fabs(energy)) : minus_plus_is_zero ? half_period
        : minimum(omega * fabs(s), sqrt(minimum(minus, plus)));
    const double period = 2.0 * half_period;
    const int velocity_is_zero = velocity == 0.0;
    const double return_time = velocity_is_zero ? period * k : half_period * (k - odd)
        + 2.0 * odd * to_turning;
    const double r_max_2 = s_is_zero ? collinear_arcs_values.r_max : minus_plus_is_zero
        ? circular_state_values.r : r_max;
    const double r_min_2 = s_is_zero ? collinear_arcs_values.r_min : minus_plus_is_zero
        ? circular_state_values.r : r_min;
    const double size = period + return_time + r_max_2 + r_min_2;
    const int doubt_condition = smallest > 1e-30 && size < 1e+20
        && (odd == 0.0 || velocity_is_zero
        || fabs(1.0 / 2.0 - to_turning / half_period) < 4999.0 / 10000.0);
    const double doubt = doubt_condition ? 0.0 : 100000000000.0;
    return (twospin_timing_on_orbit_result){r_min_2, r_max_2, period, return_time, doubt};
}

twospin_state_of_extremal_result twospin_state_of_extremal(
    double omega, double r0, double s, double direction, double t)
{
    const twospin_start_in_doubles_result start_in_doubles_values = twospin_start_in_doubles(omega,
        r0, s, direction);
    const twospin_bloch_poles_result bloch_poles_values = twospin_bloch_poles(omega, r0, s,
        start_in_doubles_values.energy, start_in_doubles_values.excess,
        start_in_doubles_values.plus, start_in_doubles_values.minus);
    const twospin_orbit_of_start_result orbit_of_start_values = twospin_orbit_of_start(omega, r0, s,
        start_in_doubles_values.energy, start_in_doubles_values.excess,
        start_in_doubles_values.plus, start_in_doubles_values.minus,
        start_in_doubles_values.velocity, bloch_poles_values.r_low1,
        bloch_poles_values.residue_high1, bloch_poles_values.residue_low1,
        bloch_poles_values.r_low2, bloch_poles_values.residue_high2,
        bloch_poles_values.residue_low2);
    const twospin_state_on_orbit_result state_on_orbit_values = twospin_state_on_orbit(omega, r0, s,
        start_in_doubles_values.energy, start_in_doubles_values.excess,
        start_in_doubles_values.plus, start_in_doubles_values.minus,
        start_in_doubles_values.velocity, bloch_poles_values.r_low1,
        bloch_poles_values.residue_high1, bloch_poles_values.residue_low1,
        bloch_poles_values.r_low2, bloch_poles_values.residue_high2,
        bloch_poles_values.residue_low2, orbit_of_start_values.r_min, orbit_of_start_values.r_max,
        orbit_of_start_values.mz_min, orbit_of_start_values.mz_max, orbit_of_start_values.g0,
        orbit_of_start_values.g1, orbit_of_start_values.half_t, orbit_of_start_values.half_alpha,
        orbit_of_start_values.half_psi1, orbit_of_start_values.half_psi2,
        orbit_of_start_values.start_t, orbit_of_start_values.start_alpha,
        orbit_of_start_values.start_psi1, orbit_of_start_values.start_psi2, t);
    const double r = state_on_orbit_values.r;
    const double alpha = state_on_orbit_values.alpha;
    const double ux = state_on_orbit_values.ux;
    const double uy = state_on_orbit_values.uy;
    const double lx = state_on_orbit_values.lx;
    const double ly = state_on_orbit_values.ly;
    const double lz = state_on_orbit_values.lz;
    const double mx = state_on_orbit_values.mx;
    const double my = state_on_orbit_values.my;
    const double mz = state_on_orbit_values.mz;
    const double x1 = state_on_orbit_values.x1;
    const double y1 = state_on_orbit_values.y1;
    const double z1 = state_on_orbit_values.z1;
    const double x2 = state_on_orbit_values.x2;
    const double y2 = state_on_orbit_values.y2;
    const double z2 = state_on_orbit_values.z2;
    const double doubt = state_on_orbit_values.doubt;
    return (twospin_state_of_extremal_result){r, alpha, ux, uy, lx, ly, lz, mx, my, mz, x1, y1, z1,
        x2, y2, z2, doubt};
}

twospin_timing_of_extremal_result twospin_timing_of_extremal(
    double omega, double r0, double s, double direction, double k)
{
    const twospin_start_in_doubles_result start_in_doubles_values = twospin_start_in_doubles(omega,
        r0, s, direction);
    const twospin_bloch_poles_result bloch_poles_values = twospin_bloch_poles(omega, r0, s,
        start_in_doubles_values.energy, start_in_doubles_values.excess,
        start_in_doubles_values.plus, start_in_doubles_values.minus);
    const twospin_orbit_of_start_result orbit_of_start_values = twospin_orbit_of_start(omega, r0, s,
        start_in_doubles_values.energy, start_in_doubles_values.excess,
        start_in_doubles_values.plus, start_in_doubles_values.minus,
        start_in_doubles_values.velocity, bloch_poles_values.r_low1,
        bloch_poles_values.residue_high1, bloch_poles_values.residue_low1,
        bloch_poles_values.r_low2, bloch_poles_values.residue_high2,
        bloch_poles_values.residue_low2);
    const twospin_timing_on_orbit_result timing_on_orbit_values = twospin_timing_on_orbit(omega, r0,
        s, start_in_doubles_values.energy, start_in_doubles_values.plus,
        start_in_doubles_values.minus, start_in_doubles_values.velocity,
        orbit_of_start_values.r_min, orbit_of_start_values.r_max, orbit_of_start_values.half_t,
        orbit_of_start_values.start_t, k);
    const double r_min = timing_on_orbit_values.r_min;
    const double r_max = timing_on_orbit_values.r_max;
    const double period = timing_on_orbit_values.period;
    const double return_time = timing_on_orbit_values.return_time;
    const double doubt = timing_on_orbit_values.doubt;
    return (twospin_timing_of_extremal_result){r_min, r_max, period, return_time, doubt};
}

twospin_control_values_result twospin_control_values(
    double f0, double f1, double f2, double f3, double f4, double f5, double f6, double f7,
    double f8)
{
    const double eight_f1 = 8.0 * f1;
    const double n56_f3 = 56.0 * f3;
    const double n56_f5 = 56.0 * f5;
    const double eight_f7 = 8.0 * f7;
    const double n481_f0 = 481.0 * f0;
    const double n14_f2 = 14.0 * f2;
    const double n35_f4_over_two = 35.0 * f4 / 2.0;
    const double n14_f6 = 14.0 * f6;
    const double b1 = eight_f1 + n56_f3 / 3.0 + n56_f5 / 5.0 + eight_f7 / 7.0 - n481_f0 / 280.0
        - n14_f2 - n35_f4_over_two - n14_f6 / 3.0 - f8 / 8.0;
    const double n19939_f0 = 19939.0 * f0;
    const double n446_f4_over_seven = 446.0 * f4 / 7.0;
    const double n481_f8 = 481.0 * f8;
    const double b2 = n19939_f0 / 8820.0 + 1504.0 * f2 / 35.0 + n446_f4_over_seven
        + 5632.0 * f6 / 315.0 + n481_f8 / 980.0 - 3776.0 * f1 / 245.0 - 20288.0 * f3 / 315.0
        - 1472.0 * f5 / 35.0 - 1088.0 * f7 / 245.0;
    const double n13651_f0 = 13651.0 * f0;
    const double n2275_f4_over_n18 = 2275.0 * f4 / 18.0;
    const double n19939_f8 = 19939.0 * f8;
    const double b3 = 40568.0 * f1 / 2205.0 + 12088.0 * f3 / 105.0 + 27928.0 * f5 / 315.0
        + 22088.0 * f7 / 2205.0 - n13651_f0 / 5880.0 - 19574.0 * f2 / 315.0 - n2275_f4_over_n18
        - 4118.0 * f6 / 105.0 - n19939_f8 / 17640.0;
    const double n13651_f8 = 13651.0 * f8;
    const double b4 = n13651_f0 / 7350.0 + 1472.0 * f2 / 25.0 + 50056.0 * f4 / 315.0
        + 1472.0 * f6 / 25.0 + n13651_f8 / 7350.0 - 174592.0 * f1 / 11025.0 - 65024.0 * f3 / 525.0
        - 65024.0 * f5 / 525.0 - 174592.0 * f7 / 11025.0;
    const double b5 = 22088.0 * f1 / 2205.0 + 27928.0 * f3 / 315.0 + 12088.0 * f5 / 105.0
        + 40568.0 * f7 / 2205.0 - n19939_f0 / 17640.0 - 4118.0 * f2 / 105.0 - n2275_f4_over_n18
        - 19574.0 * f6 / 315.0 - n13651_f8 / 5880.0;
    const double b6 = n481_f0 / 980.0 + 5632.0 * f2 / 315.0 + n446_f4_over_seven
        + 1504.0 * f6 / 35.0 + n19939_f8 / 8820.0 - 1088.0 * f1 / 245.0 - 1472.0 * f3 / 35.0
        - 20288.0 * f5 / 315.0 - 3776.0 * f7 / 245.0;
    const double b7 = eight_f1 / 7.0 + n56_f3 / 5.0 + n56_f5 / 3.0 + eight_f7 - f0 / 8.0
        - n14_f2 / 3.0 - n35_f4_over_two - n14_f6 - n481_f8 / 280.0;
    return (twospin_control_values_result){f0, b1, b2, b3, b4, b5, b6, b7, f8};
}

twospin_cell_bound_result twospin_cell_bound(
    double top, double hull, double highest, double spread, double width, double height,
    double slices, double turns)
{
    const double delta = slices / 281474976710656.0 + turns / 35184372088832.0
        + 1.0 / 35184372088832.0;
    const double eta = 1375.0 * (square(square(height * height)) * height) / 2435246456832.0
        + 125.0 * (square(square(width * width)) * width) / 2435246456832.0;
    const double n121_delta = 121.0 * delta;
    const double rounding = n121_delta * (delta + 2.0 * sqrt(highest))
        + 1225.0 * spread / 1099511627776.0;
    const double direct = eta / 256.0 + sqrt(hull);
    const double exact = minimum(direct, sqrt(eta + top));
    const double rounded = delta + minimum(n121_delta + direct + 1225.0 / 549755813888.0,
        sqrt(eta + rounding + top));
    return (twospin_cell_bound_result){exact, rounded};
}

twospin_least_energy_result twospin_least_energy(double bandwidth, double theta)
{
    const double energy = 2.0 * bandwidth * log1p(square(tan(theta / 2.0))) / PI;
    return (twospin_least_energy_result){energy};
}

/* The checks of the input, and the statuses. */

#include <string.h>

twospin_status twospin_check_extremal(double omega, double r0, double s)
{
    const double rounding = 4.0 * DBL_EPSILON; /* how far outside the rim a double may lie */
    if (!(omega > 0.0 && omega <= DBL_MAX))
        return TWOSPIN_BAD_OMEGA;
    if (!(r0 > 0.0 && r0 * r0 <= 2.0 * (1.0 + rounding)))
        return TWOSPIN_BAD_R0;
    const double room = twospin_start_in_doubles(omega, r0, s, 1.0).velocity_squared;
    return room >= -4.0 * rounding * r0 * r0 && fabs(s) <= 1.0 ? TWOSPIN_OK : TWOSPIN_BAD_S;
}

twospin_status twospin_state_at(
    double omega, double r0, double s, int rising, double t, twospin_state *state)
{
    const twospin_status status = twospin_check_extremal(omega, r0, s);
    if (status != TWOSPIN_OK)
        return status;
    if (!isfinite(t))
        return TWOSPIN_BAD_TIME;
    const twospin_state_of_extremal_result values
        = twospin_state_of_extremal(omega, r0, s, rising ? 1.0 : -1.0, t);
    memcpy(state, &values, sizeof *state); /* the same members, in the same order */
    return values.doubt <= 1.0 ? TWOSPIN_OK : TWOSPIN_ILL_CONDITIONED;
}

twospin_status twospin_turning_points(
    double omega, double r0, double s, double *r_min, double *r_max)
{
    const twospin_status status = twospin_check_extremal(omega, r0, s);
    if (status != TWOSPIN_OK)
        return status;
    const twospin_timing_of_extremal_result values = twospin_timing_of_extremal(omega, r0, s, 1.0, 0.0);
    *r_min = values.r_min;
    *r_max = values.r_max;
    return values.doubt <= 1.0 ? TWOSPIN_OK : TWOSPIN_ILL_CONDITIONED;
}

const char *twospin_status_message(twospin_status status)
{
    switch (status) {
    case TWOSPIN_OK:
        return "no error";
    case TWOSPIN_BAD_OMEGA:
        return "omega must be finite and above 0";
    case TWOSPIN_BAD_R0:
        return "r0 must be above 0 and at most sqrt(2)";
    case TWOSPIN_BAD_S:
        return "s^2 must be at most r0^2 (2 - r0^2)";
    case TWOSPIN_BAD_TIME:
        return "t must be finite";
    case TWOSPIN_ILL_CONDITIONED:
        return "doubles may not give the state to 1e-11 (1 + |t|) at this point";
    }
    return "unknown status";
}
