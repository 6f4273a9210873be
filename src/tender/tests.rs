//! With the short lists and narrow choices of a unit test, tenders small enough for brute force are split on
//! counts too.

use super::solve_tender;
use crate::problem::{Options, Status};
use crate::support::tenders::{cheapest_award, tender};
use crate::support::{assert_close, seeds};

#[test]
fn the_optimum_of_a_tender_equals_enumeration_with_short_lists() {
    for seed in seeds(400) {
        let tender = tender(seed);
        let solution = solve_tender(&tender, &Options::new()).unwrap();
        assert!(matches!(solution.status, Status::Optimal | Status::Infeasible), "seed {seed}");
        assert_close(solution.objective().unwrap_or(f64::INFINITY), cheapest_award(&tender), seed);
    }
}
