"""`twospin pulse`."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from twospin_sym.cli.common import json_option, print_json, progress, warn
from twospin_sym.errors import InputError
from twospin_sym.files import require_writable, written_whole
from twospin_sym.lab.ambiguity import plain_dashes
from twospin_sym.lab.design import shaped_pulse
from twospin_sym.lab.formats import FORMATS, format_of

# The metavars of the options that take a unit.
_QUANTITIES = ("BAND", "FREQ", "FIELD", "ANGLE", "PART", "PPM", "TIME")
_OPTION = re.compile(r"-[^\d.]|-$")
_MANY_POINTS = 1_000_000
_SIGNS = {"+1": 1, "1": 1, "+": 1, "positive": 1, "-1": -1, "-": -1, "negative": -1}


class _UnitsAfterASpace(click.Command):
    """Reads `--b1 1.2 kHz` without quotes. The command has no arguments to confuse a unit with."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = [param for param in self.params if param.metavar in _QUANTITIES]
        with_units = [name for option in options for name in option.opts]
        joined: list[str] = []
        for word in args:
            follows_value = (len(joined) > 1 and joined[-2] in with_units) or (
                joined and joined[-1].startswith(tuple(f"{name}=" for name in with_units))
            )
            if follows_value and not _OPTION.match(word):
                joined[-1] += f" {word}"
            else:
                joined.append(word)
        return super().parse_args(ctx, joined)


def _track(rounds: Any) -> Iterator[Any]:
    return progress(rounds, rounds.name)


@click.command("pulse", cls=_UnitsAfterASpace)
@click.option(
    "--target",
    required=True,
    multiple=True,
    metavar="BAND",
    help="A line or a band to turn: A[..B][:flip=DEG][:tolerance=DEG]. May repeat.",
)
@click.option(
    "--spare",
    multiple=True,
    metavar="BAND",
    help="A line or a band to leave along +z: A[..B][:tolerance=DEG]. May repeat.",
)
@click.option(
    "--b1",
    required=True,
    metavar="FIELD",
    help="Field limit: a frequency, the length of a hard 90° pulse, or µT or gauss.",
)
@click.option(
    "--flip",
    "flip_deg",
    default="90",
    metavar="ANGLE",
    help="Degrees, excitation or inversion. [default: 90]",
)
@click.option(
    "--tolerance",
    metavar="ANGLE",
    help="Degrees that no error may exceed. [default: 2, or a tenth of the least flip]",
)
@click.option(
    "--b1-error",
    default="0",
    metavar="PART",
    help="How far the field may be off, as in 5%. [default: 0]",
)
@click.option(
    "--goal",
    default="angle",
    metavar="GOAL",
    help="What a target shares with a hard pulse of phase 0: the polar angle from +z (angle), "
    "the direction too (vector), or the whole rotation (rotation). [default: angle]",
)
@click.option("--duration", metavar="TIME", help="Fix the length, and seek the least error.")
@click.option("--smooth", is_flag=True, help="Start and end at zero, and bound the slew.")
@click.option("--nucleus", metavar="NAME", help="The pulsed nucleus, as in 1H or 13C.")
@click.option("--magnet", metavar="FIELD", help="In tesla, or as the proton frequency; for ppm.")
@click.option("--spectrometer", metavar="FREQ", help="Or the frequency of the pulsed nucleus.")
@click.option("--carrier", metavar="PPM", help="Shift of the carrier. [default: 0ppm]")
@click.option(
    "--hard-pulse", metavar="TIME", help="The 90° pulse to state power against. [default: b1]"
)
@click.option("--points", type=int, metavar="N", help="Slices. [default: as many as needed]")
@click.option(
    "--raster",
    metavar="TIME",
    help="Step of the clock, or its sample rate. [default: that of the format]",
)
@click.option(
    "--phase-sign",
    metavar="+1|-1",
    help="Sign of the offset that a rising phase is resonant with. [default: that of the format]",
)
@click.option(
    "--format", metavar="F", help=f"{', '.join(FORMATS)}. [default: from .csv, .RF or .seq]"
)
@click.option("--dead-time", metavar="TIME", help="Before a Pulseq event. [default: 0us]")
@click.option("--ringdown", metavar="TIME", help="After a Pulseq event. [default: 0us]")
@click.option("--pulseq-version", metavar="1.4|1.5", help="Of a Pulseq file. [default: 1.5]")
@click.option("-o", "--output", type=Path, metavar="FILE", help="The shape file to write.")
@click.option("--title", default="", help="For the header of a Bruker, Varian or Pulseq file.")
@click.option("--plot", type=Path, metavar="FILE", help="Draw to a .png, .pdf or .svg file.")
@click.option("--force", is_flag=True, help="Replace existing files.")
@json_option
def command(
    phase_sign: str | None,
    format: str | None,
    output: Path | None,
    title: str,
    plot: Path | None,
    force: bool,
    as_json: bool,
    **request: Any,
) -> None:
    """Write a short pulse that turns some lines or bands and spares others, and say what it does.

    Offsets count from the carrier, in Hz (if bare), kHz, MHz or rad/s; shifts are in ppm.
    One line of each kind gets the paper's pulse, which is exact at both. Anything more gets the
    shortest pulse found whose error is guaranteed to stay within the tolerances.
    Without -o, only the summary is printed.

    \b
      twospin pulse --target 1.2kHz --spare -400Hz --b1 1kHz --format bruker -o selective
      twospin pulse --target -1..1kHz --spare 4..6kHz --b1 5kHz --b1-error 5% -o band.csv
    """
    sign = None if phase_sign is None else _SIGNS.get(plain_dashes(phase_sign).lower())
    if sign is None and phase_sign is not None:
        raise InputError(f"the phase sign must be +1 or -1, not {phase_sign!r}")
    if output == Path("-"):
        raise InputError("-o needs the name of a file: standard output holds the summary")
    if output:
        require_writable(output, replace=force)
    if format is None:
        format = format_of(output) if output else "csv"
    if plot:
        from twospin_sym.plots.pulse import plot_pulse  # Matplotlib is slow to import
        from twospin_sym.plots.style import require_picture_path

        require_picture_path(plot, replace=force)
        if output and output.resolve() == plot.resolve():
            raise InputError(f"the shape and the picture cannot both go to {plot}")

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        shape = shaped_pulse(format=format, phase_sign=sign, track=_track, **request)

    if shape.points > _MANY_POINTS:
        click.echo(f"Sampled {shape.points:,} points; the rest takes a while.", err=True)

    # The picture takes its name only after the shape has: a failure leaves neither behind.
    with ExitStack() as pending:
        if plot:
            plot_pulse(shape, pending.enter_context(written_whole(plot, replace=force)))
        if output:
            shape.write(output, title=title, force=force)

    if as_json:
        print_json(shape.document())
    else:
        click.echo(shape.summary())
    for warning in caught:
        warn(str(warning.message))
