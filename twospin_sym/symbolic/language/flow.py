"""Derivatives along a flow, and which symbols a domain lets stand still while others move."""

import warnings
from collections.abc import Callable, Collection, Iterable, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from twospin_sym.errors import InputError, ProofError
from twospin_sym.symbolic.catalogue import NOT_ANALYTIC
from twospin_sym.symbolic.language.domain import BINDING, EVERYWHERE, Domain, as_expression
from twospin_sym.symbolic.language.symbols import in_order, is_real, letters_in, symbols_in, twins
from twospin_sym.symbolic.limits import deeply
from twospin_sym.symbolic.text.terminal import readable

Flow = Mapping[sp.Symbol, sp.Expr]

_TIME = sp.Dummy("t", real=True)
_TIMES = {"t", "time", "Time"}
_TIMES_IN_A_CALL = {"tau", "τ"}  # elsewhere, or beside a clock, these are lifetimes and delays
_IN_THE_FLOW = "add {0}: 1 to the flow; if not, add {0}: 0"
_AS_ARGUMENT = "pass time={0}; if not, add {0}: 0 to the flow"


class Tied(ProofError):
    """The domain moves a symbol that a derivative, limit or integral would hold still."""


@deeply()
def rate_along(quantity: sp.Expr, flow: Flow) -> sp.Expr:
    """The time derivative of an expression or matrix, where `flow` gives each variable's.

    Every other symbol is held constant. SymPy works it out, so `prove_rate` is what proves it.
    """
    if not isinstance(flow, Mapping) or not all(isinstance(x, sp.Expr) for x in flow):
        raise InputError("a flow must map each variable to its time derivative")
    flow = {x: as_expression(rate) for x, rate in flow.items()}
    if any(rate.is_Matrix and not x.is_Matrix for x, rate in flow.items()):
        raise InputError("the rate of a number must be a number, not a matrix")
    if not isinstance(quantity, sp.MatrixBase | sp.NDimArray | sp.Poly):
        quantity = as_expression(quantity)
    if fault := twins([quantity, *flow, *flow.values()]):
        raise InputError(fault)
    warn_of_time([quantity], flow, remedy=_IN_THE_FLOW)
    return worked_rate(quantity, flow)


def as_exact(value: object, what: str) -> sp.Expr:
    expression = sp.Integer(value) if isinstance(value, int) else value
    if not isinstance(expression, sp.Expr) or expression.is_Matrix or expression.has(sp.Float):
        raise InputError(f"{what} must be a SymPy expression without floats, not {value!r}")
    return expression


def valid_flow(flow: Flow, time: sp.Symbol | None) -> Flow:
    """Checked, and with the time as one more variable."""
    if not isinstance(flow, Mapping) or not flow or not all(isinstance(x, sp.Symbol) for x in flow):
        raise InputError("a flow must map each variable, a SymPy symbol, to its time derivative")
    if time is not None:
        if not isinstance(time, sp.Symbol):
            raise InputError(f"`time` must be a SymPy symbol, not {time!r}")
        if flow.get(time, 1) != 1:
            raise InputError(f"{time} is the time, so its rate is 1, not {flow[time]}")
        flow = {**flow, time: 1}
    return {x: as_exact(rate, f"the rate of {x}") for x, rate in flow.items()}


def worked_rate(quantity: sp.Expr, flow: Flow) -> sp.Expr:
    return sum((_change(quantity, x, rate) for x, rate in flow.items()), 0 * quantity)


def held_in(expressions: Iterable[sp.Expr], flow: Flow, on: Domain) -> list[sp.Expr]:
    """The letters in them that stand still along a flow. A variable x(t) does not hold t."""
    marks = {x: sp.Dummy() for x in flow if not x.is_Symbol}
    written = sp.Tuple(*(moving_with(x, flow, on) for x in expressions)).xreplace(marks)
    return in_order(x for x in letters_in(written) if not x.has(*flow, *marks.values()))


def time_warnings(
    quantities: Iterable[sp.Expr], flow: Flow, on: Domain, remedy: str = _IN_THE_FLOW
) -> dict[sp.Symbol, str]:
    """For each held symbol that looks like the time, what to tell the author."""
    stated = [*quantities, *flow.values()]
    held = {x for x in held_in(stated, flow, on) if x.is_Symbol}
    found = {x for x in held if x.name in _TIMES}
    if not any(rate == 1 for rate in flow.values()):
        calls = (y for x in stated for y in moving_with(x, flow, on).atoms(sp.Function))
        found |= {x for x in held & symbols_in(calls) if x.name in _TIMES_IN_A_CALL}
        paths = (x for x in flow if isinstance(x, AppliedUndef) and len(x.args) == 1)
        found |= held & symbols_in([*paths, *on.over[:1]])
    advice = "{0} is held constant. If it is the time, " + remedy
    return {x: advice.format(x) for x in in_order(found)}


