"""A script with one sign or number changed fails a step, a check or the audit, or is harmless.

The test tries a seeded share of the mutants. Run this file, with or without topics, to try all.

A mutant that nothing stops is harmless if every premise, definition, conclusion and formula is as
before. Its hypotheses may differ, since each step was proved under those that it prints. Any other
survivor must be listed in `HARMLESS`, with the reason.
"""

import ast
import copy
import dataclasses
import multiprocessing
import random
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from functools import cache, wraps
from importlib import import_module, util
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest
import sympy as sp

import twospin_sym
from twospin_sym import symbolic
from twospin_sym.checks import numeric, targets
from twospin_sym.codegen.folder import Folder, Library, Topic
from twospin_sym.derivations import TOPICS
from twospin_sym.symbolic import Derivation, Domain
from twospin_sym.symbolic.compute import linear
from twospin_sym.symbolic.search import simplify
from twospin_sym.symbolic.steps.step import Step
from twospin_sym.symbolic.steps.using import named

resource = pytest.importorskip("resource", reason="each mutant runs in a forked process")

PACKAGE, AUDIT = "twospin_sym.derivations", "twospin_sym.checks.audit"
SHARE = 12
DIGITS = 12
MOST_SECONDS = 20  # of processor time; a few mutants swell until nothing can be proved of them
STATING = ("premise", "define", "argue", *(x for x in dir(Derivation) if x.startswith("prove")))
SLOW = [(symbolic, "tidy"), (symbolic, "first_integrals"), (linear, "solve_linear")]
SLOW += [(simplify, "is_identity"), (twospin_sym, "solve")]
# These two only chain the formulas of the others, and are mutated as generated code.
SCRIPTS = [x for x in TOPICS if x not in ("extremal_doubles", "extremal_motion")]

# By topic and a piece of the mutated line.
HARMLESS = {
    ("table2", "for word, sign, start in"): "twice the speed has the same sign",
    ("singular", "gamma / 3)"): "Eq. 14 is proved all the same, with powers of sin(γ/2) left in",
    ("target", "equations = sp.Matrix("): "j and k range over all whole numbers, of either sign",
    ("extremal_orbit", "energy_of_eta + energy"): "the energy ranges over both signs",
    ("extremal_start", "directions = tidy("): "a positive factor changes no direction",
    ("extremal_integrals", "near_minus_one ="): "it chooses between forms that are proved equal",
    ("extremal_elementary", "s**3 - 1"): "the period keeps a factor s², which is 1",
    ("extremal_elementary", "momenta[1][0] + momenta[1][0]"): "Lx₁ = Lx₂ where s = 0",
    ("propagator", "> 0), (1, True))"): "at a corner it multiplies 0",
    ("bands", "source)[2:, :]"): "a weaker lemma, without which the solver takes longer",
    ("bands", "sp.Rational(101, 101)"): "a weaker bound, which holds too",
    ("optimality", "2 - 2 * rho**2"): "a weaker lemma, without which the solver takes longer",
    ("optimality", "[1, *north_pole]"): "a scalar part does not turn, and is left out",
    ("optimality", "sp.pi / (3 * omega)"): "a lower cap gives a weaker bound, which holds too",
    ("uniqueness", "using=either_way"): "a weaker lemma, which the solver does without",
    ("uniqueness", "TICKS, g**2"): "the same",
    ("optimality_enclosure", "2 - 3 * cosine"): "another true bound, which no formula uses",
    ("optimality_enclosure", "for side in (1, +1)"): "the same",
    ("optimality_enclosure", "[*field, 1]"): "the equation holds for that ℓz too",
}


class Mutant(NamedTuple):
    topic: str
    line: int
    text: str  # the mutated line
    source: str


def mutants(topic, source=None):
    """The script with one sign flipped or one whole number raised."""
    source = source or Path(util.find_spec(f"{PACKAGE}.{topic}").origin).read_text("utf-8")
    lines, tree = source.encode().splitlines(keepends=True), ast.parse(source)
    text = {x for node in ast.walk(tree) if isinstance(node, ast.JoinedStr) for x in ast.walk(node)}

    def edited(row, start, end, new):
        line = lines[row - 1][:start] + new + lines[row - 1][end:]
        whole = b"".join([*lines[: row - 1], line, *lines[row:]])
        return Mutant(topic, row, line.decode().strip(), whole.decode())

    for node in ast.walk(tree):
        match node:
            case _ if node in text:
                pass
            case ast.Constant(value=number) if type(number) is int:
                yield edited(
                    node.lineno, node.col_offset, node.end_col_offset, b"%d" % (number + 1)
                )
            case ast.UnaryOp(op=ast.USub()):
                yield edited(node.lineno, node.col_offset, node.col_offset + 1, b"+")
            case ast.BinOp(left, ast.Add() | ast.Sub() as op) | ast.AugAssign(
                left, ast.Add() as op
            ):
                old, new = (b"+", b"-") if isinstance(op, ast.Add) else (b"-", b"+")
                row, column = left.end_lineno, left.end_col_offset
                while (found := lines[row - 1].find(old, column)) < 0:
                    row, column = row + 1, 0
                yield edited(row, found, found + 1, new)


