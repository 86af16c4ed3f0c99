"""Imports on first use: a package's public names, and what a lower folder needs of a higher."""

from collections.abc import Callable, Mapping
from importlib import import_module
from pkgutil import resolve_name
from typing import Any

# The methods that let a notebook do without the commands. Nothing else may reach upwards.
_ABOVE = {
    "verify": "checks.on_request:verify",
    "generate": "sources:generate_on_request",
    "function": "codegen.called:function_of",
}


def from_above(name: str) -> Any:
    return resolve_name(f"twospin_sym.{_ABOVE[name]}")


def exports(
    package: str, homes: Mapping[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`. `homes` gives each name's module within it."""

    def attribute(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{homes[name]}"), name)

    return attribute, lambda: sorted(homes)
