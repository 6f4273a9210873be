//! A generator from the text of a config's `[generator]` table.

use super::{Family, Generator};
use crate::error::Result;
use crate::formats::document;

impl Generator {
    /// Instance number `replication` of the family that `table` describes, with the keys of a
    /// config's `[generator]` table. Configs count from 1. An empty table is the paper's first cell.
    ///
    /// ```
    /// let generator = stochpack::Generator::from_toml("spread = 'sp2'\nscenarios = 50", 1)?;
    /// assert_eq!(generator.instance()?.scenarios().len(), 50);
    /// # Ok::<(), stochpack::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a key is unknown or a value is out of range.
    pub fn from_toml(table: &str, replication: u64) -> Result<Self> {
        document::parse(
            table,
            |_| None,
            |family: Family| {
                family.check()?;
                Self::new(family, replication)
            },
        )
    }
}
