"""Pickles hold records of plain values, and what a release pickled opens whole."""

import copy
import math
import multiprocessing
import pickle
import pickletools
import re
import runpy
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple
from importlib import import_module
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp

from twospin_sym import Extremal, TwospinError, solve, to_function
from twospin_sym.checks import numeric
from twospin_sym.control.optimal import search
from twospin_sym.numbers.parser import exact
from twospin_sym.numbers.results import rounded
from twospin_sym.stored import _KINDS, restore
from twospin_sym.symbolic import Case, Domain, Formula
from twospin_sym.symbolic.moved import MOVED

FOLDER = Path(__file__).parent / "data" / "pickles"
WRITER = runpy.run_path(str(FOLDER / "write.py"))
RELEASES = sorted(path.stem for path in FOLDER.glob("*.pickle"))
PUBLIC = {"twospin_sym.stored.restore"} | {
    f"twospin_sym.symbolic.functions.{name}"
    for name in ("sn", "cn", "dn", "elliprf", "elliprj", "Root")
}
LIBRARIES = {"builtins", "fractions", "functools", "numpy", "sympy"}

# The first fixture holds only pulses, extremals, shapes and integrals.
of_later_releases = pytest.mark.parametrize(
    "stored", [name for name in RELEASES if name != "ca6a157"], indirect=True
)


@pytest.fixture(scope="module", params=RELEASES)
def stored(request):
    """Pickled once more, as whoever opens a result may store it again."""
    return reopened(opened(request.param))


@pytest.fixture(scope="module")
def fresh():
    return WRITER["results"]()


def opened(release):
    return pickle.loads((FOLDER / f"{release}.pickle").read_bytes())


def reopened(value):
    return pickle.loads(pickle.dumps(value))


def arguments_of(opcode, value):
    # Protocol 3 is the last that writes a module and a name into the opcode itself.
    return {x for op, x, _ in pickletools.genops(pickle.dumps(value, 3)) if op.name == opcode}


def assert_plain(results):
    names = {x.replace(" ", ".") for x in arguments_of("GLOBAL", results)}
    assert {name for name in names if name.partition(".")[0] not in LIBRARIES} == PUBLIC


def behaviour(results):
    """All that the objects give, to the last bit."""
    pulses = [row[0] for row in results["pulses"] + results["unusual pulses"]]
    extremals = [row[0] for row in results["extremals"]]
    states = [x.at(x.t_f / 3) for x in pulses] + [x.at(1.25) for x in extremals]
    return (
        pulses,
        [repr(x) for x in pulses + extremals],
        [[np.asarray(x).tolist() for x in vars(state).values()] for state in states],
        [(x.document(), WRITER["lines"](x)) for x, *_ in results["shapes"]],
        [row[0] for row in results["integrals"] + results["expressions"] + results["numbers"]],
    )


def test_a_pickle_names_nothing_internal(fresh):
    steps = runpy.run_path(str(FOLDER.parent / "write_derivation.py"))["derivation"].steps
    everything = fresh, WRITER["declarations"](), steps[0].certificates
    assert_plain(everything)
    assert arguments_of("BINUNICODE", everything) >= _KINDS.keys()


def test_a_subclass_keeps_its_own_fields():
    case = numeric._TinyCase({"x": 1}, {"y": 0}, False, frozenset({"y"}))
    assert reopened(case) == case


def test_a_derivation_of_the_release_opens_whole():
    derivation, text = pickle.loads((FOLDER.parent / "derivation_cc850d8.pickle").read_bytes())
    assert str(reopened(derivation)) == text
    assert derivation.steps[2].certificates[0].sign == ">"
    x = sp.Symbol("x", real=True)
    derivation.prove(
        "One more", abs(x) ** 3, x**2 * sp.sqrt(x**2) + sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1
    )
    assert str(reopened(derivation)) == str(derivation)


@of_later_releases
def test_what_was_opened_is_stored_as_records(stored):
    assert_plain(stored)


@pytest.mark.parametrize("again", [reopened, copy.deepcopy])
def test_copies_behave_alike_with_no_search(fresh, again, monkeypatch):
    monkeypatch.delattr(search, "search")
    assert behaviour(again(fresh)) == behaviour(fresh)


def test_shallow_copies_behave_alike(fresh):
    copies = {name: [(copy.copy(row[0]),) for row in rows] for name, rows in fresh.items()}
    assert behaviour(copies) == behaviour(fresh)


def test_results_pass_through_another_process(fresh):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert behaviour(pool.submit(dict, fresh).result()) == behaviour(fresh)


@pytest.mark.parametrize(
    "text",
    [
        *("sqrt(15)/2", "pi/5", "-1/pi**2 - pi + 3", "((1 - sqrt(2))**-2)**3 * 2 * pi"),
        *("tan(1) - atan(-2/3)**2", "cos(pi/7) * (1 + pi)**(-2/3)", "0", f"0.{'1' * 5000}"),
    ],
    ids=lambda text: text[:30],
)
def test_exact_inputs_stay_exact(text):
    number = exact(text, "x")
    assert repr(reopened(number)) == repr(number)
    assert rounded(reopened(number), 200) == rounded(number, 200)


def test_opening_rounds_no_number():
    third = rounded(exact("-1/3", "x"), 40)
    for number in (third, third.context.fdiv(third, 7, prec=500), third * math.nan):
        with mpmath.workdps(5):
            assert reopened(number)._mpf_ == number._mpf_


