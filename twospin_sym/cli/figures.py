"""`twospin figures`."""

from pathlib import Path

import click

from twospin_sym.cli.common import progress
from twospin_sym.errors import InputError
from twospin_sym.files import require_writable

_NUMBERS = range(1, 11)


@click.command("figures")
@click.argument("numbers", nargs=-1, metavar="[NUMBER ...]")
@click.option("--out", required=True, metavar="DIR", help="The folder; it is made if need be.")
@click.option(
    "--format",
    type=click.Choice(["png", "pdf"], case_sensitive=False),
    default="png",
    show_default=True,
    help="Of the pictures.",
)
def command(numbers: tuple[str, ...], out: str, format: str) -> None:
    """Redraw figures of the paper from computation: all ten, or those with these numbers.

    The plotted data go beside each picture as CSV. Files of the same names are replaced.
    """
    chosen = list(dict.fromkeys(map(_figure_number, numbers))) or _NUMBERS
    folder = _made_folder(out)

    from twospin_sym.plots.figures import files_of, write_figure

    for number in chosen:
        for path in files_of(number, folder, format):
            require_writable(path)
    for number in chosen:
        for path in write_figure(number, folder, format, progress):
            click.echo(path)


def _figure_number(text: str) -> int:
    if text.lstrip("0") not in map(str, _NUMBERS):
        raise InputError(f"there is no figure {text!r}: the paper's are numbered 1 to 10")
    return int(text.lstrip("0"))


def _made_folder(name: str) -> Path:
    if not name:
        raise InputError("--out is empty; use . for the current folder")
    try:
        Path(name).mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"cannot write in {name}: it is not a folder") from None
    except OSError as error:
        raise InputError(f"cannot make the folder {name}: {error.strerror}") from None
    return Path(name)
