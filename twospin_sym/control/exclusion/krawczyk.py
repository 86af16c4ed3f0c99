"""Krawczyk's test, in balls, that a hole holds one selective extremal and no faster one.

The miss F is a function of ξ = frame·(p − centre). C is about the inverse of its Jacobian at the
centre. Doubles choose C, the frame and the radii, and any choice is sound.
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from twospin_sym.control.exclusion.holes import Hole
from twospin_sym.control.exclusion.shooting import (
    NotShown,
    around_zero,
    column,
    doubles,
    in_balls,
    matrix,
    miss,
    shoot,
)
from twospin_sym.control.propagation import Reals
from twospin_sym.numbers.exact import PI, Exact

# These choose the hole's size, which is about the largest miss in it.
_FIRST_SIZE, _LEAST_SIZE = 2e-3, 1e-7
_AIM, _ENOUGH = 0.7, 0.1  # of the contraction, which grows like the size
_BLIND = 8  # the factor on the size, where the contraction is no guide
_UNDIVIDED = 0.1  # the share of the contraction that pieces do not lower
_SEARCH_COST, _LEAST_PIECES, _MOST_PIECES = 5, 6, 20


class Proved(NamedTuple):
    """The hole holds a selective extremal within the balls `root`, and any other ends later."""

    hole: Hole
    root: arb_mat
    size: float
    contraction: float


class _TooLarge(NotShown):
    def __init__(self, doubt: str, contraction: float) -> None:
        super().__init__(doubt)
        self.contraction = contraction


class Krawczyk:
    """For holes around a centre (w_x, w_y, t), and pulses that change ψ₁ by sense·θ.

    Whatever cannot be proved raises `NotShown`.
    """

    def __init__(self, omega: Exact, theta: Exact, sense: int, centre: Reals) -> None:
        self._theta, self._sense, self._centre = theta, sense, centre
        self._phase = float(np.hypot(1, float(omega)) * centre[2])
        with in_balls(self._phase):
            self._omega, self._angle = omega.ball(), sense * theta.ball()
            shot = shoot(self._omega, column(centre.tolist()), matrix(np.eye(3)), np.zeros(3))
            end, slopes = miss(self._omega, self._angle, shot.centre)
            jacobian = doubles(shot.slopes(slopes))
            if not (np.isfinite(jacobian).all() and np.linalg.det(jacobian)):
                raise NotShown("the equations may be singular")
            inverse = np.linalg.inv(jacobian).astype(float)
            self._frame, self._shape = _frame_and_shape(inverse)
            self._axes, self._C = matrix(self._frame).inv(), matrix(self._frame @ inverse)
            self._newton = -self._C * column([end.x2, end.y2, end.sine])
        self._steps = len(shot.terms)

    def largest(self) -> Proved:
        """About the largest hole that passes, with as many pieces as are worth their cost."""
        if not (whole := self._grown(_FIRST_SIZE, 1, _LEAST_SIZE)):
            raise NotShown("no box around the pulse passes Krawczyk's test")
        # The search's work goes like 1/√(the hole's width), and a piece's like its steps.
        worth = (_SEARCH_COST / self._steps / math.sqrt(whole.hole.radius[1])) ** (2 / 3)
        pieces = min(int(worth), _MOST_PIECES)
        size = whole.size * pieces * min(_AIM / whole.contraction / (1 + _UNDIVIDED * pieces), 1)
        return (pieces >= _LEAST_PIECES and self._grown(size, pieces, 1.5 * whole.size)) or whole

    def _grown(self, size: float, pieces: int, least: float) -> Proved | None:
        passed = None
        while size > least:
            try:
                passed = self.proved(size, pieces)
            except NotShown as doubt:
                if passed:
                    break
                contraction = doubt.contraction if isinstance(doubt, _TooLarge) else _BLIND
                size *= min(max(_AIM / contraction, 1 / _BLIND if pieces == 1 else 0.5), _AIM)
            else:
                if passed.contraction > _ENOUGH or pieces > 1:
                    break
                least, size = size, size * min(_AIM / 2 / passed.contraction, _BLIND)
        return passed

    def proved(self, size: float, pieces: int = 1) -> Proved:
        """The test itself. F′ is enclosed on equal pieces along the hole's longest side in w."""
        hole = Hole(self._centre, self._frame, size * self._shape)
        with in_balls(self._phase):
            centre, rest, one_sense = column(self._centre.tolist()), arb_mat(3, 3), True
            length = arb(hole.radius[0]) / pieces
            # The outer pieces go first, for they are the likeliest to fail.
            for place in sorted(range(1 - pieces, pieces, 2), key=abs, reverse=True):
                middle = centre + self._axes * column([place * length, 0, 0])
                radius = length, *hole.radius[1:]
                # Balls that need many more steps than the centre did are too wide to pass.
                shot = shoot(self._omega, middle, self._axes, radius, 2 * self._steps)
                end, slopes = miss(self._omega, self._angle, shot.whole)
                rest = _union(matrix(np.eye(3)) - shot.slopes(self._C * slopes), rest)
                if not (end.z2 > 0 and end.cosine > 0 and np.isfinite(_sizes(rest)).all()):
                    raise NotShown("a root may not be on target")
                if (contraction := float(abs(np.linalg.eigvals(_sizes(rest))).max())) >= 1:
                    raise _TooLarge("the box is too large for the test", contraction)
                one_sense = one_sense and self._sense * end.tilt > 0
            offset = _fixed_points(self._newton, rest, hole.radius)
            if not (one_sense or self._other_sense_is_no_sooner(rest)):
                raise _TooLarge("a pulse that turns the other way may be faster", 2 * contraction)
            return Proved(hole, centre + self._axes * offset, size, contraction)

    def _other_sense_is_no_sooner(self, rest: arb_mat) -> bool:
        """It has F = (0, 0, −sense·sin 2θ). So it is the root itself at π, and close by near π."""
        if self._theta == PI:
            return True
        per_miss = self._axes * _fixed_points(self._C * column([0, 0, 1]), rest, np.full(3, np.inf))
        return bool(2 * self._theta > PI and self._sense * per_miss[2, 0] > 0)


