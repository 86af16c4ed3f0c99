"""What a verification found, as text and as a JSON document."""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from twospin_sym.checks.numeric import DOUBLE_DIGITS
from twospin_sym.checks.scan import wording
from twospin_sym.checks.targets import TARGETS, compiler
from twospin_sym.checks.verification import Report
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.steps.step import Basis, Status, Step
from twospin_sym.symbolic.text.terminal import WIDTH, readable

_KEYS = {
    Status.PROVED: "proved",
    Status.NUMERICAL: "numerical",
    Status.PREMISE: "premises",
    Status.DEFINITION: "definitions",
}
_COLUMNS = {
    Status.PROVED: "proved",
    Status.ARGUED: "argued",
    Status.NUMERICAL: "checked numerically",
    Status.PREMISE: "premises",
    Status.DEFINITION: "definitions",
}
_BASES = {
    Basis.CERTIFICATE: "with a certificate of exact arithmetic alone",
    Basis.BALLS: "in ball arithmetic",
    Basis.SOLVER: "by the solver, z3",
}
_CONFIRMED = "confirmed"
_WIDE, _NARROW = WIDTH + 4, 80


def _counts(*derivations: Derivation) -> dict[str, int]:
    counts = Counter(step.status for derivation in derivations for step in derivation.steps)
    return {key: counts[status] for status, key in _KEYS.items()}


def _steps(report: Report, chosen: Callable[[Step], object]) -> list[tuple[str, Step]]:
    return [
        (topic, step)
        for topic, derivation in report.derivations.items()
        for step in derivation.steps
        if chosen(step)
    ]


def _having(report: Report, kind: Status | Basis) -> list[tuple[str, Step]]:
    return _steps(report, lambda x: kind in (x.status, x.status is Status.PROVED and x.basis))


def _claims(report: Report) -> list[tuple[str, Step]]:
    claiming = (Status.PROVED, Status.CONDITIONAL, Status.ARGUED, Status.NUMERICAL)
    return _steps(report, lambda x: x.status in claiming)


def report_warnings(report: Report) -> list[str]:
    of_steps = _steps(report, lambda step: step.warnings and step.status is not Status.OUT_OF_DATE)
    listed = (f"{topic}: {x.name}: {warning}" for topic, x in of_steps for warning in x.warnings)
    return [*listed, *report.warnings]


def _claim_document(topic: str, step: Step) -> dict[str, object]:
    statement = step.relation and f"{readable(step.lhs)} {step.relation} {readable(step.rhs)}"
    return {
        "topic": topic,
        "step": step.name,
        "status": step.status.name.lower(),
        "basis": step.basis and step.basis.name.lower(),
        "statement": statement or None,
        "hypotheses": [{"words": x.words, "items": x.items()} for x in step.clauses],
        "points": step.points,
    }


def report_document(report: Report) -> dict[str, object]:
    def named(kind: Status | Basis) -> list[dict[str, str]]:
        return [{"topic": topic, "step": step.name} for topic, step in _having(report, kind)]

    return {
        "ok": not report.failures,
        "digits": report.digits,
        "steps": _counts(*report.derivations.values()),
        "topics": {topic: _counts(x) for topic, x in report.derivations.items()},
        "bases": {basis.name.lower(): len(_having(report, basis)) for basis in Basis},
        "judged": len(_steps(report, lambda step: step.points)),
        "numerical_only": named(Status.NUMERICAL),
        "conditional": named(Status.CONDITIONAL),
        "argued": named(Status.ARGUED),
        "claims": [_claim_document(*claim) for claim in _claims(report)],
        "fresh": None if report.stale is None else not report.stale,
        "c_checked": report.c_checked,
        "path_in_use": report.path,
        "checks": [
            {
                "formula": x.formula,
                "route": x.route,
                "ok": not x.failures,
                "cases": x.cases,
                "digits": x.digits,
            }
            for x in report.outcomes
        ],
        "scans": [wording.document(x) for x in report.scans],
        "audit": [{"where": where, "verdict": verdict} for where, verdict in report.verdicts],
        "warnings": report_warnings(report),
        "failures": report.failures,
    }


def report_text(report: Report, *, verbose: bool = False, claims: bool = True) -> str:
    """A script's report is always whole. The paper's is a summary, unless `verbose`."""
    of_script = report.path is None
    # The paper's steps are too many, and `derive` shows them.
    lines = [f"{step}\n" for step in claims_shown(report)] if of_script and claims else []
    lines += _lines(report, of_script, brief=not (of_script or verbose))
    return "\n".join(lines).lstrip("\n")


def claims_shown(report: Report) -> list[Step]:
    return [replace(step, text="", warnings=()) for _, step in _claims(report)]


