//! The answer of `load` as plain data: the JSON document, from which the text, the page and the workbook are made too.
//! `sheets` lays it out for the last of those.

mod sheets;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::error::Result;
use crate::experiment::Outcome;
use crate::formats::FORMAT;
use crate::planner::history::{Lane, Portfolio, Unpriced};
use crate::planner::left_behind::{Mark, pieces_in_words};
use crate::planner::measure::tidy;
use crate::planner::open_orders::OpenOrders;
use crate::planner::pieces::Piece;
use crate::planner::total::Total;
use crate::planner::workbook::Syntax;
use crate::problem::{Booking, DayCosts, Stage, Status};

#[derive(Serialize)]
pub(crate) struct LoadList<'a> {
    format: u32,
    #[serde(flatten)]
    pub total: Total,
    /// Its day, if that is known.
    pub departure: Option<String>,
    pub lanes: Vec<LaneList<'a>>,
    /// Those that are dated after the departure, have no rates, or were skipped.
    pub rows_not_loaded: usize,
    #[serde(skip)]
    untouched: Vec<usize>,
    lanes_without_rates: &'a [Unpriced],
}

/// Without a cost, it has no loads, and all its cargo is left behind.
#[derive(Serialize)]
pub(crate) struct LaneList<'a> {
    pub lane: &'a str,
    pub status: Status,
    /// With the booking.
    pub objective: Option<f64>,
    pub cost_on_the_day: DayCosts,
    /// By type: the spot containers, and the booked ones that stay empty.
    pub buy: BTreeMap<&'a str, u64>,
    pub cancel: BTreeMap<&'a str, u64>,
    pub containers: Vec<Container<'a>>,
    pub loose: Vec<Consignment<'a>>,
    pub left_behind: Vec<Consignment<'a>>,
}

#[derive(Serialize)]
pub(crate) struct Container<'a> {
    #[serde(rename = "type")]
    pub bin_type: &'a str,
    pub stage: Stage,
    pub volume: f64,
    pub weight: f64,
    pub items: Vec<Consignment<'a>>,
}

/// Some pieces of one row of the orders.
#[derive(Serialize)]
pub(crate) struct Consignment<'a> {
    pub id: &'a str,
    /// Such as "8-10 of 10".
    pub pieces: String,
    pub volume: f64,
    pub weight: f64,
    pub source_row: usize,
    /// How many departures it may miss, this one included.
    pub may_wait: u64,
    /// The day of the last one that it may take, if that is known.
    pub until: Option<String>,
    #[serde(skip)]
    index: usize,
    #[serde(skip)]
    numbers: (usize, usize, usize),
}

impl<'a> LoadList<'a> {
    /// Nothing unless the `portfolio` is one of open orders.
    pub(crate) fn new(portfolio: &'a Portfolio, outcomes: &'a [Outcome]) -> Option<Self> {
        let orders = portfolio.open_orders.as_ref()?;
        let pieces = portfolio.lanes.iter().flat_map(|lane| &lane.history.pieces[0]);
        let rows = pieces.flat_map(|it| {
            if it.members.is_empty() { std::slice::from_ref(it) } else { &it.members }
        });
        let in_lanes: FxHashSet<usize> = rows.map(|piece| piece.index).collect();
        let untouched =
            Vec::from_iter(orders.all.iter().copied().filter(|it| !in_lanes.contains(it)));
        let lanes = portfolio.lanes.iter().zip(outcomes);
        Some(Self {
            format: FORMAT,
            total: Total::of(outcomes),
            departure: orders.date.map(|date| date.to_string()),
            lanes: lanes.map(|(lane, outcome)| LaneList::new(lane, outcome, orders)).collect(),
            rows_not_loaded: untouched.len(),
            untouched,
            lanes_without_rates: &portfolio.unpriced,
        })
    }

    /// The file of all the `orders` of which something stays.
    pub(in crate::planner) fn left_behind(
        &self,
        orders: &OpenOrders,
        syntax: Syntax,
    ) -> Result<Vec<u8>> {
        let mut marks = BTreeMap::<usize, Mark>::new();
        for left in self.lanes.iter().flat_map(|lane| &lane.left_behind) {
            let (mark, (first, last, in_all)) =
                (marks.entry(left.index).or_default(), left.numbers);
            mark.numbers.push(first..=last);
            (mark.volume, mark.weight) = (mark.volume + left.volume, mark.weight + left.weight);
            (mark.pieces_in_all, mark.may_wait) = (in_all, left.may_wait.saturating_sub(1));
            mark.until = orders.date_after(left.may_wait);
        }
        let mut rows = Vec::from_iter(marks.iter().map(|(&row, mark)| (row, Some(mark))));
        rows.extend(self.untouched.iter().map(|&row| (row, orders.marks.of(row))));
        rows.sort_by_key(|&(row, _)| row);
        orders.rows.file(syntax, &rows)
    }
}

