"""Options and output that the subcommands share."""

import json
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import click

from twospin_sym.numbers.digits import MOST_DIGITS

Item = TypeVar("Item")
Command = TypeVar("Command", bound=Callable[..., Any])

_SECONDS_BETWEEN_LOG_LINES = 2
_MANY_DIGITS = 2000
_NEGLIGIBLE = re.compile(r"(?<!\S)0(?=e-\d+(?!\S))")  # the 0 of 0e-140

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
omega_option = click.option(
    "--omega", required=True, metavar="W", help="The offset ω, in units of the field limit."
)


def digits_option(default: int | None) -> Callable[[Command], Command]:
    return click.option(
        "--digits",
        type=click.IntRange(1, MOST_DIGITS),
        default=default,
        show_default=True if default else "doubles",
        metavar="N",
        help="Significant digits.",
    )


def print_json(document: object) -> None:
    """Real numbers in `document` must be decimal strings already."""
    click.echo(json.dumps(document, indent=2, ensure_ascii=False))


def print_rows(rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns. Long numbers are never wrapped or cut, and 0e-140 reads 0±1e-140."""
    listed = [[_NEGLIGIBLE.sub("0±1", cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*listed, strict=True)]
    for row in listed:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


def announce(digits: int | None) -> None:
    """Say so before work at many digits, which has no steps to count."""
    if digits and digits > _MANY_DIGITS:
        click.echo(f"Working to {digits:,} digits; this takes a while.", err=True)


def warn(message: str) -> None:
    click.echo(f"Warning: {message}", err=True)


def progress(items: Sequence[Item], description: str) -> Iterator[Item]:
    """Yield `items` with a bar on a terminal, or an occasional line in a log."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import track

        yield from track(items, description, console=Console(stderr=True), transient=True)
        return
    log = _occasional_log()
    for done, item in enumerate(items):
        log(f"{description}: {done} of {len(items)}")
        yield item


@contextmanager
def budget_bar() -> Iterator[Callable[[str, float], None]]:
    """For work with no steps to count: a function that shows its state and the budget spent."""
    if not sys.stderr.isatty():
        log = _occasional_log(first_at_once=True)
        yield lambda state, spent: log(f"{state}, {spent:.0%} of the budget spent")
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn

    share = "{task.percentage:.0f}% of the budget"
    columns = SpinnerColumn(), "{task.description}", BarColumn(), share
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Working", total=1)
        yield lambda state, spent: bar.update(task, description=state, completed=spent)


def _occasional_log(first_at_once: bool = False) -> Callable[[str], None]:
    due = time.monotonic() + (0 if first_at_once else _SECONDS_BETWEEN_LOG_LINES)

    def log(line: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            click.echo(line, err=True)
            due = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES

    return log
