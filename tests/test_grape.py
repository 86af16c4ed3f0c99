import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from threadpoolctl import threadpool_info, threadpool_limits

from twospin_sym import InputError, grape
from twospin_sym.cli import main
from twospin_sym.control.grape import squared_miss
from twospin_sym.control.propagation import propagate

OPTIMA = json.loads((Path(__file__).parent / "data" / "optima.json").read_text())


@pytest.mark.parametrize("optimum", OPTIMA, ids=lambda row: f"{row['omega']}-{row['flip_deg']}")
def test_it_reaches_the_target_just_above_the_optimal_time_and_not_below(optimum):
    omega, flip, t_f = float(optimum["omega"]), optimum["flip_deg"], float(optimum["t_f"])
    below, above = grape(omega, flip, durations=[0.998 * t_f, 1.002 * t_f], restarts=2).trials
    assert not below.reached
    assert below.miss > 1e-4
    assert above.reached
    assert np.hypot(*above.fields.T).max() <= 1 + 1e-15
    ends = propagate(above.fields, above.duration / len(above.fields), [-omega, omega])
    assert ends[:, 2] == pytest.approx([np.cos(np.radians(flip)), 1], abs=2e-6)


def test_the_gradient_is_exact_even_for_long_slices():
    fields, change = np.random.default_rng(0).normal(size=(2, 7, 2))
    problem = 0.9, np.array([-0.4, 0.4]), np.array([1.0, 0.0])
    higher, lower = (squared_miss(fields + h * change, *problem)[0] for h in (1e-6, -1e-6))
    slope = np.sum(squared_miss(fields, *problem)[1] * change)
    assert slope == pytest.approx((higher - lower) / 2e-6, rel=1e-7)


def test_merit_is_the_figure_of_merit_of_the_fields():
    (trial,) = grape(1, "inversion", durations=2, slices=10).trials
    z1, z2 = propagate(trial.fields, 0.2, [-1, 1])[:, 2]
    assert trial.merit == pytest.approx((1 + z1) ** 2 + (1 - z2) ** 2)


def test_the_seed_fixes_the_result():
    first, again, other = (
        grape(1, durations=3, slices=8, seed=seed).shortest.fields for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)


def test_slices_much_longer_than_a_hard_pulse_do_not_trap_it():
    assert grape("1e-4", durations=1.05 * np.pi / 4e-4).shortest


def test_the_command_finds_the_optimal_time_unaided():
    result = CliRunner().invoke(main, "grape --omega 3 --flip inversion --restarts 1 --json")
    assert 3.14226831 < float(json.loads(result.stdout)["shortest"]) < 3.14226831 * 1.001


def test_the_command_scans_and_admits_failure():
    scan = CliRunner().invoke(main, "grape --omega 1 --slices 20 --scan 1.8 2.1 4")
    assert [line.split()[-1] for line in scan.stdout.splitlines()[1:5]] == ["no"] * 2 + ["yes"] * 2
    hopeless = CliRunner().invoke(main, "grape --omega 1 --slices 1 --restarts 1")
    assert hopeless.exit_code == 1
    assert "more --slices" in hopeless.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"omega": 0}, "no selective pulse"),
        ({"omega": -1}, "from 1e-6 to 1e4"),
        ({"omega": 5000}, "slices"),
        ({"omega": 1, "slices": 0}, "slices"),
        ({"omega": 1, "slices": 2.5}, "whole"),
        ({"omega": 1, "seed": -1}, "seed"),
        ({"omega": 1, "durations": [1, 0]}, "duration"),
        ({"omega": 1, "durations": []}, "duration"),
    ],
)
def test_bad_input_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        grape(**arguments)


def test_blas_is_held_to_one_thread_and_then_released():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    def durations():
        during.update(threads())
        yield 3

    during = set()
    with threadpool_limits(2), np.errstate(all="raise"):
        before = threads()
        assert grape(1, durations=durations(), slices=8).shortest
        assert (during - {1}, threads()) == (set(), before)


def test_it_loads_nothing_derived_but_the_propagator():
    script = "import sys; from twospin_sym import grape; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "twospin_sym.control.grape" in loaded
    derived = {x for x in loaded if x.startswith(("sympy", "twospin_sym.generated"))}
    assert {x.rpartition(".")[2] for x in derived} == {
        "generated",
        "numpy",
        "_support",
        "propagator",
    }
