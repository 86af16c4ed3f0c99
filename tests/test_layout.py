"""The import rules between the folders."""

import ast
from pathlib import Path

import pytest

import twospin_sym

ROOT = Path(__file__).parent.parent
BASICS = {"errors", "files", "lazy", "numbers", "stored"}
NUMERIC = {"generated", "control", "lab"}
SYMBOLIC = {"symbolic", "codegen", "derivations", "sources"}
MAY_IMPORT = {
    "numbers": set(),
    "symbolic": set(),
    "codegen": {"symbolic"},
    "derivations": {"symbolic"},
    "control": {"generated"},
    "lab": {"control"},
    "checks": NUMERIC | SYMBOLIC,
    "plots": NUMERIC,
    "cli": NUMERIC | SYMBOLIC | {"checks", "plots"},
}
ROOMS = ["table", "kernel", "limits", "functions", "catalogue", "text", "language"]
ROOMS += ["judge", "search", "compute", "steps", "elliptic", "extremals"]


def sources(folder):
    return sorted((ROOT / "twospin_sym" / folder).resolve().rglob("*.py"))


def imports(path):
    """Every module and name that a file imports absolutely, as tuples of parts."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from ((*node.module.split("."), alias.name) for alias in node.names)


def folders_used(path):
    names = {name[1] for name in imports(path) if name[0] == "twospin_sym" and len(name) > 1}
    return {twospin_sym._HOMES.get(name, name).partition(".")[0] for name in names}


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_those_below_it(folder):
    assert sources(folder)
    for path in sources(folder):
        assert folders_used(path) <= MAY_IMPORT[folder] | BASICS | {folder}, path


@pytest.mark.parametrize("folder", sorted(NUMERIC | {"numbers", "plots"}))
def test_numeric_code_is_free_of_sympy(folder):
    for path in sources(folder):
        assert "sympy" not in {name[0] for name in imports(path)}, path


def test_generated_code_stands_alone():
    assert not [path for path in sources("generated") if folders_used(path)]


def derived_in(path):
    """The derived modules that a file imports, itself or through other files."""
    found = set()
    for name in (name[1:] for name in imports(path) if name[0] == "twospin_sym"):
        if name[0] in ("generated", "derivations") or {"extremal", "optimal"} & {*name}:
            found.add(".".join(name[:3]))
            continue
        for module in (name, name[:-1]):
            if (
                module
                and (file := ROOT.joinpath("twospin_sym", *module).with_suffix(".py")).exists()
            ):
                found |= set() if file.stem == "stored" else derived_in(file)
    return found


def test_the_taylor_route_uses_no_derived_formula():
    assert derived_in(ROOT / "twospin_sym/checks/routes/taylor.py") == set()


def test_grape_uses_only_the_propagator_and_that_only_the_bloch_equation():
    assert derived_in(ROOT / "twospin_sym/control/grape.py") == {"generated.numpy.propagator"}
    taken = {x[-1] for x in imports(ROOT / "derivations/propagator.py") if "derivations" in x}
    symbols = {"M", "north_pole", "offset", "ux", "uy", "duration"}
    assert taken - symbols - {"components", "sides", "vector"} == {"bloch_matrix"}


def test_the_judge_shares_no_code_with_the_prover():
    assert sources("symbolic/judge")
    for path in sources("symbolic/judge"):
        assert not {name[0] for name in imports(path)} & {"flint", "z3"}, path
        ours = {name[1:3] for name in imports(path) if name[0] == "twospin_sym"}
        assert ours <= {("symbolic", "judge"), ("symbolic", "text")}, path


@pytest.mark.parametrize("room", ROOMS)
def test_a_room_of_symbolic_imports_only_those_before_it(room):
    folder = ROOT / "twospin_sym" / "symbolic"
    assert {x.stem for x in folder.glob("[!_]*")} - {"moved"} == {*ROOMS}
    for path in sources(f"symbolic/{room}") or [folder / f"{room}.py"]:
        used = {x[2] for x in imports(path) if x[:2] == ("twospin_sym", "symbolic")}
        assert used <= {*ROOMS[: ROOMS.index(room) + 1]}, path


def test_only_the_methods_for_notebooks_reach_upwards():
    seam = ("twospin_sym", "lazy", "from_above")
    users = {
        path.name for folder in MAY_IMPORT for path in sources(folder) if seam in imports(path)
    }
    assert users == {"formula.py", "record.py"}
