/* Written by `twospin generate` for twospin. Do not edit. */
/* Several doubles at once, in the vector types of GCC and Clang. LANES says how many.
 *
 * No lane's result depends on its neighbours: a loop freezes the lanes that have finished.
 */

#include <float.h>
#include <math.h>
#include <string.h>

typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef __typeof__((lanes){0} < (lanes){0}) lanes_mask; /* all bits set where true */

#define LANES_INLINE static inline __attribute__((always_inline, unused))
#define LANES_SELDOM static __attribute__((cold, const, noinline, unused))
#define EACH_LANE(i) for (int i = 0; i < LANES; i++)

static const double PI = 3.14159265358979323846;

LANES_INLINE lanes lanes_of(double x) { return x - (lanes){0}; }

LANES_INLINE lanes lanes_select(lanes_mask condition, lanes chosen, lanes otherwise)
{
    return (lanes)((condition & (lanes_mask)chosen) | (~condition & (lanes_mask)otherwise));
}

LANES_INLINE int lanes_any(lanes_mask condition)
{
#if LANES == 8
    return _mm512_test_epi64_mask((__m512i)condition, (__m512i)condition);
#elif LANES == 4
    return _mm256_movemask_pd((__m256d)condition);
#else
    return (condition[0] | condition[1]) != 0;
#endif
}

LANES_INLINE lanes lanes_sqrt(lanes x)
{
#if LANES == 8
    return _mm512_sqrt_pd(x);
#elif LANES == 4
    return _mm256_sqrt_pd(x);
#else
    return (lanes){sqrt(x[0]), sqrt(x[1])};
#endif
}

LANES_INLINE lanes_mask lanes_sign_bit(lanes x) { return (lanes_mask)x & (lanes_mask)lanes_of(-0.0); }

LANES_INLINE lanes lanes_flipped(lanes x, lanes_mask sign_bit) { return (lanes)((lanes_mask)x ^ sign_bit); }

LANES_INLINE lanes lanes_abs(lanes x) { return lanes_flipped(x, lanes_sign_bit(x)); }

LANES_INLINE lanes lanes_square(lanes x) { return x * x; }

/* Both pass on a NaN. */
LANES_INLINE lanes lanes_minimum(lanes x, lanes y) { return lanes_select((x < y) | (x != x), x, y); }

LANES_INLINE lanes lanes_maximum(lanes x, lanes y) { return lanes_select((x > y) | (x != x), x, y); }

LANES_INLINE lanes lanes_floor(lanes x)
{
    const lanes size = lanes_abs(x); /* from 2^52 on, every double is whole */
    const lanes nearest = lanes_flipped((size + 0x1p52) - 0x1p52, lanes_sign_bit(x));
    return lanes_select(size < 0x1p52, lanes_select(nearest > x, nearest - 1.0, nearest), x);
}

LANES_INLINE lanes lanes_nth_root(lanes x, lanes n)
{
    /* 1/n is rounded, which costs digits far from x = 1; one Newton step restores them. */
    lanes root = x, power = lanes_of(1.0);
    EACH_LANE(i) root[i] = pow(x[i], 1.0 / n[i]);
    for (int k = 0; k < n[0]; k++)
        power *= root;
    return lanes_select((power > 0.0) & (power <= DBL_MAX), root + root * (x / power - 1.0) / n, root);
}

LANES_SELDOM lanes lanes_far_sine(lanes x, int quarters)
{
    EACH_LANE(i) x[i] = quarters ? cos(x[i]) : sin(x[i]);
    return x;
}

/* sin(x + quarters pi/2), by Taylor's series about the nearest multiple of pi/2. */
LANES_INLINE lanes lanes_shifted_sine(lanes x, int quarters)
{
    const lanes rounded = x * (2.0 / PI) + 0x1.8p52, k = rounded - 0x1.8p52;
    /* pi/2 in three parts. The first two have 33 bits, so their products with k are exact. */
    const lanes y = ((x - k * 0x1.921fb544p0) - k * 0x1.0b4611a6p-34) - k * 0x1.3198a2e037073p-69;
    const lanes y2 = y * y, y4 = y2 * y2, y8 = y4 * y4;
    const lanes sine = y - y * y2 * ((1.0 / 6 - y2 * (1.0 / 120))
        + y4 * (1.0 / 5040 - y2 * (1.0 / 362880))
        + y8 * ((1.0 / 39916800 - y2 * (1.0 / 6227020800))
            + y4 * (1.0 / 1307674368000 - y2 * (1.0 / 355687428096000))));
    const lanes cosine = 1.0 - (0.5 * y2 - y4 * ((1.0 / 24 - y2 * (1.0 / 720))
        + y4 * (1.0 / 40320 - y2 * (1.0 / 3628800))
        + y8 * ((1.0 / 479001600 - y2 * (1.0 / 87178291200)) + y4 * (1.0 / 20922789888000))));
    const lanes_mask quadrant = (lanes_mask)rounded + quarters;
    const lanes size = lanes_select(-(quadrant & 1), cosine, sine);
    const lanes value = lanes_flipped(size, lanes_sign_bit((lanes)-(quadrant & 2)));
    const lanes_mask far = lanes_abs(x) > 1e6;
    return lanes_any(far) ? lanes_select(far, lanes_far_sine(x, quarters), value) : value;
}

LANES_INLINE lanes lanes_sin(lanes x) { return lanes_shifted_sine(x, 0); }

LANES_INLINE lanes lanes_cos(lanes x) { return lanes_shifted_sine(x, 1); }

/* R_C(1, 1 + e) for |e| < 0.025. e shrinks 64-fold at each duplication, so this is the usual way. */
static inline lanes carlson_rc_series(lanes e)
{
    const lanes e2 = e * e, e4 = e2 * e2;
    return 1.0 - e * ((1.0 / 3 - e * (1.0 / 5)) + e2 * (1.0 / 7 - e * (1.0 / 9))
        + e4 * ((1.0 / 11 - e * (1.0 / 13)) + e2 * (1.0 / 15 - e * (1.0 / 17)) + e4 * (1.0 / 19)));
}

/* R_F of nearly equal arguments, to the seventh order (DLMF 19.36.1). */
static inline lanes carlson_rf_series(lanes x, lanes y, lanes z)
{
    const lanes scale = 3.0 / (x + y + z);
    const lanes X = 1.0 - x * scale, Y = 1.0 - y * scale, Z = -(X + Y);
    const lanes E2 = X * Y - Z * Z, E3 = X * Y * Z;
    const lanes series = E2 * (-1.0 / 10 + E2 * (1.0 / 24 - E2 * (5.0 / 208)))
        + E3 * (1.0 / 14 + E3 * (3.0 / 104) + E2 * (-3.0 / 44 + E2 * (1.0 / 16)));
    return (1.0 + series) * lanes_sqrt(scale);
}

/* R_J of nearly equal arguments, to the seventh order (DLMF 19.36.2). */
static inline lanes carlson_rj_series(lanes x, lanes y, lanes z, lanes p)
{
    const lanes scale = 5.0 / (x + y + z + 2.0 * p);
    const lanes X = 1.0 - x * scale, Y = 1.0 - y * scale, Z = 1.0 - z * scale;
    const lanes P = -0.5 * (X + Y + Z), XYZ = X * Y * Z, P2 = P * P;
    const lanes E2 = X * Y + (X + Y) * Z - 3.0 * P2, E3 = XYZ + P * (2.0 * E2 + 4.0 * P2);
    const lanes E4 = P * (2.0 * XYZ + P * (E2 + 3.0 * P2)), E5 = XYZ * P2;
    const lanes series = E2 * (-3.0 / 14 + E2 * (9.0 / 88 - E2 * (1.0 / 16)))
        + E3 * (1.0 / 6 + E3 * (3.0 / 40) + E2 * (-9.0 / 52 + E2 * (45.0 / 272)))
        + E4 * (-3.0 / 22 + E2 * (3.0 / 20) - E3 * (9.0 / 68)) + E5 * (3.0 / 26 - E2 * (9.0 / 68));
    return (1.0 + series) * scale * lanes_sqrt(scale);
}

/* atan(rise/run) for 0 <= rise <= run, from the nearest quarter. */
LANES_INLINE lanes lanes_small_angle(lanes rise, lanes run)
{
    static const double at_quarters[] = {0.0, 0.2449786631268641542, 0.4636476090008061162,
        0.6435011087932843868, 0.7853981633974483096};
    lanes nearest = {0}, angle = {0};
#pragma GCC unroll 4
    for (int k = 1; k <= 4; k++) {
        const lanes_mask reached = rise > (0.25 * k - 0.125) * run;
        nearest = lanes_select(reached, lanes_of(0.25 * k), nearest);
        angle = lanes_select(reached, lanes_of(at_quarters[k]), angle);
    }
    const lanes rest = (rise - nearest * run) / (run + nearest * rise);
    return angle + rest * carlson_rc_series(rest * rest);
}

LANES_SELDOM lanes lanes_extreme_atan2(lanes y, lanes x)
{
    EACH_LANE(i) x[i] = atan2(y[i], x[i]);
    return x;
}

LANES_INLINE lanes lanes_atan2(lanes y, lanes x)
{
    y += 0.0, x += 0.0; /* -0 is 0 */
    const lanes across = lanes_abs(y), along = lanes_abs(x);
    const lanes_mask steep = across > along;
    const lanes rise = lanes_select(steep, along, across), run = lanes_select(steep, across, along);
    lanes angle = lanes_small_angle(rise, run);
    angle = lanes_select(steep, 0.5 * PI - angle, angle);
    angle = lanes_flipped(lanes_select(x < 0.0, PI - angle, angle), lanes_sign_bit(y));
    const lanes_mask extreme = (run < 1e-290) | (run > 1e290);
    return lanes_any(extreme) ? lanes_select(extreme, lanes_extreme_atan2(y, x), angle) : angle;
}

LANES_INLINE lanes lanes_atan(lanes x) { return lanes_atan2(x, lanes_of(1.0)); }

typedef struct {
    lanes rf, rj[8];
} lanes_carlson_values;

/* R_F(x, y, z), and R_J(x, y, z, p) for up to eight poles p, by one run of Carlson's duplication.
 * It declines with NaN where a product might leave the range of doubles, and where R_J would need
 * a logarithm: that is where (p - x)(p - y)(p - z) is clearly negative.
 */
LANES_INLINE lanes_carlson_values lanes_carlson(lanes x, lanes y, lanes z, int count, const lanes *poles)
{
    const lanes nan = lanes_of(NAN), zero = {0};
    lanes least = lanes_minimum(x, lanes_minimum(y, z)), most = lanes_maximum(x, lanes_maximum(y, z));
    const lanes_mask valid = (least >= 0.0) & (most < 1e50) & (x * y + (x + y) * z > 0.0);
    lanes p[8], gaps[8], sum[8], weight = lanes_of(1.0);
    for (int i = 0; i < count; i++) {
        const lanes size = (poles[i] + x) * (poles[i] + y) * (poles[i] + z);
        const lanes_mask usable = valid & (poles[i] > 0.0) & (size > 1e-280) & (size < 1e280);
        p[i] = lanes_select(usable, poles[i], most);
        gaps[i] = (p[i] - x) * (p[i] - y) * (p[i] - z);
        sum[i] = lanes_select(usable, zero, nan);
        least = lanes_select(p[i] < least, p[i], least);
        most = lanes_select(p[i] > most, p[i], most);
    }
    const lanes spread = most - least;
    for (lanes_mask going; lanes_any(going = valid & (weight * spread > 0.0125 * least));) {
        const lanes rx = lanes_sqrt(x), ry = lanes_sqrt(y), rz = lanes_sqrt(z);
        const lanes roots = rx + ry + rz, product = rx * ry * rz;
        const lanes shift = lanes_select(going, rx * (ry + rz) + ry * rz, zero);
        const lanes shrink = lanes_select(going, lanes_of(0.25), lanes_of(1.0));
        const lanes share = lanes_select(going, weight, zero);
#pragma GCC unroll 8
        for (int i = 0; i < count; i++) {
            /* The divisor is (rp + rx)(rp + ry)(rp + rz), for rp = sqrt(p). */
            const lanes term = share / (lanes_sqrt(p[i]) * (p[i] + shift) + (p[i] * roots + product));
            const lanes e = gaps[i] * term * (term * weight);
            const lanes_mask wide = lanes_abs(e) >= 0.025;
            lanes rc = carlson_rc_series(e);
            if (lanes_any(wide)) {
                const lanes t = lanes_sqrt(e);
                rc = lanes_select(wide, lanes_small_angle(t, lanes_of(1.0)) / t, rc);
            }
            sum[i] += term * rc;
            p[i] = shrink * (p[i] + shift);
        }
        x = shrink * (x + shift);
        y = shrink * (y + shift);
        z = shrink * (z + shift);
        least = shrink * (least + shift);
        weight *= shrink;
    }
    lanes_carlson_values values;
    values.rf = lanes_select(valid, carlson_rf_series(x, y, z), nan);
    for (int i = 0; i < count; i++)
        values.rj[i] = 6.0 * sum[i] + weight * carlson_rj_series(x, y, z, p[i]);
    return values;
}

