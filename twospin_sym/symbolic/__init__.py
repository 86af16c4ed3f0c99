"""Steps, proofs, first integrals and elliptic reduction. Knows nothing of spins."""

from typing import TYPE_CHECKING

from twospin_sym import lazy
from twospin_sym.symbolic import moved

if TYPE_CHECKING:
    from twospin_sym.symbolic.compute.conserved import first_integrals as first_integrals
    from twospin_sym.symbolic.elliptic import invert_elliptic as invert_elliptic
    from twospin_sym.symbolic.extremals.pontryagin import pontryagin as pontryagin
    from twospin_sym.symbolic.language.cases import Case as Case
    from twospin_sym.symbolic.language.domain import Domain as Domain
    from twospin_sym.symbolic.language.flow import rate_along as rate_along
    from twospin_sym.symbolic.language.formula import Formula as Formula
    from twospin_sym.symbolic.search.simplify import tidy as tidy
    from twospin_sym.symbolic.steps.derivation import Derivation as Derivation

# Imported on first use, since the kernel below must load where SymPy cannot.
_HOMES = {
    "Case": "language.cases",
    "Derivation": "steps.derivation",
    "Domain": "language.domain",
    "Formula": "language.formula",
    "first_integrals": "compute.conserved",
    "invert_elliptic": "elliptic",
    "pontryagin": "extremals.pontryagin",
    "rate_along": "language.flow",
    "tidy": "search.simplify",
}
__all__ = sorted(_HOMES)
moved.install()
__getattr__, __dir__ = lazy.exports(__name__, _HOMES)
