//! The plan: every way in which the decoder tries to read, as named rows in the order that they are tried.
//!
//! | table | each row is |
//! | --- | --- |
//! | [`versions`] | another version of the picture to search |
//! | [`STEPS`] | one step of a search: a sweep for finders, or a way to group them |
//! | [`CLOSE_STEPS`] | the same for a copy of one place |
//! | [`ATTEMPTS`] | one way to read a symbol whose finders were found |
//!
//! A row earns its place by what `measure plan` shows that it alone reads.

mod attempts;
mod ledger;
mod row;
mod steps;
pub(crate) mod variants;

pub(crate) use self::attempts::{ATTEMPTS, Attempt, Doubt, Geometry, Labeling, Scope, WITHOUT_ONE_FINDER};
pub use self::ledger::Ledger;
#[cfg(feature = "stages")]
pub use self::ledger::Use;
pub use self::row::Effort;
pub(crate) use self::row::Row;
pub(crate) use self::steps::{CLOSE_STEPS, STEPS, Step};

/// Each row's name, and the least effort at which it is tried.
#[cfg(feature = "stages")]
pub fn rows() -> Vec<(&'static str, Effort)> {
    fn heading<T>(row: &Row<T>) -> (&'static str, Effort) {
        (row.name, row.effort)
    }
    let others = [variants::HUE, variants::ONE_FIELD, variants::OTHER_GROUND, variants::FINER_DRAWING];
    let only_close = CLOSE_STEPS.iter().filter(|row| STEPS.iter().all(|other| other.name != row.name));
    let (steps, attempts) = (STEPS.iter().chain(only_close).map(heading), ATTEMPTS.iter().map(heading));
    steps.chain(others.iter().map(heading)).chain([heading(&WITHOUT_ONE_FINDER)]).chain(attempts).collect()
}