def test_a_subclass_and_added_attributes_are_kept():
    class Labelled(Extremal):
        def __init__(self, label):
            super().__init__(1, "0.9", 0.3)
            self.label = label

    found = copy.deepcopy(original := Labelled("first"))
    assert (type(found), found.label, found.period) == (Labelled, "first", original.period)


@pytest.mark.parametrize(("kind", "version"), [("pulse", 1000), ("yet to come", 1)])
def test_a_record_of_a_later_release_is_refused(kind, version):
    with pytest.raises(TwospinError, match=f"later release.*version {version}.*{kind}"):
        restore(kind, version, {})


def assert_same(found, expected):
    if np.asarray(expected).dtype == object:
        assert str(found) == str(expected)
    else:
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-12)


def test_pulses_keep_their_values_and_their_field(stored):
    for pulse, text, state in stored["pulses"]:
        assert set(re.split(r"[(,] ?", text)) <= set(re.split(r"[(,] ?", repr(pulse)))
        assert_same(pulse.field(1.25), state.field)
        assert_same(pulse.at(1.25).M2, state.M2)
        assert float(pulse.at(pulse.duration).M2[2]) == pytest.approx(1, abs=1e-12)


def test_pulses_gain_the_bound_of_their_exact_problem(stored):
    problems = [(omega, 90, digits) for omega in (1, "0.2", "sqrt(15)/2") for digits in (None, 20)]
    *fastest, slower, rough = (pulse for pulse, _, _ in stored["pulses"])
    for pulse, problem in zip([*fastest, rough], [*problems, ("sqrt(2)", 180, 1)], strict=True):
        fresh = solve(*problem)
        assert (pulse.lower_bound, pulse.optimality) == (fresh.lower_bound, fresh.optimality)
        assert pulse.gap == pytest.approx(fresh.gap, rel=1e-12)
    assert slower.lower_bound == fastest[0].lower_bound
    assert slower.gap == pytest.approx(1 - slower.lower_bound / slower.t_f)


def test_extremals_and_states(stored):
    for extremal, period, state in stored["extremals"]:
        assert_same(extremal.period, period)
        for name, value in vars(extremal.at(1.25)).items():
            assert_same(value, getattr(state, name))


def test_shapes_write_the_same_rows(stored, tmp_path):
    for shape, shortest_s, rows in stored["shapes"]:
        shape.write(path := tmp_path / shape.format)
        assert [x for x in path.read_text().splitlines() if not x.startswith("#")] == rows
        assert shape.shortest_s == shortest_s
        assert 0.9 * shortest_s < shape.lower_bound_s <= shortest_s
        assert (shape.lower_bound_s == shortest_s) == (shape.kind == "singular")
        assert shape.kind in shape.summary()
        assert math.isclose(float(shape.document()["shortest_s"]), shortest_s)


def test_integrals_keep_their_digits(stored):
    for integral, digits in stored["integrals"]:
        assert str(integral.evalf(30)) == digits


@of_later_releases
def test_unusual_pulses_keep_their_optimality(stored):
    for pulse, text, optimality, state in stored["unusual pulses"]:
        assert repr(pulse) == text
        assert pulse.optimality.startswith(optimality)
        assert_same(pulse.at(pulse.t_f / 3).M1, state.M1)


@of_later_releases
def test_shapes_keep_their_headers_and_summaries(stored):
    for shape, summary, lines in stored["files"]:
        assert WRITER["lines"](shape) == lines
        assert shape.summary() == summary


@of_later_releases
def test_expressions_numbers_and_scans(stored):
    for expression, text, digits in stored["expressions"]:
        assert str(expression) == text
        assert str(expression.subs(WRITER["x"], WRITER["HALF"]).evalf(30)) == digits
    for number, text, third in stored["numbers"]:
        assert (repr(number), repr(number / 3)) == (text, third)
    ((scan, trials),) = stored["scans"]
    np.testing.assert_equal([astuple(trial) for trial in scan.trials], trials)


@of_later_releases
def test_declarations(stored):
    ((domain, case, formula),) = stored["declarations"]
    u, x = WRITER["u"], WRITER["x"]
    assert domain == Domain("x < 1", positive=[1 - x], equal={u: x**2})
    assert case == Case({"x": 2}, {"z": 2})
    assert isinstance(formula, Formula)
    assert formula.expanded("z").doit() == sp.sqrt(x + 2)
    assert to_function([x], formula.call()["z"])(2) == 2


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_names_of_the_new_one(old):
    found, new = (import_module(f"twospin_sym.symbolic.{path}") for path in (old, MOVED[old]))
    own = {k: x for k, x in vars(new).items() if getattr(x, "__module__", "") == new.__name__}
    assert own
    assert {name: getattr(found, name) for name in own} == own


def test_old_paths_load_nothing_early_and_hide_no_function():
    program = """
import sys
import twospin_sym.symbolic
assert "sympy" not in sys.modules
from twospin_sym.symbolic.first_integrals import first_integrals as function
from twospin_sym.symbolic import first_integrals, linear
from twospin_sym.symbolic.linear import solve_linear
assert first_integrals is function and linear.solve_linear is solve_linear
"""
    subprocess.run([sys.executable, "-c", program], check=True)
