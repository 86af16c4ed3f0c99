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
