"""The whole road, from the premises to the numbers, and what was found on it."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from ctypes import CDLL
from dataclasses import dataclass, field
from pathlib import Path

from twospin_sym import sources
from twospin_sym.checks import numeric, targets
from twospin_sym.checks.numeric import Case, Check, Outcome
from twospin_sym.checks.scan import wording
from twospin_sym.checks.scan.losses import Scan, scan
from twospin_sym.checks.workers import workers
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.control import compiled
from twospin_sym.errors import ProofError, TwospinError
from twospin_sym.symbolic import Derivation, Formula
from twospin_sym.symbolic.steps.script import reported_at, run_script

# The paper's formulas that lose digits where docs/verification.md says. They draw no warning.
KNOWN_LOSSES = (
    *("table1_real", "table1_complex", "quartic", "start_from_angles", "start_on_sphere"),
    *("singular_end_state", "circular_state", "collinear_state"),
    *("collinear_motion", "general_motion", "state_on_orbit", "state_of_extremal"),
    *("orbit_of_start", "timing_on_orbit", "timing_of_extremal", "extremal_integrals"),
    *("angles_on_rise", "slice_slopes", "goal_error"),
)
_DEAD_WORKER = "a worker process died, perhaps for lack of memory"


@dataclass
class Report:
    digits: int
    derivations: Mapping[str, Derivation] = field(default_factory=dict)
    stale: Mapping[str, str] | None = None  # None where there is no committed code
    outcomes: list[Outcome] = field(default_factory=list)
    scans: list[Scan] = field(default_factory=list)
    c_checked: bool = False
    path: str | None = None  # on which extremals run in doubles; None for a script
    verdicts: Sequence[tuple[str, str]] = ()  # of the audit, by place in the paper
    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # beside those of the steps

    def add(self, outcome: Outcome) -> None:
        self.outcomes.append(outcome)
        self.failures += outcome.failures

    def add_scans(self, scans: Iterable[Scan], known: Sequence[str] = ()) -> None:
        for found in scans:
            self.scans.append(found)
            self.warnings += wording.gaps(found)
            if found.name not in known:
                self.warnings += wording.warnings(found)


def verify_paper(digits: int, progress: sources.Progress) -> Report:
    report = Report(digits, path=compiled.path_in_use(), failures=compiled.faults())
    modules = numeric.route_modules()
    # The routes and the compiler need no derived formula, so they run while this process derives.
    with _compiling(sources.GENERATED, "twospin") as c_library, workers() as pool:
        pending = {x: pool.submit(_followed, x, digits) for x in modules}
        try:
            report.derivations = sources.paper_derivations(progress)
        except ProofError as error:
            report.failures.append(str(error))
            return report
        library = sources.paper_library(report.derivations)
        # By now a worker is idle, and this process still has the audit and the checks before it.
        scanning = _submitted_scans(pool, library, c_library)
        report.stale = Folder(library).differences(sources.GENERATED, exclusive=True)
        report.failures += [f"generated/{name}: {fault}" for name, fault in report.stale.items()]
        if "missing" in report.stale.values():  # every check would only say so again
            return report
        if not report.stale:  # the audit runs the generated code
            _audit(report)
        code = _code(report, library, sources.GENERATED, c_library)
        references: list[tuple[Check, list[Case]]] = []
        for module in progress(modules, "Checking against the independent routes"):
            try:
                followed = pending[module].result()
            except BrokenExecutor:
                report.failures.append(_DEAD_WORKER)
                return report
            except Exception:
                numeric.checks_of(module)  # if it cannot be imported, the traceback tells why
                raise
            for index, (cases, outcome) in enumerate(followed):
                if outcome is None:
                    check = numeric.checks_of(module)[index]
                    references.append((check, cases))
                    outcome = numeric.compare(check, cases, code, digits)
                report.add(outcome)
        if not report.stale:
            try:
                report.add_scans(scanning.result(), KNOWN_LOSSES)
            except BrokenExecutor:
                report.failures.append(_DEAD_WORKER)
    report.failures += numeric.uncovered(library.formulas, references)
    report.warnings += numeric.unreached(library.formulas, references)
    return report


def verify_script(path: Path, digits: int, progress: sources.Progress) -> Report:
    report = Report(digits)
    try:
        script = run_script(path)
    except ProofError as error:
        report.failures.append(str(error))
        return report
    report.derivations, report.warnings = sources.topics(path, script), [*script.warnings]
    verify_exports(report, path.stem, script.derivations, progress, reported_at(path))
    return report


def verify_exports(
    report: Report,
    name: str,
    own: Sequence[Derivation],
    progress: sources.Progress,
    running_routes: AbstractContextManager[None] | None = None,
) -> None:
    """Check and scan the formulas of the report's derivations. Those of `own` need checks."""
    digits = report.digits
    checks = [check for derivation in report.derivations.values() for check in derivation.checks]
    with running_routes or nullcontext():
        references = [
            (check, numeric.reference_cases(check, digits))
            for check in progress(checks, "Following the independent routes")
        ]

    library = sources.named_library(name, {x: y for x, y in report.derivations.items() if y in own})
    # Formulas from elsewhere may share a name with the script's, so each file's are kept apart.
    others = _foreign_libraries(report.derivations.values(), library)
    home = {id(x): file for file, other in others.items() for x in other.formulas}
    home |= {id(x): "" for x in library.formulas}
    for file, part in {"": library, **others}.items():
        chosen = [x for x in references if home.get(id(x[0].about), "") == file]
        with tempfile.TemporaryDirectory() as folder:
            Folder(part).write(root := Path(folder))
            with _compiling(root, part.name) as c_library:
                code = _code(report, part, root, c_library)
                for check, cases in progress(chosen, "Checking the generated code"):
                    report.add(numeric.compare(check, cases, code, digits))
                scanned = progress(part.formulas, "Scanning the doubles")
                report.add_scans(scan(x, code, len(part.formulas)) for x in scanned)
        report.warnings += numeric.unreached(part.formulas, chosen)
        if bare := numeric.uncovered(part.formulas, chosen):
            if file:  # the script did not export them
                report.warnings += [f"{Path(file).name}: {fault}" for fault in bare]
            else:
                report.failures += bare


