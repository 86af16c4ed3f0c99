"""The lists of a derivation. A script appends to them; a cell that runs again replaces its part.

What rested on a statement that is gone is out of date, until the statement is made again or its own
cell has run again.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial
from itertools import takewhile
from operator import is_not
from typing import Any, TypeAlias, TypeVar

import sympy as sp

from twospin_sym.symbolic.language.cases import Check
from twospin_sym.symbolic.language.formula import Formula
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.context import Context, Naming
from twospin_sym.symbolic.steps.listeners import record
from twospin_sym.symbolic.steps.runs import Run, current_run, is_by_the_author
from twospin_sym.symbolic.steps.step import Status, Step, names_after
from twospin_sym.symbolic.text.typeset import entries

Item: TypeAlias = Step | Formula | Check
Stated = TypeVar("Stated", Step, Formula, Check)

_NAMING = (Status.DEFINITION, Status.PREMISE)


@dataclass(eq=False)
class _Entry:
    """`shown` stands in the derivation's list for `item`, and is None once that is withdrawn."""

    item: Any
    shown: Any = None
    grounds: list["_Entry"] = field(default_factory=list)
    fault: str = ""  # why it is out of date


@dataclass(eq=False)
class _Cell:
    run: Run | None
    entries: list[_Entry] = field(default_factory=list)
    names: set[object] = field(default_factory=set)  # that its author gave, even to a failed step
    namings: list[Naming] = field(default_factory=list)


