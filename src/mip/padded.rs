//! One model of two stages, whose rows and columns are the same in every scenario.
//!
//! It has as many items and spot bins as any scenario. A scenario switches the surplus off through
//! right-hand sides, since not every reader of SMPS takes random bounds.

use super::layout::Layout;
use super::packing::{Bin, Item, PLACEHOLDER, PackingRows, add_use, classes_apart};
use super::row_scale::Precision;
use crate::error::{Error, Result};
use crate::limits;
use crate::lp::{Column, Model, Row, Sense};
use crate::problem::{Instance, Piece, Risk, Room};

/// The columns are y, the suppliers' and the CVaR's threshold; then its excess, z, x, c, u and l. Both CVaR columns
/// are always there, so that neither stage is ever empty.
pub(crate) struct Padded<'a> {
    instance: &'a Instance,
    layout: &'a Layout,
    risk: Risk,
    packing: PackingRows,
    items: usize,
    /// So many have a column c in each bin.
    classes: usize,
    spot_types: Vec<usize>,
    /// The booked bins that have a column u.
    watched: Vec<usize>,
    /// All items have a column l, or none has.
    loose_items: usize,
    /// For each type, whether it loses booked bins in some scenario.
    has_no_shows: Vec<bool>,
}

/// All that differs between scenarios. `None` is what the scenario lacks.
struct Day {
    /// So many items exist.
    items: usize,
    /// The core has none.
    pieces: Vec<Piece>,
    loose_prices: Vec<Option<f64>>,
    spot_prices: Vec<Option<f64>>,
    booked_shapes: Vec<Room>,
    turn_up: Vec<u64>,
}

impl<'a> Padded<'a> {
    pub(crate) fn new(instance: &'a Instance, layout: &'a Layout, risk: Risk) -> Result<Self> {
        let (scenarios, types) = (instance.scenarios(), instance.bin_types());
        let items =
            scenarios.iter().map(|scenario| scenario.copy_count() as usize).max().unwrap_or(0);
        let classes = classes_apart(instance).len();
        let most_of = |bin_type| {
            let days = layout.scenarios.iter();
            let counts = days.map(|day| day.spot.iter().filter(|k| k.bin_type == bin_type).count());
            std::iter::repeat_n(bin_type, counts.max().unwrap_or(0))
        };
        let spot_types: Vec<usize> = (0..types.len()).flat_map(most_of).collect();
        check_size([scenarios.len(), items + classes + 1, layout.booked.len() + spot_types.len()])?;

        let arrivals = |bin_type: usize| scenarios.iter().map(move |s| s.arrivals()[bin_type]);
        let has_no_shows: Vec<bool> =
            (0..types.len()).map(|t| arrivals(t).any(|arrival| arrival.most < u64::MAX)).collect();
        // A column u for lost room too keeps every random entry in the second stage's columns.
        let loses_room = |t: usize| arrivals(t).any(|arrival| arrival.shape != types[t].shape());
        let is_watched: Vec<bool> = (0..types.len())
            .map(|t| types[t].use_cost() > 0.0 || has_no_shows[t] || loses_room(t))
            .collect();
        let watched =
            (0..layout.booked.len()).filter(|&j| is_watched[layout.booked[j].bin_type]).collect();
        let loose_items = if instance.has_loose_cargo() { items } else { 0 };
        let packing = PackingRows::new(instance, Precision::Exact);
        Ok(Self {
            instance,
            layout,
            risk,
            packing,
            items,
            classes,
            spot_types,
            watched,
            loose_items,
            has_no_shows,
        })
    }

    pub(crate) fn first_stage_columns(&self) -> usize {
        self.layout.sourcing.end() + 1
    }

    pub(crate) fn first_stage_rows(&self) -> usize {
        self.first_stage().rows.len()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let y = self.layout.first_stage_names().into_iter();
        let z = (0..self.spot_types.len()).map(|k| format!("z_{k}"));
        let x = (0..self.items)
            .flat_map(|item| (0..self.bins()).map(move |bin| format!("x_{item}_{bin}")));
        let c = (0..self.classes)
            .flat_map(|class| (0..self.bins()).map(move |bin| format!("c_{class}_{bin}")));
        let u = self.watched.iter().map(|j| format!("u_{j}"));
        let l = (0..self.loose_items).map(|item| format!("l_{item}"));
        let cvar = ["var", "excess"].map(str::to_owned);
        y.chain(cvar).chain(z).chain(x).chain(c).chain(u).chain(l).collect()
    }

    pub(crate) fn core(&self) -> Model {
        let types = self.instance.bin_types();
        self.model(&Day {
            items: self.items,
            pieces: Vec::new(),
            loose_prices: vec![Some(PLACEHOLDER); self.loose_items],
            spot_prices: vec![Some(PLACEHOLDER); self.spot_types.len()],
            booked_shapes: types.iter().map(|bin| bin.shape()).collect(),
            turn_up: vec![self.layout.booked.len() as u64; types.len()],
        })
    }

