//! The classes of cargo that the settings name: which travel apart, and which in some types only.

use rustc_hash::FxHashSet;

use crate::limits;
use crate::planner::cargo::Context;
use crate::planner::diagnostics::{Code, Diagnostic, Findings, PlanError, listed};
use crate::planner::names::divided;
use crate::planner::rates::{Quote, Rates};
use crate::planner::settings::{Settings, same_name};
use crate::planner::table::Column;
use crate::sheet::{Phrase, Word, key};

/// The class of the rows that no rule names, where one class is to be apart from all others.
const OTHER: &str = "other cargo";
/// A value that shares so much of its spelling with a class may be a slip for it.
const NEAR_SPELLING: f64 = 0.75;

#[derive(Default)]
pub(in crate::planner) struct Classes<'a> {
    column: Option<Column<'a>>,
    /// Those that a rule names. Each stands for the bit of its place.
    pub(super) names: Vec<String>,
    apart: Vec<[u64; 2]>,
    /// Pairs of a class and a type that may carry it.
    only: Vec<(u64, String)>,
    /// For each row of the table; empty without a column.
    rows: Vec<u64>,
}

impl<'a> Classes<'a> {
    pub(super) fn read(
        rates: &Rates,
        context: Context<'a>,
        findings: &mut Findings,
    ) -> Result<Self, PlanError> {
        let Context { table, settings, .. } = context;
        let Some(name) = &settings.class_by else {
            let has_rules = !settings.apart.is_empty() || !settings.only.is_empty();
            let cause = "the rules on classes need the column that has each row's class";
            return if has_rules {
                Err(refusal("class_by", cause.to_owned()))
            } else {
                Ok(Self::default())
            };
        };
        let column = table.named_by("class_by", name)?;
        findings.used.push(("class", column.index));
        let mut values: Vec<_> =
            FxHashSet::from_iter(context.rows.iter().map(|&row| column.cell(row).shown()))
                .into_iter()
                .collect();
        values.sort_unstable();
        let values: Vec<&str> = values.iter().map(|it| &**it).collect();
        let mut classes = Self { column: Some(column), ..Self::default() };
        classes.read_apart(settings, &values)?;
        classes.read_only(settings, rates)?;
        let of_values: Vec<u64> =
            values.iter().map(|it| classes.bit(it).or(classes.bit(OTHER)).unwrap_or(0)).collect();
        classes.rows = column
            .cells()
            .map(|cell| values.binary_search(&&*cell.shown()).map_or(0, |it| of_values[it]))
            .collect();
        findings.extend(classes.doubts(column, &values));
        Ok(classes)
    }

    pub(super) fn of(&self, row: usize) -> u64 {
        self.rows.get(row).copied().unwrap_or(0)
    }

