//! A sweep's rows, grouped as the paper's tables group them.

use super::{Published, Row};
use crate::problem::Method;

/// The instances of one config.
pub(crate) struct Cell<'a> {
    pub rows: Vec<&'a Row>,
    pub published: Option<Published>,
}

impl Cell<'_> {
    /// The mean over the instances that have the figure.
    pub(crate) fn mean(&self, figure: impl Fn(&Row) -> Option<f64>) -> Option<f64> {
        let values: Vec<f64> = self.rows.iter().filter_map(|row| figure(row)).collect();
        (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
    }

    pub(crate) fn count(&self, figure: impl Fn(&Row) -> Option<f64>) -> usize {
        self.rows.iter().filter(|row| figure(row).is_some()).count()
    }
}

/// A run of the MIP, with the decomposition's run of the same instance if that is proven.
pub(crate) struct Pair<'a> {
    pub mip: &'a Row,
    pub exact: Option<&'a Row>,
}

impl Pair<'_> {
    /// How far the MIP's incumbent is above the optimum, in percent.
    pub(crate) fn excess_percent(&self) -> Option<f64> {
        Some(
            100.0
                * (self.mip.objective? / self.exact?.objective.filter(|&optimum| optimum > 0.0)?
                    - 1.0),
        )
    }

    /// Equation (16) as the paper had to compute it, against the MIP's incumbent.
    pub(crate) fn vss_against_incumbent(&self) -> Option<f64> {
        let incumbent = self.mip.objective.filter(|&incumbent| incumbent > 0.0)?;
        Some(100.0 * (self.exact?.evp_objective? - incumbent).abs() / incumbent)
    }
}

/// The cells of the decomposition or, if it never ran, of the MIP.
pub(crate) fn cells(rows: &[Row]) -> Vec<Cell<'_>> {
    let decomposed = rows.iter().any(|row| row.method == Method::LShaped);
    let mut chosen: Vec<&Row> =
        rows.iter().filter(|row| (row.method == Method::LShaped) == decomposed).collect();
    chosen.sort_by_key(|row| in_paper_order(row));
    let by_config = chosen.chunk_by(|a, b| a.config == b.config);
    by_config
        .map(|rows| Cell { rows: rows.to_vec(), published: Published::matching(rows[0]) })
        .collect()
}

pub(crate) fn pairs(rows: &[Row]) -> Vec<Pair<'_>> {
    let proves = |exact: &Row, mip: &Row| {
        let same_problem =
            exact.instance_hash == mip.instance_hash && exact.cvar.is_none() && mip.cvar.is_none();
        exact.method == Method::LShaped && exact.status == "optimal" && same_problem
    };
    let mut mips: Vec<&Row> = rows.iter().filter(|row| row.method == Method::Mip).collect();
    mips.sort_by_key(|row| in_paper_order(row));
    mips.into_iter()
        .map(|mip| Pair { mip, exact: rows.iter().find(|exact| proves(exact, mip)) })
        .collect()
}

fn in_paper_order(row: &Row) -> impl Ord + use<> {
    // Floats that are not negative sort as their bits do.
    (row.spread.clone(), row.alpha.map(f64::to_bits), row.scenarios, row.config.clone())
}
