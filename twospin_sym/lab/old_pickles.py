"""Shapes that were pickled attribute by attribute, or in the first version of their record.

The former name `Request`, `ShiftScale`, `Nucleus`, `Optimum`, `HardPulses` and the formats, so
these keep their paths.
"""

from typing import Any

from twospin_sym.control.optimal import solve
from twospin_sym.lab.bands import Band
from twospin_sym.lab.formats import FORMATS
from twospin_sym.lab.optimum import in_the_laboratory
from twospin_sym.lab.request import Request
from twospin_sym.numbers.exact import Exact


def with_bands(request: dict[str, Any]) -> dict[str, Any]:
    """The fields of a request that named one target and one spared line."""
    fields = dict(request)
    target, spare, flip = (fields.pop(name) for name in ("target_hz", "spare_hz", "flip_deg"))
    return fields | {"bands": (Band(target, target, flip), Band(spare, spare, Exact.of(0)))}


def shape_fields(stored: dict[str, Any]) -> dict[str, Any]:
    """The oldest hold only the name of the reader, and the duration of the optimum."""
    fields, old = dict(stored), vars(stored["request"])
    lacking = {"nucleus": None, "hard_pulse_s": 1 / (4 * old["b1_hz"]), "doubts": ()}
    request = fields["request"] = Request(**with_bands(lacking | old))
    if "reader" in stored:
        return fields
    fastest = solve(request.omega, request.flip_deg)
    optimum = in_the_laboratory(fastest, request, fields["phase_sign"])
    shortest_s = fields.pop("shortest_s")
    bound_s = shortest_s if optimum.proved else min(optimum.lower_bound_s, shortest_s)
    fields["optimum"] = optimum._replace(duration_s=shortest_s, lower_bound_s=bound_s)
    fields["reader"] = FORMATS[fields.pop("format")]()
    return fields
