"""A sampled pulse exactly as its file holds it, as users get it."""

import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from twospin_sym.files import written_whole
from twospin_sym.lab.format import Format, header_text
from twospin_sym.lab.optimum import Optimum
from twospin_sym.lab.summary import Report
from twospin_sym.lab.waveform import Waveform


@dataclass(frozen=True, eq=False)
class Shape(Waveform):
    """Equal slices, rounded as `format` rounds them."""

    kind: str  # regular or singular
    reader: Format = field(repr=False)
    optimum: Optimum = field(repr=False)

    @property
    def format(self) -> str:
        return self.reader.name

    @property
    def shortest_s(self) -> float:
        """The optimal duration, before any stretching to a raster."""
        return self.optimum.duration_s

    @property
    def lower_bound_s(self) -> float:
        """It is proved that no pulse within the field limit is shorter."""
        return self.optimum.lower_bound_s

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
            written_whole(Path(path), replace=force) as scratch,
            scratch.open("w", encoding="ascii", newline="\n") as file,
        ):
            file.writelines(self.reader.text(self, header_text(title) or "twospin pulse"))

    def _report(self) -> Report:
        return Report(self, self.kind, self.reader, self.optimum)
