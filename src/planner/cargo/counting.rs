//! What a row's size means beside a count: that of each piece, or of all.
//!
//! The user's word decides, then the heading, then another column that agrees with one meaning. With
//! none of these, the numbers themselves make one likely.

use statrs::statistics::Statistics;

use super::Context;
use super::figure::Figure;
use super::sizes::Sizes;
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::measure::{Amount, median};
use crate::planner::settings::{Per, Settings};
use crate::planner::table::{Column, Likely, Numbers, Table};
use crate::sheet::{Phrase, Quantity, Word};

const COUNT_ROLES: [&str; 3] = ["cartons", "pallets", "quantity"];
/// Two columns agree within this share, which allows for a carton's volume in three decimals.
const AGREEMENT: f64 = 0.05;
/// No carton or pallet takes this share of the largest container.
const LARGEST_PACKAGE: f64 = 0.05;
/// Rows that as pieces would fill so many containers are absurd; outsize pieces are unlikely sooner.
const ABSURD_CONTAINERS: f64 = 100.0;
const UNLIKELY_IF_OUTSIZE: f64 = 20.0;
/// With fewer rows, sizes can follow counts by chance.
const LEAST_FOR_A_TREND: usize = 12;

#[derive(Clone, Copy)]
pub(in crate::planner) struct Counting<'a> {
    pub per: Per,
    /// Whether the user, the heading or another column says so.
    pub is_settled: bool,
    /// Whether another column confirms the count too.
    pub is_witnessed: bool,
    count: Option<Numbers<'a>>,
    /// Turns units into cartons, where a figure is for each carton.
    per_carton: Option<Numbers<'a>>,
}

impl<'a> Counting<'a> {
    /// `largest` is the largest container's size, in m³ or kg.
    pub(super) fn infer(
        sizes: &Sizes<'a>,
        largest: f64,
        context: Context<'a>,
        findings: &mut Findings,
    ) -> Self {
        let (figure, settings) = (sizes.figure(), context.settings);
        let (heading, quantity) = (sizes.column().phrase(), figure.quantity);
        let are_sides = quantity == Quantity::Length;
        let told =
            settings.weight_per.filter(|_| quantity == Quantity::Weight).or(settings.volume_per);
        let stated = are_sides.then_some(Per::Piece).or(told).or(marked(heading));
        let witnessed =
            witness(sizes, context, findings).filter(|it| stated.is_none_or(|per| per == it.0));
        let prefers_packages = are_sides || stated == Some(Per::Row);
        let role =
            witnessed.and_then(|it| it.1).or(count_role(context.table, heading, prefers_packages));
        let unneeded = COUNT_ROLES.into_iter().chain(["per_carton"]).filter(|&it| Some(it) != role);
        findings.release(&unneeded.collect::<Vec<_>>());

        let settled = stated.or(witnessed.map(|(per, _)| per));
        let mut aside = Findings::default();
        let counting = Self {
            is_settled: settled.is_some(),
            is_witnessed: witnessed.is_some(),
            ..Self::by_role(role, heading, settled.unwrap_or(Per::Piece), context.table, &mut aside)
        };
        let Some(column) = counting.column() else { return counting };
        let several = Several::new(sizes, &counting, largest, context);
        // "Quantity" has always counted pieces of the row's volume, and "Cartons" never has.
        let is_of_an_order = heading.has(Word::Ship | Word::Order) && !sizes.column().is_named();
        let counts_units = role == Some("quantity");
        let is_usual =
            counts_units && column.is_named() && quantity == Quantity::Volume && !is_of_an_order;
        let likely =
            if is_usual && !several.are_absurd_as_pieces() { Per::Piece } else { Per::Row };
        let per = settled.unwrap_or(likely);
        let count =
            context.rows.iter().filter(|&&row| counting.at(row).is_ok_and(|n| n > 1)).count();
        if settled.is_none() && count > 0 {
            let doubt = guess_per(figure, column, per, findings);
            findings
                .extend((is_usual || !several.are_likely_totals(!counts_units)).then_some(doubt));
        }
        if per == Per::Piece {
            findings.extend(aside.diagnostics);
            findings.used.extend(aside.used);
            findings.tally("Rows read as several pieces, each of the row's volume", count);
        } else {
            findings.tally("Rows of several pieces, each kept together as one consignment", count);
        }
        Self { per, ..counting }
    }

