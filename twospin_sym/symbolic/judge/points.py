"""Seeded points of a domain."""

from __future__ import annotations

import random
import threading
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import count
from typing import Any, NamedTuple

import mpmath
import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.symbolic.judge.functions import Context, Number, Undefined, real
from twospin_sym.symbolic.judge.roots import Relation
from twospin_sym.symbolic.judge.values import NO_VALUE, Unknown, Values, is_complex

BITS = 160
_MOST_MISSES = 300  # in a row
_HINT_COMPLETIONS = 12  # draws of the symbols that a hint leaves open
_MOST_REMEMBERED = 5000  # values at a point
_SCALES = (1, 1, 1, 1, 3, 3, 3, 10, 100, sp.Rational(1, 10))
_SIGNS = {"positive": {1}, "negative": {-1}, "nonnegative": {0, 1}, "nonpositive": {-1, 0}}

Pairs = tuple[tuple[sp.Expr, sp.Expr], ...]


class Hypotheses(NamedTuple):
    """The fields of a domain."""

    equal: Pairs
    zero: Pairs
    chart: Pairs
    positive: tuple[sp.Expr, ...]
    nonnegative: tuple[sp.Expr, ...]
    nonzero: tuple[sp.Expr, ...]


def region_of(domain: Any) -> Region:
    """Steps on one domain share its points, and the values at them."""
    pairs = (tuple(getattr(domain, name).items()) for name in Hypotheses._fields[:3])
    signs = (tuple(getattr(domain, name, ())) for name in Hypotheses._fields[3:])
    return _region(Hypotheses._make([*pairs, *signs]), threading.get_ident())


@lru_cache(maxsize=16)
def _region(hypotheses: Hypotheses, thread: int) -> Region:
    return Region(hypotheses)


@lru_cache(maxsize=32)
def _context(bits: int, thread: int) -> Context:
    """One for each thread, since mpmath's functions change their context's precision."""
    ctx = mpmath.MPContext()
    ctx.prec = bits
    return ctx


def _signs_allowed(symbol: sp.Expr) -> set[int]:
    signs = {-1, 0, 1} - ({0} if symbol.is_zero is False else {-1, 1} if symbol.is_zero else set())
    return signs.intersection(
        *(x for y, x in _SIGNS.items() if getattr(symbol, f"is_extended_{y}"))
    )


@lru_cache(maxsize=8192)
def _drawn(symbol: sp.Symbol, seed: int, twin: int = 0) -> sp.Expr:
    """Every fourth seed gives 0 and small whole numbers, where special cases hide."""
    rng = random.Random(f"{symbol.name} {twin} {seed}")

    def number(signs: set[int]) -> sp.Expr:
        if signs == {0} or (0 in signs and seed % 4 == 3 and rng.random() < 0.35):
            return sp.S.Zero
        # Of two seeds in a row, one gives each sign.
        flip = random.Random(f"{symbol.name} {twin} {seed // 2} sign").getrandbits(1) + seed
        either = sorted(signs - {0})
        sign = rng.choice(either) if is_complex(symbol) else either[flip % len(either)]
        if symbol.is_prime:
            return sp.Integer(rng.choice([2, 3, 5, 7, 11]))
        if symbol.is_integer:
            whole = rng.randint(1, 6)
            return sp.Integer(
                sign * (2 * whole - symbol.is_odd if symbol.is_odd is not None else whole)
            )
        if seed % 4 == 3 and symbol.is_integer is None:
            return sp.Integer(sign * rng.choice([1, 1, 2, 3]))
        return (
            sign
            * sp.Rational(10 * rng.randrange(100) + rng.choice([1, 3, 7, 9]), 1000)
            * rng.choice(_SCALES)
        )

    if symbol.is_imaginary:
        return sp.I * number({-1, 1})
    if is_complex(symbol):
        off_axis = {-1, 1} if symbol.is_real is False or symbol.is_zero is False else {-1, 0, 1}
        return number({-1, 0, 1}) + sp.I * number(off_axis)
    return number(_signs_allowed(symbol))


