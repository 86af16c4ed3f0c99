import gc

import pytest

from twospin_sym.symbolic.judge import Verdict
from twospin_sym.symbolic.steps import asymptotic, claims

# The proofs keep millions of terms alive, and each full collection walks through them all.
gc.set_threshold(50_000)


@pytest.fixture
def no_judge(monkeypatch):
    """So that a step stands or falls by the prover alone."""
    for module, name in (
        (claims, "judge"),
        (claims, "judge_antiderivative"),
        (asymptotic, "judge"),
    ):
        monkeypatch.setattr(module, name, lambda *_, **__: Verdict(0))
