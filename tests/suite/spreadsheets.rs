//! Text spreadsheets as people save them. Workbooks are tested in tests/e2e.

use crate::diagnostics::pasted;
use crate::planner::{RATES, plan};

const CLEAN: &str = "departure,volume\n2025-01-06,4.5\n2025-01-06,7.25\n2025-02-17,9\n";

/// The instance that was read.
#[track_caller]
fn instance(shipments: impl AsRef<[u8]>, rates: impl AsRef<[u8]>, flags: &str) -> String {
    let (run, folder) = plan(shipments, rates, &format!("{flags} --save-instance i.json"));
    run.ends(0);
    folder.read("i.json")
}

#[test]
fn every_form_of_the_shipments_reads_as_the_clean_one() {
    let clean = instance(CLEAN, RATES, "");
    let german = "Abfahrt;Volumen (m³);Bemerkung\r\n06.01.2025;4,5 m³;Größe\r\n06.01.2025;7,25;\r\n17.02.2025;9,00;\r\n";
    let forms: [Vec<u8>; 13] = [
        format!("\u{feff}{CLEAN}").into(),
        CLEAN.replace('\n', "\r").into(),
        format!("\u{feff}{}", CLEAN.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("sep=|\n{}", CLEAN.replace(',', "|")).into(),
        german.into(),
        encoding_rs::WINDOWS_1252.encode(german).0.into(),
        "Shipments, 2025\n\nNote, CBM ,  ETD\n\"a,\nb\",4.5,1/6/25 8:00 AM\n,,\n,7.25,1/6/25 17:00\n,9,2/17/25\n".into(),
        "SAILING DATE,Volume m3\n6 Jan 2025,\"4,5\"\n\"January 6, 2025\",\"7,25\"\n17-Feb-25,9 cbm\n".into(),
        format!("{CLEAN}Grand Total,20.75\n").into(),
        format!("{CLEAN},20.75\n").into(),
        format!("{CLEAN}departure,volume\nExported by the freight desk\n").into(),
        "departure,volume\n45663.25,4.5\n45663.5,7.25\n45705,9\n".into(),
        "departure,volume\n2025-02-17,9\n2025-01-06,4.5\n2025-01-06,7.25\n".into(),
    ];
    for form in forms {
        assert_eq!(instance(&form, RATES, ""), clean, "{}", String::from_utf8_lossy(&form));
    }
    assert_eq!(
        instance(
            CLEAN.replace("departure,volume", "Tag,Raum"),
            RATES,
            "--column departure=tag --column volume=Raum"
        ),
        clean
    );
}

#[test]
fn every_form_of_the_rates_reads_as_the_clean_one() {
    let clean = instance(CLEAN, "type,volume,contract_price,spot_price\nbox,10,1408,1959.5\n", "");
    for (rates, flags) in [
        (
            "Container type;Capacity (CBM);Spot rate (EUR);Contract rate\nbox;10,0;1.959,50 €;1 408 €\n",
            "",
        ),
        ("type,volume,Contract Price,Spot Price\nbox,10 m3,\"$1,408.00\",\"USD 1,959.5\"\n", ""),
        ("type,volume,contract_price,spot_price\nbox,10,\"1,408\",1959.5\n", "--decimal point"),
    ] {
        assert_eq!(instance(CLEAN, rates, flags), clean, "{rates}");
    }
}

#[test]
fn what_is_left_out_gets_a_notice() {
    plan(format!("{CLEAN}Total,20.75\n"), RATES, "")
        .0
        .ends(0)
        .says(&["3 rows", "Row 5 is left out as a totals row"]);
    plan("departure,volume\nTotal Eclipse,5\n", RATES, "").0.ends(0).says(&["from Total Eclipse"]);
}

#[test]
fn an_ambiguous_number_is_settled_by_its_column_or_by_a_flag() {
    let doubtful = "departure;volume\n1;1,234\n";
    plan(doubtful, RATES, "").0.ends(2).says(&[
        "row 2",
        "\"1,234\" is 1234 with a decimal point",
        "Read it as 1.234: --decimal comma",
    ]);
    assert!(instance(doubtful, RATES, "--decimal comma").contains("[1.234]"));
    assert!(instance(format!("{doubtful}1;2,5\n"), RATES, "").contains("[1.234,2.5]"));
}

#[test]
fn an_ambiguous_date_stops_the_run_only_where_it_matters() {
    let doubtful = "departure,volume\n03/04/2025,5\n04/03/2025,5\n";
    plan(doubtful, RATES, "").0.ends(0).says(&["2 departures", "needs their order. [See --dates]"]);
    plan(doubtful, RATES, "--group-by week").0.ends(2).says(&[
        "\"03/04/2025\"",
        "--dates day-first",
        "--dates month-first",
    ]);
    plan(doubtful, RATES, "--group-by month --dates day-first")
        .0
        .ends(0)
        .says(&["from 2025-03 to 2025-04"]);
    plan(format!("{doubtful}2025-04-03,1\n"), RATES, "").0.ends(2).says(&["--dates day-first"]);
}

#[test]
fn units_are_converted_or_questioned() {
    let litres = "departure,volume (litres)\n1,2500\n";
    assert!(instance(litres, RATES.replace("volume", "volume (m3)"), "").contains("[2.5]"));
    plan(litres, RATES, "").0.ends(2).says(&["r.csv: row 2", "has no unit"]);
    plan(CLEAN, RATES.replace("60,100", "€60,$100"), "").0.ends(2).says(&["another currency"]);
}

#[test]
fn all_bad_rows_are_listed_at_once() {
    let shipments = "departure,volume,quantity\n2025-01-06,abc,1\n\n2025-02-30,-4,1.5\n,5 kg,1\n2025-01-06,4,5,1\n2025-01-06,,1\n2025-01-06,4,1\n";
    plan(shipments, format!("{RATES}big,0,x,1\nBOX,10,70,100\n"), "").0.ends(2).says(&[
        "s.csv: row 2, column \"volume\": \"abc\" is not a number",
        "row 4, column \"departure\": \"2025-02-30\" is not a date",
        "row 4, column \"volume\": \"-4\" is not above 0",
        "row 4, column \"quantity\": \"1.5\" is not a whole number",
        "row 5, column \"departure\": the empty cell",
        "\"5 kg\" is not a volume",
        "row 6: \"1\" has no heading",
        "row 7, column \"volume\": the empty cell",
        "r.csv: row 3, column \"contract_price\": \"x\" is not a number",
        "r.csv: row 4, column \"type\": \"BOX\" has a row already",
    ]);
    plan(format!("departure,volume\n{}", "1,x\n".repeat(500)), RATES, "")
        .0
        .ends(2)
        .says(&["500 rows cannot be read", "480 more"]);
}

#[test]
fn a_dated_row_is_a_total_only_if_it_is_the_sum() {
    let shipments =
        "departure,customer,volume\nV1,a,2\nV1,b,3\nV1,Total,5\nV2,a,4\nV2,Total,1\nAverage,,5\n";
    plan(shipments, RATES, "").0.ends(0).says(&[
        "total volume of 10",
        "Row 4 is left out",
        "Row 7 is left out",
    ]);
}

#[test]
fn headings_and_columns_that_change_a_numbers_meaning_are_heeded() {
    let metres = RATES.replace("volume", "CBM");
    assert!(instance("ETD,volume,UOM\n1,2500,ltr\n1,3,CBM\n", metres, "").contains("[2.5,3]"));
    assert!(instance("ETD,Qty,Volume (total)\n1,3,6\n", RATES, "").contains("[6]"));
    let pallets = instance("ETD,Pallets,Volume (per pallet)\n1,3,2\n", RATES, "");
    assert!(pallets.contains(r#""items":[2],"copies":[3]"#), "{pallets}");
    for (shipments, rates, message) in [
        ("ETD,volume\nV1,3\nTBC,2\n", RATES, "\"TBC\" names no departure"),
        (CLEAN, "type,volume,contract,Spot (per CBM)\nbox,10,60,9\n", "one whole container"),
        (CLEAN, "type,volume,contract,Spot (USD '000)\nbox,10,60,9\n", "one whole container"),
        (
            CLEAN,
            "type,volume,contract,spot,currency\na,10,6,9,USD\nb,10,6,9,CNY\n",
            "another currency",
        ),
    ] {
        plan(shipments, rates, "").0.ends(2).says(&[message]);
    }
    let swallowing = "ETD,volume,note\n1,5,\"\n2,5,\"\n";
    plan(swallowing, RATES.replace("60,", ","), "")
        .0
        .ends(0)
        .says(&["first in row 2", "No contract price, so not offered that way: \"box\""]);
}

#[test]
fn a_stray_byte_in_utf8_is_not_taken_for_a_code_page() {
    let shipments = ["departure,volume\nÅbo–Göteborg,5\nV".as_bytes(), b"\xe9,5\n"].concat();
    plan(shipments, RATES, "").0.ends(2).says(&["line 3: this is not UTF-8"]);
}

#[test]
fn a_file_without_a_clear_table_is_refused() {
    for (shipments, message) in [
        ("Zug,volume\n2025-01-06,5\n", "no departure column among \"Zug\", \"volume\""),
        ("ETD,sailing date,volume\n1,2,5\n", "both \"ETD\" and \"sailing date\""),
        ("departure,volume,note\n1,5,\"open\n2,5,\n", "row 2: a quotation mark"),
        ("departure,volume each,quantity\n1,5,1e12\n", "past the limit"),
        ("departure,volume\n", "no rows below the header"),
        ("departure,volume\n-,-\n", "names no departure"),
        ("departure,volume\n1,1e300\n", "is too large"),
        ("", "it is empty"),
        ("PK\u{3}\u{4}broken", "cannot be read as a workbook"),
    ] {
        plan(shipments, RATES, "").0.ends(2).says(&["s.csv", message]);
    }
}

#[test]
fn all_missing_columns_come_with_a_command_that_runs() {
    let shipments = "Ref,Gone,Room's use\nA1,2025-01-06,4.5\n";
    let rates = "Box,Holds,Our deal,Their ask\n20GP,33,900,1400\n";
    let (run, folder) = plan(shipments, rates, "--json");
    let run = run.ends(2).says(&[
        "s.csv: row 1: there is no departure column",
        "\"Gone\" holds \"2025-01-06\"",
        "there is no volume column",
        "r.csv: row 1: there is no contract_price column",
        "there is no spot_price column",
    ]);
    let history = &pasted(&run, &folder).json()["history"];
    assert_eq!(history["shipments"]["columns"]["volume"], "Room's use");
    assert_eq!(history["rates"]["columns"]["contract_price"], "Our deal");
}

#[test]
fn web_pages_and_xml_read_as_the_clean_file() {
    let html = "<!DOCTYPE html><style>td{x:'<td>'}</style><table><tr><td>Logo<td>
        <TABLE><thead><tr><th colspan=2>Report</th></tr><tr><th>Sailing<br>date<th>Note<th>Volume</thead>
        <tr><td rowspan=2>2025-01-06<td>R&amp;D<td><b>4.5</b>&nbsp;
        <tr><td><td x:num=\"7.25\">7.3
        <tr><td colspan=2>2025-02-17<td>9</TABLE></table>";
    let cell =
        |kind: &str, text: &str| format!("<Cell><Data ss:Type=\"{kind}\">{text}</Data></Cell>");
    let row = |day: &str, volume: &str| {
        let comment = "<Comment><Data>99</Data></Comment></Cell>";
        let volume = cell("Number", volume)
            .replace("<Cell>", "<Cell ss:Index=\"3\">")
            .replace("</Cell>", comment);
        format!("<Row>{}{volume}</Row>", cell("DateTime", &format!("{day}T08:00:00.000")))
    };
    let xml = format!(
        "<?xml version=\"1.0\"?><Workbook xmlns:ss=\"urn:schemas-microsoft-com:office:spreadsheet\">
        <Worksheet ss:Name=\"A &amp; B\"><Table><Row ss:Index=\"4\">{}{}</Row>{}{}{}</Table></Worksheet></Workbook>",
        cell("String", "E&#84;D").replace("<Cell>", "<Cell ss:MergeAcross=\"1\">"),
        cell("String", "Volume"),
        row("2025-01-06", "4.5"),
        row("2025-01-06", "7.25"),
        row("2025-02-17", "9"),
    );
    let from_1904 = "departure,volume\n44201,4.5\n44201,7.25\n44243,9\n";
    for (form, flags) in [(html, ""), (&xml, ""), (from_1904, "--dates 1904")] {
        assert_eq!(instance(form, RATES, flags), instance(CLEAN, RATES, ""), "{form}");
    }
    plan(&xml[..xml.len() - 40], RATES, "").0.ends(2).says(&["cannot be read as a workbook"]);
}

#[test]
fn an_accent_compares_equal_however_it_is_stored() {
    let shipments = "ETD,E\u{301}tat,volume\n1,Livre\u{301},5\n1,Livré,3\n1,Perdu,2\n";
    assert!(instance(shipments, RATES, "--where État=livré").contains("[5,3]"));
}

#[test]
fn code_pages_go_by_their_usual_names() {
    let encoded =
        |encoding: &'static encoding_rs::Encoding, text| encoding.encode(text).0.into_owned();
    for (names, departure, bytes) in [
        (&["850", "cp850", "IBM850"][..], "Süd", b"S\x81d".to_vec()),
        (&["932", "cp932", "shift_jis"], "神戸丸", encoded(encoding_rs::SHIFT_JIS, "神戸丸")),
        (&["936", "CP936", "gbk"], "东方号", encoded(encoding_rs::GBK, "东方号")),
        (&["949", "cp949", "ms949"], "한진호", encoded(encoding_rs::EUC_KR, "한진호")),
    ] {
        let shipments = [b"departure,volume\n", &bytes[..], b",5\n"].concat();
        for name in names {
            assert!(
                instance(&shipments, RATES, &format!("--encoding {name}")).contains(departure),
                "{name}"
            );
        }
    }
}
