"""`twospin derive`."""

import json
from pathlib import Path

import click

from twospin_sym.checks.sources import paper_derivation, paper_derivations, script_derivations
from twospin_sym.cli.common import progress
from twospin_sym.codegen.document import document
from twospin_sym.derivations import TOPICS
from twospin_sym.errors import InputError
from twospin_sym.symbolic import Derivation
from twospin_sym.symbolic.certificates import certificates_document

_TITLE = "Time-optimal selective pulses for two spins: the derivation"
_INTRODUCTION = (
    "Equation numbers are those of Van Damme, Ansel, Glaser and Sugny, “Time-optimal selective "
    "pulses of two uncoupled spin 1/2 particles”, arXiv:1810.07134."
)


@click.command("derive", epilog=f"Topics, in reading order: {', '.join(TOPICS)}.")
@click.argument("source", required=False, metavar="[TOPIC | SCRIPT.py]")
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "latex", "json"]),
    default="text",
    show_default=True,
    help="latex gives a whole document, and json the certificates.",
)
def command(source: str | None, style: str) -> None:
    """Derive, prove and show the steps of one topic, of all, or of your own script."""
    derivations = _derivations(source)
    listed = list(derivations.values())
    if style == "json":
        click.echo(json.dumps(certificates_document(derivations), ensure_ascii=False))
    elif style == "text":
        click.echo("\n\n\n".join(map(str, listed)))
    elif source is None:
        click.echo(document(_TITLE, _INTRODUCTION, listed))
    else:
        click.echo(document(listed[0].title, _INTRODUCTION * (source in TOPICS), listed))


def _derivations(source: str | None) -> dict[str, Derivation]:
    if source is None:
        return paper_derivations(progress)
    if source in TOPICS:
        return {source: paper_derivation(source)}
    if source.endswith(".py"):
        return script_derivations(Path(source))
    raise InputError(f"{source!r} is neither a SCRIPT.py nor a topic: {', '.join(TOPICS)}")
