"""`twospin solve`."""

from fractions import Fraction
from pathlib import Path
from typing import Any

import click

from twospin_sym.cli import trajectory
from twospin_sym.cli.common import (
    announce,
    budget_bar,
    digits_option,
    json_option,
    omega_option,
    print_json,
    print_rows,
    progress,
)
from twospin_sym.cli.interruption import kept_if_stopped, name_for_a_part
from twospin_sym.control.flip import flip_angle
from twospin_sym.control.offset import valid_omega
from twospin_sym.control.optimal import Pulse, solve, solve_all
from twospin_sym.control.optimal.bound import GapLeftOpen, valid_share, with_gap_closed
from twospin_sym.control.optimal.problem import Problem, gap
from twospin_sym.errors import InputError
from twospin_sym.files import written_whole
from twospin_sym.numbers.digits import decimal_text
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.parser import exact

_NUMBERS = ("omega", "flip_deg", "t_f", "r0", "s", "phi1", "phi2", "Ts", "delta_alpha")
_SWEEP_POINTS = 101


@click.command("solve")
@omega_option
@click.option(
    "--flip",
    default="90",
    show_default=True,
    metavar="DEGREES",
    help="The angle of spin 1, or excitation, or inversion.",
)
@click.option(
    "--within",
    metavar="EPS",
    help="Prove that no pulse is shorter than (1 − EPS)·t_f. With 0, that this one is the fastest.",
)
@click.option("--all", "every", is_flag=True, help="List the slower extremals too.")
@click.option("--up-to", metavar="T", help="The time limit of --all.  [default: t_f and a period]")
@click.option("--sweep-to", metavar="W", help="Solve at even steps of ω up to W, and give CSV.")
@click.option("--csv", type=trajectory.FILE, help="Write the trajectory, or the sweep.")
@click.option("--plot", type=trajectory.FILE, help="Draw the pulse: a .png, .pdf or .svg file.")
@click.option(
    "--points",
    type=click.IntRange(2, 10_000_000),
    metavar="N",
    help=f"Points of the trajectory, or of the sweep.  [default: enough, or {_SWEEP_POINTS}]",
)
@digits_option(None)
@json_option
def command(
    omega: str,
    flip: str,
    within: str | None,
    every: bool,
    up_to: str | None,
    sweep_to: str | None,
    csv: Path | None,
    plot: Path | None,
    points: int | None,
    digits: int | None,
    as_json: bool,
) -> None:
    """The fastest pulse that turns spin 1 and brings spin 2 back to the north pole.

    It is proved that no pulse is shorter than lower_bound. Up to the threshold and at a resonance
    that equals t_f; elsewhere --within narrows the gap, and --within 0 closes it.
    """
    offset, degrees = valid_omega(omega), flip_angle(flip)
    share = None if within is None else valid_share(within)
    if up_to is not None and not every:
        raise InputError("--up-to goes with --all")
    if points and not (csv or plot or sweep_to):
        raise InputError("--points goes with --csv, --plot or --sweep-to")
    trajectory.require_paths(csv, plot)
    if sweep_to is not None:
        if every or plot or as_json or within:
            raise InputError(
                "a sweep gives CSV; it does not go with --all, --plot, --json or --within"
            )
        _sweep(offset, valid_omega(sweep_to), points or _SWEEP_POINTS, degrees, digits, csv)
        return

    announce(digits)
    pulses, limit = solve_all(offset, degrees, digits, up_to) if every else ([], 0.0)
    best = pulses[0] if every else solve(offset, degrees, digits)
    shortfall = None
    if share is not None:
        try:
            best = _with_gap_closed(Problem(offset, degrees, digits), best, share)
        except GapLeftOpen as error:
            best, shortfall = error.pulse, error
    if csv:
        rows = points or trajectory.points_for(float(offset), float(best.t_f))
        trajectory.write_csv(csv, best.at, exact(decimal_text(best.t_f), "t_f"), rows, digits)
    if plot:
        trajectory.plot_solution(plot, solve(offset, degrees) if digits else best, points)

    summary = _record(best) | {"optimality": best.optimality}
    slower = [_record(pulse) for pulse in pulses[1:]]
    for record in slower:
        record["lower_bound"] = summary["lower_bound"]
    if as_json:
        print_json(summary | ({"up_to": decimal_text(limit), "slower": slower} if every else {}))
    else:
        print_rows((name, _cell(value)) for name, value in summary.items() if value is not None)
    if every and not as_json:
        noun = "extremal" if len(slower) == 1 else "extremals"
        click.echo(f"\n{len(slower)} slower {noun} found up to t = {limit:.6g}")
        _print_table(slower, ("t_f", "r0", "s", "rising", "returns"))
    if shortfall:
        raise shortfall


def _with_gap_closed(problem: Problem, pulse: Pulse, share: float) -> Pulse:
    with budget_bar() as show:

        def report(bound: float, spent: float) -> None:
            show(f"Excluding faster extremals: gap {gap(bound, pulse.duration):.2e}", spent)

        return with_gap_closed(problem, pulse, share, report)


def _record(pulse: Pulse) -> dict[str, Any]:
    numbers = {name: getattr(pulse, name) for name in _NUMBERS}
    return (
        {"kind": pulse.kind}
        | {name: None if x is None else decimal_text(x) for name, x in numbers.items()}
        | {"rising": pulse.rising, "returns": pulse.returns, "error": f"{pulse.error:.1e}"}
        | {"lower_bound": decimal_text(pulse.lower_bound)}
    )


def _cell(value: Any) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _print_table(records: list[dict[str, Any]], names: tuple[str, ...]) -> None:
    if records:
        print_rows([names, *([_cell(record[name]) for name in names] for record in records)])


def _sweep(
    first: Exact, last: Exact, points: int, degrees: Exact, digits: int | None, csv: Path | None
) -> None:
    records: list[dict[str, Any]] = []

    def keep() -> str:
        if not records:
            return "No row was finished."
        _write_sweep(records, path := csv and name_for_a_part(csv))
        place = f"in {path}" if path else "on standard output"
        spared = f"; {csv} is left as it was" if path != csv else ""
        rows = f"{len(records)} of {points} rows, as far as omega = {records[-1]['omega']}"
        return f"Kept {rows}, {place}{spared}."

    with kept_if_stopped(keep):
        for k in progress(range(points), "Solving"):
            omega = first + (last - first) * Fraction(k, points - 1)
            records.append(_record(solve(omega, degrees, digits)))
    _write_sweep(records, csv)


def _write_sweep(records: list[dict[str, Any]], path: Path | None) -> None:
    rows = [records[0].keys(), *(map(_cell, record.values()) for record in records)]
    text = "".join(",".join(row) + "\n" for row in rows)
    if path:
        with written_whole(path) as scratch:
            scratch.write_text(text)
    else:
        click.echo(text, nl=False)
