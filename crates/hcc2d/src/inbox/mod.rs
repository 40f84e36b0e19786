//! The rules of receiving, which every front end shares.
//!
//! `taking.rs` follows a shard in, `delivery.rs` follows a whole file out, and `verdict.rs` says when to
//! stop and whether all went well. `ledger.rs` holds what has become of each transfer.

mod delivery;
mod ledger;
mod notice;
pub(crate) mod record;
mod stores;
mod taking;
mod verdict;
mod waiting;
mod whole;

use std::time::Duration;

use hcc2d_decode::Failure;
use hcc2d_stream::Room;

use self::ledger::{Ledger, State};
pub use self::notice::{Notice, Receipt, SavedFile, Trouble, Verdict};
pub use self::stores::{FileStore, ShardStore};
use self::waiting::Waiting;
use crate::reader::Secret;
use crate::transfer::Reception;

/// Takes the payloads of symbols, and saves the files that they make.
///
/// It keeps shards until their file is safe, goes on from those of an earlier run, decrypts, tells the
/// versions of one file apart, and says when to stop and whether all went well. Trouble with one
/// transfer never stops another.
///
/// ```
/// use hcc2d::saving::{Folder, Saver};
/// use hcc2d::{Inbox, NamedFile, Room, Sender};
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
///
/// let transfer = Sender::new(200).split(&NamedFile::new("note.txt", b"hello".to_vec()))?;
///
/// let folder = Folder::open("received", Saver::default().private(true))?;
/// let mut inbox = Inbox::new(folder, Room::on_disk("received"));
/// for payload in transfer.payloads() {
///     inbox.take(&payload, None).notices.iter().for_each(|notice| println!("{notice:?}"));
/// }
/// assert!(inbox.finish().is_success());
/// assert_eq!(std::fs::read("received/note.txt")?, b"hello");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Inbox {
    reception: Reception,
    room: Room,
    files: Box<dyn FileStore>,
    shards: Option<Box<dyn ShardStore>>,
    passphrase: Option<Secret>,
    is_live: bool,
    stops_at_first: bool,
    has_resumed: bool,
    ledger: Ledger,
    waiting: Waiting,
    /// When a needed shard last came.
    last_gain: Duration,
    /// The notices that have not been handed out yet.
    notices: Vec<Notice>,
}

impl std::fmt::Debug for Inbox {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Inbox").field("reception", &self.reception).finish_non_exhaustive()
    }
}

impl Inbox {
    /// An inbox that saves into `files`, holds unfinished transfers in `room`, and refuses those past its limit.
    pub fn new(files: impl FileStore + 'static, room: Room) -> Inbox {
        Inbox {
            reception: Reception::new(room.clone()),
            room,
            files: Box::new(files),
            shards: None,
            passphrase: None,
            is_live: false,
            stops_at_first: false,
            has_resumed: false,
            ledger: Ledger::default(),
            waiting: Waiting::default(),
            last_gain: Duration::ZERO,
            notices: Vec::new(),
        }
    }

    /// Keeps shards in `shards` until their file is saved, and goes on from those that it has.
    pub fn keeping(self, shards: impl ShardStore + 'static) -> Inbox {
        Inbox { shards: Some(Box::new(shards)), ..self }
    }

    /// Sets the passphrase that opens NAME.age. Without it, or if it is wrong, NAME.age itself is saved.
    pub fn passphrase(self, passphrase: impl Into<String>) -> Inbox {
        Inbox { passphrase: Some(Secret(passphrase.into())), ..self }
    }

    /// Sets whether the payloads come from a camera. A camera never ends, so [`is_done`](Self::is_done) says
    /// when to stop.
    pub fn live(self, is_live: bool) -> Inbox {
        Inbox { is_live, ..self }
    }

    /// Sets whether the first file is enough, whatever else there is to read.
    pub fn once(self, stops_at_first: bool) -> Inbox {
        Inbox { stops_at_first, ..self }
    }

    /// The unfinished transfers, with their progress and pace.
    pub fn reception(&self) -> &Reception {
        &self.reception
    }

    /// Takes note of a symbol that could not be read, as it may explain why no file came.
    pub fn note_unread(&mut self, failure: &Failure) {
        self.reception.note_unread(failure);
    }

    /// Throws a transfer away, with its kept shards. Its sender may still be in view, so it is ignored until
    /// [`welcome_discarded`](Self::welcome_discarded). A file that was saved stays.
    pub fn discard(&mut self, transfer_id: &str) {
        self.reception.forget(transfer_id);
        self.release(transfer_id);
        let place = self.ledger.enter(transfer_id, "");
        self.ledger.entries[place].state = State::Discarded;
    }

    /// Lets the transfers that were discarded start afresh.
    pub fn welcome_discarded(&mut self) {
        self.ledger.entries.retain(|entry| !matches!(entry.state, State::Discarded));
    }

    fn release(&mut self, transfer_id: &str) {
        self.shards.iter_mut().for_each(|shards| shards.release(transfer_id));
    }

    fn news(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }
}
