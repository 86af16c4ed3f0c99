"""The numeric checks catch every mutant of the generated source that changes a value.

Whether a survivor changes a value is judged at points that the checks have never seen.
"""

import inspect
import itertools
import random
import re
import sys
from collections import Counter, defaultdict
from functools import cache

import numpy as np
import pytest
import sympy as sp

from twospin_sym import Extremal, sources
from twospin_sym.checks import numeric, targets
from twospin_sym.checks.numeric import Case
from twospin_sym.codegen import c
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.control import compiled
from twospin_sym.symbolic import Derivation

DIGITS = 12
WITNESSES = 60
SAME_VALUE = 6  # digits; a mutant that is equal in exact arithmetic may still round otherwise
SIGN = re.compile(r"(?<=\s)[-+](?=\s)|-(?=[\w(])")
NUMBER = re.compile(r"(?<![\w.])\d+(?!\d|, \(const)")  # not the length of a C array


def mutated(library):
    """A formula that calls others has a test of its own: each mutant costs a whole extremal."""
    return [formula for formula in library.formulas if not formula.callees]


def mutants(statement):
    """The statement with one sign flipped, one constant raised, or two arguments swapped."""
    edits = [(m.span(), "+" if m[0] == "-" else "-") for m in SIGN.finditer(statement)]
    edits += [(m.span(), str(int(m[0]) + 1)) for m in NUMBER.finditer(statement)]
    for arguments in argument_lists(statement):
        if "(const" in statement[slice(*arguments[-1])]:
            del arguments[-2:]  # a length and an array are no real numbers
        for spans in itertools.pairwise(arguments):
            first, second = (statement[start:end] for start, end in spans)
            if first.strip() != second.strip() and "ctx=" not in second:
                edits.append(((spans[0][0], spans[1][1]), f"{second},{first}"))
    return [statement[:start] + text + statement[end:] for (start, end), text in edits]


def argument_lists(statement):
    """For each bracket, the spans between its commas."""
    opened = []
    for position, character in enumerate(statement):
        if character in "({":
            opened.append([position])
        elif character in ",)}":
            opened[-1].append(position)
            if character != ",":
                yield [(start + 1, end) for start, end in itertools.pairwise(opened.pop())]


def one_line(text):
    return re.sub(r",? \)", ")", re.sub(r"\(\s+", "(", re.sub(r"\s*\n\s*", " ", text)))


def python_mutants(code, target, formula):
    function = code.function(target, formula)
    head, _, body = re.split(r'(?<!\\)"""', inspect.getsource(function))
    lines = []
    for line in body.strip("\n").splitlines():
        if lines and lines[-1].count("(") > lines[-1].count(")"):
            lines[-1] = one_line(f"{lines[-1]}\n{line}")
        else:
            lines.append(line)
    scope = dict(vars(code.module(target, formula)))
    for index, line in enumerate(lines):
        for mutant in mutants(line):
            exec("\n".join([head, *lines[:index], mutant, *lines[index + 1 :]]), scope)
            yield mutant.strip(), targets.evaluator(target, formula, scope[function.__name__])


class Schemata:
    """One C library with every mutant in it, and a global number that chooses among them."""

    def __init__(self, library, root, scratch):
        source = (root / "c" / f"{library.name}.c").read_text("utf-8")
        self.statements, self.count = defaultdict(dict), 0
        for formula in mutated(library):
            pattern = rf"(?ms)^\w+ {c.function_name(formula, library.name)}\(.*?^{{(.*?)^}}"
            body = re.search(pattern, source)
            chosen = [self.choice(formula, one_line(x).strip()) for x in body[1].split(";")[:-1]]
            source = source[: body.start(1)] + "\n".join(chosen) + source[body.end(1) :]
        (scratch / "mutants.c").write_text(
            f"int mutant;\nvoid choose_mutant(int n) {{ mutant = n; }}\n{source}", "utf-8"
        )
        flags = ["-std=c99", "-O0", f"-I{root / 'c'}"]
        self.library = targets.compiled(scratch / "mutants.c", scratch, flags)

    def choice(self, formula, statement):
        start, value = re.fullmatch(r"(const \w+ \w+ = |return |)(.*)", statement).groups()
        alternatives = ""
        for mutant in mutants(value):
            self.count += 1
            self.statements[formula.name][self.count] = start + mutant
            alternatives += f"mutant == {self.count} ? ({mutant}) : "
        return f"{start}{alternatives}({value});"

    def mutants(self, code, formula):
        original = code.evaluator("c", formula)
        for number, statement in self.statements[formula.name].items():

            def evaluate(inputs, digits, number=number):
                self.library.choose_mutant(number)
                values = original(inputs, digits)
                self.library.choose_mutant(0)
                return values

            yield statement, evaluate


def digits(evaluate, target, case):
    try:
        return numeric.agreement(evaluate, target, case, DIGITS)[0]
    except Exception:  # which `twospin verify` reports as a failure too
        return 0


def fails(evaluate, target, case):
    return digits(evaluate, target, case) < numeric.required(target, DIGITS)