typedef struct {
    lanes value, slope, bend; /* f, f' and f''/f' */
} lanes_residual;

/* The root of a monotone function by Halley's method. It needs a guess from which that converges,
 * and declines with NaN otherwise.
 */
LANES_INLINE lanes lanes_find_root(lanes_residual (*residual)(lanes, const lanes *),
    lanes lower, lanes upper, lanes guess, lanes noise, const lanes *known)
{
    lanes x = lanes_minimum(lanes_maximum(guess, lower), upper);
    lanes_mask going = x == x;
    for (int i = 0; i < 60 && lanes_any(going); i++) {
        const lanes_residual f = residual(x, known);
        going &= ~(lanes_abs(f.value) <= DBL_EPSILON * noise);
        const lanes newton = f.value / f.slope, size = lanes_abs(newton);
        const lanes aim = x - newton / lanes_maximum(1.0 - 0.5 * newton * f.bend, lanes_of(0.5));
        const lanes next = lanes_select(aim <= lower, lower + (x - lower) / 16.0, aim);
        x = lanes_select(going, lanes_minimum(next, upper), x);
        /* The error left is about the cube of the step. */
        going &= size > 5e-6 * lanes_minimum(lanes_abs(x), 2.0 / lanes_abs(f.bend));
    }
    return lanes_select(going, lanes_of(NAN), x);
}

/* Reads LANES points from the `first`. The last point of all fills up the last block. */
LANES_INLINE void lanes_load(lanes *in, twospin_column column, size_t first, size_t count)
{
    const double *values = column.values + (ptrdiff_t)first * column.step;
    const ptrdiff_t last = (ptrdiff_t)(count - first) - 1;
    if (__builtin_expect(column.step == 1 && last >= LANES - 1, 1))
        memcpy(in, values, sizeof(lanes));
    else
        EACH_LANE(i) (*in)[i] = values[(i < last ? i : last) * column.step];
}

LANES_INLINE void lanes_store(double *const *rows, const lanes *out, int outputs, size_t first, size_t count)
{
    if (count - first > 4 * LANES) {
#pragma GCC unroll 32
        for (int k = 0; k < outputs; k++) { /* more rows than the processor follows by itself */
            __builtin_prefetch(rows[k] + first + 4 * LANES, 1);
            memcpy(rows[k] + first, &out[k], sizeof(lanes));
        }
        return;
    }
    for (int k = 0; k < outputs; k++)
        if (count - first >= LANES)
            memcpy(rows[k] + first, &out[k], sizeof(lanes));
        else
            for (size_t i = 0; first + i < count; i++)
                rows[k][first + i] = out[k][i];
}

/* A value that all points share is read once. */
#define LANES_BATCH(formula, inputs, outputs) \
    static void formula##_batch(size_t count, const twospin_column *from, double *const *to) \
    { \
        lanes in[inputs] = {{0}}; \
        int varying[inputs], many = 0; \
        for (int k = 0; count && k < inputs; k++) \
            if (from[k].step) \
                varying[many++] = k; \
            else \
                in[k] = lanes_of(*from[k].values); \
        for (size_t first = 0; first < count; first += LANES) { \
            for (int i = 0; i < many; i++) \
                lanes_load(&in[varying[i]], from[varying[i]], first, count); \
            const formula##_values values = formula(in); \
            lanes_store(to, values.out, outputs, first, count); \
        } \
    }

typedef struct { lanes out[4]; } lanes_composed_values;

LANES_INLINE lanes_composed_values lanes_composed(const lanes *_in)
{
    const lanes p0 = _in[0], px = _in[1], py = _in[2], pz = _in[3], q0 = _in[4], qx = _in[5],
        qy = _in[6], qz = _in[7];
    const lanes q0_2 = p0 * q0 - px * qx - py * qy - pz * qz;
    const lanes qx_2 = p0 * qx + px * q0 + py * qz - pz * qy;
    const lanes qy_2 = p0 * qy + py * q0 + pz * qx - px * qz;
    const lanes qz_2 = p0 * qz + px * qy + pz * q0 - py * qx;
    return (lanes_composed_values){{q0_2, qx_2, qy_2, qz_2}};
}

typedef struct { lanes out[4]; } lanes_slice_rotation_values;

LANES_INLINE lanes_slice_rotation_values lanes_slice_rotation(const lanes *_in)
{
    const lanes ux = _in[0], uy = _in[1], offset = _in[2], duration = _in[3];
    const lanes minus_duration = -duration;
    const lanes vx = minus_duration * ux / 2.0;
    const lanes vy = minus_duration * uy / 2.0;
    const lanes vz = minus_duration * offset / 2.0;
    const lanes square = vx * vx + vy * vy + vz * vz;
    const lanes angle = lanes_sqrt(square);
    const lanes cosine = lanes_cos(angle);
    const lanes_mask square_above_zero = square > 0.0;
    const lanes ratio = lanes_select(square_above_zero, lanes_sin(angle) / angle, lanes_of(1.0));
    const lanes qx = ratio * vx;
    const lanes qy = ratio * vy;
    const lanes qz = ratio * vz;
    return (lanes_slice_rotation_values){{cosine, qx, qy, qz}};
}

typedef struct { lanes out[6]; } lanes_slice_slopes_values;

LANES_INLINE lanes_slice_slopes_values lanes_slice_slopes(const lanes *_in)
{
    const lanes mx = _in[0], my = _in[1], mz = _in[2], ux = _in[3], uy = _in[4], offset = _in[5],
        duration = _in[6];
    const lanes minus_duration = -duration;
    const lanes vx = minus_duration * ux / 2.0;
    const lanes vy = minus_duration * uy / 2.0;
    const lanes vz = minus_duration * offset / 2.0;
    const lanes square = vx * vx + vy * vy + vz * vz;
    const lanes angle = lanes_sqrt(square);
    const lanes cosine = lanes_cos(angle);
    const lanes_mask square_above_zero = square > 0.0;
    const lanes ratio = lanes_select(square_above_zero, lanes_sin(angle) / angle, lanes_of(1.0));
    const lanes axial = lanes_select(square_above_zero, (1.0 - cosine * ratio) / square,
        lanes_of(2.0) / 3.0);
    const lanes nx = my * vz - mz * vy;
    const lanes ny = mz * vx - mx * vz;
    const lanes nz = mx * vy - my * vx;
    const lanes two_ratio = 2.0 * ratio;
    const lanes mx_2 = mx + two_ratio * (cosine * nx + ratio * (ny * vz - nz * vy));
    const lanes my_2 = my + two_ratio * (cosine * ny + ratio * (nz * vx - nx * vz));
    const lanes mz_2 = mz + two_ratio * (cosine * nz + ratio * (nx * vy - ny * vx));
    const lanes mx_vx_plus_my_vy_plus_mz_vz = mx * vx + my * vy + mz * vz;
    const lanes ratio_sq = ratio * ratio;
    const lanes by_ux = duration * (axial * vx * mx_vx_plus_my_vy_plus_mz_vz + cosine * mx * ratio
        + nx * ratio_sq);
    const lanes by_uy = duration * (axial * vy * mx_vx_plus_my_vy_plus_mz_vz + cosine * my * ratio
        + ny * ratio_sq);
    const lanes by_duration = mx * ux + my * uy + mz * offset;
    return (lanes_slice_slopes_values){{mx_2, my_2, mz_2, by_ux, by_uy, by_duration}};
}

typedef struct { lanes out[4]; } lanes_goal_error_values;

LANES_INLINE lanes_goal_error_values lanes_goal_error(const lanes *_in)
{
    const lanes q0 = _in[0], qx = _in[1], qy = _in[2], qz = _in[3], aim_cos = _in[4],
        aim_sin = _in[5], whole = _in[6], base = _in[7];
    const lanes d0 = aim_cos * q0 + aim_sin * qx;
    const lanes dx = aim_cos * qx - aim_sin * q0;
    const lanes dy = aim_cos * qy + aim_sin * qz;
    const lanes dz = aim_cos * qz - aim_sin * qy;
    const lanes dz_sq = dz * dz;
    const lanes missed = dx * dx + dy * dy + dz_sq * whole;
    const lanes one_minus_whole = 1.0 - whole;
    const lanes kept = d0 * d0 + dz_sq * one_minus_whole;
    const lanes inside = lanes_sqrt(missed);
    const lanes outside = lanes_sqrt(kept);
    const lanes inside_outside = inside * outside;
    const lanes_mask inside_outside_above_zero = inside_outside > 0.0;
    const lanes steepness = lanes_select(inside_outside_above_zero, 1.0 / inside_outside,
        lanes_of(0.0));
    const lanes e0 = -aim_cos * d0 * missed - aim_sin * dx * kept;
    const lanes ex = aim_cos * dx * kept - aim_sin * d0 * missed;
    const lanes ey_difference = kept * whole - missed * one_minus_whole;
    const lanes ey = aim_cos * dy * kept - aim_sin * dz * ey_difference;
    const lanes ez = aim_cos * dz * ey_difference + aim_sin * dy * kept;
    const lanes error = 2.0 * lanes_atan2(inside, outside) - base;
    const lanes minus_steepness = -steepness;
    const lanes mx = minus_steepness * (ex * q0 + ez * qy - e0 * qx - ey * qz);
    const lanes my = minus_steepness * (ex * qz + ey * q0 - e0 * qy - ez * qx);
    const lanes mz = minus_steepness * (ey * qx + ez * q0 - e0 * qz - ex * qy);
    return (lanes_goal_error_values){{error, mx, my, mz}};
}

typedef struct { lanes out[5]; } lanes_start_from_invariants_values;

LANES_INLINE lanes_start_from_invariants_values lanes_start_from_invariants(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2];
    const lanes r0_sq = r0 * r0;
    const lanes energy = omega * omega - r0_sq / 2.0;
    const lanes excess = (r0 - 1.0) * (r0 + 1.0);
    const lanes plus = s + 1.0;
    const lanes minus = 1.0 - s;
    const lanes velocity_squared = 2.0 * r0_sq - r0_sq * r0_sq - s * s;
    return (lanes_start_from_invariants_values){{energy, excess, plus, minus, velocity_squared}};
}

typedef struct { lanes out[7]; } lanes_start_from_angles_values;

LANES_INLINE lanes_start_from_angles_values lanes_start_from_angles(const lanes *_in)
{
    const lanes omega = _in[0], phi1 = _in[1], phi2 = _in[2];
    const lanes sin_phi1 = lanes_sin(phi1);
    const lanes sin_phi1_sq = sin_phi1 * sin_phi1;
    const lanes sin_phi2 = lanes_sin(phi2);
    const lanes sin_phi2_sq = sin_phi2 * sin_phi2;
    const lanes norm = sin_phi1_sq + sin_phi2_sq;
    const lanes phi1_minus_phi2 = phi1 - phi2;
    const lanes sin_phi1_minus_phi2 = lanes_sin(phi1_minus_phi2);
    const lanes r0 = lanes_abs(sin_phi1_minus_phi2) / lanes_sqrt(norm);
    const lanes energy = omega * omega - r0 * r0 / 2.0;
    const lanes s = -sin_phi1_minus_phi2 * lanes_sin(phi1 + phi2) / norm;
    const lanes excess = -2.0 * sin_phi1 * sin_phi2 * lanes_cos(phi1_minus_phi2) / norm;
    const lanes plus = 2.0 * sin_phi2_sq / norm;
    const lanes minus = 2.0 * sin_phi1_sq / norm;
    const lanes velocity = 2.0 * sin_phi1 * sin_phi2 * sin_phi1_minus_phi2 / norm;
    return (lanes_start_from_angles_values){{r0, energy, s, excess, plus, minus, velocity}};
}

