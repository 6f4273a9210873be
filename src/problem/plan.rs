//! The first-stage decision.

use std::fmt;

use serde::{Serialize, Serializer};

use super::Instance;
use crate::error::{Error, Result};

/// How many bins of each type to book. It displays as `NAME=N,NAME=N`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Plan {
    names: Vec<String>,
    counts: Vec<u64>,
}

impl Plan {
    /// A plan for `instance` from type names and counts. A type that is not named gets 0.
    ///
    /// # Errors
    /// If a name is unknown or repeated, or more bins are asked for than can be booked.
    pub fn new<S: AsRef<str>>(
        instance: &Instance,
        counts: impl IntoIterator<Item = (S, u64)>,
    ) -> Result<Self> {
        let mut named = vec![None; instance.bin_types().len()];
        for (name, count) in counts {
            let name = name.as_ref();
            let index = instance.type_named(name)?;
            if named[index].replace(count).is_some() {
                return Err(Error::input(format!("the bin type {name:?} is named twice")));
            }
        }
        let plan =
            Self::from_counts(instance, named.into_iter().map(Option::unwrap_or_default).collect());
        plan.check(instance)?;
        Ok(plan)
    }

    /// The count of each type, in the order of [`Instance::bin_types`].
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// Each type's name and count.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.names.iter().map(String::as_str).zip(self.counts.iter().copied())
    }

    pub(crate) fn from_counts(instance: &Instance, counts: Vec<u64>) -> Self {
        Self {
            names: instance.bin_types().iter().map(|bin| bin.name().to_owned()).collect(),
            counts,
        }
    }

    /// Fails unless all the bins of the plan are on offer in `instance`.
    pub(crate) fn check(&self, instance: &Instance) -> Result<()> {
        if !self.names.iter().eq(instance.bin_types().iter().map(|bin| bin.name())) {
            return Err(Error::input("the plan was made for an instance with other bin types"));
        }
        for (bin, &count) in instance.bin_types().iter().zip(&self.counts) {
            let (name, supply) = (bin.name(), bin.contract().supply());
            if count > supply {
                let cause = format!("{count} of {name:?} are booked, but {supply} are on offer");
                return Err(Error::input(cause));
            }
        }
        Ok(())
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let booked = self.iter().filter(|&(_, count)| count > 0);
        let booked: Vec<_> = booked.map(|(name, count)| format!("{name}={count}")).collect();
        out.pad(&if booked.is_empty() { "none".to_owned() } else { booked.join(",") })
    }
}

impl Serialize for Plan {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
