//! Frames in which the screen changed, so that a band of modules shows a blend of two symbols.

mod ramp;
mod unblend;

pub(crate) use self::ramp::Ramp;
pub(crate) use self::unblend::{Unblended, unblend};
