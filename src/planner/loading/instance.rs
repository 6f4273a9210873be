//! The loading rules of one lane, in an instance's terms.
//!
//! An item has one class there. So each combination of the settings' classes and of the sides that some
//! container is too small for becomes a class of its own.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Hold, Loading, Needs};
use crate::problem::InstanceBuilder;

const SIDE_WORDS: [&str; 3] = ["long", "wide", "tall"];

impl Loading<'_> {
    /// Adds the rules to the types and the scenarios of `builder`. `needs` are those of each scenario's items.
    pub(in crate::planner) fn add_rules<'n>(
        &self,
        builder: &mut InstanceBuilder,
        holds: &[Hold],
        needs: impl Iterator<Item = impl Iterator<Item = &'n Needs> + Clone>,
    ) {
        let mut kinds = BTreeMap::<Arc<str>, &Needs>::new();
        let has_classes = !self.classes.names.is_empty() || !self.sides.is_empty();
        for (scenario, needs) in builder.scenarios.iter_mut().zip(needs) {
            for (place, resource) in self.resources.iter().enumerate() {
                scenario.demands.push((
                    resource.name().to_owned(),
                    needs.clone().map(|it| it.demands[place]).collect(),
                ));
            }
            let class = |needs: &'n Needs| {
                let kind = kinds.entry(self.class_name(needs, holds).into());
                let name = kind.key().clone();
                kind.or_insert(needs);
                name
            };
            scenario.classes = has_classes.then(|| needs.map(class).collect());
        }
        kinds.remove("");
        for (bin, hold) in builder.bins.iter_mut().zip(holds) {
            let limits =
                self.resources.iter().zip(&hold.limits).filter(|(_, limit)| limit.is_finite());
            bin.limits =
                limits.map(|(resource, &limit)| (resource.name().to_owned(), limit)).collect();
            let refused = kinds.iter().filter(|(_, needs)| hold.bars(needs));
            bin.refuses = refused.map(|(name, _)| name.to_string()).collect();
        }
        for (place, (first, own)) in kinds.iter().enumerate() {
            let rivals = kinds
                .iter()
                .skip(place + 1)
                .filter(|it| self.classes.are_apart(own.classes, it.1.classes));
            builder.apart.extend(rivals.map(|(second, _)| [first.to_string(), second.to_string()]));
        }
    }

    /// Such as "Food", or "Food and cargo over 5.9 m long". Empty where no rule applies.
    fn class_name(&self, needs: &Needs, holds: &[Hold]) -> String {
        let named = self
            .classes
            .names
            .iter()
            .enumerate()
            .filter(|(place, _)| needs.classes >> place & 1 == 1);
        let outsize = |side: usize| {
            let passed = holds
                .iter()
                .map(|hold| hold.sides[side])
                .filter(|&limit| needs.sides[side] > limit);
            Some(format!("cargo over {} m {}", passed.reduce(f64::max)?, SIDE_WORDS[side]))
        };
        let parts =
            named.map(|(_, name)| name.clone()).chain((0..SIDE_WORDS.len()).filter_map(outsize));
        parts.collect::<Vec<_>>().join(" and ")
    }
}
