//! How likely each listed pattern is to be in a packing that uses every bin.
//!
//! Of all fractional packings, the one of greatest entropy uses each pattern about as often as the
//! true packings do, and its entropy grows with their number. Iterative scaling finds it (Darroch and
//! Ratcliff, 1972): the patterns of a size that is covered too often become less likely, and the
//! other way round. The figures only steer a search, so they may be rough.

use std::array;

use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;

/// A round corrects each count by this power of its error. A pattern is in several counts, which
/// are corrected at once, so from about 0.6 on they overshoot.
const DAMPING: f32 = 0.4;
/// A round changes the chances of two patterns, for their waste, by at most e to this power.
const STEEPEST_TILT: f32 = 3.0;
/// No chance falls below this, so that it can recover.
const LEAST_CHANCE: f32 = 1e-20;
/// A packing has an entropy of about 0 or more, so below this there is none.
const LEAST_ENTROPY: f32 = -1.0;

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a, const W: usize> {
    pub pattern: &'a Pattern,
    /// The room that it leaves, in each of the `W` resources that are tightest.
    pub waste: [f32; W],
    /// The number of bins that it is expected to fill.
    pub chance: f32,
}

#[derive(Clone)]
pub(crate) struct Chances<'a, const W: usize> {
    pub residual: Residual,
    /// The patterns that the residual can use.
    entries: Vec<Entry<'a, W>>,
    /// The room that all its bins together leave.
    waste: [f32; W],
    /// It comes down to the true one as the chances settle.
    pub entropy: f32,
}

/// What the chances come to.
struct Totals<const W: usize> {
    by_size: Vec<f32>,
    by_shape: Vec<f32>,
    bins: f32,
    wastes: [WasteTotals; W],
}

#[derive(Clone, Copy, Default)]
struct WasteTotals {
    sum: f32,
    of_squares: f32,
    greatest: f32,
}

impl<'a, const W: usize> Chances<'a, W> {
    /// The `patterns`, each with its waste, are equally likely at first.
    pub(crate) fn new(
        residual: Residual,
        waste: [f32; W],
        patterns: impl Iterator<Item = (&'a Pattern, [f32; W])>,
    ) -> Self {
        let entries = patterns.map(|(pattern, waste)| Entry { pattern, waste, chance: 1.0 });
        Self { residual, entries: entries.collect(), waste, entropy: 0.0 }
    }

    /// The entries and the sizes, all of which a round reads.
    pub(crate) fn len(&self) -> usize {
        self.entries.len() + self.residual.demand.len()
    }

    /// What is left once one bin is filled as `taken` says.
    pub(crate) fn after(&self, taken: &Entry<'_, W>) -> Self {
        let waste: [f32; W] = array::from_fn(|it| self.waste[it] - taken.waste[it]);
        let mut residual = self.residual.clone();
        residual.take(taken.pattern, 1);
        let is_usable = |entry: &&Entry<'_, W>| {
            (0..W).all(|it| entry.waste[it] <= waste[it])
                && residual.fleet[entry.pattern.shape] > 0
                && entry.pattern.is_within(&residual.demand)
        };
        let entries = self.entries.iter().filter(is_usable).copied().collect();
        Self { residual, entries, waste, entropy: self.entropy + taken.chance.ln() }
    }

    /// The chances after so many `rounds` of scaling, unless they show that there is no packing.
    pub(crate) fn settled(mut self, rounds: usize) -> Option<Self> {
        let mut totals = self.totals();
        let mut sizes = self.residual.demand.iter().zip(&totals.by_size);
        if sizes.any(|(&count, &total)| count > 0 && total == 0.0) {
            return None;
        }
        for _ in 0..rounds {
            self.scale(&totals);
            totals = self.totals();
        }
        let to_fleet = self.factor_to_fleet(&totals);
        self.entries.iter_mut().for_each(|entry| entry.chance *= to_fleet);
        (self.entropy >= LEAST_ENTROPY).then_some(self)
    }

