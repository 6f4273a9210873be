//! Cutting each row into pieces that some container takes.

use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::{Piece, oversize};
use crate::planner::cargo::{Cargo, Consignment};
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::loading::{Hold, Loading, Needs};
use crate::planner::measure::{round_down, round_up, tidy};
use crate::planner::settings::{Per, Settings};
use crate::planner::table::Table;

pub(in crate::planner) struct Cutter<'a> {
    cargo: &'a Cargo<'a>,
    loading: &'a Loading<'a>,
    table: &'a Table,
    settings: &'a Settings,
    /// How many pieces all lanes may have together.
    most_pieces: usize,
    /// How many they have so far.
    count: usize,
    /// The rows that fit no container, and the error for the first.
    oversize: Option<(FxHashSet<usize>, Diagnostic)>,
}

/// Where the cargo of one lane can go.
#[derive(Clone, Copy)]
pub(in crate::planner) struct Room<'a> {
    pub holds: &'a [Hold],
    pub can_go_loose: bool,
}

impl<'a> Room<'a> {
    fn on_offer(self) -> impl Iterator<Item = &'a Hold> {
        self.holds.iter().filter(|hold| hold.is_on_offer)
    }
}

/// How many rows of a lane were treated in each special way.
#[derive(Default)]
struct Tally {
    opened: usize,
    divided: usize,
    rounded: usize,
    only_loose: usize,
    /// The first row that is wider than every container.
    too_wide: Option<usize>,
}

impl<'a> Cutter<'a> {
    pub(in crate::planner) fn new(
        cargo: &'a Cargo<'a>,
        loading: &'a Loading<'a>,
        settings: &'a Settings,
        most_pieces: usize,
    ) -> Self {
        let table = cargo.mapping.sizes.column().table;
        Self { cargo, loading, table, settings, most_pieces, count: 0, oversize: None }
    }

    /// One error for all the rows that fit no container, and their number.
    pub(in crate::planner) fn oversize(self) -> Option<(usize, Diagnostic)> {
        self.oversize.map(|(rows, error)| (rows.len(), error))
    }

    /// The pieces of each of these rows. Errors go to `file`, and what concerns the lane to `lane`.
    pub(in crate::planner) fn cut(
        &mut self,
        rows: &[usize],
        room: Room<'_>,
        file: &mut Findings,
        lane: &mut Findings,
    ) -> Vec<Vec<Piece>> {
        let mut tally = Tally::default();
        let pieces = rows
            .iter()
            .map(|&row| self.cut_row(row, room, &mut tally, file).unwrap_or_default())
            .collect();
        lane.tally("Rows too large for one container, loaded package by package", tally.opened);
        lane.tally(
            "Rows divided into full loads of the largest container and a remainder",
            tally.divided,
        );
        lane.tally("Volumes rounded up to six decimals", tally.rounded);
        if tally.only_loose > 0 {
            let message = "Some rows fit no container, and so go loose.";
            let doubt = Diagnostic::warning(Code::Oversize, message).with_all_readings();
            lane.add(doubt.or_read("Divide them", |it| it.split_oversize = true).or_accept());
        }
        if let Some((row, sides)) = tally.too_wide.zip(self.cargo.mapping.sizes.sides.first()) {
            let example = self.table.row_name(row);
            let message = format!(
                "Some pieces are wider than every container, as in {example}. They are booked as if they fitted."
            );
            lane.add(
                sides
                    .column()
                    .warning(Code::LoadingRule, message)
                    .in_row(self.table, row)
                    .or_accept(),
            );
        }
        pieces
    }

    fn cut_row(
        &mut self,
        row: usize,
        room: Room<'_>,
        tally: &mut Tally,
        file: &mut Findings,
    ) -> Option<Vec<Piece>> {
        let stated = self.cargo.row(row).filter(|_| self.count <= self.most_pieces)?;
        let mut needs = self.loading.needs(row);
        // Such a piece may be stood on its side, which is for the user to say.
        if room.on_offer().next().is_some()
            && room.on_offer().all(|hold| needs.sides[1] > hold.sides[1])
        {
            needs.sides[1] = 0.0;
            tally.too_wide.get_or_insert(row);
        }
        let (whole, step) = self.portions(row, stated, &needs, room, tally)?;
        // Rounded up, a row's packages could overfill the containers that the row just fills.
        let size = if whole.pieces > stated.pieces {
            round_down(whole.size).max(1e-6)
        } else {
            round_up(whole.size)
        };
        tally.rounded += usize::from(size - whole.size > 1e-9);
        let full_parts = ((size / step - 1e-12).ceil() - 1.0).max(0.0);
        let count = whole.pieces as f64 * (full_parts + 1.0);
        self.count = self.count.saturating_add(count as usize);
        if self.count > self.most_pieces {
            file.add(self.past_limit(row, whole));
            return None;
        }
        if step.is_finite() && (full_parts > 0.0 || self.settings.split.is_none()) {
            needs.sides = [0.0; 3];
        }
        let (pieces, count) = (whole.pieces as usize, count as usize);
        let piece = |volume: f64, first: usize, copies: usize| Piece {
            volume,
            weight: round_down(whole.weight * (volume / size)),
            needs: needs.share(volume / size / whole.pieces as f64),
            copies,
            number: (first, count),
            ..self.labelled(row)
        };
        Some(match count - pieces {
            0 => vec![piece(size, 1, pieces)],
            full => {
                vec![piece(step, 1, full), piece(tidy(size - full_parts * step), full + 1, pieces)]
            }
        })
    }

