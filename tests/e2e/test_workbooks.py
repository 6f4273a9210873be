"""Workbooks from other programs read as the clean CSV does."""

import datetime
import itertools
import json
import struct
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
    assert history["shipments"]["notices"][-1] == "Row 7 is left out as a totals row."


def test_two_fitting_sheets_need_a_flag(plan, tmp_path):
    write_xlsx(tmp_path / "s.xlsx", {"2024": [HEADER, ROWS[0]], "2025": SHEET})
    assert "--shipments-sheet" in plan("s.xlsx", status=2).stderr
    assert "3 rows" in plan("s.xlsx", "--shipments-sheet", "2025").stdout


def test_a_hidden_sheet_is_read_only_by_name(plan, tmp_path):
    write_xlsx(tmp_path / "s.xlsx", {"Old": SHEET})
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    book["Old"].sheet_state = "hidden"
    book.save(tmp_path / "s.xlsx")
    assert "no volume column" in plan("s.xlsx", status=2).stderr
    assert "3 rows" in plan("s.xlsx", "--sheet", "old").stdout


def test_a_formula_without_a_value_is_a_bad_row(plan, tmp_path):
    write_xlsx(tmp_path / "s.xlsx", {"S": [HEADER, ["V1", None, "#REF!"], ["V1", None, "=1+1"]]})
    message = plan("s.xlsx", status=2).stderr
    assert 'sheet "S": row 2, column "Volume (m³)": "#REF!"' in message
    assert "row 3" in message


