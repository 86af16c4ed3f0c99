"""The two sides of a relation as they are shown, which is never as x = x."""

from typing import Any, NamedTuple

import sympy as sp

from twospin_sym.symbolic.text.folding import Folding, compact
from twospin_sym.symbolic.text.names import frozen
from twospin_sym.symbolic.text.operations import Operation
from twospin_sym.symbolic.text.terminal import readable
from twospin_sym.symbolic.text.typeset import entries


class Stated(NamedTuple):
    """The sides, or None if nothing is left of them; then words for what is left out."""

    lhs: Any
    rhs: Any
    words: str = ""
    expressions: tuple[Any, ...] = ()


def stated(lhs: Any, rhs: Any, fold: Folding) -> Stated:
    left, right = fold(lhs), fold(rhs)
    if not _is_alike(lhs, rhs) or _says_how(left):
        right = frozen(rhs) if _is_alike(left, right) else right
    if not (isinstance(left, sp.MatrixBase) and isinstance(right, sp.MatrixBase)):
        left, right = compact(left), compact(right)
    pairs = entries(left, right)
    kept = [pair for pair in pairs if not _is_alike(*pair)]
    if not kept:
        return Stated(None, None, "Both sides come to", (compact(left),))
    if len({*kept}) == len(pairs):
        return Stated(left, right)
    same = tuple(dict.fromkeys(a for a, b in pairs if (a, b) not in kept))
    left, right = (sp.ImmutableMatrix(side) for side in zip(*dict.fromkeys(kept), strict=True))
    return Stated(left, right, "and in the other entries both sides come to" * bool(same), same)


def _says_how(side: Any) -> bool:
    """Whether it shows the work that SymPy did, and not only a name for the outcome."""
    return isinstance(side, sp.Basic) and bool(side.has(Operation))


def _is_alike(first: Any, second: Any) -> bool:
    if frozen(first) == frozen(second):
        return True
    return bool(getattr(first, "is_Atom", False)) and readable(first) == readable(second)