    /// The row as pieces that containers take, and the size of the parts that each is divided into. `needs`
    /// are those of the whole row. Nothing if it fits no container, and cannot go loose either.
    fn portions(
        &mut self,
        row: usize,
        mut whole: Consignment,
        needs: &Needs,
        room: Room<'_>,
        tally: &mut Tally,
    ) -> Option<(Consignment, f64)> {
        let measure = self.cargo.mapping.measure;
        let split = self.settings.split.filter(|_| measure.is_volume());
        let step = split.map_or(f64::INFINITY, |most| round_down(most / measure.step()));
        let part = |whole: Consignment| {
            let size = whole.size.min(step);
            let mut needs = needs.share(size / whole.total_size());
            needs.sides = if size < whole.size { [0.0; 3] } else { needs.sides };
            (round_up(size), round_down(whole.weight * size / whole.size), needs)
        };
        let fits = |whole: Consignment| {
            let (size, weight, needs) = part(whole);
            room.on_offer().next().is_none()
                || room.on_offer().any(|hold| hold.takes(size, weight, &needs))
        };
        if !fits(whole) && whole.packages > 1 {
            whole = whole.opened();
            tally.opened += 1;
        }
        if fits(whole) {
            return Some((whole, step));
        }
        let most = room
            .on_offer()
            .map(|hold| hold.most_of(whole.total_size(), whole.total_weight(), needs));
        let most = most.fold(0.0, f64::max);
        if (self.settings.split_oversize || split.is_some()) && most > 0.0 {
            tally.divided += 1;
            return Some((whole, most.min(step)));
        } else if room.can_go_loose {
            tally.only_loose += 1;
            return Some((whole, step));
        }
        if self.oversize.is_none() {
            let (size, weight, needs) = part(whole);
            let cause =
                oversize::cause((size, weight), &needs, room.holds, &self.loading.resource_names());
            let error = self.cargo.mapping.sizes.column().error(
                Code::Oversize,
                row,
                &format!("({}) is {cause}", self.id(row)),
            );
            self.oversize = Some((FxHashSet::default(), error));
        }
        self.oversize.as_mut()?.0.insert(row);
        None
    }

    fn past_limit(&self, row: usize, whole: Consignment) -> Diagnostic {
        let counts = self.cargo.mapping.counting.column().filter(|_| whole.pieces > 1);
        let cause = format!("takes the history past the limit of {} pieces", self.most_pieces);
        let error =
            counts.unwrap_or(self.cargo.mapping.sizes.column()).error(Code::PastLimit, row, &cause);
        error.or_read("Read each size as the row's total", |it| it.volume_per = Some(Per::Row))
    }

    /// The whole row as one piece, whatever could carry it.
    pub(in crate::planner) fn uncut(&self, row: usize) -> Option<Piece> {
        let (_, Consignment { size, weight, pieces, .. }) = self.cargo.of(&[row]).next()?;
        let [volume, weight] = [size, weight].map(|each| tidy(each * pieces as f64));
        Some(Piece { volume, weight, copies: 1, number: (1, 1), ..self.labelled(row) })
    }

    /// A piece of the row, yet without figures.
    fn labelled(&self, row: usize) -> Piece {
        Piece {
            id: self.id(row),
            category: self.text("category", row).unwrap_or_default(),
            class: self.loading.classes.text(row).into(),
            row: self.table.rows[row].number,
            index: row,
            ..Piece::default()
        }
    }

    fn id(&self, row: usize) -> CompactString {
        self.text("id", row).unwrap_or_else(|| self.table.row_name(row).into())
    }

    fn text(&self, role: &str, row: usize) -> Option<CompactString> {
        self.table
            .role(role)
            .map(|column| column.cell(row).shown().into())
            .filter(|text: &CompactString| !text.is_empty())
    }
}
