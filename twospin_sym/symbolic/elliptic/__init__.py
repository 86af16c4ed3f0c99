"""Reduction of ∫R(u)du/√P(u) to Legendre's integrals."""

from twospin_sym.symbolic.elliptic.integrate import integrate_elliptic

__all__ = ["integrate_elliptic"]