    /// For rows whose size is their floor, which is never that of one piece.
    pub(super) fn of_whole_rows(table: &'a Table, findings: &mut Findings) -> Self {
        findings.release(&["cartons", "quantity", "per_carton"]);
        Self::by_role(None, Phrase::of(""), Per::Row, table, findings)
    }

    /// The count that goes with a figure whose `heading` says that it is for each piece.
    pub(in crate::planner) fn for_each(heading: Phrase, table: &'a Table) -> Self {
        let role = count_role(table, heading, false);
        Self::by_role(role, heading, Per::Piece, table, &mut Findings::default())
    }

    fn by_role(
        role: Option<&str>,
        heading: Phrase,
        per: Per,
        table: &'a Table,
        findings: &mut Findings,
    ) -> Self {
        let column = role.and_then(|role| table.role(role));
        let counts_units = |it: Column<'_>| {
            heading.has(Word::Carton) && !it.phrase().has(Word::Carton | Word::Pallet)
        };
        let ratio = table.role("per_carton").filter(|_| column.is_some_and(counts_units));
        findings.used.extend(ratio.map(|ratio| ("per_carton", ratio.index)));
        let [count, per_carton] = [column, ratio].map(|it| Some(Numbers::of_counts(it?, findings)));
        Self { per, is_settled: true, is_witnessed: false, count, per_carton }
    }

    pub(in crate::planner) fn column(&self) -> Option<Column<'a>> {
        self.count.map(|numbers| numbers.column)
    }

    pub(in crate::planner) fn has_ratio(&self) -> bool {
        self.per_carton.is_some()
    }

    /// 1 where nothing counts; or the column that is at fault, and why.
    pub(in crate::planner) fn at(&self, row: usize) -> Result<u64, (usize, &'static str)> {
        let count = |numbers: Option<Numbers<'_>>| {
            numbers.map_or(Ok(1), |it| it.count(row).map_err(|cause| (it.column.index, cause)))
        };
        Ok(count(self.count)?.div_ceil(count(self.per_carton)?))
    }
}

/// What a heading such as "Total CBM", "CBM per carton" or "CBM per order" says.
pub(in crate::planner) fn marked(heading: Phrase) -> Option<Per> {
    use Word::*;
    match () {
        _ if heading.has(Total | Any) => Some(Per::Row),
        _ if heading.has(Unit | Piece | Carton | Pallet) => Some(Per::Piece),
        _ if heading.has(Each) && heading.has(Ship | Order) => Some(Per::Row),
        _ => heading.has(Each).then_some(Per::Piece),
    }
}

/// Records what the `figure` is `taken` to be for, and returns the doubt about it.
pub(super) fn guess_per(
    figure: Figure<'_>,
    count: Column<'_>,
    taken: Per,
    findings: &mut Findings,
) -> Diagnostic {
    let set = |per| {
        move |settings: &mut Settings| match figure.quantity {
            Quantity::Weight => settings.weight_per = Some(per),
            _ => settings.volume_per = Some(per),
        }
    };
    let (name, count) = (figure.column().name(), count.name());
    let (reading, other, label) = match taken {
        Per::Piece => {
            ("that of each piece, and multiplied", Per::Row, "Read it as the row's total")
        }
        Per::Row => {
            ("the row's total, and not multiplied", Per::Piece, "Read it as that of each piece")
        }
    };
    let message = format!("{name:?} is taken as {reading} by {count:?}.");
    findings.guess(format!("{message} The figures make that likelier."), set(taken));
    let doubt = figure.column().warning(Code::PieceOrRow, message).with_all_readings();
    doubt.or_read(label, set(other)).or_confirm(set(taken))
}