@dataclass
class _Notebook:
    start: Context  # before the first cell
    cells: list[_Cell] = field(default_factory=list)
    current: _Cell = field(default_factory=lambda: _Cell(None))
    withdrawn: list[_Entry] = field(default_factory=list)
    guessed: list[_Entry] = field(default_factory=list)  # withdrawn in this run, on a guess
    told: list[str] = field(default_factory=list)

    def entries(self, *, so_far: bool = False) -> list[_Entry]:
        end = self.cells.index(self.current) + 1 if so_far else None
        return [entry for cell in self.cells[:end] for entry in cell.entries]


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
        book.current = _Cell(run)
        book.cells.append(book.current)
        self._take_over(lambda cell: bool(run and cell.run and run.supersedes(cell.run)))
        self._recall()

    def _add(self, item: Stated, used: Sequence[Step] = ()) -> Stated:
        """Returns the item, or a formula that said the same and that later ones may call."""
        listed = self._list_of(item)
        if isinstance(item, Step):
            names = names_after(listed[: self._end_of_cell(listed)])
            item = replace(item, names=names)  # type: ignore[call-arg]
        if "_notebook" not in vars(self):
            listed.append(item)
        else:
            with deeply():
                item = self._place(item, used)
        record(self, item)
        return item

    def steps_so_far(self) -> list[Step]:
        """Those that a run from the top would have by now."""
        self._enter()
        return self.steps[: self._end_of_cell(self.steps)]

    def _release(self, name: str) -> None:
        """Free the name of a formula that another cell exported."""
        if "_notebook" in vars(self):
            book = self._notebook
            for cell in (x for x in book.cells if x.run and x is not book.current):
                formulas = (x for x in cell.entries if isinstance(x.item, Formula))
                self._withdraw(cell, [x for x in formulas if x.item.name == name])

    def _out_of_date(self) -> list[str]:
        listed = self._notebook.entries() if "_notebook" in vars(self) else []
        return [f"“{x.item.name}” is out of date: {x.fault}" for x in listed if x.fault]

    def _end_run(self, run: Run) -> None:
        if "_notebook" not in vars(self):
            return
        # The cell that began it has now begun another, and this one stays as it was.
        if self._begun_in and run is not self._begun_in and run.supersedes(self._begun_in):
            self._is_former = True
        older = (x.run for x in self._notebook.cells if x.run and x.run is not run)
        if not self._is_former and any(map(run.supersedes, older)):
            self._open(run)
        book, faults = self._notebook, self._out_of_date()
        names = {x.item.name for x in book.entries() if not isinstance(x.item, Check)}
        gone = [x.item.name for x in book.guessed if not isinstance(x.item, Check)]
        news = [x for x in faults if x not in book.told]
        if gone := [f"“{x}”" for x in dict.fromkeys(gone) if x not in {*names, "Notation"}]:
            news.insert(0, f"this cell is taken to replace the one that stated {', '.join(gone)}")
        for line in news:
            print(f"Warning: {line}", file=sys.stderr)
        book.guessed, book.told = [], faults

    def _list_of(self, item: Item) -> list[Any]:
        if isinstance(item, Step):
            return self.steps
        return self.formulas if isinstance(item, Formula) else self.checks

    def _end_of_cell(self, listed: list[Any]) -> int:
        if "_notebook" not in vars(self):
            return len(listed)
        book = self._notebook
        later = {id(x.shown) for x in book.entries()[len(book.entries(so_far=True)) :]}
        return next((i for i, x in enumerate(listed) if id(x) in later), len(listed))

    def _place(self, item: Stated, used: Sequence[Step]) -> Stated:
        book = self._notebook
        if isinstance(item, Step) and (run := book.current.run):
            self._guess(
                lambda cell: (
                    any(_is_version(item, x.item) for x in cell.entries)
                    and bool(cell.run and run.resembles(cell.run))
                )
            )
        entry = next((x for x in book.withdrawn if _is_same(x.item, item)), None)
        if entry:
            book.withdrawn.remove(entry)
            item = entry.item if isinstance(item, Formula) else item
        entry = entry or _Entry(item)
        entry.item, entry.grounds = item, [*self._grounds(item, used)]
        book.current.entries.append(entry)
        self._show(entry, item)
        self._review()
        return item

    def _grounds(self, item: Item, used: Sequence[Step]) -> Iterator[_Entry]:
        book = self._notebook
        cited: list[Item] = [*used, *(item.callees if isinstance(item, Formula) else ())]
        cited += [item.about] if isinstance(item, Check) and item.about else []
        for other in cited:
            yield from [x for x in (*book.entries(), *book.withdrawn) if _is_same(x.item, other)][
                :1
            ]
        parts, seen = _parts(item), set[sp.Basic]()
        for entry in reversed(book.entries(so_far=True)):
            step = entry.item
            is_naming = isinstance(step, Step) and step.status in _NAMING
            # A step is proved afresh, but a formula takes the results of steps on trust.
            if is_naming or (
                isinstance(item, Formula) and isinstance(step, Step) and step.relation
            ):
                for lhs, rhs in entries(step.lhs, step.rhs):
                    names = _roots([lhs] * is_naming) - seen  # the latest definition counts
                    values = {x for x in _roots([rhs]) if x.args}
                    seen |= names
                    if any(not x.is_number for x in parts & (names | values)):
                        yield entry

    def _guess(self, is_earlier_version: Callable[[_Cell], bool]) -> None:
        book = self._notebook
        if book.current.run and book.current.run.cell is None:
            count = len(book.withdrawn)
            self._take_over(lambda cell: bool(cell.run) and is_earlier_version(cell))
            book.guessed += book.withdrawn[count:]

    def _take_over(self, chosen: Callable[[_Cell], bool]) -> None:
        """Withdraw these cells. The current one takes the place of the first."""
        book = self._notebook
        current = book.current
        if not (old := [x for x in book.cells if x is not current and chosen(x)]):
            return
        own = [x for x in old if x.run and current.run and x.run.cell not in current.run.deleted]
        order = [x for x in book.cells if x not in old or x in own]
        place = min(map(order.index, [current, *own]))
        for cell in old:
            self._withdraw(cell, cell.entries)
        book.cells = [x for x in order if x is not current and x not in old]
        book.cells.insert(place, current)
        for entry in current.entries:
            self._show(entry, None)
        for entry in current.entries:
            self._show(entry, entry.item)
        self._recall()
        self._review()

    def _withdraw(self, cell: _Cell, chosen: list[_Entry]) -> None:
        for entry in chosen:
            self._show(entry, None)
        self._notebook.withdrawn += chosen
        cell.entries = [x for x in cell.entries if x not in chosen]

    def _show(self, entry: _Entry, shown: Item | None) -> None:
        listed = self._list_of(entry.item)
        if entry.shown is None:
            place = self._end_of_cell(listed)
            listed[place:place] = [shown] * bool(shown)
        elif places := [i for i, x in enumerate(listed) if x is entry.shown]:
            listed[places[0] : places[0] + 1] = [shown] * bool(shown)
        entry.shown = shown

    def _recall(self) -> None:
        """Let the reader know just what the cells up to the current one have said."""
        book = self._notebook
        self._context = copy(book.start)
        for cell in book.cells[: book.cells.index(book.current) + 1]:
            self._context.repeat(cell.namings)
        self._context.log = book.current.namings

    def _review(self) -> None:
        faults: dict[_Entry, str] = {}
        listed = self._notebook.entries()
        waiting = [(x, "has changed or gone") for x in self._notebook.withdrawn]
        for ground, state in waiting:  # which grows
            for entry in (x for x in listed if ground in x.grounds and x not in faults):
                faults[entry] = (
                    f"it rests on “{ground.item.name}”, which {state}; run its cell again"
                )
                waiting.append((entry, "is out of date"))
        for entry in listed:
            item, fault = entry.item, faults.get(entry, "")
            if isinstance(item, Check):  # its route is independent, so it serves the new formula
                self._show(entry, replace(item, about=None) if fault else item)
                continue
            entry.fault = fault
            if fault and isinstance(item, Step):
                changes = {"certificates": (), "basis": None, "points": 0, "warnings": (fault,)}
                item = replace(item, status=Status.OUT_OF_DATE, **changes)  # type: ignore[arg-type]
            if isinstance(item, Step) and self._notebook.withdrawn:
                item = _in_present_names(item, takewhile(partial(is_not, entry.shown), self.steps))
            if item is not entry.shown:
                self._show(entry, item)


