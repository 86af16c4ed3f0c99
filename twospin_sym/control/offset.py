"""Reading the offset ω."""

from twospin_sym.errors import InputError
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import Number, exact

LEAST_OMEGA, MOST_OMEGA = 1e-6, 1e4


def valid_omega(value: Number) -> Exact:
    omega = exact(value, "omega")
    if omega == 0:
        raise InputError("at omega = 0 both spins move alike, so no selective pulse exists")
    if not LEAST_OMEGA <= float(omega) <= MOST_OMEGA:
        raise InputError(f"omega = {omega} is out of range: it must be from 1e-6 to 1e4")
    return omega
