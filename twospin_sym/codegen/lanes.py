"""Batch functions in C: chosen formulas on many points, several at a time in vector lanes.

One text is compiled for each width of vector, and the processor decides which of them runs.
"""

import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import ClassVar

from twospin_sym.codegen import c
from twospin_sym.codegen.functions import OPERATIONS
from twospin_sym.codegen.graph import CONDITIONS, Node, fuse_carlson
from twospin_sym.codegen.lowering import lowered
from twospin_sym.codegen.printer import ATOM, LOGIC, Printer, Text, wrapped
from twospin_sym.codegen.program import Program
from twospin_sym.errors import InputError
from twospin_sym.symbolic.language.formula import Formula

_WIDTHS = {2: "", 4: "avx2,fma", 8: "avx512f,avx512dq"}  # with what they ask of an x86 processor
_FUNCTIONS = ("sqrt", "square", "nth_root", *(op for op, x in OPERATIONS.items() if x.lanes))
_CONSTANTS = {"pi": "PI", "nan": "NAN", "inf": "INFINITY"}
# These are skipped where no lane needs them.
_COSTLY = {"call", "root", "carlson", "nth_root"}
_COSTLY |= {op for op, x in OPERATIONS.items() if x.lanes == "costly"}
_SERIES = ("carlson_rc_series", "carlson_rf_series", "carlson_rj_series")


class _LanesPrinter(Printer):
    """Both sides of a branch are computed, and each lane takes its own."""

    spellings: ClassVar[Mapping[str, str]] = {
        "and": "&",
        "or": "|",
        **{op: f"lanes_{op}" for op in _FUNCTIONS},
    }

    def definition(self, node: Node) -> Text:
        args = [self.text(x) for x in node.args]
        match node.op:
            case "member":
                return Text(f"{args[0].code}.out[{node.detail}]")
            case "call":
                return self.call(_name(node.detail), _array(args))
            case "root":
                residual = Text(self.residual_name(node))
                return self.call("lanes_find_root", residual, *args[:4], _array(args[4:]))
            case "carlson":
                count = Text(str(len(args) - 3))
                return self.call("lanes_carlson", *args[:3], count, _array(args[3:]))
            case "rf" | "rj":
                return Text(f"{args[0].code}.{node.op}" + f"[{node.detail}]" * (node.op == "rj"))
            case "and" | "or":
                return Text(
                    f" {self.spellings[node.op]} ".join(x.within(ATOM) for x in args), LOGIC
                )
            case "rational":
                return self.call("lanes_of", self.rational(node.detail))
            case op if op in _CONSTANTS:
                return self.call("lanes_of", Text(_CONSTANTS[op]))
        text = super().definition(node)
        if text.code.startswith(f"{node.op}("):
            raise InputError(f"formula {self.program.formula.name}: lanes have no {node.op}")
        return text

    def literal(self, value: int) -> Text:
        return super().literal(value)._replace(code=repr(float(value)))

    def number(self, value: int) -> Text:
        return self.call("lanes_of", self.literal(value))

    def select(self, condition: Text, chosen: Text, otherwise: Text) -> Text:
        return self.call("lanes_select", condition, chosen, otherwise)

    def function(self) -> str:
        """A formula's function, after those of the residuals that it needs."""
        program, result = self.program, f"{self.name}_values"
        residuals = [
            _LanesPrinter(program.residual(root), self.residual_name(root))._residual()
            for root in program.roots
        ]
        kind = f"typedef struct {{ lanes out[{len(program.outputs)}]; }} {result};"
        body = self._body(program.inputs, f"({result}){{{{{self._outputs()}}}}}")
        # In its caller, a formula sheds the outputs that go unused there, and the loop invariants.
        deep = any(callee.callees for callee in program.formula.callees)
        storage = "static" if deep else "LANES_INLINE"
        head = f"{storage} {result} {self.name}(const lanes *_in)"
        return "\n\n".join([*residuals, kind, f"{head}\n{body}"])

    def _residual(self) -> str:
        unknown, *known = self.program.inputs
        head = f"LANES_INLINE lanes_residual {self.name}(lanes {unknown}, const lanes *_in)"
        return f"{head}\n{self._body(known, f'(lanes_residual){{{self._outputs()}}}')}"

    def _outputs(self) -> str:
        return ", ".join(self.program.names[node] for node in self.program.outputs)

    def _body(self, inputs: Sequence[str], result: str) -> str:
        program = self.program
        used = [f"{x} = _in[{i}]" for i, x in enumerate(inputs) if x not in program.unused]
        statements = [f"const lanes {', '.join(used)};"]
        statements += [*map(self._assignment, program.assignments), f"return {result};"]
        lines = (line for code in statements for line in wrapped(code, " " * 4, " " * 8))
        return "\n".join(["{", *lines, "}"])

    def _assignment(self, node: Node) -> str:
        names, value = self.program.names, self.definition(node).code
        kind = "lanes_mask" if node.op in CONDITIONS else "lanes"
        if node.op in ("call", "carlson"):
            kind = f"{_name(node.detail) if node.op == 'call' else 'lanes_carlson'}_values"
        if node.op in _COSTLY and (guard := self.program.guards[node]):
            needed = " & ".join(names[x] if truth else f"~{names[x]}" for x, truth in guard)
            value = f"lanes_any({needed}) ? {value} : ({kind}){{0}}"
        return f"const {kind} {names[node]} = {value};"


