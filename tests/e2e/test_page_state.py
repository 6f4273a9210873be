"""Off the usual path, the page still computes what it shows, and loses nothing in silence."""

import csv
import re
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect

from conftest import EXAMPLES
from steps import (
    cost_by_command,
    cost_shown,
    download,
    drop,
    enter,
    picture,
    press,
    repeated,
    settled,
    solve,
    unfold,
)

AGAIN = "Work it out again"
SHIPMENTS = "ETD,CBM\n2025-03-17,8\n2025-03-17,8\n2025-03-24,8\n2025-03-24,8\n"
RATES = "Type,CBM,Contract,Spot,Max contract\nbox,10,2000,3000,5\n"
TWO_LANES = "ETD,POL,POD,CBM\n" + "".join(
    f"V{week},Kobe,{port},8\n" for week in range(4) for port in ["Oslo", "Oslo", "Lima", "Lima"]
)
TWO_CARRIERS = "Carrier,Type,CBM,Contract,Spot\nAlder,box,10,2000,3000\nBirch,box,10,2100,3000\n"


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def start(page, file):
    def with_files(shipments=SHIPMENTS, rates=RATES):
        drop(page, "Shipments", file("s.csv", shipments))
        drop(page, "Rates", file("r.csv", rates))
        settled(page)

    return with_files


def what_if(page):
    solve(page)
    unfold(page, "What if")
    return page.locator("#amendments")


def choices(page):
    return page.locator("#chosen button")


def notice(page):
    return page.locator("#notice")


def undo(page):
    notice(page).get_by_role("button", name="Undo").click()


def test_a_price_that_is_typed_back_after_a_refused_booking_is_the_one_sent(page, start, stochpack):
    start()
    form = what_if(page)
    enter(form, "Contract price: box", "2500")
    enter(form, "Book: box", "9")
    press(page, AGAIN)
    expect(form.locator(".field-error").last).to_contain_text("Your own booking: ")
    picture(page, "refused-booking")
    enter(form, "Contract price: box", "2000")
    enter(form, "Book: box", "3")
    solve(page, AGAIN)
    assert cost_shown(page) == cost_by_command(page, stochpack) == 6000
    expect(form.get_by_label("Contract price: box")).to_have_value("2000")


@pytest.mark.parametrize("shipments, lane", [(SHIPMENTS, ""), (TWO_LANES, "Kobe → Oslo: ")])
def test_a_booking_that_breaks_a_rule_stays_shown_and_the_rule_is_named(
    page, start, shipments, lane
):
    start(shipments, TWO_CARRIERS)
    unfold(page, "Rules on carriers")
    enter(page, "Fewest carriers on a lane", "2")
    form = what_if(page)
    enter(form, f"Book: {lane}Birch box", "0")
    for price in ["2000", "1900"]:
        enter(form, f"Contract price: {lane}Alder box", price)
        solve(page, AGAIN)
        expect(page.locator("#headline")).to_contain_text("They ask for at least 2 carriers")
        for carrier, count in [("Alder", "1"), ("Birch", "0")]:
            expect(form.get_by_label(f"Book: {lane}{carrier} box")).to_have_value(count)
            assert f"{lane}{carrier} box={count}" in page.text_content("#command")
    picture(page, f"broken-rule{len(lane)}")
    form.get_by_label("Price this booking").last.uncheck()
    assert solve(page, AGAIN).startswith("Book ")


def test_a_what_if_during_a_search_restarts_it(page, hard_files):
    page.set_input_files("#file-shipments", hard_files[0])
    page.set_input_files("#file-rates", hard_files[1])
    page.get_by_label("Search for at most").select_option("1 hour")
    press(page, "Find the booking")
    solve(page, "Stop, and keep")
    unfold(page, "What if")
    form = page.locator("#amendments")
    for price in ["2300", "2400"]:
        enter(form, "Contract price: 40HC", price)
        with page.expect_request("**/solve"):
            press(page, AGAIN)
        expect(page.locator("#stop")).to_be_focused()
    solve(page, "Stop, and keep")
    assert "contract price of 2,400 for 40HC" in page.inner_text("#headline")
    expect(form.get_by_label("Contract price: 40HC")).to_have_value("2400")
    expect(page.locator("#tries tbody tr")).to_have_count(2)