    /// As the row writes it.
    pub(in crate::planner) fn text(&self, row: usize) -> std::borrow::Cow<'a, str> {
        self.column.map(|column| column.cell(row).shown()).unwrap_or_default()
    }

    /// Whether cargo of the `first` classes must not share a container with cargo of the `second`.
    pub(in crate::planner) fn are_apart(&self, first: u64, second: u64) -> bool {
        let parts = |a: u64, b: u64| first & a != 0 && second & b != 0;
        self.apart.iter().any(|&[a, b]| parts(a, b) || parts(b, a))
    }

    /// The classes that a type may not carry.
    pub(super) fn refused_by(&self, quote: &Quote) -> u64 {
        let restricted = self.only.iter().fold(0, |all, (class, _)| all | class);
        self.only
            .iter()
            .filter(|(_, name)| quote.is_called(name))
            .fold(restricted, |all, (class, _)| all & !class)
    }

    /// The classes of one entry are all apart from each other, and one alone is apart from all else.
    fn read_apart(&mut self, settings: &Settings, values: &[&str]) -> Result<(), PlanError> {
        for entry in &settings.apart {
            let names = divided(std::slice::from_ref(entry), |text| {
                values.iter().any(|it| same_name(it, text))
            });
            let bits = names
                .iter()
                .map(|name| self.named("apart", name))
                .collect::<Result<Vec<u64>, _>>()?;
            if let [alone] = bits[..] {
                self.named("apart", OTHER)?;
                self.apart.push([alone, !alone]);
            }
            for (place, &class) in bits.iter().enumerate() {
                if bits[..place].contains(&class) {
                    return Err(refusal(
                        "apart",
                        format!("{:?} cannot be apart from itself", names[place]),
                    ));
                }
                self.apart.extend(bits[..place].iter().map(|&earlier| [earlier, class]));
            }
        }
        Ok(())
    }

    fn read_only(&mut self, settings: &Settings, rates: &Rates) -> Result<(), PlanError> {
        let is_offered = |name: &str| rates.quotes.iter().any(|quote| quote.is_called(name));
        for (class, types) in settings.types_by_class() {
            let class = self.named("only", class)?;
            for name in divided(&[types.to_owned()], is_offered) {
                if !is_offered(&name) {
                    let known = listed(
                        rates
                            .quotes
                            .iter()
                            .map(|quote| &quote.name)
                            .collect::<std::collections::BTreeSet<_>>(),
                    );
                    return Err(refusal(
                        "only",
                        format!("the rates have no type {name:?}, but {known}"),
                    ));
                }
                self.only.push((class, name));
            }
        }
        Ok(())
    }

    /// The bit of a class that this `setting` names.
    fn named(&mut self, setting: &'static str, name: &str) -> Result<u64, PlanError> {
        match self.bit(name) {
            _ if name.trim().is_empty() => Err(refusal(setting, "a class needs a name".to_owned())),
            Some(bit) => Ok(bit),
            None if self.names.len() == limits::CLASSES => Err(refusal(
                setting,
                format!("{name:?} is past the limit of {} classes", limits::CLASSES),
            )),
            None => {
                self.names.push(name.trim().to_owned());
                Ok(1 << (self.names.len() - 1))
            }
        }
    }

    fn bit(&self, name: &str) -> Option<u64> {
        self.names.iter().position(|known| same_name(known, name)).map(|place| 1 << place)
    }

    /// A name that only one side has may be a slip, and a rule that misses its cargo does nothing.
    fn doubts(&self, column: Column<'_>, values: &[&str]) -> Vec<Diagnostic> {
        let named = || self.names.iter().filter(|name| *name != OTHER);
        let is_like = |value: &str, name: &str| {
            let (value, name) = (key(value), key(name));
            strsim::normalized_levenshtein(&value, &name) >= NEAR_SPELLING
                || name.len() > 1 && value.contains(&name)
        };
        let needs_a_rule = |value: &&&str| {
            let phrase = Phrase::of(value);
            self.bit(value).is_none()
                && !phrase.has(Word::No | Word::Not)
                && (phrase.has(Word::Sensitive) || named().any(|name| is_like(value, name)))
        };
        let idle: Vec<&String> =
            named().filter(|name| !values.iter().any(|it| same_name(it, name))).collect();
        let missed: Vec<&&str> = values.iter().filter(needs_a_rule).collect();
        let heading = column.name();
        let messages = [
            (
                self.names.is_empty(),
                "rules",
                format!("No rule names a class of {heading:?}, so all may travel together."),
            ),
            (
                !idle.is_empty(),
                "idle",
                format!("No row has {} in {heading:?}, which a rule names.", listed(&idle)),
            ),
            (
                !missed.is_empty() && !self.names.is_empty(),
                "missed",
                format!(
                    "No rule names {} in {heading:?}, so such rows travel like ordinary cargo.",
                    listed(&missed)
                ),
            ),
        ];
        let doubt = |(_, about, message)| {
            column
                .warning(Code::LoadingRule, message)
                .about([about])
                .in_setting("apart")
                .or_ignore(heading)
        };
        messages.into_iter().filter(|it| it.0).map(doubt).collect()
    }
}

fn refusal(setting: &'static str, cause: String) -> PlanError {
    Diagnostic::error(Code::BadSetting, cause).in_setting(setting).into()
}
