//! What each cell of a rate sheet is: its type of container and its field may each be told by the
//! column's heading or by the row.

use std::collections::HashSet;

use crate::planner::diagnostics::Findings;
use crate::planner::equipment::{Equipment, names_a_type, stated_volume};
use crate::planner::floor::FloorUnit;
use crate::planner::measure::Amount;
use crate::planner::settings::Settings;
use crate::planner::table::{Column, Table};
use crate::problem::Stage;
use crate::sheet::{Cell, Holds, Phrase, Word, Words, key};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field {
    Price(Stage),
    Limit(Stage),
    Volume,
    Payload,
    Floor(FloorUnit),
    /// The length, the width or the height inside.
    Side(usize),
    /// With its place in the settings.
    Further(usize),
    NoShowFee,
    /// The least charge for loose cargo.
    Minimum,
    Surcharge,
}

const BY_ROLE: [(&str, Field); 13] = [
    ("volume", Field::Volume),
    ("payload", Field::Payload),
    ("floor_places", Field::Floor(FloorUnit::Places)),
    ("loading_metres", Field::Floor(FloorUnit::Metres)),
    ("length", Field::Side(0)),
    ("width", Field::Side(1)),
    ("height", Field::Side(2)),
    ("contract_price", Field::Price(Stage::Booked)),
    ("spot_price", Field::Price(Stage::Spot)),
    ("max_contract", Field::Limit(Stage::Booked)),
    ("max_spot", Field::Limit(Stage::Spot)),
    ("no_show_fee", Field::NoShowFee),
    ("minimum", Field::Minimum),
];

impl Field {
    /// What these words say that a number is, if it is not a price.
    pub(super) fn named_by(words: Words, stage: Stage) -> Option<Self> {
        use Word::*;
        let is_base =
            words.has(Base | Cargo | Contract | Spot | Total) && !words.has(Weight | Volume);
        Some(match words {
            _ if words.has(NoShow | Cancelled) => Self::NoShowFee,
            _ if words.has(Min) => Self::Minimum,
            _ if words.has(Surcharge) && !is_base => Self::Surcharge,
            _ if words.has(Loose) => return None,
            _ if words.has(FloorPlaces) && !words.has(Price | Each) => {
                Self::Floor(FloorUnit::Places)
            }
            _ if words.has(LoadingMetres) && !words.has(Price | Each) => {
                Self::Floor(FloorUnit::Metres)
            }
            _ if words.has(Payload | Weight)
                || words.has(Capacity | Max) && words.has(Kilograms | Tonnes) =>
            {
                Self::Payload
            }
            _ if words.has(Volume | Capacity)
                || words.has(CubicMetres) && !words.has(Vehicle | Price) =>
            {
                Self::Volume
            }
            _ if words.has(Max) => Self::Limit(stage),
            _ => return None,
        })
    }
}

/// The stage that these words name, if just one.
pub(super) fn stage_in(words: Words) -> Option<Stage> {
    match (words.has(Word::Contract), words.has(Word::Spot)) {
        (true, false) => Some(Stage::Booked),
        (false, true) => Some(Stage::Spot),
        _ => None,
    }
}

/// A column of numbers.
pub(super) struct Figures<'a> {
    pub column: Column<'a>,
    /// The type in its heading; otherwise it holds for the row's type or types.
    pub type_name: Option<String>,
    /// Otherwise the heading and the row's labels tell.
    pub field: Option<Field>,
}

pub(super) struct Layout<'a> {
    /// The columns that name a row's type, such as "Size" and "Type". None if the headings do.
    pub naming: Vec<Column<'a>>,
    pub figures: Vec<Figures<'a>>,
    /// The columns that say "Contract", "Spot", "Capacity" or "BAF".
    pub labels: Vec<Column<'a>>,
}

