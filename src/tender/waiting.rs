//! A tender whose cargo may wait.
//!
//! The search for an award knows of no waiting. So it is given the cargo as a replay has shipped it, and
//! its award is then priced by a replay. The bound lets each part book as it likes, with hindsight.

use rayon::prelude::*;

use super::solve_tender;
use crate::check::verify_tender;
use crate::error::{Error, Result};
use crate::problem::{Award, Booking, Instance, Options, Plan, Solution, Status, Stop};
use crate::problem::{Tender, TenderSolution, conclude};
use crate::solver::Solver;

/// Of the time that is left, each step may take this share: there are two for each award.
const SHARE_OF_A_STEP: f64 = 0.3;

/// As [`solve_tender`], where cargo may wait. The award is the best that is found, and each of its parts is
/// a [`replay`](crate::replay()). The bound holds for any award and any loading, even with hindsight.
///
/// # Errors
/// As those two.
pub fn replay_tender(tender: &Tender, options: &Options) -> Result<TenderSolution> {
    let (started, stop) = (std::time::Instant::now(), options.stop());
    let step = || Options {
        time_limit: stop.time_left().map(|left| left.mul_f64(SHARE_OF_A_STEP)),
        ..options.clone()
    };
    let alone = replay_parts(tender, None, &step())?;
    let bounds = tender.parts().iter().zip(&alone).map(|(part, it)| part.departures * it.bound);
    let bound: f64 = bounds.sum();

    let mut guides: Vec<Option<Booking>> = alone.into_iter().map(|it| it.booking).collect();
    let mut found = solve_tender(&as_shipped(tender, &guides)?, &step())?;
    let mut best: Option<Award> = None;
    while let Some(plans) = found.award.take().map(plans_of)
        && best.clone().is_none_or(|best| plans_of(best) != plans)
    {
        let replays = replay_parts(tender, Some(&plans), &step())?;
        guides = replays.into_iter().map(|it| it.booking).collect();
        let award = guides.iter().cloned().collect::<Option<_>>().map(|it| Award::new(tender, it));
        if award
            .as_ref()
            .is_none_or(|new| best.as_ref().is_some_and(|it| it.objective <= new.objective))
        {
            break;
        }
        best = award;
        if !stop.is_due() {
            found = solve_tender(&as_shipped(tender, &guides)?, &step())?;
        }
    }
    let (status, bound) = conclude(best.as_ref().map(|it| it.objective), bound, options, &stop);
    let status = if status.is_stopped() && !stop.is_due() { Status::GapLimit } else { status };
    // That the cargo of one replay cannot be carried proves nothing.
    let is_infeasible = status == Status::Infeasible;
    let solution = TenderSolution {
        status,
        award: best,
        bound,
        infeasible_part: found.infeasible_part.filter(|_| is_infeasible),
        conflict: None,
        seconds: started.elapsed().as_secs_f64(),
        trace: Vec::new(),
        ..found
    };
    if solution.award.is_some() {
        let faulty = |fault| Error::failure(format!("the solver's answer is faulty: {fault}"));
        verify_tender(tender, &solution).map_err(faulty)?;
    }
    Ok(solution)
}

fn plans_of(award: Award) -> Vec<Plan> {
    award.parts.into_iter().map(|booking| booking.plan).collect()
}

/// Each part under its one of the `plans`, or under the best that is found for it alone.
fn replay_parts(
    tender: &Tender,
    plans: Option<&[Plan]>,
    options: &Options,
) -> Result<Vec<Solution>> {
    let (stop, options) = (options.stop(), &Options { observer: None, ..options.clone() });
    options.on_threads(|| {
        let share = (rayon::current_num_threads() as f64 / tender.parts().len() as f64).min(1.0);
        let each = stop.time_left().map(|left| left.mul_f64(share));
        let replay = |index: usize| {
            let own: Stop = Options { time_limit: each, ..options.clone() }.stop();
            let instance = &tender.parts()[index].instance;
            Solver::replaying(instance).solve_until(plans.map(|it| &it[index]), options, &own)
        };
        (0..tender.parts().len()).into_par_iter().map(replay).collect()
    })
}

/// With each item fixed to the departure that it takes in its part's booking, or else to its first.
fn as_shipped(tender: &Tender, bookings: &[Option<Booking>]) -> Result<Tender> {
    let mut builder = tender.to_builder();
    for (part, booking) in builder.parts.iter_mut().zip(bookings) {
        let fixed: Instance = match booking {
            Some(booking) => part.instance.as_shipped(booking)?.into_owned(),
            None => part.instance.with_windows(None)?,
        };
        part.instance = fixed;
    }
    builder.build()
}