typedef struct { lanes out[7]; } lanes_start_on_sphere_values;

LANES_INLINE lanes_start_on_sphere_values lanes_start_on_sphere(const lanes *_in)
{
    const lanes omega = _in[0], polar = _in[1], azimuth = _in[2];
    const lanes sin_polar = lanes_sin(polar);
    const lanes excess = sin_polar * lanes_cos(azimuth);
    const lanes r0 = lanes_sqrt(excess + 1.0);
    const lanes energy = omega * omega - r0 * r0 / 2.0;
    const lanes s = lanes_cos(polar);
    const lanes velocity = -lanes_sin(azimuth) * sin_polar;
    const lanes polar_over_two = polar / 2.0;
    const lanes plus = 2.0 * lanes_square(lanes_cos(polar_over_two));
    const lanes minus = 2.0 * lanes_square(lanes_sin(polar_over_two));
    return (lanes_start_on_sphere_values){{r0, energy, excess, s, velocity, plus, minus}};
}

typedef struct { lanes out[2]; } lanes_start_from_energy_ratio_values;

LANES_INLINE lanes_start_from_energy_ratio_values lanes_start_from_energy_ratio(const lanes *_in)
{
    const lanes omega = _in[0], ratio = _in[1];
    const lanes ratio_plus_one = ratio + 1.0;
    const lanes r0 = lanes_sqrt(lanes_of(2.0)) * omega / lanes_sqrt(ratio_plus_one);
    const lanes energy = omega * omega * ratio / ratio_plus_one;
    return (lanes_start_from_energy_ratio_values){{r0, energy}};
}

typedef struct { lanes out[6]; } lanes_bloch_poles_values;

LANES_INLINE lanes_bloch_poles_values lanes_bloch_poles(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], energy = _in[3], excess = _in[4],
        plus = _in[5], minus = _in[6];
    const lanes sqrt_two = lanes_sqrt(lanes_of(2.0));
    const lanes length1 = sqrt_two * lanes_sqrt(plus);
    const lanes length1_omega = length1 * omega;
    const lanes r_high1 = length1_omega + r0;
    const lanes_mask s_below_minus_one_over_two = s < lanes_of(-1.0) / 2.0;
    const lanes two_omega_sq_s = 2.0 * (omega * omega) * s;
    const lanes r_low1 = lanes_select(s_below_minus_one_over_two, r0 - length1_omega,
        (-2.0 * energy - two_omega_sq_s) / r_high1);
    const lanes residue_high1 = lanes_select(s_below_minus_one_over_two, excess
        + length1_omega * (r0 + r_high1) + plus, r_high1 * r_high1 + s);
    const lanes residue_low1 = lanes_select(s_below_minus_one_over_two, excess + plus
        - length1_omega * (r0 + r_low1), r_low1 * r_low1 + s);
    const lanes length2 = sqrt_two * lanes_sqrt(minus);
    const lanes length2_omega = length2 * omega;
    const lanes r_high2 = length2_omega + r0;
    const lanes_mask s_above_one_over_two = s > lanes_of(1.0) / 2.0;
    const lanes r_low2 = lanes_select(s_above_one_over_two, r0 - length2_omega,
        (two_omega_sq_s - 2.0 * energy) / r_high2);
    const lanes residue_high2 = lanes_select(s_above_one_over_two, excess
        + length2_omega * (r0 + r_high2) + minus, r_high2 * r_high2 - s);
    const lanes residue_low2 = lanes_select(s_above_one_over_two, excess + minus
        - length2_omega * (r0 + r_low2), r_low2 * r_low2 - s);
    return (lanes_bloch_poles_values){{r_low1, residue_high1, residue_low1, r_low2, residue_high2,
        residue_low2}};
}

typedef struct { lanes out[6]; } lanes_start_in_doubles_values;

LANES_INLINE lanes_start_in_doubles_values lanes_start_in_doubles(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], direction = _in[3];
    const lanes omega_shifted = 134217728.0 * omega;
    const lanes omega_scaled = omega + omega_shifted;
    const lanes omega_cut = omega_scaled - omega;
    const lanes omega_upper = omega_scaled - omega_cut;
    const lanes omega_lower = omega - omega_upper;
    const lanes two_omega_lower_omega_upper = 2.0 * omega_lower * omega_upper;
    const lanes omega_upper_sq = omega_upper * omega_upper;
    const lanes omega_sq = two_omega_lower_omega_upper + omega_upper_sq;
    const lanes omega_sq_right = omega_sq - omega_upper_sq;
    const lanes omega_sq_left = omega_sq - omega_sq_right;
    const lanes omega_sq_lost_left = omega_upper_sq - omega_sq_left;
    const lanes omega_sq_lost_right = two_omega_lower_omega_upper - omega_sq_right;
    const lanes omega_sq_lost = omega_sq_lost_left + omega_sq_lost_right;
    const lanes omega_sq_rest = omega_lower * omega_lower + omega_sq_lost;
    const lanes r0_shifted = 134217728.0 * r0;
    const lanes r0_scaled = r0 + r0_shifted;
    const lanes r0_cut = r0_scaled - r0;
    const lanes r0_upper = r0_scaled - r0_cut;
    const lanes r0_lower = r0 - r0_upper;
    const lanes two_r0_lower_r0_upper = 2.0 * r0_lower * r0_upper;
    const lanes r0_upper_sq = r0_upper * r0_upper;
    const lanes r0_sq = two_r0_lower_r0_upper + r0_upper_sq;
    const lanes r0_sq_right = r0_sq - r0_upper_sq;
    const lanes r0_sq_left = r0_sq - r0_sq_right;
    const lanes r0_sq_lost_left = r0_upper_sq - r0_sq_left;
    const lanes r0_sq_lost_right = two_r0_lower_r0_upper - r0_sq_right;
    const lanes r0_sq_lost = r0_sq_lost_left + r0_sq_lost_right;
    const lanes r0_sq_rest = r0_lower * r0_lower + r0_sq_lost;
    const lanes s_shifted = 134217728.0 * s;
    const lanes s_scaled = s + s_shifted;
    const lanes s_cut = s_scaled - s;
    const lanes s_upper = s_scaled - s_cut;
    const lanes s_lower = s - s_upper;
    const lanes two_s_lower_s_upper = 2.0 * s_lower * s_upper;
    const lanes s_upper_sq = s_upper * s_upper;
    const lanes s_sq = two_s_lower_s_upper + s_upper_sq;
    const lanes s_sq_right = s_sq - s_upper_sq;
    const lanes s_sq_left = s_sq - s_sq_right;
    const lanes s_sq_lost_left = s_upper_sq - s_sq_left;
    const lanes s_sq_lost_right = two_s_lower_s_upper - s_sq_right;
    const lanes s_sq_lost = s_sq_lost_left + s_sq_lost_right;
    const lanes s_sq_rest = s_lower * s_lower + s_sq_lost;
    const lanes r0_sq_shifted = 134217728.0 * r0_sq;
    const lanes r0_sq_scaled = r0_sq + r0_sq_shifted;
    const lanes r0_sq_cut = r0_sq_scaled - r0_sq;
    const lanes r0_sq_upper = r0_sq_scaled - r0_sq_cut;
    const lanes r0_sq_lower = r0_sq - r0_sq_upper;
    const lanes two_r0_sq_lower_r0_sq_upper = 2.0 * r0_sq_lower * r0_sq_upper;
    const lanes r0_sq_upper_sq = r0_sq_upper * r0_sq_upper;
    const lanes r0_sq_sq = two_r0_sq_lower_r0_sq_upper + r0_sq_upper_sq;
    const lanes r0_sq_sq_right = r0_sq_sq - r0_sq_upper_sq;
    const lanes r0_sq_sq_left = r0_sq_sq - r0_sq_sq_right;
    const lanes r0_sq_sq_lost_left = r0_sq_upper_sq - r0_sq_sq_left;
    const lanes r0_sq_sq_lost_right = two_r0_sq_lower_r0_sq_upper - r0_sq_sq_right;
    const lanes r0_sq_sq_lost = r0_sq_sq_lost_left + r0_sq_sq_lost_right;
    const lanes r0_sq_sq_rest = r0_sq_lower * r0_sq_lower + r0_sq_sq_lost;
    const lanes two_r0_sq = 2.0 * r0_sq;
    const lanes rim = two_r0_sq - r0_sq_sq;
    const lanes rim_right = rim - two_r0_sq;
    const lanes rim_left = rim - rim_right;
    const lanes rim_lost_left = two_r0_sq - rim_left;
    const lanes rim_lost_right = -r0_sq_sq - rim_right;
    const lanes rim_lost = rim_lost_left + rim_lost_right;
    const lanes energy_main = omega_sq - r0_sq / 2.0;
    const lanes energy_rest = omega_sq_rest - r0_sq_rest / 2.0;
    const lanes energy = energy_main + energy_rest;
    const lanes velocity_squared_main = rim - s_sq;
    const lanes velocity_squared_rest = r0_sq_rest * (2.0 - two_r0_sq - r0_sq_rest) + rim_lost
        - r0_sq_sq_rest - s_sq_rest;
    const lanes velocity_squared = velocity_squared_main + velocity_squared_rest;
    const lanes_start_from_invariants_values start_from_invariants_values = lanes_start_from_invariants((const lanes[]){omega, r0, s});
    const lanes excess = start_from_invariants_values.out[1];
    const lanes plus = start_from_invariants_values.out[2];
    const lanes minus = start_from_invariants_values.out[3];
    const lanes velocity = direction * lanes_sqrt(lanes_maximum(lanes_of(0.0), velocity_squared));
    return (lanes_start_in_doubles_values){{energy, excess, plus, minus, velocity_squared,
        velocity}};
}

typedef struct { lanes out[4]; } lanes_extremal_integrals_values;

