"""Steps as a reader sees them: in the author's names, with no x = x, and within the margins."""

import pickle
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy as sp

from twospin_sym import integrate_elliptic, invert_elliptic
from twospin_sym.checks.verification import verify_script
from twospin_sym.codegen.document import document
from twospin_sym.codegen.latex import fragment
from twospin_sym.symbolic import Derivation, Domain
from twospin_sym.symbolic.text.folding import Folding
from twospin_sym.symbolic.text.names import names_given
from twospin_sym.symbolic.text.parts import abbreviated, size
from twospin_sym.symbolic.text.typeset import breakable, in_rows

x, y, z, a, b = sp.symbols("x y z a b", real=True)
S, R = sp.Symbol, sp.Function("R")


def last(derivation):
    return derivation.steps[-1].lines()[0]


def rotation(angle, phase):
    c, s = sp.cos(angle / 2), -sp.I * sp.sin(angle / 2)
    return sp.Matrix([[c, s * sp.exp(-sp.I * phase)], [s * sp.exp(sp.I * phase), c]])


@pytest.fixture(scope="module")
def bb1():
    script = Path(__file__).parent.parent / "docs" / "examples" / "bb1.py"
    assert len(script.read_text("utf-8").splitlines()) < 100
    return verify_script(script, 12, lambda items, _: items)


def test_the_order_of_bb1s_error(bb1):
    assert (bb1.failures, bb1.warnings, len(bb1.outcomes)) == ([], [], 1)
    (d,) = bb1.derivations.values()
    lines = [line for step in d.steps for line in step.lines()]
    assert {
        "U = R(π·(ε + 1), φ)·R(2π·(ε + 1), 3φ)·R(π·(ε + 1), φ)·R(θ·(ε + 1), 0)",
        "φ = arccos(−θ/(4π))",
        "V = 𝟙 + ε³·B + O(ε⁴)",
        "F = |tr(V)|/2",
        "1 − F = c·ε⁶ + O(ε⁷)",
        "c > 0",
    } <= {*lines}
    assert not [step for step in d.steps if step.warnings]
    assert len(document(d.title, "", [d])) < 8000
    assert r"\cos" not in d.step("The infidelity").latex_rows()[1]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
def test_a_write_up_compiles_within_its_margins(bb1, tmp_path):
    def pages(derivation):
        (tmp_path / "a.tex").write_text(document(derivation.title, "", [derivation]))
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
        log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
        assert b"Overfull" not in log
        return int(re.search(rb"\((\d+) pages?", log)[1])

    assert pages(*bb1.derivations.values()) <= 2
    d, long = Derivation("Wide"), sp.expand((x + 2 * y + z + 1) ** 4)
    M = d.define("A matrix", S("M_x^2"), sp.Matrix(3, 3, lambda i, j: long**i + j))
    wide = [long / (long + x), sp.sqrt(long), sp.exp(long), sp.eye(30), sp.Integral(1 / long, x)]
    for count, value in enumerate([*wide, M.T * M[0, 1] + M.diff(x).H, M[1, 1] ** 2]):
        d.define("Wide", S(f"w_{count}"), value)
        d.introduce({S(f"w_{count}"): "which is not used again"})
    assert pages(d) <= 4


def test_a_name_is_found_in_sums_products_and_powers():
    d = Derivation("Names")
    r = d.define("A radius", S("r"), sp.sqrt(x**2 + y**2 + 1))
    s = d.define("A sum", S("s"), x * y + sp.sin(z))
    p = d.define("A product", S("p"), 3 * a * sp.cos(b))
    f = d.define("A function", sp.Function("f")(z), z / sp.cosh(z))
    for value, text in [
        (a - s / 2, "a − s/2"),
        (b / r**3 + sp.exp(r**2), "b/r³ + exp(r²)"),
        (z * p**2, "p²·z"),
        (f.subs(z, 2 * a) + b, "b + f(2a)"),
    ]:
        d.define("Another", S("w"), value)
        assert last(d) == f"w = {text}"


