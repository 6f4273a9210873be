//! A bound on the cost on the day for all plans with so many bins of each shape, whoever supplies them.
//!
//! Twins differ on the day only in their use costs, and the cheapest are used first. So each position in
//! that order has a chance of being used, and its bin pays so much of its use cost. docs/tenders.md has
//! the argument.

/// Types whose booked bins have one shape, or a type that has no such twin.
pub(crate) struct Group {
    /// By rising use cost.
    pub types: Vec<usize>,
    pub least_use_cost: f64,
    pub most_use_cost: f64,
    /// The coordinate of a region that adds them up.
    pub total: usize,
    /// No scenario can use more of their bins.
    pub useful: u64,
}

impl Group {
    pub(crate) fn use_cost_spread(&self) -> f64 {
        self.most_use_cost - self.least_use_cost
    }
}

/// The cost on the day is at least `constant`, plus for each booked bin its position's chance times what
/// its use cost is above the least of its group.
pub(crate) struct FleetCut {
    pub constant: f64,
    /// For each group, the sum of the chances of its first 0, 1, … positions, up to its count.
    pub summed_chances: Vec<Vec<f64>>,
}

/// The same for one scenario, in which so many of each group's bins have a chance of 1, and the others of 0.
pub(super) struct FleetBound {
    pub constant: f64,
    pub used: Vec<u64>,
}

impl FleetCut {
    /// For these `counts` of the groups, from each scenario's bound and probability.
    pub(super) fn expected(counts: &[u64], bounds: &[FleetBound], probabilities: &[f64]) -> Self {
        let expected = |figure: &dyn Fn(&FleetBound) -> f64| {
            bounds
                .iter()
                .zip(probabilities)
                .map(|(bound, chance)| chance * figure(bound))
                .sum::<f64>()
        };
        let summed_chances = counts.iter().enumerate().map(|(group, &count)| {
            (0..=count).map(|first| expected(&|it| it.used[group].min(first) as f64)).collect()
        });
        Self { constant: expected(&|it| it.constant), summed_chances: summed_chances.collect() }
    }
}