@pytest.mark.parametrize(
    "label, typed, error, right",
    [
        ("Usable share of a container (%)", "400", "up to 100", "90"),
        ("Contract price: box", "2,500", "Contract price: expected a number", "2500"),
    ],
)
def test_a_refused_figure_keeps_the_form_and_has_its_error_there(
    page, start, label, typed, error, right
):
    start()
    form = what_if(page)
    enter(form, label, typed)
    press(page, AGAIN)
    expect(form.locator(".field-error", has_text=error)).to_be_in_viewport()
    expect(form.get_by_label(label)).to_have_value(typed)
    expect(form.get_by_label(label)).to_have_attribute("aria-invalid", "true")
    picture(page, f"refused-{right}")
    form.get_by_label(label).fill(right)
    solve(page, AGAIN)
    expect(form).not_to_contain_text(error)
    assert right in page.text_content("#command")


def test_the_example_is_proven_beside_a_long_solve_in_another_tab(open_tab, hard_files):
    slow, quick = open_tab(), open_tab()
    press(quick, "Try the example")
    quick.get_by_label("Search for at most").select_option("10 seconds")
    alone = solve(quick), cost_shown(quick)
    slow.set_input_files("#file-shipments", hard_files[0])
    slow.set_input_files("#file-rates", hard_files[1])
    slow.get_by_label("Search for at most").select_option("1 hour")
    press(slow, "Find the booking")
    expect(slow.locator("#progress")).to_contain_text("improving")
    assert (solve(quick), cost_shown(quick)) == alone
    assert "stopped early" not in quick.inner_text("#tries")
    expect(slow.locator("#stop")).to_be_visible()


def workbook(path, price):
    book = openpyxl.Workbook()
    for row in [["ETD", "CBM"], ["V1", 9], ["V2", 8]]:
        book.active.append(row)
    rates = book.create_sheet("Rates")
    for row in [["Type", "CBM", "Contract", "Spot"], ["box", 10, price, 3000]]:
        rates.append(row)
    book.save(path)
    return path


def test_an_update_of_a_workbook_in_both_boxes_is_used_or_asked_about(page, tmp_path):
    first = workbook(tmp_path / "both.xlsx", 2000)
    for box in ["Shipments", "Rates"]:
        drop(page, box, first)
    drop(page, "Shipments", workbook(tmp_path / "both.xlsx", 2200))
    expect(notice(page)).to_contain_text("Rates now has the new both.xlsx")
    solve(page)
    assert cost_shown(page) == 2200

    drop(page, "Shipments", workbook(tmp_path / "later.xlsx", 2400))
    expect(notice(page)).to_contain_text("Rates still has the earlier file")
    picture(page, "question")
    press(page, "Use it for Rates too")
    solve(page)
    assert cost_shown(page) == 2400


@pytest.mark.parametrize("name", ["s.csv", "next.csv"])
def test_choices_for_a_replaced_file_are_kept_and_shown(page, start, file, name):
    rows = (
        "ETD,Status,Volume\n2025-03-10,Shipped,{0}\n2025-03-17,Shipped,{0}\n2025-03-17,Void,{0}\n"
    )
    start(rows.format(300))
    unfold(page, "Units")
    page.get_by_label("Unit of the volumes").select_option("ft3")
    settled(page)
    press(page, "Leave them out")
    unfold(page, "Which shipments count")
    enter(page, "First day", "2025-03-15")
    made = choices(page).all_inner_texts()
    assert len(made) == 3

    drop(page, "Shipments", file(name, rows.format(9)))
    expect(choices(page)).to_have_text(made)
    expect(notice(page)).to_contain_text("; ".join(made))
    expect(settled(page).locator("#check-status")).to_contain_text("1 row")
    press(page, "Drop these choices")
    expect(settled(page).locator("#check-status")).to_contain_text("3 rows")
    expect(page.get_by_label("Unit of the volumes")).to_have_value("")


def test_a_swap_the_example_and_two_files_of_carriers_lose_nothing(page, start, file):
    def work():
        settled(page)
        return page.locator(".drop em").all_text_contents(), choices(page).all_inner_texts()

    start(TWO_CARRIERS, SHIPMENTS)
    enter(page.locator("#search"), "Usable share of a container (%)", "90")
    terms = (
        file("fees.csv", "Carrier,Fee\nAlder,10\n"),
        file("trust.csv", "Carrier,Reliability\nBirch,90%\n"),
    )
    drop(page, "Carriers", *terms)
    swapped, made = work()
    assert swapped[:3] == ["s.csv", "r.csv", "fees.csv, trust.csv"]
    press(page, "Swap the two files")
    assert work() == (["r.csv", "s.csv", *swapped[2:]], made)
    before, headline = work(), solve(page)

    press(page, "Try the example")
    expect(notice(page)).to_contain_text("The example takes the place of your files")
    expect(page.locator("#answer")).to_be_hidden()
    assert "3 lanes" in solve(page)
    undo(page)
    assert work() == before
    assert page.inner_text("#headline h1").replace("\xa0", " ") == headline
    expect(page.locator("#stale")).to_be_hidden()
    undo(page)
    assert work() == (swapped, made)


