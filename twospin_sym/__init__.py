"""Time-optimal selective pulses for two spins: derived, proved, generated and checked."""

from typing import TYPE_CHECKING

from twospin_sym import lazy

if TYPE_CHECKING:
    from twospin_sym.codegen.function import to_function as to_function
    from twospin_sym.control.extremal import Extremal as Extremal
    from twospin_sym.control.extremal import State as State
    from twospin_sym.control.grape import grape as grape
    from twospin_sym.control.optimal import Pulse as Pulse
    from twospin_sym.control.optimal import solve as solve
    from twospin_sym.control.optimal import solve_all as solve_all
    from twospin_sym.errors import InputError as InputError
    from twospin_sym.errors import PrecisionError as PrecisionError
    from twospin_sym.errors import ProofError as ProofError
    from twospin_sym.errors import TwospinError as TwospinError
    from twospin_sym.lab.design import shaped_pulse as shaped_pulse
    from twospin_sym.plots.pulse import plot_pulse as plot_pulse
    from twospin_sym.symbolic.compute.conserved import first_integrals as first_integrals
    from twospin_sym.symbolic.elliptic import integrate_elliptic as integrate_elliptic
    from twospin_sym.symbolic.elliptic import invert_elliptic as invert_elliptic
    from twospin_sym.symbolic.extremals.pontryagin import pontryagin as pontryagin

# Imported on first use: numeric work must not pay for SymPy, and `twospin generate` must run
# when generated/ is broken.
_HOMES = {
    "Extremal": "control.extremal",
    "InputError": "errors",
    "PrecisionError": "errors",
    "ProofError": "errors",
    "Pulse": "control.optimal",
    "State": "control.extremal",
    "TwospinError": "errors",
    "first_integrals": "symbolic.compute.conserved",
    "grape": "control.grape",
    "integrate_elliptic": "symbolic.elliptic",
    "invert_elliptic": "symbolic.elliptic",
    "plot_pulse": "plots.pulse",
    "pontryagin": "symbolic.extremals.pontryagin",
    "shaped_pulse": "lab.design",
    "solve": "control.optimal",
    "solve_all": "control.optimal",
    "to_function": "codegen.function",
}
__all__ = sorted(_HOMES)
__getattr__, __dir__ = lazy.exports(__name__, _HOMES)
