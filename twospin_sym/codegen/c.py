"""The C99 target: one header and one source, which need only libm."""

import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import ClassVar

from twospin_sym.codegen.graph import CONDITIONS, ELEMENTARY, SPECIAL, Graph, Node
from twospin_sym.codegen.names import Scope, identifier
from twospin_sym.codegen.printer import CHOICE, LOGIC, WIDTH, Printer, Text, description, wrapped
from twospin_sym.codegen.program import Program, in_use
from twospin_sym.symbolic.formula import Formula

_MOST_POLES = 8  # the room in `carlson_values`
# Words of C and C++, and macros of their standard headers or of GCC. A variable may hide a
# function that is not called, such as libm's gamma or y1.
_WORDS = re.compile(
    r"""alignas|alignof|and|asm|auto|bitand|bitor|bool|break|case|catch|char|class|compl|complex
    |concept|const|consteval|constexpr|constinit|continue|decltype|default|delete|do|double|else
    |enum|errno|explicit|export|extern|false|float|for|friend|goto|if|imaginary|inline|int|linux
    |long|mutable|namespace|new|noexcept|not|nullptr|operator|or|private|protected|public|register
    |requires|restrict|return|short|signed|signgam|sizeof|static|stderr|stdin|stdout|struct|switch
    |template|this|throw|true|try|typedef|typeid|typename|typeof|union|unix|unsigned|using|virtual
    |void|volatile|while|xor|math_errhandling|I|NAN|INFINITY|NULL|EOF|EDOM|ERANGE|MAXFLOAT
    |M_(?:E|PI|PI_2|PI_4|1_PI|2_PI|2_SQRTPI|SQRT2|SQRT1_2|LN2|LN10|LOG2E|LOG10E)
    |(?:FP|FLT|DBL|LDBL|HUGE|MATH|DECIMAL)_[A-Z0-9_]*[A-Z0-9]""",
    re.VERBOSE,
)
_CALLED = {
    *ELEMENTARY,
    *SPECIAL.values(),
    *("sqrt", "fabs", "ceil", "pow", "square", "nth_root", "signum", "minimum", "maximum"),
    *("carlson", "carlson_values", "PI"),
}


class _CPrinter(Printer):
    spellings: ClassVar[Mapping[str, str]] = {
        "and": "&&", "or": "||", "abs": "fabs", "power": "pow", "sign": "signum",
        "pi": "PI", "nan": "NAN",
    }  # fmt: skip

    def __init__(self, formula: Formula, library: str) -> None:
        self.name = function_name(formula, library)
        self.result = f"{self.name}_result"
        super().__init__(Program(formula, self._is_reserved, _fuse_carlson))

    def _is_reserved(self, name: str) -> bool:
        return name in _CALLED or name == self.result or bool(_WORDS.fullmatch(name))

    def literal(self, value: int) -> Text:
        return super().literal(value)._replace(code=f"{value}.0")

    def definition(self, node: Node) -> Text:
        if node.op in ("rf", "rj"):
            member = "rf" if node.op == "rf" else f"rj[{node.detail}]"
            return Text(f"{self.text(node.args[0]).code}.{member}")
        if node.op == "carlson":
            x, y, z, *poles = (self.text(arg).code for arg in node.args)
            array = f"(const double[]){{{', '.join(poles)}}}"
            return Text(f"carlson({x}, {y}, {z}, {len(poles)}, {array})")
        return super().definition(node)

    def select(self, condition: Text, chosen: Text, otherwise: Text) -> Text:
        return Text(f"{condition.code} ? {chosen.within(LOGIC)} : {otherwise.code}", CHOICE)

    def _signature(self, end: str) -> list[str]:
        parameters = ", ".join(f"double {name}" for name in self.program.inputs) or "void"
        line = f"{self.result} {self.name}({parameters}){end}"
        if len(line) <= WIDTH:
            return [line]
        return [f"{self.result} {self.name}(", *wrapped(f"{parameters}){end}", "    ", "    ")]

    def declaration(self) -> str:
        fields = Scope(_WORDS.fullmatch).claim_all(list(self.program.formula.outputs))
        lines = ["typedef struct {", *(f"    double {x};" for x in fields), f"}} {self.result};"]
        # No end of a comment, no start of one, and no trigraph.
        notes = [re.sub(r"(\*(?=/)|/(?=\*)|\?(?=\?))", r"\1 ", x) for x in self._notes()]
        comment = [f"/* {notes[0]}", *(f" * {line}".rstrip() for line in notes[1:]), " */"]
        return "\n".join([*lines, "", *comment, *self._signature(";")])

    def _notes(self) -> list[str]:
        return description(self.program, WIDTH - 8)

    def function(self) -> str:
        program = self.program
        statements = [f"(void){name};" for name in program.unused]
        statements += map(self._assignment, program.assignments)
        values = ", ".join(program.names[node] for node in program.outputs)
        statements.append(f"return ({self.result}){{{values}}};")
        body = [line for code in statements for line in wrapped(code, " " * 4, " " * 8)]
        return "\n".join([*self._signature(""), "{", *body, "}"])

    def _assignment(self, node: Node) -> str:
        names, value = self.program.names, self.definition(node)
        kind, unneeded = "double", "NAN"
        if node.op in CONDITIONS:
            kind, unneeded = "int", "0"
        elif node.op == "carlson":
            kind, unneeded = "carlson_values", "(carlson_values){NAN, {NAN}}"
        if guard := self.program.guards[node]:
            test = " && ".join(names[x] if truth else f"!{names[x]}" for x, truth in guard)
            value = self.select(Text(test), value, Text(unneeded))
        return f"const {kind} {names[node]} = {value.code};"


