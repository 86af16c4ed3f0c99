"""Steps, proofs, first integrals and elliptic reduction. Knows nothing of spins."""

from twospin_sym.symbolic.check import Case
from twospin_sym.symbolic.derivation import Derivation
from twospin_sym.symbolic.domain import Domain
from twospin_sym.symbolic.first_integrals import first_integrals
from twospin_sym.symbolic.flow import rate_along
from twospin_sym.symbolic.formula import Formula
from twospin_sym.symbolic.proof import tidy

__all__ = ["Case", "Derivation", "Domain", "Formula", "first_integrals", "rate_along", "tidy"]