LANES_INLINE lanes_extremal_integrals_values lanes_extremal_integrals(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], excess = _in[3], plus = _in[4],
        minus = _in[5], r_min = _in[6], r_max = _in[7], mz_min = _in[8], mz_max = _in[9],
        g0 = _in[10], g1 = _in[11], r_low1 = _in[12], residue_high1 = _in[13],
        residue_low1 = _in[14], r_low2 = _in[15], residue_high2 = _in[16], residue_low2 = _in[17],
        sine = _in[18], cosine = _in[19];
    const lanes K = omega * omega + 1.0;
    const lanes A = lanes_sqrt(g0 + r_min * (g1 + r_min));
    const lanes B = lanes_sqrt(g0 + r_max * (g1 + r_max));
    const lanes cross = g0 + g1 * (r_max / 2.0 + r_min / 2.0) + r_max * r_min;
    const lanes sqrt_two = lanes_sqrt(lanes_of(2.0));
    const lanes sqrt_K = lanes_sqrt(K);
    const lanes A_B_plus_cross = A * B + cross;
    const lanes unit = sqrt_two / (sqrt_K * lanes_sqrt(A_B_plus_cross));
    const lanes A_cosine_sq = A * (cosine * cosine);
    const lanes B_sine_sq = B * (sine * sine);
    const lanes norm = A_cosine_sq + B_sine_sq;
    const lanes z = (B_sine_sq - A_cosine_sq) / norm;
    const lanes cos_amplitude = 2.0 * lanes_sqrt(A) * lanes_sqrt(B) * cosine * sine / norm;
    const lanes cos_amplitude_sq = cos_amplitude * cos_amplitude;
    const lanes two_A_B = 2.0 * A * B;
    const lanes z_sq = z * z;
    const lanes delta_sq = two_A_B * z_sq / A_B_plus_cross + cos_amplitude_sq;
    const lanes delta = lanes_sqrt(delta_sq);
    const lanes four_A_B = 4.0 * A * B;
    const lanes length1 = sqrt_two * lanes_sqrt(plus);
    const lanes far_high1 = mz_min - length1;
    const lanes r_high1 = length1 * omega + r0;
    const lanes near_high1 = residue_high1 * residue_high1
        / (K * far_high1 * (g0 + r_high1 * (g1 + r_high1)));
    const lanes A_near_high1 = A * near_high1;
    const lanes B_far_high1 = B * far_high1;
    const lanes gap_sum_high1 = A_near_high1 + B_far_high1;
    const lanes gap_sum_high1_sq = gap_sum_high1 * gap_sum_high1;
    const lanes slack_high1 = four_A_B * far_high1 * near_high1 / gap_sum_high1_sq;
    const lanes far_low1 = length1 + mz_max;
    const lanes_mask r_low1_above_zero = r_low1 > 0.0;
    const lanes near_low1 = lanes_select(r_low1_above_zero,
        residue_low1 * residue_low1 / (K * far_low1 * (g0 + r_low1 * (g1 + r_low1))),
        (r_min - r_low1) / omega);
    const lanes A_far_low1 = A * far_low1;
    const lanes B_near_low1 = B * near_low1;
    const lanes gap_sum_low1 = A_far_low1 + B_near_low1;
    const lanes gap_sum_low1_sq = gap_sum_low1 * gap_sum_low1;
    const lanes slack_low1 = four_A_B * far_low1 * near_low1 / gap_sum_low1_sq;
    const lanes length2 = sqrt_two * lanes_sqrt(minus);
    const lanes far_high2 = mz_min - length2;
    const lanes r_high2 = length2 * omega + r0;
    const lanes near_high2 = residue_high2 * residue_high2
        / (K * far_high2 * (g0 + r_high2 * (g1 + r_high2)));
    const lanes A_near_high2 = A * near_high2;
    const lanes B_far_high2 = B * far_high2;
    const lanes gap_sum_high2 = A_near_high2 + B_far_high2;
    const lanes gap_sum_high2_sq = gap_sum_high2 * gap_sum_high2;
    const lanes slack_high2 = four_A_B * far_high2 * near_high2 / gap_sum_high2_sq;
    const lanes far_low2 = length2 + mz_max;
    const lanes_mask r_low2_above_zero = r_low2 > 0.0;
    const lanes near_low2 = lanes_select(r_low2_above_zero,
        residue_low2 * residue_low2 / (K * far_low2 * (g0 + r_low2 * (g1 + r_low2))),
        (r_min - r_low2) / omega);
    const lanes A_far_low2 = A * far_low2;
    const lanes B_near_low2 = B * near_low2;
    const lanes gap_sum_low2 = A_far_low2 + B_near_low2;
    const lanes gap_sum_low2_sq = gap_sum_low2 * gap_sum_low2;
    const lanes slack_low2 = four_A_B * far_low2 * near_low2 / gap_sum_low2_sq;
    const lanes gap_sum_t = A + B;
    const lanes gap_sum_t_sq = gap_sum_t * gap_sum_t;
    const lanes slack_t = four_A_B / gap_sum_t_sq;
    const lanes A_r_max = A * r_max;
    const lanes B_r_min = B * r_min;
    const lanes gap_sum_alpha = A_r_max + B_r_min;
    const lanes gap_sum_alpha_sq = gap_sum_alpha * gap_sum_alpha;
    const lanes slack_alpha = four_A_B * r_max * r_min / gap_sum_alpha_sq;
    const lanes_carlson_values integrals = lanes_carlson(cos_amplitude_sq, delta_sq, lanes_of(1.0),
        6, (const lanes[]){cos_amplitude_sq + slack_high1 * z_sq, cos_amplitude_sq
        + slack_low1 * z_sq, cos_amplitude_sq + slack_high2 * z_sq, cos_amplitude_sq
        + slack_low2 * z_sq, cos_amplitude_sq + slack_t * z_sq, cos_amplitude_sq
        + slack_alpha * z_sq});
    const lanes first_kind = z * integrals.rf;
    const lanes r_middle = gap_sum_alpha / gap_sum_t;
    const lanes kappa_t = (A - B) / gap_sum_t;
    const lanes r_max_minus_r_min = r_max - r_min;
    const lanes pull_t = two_A_B * sqrt_K * unit * r_max_minus_r_min / gap_sum_t_sq;
    const lanes kappa_alpha = (A_r_max - B_r_min) / gap_sum_alpha;
    const lanes minus_two_A_B = -2.0 * A * B;
    const lanes pull_alpha = minus_two_A_B * omega * s * unit * r_max_minus_r_min
        / gap_sum_alpha_sq;
    const lanes mz_middle = (A * mz_max + B * mz_min) / gap_sum_t;
    const lanes_mask near_high1_is_zero = near_high1 == 0.0;
    const lanes kappa_high1 = (A_near_high1 - B_far_high1) / gap_sum_high1;
    const lanes mz_max_minus_mz_min = mz_max - mz_min;
    const lanes pull_high1 = minus_two_A_B * residue_high1 * unit * mz_max_minus_mz_min
        / gap_sum_high1_sq;
    const lanes_mask near_low1_is_zero = near_low1 == 0.0;
    const lanes kappa_low1 = (A_far_low1 - B_near_low1) / gap_sum_low1;
    const lanes pull_low1 = minus_two_A_B * residue_low1 * unit * mz_max_minus_mz_min
        / gap_sum_low1_sq;
    const lanes_mask s_below_minus_one_over_two = s < lanes_of(-1.0) / 2.0;
    const lanes radial1_product = mz_middle * omega * (r0 + r_middle);
    const lanes r_middle_sq = r_middle * r_middle;
    const lanes radial1 = lanes_select(s_below_minus_one_over_two, excess + radial1_product + plus,
        r_middle_sq + s);
    const lanes pi_over_two = lanes_of(PI) / 2.0;
    const lanes z_sq_z = z_sq * z;
    const lanes swept_high1 = lanes_select(near_high1_is_zero, pi_over_two,
        -kappa_high1 * pull_high1 * z_sq_z * integrals.rj[0] / 3.0
        - lanes_atan(cos_amplitude * pull_high1 / (delta * slack_high1)));
    const lanes_mask sine_above_zero = sine > 0.0;
    const lanes swept_low1_branch = lanes_select(sine_above_zero, pi_over_two, -lanes_of(PI) / 2.0);
    const lanes swept_low1 = lanes_select(near_low1_is_zero, swept_low1_branch,
        -kappa_low1 * pull_low1 * z_sq_z * integrals.rj[1] / 3.0
        - lanes_atan(cos_amplitude * pull_low1 / (delta * slack_low1)));
    const lanes_mask near_high2_is_zero = near_high2 == 0.0;
    const lanes kappa_high2 = (A_near_high2 - B_far_high2) / gap_sum_high2;
    const lanes pull_high2 = minus_two_A_B * residue_high2 * unit * mz_max_minus_mz_min
        / gap_sum_high2_sq;
    const lanes_mask near_low2_is_zero = near_low2 == 0.0;
    const lanes kappa_low2 = (A_far_low2 - B_near_low2) / gap_sum_low2;
    const lanes pull_low2 = minus_two_A_B * residue_low2 * unit * mz_max_minus_mz_min
        / gap_sum_low2_sq;
    const lanes_mask s_above_one_over_two = s > lanes_of(1.0) / 2.0;
    const lanes radial2 = lanes_select(s_above_one_over_two, excess + minus + radial1_product,
        r_middle_sq - s);
    const lanes swept_high2 = lanes_select(near_high2_is_zero, pi_over_two,
        -kappa_high2 * pull_high2 * z_sq_z * integrals.rj[2] / 3.0
        - lanes_atan(cos_amplitude * pull_high2 / (delta * slack_high2)));
    const lanes swept_low2 = lanes_select(near_low2_is_zero, swept_low1_branch,
        -kappa_low2 * pull_low2 * z_sq_z * integrals.rj[3] / 3.0
        - lanes_atan(cos_amplitude * pull_low2 / (delta * slack_low2)));
    const lanes t = first_kind * r_middle * unit
        + (-kappa_t * pull_t * z_sq_z * integrals.rj[4] / 3.0
        - lanes_atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K;
    const lanes alpha = first_kind * omega * s * unit / r_middle
        - kappa_alpha * pull_alpha * z_sq_z * integrals.rj[5] / 3.0
        - lanes_atan(cos_amplitude * pull_alpha / (delta * slack_alpha));
    const lanes psi1 = first_kind * length1 * radial1 * unit * gap_sum_t_sq
        / (gap_sum_high1 * gap_sum_low1) + swept_high1 / 2.0 - swept_low1 / 2.0;
    const lanes psi2 = first_kind * length2 * radial2 * unit * gap_sum_t_sq
        / (gap_sum_high2 * gap_sum_low2) + swept_high2 / 2.0 - swept_low2 / 2.0;
    return (lanes_extremal_integrals_values){{t, alpha, psi1, psi2}};
}

typedef struct { lanes out[8]; } lanes_extremal_orbit_values;

LANES_INLINE lanes_extremal_orbit_values lanes_extremal_orbit(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], excess = _in[3], velocity = _in[4],
        eta = _in[5];
    const lanes K = omega * omega + 1.0;
    const lanes h = omega * lanes_abs(s);
    const lanes eta_sq = eta * eta;
    const lanes root = lanes_sqrt(K * eta_sq + r0 * r0);
    const lanes total = (r0 + root) / K;
    const lanes product = h * total / eta;
    const lanes K_total = K * total;
    const lanes g0 = eta * h / K_total;
    const lanes g1 = eta_sq / K_total;
    const lanes force = -4.0 * excess * omega * r0;
    const lanes G0 = g0 + r0 * (g1 + r0);
    const lanes spread = 2.0 * lanes_abs(velocity) / (lanes_sqrt(G0) * lanes_sqrt(K));
    const lanes spread_sq = spread * spread;
    const lanes drift = (force / K - omega * spread_sq * (g1 + 2.0 * r0) / 4.0) / G0;
    const lanes width = lanes_sqrt(drift * drift + spread_sq);
    const lanes greater = lanes_sqrt(lanes_of(2.0)) * lanes_sqrt(width + lanes_abs(drift))
        / (2.0 * lanes_sqrt(width));
    const lanes lesser = spread / (2.0 * greater * width);
    const lanes_mask drift_at_least_zero = drift >= 0.0;
    const lanes sine = lanes_select(drift_at_least_zero, lesser, greater);
    const lanes cosine = lanes_select(drift_at_least_zero, greater, lesser);
    const lanes mz_min = -(sine * sine) * width;
    const lanes mz_max = cosine * cosine * width;
    const lanes r_max = mz_max * omega + r0;
    const lanes r_min = product / r_max;
    return (lanes_extremal_orbit_values){{r_min, r_max, mz_min, mz_max, g0, g1, sine, cosine}};
}

LANES_INLINE lanes_residual lanes_orbit_of_start__eta(lanes eta, const lanes *_in)
{
    const lanes energy = _in[0], omega = _in[1], r0_sq = _in[2], omega_sq_plus_one = _in[3],
        abs_s = _in[4], omega_r0_sq_abs_s = _in[5], eta_product = _in[6],
        two_omega_r0_sq_abs_s = _in[7];
    const lanes eta_sq = eta * eta;
    const lanes value_sum = r0_sq + eta_sq * omega_sq_plus_one;
    const lanes sqrt_value_sum = lanes_sqrt(value_sum);
    const lanes value = eta_sq / 2.0 - energy - omega * sqrt_value_sum * abs_s / eta;
    const lanes slope = omega_r0_sq_abs_s / (eta_sq * sqrt_value_sum) + eta;
    const lanes bend = (1.0 - eta_product / (eta * (value_sum * sqrt_value_sum))
        - two_omega_r0_sq_abs_s / (eta_sq * eta * sqrt_value_sum)) / slope;
    return (lanes_residual){value, slope, bend};
}

typedef struct { lanes out[15]; } lanes_orbit_of_start_values;

