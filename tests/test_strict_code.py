"""Code in doubles passes on a nan, and its C compiles with no warning."""

import math

import pytest
import sympy as sp

from twospin_sym.checks import targets
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.functions import cn, dn, elliprf, elliprj, root_of, sn

x, y, z, w = sp.symbols("x y z w", real=True)
VALUES = [
    *(f(x) for f in (sp.Heaviside, sp.sign, sp.floor, sp.sinc, sp.acot, sp.elliptic_k)),
    *(f(x, y) for f in (sn, cn, dn, sp.Min, sp.Max, sp.atan2, sp.elliptic_f, sp.elliptic_e)),
    *(sp.Heaviside(x, 1), sp.elliptic_e(x), sp.elliptic_pi(x, y), sp.elliptic_pi(x, y, z)),
    *(elliprf(x, y, z), elliprj(0, x, 1, y), root_of(w**3 - x, (w, 0, 9))),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    derivation, root = Derivation("Strict"), tmp_path_factory.mktemp("strict")
    for i, value in enumerate(VALUES):
        derivation.export(f"f{i}", sorted(value.free_symbols, key=str), {"value": value})
    library = Library("strict", [Topic("strict", "Strict", derivation.formulas)])
    Folder(library).write(root)
    return library, root


@pytest.mark.parametrize("level", ["-O2", "-O3"])
def test_a_nan_in_any_input_gives_nan(folder, level):
    library, root = folder
    flags = [*targets.C_FLAGS, level, "-Werror"]
    code = targets.Code(library, root, targets.compiled(root / "c" / "strict.c", root, flags))
    for formula in library.formulas:
        for target in set(code.targets) & set(targets.IN_DOUBLES):
            for spoilt in formula.inputs:
                point = [math.nan if symbol == spoilt else 0.5 for symbol in formula.inputs]
                assert math.isnan(code.function(target, formula)(*point)[0]), (target, formula)