def _name(formula: Formula) -> str:
    return c.function_name(formula, "lanes")


def _array(values: Sequence[Text]) -> Text:
    return Text(f"(const lanes[]){{{', '.join(x.code for x in values)}}}")


def _with_callees(formulas: Sequence[Formula]) -> list[Formula]:
    """Each after those that it calls."""
    ordered = (y for x in formulas for y in (*_with_callees(x.callees), x))
    return list(dict.fromkeys(ordered))


def _support(name: str) -> str:
    return (files("twospin_sym.codegen") / "support" / name).read_text("utf-8")


def _functions(formulas: Sequence[Formula]) -> str:
    # Series have no branch, so their scalar text serves.
    series = "\n\n".join(c.support_for(" ".join(f"{name}(" for name in _SERIES)))
    series = re.sub(r"\bdouble\b", "lanes", series).replace("sqrt(", "lanes_sqrt(")
    parts = [_support("lanes.h").replace("/* SERIES */", series.strip()).strip()]
    for formula in _with_callees(formulas):
        program = Program(lowered(formula), _is_reserved, fuse_carlson)
        parts.append(_LanesPrinter(program, _name(formula)).function())
    rows = []
    for formula in formulas:
        name, sizes = _name(formula), f"{len(formula.inputs)}, {len(formula.outputs)}"
        parts.append(f"LANES_BATCH({name}, {sizes})")
        rows.append(f'    {{"{formula.name}", {sizes}, {name}_batch}},')
    table = ["const twospin_batch BATCHES[] = {", *rows, "    {NULL, 0, 0, NULL},", "};"]
    return "\n\n".join([*parts, "\n".join(table)]) + "\n"


def _is_reserved(name: str) -> bool:
    return name.startswith("lanes") or name in ("PI", "LANES")


def _one_width(lanes: int, features: str, headers: Sequence[str]) -> str:
    body = f"#define LANES {lanes}\n#define BATCHES twospin_batches_{lanes}\n"
    body += "".join(f'#include "{name}"\n' for name in ("formulas.h", *headers))
    if features:
        body = (
            "#ifdef __x86_64__\n#include <immintrin.h>\n#include <math.h>\n#include <string.h>\n"
            "#ifdef __clang__\n#pragma clang attribute push"
            f'(__attribute__((target("{features}"))), apply_to = function)\n'
            f'#else\n#pragma GCC target("{features}")\n#endif\n{body}'
            "#ifdef __clang__\n#pragma clang attribute pop\n#endif\n#endif\n"
        )
    return f'#include "twospin_batch.h"\n\n{body}'


def batch_files(formulas: Sequence[Formula], headers: Sequence[str] = ()) -> dict[str, str]:
    """The C files that define `twospin_batches_N`, the table of these formulas on N lanes.

    Each also includes the `headers`, which may call the formulas.
    """
    texts = {f"width_{lanes}.c": _one_width(lanes, x, headers) for lanes, x in _WIDTHS.items()}
    return texts | {"formulas.h": _functions(formulas)}
