"""The lists of a derivation. A script appends to them; a cell that runs again replaces its part.

Any Python value may pass from a cell to a later one, and none can be traced. So a cell is out of
date unless the cells before it state just what they did when it ran, and were up to date then.
"""

import sys
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

from twospin_sym.symbolic.language.cases import Check
from twospin_sym.symbolic.language.formula import Formula
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.context import Context, Naming
from twospin_sym.symbolic.steps.listeners import record
from twospin_sym.symbolic.steps.runs import Run, current_run, is_by_the_author
from twospin_sym.symbolic.steps.step import Status, Step, names_after

Item: TypeAlias = Step | Formula | Check
Stated = TypeVar("Stated", Step, Formula, Check)

_NAMING = (Status.DEFINITION, Status.PREMISE)
_UNSAID = ("origin", "certificates", "basis", "points", "undefined", "warnings", "gives", "names")


@dataclass(eq=False)
class _Entry:
    item: Any
    number: int | None  # the same for all that say the same; a check says nothing
    shown: Any = None  # what stands for it in the derivation's list


@dataclass(eq=False)
class _Cell:
    run: Run | None
    entries: list[_Entry] = field(default_factory=list)
    names: set[object] = field(default_factory=set)  # that its author gave, even to a failed step
    namings: list[Naming] = field(default_factory=list)
    seen: list[int] | None = None  # what the cells before it said, if they were up to date
    fault: str = ""  # why it is out of date

    @property
    def says(self) -> list[int]:
        return [x.number for x in self.entries if x.number is not None]


@dataclass
class _Notebook:
    start: Context  # before the first cell
    cells: list[_Cell] = field(default_factory=list)
    current: _Cell = field(default_factory=lambda: _Cell(None))
    replaced: list[_Cell] = field(default_factory=list)  # by the current one
    said: list[Any] = field(default_factory=list)  # ever, by its number
    listed: list[_Entry] = field(default_factory=list)  # at the last review
    told: list[str] = field(default_factory=list)

    def so_far(self) -> list[_Cell]:
        return self.cells[: self.cells.index(self.current) + 1]


