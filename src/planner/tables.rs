//! Opening the files, and choosing the sheets that hold each table.

use super::diagnostics::{Code, Diagnostic, PlanError, TableKind, listed};
use super::purpose::Purpose;
use super::settings::{Settings, same_name};
use super::source::{Source, Sources};
use super::table::{Finder, Grade, SEARCHED_ROWS, Table, Workbook};
use crate::error::Error;
use crate::problem::Stop;
use crate::sheet::{Row, Sheet, check_stop};

/// About what a row takes, beyond its cells, on its way into an instance.
const MEMORY_PER_ROW: usize = 500;

/// The files, parsed once for any number of readings.
#[derive(Clone)]
pub(super) struct Files {
    pub books: Vec<Workbook>,
    /// Places in `books`, since one workbook may hold several tables.
    pub shipments: Vec<usize>,
    pub rates: usize,
    pub carriers: Vec<usize>,
    pub contracts: Option<usize>,
    pub spot_index: Option<usize>,
    pub purpose: Purpose,
    /// Otherwise the rates are only looked for beside the shipments.
    are_rates_given: bool,
    stop: Stop,
}

pub(super) struct Tables {
    pub shipments: Table,
    /// Each sheet that could hold rates.
    pub rates: Vec<Table>,
    pub carriers: Vec<Table>,
    pub contracts: Option<Table>,
    pub spot_index: Option<Table>,
}

impl Tables {
    pub(super) fn all(&self) -> impl Iterator<Item = &Table> {
        [&self.shipments]
            .into_iter()
            .chain(&self.rates)
            .chain(&self.carriers)
            .chain(&self.contracts)
            .chain(&self.spot_index)
    }
}

impl Files {
    pub(super) fn open(
        sources: &Sources,
        purpose: Purpose,
        settings: &Settings,
        stop: &Stop,
    ) -> Result<Self, PlanError> {
        let mut opened: Vec<(&Source, Workbook)> = Vec::new();
        let mut open = |source, kind| -> Result<usize, PlanError> {
            if let Some(place) = opened.iter().position(|(it, _)| it.has_same_contents(source)) {
                return Ok(place);
            }
            let finder = Finder::new(kind, settings);
            let likeness = |rows: &[Row]| finder.best_row(rows).map(|best| best.1);
            let sheets = source.sheets(settings.code_page(), SEARCHED_ROWS, likeness, stop)?;
            let rows: usize = sheets.iter().map(|sheet| sheet.rows.len()).sum();
            check_stop(stop, MEMORY_PER_ROW * rows)
                .map_err(|it| it.in_file(source.name().as_ref()))?;
            opened.push((source, Workbook::new(source.name(), sheets)));
            Ok(opened.len() - 1)
        };
        let mut shipments = Vec::new();
        for source in &sources.shipments {
            let place = open(source, TableKind::Shipments)?;
            if shipments.contains(&place) {
                let error = Diagnostic::error(Code::SeveralTables, "it is given twice");
                return Err(Diagnostic { file: Some(source.name().to_owned()), ..error }.into());
            }
            shipments.push(place);
        }
        if shipments.is_empty() {
            return Err(Diagnostic::error(Code::BadInput, "there is no file of shipments").into());
        }
        let rates = sources.rates.as_ref().map_or(Ok(0), |it| open(it, TableKind::Rates))?;
        let carriers = sources.carriers.iter().map(|source| open(source, TableKind::Carriers));
        let carriers = carriers.collect::<Result<_, _>>()?;
        let contracts =
            sources.contracts.as_ref().map(|it| open(it, TableKind::Contracts)).transpose()?;
        let spot_index =
            sources.spot_index.as_ref().map(|it| open(it, TableKind::SpotIndex)).transpose()?;
        let books: Vec<Workbook> = opened.into_iter().map(|(_, book)| book).collect();
        // A week may have no new orders, or nothing that was left behind.
        let has_rows = |&place: &usize| !is_only_a_header(&books[place].sheets);
        if purpose.timetable().is_some() && shipments.iter().any(has_rows) {
            shipments.retain(has_rows);
        }
        Ok(Self {
            books,
            shipments,
            rates,
            carriers,
            contracts,
            spot_index,
            purpose,
            are_rates_given: sources.rates.is_some(),
            stop: stop.clone(),
        })
    }