def test_earlier_answers_stay_when_the_carriers_are_added(page, start, file):
    start(rates=TWO_CARRIERS)
    solve(page)
    drop(page, "Carriers", file("c.csv", "Carrier,Fee\nAlder,500\n"))
    expect(page.locator("#stale")).to_contain_text("Carriers: c.csv")
    picture(page, "stale")
    solve(page, "Update the answer")
    expect(page.locator("#tries tbody tr")).to_have_text(
        [
            re.compile(r"First answer.*Alder.*4,000"),
            re.compile(r"Carriers: c.csv.*Birch.*4,200\+200"),
        ]
    )


def test_caution_on_several_lanes_has_its_cost_and_its_gain(page, start, stochpack):
    # One departure in ten has three boxes. Booking for that costs 6,000, and for the others 2,000 + 600.
    weeks = [*range(10), 9, 9]
    start(
        "ETD,POL,POD,CBM\n"
        + "".join(f"V{n},Kobe,{to},8\n" for n in weeks for to in ["Oslo", "Lima"])
    )
    unfold(page, "Caution against")
    page.get_by_label("Guard against").select_option("0.9")
    expect(page.locator("#place-cvar_weight")).to_contain_text("Caution: choose this too")
    page.locator("#setting-cvar_weight").select_option("0.75")
    solve(page)
    picture(page, "caution")
    for text in page.inner_text("#headline"), repeated(page, stochpack):
        text = " ".join(text.split())
        assert "Caution costs 6,800 per departure" in text and "Caution buys 4,000 less" in text
        assert "no other booking costs less" not in text and not re.search(r"-\d", text[:700])
    assert "Caution" not in repeated(page, stochpack, "--book", "Kobe → Lima: box=5")


@pytest.mark.parametrize("of_lima", ["Kobe,Lima,box,10,2000,,1\n", ""])
def test_the_rows_of_a_lane_without_a_booking_are_listed_as_not_loaded(page, start, of_lima):
    start(
        TWO_LANES,
        "POL,POD,Type,CBM,Contract,Spot,Max contract\nKobe,Oslo,box,10,2000,3000,5\n" + of_lima,
    )
    solve(page)
    with download(page, "loads as CSV").open(encoding="utf-8-sig") as loads:
        rows = [(row["lane"], row["stage"], row["volume"]) for row in csv.DictReader(loads)]
    assert rows == [("Kobe → Oslo", "booked", "8")] * 8 + [("Kobe → Lima", "not loaded", "8")] * 8


def test_a_stopped_search_has_not_worked_out_the_dearest_rule(page, hard_files, file):
    header, *rows = hard_files[0].read_text().splitlines()
    lanes = [f"{header},POL,POD", *(f"{row},Kobe,{to}" for row in rows for to in ["Oslo", "Lima"])]
    header, *rows, _ = hard_files[1].read_text().splitlines()
    rates = [f"carrier,{header}", *(f"{name},{row}" for row in rows for name in ["Alder", "Birch"])]
    page.set_input_files("#file-shipments", file("s.csv", "\n".join(lanes)))
    page.set_input_files("#file-rates", file("r.csv", "\n".join(rates)))
    unfold(page, "Rules on carriers")
    enter(page, "Fewest carriers on a lane", "2")
    page.get_by_label("Search for at most").select_option("1 hour")
    press(page, "Find the booking")
    expect(page.locator("#progress")).to_contain_text("improving")
    solve(page, "Stop, and keep")
    expect(page.locator("#carriers td:nth-child(3)")).to_have_text(["not worked out"] * 2)


def test_a_what_if_price_on_one_of_several_lanes_is_said_at_the_top(page, start, stochpack):
    start(TWO_LANES)
    enter(what_if(page), "Contract price: Kobe → Lima: box", "2500.5")
    solve(page, AGAIN)
    said = "In place of the rates, this takes a contract price of 2,500.5 for Kobe → Lima: box."
    assert said in page.inner_text("#headline")
    assert said in " ".join(repeated(page, stochpack).split()[:80])


