/* Control flow around the formulas above: the root, the count of periods, the inversion of t. */

enum { MOST_STEPS = 80 };
static const double TOLERANCE = 1e-11; /* times 1 + |t| */
static const double TIME_ERROR = 8.0 * DBL_EPSILON; /* relative; the worst observed is 5.2 */
static const double SMALLEST = 1e-30;  /* below it, products of omega |s| may underflow */

typedef struct {
    double omega, r0, s, energy, excess, plus, minus, velocity;
} start_values;

/* The energy cancels near the singular point, and the velocity near the rim. With the rounding
 * error of each square carried along, both keep their digits.
 */
static void refine_start(const start_values *x, twospin_start_from_invariants_result *values)
{
    const double w2 = x->omega * x->omega, w2_low = fma(x->omega, x->omega, -w2);
    const double r2 = x->r0 * x->r0, r2_low = fma(x->r0, x->r0, -r2);
    const double s2 = x->s * x->s, s2_low = fma(x->s, x->s, -s2);
    const double rest = 2.0 - r2, rest_low = ((2.0 - rest) - r2) - r2_low;
    values->energy = (w2 - 0.5 * r2) + (w2_low - 0.5 * r2_low);
    values->velocity_squared = fma(r2, rest, -s2) + (r2 * rest_low + r2_low * rest - s2_low);
}

static twospin_status read_start(double omega, double r0, double s, int rising, start_values *x)
{
    const double rounding = 4.0 * DBL_EPSILON; /* how far outside the rim a double may lie */
    if (!(omega > 0.0 && omega <= DBL_MAX))
        return TWOSPIN_BAD_OMEGA;
    if (!(r0 > 0.0 && r0 * r0 <= 2.0 * (1.0 + rounding)))
        return TWOSPIN_BAD_R0;
    twospin_start_from_invariants_result values = twospin_start_from_invariants(omega, r0, s);
    *x = (start_values){omega, r0, s, 0.0, values.excess, values.plus, values.minus, 0.0};
    refine_start(x, &values);
    if (!(values.velocity_squared >= -4.0 * rounding * r0 * r0 && fabs(s) <= 1.0))
        return TWOSPIN_BAD_S;
    x->energy = values.energy;
    x->velocity = (rising ? 1.0 : -1.0) * sqrt(maximum(values.velocity_squared, 0.0));
    return TWOSPIN_OK;
}

static twospin_extremal_orbit_result orbit_of(const start_values *x)
{
    /* Start above the root. Newton's step is a product, since the root may be a tiny part of eta. */
    const double h = x->omega * fabs(x->s), scale = cbrt(2.0 * h * x->r0);
    double eta = sqrt(2.0 * maximum(x->energy, 0.0) + 2.0 * h * (1.0 + x->omega) + scale * scale);
    for (int i = 0; i < MOST_STEPS; i++) {
        const twospin_energy_of_root_sum_result at
            = twospin_energy_of_root_sum(x->omega, x->r0, x->s, eta);
        const double before = eta;
        eta *= eta * at.slope / (at.energy - x->energy + eta * at.slope);
        if (!(fabs(eta - before) > 1e-9 * eta))
            break;
    }
    return twospin_extremal_orbit(x->omega, x->r0, x->s, x->excess, x->velocity, eta);
}

/* Invert t by Halley's method. t is convex on [0, pi], so the steps cannot go far astray. */
static double angle_at(
    double omega, const twospin_extremal_orbit_result *o, double half, double since_lowest)
{
#define ON_ORBIT(formula, sine, cosine) \
    formula(omega, o->r_min, o->r_max, o->g0, o->g1, sine, cosine)
    const double first = ON_ORBIT(twospin_extremal_time_rate, 0.0, 1.0).rate;
    const double last = ON_ORBIT(twospin_extremal_time_rate, 1.0, 0.0).rate;
    const double mean = half / PI, part = since_lowest / half;
    const double slope = (1.0 - part) * maximum(first / mean, 0.5 * sqrt(part)) + part * mean / last;
    double angle = 2.0 * atan(tan(0.5 * PI * part) / slope);
    for (int i = 0; i < MOST_STEPS; i++) {
        const double sine = sin(0.5 * angle), cosine = cos(0.5 * angle);
        const double late = ON_ORBIT(twospin_extremal_time, sine, cosine).t + 0.5 * half - since_lowest;
        if (fabs(late) <= 6.0 * DBL_EPSILON * half) /* the rounding of t itself */
            return angle;
        const twospin_extremal_time_rate_result d = ON_ORBIT(twospin_extremal_time_rate, sine, cosine);
        double step = late / d.rate;
        step /= minimum(maximum(1.0 - 0.5 * step * d.bend, 0.5), 4.0);
        angle = minimum(maximum(angle - step, angle / 16.0), PI);
        if (!(fabs(step) > 5e-6 * angle)) /* the error is the cube of the last step */
            return angle;
    }
    return NAN;
#undef ON_ORBIT
}

/* The three generated states have the same members, but different types. */
#define AS_STATE(v, phase) \
    (twospin_state){fabs(v.r), phase, {v.ux, v.uy}, {v.r * v.ux, v.r * v.uy, 0.0}, \
        {v.mx, v.my, v.mz}, {v.x1, v.y1, v.z1}, {v.x2, v.y2, v.z2}}

