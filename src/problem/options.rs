//! How to solve.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::{Cancel, Progress, Risk, Stop};
use crate::error::{Error, Result, require};
use crate::limits;
use crate::memory::MemoryLimit;

/// The paper gives its MIP 15 minutes.
const MIP_TIME_LIMIT: Duration = Duration::from_secs(900);
/// A solve that had next to no time has a bound that is soon proven.
const LEAST_TIME_FOR_PROOF: Duration = Duration::from_secs(1);
/// Without a time limit, a proof is given up after so long, or so many times the solve if that is
/// longer. The checker has fewer rules than the solver, so some proofs would never end.
const USUAL_TIME_FOR_PROOF: Duration = Duration::from_secs(60);
const SOLVES_PER_PROOF: u32 = 30;
/// A solve and its proof get equal parts, since the proof has to cover all that the solve did.
const PARTS_OF_A_TIME_LIMIT: u32 = 2;

/// The way to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Integer L-shaped decomposition.
    #[default]
    LShaped,
    /// The paper's model (9)–(15) on HiGHS, as a baseline.
    Mip,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::LShaped => "l-shaped",
            Self::Mip => "mip",
        })
    }
}

/// A family of optimality cuts. Feasibility cuts are always on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CutFamily {
    /// Laporte and Louveaux's cut, which holds the recourse cost of one plan.
    Integer,
    /// The same cost holds for every plan that books no more of any type.
    Monotone,
    /// Benders cuts from the linear relaxation of the fleet inequalities.
    Linear,
    /// The cheapest whole spot bins that cover a plan's shortfall.
    Cover,
}

/// Whether the master sees the scenarios' cuts summed or one by one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Aggregation {
    /// One cut for all scenarios.
    #[default]
    Single,
    /// One cut for each scenario.
    PerScenario,
}

/// What must be proven before a solve may stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Until {
    /// The plan and its cost, up to the gap that is allowed.
    #[default]
    Cost,
    /// That no other plan is cheaper. The plan's own cost may keep a gap.
    Plan,
}

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// Settings for a solve. The defaults prove optimality by decomposition, on all cores.
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) time_limit: Option<Duration>,
    /// When everything must end that runs under these options, each with its own time limit.
    pub(crate) deadline: Option<Instant>,
    pub(crate) memory_limit: Option<MemoryLimit>,
    pub(crate) gap: f64,
    pub(crate) until: Until,
    /// Whether a solve without a near-best plan at its time limit may take a moment more for one. Any other
    /// makes do with what it has, or with a greedy one.
    pub(crate) has_further_grace: bool,
    pub(crate) threads: Option<usize>,
    pub(crate) cuts: Vec<CutFamily>,
    pub(crate) aggregation: Aggregation,
    pub(crate) ordering: bool,
    pub(crate) mip_worker: Option<PathBuf>,
    pub(crate) risk: Risk,
    pub(crate) cancel: Cancel,
    pub(crate) observer: Option<Observer>,
}