class Ledger:
    _begun_in: Run | None = None
    _is_former = False

    def __init__(self) -> None:
        self.checks: list[Check] = []
        self.steps: list[Step] = []
        self.formulas: list[Formula] = []
        self._context = Context()
        self._begun_in = current_run()

    @cached_property
    def _notebook(self) -> _Notebook:
        return _Notebook(copy(self._context))

    def _enter(self, name: object = None) -> None:
        """Before anything is stated. A cell with no identity is known by a name that it repeats."""
        run = current_run()
        if run is None and "_notebook" not in vars(self):
            return
        book = self._notebook
        if not book.cells or book.current.run is not run:
            self._open(run)
        if name is not None and is_by_the_author():
            self._guess(lambda cell: name in cell.names)
            book.current.names.add(name)

    def _open(self, run: Run | None) -> None:
        book = self._notebook
        old = [x for x in book.cells if run and x.run and run.supersedes(x.run)]
        book.current, book.replaced = _Cell(run), []
        book.cells.append(book.current)
        self._take_over(old[-1:] if run and run.is_batch else old)

    def _add(self, item: Stated) -> Stated:
        """Returns the item, or a formula that said the same and that later ones may call."""
        book = vars(self).get("_notebook")
        if isinstance(item, Step):
            if book and book.current.run:
                self._guess(lambda cell: _is_revised(cell, book.current.run, item))
            item = replace(item, names=names_after(self._steps_so_far()))  # type: ignore[call-arg]
        if book:
            item = self._place(item)
        else:
            self._list_of(item).append(item)
        record(self, item)
        return item

    def steps_so_far(self) -> list[Step]:
        """Those that a run from the top would have by now."""
        self._enter()
        return self._steps_so_far()

    def _steps_so_far(self) -> list[Step]:
        book = vars(self).get("_notebook")
        cells = book.cells[len(book.so_far()) :] if book else []
        later = {id(x.shown) for cell in cells for x in cell.entries}
        return [x for x in self.steps if id(x) not in later]

    def _release(self, name: str) -> None:
        """Free the name of a formula that another cell exported."""
        if book := vars(self).get("_notebook"):
            taken = [x for x in self.formulas if x.name == name]
            for cell in (x for x in book.cells if x.run and x is not book.current):
                cell.entries = [x for x in cell.entries if not any(x.item is y for y in taken)]
            self._review()

    def _out_of_date(self) -> list[str]:
        cells = self._notebook.cells if "_notebook" in vars(self) else []
        return [
            f"“{x.item.name}” is out of date: {cell.fault}"
            for cell in cells
            for x in cell.entries
            if cell.fault and x.number is not None
        ]

    def _end_run(self, run: Run) -> None:
        if not (book := vars(self).get("_notebook")):
            return
        # The cell that began it has now begun another, and this one stays as it was.
        if self._begun_in and run is not self._begun_in and run.supersedes(self._begun_in):
            self._is_former = True
        if book.current.run is not run:
            if self._is_former or not any(x.run and run.supersedes(x.run) for x in book.cells):
                return
            self._open(run)
        cell, old = book.current, book.replaced
        if run.is_batch and old and old[0].says != cell.says:  # then it only reads the same
            book.cells[book.cells.index(cell)] = old.pop()
            book.cells.append(cell)
            self._note_grounds()

        names = {"Notation", *(x.name for x in self.steps), *(x.name for x in self.formulas)}
        gone = [x.item.name for y in old for x in y.entries if x.number is not None]
        if run.cell is None and (gone := [f"“{x}”" for x in dict.fromkeys(gone) if x not in names]):
            _warn(f"this cell is taken to replace the one that stated {', '.join(gone)}")
        if (faults := self._out_of_date()) and faults != book.told:
            _warn(faults[0] + f" ({len(faults) - 1} more after it)" * (len(faults) > 1))
        book.told = faults

    def _list_of(self, item: Item) -> list[Any]:
        if isinstance(item, Step):
            return self.steps
        return self.formulas if isinstance(item, Formula) else self.checks

    @deeply()
    def _place(self, item: Stated) -> Stated:
        book, number = self._notebook, None
        if not isinstance(item, Check):
            same = (i for i, x in enumerate(book.said) if _is_same(x, item))
            if (number := next(same, len(book.said))) == len(book.said):
                book.said.append(item)
            item = book.said[number] if isinstance(item, Formula) else item
        book.current.entries.append(_Entry(item, number))
        self._note_grounds()
        return item

    def _note_grounds(self) -> None:
        self._review()
        *earlier, cell = self._notebook.so_far()
        cell.seen = None if any(x.fault for x in earlier) else [y for x in earlier for y in x.says]
        self._review()

    def _guess(self, is_earlier_version: Callable[[_Cell], bool]) -> None:
        book = self._notebook
        if (run := book.current.run) and run.cell is None and not run.is_batch:
            others = (x for x in book.cells if x.run and x is not book.current)
            if old := [*filter(is_earlier_version, others)]:
                self._take_over(old)

    def _take_over(self, old: list[_Cell]) -> None:
        """Withdraw these cells. The current one takes the place of the first."""
        book = self._notebook
        current = book.current
        own = [x for x in old if x.run and current.run and x.run.cell not in current.run.deleted]
        order = [x for x in book.cells if x not in old or x in own]
        place = min(map(order.index, [current, *own]))
        book.cells = [x for x in order if x is not current and x not in old]
        book.cells.insert(place, current)
        book.replaced += old
        # The reader knows just what the cells up to the current one have said.
        self._context = copy(book.start)
        for cell in book.so_far():
            self._context.repeat(cell.namings)
        self._context.log = current.namings
        self._note_grounds()

    def _review(self) -> None:
        """Find the cells that are out of date, and write the lists anew."""
        book = self._notebook
        lists: list[list[Any]] = [self.steps, self.formulas, self.checks]
        present = {id(x) for listed in lists for x in listed}
        removed = {x for x in book.listed if id(x.shown) not in present}  # by the author
        ours = {id(x.shown) for x in book.listed}
        for listed in lists:
            listed[:] = [x for x in listed if id(x) not in ours]
        said: list[int] = []
        fault, book.listed = "", []
        for cell in book.cells:
            cell.entries = [x for x in cell.entries if x not in removed]
            if cell.says and not fault and cell.seen != said:
                first = book.said[cell.says[0]].name
                fault = f"an earlier cell has changed; run the cells again from that of “{first}”"
            cell.fault = fault if cell.says else ""
            said += cell.says
            book.listed += cell.entries
            for entry in cell.entries:
                entry.shown = _out_of_date(entry.item, fault) if fault else entry.item
        gone = {id(x) for x in book.said} - {id(x.item) for x in book.listed}
        for entry in book.listed:
            # A check's route is independent, so it serves the new formula of that name.
            if isinstance(entry.item, Check) and id(entry.item.about) in gone:
                entry.shown = replace(entry.item, about=None)
            self._list_of(entry.item).append(entry.shown)


def _warn(text: str) -> None:
    print(f"Warning: {text}", file=sys.stderr)


def _out_of_date(item: Item, fault: str) -> Item:
    if not isinstance(item, Step):
        return item
    unproved = replace(item, certificates=(), basis=None, points=0, names=())
    return replace(unproved, status=Status.OUT_OF_DATE, warnings=(fault,))


def _is_same(first: Item, second: Item) -> bool:
    """Whether they say the same, wherever they were stated and however they were proved."""
    names = (x.name for x in fields(first) if x.name not in _UNSAID)
    return type(first) is type(second) and all(
        _in_order(getattr(first, x)) == _in_order(getattr(second, x)) for x in names
    )


def _in_order(value: object) -> object:
    return [*value.items()] if isinstance(value, dict) else value


def _is_revised(cell: _Cell, run: Run, step: Step) -> bool:
    """Whether a run that states this step looks like an edit of the cell."""
    steps = (x.item for x in cell.entries if isinstance(x.item, Step))
    if not is_by_the_author():  # a function's result takes the place of its former one
        is_version = bool(run.assigned) and any(x.name == step.name for x in steps)
    elif step.status in _NAMING:
        is_version = any(x.status in _NAMING and x.lhs == step.lhs for x in steps)
    else:
        claim = step.lhs, step.rhs, step.domain
        is_version = any(x.relation and (x.lhs, x.rhs, x.domain) == claim for x in steps)
    return is_version and bool(cell.run and run.resembles(cell.run))
