//! What each type of container on a lane holds, and why it may not take a piece.

use super::{Loading, Needs, Resource};
use crate::planner::diagnostics::{Code, Diagnostic, Findings, listed};
use crate::planner::measure::round_down;
use crate::planner::rates::{Offers, Quote, is_on_offer};
use crate::problem::BinSpec;

/// Whatever is not limited is infinite.
pub(in crate::planner) struct Hold {
    pub size: f64,
    pub payload: f64,
    /// For each resource.
    pub limits: Vec<f64>,
    /// Its length, width and height inside, in m.
    pub sides: [f64; 3],
    pub(super) refused: u64,
    pub is_on_offer: bool,
}

impl Hold {
    /// Whether the rules on classes let it carry such cargo.
    pub(in crate::planner) fn allows(&self, needs: &Needs) -> bool {
        needs.classes & self.refused == 0
    }

    /// Whether it keeps such a piece out even when it is empty, by its class or its sides.
    pub(super) fn bars(&self, needs: &Needs) -> bool {
        !self.allows(needs) || needs.sides.iter().zip(&self.sides).any(|(own, most)| own > most)
    }

    pub(in crate::planner) fn takes(&self, size: f64, weight: f64, needs: &Needs) -> bool {
        let has_room =
            needs.demands.iter().zip(&self.limits).all(|(demand, limit)| demand <= limit);
        size <= self.size && weight <= self.payload && has_room && !self.bars(needs)
    }

    /// The greatest size that it takes of cargo like this, which can be divided at will.
    pub(in crate::planner) fn most_of(&self, size: f64, weight: f64, needs: &Needs) -> f64 {
        let amounts =
            [(&weight, &self.payload)].into_iter().chain(needs.demands.iter().zip(&self.limits));
        let most = amounts.map(|(amount, limit)| size * limit / amount).fold(self.size, f64::min);
        if self.allows(needs) { round_down(most) } else { 0.0 }
    }
}

impl Loading<'_> {
    /// One for each of the lane's bin types. `lane` gets a doubt for each limit that only some have.
    pub(in crate::planner) fn holds(&self, offers: &Offers, lane: &mut Findings) -> Vec<Hold> {
        let hold = |(bin, quote): (&BinSpec, &Quote)| {
            let limit = |resource: &Resource| match *resource {
                Resource::Floor(unit) => quote.inside.floor_in(unit),
                Resource::Further(place, _) => quote.inside.further_limit(place),
            };
            Hold {
                size: bin.volume,
                payload: bin.payload.unwrap_or(f64::INFINITY),
                limits: self
                    .resources
                    .iter()
                    .map(|it| limit(it).map_or(f64::INFINITY, round_down))
                    .collect(),
                sides: quote.inside.sides.map(|side| side.map_or(f64::INFINITY, round_down)),
                refused: self.classes.refused_by(quote),
                is_on_offer: is_on_offer(bin),
            }
        };
        let holds: Vec<Hold> = offers.bins.iter().zip(&offers.types).map(hold).collect();
        for (place, resource) in
            self.resources.iter().enumerate().filter(|it| matches!(it.1, Resource::Floor(_)))
        {
            let lacking =
                holds.iter().zip(&offers.bins).filter(|(hold, _)| hold.limits[place].is_infinite());
            let (name, types) =
                (resource.name(), lacking.map(|(_, bin)| &bin.name).collect::<Vec<_>>());
            let message = format!(
                "The floor of {} is not known, so it takes any amount of {name}.",
                listed(&types)
            );
            let doubt = Diagnostic::warning(Code::MissingSizes, message)
                .about([name])
                .in_setting("rates_column");
            lane.extend((!types.is_empty()).then(|| doubt.or_accept()));
        }
        holds
    }
}