/* Each kind of extremal writes its state and returns an estimate of the error. */
static double general_state(const start_values *x, double t, twospin_state *state)
{
    const twospin_extremal_orbit_result o = orbit_of(x);
    const twospin_bloch_poles_result p
        = twospin_bloch_poles(x->omega, x->r0, x->s, x->energy, x->excess, x->plus, x->minus);
#define ORBIT x->omega, x->r0, x->s, x->excess, x->plus, x->minus, \
    o.r_min, o.r_max, o.mz_min, o.mz_max, o.g0, o.g1
#define INTEGRALS(sine, cosine) twospin_extremal_integrals(ORBIT, p.r_low1, p.residue_high1, \
    p.residue_low1, p.r_low2, p.residue_high2, p.residue_low2, sine, cosine)
    const twospin_extremal_integrals_result lowest = INTEGRALS(0.0, 1.0);
    const twospin_extremal_integrals_result start = INTEGRALS(o.sine, o.cosine);
    const double first_direction = x->velocity < 0.0 ? -1.0 : 1.0;
    const double half = -2.0 * lowest.t, since_lowest = t + first_direction * (start.t - lowest.t);
    const double periods = rint(since_lowest / (2.0 * half));
    const double within = since_lowest - 2.0 * half * periods, direction = copysign(1.0, within);
    const double angle = angle_at(x->omega, &o, half, minimum(fabs(within), half));
    const double sine = sin(0.5 * angle), cosine = cos(0.5 * angle);
    const twospin_extremal_integrals_result now = INTEGRALS(sine, cosine);
#define SINCE_START(name) (-(4.0 * periods + direction) * lowest.name \
    + (direction * now.name - first_direction * (start.name - lowest.name)))
    const double alpha = SINCE_START(alpha);
    const twospin_extremal_state_result v = twospin_extremal_state(
        ORBIT, direction * sine, cosine, alpha, SINCE_START(psi1), SINCE_START(psi2));
    *state = AS_STATE(v, alpha);
#undef ORBIT
#undef INTEGRALS
#undef SINCE_START

    /* The place on the orbit is known to a few roundings of the time. Euler's angles lose accuracy
     * as a momentum nears the z axis.
     */
    const double h = x->omega * fabs(x->s), fastest = maximum(h / (v.r * v.r), 1.0 + x->omega);
    const double tilt = sqrt(1.0 - v.mz * v.mz / (2.0 * minimum(x->plus, x->minus)));
    return h > SMALLEST ? TIME_ERROR * ((fabs(t) + 2.0 * half) * fastest + 2.0 / tilt) : NAN;
}

/* No pair of doubles has E = 0, where the motion would not be unique, unless E underflows. */
static double collinear_state(const start_values *x, double t, twospin_state *state)
{
    const twospin_collinear_arcs_result arcs
        = twospin_collinear_arcs(x->omega, x->r0, x->energy, x->velocity);
    const double arc = 2.0 * arcs.half_arc, position = (t - arcs.to_peak) / arc;
    const double switches = x->energy < 0.0 ? 0.0 : rint(position);
    const twospin_collinear_state_result v = twospin_collinear_state(x->omega, x->r0, x->velocity,
        fmod(switches, 2.0) == 0.0 ? 1.0 : -1.0, switches * arcs.psi_per_arc, t - switches * arc);
    *state = AS_STATE(v, PI * switches);
    const double error = TIME_ERROR * (fabs(t) + arc) * (1.0 + x->omega);
    const int at_switch = x->energy > 0.0 && arc * (0.5 - fabs(position - switches)) < 4.0 * error;
    return at_switch || x->energy == 0.0 || x->r0 < SMALLEST ? NAN : error;
}

static double circular_state(const start_values *x, double t, twospin_state *state)
{
    const twospin_circular_state_result v = twospin_circular_state(x->omega, x->s, t);
    *state = AS_STATE(v, v.alpha);
    return TIME_ERROR * fabs(t) * (1.0 + x->omega);
}
#undef AS_STATE

twospin_status twospin_state_at(
    double omega, double r0, double s, int rising, double t, twospin_state *state)
{
    start_values x;
    const twospin_status status = read_start(omega, r0, s, rising, &x);
    if (status != TWOSPIN_OK)
        return status;
    if (!isfinite(t))
        return TWOSPIN_BAD_TIME;
    const double error = s == 0.0 ? collinear_state(&x, t, state)
        : fabs(s) == 1.0 ? circular_state(&x, t, state) : general_state(&x, t, state);
    const int finite = isfinite(state->alpha + state->M1[0] + state->M2[0]);
    return finite && error <= TOLERANCE * (1.0 + fabs(t)) ? TWOSPIN_OK : TWOSPIN_ILL_CONDITIONED;
}

twospin_status twospin_turning_points(
    double omega, double r0, double s, double *r_min, double *r_max)
{
    start_values x;
    const twospin_status status = read_start(omega, r0, s, 0, &x);
    if (status != TWOSPIN_OK)
        return status;
    if (s == 0.0) {
        const twospin_collinear_arcs_result arcs
            = twospin_collinear_arcs(omega, r0, x.energy, x.velocity);
        *r_min = arcs.r_min;
        *r_max = arcs.r_max;
    } else if (fabs(s) == 1.0) {
        *r_min = *r_max = twospin_circular_state(omega, s, 0.0).r;
    } else {
        const twospin_extremal_orbit_result orbit = orbit_of(&x);
        *r_min = orbit.r_min;
        *r_max = orbit.r_max;
    }
    const int tiny = (s == 0.0 ? minimum(r0, omega) : omega * fabs(s)) < SMALLEST;
    return isfinite(*r_min + *r_max) && !tiny ? TWOSPIN_OK : TWOSPIN_ILL_CONDITIONED;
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