LANES_INLINE lanes_orbit_of_start_values lanes_orbit_of_start(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], energy = _in[3], excess = _in[4],
        plus = _in[5], minus = _in[6], velocity = _in[7], r_low1 = _in[8], residue_high1 = _in[9],
        residue_low1 = _in[10], r_low2 = _in[11], residue_high2 = _in[12], residue_low2 = _in[13];
    const lanes_mask level_condition = (s == 0.0) | (minus * plus == 0.0);
    const lanes two_omega = 2.0 * omega;
    const lanes omega_sq_plus_one = omega * omega + 1.0;
    const lanes abs_s = lanes_abs(s);
    const lanes level = 2.0 * energy + two_omega * lanes_sqrt(omega_sq_plus_one) * abs_s;
    const lanes pull = two_omega * r0 * abs_s;
    const lanes scale = lanes_square(lanes_nth_root(pull, lanes_of(3.0)));
    const lanes_mask level_below_zero = level < 0.0;
    const lanes r0_sq = r0 * r0;
    const lanes omega_r0_sq = omega * r0_sq;
    const lanes omega_r0_sq_abs_s = omega_r0_sq * abs_s;
    const lanes eta_product = omega_r0_sq * omega_sq_plus_one * abs_s;
    const lanes two_omega_r0_sq_abs_s = two_omega * r0_sq * abs_s;
    const lanes eta = lanes_any(~level_condition)
        ? lanes_find_root(lanes_orbit_of_start__eta, lanes_of(0.0), lanes_of(INFINITY),
        lanes_select(level_below_zero, pull / lanes_maximum(scale, -level),
        lanes_sqrt(level + scale)), lanes_of(0.0), (const lanes[]){energy, omega, r0_sq,
        omega_sq_plus_one, abs_s, omega_r0_sq_abs_s, eta_product, two_omega_r0_sq_abs_s})
        : (lanes){0};
    const lanes_extremal_orbit_values extremal_orbit_values = lanes_any(~level_condition)
        ? lanes_extremal_orbit((const lanes[]){omega, r0, s, excess, velocity, eta})
        : (lanes_extremal_orbit_values){0};
    const lanes r_min = lanes_select(level_condition, lanes_of(0.0), extremal_orbit_values.out[0]);
    const lanes r_max = lanes_select(level_condition, lanes_of(0.0), extremal_orbit_values.out[1]);
    const lanes mz_min = lanes_select(level_condition, lanes_of(0.0), extremal_orbit_values.out[2]);
    const lanes mz_max = lanes_select(level_condition, lanes_of(0.0), extremal_orbit_values.out[3]);
    const lanes g0 = lanes_select(level_condition, lanes_of(0.0), extremal_orbit_values.out[4]);
    const lanes g1 = lanes_select(level_condition, lanes_of(0.0), extremal_orbit_values.out[5]);
    const lanes_extremal_integrals_values extremal_integrals_values = lanes_any(~level_condition)
        ? lanes_extremal_integrals((const lanes[]){omega, r0, s, excess, plus, minus,
        extremal_orbit_values.out[0], extremal_orbit_values.out[1], extremal_orbit_values.out[2],
        extremal_orbit_values.out[3], extremal_orbit_values.out[4], extremal_orbit_values.out[5],
        r_low1, residue_high1, residue_low1, r_low2, residue_high2, residue_low2, lanes_of(0.0),
        lanes_of(1.0)}) : (lanes_extremal_integrals_values){0};
    const lanes half_t = lanes_select(level_condition, lanes_of(0.0),
        -2.0 * extremal_integrals_values.out[0]);
    const lanes half_alpha = lanes_select(level_condition, lanes_of(0.0),
        -2.0 * extremal_integrals_values.out[1]);
    const lanes half_psi1 = lanes_select(level_condition, lanes_of(0.0),
        -2.0 * extremal_integrals_values.out[2]);
    const lanes half_psi2 = lanes_select(level_condition, lanes_of(0.0),
        -2.0 * extremal_integrals_values.out[3]);
    const lanes_extremal_integrals_values extremal_integrals_values_2 = lanes_any(~level_condition)
        ? lanes_extremal_integrals((const lanes[]){omega, r0, s, excess, plus, minus,
        extremal_orbit_values.out[0], extremal_orbit_values.out[1], extremal_orbit_values.out[2],
        extremal_orbit_values.out[3], extremal_orbit_values.out[4], extremal_orbit_values.out[5],
        r_low1, residue_high1, residue_low1, r_low2, residue_high2, residue_low2,
        extremal_orbit_values.out[6], extremal_orbit_values.out[7]})
        : (lanes_extremal_integrals_values){0};
    const lanes_mask velocity_below_zero = velocity < 0.0;
    const lanes direction = lanes_select(velocity_below_zero, lanes_of(-1.0), lanes_of(1.0));
    const lanes start_t = lanes_select(level_condition, lanes_of(0.0),
        (extremal_integrals_values_2.out[0] - extremal_integrals_values.out[0]) * direction);
    const lanes start_alpha = lanes_select(level_condition, lanes_of(0.0),
        (extremal_integrals_values_2.out[1] - extremal_integrals_values.out[1]) * direction);
    const lanes start_psi1 = lanes_select(level_condition, lanes_of(0.0),
        (extremal_integrals_values_2.out[2] - extremal_integrals_values.out[2]) * direction);
    const lanes start_psi2 = lanes_select(level_condition, lanes_of(0.0),
        (extremal_integrals_values_2.out[3] - extremal_integrals_values.out[3]) * direction);
    return (lanes_orbit_of_start_values){{r_min, r_max, mz_min, mz_max, g0, g1, half_t, half_alpha,
        half_psi1, half_psi2, start_t, start_alpha, start_psi1, start_psi2, direction}};
}

typedef struct { lanes out[3]; } lanes_place_in_period_values;

LANES_INLINE lanes_place_in_period_values lanes_place_in_period(const lanes *_in)
{
    const lanes half_t = _in[0], start_t = _in[1], t = _in[2];
    const lanes since = start_t + t;
    const lanes two_half_t = 2.0 * half_t;
    const lanes periods = lanes_floor(lanes_of(1.0) / 2.0 + since / two_half_t);
    const lanes within = since - two_half_t * periods;
    const lanes_mask within_below_zero = within < 0.0;
    const lanes heading = lanes_select(within_below_zero, lanes_of(-1.0), lanes_of(1.0));
    const lanes elapsed = lanes_minimum(half_t, lanes_abs(within));
    return (lanes_place_in_period_values){{periods, heading, elapsed}};
}

typedef struct { lanes out[1]; } lanes_extremal_time_values;

LANES_INLINE lanes_extremal_time_values lanes_extremal_time(const lanes *_in)
{
    const lanes omega = _in[0], r_min = _in[1], r_max = _in[2], g0 = _in[3], g1 = _in[4],
        sine = _in[5], cosine = _in[6];
    const lanes K = omega * omega + 1.0;
    const lanes A = lanes_sqrt(g0 + r_min * (g1 + r_min));
    const lanes B = lanes_sqrt(g0 + r_max * (g1 + r_max));
    const lanes cross = g0 + g1 * (r_max / 2.0 + r_min / 2.0) + r_max * r_min;
    const lanes sqrt_K = lanes_sqrt(K);
    const lanes A_B_plus_cross = A * B + cross;
    const lanes unit = lanes_sqrt(lanes_of(2.0)) / (sqrt_K * lanes_sqrt(A_B_plus_cross));
    const lanes A_cosine_sq = A * (cosine * cosine);
    const lanes B_sine_sq = B * (sine * sine);
    const lanes norm = A_cosine_sq + B_sine_sq;
    const lanes z = (B_sine_sq - A_cosine_sq) / norm;
    const lanes cos_amplitude = 2.0 * lanes_sqrt(A) * lanes_sqrt(B) * cosine * sine / norm;
    const lanes cos_amplitude_sq = cos_amplitude * cos_amplitude;
    const lanes two_A_B = 2.0 * A * B;
    const lanes z_sq = z * z;
    const lanes delta_sq = two_A_B * z_sq / A_B_plus_cross + cos_amplitude_sq;
    const lanes delta = lanes_sqrt(delta_sq);
    const lanes gap_sum_t = A + B;
    const lanes gap_sum_t_sq = gap_sum_t * gap_sum_t;
    const lanes slack_t = 4.0 * A * B / gap_sum_t_sq;
    const lanes_carlson_values integrals = lanes_carlson(cos_amplitude_sq, delta_sq, lanes_of(1.0),
        1, (const lanes[]){cos_amplitude_sq + slack_t * z_sq});
    const lanes first_kind = z * integrals.rf;
    const lanes r_middle = (A * r_max + B * r_min) / gap_sum_t;
    const lanes kappa_t = (A - B) / gap_sum_t;
    const lanes pull_t = two_A_B * sqrt_K * unit * (r_max - r_min) / gap_sum_t_sq;
    const lanes t = first_kind * r_middle * unit
        + (-kappa_t * pull_t * (z_sq * z) * integrals.rj[0] / 3.0
        - lanes_atan(cos_amplitude * pull_t / (delta * slack_t))) / sqrt_K;
    return (lanes_extremal_time_values){{t}};
}

typedef struct { lanes out[2]; } lanes_extremal_time_rate_values;

LANES_INLINE lanes_extremal_time_rate_values lanes_extremal_time_rate(const lanes *_in)
{
    const lanes omega = _in[0], r_min = _in[1], r_max = _in[2], g0 = _in[3], g1 = _in[4],
        sine = _in[5], cosine = _in[6];
    const lanes K = omega * omega + 1.0;
    const lanes r = cosine * cosine * r_min + r_max * (sine * sine);
    const lanes rate = r / (lanes_sqrt(K) * lanes_sqrt(g0 + r * (g1 + r)));
    const lanes g1_r = g1 * r;
    const lanes bend = cosine * sine * (2.0 * g0 + g1_r) * (r_max - r_min)
        / (2.0 * r * (g0 + g1_r + r * r));
    return (lanes_extremal_time_rate_values){{rate, bend}};
}

LANES_INLINE lanes_residual lanes_angles_on_rise__zeta(lanes zeta, const lanes *_in)
{
    const lanes omega = _in[0], r_min = _in[1], r_max = _in[2], g0 = _in[3], g1 = _in[4],
        target = _in[5];
    const lanes zeta_over_two = zeta / 2.0;
    const lanes sin_zeta_over_two = lanes_sin(zeta_over_two);
    const lanes cos_zeta_over_two = lanes_cos(zeta_over_two);
    const lanes_extremal_time_values extremal_time_values = lanes_extremal_time((const lanes[]){omega, r_min, r_max, g0, g1, sin_zeta_over_two, cos_zeta_over_two});
    const lanes value = extremal_time_values.out[0] - target;
    const lanes_extremal_time_rate_values extremal_time_rate_values = lanes_extremal_time_rate((const lanes[]){omega, r_min, r_max, g0, g1, sin_zeta_over_two, cos_zeta_over_two});
    const lanes slope = extremal_time_rate_values.out[0];
    const lanes bend = extremal_time_rate_values.out[1];
    return (lanes_residual){value, slope, bend};
}

typedef struct { lanes out[4]; } lanes_angles_on_rise_values;

LANES_INLINE lanes_angles_on_rise_values lanes_angles_on_rise(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], excess = _in[3], plus = _in[4],
        minus = _in[5], r_low1 = _in[6], residue_high1 = _in[7], residue_low1 = _in[8],
        r_low2 = _in[9], residue_high2 = _in[10], residue_low2 = _in[11], r_min = _in[12],
        r_max = _in[13], mz_min = _in[14], mz_max = _in[15], g0 = _in[16], g1 = _in[17],
        half_t = _in[18], elapsed = _in[19];
    const lanes target = elapsed - half_t / 2.0;
    const lanes part = elapsed / half_t;
    const lanes_extremal_time_rate_values extremal_time_rate_values = lanes_extremal_time_rate((const lanes[]){omega, r_min, r_max, g0, g1, lanes_of(1.0), lanes_of(0.0)});
    const lanes_extremal_time_rate_values extremal_time_rate_values_2 = lanes_extremal_time_rate((const lanes[]){omega, r_min, r_max, g0, g1, lanes_of(0.0), lanes_of(1.0)});
    const lanes slopes = half_t * part / (lanes_of(PI) * extremal_time_rate_values.out[0])
        + (1.0 - part) * lanes_maximum(lanes_sqrt(part) / 2.0,
        lanes_of(PI) * extremal_time_rate_values_2.out[0] / half_t);
    const lanes pi_part_over_two = lanes_of(PI) * part / 2.0;
    const lanes zeta = lanes_find_root(lanes_angles_on_rise__zeta, lanes_of(0.0), lanes_of(PI),
        2.0 * lanes_atan2(lanes_sin(pi_part_over_two), slopes * lanes_cos(pi_part_over_two)),
        6.0 * half_t, (const lanes[]){omega, r_min, r_max, g0, g1, target});
    const lanes zeta_over_two = zeta / 2.0;
    const lanes_extremal_integrals_values extremal_integrals_values = lanes_extremal_integrals((const lanes[]){omega, r0, s, excess, plus, minus, r_min, r_max, mz_min, mz_max, g0, g1, r_low1, residue_high1, residue_low1, r_low2, residue_high2, residue_low2, lanes_sin(zeta_over_two), lanes_cos(zeta_over_two)});
    const lanes swept_alpha = extremal_integrals_values.out[1];
    const lanes swept_psi1 = extremal_integrals_values.out[2];
    const lanes swept_psi2 = extremal_integrals_values.out[3];
    return (lanes_angles_on_rise_values){{zeta, swept_alpha, swept_psi1, swept_psi2}};
}

