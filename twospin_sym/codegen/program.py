"""A formula's graph as a sequence of named assignments."""

from collections import Counter
from collections.abc import Callable, Iterable

from twospin_sym.codegen.graph import ARITHMETIC, CONDITIONS, SPECIAL, Graph, Node
from twospin_sym.codegen.names import Reserved, Scope
from twospin_sym.symbolic.formula import Formula

Guard = tuple[tuple[Node, bool], ...]  # conditions, each with the truth value that it must have

_LEAVES = ("input", "integer", "pi", "nan")
_LONGEST_NAME = 28
_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_PHRASES = {
    "+": "{}_plus_{}", "-": "{}_minus_{}", "*": "{}_{}", "/": "{}_over_{}",
    "negative": "minus_{}", "square": "{}_sq", "and": "{}_and_{}", "or": "{}_or_{}",
    "<": "{}_below_{}", "<=": "{}_at_most_{}", ">": "{}_above_{}", ">=": "{}_at_least_{}",
    "==": "{}_is_{}", "!=": "{}_is_not_{}",
}  # fmt: skip
_NOUNS = {
    "+": "sum", "-": "difference", "*": "product", "/": "ratio", "select": "branch",
    **dict.fromkeys(CONDITIONS, "condition"),
}  # fmt: skip


class Program:
    """Names what was declared, what is used twice, and conditions; the rest is printed in place.

    Attributes:
        assignments: the named nodes, each after those that it needs.
        guards: for each node, the branches outside which it is never needed.
    """

    def __init__(
        self, formula: Formula, reserved: Reserved, rewrite: Callable[[Graph], None] | None = None
    ) -> None:
        self.formula = formula
        graph = Graph(formula)
        self.cost = _cost(in_use(graph))
        if rewrite:
            rewrite(graph)
        self.outputs = [node for _, node in graph.outputs]
        self.guards = _guards(graph)
        self._scope = Scope(reserved)
        self.inputs = self._scope.claim_all([symbol.name for symbol in formula.inputs])
        self.names = dict(zip(graph.inputs, self.inputs, strict=True))
        self.unused = [self.names[node] for node in graph.inputs if node not in self.guards]
        declared = [pair for pair in (*graph.let, *graph.outputs) if pair[1] in self.guards]
        for name, node in declared:
            if node not in self.names:
                self.names[node] = self._scope.claim(name)
        self._uses = Counter(arg for node in self.guards for arg in node.args)
        self._tested = {node.args[0] for node in self.guards if node.op == "select"}
        self._varying = set(graph.inputs)
        self.assignments: list[Node] = []
        self._done: set[Node] = set(graph.inputs)
        for _, node in declared:
            self._schedule(node, self.names[node])

    def varies(self, node: Node) -> bool:
        """True if the node depends on an input."""
        return node in self._varying

    def _schedule(self, node: Node, owner: str) -> None:
        if node in self._done:
            return
        owner = self.names.get(node, owner)
        for needed in (*(condition for condition, _ in self.guards[node]), *node.args):
            self._schedule(needed, owner)
        self._done.add(node)
        shared = self._uses[node] > 1 and node.op not in _LEAVES
        if self._varying.intersection(node.args):
            self._varying.add(node)
        if node not in self.names and (shared or node in self._tested or node.op == "carlson"):
            name = self._description(node)
            if len(name) > _LONGEST_NAME:
                name = f"{owner}_{_NOUNS.get(node.op, node.op)}"
            self.names[node] = self._scope.claim(name)
        if node in self.names:
            self.assignments.append(node)

    def _description(self, node: Node) -> str:
        if node in self.names:
            return self.names[node]
        if node.op == "integer":
            size = abs(node.detail)
            word = _NUMBERS[size] if size < len(_NUMBERS) else f"n{size}"
            return f"minus_{word}" if node.detail < 0 else word
        parts = [self._description(arg) for arg in node.args]
        if node.op == "carlson":
            return "integrals"
        if node.op in _PHRASES:
            return _PHRASES[node.op].format(*parts)
        return "_".join([node.op, *parts])


def in_use(graph: Graph) -> list[Node]:
    """The nodes that the outputs need, each after its arguments."""
    found: dict[Node, None] = {}

    def visit(node: Node) -> None:
        if node not in found:
            for arg in node.args:
                visit(arg)
            found[node] = None

    for _, node in (*graph.let, *graph.outputs):  # in this order, the recursion stays shallow
        visit(node)
    needed = {node for _, node in graph.outputs}
    for node in reversed(found):
        if node in needed:
            needed.update(node.args)
    return [node for node in found if node in needed]


def _guards(graph: Graph) -> dict[Node, Guard]:
    """For each node in use, the branches that every way from an output to it passes through."""
    found: dict[Node, Guard] = {node: () for _, node in graph.outputs}
    for node in reversed(in_use(graph)):
        for position, arg in enumerate(node.args):
            way = found[node]
            if node.op == "select" and position and (node.args[0], position == 1) not in way:
                way = (*way, (node.args[0], position == 1))
            found[arg] = tuple(branch for branch in found.get(arg, way) if branch in way)
    return found


def _cost(nodes: Iterable[Node]) -> str:
    counts = Counter(node.op for node in nodes if node.op not in (*_LEAVES, *CONDITIONS))
    arithmetic = sum(counts.pop(op, 0) for op in ARITHMETIC)
    calls = sorted(counts.items(), key=lambda pair: (pair[0] in SPECIAL.values(), pair[0]))
    return ", ".join(f"{count} {op}" for op, count in [("arithmetic", arithmetic), *calls])