def test_two_files_of_one_name_give_a_command_that_works(page, file, stochpack, tmp_path):
    drop(page, "Shipments", file("data.csv", SHIPMENTS))
    drop(page, "Rates", file("other/data.csv", RATES))
    expect(notice(page)).to_contain_text("goes by data-2.csv")
    solve(page)
    unfold(page, "Repeat this")
    picture(page, "one-name")
    shutil.copy(download(page, "Download data-2.csv"), tmp_path / "data-2.csv")
    assert cost_by_command(page, stochpack) == cost_shown(page) == 4000


def test_no_message_has_a_flag_or_a_key(page):
    drop(page, "Shipments", EXAMPLES / "tutorial-shipments.csv")
    drop(page, "Rates", EXAMPLES / "tutorial-rates.csv")
    settled(page)
    page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))")
    fields = page.locator(".field input[inputmode=decimal]:not([type=date]):visible").all()
    assert len(fields) > 10
    for field in fields:
        for wrong in ["-7000", "x"]:
            field.fill(wrong)
            field.blur()
            label = field.evaluate("(it) => it.labels[0].textContent")
            expect(settled(page).locator("#check-trouble")).to_contain_text(f"{label}: expected")
            assert not re.search(r"--|_|f64|u16|invalid", page.inner_text("#check-trouble"))
        field.fill("")
        field.blur()
    assert "--" not in solve(page) + page.inner_text("#headline") + page.inner_text("#report")


def test_what_saved_settings_set_is_shown(page, start, file):
    start()
    drop(page, "Saved settings", file("mine.toml", "usable = 85\nskip_bad_rows = true\n"))
    expect(settled(page).locator("#chosen")).to_contain_text("Usable share of a container (%): 85")
    expect(page.locator("#setting-usable")).to_have_attribute("placeholder", "85, as saved")
    expect(page.locator("#setting-skip_bad_rows")).to_be_checked()


def test_a_late_undo_names_what_else_it_takes_and_can_be_undone(page, start, file):
    start()
    drop(page, "Rates", file("next.csv", RATES.replace("2000", "2200")))
    enter(page.locator("#search"), "Usable share of a container (%)", "90")
    undo(page)
    expect(notice(page)).to_contain_text("your later changes: Usable share")
    expect(page.locator("#setting-usable")).to_have_value("")
    undo(page)
    solve(page)
    assert cost_shown(page) == 4400 and "--usable 90" in page.text_content("#command")


def test_a_what_if_price_is_not_saved_for_the_next_rates(page, start):
    start()
    form = what_if(page)
    enter(form, "Contract price: box", "1900")
    enter(form, "Usable share of a container (%)", "90")
    solve(page, AGAIN)
    saved = download(page, "the settings").read_text()
    assert "usable = 90" in saved and "1900" not in saved


def test_what_is_for_the_other_question_is_set_aside(page, start, file):
    start(rates=TWO_CARRIERS)
    drop(page, "Contracts", file("c.csv", "Carrier,MQC (containers per year)\nAlder,10\n"))
    page.get_by_label("What to work out").select_option("load")
    enter(page, "Containers that are booked", "Alder bx=1")
    press(page, "Load the departure")
    expect(page.locator("#place-booked")).to_contain_text("are booked: there is no container")
    enter(page, "Containers that are booked", "Alder box=1")
    assert solve(page, "Load the departure").startswith("Load ")
    assert "c.csv" not in page.inner_text("#chosen") + page.text_content("#command")
    page.locator("#setting-job").select_option("")
    expect(choices(page)).to_have_text(["Contracts: c.csv"])
    assert solve(page) == "Sign Alder"


def test_last_weeks_day_is_doubted_beside_what_it_left_behind(page, file, tmp_path):
    page.get_by_label("What to work out").select_option("load")
    drop(page, "Shipments", file("orders.csv", "Order,CBM\nA,9\nB,2\n"))
    drop(page, "Rates", file("r.csv", RATES))
    unfold(page, "Cargo that may wait")
    enter(page, "Departures that cargo may miss", "1")
    enter(page, "Containers that are booked", "box=1")
    enter(page, "Day of the departure", "2025-03-17")
    solve(page, "Load the departure")
    left = shutil.copy(download(page, "what stays behind"), tmp_path / "left.xlsx")
    drop(page, "Shipments", file("orders.csv", "Order,CBM\nC,7\n"), left)
    expect(notice(page)).to_contain_text("Day of the departure: 2025-03-17")
    expect(settled(page).locator("#doubts")).to_contain_text("was left behind on 2025-03-17")
    enter(page, "Day of the departure", "2025-03-24")
    expect(settled(page).locator("#doubts")).not_to_contain_text("left behind")
    solve(page, "Load the departure")
    expect(page.locator("#tries tbody tr").first).to_contain_text("2 m³ stays behind")
