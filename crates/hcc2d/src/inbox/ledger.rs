//! What has become of each transfer that an inbox has met.

use std::collections::{BTreeSet, VecDeque};

use hcc2d_stream::Content;

use super::{SavedFile, Trouble};
use crate::error::Error;

/// A stranger's film can show any number of transfers, so past this many the oldest is forgotten.
pub(super) const MAX_ENTRIES: usize = 10_000;

#[derive(Debug, Default)]
pub(super) struct Entry {
    pub transfer_id: String,
    pub name: String,
    /// Whether a shard of it was seen in this run, and not only found among the kept ones.
    pub is_current: bool,
    pub state: State,
    /// Why a shard of it could not be kept.
    pub unkept: Option<Error>,
    /// The sheets whose labels are kept. A camera sees each again and again.
    pub labels: BTreeSet<usize>,
}

#[derive(Debug, Default)]
pub(super) enum State {
    /// Only the label of a sheet has been seen.
    #[default]
    Announced,
    /// It accepts shards. If it lost those that it had, the error says why.
    Open(Option<Error>),
    /// It cannot be received here, and takes no more shards.
    Refused(Error),
    Whole(Box<Whole>),
    /// The person has thrown it away, and its sender may still be in view.
    Discarded,
}

#[derive(Debug, Default)]
pub(super) struct Whole {
    pub saved: Option<SavedFile>,
    /// Why it was not saved, or was saved only as NAME.age.
    pub problem: Option<Error>,
    /// An encrypted file that is not saved, which a passphrase may still open.
    pub sealed: Option<Content>,
}

impl Whole {
    pub fn is_locked(&self) -> bool {
        self.sealed.is_some() || self.saved.as_ref().is_some_and(|saved| saved.is_encrypted)
    }
}

impl Entry {
    pub fn whole(&self) -> Option<&Whole> {
        if let State::Whole(whole) = &self.state { Some(whole) } else { None }
    }

    pub fn is_saved(&self) -> bool {
        self.whole().is_some_and(|whole| whole.saved.is_some())
    }

    /// For an error whose message names the file already.
    pub fn trouble(&self, error: Error) -> Trouble {
        Trouble { transfer_id: Some(self.transfer_id.clone()), file_name: Some(self.name.clone()), error }
    }

    pub fn named(&self, error: impl Into<Error>) -> Error {
        error.into().about(format!("\"{}\"", self.name))
    }
}

/// The entries, oldest first.
#[derive(Debug, Default)]
pub(super) struct Ledger {
    pub entries: VecDeque<Entry>,
    /// Whether an entry was forgotten whose file had not been saved.
    pub has_lost_count: bool,
}

impl Ledger {
    pub fn find(&self, transfer_id: &str) -> Option<usize> {
        self.entries.iter().rposition(|entry| entry.transfer_id == transfer_id)
    }

    /// The place of a transfer's entry, which is made if there is none.
    pub fn enter(&mut self, transfer_id: &str, name: &str) -> usize {
        self.find(transfer_id).unwrap_or_else(|| {
            if self.entries.len() == MAX_ENTRIES {
                self.has_lost_count |= self.entries.pop_front().is_some_and(|oldest| !oldest.is_saved());
            }
            self.entries.push_back(Entry {
                transfer_id: transfer_id.into(),
                name: name.into(),
                ..Entry::default()
            });
            self.entries.len() - 1
        })
    }
}
