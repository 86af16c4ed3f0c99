"""A sampled pulse exactly as its file holds it, as users get it."""

import os
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from twospin_sym.files import written_whole
from twospin_sym.lab import old_pickles
from twospin_sym.lab.band_report import BandReport
from twospin_sym.lab.bands import Band
from twospin_sym.lab.format import Format, header_text
from twospin_sym.lab.formats import read_format
from twospin_sym.lab.line_report import LineReport
from twospin_sym.lab.nuclei import Nucleus
from twospin_sym.lab.optimum import Guarantee, HardPulses, Optimum
from twospin_sym.lab.request import Request, ShiftScale
from twospin_sym.lab.summary import Report
from twospin_sym.lab.units import switch
from twospin_sym.lab.waveform import Waveform
from twospin_sym.stored import Reduced, record


@dataclass(frozen=True, eq=False)
class Shape(Waveform):
    """Equal slices, rounded as `format` rounds them."""

    kind: str  # regular or singular for two lines, and otherwise bands
    reader: Format = field(repr=False)
    optimum: Optimum = field(repr=False)
    guarantee: Guarantee | None = field(default=None, repr=False)

    def __reduce__(self) -> Reduced:
        scale, nucleus, hard = self.request.scale, self.request.nucleus, self.optimum.hard_pulses
        parts = {"scale": scale and vars(scale), "nucleus": nucleus and nucleus._asdict()}
        bands = [band._asdict() for band in self.request.bands]
        values = {x.name: getattr(self, x.name) for x in fields(self)} | {
            "request": vars(self.request) | parts | {"bands": bands},
            "reader": (self.format, self.reader.options()),
            "optimum": self.optimum._asdict() | {"hard_pulses": hard and hard._asdict()},
            "guarantee": self.guarantee and self.guarantee._asdict(),
        }
        return record("shape", **values)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(old_pickles.shape_fields(state))

    @property
    def format(self) -> str:
        return self.reader.name

    @property
    def shortest_s(self) -> float:
        """The duration before any stretch to a raster. For bands, a slight one may not show."""
        return self.optimum.duration_s

    @property
    def lower_bound_s(self) -> float:
        """It is proved that no pulse within the field limit does the same in less time."""
        return self.optimum.lower_bound_s

    @property
    def guaranteed_error_deg(self) -> tuple[float, ...] | None:
        """What no error exceeds in each band, targets first. The paper's pulse has none."""
        return self.guarantee.errors_deg if self.guarantee else None

    @np.errstate(all="ignore")
    def summary(self) -> str:
        """What `twospin pulse` prints."""
        return self._report().text()

    @np.errstate(all="ignore")
    def document(self) -> dict[str, object]:
        """What `twospin pulse --json` prints."""
        return self._report().document()

    @np.errstate(all="ignore")
    def write(self, path: str | os.PathLike[str], *, title: str = "", force: bool = False) -> None:
        """Write the file whole or not at all. Only `force` replaces an existing one."""
        with (
            written_whole(Path(path), replace=switch(force, "force")) as scratch,
            scratch.open("w", encoding="ascii", newline="\n") as file,
        ):
            file.writelines(self.reader.text(self, header_text(title) or "twospin pulse"))

    def _report(self) -> Report:
        if self.guarantee:
            return BandReport(self, self.reader, self.optimum, self.guarantee)
        return LineReport(self, self.reader, self.optimum, self.kind)


def from_values(
    request: dict[str, Any],
    reader: tuple[str, dict[str, str]],
    optimum: dict[str, Any],
    guarantee: dict[str, Any] | None = None,
    **others: Any,
) -> Shape:
    scale, nucleus, hard = request["scale"], request["nucleus"], optimum["hard_pulses"]
    asked: dict[str, Any] = {**request, "scale": scale and ShiftScale(**scale)}
    if "bands" in asked:
        asked["bands"] = tuple(Band(**band) for band in asked["bands"])
    else:
        asked = old_pickles.with_bands(asked)
    asked["nucleus"] = nucleus and Nucleus(**nucleus)
    name, options = reader
    return Shape(
        request=Request(**asked),
        reader=read_format(name, **options),
        optimum=Optimum(**optimum)._replace(hard_pulses=hard and HardPulses(**hard)),
        guarantee=Guarantee(**guarantee) if guarantee else None,
        **others,
    )
