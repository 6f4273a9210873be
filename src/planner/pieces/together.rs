//! Keeping the rows of one order in one container.

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::Piece;
use crate::planner::diagnostics::{Code, Findings, PlanError, listed};
use crate::planner::loading::{Classes, Hold};
use crate::planner::measure::tidy;
use crate::planner::settings::Settings;
use crate::planner::table::{Column, Table};

/// The column that says which rows belong together, if any does.
pub(in crate::planner) struct Orders<'a>(Option<Column<'a>>);

impl<'a> Orders<'a> {
    pub(in crate::planner) fn new(
        table: &'a Table,
        settings: &Settings,
        findings: &mut Findings,
    ) -> Result<Self, PlanError> {
        let column = settings
            .keep_together
            .as_ref()
            .map(|name| table.named_by("keep_together", name))
            .transpose()?;
        findings.used.extend(column.map(|column| ("order", column.index)));
        Ok(Self(column))
    }

    /// The items of one departure, from each row's index and pieces. An order that no container takes
    /// whole is left in its pieces, and `lane` gets a doubt.
    pub(in crate::planner) fn join(
        &self,
        rows: Vec<(usize, Vec<Piece>)>,
        (holds, classes): (&[Hold], &Classes<'_>),
        lane: &mut Findings,
    ) -> Vec<Piece> {
        let Some(column) = self.0 else {
            // The pieces are most of what a large history keeps in memory, so they get no room to spare.
            let mut items = Vec::with_capacity(rows.iter().map(|row| row.1.len()).sum());
            items.extend(rows.into_iter().flat_map(|row| row.1));
            return items;
        };
        let (mut orders, mut places) =
            (Vec::<(CompactString, Vec<Piece>)>::new(), FxHashMap::default());
        for (row, pieces) in rows {
            let name = column.cell(row).shown();
            let place = if name.is_empty() {
                orders.len()
            } else {
                *places.entry(name.clone()).or_insert(orders.len())
            };
            orders.extend((place == orders.len()).then(|| (name.into(), Vec::new())));
            orders[place].1.extend(pieces);
        }
        let (mut items, mut divided) = (Vec::new(), Vec::new());
        for (name, members) in orders {
            if name.is_empty() || Piece::count(&members) <= 1 {
                items.extend(members);
                continue;
            }
            let order = as_one(name, members);
            let is_taken = |hold: &Hold| {
                hold.is_on_offer && hold.takes(order.volume, order.weight, &order.needs)
            };
            if holds.iter().any(is_taken)
                && !classes.are_apart(order.needs.classes, order.needs.classes)
            {
                items.push(order);
            } else {
                divided.push(order.id);
                items.extend(order.members);
            }
        }
        if !divided.is_empty() {
            let message = format!(
                "No container takes all of {} under {:?}, so such orders are not kept together.",
                listed(&divided),
                column.name()
            );
            let is_said = lane.diagnostics.iter().any(|it| it.setting == Some("keep_together"));
            lane.extend((!is_said).then(|| {
                column.warning(Code::Oversize, message).in_setting("keep_together").or_accept()
            }));
        }
        items
    }
}

fn as_one(id: CompactString, members: Vec<Piece>) -> Piece {
    let mut order = Piece {
        volume: tidy(Piece::total(&members, |piece| piece.volume)),
        weight: tidy(Piece::total(&members, |piece| piece.weight)),
        copies: 1,
        id,
        category: members[0].category.clone(),
        number: (1, 1),
        may_wait: members.iter().map(|member| member.may_wait).min().unwrap_or(0),
        ..Piece::default()
    };
    members.iter().for_each(|member| order.needs.add(&member.needs, member.copies));
    Piece { members, ..order }
}
