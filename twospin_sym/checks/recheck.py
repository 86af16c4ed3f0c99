"""Rechecks exported certificates with python-flint alone: `python recheck.py FILE.json`."""

import json
import random
import sys
from pathlib import Path
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

Ratio = tuple[Any, Any]  # numerator and denominator
ANY = frozenset({-1, 0, 1})
SIGNS = {">": {1}, ">=": {0, 1}, "<=": {-1, 0}, "!=": {-1, 1}}


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def recheck(certificate: dict[str, Any]) -> None:
    """Raise ValueError unless lhs = rhs wherever the relations vanish and no divisor does, and
    has there the sign that the certificate claims, if any, under its hypotheses."""
    count = len(certificate["symbols"])
    values, divisors = evaluated(certificate["nodes"], count)

    # Relation i lowers the degree of symbol i, and holds no earlier symbol.
    relations, leads = [values[node][0] for node in certificate["relations"]], []
    for i, relation in enumerate(relations):
        degree, lead = relation.degrees()[i], relation
        require(degree > 0 and not any(relation.degrees()[:i]), f"relation {i} is not triangular")
        for _ in range(degree):
            lead = lead.derivative(i)
        leads.append(lead)

    def remainder(polynomial: Any) -> Any:
        for i, (relation, lead) in enumerate(zip(relations, leads, strict=True)):
            steps = max(polynomial.degrees()[i] - relation.degrees()[i] + 1, 0)
            polynomial = polynomial * lead**steps % relation
        return polynomial

    (a, b), (c, d) = values[certificate["lhs"]], values[certificate["rhs"]]
    require(remainder(a * d - c * b) == 0, "the remainder is not zero")

    # The claim is not empty: at one choice of the free symbols, the relations have solutions, and
    # resultants show that no leading coefficient and no divisor vanishes at all of them.
    rng = random.Random(1)
    point = {i: rng.randrange(2, 1 << 20) for i in range(len(relations), count)}
    for polynomials, fault in (
        (leads, "the relations degenerate"),
        (divisors, "a divisor vanishes"),
    ):
        for polynomial in polynomials:
            polynomial = polynomial.subs(point)
            for i, relation in enumerate(relations):
                if polynomial.degrees()[i] > 0:
                    polynomial = polynomial.resultant(relation.subs(point), i)
            require(polynomial != 0, fault)

    if "sign" in certificate:
        recheck_sign(certificate, values, leads, remainder)


def evaluated(nodes: list[list[Any]], count: int) -> tuple[dict[int, Ratio], list[Any]]:
    """The value of each node, and the numerators of all that is divided by."""
    ring: Any = fmpq_mpoly_ctx.get(("x", count + 1), "lex")
    symbols, one = dict(enumerate(ring.gens()[:count])), ring.constant(1)
    values: dict[int, Ratio] = {}
    divisors = []
    for kind, *args in nodes:
        if kind == "symbol":
            top, bottom = symbols[args[0]], one
        elif kind == "number":
            top, bottom = one * fmpq(args[0]), one
        elif kind == "power":
            top, bottom = values[args[0]]
            if args[1] < 0:
                require(top != 0, "a divisor vanishes")
                divisors.append(top)
                top, bottom = bottom, top
            top, bottom = top ** abs(args[1]), bottom ** abs(args[1])
        else:
            require(kind in ("sum", "product"), f"{kind} is no kind of node")
            top, bottom = values[args[0]]
            for a, b in (values[arg] for arg in args[1:]):
                top, bottom = top * b + a * bottom if kind == "sum" else top * a, bottom * b
                common = top.gcd(bottom)
                top, bottom = top / common, bottom / common
        values[len(values)] = top, bottom
    return values, divisors


def recheck_sign(
    certificate: dict[str, Any], values: dict[int, Ratio], leads: list[Any], remainder: Any
) -> None:
    """Work out the signs that each node can have. None stands for a node that may not be real."""

    def factors(polynomial: Any) -> set[str]:
        return {str(x / x.leading_coefficient()) for x, _ in polynomial.factor()[1]}

    hypotheses = [(node, SIGNS[sign]) for node, sign in certificate["hypotheses"]]
    given = [values[node][0] for node, signs in hypotheses if 0 not in signs]
    given += [values[node][1] for node, _ in hypotheses] + leads
    nonzero = {x for given_x in given for x in factors(given_x) | factors(remainder(given_x))}
    signs: dict[int, set[int] | None] = {}
    for node, (kind, *args) in enumerate(certificate["nodes"]):
        possible: set[int] | None = None
        operands = (
            [signs[x] for x in args[: 1 if kind == "power" else None]]
            if kind not in ("symbol", "number")
            else []
        )
        if kind == "symbol":
            possible = set(ANY) if args[0] in certificate["real"] else None
        elif kind == "number":
            possible = {(fmpq(args[0]) > 0) - (fmpq(args[0]) < 0)}
        elif (base := operands[0]) is not None and kind == "power":
            possible = None if args[1] < 0 and 0 in base else {x ** abs(args[1]) for x in base}
        elif None not in operands:
            possible = {0 if kind == "sum" else 1}
            for operand in operands:
                pairs = [(x, y) for x in possible for y in operand or ()]
                if kind == "product":
                    possible = {x * y for x, y in pairs}
                else:
                    possible = {z for x, y in pairs for z in (ANY if x * y < 0 else [x or y])}
        for stated in (signs for at, signs in hypotheses if at == node and signs != {-1, 1}):
            possible = stated & (ANY if possible is None else possible)
        if possible and 0 in possible:
            forms = (values[node][0], remainder(values[node][0]))
            possible -= {0} if any(x != 0 and factors(x) <= nonzero for x in forms) else set()
        require(possible != set(), "the hypotheses contradict each other")
        signs[node] = possible
    found = signs[certificate["rhs"]]
    require(found and found <= SIGNS[certificate["sign"]], "the sign does not follow")


def main(path: str) -> int:
    where = path
    try:
        document = json.loads(Path(path).read_bytes())  # which tells UTF-8, -16 and -32 apart
        known = document["format"] == "twospin-certificates" and document["version"] in (1, 2)
        require(known and document["certificates"], "it holds no certificates of version 1 or 2")
        for certificate in document["certificates"]:
            where = f"{certificate['topic']}: {certificate['step']}"
            recheck(certificate)
    except (OSError, ValueError, ArithmeticError, LookupError, TypeError) as error:
        fault = error if isinstance(error, OSError | ValueError) else f"malformed ({error!r})"
        print(f"Rejected: {where}: {fault}", file=sys.stderr)
        return 1
    print(f"Certificates confirmed: {len(document['certificates'])}")
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else 2)
