"""A notebook is enough: verifying, generating, calling, running a cell again, and display."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pytest
import sympy as sp
from click.testing import CliRunner
from IPython.core.interactiveshell import InteractiveShell
from jupyter_client import AsyncKernelManager, KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from traitlets.config import Config

from twospin_sym import InputError
from twospin_sym.cli import generate, verify
from twospin_sym.symbolic import Derivation, Domain

START = """
import sympy as sp
from twospin_sym.symbolic import Case, Derivation, Domain
d = Derivation("A circle")
x, y = sp.symbols("x y", real=True)
inside = Domain("|x| < 1", positive=[1 - x, 1 + x])
"""
DEFINE = 'height = d.define("Height", y, sp.sqrt(1 - x**2))'
PROVE = """
d.prove_positive("Above", y, on=inside.also(equal={y: height}))
for k in (2, 3):
    d.prove("Angle", sp.sin(k * x), sp.expand_trig(sp.sin(k * x)))
"""
USE = 'd.prove_positive("Further", 1 + x**2, using=["Above"], on=inside)'
EXPORT = 'strip = d.export("strip", [x], {"area": x * height}, on=inside)'
CHECK = """
@d.check(strip, "angles")
def cases(ctx, rng):
    yield Case({"x": ctx.sin(1)}, {"area": ctx.sin(2) / 2})
