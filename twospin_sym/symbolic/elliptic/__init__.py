"""Reduction of ∫R(u)du/√P(u) to Legendre's integrals F, E and Π, and inversion of ∫du/√P(u).

`integrate` drives the five steps of docs/elliptic.md, on what `inputs` admits. DLMF §19.14(ii)
(dlmf.nist.gov) surveys the method. Below, Δ = √(1 − m sin²φ), and the example is

    I = ∫√cos x/(2 + cos x)² dx, from 0 to π/2.

1. Circular and hyperbolic functions become algebraic. `substitutions` makes the changes of variable
   of this step and the next; `periodic` ranks the new variables, and cuts the interval where they
   turn. If it cannot place a symbolic limit, `normal_form` still takes F and E as they stand.

       u = cos x:  I = ∫√u/(√(1 − u²)·(u + 2)²) du, from 0 to 1

2. The roots become one √P, of degree four at most. `radicals` splits them over their factors, whose
   signs `interval` gives; `symmetry` finds a power of u that lowers the degree. Each part ends as a
   `posed_integral`: real and finite, in `exact_polynomials`, with its `polynomial_roots` named.

       R = u/(u + 2)² and P = u − u³, with the roots −1, 0 and 1 and a pole at −2

3. `hermite` takes out a derivative, which leaves simple poles and a polynomial of low degree. If P
   is quadratic at most, apart from square factors, `elementary` does the rest.

       R/√P = (√P/(3(u + 2)))′ + (1/3 + u/6 − 5/(6(u + 2)))/√P, and √P = 0 at both limits

4. u = (α + βt)/(γ + δt) turns du/√P into g dφ/Δ. `mobius` has the three forms of t(φ), and
   `mobius_choice` picks one and finds its constants from the roots.

       u = 1 − t, t = sin²φ, m = 1/2 and g = −√2; φ goes from π/2 to 0

5. `legendre` has the form split each pole into `standard_integrals`, and takes these between the
   limits. The polynomial gives F, E and, for a quartic, a pole at infinity.

       1/3 gives K,  u = 2Δ² − 1 gives K and E,  1/(u + 2) = (1/3)/(1 − sin²φ/3) gives Π

`summands` collects the answer, `angles` writes it in the angles of the input, and `result` puts the
numbers in. A number that SymPy might spoil is `guarded`, as this one is:

    I = √2·(3K(1/2) + 6E(1/2) − 5Π(1/3, 1/2))/18 = 0.16594…

`cross_check` then compares it with `quadrature` of the input. What `conditioning` finds that SymPy
might misjudge is guarded from the start.

`invert` solves (du/dt)² = P(u). It moves a multiple root to infinity, which leaves u″ linear in
u. Else `waves` writes u in the amplitude φ, by the substitution of step 4 or, for an even P,
as one of Jacobi's functions; then φ = am(t/g + F(φ₀, m), m). `motion_steps` has the proofs.

Throughout, formulas are in `named_constants`, which `order` compares, and whose values `shorten`
and `surds` keep short. Proofs wait in `pending_steps` until it is known which way succeeds.
"""

from twospin_sym.symbolic.elliptic.integrate import integrate_elliptic
from twospin_sym.symbolic.elliptic.invert import invert_elliptic

__all__ = ["integrate_elliptic", "invert_elliptic"]
