"""What a shape will do, in words and as JSON. Every state is simulated from the rounded samples."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from twospin_sym.lab.formats import FORMATS
from twospin_sym.lab.units import hertz_text, time_text
from twospin_sym.numbers.certified import decimal_text
from twospin_sym.numbers.exact import Exact

if TYPE_CHECKING:
    from twospin_sym.lab.shape import Shape

FIELD_ERROR = 0.1
CAVEAT = "Fastest, not robust. Relaxation and coupling are neglected."
_REGIMES = {
    "regular": "regular; the fastest that a numerical search finds",
    "singular": "singular, with a gap of no field; conjectured to be the fastest",
}


def summary_rows(shape: Shape) -> list[tuple[str, str]]:
    request, full_scale = shape.request, FORMATS[shape.format].full_scale
    hard_90 = f"a hard 90° pulse of {time_text(1 / (4 * shape.peak_hz))}"
    meaning = f"amplitude {full_scale}; " if full_scale else ""
    duration = time_text(shape.duration_s, digits=10)
    if shape.duration_s > shape.shortest_s * (1 + 1e-9):
        duration += f", stretched to the raster from {time_text(shape.shortest_s)}"
    rows = [
        ("target", f"{_position(shape, request.target_hz)}, turned by {request.flip_deg}°"),
        ("spare", _position(shape, request.spare_hz)),
    ]
    if scale := request.scale:
        rows.append(("carrier", f"{scale.carrier_ppm} ppm at {scale.hz_per_ppm} MHz"))
    return [
        *rows,
        ("field limit", f"{hertz_text(float(request.b1_hz))} (ω = {float(request.omega):.6g})"),
        ("regime", _REGIMES[shape.kind]),
        ("duration", duration),
        ("peak field", f"{hertz_text(shape.peak_hz)} ({meaning}{hard_90})"),
        ("points", f"{shape.points} of {time_text(shape.slice_s)}, rounded for {shape.format}"),
        ("phase sign", _convention(shape.phase_sign)),
        *_end_states(shape),
        ("time saved", _saving(shape)),
        ("note", CAVEAT),
        ("", "No file has been tried on a spectrometer: check the phase sign once."),
    ]


def _position(shape: Shape, offset_hz: Exact) -> str:
    scale = shape.request.scale
    shift = f" ({float(scale.shift_ppm(offset_hz)):.10g} ppm)" if scale else ""
    return f"{hertz_text(float(offset_hz))} from the carrier{shift}"


def _convention(phase_sign: int) -> str:
    side = "positive" if phase_sign > 0 else "negative"
    return f"{phase_sign:+d}: a rising phase is resonant with a {side} offset"


def _signed(value: float, decimals: int) -> str:
    return f"{round(float(value), decimals) + 0.0:+.{decimals}f}"  # never −0.000


def _end_states(shape: Shape) -> list[tuple[str, str]]:
    rows = [
        (f"{spin} ends at", f"Mx {_signed(x, 6)}  My {_signed(y, 6)}  Mz {_signed(z, 6)}")
        for spin, (x, y, z) in zip(("target", "spare"), shape.end_states, strict=True)
    ]
    for error in (-FIELD_ERROR, FIELD_ERROR):
        target, spare = shape.simulate(shape.request.offsets_hz, 1 + error)
        # Near the pole Mz hides an error that the signal, which is transverse, shows.
        leak = math.hypot(*spare[:2])
        text = f"target Mz {_signed(target[2], 4)}; spare Mz {_signed(spare[2], 4)}, Mxy {leak:.4f}"
        rows.append((f"field {100 * error:+.0f} %", text))
    return rows


def _saving(shape: Shape) -> str:
    length, field = shape.request.rectangular_pulse()
    saved = length - shape.duration_s
    rival = f"the shortest sparing rectangular pulse ({time_text(length)} at {field:.6g} Hz)"
    if abs(saved) < 1e-9 * length:
        return f"none: as long as {rival}"
    amount = f"{time_text(abs(saved), digits=4)} ({100 * abs(saved) / length:.3g} %)"
    return f"{amount} against {rival}" if saved > 0 else f"none: {amount} longer than {rival}"


def summary_document(shape: Shape) -> dict[str, object]:
    request = shape.request
    rectangular_s, rectangular_hz = request.rectangular_pulse()
    reals = {
        "target_hz": request.target_hz,
        "spare_hz": request.spare_hz,
        "b1_hz": request.b1_hz,
        "flip_deg": request.flip_deg,
        "omega": request.omega,
        "duration_s": shape.duration_s,
        "shortest_s": shape.shortest_s,
        "peak_hz": shape.peak_hz,
        "rectangular_s": rectangular_s,
        "rectangular_hz": rectangular_hz,
        "error": shape.error,
    }
    target, spare = ([decimal_text(part) for part in state] for state in shape.end_states)
    return {
        "format": shape.format,
        "kind": shape.kind,
        "points": shape.points,
        "phase_sign": shape.phase_sign,
        **{key: decimal_text(value) for key, value in reals.items()},
        "target_state": target,
        "spare_state": spare,
    }
