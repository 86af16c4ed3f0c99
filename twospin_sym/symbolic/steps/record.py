"""What a derivation holds, and what can be done with it once its steps are stated."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from difflib import get_close_matches
from itertools import groupby
from pathlib import Path
from typing import Any

import sympy as sp

from twospin_sym.errors import InputError
from twospin_sym.lazy import from_above
from twospin_sym.symbolic.language.cases import Cases, Check
from twospin_sym.symbolic.language.domain import EVERYWHERE, Domain
from twospin_sym.symbolic.language.formula import Formula
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.ledger import Ledger
from twospin_sym.symbolic.steps.listeners import record
from twospin_sym.symbolic.steps.step import Status, Step, indented
from twospin_sym.symbolic.text.notebook import Displayed, Row, listed
from twospin_sym.symbolic.text.terminal import readable, wrapped


class Record(Ledger, Displayed):
    _file = ""  # where it was begun

    def __init__(self, title: str) -> None:
        super().__init__()
        self.title = title
        caller = sys._getframe(1).f_globals
        self.module: str = caller.get("__name__", "")
        self._file = caller.get("__file__") or ""
        record(self)

    def step(self, name: str) -> Step:
        """The latest step of this name. In a notebook, one above the running cell comes first."""
        for step in reversed([*self.steps, *self.steps_so_far()]):
            if step.name == name:
                return step
        close = get_close_matches(str(name), [x.name for x in self.steps], 1)
        raise InputError(f"there is no step “{name}”" + "".join(f"; is it “{x}”?" for x in close))

    def export(
        self,
        name: str,
        inputs: Sequence[sp.Symbol],
        outputs: Mapping[str, sp.Expr],
        *,
        let: Mapping[sp.Symbol, sp.Expr] | None = None,
        summary: str = "",
        equation: str = "",
        on: Domain = EVERYWHERE,
    ) -> Formula:
        """Declare a function for `twospin generate`."""
        self._enter(("formula", str(name)))
        # A set would order the function's parameters by the hash seed.
        if isinstance(inputs, Set | str) or not isinstance(inputs, Iterable | sp.MatrixBase):
            raise InputError(f"formula {name}: the inputs must be a list of symbols, in order")
        if not isinstance(outputs, Mapping):
            raise InputError(f'formula {name}: the outputs must be a dict, such as {{"y": x**2}}')
        if not isinstance(on, Domain):
            raise InputError(f"formula {name}: `on` must be a Domain, not {on!r}")
        if any(isinstance(x, str) for x in (*outputs.values(), *(let or {}).values())):
            raise InputError(f"formula {name}: its values must be SymPy expressions, not text")
        with deeply():
            values = {str(key): sp.sympify(value, strict=True) for key, value in outputs.items()}
            named = {key: sp.sympify(value, strict=True) for key, value in (let or {}).items()}
        domain = "wherever it is defined" if on.text == EVERYWHERE.text else on.text
        caller = sys._getframe(1)
        origin = f"{caller.f_code.co_filename}:{caller.f_lineno}"
        formula = Formula(
            name, tuple(inputs), values, named, summary, equation, domain, origin, on=on
        )
        self._release(name)
        if any(other.name == name for other in self.formulas):
            raise InputError(f"a formula named {name} is exported already")
        return self._add(formula)

    def check(self, formula: Formula, route: str) -> Callable[[Cases], Cases]:
        """Decorates a function `(ctx, rng)` that yields the `Case`s of an independent route."""
        if not isinstance(formula, Formula):
            raise InputError(f"a check needs the formula that `export` returned, not {formula!r}")

        def register(cases: Cases) -> Cases:
            self._enter(("check", formula.name, str(route)))
            self._add(Check(formula.name, route, cases, about=formula))
            return cases

        return register

    def verify(self, digits: int = 50) -> Any:
        """What `twospin verify` does for a script. The result has `ok`, and prints the report."""
        self._enter()
        return from_above("verify")(self, self._stem(), digits, self._out_of_date())

    def generate(self, folder: str | os.PathLike[str], *, name: str = "") -> None:
        """What `twospin generate` does for a script.

        `name` names the modules and the C functions. It is the script's, or else the title.
        """
        if not isinstance(folder, str | os.PathLike) or not isinstance(name, str):
            raise InputError('`generate` takes a folder, as in generate("code", name="circle")')
        self._enter()
        if faults := self._out_of_date():
            raise InputError(f"nothing is generated, since {faults[0]}")
        from_above("generate")(self, name or self._stem(), Path(folder))

    def _stem(self) -> str:
        return Path(self._file).stem if self._file.endswith(".py") else self.title.lower()

    @deeply()
    def __str__(self) -> str:
        parts = [f"{self.title}\n{'=' * len(self.title)}"]
        for notation, steps in groupby(self.steps, lambda step: step.status is Status.NOTATION):
            if notation:
                lines = []
                for meaning, same in groupby(steps, lambda step: step.text):
                    lines += wrapped(f"{', '.join(readable(x.lhs) for x in same)}: {meaning}")
                parts.append("\n".join(["Notation", *indented(lines)]))
            else:
                parts += map(str, steps)
        return "\n\n".join(parts)

    def _rows(self) -> list[Row]:
        return [Row([self.title], is_heading=True), *_rows_of(self.steps)]


def _rows_of(steps: Iterable[Step]) -> Iterator[Row]:
    for notation, alike in groupby(steps, lambda step: step.status is Status.NOTATION):
        if notation:
            yield Row(["Notation"], is_heading=True)
            for meaning, same in groupby(alike, lambda step: step.text):
                yield Row([*listed("", [x.lhs for x in same]).parts, f": {meaning}"])
        else:
            yield from (row for step in alike for row in step._rows())
