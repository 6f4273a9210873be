//! The evidence that a fleet cannot hold the items which do not go loose.

use super::completion::Completion;
use super::room_prices::best_room_prices;
use crate::check::bound::cargo::Cargo;
use crate::check::bound::refusal::search;
use crate::check::bound::rest::{PACKED, Rest};
use crate::check::bound::work::{Checked, Work};
use crate::check::proof::{Move, Refusal, Valuation};
use crate::packing::Refuter;
use crate::problem::Stop;

/// Each search gets so many steps in the first round, and four times as many in each further one.
const FIRST_STEPS: usize = 1 << 22;
/// But in the first round the checker's search gets only so many. Without the LP's prices, it succeeds
/// far less often than bin completion.
const STEPS_WITHOUT_PRICES: usize = 1 << 15;

/// The checker's search, bin completion and the packer's tree take turns, from the second round on
/// with the LP's prices. Nothing if the fleet can do, or `stop` comes first.
pub(super) fn refute<const N: usize>(
    whole: &Cargo<N>,
    fleet: &[u64],
    loose: &[u64],
    stop: &Stop,
) -> Option<Refusal> {
    let demand: Vec<u64> = whole.demand.iter().zip(loose).map(|(all, loose)| all - loose).collect();
    let sizes = whole.sizes.iter().copied().zip(demand.iter().copied());
    let mut refuter = Refuter::new(sizes, &whole.shapes, fleet);
    let (counts, classes) = (refuter.counts(whole.resources), refuter.counts_classes());
    let cargo = &whole.part(&demand, &counts, classes);
    let (root, mut valuation) = (Rest::whole(cargo, fleet), Valuation::zero(cargo));
    for effort in 0.. {
        let steps = FIRST_STEPS.saturating_mul(4usize.saturating_pow(effort));
        let moves = match by_search(cargo, &root, &valuation, steps, stop) {
            Ok(moves) => Some(moves),
            Err(flaw) if flaw == PACKED || stop.is_due() || steps == usize::MAX => break,
            Err(_) if refuter.can_branch() => refuter.branch(effort - 1, stop),
            Err(_) => None,
        };
        if let Some(moves) = moves {
            let without = loose.iter().copied().enumerate().filter(|item| item.1 > 0).collect();
            return Some(Refusal { fleet: fleet.to_vec(), without, counts, classes, moves });
        } else if refuter.has_packed() {
            break;
        } else if let Some(priced) = refuter.prices(effort + 1, stop) {
            let room_prices =
                (0..fleet.len()).map(|shape| best_room_prices(cargo, &priced.prices, shape));
            valuation = Valuation { room_prices: room_prices.collect(), ..priced };
        }
    }
    None
}

fn by_search<const N: usize>(
    cargo: &Cargo<N>,
    root: &Rest,
    valuation: &Valuation,
    steps: usize,
    stop: &Stop,
) -> Checked<Vec<Move>> {
    let most = if steps == FIRST_STEPS { STEPS_WITHOUT_PRICES } else { Work::MOST };
    match search(cargo, root, valuation, &[], &[], &mut Work::new(steps.min(most), stop)) {
        Ok(()) => Ok(vec![Move::Search(valuation.clone(), Vec::new())]),
        Err(PACKED) => Err(PACKED),
        Err(_) => Completion::refute(cargo, root, valuation, &mut Work::new(steps, stop)),
    }
}
