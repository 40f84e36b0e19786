//! Drives the stages: which to try on a picture, in what order, and for how long.

mod budget;
mod clusters;
mod doubt;
mod findings;
mod flattening;
mod judge;
mod labeling;
mod look;
mod options;
mod outcome;
mod patches;
mod picture;
mod places;
pub(crate) mod plan;
mod symbol;
mod trace;
mod variants;

pub(crate) use self::budget::Budget;
#[cfg(feature = "photos")]
pub(crate) use self::budget::FileBudget;
pub(crate) use self::labeling::label_and_correct;
pub(crate) use self::options::Options;
pub(crate) use self::outcome::Outcome;
pub use self::plan::Effort;
pub(crate) use self::trace::Trace;
pub(crate) use self::variants::{Recall, over_both_grounds, search};
