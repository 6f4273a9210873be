//! Fluid cargo by its urgency, as the policy thinks of it.

/// Cargo that may miss more departures than this counts as missing so many.
pub(super) const LONGEST_WAIT: usize = 6;

/// For each resource, the amount that may still miss 0 departures, 1 departure, and so on.
#[derive(Clone)]
pub(super) struct Backlog(Vec<[f64; LONGEST_WAIT + 1]>);

impl Backlog {
    pub(super) fn new(resources: usize) -> Self {
        Self(vec![Default::default(); resources])
    }

    /// Adds a `load` that may miss so many departures.
    pub(super) fn add(&mut self, wait: u64, load: impl Iterator<Item = f64>) {
        let wait = wait.min(LONGEST_WAIT as u64) as usize;
        self.0.iter_mut().zip(load).for_each(|(by_wait, amount)| by_wait[wait] += amount);
    }

    pub(super) fn add_all(&mut self, other: &Self) {
        let amounts = self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened());
        amounts.for_each(|(sum, amount)| *sum += amount);
    }

    pub(super) fn times(&self, factor: f64) -> Self {
        Self(self.0.iter().map(|by_wait| by_wait.map(|amount| amount * factor)).collect())
    }

    pub(super) fn due(&self, resource: usize) -> f64 {
        self.0[resource][0]
    }

    pub(super) fn total(&self, resource: usize) -> f64 {
        self.0[resource].iter().sum()
    }

    /// What is left after a departure with so much `room` of each resource, which takes the most urgent first.
    /// What is due is gone in any case.
    pub(super) fn after(mut self, room: impl Fn(usize) -> f64) -> Self {
        for (resource, by_wait) in self.0.iter_mut().enumerate() {
            let mut free = (room(resource) - by_wait[0]).max(0.0);
            for wait in 0..LONGEST_WAIT {
                let shipped = by_wait[wait + 1].min(free);
                (by_wait[wait], free) = (by_wait[wait + 1] - shipped, free - shipped);
            }
            by_wait[LONGEST_WAIT] = 0.0;
        }
        self
    }
}

/// Some bins: their room, and what it costs on the day to fill it.
pub(super) struct Bins {
    pub room: Vec<f64>,
    pub price: f64,
}

impl Bins {
    /// How many times they are filled by so much of each resource.
    pub(super) fn filled_by(&self, amount: impl Fn(usize) -> f64) -> f64 {
        let rooms = self.room.iter().enumerate().filter(|it| *it.1 > 0.0);
        rooms.map(|(resource, room)| amount(resource) / room).fold(0.0, f64::max)
    }
}
