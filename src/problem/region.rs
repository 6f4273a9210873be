//! A box of plans, or of spot purchases.

/// All the counts from `lower` to `upper`, type by type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region {
    pub lower: Vec<u64>,
    pub upper: Vec<u64>,
}

impl Region {
    pub(crate) fn point(counts: &[u64]) -> Self {
        Self { lower: counts.to_vec(), upper: counts.to_vec() }
    }

    pub(crate) fn up_to(upper: Vec<u64>) -> Self {
        Self { lower: vec![0; upper.len()], upper }
    }

    /// `counts`, each brought within its range.
    pub(crate) fn nearest(&self, counts: &[u64]) -> Vec<u64> {
        let ranges = self.lower.iter().zip(&self.upper);
        counts.iter().zip(ranges).map(|(&count, (&low, &high))| count.min(high).max(low)).collect()
    }

    pub(crate) fn is_point(&self) -> bool {
        self.lower == self.upper
    }

    pub(crate) fn has(&self, point: &[u64]) -> bool {
        point.iter().enumerate().all(|(t, count)| (self.lower[t]..=self.upper[t]).contains(count))
    }

    /// The points that both have, if there are any.
    pub(crate) fn shared_with(&self, other: &Self) -> Option<Self> {
        let pick = |own: &[u64], others: &[u64], better: fn(u64, u64) -> u64| -> Vec<u64> {
            own.iter().zip(others).map(|(&a, &b)| better(a, b)).collect()
        };
        let lower = pick(&self.lower, &other.lower, u64::max);
        let upper = pick(&self.upper, &other.upper, u64::min);
        lower.iter().zip(&upper).all(|(least, most)| least <= most).then_some(Self { lower, upper })
    }

    pub(crate) fn width(&self, bin_type: usize) -> u64 {
        self.upper[bin_type] - self.lower[bin_type]
    }

    pub(crate) fn range(&self, bin_type: usize) -> [u64; 2] {
        [self.lower[bin_type], self.upper[bin_type]]
    }

    /// How many points it holds, or `u64::MAX`.
    pub(crate) fn size(&self) -> u64 {
        (0..self.upper.len())
            .fold(1, |size: u64, bin_type| size.saturating_mul(self.width(bin_type) + 1))
    }

    /// The coordinate of most width, which must have some, and the count at which to halve it.
    pub(crate) fn widest_middle(&self) -> (usize, u64) {
        let widest = (0..self.upper.len()).max_by_key(|&t| self.width(t)).unwrap_or(0);
        (widest, self.lower[widest] + (self.width(widest) - 1) / 2)
    }

    /// The part with at most `count` bins of the type, and the part with more. In the paper's
    /// variables, this branches on y for bin `count + 1` of the type.
    pub(crate) fn split(self, bin_type: usize, count: u64) -> [Self; 2] {
        let (mut fewer, mut more) = (self.clone(), self);
        fewer.upper[bin_type] = count;
        more.lower[bin_type] = count + 1;
        [fewer, more]
    }

    /// The point nearest to `values`, after `round`.
    pub(crate) fn snap(&self, values: &[f64], round: impl Fn(f64) -> f64) -> Vec<u64> {
        let ranges = self.lower.iter().zip(&self.upper);
        values
            .iter()
            .zip(ranges)
            .map(|(&value, (&lower, &upper))| (round(value) as u64).clamp(lower, upper))
            .collect()
    }

    pub(crate) fn for_each_point(&self, mut visit: impl FnMut(&[u64])) {
        let mut point = self.lower.clone();
        loop {
            visit(&point);
            let Some(carry) = (0..point.len()).find(|&t| point[t] < self.upper[t]) else { return };
            point[carry] += 1;
            point[..carry].copy_from_slice(&self.lower[..carry]);
        }
    }
}
