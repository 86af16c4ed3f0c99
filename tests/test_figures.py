"""The data of each figure against the reference optima and the captions, and the command."""

import csv
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from twospin_sym.cli import main
from twospin_sym.plots.figures import RECIPES, landscape, optima
from twospin_sym.plots.figures.tables import groups, joined

OPTIMA = {
    (float(row["omega"]), row["flip_deg"]): row
    for row in json.loads((Path(__file__).parent / "data" / "optima.json").read_text())
}


def reference(omega, flip_deg, name="t_f"):
    return float(OPTIMA[omega, flip_deg][name])


def tables_of(number):
    return {name: joined(parts) for name, parts in RECIPES[number].tables.items()}


def drawn(number, **tables):
    """Render a figure, and require that its axes are labelled and no legend lies on a line."""
    figure = RECIPES[number].draw(**tables)
    figure.draw_without_rendering()
    panels = [axes for axes in figure.axes if axes.axison and axes.lines]
    assert all(axes.get_ylabel() for axes in panels)
    for axes in panels:
        if legend := axes.get_legend():
            for line in axes.lines:
                path = line.get_transform().transform_path(line.get_path())
                assert not path.intersects_bbox(legend.get_window_extent(), filled=False)
        for legend in figure.legends:
            assert not legend.get_window_extent().overlaps(axes.bbox)
            assert legend.get_window_extent().width < figure.bbox.width
    return figure


def test_the_particle_keeps_to_its_well_and_halts_only_in_the_singular_case():
    tables = tables_of(1)
    wells, motions = groups(tables["wells"], "case"), groups(tables["motions"], "case")
    for case, motion in motions.items():
        speed = np.gradient(motion["r"], motion["t"])
        energy, depth = wells[case]["E"][0], np.ptp(motion["U"])
        assert_allclose((speed**2 / 2 + motion["U"])[1:-1], energy, rtol=0, atol=2e-3 * depth)
        on_curve = np.interp(motion["r"], wells[case]["r"], wells[case]["U"])
        assert_allclose(motion["U"], on_curve, rtol=0, atol=1e-3 * depth)
        assert_allclose(np.hypot(motion["lx"], motion["ly"]), motion["r"], atol=1e-12)
    assert motions["regular"]["r"].min() > 0.1
    assert np.ptp(motions["singular"]["t"][motions["singular"]["r"] < 1e-12]) > 1
    assert abs(wells["singular"]["E"][0]) < 1e-15
    drawn(1, **tables)


def test_the_singular_pulse_has_two_equal_arcs_about_a_pause():
    tables = tables_of(2)
    first, pause, last = groups(tables["pulse"], "arc").values()
    for arc, phase in ((first, 0), (last, 3 * np.pi / 4)):
        assert np.ptp(arc["t"]) == pytest.approx(np.arccos(-0.04) / np.sqrt(1.04), rel=1e-10)
        assert_allclose(arc["amplitude"], 1)
        assert_allclose(arc["alpha_rad"], phase)
    assert_allclose([pause["r"], pause["amplitude"]], 0, atol=1e-14)
    assert np.isnan(pause["alpha_rad"]).all()
    assert last["t"][-1] == pytest.approx(reference(0.2, 90), rel=1e-10)
    drawn(2, **tables)


def integrated_merit(phi1, phi2, times):
    """J by the paper's own recipe: Eqs. 1–4, integrated numerically at ω = 1."""

    def rates(_, state):
        vectors = state.reshape(2, 2, 3)  # L₁ and L₂, then M₁ and M₂
        ell = vectors[0].sum(axis=0)[:2]
        axes = [[*ell / np.hypot(*ell), offset] for offset in (-1, 1)]
        return np.cross(vectors, axes).ravel()

    L1 = np.array([np.cos(phi1), np.sin(phi1), 0])
    L2 = -np.sin(phi1) / np.sin(phi2) * np.array([np.cos(phi2), np.sin(phi2), 0])
    start = [*L1, *L2, 0, 0, 1, 0, 0, 1]
    flow = solve_ivp(
        rates, (0, landscape.HORIZON), start, "DOP853", dense_output=True, rtol=1e-9, atol=1e-11
    )
    z1, z2 = flow.sol(times)[[8, 11]]
    return z1**2 + (1 - z2) ** 2


