//! The stated limits on input; docs/limits.md lists them for users.

pub(crate) const INSTANCE_BYTES: u64 = 128 << 20;
pub(crate) const RESULT_BYTES: u64 = 1 << 30;
pub(crate) const PROOF_BYTES: u64 = 256 << 20;
/// Outside plain lists, the TOML parser can take 100 bytes for each byte.
pub(crate) const TOML_BYTES: u64 = 8 << 20;
#[cfg(feature = "cli")]
pub(crate) const SHEET_BYTES: u64 = 512 << 20;
#[cfg(feature = "cli")]
pub(crate) const UNPACKED_BYTES: u64 = 1 << 30;
#[cfg(feature = "cli")]
pub(crate) const SHEET_CELLS: usize = 50_000_000;
#[cfg(feature = "cli")]
pub(crate) const PIECES: usize = 10_000_000;
#[cfg(feature = "cli")]
pub(crate) const LANES: usize = 1_000;
pub(crate) const BIN_TYPES: usize = 200;
/// Beyond volume and weight.
pub(crate) const NAMED_RESOURCES: usize = 10;
/// That the rules name. Items may have any number of others.
pub(crate) const CLASSES: usize = u64::BITS as usize;
pub(crate) const APART: usize = CLASSES * CLASSES;
pub(crate) const CONSTRAINTS: usize = 200;
pub(crate) const SUPPLIERS: usize = 200;
/// Of a tender: as many lanes as the planner reads, in four seasons.
pub(crate) const PARTS: usize = 4_000;
pub(crate) const CONTRACTS: usize = 200;
/// Bins of one type that a plan may book for a rule's sake, beyond those that can carry cargo.
pub(crate) const IDLE_BINS: u64 = 1_000_000;
/// Of one type, in a part of an award: all that can carry cargo, and the idle ones.
pub(crate) const BOOKED_BINS: u64 = ITEMS_PER_SCENARIO as u64 + IDLE_BINS;
pub(crate) const SCENARIOS: usize = 200_000;
/// In these two, every copy counts: a result lists each.
pub(crate) const ITEMS_PER_SCENARIO: usize = 1_000_000;
pub(crate) const ITEMS: usize = 20_000_000;
/// The departures that all items may miss together. The bounds of a replay look at each.
pub(crate) const WAITS: usize = 50_000_000;
pub(crate) const PRICE_LIST: usize = 1_000;
pub(crate) const MIP_COLUMNS: u64 = 10_000_000;
/// They are the big numbers that switch a row off, and HiGHS loses true plans beside larger ones.
pub(crate) const MIP_IDLE_BINS: u64 = 10_000;
/// In a constraint of whole factors. Times a larger one, HiGHS's tolerance on a count reaches a whole step.
pub(crate) const MIP_FACTOR: u64 = 100_000;
pub(crate) const MIP_COST_RATIO: f64 = 1e8;
pub(crate) const THREADS: usize = 1_024;
pub(crate) const REPLICATIONS: usize = 100_000;

/// Keeps every sum of prices far from overflow.
pub(crate) const PRICE: f64 = 1e30;
pub(crate) const DECIMALS: u32 = 12;
/// An amount counted in the instance's smallest decimal must be exact in an `f64`.
pub(crate) const AMOUNT_UNITS: u64 = 1_000_000_000_000_000;
/// A scenario's total, counted likewise, must leave room in a `u64`.
pub(crate) const SCENARIO_UNITS: u64 = 1_000_000_000_000_000_000;
