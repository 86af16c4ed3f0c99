"""`Derivation.verify`: the verification of a script, for a derivation that is in memory."""

from twospin_sym.checks.report import claims_shown, report_text, report_warnings
from twospin_sym.checks.verification import Report, verify_exports
from twospin_sym.errors import InputError
from twospin_sym.numbers.digits import MOST_DIGITS
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.text.notebook import markdown


class Verification:
    """Prints as the report of `twospin verify`, and is true if it is `ok`."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self.ok = not report.failures
        self.failures, self.warnings = report.failures, report_warnings(report)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return report_text(self._report)

    def _repr_markdown_(self) -> str:
        claims = markdown([row for step in claims_shown(self._report) for row in step._rows()])
        return f"{claims}\n\n````text\n{report_text(self._report, claims=False)}\n````".lstrip()


def verify(derivation: Derivation, name: str, digits: int, faults: list[str]) -> Verification:
    if isinstance(digits, bool) or not isinstance(digits, int) or not 0 < digits <= MOST_DIGITS:
        raise InputError(f"`digits` must be a whole number from 1 to {MOST_DIGITS}, not {digits!r}")
    if not (derivation.steps or derivation.formulas or derivation.checks):
        raise InputError(f"“{derivation.title}” states no step and exports no formula")
    report = Report(digits, {name: derivation}, failures=faults)
    verify_exports(report, name, [derivation], lambda items, description: items)
    return Verification(report)
