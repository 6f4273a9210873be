//! The private readers, opened to the targets in fuzz/.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::experiment::config_file;
use crate::formats::toml_tree;
use crate::planner::{self, Percent, Period, Request, Settings, Source, Sources};

/// Reads a command line if the text opens with a null byte. Else it reads a config, and generates
/// its first instance if that is small.
pub fn settings(text: &str) {
    if let Some(words) = text.strip_prefix('\0') {
        return crate::cli::parse_arguments(words.split('\0'));
    }
    toml_tree::assert_reads_as_toml(text);
    let Ok(config) = config_file::parse(text) else { return };
    if config
        .generator
        .as_ref()
        .is_some_and(|family| family.scenarios * (family.items[1] + 10) < 2_000)
    {
        let Some(Ok(case)) = config.generate(0) else { return };
        let _ = config.solver.given_plan(&case.instance);
    }
}

/// Reads a file in any format as shipments. One that opens with a null byte is zipped first, since
/// checksums would stop every change: null bytes then divide the names and contents of its parts.
pub fn file(bytes: &[u8]) {
    const RATES: &[u8] = b"type,volume,contract_price,spot_price\nbox,70,60,100\n";
    let zipped = bytes.strip_prefix(b"\0").and_then(|parts| zip_parts(parts).ok());
    read(zipped.as_deref().unwrap_or(bytes), RATES, &[], &Settings::default());
}

fn read(shipments: &[u8], rates: &[u8], carriers: &[Vec<u8>], settings: &Settings) {
    let mut sources = Sources::new(Source::bytes("s", shipments), Source::bytes("r", rates));
    sources.carriers = carriers.iter().map(|bytes| Source::bytes("c", bytes.clone())).collect();
    let _ = planner::preview(&sources, &Request::new(settings.clone()));
}

fn zip_parts(parts: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut pieces = parts.split(|&byte| byte == 0);
    while let Some((name, content)) = pieces.next().zip(pieces.next()) {
        archive.start_file(String::from_utf8_lossy(name), stored)?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// Reads two spreadsheets, with options taken from the bits of `switches`.
pub fn spreadsheets(shipments: &[u8], rates: &[u8], switches: u8) {
    let is_on = |bit: u8| switches >> bit & 1 == 1;
    let settings = Settings {
        group_by: [None, None, Some(Period::Week), Some(Period::Month)][usize::from(switches % 4)],
        usable: Some(Percent::new(85.0)),
        split_oversize: is_on(2),
        skip_bad_rows: is_on(3),
        split: is_on(4).then_some(50.0),
        spot_markup: is_on(5).then_some(Percent::new(40.0)),
        loose_rate: is_on(6).then_some(90.0),
        surcharges: Vec::from_iter(is_on(7).then(|| "BAF".to_owned())),
        ..Settings::default()
    };
    read(shipments, rates, &[], &settings);
    let with_rules = Settings {
        class_by: Some("#3".to_owned()),
        apart: vec!["DG".to_owned()],
        limit: Vec::from_iter(is_on(4).then(|| "#4=#3".to_owned())),
        keep_together: is_on(5).then(|| "#1".to_owned()),
        ..settings.clone()
    };
    read(shipments, rates, &[], &with_rules);
    // One table can hold both the rates and the carriers' terms.
    read(shipments, rates, &[rates.to_vec()], &settings);
}
