"""`twospin table1`."""

from collections.abc import Iterator, Mapping
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

import click
from flint import arb

from twospin_sym.checks.printed.table1 import SUMS
from twospin_sym.checks.table1 import Table1
from twospin_sym.checks.table1_comparison import Comparison, as_printed, by_quadrature
from twospin_sym.cli.common import (
    announce,
    digits_option,
    json_option,
    omega_option,
    print_json,
    print_rows,
)
from twospin_sym.errors import PrecisionError
from twospin_sym.numbers.digits import to_text
from twospin_sym.numbers.precision import working_precision

_TITLES = {"time_integral": "∫ du/(u√P)", "phase_integral": "∫ u du/√P"}
_WAYS = {"as_printed": "as printed", "quadrature": "quadrature"}


@click.command("table1")
@omega_option
@click.option("--r0", required=True, metavar="R", help="The initial radius r₀, in (0, √2).")
@click.option("--s", required=True, metavar="S", help="The constant s: 0 < s² ≤ r₀²(2 − r₀²).")
@click.option("--from", "start", metavar="U", help="The lower limit.  [default: β₁]")
@click.option("--to", "end", metavar="U", help="The upper limit.  [default: β₂]")
@digits_option(50)
@json_option
def command(
    omega: str, r0: str, s: str, start: str | None, end: str | None, digits: int, as_json: bool
) -> None:
    """Evaluate Table 1 to any number of digits.

    Shows the roots, the λ's and every entry, then both integrals of Eq. 17 as derived, as printed
    in the paper, and by quadrature. Every digit shown is certified. Numbers are exact, and may be
    expressions such as 1/5 or sqrt(6)/16.
    """
    table = Table1.at(omega, r0, s, start, end)
    announce(digits)
    derived = table.derived(digits)
    printed, quadrature = as_printed(table, derived, digits), by_quadrature(table, derived, digits)
    for name, comparison in quadrature.items():
        if not comparison.value.overlaps(derived[name]):
            raise PrecisionError(f"the derived {name} and its quadrature disagree; this is a bug")

    texts = {name: to_text(ball, digits) for name, ball in derived.items()}
    document: dict[str, Any] = {"column": table.column, "digits": digits}
    document |= {name: texts.pop(name) for name in ("from", "to", "beta1", "beta2")}
    for root in ("gamma1", "gamma2"):
        document[root] = {part: texts.pop(f"{root}_{part}") for part in ("real", "imag")}
    document |= {name: texts.pop(name, None) for name in ("lambda1", "lambda2")} | texts
    document["relative_error_bound"] = _error_bound(derived, digits)
    document |= {"as_printed": _described(printed), "quadrature": _described(quadrature)}
    if as_json:
        print_json(document)
    else:
        print_rows(_rows(document))


def _described(comparisons: Mapping[str, Comparison]) -> dict[str, Any] | None:
    return {
        name: {
            "value": to_text(x.value, x.digits),
            "digits_of_agreement": x.agreement,
            "same_sign": x.same_sign,
        }
        for name, x in comparisons.items()
    } or None


def _error_bound(balls: Mapping[str, arb], digits: int) -> str:
    """A bound on the relative distance of each decimal shown from the true value."""
    with working_precision(4 * digits + 64):
        errors = ((arb(to_text(x, digits)) - x) / x for x in balls.values() if not x.is_zero())
        # The margin covers the rounding of the bound to the ten digits that are read.
        bound = (max(error.abs_upper() for error in errors) * 1.001).upper().str(10, radius=False)
    return format(Context(prec=2, rounding=ROUND_CEILING).plus(Decimal(bound)), "e")


def _rows(document: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    on_border = document["lambda2"] is None
    yield "column", document["column"] + " (on the border: γ₁ = γ₂)" * on_border
    yield from ((name, document[name]) for name in ("from", "to", "beta1", "beta2"))
    for name in ("gamma1", "gamma2"):
        real, imaginary = document[name]["real"], document[name]["imag"]
        sign = "-" if imaginary.startswith("-") else "+"
        yield name, real if Decimal(imaginary) == 0 else f"{real} {sign} {imaginary.lstrip('-')}i"
    yield from ((name, document[name] or "infinite") for name in ("lambda1", "lambda2"))
    for integral, letters in SUMS.items():
        yield "", ""
        yield integral.replace("_", " "), _TITLES[integral]
        yield from ((f"  {x}{i}", document[f"{x}{i}"]) for x in letters for i in range(3))
        yield "  derived", document[integral]
        for way, label in _WAYS.items():
            yield f"  {label}", _verdict(document[way][integral]) if document[way] else "undefined"
    yield "", ""
    yield "error bound", f"{document['relative_error_bound']} (relative, for each derived number)"


def _verdict(comparison: Mapping[str, Any]) -> str:
    sign = "" if comparison["same_sign"] else ", opposite sign"
    return (
        f"{comparison['value']}  (digits of agreement: {comparison['digits_of_agreement']}{sign})"
    )
