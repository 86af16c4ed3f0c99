"""A short run of the fuzzer, which `make sweep` runs at length."""

import runpy
from pathlib import Path

import pytest

from twospin_sym.symbolic.kernel import solver
from twospin_sym.symbolic.proof import Proof

FUZZER = runpy.run_path(str(Path(__file__).parent / "benchmarks" / "fuzz.py"))


@pytest.mark.parametrize("first", [0, 55])
def test_the_prover_proves_nothing_that_the_judge_refutes(first, monkeypatch):
    monkeypatch.setattr(solver, "WORK", solver.WORK // 25)  # a few claims would take all the time
    faults, counts = FUZZER["fuzz"](range(first, first + 55))
    assert faults == []
    assert {"proved", "refuted"} <= {outcome for _, outcome in counts}


def test_a_prover_that_believes_anything_is_caught(monkeypatch):
    monkeypatch.setitem(FUZZER["trial"].__globals__, "proof_of", lambda claim: Proof())
    faults, _ = FUZZER["fuzz"](range(22))
    assert any("it is proved, but at " in fault for fault in faults)