def test_a_name_is_not_used_where_it_may_mean_something_else():
    d, r = Derivation("Names"), S("r", positive=True)
    value = d.define("A name", r, x * y - 1)
    d.prove(
        "Its flag says nothing", sp.sqrt(value**2), abs(value) * (sp.sin(z) ** 2 + sp.cos(z) ** 2)
    )
    assert "|r|" in last(d)
    d.prove("It is a variable here", (value + r) * x, value * x + r * x)
    assert "x·y" in last(d)
    q = d.define("In terms of it", S("q"), sp.sin(value) + z)
    assert last(d) == "q = z + sin(r)"
    d.prove("It has another value here", q + r, q + 2, on=Domain(equal={r: 2}))
    assert "q" not in last(d)
    M = d.define("A matrix", S("M"), sp.Matrix([[r, x], [x, 1]]))
    d.define("SymPy holds r still, and a reader would not", S("N"), M.diff(x))
    assert last(d) == "N = [0, 1; 1, 0]"
    d.define("Anew", S("M"), sp.Matrix([[y, 0], [1, 1]]))
    d.define("The old one", S("K"), M.T * 2)
    assert last(d) == "K = [2r, 2x; 2x, 2]"
    A, B = sp.symbols("A B", commutative=False)
    d.define("Operators", S("C"), A * B)
    d.define("In the other order", S("w"), [B * A, x * B * A])
    d.define("In the other order", S("w"), x * B * A)
    assert ["C" in "".join(step.lines()) for step in d.steps[-2:]] == [False, False]
    d.introduce({r: "something else"})
    d.define("Later", S("w"), sp.exp(value))
    assert last(d) == "w = exp(x·y − 1)"


@pytest.mark.parametrize("kind", [sp.Matrix, sp.ImmutableMatrix])
def test_operations_on_a_named_matrix_are_shown_as_they_were_written(kind):
    d, plain = Derivation("Matrices"), kind([[x, y], [y, x]])
    H, P = d.define("H", S("H"), plain), d.define("P", S("P"), kind([[0, 1], [1, 0]]))
    d.prove("They commute", H * P - P * H, sp.zeros(2))
    assert last(d) == "H·P − P·H = 0"
    assert "rests on SymPy alone" in str(d.steps[-1])
    for value, text in [
        (sp.eye(2) - a * (H + P).H / 2, "𝟙 − a·(H + P)†/2"),
        (-(H**3).diff(x, 2).subs(y, 0), "−((∂²H³/∂x²)|[y = 0])"),
        ((H * H).trace() + z, "z + tr(H·H)"),
        (H.subs([(x, y), (y, z)]), "[z, z; z, z]"),
    ]:
        d.define("Another", S("w"), value)
        assert last(d) == f"w = {text}"
    assert (H, isinstance(H, kind), sp.srepr(H)) == (plain, True, sp.srepr(plain))
    assert type(pickle.loads(pickle.dumps(H))) is kind
    assert hash(H.as_immutable()) == hash(plain.as_immutable())


def test_a_matrix_that_was_changed_loses_its_name():
    d = Derivation("Matrices")
    H = d.define("H", S("H"), sp.Matrix([[x, y], [y, x]]))
    H[0, 0] = 1
    d.define("Another", S("w"), 2 * H)
    assert last(d) == "w = [2, 2y; 2y, 2x]"


def test_a_product_of_a_python_functions_matrices_is_found_again():
    d = Derivation("Rotations")
    d.define("A rotation", R(a, b), rotation(a, b))
    d.define("Three", S("U"), rotation(x, y) * rotation(2 * x, 3 * y) * rotation(-z, 0))
    assert last(d) == "U = R(x, y)·R(2x, 3y)·R(−z, 0)"
    d.define("From the right", S("U"), rotation(x, y) * (rotation(z, y) * rotation(x, 0)))
    assert last(d) == "U = R(x, y)·R(z, y)·R(x, 0)"
    d.define("Nearly", S("U"), rotation(x, y) * rotation(z, y) + sp.diag(1, 0))
    assert "R" not in str(d.steps[-1])