class Point:
    """Exact values of the free symbols, and a choice of a root for each relation."""

    def __init__(self, region: Region, seed: int, given: Mapping[sp.Symbol, sp.Expr]) -> None:
        self.region, self.seed, self.given = region, seed, dict(given)
        self._roots: dict[sp.Expr, Number] = {}
        self._values: dict[int, Values] = {}

    def at(self, bits: int, shake: random.Random | None = None) -> Values:
        """Raises `Undefined` if a hypothesis fails."""
        if shake or bits not in self._values or len(self._values[bits].known) > _MOST_REMEMBERED:
            values, faults = self.tried(bits, shake)
            if faults:
                raise Undefined
            return values
        return self._values[bits]

    def tried(self, bits: int, shake: random.Random | None = None) -> tuple[Values, int]:
        """The values, and how many hypotheses fail."""
        region = self.region
        ctx = _context(bits, threading.get_ident())
        values = Values(ctx, self._exact, region.definitions, region.reals, self.seed, shake)
        for done, relation in enumerate(region.relations):
            try:
                values.held[relation.unknown] = self._root(relation, values)
            except NO_VALUE:
                return values, len(region.relations) - done + len(region.conditions)
        faults = sum(not _obeys(values, x, signs) for x, signs in region.conditions)
        if not faults and not shake:
            self._values[bits] = values
        return values, faults

    def _exact(self, symbol: sp.Symbol) -> sp.Expr:
        if symbol not in self.given:
            twins = sum(other.name == symbol.name for other in self.given)
            self.given[symbol] = _drawn(symbol, self.seed, twins)
        return self.given[symbol]

    def _root(self, relation: Relation, values: Values) -> Number:
        unknown = relation.unknown
        near = values(self.given[unknown]) if unknown in self.given else self._roots.get(unknown)
        roots = relation.roots(values, near)
        if not is_complex(unknown):
            roots = [x for x in roots if _is_allowed(values.ctx, x, unknown)]
        if not roots:
            raise Undefined
        turn, place = divmod(self.seed, len(roots))  # in each turn, every root comes once
        root = random.Random(f"{unknown} {turn}").sample(roots, len(roots))[place]
        if abs(root - self._roots.setdefault(unknown, root)) > 1e-9 * abs(root):
            raise Undefined  # it moves with the precision
        return root


def _is_allowed(ctx: Context, value: Number, symbol: sp.Expr) -> bool:
    if symbol.is_integer:
        whole = int(ctx.nint(value))
        if abs(value - whole) > ctx.sqrt(ctx.eps) or symbol.is_odd == (whole % 2 == 0):
            return False
    return (value > 0) - (value < 0) in _signs_allowed(symbol)


def _contradicts(value: sp.Expr, symbol: sp.Symbol) -> bool:
    """Whether an exact value lacks a property that the symbol was declared with."""
    declared = symbol.assumptions0 | ({} if is_complex(symbol) else {"real": True})
    return any(getattr(value, f"is_{flag}") is (not holds) for flag, holds in declared.items())


def _obeys(values: Values, expression: sp.Expr, signs: set[int] | None) -> bool:
    """Whether it has one of the signs; None stands for any number but 0."""
    try:
        if signs is None:
            return bool(values(expression))
        value = real(values.ctx, values(expression))
    except NO_VALUE:
        return False
    return (value > 0) - (value < 0) in signs