def frozen(value):
    """Hashable, and equal only for equal values."""
    if isinstance(value, Domain):
        return frozen([getattr(value, x.name) for x in dataclasses.fields(value) if x.compare])
    if isinstance(value, Step):
        return id(value)  # the bench keeps it alive
    if isinstance(value, sp.MatrixBase):
        return value.as_immutable()
    if isinstance(value, dict):
        return frozen(list(value.items()))
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value


def remembering(function):
    """Only what a mutant changes has to be worked out again."""
    known = {}

    @wraps(function)
    def remembered(*args, **options):
        key = frozen([args, options])
        if key not in known:
            known[key] = function(*args, **options)
        return copy.copy(known[key])

    return remembered


def noting(method):
    """Keeps what each step states, without its hypotheses, in `derivation.stated`.

    A step is proved again only if its arguments differ, or a step that it rests on does.
    """
    known = {}

    def noted(self, name, *args, **options):
        key = frozen([name, args, options, named(options.get("using", ()), self.step)])
        if key in known:
            self.steps.append(known[key][1])
        else:
            known[key] = method(self, name, *args, **options), self.steps[-1]
        result = copy.copy(known[key][0])
        conclusion = frozen([args, options.get("strict"), result])
        vars(self).setdefault("stated", []).append((name, conclusion))
        return result

    return noted


class Bench:
    """The scripts, run once so that their mutants can be run quickly and compared with them."""

    def __init__(self, stack):
        stack.enter_context(mock.patch.dict(sys.modules))
        stack.enter_context(mock.patch.dict(vars(sys.modules[PACKAGE])))
        for name in STATING:
            method = noting(getattr(Derivation, name))
            stack.enter_context(mock.patch.object(Derivation, name, method))
        for owner, name in SLOW:
            stack.enter_context(mock.patch.object(owner, name, remembering(getattr(owner, name))))
        forget(SCRIPTS)
        self.originals = {topic: outcome(topic) for topic in SCRIPTS}
        self.verdicts = verdicts()

    def changes(self, mutant, cases_of):
        """The steps and formulas that differ. Raises on a warning, and where anything fails."""
        later = SCRIPTS[SCRIPTS.index(mutant.topic) :]
        forget(later)
        module = util.module_from_spec(util.find_spec(f"{PACKAGE}.{mutant.topic}"))
        sys.modules[module.__name__] = module
        exec(mutant.source, vars(module))
        changed = set()
        for topic in later:
            now, before = outcome(topic), self.originals[topic]
            changed |= {name for name, _ in now ^ before}
            derivation = sys.modules[f"{PACKAGE}.{topic}"].derivation
            assert not any(step.warnings for step in derivation.steps)
            for formula in derivation.formulas:
                if formula.name in changed:
                    run_checks(formula, cases_of(formula.name))
        assert verdicts() == self.verdicts
        return sorted(changed)

    def fate(self, mutant):
        """Whether the mutant is stopped, is the same, or what it changes without being stopped."""
        parent, child = multiprocessing.Pipe()

        def cases_of(name):  # from the parent, which keeps them for the next mutant
            child.send(("cases", name))
            return child.recv()

        def run():
            resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
            try:
                changed = self.changes(mutant, cases_of)
                child.send(("fate", f"changes {'; '.join(changed)}" if changed else "same"))
            except Exception:
                child.send(("fate", "stopped"))

        process = multiprocessing.get_context("fork").Process(target=run)
        process.start()
        child.close()
        try:
            while (message := parent.recv())[0] == "cases":
                parent.send(reference_cases(message[1]))
            return message[1]
        except EOFError:
            return "does not end"
        finally:
            process.join()


def forget(topics):
    """So that they, and the audit, run again when they are imported."""
    for topic in topics:
        sys.modules.pop(f"{PACKAGE}.{topic}", None)
        vars(sys.modules[PACKAGE]).pop(topic, None)
    for name in [x for x in sys.modules if x.startswith((AUDIT, "twospin_sym.checks.printed"))]:
        del sys.modules[name]


def outcome(topic):
    """What a script states and exports, each under its name."""
    derivation = import_module(f"{PACKAGE}.{topic}").derivation
    exported = [(x.name, frozen([x.inputs, x.let, x.outputs])) for x in derivation.formulas]
    return {*derivation.stated, *exported}


