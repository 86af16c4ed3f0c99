"""The whole road, from the premises to the numbers, and what was found on it."""

import multiprocessing
import signal
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from twospin_sym.checks import numeric, sources, targets
from twospin_sym.checks.numeric import Case, Check, Outcome
from twospin_sym.codegen.folder import Folder, Library
from twospin_sym.errors import ProofError, TwospinError
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.script import reported_at

_WORKERS = 2

References = Sequence[tuple[Check, Sequence[Case]]]


@dataclass
class Report:
    digits: int
    derivations: Mapping[str, Derivation] = field(default_factory=dict)
    stale: Mapping[str, str] | None = None  # None where there is no committed code
    outcomes: list[Outcome] = field(default_factory=list)
    c_checked: bool = False
    verdicts: Sequence[tuple[str, str]] = ()  # of the audit, by place in the paper
    failures: list[str] = field(default_factory=list)


def verify_paper(digits: int, progress: sources.Progress) -> Report:
    report = Report(digits)
    modules = numeric.route_modules()
    # The routes need no derived formula, so other processes follow them while this one derives.
    with multiprocessing.get_context("spawn").Pool(_WORKERS, _ignore_interrupts) as pool:
        pending = {x: pool.apply_async(_cases_of, (x, digits)) for x in modules}
        try:
            report.derivations = sources.paper_derivations(progress)
        except ProofError as error:
            report.failures.append(str(error))
            return report
        library = sources.paper_library(report.derivations)
        report.stale = Folder(library).differences(sources.GENERATED, exclusive=True)
        report.failures += [f"generated/{name}: {fault}" for name, fault in report.stale.items()]
        if "missing" in report.stale.values():  # every check would only say so again
            return report
        if not report.stale:  # the audit runs the generated code
            _audit(report)
        references = [
            pair
            for module in progress(modules, "Following the independent routes")
            for pair in zip(numeric.checks_of(module), pending[module].get(), strict=True)
        ]
    _check_code(report, library, sources.GENERATED, references, progress)
    return report


def verify_script(path: Path, digits: int, progress: sources.Progress) -> Report:
    report = Report(digits)
    try:
        report.derivations = sources.script_derivations(path)
    except ProofError as error:
        report.failures.append(str(error))
        return report
    library = sources.script_library(path, report.derivations)
    checks = [check for derivation in report.derivations.values() for check in derivation.checks]
    with reported_at(path):
        references = [
            (check, numeric.reference_cases(check, digits))
            for check in progress(checks, "Following the independent routes")
        ]
    with tempfile.TemporaryDirectory() as root:
        Folder(library).write(Path(root))
        _check_code(report, library, Path(root), references, progress)
    return report


def _audit(report: Report) -> None:
    from twospin_sym.checks.audit import audit  # importing it derives, which the workers must not

    try:
        report.verdicts = [(finding.where, finding.verdict) for finding in audit()]
    except TwospinError as error:
        report.failures.append(f"the audit: {error}")


def _ignore_interrupts() -> None:
    """Ctrl-C reaches the workers too. The parent ends them, with no traceback from each."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _cases_of(module: str, digits: int) -> list[list[Case]]:
    return [numeric.reference_cases(check, digits) for check in numeric.checks_of(module)]


def _check_code(
    report: Report, library: Library, root: Path, references: References, progress: sources.Progress
) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        c_library = None
        try:
            c_library = targets.compiled(root / "c" / f"{library.name}.c", Path(scratch))
        except TwospinError as error:
            report.failures.append(str(error))
        report.c_checked = c_library is not None
        code = targets.Code(library, root, c_library)
        for check, cases in progress(references, "Checking the generated code"):
            report.outcomes.append(numeric.compare(check, cases, code, report.digits))
            report.failures += report.outcomes[-1].failures
    report.failures += numeric.uncovered(library.formulas, references)