def test_no_side_is_shown_equal_to_itself():
    d = Derivation("Alike")
    d.prove("All", sp.Matrix([x, 0]), sp.Matrix([x, 0]))
    assert last(d) == "Both sides come to (x, 0)"
    d.prove("Some", sp.Matrix([0, x * (x + 1)]), sp.Matrix([0, x**2 + x]))
    assert d.steps[-1].lines()[:2] == [
        "x·(x + 1) = x² + x",
        "and in the other entries both sides come to 0",
    ]
    d.prove_solution("One equation is none", [sp.S.Zero, x - 1], {x: 1})
    for text in (str(d), d._repr_latex_(), document("", "", [d])):
        assert not re.search(r"\b(\w) = \1\b(?![²^])", text)


def test_folding_changes_no_value():
    rng = random.Random(1)

    def drawn(depth, leaves):
        if not depth:
            return rng.choice(leaves)
        u, v = drawn(depth - 1, leaves), drawn(rng.randrange(depth), leaves)
        c = sp.Rational(rng.choice([-3, -1, 1, 2]), rng.choice([1, 2]))
        return rng.choice([u + c * v, c * u * v, u**c, u / (v + 5), sp.cos(u), abs(u) + v])

    point, folded = {x: sp.Float(-0.7), y: sp.Float(1.3), z: sp.Float(-2.1)}, 0
    for _ in range(60):
        values = {S(f"n{i}"): drawn(2, [x, y, z]) for i in range(3)}
        whole = drawn(3, [x, *values.values()])
        names = [name for pair in values.items() for name in names_given(*pair)]
        (short,), meanings = abbreviated([Folding(names, set(), {})(whole)], set())
        folded += size(short) < size(whole)
        back = short.subs(meanings[::-1]).xreplace(values)
        assert complex(back.xreplace(point)) == pytest.approx(complex(whole.xreplace(point)))
    assert folded > 30


def test_long_parts_that_recur_get_names():
    d, part = Derivation("Long"), sp.sqrt(x**2 + x * y * z + sp.cos(y) + S("xi"))
    d.define("Long", S("w"), sum(sp.sin(n * part) for n in range(1, 8)))
    assert d.steps[-1].lines()[-1] == "writing ζ₁ ≔ √(x² + x·y·z + ξ + cos(y))"
    assert "√" not in last(d)


def test_a_notebook_gets_long_formulas_in_rows():
    rows = in_rows(breakable(sp.sqrt(sum(sp.symbols("a:60")) + sp.sin(x + y) / (x + z))))
    assert len(rows) > 2
    for row in rows:
        assert "penalty" not in row
        assert (row.count("{"), row.count(r"\left")) == (row.count("}"), row.count(r"\right"))


def test_hypotheses_are_all_shown_once_and_as_mathematics():
    u, t = sp.symbols("u t", real=True)
    a, b = sp.symbols("a b", positive=True)
    d = Derivation("A swing")
    d.prove("Halves", 2 * (a + 1), sp.Mul(2, a + 1, evaluate=False), on=Domain(positive=[2 * a, 3]))
    assert d.steps[0].clauses[-1].items() == ["a > 0"]
    motion = invert_elliptic((a**2 - u**2) * (b - u**2), u, t, 0, order=[a**2, b], derivation=d)
    assert d.step("Its acceleration").standing.endswith("a² < b")
    assert d.step("Its acceleration").rhs.count(u) == 2
    swing = d.export("u", [a, b, t], {"u": motion}, on=Domain("small", positive=[b - a**2]))
    assert all(f"{x} > 0$" in fragment([swing]) for x in ("a", "b", "b - a^{2}"))
    count = len(d.steps)
    integrate_elliptic(1 / sp.sqrt(1 - u**4), (u, 0, 1), derivation=d)
    assert not any(sp.Tuple(x.lhs, x.rhs).has(t) for x in d.steps[count:] if x.relation)
