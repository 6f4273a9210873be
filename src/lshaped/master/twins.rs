//! Types whose booked bins have the same shape in every scenario, as two carriers' 40HC do. The
//! master decides on their sum first, and only then on who supplies them.

use std::borrow::Cow;

use crate::problem::Instance;
use crate::technique::Technique;

#[derive(Clone, Default)]
pub(crate) struct Twins {
    /// Each has two types or more.
    pub groups: Vec<Vec<usize>>,
    /// For each type, so many of its bins turn up in every scenario, and no scenario can tell them
    /// from its twins'. It is 0 for a type without a twin, and where twins differ in use cost.
    pub sure: Vec<u64>,
}

impl Twins {
    /// Among the types of which `limits` lets some be booked.
    pub(crate) fn new(instance: &Instance, limits: &[u64]) -> Self {
        let (types, scenarios) = (instance.bin_types(), instance.scenarios());
        // Cargo that has waited may meet with limits that a scenario's own does not.
        let can_wait = instance.can_wait();
        let are_alike = |a: usize, b: usize| {
            scenarios.iter().all(|scenario| {
                let own = |t: usize| scenario.arrivals()[t].shape;
                let shape = |t: usize| if can_wait { own(t) } else { scenario.view_of(own(t)) };
                shape(a) == shape(b)
            })
        };
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for bin_type in (0..types.len()).filter(|&t| limits[t] > 0) {
            match groups.iter_mut().find(|group| are_alike(group[0], bin_type)) {
                Some(group) => group.push(bin_type),
                None => groups.push(vec![bin_type]),
            }
        }
        groups.retain(|group| group.len() > 1 && Technique::Twins.is_on());
        let mut sure = vec![0; types.len()];
        let has_one_use_cost = |group: &&Vec<usize>| {
            group.iter().all(|&t| types[t].use_cost() == types[group[0]].use_cost())
        };
        for &bin_type in groups.iter().filter(has_one_use_cost).flatten() {
            let arrivals = scenarios.iter().map(|scenario| scenario.arrivals()[bin_type].most);
            sure[bin_type] = arrivals.min().unwrap_or(0);
        }
        Self { groups, sure }
    }

    /// `plan`, with all the bins of a group on its first type.
    pub(crate) fn sums(&self, plan: &[u64]) -> Vec<u64> {
        let mut sums = plan.to_vec();
        for group in &self.groups {
            sums[group[0]] = group.iter().map(|&t| std::mem::take(&mut sums[t])).sum();
        }
        sums
    }

    /// All that the scenarios see of `plan`: each type's bins beyond the sure ones, and then each
    /// group's sure bins. No cost on the day rises with any of these.
    pub(crate) fn delivery<'p>(&self, plan: &'p [u64]) -> Cow<'p, [u64]> {
        if self.groups.is_empty() {
            return Cow::Borrowed(plan);
        }
        let unsure = plan.iter().zip(&self.sure).map(|(count, &sure)| count.saturating_sub(sure));
        let sure_in = |group: &Vec<usize>| group.iter().map(|&t| plan[t].min(self.sure[t])).sum();
        unsure.chain(self.groups.iter().map(sure_in)).collect()
    }
}
