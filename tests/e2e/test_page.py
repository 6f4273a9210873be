"""The planners' page in a real browser, from the files to the answer."""

import csv
import json
import re
import shlex

import openpyxl
import pytest
from playwright.sync_api import expect

from conftest import EXAMPLES, MARKUP
from steps import download, drop, picture, press, repeated, settled, solve


def cells(path):
    with path.open("rb") as file:
        return [list(sheet.values) for sheet in openpyxl.load_workbook(file)]


def without_times(report):
    return re.sub(r"[\d.]+ m?s\b", "", report.read_text())


@pytest.fixture
def messy(tmp_path):
    """A workbook with a title and headings that nobody knows, and rates with decimal commas."""
    book = openpyxl.Workbook()
    book.active.append(["Outbound 2025"])
    book.active.append(["Sailed on", "Job", "Status", "Zqx", "Room taken", "Remarks"])
    for row in range(240):
        day = f"{13 + row % 3 * 7}/{1 + row % 12:02}/2025"
        status = "Cancelled" if row % 17 == 0 else "Shipped"
        book.active.append([day, f"J{row}", status, 1 + row % 4, 2 + row * 37 % 190 / 10, "none"])
    book.save(tmp_path / "it's 2025.xlsx")
    (tmp_path / "offer.csv").write_bytes(
        "Équipement;Capacité (m3);Contrat;Spot;BAF\r\n20GP;33,2;1250;1950;90\r\n40HC;76,3;2250;3600;180\r\n".encode(
            "cp1252"
        )
    )
    return tmp_path / "it's 2025.xlsx", tmp_path / "offer.csv"


def test_from_messy_files_to_the_command_lines_answer(page, messy, stochpack, tmp_path):
    picture(page, "1-empty")
    drop(page, "Shipments", messy[0])
    drop(page, "Rates", messy[1])
    expect(settled(page).locator("#check-trouble")).to_contain_text("there is no volume column")
    assert "--" not in page.inner_text("#check")
    picture(page, "2-lacking")

    page.get_by_label("Read “Room taken” in the shipments as").select_option("volume")
    expect(settled(page).locator("#check-status")).to_contain_text("240 rows of cargo on 1 lane")
    assert "--" not in page.inner_text("#check")
    picture(page, "3-doubts")
    press(page, "Leave them out")
    expect(settled(page).locator("#check-status")).to_contain_text("225 rows")
    press(page, "Add them")
    settled(page)
    press(page, 'Ignore "Zqx"')
    page.locator("#search").get_by_label("Usable share").fill("85")
    headline = solve(page)
    picture(page, "4-answer")

    assert " ".join(repeated(page, stochpack).split()).count(headline) == 1
    assert {"--usable", "Status!=Cancelled", "volume=Room taken", "BAF"} < set(
        shlex.split(page.text_content("#command"))
    )
    assert cells(download(page, "loads for Excel")) == cells(tmp_path / "loads.xlsx")
    # Only the command's report names flags.
    by_command = without_times(tmp_path / "plan.html").replace(" [See --encoding]", "")
    assert without_times(download(page, "the report")) == by_command
    page.get_by_text("Repeat this next quarter").click()
    press(page, "Copy the command")
    expect(page.locator("#copied")).to_have_text("Copied.")
    page.locator("#setting-usable").clear()
    page.keyboard.press("Control+V")
    assert page.input_value("#setting-usable") == page.text_content("#command")
    page.fill("#setting-usable", "85")
    expect(page.locator("#bins .bin").first).to_be_visible()

    press(page, "Undo: Add the surcharge")
    expect(page.locator("#stale")).to_be_visible()