def points_in_use():
    """By function, the inputs that random extremals pass to the generated code.

    These obey the relations among a formula's inputs, such as plus = 1 + s. Off those relations,
    two branches that differ only in their rounding would seem to differ in value.
    """
    points, rng = defaultdict(list), np.random.default_rng(1)

    def record(frame, event, _):
        if event == "call" and ".generated.numpy." in frame.f_globals.get("__name__", ""):
            names = frame.f_code.co_varnames[: frame.f_code.co_argcount]
            if "._support" not in frame.f_globals["__name__"] and names:
                rows = np.broadcast(*(frame.f_locals[name] for name in names))
                points[frame.f_code.co_name] += [tuple(map(float, row)) for row in rows]

    omega, r0, share, t = rng.uniform([0.1, 0.1, -1, -9], [3, 1.4, 1, 9], (WITNESSES, 4)).T
    previous = sys.getprofile()
    sys.setprofile(record)
    try:
        with compiled.using_lanes(0):
            Extremal(omega, r0, share * r0 * np.sqrt(2 - r0**2), rising=t % 1 < 0.5).at(t)
    finally:
        sys.setprofile(previous)
    return points


def points_around(formula, cases):
    """New points, near the cases and far from them. An input that is always whole stays so."""
    rng = random.Random(formula.name)
    rows = [[float(case.inputs[x.name]) for x in formula.inputs] for case in cases if case.doubles]
    whole = [all(x.is_integer() for x in column) for column in zip(*rows, strict=True)]
    for spread in itertools.islice(itertools.cycle([0.02, 0.2, 1]), WITNESSES):
        pairs = zip(rng.choice(rows), whole, strict=True)
        yield [x if fixed else x * rng.lognormvariate(0, spread) for x, fixed in pairs]


def witnesses(code, formula, points):
    """The points at which the unchanged formula has a value, as cases."""
    ctx, found = targets.context(DIGITS + numeric.GUARD_DIGITS), []
    for point in points:
        inputs = {x.name: ctx.mpf(value) for x, value in zip(formula.inputs, point, strict=True)}
        balls = code.evaluator("flint", formula)(inputs, ctx.dps)
        if all(ball.is_finite() for ball in balls.values()):
            found.append(Case(inputs, {name: ctx.convert(x.mid()) for name, x in balls.items()}))
    assert len(found) >= 10, f"{formula.name} has too few witnesses"
    return found


def survivors(library, root, checks, scratch, in_use):
    """The mutants that change a value and pass the checks, and a count of all by target."""
    cases = defaultdict(list)
    for check in checks:
        if not check.subjects:
            cases[check.formula] += numeric.reference_cases(check, DIGITS)
    schemata = Schemata(library, root, scratch)
    code = targets.Code(library, root, schemata.library)
    found, counts = [], Counter()
    for formula in mutated(library):
        if not numeric.applicable(cases[formula.name], "numpy"):
            found.append(f"{formula.name} has no check")
            continue
        fresh = in_use.get(formula.name) or points_around(formula, cases[formula.name])
        unseen = witnesses(code, formula, itertools.islice(fresh, WITNESSES))
        for target in code.targets:
            original = code.evaluator(target, formula)
            points = numeric.applicable(cases[formula.name], target)
            assert not any(fails(original, target, x) for x in points), (formula.name, target)
            sound = cache(lambda i, f=original, t=target, w=unseen: not fails(f, t, w[i]))
            for statement, mutant in (
                schemata.mutants(code, formula)
                if target == "c"
                else python_mutants(code, target, formula)
            ):
                counts[target] += 1
                killer = next((i for i, x in enumerate(points) if fails(mutant, target, x)), None)
                if killer is not None:
                    points.insert(0, points.pop(killer))  # it will likely catch the next one too
                elif any(
                    digits(mutant, target, x) < SAME_VALUE and sound(i)
                    for i, x in enumerate(unseen)
                ):
                    found.append(f"{formula.name} in {target}: {statement}")
    return found, counts


@pytest.fixture(autouse=True)
def quick_carlson(monkeypatch):
    """Most mutants leave most integrals alone, and a complex one would take mpmath seconds."""

    def quick(integral):
        def real_only(*args, **options):
            if any(x.imag or x < 0 for x in args):
                raise ValueError("outside the real domain")
            return integral(*args, **options)

        return cache(real_only)

    for multiple in (1, 2, 4):
        ctx = targets.context(multiple * (DIGITS + numeric.GUARD_DIGITS))
        for name in ("elliprf", "elliprj"):
            monkeypatch.setattr(ctx, name, quick(getattr(ctx, name)))


def test_the_checks_catch_every_mutant_that_changes_a_value(tmp_path):
    library = sources.paper_library(sources.paper_derivations(lambda items, _: items))
    checks = [check for module in numeric.route_modules() for check in numeric.checks_of(module)]
    found, counts = survivors(library, sources.GENERATED, checks, tmp_path, points_in_use())
    print(dict(counts))
    assert not found, "\n".join(found)
    assert min(counts.values()) > 500


@pytest.mark.parametrize(("points", "blind"), [([0.5, 0.9], True), ([0.5, 0.9, 1.5], False)])
def test_a_check_that_misses_a_branch_leaves_survivors(points, blind, tmp_path):
    derivation, x = Derivation("Two branches"), sp.Symbol("x")
    value = sp.Piecewise((x + 3, x < 1), (sp.atan2(x, 5), True))
    formula = derivation.export("kink", [x], {"y": value})
    derivation.check(formula, "by hand")(
        lambda ctx, rng: (
            Case({"x": x}, {"y": ctx.mpf(x) + 3 if x < 1 else ctx.atan(ctx.mpf(x) / 5)})
            for x in points
        )
    )
    library = Library("toy", [Topic("toy", "A toy", [formula])])
    Folder(library).write(tmp_path)
    found, counts = survivors(library, tmp_path, derivation.checks, tmp_path, {})
    assert {line.split(":")[0] for line in found} == {f"kink in {x}" for x in counts if blind}
