"""The printed paper against what was derived."""

from functools import cache

from twospin_sym.checks.audit import claims, dynamics, integrals, optima
from twospin_sym.checks.audit.finding import Finding

__all__ = ["Finding", "audit"]


@cache
def audit() -> tuple[Finding, ...]:
    """A finding for every numbered equation, table entry and number, in the paper's order."""
    parts = (
        dynamics.section_2,
        dynamics.section_3,
        claims.sections_4_and_5,
        optima.searched_claims,
        integrals.appendix_a,
        dynamics.appendix_b,
        dynamics.appendix_c,
    )
    return tuple(finding for part in parts for finding in part())
