"""Rechecks exported certificates with python-flint alone: `python recheck.py FILE.json`."""

import json
import random
import sys
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def recheck(certificate: dict[str, Any]) -> None:
    """Raise ValueError unless lhs = rhs wherever the relations vanish and no divisor does."""
    count = len(certificate["symbols"])
    ring: Any = fmpq_mpoly_ctx.get(("x", count + 1), "lex")
    symbols, one = dict(enumerate(ring.gens()[:count])), ring.constant(1)
    values: dict[int, tuple[Any, Any]] = {}  # of each node: numerator and denominator
    divisors = []
    for kind, *args in certificate["nodes"]:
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

    # Relation i lowers the degree of symbol i, and holds no earlier symbol.
    relations = [values[node][0] for node in certificate["relations"]]
    (a, b), (c, d) = values[certificate["lhs"]], values[certificate["rhs"]]
    remainder, leads = a * d - c * b, []
    for i, relation in enumerate(relations):
        degree, lead = relation.degrees()[i], relation
        require(degree > 0 and not any(relation.degrees()[:i]), f"relation {i} is not triangular")
        for _ in range(degree):
            lead = lead.derivative(i)
        leads.append(lead)
        remainder = remainder * lead ** max(remainder.degrees()[i] - degree + 1, 0) % relation
    require(remainder == 0, "the remainder is not zero")

    # The claim is not empty: at one choice of the free symbols, the relations have solutions, and
    # resultants show that no leading coefficient and no divisor vanishes at any of them.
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


def main(path: str) -> int:
    where = path
    try:
        with open(path, encoding="utf-8") as file:
            document = json.load(file)
        known = (document["format"], document["version"]) == ("twospin-certificates", 1)
        require(known and document["certificates"], "it holds no certificates of version 1")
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
