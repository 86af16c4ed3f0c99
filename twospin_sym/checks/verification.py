"""The whole road, from the premises to the numbers, and what was found on it."""

import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, field
from pathlib import Path

from twospin_sym import sources
from twospin_sym.checks import numeric, targets
from twospin_sym.checks.numeric import Case, Check, Outcome
from twospin_sym.checks.workers import workers
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.errors import ProofError, TwospinError
from twospin_sym.symbolic import Derivation, Formula
from twospin_sym.symbolic.script import reported_at, run_script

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
    warnings: list[str] = field(default_factory=list)  # beside those of the steps


def verify_paper(digits: int, progress: sources.Progress) -> Report:
    report = Report(digits)
    modules = numeric.route_modules()
    # The routes need no derived formula, so other processes follow them while this one derives.
    with workers() as pool:
        pending = {x: pool.submit(_cases_of, x, digits) for x in modules}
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
        try:
            references = [
                pair
                for module in progress(modules, "Following the independent routes")
                for pair in zip(numeric.checks_of(module), pending[module].result(), strict=True)
            ]
        except BrokenExecutor:
            report.failures.append("a worker process died, perhaps for lack of memory")
            return report
    _check_code(report, library, sources.GENERATED, references, progress)
    report.failures += numeric.uncovered(library.formulas, references)
    return report


def verify_script(path: Path, digits: int, progress: sources.Progress) -> Report:
    report = Report(digits)
    try:
        script = run_script(path)
    except ProofError as error:
        report.failures.append(str(error))
        return report
    report.derivations, report.warnings = sources.topics(path, script), [*script.warnings]
    checks = [check for derivation in report.derivations.values() for check in derivation.checks]
    with reported_at(path):
        references = [
            (check, numeric.reference_cases(check, digits))
            for check in progress(checks, "Following the independent routes")
        ]

    def check_code(library: Library, *, own: bool) -> References:
        """Run the checks that are about this library's formulas, not merely of their names."""
        about = {id(formula) for formula in library.formulas} | ({id(None)} if own else set())
        chosen = [x for x in references if id(script.checked.get(id(x[0]))) in about]
        with tempfile.TemporaryDirectory() as root:
            Folder(library).write(Path(root))
            _check_code(report, library, Path(root), chosen, progress)
        return chosen

    own = {name: x for name, x in report.derivations.items() if x in script.derivations}
    library = sources.script_library(path, own)
    report.failures += numeric.uncovered(library.formulas, check_code(library, own=True))

    # Formulas from elsewhere may share a name with the script's, so each file's are kept apart.
    imported = [x for y in script.imported.values() for z in y for x in z.formulas]
    files: dict[str, dict[int, Formula]] = {}
    for formula in (*imported, *script.checked.values()):
        if not any(formula is x for x in library.formulas):
            files.setdefault(formula.origin.rpartition(":")[0], {})[id(formula)] = formula
    for file, formulas in files.items():
        chosen = check_code(Library("other", [Topic("other", "", [*formulas.values()])]), own=False)
        bare = numeric.uncovered([x for x in imported if id(x) in formulas], chosen)
        report.warnings += [f"{Path(file).name}: {fault}" for fault in bare]
    return report


def _audit(report: Report) -> None:
    from twospin_sym.checks.audit import audit  # importing it derives, which the workers must not

    try:
        report.verdicts = [(finding.where, finding.verdict) for finding in audit()]
    except TwospinError as error:
        report.failures.append(f"the audit: {error}")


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
    report.warnings += numeric.unreached(library.formulas, references)
