//! The primal simplex step on a dense inverse, for the LPs inside a subproblem.
//!
//! Those have tens of rows and are solved millions of times, and a call into HiGHS costs more than
//! a whole solve here. Nothing is trusted: callers derive their own bounds from the multipliers.

const PIVOT_TOLERANCE: f64 = 1e-7;
const FEASIBILITY_TOLERANCE: f64 = 1e-10;

/// A basis of `min c·x, A x = b, x ≥ 0`. The caller owns the columns, and names them by `Key`.
#[derive(Clone)]
pub(crate) struct Basis<Key> {
    /// Stored by columns, so that a sparse column of A meets only a few of them.
    inverse: Vec<f64>,
    direction: Vec<f64>,
    pub keys: Vec<Key>,
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
}

impl<Key: Copy> Basis<Key> {
    /// The basis in which `keys[i]` is the unit column of row `i`.
    pub(crate) fn identity(keys: Vec<Key>) -> Self {
        let rows = keys.len();
        let mut inverse = vec![0.0; rows * rows];
        inverse.iter_mut().step_by(rows + 1).for_each(|diagonal| *diagonal = 1.0);
        Self {
            inverse,
            direction: vec![0.0; rows],
            keys,
            values: vec![0.0; rows],
            duals: vec![0.0; rows],
        }
    }

    pub(crate) fn set_rhs(&mut self, rhs: impl IntoIterator<Item = f64>) {
        self.values.fill(0.0);
        for (column, entry) in self.inverse.chunks_exact(self.keys.len()).zip(rhs) {
            add_multiple(&mut self.values, column, entry);
        }
    }

    pub(crate) fn set_costs(&mut self, cost: impl Fn(Key) -> f64) {
        let costs = &mut self.direction;
        costs.iter_mut().zip(&self.keys).for_each(|(slot, &key)| *slot = cost(key));
        for (dual, column) in self.duals.iter_mut().zip(self.inverse.chunks_exact(costs.len())) {
            *dual = column.iter().zip(&*costs).map(|(entry, cost)| entry * cost).sum();
        }
    }

    /// Replaces each column whose value is negative by its opposite, named `penalised`. That makes
    /// the basis feasible again after a change of right-hand side.
    pub(crate) fn flip_negatives(&mut self, penalised: Key) {
        let rows = self.keys.len();
        for position in 0..rows {
            if self.values[position] < -FEASIBILITY_TOLERANCE {
                self.values[position] = -self.values[position];
                self.keys[position] = penalised;
                self.inverse
                    .iter_mut()
                    .skip(position)
                    .step_by(rows)
                    .for_each(|entry| *entry = -*entry);
            }
        }
    }

    /// Brings in a column whose reduced cost is negative. Returns false if nothing limits it.
    pub(crate) fn enter(
        &mut self,
        key: Key,
        column: impl IntoIterator<Item = (usize, f64)>,
        reduced_cost: f64,
    ) -> bool {
        let rows = self.keys.len();
        self.direction.fill(0.0);
        for (row, entry) in column {
            add_multiple(&mut self.direction, &self.inverse[row * rows..][..rows], entry);
        }
        let Some(leaving) = self.ratio_test() else { return false };
        let pivot = self.direction[leaving];
        let step = self.values[leaving].max(0.0) / pivot;
        add_multiple(&mut self.values, &self.direction, -step);
        (self.values[leaving], self.keys[leaving]) = (step, key);
        for (column, dual) in self.inverse.chunks_exact_mut(rows).zip(&mut self.duals) {
            let factor = column[leaving] / pivot;
            if factor.abs() > 1e-14 {
                add_multiple(column, &self.direction, -factor);
                *dual += reduced_cost * factor;
                column[leaving] = factor;
            }
        }
        true
    }

    /// Harris's test: of the rows that block at about the same step, the one with the largest pivot.
    fn ratio_test(&self) -> Option<usize> {
        let blocking = || {
            let rows = self.direction.iter().zip(&self.values).enumerate();
            rows.filter(|(_, (rate, _))| **rate > PIVOT_TOLERANCE)
                .map(|(row, (&rate, &value))| (row, rate, value.max(0.0)))
        };
        let steps = blocking().map(|(_, rate, value)| (value + FEASIBILITY_TOLERANCE) / rate);
        let longest = steps.fold(f64::INFINITY, f64::min);
        let tied = blocking().filter(|&(_, rate, value)| value <= longest * rate);
        tied.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(row, ..)| row)
    }
}

fn add_multiple(target: &mut [f64], source: &[f64], factor: f64) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}