    /// For between the steps of a reading.
    pub(super) fn check_stop(&self) -> Result<(), Error> {
        check_stop(&self.stop, 0).map_err(|error| error.in_file(self.books[0].name.as_ref()))
    }

    /// Those of the `settings` that apply for its purpose.
    pub(super) fn own_settings(&self, settings: &Settings) -> Settings {
        self.purpose
            .settings(settings, &Vec::from_iter(self.shipments.iter().map(|&it| &self.books[it])))
    }

    pub(super) fn rows(&self) -> usize {
        self.books.iter().flat_map(|book| &book.sheets).map(|sheet| sheet.rows.len()).sum()
    }

    /// `show` is given each table as soon as it is found, even if it then cannot be read.
    pub(super) fn tables(
        &self,
        settings: &Settings,
        show: &mut dyn FnMut(&Table),
    ) -> Result<Tables, PlanError> {
        let are_open_orders = self.purpose.timetable().is_some();
        let settings = &Settings { are_open_orders, ..settings.clone() };
        for kind in TableKind::ALL {
            Finder::new(kind, settings).check_roles()?;
        }
        let parts = self.shipments.iter().map(|&place| self.shipment_tables(place, settings));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        parts.iter().flatten().take(1).for_each(&mut *show);
        let carriers = self.carrier_tables(settings)?;
        let contracts = self.optional_table(
            TableKind::Contracts,
            self.contracts,
            &settings.contracts_sheet,
            settings,
        )?;
        let spot_index = self.optional_table(
            TableKind::SpotIndex,
            self.spot_index,
            &settings.spot_index_sheet,
            settings,
        )?;
        let terms = || carriers.iter().chain(&contracts).chain(&spot_index);
        let rate_book = &self.books[self.rates];
        let mut rates =
            find(rate_book, TableKind::Rates, settings.rates_sheet.as_slice(), settings)?;
        let is_taken =
            |table: &Table| parts.iter().flatten().chain(terms()).any(|it| it.parts == table.parts);
        if !rates.iter().all(is_taken) {
            rates.retain(|table| !is_taken(table));
        } else if !self.are_rates_given {
            let cause = "it has no sheet of rates beside the shipments, and no other file is given";
            return Err(in_book(Code::MissingRates, cause, rate_book, TableKind::Rates).into());
        }
        rates.iter().chain(terms()).for_each(show);
        self.check_not_swapped(&parts[0][0], &rates[0], settings)?;
        let all = parts.iter().flatten().chain(&rates[..1]).chain(terms());
        PlanError::check(all.flat_map(|table| table.errors.clone()).collect())?;
        parts.iter().try_for_each(|sheets| check_one_history(sheets, settings))?;
        let mut parts = parts.into_iter().flatten();
        let first = parts.next().expect("each file gives a table or an error");
        Ok(Tables {
            shipments: parts.try_fold(first, Table::joined)?,
            rates,
            carriers,
            contracts,
            spot_index,
        })
    }

    /// Rates have volumes too, so in the file that holds them they could pass for an undated packing list.
    fn shipment_tables(&self, place: usize, settings: &Settings) -> Result<Vec<Table>, PlanError> {
        let (book, kind, named) =
            (&self.books[place], TableKind::Shipments, &settings.shipments_sheet);
        let holds_rates = |sheet: &Sheet| {
            let header = book.best_row(sheet, &Finder::new(kind, settings));
            header.is_some_and(|(_, likeness)| likeness.grade == Grade::Undated)
                && Table::new(book, sheet, TableKind::Rates, settings)
                    .is_some_and(|it| it.is_sound())
        };
        let may_hold_rates = place == self.rates && named.is_empty();
        let sheets: Vec<&Sheet> =
            book.sheets.iter().filter(|sheet| !(may_hold_rates && holds_rates(sheet))).collect();
        if sheets.is_empty() && !book.sheets.is_empty() {
            return Err(in_book(
                Code::FilesSwapped,
                "it holds rates, and no shipments",
                book,
                kind,
            )
            .into());
        }
        find_among(&sheets, book, kind, named, settings)
    }

