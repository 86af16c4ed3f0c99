"""The integrals of Eq. 17 by rigorous Gauss–Legendre quadrature, with no elliptic function."""

import math

from flint import acb, arb

from twospin_sym.numbers.precision import NeedsPrecision

_GUARD_BITS = 24


def integrals(beta1: arb, beta2: arb, C: arb, u0: arb, u: arb, digits: int) -> dict[str, arb]:
    """Balls around ∫du/(u√P) and ∫u du/√P from u0 to u, aiming at `digits` significant digits.

    With u = β₁ + (β₂ − β₁)·sin²θ, du/√((u − β₁)(β₂ − u)) is 2dθ, and the rest is smooth. A
    limit at a root must be that root's own ball.
    """
    width, total, product = beta2 - beta1, beta1 + beta2, C / (beta1 * beta2)

    def angle(limit: arb) -> arb:
        if limit is beta1 or limit is beta2:
            return arb(0) if limit is beta1 else arb.pi() / 2
        return arb.atan2((limit - beta1).sqrt(), (beta2 - limit).sqrt())

    first, last = angle(u0), angle(u)
    goal = math.ceil(digits * math.log2(10)) + _GUARD_BITS
    if min(x.rel_accuracy_bits() for x in (last - first, beta1, beta2)) < goal:
        raise NeedsPrecision

    def integral(inverse: acb | arb, direct: acb | arb, bits: int, size: arb) -> acb:
        """∫(inverse/u + direct·u) du/√P, to `bits` bits of itself or of `size`."""

        def integrand(theta: acb, analytic: bool) -> acb:
            sine = theta.sin()
            x = beta1 + width * sine * sine
            root = ((x + total) * x + product).rsqrt(analytic=analytic)
            return 2 * root * (inverse / x + direct * x)

        tolerance = arb(2) ** -bits
        return acb.integral(
            integrand,
            first,
            last,
            rel_tol=tolerance,
            abs_tol=(tolerance * size).lower(),
            eval_limit=10**7,
            depth_limit=10**5,
            use_heap=True,
        )

    # Scaled to one size, both integrals share their nodes as the parts of one complex integral.
    least = abs(last - first) / ((beta2 + total) * beta2 + product).sqrt()  # of ∫du/√P
    time = integral(arb(1), arb(0), _GUARD_BITS, least / beta2).real.mid()
    phase = integral(arb(0), arb(1), _GUARD_BITS, least * beta1).real.mid()
    both = integral(1 / time, acb(0, 1 / phase), goal, arb(1))
    return {"time_integral": both.real * time, "phase_integral": both.imag * phase}
