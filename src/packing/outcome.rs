//! How a method ends.

use super::pattern::Bins;

pub(crate) enum Outcome {
    Packed(Bins),
    Impossible,
    /// The budget ran out, which proves nothing.
    Unknown,
}

impl Outcome {
    /// Goes on to the `next` method, unless this one has settled the question.
    pub(super) fn or_else(self, next: impl FnOnce() -> Self) -> Self {
        if let Self::Unknown = self { next() } else { self }
    }
}

/// A heuristic that finds nothing proves nothing.
impl From<Option<Bins>> for Outcome {
    fn from(found: Option<Bins>) -> Self {
        found.map_or(Self::Unknown, Self::Packed)
    }
}
