//! The paper's model as a free-format MPS file.

use crate::error::{Error, Result, require};
use crate::lp::{Model, Sense};
use crate::mip::{self, Layout, Precision, Slot};
use crate::problem::{Instance, Options, Risk, Tender};

/// SCIP knows the objective in a .sto file by this name alone.
pub(super) const OBJECTIVE: &str = "OBJ";
/// HiGHS, SCIP, Gurobi and CPLEX read so much as infinite.
const INFINITE: f64 = 1e20;

/// Model (9)–(15) of the paper as an MPS file, with the risk and the ordering of `options`.
///
/// Columns are named `y_BIN`, `z_SCENARIO_BIN` and `x_SCENARIO_ITEM_BIN`, all counted from 0; in
/// `x` the spot bins follow the booked ones. The freight terms add `u_SCENARIO_BIN` for the use of a
/// booked bin and `l_SCENARIO_ITEM` for loose cargo. Suppliers add `s_SUPPLIER` for the selection, and
/// `w_TYPE_PRICE` for the idle bins that a rule calls for. Comments say which bins are of which type.
///
/// # Errors
/// If the model is past the limit on columns, or a price reaches 1e20.
pub fn export_mps(instance: &Instance, options: &Options) -> Result<String> {
    instance.refuse_windows("an export")?;
    let layout = Layout::new(instance, None)?;
    let model = mip::build(instance, &layout, options.risk, options.ordering, Precision::Exact);
    check_prices(&model, [&layout])?;
    let mut names = column_names(&layout);
    let risk_columns = model.columns.len() - names.len();
    names.extend((0..risk_columns).map(|index| format!("cvar_{index}")));
    Ok(legend(instance, &layout.booked) + &write(&model, &names))
}

/// The model of a whole tender as an MPS file, with the ordering of `options`.
///
/// `signed_CONTRACT` is 1 if a contract is signed. The columns of each part are those of [`export_mps`],
/// after `pPART_`.
///
/// # Errors
/// If `options` have a risk, or the model is past a limit.
pub fn export_tender_mps(tender: &Tender, options: &Options) -> Result<String> {
    tender.refuse_windows("an export")?;
    require!(options.risk == Risk::default(), "cvar", "this option does not apply to a tender");
    let (model, layouts) = mip::build_tender(tender, options.ordering)?;
    check_prices(&model, layouts.iter().map(|(_, layout)| layout))?;
    let mut names: Vec<String> =
        (0..tender.contracts().len()).map(|it| format!("signed_{it}")).collect();
    let mut comments = String::new();
    for (index, (part, (_, layout))) in tender.parts().iter().zip(&layouts).enumerate() {
        let mut own = column_names(layout);
        // A model has at least one column.
        own.resize(own.len().max(1), "none".to_owned());
        names.extend(own.iter().map(|name| format!("p{index}_{name}")));
        comments += &format!(
            "* p{index}: {}\n{}",
            in_a_comment(&part.name),
            legend(&part.instance, &layout.booked)
        );
    }
    Ok(comments + &write(&model, &names))
}

/// The `layouts` have the prices on the day as they are, and the `model` has them weighted.
pub(super) fn check_prices<'a>(
    model: &Model,
    layouts: impl IntoIterator<Item = &'a Layout>,
) -> Result<()> {
    let costs = model.columns.iter().map(|column| column.cost);
    let mut prices = layouts.into_iter().flat_map(Layout::day_prices).chain(costs);
    prices.find(|&price| price >= INFINITE).map_or(Ok(()), |price| {
        Err(Error::input(format!(
            "the model has a price of {price:e}, and solvers read {INFINITE:e} or more as infinite; \
             count in a larger unit, or leave out what is not on offer"
        )))
    })
}

fn column_names(layout: &Layout) -> Vec<String> {
    let mut names = layout.first_stage_names();
    for (s, columns) in layout.scenarios.iter().enumerate() {
        names.extend((0..columns.spot.len()).map(|k| format!("z_{s}_{k}")));
        for item in 0..columns.loose.len() {
            names.extend((0..columns.bins).map(|bin| format!("x_{s}_{item}_{bin}")));
        }
        for class in 0..columns.classes {
            names.extend((0..columns.bins).map(|bin| format!("c_{s}_{class}_{bin}")));
        }
        for (letter, columns) in [('u', &columns.used), ('l', &columns.loose)] {
            let present = (0..columns.len()).filter(|&index| columns[index].is_some());
            names.extend(present.map(|index| format!("{letter}_{s}_{index}")));
        }
    }
    names
}

fn in_a_comment(name: &str) -> String {
    /// Some readers take no long lines.
    const MOST_LETTERS: usize = 60;
    name.escape_default().take(MOST_LETTERS).collect()
}

/// Comments on the booked bins. Names of types appear nowhere else, so any name is safe.
pub(super) fn legend(instance: &Instance, booked: &[Slot]) -> String {
    let mut first = 0;
    let line = |same: &[Slot]| {
        let name = in_a_comment(instance.bin_types()[same[0].bin_type].name());
        first += same.len();
        format!("* y_{} to y_{}: {name}\n", first - same.len(), first - 1)
    };
    booked.chunk_by(|a, b| a.bin_type == b.bin_type).map(line).collect()
}

pub(super) fn row_name(row: usize) -> String {
    format!("r_{row}")
}

pub(super) fn write(model: &Model, names: &[String]) -> String {
    let mut text = format!("NAME stochpack\nROWS\n N  {OBJECTIVE}\n");
    let mut by_column = vec![Vec::new(); model.columns.len()];
    for (index, row) in model.rows.iter().enumerate() {
        let sense = match row.sense {
            Sense::AtMost => 'L',
            Sense::Equal => 'E',
            Sense::AtLeast => 'G',
        };
        text += &format!(" {sense}  {}\n", row_name(index));
        row.terms.iter().for_each(|&(column, value)| by_column[column].push((index, value)));
    }
    text += "COLUMNS\n";
    let mut in_integers = false;
    for ((column, name), entries) in model.columns.iter().zip(names).zip(by_column) {
        if std::mem::replace(&mut in_integers, column.integer) != column.integer {
            text += marker(column.integer);
        }
        text += &entry(name, OBJECTIVE, column.cost);
        text.extend(entries.into_iter().map(|(row, value)| entry(name, &row_name(row), value)));
    }
    text += if in_integers { marker(false) } else { "" };
    text += "RHS\n";
    let sides = model.rows.iter().enumerate().filter(|(_, row)| row.rhs != 0.0);
    text.extend(sides.map(|(index, row)| entry("RHS", &row_name(index), row.rhs)));
    text += "BOUNDS\n";
    let bounded = model.columns.iter().zip(names).filter(|(column, _)| column.upper.is_finite());
    text.extend(
        bounded.map(|(column, name)| format!(" UP {:<8}  {name:<8}  {}\n", "BOUND", column.upper)),
    );
    text + "ENDATA\n"
}

/// Short names stand in the columns of fixed MPS, which some readers try first.
pub(super) fn entry(column: &str, row: &str, value: f64) -> String {
    format!("    {column:<8}  {row:<8}  {value:?}\n")
}

fn marker(integers_follow: bool) -> &'static str {
    if integers_follow {
        "    MARKER    'MARKER'                 'INTORG'\n"
    } else {
        "    MARKER    'MARKER'                 'INTEND'\n"
    }
}
