//! A file as a series of symbols, and back.
//!
//! Each symbol holds a *shard*: a piece of the file, or parity that can stand in for any lost piece.

#[cfg(feature = "files")]
mod animation;
mod broadcast;
mod coach;
mod editions;
mod ladder;
mod logbook;
mod options;
mod parcel;
mod reception;
mod schedule;
mod sheets;
mod speed;

pub use self::broadcast::Broadcast;
pub(crate) use self::broadcast::renaming;
pub use self::coach::{Advice, Coach};
pub use self::ladder::{Ladder, LadderStep};
pub use self::logbook::Logbook;
pub use self::options::SendOptions;
pub(crate) use self::options::check_mode;
pub use self::parcel::Parcel;
pub(crate) use self::reception::Piece;
pub use self::reception::{Arrival, Pace, Reception};
pub(crate) use self::sheets::SheetLabel;
pub use self::speed::Speed;
