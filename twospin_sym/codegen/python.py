"""The three Python targets: mpmath, NumPy and FLINT's balls."""

import keyword
import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import ClassVar

from twospin_sym.codegen.graph import CONDITIONS, ELEMENTARY, SPECIAL, Node
from twospin_sym.codegen.names import Scope
from twospin_sym.codegen.printer import (
    ATOM,
    CHOICE,
    LOGIC,
    POWER,
    WIDTH,
    Printer,
    Text,
    description,
    sentence,
    wrapped,
)
from twospin_sym.codegen.program import Guard, Program
from twospin_sym.symbolic.formula import Formula

_INDENT = "    "
_DOCSTRING_WIDTH = WIDTH - 12
_BALL_CONDITIONS = {
    "<": "below", "<=": "at_most", ">": "above", ">=": "at_least", "==": "equal", "!=": "unequal",
    "and": "both", "or": "either",
}  # fmt: skip


class PythonPrinter(Printer):
    imports: ClassVar[Sequence[str]]
    support: ClassVar[Sequence[str]] = ()  # the names that its support module offers
    argument_type: ClassVar[str]
    result_type: ClassVar[str]
    converter: ClassVar[str]
    keywords: ClassVar[Sequence[str]] = ()

    @classmethod
    def module(cls, title: str, formulas: Sequence[Formula]) -> str:
        printers = [cls(Program(formula, is_reserved)) for formula in formulas]
        types = Scope(lambda name: False)
        definitions = [
            "\n".join(part)
            for printer in printers
            for name in [types.claim(_result_type(printer.program.formula))]
            for part in (printer._result_class(name), printer._function(name))
        ]
        body = "\n\n\n".join(definitions)
        code = re.sub(r'(?s)""".*?"""', "", body)
        used = [name for name in cls.support if re.search(rf"(?<![\w.]){name}\b(?!:)", code)]
        lines = _docstring(sentence(title, _DOCSTRING_WIDTH), "")
        if re.search(r"\b[IlO]\b| [<>=!]= | [<>] ", code):  # the mathematics chose names and order
            lines.append("# ruff: noqa: E741, SIM300, RUF100")
        lines += ["", *cls.imports]
        if used:
            used.sort(key=lambda name: (name[0].islower(), name))
            lines += ["", *_listed("from ._support import ", used, "", "", bare=True)]
        return "\n".join([*lines, "", "", body, ""])

    def _result_class(self, name: str) -> list[str]:
        fields = field_names(self.program.formula)
        return [f"class {name}(NamedTuple):", *(f"    {x}: {self.result_type}" for x in fields)]

    def _function(self, result: str) -> list[str]:
        program = self.program
        parameters = [*(f"{name}: {self.argument_type}" for name in program.inputs), *self.keywords]
        lines = self.decorators()
        lines += _listed(f"def {function_name(program.formula)}", parameters, f" -> {result}:", "")
        lines += _docstring(description(program, _DOCSTRING_WIDTH), _INDENT)
        used = [name for name in program.inputs if name not in program.unused]
        lines += [f"    {name} = {self.converter}({name})" for name in used]
        for test, nodes in groupby(program.assignments, lambda x: self.test(program.guards[x])):
            if test:
                lines += _statement("if ", test, ":", _INDENT)
            for node in nodes:
                start, indent = f"{program.names[node]} = ", _INDENT * (2 if test else 1)
                lines += _statement(start, self.assigned(node), "", indent)
        values = [program.names[node] for node in program.outputs]
        return lines + _listed(f"return {result}", values, "", _INDENT)

    def decorators(self) -> list[str]:
        return []

    def assigned(self, node: Node) -> str:
        return self.definition(node).code

    def test(self, guard: Guard) -> str:
        """The condition under which a guarded value is computed; empty for always."""
        raise NotImplementedError


class MpmathPrinter(PythonPrinter):
    imports = ("from typing import Any, NamedTuple", "", "import mpmath")
    argument_type = result_type = "Any"
    converter = "ctx.convert"
    keywords = ("*", "ctx: Any = mpmath.mp")
    spellings: ClassVar[Mapping[str, str]] = {
        **{op: f"ctx.{op}" for op in (*ELEMENTARY, *SPECIAL.values())},
        **{op: f"ctx.{op}" for op in ("sqrt", "sign", "ceil", "power", "nan")},
        "pi": "(+ctx.pi)",  # the bare constant is lazy, and upsets ellippi
        "nth_root": "ctx.root",
        "ellipeinc": "ctx.ellipe",
        "ellippiinc": "ctx.ellippi",
        "minimum": "min",
        "maximum": "max",
    }

    def number(self, value: int) -> Text:
        return Text(f"ctx.mpf({value})")

    def square(self, base: Text) -> Text:
        return Text(f"{base.within(ATOM)}**2", POWER)

    def select(self, condition: Text, chosen: Text, otherwise: Text) -> Text:
        return Text(f"{chosen.within(LOGIC)} if {condition.code} else {otherwise.code}", CHOICE)

    def test(self, guard: Guard) -> str:
        names = self.program.names
        return " and ".join(names[node] if truth else f"not {names[node]}" for node, truth in guard)