    pub(crate) fn scenario(&self, index: usize) -> Model {
        let scenario = &self.instance.scenarios()[index];
        let mut offered = self.layout.scenarios[index].spot.iter().peekable();
        let spot_price = |&t: &usize| offered.next_if(|k| k.bin_type == t).map(|k| k.price);
        let all_booked = self.layout.booked.len() as u64;
        let items = &self.layout.scenarios[index].items;
        self.model(&Day {
            items: items.len(),
            pieces: items.iter().map(|&item| scenario.piece(item)).collect(),
            loose_prices: (0..self.loose_items)
                .map(|copy| scenario.loose_price(*items.get(copy)?))
                .collect(),
            spot_prices: self.spot_types.iter().map(spot_price).collect(),
            booked_shapes: scenario.arrivals().iter().map(|arrival| arrival.shape).collect(),
            turn_up: scenario.arrivals().iter().map(|type_| type_.most.min(all_booked)).collect(),
        })
    }

    fn bins(&self) -> usize {
        self.layout.booked.len() + self.spot_types.len()
    }

    fn z(&self, spot_bin: usize) -> usize {
        self.first_stage_columns() + 1 + spot_bin
    }

    fn x(&self, item: usize, bin: usize) -> usize {
        self.z(self.spot_types.len()) + item * self.bins() + bin
    }

    fn c(&self, class: usize, bin: usize) -> usize {
        self.x(self.items + class, bin)
    }

    fn u(&self, booked_bin: usize) -> Option<usize> {
        Some(self.c(self.classes, 0) + self.watched.binary_search(&booked_bin).ok()?)
    }

    fn l(&self, item: usize) -> usize {
        self.c(self.classes, 0) + self.watched.len() + item
    }

    fn model(&self, day: &Day) -> Model {
        let (booked, types) = (&self.layout.booked, self.instance.bin_types());
        let spot = day.spot_prices.iter().enumerate().map(|(k, &price)| (self.z(k), price));
        let loose = day.loose_prices.iter().enumerate().map(|(i, &price)| (self.l(i), price));
        let offers: Vec<(usize, Option<f64>)> = spot.chain(loose).collect();
        let used: Vec<Option<usize>> = (0..booked.len()).map(|j| self.u(j)).collect();
        let use_costs =
            used.iter().zip(booked).filter_map(|(&u, j)| Some((u?, types[j.bin_type].use_cost())));
        let prices = offers.iter().map(|&(column, price)| (column, price.unwrap_or(PLACEHOLDER)));

        let mut model = self.objective(prices.chain(use_costs).collect());
        for (column, price) in offers {
            model.rows.push(Row::new([(column, 1.0)], Sense::AtMost, f64::from(price.is_some())));
        }
        let (items, bins) = (self.items_of(day), self.bins_of(day));
        self.packing.add(
            &mut model,
            &items,
            &bins,
            |i, b| self.x(i, b),
            |class, b| self.c(class, b),
        );
        let turn_up = day.turn_up.iter().zip(&self.has_no_shows);
        add_use(&mut model, booked, &used, turn_up.map(|(&most, &binds)| binds.then_some(most)));
        model
    }

    /// Its last row says nothing, so that the stage has one.
    fn first_stage(&self) -> Model {
        let (booked, mut model) = (&self.layout.booked, Model::default());
        model.columns.extend(booked.iter().map(|j| Column::binary(j.price)));
        self.layout.sourcing.add(&mut model, self.instance, booked);
        let threshold = model.add_column(Column::continuous(self.risk.weight(), f64::INFINITY));
        model.rows.push(Row::new((0..=threshold).map(|column| (column, 1.0)), Sense::AtLeast, 0.0));
        model
    }

    /// All columns, the first stage's rows, and the row that finds the CVaR's excess.
    fn objective(&self, charges: Vec<(usize, f64)>) -> Model {
        let (mut model, weight) = (self.first_stage(), self.risk.weight());
        let threshold = self.first_stage_columns() - 1;
        let excess_cost = weight / (1.0 - self.risk.level());
        let excess = model.add_column(Column::continuous(excess_cost, f64::INFINITY));
        model.columns.resize(self.l(self.loose_items), Column::binary(0.0));
        for &(column, price) in &charges {
            model.columns[column].cost = (1.0 - weight) * price;
        }
        let above = charges.into_iter().chain([(threshold, -1.0), (excess, -1.0)]);
        model.rows.push(Row::new(above, Sense::AtMost, 0.0));
        model
    }

    fn items_of(&self, day: &Day) -> Vec<Item> {
        let item = |index: usize| Item {
            exists: index < day.items,
            piece: day.pieces.get(index).copied(),
            loose: (index < self.loose_items).then(|| self.l(index)),
        };
        (0..self.items).map(item).collect()
    }

    fn bins_of(&self, day: &Day) -> Vec<Bin> {
        let types = self.instance.bin_types();
        let booked = self.layout.booked.iter().enumerate().map(|(j, slot)| Bin {
            opener: self.u(j).unwrap_or(j),
            shape: day.booked_shapes[slot.bin_type],
        });
        let spot = self
            .spot_types
            .iter()
            .enumerate()
            .map(|(k, &bin_type)| Bin { opener: self.z(k), shape: types[bin_type].shape() });
        booked.chain(spot).collect()
    }
}

fn check_size(factors: [usize; 3]) -> Result<()> {
    let columns: u128 = factors.iter().map(|&factor| factor as u128).product();
    let limit = 4 * limits::MIP_COLUMNS;
    if columns > limit.into() {
        return Err(Error::input(format!(
            "padded to one shape, the scenarios have {columns} columns, past the limit of {limit}"
        )));
    }
    Ok(())
}
