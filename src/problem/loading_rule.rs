//! The rules on what a bin may hold, beyond volume and weight, one by one.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use super::{ClassSet, Instance, ResourceKind};
use crate::error::Result;

/// Classes in one warning. A column of references, taken for classes, would have thousands.
const MOST_NAMED: usize = 8;

/// A further limit, or a rule on classes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "rule", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant speaks for its fields")]
pub enum LoadingRule {
    /// The types' limits on this `resource`.
    Limit { resource: String },
    /// These two `classes` never share a bin.
    Apart { classes: [String; 2] },
    /// Some types refuse this `class`.
    Refuses { class: String },
}

impl fmt::Display for LoadingRule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit { resource } => write!(out, "the limit on {resource}"),
            Self::Apart { classes: [first, second] } => write!(out, "{first} apart from {second}"),
            Self::Refuses { class } => write!(out, "{class} in some types only"),
        }
    }
}

impl Instance {
    /// The loading rules that concern some item.
    pub fn loading_rules(&self) -> Vec<LoadingRule> {
        let limiting = self.named_resources().filter(|&(position, _)| self.is_limited_by(position));
        let mut rules: Vec<_> =
            limiting.map(|(_, name)| LoadingRule::Limit { resource: name.into() }).collect();
        for pair in self.apart() {
            let both = self.class_rules.set_of(pair);
            if self.scenarios.iter().any(|scenario| both.is_within(scenario.present_classes)) {
                rules.push(LoadingRule::Apart { classes: pair.clone() });
            }
        }
        let carried = self.class_rules.iter().filter(|(_, class)| self.has_class(class.own));
        let refused = carried.filter(|(_, class)| {
            self.bin_types.iter().any(|it| it.shape.barred.overlaps(class.own))
        });
        rules.extend(refused.map(|(name, _)| LoadingRule::Refuses { class: name.into() }));
        rules
    }

    /// The same instance, with some of its [`loading_rules`](Self::loading_rules) dropped.
    ///
    /// # Errors
    /// None at present; later rules may not all be free to drop.
    pub fn without_loading_rules(&self, dropped: &[LoadingRule]) -> Result<Self> {
        let mut builder = self.same_bins();
        for rule in dropped {
            match rule {
                LoadingRule::Limit { resource } => {
                    builder
                        .bins
                        .iter_mut()
                        .for_each(|bin| bin.limits.retain(|it| it.0 != *resource));
                }
                LoadingRule::Apart { classes } => {
                    builder.apart.retain(|pair| !pair.iter().all(|class| classes.contains(class)));
                }
                LoadingRule::Refuses { class } => {
                    builder.bins.iter_mut().for_each(|bin| bin.refuses.retain(|it| it != class));
                }
            }
        }
        self.with_scenarios(builder, |_, spec| spec)
    }

    /// The names of resources and classes that only the items have, or only the rules. They change
    /// nothing, and may be typing errors. Reading an instance file logs them.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (position, name) in self.named_resources() {
            if self.bin_types.iter().all(|bin| bin.limit_at(position).is_none()) {
                warnings.push(format!("items have demands on {name:?}, but no bin type limits it"));
            } else if self.scenarios.iter().all(|it| it.columns[position].units.is_none()) {
                warnings
                    .push(format!("a bin type limits {name:?}, but no item has a demand on it"));
            }
        }
        let idle = self.class_rules.iter().filter(|(_, class)| !self.has_class(class.own));
        warnings.extend(
            idle.map(|(name, _)| format!("a rule names the class {name:?}, but no item has it")),
        );
        let of_items = self.scenarios.iter().flat_map(|it| it.class_names.iter().flatten());
        let is_unruled =
            |name: &&str| !name.is_empty() && self.class_rules.class(name).own.is_empty();
        let unruled: BTreeSet<&str> = of_items.map(|it| &**it).filter(is_unruled).collect();
        if !unruled.is_empty() {
            let named: Vec<&str> = unruled.iter().copied().take(MOST_NAMED).collect();
            let more = if unruled.len() > MOST_NAMED { " and more" } else { "" };
            warnings.push(format!("items have the classes {named:?}{more}, which no rule names"));
        }
        warnings
    }

    /// Those beyond volume and weight, each with its position.
    pub(crate) fn named_resources(&self) -> impl Iterator<Item = (usize, &str)> {
        let is_named = |kind: &ResourceKind| matches!(kind, ResourceKind::Named(_));
        let named = self.resources.iter().enumerate().filter(move |(_, it)| is_named(&it.kind));
        named.map(|(position, resource)| (position, resource.name()))
    }

    fn has_class(&self, class: ClassSet) -> bool {
        self.scenarios.iter().any(|scenario| scenario.present_classes.overlaps(class))
    }
}
