"""Cargo that may wait, in the installed package and in the workbooks that `load` writes."""

import openpyxl
import pytest

import stochpack as package
from conftest import PROJECT

RATES = "Type,Volume (m3),Contract,Spot\n20GP,33,1400,2200\n40HC,76,2600,4200\n"


def test_a_replay_says_where_each_item_comes_from():
    instance = package.Instance.load(PROJECT / "instances/waiting.toml")
    solution = package.replay(instance, report=True)
    assert (solution.objective, solution.plan) == (62.25, {"van": 1})
    package.verify(instance, solution)
    late = [row for row in solution.loads if row["scenario"] != row["ready_for"]]
    assert [(row["scenario"], row["volume"]) for row in late] == [(1, 3), (3, 6)]
    assert package.replay(instance, book={"van": 2}).objective == 120
    assert "What waiting saves" in solution.report()
    with pytest.raises(package.InputError, match="replay"):
        package.solve(instance)


def test_the_settings_of_a_plan_carry_over_to_a_load(tmp_path):
    history, orders, rates = (tmp_path / name for name in ["h.csv", "o.csv", "r.csv"])
    days = [f"2025-01-{day}" for day in (13, 20, 27)]
    history.write_text("ETD,CBM\n" + "".join(f"{day},{30 + n}\n" for n, day in enumerate(days)))
    orders.write_text("Order,CBM\nA,30\nB,8\n")
    rates.write_text(RATES)
    package.plan(history, rates, may_wait=2).save_settings(tmp_path / "settings.toml")
    departure = package.load(
        orders, rates, history=history, settings=tmp_path / "settings.toml", book={"20GP": 1}
    )
    assert (departure.objective, departure.warnings) == (1400, [])
    assert [(it["id"], it["until"]) for it in departure.left_behind] == [("B", "2025-02-17")]
    departure.save_left_behind(tmp_path / "left.xlsx")
    last_chance = package.load(tmp_path / "left.xlsx", rates, departure="2025-02-17")
    assert [row["id"] for row in last_chance.loads] == ["B"]


def test_what_stays_behind_keeps_the_numbers_and_units_of_a_workbook(stochpack, tmp_path):
    book = openpyxl.Workbook()
    for row in [["Order", "Volume"], ["=A", 1100.125], ["00123", 500.125]]:
        book.active.append(row)
    book.active["A2"].data_type = "s"
    for cell in ["B2", "B3"]:
        book.active[cell].number_format = '0.000" ft3"'
    book.save(tmp_path / "orders.xlsx")
    (tmp_path / "rates.csv").write_text(RATES)
    flags = ["--rates", "rates.csv", "--book", "20GP=1", "--may-wait", 1]
    first = ["load", "--shipments", "orders.xlsx", *flags]
    stochpack(*first, "--left-behind", "left.xlsx", "--loads", "loads.xlsx")
    loads = openpyxl.load_workbook(tmp_path / "loads.xlsx")
    assert loads.sheetnames == ["To do", "Containers", "Stays behind", "Loads"]
    assert (loads["Loads"]["E2"].value, loads["Stays behind"]["B2"].value) == ("=A", "00123")
    assert "14.2 m³" in stochpack("load", "--shipments", "left.xlsx", *flags).stdout
    assert ".xlsx" in stochpack(*first, "--left-behind", "left.csv", status=2).stderr