def test_the_landscape_is_the_least_merit_of_a_numerical_integration():
    times = np.linspace(0, landscape.HORIZON, 20_000)
    for phi1, phi2, merit, t_f in landscape.by_angles([0.3, 0.6, 1.9], [0.4, 2.3, 2.6]).tolist():
        at_t_f, *others = integrated_merit(phi1, phi2, [t_f, *times])
        assert merit == pytest.approx(at_t_f, abs=1e-7)
        assert merit == pytest.approx(min(others), abs=1e-5)


def test_the_landscape_has_the_period_pi():
    rows = landscape.by_angles([0.5, 0.5 + np.pi], [2.2, 2.2 - np.pi])
    assert_allclose(rows["J"], rows["J"][0], rtol=1e-8)
    assert_allclose(rows["t_f"], rows["t_f"][0], rtol=1e-8)


def test_the_cross_is_the_true_optimum_and_every_mark_lies_in_a_dark_region():
    solutions = joined(landscape.SOLUTIONS)
    for name in ("r0", "s", "t_f"):
        assert solutions[0][name] == pytest.approx(reference(1, 90, name), rel=1e-12)
    assert len(solutions) > 5
    for phi1, phi2, r0, s, rising, t_f in solutions.tolist():
        cells = [landscape.by_angles(phi1, phi2)]
        cells += [] if rising else [landscape.by_invariants(r0, s)]
        for (cell,) in cells:
            assert cell["J"] < 1e-6
            assert cell["t_f"] == pytest.approx(t_f, abs=2e-3)


def test_the_landscape_is_drawn_with_the_cross_where_the_table_puts_it():
    invariants = landscape.by_invariants([0.2, 1.1], [0.1, 0.9])
    assert np.isnan(invariants["J"]).tolist() == [False, False, True, False]
    angles = landscape.by_angles([0.5, 1.5], [1, 2.5])
    figure = drawn(3, angles=angles, invariants=invariants, solutions=joined(landscape.SOLUTIONS))
    (cross,) = (x for x in figure.axes[0].lines if x.get_label() == "fastest found")
    assert_allclose(cross.get_xydata() / np.pi, [[0.18590, 0.75641]], atol=1e-5)


def test_each_phase_is_point_symmetric_and_lasts_the_optimal_time():
    tables = tables_of(4)
    curves = groups(tables["phases"], "omega")
    for omega in (0.7, 1, 2.5):
        assert curves[omega]["t"][-1] == pytest.approx(reference(omega, 90), rel=1e-12)
    for alpha in (curve["alpha_rad"] for curve in curves.values()):
        assert_allclose(alpha + alpha[::-1], alpha[-1], atol=1e-8)
    assert curves[0.4]["alpha_rad"][-1] == pytest.approx(3 * np.pi / 4, abs=0.01)
    drawn(4, **tables)


@pytest.mark.parametrize(
    ("flip_deg", "numbers", "threshold", "resonances"),
    [
        (90, [5, 6], np.sqrt(2 - np.sqrt(2)) / 2, np.sqrt(16 * np.arange(1, 3) ** 2 - 1) / 2),
        (180, [9], np.sqrt(0.5), np.sqrt(4 * np.arange(1, 6) ** 2 - 1) / 2),
    ],
)
def test_the_sweeps_meet_their_captions(flip_deg, numbers, threshold, resonances):
    rows = joined(optima.sweep(flip_deg, Fraction(1, 5)))
    marked = groups(rows, "mark")
    known = [row for row in rows if (row["omega"], flip_deg) in OPTIMA]
    assert len(known) >= 3
    for row in known:
        assert 1 / row["inverse_t_f"] == pytest.approx(reference(row["omega"], flip_deg), rel=1e-12)
    assert_allclose(marked["cross"]["omega"], np.arange(1, 26) / 5)
    assert_allclose(marked["threshold"]["omega"], [threshold])
    assert_allclose(marked["resonance"]["omega"], resonances)
    assert_allclose(marked["resonance"]["t_f"], np.radians(flip_deg))
    assert (rows["t_f"][rows["mark"] != "resonance"] > np.radians(flip_deg)).all()
    singular = rows["kind"] == "singular"
    assert (singular == (rows["omega"] < threshold + 1e-12)).all()
    assert_allclose((rows["phi1_rad"] + rows["phi2_rad"])[singular], np.pi)
    assert_allclose(rows["r0"][singular], np.sqrt(2) * rows["omega"][singular])
    met = singular | (rows["mark"] == "resonance")
    assert (rows["lower_bound"][met] == rows["t_f"][met]).all()
    assert (rows["t_f"][~met] / rows["lower_bound"][~met] > 1).all()
    figures = [drawn(number, optima=rows) for number in numbers]
    (shaded,) = figures[-1].axes[0].collections
    edge = set(map(tuple, shaded.get_paths()[0].vertices.tolist()))
    assert edge >= set(zip(rows["omega"], 1 / rows["lower_bound"], strict=True))


