"""One spin under a constant field (Eq. 23)."""

import sympy as sp

from twospin_sym.derivations.maximum_principle import (
    M,
    bloch_matrix,
    bloch_residual,
    offset,
    ux,
    uy,
)
from twospin_sym.symbolic import Derivation, Domain, tidy
from twospin_sym.symbolic.linear import solve_linear

derivation = Derivation("A constant pulse")

duration, eigenvalue = sp.symbols("duration lambda", real=True)
Omega = sp.Symbol("Omega", positive=True)

# The Bloch matrix has the eigenvalues 0 and ±iΩ.
characteristic = bloch_matrix.charpoly(eigenvalue)
frequency = derivation.define("The frequency", Omega, sp.sqrt(characteristic.all_coeffs()[2]))
turning = Domain("the field and the offset are not both 0", equal={Omega: frequency})

# So the motion is a constant plus one harmonic, fixed by the first two derivatives at the start.
constant, cosine, sine, *derivatives = sp.symbols("c_0:3 d_0:3", real=True)
harmonic = constant + cosine * sp.cos(Omega * duration) + sine * sp.sin(Omega * duration)
matching = [harmonic.diff(duration, n).subs(duration, 0) - derivatives[n] for n in range(3)]
harmonic = harmonic.xreplace(solve_linear(matching, [constant, cosine, sine]))
weights = [tidy(harmonic.diff(derivative)) for derivative in derivatives]
propagator = sum((weights[n] * bloch_matrix**n for n in range(3)), sp.zeros(3))

end = derivation.define(
    "The state after the pulse", sp.Symbol("M_b"), propagator * M, equation="Eq. 23"
)
derivation.prove(
    "It obeys the Bloch equation",
    end.diff(duration) - bloch_matrix * end,
    sp.zeros(3, 1),
    on=turning,
    equation="Eq. 23",
    shown=bloch_residual,
)
derivation.prove(
    "It starts at M", end.subs(duration, 0), M, on=turning, shown=sp.Function("M_b")(0)
)


def after(state: sp.Matrix, field: sp.Matrix, detuning: sp.Expr, time: sp.Expr) -> sp.Matrix:
    """The state that a constant pulse leads to."""
    pulse = {ux: field[0], uy: field[1], offset: detuning, duration: time}
    return (
        propagator.xreplace(pulse | {Omega: sp.sqrt(tidy(frequency.xreplace(pulse) ** 2))}) * state
    )


w, u = sp.symbols("w u", real=True)
velocity = sp.Matrix(sp.symbols("x_dot y_dot z_dot", real=True))
let = {Omega: frequency, w: weights[1], u: weights[2]}
let |= dict(zip(velocity, bloch_matrix * M, strict=True))
nested = weights[0] * M + w * velocity + u * bloch_matrix * velocity
derivation.prove(
    "The same, with the products shared",
    end,
    nested,
    on=turning.also(equal=let),
    shown=sp.Symbol("M_b"),
)
derivation.export(
    "constant_pulse",
    [*M, ux, uy, offset, duration],
    dict(zip("xyz", nested, strict=True)),
    let=let,
    summary="The Bloch vector after a constant field (ux, uy) of any amplitude.",
    equation="Eq. 23",
    on=turning,
)

if __name__ == "__main__":
    print(derivation)