"""
CELLS = [START, DEFINE, PROVE, USE, EXPORT, CHECK]
NAMES = ["Height", "Above", "Angle", "Angle", "Further"]
x = sp.Symbol("x", real=True)


class Notebook:
    """As Jupyter runs cells, with their identities; as a terminal does, without; or by `exec`."""

    def __init__(self, kind):
        self.kind, self.names = kind, {}
        if kind != "exec":
            config = Config({"HistoryManager": {"enabled": False}})
            self.shell = InteractiveShell.instance(config=config, user_ns=self.names)
        for place, cell in enumerate(CELLS):
            self.run(place, cell)
        self.d = self.names["d"]

    def run(self, place, cell):
        if self.kind == "exec":
            return exec(cell, self.names)
        named = f"cell {place}" if self.kind == "jupyter" else None
        return self.shell.run_cell(cell, cell_id=named).raise_error()

    def stale(self):
        return [step.name for step in self.d.steps if step.status == "out of date"]

    def steps(self):
        return [step.name for step in self.d.steps]


@pytest.fixture(params=["jupyter", "terminal", "exec"])
def book(request, monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a shell replaces it
    yield Notebook(request.param)
    InteractiveShell.clear_instance()


def test_a_cell_that_runs_again_changes_nothing(book):
    before = str(book.d), [*book.d.formulas], len(book.d.checks)
    for place in (1, 5, 2, 4, 3, 2, 1):
        book.run(place, CELLS[place])
        assert (str(book.d), book.d.formulas, len(book.d.checks)) == before
    assert book.steps() == NAMES


def test_an_edited_cell_replaces_its_steps_in_place(book):
    book.run(2, 'd.prove("New", sp.cos(x)**2, 1 - sp.sin(x)**2)' + PROVE.replace("2, 3", "2,"))
    assert book.steps() == ["Height", "New", "Above", "Angle", "Further"]
    book.run(3, USE.replace("Further", "Renamed"))
    assert book.steps() == ["Height", "New", "Above", "Angle", "Renamed"]
    assert not book.stale()
    with pytest.raises(InputError, match="“strip” is out of date"):
        book.d.generate("code")


def test_a_step_that_now_fails_is_gone_and_so_is_the_trust_in_its_users(book):
    with pytest.raises(Exception, match="'Above' fails"):
        book.run(2, PROVE.replace('", y,', '", -y,'))
    assert (book.steps(), book.stale()) == (["Height", "Further"], ["Further"])
    book.run(2, PROVE)
    assert (book.steps(), book.stale()) == (NAMES, [])


def test_what_rested_on_a_definition_is_out_of_date_until_it_runs_again(book, tmp_path, capsys):
    book.run(1, DEFINE.replace("sp.sqrt(1 - x**2)", "1 - x**2"))
    assert book.stale() == NAMES[1:]
    assert "[out of date" in str(book.d)
    assert ("“Above” is out of date" in capsys.readouterr().err) is (book.kind != "exec")
    with pytest.raises(InputError, match="out of date"):
        book.d.generate(tmp_path / "code")
    with pytest.raises(InputError, match="out of date"):
        book.run(3, USE)
    for place in (2, 3, 4):
        book.run(place, CELLS[place])
    assert (book.steps(), book.stale()) == (NAMES, [])
    assert book.d.formulas[0](0.5).area == 0.375


@pytest.mark.parametrize("book", ["jupyter"], indirect=True)
def test_jupyter_tells_cells_apart_by_their_identity(book):
    book.run(6, 'd.prove("Angle", sp.cos(2 * x), 1 - 2 * sp.sin(x)**2)')
    assert book.steps() == [*NAMES, "Angle"]
    book.run(2, "pass")
    assert book.steps() == ["Height", "Further", "Angle"]
    assert book.d.verify().failures[0].startswith("“Further” is out of date")
    for place in (3, 4, 6):
        book.run(place, EXPORT if place == 4 else "pass")
    book.run(7, EXPORT.replace("x * height", "height"))
    (failure, *_) = book.d.verify().failures  # the old check now judges the new formula
    assert failure.startswith("strip")
    assert "digits" in failure


def test_a_run_from_the_top_leaves_the_former_derivation_alone(book, capsys):
    book.run(0, START + DEFINE)
    former = book.names["d"]
    book.run(2, PROVE + "kept = d")
    book.run(0, START + DEFINE)
    assert [step.name for step in former.steps] == NAMES[:-1]
    for place, cell in enumerate(CELLS):
        book.run(place, cell)
    assert (book.steps(), book.stale()) == (NAMES, [])
    assert "out of date" not in capsys.readouterr().err


@pytest.mark.parametrize("book", ["terminal"], indirect=True)
def test_steps_that_a_function_appends_keep_their_symbols(book):
    cell = "integrate_elliptic(1 / sp.sqrt({} - x**4), (x, 0, 1), derivation=d)"
    book.run(6, "from twospin_sym import integrate_elliptic")
    book.run(7, cell.format(1))
    first = len(book.d.steps)
    book.run(8, cell.format(16))
    before = str(book.d)
    assert len(book.d.steps) > first
    book.run(7, cell.format(1))
    assert str(book.d) == before


def test_a_script_keeps_repeated_names_and_does_what_the_commands_do(tmp_path):
    (script := tmp_path / "circle.py").write_text("\n".join(CELLS))
    exec(compile(script.read_text(), str(script), "exec"), names := {"__file__": str(script)})
    assert [step.name for step in names["d"].steps] == NAMES
    found = names["d"].verify()
    assert found.ok
    assert f"{found}\n" == CliRunner().invoke(verify.command, [str(script)]).stdout
    names["d"].generate(tmp_path / "code")
    arguments = [str(script), "--check", "--out", str(tmp_path / "code")]
    assert CliRunner().invoke(generate.command, arguments).exit_code == 0


def test_a_formula_without_a_check_fails_from_the_command_line_too():
    code = "\n".join([START, DEFINE, EXPORT, "print(d.verify().failures)"])
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert done.stdout == "['strip: no check covers area']\n"


@pytest.mark.parametrize(
    "call",
    [
        lambda d: d.verify(),
        lambda d: d.verify(digits=0),
        lambda d: d.generate("code"),
        lambda d: d.generate(None),
        lambda d: d.export("f", [x], {"y": x})(),
        lambda d: d.export("f", [x], {"y": x})(x),
        lambda d: d.export("f", [x], {"y": x})(1j),
    ],
)
def test_bad_requests_are_refused(call):
    with pytest.raises(InputError):
        call(Derivation("Empty"))


def test_a_formula_is_its_numpy_function():
    rate = sp.Symbol("λ", real=True)
    formula = Derivation("Decay").export("decay", [x, rate], {"left": sp.exp(-rate * x), "x": x})
    assert formula(0.5, 2).left == pytest.approx(np.exp(-1), rel=1e-15)
    assert formula([0, 1], λ=2).left == pytest.approx([1, np.exp(-2)], rel=1e-15)
    assert pickle.loads(pickle.dumps(formula))(x=0, λ=1) == (1, 0)
    assert r"left = $\displaystyle 1.0$" in formula(0, 1)._repr_markdown_()
    assert "an array of shape (99,)" in formula(np.zeros(99), 1)._repr_markdown_()


def test_prose_is_no_markup_and_formulas_are_mathematics():
    d = Derivation("*Costs* <b>$5</b>")
    on = Domain("x_1 > 0", positive=[x])
    d.prove("Root", sp.sqrt(x**2) / 2, x / 2, on=on.also(nonzero=[x - 1]))
    formula = d.export("half", [x], {"y": x / 2}, on=on)
    assert d._repr_markdown_().startswith("**&#42;Costs&#42; &#60;b&#62;<span>$</span>5")
    for shown in (d, d.steps[0], on, formula):
        assert r"$\displaystyle x > 0$" in shown._repr_markdown_()
        assert "x > 0" in shown._repr_latex_()
    inner = d.export("inner", [x], {"r_min": x})
    outer = d.export("outer", [x], {"y": inner.call()["r_min"]})
    assert r"\text{inner.r}{}_{\mathrm{min}}" in outer._repr_markdown_()


def test_the_example_runs_in_a_real_kernel_and_its_cells_run_again(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    example = nbformat.read(Path(__file__).parents[1] / "docs/examples/elastica.ipynb", 4)
    code = [cell for cell in example.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    again = ["before = str(d), [*d.formulas], len(d.checks)", code[2].source, code[4].source]
    again += ["assert before == (str(d), d.formulas, len(d.checks))"]
    again += [f'd.define("Twice", x, {k})' for k in (1, 2)]
    again += ['assert [step.name for step in d.steps[-2:]] == ["Twice", "Twice"]']
    example.cells += map(nbformat.v4.new_code_cell, again)
    false = nbformat.v4.new_code_cell('d.prove("Wrong", x**2, x)')
    false.metadata.tags = ["raises-exception"]
    example.cells.append(false)
    # With no folder to search, the kernel is this Python's own.
    specs = KernelSpecManager(kernel_dirs=[])
    kernel = AsyncKernelManager(kernel_spec_manager=specs, ip="127.0.0.1")
    client = NotebookClient(example, km=kernel, timeout=300)
    client.execute(cwd=tmp_path, cleanup_kc=True)

    shown = [cell.outputs[-1].data for cell in code[1:]]
    assert all("text/markdown" in x or "text/latex" in x for x in shown[:-1])
    assert "\nOK" in shown[-2]["text/markdown"]
    assert "image/png" in shown[-1]
    claim, error = false.outputs
    assert "x^{2} = x$" in claim.data["text/markdown"]
    assert error.traceback == [f"line 1: {false.source}", f"ProofError: {error.evalue}"]


def test_a_cell_that_ran_before_its_turn_stays_out_of_date(book):
    book.run(1, DEFINE.replace("sp.sqrt(1 - x**2)", "1 - x**2"))
    for place in (4, 2, 3):
        book.run(place, CELLS[place])
    assert book.d.verify().failures[0].startswith("“strip” is out of date")


CONTROL = """
import sympy as sp
from twospin_sym import integrate_elliptic
from twospin_sym.symbolic import Derivation, pontryagin
x, y, u = sp.symbols("x y u", real=True)
d = Derivation("Control")
def names(): return [step.name for step in d.steps]
"""
SOLVE = "found = pontryagin({x: y, y: u}, [u], cost=x**2 + u**2, derivation=d)"
EDITED = SOLVE.replace("+ u", "+ 3 * u")
KEEP = 'd.prove_rate("H is constant", found.hamiltonian, found.flow, 0)'
INTEGRATE = "integrate_elliptic(1 / sp.sqrt({} - x**4), (x, 0, 1), derivation=d)"


@pytest.fixture(scope="module")
def send(tmp_path_factory):
    """Runs a cell in a real kernel, by the request that a front end would send."""
    kernel = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), ip="127.0.0.1")
    kernel.start_kernel(env=os.environ | {"IPYTHONDIR": str(tmp_path_factory.mktemp("ipython"))})
    (client := kernel.client()).start_channels()

    def run(code, cell=None, allow_stdin=True):
        content = {"code": code, "silent": False, "allow_stdin": allow_stdin}
        metadata = {"cellId": cell, "deletedCells": []} if cell else {}
        client.shell_channel.send(client.session.msg("execute_request", content, metadata=metadata))
        reply = client.get_shell_msg(timeout=120)["content"]
        assert reply["status"] == "ok", (code, reply["evalue"])

    try:
        client.wait_for_ready(timeout=120)
        yield run
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)


@pytest.mark.parametrize("ids", [True, False])
def test_another_cost_puts_later_cells_out_of_date(send, ids):
    cells = [CONTROL, SOLVE, KEEP, "before = str(d), names()", *[SOLVE, KEEP, SOLVE] * 2]
    cells += ["assert (str(d), names()) == before and d.verify().ok", EDITED]
    cells += ["assert names() == before[1] and 'H is constant” is out' in d.verify().failures[0]"]
    cells += [KEEP, "assert d.verify().ok", SOLVE.replace("found", "other")]
    cells += ["assert len(names()) == 2 * len(before[1]) - 1 and d.verify().ok"]
    for cell in cells:
        send(cell, str(cells.index(SOLVE if cell == EDITED else cell)) if ids else None)


@pytest.mark.parametrize("ids", [True, False])
def test_a_run_from_top_to_bottom_states_what_a_script_does(send, ids):
    cells = [CONTROL, SOLVE, KEEP, EDITED, KEEP, INTEGRATE.format(1), INTEGRATE.format(16)]
    cells += [f'd.define("Height", y, x**{k})' for k in (2, 3)]
    exec("\n".join(cells), script := {})
    for place in [*range(len(cells)), 5, 4, 1, 5]:
        send(cells[place], str(place) if ids else None, allow_stdin=ids)
    send(f"assert names() == {script['names']()} and d.verify().ok", allow_stdin=ids)


def test_a_step_is_not_shown_in_a_name_that_has_changed(book):
    book.run(10, 'total = d.define("Total", sp.Symbol("s"), x**2 + sp.cos(x))')
    book.run(11, 'd.prove_at_most("Half", total / 2, total / 2 + x**2 + 1)')
    assert "s/2 ≤" in str(book.d.step("Half"))
    book.run(10, 'total = d.define("Total", sp.Symbol("s"), x**3)')
    assert "s/2" not in str(book.d.step("Half"))