typedef struct { lanes out[12]; } lanes_extremal_state_values;

LANES_INLINE lanes_extremal_state_values lanes_extremal_state(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], excess = _in[3], plus = _in[4],
        minus = _in[5], r_min = _in[6], r_max = _in[7], mz_min = _in[8], mz_max = _in[9],
        g0 = _in[10], g1 = _in[11], sine = _in[12], cosine = _in[13], alpha = _in[14],
        psi1_change = _in[15], psi2_change = _in[16];
    const lanes K = omega * omega + 1.0;
    const lanes cosine_sq = cosine * cosine;
    const lanes sine_sq = sine * sine;
    const lanes r = cosine_sq * r_min + r_max * sine_sq;
    const lanes mz = cosine_sq * mz_min + mz_max * sine_sq;
    const lanes velocity = lanes_sqrt(K) * cosine * sine * lanes_sqrt(g0 + r * (g1 + r))
        * (mz_max - mz_min);
    const lanes ux = lanes_cos(alpha);
    const lanes uy = lanes_sin(alpha);
    const lanes_mask s_below_minus_one_over_two = s < lanes_of(-1.0) / 2.0;
    const lanes mz_omega_r_plus_r0 = mz * omega * (r + r0);
    const lanes r_sq = r * r;
    const lanes radial1 = lanes_select(s_below_minus_one_over_two, excess + mz_omega_r_plus_r0
        + plus, r_sq + s);
    const lanes uy_velocity = uy * velocity;
    const lanes Lx1 = radial1 * ux + uy_velocity;
    const lanes ux_velocity = ux * velocity;
    const lanes Ly1 = radial1 * uy - ux_velocity;
    const lanes Lz1 = mz * r;
    const lanes_mask s_above_one_over_two = s > lanes_of(1.0) / 2.0;
    const lanes radial2 = lanes_select(s_above_one_over_two, excess + minus + mz_omega_r_plus_r0,
        r_sq - s);
    const lanes Lx2 = radial2 * ux - uy_velocity;
    const lanes Ly2 = radial2 * uy + ux_velocity;
    const lanes Lz2 = -mz * r;
    const lanes mx = s * ux / r + uy_velocity / r;
    const lanes my = s * uy / r - ux_velocity / r;
    const lanes sin_psi1_change = lanes_sin(psi1_change);
    const lanes Lx1_sq_plus_Ly1_sq = Lx1 * Lx1 + Ly1 * Ly1;
    const lanes sqrt_Lx1_sq_plus_Ly1_sq = lanes_sqrt(Lx1_sq_plus_Ly1_sq);
    const lanes cos_psi1_change = lanes_cos(psi1_change);
    const lanes x1_sqrt = lanes_sqrt(Lx1_sq_plus_Ly1_sq + Lz1 * Lz1);
    const lanes x1_product = sqrt_Lx1_sq_plus_Ly1_sq * x1_sqrt;
    const lanes x1 = Ly1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq
        - Lx1 * Lz1 * cos_psi1_change / x1_product;
    const lanes y1 = -Lx1 * sin_psi1_change / sqrt_Lx1_sq_plus_Ly1_sq
        - Ly1 * Lz1 * cos_psi1_change / x1_product;
    const lanes z1 = sqrt_Lx1_sq_plus_Ly1_sq * cos_psi1_change / x1_sqrt;
    const lanes sin_psi2_change = lanes_sin(psi2_change);
    const lanes Lx2_sq_plus_Ly2_sq = Lx2 * Lx2 + Ly2 * Ly2;
    const lanes sqrt_Lx2_sq_plus_Ly2_sq = lanes_sqrt(Lx2_sq_plus_Ly2_sq);
    const lanes cos_psi2_change = lanes_cos(psi2_change);
    const lanes x2_sqrt = lanes_sqrt(Lx2_sq_plus_Ly2_sq + Lz2 * Lz2);
    const lanes x2_product = sqrt_Lx2_sq_plus_Ly2_sq * x2_sqrt;
    const lanes x2 = Ly2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq
        - Lx2 * Lz2 * cos_psi2_change / x2_product;
    const lanes y2 = -Lx2 * sin_psi2_change / sqrt_Lx2_sq_plus_Ly2_sq
        - Ly2 * Lz2 * cos_psi2_change / x2_product;
    const lanes z2 = sqrt_Lx2_sq_plus_Ly2_sq * cos_psi2_change / x2_sqrt;
    return (lanes_extremal_state_values){{r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2}};
}

typedef struct { lanes out[17]; } lanes_state_from_rise_values;

LANES_INLINE lanes_state_from_rise_values lanes_state_from_rise(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], excess = _in[3], plus = _in[4],
        minus = _in[5], r_min = _in[6], r_max = _in[7], mz_min = _in[8], mz_max = _in[9],
        g0 = _in[10], g1 = _in[11], half_t = _in[12], half_alpha = _in[13], half_psi1 = _in[14],
        half_psi2 = _in[15], start_alpha = _in[16], start_psi1 = _in[17], start_psi2 = _in[18],
        t = _in[19], periods = _in[20], heading = _in[21], zeta = _in[22], swept_alpha = _in[23],
        swept_psi1 = _in[24], swept_psi2 = _in[25];
    const lanes alpha_part = heading * swept_alpha - start_alpha;
    const lanes alpha_sum = heading / 2.0 + 2.0 * periods;
    const lanes alpha = alpha_part + half_alpha * alpha_sum;
    const lanes psi1_part = heading * swept_psi1 - start_psi1;
    const lanes psi1_change = half_psi1 * alpha_sum + psi1_part;
    const lanes psi2_part = heading * swept_psi2 - start_psi2;
    const lanes psi2_change = half_psi2 * alpha_sum + psi2_part;
    const lanes omega_abs_s = omega * lanes_abs(s);
    const lanes minimum_minus_plus = lanes_minimum(minus, plus);
    const lanes zeta_over_two = zeta / 2.0;
    const lanes_extremal_state_values extremal_state_values = lanes_extremal_state((const lanes[]){omega, r0, s, excess, plus, minus, r_min, r_max, mz_min, mz_max, g0, g1, heading * lanes_sin(zeta_over_two), lanes_cos(zeta_over_two), alpha, psi1_change, psi2_change});
    const lanes mz = extremal_state_values.out[5];
    const lanes mz_sq = mz * mz;
    const lanes_mask least_r_condition = (lanes_minimum(omega_abs_s,
        lanes_sqrt(minimum_minus_plus)) > lanes_of(1e-30)) & (mz_sq / minimum_minus_plus < 2.0);
    const lanes r = extremal_state_values.out[0];
    const lanes abs_t = lanes_abs(t);
    const lanes two_half_t_plus_abs_t = 2.0 * half_t + abs_t;
    const lanes least_r = lanes_maximum(r_min, r
        - omega * two_half_t_plus_abs_t / 281474976710656.0);
    const lanes ux = extremal_state_values.out[1];
    const lanes uy = extremal_state_values.out[2];
    const lanes lx = r * ux;
    const lanes ly = r * uy;
    const lanes lz = lanes_of(0.0);
    const lanes mx = extremal_state_values.out[3];
    const lanes my = extremal_state_values.out[4];
    const lanes x1 = extremal_state_values.out[6];
    const lanes y1 = extremal_state_values.out[7];
    const lanes z1 = extremal_state_values.out[8];
    const lanes x2 = extremal_state_values.out[9];
    const lanes y2 = extremal_state_values.out[10];
    const lanes z2 = extremal_state_values.out[11];
    const lanes doubt = lanes_select(least_r_condition,
        (48828125.0 * two_half_t_plus_abs_t
        * lanes_maximum(omega + 1.0, omega_abs_s / (least_r * least_r)) / 274877906944.0
        + 48828125.0 / (137438953472.0 * lanes_sqrt(1.0 - mz_sq / (2.0 * minimum_minus_plus))))
        / (abs_t + 1.0), lanes_of(100000000000.0));
    return (lanes_state_from_rise_values){{r, alpha, ux, uy, lx, ly, lz, mx, my, mz, x1, y1, z1, x2,
        y2, z2, doubt}};
}

typedef struct { lanes out[14]; } lanes_circular_state_values;

LANES_INLINE lanes_circular_state_values lanes_circular_state(const lanes *_in)
{
    const lanes omega = _in[0], s = _in[1], t = _in[2];
    const lanes omega_s = omega * s;
    const lanes alpha = omega_s * t;
    const lanes r = lanes_of(1.0);
    const lanes ux = lanes_cos(alpha);
    const lanes uy = lanes_sin(alpha);
    const lanes mx = s * ux;
    const lanes my = s * uy;
    const lanes mz = lanes_of(0.0);
    const lanes omega_s_minus_omega = omega_s - omega;
    const lanes x1_sum = omega_s_minus_omega * omega_s_minus_omega + 1.0;
    const lanes sqrt_x1_sum = lanes_sqrt(x1_sum);
    const lanes t_sqrt_x1_sum = t * sqrt_x1_sum;
    const lanes cos_t_sqrt_x1_sum_minus_one = lanes_cos(t_sqrt_x1_sum) - 1.0;
    const lanes sin_t_sqrt_x1_sum = lanes_sin(t_sqrt_x1_sum);
    const lanes x1 = -omega_s_minus_omega * cos_t_sqrt_x1_sum_minus_one * ux / x1_sum
        - uy * sin_t_sqrt_x1_sum / sqrt_x1_sum;
    const lanes y1 = sin_t_sqrt_x1_sum * ux / sqrt_x1_sum
        - omega_s_minus_omega * cos_t_sqrt_x1_sum_minus_one * uy / x1_sum;
    const lanes z1 = 1.0 + cos_t_sqrt_x1_sum_minus_one / x1_sum;
    const lanes omega_s_plus_omega = omega_s + omega;
    const lanes x2_sum = omega_s_plus_omega * omega_s_plus_omega + 1.0;
    const lanes sqrt_x2_sum = lanes_sqrt(x2_sum);
    const lanes t_sqrt_x2_sum = t * sqrt_x2_sum;
    const lanes cos_t_sqrt_x2_sum_minus_one = lanes_cos(t_sqrt_x2_sum) - 1.0;
    const lanes sin_t_sqrt_x2_sum = lanes_sin(t_sqrt_x2_sum);
    const lanes x2 = -omega_s_plus_omega * cos_t_sqrt_x2_sum_minus_one * ux / x2_sum
        - uy * sin_t_sqrt_x2_sum / sqrt_x2_sum;
    const lanes y2 = sin_t_sqrt_x2_sum * ux / sqrt_x2_sum
        - omega_s_plus_omega * cos_t_sqrt_x2_sum_minus_one * uy / x2_sum;
    const lanes z2 = 1.0 + cos_t_sqrt_x2_sum_minus_one / x2_sum;
    const lanes period = 2.0 * lanes_of(PI) / lanes_sqrt(4.0 * (omega * omega) + 1.0);
    return (lanes_circular_state_values){{r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2, alpha,
        period}};
}

typedef struct { lanes out[5]; } lanes_collinear_arcs_values;

LANES_INLINE lanes_collinear_arcs_values lanes_collinear_arcs(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], energy = _in[2], velocity = _in[3];
    const lanes omega_sq = omega * omega;
    const lanes Omega = lanes_sqrt(omega_sq + 1.0);
    const lanes r0_sq = r0 * r0;
    const lanes swing = omega * lanes_sqrt(2.0 * omega_sq + 2.0 - r0_sq);
    const lanes Omega_sq = Omega * Omega;
    const lanes r_max = (r0 + swing) / Omega_sq;
    const lanes_mask energy_at_least_zero = energy >= 0.0;
    const lanes r_low = -2.0 * energy / (Omega_sq * r_max);
    const lanes r_min = lanes_select(energy_at_least_zero, lanes_of(0.0), r_low);
    const lanes to_peak = lanes_atan(Omega * velocity / (omega * r0_sq)) / Omega;
    const lanes_mask energy_above_zero = energy > 0.0;
    const lanes sqrt_energy = lanes_sqrt(energy);
    const lanes half_arc = lanes_select(energy_above_zero,
        lanes_atan2(lanes_sqrt(lanes_of(2.0)) * Omega * sqrt_energy, -r0) / Omega,
        lanes_of(PI) / Omega);
    const lanes psi_per_arc = lanes_select(energy_above_zero, -2.0 * lanes_atan(1.0 / sqrt_energy),
        lanes_of(0.0));
    return (lanes_collinear_arcs_values){{r_min, r_max, to_peak, half_arc, psi_per_arc}};
}