def test_each_change_of_price_share_or_booking_stands_beside_the_first_cost(
    page, stochpack, tmp_path
):
    for example in EXAMPLES.iterdir():
        (tmp_path / example.name).symlink_to(example)

    def cost():
        objective = json.loads(repeated(page, stochpack, "--json"))["objective"]
        return objective, f"{objective:,.0f} USD"

    press(page, "Try the example")
    settled(page)
    picture(page, "5-example")
    solve(page)
    costs = [cost()]
    page.get_by_text("What if a price").click()
    form = page.locator("#amendments")
    for label, figure in [
        (r"^Contract price: Shanghai.*40'?HC", "4000"),
        ("^Usable", "70"),
        (r"^Book: Shanghai.*20'?GP", "9"),
    ]:
        form.get_by_label(re.compile(label)).fill(figure)
        solve(page, "Work it out again")
        costs.append(cost())
        assert costs[-1][0] > costs[-2][0], label
        rows = [
            row.locator("td").all_inner_texts()[2:] for row in page.locator("#tries tbody tr").all()
        ]
        assert rows == [
            [text, f"+{it - costs[0][0]:,.0f}" if it > costs[0][0] else ""] for it, text in costs
        ]
    assert "this is the booking that was asked for" in page.inner_text("#headline")
    picture(page, "6-what-if")

    solve(page, "Go back to the rates' prices")
    assert not re.search("--book|--contract-price", page.text_content("#command"))
    assert costs[0][0] < cost()[0] < costs[2][0]


def test_a_long_solve_is_stopped_with_its_best_booking_beside_another_tab(open_tab, hard_files):
    slow, quick = open_tab(), open_tab()
    slow.set_input_files("#file-shipments", hard_files[0])
    slow.set_input_files("#file-rates", hard_files[1])
    slow.get_by_label("Search for at most").select_option("1 hour")
    press(slow, "Find the booking")
    expect(slow.locator("#progress")).to_contain_text("improving")
    best = float(slow.inner_text("#progress td:nth-child(3)").replace(",", ""))
    picture(slow, "7-progress")

    press(quick, "Try the example")
    assert "over 3 lanes" in solve(quick)

    assert "lanes" not in solve(slow, "Stop, and keep the best so far")
    assert re.search("stopped early|With better loading", slow.inner_text("#headline"))
    picture(slow, "8-stopped")
    with download(slow, "loads as CSV").open(encoding="utf-8-sig") as loads:
        assert len(list(csv.DictReader(loads))) == 60 * 250
    [cost] = re.findall(r"Cost per departure\s+([\d,]+)", slow.inner_text("#headline"))
    assert float(cost.replace(",", "")) <= best


def test_a_what_if_does_not_outlive_the_reading_that_it_was_for(page, tmp_path):
    (tmp_path / "first.csv").write_text("departure,volume,Qty\nA,9,3\nB,9,3\nB,none,1\n")
    (tmp_path / "r.csv").write_text("type,volume,contract_price,spot_price,BAF\nbox,10,60,100,5\n")
    drop(page, "Shipments", tmp_path / "first.csv", tmp_path / "r.csv")
    press(page, "Swap the two files")
    press(page, "Leave out rows that cannot be read")
    press(page, "Read it as the row's total")
    solve(page)
    page.get_by_text("What if a price").click()
    page.get_by_label("Contract price: box").fill("70")
    page.get_by_label("Book: box").fill("4")
    assert "4 × box" in solve(page, "Work it out again")
    assert "1 × box" in solve(page) and "70.00" in page.inner_text("#headline")
    press(page, "Add them")
    assert "1 × box" in solve(page) and "65.00" in page.inner_text("#headline")
    expect(page.locator("#notice")).to_contain_text("is dropped: Contract price: box = 70")


def test_other_files_end_the_search_for_the_old_ones(page, hard_files):
    page.set_input_files("#file-shipments", hard_files[0])
    page.set_input_files("#file-rates", hard_files[1])
    page.get_by_label("Search for at most").select_option("1 hour")
    press(page, "Find the booking")
    expect(page.locator("#stop")).to_be_visible()
    press(page, "Try the example")
    expect(page.locator("#search-trouble")).to_contain_text("it was for the earlier files")
    assert "over 3 lanes" in solve(page)


def test_cells_and_file_names_stay_text(page, tmp_path):
    files = tmp_path / '<img src=x onerror=alert(1)>".csv', tmp_path / "r.csv"
    tables = (
        [["departure", "volume", "id", MARKUP, "pol", "pod"]]
        + [[f"{MARKUP}{n % 3}", 5, MARKUP, MARKUP, MARKUP, "B"] for n in range(9)],
        [["type", "volume", "contract_price", "spot_price"], [MARKUP, 20, 100, 150]],
    )
    for path, rows in zip(files, tables, strict=True):
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    drop(page, "Rates", *files)
    assert MARKUP in settled(page).inner_text() and files[0].name in page.inner_text(".drops")
    assert MARKUP in solve(page)
    expect(page.locator("#summary")).to_contain_text(MARKUP)
    assert page.locator("img").count() == 0


