"""The migration of a pulse that was pickled without a lower bound."""

from typing import Any

from twospin_sym.control.optimal import bound
from twospin_sym.control.optimal.problem import DEGREE, Problem


def with_bound(stored: dict[str, Any]) -> dict[str, Any]:
    """The fields of a `Pulse`. Every stored value is kept."""
    fields: dict[str, Any] = dict(stored, lower_bound=stored["t_f"], gap=0.0)
    fields["duration"], fields["unchecked_at"] = fields.pop("_duration"), fields.pop("_at")
    if fields["kind"] == "regular" and not fields["resonant"]:
        # The fields omega and flip_deg are rounded, and a proof needs the root's exact ones.
        evaluator = fields["unchecked_at"].__self__
        exact = evaluator.starts.balls.args[0].equations
        problem = Problem(exact.omega, exact.theta / DEGREE, evaluator.digits)
        fields["lower_bound"] = min(fields["t_f"], problem.lower_bound())
        fields["gap"] = bound.gap(problem.earliest, fields["duration"])
    return fields
