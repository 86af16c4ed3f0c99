"""Generated formulas chain by name: one's outputs are the next one's inputs.

What stands here works on arrays of doubles and on balls alike.
"""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

Known = dict[str, Any]
Formula = Callable[..., Any]


def apply(formula: Formula, known: Mapping[str, Any], **more: Any) -> Known:
    """A formula's outputs by name, with its inputs taken by name from `more` and `known`."""
    inputs = {name: known[name] for name in inputs_of(formula) if name not in more}
    outputs: Known = formula(**inputs, **more)._asdict()
    return outputs


@cache
def inputs_of(formula: Formula) -> tuple[str, ...]:
    parameters = inspect.signature(formula).parameters.values()
    return tuple(x.name for x in parameters if x.default is x.empty)