typedef struct { lanes out[12]; } lanes_collinear_state_values;

LANES_INLINE lanes_collinear_state_values lanes_collinear_state(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], velocity = _in[2], side = _in[3], psi_change = _in[4],
        t = _in[5];
    const lanes omega_sq = omega * omega;
    const lanes omega_sq_plus_one = omega_sq + 1.0;
    const lanes sqrt_omega_sq_plus_one = lanes_sqrt(omega_sq_plus_one);
    const lanes t_sqrt_omega_sq_plus_one = t * sqrt_omega_sq_plus_one;
    const lanes sin_t_sqrt_omega_sq_plus_one = lanes_sin(t_sqrt_omega_sq_plus_one);
    const lanes two_r0 = 2.0 * r0;
    const lanes Lx1_product = two_r0 * sqrt_omega_sq_plus_one;
    const lanes Lx1_difference = lanes_cos(t_sqrt_omega_sq_plus_one) - 1.0;
    const lanes Lx1_sum = omega_sq * Lx1_difference / omega_sq_plus_one + 1.0;
    const lanes Lx1 = omega * velocity * sin_t_sqrt_omega_sq_plus_one / Lx1_product
        + r0 * Lx1_sum / 2.0;
    const lanes omega_r0 = omega * r0;
    const lanes Ly1_ratio = omega_r0 * sin_t_sqrt_omega_sq_plus_one
        / (2.0 * sqrt_omega_sq_plus_one);
    const lanes Ly1_difference = 1.0 - (-omega_sq - 1.0) * Lx1_difference / omega_sq_plus_one;
    const lanes Ly1_ratio_2 = velocity * Ly1_difference / two_r0;
    const lanes Ly1 = Ly1_ratio - Ly1_ratio_2;
    const lanes two_omega_sq_plus_one = 2.0 * omega_sq_plus_one;
    const lanes Lz1_ratio = velocity * sin_t_sqrt_omega_sq_plus_one / Lx1_product;
    const lanes Lz1 = omega_r0 * Lx1_difference / two_omega_sq_plus_one + Lz1_ratio;
    const lanes sin_psi_change = lanes_sin(psi_change);
    const lanes r0_sq = r0 * r0;
    const lanes x0_1_sqrt = lanes_sqrt(r0_sq / 4.0 + velocity * velocity / (4.0 * r0_sq));
    const lanes two_r0_x0_1_sqrt = two_r0 * x0_1_sqrt;
    const lanes x0_1 = -velocity * sin_psi_change / two_r0_x0_1_sqrt;
    const lanes y0_1 = -r0 * sin_psi_change / (2.0 * x0_1_sqrt);
    const lanes z0_1 = lanes_cos(psi_change);
    const lanes Ly2 = Ly1_ratio_2 - Ly1_ratio;
    const lanes Lz2 = -omega * r0 * Lx1_difference / two_omega_sq_plus_one - Lz1_ratio;
    const lanes x0_2 = velocity * sin_psi_change / two_r0_x0_1_sqrt;
    const lanes r = Lx1 + Lx1;
    const lanes uy = lanes_of(0.0);
    const lanes mx = side * (Lx1 - Lx1);
    const lanes my = side * (Ly1 - Ly2);
    const lanes mz = Lz1 - Lz2;
    const lanes x1_ratio = omega * z0_1 * Lx1_difference / omega_sq_plus_one;
    const lanes x1_ratio_2 = omega * y0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one;
    const lanes x1 = side * (x1_ratio + x0_1 * Lx1_sum - x1_ratio_2);
    const lanes omega_x0_1 = omega * x0_1;
    const lanes y0_1_Ly1_difference = y0_1 * Ly1_difference;
    const lanes y1_ratio = z0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one;
    const lanes y1 = side * (omega_x0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one
        + y0_1_Ly1_difference + y1_ratio);
    const lanes z1_product = z0_1 * (1.0 + Lx1_difference / omega_sq_plus_one);
    const lanes z1_ratio = y0_1 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one;
    const lanes z1 = omega_x0_1 * Lx1_difference / omega_sq_plus_one + z1_product - z1_ratio;
    const lanes x2 = side * (x1_ratio_2 + x0_2 * Lx1_sum - x1_ratio);
    const lanes omega_x0_2 = omega * x0_2;
    const lanes y2 = side * (y0_1_Ly1_difference + y1_ratio
        - omega_x0_2 * sin_t_sqrt_omega_sq_plus_one / sqrt_omega_sq_plus_one);
    const lanes z2 = z1_product - omega_x0_2 * Lx1_difference / omega_sq_plus_one - z1_ratio;
    return (lanes_collinear_state_values){{r, side, uy, mx, my, mz, x1, y1, z1, x2, y2, z2}};
}

typedef struct { lanes out[14]; } lanes_collinear_motion_values;

LANES_INLINE lanes_collinear_motion_values lanes_collinear_motion(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], energy = _in[2], velocity = _in[3], t = _in[4];
    const lanes_collinear_arcs_values collinear_arcs_values = lanes_collinear_arcs((const lanes[]){omega, r0, energy, velocity});
    const lanes two_half_arc = 2.0 * collinear_arcs_values.out[3];
    const lanes position = (t - collinear_arcs_values.out[2]) / two_half_arc;
    const lanes_mask energy_below_zero = energy < 0.0;
    const lanes one_over_two = lanes_of(1.0) / 2.0;
    const lanes switches = lanes_select(energy_below_zero, lanes_of(0.0),
        lanes_floor(position + one_over_two));
    const lanes two_switches = 2.0 * switches;
    const lanes_collinear_state_values collinear_state_values = lanes_collinear_state((const lanes[]){omega, r0, velocity, 4.0 * lanes_floor(switches / 2.0) + 1.0 - two_switches, switches * collinear_arcs_values.out[4], t - two_switches * collinear_arcs_values.out[3]});
    const lanes r = lanes_abs(collinear_state_values.out[0]);
    const lanes ux = collinear_state_values.out[1];
    const lanes uy = collinear_state_values.out[2];
    const lanes mx = collinear_state_values.out[3];
    const lanes my = collinear_state_values.out[4];
    const lanes mz = collinear_state_values.out[5];
    const lanes x1 = collinear_state_values.out[6];
    const lanes y1 = collinear_state_values.out[7];
    const lanes z1 = collinear_state_values.out[8];
    const lanes x2 = collinear_state_values.out[9];
    const lanes y2 = collinear_state_values.out[10];
    const lanes z2 = collinear_state_values.out[11];
    const lanes alpha = lanes_of(PI) * switches;
    const lanes omega_plus_one = omega + 1.0;
    const lanes abs_t = lanes_abs(t);
    const lanes abs_t_plus_two_half_arc = abs_t + two_half_arc;
    const lanes_mask doubt_condition = ((r0 > lanes_of(1e-30))
        & ((switches == 0.0) | (energy != 0.0)))
        & (energy_below_zero | (omega_plus_one * abs_t_plus_two_half_arc < 281474976710656.0
        * (one_over_two - lanes_abs(position - switches)) * collinear_arcs_values.out[3]));
    const lanes doubt = lanes_select(doubt_condition,
        48828125.0 * omega_plus_one * abs_t_plus_two_half_arc / (274877906944.0 * (abs_t + 1.0)),
        lanes_of(100000000000.0));
    return (lanes_collinear_motion_values){{r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2, alpha,
        doubt}};
}

typedef struct { lanes out[14]; } lanes_general_motion_values;

static lanes_general_motion_values lanes_general_motion(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], excess = _in[3], plus = _in[4],
        minus = _in[5], r_low1 = _in[6], residue_high1 = _in[7], residue_low1 = _in[8],
        r_low2 = _in[9], residue_high2 = _in[10], residue_low2 = _in[11], r_min = _in[12],
        r_max = _in[13], mz_min = _in[14], mz_max = _in[15], g0 = _in[16], g1 = _in[17],
        half_t = _in[18], half_alpha = _in[19], half_psi1 = _in[20], half_psi2 = _in[21],
        start_t = _in[22], start_alpha = _in[23], start_psi1 = _in[24], start_psi2 = _in[25],
        t = _in[26];
    const lanes_place_in_period_values place_in_period_values = lanes_place_in_period((const lanes[]){half_t, start_t, t});
    const lanes_angles_on_rise_values angles_on_rise_values = lanes_angles_on_rise((const lanes[]){omega, r0, s, excess, plus, minus, r_low1, residue_high1, residue_low1, r_low2, residue_high2, residue_low2, r_min, r_max, mz_min, mz_max, g0, g1, half_t, place_in_period_values.out[2]});
    const lanes_state_from_rise_values state_from_rise_values = lanes_state_from_rise((const lanes[]){omega, r0, s, excess, plus, minus, r_min, r_max, mz_min, mz_max, g0, g1, half_t, half_alpha, half_psi1, half_psi2, start_alpha, start_psi1, start_psi2, t, place_in_period_values.out[0], place_in_period_values.out[1], angles_on_rise_values.out[0], angles_on_rise_values.out[1], angles_on_rise_values.out[2], angles_on_rise_values.out[3]});
    const lanes r = state_from_rise_values.out[0];
    const lanes ux = state_from_rise_values.out[2];
    const lanes uy = state_from_rise_values.out[3];
    const lanes mx = state_from_rise_values.out[7];
    const lanes my = state_from_rise_values.out[8];
    const lanes mz = state_from_rise_values.out[9];
    const lanes x1 = state_from_rise_values.out[10];
    const lanes y1 = state_from_rise_values.out[11];
    const lanes z1 = state_from_rise_values.out[12];
    const lanes x2 = state_from_rise_values.out[13];
    const lanes y2 = state_from_rise_values.out[14];
    const lanes z2 = state_from_rise_values.out[15];
    const lanes alpha = state_from_rise_values.out[1];
    const lanes doubt = state_from_rise_values.out[16];
    return (lanes_general_motion_values){{r, ux, uy, mx, my, mz, x1, y1, z1, x2, y2, z2, alpha,
        doubt}};
}

typedef struct { lanes out[17]; } lanes_state_on_orbit_values;

