"""A sampled pulse exactly as its file holds it, as users get it."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from twospin_sym.control.optimal import solve
from twospin_sym.files import written_whole
from twospin_sym.lab.format import Format, header_text
from twospin_sym.lab.formats import FORMATS
from twospin_sym.lab.optimum import Optimum, in_the_laboratory
from twospin_sym.lab.summary import Report
from twospin_sym.lab.waveform import Waveform


@dataclass(frozen=True, eq=False)
class Shape(Waveform):
    """Equal slices, rounded as `format` rounds them."""

    kind: str  # regular or singular
    reader: Format = field(repr=False)
    optimum: Optimum = field(repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored pickle may hold only the name of the reader and the duration of the optimum."""
        fields = vars(self)
        fields.update(state)
        if "reader" not in fields:
            fastest = solve(self.request.omega, self.request.flip_deg)
            optimum = in_the_laboratory(fastest, self.request, self.phase_sign)
            shortest_s = fields.pop("shortest_s")
            bound_s = shortest_s if optimum.proved else min(optimum.lower_bound_s, shortest_s)
            fields["optimum"] = optimum._replace(duration_s=shortest_s, lower_bound_s=bound_s)
            fields["reader"] = FORMATS[fields.pop("format")]()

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