def _frame_and_shape(inverse: Reals) -> tuple[Reals, Reals]:
    """The axes and radii of a box around the points whose miss is at most 1, were F linear."""
    frame, by_w = np.eye(3), inverse[:2]
    frame[:2, :2], frame[2, :2] = np.linalg.svd(by_w)[0].T, -inverse[2] @ np.linalg.pinv(by_w)
    return frame, np.linalg.norm(frame @ inverse, axis=1)


def _union(first: arb_mat, second: arb_mat) -> arb_mat:
    return arb_mat(3, 3, list(map(arb.union, first.entries(), second.entries())))


def _sizes(balls: arb_mat) -> Reals:
    return np.array([[float(x.abs_upper()) for x in row] for row in balls.tolist()])


def _fixed_points(first: arb_mat, rest: arb_mat, radius: Reals) -> arb_mat:
    """Encloses each ξ = first + rest·ξ, if that map takes a box within the radius into its inside.

    Then it contracts. So each matrix in 1 − rest is regular, and F is one-to-one on the hole.
    """
    sizes = np.zeros(3)
    with suppress(np.linalg.LinAlgError):
        sizes = 1.01 * np.linalg.solve(np.eye(3) - _sizes(rest), _sizes(first)[:, 0] + 1e-30)
    if not ((sizes > 0) & (sizes <= radius)).all():
        raise NotShown("Krawczyk's image is not inside the box")
    image = first + rest * column(around_zero(sizes))
    if not all(abs(x) < size for x, size in zip(image.entries(), sizes.tolist(), strict=True)):
        raise NotShown("Krawczyk's image is not inside the box")
    return image
