//! From labels to data codewords: the planes merged, the blocks separated and corrected.

mod bitwise;
mod codewords;
mod corrector;
mod evidence;
mod mixture;

pub(crate) use self::codewords::BlockProbe;
pub(crate) use self::corrector::{Corrected, Corrector, Reach};
pub(crate) use self::mixture::Seams;