    fn check_not_swapped(
        &self,
        shipments: &Table,
        rates: &Table,
        settings: &Settings,
    ) -> Result<(), PlanError> {
        let is_dated = |table: &Table| table.is_sound() && table.role("departure").is_some();
        let as_other = |place: usize, kind| {
            let mut found = find(&self.books[place], kind, &[], settings).into_iter().flatten();
            found.find(Table::is_sound)
        };
        let is_swapped = !is_dated(shipments)
            && self.shipments[0] != self.rates
            && as_other(self.shipments[0], TableKind::Rates).is_some()
            && as_other(self.rates, TableKind::Shipments)
                .is_some_and(|history| is_dated(&history) || !rates.is_sound());
        let [first, second] = [shipments, rates].map(|table| &table.parts[0].file);
        let cause =
            format!("the two files are swapped: {first} holds rates, and {second} shipments");
        PlanError::check(Vec::from_iter(
            is_swapped.then(|| Diagnostic::error(Code::FilesSwapped, cause)),
        ))
    }

    /// From its own `file` or, if only a `sheet` is named, from the rates'.
    fn optional_table(
        &self,
        kind: TableKind,
        file: Option<usize>,
        sheet: &Option<String>,
        settings: &Settings,
    ) -> Result<Option<Table>, PlanError> {
        let Some(place) = file.or(sheet.as_ref().map(|_| self.rates)) else { return Ok(None) };
        let mut found = find(&self.books[place], kind, sheet.as_slice(), settings)?;
        if found.len() > 1 { Err(several(&found).into()) } else { Ok(found.pop()) }
    }

    /// A sheet that is named is taken from the carriers' files that have it, or else from the rates'.
    fn carrier_tables(&self, settings: &Settings) -> Result<Vec<Table>, PlanError> {
        let (kind, wanted) = (TableKind::Carriers, &settings.carriers_sheet);
        let (mut tables, mut lacking) = (Vec::new(), wanted.clone());
        for book in self.carriers.iter().map(|&place| &self.books[place]) {
            let own: Vec<String> =
                wanted.iter().filter(|it| has_sheet(book, it)).cloned().collect();
            let found = find(book, kind, &own, settings)?;
            if own.is_empty() && found.len() > 1 {
                return Err(several(&found).into());
            }
            lacking.retain(|name| !own.contains(name));
            tables.extend(found);
        }
        if let Some(name) = lacking.iter().find(|name| !has_sheet(&self.books[self.rates], name)) {
            let cause = format!("there is no sheet {name:?} in the rates' or the carriers' files");
            return Err(Diagnostic::error(Code::BadSetting, cause)
                .in_setting(kind.sheet_key())
                .into());
        } else if !lacking.is_empty() {
            tables.extend(find(&self.books[self.rates], kind, &lacking, settings)?);
        }
        Ok(tables)
    }
}

fn find(
    book: &Workbook,
    kind: TableKind,
    named: &[String],
    settings: &Settings,
) -> Result<Vec<Table>, PlanError> {
    find_among(&Vec::from_iter(&book.sheets), book, kind, named, settings)
}

