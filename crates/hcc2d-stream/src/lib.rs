//! HCC2DST v2: a file as a series of symbol payloads, of which any large enough share restores it.
//!
//! ```
//! use hcc2d_stream::{NamedFile, Receiver, Sender, Shard};
//!
//! let file = NamedFile::new("numbers.bin", (0..=255).collect());
//! let transfer = Sender::new(200).split(&file)?; // symbols that hold 200 bytes
//!
//! let mut receiver = Receiver::default();
//! let mut received = None;
//! for payload in transfer.payloads().skip(2) {
//!     received = received.or(receiver.add(Shard::parse(&payload)?)?);
//! }
//! assert_eq!(received, Some(file));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A file that is too large for memory is a [`Content`] in a [`Room`] on disk, which needs the `disk` feature.
//!
//! The protocol follows the official Streamer's published source. It has not been tried against the phone app.

mod content;
mod error;
mod identity;
mod incoming;
mod packed;
mod parity;
mod receiver;
mod room;
mod sender;
mod shard;
mod stamp;

pub use content::Content;
pub use error::{ReceiveError, SendError};
pub use hcc2d_spec::NamedFile;
pub use incoming::Progress;
pub use packed::Packed;
pub use receiver::{Receiver, Step};
pub use room::{Room, Scratch};
pub use sender::{Sender, Transfer};
pub use shard::{Shape, Shard, ShardError};
pub use stamp::Stamp;

/// The largest file that is sent or received in the default [`Room`].
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// The largest file that any transfer carries.
const MAX_TRANSFER_BYTES: usize = 1 << 30;

/// The largest file that the official phone app accepts.
pub const PHONE_APP_FILE_BYTES: usize = 2 << 20;
