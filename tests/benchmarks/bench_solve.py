"""A whole `solve` beside one start of IPOPT, by direct multiple shooting in CasADi."""

import math
import statistics

import casadi
import numpy as np
import sweep
from timing import best_of, command_seconds

from twospin_sym import solve

SLICES, STARTS = 100, 5
TYPICAL = ((0.7, 90), (1, 90), (2.5, 90), (1.2, 180))


def shooting(omega, theta):
    """IPOPT on the problem with a free final time. Building it is left out of the timing."""
    spins, field, step = casadi.SX.sym("M", 6), casadi.SX.sym("u", 2), casadi.SX.sym("h")

    def rate(M):
        turned = [
            casadi.cross(M[i : i + 3], casadi.vertcat(field, w))
            for i, w in ((0, -omega), (3, omega))
        ]
        return casadi.vertcat(*turned)

    k1 = rate(spins)
    k2 = rate(spins + step / 2 * k1)
    k3 = rate(spins + step / 2 * k2)
    k4 = rate(spins + step * k3)
    advance = casadi.Function(
        "f", [spins, field, step], [spins + step / 6 * (k1 + 2 * k2 + 2 * k3 + k4)]
    )
    M, u, t_f = casadi.SX.sym("M", 6, SLICES), casadi.SX.sym("u", 2, SLICES), casadi.SX.sym("T")
    before = casadi.horzcat(casadi.DM([0, 0, 1, 0, 0, 1]), M[:, :-1])
    gaps = casadi.vec(advance.map(SLICES)(before, u, t_f / SLICES) - M)
    # At a pole, x = y = 0 is a regular constraint where z = ±1 is not.
    first = [M[0, -1], M[1, -1]] if theta == math.pi else [M[2, -1] - math.cos(theta)]
    equal = casadi.vertcat(gaps, *first, M[3, -1], M[4, -1])
    problem = {
        "x": casadi.vertcat(casadi.vec(M), casadi.vec(u), t_f),
        "f": t_f,
        "g": casadi.vertcat(equal, casadi.sum1(u**2).T),
    }
    quiet = {"ipopt.print_level": 0, "ipopt.sb": "yes", "print_time": False}
    solver = casadi.nlpsol("shooting", "ipopt", problem, quiet)
    bounds = {
        "lbg": [0] * equal.numel() + [-math.inf] * SLICES,
        "ubg": [0] * equal.numel() + [1] * SLICES,
        "lbx": [-math.inf] * 8 * SLICES + [theta],
    }

    def from_seed(seed):
        """Start from a noisy pulse that is resonant with spin 1."""
        duration = 1.2 * theta
        phase = omega * np.linspace(0, duration, SLICES)
        phase += np.random.default_rng(seed).normal(0, 0.3, SLICES)
        fields = 0.8 * np.array([np.cos(phase), np.sin(phase)])
        path = advance.mapaccum(SLICES)([0, 0, 1, 0, 0, 1], fields, duration / SLICES)
        guess = [*path.full().ravel("F"), *fields.ravel("F"), duration]
        return best_of(3, lambda: float(solver(x0=guess, **bounds)["f"]))

    return from_seed


def digits(value, exact):
    return f"{min(16, -math.log10(abs(value / exact - 1) + 1e-99)):.0f} digits"


def rows():
    for omega, degrees in TYPICAL:
        precise_seconds, precise = best_of(2, lambda w=omega, d=degrees: solve(w, d, 100).t_f)
        from_seed, ours, starts = shooting(omega, math.radians(degrees)), [], []
        for seed in range(STARTS):  # in turns, so that both meet the same machine
            starts.append(from_seed(seed))
            ours.append(best_of(3, lambda w=omega, d=degrees: solve(w, d).t_f))
        seconds, rival = (statistics.median(time for time, _ in x) for x in (ours, starts))
        t_f = ours[0][1]
        nearest = min((found for _, found in starts), key=lambda found: abs(found - t_f))
        yield (
            f"ω = {omega}, {degrees}°",
            f"{seconds * 1e3:.1f} ms, {digits(t_f, precise)}; IPOPT {rival * 1e3:.0f} ms a start, "
            f"{digits(nearest, precise)} at best; {rival / seconds:.1f}× as fast",
            "10×",
        )
        yield "the same to 100 digits", f"{precise_seconds:.2f} s", "2 s"
    slowest = max(best_of(1, lambda pair=pair: solve(*pair))[0] for pair in sweep.pairs(300, 0))
    yield "the slowest of 300 solves over the whole range", f"{slowest:.2f} s", "2 s"
    yield "`twospin solve`, whole command", f"{command_seconds('solve', '--omega=1'):.2f} s", "1 s"
