//! What a proof holds. All of it is hints: docs/proofs.md says what the checker makes of each.

use serde::{Deserialize, Serialize};

use crate::problem::{VOLUME, WEIGHT};

pub(crate) const FORMAT: u32 = 1;

/// The evidence for a lower bound. It names no instance, and stands or falls by its arithmetic.
///
/// Get one from [`solve_with_proof`](crate::solve_with_proof) or [`Proof::load`], and check it with
/// [`verify_proof`](crate::verify_proof) or [`certify`](crate::certify).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a proof")]
pub struct Proof {
    pub(crate) format: u32,
    /// Money is counted in whole units, of which 2 to this power make 1.
    pub(crate) bits: i16,
    /// By how many bits the unit of each of the first scenarios is coarser.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) coarser: Vec<u16>,
    pub(crate) cover: Option<Cover>,
    /// The scenarios past the end of this list count as costing 0, unless the cover says more.
    pub(crate) scenarios: Vec<Facts>,
    pub(crate) cuts: Vec<Cut>,
    pub(crate) priced: Vec<PricedPlan>,
    pub(crate) plans: Tree,
}

/// Pairs of a row's position and its multiplier.
pub(crate) type Sum = Vec<(usize, f64)>;

/// Why no point of a box costs less than `at_least`; nothing there stands for infinity.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tree {
    pub at_least: Option<f64>,
    /// Depth first.
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Step {
    /// First the points with at most so many in this coordinate, and then the others.
    Split(usize, u64),
    /// Try every point that these rows, and their sum, do not rule out.
    List(Sum),
}

/// Tabulate what it costs to make up each scenario's volume, or weight, on the spot market.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cover {
    by_weight: bool,
    /// The position of a further resource, in place of those.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    resource: Option<usize>,
    pub step: u64,
    /// Each gives a row: the highest line under the table that falls by so much for each step.
    pub slopes: Vec<f64>,
}

impl Cover {
    pub(crate) fn new(resource: usize, step: u64, slopes: Vec<f64>) -> Self {
        Self {
            by_weight: resource == WEIGHT,
            resource: (resource > WEIGHT).then_some(resource),
            step,
            slopes,
        }
    }

    pub(crate) fn resource(&self) -> usize {
        self.resource.unwrap_or(if self.by_weight { WEIGHT } else { VOLUME })
    }
}

/// A row on plans, from sums of the scenarios' rows on fleets. It is at its best at `plan`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Cut {
    Optimality { plan: Vec<u64>, sums: Vec<Sum> },
    Feasibility { plan: Vec<u64>, scenario: usize, sum: Sum },
}

/// What the scenarios cost under a plan, each by a tree over its fleets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PricedPlan {
    pub plan: Vec<u64>,
    pub scenarios: Vec<Tree>,
}

/// What holds for one scenario's cargo, whatever the plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Facts {
    pub inequalities: Vec<Inequality>,
    pub refusals: Vec<Refusal>,
    #[serde(rename = "floors")]
    pub loose_bounds: Vec<LooseBound>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Inequality {
    pub valuation: Valuation,
    /// What a unit of worth counts for in loose cargo; nothing for a hard inequality.
    pub rate: Option<f64>,
}

/// A price for each size, and for each shape no less than what one bin can hold at those prices.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Valuation {
    pub prices: Vec<u64>,
    pub worth: Vec<u64>,
    /// For each shape, a price for all that it has of each resource. They save time.
    #[serde(rename = "tolls", default, skip_serializing_if = "Vec::is_empty")]
    pub room_prices: Vec<Vec<u64>>,
}

/// What goes loose beside a fleet, by a tree over the loose items of each size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LooseBound {
    pub fleet: Vec<u64>,
    pub loose: Tree,
}

/// Pairs of a size's position and a count, in the order of the sizes.
pub(crate) type Items = Vec<(usize, u64)>;

/// Why a fleet cannot hold the cargo, even `without` some items.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Refusal {
    pub fleet: Vec<u64>,
    pub without: Items,
    /// For each resource, whether the argument looks at it.
    pub counts: Vec<bool>,
    /// Whether it looks at classes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub classes: bool,
    /// Depth first.
    pub moves: Vec<Move>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Move {
    /// First the packings that have this bin, and then the others.
    Bin(Pattern),
    /// Try every packing that these prices, less the charges, do not rule out.
    Search(Valuation, Vec<Charge>),
}

/// The contents of one bin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pattern {
    pub shape: usize,
    pub items: Items,
}

/// A bin pays `price` for every full `modulus` in its shape's offset plus its items' marks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Charge {
    pub price: u64,
    pub modulus: u8,
    pub marks: Vec<(usize, u8)>,
    pub offsets: Vec<u8>,
}
