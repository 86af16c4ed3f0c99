import json
import re
from pathlib import Path

import pytest
import sympy as sp
from click.testing import CliRunner

from twospin_sym import ProofError
from twospin_sym.checks.audit import audit, claims, dynamics, integrals
from twospin_sym.checks.audit.errata import markdown
from twospin_sym.checks.audit.finding import Erratum, Point, compare
from twospin_sym.checks.printed import equations as paper
from twospin_sym.checks.printed import table1 as printed_table
from twospin_sym.cli import main
from twospin_sym.derivations import optimality

FAULTS = {
    "Eq. 4, domain": "incomplete",
    "Eq. 4, initial phase": "incomplete",
    "Eq. 11, domain": "incomplete",
    "Sec. 3.2, repulsive term": "misprint",
    "Eq. 14, z₁": "misprint",
    "Eq. 14, y₂": "misprint",
    "Eq. 14, z₂": "misprint",
    "Eq. 14, γ for ω ≥ 1/√2": "wrong branch",
    "Sec. 4.1, optimal φ₁": "inexact",
    "Sec. 4.1, optimal φ₂": "inexact",
    "Sec. 4.1, optimal t_f": "inexact",
    "Eq. 17, P": "misprint",
    "Table 1, real column, signs": "wrong sign",
    "Table 1, complex column, A₂": "undefined symbol",
    "Table 1, complex column, J₁": "misprint",
    "Table 1, complex column, J₂": "misprint",
    "App. A.2, integral in z": "wrong sign",
    "Table 2, rising start": "incomplete",
    "Eq. 23, y_b": "undefined symbol",
    "Eq. 23, z_b": "misprint",
}
x = sp.Symbol("x", real=True)


def test_it_finds_the_known_faults_and_no_others():
    faults = [finding for finding in audit() if finding.is_fault]
    assert {fault.where: fault.verdict for fault in faults} == FAULTS
    for fault in faults:
        assert fault.note
        assert fault.printed != fault.corrected
        assert fault.counterexample.printed != fault.counterexample.correct


def test_every_equation_and_table_entry_has_one_verdict():
    places = [finding.where for finding in audit()]
    assert len(set(places)) == len(places)
    numbered = {int(match[1]) for x in places if (match := re.match(r"Eq\. (\d+)", x))}
    assert numbered == set(range(1, 24))
    for column in ("real", "complex"):
        assert {f"Table 1, {column} column, {a}{i}" for a in "ABIJ" for i in "₀₁₂"} <= set(places)


def test_the_conjecture_is_confirmed_only_if_the_printed_time_is_the_bound(monkeypatch):
    (finding,) = (x for x in audit() if "conjecture" in x.where)
    assert (finding.verdict, finding.basis) == ("confirmed", "proved, with argued steps")
    (bound,) = (x for x in optimality.derivation.formulas if x.name == "lower_bound")
    monkeypatch.setitem(bound.outputs, "T", bound.outputs["T"] / 2)
    with pytest.raises(ProofError, match="conjecture"):
        list(claims.sections_4_and_5())


def test_the_errata_page_is_current():
    page = Path(__file__).parents[1] / "docs" / "errata.md"
    assert page.read_text(encoding="utf-8") == markdown(audit())


def test_the_command_reports_faults_without_failing():
    text, document = (CliRunner().invoke(main, ["audit", *more]) for more in ([], ["--json"]))
    assert text.exit_code == document.exit_code == 0
    assert f"{len(FAULTS)} faults" in text.stdout
    listed = {entry["where"]: entry for entry in json.loads(document.stdout)}
    assert listed["Eq. 7"]["verdict"] == "confirmed"
    assert listed["Eq. 14, γ for ω ≥ 1/√2"]["counterexample"]["correct"] == "2.23954"
    assert r"\arcsin" in listed["Eq. 14, γ for ω ≥ 1/√2"]["latex"]["corrected"]
    assert listed["Sec. 4.1, optimal t_f"]["corrected"] == "0.612652π"


def test_a_verdict_follows_the_transcription(monkeypatch):
    monkeypatch.setattr(paper, "repulsion", paper.repulsion / 2)
    verdicts = {finding.where: finding.verdict for finding in dynamics.section_3()}
    assert verdicts["Sec. 3.2, repulsive term"] == "confirmed"
    monkeypatch.setattr(paper, "alpha_rate_7", -paper.alpha_rate_7)
    with pytest.raises(ProofError, match=r"Eq\. 7"):
        list(dynamics.section_3())


def test_a_changed_table_entry_is_noticed(monkeypatch):
    def doubled(*arguments):
        entries = printed_table.real_column(*arguments)
        return entries | {"A1": 2 * entries["A1"]}

    monkeypatch.setitem(printed_table.COLUMNS, "real", doubled)
    with pytest.raises(ProofError, match="Table 1, real column, A₁"):
        list(integrals.appendix_a())


@pytest.mark.parametrize(
    ("corrected", "at", "complaint"), [(2 * x, 2, "the correction"), (x, 1, "no counterexample")]
)
def test_an_erratum_needs_a_true_correction_and_a_true_example(corrected, at, complaint):
    with pytest.raises(ProofError, match=complaint):
        compare("here", x**2, x, otherwise=Erratum(x, corrected, Point("there", {x: at}), ""))