    /// The entries of the size whose bin is the most certain.
    pub(crate) fn of_surest_size(&self) -> impl Iterator<Item = &Entry<'a, W>> {
        let demand = &self.residual.demand;
        let mut certainty = vec![0.0; demand.len()];
        for Entry { pattern, chance, .. } in &self.entries {
            for (size, _) in pattern.entries() {
                certainty[size] += (chance / demand[size] as f32).powi(2);
            }
        }
        let surest = (0..demand.len()).max_by(|&a, &b| certainty[a].total_cmp(&certainty[b]));
        let holds_it = move |pattern: &Pattern| pattern.entries().any(|it| Some(it.0) == surest);
        self.entries.iter().filter(move |entry| holds_it(entry.pattern))
    }

    fn totals(&self) -> Totals<W> {
        let (sizes, shapes) = (self.residual.demand.len(), self.residual.fleet.len());
        let mut totals = Totals {
            by_size: vec![0.0; sizes],
            by_shape: vec![0.0; shapes],
            bins: 0.0,
            wastes: [WasteTotals::default(); W],
        };
        for &Entry { pattern, waste, chance } in &self.entries {
            for (size, count) in pattern.entries() {
                totals.by_size[size] += chance * count as f32;
            }
            totals.by_shape[pattern.shape] += chance;
            totals.bins += chance;
            for (totals, waste) in totals.wastes.iter_mut().zip(waste) {
                totals.sum += chance * waste;
                totals.of_squares += chance * waste * waste;
                totals.greatest = totals.greatest.max(waste);
            }
        }
        totals
    }

    fn scale(&mut self, totals: &Totals<W>) {
        let to_fleet = self.factor_to_fleet(totals);
        let mut factor = |wanted: f32, total: f32| {
            let error = if total > 0.0 { (wanted / (total * to_fleet)).ln() } else { 0.0 };
            self.entropy -= wanted * DAMPING * error;
            (DAMPING * error).exp()
        };
        let sizes = self.residual.demand.iter().zip(&totals.by_size);
        let by_size: Vec<f32> = sizes.map(|(&count, &total)| factor(count as f32, total)).collect();
        let shapes = self.residual.fleet.iter().zip(&totals.by_shape);
        let by_shape: Vec<f32> =
            shapes.map(|(&count, &total)| to_fleet * factor(count as f32, total)).collect();
        let tilts: [(f32, f32); W] = array::from_fn(|resource| self.tilt(totals, resource));
        for Entry { pattern, waste, chance } in &mut self.entries {
            let tilted = tilts.iter().zip(&*waste).map(|((tilt, mean), own)| tilt * (own - mean));
            let mut factor = by_shape[pattern.shape] * tilted.sum::<f32>().exp();
            for (size, count) in pattern.entries() {
                (0..count).for_each(|_| factor *= by_size[size]);
            }
            *chance = (*chance * factor).max(LEAST_CHANCE);
        }
    }

    fn bins(&self) -> f32 {
        self.residual.fleet.iter().sum::<u64>() as f32
    }

    /// The factor by which the chances come to the number of bins. The entropy counts it as applied.
    fn factor_to_fleet(&mut self, totals: &Totals<W>) -> f32 {
        let factor = self.bins() / totals.bins;
        self.entropy -= self.bins() * factor.ln();
        factor
    }

    /// How fast the chances should rise with the waste, and the mean waste. The entropy counts it as
    /// applied. The counts imply the waste, but would take countless rounds to get it right, so this
    /// is a step of Newton's method.
    fn tilt(&mut self, totals: &Totals<W>, resource: usize) -> (f32, f32) {
        let (WasteTotals { sum, of_squares, greatest }, waste) =
            (totals.wastes[resource], self.waste[resource]);
        let mean = sum / totals.bins;
        let variance = (of_squares / totals.bins - mean * mean).max(f32::EPSILON);
        let steepest = STEEPEST_TILT / greatest.max(1.0);
        let tilt = ((waste / self.bins() - mean) / variance).clamp(-steepest, steepest);
        self.entropy -= tilt * (waste - self.bins() * mean);
        (tilt, mean)
    }
}
