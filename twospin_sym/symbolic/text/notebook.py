"""Rows of prose and mathematics for a notebook, in what both MathJax and KaTeX can set."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.text.latex_text import escaped
from twospin_sym.symbolic.text.terminal import WIDTH, readable
from twospin_sym.symbolic.text.typeset import breakable, in_rows, relation


class Row(NamedTuple):
    """Each part is prose, an expression, or a tuple of a left side, a sign and a right side."""

    parts: Sequence[Any]
    is_heading: bool = False


class Displayed:
    """A notebook shows its rows, and IPython in a terminal its `str`."""

    def _rows(self) -> Sequence[Row]:
        raise NotImplementedError

    def _repr_markdown_(self) -> str:
        return markdown(self._rows())

    @deeply()
    def latex_rows(self) -> list[str]:
        return [line for row in self._rows() for line in _latex_lines(row)]

    def _repr_latex_(self) -> str:
        body = " \\\\[4pt]\n".join(f"& {row}" for row in self.latex_rows())
        return f"$$\\begin{{aligned}}\n{body}\n\\end{{aligned}}$$"

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(str(self))

    @deeply()
    def __str__(self) -> str:
        return "\n".join("".join(map(_plain, row.parts)) for row in self._rows())


class Remark(Displayed):
    def __init__(self, *rows: Row) -> None:
        self.rows = rows

    def _rows(self) -> Sequence[Row]:
        return self.rows


def listed(words: str, items: Sequence[Any]) -> Row:
    parts = [part for item in items for part in (", ", item)][1:]
    return Row([f"{words} " if words and parts else words, *parts])


@deeply()
def markdown(rows: Sequence[Row]) -> str:
    """A heading begins a paragraph. The notebook breaks a line between its formulas."""
    text = ""
    for parts, is_heading in rows:
        line = "".join(_prose(x) if isinstance(x, str) else _formula(x) for x in parts).strip()
        text += f"\n\n**{line}**" if is_heading and line else f"  \n{line}"
    return text.strip()


def _formula(part: Any) -> str:
    return "  \n".join(rf"$\displaystyle {_undollared(x)}$" for x in in_rows(_mathematics(part)))


def _prose(text: str) -> str:
    """Nothing in it can act as markup. A lone dollar in a span begins no formula."""
    text = re.sub(r"[\\`*_\[\]<>&#|~]|^[-+=]", lambda x: f"&#{ord(x[0])};", text)
    return re.sub(r"\s+", " ", text).replace("$", "<span>$</span>")


def _undollared(latex: str) -> str:
    """Mathematics within its text would end Markdown's formula."""
    return re.sub(r"(?<!\\)\$(.*?)(?<!\\)\$", r"}\1\\text{", latex)


def _mathematics(part: Any) -> str:
    return relation(*part) if isinstance(part, tuple) else breakable(part)


def _latex_lines(row: Row) -> list[str]:
    font, indent = (r"\textbf", "") if row.is_heading else (r"\text", r"\quad ")
    lines = [row.parts]
    if len(row.parts) == 1 and isinstance(row.parts[0], str):
        lines = [[x] for x in textwrap.wrap(row.parts[0], WIDTH)]
    joined = (
        "".join(
            f"{font}{{{escaped(x)}}}" if isinstance(x, str) else rf"\penalty0 {_mathematics(x)}"
            for x in line
        )
        for line in lines
    )
    return [indent + piece for line in joined for piece in in_rows(line)]


def _plain(part: Any) -> str:
    if isinstance(part, tuple):
        return f"{readable(part[0])} {part[1]} {readable(part[2])}"
    return part if isinstance(part, str) else readable(part)
