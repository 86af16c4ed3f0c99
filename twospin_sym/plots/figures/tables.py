"""Plotted data, as structured arrays: a row for each point and a named column for each quantity."""

import csv
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from twospin_sym.files import written_whole

Table = NDArray[Any]
# A table that is yet to be computed, in steps small enough for a progress bar.
Parts = list[Callable[[], Table]]


def table(**columns: ArrayLike) -> Table:
    """The columns, broadcast with each other and flattened."""
    arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
    size = next(iter(arrays.values())).size
    rows = np.empty(size, [(name, array.dtype) for name, array in arrays.items()])
    for name, array in arrays.items():
        rows[name] = array.ravel()
    return rows


def each(rows_of: Callable[[Any], Table], items: Iterable[Any]) -> Parts:
    """A part for each item. It is computed once, however many figures show it."""
    return [cache(partial(rows_of, item)) for item in items]


def joined(parts: Iterable[Callable[[], Table]]) -> Table:
    return np.concatenate([part() for part in parts])


def groups(rows: Table, column: str) -> dict[Any, Table]:
    """The rows with each value of a column, in the order in which the values first appear."""
    return {value: rows[rows[column] == value] for value in dict.fromkeys(rows[column].tolist())}


def write_table(rows: Table, path: Path) -> None:
    """As CSV, with every digit of each double. What is undefined is written as nan."""
    with written_whole(path) as scratch, scratch.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([rows.dtype.names or (), *rows.tolist()])
