//! A plan and its packings, as every kind of result writes them.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::fields::ByName;
use crate::error::{Error, Result};
use crate::problem::{Booking, Instance, LoadedBin, Loading, Plan, Stage};

#[derive(Serialize, Deserialize)]
pub(super) struct LoadingEntry<'a> {
    cost: f64,
    bins: Vec<BinEntry<'a>>,
    #[serde(default, skip_serializing_if = "<[usize]>::is_empty")]
    loose: Cow<'a, [usize]>,
}

#[derive(Serialize, Deserialize)]
struct BinEntry<'a> {
    #[serde(rename = "type")]
    bin_type: Cow<'a, str>,
    stage: Stage,
    items: Cow<'a, [usize]>,
}

impl<'a> LoadingEntry<'a> {
    /// One for each scenario.
    pub(super) fn all(instance: &'a Instance, booking: &'a Booking) -> Vec<Self> {
        let bin_entry = |bin: &'a LoadedBin| BinEntry {
            bin_type: instance.bin_types().get(bin.bin_type).map_or("", |bin| bin.name()).into(),
            stage: bin.stage,
            items: Cow::Borrowed(&bin.items),
        };
        let entry = |loading: &'a Loading| Self {
            cost: loading.cost,
            bins: loading.bins.iter().map(bin_entry).collect(),
            loose: Cow::Borrowed(&loading.loose),
        };
        booking.scenarios.iter().map(entry).collect()
    }

    pub(super) fn into_loadings(entries: Vec<Self>, instance: &Instance) -> Result<Vec<Loading>> {
        let loaded_bin = |bin: BinEntry<'_>| {
            let unknown = || Error::rejected(format!("there is no bin type {:?}", bin.bin_type));
            let bin_type = instance.type_index(&bin.bin_type).ok_or_else(unknown)?;
            Ok(LoadedBin { bin_type, stage: bin.stage, items: bin.items.into_owned() })
        };
        let loadings = entries.into_iter().enumerate().map(|(index, entry)| {
            let bins = entry.bins.into_iter().map(loaded_bin).collect::<Result<_>>();
            Ok(Loading {
                cost: entry.cost,
                loose: entry.loose.into_owned(),
                bins: bins.map_err(|e| e.at(format!("scenarios[{index}]")))?,
            })
        });
        loadings.collect()
    }
}

pub(super) fn named(plan: &Plan) -> ByName<u64> {
    ByName(plan.iter().map(|(name, count)| (name.to_owned(), count)).collect())
}

/// The plan that stands under this `key`.
pub(super) fn plan_of(instance: &Instance, counts: ByName<u64>, key: &str) -> Result<Plan> {
    Plan::new(instance, counts.0).map_err(|error| Error::rejected(error).at(key))
}
