//! The searches need every item to take some room, but an item may have no volume.

use super::{Load, Piece};

/// Counts volume in a finer unit, of which such an item takes one. A bin gets room for all of those, which is
/// less than one unit of the instance. So exactly the same sets of items fit it.
#[derive(Clone, Copy)]
pub(crate) struct FinerVolume {
    copies_without: u64,
    total: u64,
}

impl FinerVolume {
    /// For a cargo of `lots`, which are pairs of a piece and its copies.
    pub(crate) fn of<const N: usize>(lots: &[(Piece<N>, u64)]) -> Self {
        let volumes = || lots.iter().map(|&(piece, copies)| (piece.load.volume(), copies));
        Self {
            copies_without: volumes().filter(|&(volume, _)| volume == 0).map(|lot| lot.1).sum(),
            total: volumes().map(|(volume, copies)| volume * copies).sum(),
        }
    }

    pub(crate) fn of_item<const N: usize>(self, load: Load<N>) -> Load<N> {
        load.with([(load.volume() * (self.copies_without + 1)).max(1)])
    }

    pub(crate) fn of_bin<const N: usize>(self, room: Load<N>) -> Load<N> {
        match self.copies_without {
            0 => room,
            without => room.with([room.volume().min(self.total) * (without + 1) + without]),
        }
    }
}
