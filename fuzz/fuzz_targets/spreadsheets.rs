//! A byte of switches, the shipments, a form feed, and the rates.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&switches, files)) = bytes.split_first() else { return };
    let (shipments, rates) =
        files.split_at(files.iter().rposition(|&byte| byte == 12).unwrap_or(0));
    stochpack::fuzzing::spreadsheets(shipments, rates, switches);
});