class NumpyPrinter(PythonPrinter):
    imports = (
        "from typing import NamedTuple",
        "",
        "import numpy as np",
        "from numpy.typing import ArrayLike",
    )
    support = ("Array", "doubles", "nth_root", *SPECIAL.values())
    argument_type, result_type, converter = "ArrayLike", "Array", "doubles"
    spellings: ClassVar[Mapping[str, str]] = {
        **{op: "np." + re.sub("^a", "arc", op) for op in ELEMENTARY},
        **{op: f"np.{op}" for op in ("sqrt", "square", "power", "abs", "sign", "ceil")},
        **{op: f"np.{op}" for op in ("minimum", "maximum", "pi", "nan")},
    }

    @classmethod
    def module(cls, title: str, formulas: Sequence[Formula]) -> str:
        text = super().module(title, formulas)
        if not re.search(r"(?m)^(?:@| .*[ (-])np\.", text):
            text = text.replace("import numpy as np\n", "", 1)
        return text

    def decorators(self) -> list[str]:
        branches = any(node.op == "select" for node in self.program.guards)
        return ['@np.errstate(all="ignore")  # np.where computes both branches'] * branches

    def assigned(self, node: Node) -> str:
        code = super().assigned(node)
        constant = node in self.program.outputs and not self.program.varies(node)
        return f"doubles({code})" if constant else code

    def binary(self, node: Node, operator: str) -> Text:
        if node.op in ("and", "or"):
            left, right = (self.text(arg).within(ATOM) for arg in node.args)
            return Text(f"{left} {'&' if node.op == 'and' else '|'} {right}", LOGIC)
        return super().binary(node, operator)

    def select(self, condition: Text, chosen: Text, otherwise: Text) -> Text:
        return self.call("np.where", condition, chosen, otherwise)

    def test(self, guard: Guard) -> str:
        return ""


class FlintPrinter(PythonPrinter):
    imports = ("from typing import NamedTuple", "", "from flint import arb")
    support = (
        *("Real", "sqrt", "square", "nth_root", "power", "asin", "acos", "acosh", "select"),
        *_BALL_CONDITIONS.values(),
        *SPECIAL.values(),
    )
    argument_type, result_type, converter = "Real", "arb", "arb"
    spellings: ClassVar[Mapping[str, str]] = {
        **{op: f"arb.{op}" for op in (*ELEMENTARY, "ceil") if op not in ("asin", "acos", "acosh")},
        **_BALL_CONDITIONS,
        "pi": "arb.pi()",
        "nan": "arb.nan()",
        "sign": "arb.sgn",
        "minimum": "arb.min",
        "maximum": "arb.max",
    }

    def number(self, value: int) -> Text:
        return Text(f"arb({value})")

    def binary(self, node: Node, operator: str) -> Text:
        if node.op in CONDITIONS:
            return self.call(operator, *map(self.text, node.args))
        return super().binary(node, operator)

    def select(self, condition: Text, chosen: Text, otherwise: Text) -> Text:
        return Text(f"select({condition.code}, lambda: {chosen.code}, lambda: {otherwise.code})")

    def test(self, guard: Guard) -> str:
        names = self.program.names
        return " and ".join(f"{names[node]} is not {not truth}" for node, truth in guard)


PRINTERS: Mapping[str, type[PythonPrinter]] = {
    "mpmath": MpmathPrinter,
    "numpy": NumpyPrinter,
    "flint": FlintPrinter,
}
# One set for the three targets, so that a parameter has one name in all of them.
_RESERVED = {
    *keyword.kwlist,
    *("ctx", "mpmath", "np", "arb", "abs", "min", "max", "Any", "ArrayLike", "NamedTuple"),
    *(name for printer in PRINTERS.values() for name in printer.support),
}


def is_reserved(name: str) -> bool:
    return name in _RESERVED or bool(re.fullmatch(r"[A-Z]\w*Result", name))


def function_name(formula: Formula) -> str:
    return Scope(is_reserved).claim(formula.name)


def field_names(formula: Formula) -> list[str]:
    taken = ("count", "index", "Any", "Array", "arb")  # a tuple's methods, and the fields' types
    scope = Scope(lambda name: keyword.iskeyword(name) or name in taken)
    return scope.claim_all(list(formula.outputs))


def _result_type(formula: Formula) -> str:
    words = function_name(formula).split("_")
    return "".join(word[:1].upper() + word[1:] for word in words) + "Result"


def _docstring(lines: list[str], indent: str) -> list[str]:
    first, *rest = (line.replace("\\", "\\\\").replace('"', '\\"') for line in lines)
    if not rest:
        return [f'{indent}"""{first}"""']
    return [f'{indent}"""{first}', *(line and indent + line for line in rest), f'{indent}"""']


def _statement(start: str, code: str, end: str, indent: str) -> list[str]:
    if len(line := indent + start + code + end) <= WIDTH:
        return [line]
    inner = indent + _INDENT
    return [f"{indent}{start}(", *wrapped(code, inner, inner, _INDENT), f"{indent}){end}"]


def _listed(start: str, items: list[str], end: str, indent: str, bare: bool = False) -> list[str]:
    joined = ", ".join(items)
    if len(line := indent + start + (joined if bare else f"({joined})") + end) <= WIDTH:
        return [line]
    return [f"{indent}{start}(", *(f"{indent}    {item}," for item in items), f"{indent}){end}"]
