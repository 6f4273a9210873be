//! A tender as one MIP: a binary that signs each contract, each part's own model, and the linking rows.

use super::booking;
use super::layout::Layout;
use super::model::build;
use super::numerics::{checked_bound, cost_scale};
use super::row_scale::Precision;
use crate::error::{Error, Result, require};
use crate::limits;
use crate::lp::{Column, MipEvent, Model, Row, Sense, solve_mip};
use crate::problem::{Award, Booking, Options, Recorder, Risk, Statistics, Stop, Tender};

/// The baseline: the whole model on HiGHS. Returns the best award, and HiGHS's own bound.
pub(crate) fn solve_tender(
    tender: &Tender,
    options: &Options,
    stop: &Stop,
    recorder: &mut Recorder<'_>,
) -> Result<(Option<Award>, f64)> {
    let (mut model, layouts) = build_tender(tender, options.ordering)?;
    let scale = cost_scale(model.columns.iter().map(|column| column.cost))?;
    model.columns.iter_mut().for_each(|column| column.cost *= scale);
    let (mut best, mut bound): (Option<Award>, f64) = (None, 0.0);
    let end = solve_mip(model, options.gap, options.mip_worker.as_deref(), stop, |event| {
        match event {
            MipEvent::Bound(scaled) => bound = bound.max(scaled / scale),
            MipEvent::Incumbent(values) => {
                let candidates = best.take().into_iter().chain(read(tender, &layouts, &values));
                best = candidates.min_by(|a, b| a.objective.total_cmp(&b.objective));
            }
        }
        recorder.record(bound, best.as_ref().map(|best| best.objective), Statistics::default());
    })?;
    let bound = checked_bound(end, best.as_ref().map(|best| best.objective), bound, scale)?;
    Ok((best, bound))
}

/// HiGHS's tolerance can let a bin hold too much, or a rule be broken, and then there is none.
fn read(tender: &Tender, layouts: &[(usize, Layout)], values: &[f64]) -> Option<Award> {
    let bookings = tender.parts().iter().zip(layouts).map(|(part, (first, layout))| {
        booking::read(&part.instance, layout, Risk::default(), values.get(*first..)?)
    });
    let bookings: Vec<Booking> = bookings.collect::<Option<_>>()?;
    let sums = tender.sums(bookings.iter().map(|it| it.plan.counts()).enumerate());
    tender.broken_rows(&sums).is_empty().then(|| Award::new(tender, bookings))
}

/// Its columns are those of the contracts, and then those of each part's layout, which comes with its first.
pub(crate) fn build_tender(
    tender: &Tender,
    ordering: bool,
) -> Result<(Model, Vec<(usize, Layout)>)> {
    let (limits, mut model) = (tender.booking_limits(), Model::default());
    check_within_reach(tender, &limits.bins)?;
    model.columns.extend(tender.contracts().iter().map(|contract| Column::binary(contract.fee)));
    let (mut layouts, mut of_sums) = (Vec::new(), vec![Vec::new(); tender.sum_count()]);
    for (index, part) in tender.parts().iter().enumerate() {
        let layout = Layout::up_to(&part.instance, None, Some(&limits.bins[index]));
        let layout = layout.map_err(|error| error.at(format!("parts[{index}]")))?;
        let own = build(&part.instance, &layout, Risk::default(), ordering, Precision::Exact);
        let (first, counters) = (model.columns.len(), layout.sourcing.counters(&layout.booked));
        for (bin_type, sum, amount) in tender.terms_of(index) {
            let of_type = counters.iter().filter(|counter| counter.bin_type == bin_type);
            of_sums[sum].extend(of_type.map(|counter| (first + counter.column, amount)));
        }
        append(&mut model, own, part.departures)?;
        layouts.push((first, layout));
    }
    for row in tender.linking_rows(&limits.units) {
        let by_sum = row.by_sum.iter().flat_map(|&(sum, factor)| {
            of_sums[sum].iter().map(move |&(column, amount)| (column, factor * amount))
        });
        let mut terms: Vec<(usize, i128)> = by_sum.chain(row.by_contract).collect();
        terms.sort_unstable();
        let of_column =
            |same: &[(usize, i128)]| (same[0].0, same.iter().map(|it| it.1).sum::<i128>() as f64);
        let terms = terms.chunk_by(|a, b| a.0 == b.0).map(of_column).filter(|term| term.1 != 0.0);
        model.rows.push(Row::new(terms, Sense::AtLeast, row.least as f64));
    }
    Ok((model, layouts))
}

/// The bins of a contract are switched off by their number, and MIP solvers lose true awards beside a great one.
fn check_within_reach(tender: &Tender, bins: &[Vec<u64>]) -> Result<()> {
    for (index, part) in tender.parts().iter().enumerate() {
        let useful = part.instance.useful_bookings();
        for (t, (most, useful)) in bins[index].iter().zip(useful).enumerate() {
            let (idle, limit) = (most.saturating_sub(useful), limits::MIP_IDLE_BINS);
            require!(
                idle <= limit,
                format!("parts[{index}].bins[{t}]"),
                "the rules could call for {idle} idle bins, past the limit of {limit} within which a MIP \
                 solver can be trusted; state `available`, or each contract's max_units"
            );
        }
    }
    Ok(())
}

/// Adds a part's model, with its costs for so many `departures`.
fn append(whole: &mut Model, part: Model, departures: f64) -> Result<()> {
    let first = whole.columns.len();
    if (first + part.columns.len()) as u64 > limits::MIP_COLUMNS {
        return Err(Error::input(format!(
            "its model is past the limit of {} columns",
            limits::MIP_COLUMNS
        )));
    }
    whole
        .columns
        .extend(part.columns.into_iter().map(|it| Column { cost: it.cost * departures, ..it }));
    for mut row in part.rows {
        row.terms.iter_mut().for_each(|(column, _)| *column += first);
        whole.rows.push(row);
    }
    Ok(())
}
