//! Linear constraints on a plan, such as a weekly allocation in TEU.

use super::BinType;
use super::resource::{Resource, gcd};
use crate::error::{Error, Result, require};

/// A limit on a sum over the booked bins, each times the factor of its type.
///
/// ```
/// use stochpack::Constraint;
///
/// let allocation = Constraint::new("allocation").term("20GP", 1.0).term("40HC", 2.0).at_most(8.0);
/// assert_eq!(allocation.to_string(), "20GP + 2 × 40HC ≤ 8");
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Constraint {
    /// Unique in its instance.
    pub name: String,
    /// Names of bin types, each with a factor of either sign.
    pub terms: Vec<(String, f64)>,
    /// The least that the sum may be. It needs this, or the next, or both.
    pub at_least: Option<f64>,
    /// The most that it may be.
    pub at_most: Option<f64>,
}

impl Constraint {
    /// One with no terms and no limits yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), terms: Vec::new(), at_least: None, at_most: None }
    }

    /// Counts each booked bin of one type so many times.
    pub fn term(mut self, bin_type: impl Into<String>, factor: f64) -> Self {
        self.terms.push((bin_type.into(), factor));
        self
    }

    /// Sets the least that the sum may be.
    pub fn at_least(self, limit: f64) -> Self {
        Self { at_least: Some(limit), ..self }
    }

    /// Sets the most that the sum may be.
    pub fn at_most(self, limit: f64) -> Self {
        Self { at_most: Some(limit), ..self }
    }
}

impl std::fmt::Display for Constraint {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.at_least.iter().try_for_each(|least| write!(out, "{least} ≤ "))?;
        for (index, (name, factor)) in self.terms.iter().enumerate() {
            let signs = if index == 0 { ["", "−"] } else { [" + ", " − "] };
            out.write_str(signs[usize::from(*factor < 0.0)])?;
            match factor.abs() {
                1.0 => write!(out, "{name}")?,
                factor => write!(out, "{factor} × {name}")?,
            }
        }
        self.at_most.iter().try_for_each(|most| write!(out, " ≤ {most}"))
    }
}

/// A constraint in whole units of its finest decimal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ExactConstraint {
    pub given: Constraint,
    /// For each type.
    pub factors: Vec<i64>,
    pub at_least: Option<i64>,
    pub at_most: Option<i64>,
    unit: Resource,
}

/// One side of a constraint: the plan's counts times the `factors` come to the `least`, or more.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Side {
    /// Its constraint's position.
    pub constraint: usize,
    /// For each type. They have no common divisor.
    pub factors: Vec<i64>,
    pub least: i64,
}

impl ExactConstraint {
    pub(super) fn new(given: Constraint, earlier: &[Self], bins: &[BinType]) -> Result<Self> {
        let Constraint { name, terms, at_least, at_most } = &given;
        check_name("constraint", name, earlier.iter().map(|it| &it.given.name))?;
        let unit = finest_unit(terms.iter().cloned(), *at_least, *at_most)?;
        let exact = |number: f64| unit.signed_units(number);
        let mut factors = vec![None; bins.len()];
        for (name, factor) in terms {
            let bin_type = BinType::position(bins, name).map_err(|error| error.at("terms"))?;
            let is_new = factors[bin_type].replace(exact(*factor)?).is_none();
            require!(is_new, "terms", "the name {name:?} is repeated");
        }
        Ok(Self {
            factors: factors.into_iter().map(Option::unwrap_or_default).collect(),
            at_least: at_least.map(exact).transpose()?,
            at_most: at_most.map(exact).transpose()?,
            given,
            unit,
        })
    }

    /// For the constraint at this `position`. Whole counts let each limit be rounded.
    pub(super) fn sides(&self, position: usize) -> impl Iterator<Item = Side> {
        let divisor =
            self.factors.iter().fold(0, |it, factor| gcd(it, factor.unsigned_abs())).max(1) as i64;
        [(1, self.at_least), (-1, self.at_most)].into_iter().filter_map(move |(sign, limit)| {
            let factors = self.factors.iter().map(|factor| sign * factor / divisor).collect();
            Some(Side {
                constraint: position,
                factors,
                least: -(-sign * limit?).div_euclid(divisor),
            })
        })
    }

    /// What the terms come to, for a message.
    pub(crate) fn value_at(&self, plan: &[u64]) -> f64 {
        let units = sum(&self.factors, plan);
        units.signum() as f64 * self.unit.amount(u64::try_from(units.abs()).unwrap_or(u64::MAX))
    }
}

/// It is not blank, and differs from the `earlier` ones.
pub(super) fn check_name<'a>(
    noun: &str,
    name: &str,
    mut earlier: impl Iterator<Item = &'a String>,
) -> Result<()> {
    require!(!name.trim().is_empty(), "name", "a {noun} needs a name, not {name:?}");
    require!(earlier.all(|it| it != name), "name", "the name {name:?} is repeated");
    Ok(())
}

/// The unit in which a constraint's limits and the factors of its `terms` are all whole.
pub(super) fn finest_unit(
    terms: impl Iterator<Item = (String, f64)>,
    at_least: Option<f64>,
    at_most: Option<f64>,
) -> Result<Resource> {
    if at_least.or(at_most).is_none() {
        return Err(Error::input("it limits nothing; give at_least, at_most or both"));
    }
    let limits = [("at_least", at_least), ("at_most", at_most)];
    let limits = limits.into_iter().filter_map(|(key, limit)| Some((key.to_owned(), limit?)));
    let mut unit = Resource::number();
    for (place, number) in terms.map(|(name, it)| (format!("terms.{name}"), it)).chain(limits) {
        require!(number.is_finite(), place, "must be finite, not {number}");
        unit.admit(number.abs()).map_err(|error| error.at(place))?;
    }
    Ok(unit)
}

impl Side {
    /// By how much `plan` exceeds the least; negative if it breaks this side.
    pub(crate) fn surplus(&self, plan: &[u64]) -> i128 {
        sum(&self.factors, plan) - i128::from(self.least)
    }
}

fn sum(factors: &[i64], plan: &[u64]) -> i128 {
    factors.iter().zip(plan).map(|(&factor, &count)| i128::from(factor) * i128::from(count)).sum()
}
