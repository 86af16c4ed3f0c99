"""Amplitudes that are linear in an angle of the input, as arcsin(sin θ) is."""

import sympy as sp

from twospin_sym.symbolic.elliptic.constants import Constants

_y = sp.Dummy("y")
_QUARTER = sp.pi / 2
_HAS_THE_SQUARED_SINE = {
    sp.sin(_y) ** 2: _y,
    sp.cos(_y) ** 2: _QUARTER - _y,
    1 - sp.cos(_y) ** 2: _y,
    1 - sp.sin(_y) ** 2: _QUARTER - _y,
    (1 - sp.cos(_y)) / 2: _y / 2,
    (1 + sp.cos(_y)) / 2: _QUARTER - _y / 2,
    (1 - sp.sin(_y)) / 2: (_QUARTER - _y) / 2,
    (1 + sp.sin(_y)) / 2: (_QUARTER + _y) / 2,
}


def arcsine(square: sp.Symbol, constants: Constants) -> sp.Expr:
    """The angle in [0, π/2] whose sine has this square."""
    value = constants.value(square).xreplace(constants.disguised)
    if len(arguments := {x.args[0] for x in value.atoms(sp.sin, sp.cos)}) == 1:
        (y,) = arguments
        shape = value.xreplace({f(y): f(_y) for f in (sp.sin, sp.cos)})
        if (angle := _HAS_THE_SQUARED_SINE.get(shape.expand())) is not None:
            angle = angle.xreplace({_y: y})
            if (k := constants.floor(angle, _QUARTER)) is not None:
                return (k + 1) * _QUARTER - angle if k % 2 else angle - k * _QUARTER
    return sp.asin(sp.sqrt(square))