def test_a_workbooks_sheet_and_a_filter_are_chosen_from_lists(page, tmp_path):
    book = openpyxl.Workbook()
    for year, rows in [("2024", 4), ("2025", 6)]:
        sheet = book.create_sheet(year)
        sheet.append(["departure", "volume", "Customer"])
        for row in range(rows):
            sheet.append([f"V{row}", 10 + row, "Ash" if row < 2 else "Birch"])
    book.save(tmp_path / "years.xlsx")
    drop(page, "Shipments", tmp_path / "years.xlsx", EXAMPLES / "synthetic-rates.csv")
    settled(page)
    press(page, "Sheet of the shipments")
    expect(page.get_by_label("Sheet of the shipments")).to_be_focused()
    page.keyboard.type("2025")
    assert page.inner_text("#chosen") == "", "a sheet on the way was taken as chosen"
    page.keyboard.press("Enter")
    expect(page.locator("#check-status")).to_contain_text("6 rows")
    page.get_by_text("Which shipments count").click()
    page.get_by_label("Filter the shipments: the column").select_option("Customer")
    page.get_by_label("Filter the shipments: the value").select_option("Birch")
    press(page, "Add this filter")
    expect(page.locator("#check-status")).to_contain_text("2 rows")
    picture(page, "9-filter")


def test_one_workbook_is_enough_and_its_settings_read_the_next_files(page, open_tab, tmp_path):
    book = openpyxl.Workbook()
    for row in [["ETD", "Status", "Zqx"], ["V1", "Shipped", 9], ["V1", "Void", 8]]:
        book.active.append(row)
    rates = book.create_sheet("Rates")
    for row in [["Type", "CBM", "Contract", "Spot"], ["box", 10, 60, 100]]:
        rates.append(row)
    book.save(tmp_path / "both.xlsx")
    drop(page, "Shipments", tmp_path / "both.xlsx")
    press(page, 'Read "Zqx" as the volume')
    press(page, "Leave them out")
    expect(settled(page).locator("#check-status")).to_contain_text("raised no doubt")
    assert "1 × box" in solve(page)
    saved = tmp_path / "saved.toml"
    saved.write_bytes(download(page, "the settings").read_bytes())

    months = [tmp_path / "may.csv", tmp_path / "june.csv"]
    for path in months:
        path.write_text(
            f"ETD,Status,Zqx\n{path.stem},Shipped,9\n{path.stem},Shipped,7\n{path.stem},Void,8\n"
        )
    (tmp_path / "r.csv").write_text("Type,CBM,Contract,Spot\nbox,10,60,100\n")
    later = open_tab()
    later.set_input_files("#file-shipments", months)
    later.set_input_files("#file-rates", tmp_path / "r.csv")
    later.set_input_files("#file-settings", saved)
    expect(later.locator("#check-status")).to_contain_text("4 rows")
    assert "2 × box" in solve(later)
    assert "--settings saved.toml" in later.text_content("#command")


def test_it_works_by_keyboard_at_a_phones_width(page):
    def tab_to(text):
        for _ in range(150):
            page.keyboard.press("Tab")
            if text in page.evaluate("document.activeElement.textContent"):
                return page.keyboard.press("Enter")
        pytest.fail(f"the keyboard does not reach {text}")

    page.set_viewport_size({"width": 360, "height": 700})
    page.keyboard.press("Tab")
    expect(page.get_by_label("What to work out")).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.locator("#file-shipments")).to_be_focused()
    tab_to("Try the example")
    settled(page)
    tab_to("Leave them out")
    expect(settled(page).locator("#chosen")).to_contain_text("Cancelled")
    tab_to("Find the booking")
    expect(page.locator("#answer-title")).to_be_focused()
    report = download(page, "the report", lambda: tab_to("Download the report"))
    assert "3 lanes" in report.read_text()
    page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    unnamed = "[...document.querySelectorAll('input, select')].filter((it) => !it.labels.length && !it.ariaLabel).length"
    assert page.evaluate(unnamed) == 0
    picture(page, "10-phone")


