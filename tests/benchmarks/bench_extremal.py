"""The state of many extremals at ω = 1, beside heyoka's Taylor integrator and SciPy's DOP853."""

import ctypes
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import heyoka
import mpmath
import numpy as np
from scipy.integrate import solve_ivp
from timing import best_of, command_seconds

from twospin_sym import Extremal, generated

COUNT, CHECKED, ROUNDS = 40_000, 40, 15
C_FLAGS = ("-O3", "-march=native", "-fno-math-errno")  # heyoka compiles for this processor too
C_LOOP = """
#include "twospin.h"
void states(int n, const double *r0, const double *s, double t, twospin_state *out)
{
    for (int i = 0; i < n; i++) twospin_state_at(1.0, r0[i], s[i], 0, t, out + i);
}
"""
# In a process of its own, whose peak memory includes the inputs and the interpreter.
SCALING = """
import resource, sys, time
import numpy as np
from twospin_sym import Extremal
rng = np.random.default_rng(0)
r0 = rng.uniform(0.05, 1.4, {count})
s = rng.uniform(-1, 1, {count}) * r0 * np.sqrt(2 - r0**2)
before = time.process_time()
state = Extremal(1, r0, s).at(2)
unit = 1 if sys.platform == "darwin" else 1024
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
print(time.process_time() - before, peak / sum(x.nbytes for x in vars(state).values()))
"""


def sample(count):
    rng = np.random.default_rng(0)
    r0 = rng.uniform(0.05, 1.4, count)
    return r0, rng.uniform(-1, 1, count) * r0 * np.sqrt(2 - r0**2)


def start(r0, s, sqrt=np.sqrt):
    """ℓx, ℓy, m, M₁ and M₂: the smallest system that holds Eqs. 1–3."""
    zero = 0 * r0
    m = [s / r0, sqrt(2 - r0 * r0 - (s / r0) * (s / r0)), zero]
    return [r0, zero, *m, zero, zero, zero + 1, zero, zero, zero + 1]


def rates(state, sqrt):
    lx, ly, mx, my, mz, *spins = state
    r = sqrt(lx * lx + ly * ly)
    ux, uy = lx / r, ly / r
    x1, y1, z1, x2, y2, z2 = spins
    return [
        *(-my, mx, -ly - uy * mz, lx + ux * mz, uy * mx - ux * my),
        *(-y1 - uy * z1, x1 + ux * z1, uy * x1 - ux * y1),
        *(y2 - uy * z2, ux * z2 - x2, uy * x2 - ux * y2),
    ]


def system():
    variables = heyoka.make_vars(*(f"v{i}" for i in range(11)))
    return list(zip(variables, rates(variables, heyoka.sqrt), strict=True))


def closed_form(r0, s, t, digits=None):
    state = Extremal(1, r0, s, digits=digits).at(t)
    return np.concatenate([state.M1, state.M2], axis=-1)


def by_heyoka(integrator, r0, s, t):
    size, starts, ends = integrator.batch_size, np.array(start(r0, s)), np.empty((6, r0.size))
    for first in range(0, r0.size, size):
        integrator.set_time(0.0)
        integrator.state[:] = starts[:, first : first + size]
        integrator.propagate_until(t)
        ends[:, first : first + size] = integrator.state[5:]
    return ends.T


def by_dop853(r0, s, t):
    def one(y0):
        options = {"method": "DOP853", "rtol": 1e-13, "atol": 1e-13}
        return solve_ivp(lambda _, y: rates(y, np.sqrt), (0, t), y0, **options).y[5:, -1]

    return np.array([one(y0) for y0 in np.transpose(start(r0, s))])


def compiled(folder, flags):
    source = Path(generated.__file__).parent / "c"
    (folder / "loop.c").write_text(C_LOOP)
    output = folder / f"loop{len(flags)}.so"
    files = [source / "twospin.c", folder / "loop.c"]
    shared = ["-shared", "-fPIC", "-fno-semantic-interposition"]
    subprocess.run(["cc", *flags, *shared, f"-I{source}", *files, "-lm", "-o", output], check=True)
    library = ctypes.CDLL(str(output))

    def in_c(r0, s, t):
        states = np.empty((r0.size, 16))
        library.states(r0.size, r0.ctypes, s.ctypes, ctypes.c_double(t), states.ctypes)
        return states[:, 10:]

    return in_c


