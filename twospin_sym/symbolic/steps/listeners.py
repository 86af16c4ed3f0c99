"""Lets whoever runs a script see all that it states, whatever becomes of its names."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

_listeners: list[Callable[..., None]] = []


def record(derivation: object, *items: object) -> None:
    """A derivation was begun, or was given a step, a formula or a check."""
    for listener in _listeners:
        listener(derivation, *items)


def is_recorded() -> bool:
    return bool(_listeners)


@contextmanager
def recorded_by(listener: Callable[..., None]) -> Iterator[None]:
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)