def _in_present_names(step: Step, earlier: Iterable[Step]) -> Step:
    """Without those whose definitions have changed since it was stated."""
    present = {(x.label, x.value) for x in names_after(earlier)}
    return replace(step, names=tuple(x for x in step.names if (x.label, x.value) in present))


def _is_same(first: Item, second: Item) -> bool:
    """Whether they say the same, wherever they were stated and however they were proved."""
    if type(first) is not type(second) or isinstance(first, Check):
        return False
    ignored = (
        "origin",
        "certificates",
        "basis",
        "points",
        "undefined",
        "warnings",
        "gives",
        "names",
    )
    names = (x.name for x in fields(first) if x.name not in ignored)
    return all(_in_order(getattr(first, x)) == _in_order(getattr(second, x)) for x in names)


def _in_order(value: object) -> object:
    return [*value.items()] if isinstance(value, dict) else value


def _is_version(step: Step, old: Item) -> bool:
    """Whether it defines a symbol anew, or is the author's own step under another name."""
    if not isinstance(old, Step) or not step.relation or step.lhs != old.lhs:
        return False
    if step.status in _NAMING:
        return old.status in _NAMING
    return (step.rhs, step.domain) == (old.rhs, old.domain) and is_by_the_author()


def _roots(values: Iterable[object]) -> set[sp.Basic]:
    listed = (y for x in values for y in (x if isinstance(x, sp.MatrixBase) else [x]))
    return {x for x in listed if isinstance(x, sp.Basic)}


def _parts(item: Item) -> set[sp.Basic]:
    """Every subexpression of what it states, but for the symbol that it names."""
    stated: list[object] = []
    if isinstance(item, Formula):
        stated = [*item.outputs.values(), *item.let.values()]
    elif isinstance(item, Step) and item.status is not Status.NOTATION:
        stated = [item.rhs, *[item.lhs] * (item.status not in _NAMING)]
        for clause in item.clauses:
            stated += [*clause.expressions, *(y for x in clause.relations for y in (x.lhs, x.rhs))]
    found = level = _roots(stated)
    while level := _roots(y for x in level for y in x.args) - found:
        found = found | level
    return found
