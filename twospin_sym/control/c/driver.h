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