def warn_of_time(
    quantities: Iterable[sp.Expr], flow: Flow, on: Domain = EVERYWHERE, remedy: str = _AS_ARGUMENT
) -> None:
    for warning in time_warnings(quantities, flow, on, remedy).values():
        warnings.warn(warning, stacklevel=4)  # past the caller, and the wrapper of `deeply`


def unevaluated_rate(quantity: sp.Expr, flow: Flow) -> sp.Expr:
    """The same as the slope along the flow's tangent, with nothing worked out."""
    if isinstance(quantity, sp.MatrixBase):
        return quantity.applyfunc(lambda entry: unevaluated_rate(entry, flow))
    moved = {x: x + _TIME * rate for x, rate in flow.items()}
    if quantity.has(*BINDING):  # under which a symbol may be another, or must stay a symbol
        places = {x: x if x.is_Symbol else sp.Dummy() for x in flow}
        inner = quantity.xreplace(places)
        value = sp.Subs(inner, tuple(places.values()), tuple(moved.values()))
    else:
        value = quantity.xreplace(moved)
    return sp.Subs(sp.Derivative(value, _TIME), _TIME, 0)


def _change(quantity: sp.Expr, variable: sp.Symbol, rate: sp.Expr) -> sp.Expr:
    """The part of the rate that one variable makes. The chain rule is not for a conjugate."""
    moving = sp.Tuple(variable, rate)
    complex_ = moving.has(sp.I) or not all(map(is_real, moving.atoms(sp.Symbol, AppliedUndef)))
    if complex_ and quantity.has(*NOT_ANALYTIC):
        return quantity.subs(variable, variable + _TIME * rate).diff(_TIME).subs(_TIME, 0)
    return _derivative(quantity, variable) * rate


def _derivative(expression: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """SymPy's, except that a plain symbol is real, as it is to the prover."""
    if variable.is_real or not (variable.is_Symbol and is_real(variable)):
        return expression.diff(variable)
    if not expression.has(*NOT_ANALYTIC):
        return expression.diff(variable)
    plain = [x for x in in_order(symbols_in([expression])) if is_real(x) and not x.is_real]
    real = {x: sp.Dummy(x.name, real=True) for x in plain}
    slope = expression.xreplace(real).diff(real.get(variable, variable))
    return slope.xreplace({dummy: x for x, dummy in real.items()})


def moving_with(expression: sp.Expr, variables: Collection[sp.Expr], on: Domain) -> sp.Expr:
    """With the domain's definitions written out, and its chart as far as that holds a variable."""
    values = {x: on.expand(y, holding=variables) for x, y in on.chart.items() if x not in variables}
    moved = {x: y for x, y in values.items() if y.has(*variables)}
    return (on.also(equal=moved) if moved else on).expand(expression, holding=variables)


def require_held(
    expressions: Iterable[sp.Expr],
    variables: Collection[sp.Expr],
    on: Domain,
    *,
    dummy: bool = False,
    also: Iterable[sp.Expr] = (),
    is_kept: Callable[[sp.Expr], bool] = lambda equation: False,
) -> None:
    """Raise `Tied` unless the other symbols of the expressions can stand still as these move.

    Args:
        dummy: the variables are bound, so equations that give their own values do not count.
        also: variables that must be free to move though the domain defines them.
        is_kept: whether an equation stays true as they move.
    """
    equations = [*on.zero.items(), *((x, x - y) for x, y in on.chart.items() if x in variables)]
    defined = [x for x in also if x in on.equal]
    if not equations and not defined:
        return
    equations += [(x, x - y) for x, y in on.chart.items() if x not in variables]
    held = letters_in(moving_with(x, variables, on) for x in expressions) - {*variables}
    for x in defined:
        inputs = letters_in([on.expand(on.equal[x], holding=variables)])
        if inputs and inputs <= held and not is_kept(x - on.equal[x]):
            raise Tied(f"the domain ties {readable(x)} to symbols that are held constant")
    held -= {x for x in held if not x.is_Symbol and x.has(*variables)}  # such as f(t), as t moves
    waiting = [(x, y) for x, y in equations if not (dummy and x in variables)]
    symbols = {y: letters_in([x, on.expand(y, holding=variables)]) for x, y in waiting}
    # Those that the equations move too, each with the variable that is the cause.
    causes = {x: x for x in variables}
    while found := next((x for x in waiting if symbols[x[1]] & causes.keys()), None):
        waiting.remove(found)
        key, equation = found
        cause = causes[in_order(symbols[equation] & causes.keys())[0]]
        free = symbols[equation] - held - causes.keys()  # which can take up the change
        if key in free:
            causes[key] = cause
        elif free and key not in held and not is_kept(equation):
            causes |= dict.fromkeys(in_order(free), cause)
        elif (tied := in_order(symbols[equation] & held)) and not is_kept(equation):
            names = readable(key if key in held else tied[0]), readable(cause)
            raise Tied("{} depends on {} through a relation".format(*names))
