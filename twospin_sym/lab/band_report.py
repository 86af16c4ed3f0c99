"""What a shape for bands is guaranteed to do, and what it does elsewhere."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING

import numpy as np

from twospin_sym.lab.bands import Band
from twospin_sym.lab.optimum import Guarantee
from twospin_sym.lab.response import field_reach, gaps, phase_spread_deg, worst_error_deg
from twospin_sym.lab.summary import Report, Rows
from twospin_sym.lab.units import hertz_text, significant, time_text, time_unit
from twospin_sym.numbers.digits import decimal_text

NEGLECTED = "Relaxation and coupling are neglected."
_SIMULATED = "simulated, not guaranteed"
_GOALS = {
    "angle": "the polar angle of a spin from +z, at any final phase",
    "vector": "a target goes from +z to where a hard pulse of phase 0 puts it",
    "rotation": "a target turns as under a hard pulse of phase 0, from any state",
}


@dataclass(frozen=True)
class BandReport(Report):
    guarantee: Guarantee

    def document(self) -> dict[str, object]:
        wave, request = self.wave, self.wave.request
        reals = {
            "b1_hz": request.b1_hz,
            "b1_error": request.b1_error,
            "duration_s": wave.duration_s,
            "shortest_s": self.optimum.duration_s,
            "lower_bound_s": self.optimum.lower_bound_s,
            "peak_hz": wave.peak_hz,
            "power_db": self._power_db(),
            "energy": self._energy(),
            "slew_hz_per_s": self._slew() if request.smooth else None,
            "unsmoothed_s": self.guarantee.unsmoothed_s,
            "unsmoothed_error_deg": self.guarantee.unsmoothed_deg,
            "simulated_b1_error": field_reach(wave),
            **self.reader.details(wave),
        }
        return {
            "format": self.reader.name,
            "kind": "bands",
            "goal": request.goal,
            "optimality": self._optimality(),
            "points": wave.points,
            "phase_sign": wave.phase_sign,
            **_decimals(reals),
            "bands": [self._band_document(band, error) for band, error in self._errors()],
            "unlisted": [_decimals(gap._asdict()) for gap in gaps(wave)],
        }

    def _band_document(self, band: Band, error: float) -> dict[str, object]:
        spread, left = self._phase_spread(band, error) or (None, None)
        reals = {
            "guaranteed_error_deg": error,
            "simulated_error_deg": self._off_field_deg(band),
            "simulated_phase_spread_deg": spread,
            "simulated_phase_residual_deg": left,
        }
        return {"role": band.role, **_decimals(band._asdict() | reals)}

    def _rows(self) -> Rows:
        wave, request = self.wave, self.wave.request
        for band, error in self._errors():
            yield band.role, self._place(band)
            allowed = "" if band.tolerance_deg is None else f" (tolerance {band.tolerance_deg}°)"
            yield "", f"guaranteed error {error:.15g}°{allowed}"
            if phases := self._phase_spread(band, error):
                spread = "its phase varies by {:.1f}°, or {:.1f}° after a linear correction"
                yield "", f"{spread.format(*phases)} ({_SIMULATED})"
        yield "goal", f"{request.goal}: {_GOALS[request.goal]}"
        yield from self._spectrometer()
        spread = f"within ±{100 * request.b1_error:.10g} % of" if request.b1_error else "exactly at"
        limit = hertz_text(float(request.b1_hz))
        yield "field limit", f"{limit}; the guarantee is for a field {spread} its setting"
        yield self._field_error()
        yield "duration", self._duration_text()
        for label, text in self._settings():
            yield label, text
            if label == "power":
                yield "", f"in watts, {10 ** (self._power_db() / 10):.6g} times that pulse's power"
        yield "energy", f"{100 * self._energy():.3g} % of a pulse of this length at the field limit"
        if request.smooth:
            yield from self._smoothness()
        for count, gap in enumerate(gaps(wave)):
            span = request.span_text(gap.low_hz, gap.high_hz, 4)
            worst = f"{gap.turn_deg:.0f}°, at {request.span_text(gap.at_hz, gap.at_hz, 4)}"
            yield "" if count else "unlisted", f"{span} is disturbed by up to {worst}"
        yield "", "offsets farther out are not spared either"
        met = "errors" if request.bands[0].tolerance_deg is None else "tolerances"
        proof = f"it is proved that no shorter pulse meets these {met}"
        yield "lower bound", f"{self._bound()}: {proof} ({self.guarantee.bound} bound)"
        yield "optimality", self._optimality()
        yield "note", NEGLECTED

    def _errors(self) -> list[tuple[Band, float]]:
        return list(zip(self.wave.request.bands, self.guarantee.errors_deg, strict=True))

    def _place(self, band: Band) -> str:
        request = self.wave.request
        offsets = " to ".join(hertz_text(hz, 7) for hz in sorted({*band.edges_hz}))
        shifts = f" ({request.span_text(*band.edges_hz, 7)})" if request.scale else ""
        turn = f", turned by {band.flip_deg}°" if band.role == "target" else ""
        return f"{offsets} from the carrier{shifts}{turn}"

    def _phase_spread(self, band: Band, error: float) -> tuple[float, float] | None:
        """Where the goal leaves the phase free, and no spin ends at a pole, which has none."""
        off_the_poles = error < float(band.flip_deg) < 180 - error
        if self.wave.request.goal == "angle" and band.width_hz and off_the_poles:
            return phase_spread_deg(self.wave, band)
        return None

    def _off_field_deg(self, band: Band) -> float:
        reach = field_reach(self.wave)
        return max(worst_error_deg(self.wave, band, 1 + error) for error in (-reach, reach))

    def _field_error(self) -> tuple[str, str]:
        worst: dict[str, float] = {}
        for band in self.wave.request.bands:
            worst[band.role] = max(worst.get(band.role, 0), self._off_field_deg(band))
        errors = ", ".join(f"{role} errs by up to {deg:.3g}°" for role, deg in worst.items())
        return f"field ±{100 * field_reach(self.wave):.4g} %", f"{errors} ({_SIMULATED})"

    def _energy(self) -> float:
        return float(np.mean((self.wave.amplitude_hz / float(self.wave.request.b1_hz)) ** 2))

    def _step_hz(self) -> float:
        """The largest of the complex field between the file's points, from and to zero too."""
        return float(abs(np.diff(self.wave.merged.fields_hz, prepend=0, append=0)).max())

    def _slew(self) -> float:
        return self._step_hz() / self.reader.written_slice_s(self.wave)

    def _smoothness(self) -> Rows:
        unit, size = time_unit(self.wave.duration_s / 10)
        step, slew = (
            hertz_text(significant(hertz, 3, ROUND_CEILING))
            for hertz in (self._step_hz(), self._slew() * size)
        )
        yield "smooth", f"the ends are at zero, and the field moves by at most {slew} per {unit}"
        yield "", f"it steps by at most {step} from one point to the next"
        if rough_s := self.guarantee.unsmoothed_s:
            cost = 100 * (self.wave.duration_s / rough_s - 1)
            yield "", f"that costs {cost:.1f} % in duration: {time_text(rough_s)} was found without"
        else:
            worst, rough = max(self.guarantee.errors_deg), self.guarantee.unsmoothed_deg
            yield "", f"the largest error is {worst:.15g}°, and {rough:.3g}° was found without"

    def _optimality(self) -> str:
        fixed = self.wave.request.duration_s
        found = "least error found at this duration" if fixed else "shortest found"
        found += " on this raster" if self._is_stretched() else ""
        if not self.optimum.lower_bound_s:
            return found
        ratio = significant(self.wave.duration_s / self.optimum.lower_bound_s, 4, ROUND_CEILING)
        return f"{found}, {ratio:g} times the lower bound"


def _decimals(reals: Mapping[str, object]) -> dict[str, str | None]:
    return {key: None if value is None else decimal_text(value) for key, value in reals.items()}
