"""Broadcasting extremals against times, in doubles where they suffice and in balls elsewhere."""

import math
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np
from flint import ctx
from numpy.typing import NDArray

from twospin_sym.control.extremal import balls, doubles
from twospin_sym.control.extremal.chain import Known
from twospin_sym.control.extremal.start import CHUNK, Starts, as_array, chunks, common_shape
from twospin_sym.control.extremal.state import COLUMNS, State, from_table
from twospin_sym.errors import InputError
from twospin_sym.numbers.exact import Exact
from twospin_sym.numbers.results import certified, signed_double


class Evaluator:
    """Without digits, a point is redone in balls if its error may exceed tolerance·(1 + |t|)."""

    def __init__(
        self, starts: Starts, digits: int | None, tolerance: float = doubles.TOLERANCE
    ) -> None:
        self.starts, self.digits, self._tolerance = starts, digits, tolerance
        self._count = math.prod(starts.shape)

    def at(self, t: Any) -> State:
        times = as_array(t, "t")
        shape = common_shape(extremals=self.starts.shape, t=times.shape)
        every_time = np.broadcast_to(times, shape).flat
        every_extremal = self._indices(shape).flat
        if not self.digits and not np.isfinite(times.astype(float, copy=False)).all():
            raise InputError("t is too large for doubles; ask for digits")
        table = np.empty((len(COLUMNS), math.prod(shape)), dtype=object if self.digits else float)
        for chunk in chunks(table.shape[1]):
            extremals, moments = every_extremal[chunk], every_time[chunk]
            doubtful = np.ones(moments.size, dtype=bool)
            if not self.digits:
                orbits = self._orbits(extremals)
                table[:, chunk], doubtful = doubles.states(
                    orbits, moments.astype(float), self._tolerance
                )
            for i in np.flatnonzero(doubtful):
                moment = Exact.of(moments[i])
                compute = partial(self._ball_state, extremals[i], moment)
                # A state in doubles has an absolute error, so its tiny parts may be 0.
                inputs = [signed_double(moment), *self._sizes(extremals[i])] if self.digits else []
                table[:, chunk.start + i] = list(certified(compute, self.digits, inputs).values())
        return from_table(table, shape)

    def _indices(self, shape: tuple[int, ...]) -> NDArray[np.intp]:
        """The flat index of the extremal at each place of a broadcast shape."""
        return np.broadcast_to(np.arange(self._count).reshape(self.starts.shape), shape)

    def _sizes(self, index: int) -> list[float]:
        return [values[index] for values in self.starts.doubles.values()]

    def _ball_state(self, index: int, t: Exact) -> Known:
        return balls.state(self.starts.balls(index), t.ball())

    def _orbits(self, extremals: NDArray[np.intp]) -> Known:
        if self._count <= CHUNK:
            return doubles.take(self._every_orbit, extremals)
        return doubles.orbits(doubles.take(self.starts.doubles, extremals))

    @cached_property
    def _every_orbit(self) -> Known:
        return doubles.orbits(self.starts.doubles)

    def timing(self, returns: Any = 1) -> Known:
        """r_min, r_max, the period, and the time of each of these returns to r₀."""
        shape = common_shape(extremals=self.starts.shape, k=np.shape(returns))
        extremals = self._indices(shape).ravel()
        numbers = np.broadcast_to(returns, shape).ravel()
        names = ("r_min", "r_max", "period", "return_time")
        table = np.empty((len(names), numbers.size), dtype=object if self.digits else float)

        @lru_cache(maxsize=16)  # the returns of one extremal share nearly all their work
        def shared(index: int, _bits: int) -> tuple[Known, bool]:
            start = self.starts.balls(index)
            return balls.timing(start), start["velocity"].is_zero()

        def in_balls(index: int, number: int) -> Known:
            timing, on_rim = shared(index, ctx.prec)
            return _with_return(timing, int(number), on_rim)

        for chunk in chunks(numbers.size):
            doubtful = np.ones(numbers[chunk].size, dtype=bool)
            if not self.digits:
                orbits = self._orbits(extremals[chunk])
                values, doubts = doubles.timing(orbits)
                values = _with_return(values, numbers[chunk], orbits["velocity"] == 0)
                table[:, chunk] = np.broadcast_arrays(*(values[name] for name in names))
                doubtful &= doubts
            for i in chunk.start + np.flatnonzero(doubtful):
                compute = partial(in_balls, extremals[i], numbers[i])
                values = certified(compute, self.digits, self._sizes(extremals[i]))
                table[:, i] = [values[name] for name in names]
        return {name: row.reshape(shape)[()] for name, row in zip(names, table, strict=True)}


def _with_return(timing: Known, number: Any, on_rim: Any) -> Known:
    """r returns twice in each period; on the rim, where r₀ is a turning point, once."""
    crossing = number * (1 + on_rim)
    return timing | {
        "return_time": crossing // 2 * timing["period"] + crossing % 2 * 2 * timing["to_turning"]
    }
