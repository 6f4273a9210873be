"""The HTML report in headless Chromium."""

import csv
import json
import re

import pytest

from conftest import MARKUP

EXAMPLE = ["--shipments", "instances/planner/synthetic-shipments.csv"]
RATES = ["--rates", "instances/planner/synthetic-rates.csv"]


@pytest.fixture
def report(stochpack, browser, tmp_path):
    """Opens a command's report offline; afterwards, checks that nothing was fetched or failed."""
    page, troubles = browser.new_page(offline=True), []
    page.on("pageerror", lambda it: troubles.append(it))
    page.on("console", lambda it: troubles.append(it))
    page.on("dialog", lambda it: troubles.append(it))
    page.on("request", lambda request: request.is_navigation_request() or troubles.append(request))

    def open_report(*arguments):
        stochpack(*arguments, "--report", "report.html")
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    page.close()
    assert troubles == []


def test_the_recommendation_comes_first_and_fits_a_phone(report):
    page = report("plan", *EXAMPLE, *RATES, "--usable", 85, "--current", "40HC=3,40GP=2")
    assert page.inner_text("h1").startswith("Book ")
    assert " × " not in page.inner_text("header"), "a count could be parted from its type"
    page.set_viewport_size({"width": 390, "height": 700})
    first_screen = page.locator(".case div").all()
    labels = [fact.locator("dt").inner_text() for fact in first_screen]
    assert labels == ["Commitment a year", "Spend a year", "Saving a year", "How sure"]
    assert all(box["y"] + box["height"] < 700 for box in (f.bounding_box() for f in first_screen))
    sections = [section.get_attribute("id") for section in page.locator("section").all()]
    assert sections[:4] == ["comparison", "capacity", "demand", "loads"]
    assert {"backtest", "leeway", "what-if", "safety", "rates"} < set(sections)
    for width in (320, 390, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == width
        assert page.locator("svg:visible").count() == 3
    page.emulate_media(media="print")
    assert page.is_visible(".hold") and not page.is_visible("#picker")
    assert page.pdf().count(b"/Type /Page\n") in range(2, 8)


def test_any_of_a_thousand_departures_shows_its_loads(report, tmp_path):
    rows = [f"P{day}-{n},{day},{3 + day * n % 29}" for day in range(1000) for n in range(12)]
    (tmp_path / "s.csv").write_text("\n".join(["id,departure,volume", *rows]))
    page = report("plan", "--shipments", "s.csv", *RATES, "--loads", "loads.csv")
    assert page.locator("option").count() == 1000
    assert page.locator("*").count() < 3000
    page.select_option("#picker", "776")
    page.click("#next")
    drawn = [piece.get_attribute("title").split()[0] for piece in page.locator(".hold span").all()]
    with (tmp_path / "loads.csv").open() as loads:
        assert drawn == [row["id"] for row in csv.DictReader(loads) if row["departure"] == "777"]


def test_loads_show_weight_loose_cargo_and_lost_capacity(report, stochpack):
    result = json.loads(stochpack("solve", "instances/freight.toml", "--json").stdout)
    page = report("solve", "instances/freight.toml")
    assert re.search(
        r"contract \+ [\d,]+ on use \+ [\d,]+ spot \+ [\d,]+ loose", page.inner_text("header")
    )
    assert page.is_visible("#weight")
    captions = ""
    for index, loading in enumerate(result["scenarios"]):
        page.select_option("#picker", index=index)
        assert page.locator(".loose .hold span").count() == len(loading.get("loose", []))
        assert page.locator(".gauge").count() == len(loading["bins"])
        captions += page.inner_text("#bins")
    for phrase in ["of 26,300", "did not turn up", "of 50;", "Loose: "]:
        assert phrase in captions


def test_loads_show_the_floor_the_classes_and_the_copies(report):
    page = report("solve", "instances/loading.toml")
    page.select_option("#picker", label="mixed")
    shown = page.inner_html("#bins")
    for phrase in ["floor", "paint", "food", " × "]:
        assert phrase in shown
    assert "Food apart from paint" in page.inner_text("#rules")
    assert "not laid out in three dimensions" in page.inner_text("#basis")


def test_names_stay_text(report, tmp_path):
    with (tmp_path / "s.csv").open("w") as shipments, (tmp_path / "r.csv").open("w") as rates:
        csv.writer(shipments).writerows([["id", "departure", "volume"], [MARKUP, MARKUP, 5]])
        header = ["type", "volume", "contract_price", "spot_price", MARKUP]
        csv.writer(rates).writerows([header, [MARKUP, 10, 1, 2]])
    page = report("plan", "--shipments", "s.csv", "--rates", "r.csv")
    assert page.locator("img").count() == 0
    for selector in ["h1", "option", "#basis", "#bins"]:
        assert MARKUP in page.text_content(selector)
    assert MARKUP[:14] in page.text_content("#demand svg")


def test_the_researchers_analyses_show(report, tmp_path):
    (tmp_path / "c.toml").write_text("[generator]\nreplications = 1")
    risk = ["--cvar-level", 0.8, "--cvar-weight", 0.3]
    text = report("--config", "c.toml", "--out-of-sample", 100, "--saa", 5, *risk).inner_text(
        "main"
    )
    for phrase in ["Dearest 20%", "EVPI", "100 fresh scenarios", "Sampled VSS", "5 replications"]:
        assert phrase in text
    assert "rush" in report("solve", "instances/small.toml").inner_text("#summary")
