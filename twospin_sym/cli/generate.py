"""`twospin generate`."""

from pathlib import Path

import click

from twospin_sym import sources
from twospin_sym.cli.common import progress, warn
from twospin_sym.errors import InputError


@click.command("generate")
@click.argument("script", required=False, type=click.Path(path_type=Path), metavar="[SCRIPT.py]")
@click.option(
    "--check", is_flag=True, help="Write nothing; fail on a stale, missing or orphan file."
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="The folder to write. Needed with a script; else the package's own generated/.",
)
def command(script: Path | None, check: bool, out: Path | None) -> None:
    """Write mpmath, NumPy, FLINT, C and LaTeX code from the derived formulas."""
    root = out or sources.GENERATED
    if script is None:
        library = sources.paper_library(sources.paper_derivations(progress))
    elif root.resolve() == sources.GENERATED:
        raise InputError("a script needs a folder of its own for its code: add --out DIR")
    else:
        library = sources.script_library(script, sources.script_derivations(script))
        if not library.formulas:
            raise InputError(f"{script} exports no formula; declare one with derivation.export")
    sources.generate(library, root, click.echo, warn, check=check)