def verdicts():
    return [(x.where, x.verdict) for x in import_module(AUDIT).audit()]


def checks_of(name):
    checks = [x for module in numeric.route_modules() for x in numeric.checks_of(module)]
    return [x for x in checks if x.formula == name and not x.subjects]


@cache
def reference_cases(name):
    return [numeric.reference_cases(check, DIGITS) for check in checks_of(name)]


def run_checks(formula, cases):
    library = Library("mutant", [Topic("mutant", "A mutant", [formula])])
    with tempfile.TemporaryDirectory() as root:
        Folder(library).write(Path(root))
        code = targets.Code(library, Path(root), None)
        for pair in zip(checks_of(formula.name), cases, strict=True):
            assert not numeric.compare(*pair, code, DIGITS).failures


def judged(bench, mutant):
    fate = bench.fate(mutant)
    listed = any(mutant.topic == topic and piece in mutant.text for topic, piece in HARMLESS)
    return "listed as harmless" if fate.startswith("changes") and listed else fate


def described(mutant, fate):
    return f"{mutant.topic}.py:{mutant.line}: {mutant.text}\n    {fate}"


@pytest.fixture(scope="module")
def bench():
    with ExitStack() as stack:
        yield Bench(stack)


def test_a_share_of_the_mutants_is_stopped_or_harmless(bench):
    every = [mutant for topic in SCRIPTS for mutant in mutants(topic)]
    every.sort(key=lambda x: random.Random(x.text).random())  # an edit elsewhere keeps the share
    fates = {x: judged(bench, x) for x in every[:SHARE]}
    assert not [described(*pair) for pair in fates.items() if pair[1].startswith("changes")]
    assert "stopped" in fates.values()


@pytest.mark.parametrize(
    ("old", "new", "fate"),
    [
        ("M + w * velocity", "M - w * velocity", "stopped"),  # by a step
        ('zip("xyz", nested', 'zip("xyz", -nested', "stopped"),  # by a check
        ("\ndef after", "\nend = -end\ndef after", "stopped"),  # by the audit
        ("positive=[frequency**2]", "positive=[frequency**4]", "same"),
        ('M", end, M,', 'M", 2 * end, 2 * M,', "changes It starts at M"),
    ],
)
def test_each_fate_is_told_apart(bench, old, new, fate):
    source = Path(util.find_spec(f"{PACKAGE}.constant_pulse").origin).read_text("utf-8")
    assert source.count(old) == 1
    assert bench.fate(Mutant("constant_pulse", 0, new, source.replace(old, new))) == fate


@pytest.mark.parametrize(
    ("topic", "old", "new"),
    [
        ("optimality", "    reach**2,\n    strict", "    reach**2 / 2,\n    strict"),
        ("optimality", "[2 * tau - T]", "[3 * tau - T]"),
        ("optimality_enclosure", "sine * V + versine", "axis + sine * V + versine"),
        ("optimality_enclosure", "sp.sqrt(4 - c**2))", "sp.sqrt(4 - c**2)) + 1"),
        ("extremal_time", "total + own * pole.angle,", "total + own * (5 * pole.angle + z),"),
        ("extremal_time", "r / sp.sqrt(K * G(r))", "-r / sp.sqrt(K * G(r))"),
    ],
)
def test_a_step_stops_a_wrong_bound_start_or_sign(bench, topic, old, new):
    source = Path(util.find_spec(f"{PACKAGE}.{topic}").origin).read_text("utf-8")
    assert source.count(old) == 1
    with mock.patch(f"{__name__}.run_checks"):  # so that no numeric check can stop it instead
        assert bench.fate(Mutant(topic, 0, new, source.replace(old, new))) == "stopped"


def test_every_sign_and_number_is_mutated():
    found = {x.text for x in mutants("toy", 'y = -(a + 2) - f"{b - 1}"')}
    expected = ("+(a + 2) -", "-(a - 2) -", "-(a + 3) -", "-(a + 2) +")
    assert found == {f'y = {x} f"{{b - 1}}"' for x in expected}


def test_every_listed_mutant_exists():
    for topic, piece in HARMLESS:
        assert any(piece in x.text for x in mutants(topic)), piece


def sweep(topics):
    counts = Counter()
    with ExitStack() as stack:
        bench = Bench(stack)
        for topic in topics:
            for mutant in mutants(topic):
                fate = judged(bench, mutant)
                if fate.startswith(("changes", "does not end")):
                    print(described(mutant, fate), flush=True)
                counts["survived" if fate.startswith("changes") else fate] += 1
            print(f"after {topic}: {dict(counts)}", flush=True)
    return counts["survived"]


if __name__ == "__main__":
    sys.exit(bool(sweep(sys.argv[1:] or SCRIPTS)))