impl<'a> Layout<'a> {
    pub(super) fn of(table: &'a Table, settings: &Settings, findings: &mut Findings) -> Self {
        let has = |role| table.role(role).is_some();
        let has_prices = has("contract_price") || has("spot_price");
        let is_type_column = |column: &Column<'_>| {
            let heading = Cell::text(column.heading());
            let is_aside =
                column.phrase().has(Word::Days | Word::Remark | Word::Valid | Word::Status);
            !column.is_named()
                && names_a_type(&heading)
                && !is_aside
                && column.holds(Holds::Numbers)
                && !is_surcharge(*column)
        };
        let by_heading: Vec<Column<'a>> = table.columns().filter(is_type_column).collect();
        let is_long = has("type")
            && (has_prices || has("price"))
            && (by_heading.len() < 2
                || table.role("type").is_some_and(Column::is_named) && has_prices);
        let mut layout = Self { naming: Vec::new(), figures: Vec::new(), labels: Vec::new() };
        if is_long {
            layout.naming = naming(table);
            if layout.naming.len() == 1 {
                findings.release(&["size"]);
            }
        } else {
            findings.release(&[
                "type",
                "size",
                "price",
                "volume",
                "payload",
                "contract_price",
                "spot_price",
            ]);

            for &column in &by_heading {
                findings.used.push(("prices", column.index));
                layout.add(column, Some(type_in(column.heading())), None);
            }
        }
        let reference = table
            .role("contract_price")
            .filter(|&column| has("price") && holds_references(table, column));
        if let Some(column) = reference {
            findings.release(&["contract_price"]);
            findings.used.push(("reference", column.index));
        } else if has("contract_price") {
            findings.release(&["price"]);
        }
        let in_use =
            |role| table.role(role).filter(|column| findings.used.contains(&(role, column.index)));
        for (role, field) in BY_ROLE {
            in_use(role).into_iter().for_each(|column| layout.add(column, None, Some(field)));
        }
        if let Some(column) = in_use("price") {
            layout.add(column, None, has("spot_price").then_some(Field::Price(Stage::Booked)));
        }
        if let Some(column) = in_use("loose_price") {
            layout.add(column, Some(column.heading().to_owned()), Some(Field::Price(Stage::Spot)));
        }
        for column in
            table.columns().filter(|column| is_listed(column.name(), &settings.surcharges))
        {
            findings.used.push(("surcharges", column.index));
            layout.figures.retain(|figures| figures.column.index != column.index);
            layout.add(column, None, Some(Field::Surcharge));
        }
        for (place, (_, name)) in settings.limits().enumerate() {
            if let Some(column) = table.named(name) {
                findings.used.retain(|used| used.1 != column.index);
                findings.used.push(("limit", column.index));
                layout.figures.retain(|it| {
                    it.column != column || matches!(it.field, Some(Field::Further(_)))
                });
                layout.add(column, None, Some(Field::Further(place)));
            }
        }
        if layout.figures.iter().any(|figures| figures.field.is_none()) {
            layout.labels = table
                .columns()
                .filter(|&column| !findings.uses(column.index) && is_label(column))
                .collect();
            findings.used.extend(layout.labels.iter().map(|column| ("basis", column.index)));
        }
        layout
    }

    /// The types of a row that names this one: its own, and those in the headings.
    pub(super) fn type_names<'s>(&'s self, own: &'s str) -> Vec<&'s str> {
        let mut names = Vec::from_iter((!self.naming.is_empty()).then_some(own));
        for name in self.figures.iter().filter_map(|figures| figures.type_name.as_deref()) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The volume that a type's name states, or the heading that the name comes from.
    pub(super) fn volume_in_name(&self, name: &str) -> Option<Amount> {
        let own = self.figures.iter().filter(|figures| figures.type_name.as_deref() == Some(name));
        own.map(|figures| figures.column.heading()).chain([name]).find_map(stated_volume)
    }

    fn add(&mut self, column: Column<'a>, type_name: Option<String>, field: Option<Field>) {
        self.figures.push(Figures { column, type_name, field });
    }
}

