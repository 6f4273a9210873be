//! Small pairs of files, each with one habit of real exports, from tests/fixtures/habits. Their
//! figures are made up, and each cost is worked out from the figures, not by the program. Headings
//! and layouts follow SAP's delivery tables, forwarders' rate templates and public order histories.

use std::collections::BTreeMap;

use serde::Deserialize;

const USUAL_RATES: &str =
    "Equipment,Capacity (m3),Contract,Spot\n20DV,32,1100,1700\n40HQ,75,1900,3000\n";
const USUAL_SHIPMENTS: &str = "Sailing,Volume\nV1,50\nV2,50\nV3,50\nV4,50\nV4,20\n";
pub const FULL_SAILINGS: &str = "Sailing,CBM each,Pieces\nV1,60,4\nV2,60,4\nV3,60,4\nV4,60,4\n";
/// One 40HC a week on each of two lanes.
pub const THREE_WEEKS: &str = "ETD,POL,CBM\n2025-03-03,Ningbo,60\n2025-03-03,Busan,61\n\
    2025-03-10,Ningbo,62\n2025-03-10,Busan,63\n2025-03-17,Ningbo,64\n2025-03-17,Busan,65\n";
/// A year costs 260,000 with the cheaper one on each lane, and 265,200 with Alder alone.
pub const TWO_CARRIERS: &str = "Carrier,POL,Type,CBM,Contract,Spot\nAlder,Ningbo,40HC,76,2400,4200\n\
    Alder,Busan,40HC,76,2700,4200\nBirch,Ningbo,40HC,76,2600,4200\nBirch,Busan,40HC,76,2600,4200\n";
pub const THREE_CARRIERS: &str = "Carrier,Type,CBM,Contract,Spot\nAlder,40HC,70,1000,2000\n\
    Birch,40HC,70,1100,\nCedar,40HC,70,1300,\n";

/// Unless it `warns` or `stops`, a case gives its cost unaided, and without a warning.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Habit {
    /// Where a file is not given, the usual one stands in.
    #[serde(default)]
    pub shipments: String,
    #[serde(default)]
    pub rates: String,
    /// Is written as `c.csv`, for the flags to name.
    #[serde(default)]
    pub carriers: String,
    /// Likewise as `k.csv`.
    #[serde(default)]
    pub contracts: String,
    /// For every run.
    #[serde(default)]
    pub flags: Vec<String>,
    /// A part of a warning, or of the error.
    pub warns: Option<String>,
    pub stops: Option<String>,
    /// With these flags too, it gives its cost without a warning.
    #[serde(default)]
    pub settled_by: Vec<String>,
    pub cost: f64,
}

/// Each case, under its file's name and its own.
pub fn habits() -> BTreeMap<String, Habit> {
    let mut all = BTreeMap::new();
    for file in
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/habits")).unwrap()
    {
        let path = file.unwrap().path();
        let topic = path.file_stem().unwrap().to_str().unwrap();
        let usual = match topic {
            "terms" => [FULL_SAILINGS, THREE_CARRIERS],
            "contracts" => [THREE_WEEKS, TWO_CARRIERS],
            _ => [USUAL_SHIPMENTS, USUAL_RATES],
        };
        let own: BTreeMap<String, Habit> =
            toml::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
        for (name, mut habit) in own {
            for (text, usual) in [&mut habit.shipments, &mut habit.rates].into_iter().zip(usual) {
                if text.is_empty() {
                    *text = usual.to_owned();
                }
            }
            all.insert(format!("{topic}/{name}"), habit);
        }
    }
    all
}
