//! A file as a run of symbols, and back.
//!
//! Each symbol holds a *shard*: a piece of the file, or parity that can stand in for any lost piece.

#[cfg(feature = "files")]
mod animation;
mod broadcast;
mod coach;
mod editions;
mod parcel;
mod reception;
mod sheets;

pub use self::broadcast::{Broadcast, SendOptions};
pub(crate) use self::broadcast::{check_mode, renaming};
pub use self::coach::{Advice, Coach};
pub use self::parcel::Parcel;
pub(crate) use self::reception::Piece;
pub use self::reception::{Arrival, Pace, Reception};
pub(crate) use self::sheets::SheetLabel;
