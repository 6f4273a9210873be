"""Workbooks from other programs read as the clean CSV does."""

import datetime
import json
import zipfile

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HEADER = ["ETD", "Note", "Volume (m³)"]
ROWS = [
    [datetime.date(2025, 1, 6), "first", 4.5],
    [datetime.date(2025, 1, 6), None, 0.1 + 0.2],
    [datetime.date(2025, 2, 3), None, "7,25 m³"],
]
SHEET = [["Shipments 2025"], [], HEADER, *ROWS, ["Total", None, 12.05]]
RATES = "type,volume,contract_price,spot_price\nbox,10,60,100\n"


def write_xlsx(path, sheets, mac_dates=False):
    book = openpyxl.Workbook()
    book.active.append(["Nothing to see on this sheet"])
    if mac_dates:
        book.epoch = CALENDAR_MAC_1904
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_xls(path, sheets):
    book = xlwt.Workbook()
    as_date = xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                style = as_date if isinstance(value, datetime.date) else xlwt.Style.default_style
                sheet.write(number, column, value, style)
    book.save(path)


def ods_cell(value):
    if isinstance(value, datetime.date):
        return odf.table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, float):
        return odf.table.TableCell(valuetype="float", value=value)
    cell = odf.table.TableCell(valuetype="string")
    cell.addElement(odf.text.P(text=value or ""))
    return cell


def write_ods(path, sheets, repeats=1):
    book = odf.opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = odf.table.Table(name=name)
        for row in rows:
            line = odf.table.TableRow(numberrowsrepeated=repeats)
            for value in row or [None]:
                line.addElement(ods_cell(value))
            table.addElement(line)
        book.spreadsheet.addElement(table)
    book.save(path)


@pytest.fixture
def plan(stochpack, tmp_path):
    (tmp_path / "r.csv").write_text(RATES)
    return lambda file, *flags, status=0: stochpack(
        "plan", "--shipments", file, "--rates", "r.csv", *flags, status=status
    )


@pytest.mark.parametrize(
    "write",
    [write_xlsx, write_xls, write_ods, lambda *given: write_xlsx(*given, mac_dates=True)],
    ids=["xlsx", "xls", "ods", "xlsx-1904"],
)
def test_a_workbook_is_read_whatever_its_ending(plan, tmp_path, write):
    write(str(tmp_path / "book.csv"), {"Cargo": SHEET})
    history = json.loads(plan("book.csv", "--json", "--save-instance", "i.json").stdout)["history"]
    assert json.loads((tmp_path / "i.json").read_text())["scenarios"] == [
        {"name": "2025-01-06", "items": [4.5, 0.3]},
        {"name": "2025-02-03", "items": [7.25]},
    ]
    assert history["shipments"]["notices"] == ["Row 7 is left out as a totals row."]


def test_two_fitting_sheets_need_a_flag(plan, tmp_path):
    write_xlsx(tmp_path / "s.xlsx", {"2024": [HEADER, ROWS[0]], "2025": SHEET})
    assert "--shipments-sheet" in plan("s.xlsx", status=2).stderr
    assert "3 rows" in plan("s.xlsx", "--shipments-sheet", "2025").stdout


def test_a_hidden_sheet_is_read_only_by_name(plan, tmp_path):
    write_xlsx(tmp_path / "s.xlsx", {"Old": SHEET})
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    book["Old"].sheet_state = "hidden"
    book.save(tmp_path / "s.xlsx")
    assert "no departure column" in plan("s.xlsx", status=2).stderr
    assert "3 rows" in plan("s.xlsx", "--sheet", "old").stdout


def test_a_formula_without_a_value_is_a_bad_row(plan, tmp_path):
    write_xlsx(tmp_path / "s.xlsx", {"S": [HEADER, ["V1", None, "#REF!"], ["V1", None, "=1+1"]]})
    message = plan("s.xlsx", status=2).stderr
    assert 'sheet "S": row 2, column "Volume (m³)": "#REF!"' in message
    assert "row 3" in message


def test_workbooks_that_unpack_to_too_much_are_refused(plan, tmp_path):
    with zipfile.ZipFile(tmp_path / "s.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bomb:
        bomb.writestr("xl/sharedStrings.xml", bytes(257 << 20))
    assert "past the limit of 256 MiB" in plan("s.xlsx", status=2).stderr
    write_ods(str(tmp_path / "s.ods"), {"S": [[1.5] * 90]}, repeats=1_000_000)
    assert "past the limit" in plan("s.ods", status=2).stderr


def test_the_loads_hold_text_and_no_formula(plan, tmp_path):
    (tmp_path / "s.csv").write_text("id,departure,volume\n=1+1,V1,4.5\n007,V1,3\n")
    plan("s.csv", "--loads", "loads.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "loads.xlsx").active.iter_rows(min_row=2))
    found = [(row[4].value, row[4].data_type, row[7].value) for row in rows]
    assert found == [("=1+1", "s", 4.5), ("007", "s", 3)]
