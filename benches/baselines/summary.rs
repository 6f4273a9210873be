//! Our runs against the best rival's on each instance, family by family.

use crate::run::Run;

/// Where a rival is quicker than this, the ratio says more of its start than of its method.
const LEAST_SECONDS: f64 = 0.1;

/// All runs on one instance. A rival that cannot express it has none.
pub struct Contest {
    pub ours: Run,
    pub theirs: Vec<Option<Run>>,
}

impl Contest {
    pub fn cells(&self) -> Vec<String> {
        let theirs = self.theirs.iter().map(|run| run.as_ref().map_or("-".to_owned(), Run::result));
        [self.ours.result()].into_iter().chain(theirs).collect()
    }

    fn best_rival(&self) -> Option<&Run> {
        self.theirs.iter().flatten().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    /// The best rival's time over ours. A rival that is not proven counts for the limit.
    fn ratio(&self) -> Option<f64> {
        let rival = self.best_rival().filter(|rival| rival.seconds > LEAST_SECONDS)?;
        Some(rival.seconds / self.ours.seconds)
    }

    fn is_lost(&self) -> bool {
        self.best_rival().is_some_and(|rival| {
            rival.proven && (!self.ours.proven || rival.seconds < self.ours.seconds)
        })
    }
}

/// How many instances each method proves, the geometric mean of the ratios, and how often a rival is first.
pub fn print(rivals: &[String], families: &[(&str, Vec<Contest>)]) {
    println!("\n| family | cases | stochpack | {} | ratio | lost |", rivals.join(" | "));
    println!("| --- |{}", " --: |".repeat(rivals.len() + 4));
    for (family, contests) in families {
        let ours = contests.iter().filter(|it| it.ours.proven).count();
        let proven = |rival: usize| {
            let runs: Vec<&Run> =
                contests.iter().filter_map(|it| it.theirs[rival].as_ref()).collect();
            let count = runs.iter().filter(|run| run.proven).count();
            if runs.is_empty() { "-".to_owned() } else { count.to_string() }
        };
        let theirs = Vec::from_iter((0..rivals.len()).map(proven)).join(" | ");
        let logarithms: Vec<f64> =
            contests.iter().filter_map(Contest::ratio).map(f64::ln).collect();
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        let ratio = if logarithms.is_empty() { "-".to_owned() } else { format!("{mean:.0}") };
        let lost = contests.iter().filter(|it| it.is_lost()).count();
        println!("| {family} | {} | {ours} | {theirs} | {ratio} | {lost} |", contests.len());
    }
}
