//! The two stores that a front end supplies: one for files, and one for shards.

use std::io::Read;
use std::path::{Path, PathBuf};

use hcc2d_stream::{Content, Room};

use crate::error::{Error, ErrorKind};

/// Where an [`Inbox`](super::Inbox) puts the files that are whole.
pub trait FileStore: Send {
    /// Saves `content` whole or not at all, and says where. `name` is a stranger's text.
    ///
    /// Reading `content` can fail part of the way, as an encrypted file is checked while it is read.
    fn save(&mut self, name: &str, content: &mut dyn Read) -> Result<PathBuf, Error>;

    /// Whether a saved file outlives the program. If not, its shards stay until it is discarded.
    fn is_lasting(&self) -> bool {
        true
    }

    /// Fails if it is already clear that a file of this name and size cannot be saved.
    fn check_free(&self, _name: &str, _size: usize) -> Result<(), Error> {
        Ok(())
    }

    /// The bytes of a saved file. An encrypted one is read back when its passphrase comes later.
    fn reopen(&self, _path: &Path, _room: &Room) -> Result<Content, Error> {
        Err(Error::new(ErrorKind::Unavailable, "a file that was saved here cannot be read back"))
    }

    /// Removes an encrypted file, now that the plain one has been saved.
    fn withdraw(&mut self, _path: &Path) {}
}

/// Where an [`Inbox`](super::Inbox) keeps payloads, so that a later one can go on from them.
pub trait ShardStore: Send {
    /// The payloads that were kept earlier, in any order. Damaged ones do no harm.
    fn kept(&mut self) -> Box<dyn Iterator<Item = Vec<u8>>>;

    /// Keeps a shard, or the label of a sheet.
    fn keep(&mut self, transfer_id: &str, payload: &[u8]) -> Result<(), Error>;

    /// Removes all that was kept of one transfer.
    fn release(&mut self, transfer_id: &str);
}