/// The role of the column that counts what a figure with this heading is for.
fn count_role(table: &Table, heading: Phrase, prefers_packages: bool) -> Option<&'static str> {
    let order = match () {
        _ if table.is_told("quantity") => return table.role("quantity").map(|_| "quantity"),
        _ if heading.has(Word::Pallet) => ["pallets", "quantity", "cartons"],
        _ if heading.has(Word::Carton) => ["cartons", "quantity", "pallets"],
        _ if prefers_packages && !heading.has(Word::Piece | Word::Unit) => COUNT_ROLES,
        _ => ["quantity", "cartons", "pallets"],
    };
    order.into_iter().find(|role| table.role(role).is_some())
}

/// What a column of totals, or the sides, show the volume to mean, and by which count.
fn witness(
    sizes: &Sizes<'_>,
    context: Context<'_>,
    findings: &mut Findings,
) -> Option<(Per, Option<&'static str>)> {
    type OfRow<'f> = &'f dyn Fn(usize) -> Option<f64>;
    let table = context.table;
    let agree = |a: OfRow<'_>, b: OfRow<'_>| {
        let errors: Vec<f64> =
            context.sample().filter_map(|row| Some((a(row)? / b(row)? - 1.0).abs())).collect();
        !errors.is_empty()
            && 10 * errors.iter().filter(|&&error| error <= AGREEMENT).count() >= 9 * errors.len()
    };
    let linking_role = |each: OfRow<'_>, total: OfRow<'_>| {
        let links = |role: &&str| {
            table.role(role).is_some_and(|column| {
                let counts = Numbers::of_counts(column, &mut Findings::default());
                agree(&|row| Some(each(row)? * counts.count(row).ok()? as f64), total)
            })
        };
        COUNT_ROLES.into_iter().filter(|_| !table.is_told("quantity")).find(links)
    };
    let own = |row: usize| sizes.stated(row);
    if let Some(column) = table.role("total_volume").filter(|column| findings.uses(column.index)) {
        let totals = Figure::infer(
            (column, None),
            Quantity::Volume,
            Likely::Smaller,
            context,
            &mut Findings::default(),
        );
        let total = |row: usize| totals.get(row).map(Amount::metric);
        if let Some(role) = linking_role(&own, &total) {
            return Some((Per::Piece, Some(role)));
        } else if agree(&own, &total) {
            return Some((Per::Row, None));
        }
        findings.release(&["total_volume"]);
    }
    let one_box = |row: usize| sizes.of_sides(row).ok();
    let is_one_box = agree(&one_box, &own).then_some((Per::Piece, None));
    is_one_box.or_else(|| linking_role(&one_box, &own).map(|role| (Per::Row, Some(role))))
}

/// The rows that count several pieces, as pairs of the count and the stated size in largest containers.
struct Several(Vec<(f64, f64)>);

impl Several {
    fn new(sizes: &Sizes<'_>, counting: &Counting<'_>, largest: f64, context: Context<'_>) -> Self {
        let pair = |row: usize| Some((counting.at(row).ok()? as f64, sizes.stated(row)? / largest));
        Self(context.sample().filter_map(pair).filter(|&(count, _)| count > 1.0).collect())
    }

    /// As pieces, the usual row would fill more containers than anyone ships at once.
    fn are_absurd_as_pieces(&self) -> bool {
        median(self.0.iter().map(|(count, size)| count * size))
            .is_some_and(|containers| containers > ABSURD_CONTAINERS)
    }

    /// Many rows would be several containers of outsize packages, or the size grows with the count.
    fn are_likely_totals(&self, are_packages: bool) -> bool {
        let most = if are_packages { 2.0 } else { UNLIKELY_IF_OUTSIZE };
        let is_outsize =
            |&&(count, size): &&(f64, f64)| size > LARGEST_PACKAGE && count * size > most;
        let spread =
            |value: fn(&(f64, f64)) -> f64| self.0.iter().map(|row| value(row).ln()).variance();
        let follows_count = self.0.len() >= LEAST_FOR_A_TREND
            && spread(|row| row.1 / row.0) < spread(|row| row.1) / 2.0;
        !self.0.is_empty() && 3 * self.0.iter().filter(is_outsize).count() >= self.0.len()
            || follows_count
            || self.are_absurd_as_pieces()
    }
}
