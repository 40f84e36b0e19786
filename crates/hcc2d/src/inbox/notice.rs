//! The notices that an inbox gives.

use std::path::PathBuf;

use crate::error::Error;

/// Something that the person who receives should be told.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// A file is whole, and has been saved.
    Saved(SavedFile),
    /// Something is wrong that may still be resolved, or that does no harm.
    Warning(Trouble),
    /// A file has not been saved, or not been decrypted.
    Failed(Trouble),
}

/// A file that an inbox has saved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SavedFile {
    /// As [`Shard::transfer_id`](crate::Shard::transfer_id).
    pub transfer_id: String,
    /// A stranger's text.
    pub name: String,
    /// As its [`FileStore`](super::FileStore) gave it.
    pub path: PathBuf,
    /// In bytes.
    pub size: usize,
    /// The checksum of the saved bytes, in hexadecimal.
    pub sha256: String,
    /// When it was sent or printed, as a [`Stamp`](crate::Stamp) shows it.
    pub sent: Option<String>,
    /// Whether it was saved as NAME.age, which a passphrase opens.
    pub is_encrypted: bool,
    /// If it was decrypted, the checksum of NAME.age, which the sheets of a backup show.
    pub encrypted_sha256: Option<String>,
}

/// What went wrong, and with which transfer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trouble {
    /// `None` if it is about no single transfer.
    pub transfer_id: Option<String>,
    /// A stranger's text. The error's message has it too.
    pub file_name: Option<String>,
    /// The cause, and what to try.
    pub error: Error,
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Trouble {
        Trouble { transfer_id: None, file_name: None, error }
    }
}

/// What one payload did for an inbox.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receipt {
    /// Whether it is a shard, sound or not, or the label of a sheet.
    pub is_of_transfer: bool,
    /// Which transfer, if it says.
    pub transfer_id: Option<String>,
    /// Whether it brought a file nearer.
    pub is_needed: bool,
    /// The notices since the last call.
    pub notices: Vec<Notice>,
}

/// The outcome of a whole run of receiving.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "a file that is missing shows only here"]
pub struct Verdict {
    /// Every file that was saved, and every trouble that remains. Some were given as notices before.
    pub notices: Vec<Notice>,
}

impl Verdict {
    /// Whether a file was saved, and nothing that the person may have wanted is missing.
    pub fn is_success(&self) -> bool {
        !self.notices.iter().any(|notice| matches!(notice, Notice::Failed(_)))
    }
}
