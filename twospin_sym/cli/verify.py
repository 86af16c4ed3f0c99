"""`twospin verify`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from twospin_sym.checks.numeric import DOUBLE_DIGITS
from twospin_sym.checks.targets import TARGETS
from twospin_sym.checks.verification import Report, verify_paper, verify_script
from twospin_sym.cli.common import digits_option, json_option, print_json, progress
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.step import Status, Step

_KEYS = {
    Status.PROVED: "proved",
    Status.NUMERICAL: "numerical",
    Status.PREMISE: "premises",
    Status.DEFINITION: "definitions",
}
_CONFIRMED = "confirmed"


@click.command("verify")
@click.argument("script", required=False, type=click.Path(path_type=Path), metavar="[SCRIPT.py]")
@digits_option(50)
@json_option
@click.pass_context
def command(ctx: click.Context, script: Path | None, digits: int, as_json: bool) -> None:
    """Rederive and prove every step, and check the generated code against independent routes."""
    report = verify_script(script, digits, progress) if script else verify_paper(digits, progress)
    if as_json:
        print_json(_document(report))
    else:
        click.echo("\n".join(_lines(report)))
    ctx.exit(1 if report.failures else 0)


def _counts(*derivations: Derivation) -> dict[str, int]:
    counts = Counter(step.status for derivation in derivations for step in derivation.steps)
    return {key: counts[status] for status, key in _KEYS.items()}


def _unproved(report: Report) -> list[tuple[str, Step]]:
    return [
        (topic, step)
        for topic, derivation in report.derivations.items()
        for step in derivation.steps
        if step.status is Status.NUMERICAL
    ]


def _document(report: Report) -> dict[str, object]:
    return {
        "ok": not report.failures,
        "digits": report.digits,
        "steps": _counts(*report.derivations.values()),
        "topics": {topic: _counts(x) for topic, x in report.derivations.items()},
        "numerical_only": [{"topic": x, "step": step.name} for x, step in _unproved(report)],
        "fresh": None if report.stale is None else not report.stale,
        "c_checked": report.c_checked,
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
        "audit": [{"where": where, "verdict": verdict} for where, verdict in report.verdicts],
        "failures": report.failures,
    }


def _lines(report: Report) -> Iterator[str]:
    if report.derivations:
        yield from _proof_lines(report)
    if report.stale is not None:
        fresh = "generated/ is what the derivations produce."
        yield f"\n{'generated/ is out of date: run `twospin generate`.' if report.stale else fresh}"
    if report.outcomes:
        yield from _check_lines(report)
    if report.verdicts:
        faulty = [where for where, verdict in report.verdicts if verdict != _CONFIRMED]
        yield (
            f"\nThe printed paper: {len(report.verdicts) - len(faulty)} places confirmed, "
            f"{len(faulty)} with a known fault; `twospin audit` shows them."
        )
    yield "\nFAILED" if report.failures else "\nOK"
    yield from (f"  {failure}" for failure in report.failures)


def _proof_lines(report: Report) -> Iterator[str]:
    counts = {topic: _counts(x) for topic, x in report.derivations.items()}
    if len(counts) > 1:
        counts["in all"] = _counts(*report.derivations.values())
    rows = [[topic, *map(str, count.values())] for topic, count in counts.items()]
    yield from _table(
        [["Steps", "proved", "checked numerically", "premises", "definitions"], *rows]
    )
    if unproved := _unproved(report):
        yield "\nSign and branch conditions that are checked numerically only:"
        yield from (f"  {topic}: {step.name}" for topic, step in unproved)
    else:
        yield "\nNo step rests on a numerical check."


def _check_lines(report: Report) -> Iterator[str]:
    yield (
        f"\nWorst digits of agreement; {report.digits} are required of mpmath and flint, "
        f"and {DOUBLE_DIGITS} of numpy and c:"
    )
    rows = [
        [x.formula, str(x.cases), *(str(x.digits.get(target, "-")) for target in TARGETS)]
        for x in report.outcomes
    ]
    routes = ["route", *(x.route for x in report.outcomes)]
    for line, route in zip(_table([["Formula", "cases", *TARGETS], *rows]), routes, strict=True):
        yield f"{line}  {route}"
    if not report.c_checked:
        yield "C was not checked: it needs a working compiler ($CC, cc, gcc or clang)."


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