def test_dangerous_goods_are_kept_apart_by_a_button_or_by_a_rule(page, tmp_path):
    shipments, rates = tmp_path / "s.csv", tmp_path / "r.csv"
    shipments.write_text("ETD,CBM,Goods\nV1,10,Flammable\nV1,12,Food\nV1,5,Toys\n")
    rates.write_text("Type,CBM,Contract,Spot\n20GP,33,1100,1700\n40HC,76,1900,3000\n")
    drop(page, "Shipments", shipments)
    drop(page, "Rates", rates)
    settled(page)
    press(page, "Keep each apart")
    settled(page)
    assert solve(page) == "Book 2 × 20GP per departure"
    page.click("summary:has-text('What may share a container')")
    page.get_by_label("A class and its only types").fill("Food=40HC")
    page.get_by_label("A class and its only types").press("Enter")
    settled(page)
    assert solve(page) == "Book 1 × 20GP + 1 × 40HC per departure"


def test_a_tender_is_awarded_and_a_carrier_struck_out(page, stochpack, tmp_path):
    texts = {
        "Shipments": "ETD,CBM\n2025-03-17,60\n2025-03-24,55\n2025-03-31,50\n",
        "Rates": "Carrier,Type,CBM,Contract,Spot\nAlder,40HC,76,2400,4200\nBirch,40HC,76,2600,4200\n",
        "Contracts": "Carrier,MQC (TEU per year)\nAlder,100\nBirch,50\n",
    }
    for box, text in texts.items():
        (tmp_path / f"{box}.csv").write_text(text)
        drop(page, box, tmp_path / f"{box}.csv")
        settled(page)
    assert solve(page) == "Sign Alder"
    page.click("summary:has-text('The yearly tender')")
    page.get_by_label("Strike out a carrier or a tier").fill("Alder")
    page.get_by_label("Strike out a carrier or a tier").press("Enter")
    settled(page)
    assert solve(page) == "Sign Birch"
    picture(page, "tender")
    expect(page.locator("#tries")).to_contain_text("+10,400")
    assert repeated(page, stochpack).startswith("Sign Birch")


def test_a_weeks_loading_from_open_orders(page, stochpack, tmp_path):
    files = {
        "orders.csv": "Order,CBM\nA,30\nB,8\n",
        "rates.csv": "Type,Volume (m3),Contract,Spot\n20GP,33,1400,2200\n40HC,76,2600,4200\n",
        "history.csv": "ETD,CBM\n2025-01-13,20\n2025-01-20,24\n2025-01-27,22\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    page.get_by_label("What to work out").select_option("load")
    drop(page, "Shipments", tmp_path / "orders.csv")
    drop(page, "Rates", tmp_path / "rates.csv")
    expect(settled(page)).to_contain_text("are open orders")
    assert solve(page, "Load the departure") == "Load 1 × 40HC"
    drop(page, "History", tmp_path / "history.csv")
    page.get_by_text("Cargo that may wait for a later").click()
    for label, value in [
        ("Departures that cargo may miss", "1"),
        ("Containers that are", "20GP=1"),
    ]:
        page.get_by_label(label).fill(value)
        page.get_by_label(label).blur()
    assert solve(page, "Load the departure") == "Load 1 × 20GP on 2025-02-03"
    expect(page.locator("#report .left")).to_contain_text("until 2025-02-10")
    picture(page, "load")
    assert cells(download(page, "what stays behind"))[0][1][0] == "B"
    command = shlex.split(page.text_content("#command"))
    assert json.loads(stochpack(*command[1:], "--json").stdout)["objective"] == 1400


def test_a_booking_for_cargo_that_may_wait(page):
    drop(page, "Shipments", EXAMPLES / "synthetic-shipments.csv")
    drop(page, "Rates", EXAMPLES / "synthetic-rates.csv")
    settled(page).get_by_text("Cargo that may wait for a later").click()
    page.get_by_label("Departures that cargo may miss").fill("1")
    page.get_by_label("Departures that cargo may miss").blur()
    solve(page)
    expect(page.locator("#headline")).to_contain_text("Cargo that waits")
    expect(page.locator("#waiting")).to_contain_text("Waiting saves")
    expect(page.locator("#bins")).not_to_be_empty()
    picture(page, "waiting")
