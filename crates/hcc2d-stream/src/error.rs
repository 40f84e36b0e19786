//! Why a file cannot be sent, or a shard did not help.

use std::io;
use std::path::PathBuf;

use crate::shard::{MAX_GROUP_SHARDS, MAX_GROUPS, MAX_PARITY_RATIO, OVERHEAD_BYTES};
use crate::{MAX_FILE_BYTES, MAX_TRANSFER_BYTES};

/// Why a file cannot be sent.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what the variant means")]
pub enum SendError {
    /// An empty file can be sent. This is for callers that take one for a mistake.
    #[error("the file is empty")]
    Empty,
    #[error("the file has no name")]
    Unnamed,
    #[error("the file has {0} bytes, and the limit is {MAX_FILE_BYTES}")]
    TooLarge(usize),
    #[error("the symbols hold {0} bytes, and a shard needs more than {OVERHEAD_BYTES}")]
    SymbolTooSmall(usize),
    #[error("the parity ratio is 0 to {MAX_PARITY_RATIO}, not {0}")]
    ParityRatio(f64),
    #[error("a group has 1 to {MAX_GROUP_SHARDS} data shards, not {0}")]
    DataShards(usize),
    #[error("the file needs {0} groups of shards, and the limit is {MAX_GROUPS}")]
    TooManyGroups(usize),
    #[error("the file has {0} bytes, and the limit is {MAX_TRANSFER_BYTES}")]
    TooLargeToStore(usize),
    #[error("cannot read the file: {0}")]
    Disk(String),
    /// Holds the limit of the file's [`Room`](crate::Room).
    #[error("the file is larger than the limit of {0} bytes")]
    OverLimit(usize),
    #[error("the file changed while it was being sent")]
    Changed,
    /// Holds the folder of the file's [`Room`](crate::Room), and the system's reason.
    #[error("cannot keep a temporary copy in {folder}: {1}", folder = .0.display())]
    Scratch(PathBuf, String),
}

/// The readers and writers of this crate wrap a `SendError` in their `io::Error`, and this unwraps it.
impl From<io::Error> for SendError {
    fn from(error: io::Error) -> SendError {
        error.downcast().unwrap_or_else(|other| SendError::Disk(reason(&other)))
    }
}

/// Why a shard did not help.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReceiveError {
    /// The shard is ignored, and the transfer goes on.
    #[error("a shard contradicts an earlier one of its transfer")]
    Contradiction,
    /// The transfer's shards are dropped, so that it starts afresh.
    #[error("the shards are all there, but the file that they make fails its checksum")]
    Checksum,
    /// The folder of the receiver's [`Room`](crate::Room) failed.
    #[error("cannot keep the transfer on disk: {0}")]
    Disk(io::ErrorKind),
    /// Holds the limit of the receiver's [`Room`](crate::Room). The shard is ignored.
    #[error("the file is larger than the limit of {0} bytes")]
    OverLimit(usize),
}

impl From<io::Error> for ReceiveError {
    fn from(error: io::Error) -> ReceiveError {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        let is_of_disk = error.get_ref().is_some_and(|cause| cause.is::<SendError>());
        match error.kind() {
            // These kinds come from a broken zlib stream.
            InvalidInput | InvalidData | UnexpectedEof if !is_of_disk => ReceiveError::Checksum,
            kind => ReceiveError::Disk(kind),
        }
    }
}

/// The system's words for an error, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().into()
}
