//! From labels to data codewords: the planes merged, the blocks separated and corrected.

mod codewords;
mod corrector;
mod evidence;
mod lost_bit;
mod mixture;

pub(crate) use self::codewords::BlockProbe;
pub(crate) use self::corrector::{Corrected, Corrector};
pub(crate) use self::lost_bit::LostBit;
pub(crate) use self::mixture::Seams;