def many_extremals():
    r0, s = sample(COUNT)
    exact = {t: closed_form(r0[:CHECKED], s[:CHECKED], t, 20).astype(float) for t in (2.0, 2000.0)}
    size = heyoka.recommended_simd_size()
    integrator = heyoka.taylor_adaptive_batch(system(), np.ones((11, size)))
    rival = f"heyoka, batches of {size}"
    paths = {rival: partial(by_heyoka, integrator), "NumPy": closed_form}
    with tempfile.TemporaryDirectory() as folder:
        paths |= {f"C, {' '.join(x)}": compiled(Path(folder), x) for x in (C_FLAGS, ["-O2"])}
    runs = [(name, t) for name in paths for t in exact if name != rival or t == 2]
    seconds, errors = dict.fromkeys(runs, np.inf), {}
    for _ in range(ROUNDS):  # in turn, so that a drift in the machine's speed falls on all alike
        for name, t in runs:
            time, ends = best_of(1, partial(paths[name], r0, s, t))
            seconds[name, t] = min(seconds[name, t], time / COUNT)
            errors[name, t] = abs(ends[:CHECKED] - exact[t]).max()

    time, ends = best_of(1, lambda: by_dop853(r0[:CHECKED], s[:CHECKED], 2))
    error = abs(ends - exact[2]).max()
    yield "SciPy's DOP853, t = 2", f"{time / CHECKED * 1e6:.0f} µs, error {error:.0e}", ""
    for name, t in runs:
        text, target = f"{seconds[name, t] * 1e6:.3g} µs, error {errors[name, t]:.0e}", ""
        if t != 2:
            text += f"; {seconds[name, t] / seconds[name, 2]:.2f}× the cost of t = 2"
            target = "1.5×"
        elif name != rival:
            text += f"; {seconds[rival, 2] / seconds[name, 2]:.1f}× heyoka"
            target = "2×" if name == "NumPy" else "8×"
        yield f"{name}, t = {t:g}", text, target


def many_digits(digits=200):
    bits = int(digits * 3.33) + 10
    r0, s = heyoka.real("0.9", bits), heyoka.real("0.3", bits)
    y0 = np.array([heyoka.real(x, bits) for x in start(r0, s)])
    integrator = heyoka.taylor_adaptive(system(), y0, fp_type=heyoka.real, compact_mode=True)
    rival, _ = best_of(1, lambda: integrator.propagate_until(heyoka.real(2, bits)))
    seconds, ends = best_of(5, lambda: closed_form("0.9", "0.3", 2, digits))
    with mpmath.workdps(digits + 20):
        gap = max(
            abs(mpmath.mpf(str(a)) - b) for a, b in zip(integrator.state[5:], ends, strict=True)
        )
    yield (
        f"{digits} digits, t = 2",
        f"{seconds * 1e3:.1f} ms, certified; heyoka {rival:.1f} s, "
        f"differing by {mpmath.nstr(gap, 1)}; {rival / seconds:.0f}× heyoka",
        "100×",
    )


def dense_grid(count=200_000):
    times = np.linspace(0, 20, count)
    integrator = heyoka.taylor_adaptive(system(), start(0.9, 0.3))
    rival, outcome = best_of(1, lambda: integrator.propagate_grid(times))
    seconds, ends = best_of(3, lambda: closed_form(0.9, 0.3, times))
    yield (
        "a dense grid on one extremal",
        f"{seconds / count * 1e6:.2f} µs a point; heyoka {rival / count * 1e6:.2f} µs, "
        f"differing by {abs(outcome[-1][:, 5:] - ends).max():.0e}; {rival / seconds:.2f}× heyoka",
        "",
    )


def scaling():
    for count in (10**5, 10**6, 10**7):
        script = SCALING.format(count=count)
        seconds, ratio = map(float, subprocess.check_output([sys.executable, "-c", script]).split())
        memory = f"; peak memory {ratio:.2f}× the result" if count == 10**7 else ""
        text = f"{seconds / count * 1e6:.2f} µs each{memory}"
        yield f"{count:,} extremals", text, "linear; 3×" if memory else ""


def rows():
    seconds = command_seconds("extremal", "--omega=1", "--r0=0.9", "--s=0.3", "--at=2")
    whole = ("`twospin extremal`, whole command", f"{seconds:.2f} s", "1 s")
    return [*many_extremals(), *many_digits(), *dense_grid(), *scaling(), whole]
