//! Vector packing as VPSolver writes it, read as one scenario and one type that costs 1 on the spot.
//!
//! The file has the number of dimensions, the capacities, the number of sizes, and then each size
//! with its copies last.

use super::digits;
use crate::error::{Error, Result};
use crate::limits;
use crate::problem::{BinSpec, Instance, RESOURCES, ScenarioSpec};

/// By the lengths of its first lines, which are those of no other plain format.
pub(super) fn is_vbp(text: &str) -> bool {
    let lines = text.lines().map(|line| line.split_whitespace().count()).filter(|&words| words > 0);
    let dimensions = text.split_whitespace().next().and_then(|word| word.parse::<usize>().ok());
    dimensions.is_some_and(|count| lines.take(4).eq([1, count, 1, count.saturating_add(1)]))
}

pub(super) fn parse(text: &str) -> Result<Instance> {
    let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
    let words =
        lines.flat_map(|(text, line)| text.split_whitespace().map(move |word| (word, line)));
    let mut reader = Reader { words, line: 1 };
    let (dimensions, copies) = reader.table().map_err(|error| error.on_line(reader.line))?;
    // A volume of 0 needs a further resource, so of two dimensions the second is then no weight.
    let has_weight = dimensions.len() > 2 || !dimensions[0].amounts.contains(&0.0);
    let mut bin = BinSpec::new("bin", dimensions[0].capacity).spot_cost(1.0);
    let mut scenario = ScenarioSpec::default().copies(copies);
    for (position, Dimension { capacity, amounts }) in (1..).zip(dimensions) {
        let name = format!("r{position}");
        (bin, scenario) = match position {
            1 => (bin, ScenarioSpec { items: amounts, ..scenario }),
            2 if has_weight => (bin.payload(capacity), scenario.weights(amounts)),
            _ => (bin.limit(&name, capacity), scenario.demands(&name, amounts)),
        };
    }
    Instance::builder().bin(bin).scenario(scenario).build()
}

struct Dimension {
    capacity: f64,
    /// For each size.
    amounts: Vec<f64>,
}

struct Reader<Words> {
    words: Words,
    line: usize,
}

impl<'a, Words: Iterator<Item = (&'a str, usize)>> Reader<Words> {
    /// The dimensions, and the copies of each size.
    fn table(&mut self) -> Result<(Vec<Dimension>, Vec<u64>)> {
        let (mut dimensions, mut copies) = (Vec::new(), Vec::new());
        for _ in 0..self.count("the number of dimensions", RESOURCES)? {
            dimensions
                .push(Dimension { capacity: self.number("a capacity")?, amounts: Vec::new() });
        }
        for _ in 0..self.count("the number of sizes", limits::ITEMS_PER_SCENARIO)? {
            for dimension in &mut dimensions {
                dimension.amounts.push(self.number("an item's size")?);
            }
            copies.push(self.count("an item's copies", limits::ITEMS_PER_SCENARIO)?);
        }
        match self.word("nothing") {
            Ok(word) => Err(Error::input(format!("{word:.40} comes after the last item"))),
            Err(_) => Ok((dimensions, copies)),
        }
    }

    fn count(&mut self, what: &str, limit: usize) -> Result<u64> {
        let count = self.number(what)?;
        if count.fract() != 0.0 || !(1.0..=limit as f64).contains(&count) {
            return Err(Error::input(format!(
                "{what} must be a whole number from 1 to {limit}, not {count}"
            )));
        }
        Ok(count as u64)
    }

    fn number(&mut self, what: &str) -> Result<f64> {
        let word = self.word(what)?;
        digits::check_amount(word)?;
        let number = word.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
        number.ok_or_else(|| Error::input(format!("expected {what}, 0 or more, not {word:.40}")))
    }

    fn word(&mut self, what: &str) -> Result<&'a str> {
        let ended = || Error::input(format!("the file ends here; expected {what}"));
        let word;
        (word, self.line) = self.words.next().ok_or_else(ended)?;
        Ok(word)
    }
}