def function_name(formula: Formula, library: str) -> str:
    return f"{library}_{identifier(formula.name)}"


def header_and_source(
    library: str, formulas: Sequence[Formula], declarations: str = "", definitions: str = ""
) -> tuple[str, str]:
    """The texts of `library`.h and `library`.c, each ending in the given hand-written code."""
    printers = [_CPrinter(formula, library) for formula in formulas]
    guard = f"{library.upper()}_H"
    header = [
        f"#ifndef {guard}\n#define {guard}",
        '#ifdef __cplusplus\nextern "C" {\n#endif',
        *(printer.declaration() for printer in printers),
        declarations,
        "#ifdef __cplusplus\n}\n#endif",
        "#endif",
    ]
    functions = [*(printer.function() for printer in printers), definitions]
    includes = f'#include "{library}.h"\n\n#include <float.h>\n#include <math.h>'
    source = [includes, *_support("\n".join(functions)), *functions]
    return _joined(header), _joined(source)


def _joined(parts: list[str]) -> str:
    return "\n\n".join(part.strip() for part in parts if part) + "\n"


def _support(code: str) -> list[str]:
    """The parts of the support code that `code` needs; compilers warn of an unused one."""
    parts = (files("twospin_sym.codegen") / "support" / "c.c").read_text("utf-8").split("\n\n\n")
    needed: list[str] = []
    for part in reversed(parts):
        name = re.findall(r"(?m)^static .*?(\w+)(?:\(| =)", part)[-1]
        use = rf"\b{name}\b" if name.isupper() else rf"\b{name}\("
        if re.search(use, re.sub(r"(?s)/\*.*?\*/", "", "".join([code, *needed]))):
            needed.insert(0, part)
    return needed


def _fuse_carlson(graph: Graph) -> None:
    """Let the integrals that share x, y and z share one duplication loop, across branches too."""
    depth: dict[Node, int] = {}  # of nested integrals: those of one depth cannot need each other
    groups: dict[object, list[Node]] = {}
    for node in in_use(graph):
        depth[node] = max((depth[arg] for arg in node.args), default=0)
        if node.op in ("elliprf", "elliprj"):
            depth[node] += 1
            key = tuple(sorted(node.args[:3], key=id)), depth[node]
            groups.setdefault(key, []).append(node)
    for group in groups.values():
        for start in range(0, len(group), _MOST_POLES):
            members = group[start : start + _MOST_POLES]
            poles = [node.args[3] for node in members if node.op == "elliprj"]
            if poles and len(members) > 1:
                loop = Node("carlson", (*members[0].args[:3], *poles))
                for node in members:
                    node.detail = poles.index(node.args[3]) if node.op == "elliprj" else 0
                    node.op, node.args = node.op.removeprefix("ellip"), (loop,)
