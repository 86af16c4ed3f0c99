"""`integrate_elliptic`: one call with `.evalf(50)`, each with SymPy's cache emptied first."""

import time

import sympy as sp

from twospin_sym import integrate_elliptic
from twospin_sym.symbolic import Derivation

u, u1, u2, u3 = sp.symbols("u u1 u2 u3", real=True)
CASES = {
    "first kind, four real roots": (1, (1 - u**2) * (4 - u**2), (u, 0, 1), ()),
    "irreducible cubic, a double pole": (u**3 / (u + 3) ** 2, u**3 + u + 1, (u, 0, 1), ()),
    "no real root, complex poles": (1 / (u**2 + 1) ** 2, u**4 + u + 1, (u, 0, sp.oo), ()),
    "coefficients with √2 and π": (u, sp.pi * u**3 + sp.sqrt(2) * u + 1, (u, 0, 1), ()),
    "an irreducible quintic of poles": (1 / (u**5 - u + 3), 1 - u**3, (u, 0, 1), ()),
    "symbolic roots": (
        1 / (1 - u**2),
        (u - u1) * (u - u2) * (u - u3),
        (u, u1, u2),
        [-1, u1, u2, 1, u3],
    ),
}


def seconds(case: str, derivation: Derivation | None) -> str:
    R, P, limits, order = CASES[case]
    sp.core.cache.clear_cache()
    start = time.process_time()
    integrate_elliptic(R, P, limits, order=order, derivation=derivation).evalf(50)
    return f"{time.process_time() - start:.2f} s"


def rows() -> list[tuple[str, str, str]]:
    return [
        (
            f"integrate_elliptic: {case}",
            f"{seconds(case, None)}; with proofs {seconds(case, Derivation(case))}",
            "under 2 s",
        )
        for case in CASES
    ]