def _lines(report: Report, of_script: bool, *, brief: bool) -> Iterator[str]:
    width = _NARROW if brief else _WIDE
    if report.derivations:
        yield from _proof_lines(report, width, brief=brief)
    if report.stale is not None:
        fresh = "generated/ is what the derivations produce."
        yield f"\n{'generated/ is out of date: run `twospin generate`.' if report.stale else fresh}"
    if report.outcomes:
        yield from _check_lines(report, brief=brief)
    if report.scans:
        yield from _scan_lines(report, width, in_full=of_script)
    if report.verdicts:
        faulty = [where for where, verdict in report.verdicts if verdict != _CONFIRMED]
        yield (
            f"\nThe printed paper: {len(report.verdicts) - len(faulty)} places confirmed, "
            f"{len(faulty)} with a known fault{'' if brief else '; `twospin audit` shows them'}."
        )
    if warnings := report_warnings(report):
        yield "\nWarnings:"
        yield from (line for warning in warnings for line in _item(warning, width))
    remark = f", with {len(warnings)} warning{'s' * (len(warnings) > 1)}" if warnings else ""
    yield "\nFAILED" if report.failures else f"\nOK{remark}"
    yield from (f"  {failure}" for failure in report.failures)


def _proof_lines(report: Report, width: int, *, brief: bool) -> Iterator[str]:
    counts = {topic: Counter(x.status for x in y.steps) for topic, y in report.derivations.items()}
    total = sum(counts.values(), Counter[Status]())
    if brief:
        counts = {f"in {len(counts)} topics": total}
    elif len(counts) > 1:
        counts["in all"] = total
    rows = [[topic, *(str(count[x]) for x in _COLUMNS)] for topic, count in counts.items()]
    yield from _table([["Steps", *_COLUMNS.values()], *rows])
    if proved := _having(report, Status.PROVED):
        yield f"\nProved steps: {len(proved)}"
        counted = [(len(_having(report, basis)), words) for basis, words in _BASES.items()]
        judged = [step.points for _, step in proved if step.points]
        yield from (f"{count:5} {words}" for count, words in counted if count)
        yield f"{len(proved):5} can be replayed, from what `twospin derive --format json` exports"
        yield f"{len(judged):5} confirmed by the independent judge, at {sum(judged)} points in all"
    for kind, heading in (
        (Basis.BALLS, "Proved with the help of ball arithmetic:"),
        (Basis.SOLVER, "Proved with the help of the solver:"),
        (Status.CONDITIONAL, "Not proved, but shown to follow from a premise or an argument:"),
        (Status.ARGUED, "Argued, not machine-checked; `twospin derive` shows the arguments:"),
        (Status.NUMERICAL, "Checked numerically only:"),
    ):
        if (steps := _having(report, kind)) and not (brief and isinstance(kind, Basis)):
            yield f"\n{heading}"
            for topic, own in groupby(steps, lambda x: x[0]):
                counts_by_name = Counter(step.name for _, step in own).items()
                names = [x if count == 1 else f"{x} ({count} steps)" for x, count in counts_by_name]
                for name in ["; ".join(names)] if brief else names:
                    yield from _item(f"{topic}: {name}", width)
    if not _having(report, Status.NUMERICAL):
        yield "\n" * (not brief) + "No step rests on a numerical check."


def _item(text: str, width: int, indent: str = "  ") -> list[str]:
    # A hyphen may be that of 1e-9.
    return textwrap.wrap(
        text, width, initial_indent=indent, subsequent_indent=" " * 6, break_on_hyphens=False
    )


def _check_lines(report: Report, *, brief: bool) -> Iterator[str]:
    yield (
        "\nWorst digits of agreement, at the author's cases only.\n"
        f"{report.digits} are required of mpmath and flint, and {DOUBLE_DIGITS} of numpy and c:"
    )
    yield from _worst_digits(report) if brief else _check_table(report)
    if not report.c_checked:
        cause = (
            "it did not compile" if compiler() else "it needs a compiler ($CC, cc, gcc or clang)"
        )
        yield f"C was not checked: {cause}."
    if report.path:
        yield f"Extremals in doubles were checked on the path in use: {report.path}."


def _worst_digits(report: Report) -> list[str]:
    found = {x: [y.digits[x] for y in report.outcomes if x in y.digits] for x in TARGETS}
    worst = ", ".join(f"{target} {min(digits)}" for target, digits in found.items() if digits)
    return [f"  {worst or 'none'}, in {len(report.outcomes)} checks; --verbose lists them."]


def _check_table(report: Report) -> Iterator[str]:
    rows = [
        [x.formula, str(x.cases), *(str(x.digits.get(target, "-")) for target in TARGETS)]
        for x in report.outcomes
    ]
    routes = ["route", *(x.route for x in report.outcomes)]
    for line, route in zip(_table([["Formula", "cases", *TARGETS], *rows]), routes, strict=True):
        yield f"{line}  {route}"


def _scan_lines(report: Report, width: int, *, in_full: bool) -> Iterator[str]:
    where = "" if width == _NARROW else " of each domain"
    yield f"\nDoubles against balls, at seeded points{where}. Nothing is known of others."
    if not in_full:
        yield from _item(wording.summary(report.scans), width)
        return
    for scan in report.scans:
        where, *seen = wording.account(scan)
        yield from _item(where, width)
        yield from (line for text in seen for line in _item(text, width, "    "))


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