class Region:
    """A domain, arranged for sampling: what is defined, what is solved for, and what is tested."""

    def __init__(self, hypotheses: Hypotheses) -> None:
        self.definitions = {x: value for x, value in hypotheses.equal if _is_letter(x)}
        equations = [
            *((x, x - value) for x, value in hypotheses.equal if not _is_letter(x)),
            *hypotheses.zero,
            *((x, x - value) for x, value in hypotheses.chart),
        ]
        self.relations = _in_solving_order([(x, self._written_out(y)) for x, y in equations])
        solved = [relation.unknown for relation in self.relations]
        self.conditions: list[tuple[sp.Expr, set[int] | None]] = [
            *((x, {1}) for x in hypotheses.positive),
            *((x, {0, 1}) for x in hypotheses.nonnegative),
            *((x, None) for x in hypotheses.nonzero),
        ]
        # A defined symbol stands for its value, whatever sign it was declared with.
        self.reals = set(filter(self._is_real, self.definitions))
        bound = self.symbols_behind([*(x for x, _ in self.conditions), *solved])
        self._free = [x for x in bound if x not in self.definitions and x not in solved]
        self._found: list[Point] = []
        self._search = self._searched(self._found)

    def points(self) -> Iterator[Point]:
        for i in count():
            try:
                if i == len(self._found) and not next(self._search, None):
                    return
            except BaseException:  # which ends the search, so the next step must begin anew
                _region.cache_clear()
                raise
            yield self._found[i]

    def points_near(self, hint: Mapping[sp.Symbol, Any]) -> Iterator[Point]:
        """The hint itself, if it is in the domain, and then points around it."""
        given = {x: sp.sympify(y, strict=True) for x, y in hint.items() if x.is_Symbol}
        if any(_contradicts(given[x], x) for x in given.keys() - self.definitions.keys()):
            return
        tries = (Point(self, seed, given) for seed in range(_HINT_COMPLETIONS))
        if point := next(filter(self._holds_firmly, tries), None):
            yield point
            yield from self._searched([point])

    def symbols_behind(self, expressions: Iterable[sp.Expr]) -> list[sp.Symbol]:
        """Their symbols, and those on which these depend through the domain, by name."""
        ties = self.definitions | {x.unknown: x.expression for x in self.relations}
        symbols = set().union(*(x.free_symbols for x in expressions))
        while more := {y for x in symbols & ties.keys() for y in ties[x].free_symbols} - symbols:
            symbols |= more
        return sorted(symbols, key=sp.default_sort_key)

    def _searched(self, found: list[Point]) -> Iterator[Point]:
        """Fresh draws take turns with changes to a point found, or else to the nearest miss."""
        rng, misses = random.Random(0), 0
        best: tuple[int, Point] | None = None
        for seed in count(len(found)):
            start = rng.choice(found) if found else best and best[1]
            given = self._changed(start, seed, rng) if start and misses > 5 and seed % 2 else {}
            point = Point(self, seed, given)
            _, faults = point.tried(BITS)
            if not faults and self._holds_firmly(point):
                found.append(point)
                misses = 0
                yield point
                continue
            if not best or faults <= best[0]:
                best = faults, point
            if (misses := misses + 1) > _MOST_MISSES:
                return

    def _changed(self, point: Point, seed: int, rng: random.Random) -> dict[sp.Symbol, sp.Expr]:
        given = {x: point.given[x] for x in self._free if x in point.given}
        for symbol in rng.sample(list(given), min(len(given), rng.randint(1, 3))):
            if symbol.is_integer or rng.random() < 0.5:
                given[symbol] = _drawn(symbol, seed)
            else:
                given[symbol] *= 1 + sp.Rational(rng.randint(-9, 9), 10 ** rng.randint(1, 5))
        return given

    def _holds_firmly(self, point: Point) -> bool:
        """Whether the hypotheses hold by more than rounding error."""
        try:
            rough = point.at(BITS)
            if not self.conditions and not self.relations:
                return True
            fine = point.at(2 * BITS)
        except Undefined:
            return False
        return all(abs(fine(x) - rough(x)) <= 1e-9 * abs(fine(x)) for x, _ in self.conditions)

    def _written_out(self, expression: sp.Expr) -> sp.Expr:
        for _ in self.definitions:
            before, expression = expression, expression.xreplace(self.definitions)
            if expression == before:
                break
        return expression

    def _is_real(self, letter: sp.Expr) -> bool:
        """A plain symbol is real, unless it stands for something that is plainly complex."""
        if letter.is_extended_real or is_complex(letter):
            return not is_complex(letter)
        value = self._written_out(letter)
        return not value.has(sp.I) and not any(
            map(is_complex, value.atoms(sp.Symbol, sp.Indexed, AppliedUndef))
        )


def _is_letter(expression: sp.Expr) -> bool:
    return isinstance(expression, sp.Symbol | sp.Indexed | AppliedUndef | sp.Derivative)


def _in_solving_order(equations: Iterable[tuple[sp.Expr, sp.Expr]]) -> list[Relation]:
    """Each is solved for the symbol that it stands under or, if that is taken, for another."""
    solved: dict[sp.Expr, sp.Expr] = {}
    for key, expression in equations:
        others = sorted(expression.free_symbols, key=lambda x: (not key.has(x), x.name))
        choices = (x for x in (key, *others) if _is_letter(x) and expression.has(x))
        if (unknown := next((x for x in choices if x not in solved), None)) is not None:
            solved[unknown] = expression
        elif expression != 0:
            raise Unknown("it cannot solve the domain's relations one by one")
    needs = {x: [y for y in solved if y != x and solved[x].has(y)] for x in solved}
    try:
        return [Relation(x, solved[x]) for x in TopologicalSorter(needs).static_order()]
    except CycleError:
        raise Unknown("it cannot solve the domain's relations one by one") from None