impl<'a> LaneList<'a> {
    fn new(lane: &'a Lane, Outcome { solution, .. }: &'a Outcome, orders: &OpenOrders) -> Self {
        let mut taken = Taken { pieces: &lane.history.pieces[0], counts: Vec::new(), orders };
        taken.counts = vec![0; taken.pieces.len()];
        let mut list = Self {
            lane: lane.name(),
            status: solution.status,
            objective: solution.objective(),
            cost_on_the_day: DayCosts::default(),
            buy: BTreeMap::new(),
            cancel: BTreeMap::new(),
            containers: Vec::new(),
            loose: Vec::new(),
            left_behind: Vec::new(),
        };
        if let Some(booking) = &solution.booking {
            list.add_loads(lane, booking, &mut taken);
        }
        for (item, piece) in taken.pieces.iter().enumerate() {
            list.left_behind.extend(taken.next(item, piece.copies - taken.counts[item]));
        }
        list
    }

    fn add_loads(&mut self, lane: &'a Lane, booking: &'a Booking, taken: &mut Taken<'a, '_>) {
        let (instance, loading) = (&lane.case.instance, &booking.scenarios[0]);
        let mut consignments = |positions: &[usize]| -> Vec<Consignment<'a>> {
            let mut items = Vec::from_iter(positions.iter().map(|&it| loading.origin(0, it).item));
            items.sort_unstable();
            items.chunk_by(|a, b| a == b).flat_map(|same| taken.next(same[0], same.len())).collect()
        };
        self.cost_on_the_day = booking.recourse_by_kind(instance);
        self.cancel.extend(booking.plan.iter());
        for bin in loading.booked_first() {
            let (bin_type, items) =
                (instance.bin_types()[bin.bin_type].name(), consignments(&bin.items));
            match bin.stage {
                Stage::Booked => *self.cancel.entry(bin_type).or_default() -= 1,
                Stage::Spot => *self.buy.entry(bin_type).or_default() += 1,
            }
            let [volume, weight] = Consignment::totals(&items);
            self.containers.push(Container { bin_type, stage: bin.stage, volume, weight, items });
        }
        self.cancel.retain(|_, count| *count > 0);
        self.loose = consignments(&loading.loose);
    }
}

impl Consignment<'_> {
    /// How many rows of the orders they are of.
    pub(crate) fn rows(all: &[Self]) -> usize {
        all.iter().map(|it| it.index).collect::<FxHashSet<_>>().len()
    }

    /// The volume and the weight.
    pub(crate) fn totals(all: &[Self]) -> [f64; 2] {
        let sum = |figure: fn(&Self) -> f64| tidy(all.iter().fold(0.0, |sum, it| sum + figure(it)));
        [sum(|it| it.volume), sum(|it| it.weight)]
    }
}

/// Hands out the copies of each item in the order of their numbers.
struct Taken<'a, 'orders> {
    pieces: &'a [Piece],
    counts: Vec<usize>,
    orders: &'orders OpenOrders,
}

impl<'a> Taken<'a, '_> {
    /// An order that is kept together has a consignment for each of its members.
    fn next(&mut self, item: usize, copies: usize) -> Vec<Consignment<'a>> {
        let (whole, before) = (&self.pieces[item], self.counts[item]);
        self.counts[item] += copies;
        let consignment = |piece: &'a Piece, before: usize, copies: usize| {
            let (first, in_all) = (piece.number.0 + before, piece.number.1);
            let last = first + copies - 1;
            Consignment {
                id: &piece.id,
                pieces: pieces_in_words(&[first..=last], in_all),
                volume: tidy(piece.volume * copies as f64),
                weight: tidy(piece.weight * copies as f64),
                source_row: piece.row,
                may_wait: whole.may_wait,
                until: self.orders.date_after(whole.may_wait).map(|date| date.to_string()),
                index: piece.index,
                numbers: (first, last, in_all),
            }
        };
        match &whole.members[..] {
            _ if copies == 0 => Vec::new(),
            [] => vec![consignment(whole, before, copies)],
            members => members.iter().map(|it| consignment(it, 0, it.copies)).collect(),
        }
    }
}
