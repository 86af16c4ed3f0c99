"""Running a user's derivation script, with its errors reported at the user's line."""

import ast
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from twospin_sym.errors import InputError, TwospinError
from twospin_sym.symbolic.language.cases import Check
from twospin_sym.symbolic.language.formula import Formula
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.steps.derivation import Derivation
from twospin_sym.symbolic.steps.listeners import recorded_by

_PACKAGE = "twospin_sym."
# The calls that state something, with the fewest arguments that they take.
_STATING = {"Derivation": 1, "export": 3, "check": 2, "check_positive": 3, "argue": 2}


@dataclass(frozen=True)
class Script:
    """All that a script stated, whatever became of its names.

    Attributes:
        derivations: its own, and what it added to the paper's.
        imported: those of the user's modules that it imports, by module.
        warnings: the lines that would state something, and did not.
    """

    derivations: list[Derivation]
    imported: dict[str, list[Derivation]]
    warnings: list[str]


def run_script(path: Path) -> Script:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    module = ModuleType(f"twospin_script_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up
    # Last, so that generated folders named numpy or flint beside the script hide nothing.
    sys.path.append(str(path.resolve().parent))
    witness = _Witness(path)
    try:
        with reported_at(path), recorded_by(witness.note):
            exec(compile(source, str(path), "exec"), vars(module))
    finally:
        for name in witness.begun:  # or the next script to import it would not see it run
            sys.modules.pop(name, None)
    own = witness.begun.pop("", []) + witness.continuations()
    everything = [x for listed in (own, *witness.begun.values()) for x in listed]
    if not everything:
        raise InputError(
            f'{path} has no derivation; begin with derivation = Derivation("Title"), outside any '
            "test of __name__"
        )
    if not any(x.steps or x.formulas or x.checks for x in everything):
        raise InputError(f"{path} states no step and exports no formula")
    warnings = [
        f"{path}:{call.lineno}: {_callee(call)}(…) took no effect as the script ran, "
        "so nothing verifies it"
        for call in _stating_calls(source)
        if witness.lines.isdisjoint(range(call.lineno, (call.end_lineno or call.lineno) + 1))
    ]
    return Script(own, witness.begun, warnings)


class _Witness:
    """Notes what is stated while a script runs, and by which module and line."""

    def __init__(self, path: Path) -> None:
        self._file = str(path)
        self.begun: dict[str, list[Derivation]] = {}  # by module; the script's is ""
        self.lines: set[int] = set()
        self._added: dict[Derivation, list[Any] | None] = {}  # None if it was begun in this run

    def note(self, derivation: Derivation, *items: Any) -> None:
        frames = [*traceback.walk_stack(sys._getframe())]
        running = (x.f_globals for x, _ in frames if x.f_code.co_name == "<module>")
        module = next((x for x in running if "__file__" in x), {"__file__": self._file})
        name = "" if module["__file__"] == self._file else module["__name__"]
        if name.startswith(_PACKAGE):
            return  # importing a topic of the paper derives it
        self.lines |= {line for x, line in frames if x.f_code.co_filename == self._file}
        if not items:
            self._added[derivation] = None
            if not derivation.module.startswith(_PACKAGE):  # or it is the package's scratch work
                self.begun.setdefault(name, []).append(derivation)
        elif (added := self._added.setdefault(derivation, [])) is not None:
            added.append(items[0])

    def continuations(self) -> list[Derivation]:
        """What was added to derivations that were there before, without what they had."""
        found = []
        for derivation, items in self._added.items():
            if items:
                found.append(more := Derivation(f"{derivation.title}, continued"))
                more.checks += [x for x in items if isinstance(x, Check)]
                more.formulas += [x for x in items if isinstance(x, Formula)]
                more.steps += [x for x in items if not isinstance(x, Check | Formula)]
        return found


def _stating_calls(source: bytes) -> list[ast.Call]:
    def states(call: ast.Call) -> bool:
        name = _callee(call)
        if name.startswith("prove") and isinstance(call.func, ast.Attribute):
            return hasattr(Derivation, name)
        return name in _STATING and len(call.args) + len(call.keywords) >= _STATING[name]

    calls = (x for x in ast.walk(ast.parse(source)) if isinstance(x, ast.Call))
    return sorted(filter(states, calls), key=lambda call: call.lineno)


def _callee(call: ast.Call) -> str:
    return str(getattr(call.func, "attr", None) or getattr(call.func, "id", ""))


@contextmanager
def reported_at(path: Path) -> Iterator[None]:
    """While the script's code runs, errors name its line, and what it prints is no result."""
    try:
        with redirect_stdout(sys.stderr), deeply():
            yield
    except (Exception, SystemExit) as error:
        folder = path.resolve().parent
        frames = [
            x
            for x in traceback.extract_tb(error.__traceback__)
            if x.filename == str(path) or Path(x.filename).parent == folder
        ]
        kind = type(error) if isinstance(error, TwospinError) else InputError
        name = "" if isinstance(error, TwospinError) else f"{type(error).__name__}: "
        file, line, code, cause = str(path), None, None, str(error)
        if isinstance(error, SyntaxError) and Path(error.filename or "").is_file():
            file, line, code, cause = str(error.filename), error.lineno, error.text, error.msg
        elif frames:
            file, line, code = frames[-1].filename, frames[-1].lineno, frames[-1].line
        place = f"{file}:{line}" if line else file
        raise kind(f"{place}: {name}{cause}\n    {(code or '').strip()}".rstrip()) from None