@pytest.mark.parametrize(
    ("number", "flip_deg", "offsets"),
    [(7, 90, [0.2, 0.7, 0.382683]), (8, 180, [0.5, 0.8, 0.707107])],
)
def test_the_spins_reach_their_targets(number, flip_deg, offsets):
    tables = tables_of(number)
    cases = groups(tables["paths"], "case")
    assert_allclose([rows["omega"][0] for rows in cases.values()], offsets, atol=1e-6)
    for case, rows in cases.items():
        turned, spared = groups(rows, "spin").values()
        assert_allclose(turned["z"][[0, -1]], [1, np.cos(np.radians(flip_deg))], atol=1e-10)
        assert_allclose(spared["z"][[0, -1]], 1, atol=1e-10)
        # Spin 2 stays above the equator, touches it, or travels along it.
        on_equator = np.count_nonzero(abs(spared["z"]) < 1e-10)
        assert min(on_equator, 2) == ["regular", "threshold", "singular"].index(case)
        if case != "threshold":
            assert rows["t"][-1] == pytest.approx(reference(rows["omega"][0], flip_deg), rel=1e-12)
    drawn(number, **tables)


def test_grape_falls_to_zero_at_the_singular_time_with_the_singular_shape():
    tables = tables_of(10)
    merits, slices, pulse = tables.values()
    excess = merits["t_f"] - reference(0.2, 90)
    too_short = merits["J"][excess < -1e-3]
    assert (np.diff(too_short) < 0).all()
    assert too_short[-1] > 1e-7
    assert merits["J"][excess > 1e-3].max() < 1e-11
    middles = (slices["t_start"] + slices["t_end"]) / 2
    for column in ("amplitude", "alpha_rad"):
        gap = slices[column] - np.interp(middles, pulse["t"], pulse[column])
        assert np.nanmean(abs(gap)) < 0.05
    drawn(10, **tables)


def run(*arguments):
    return CliRunner().invoke(main, ["figures", *map(str, arguments)])


def test_the_command_writes_a_picture_and_its_exact_data(tmp_path):
    folder = tmp_path / "new" / "folder"
    result = run(2, "02", "--out", folder)
    picture, data = files = [folder / "fig02.png", folder / "fig02_pulse.csv"]
    assert result.stdout.splitlines() == list(map(str, files))
    assert sorted(folder.iterdir()) == files
    assert picture.read_bytes().startswith(b"\x89PNG")
    header, *rows = csv.reader(data.read_text().splitlines())
    assert header == ["omega", "arc", "t", "r", "amplitude", "alpha_rad"]
    np.testing.assert_array_equal(np.array(rows, float), tables_of(2)["pulse"].tolist())


def test_a_pdf_embeds_truetype_fonts_and_needs_no_sympy(tmp_path):
    script = "import sys; sys.modules['sympy'] = None; from twospin_sym.cli import main; main()"
    arguments = ["figures", "1", "--format", "pdf", "--out", tmp_path]
    subprocess.run([sys.executable, "-c", script, *arguments], check=True)
    picture = (tmp_path / "fig01.pdf").read_bytes()
    assert b"/FontFile2" in picture
    assert b"/Type3" not in picture


@pytest.mark.parametrize("bad", ["0", "11", "-1", "2.5", "two", "", "²"])
def test_a_bad_number_is_refused_before_any_work(tmp_path, bad):
    result = run("--out", tmp_path / "new", "--", 2, bad)
    assert result.exit_code == 2
    assert f"there is no figure {bad!r}" in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("out", "cause"),
    [
        ("file", "it is not a folder"),
        ("file/below", "cannot make the folder"),
        ("", "--out is empty"),
        (".", "fig10_slices.csv: it is a folder"),
    ],
)
def test_a_bad_path_is_refused_before_any_work(tmp_path, monkeypatch, out, cause):
    monkeypatch.chdir(tmp_path)
    Path("file").touch()
    Path("fig10_slices.csv").mkdir()
    result = run("--out", out)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert len(list(tmp_path.iterdir())) == 2
