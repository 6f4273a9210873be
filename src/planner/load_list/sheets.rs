//! The sheets that stand before the loads in the workbook of one departure.

use super::{Consignment, LaneList, LoadList};
use crate::planner::workbook::{Field, Line, Sheet, text};
use crate::problem::Stage;

impl LoadList<'_> {
    pub(in crate::planner) fn sheets(&self) -> Vec<Sheet> {
        let of_lanes = |lines: fn(&LaneList<'_>) -> Vec<Line>| {
            let named = |lane: &LaneList<'_>| {
                let with_name = |line: Line| [text(lane.lane)].into_iter().chain(line).collect();
                Vec::from_iter(lines(lane).into_iter().map(with_name))
            };
            self.lanes.iter().flat_map(named).collect()
        };
        let of_containers = ["lane", "container", "type", "stage", "volume", "weight_kg"];
        let of_left =
            ["lane", "id", "pieces", "volume", "weight_kg", "source_row", "may_wait", "until"];
        vec![
            Sheet::new("To do", &["lane", "action", "type", "count"], of_lanes(to_do)),
            Sheet::new("Containers", &of_containers, of_lanes(containers)),
            Sheet::new(
                "Stays behind",
                &of_left,
                of_lanes(|it| it.left_behind.iter().map(left).collect()),
            ),
        ]
    }
}

fn to_do(lane: &LaneList<'_>) -> Vec<Line> {
    let buy = lane.buy.iter().map(|(name, &count)| ("buy", *name, count));
    let cancel = lane.cancel.iter().map(|(name, &count)| ("cancel", *name, count));
    let of_rows = [("send loose", &lane.loose), ("leave behind", &lane.left_behind)];
    let of_rows =
        of_rows.map(|(action, rows)| (action, "consignments", Consignment::rows(rows) as u64));
    let all = buy.chain(cancel).chain(of_rows).filter(|&(.., count)| count > 0);
    all.map(|(action, what, count)| vec![text(action), text(what), Field::Count(count)]).collect()
}

fn containers(lane: &LaneList<'_>) -> Vec<Line> {
    let lines = lane.containers.iter().zip(1..).map(|(it, number)| {
        let stage = if it.stage == Stage::Booked { "booked" } else { "spot" };
        let amounts = [it.volume, it.weight].map(Field::Number);
        [Field::Count(number), text(it.bin_type), text(stage)].into_iter().chain(amounts).collect()
    });
    lines.collect()
}

fn left(it: &Consignment<'_>) -> Line {
    vec![
        text(it.id),
        text(&it.pieces),
        Field::Number(it.volume),
        Field::Number(it.weight),
        Field::Count(it.source_row as u64),
        Field::Count(it.may_wait),
        it.until.as_deref().map_or(Field::Empty, text),
    ]
}
