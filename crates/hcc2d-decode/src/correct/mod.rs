//! From labels to data codewords: merges the bit planes, separates the blocks and corrects them.

mod bitwise;
mod codewords;
mod corrector;
mod evidence;
mod mixture;

pub(crate) use self::codewords::BlockProbe;
pub(crate) use self::corrector::{Corrected, Corrector, Reach};
pub(crate) use self::mixture::Seams;