def _foreign_libraries(derivations: Iterable[Derivation], own: Library) -> dict[str, Library]:
    """The formulas that a script imports from the user's modules or checks, by their file."""
    found = (x for y in derivations for x in (*y.formulas, *(check.about for check in y.checks)))
    files: dict[str, list[Formula]] = {}
    for formula in dict.fromkeys(filter(None, found)):
        if formula not in own.formulas:
            files.setdefault(formula.origin.rpartition(":")[0], []).append(formula)
    return {file: Library("other", [Topic("other", "", x)]) for file, x in files.items()}


def _submitted_scans(
    pool: Executor, library: Library, compiling: Future[CDLL | None]
) -> Future[list[Scan]]:
    c_library = None if compiling.exception() else compiling.result()
    pickled = pickle.dumps(library)  # now, for the pool's thread would see its caches change
    try:
        return pool.submit(_scans, pickled, c_library._name if c_library else None)
    except BrokenExecutor as error:
        (failed := Future[list[Scan]]()).set_exception(error)
        return failed


def _scans(pickled: bytes, binary: str | None) -> list[Scan]:
    library = pickle.loads(pickled)
    code = targets.Code(library, sources.GENERATED, CDLL(binary) if binary else None)
    return [scan(x, code, len(library.formulas)) for x in library.formulas]


def _audit(report: Report) -> None:
    from twospin_sym.checks.audit import audit  # importing it derives, which the workers must not

    try:
        report.verdicts = [(finding.where, finding.verdict) for finding in audit()]
    except TwospinError as error:
        report.failures.append(f"the audit: {error}")


def _followed(module: str, digits: int) -> list[tuple[list[Case], Outcome | None]]:
    """The cases of a module's checks, with the outcome where that needs only the package."""
    package = targets.Code(Library("twospin", []), sources.GENERATED, None)
    followed = []
    for check in numeric.checks_of(module):
        cases = numeric.reference_cases(check, digits)
        alone = check.subjects and "c" not in check.subjects
        followed.append((cases, numeric.compare(check, cases, package, digits) if alone else None))
    return followed


@contextmanager
def _compiling(root: Path, name: str) -> Iterator[Future[CDLL | None]]:
    scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    with scratch as folder, ThreadPoolExecutor(1) as thread:
        yield thread.submit(targets.compiled, root / "c" / f"{name}.c", Path(folder))


def _code(
    report: Report, library: Library, root: Path, compiling: Future[CDLL | None]
) -> targets.Code:
    c_library = None
    try:
        c_library = compiling.result()
    except TwospinError as error:
        report.failures.append(str(error))
    report.c_checked = c_library is not None
    report.warnings += library.not_in_c.values()
    return targets.Code(library, root, c_library)
