//! Character sets: those that an ECI names, and the guess when there is none.
//!
//! An ECI (Extended Channel Interpretation) is a number in a symbol that names its character set.

mod exact;
mod guess;
mod languages;
mod likelihood;
mod set;

pub use self::exact::ExactSet;
pub use self::guess::{Guess, guess, guess_beside, guess_for_han_xin};
pub use self::set::{Charset, is_jis_x_0208};

pub const ECI_LATIN_1: u32 = 3;
pub const ECI_SHIFT_JIS: u32 = 20;
pub const ECI_UTF_8: u32 = 26;
pub const ECI_GB_18030: u32 = 32;
pub const MAX_ECI: u32 = 999_999;
