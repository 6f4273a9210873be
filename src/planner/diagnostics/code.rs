//! The kinds of diagnostic. Their names are part of the interface; docs/diagnostics.md lists them.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What a [`Diagnostic`](super::Diagnostic) is about. It displays as in JSON, such as `bad_cell`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Code {
    /// A file is missing, damaged or empty, or the input is refused for a reason without a code.
    BadInput,
    /// A setting is out of its range, or names something that the files lack.
    BadSetting,
    /// The input was fine, but the work could not be done.
    Failure,
    /// The input is past a stated limit.
    PastLimit,
    /// The shipments were given as the rates, and the rates as the shipments.
    FilesSwapped,
    /// No file of rates is given, and the shipments' workbook has none.
    MissingRates,
    /// No column has a role that is needed.
    MissingColumn,
    /// Two columns suit one role.
    AmbiguousColumn,
    /// Several sheets or files have the columns.
    SeveralTables,
    /// A cell cannot be read.
    BadCell,
    /// Rows cannot be read.
    BadRows,
    /// A number reads differently with a decimal point and with a decimal comma.
    AmbiguousNumber,
    /// A date reads differently day first and month first.
    AmbiguousDate,
    /// No row of a table counts.
    NoRows,
    /// A consignment fits no container.
    Oversize,
    /// One type has two prices on one lane.
    ConflictingRates,

    /// A heading says more than its role explains.
    HeadingNotUnderstood,
    /// A sheet with figures is not read.
    UnusedSheet,
    /// A column that is not used may hold a count, a size, a limit or a term.
    UnusedFigures,
    /// The rates have amounts that are not in the prices.
    UnusedCharge,
    /// A column says how cargo may be loaded, which is not heeded.
    LoadingRule,
    /// A column marks some rows as cancelled, or as otherwise unlike the rest.
    RowsMayNotCount,
    /// A rate or a charge holds under a condition, and is applied without it.
    Conditional,
    /// A place of the rates is nearly one of the shipments.
    NearPlace,
    /// It is unsure which cargo may share containers.
    UnsureLanes,
    /// A lane has no rates, or none for a container.
    LaneWithoutRates,
    /// No column says when the cargo left, or one is used that may say something else.
    UnsureDepartures,
    /// Periods without cargo are booked for, and may not belong to the history.
    EmptyPeriods,
    /// The cargo has a clear season or trend, which the booking of a year does not follow.
    SeasonOrTrend,
    /// No row has a value that a condition names.
    FilterFindsNothing,
    /// A figure names no unit, or another than the settings do.
    UnsureUnit,
    /// A figure may be for each piece or for the row.
    PieceOrRow,
    /// The cargo's sizes, density or amount are unlikely.
    UnlikelyCargo,
    /// A row's size or date is far from the rest.
    Outlier,
    /// Cargo may be counted twice.
    RepeatedRows,
    /// Volumes, weights or payloads are missing.
    MissingSizes,
    /// There is no contract price, or no spot price.
    MissingPrice,
    /// A price or a markup is unlikely.
    UnlikelyPrice,
    /// A container's capacity is unlikely, or assumed.
    UnsureCapacity,
    /// The carriers' terms are incomplete, or in other units than they are taken in.
    UnsureTerms,

    /// Rows or types are left out, for a stated reason.
    LeftOut,
    /// Something is assumed that is unlikely to be wrong.
    Assumed,
    /// A column may say until when the cargo can wait, or a cost of waiting is given where nothing may.
    MayWait,
    /// Open orders should have left already, or are older than open orders are.
    Overdue,
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}
