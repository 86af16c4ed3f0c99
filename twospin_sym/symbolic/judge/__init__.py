"""A second opinion on every step, by evaluating it as written. Shares no code with the prover."""

from twospin_sym.symbolic.judge.verdict import Verdict, judge, judge_antiderivative

__all__ = ["Verdict", "judge", "judge_antiderivative"]
