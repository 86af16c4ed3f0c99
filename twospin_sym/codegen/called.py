"""A formula as its NumPy function, whose result a notebook shows as mathematics."""

import inspect
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from twospin_sym.codegen.function import loaded, read_input
from twospin_sym.errors import InputError
from twospin_sym.symbolic.language.formula import Formula
from twospin_sym.symbolic.text.notebook import Remark, Row

_MOST_SHOWN = 12  # entries of a vector, and rows or columns of a matrix


@lru_cache(maxsize=256)
def function_of(formula: Formula) -> Callable[..., Any]:
    generated = loaded(formula, "numpy")
    signature = inspect.signature(generated)
    # Generated code spells a name such as λ in ASCII, and either spelling will do.
    spelled = dict(zip((x.name for x in formula.inputs), signature.parameters, strict=True))
    result = signature.return_annotation
    result._repr_markdown_ = lambda values: _shown(values)._repr_markdown_()
    result._repr_latex_ = lambda values: _shown(values)._repr_latex_()

    def function(*inputs: Any, **named: Any) -> Any:
        try:
            given = signature.bind(*inputs, **{spelled.get(x, x): y for x, y in named.items()}).args
        except TypeError as error:
            raise InputError(f"{formula.name} takes ({', '.join(spelled)}): {error}") from None
        pairs = zip(formula.inputs, given, strict=True)
        kinds = formula.kinds
        return generated(*(read_input("numpy", x.name, kinds.is_complex(x), y) for x, y in pairs))

    return function


def _shown(values: Any) -> Remark:
    return Remark(
        *(Row([f"{name} = ", _in_sympy(np.asarray(x))]) for name, x in values._asdict().items())
    )


def _in_sympy(array: Any) -> Any:
    if array.ndim > 2 or not array.size or max(array.shape, default=0) > _MOST_SHOWN:
        return f"an array of shape {array.shape}"
    return sp.Matrix(np.atleast_2d(array).tolist()) if array.ndim else sp.sympify(array.item())
