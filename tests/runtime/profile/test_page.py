"""The page that `morula profile --html` writes, in headless Chromium."""

import json
import re

import pytest
from selenium.webdriver import ActionChains, Chrome, ChromeOptions
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait
from support.profiling import planted_classes, profile

MARKUP_NAMES = ["</script><script>alert(1)</script>", "<!--<script>", "<img src=x onerror=alert(2)>"]


@pytest.fixture(name="browser")
def browser_fixture():
    options = ChromeOptions()
    for argument in ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                     "--window-size=1400,1100", "--host-resolver-rules=MAP * ~NOTFOUND"]:
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    with Chrome(service=Service("/usr/bin/chromedriver"), options=options) as browser:
        yield browser
        assert browser.get_log("browser") == []


def names_shown(browser):
    return browser.execute_script(
        "return [...document.querySelectorAll('#class-rows .row')].map(r => r.firstChild.textContent)")


def search(browser, text):
    box = browser.find_element(By.ID, "search")
    box.clear()
    box.send_keys(text)
    return names_shown(browser)


def open_first_class(browser):
    browser.find_element(By.CSS_SELECTOR, "#class-rows .row > span").click()
    text = WebDriverWait(browser, 60).until(lambda _: browser.find_element(By.ID, "layout").text)
    browser.find_element(By.ID, "close-detail").click()
    return text


def check_names_stay_text(browser):
    for name in MARKUP_NAMES:
        assert search(browser, name.replace("/", ".")) == [name.replace("/", ".")]
        assert open_first_class(browser).startswith("class " + name.replace("/", "."))
    assert browser.find_elements(By.TAG_NAME, "img") == []
    assert len(browser.find_elements(By.TAG_NAME, "script")) == 4


def check_table(browser, report):
    costliest = max(report["classes"], key=lambda entry: sum(entry["own_ns"].values()))
    assert names_shown(browser)[0] == costliest["name"]
    browser.find_element(By.XPATH, "//button[text()='bytes']").click()
    largest = max(report["classes"], key=lambda entry: entry["metadata_bytes"])
    assert names_shown(browser)[0] == largest["name"]
    assert search(browser, "java.util.ImmutableCollections$SetN$") == [
        "java.util.ImmutableCollections$SetN$SetNIterator"]
    assert "hasNext()Z" in open_first_class(browser)


def check_charts(browser):
    def picture():
        return browser.execute_script("return document.getElementById('flame').toDataURL()")

    for name in ("0", "map"):
        assert browser.execute_script("return FlameChart.nameOf({subject: arguments[0]})", name) == name
    whole = picture()
    browser.find_element(By.ID, "zoom-in").click()
    assert picture() != whole
    browser.find_element(By.ID, "zoom-reset").click()
    assert picture() == whole
    canvas = browser.find_element(By.CSS_SELECTOR, "#regions canvas")
    browser.execute_script("arguments[0].scrollIntoView()", canvas)
    ActionChains(browser).move_to_element_with_offset(
        canvas, 3 - canvas.size["width"] // 2, 3 - canvas.size["height"] // 2).perform()
    assert re.match(r"0x\w+: (shared|private)", browser.find_element(By.ID, "tooltip").text)


def enlarge(page, count):
    """Repeats the page's first class until it has `count`, each with a span of its own."""
    text = page.read_text()
    data = dict(re.findall(r'id="(\w+-data)">(.*)\n</script>', text))
    report = json.loads(data["profile-data"])
    report["classes"] = [{**report["classes"][0], "name": f"big.Class{i}"} for i in range(count)]
    step = report["wall_ns"] // count
    spans = [[i, i % 7, 0, 0, i * step, step] for i in range(count)]
    page.write_text(text.replace(data["profile-data"], json.dumps(report).replace("<", "\\u003c"))
                    .replace(data["span-data"], json.dumps(spans)))


def test_page(browser, tmp_path, zygote_socket):
    page = tmp_path / "report.html"
    run = profile(tmp_path / "report.json", "--socket", zygote_socket, "--html", page,
                  "-cp", planted_classes(), "Planted", "define", *MARKUP_NAMES)
    run.outcome.check()
    browser.get(page.as_uri())
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    check_table(browser, run.report)
    check_names_stay_text(browser)
    check_charts(browser)

    enlarge(page, 30_000)
    browser.get(page.as_uri())
    assert browser.find_element(By.ID, "match-count").text == "30,000 of 30,000 classes"
    assert len(browser.find_elements(By.CSS_SELECTOR, "#class-rows .row")) < 50
    assert search(browser, "Class29999") == ["big.Class29999"]
