"""The errata as a Markdown page. Run this module to print docs/errata.md."""

from collections.abc import Iterator, Sequence

from twospin_sym.checks.audit import Finding, audit
from twospin_sym.symbolic.text.typeset import inline

_INTRODUCTION = """\
# Errata

These notes are for readers of Van Damme, Ansel, Glaser and Sugny, *Time-optimal selective pulses of
two uncoupled spin 1/2 particles* (arXiv:1810.07134), who want to compute with its formulas. The
paper's method and its conclusions stand. What follows are slips of typesetting, cases left
implicit, and one optimum that can be located more finely.

`twospin audit` compares {total} places in the paper with what this project derives, and confirms
{confirmed}. This page is generated from the other {faults}. Each corrected formula is proved equal
to the derived one. Terms may stand in another order than in the paper.

Eq. 17 leaves the sign of each sum of Table 1 open, so entries are compared under the sign of their
own sum. `twospin table1` shows what the entries below do to the integrals ([table1.md](table1.md)).
The paper's conjecture holds: [no field is faster](optimality.md) than its singular pulse, and up to
a constant phase no other is as fast. The same is [proved](optimality.md#the-exact-proof) of the
regular pulse at ω = 1 and 90°. `twospin solve --within 0` proves it for other pairs, one at a time.
"""


def markdown(findings: Sequence[Finding]) -> str:
    faults = [finding for finding in findings if finding.is_fault]
    counts = {"total": len(findings), "faults": len(faults)}
    introduction = _INTRODUCTION.format(**counts, confirmed=len(findings) - len(faults))
    return introduction + "".join(f"\n{block}\n" for x in faults for block in _blocks(x))


def _blocks(fault: Finding) -> Iterator[str]:
    yield f"## {fault.where}"
    yield f"**{fault.verdict.capitalize()}** ({fault.basis}). {fault.note}"
    if fault.subject is None:
        yield f"- Printed: {fault.printed}.\n- Corrected: {fault.corrected}."
    else:
        for label, side in (("Printed", fault.printed), ("Corrected", fault.corrected)):
            yield f"{label}:\n\n```math\n{inline(fault.subject)} = {inline(side)}\n```"
    if example := fault.counterexample:
        yield f"| at | as printed | correct |\n|---|---|---|\n| {' | '.join(example)} |"


if __name__ == "__main__":
    print(markdown(audit()), end="")
