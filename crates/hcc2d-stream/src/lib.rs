//! HCC2DST v2: a file as a run of symbol payloads, of which any large enough share restores it.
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
//! The protocol follows the official Streamer's published source. It has not been tried against the phone app.

mod compression;
mod parity;
mod receiver;
mod sender;
mod shard;
mod store;

pub use hcc2d_spec::NamedFile;
pub use receiver::{Progress, ReceiveError, Receiver};
pub use sender::{SendError, Sender, Transfer};
#[doc(hidden)]
pub use shard::Shape;
pub use shard::{Shard, ShardError};
#[doc(hidden)]
pub use store::{Spill, Store, StoredFile};

/// The largest file that is sent or received in memory.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// The largest file that the command line moves, by way of the disk.
#[doc(hidden)]
pub const MAX_STORED_FILE_BYTES: usize = 1 << 30;

/// The largest file that the official phone app accepts.
pub const PHONE_APP_FILE_BYTES: usize = 2 << 20;