/// Beside a "Rate", a bare "Contract" may hold the contract's name, or its number: the same in
/// every row, and above any spot price.
fn holds_references(table: &Table, column: Column<'_>) -> bool {
    let numbers = |column: Column<'_>| -> Vec<f64> {
        column.sample().filter_map(|cell| cell.number()).collect()
    };
    let (own, spot) = (numbers(column), table.role("spot_price").map(numbers).unwrap_or_default());
    let is_number = own.len() > 1
        && !spot.is_empty()
        && own.iter().all(|&number| number == own[0])
        && spot.iter().all(|&price| price < own[0]);
    column.phrase().words == Word::Contract.into() && (is_number || !column.holds(Holds::Numbers))
}

/// "Size" is part of the name only beside types such as "GP" and "HC" that need it.
fn naming(table: &Table) -> Vec<Column<'_>> {
    let needs_size = |types: Column<'_>| {
        let names: HashSet<String> = types.cells().map(Cell::to_string).collect();
        let is_enough = table.role("volume").is_some() && names.len() == table.rows.len();
        !is_enough && !types.sample().any(names_a_type)
    };
    let types = table.role("type");
    let size = table
        .role("size")
        .filter(|size| size.sample().all(names_a_type) && types.is_some_and(needs_size));
    size.into_iter().chain(types).collect()
}

pub(in crate::planner) fn is_surcharge(column: Column<'_>) -> bool {
    Field::named_by(column.phrase().words, Stage::Booked) == Some(Field::Surcharge)
}

/// Whether a list of surcharges names this one: "BAF" also means "BAF (USD)" and "BAF 20'".
pub(in crate::planner) fn is_listed(name: &str, surcharges: &[String]) -> bool {
    surcharges
        .iter()
        .any(|listed| !key(listed).is_empty() && [key(name), stem(name)].contains(&key(listed)))
}

/// A surcharge's name, without its currency and its type of container.
pub(super) fn stem(name: &str) -> String {
    use Word::*;
    let bare =
        name.split(|c: char| c.is_ascii_digit() || c == '(').find(|part| !key(part).is_empty());
    let is_own =
        |word: &String| !Phrase::of(word).is_only(Dry | HighCube | Each | Container | Teu | Remark);
    key(&Cell::text(bare.unwrap_or(name)).words().into_iter().filter(is_own).collect::<String>())
}

/// The type in a heading such as "Contract 40'HQ (USD)" or "Truck spot".
fn type_in(heading: &str) -> String {
    let about_the_price = Word::Contract | Word::Spot | Word::Price | Word::Money | Word::Max;
    let is_own = |word: &&str| !Phrase::of(word).has(about_the_price);
    let own_words = || {
        heading
            .split([' ', '_', '\n', '(', ')'])
            .filter(|word| !word.is_empty())
            .filter(is_own)
            .collect::<Vec<_>>()
            .join(" ")
    };
    Equipment::of(heading).and_then(Equipment::label).unwrap_or_else(own_words)
}

fn is_label(column: Column<'_>) -> bool {
    let meaning = |cell: &Cell| {
        let Phrase { words, has_unknown } = cell.phrase();
        let (stage, field) = (stage_in(words), Field::named_by(words, Stage::Booked));
        let is_freight = words.has(Word::Price | Word::Cargo | Word::Base);
        (stage.is_some() || !has_unknown && (field.is_some() || is_freight))
            .then_some((stage, field))
    };
    let cells: HashSet<String> =
        column.cells().filter(|cell| !cell.is_empty()).map(Cell::to_string).collect();
    let meanings: Vec<_> = cells.iter().filter_map(|text| meaning(&Cell::text(text))).collect();
    let Some(first) = meanings.first() else { return false };
    // Alone, "FAK" is more likely a commodity than a spot price.
    let is_about_prices = column.phrase().has(Word::Base | Word::Price | Word::Type)
        && !column.phrase().has(Word::Cargo | Word::Category);
    2 * meanings.len() >= cells.len()
        && (meanings.iter().any(|other| other != first) || is_about_prices && first.0.is_some())
}