def test_workbooks_that_unpack_to_too_much_are_refused(plan, tmp_path):
    with zipfile.ZipFile(tmp_path / "s.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bomb:
        for part in range(33):
            bomb.writestr(f"xl/part{part}.xml", bytes(32 << 20))
    assert "past the limit of 1024 MiB" in plan("s.xlsx", status=2).stderr
    write_ods(str(tmp_path / "s.ods"), {"S": [[1.5] * 90]}, repeats=1_000_000)
    assert "past the limit" in plan("s.ods", status=2).stderr


def test_the_loads_hold_text_and_no_formula(plan, tmp_path):
    (tmp_path / "s.csv").write_text("id,departure,volume\n=1+1,V1,4.5\n007,V1,3\n1E5,V1,2\n")
    plan("s.csv", "--loads", "loads.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "loads.xlsx").active.iter_rows(min_row=2))
    found = [(row[4].value, row[4].data_type, row[7].value) for row in rows]
    assert found == [("=1+1", "s", 4.5), ("007", "s", 3), ("1E5", "s", 2)]


def test_a_count_that_was_never_calculated_is_not_taken_for_one(plan, tmp_path):
    rows = [["ETD", "Qty", "CBM each"], ["V1", "=2*3", 4], ["V2", None, 4]]
    write_xlsx(tmp_path / "s.xlsx", {"S": rows})
    message = plan("s.xlsx", status=2).stderr
    assert 'row 2, column "Qty": "a formula with no stored value"' in message
    assert "row 3" not in message


def set_format(path, sheet, cells, number_format):
    book = openpyxl.load_workbook(path)
    for cell in cells:
        book[sheet][cell].number_format = number_format
    book.save(path)


def test_a_number_format_gives_the_unit(stochpack, tmp_path):
    path = tmp_path / "book.xlsx"
    cargo = [["ETD", "Volume", "Weight"], ["V1", 500, 20], ["V1", 500, 20]]
    write_xlsx(path, {"Cargo": cargo, "Rates": [["Type", "Contract", "Spot"], ["20GP", 900, 1300]]})
    set_format(path, "Cargo", ["B2", "B3"], '#,##0 "cu ft"')
    set_format(path, "Cargo", ["C2", "C3"], r"0.0\ \t")
    set_format(path, "Rates", ["B2", "C2"], "#,##0.00 [$€-407]")
    command = ["plan", "--shipments", "book.xlsx", "--rates", "book.xlsx", "--json"]
    answer = json.loads(stochpack(*command).stdout)
    # 28 m³ would fit one container, but 40 t need two.
    assert (answer["objective"], answer["warnings"]) == (1800, [])
    assert answer["history"]["currency"] == "EUR"
    set_format(path, "Rates", ["C2"], "0%")
    assert "is a percentage" in stochpack(*command, status=2).stderr


def write_xls_with_units(path, rows):
    book = xlwt.Workbook()
    book.add_sheet("Notes").write(1, 1, 7, xlwt.easyxf(num_format_str="0%"))
    sheet = book.add_sheet("Cargo")
    for number, row in enumerate(rows):
        for column, (value, unit) in enumerate(row):
            code = f'0.0 "{unit}"' if unit else "General"
            sheet.write(number, column, value, xlwt.easyxf(num_format_str=code))
    book.save(path)


def write_ods_with_units(path, rows):
    book = odf.opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(odf.table.Table(name="Notes"))
    table = odf.table.Table(name="Cargo")
    for row, copies in itertools.groupby(rows):
        line = odf.table.TableRow(numberrowsrepeated=len(list(copies)))
        for value, unit in row:
            cell = ods_cell(value)
            if unit:
                cell.addElement(odf.text.P(text=f"{value} {unit}"))
            line.addElement(cell)
        table.addElement(line)
    book.spreadsheet.addElement(table)
    book.save(path)


@pytest.mark.parametrize("write", [write_xls_with_units, write_ods_with_units], ids=["xls", "ods"])
@pytest.mark.parametrize("volume", [(500.0, "ft³"), (14.123456789, "м3")])
def test_other_workbooks_give_their_units_too(stochpack, tmp_path, write, volume):
    header = [("ETD", ""), ("Volume", ""), ("Weight", "")]
    row = [("V1", ""), volume, (20.0, "t")]
    write(str(tmp_path / "book"), [header, row, row])
    (tmp_path / "r.csv").write_text("Type,Contract,Spot\n20GP,900,1300\n")
    command = ["plan", "--shipments", "book", "--rates", "r.csv", "--json"]
    answer = json.loads(stochpack(*command).stdout)
    assert (answer["objective"], answer["warnings"]) == (1800, [])


@pytest.mark.parametrize("change", [-100, 100], ids=["understated", "overstated"])
def test_a_part_of_another_size_than_stated_is_refused(plan, tmp_path, change):
    path = tmp_path / "s.xlsx"
    write_xlsx(path, {"S": SHEET})
    archive = bytearray(path.read_bytes())
    # In the central directory, a part's size stands 22 bytes before its name.
    place = archive.rindex(b"xl/worksheets/sheet1.xml") - 22
    struct.pack_into("<I", archive, place, struct.unpack_from("<I", archive, place)[0] + change)
    path.write_bytes(archive)
    assert "is it damaged" in plan("s.xlsx", status=2).stderr


def test_a_sheet_of_several_batches_loses_no_cell(plan, tmp_path):
    rows = [HEADER] + [[f"V{row // 10}", "x", 1] for row in range(25_000)]
    write_xlsx(tmp_path / "s.xlsx", {"S": rows})
    assert json.loads(plan("s.xlsx", "--json").stdout)["history"]["total_volume"] == 25_000
    write_xlsx(tmp_path / "s.xlsx", {"S": [*rows, ["V1", "x", "=1+1"]]})
    assert 'row 25002, column "Volume (m³)": "a formula' in plan("s.xlsx", status=2).stderr


def test_contract_and_spot_may_have_a_sheet_each(stochpack, tmp_path):
    (tmp_path / "s.csv").write_text("ETD,CBM\nV1,30\nV2,30\nV2,30\n")
    sheets = {
        "Contract 2025": [["POL", "20GP"], ["Kobe", 900]],
        "Spot": [["POL", "Equipment", "Rate"], ["Kobe", "20' dry", 1300]],
    }
    command = ["plan", "--shipments", "s.csv", "--rates", "r.xlsx", "--json"]
    write_xlsx(tmp_path / "r.xlsx", sheets)
    answer = json.loads(stochpack(*command).stdout)
    assert (answer["objective"], answer["warnings"]) == (900 + 1300 / 2, [])
    write_xlsx(tmp_path / "r.xlsx", sheets | {"Contract 2024": sheets["Contract 2025"]})
    assert "--rates-sheet" in stochpack(*command, status=2).stderr


def test_day_numbers_of_a_1904_workbook_count_from_1904(plan, tmp_path):
    write_xlsx(tmp_path / "s.xlsx", {"S": [["ETD", "CBM"], [44201, 5]]}, mac_dates=True)
    history = json.loads(plan("s.xlsx", "--json", "--group-by", "week").stdout)["history"]
    assert history["departures"] == ["2025-W02"]


def test_a_workbook_of_loads_opens_on_its_warnings(plan, tmp_path):
    (tmp_path / "s.csv").write_text("ETD,Status,CBM\nV1,Shipped,8\nV1,Cancelled,7\n")
    plan("s.csv", "--loads", "loads.xlsx")
    assert "Status!=Cancelled" in openpyxl.load_workbook(tmp_path / "loads.xlsx").active["A1"].value