static lanes_state_on_orbit_values lanes_state_on_orbit(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], energy = _in[3], excess = _in[4],
        plus = _in[5], minus = _in[6], velocity = _in[7], r_low1 = _in[8], residue_high1 = _in[9],
        residue_low1 = _in[10], r_low2 = _in[11], residue_high2 = _in[12], residue_low2 = _in[13],
        r_min = _in[14], r_max = _in[15], mz_min = _in[16], mz_max = _in[17], g0 = _in[18],
        g1 = _in[19], half_t = _in[20], half_alpha = _in[21], half_psi1 = _in[22],
        half_psi2 = _in[23], start_t = _in[24], start_alpha = _in[25], start_psi1 = _in[26],
        start_psi2 = _in[27], t = _in[28];
    const lanes_mask t_is_zero = t == 0.0;
    const lanes_mask s_is_zero = s == 0.0;
    const lanes_collinear_motion_values collinear_motion_values = lanes_any(~t_is_zero & s_is_zero)
        ? lanes_collinear_motion((const lanes[]){omega, r0, energy, velocity, t})
        : (lanes_collinear_motion_values){0};
    const lanes_mask minus_plus_is_zero = minus * plus == 0.0;
    const lanes_circular_state_values circular_state_values = lanes_any(~t_is_zero & ~s_is_zero
        & minus_plus_is_zero) ? lanes_circular_state((const lanes[]){omega, s, t})
        : (lanes_circular_state_values){0};
    const lanes_general_motion_values general_motion_values = lanes_any(~t_is_zero & ~s_is_zero
        & ~minus_plus_is_zero) ? lanes_general_motion((const lanes[]){omega, r0, s, excess, plus,
        minus, r_low1, residue_high1, residue_low1, r_low2, residue_high2, residue_low2, r_min,
        r_max, mz_min, mz_max, g0, g1, half_t, half_alpha, half_psi1, half_psi2, start_t,
        start_alpha, start_psi1, start_psi2, t}) : (lanes_general_motion_values){0};
    const lanes r = lanes_select(t_is_zero, r0,
        lanes_select(s_is_zero, collinear_motion_values.out[0],
        lanes_select(minus_plus_is_zero, circular_state_values.out[0],
        general_motion_values.out[0])));
    const lanes alpha = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[12],
        lanes_select(minus_plus_is_zero, circular_state_values.out[12],
        general_motion_values.out[12])));
    const lanes ux = lanes_select(t_is_zero, lanes_of(1.0),
        lanes_select(s_is_zero, collinear_motion_values.out[1],
        lanes_select(minus_plus_is_zero, circular_state_values.out[1],
        general_motion_values.out[1])));
    const lanes uy = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[2],
        lanes_select(minus_plus_is_zero, circular_state_values.out[2],
        general_motion_values.out[2])));
    const lanes mx = lanes_select(t_is_zero, s / r0,
        lanes_select(s_is_zero, collinear_motion_values.out[3],
        lanes_select(minus_plus_is_zero, circular_state_values.out[3],
        general_motion_values.out[3])));
    const lanes my = lanes_select(t_is_zero, -velocity / r0,
        lanes_select(s_is_zero, collinear_motion_values.out[4],
        lanes_select(minus_plus_is_zero, circular_state_values.out[4],
        general_motion_values.out[4])));
    const lanes mz = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[5],
        lanes_select(minus_plus_is_zero, circular_state_values.out[5],
        general_motion_values.out[5])));
    const lanes x1 = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[6],
        lanes_select(minus_plus_is_zero, circular_state_values.out[6],
        general_motion_values.out[6])));
    const lanes y1 = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[7],
        lanes_select(minus_plus_is_zero, circular_state_values.out[7],
        general_motion_values.out[7])));
    const lanes z1 = lanes_select(t_is_zero, lanes_of(1.0),
        lanes_select(s_is_zero, collinear_motion_values.out[8],
        lanes_select(minus_plus_is_zero, circular_state_values.out[8],
        general_motion_values.out[8])));
    const lanes x2 = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[9],
        lanes_select(minus_plus_is_zero, circular_state_values.out[9],
        general_motion_values.out[9])));
    const lanes y2 = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[10],
        lanes_select(minus_plus_is_zero, circular_state_values.out[10],
        general_motion_values.out[10])));
    const lanes z2 = lanes_select(t_is_zero, lanes_of(1.0),
        lanes_select(s_is_zero, collinear_motion_values.out[11],
        lanes_select(minus_plus_is_zero, circular_state_values.out[11],
        general_motion_values.out[11])));
    const lanes_mask doubt_condition = lanes_abs(alpha + mx + x1 + x2) < 1e+20;
    const lanes abs_t = lanes_abs(t);
    const lanes doubt = lanes_select(t_is_zero, lanes_of(0.0),
        lanes_select(s_is_zero, collinear_motion_values.out[13],
        lanes_select(minus_plus_is_zero,
        48828125.0 * (omega + 1.0) * abs_t / (274877906944.0 * (abs_t + 1.0)),
        general_motion_values.out[13])));
    const lanes lx = r * ux;
    const lanes ly = r * uy;
    const lanes lz = lanes_of(0.0);
    const lanes doubt_2 = lanes_select(doubt_condition, doubt, lanes_of(NAN));
    return (lanes_state_on_orbit_values){{r, alpha, ux, uy, lx, ly, lz, mx, my, mz, x1, y1, z1, x2,
        y2, z2, doubt_2}};
}

typedef struct { lanes out[5]; } lanes_timing_on_orbit_values;

LANES_INLINE lanes_timing_on_orbit_values lanes_timing_on_orbit(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], energy = _in[3], plus = _in[4],
        minus = _in[5], velocity = _in[6], r_min = _in[7], r_max = _in[8], half_t = _in[9],
        start_t = _in[10], k = _in[11];
    const lanes_mask s_is_zero = s == 0.0;
    const lanes_collinear_arcs_values collinear_arcs_values = lanes_any(s_is_zero)
        ? lanes_collinear_arcs((const lanes[]){omega, r0, energy, velocity})
        : (lanes_collinear_arcs_values){0};
    const lanes_mask minus_plus_is_zero = minus * plus == 0.0;
    const lanes_circular_state_values circular_state_values = lanes_any(~s_is_zero
        & minus_plus_is_zero) ? lanes_circular_state((const lanes[]){omega, s, lanes_of(0.0)})
        : (lanes_circular_state_values){0};
    const lanes half_period = lanes_select(s_is_zero, collinear_arcs_values.out[3],
        lanes_select(minus_plus_is_zero, circular_state_values.out[13] / 2.0, half_t));
    const lanes_mask velocity_below_zero = velocity < 0.0;
    const lanes_mask velocity_above_zero = velocity > 0.0;
    const lanes to_turning = lanes_select(s_is_zero,
        lanes_select(velocity_below_zero, half_period, lanes_of(0.0))
        + collinear_arcs_values.out[2],
        lanes_select(minus_plus_is_zero, half_period,
        lanes_select(velocity_above_zero, half_period, lanes_of(0.0)) - start_t));
    const lanes odd = k - 2.0 * lanes_floor(k / 2.0);
    const lanes smallest = lanes_select(s_is_zero, lanes_minimum(r0, lanes_abs(energy)),
        lanes_select(minus_plus_is_zero, half_period,
        lanes_minimum(omega * lanes_abs(s), lanes_sqrt(lanes_minimum(minus, plus)))));
    const lanes period = 2.0 * half_period;
    const lanes_mask velocity_is_zero = velocity == 0.0;
    const lanes return_time = lanes_select(velocity_is_zero, period * k, half_period * (k - odd)
        + 2.0 * odd * to_turning);
    const lanes r_max_2 = lanes_select(s_is_zero, collinear_arcs_values.out[1],
        lanes_select(minus_plus_is_zero, circular_state_values.out[0], r_max));
    const lanes r_min_2 = lanes_select(s_is_zero, collinear_arcs_values.out[0],
        lanes_select(minus_plus_is_zero, circular_state_values.out[0], r_min));
    const lanes size = period + return_time + r_max_2 + r_min_2;
    const lanes_mask doubt_condition = ((smallest > lanes_of(1e-30)) & (size < 1e+20))
        & (((odd == 0.0) | velocity_is_zero)
        | (lanes_abs(lanes_of(1.0) / 2.0 - to_turning / half_period) < lanes_of(4999.0) / 10000.0));
    const lanes doubt = lanes_select(doubt_condition, lanes_of(0.0), lanes_of(100000000000.0));
    return (lanes_timing_on_orbit_values){{r_min_2, r_max_2, period, return_time, doubt}};
}

typedef struct { lanes out[17]; } lanes_state_of_extremal_values;

static lanes_state_of_extremal_values lanes_state_of_extremal(const lanes *_in)
{
    const lanes omega = _in[0], r0 = _in[1], s = _in[2], direction = _in[3], t = _in[4];
    const lanes_start_in_doubles_values start_in_doubles_values = lanes_start_in_doubles((const lanes[]){omega, r0, s, direction});
    const lanes_bloch_poles_values bloch_poles_values = lanes_bloch_poles((const lanes[]){omega, r0,
        s, start_in_doubles_values.out[0], start_in_doubles_values.out[1],
        start_in_doubles_values.out[2], start_in_doubles_values.out[3]});
    const lanes_orbit_of_start_values orbit_of_start_values = lanes_orbit_of_start((const lanes[]){omega, r0, s, start_in_doubles_values.out[0], start_in_doubles_values.out[1], start_in_doubles_values.out[2], start_in_doubles_values.out[3], start_in_doubles_values.out[5], bloch_poles_values.out[0], bloch_poles_values.out[1], bloch_poles_values.out[2], bloch_poles_values.out[3], bloch_poles_values.out[4], bloch_poles_values.out[5]});
    const lanes_state_on_orbit_values state_on_orbit_values = lanes_state_on_orbit((const lanes[]){omega, r0, s, start_in_doubles_values.out[0], start_in_doubles_values.out[1], start_in_doubles_values.out[2], start_in_doubles_values.out[3], start_in_doubles_values.out[5], bloch_poles_values.out[0], bloch_poles_values.out[1], bloch_poles_values.out[2], bloch_poles_values.out[3], bloch_poles_values.out[4], bloch_poles_values.out[5], orbit_of_start_values.out[0], orbit_of_start_values.out[1], orbit_of_start_values.out[2], orbit_of_start_values.out[3], orbit_of_start_values.out[4], orbit_of_start_values.out[5], orbit_of_start_values.out[6], orbit_of_start_values.out[7], orbit_of_start_values.out[8], orbit_of_start_values.out[9], orbit_of_start_values.out[10], orbit_of_start_values.out[11], orbit_of_start_values.out[12], orbit_of_start_values.out[13], t});
    const lanes r = state_on_orbit_values.out[0];
    const lanes alpha = state_on_orbit_values.out[1];
    const lanes ux = state_on_orbit_values.out[2];
    const lanes uy = state_on_orbit_values.out[3];
    const lanes lx = state_on_orbit_values.out[4];
    const lanes ly = state_on_orbit_values.out[5];
    const lanes lz = state_on_orbit_values.out[6];
    const lanes mx = state_on_orbit_values.out[7];
    const lanes my = state_on_orbit_values.out[8];
    const lanes mz = state_on_orbit_values.out[9];
    const lanes x1 = state_on_orbit_values.out[10];
    const lanes y1 = state_on_orbit_values.out[11];
    const lanes z1 = state_on_orbit_values.out[12];
    const lanes x2 = state_on_orbit_values.out[13];
    const lanes y2 = state_on_orbit_values.out[14];
    const lanes z2 = state_on_orbit_values.out[15];
    const lanes doubt = state_on_orbit_values.out[16];
    return (lanes_state_of_extremal_values){{r, alpha, ux, uy, lx, ly, lz, mx, my, mz, x1, y1, z1,
        x2, y2, z2, doubt}};
}

LANES_BATCH(lanes_composed, 8, 4)

LANES_BATCH(lanes_slice_rotation, 4, 4)

LANES_BATCH(lanes_slice_slopes, 7, 6)

LANES_BATCH(lanes_goal_error, 8, 4)

LANES_BATCH(lanes_start_from_invariants, 3, 5)

LANES_BATCH(lanes_start_from_angles, 3, 7)

LANES_BATCH(lanes_start_on_sphere, 3, 7)

LANES_BATCH(lanes_start_from_energy_ratio, 2, 2)

LANES_BATCH(lanes_bloch_poles, 7, 6)

LANES_BATCH(lanes_start_in_doubles, 4, 6)

LANES_BATCH(lanes_orbit_of_start, 14, 15)

LANES_BATCH(lanes_place_in_period, 3, 3)

LANES_BATCH(lanes_angles_on_rise, 20, 4)

LANES_BATCH(lanes_state_from_rise, 26, 17)

LANES_BATCH(lanes_state_on_orbit, 29, 17)

LANES_BATCH(lanes_timing_on_orbit, 12, 5)

LANES_BATCH(lanes_state_of_extremal, 5, 17)

const twospin_batch BATCHES[] = {
    {"composed", 8, 4, lanes_composed_batch},
    {"slice_rotation", 4, 4, lanes_slice_rotation_batch},
    {"slice_slopes", 7, 6, lanes_slice_slopes_batch},
    {"goal_error", 8, 4, lanes_goal_error_batch},
    {"start_from_invariants", 3, 5, lanes_start_from_invariants_batch},
    {"start_from_angles", 3, 7, lanes_start_from_angles_batch},
    {"start_on_sphere", 3, 7, lanes_start_on_sphere_batch},
    {"start_from_energy_ratio", 2, 2, lanes_start_from_energy_ratio_batch},
    {"bloch_poles", 7, 6, lanes_bloch_poles_batch},
    {"start_in_doubles", 4, 6, lanes_start_in_doubles_batch},
    {"orbit_of_start", 14, 15, lanes_orbit_of_start_batch},
    {"place_in_period", 3, 3, lanes_place_in_period_batch},
    {"angles_on_rise", 20, 4, lanes_angles_on_rise_batch},
    {"state_from_rise", 26, 17, lanes_state_from_rise_batch},
    {"state_on_orbit", 29, 17, lanes_state_on_orbit_batch},
    {"timing_on_orbit", 12, 5, lanes_timing_on_orbit_batch},
    {"state_of_extremal", 5, 17, lanes_state_of_extremal_batch},
    {NULL, 0, 0, NULL},
};