impl Default for Options {
    fn default() -> Self {
        use CutFamily::{Cover, Integer, Linear, Monotone};
        Self {
            method: Method::default(),
            time_limit: None,
            deadline: None,
            memory_limit: None,
            gap: 0.0,
            until: Until::default(),
            has_further_grace: false,
            threads: None,
            cuts: vec![Integer, Monotone, Linear, Cover],
            aggregation: Aggregation::default(),
            ordering: false,
            mip_worker: None,
            risk: Risk::default(),
            cancel: Cancel::new(),
            observer: None,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Stops after this long. The default is no limit, or 900 s for [`Method::Mip`].
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Keeps the whole process, with its [MIP workers](Self::mip_worker), within so many `bytes` of
    /// resident memory. A solve first forgets what it can, and then stops with its best plan.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(MemoryLimit::new(bytes)), ..self }
    }

    /// Stops once (objective − bound) / objective is at most `gap`, which lies in \[0, 1\].
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Chooses what must be proven. [`Method::Mip`] can prove a plan only with its cost.
    pub fn until(self, until: Until) -> Self {
        Self { until, ..self }
    }

    /// Runs on this many threads of its own, not on the current rayon pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Chooses the cut families; the default is all. Only [`CutFamily::Integer`] and
    /// [`CutFamily::Monotone`] are exact, so one of them must be there.
    pub fn cuts(self, families: impl IntoIterator<Item = CutFamily>) -> Self {
        Self { cuts: families.into_iter().collect(), ..self }
    }

    /// Chooses between one cut in all and one per scenario.
    pub fn aggregation(self, aggregation: Aggregation) -> Self {
        Self { aggregation, ..self }
    }

    /// Makes [`Method::Mip`] use the bins of a type in order, which removes some symmetry.
    pub fn ordering(self, ordering: bool) -> Self {
        Self { ordering, ..self }
    }

    /// Runs the MIP in a child process of this `stochpack` binary, which must be of the library's
    /// version. Its work and its memory are then gone when the solve returns. Otherwise the MIP
    /// runs on a thread, which can outlast a stopped solve by a minute.
    pub fn mip_worker(self, binary: impl Into<PathBuf>) -> Self {
        Self { mip_worker: Some(binary.into()), ..self }
    }

    /// Sets the attitude to risk.
    pub fn risk(self, risk: Risk) -> Self {
        Self { risk, ..self }
    }

    /// Stops when `cancel` is switched on.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `observer` after every iteration.
    pub fn on_progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let (gap, threads, most) = (self.gap, self.threads.unwrap_or(1), limits::THREADS);
        require!((0.0..=1.0).contains(&gap), "gap", "must be a fraction from 0 to 1, not {gap}");
        require!((1..=most).contains(&threads), "threads", "must be 1 to {most}, not {threads}");
        let exact = self.uses(CutFamily::Integer) || self.uses(CutFamily::Monotone);
        require!(
            exact,
            "cuts",
            "needs \"integer\" or \"monotone\": the others cannot close the gap"
        );
        Ok(())
    }

    /// Checks the options and runs `work` on the threads that they ask for.
    pub(crate) fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.check()?;
        let Some(threads) = self.threads else { return work() };
        (rayon::ThreadPoolBuilder::new().num_threads(threads).build())
            .map_err(|error| Error::failure(format!("cannot start {threads} threads: {error}")))?
            .install(work)
    }

    pub(crate) fn uses(&self, family: CutFamily) -> bool {
        self.cuts.contains(&family)
    }

    /// Starts the clock.
    pub(crate) fn stop(&self) -> Stop {
        let usual = (self.method == Method::Mip).then_some(MIP_TIME_LIMIT);
        let left = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        Stop::new(self.time_limit.or(usual).into_iter().chain(left).min(), self.cancel.clone())
            .within(self.memory_limit.clone())
    }

    pub(crate) fn check_has_evidence(&self) -> Result<()> {
        let cause = "the MIP's bound is HiGHS's own, and has no evidence; use the l-shaped method";
        require!(self.method == Method::LShaped, "proof", "{cause}");
        Ok(())
    }

    /// For a solve that must leave time for its proof.
    pub(crate) fn before_proof(&self) -> Self {
        let time_limit = self.time_limit.map(|limit| limit / PARTS_OF_A_TIME_LIMIT);
        Self { time_limit, ..self.clone() }
    }

    /// Starts the clock again, after a solve that has taken so long. One that was cancelled, or had
    /// next to no time, still gets a moment for its proof.
    pub(crate) fn stop_for_proof(&self, taken: Duration) -> Stop {
        let usual = USUAL_TIME_FOR_PROOF.max(SOLVES_PER_PROOF * taken);
        let limit = self
            .time_limit
            .map_or(usual, |limit| limit.max(LEAST_TIME_FOR_PROOF).saturating_sub(taken));
        let stop = match self.cancel.is_cancelled() {
            true => Stop::new(Some(LEAST_TIME_FOR_PROOF), Cancel::new()),
            false => Stop::new(Some(limit), self.cancel.clone()),
        };
        stop.within(self.memory_limit.clone())
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (out.debug_struct("Options"))
            .field("method", &self.method)
            .field("time_limit", &self.time_limit)
            .field("gap", &self.gap)
            .field("risk", &self.risk)
            .finish_non_exhaustive()
    }
}
