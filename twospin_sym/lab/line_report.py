"""What a shape for two lines will do. Every state is simulated from the rounded samples."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING

from twospin_sym.lab.response import MISS_DEG, REACH, leeway_hz, spare_rotation_deg
from twospin_sym.lab.summary import Report, Rows, signed
from twospin_sym.lab.units import hertz_text, significant, time_text
from twospin_sym.lab.waveform import polar_deg, transverse
from twospin_sym.numbers.digits import decimal_text
from twospin_sym.numbers.exact import Exact

FIELD_ERROR = 0.1
CAVEAT = "Fastest, not robust. Relaxation and coupling are neglected."
_SPINS = ("target", "spare")
_REGIMES = {"regular": "regular", "singular": "singular, with a gap of no field"}


@dataclass(frozen=True)
class LineReport(Report):
    kind: str

    def _rows(self) -> Rows:
        yield from self._request()
        yield "regime", _REGIMES[self.kind]
        yield "duration", self._duration_text()
        yield from self._settings()
        yield from self._hard_pulses()
        yield from self._outcome()
        yield from self._robustness()
        yield (
            "lower bound",
            f"{self._bound()}: it is proved that no pulse within the field limit is shorter",
        )
        yield "optimality", self._optimality()
        yield "time saved", self._saving()
        yield "note", CAVEAT

    def document(self) -> dict[str, object]:
        wave, request, hard_pulses = self.wave, self.wave.request, self.optimum.hard_pulses
        rectangular_s, rectangular_hz = request.rectangular_pulse()
        rotation, gained = spare_rotation_deg(wave)
        reals = {
            "target_hz": request.target_hz,
            "spare_hz": request.spare_hz,
            "b1_hz": request.b1_hz,
            "flip_deg": request.flip_deg,
            "omega": request.omega,
            "duration_s": wave.duration_s,
            "shortest_s": self.optimum.duration_s,
            "lower_bound_s": self.optimum.lower_bound_s,
            "peak_hz": wave.peak_hz,
            "power_db": self._power_db(),
            "rectangular_s": rectangular_s,
            "rectangular_hz": rectangular_hz,
            "error": wave.error,
            "flip_error_deg": wave.flip_error_deg,
            "spare_rotation_deg": rotation,
            "spare_gain_deg": gained,
            **self.reader.details(wave),
        }
        return {
            "format": self.reader.name,
            "kind": self.kind,
            "optimality": self._optimality(),
            "points": wave.points,
            "phase_sign": wave.phase_sign,
            **{key: decimal_text(value) for key, value in reals.items()},
            **{
                f"{spin}_state": [decimal_text(part) for part in state]
                for spin, state in zip(_SPINS, wave.end_states, strict=True)
            },
            **{
                f"{spin}_leeway_hz": [decimal_text(hz) if hz < math.inf else None for hz in sides]
                for spin, sides in self._leeways().items()
            },
            "hard_pulses": hard_pulses
            and {key: decimal_text(value) for key, value in hard_pulses._asdict().items()},
        }

    def _request(self) -> Rows:
        request = self.wave.request
        yield "target", f"{self._position(request.target_hz)}, turned by {request.flip_deg}°"
        yield "spare", self._position(request.spare_hz)
        yield from self._spectrometer()
        limit = hertz_text(float(request.b1_hz))
        yield "field limit", f"{limit} (omega = {float(request.omega):.6g})"

    def _position(self, offset_hz: Exact | float) -> str:
        scale = self.wave.request.scale
        shift = f" ({float(scale.shift_ppm(Exact.of(offset_hz))):.10g} ppm)" if scale else ""
        return f"{hertz_text(float(offset_hz))} from the carrier{shift}"

    def _hard_pulses(self) -> Rows:
        if pulses := self.optimum.hard_pulses:
            length, limit = time_text(pulses.length_s, 7), float(self.wave.request.b1_hz)
            delay = f"a delay of {time_text(pulses.delay_s, 7)}"
            second = f"{length} at phase {pulses.second_phase_deg:.7g}°"
            field = f"{hertz_text(limit, 7)} ({signed(self._power_db(limit), 3)} dB)"
            yield "or hard pulses", f"{length} at phase 0°, {delay}, {second}"
            yield "", f"both of {field}, sent at {self._position(pulses.carrier_hz)}"

    def _outcome(self) -> Rows:
        wave = self.wave
        for spin, (x, y, z) in zip(_SPINS, wave.end_states, strict=True):
            yield f"{spin} ends at", f"Mx {signed(x, 6)}  My {signed(y, 6)}  Mz {signed(z, 6)}"
        target, spare = polar_deg(wave.end_states)
        reached = f"target at {target:.6g}°, spare at {spare:.2g}°"
        yield "flip error", f"{wave.flip_error_deg:.2g}° ({reached})"
        rotation, gained = (signed(angle, 2) for angle in spare_rotation_deg(wave))
        yield "spare turns", f"{rotation}° about z, which is {gained}° beyond free precession"

    def _robustness(self) -> Rows:
        wave = self.wave
        for spin, (below, above) in self._leeways().items():
            sides = f"{self._distance(below)} below or {self._distance(above)} above"
            yield f"{spin} leeway", f"{sides}, before it misses by {MISS_DEG}°"
        for error in (-FIELD_ERROR, FIELD_ERROR):
            states = wave.simulate(wave.request.offsets_hz, 1 + error)
            (target, spare), leak = polar_deg(states), transverse(states[1])
            reached = f"target at {target:.4g}°, spare at {spare:.3g}° (Mxy {leak:.4f})"
            yield f"field {100 * error:+.0f} %", reached

    def _leeways(self) -> dict[str, tuple[float, float]]:
        request = self.wave.request
        spins = zip(_SPINS, request.offsets_hz, request.goals_deg, strict=True)
        return {spin: leeway_hz(self.wave, offset, goal) for spin, offset, goal in spins}

    def _distance(self, hertz: float) -> str:
        if hertz == math.inf:
            return f"over {self._distance(REACH / self.wave.duration_s)}"
        scale = self.wave.request.scale
        shift = f" ({hertz / float(scale.hz_per_ppm):.3g} ppm)" if scale else ""
        return hertz_text(hertz, 3) + shift

    def _optimality(self) -> str:
        optimum, stretched = self.optimum, self._is_stretched()
        if optimum.proved and not stretched:
            return "proved: no pulse is faster, for the duration equals the lower bound"
        gap = significant(
            100 * (1 - optimum.lower_bound_s / self.wave.duration_s), 2, ROUND_CEILING
        )
        reason = (
            "only the raster keeps it from the lower bound"
            if optimum.proved
            else f"a search found no pulse shorter than {time_text(optimum.duration_s)}"
        )
        return f"within {gap:g} % of the fastest (proved); {reason}"

    def _saving(self) -> str:
        length, field = self.wave.request.rectangular_pulse()
        saved = length - self.wave.duration_s
        settings = f"{time_text(length)} at {hertz_text(field, 6)}"
        rival = f"the shortest sparing rectangular pulse ({settings})"
        if abs(saved) < 1e-9 * length:
            return f"none: as long as {rival}"
        amount = f"{time_text(abs(saved), digits=4)} ({100 * abs(saved) / length:.3g} %)"
        return f"{amount} against {rival}" if saved > 0 else f"none: {amount} longer than {rival}"