/// The sheets that are `named`, or else the visible ones that suit best: a hidden sheet is likely an
/// old one. If none has the columns, the nearest one, whose errors say more.
fn find_among<'a>(
    sheets: &[&'a Sheet],
    book: &Workbook,
    kind: TableKind,
    named: &[String],
    settings: &Settings,
) -> Result<Vec<Table>, PlanError> {
    let all = || listed(book.sheets.iter().flat_map(|sheet| &sheet.name));
    let refused = |code, cause: &str| PlanError::from(in_book(code, cause, book, kind));
    let has_sheets = book.sheets.iter().any(|sheet| sheet.name.is_some());
    if let Some(name) = named.iter().find(|name| has_sheets && !has_sheet(book, name)) {
        let error = in_book(
            Code::BadSetting,
            &format!("there is no sheet {name:?} among {}", all()),
            book,
            kind,
        );
        return Err(error.in_setting(kind.sheet_key()).into());
    }
    let is_chosen = has_sheets && !named.is_empty();
    let is_eligible = |sheet: &&Sheet| match is_chosen {
        true => named.iter().any(|name| is_called(sheet, name)),
        false => !sheet.hidden,
    };
    let finder = Finder::new(kind, settings);
    let rate = |sheet: &'a Sheet| Some((book.best_row(sheet, &finder)?.1, sheet));
    let mut rated: Vec<_> = sheets.iter().copied().filter(is_eligible).filter_map(rate).collect();
    let Some(best) = rated.iter().map(|&(likeness, _)| likeness).max() else {
        return Err(
            match book.sheets.iter().all(|sheet| sheet.hidden) && has_sheets && !is_chosen {
                true => refused(
                    Code::BadInput,
                    &format!("it has no visible sheet; name one of {}", all()),
                ),
                false => refused(Code::BadInput, "it is empty"),
            },
        );
    };
    // Sheets that differ only in how sure their headings are, are equals.
    let rank = |grade: Grade| {
        if kind == TableKind::Shipments { grade.min(Grade::Complete) } else { grade }
    };
    rated.retain(|&(likeness, _)| match best.grade {
        _ if is_chosen => true,
        Grade::Incomplete => likeness == best,
        grade => rank(likeness.grade) == rank(grade),
    });
    let tables = rated.into_iter().filter_map(|(_, sheet)| Table::new(book, sheet, kind, settings));
    let (sound, unsound): (Vec<_>, Vec<_>) = tables.partition(Table::is_sound);
    match unsound.into_iter().find(|table| !table.errors.is_empty()) {
        Some(lacking) if sound.is_empty() || is_chosen => Ok(vec![lacking]),
        _ if sound.is_empty() => Err(refused(Code::NoRows, "there are no rows below the header")),
        _ => Ok(sound),
    }
}

/// Sheets are one history if the user says so, or if no two share a departure, as months do not.
fn check_one_history(sheets: &[Table], settings: &Settings) -> Result<(), PlanError> {
    if sheets.len() == 1 || settings.all_sheets || !settings.shipments_sheet.is_empty() {
        return Ok(());
    }
    let mut sheet_of = rustc_hash::FxHashMap::default();
    for (place, sheet) in sheets.iter().enumerate() {
        for cell in sheet.role("departure").into_iter().flat_map(|column| column.cells()) {
            if !cell.is_empty() && *sheet_of.entry(cell.shown()).or_insert(place) != place {
                let all = |it: &mut Settings| it.all_sheets = true;
                return Err(several(sheets).or_read("Read all as one history", all).into());
            }
        }
    }
    Ok(())
}

/// The error for several tables of which only one can be read unasked.
pub(super) fn several(tables: &[Table]) -> Diagnostic {
    let (kind, names) = (tables[0].kind, tables.iter().filter_map(Table::sheet_name));
    let cause =
        format!("the sheets {} all have the columns of {}", listed(names.clone()), kind.name());
    let error = Diagnostic::error(Code::SeveralTables, cause).in_setting(kind.sheet_key());
    let error = Diagnostic { sheet: None, ..tables[0].placed(error) };
    names.fold(error, |error, name| {
        error.or_read(format!("Read only {name:?}"), |settings| match kind {
            TableKind::Shipments => settings.shipments_sheet.push(name.to_owned()),
            TableKind::Rates => settings.rates_sheet = Some(name.to_owned()),
            TableKind::Carriers => settings.carriers_sheet.push(name.to_owned()),
            TableKind::Contracts => settings.contracts_sheet = Some(name.to_owned()),
            TableKind::SpotIndex => settings.spot_index_sheet = Some(name.to_owned()),
        })
    })
}

fn in_book(code: Code, cause: &str, book: &Workbook, kind: TableKind) -> Diagnostic {
    Diagnostic {
        table: Some(kind),
        file: Some(book.name.clone()),
        ..Diagnostic::error(code, cause)
    }
}

fn is_only_a_header(sheets: &[Sheet]) -> bool {
    let is_header = |row: &Row| !row.cells().iter().any(|cell| cell.is_plain_number());
    matches!(sheets, [sheet] if matches!(&sheet.rows[..], [row] if is_header(row)))
}

fn has_sheet(book: &Workbook, name: &str) -> bool {
    book.sheets.iter().any(|sheet| is_called(sheet, name))
}

fn is_called(sheet: &Sheet, name: &str) -> bool {
    sheet.name.as_ref().is_some_and(|own| same_name(own, name))
}
