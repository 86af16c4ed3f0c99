"""Pickles of results: a kind, a version and plain values, so that none names an internal class.

A value is a builtin, a Fraction, one of NumPy's or SymPy's own, or has a record itself.
"""

from collections.abc import Callable
from dataclasses import fields
from pkgutil import resolve_name
from typing import Any

from twospin_sym.errors import InputError

Reduced = tuple[Callable[..., Any], tuple[Any, ...]]

# The version of each kind, and what builds it from its values, which it takes by name. Whoever
# changes the values raises the version, and keeps the builder able to take the earlier ones.
_KINDS = {
    "exact": (1, "numbers.exact:from_text"),
    "digits": (1, "numbers.mpf:from_binary"),
    "zero with digits": (1, "numbers.mpf:_zero"),
    "extremal": (1, "control.extremal.public:from_inputs"),
    "state": (1, "control.extremal.state:State"),
    "pulse": (2, "control.optimal.pulse:Pulse"),
    "regular motion": (1, "control.optimal.regular:RegularMotion"),
    "singular motion": (1, "control.optimal.singular:SingularMotion"),
    "solution": (1, "control.optimal.refine:from_seed"),
    "grape scan": (1, "control.grape:Scan"),
    "grape trial": (1, "control.grape:Trial"),
    "shape": (2, "lab.shape:from_values"),
    "guarded number": (1, "symbolic.elliptic.guarded:restored"),
    "real part": (1, "symbolic.elliptic.guarded:real_part"),
    "root near": (1, "symbolic.language.enclosures:root_near"),
    "unknown of a root": (1, "symbolic.functions:_Unknown"),
    "domain": (2, "symbolic.language.domain:Domain"),
    "case": (1, "symbolic.language.cases:Case"),
    "formula": (2, "symbolic.language.formula:Formula"),
    "output": (1, "symbolic.language.formula:Output"),
    "call": (1, "symbolic.language.formula:call_of"),
    "certificate": (1, "symbolic.steps.step:replayed_certificate"),
}


def record(kind: str, /, **values: Any) -> Reduced:
    """What `__reduce__` returns."""
    version, _ = _KINDS[kind]
    return restore, (kind, version, values)


def record_of_fields(kind: str, instance: Any) -> Reduced:
    """That of a dataclass, without what it has cached. A subclass is pickled as usual."""
    if type(instance) is not resolve_name(f"twospin_sym.{_KINDS[kind][1]}"):
        return _subclassed, (type(instance), vars(instance))
    return record(kind, **{x.name: getattr(instance, x.name) for x in fields(instance)})


def _subclassed(kind: type, state: dict[str, Any]) -> Any:
    instance: Any = object.__new__(kind)
    vars(instance).update(state)
    return instance


def restore(kind: str, version: int, values: dict[str, Any]) -> Any:
    """The object of a record. Pickles name this function, so it never moves."""
    latest, builder = _KINDS.get(kind, (0, ""))
    if not builder or version > latest:
        raise InputError(
            f"this pickle comes from a later release of twospin-sym: it holds version {version} "
            f"of the record {kind!r}. Upgrade twospin-sym to open it"
        )
    return resolve_name(f"twospin_sym.{builder}")(**values)
