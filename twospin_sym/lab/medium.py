"""What a file can hold of a pulse for bands, told to the design in its own units."""

import math
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_HALF_EVEN

from twospin_sym.control.propagation import Complexes
from twospin_sym.errors import InputError
from twospin_sym.lab.format import Format
from twospin_sym.lab.request import Request
from twospin_sym.lab.timing import Raster
from twospin_sym.lab.units import significant
from twospin_sym.lab.waveform import phasors

_MOST_SLICES = 512  # that differ, where the number of points is chosen
_FEWEST_SLICES = 16  # that a larger number of points may come down to
_SMOOTH_SLICES = 50_000  # up to about this many, the points of a smooth pulse do not repeat
_MOST_SHIFT = 64  # of the count, to suit a raster
_TYPED_DIGITS = 5  # of a duration that no raster fixes
_PRINTED_DIGITS = 10
_SLIGHT_STRETCH = 1.001


@dataclass(frozen=True)
class FileMedium:
    """A slice of the design may fill several equal points of the file."""

    request: Request
    reader: Format
    raster: Raster | None
    points: int | None
    _offered: dict[float, int] = field(default_factory=dict)  # so that a duration stays allowed

    def __post_init__(self) -> None:
        if self.points and not self._counts(1, 2):
            raise InputError(
                f"{self.points} points cannot be shared evenly among {_FEWEST_SLICES} to "
                f"{_MOST_SLICES} slices; for bands, use a round number of points"
            )

    def timing(self, duration: float, slices: int) -> tuple[float, int]:
        wanted_s = self.seconds(duration)
        if self.request.smooth and (self.points or (self.raster and self.reader.fills_raster)):
            slices = max(slices, _SMOOTH_SLICES)  # the design then interpolates
        # A fixed duration is met if it can be. A free one gives a little for a better count.
        enough_s = wanted_s * (_SLIGHT_STRETCH if self.request.duration_s is None else 1 + 1e-9)
        known = self._offered.get(wanted_s) if self.raster else None
        counts = [known] if known else self._counts(wanted_s, slices)
        fits = {count: self._fitted_s(wanted_s, count) for count in counts}
        count = min(fits, key=lambda n: (max(fits[n], enough_s), abs(math.log(n / slices))))
        fitted = fits[count] / self.request.unit_s
        self._offered.setdefault(self.seconds(fitted), count)
        return fitted, count

    def least_s(self, wanted_s: float) -> float:
        """The shortest pulse, from `wanted_s` up, that the file can hold."""
        return min(self._fitted_s(wanted_s, n) for n in self._counts(wanted_s, _MOST_SLICES))

    def played_s(self, duration: float, slices: int) -> float:
        """How long the reader takes over these slices."""
        return self._fitted_s(self.seconds(duration), slices)

    def rounded(self, fields: Complexes) -> Complexes:
        limit = float(self.request.b1_hz)
        _, amplitude, phase = self.reader.rounding.apply(fields * limit, limit)
        return phasors(amplitude / limit, phase)

    def seconds(self, duration: float) -> float:
        """As summaries and headers print it."""
        return significant(float(duration) * self.request.unit_s, _PRINTED_DIGITS, ROUND_HALF_EVEN)

    def repeats(self, duration_s: float, slices: int) -> int:
        """The points of the file in each slice."""
        if self.points:
            return self.points // slices
        if self.raster and self.reader.fills_raster:
            ticks = round(duration_s / slices / self.raster.tick_s)
            return ticks if ticks * slices <= 2 * self.reader.usual_points else 1
        return 1

    def _counts(self, wanted_s: float, slices: int) -> list[int]:
        if points := self.points:
            least, most = min(points, _FEWEST_SLICES), max(_MOST_SLICES, 2 * slices)
            return [n for n in range(least, min(most, points) + 1) if points % n == 0]
        if not self.raster:
            return [slices]
        finest = max(2, self.raster.points_near(4 * slices, wanted_s))
        usual = min(slices, finest)
        reach = min(usual // 3, _MOST_SHIFT)
        # Where a slice has few ticks, the counts that fit lie far apart.
        sparse = (max(2, self.raster.points_near(n, wanted_s)) for n in (usual, 1 + usual // 2))
        return [*range(usual - reach, min(usual + reach, finest) + 1), *sparse]

    def _fitted_s(self, wanted_s: float, count: int) -> float:
        if self.raster:
            # The last printed digit must not cost a tick.
            return self.raster.exactly(self.points or count, wanted_s * (1 - 1e-9))
        if self.request.duration_s is None:
            return significant(wanted_s, _TYPED_DIGITS, ROUND_CEILING)
        return wanted_s
