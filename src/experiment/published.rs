//! The figures of Tables 1–3 in Crainic, Gobbato, Perboli, Rei, Watson and Woodruff, "Bin Packing
//! Problems with Uncertainty on Item Characteristics", CIRRELT-2013-31.

use serde::Deserialize;

use super::Row;

/// One cell: the VSS, the gaps and the stage measures are in percent.
#[derive(Clone, Deserialize)]
pub(crate) struct Published {
    spread: String,
    alpha: f64,
    scenarios: usize,
    pub vss: f64,
    pub evp_seconds: f64,
    pub gap: f64,
    pub o_fs: f64,
    pub f_fs: f64,
    pub f_ss: f64,
    pub evp_gap: f64,
    pub evp_o_fs: f64,
    pub evp_f_fs: f64,
    pub evp_f_ss: f64,
}

impl Published {
    /// The cell with the row's spread, α and scenario count.
    pub(super) fn matching(row: &Row) -> Option<Self> {
        let reader = csv::Reader::from_reader(&include_bytes!("published.csv")[..]);
        reader.into_deserialize::<Self>().flatten().find(|cell| {
            (Some(&cell.spread), Some(cell.alpha), Some(cell.scenarios))
                == (row.spread.as_ref(), row.alpha, row.scenarios)
        })
    }
}
