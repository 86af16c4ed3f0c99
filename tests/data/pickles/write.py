"""Adds a release's pickles: `python write.py NAME.pickle`, with that release installed."""

import pickle
import sys
from pathlib import Path

import sympy as sp

from twospin_sym import Extremal, integrate_elliptic, shaped_pulse, solve, solve_all

u = sp.Symbol("u")
pulses = [solve(omega, 90, digits) for omega in (1, "0.2", "sqrt(15)/2") for digits in (None, 20)]
pulses += [solve_all(1)[0][1], solve("sqrt(2)", 180, digits=1)]
extremals = [Extremal(1, [0.9, 1.2], 0.3), Extremal.from_angles(1, "pi/5", 2, digits=20)]
shapes = [
    shaped_pulse(400, -400, 500, format="bruker", points=200),
    shaped_pulse("3ppm", "3.2ppm", "250us", spectrometer="600MHz", carrier="3ppm", points=200),
]
integrals = [
    integrate_elliptic(1, P, (u, 0, 1))
    for P in ((1 - u**2) * (1 + sp.Rational(1, 10**40) - u**2), u**3 + sp.sqrt(2) * u + 1)
]


def rows(shape):
    shape.write(path := Path("rows.tmp"))
    lines = path.read_text().splitlines()
    path.unlink()
    return [line for line in lines if not line.startswith("#")]


# Each object, with what the release got from it.
stored = {
    "pulses": [(x, repr(x), x.at(1.25)) for x in pulses],
    "extremals": [(x, x.period, x.at(1.25)) for x in extremals],
    "shapes": [(x, x.shortest_s, rows(x)) for x in shapes],
    "integrals": [(x, str(x.evalf(30))) for x in integrals],
}
Path(sys.argv[1]).write_bytes(pickle.dumps(stored, protocol=4))
