//! One way in which rates differ by place, and which of the shipments' places each quote holds for.

use rustc_hash::FxHashMap;

use super::places::{Name, Nearness, Places, alternatives, as_told};
use crate::planner::cargo::Context;
use crate::planner::diagnostics::{Code, Diagnostic, listed};
use crate::planner::settings::{Settings, same_name};
use crate::planner::table::Column;

/// Looking for near names takes a microsecond a pair, and no real files have this many.
const MOST_PAIRS: usize = 1_000_000;

/// By origin, by destination, or by a lane's name.
pub(super) struct Dimension<'a> {
    /// The role and the name of the rates' column.
    pub role: &'static str,
    pub quoted: String,
    /// One, or the two ends of a lane that the rates name in one cell.
    pub columns: Vec<Column<'a>>,
    /// For each of the rows that count, the number of its place.
    pub of_row: Vec<usize>,
    /// How many of those rows have a quote that names their place exactly.
    pub matched_rows: usize,
    /// For each quote, the places that it holds for; nothing stands for all.
    of_quote: Vec<Option<Vec<usize>>>,
    /// One for each of the rates' places that is nearly one of the shipments'.
    pub doubts: Vec<Diagnostic>,
}

impl<'a> Dimension<'a> {
    /// The candidate that finds rates for the most rows, if any does. `texts` has one for each quote.
    pub(super) fn best(
        role: &'static str,
        candidates: Vec<Vec<Column<'a>>>,
        (quoted, texts): &(Column<'_>, Vec<String>),
        context: Context<'_>,
    ) -> Option<Self> {
        let rated = candidates.into_iter().map(|it| Self::new(role, it, *quoted, texts, context));
        let finds_any = |it: &Self| it.of_quote.iter().flatten().any(|places| !places.is_empty());
        rated.filter(finds_any).max_by_key(|dimension| dimension.matched_rows)
    }

    fn new(
        role: &'static str,
        columns: Vec<Column<'a>>,
        quoted: Column<'_>,
        texts: &[String],
        context: Context<'_>,
    ) -> Self {
        let (places, of_row) = shipped_places(&columns, context);
        let numbers: FxHashMap<&str, usize> =
            places.iter().map(|it| &it.key[..]).zip(0..).collect();
        let spelled: FxHashMap<String, usize> =
            places.iter().map(|it| it.text.to_lowercase()).zip(0..).collect();
        let mut distinct: Vec<&str> = texts.iter().map(String::as_str).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let exactly = |text: &&str| {
            let text = as_told(text, context.settings);
            let keys = alternatives(text);
            let named = keys.iter().filter_map(|key| numbers.get(key.as_str()));
            let named = named.chain(spelled.get(&text.to_lowercase())).copied();
            (!keys.is_empty()).then(|| named.collect::<Vec<usize>>())
        };
        let mut of_text: Vec<Option<Vec<usize>>> = distinct.iter().map(exactly).collect();
        let mut is_quoted = vec![false; places.len()];
        of_text.iter().flatten().flatten().for_each(|&place| is_quoted[place] = true);

        let mut doubts = Vec::new();
        let is_worth_a_look = distinct.len() * places.len() <= MOST_PAIRS;
        for (text, own) in distinct.iter().zip(&mut of_text).filter(|_| is_worth_a_look) {
            let is_told =
                context.settings.same_place.iter().any(|(written, _)| same_name(written, text));
            if let Some(own) = own.as_mut().filter(|own| own.is_empty() && !is_told) {
                doubts.extend(match_nearly(text, quoted, &places, &is_quoted, own));
            }
        }
        let of_quote = texts.iter().filter_map(|text| distinct.binary_search(&text.as_str()).ok());
        Self {
            role,
            quoted: quoted.name().to_owned(),
            columns,
            matched_rows: of_row.iter().filter(|&&place| is_quoted[place]).count(),
            of_row,
            of_quote: of_quote.map(|text| of_text[text].clone()).collect(),
            doubts,
        }
    }

    pub(super) fn admits(&self, quote: usize, place: usize) -> bool {
        self.of_quote[quote].as_ref().is_none_or(|places| places.contains(&place))
    }

    pub(super) fn is_open(&self, quote: usize) -> bool {
        self.of_quote[quote].is_none()
    }
}

/// The distinct places of these columns together, and each row's number among them.
fn shipped_places(columns: &[Column<'_>], context: Context<'_>) -> (Vec<Name>, Vec<usize>) {
    let ends: Vec<Places> =
        columns.iter().map(|&it| Places::of(it, context.rows, context.settings)).collect();
    let (mut names, mut numbers) = (Vec::new(), FxHashMap::default());
    let number = |nth: usize| {
        let both = (ends[0].of_row[nth], ends.get(1).map(|end| end.of_row[nth]));
        *numbers.entry(both).or_insert_with(|| {
            let own = ends.iter().map(|end| &end.distinct[end.of_row[nth]]);
            let (keys, texts): (String, Vec<&str>) =
                own.map(|(key, text)| (&key[..], &text[..])).unzip();
            names.push(Name::new(&texts.join(" → "), keys));
            names.len() - 1
        })
    };
    let of_row = (0..context.rows.len()).map(number).collect();
    (names, of_row)
}

/// The doubt about a place of the rates that is none of the shipments' `places`, if it is near any.
/// It is taken for those that have no other rate and differ only by further words, which join `own`.
fn match_nearly(
    text: &str,
    quoted: Column<'_>,
    places: &[Name],
    is_quoted: &[bool],
    own: &mut Vec<usize>,
) -> Option<Diagnostic> {
    let name = Name::new(text, alternatives(text).pop()?);
    let near: Vec<(usize, Nearness)> = (0..places.len())
        .filter_map(|place| Some((place, name.nearness(&places[place])?)))
        .collect();
    let is_taken =
        |&(place, nearness): &(usize, Nearness)| nearness == Nearness::Within && !is_quoted[place];
    let meant: Vec<&str> = near.iter().map(|&(place, _)| &places[place].text[..]).collect();
    let same =
        |settings: &mut Settings| settings.same_place.push((text.to_owned(), meant.join("/")));
    let (is_used, places) = (near.iter().all(is_taken), listed(&meant));
    let message = match is_used {
        _ if near.is_empty() => return None,
        true => format!("The rates for {text:?} are used for {places}, though they say more."),
        false => format!("The rates for {text:?} are not used, but may hold for {places}."),
    };
    let doubt = quoted.warning(Code::NearPlace, message).about([text]).with_all_readings();
    own.extend(near.iter().filter(|_| is_used).map(|&(place, _)| place));
    Some(match is_used {
        true => doubt.or_confirm(same).or_read("Leave them out", quoted.without([text])),
        false => doubt.or_read("Use them", same).or_ignore(text),
    })
}
