//! The checkers. They import `problem` alone, and do their own arithmetic.
//!
//! `booking` checks that a plan can be carried out at its cost, and `bound` that no plan costs less,
//! by the hints of a `proof`. `claims` holds a solution against both, and `report` says what that covers.
//! `replay` checks when each item leaves. `award` checks the bookings of a tender, and the rules across them. A `tender_proof` bounds it.

/// Returns the complaint as a rejection, unless the condition holds.
macro_rules! check {
    ($holds:expr, $($complaint:tt)+) => {
        if let false = $holds {
            return Err($crate::error::Error::rejected(format!($($complaint)+)));
        }
    };
}

mod award;
mod booking;
pub(crate) mod bound;
mod claims;
pub(crate) mod proof;
mod replay;
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the commands report"))]
pub(crate) mod report;
pub(crate) mod tender_proof;

pub use award::verify_tender;
pub use booking::verify;
pub use bound::Certificate;
pub use claims::{certify, certify_tender, verify_proof, verify_tender_proof};
pub use proof::Proof;
pub use tender_proof::TenderProof;
