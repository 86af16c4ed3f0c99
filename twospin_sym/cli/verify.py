"""`twospin verify`."""

import gc
from pathlib import Path

import click

from twospin_sym.checks.report import report_document, report_text
from twospin_sym.checks.verification import verify_paper, verify_script
from twospin_sym.cli.common import digits_option, json_option, print_json, progress

_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000  # nearly all that SymPy makes stays in use


@click.command("verify")
@click.argument("script", required=False, type=click.Path(path_type=Path), metavar="[SCRIPT.py]")
@digits_option(50)
@click.option("--verbose", is_flag=True, help="List the paper's topics, steps and checks.")
@json_option
@click.pass_context
def command(
    ctx: click.Context, script: Path | None, digits: int, verbose: bool, as_json: bool
) -> None:
    """Rederive and prove every step, and check the generated code against independent routes."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    report = verify_script(script, digits, progress) if script else verify_paper(digits, progress)
    if as_json:
        print_json(report_document(report))
    else:
        click.echo(report_text(report, verbose=verbose))
    ctx.exit(1 if report.failures else 0)
