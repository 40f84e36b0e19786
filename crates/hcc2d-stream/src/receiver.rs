//! From shards, in any order and from any number of senders, to files.

use std::collections::VecDeque;
use std::io;

use hcc2d_spec::NamedFile;

use crate::content::Content;
use crate::incoming::{Incoming, Progress};
use crate::room::Room;
use crate::shard::{Manifest, Shard};
use crate::stamp::Stamp;
use crate::{MAX_FILE_BYTES, ReceiveError};

/// Past either limit, the least complete transfer is dropped.
const MAX_OPEN_TRANSFERS: usize = 1000;
const MAX_MEMORY: usize = 2 * MAX_FILE_BYTES;

/// This many finished transfers are remembered, so that their further shards are ignored.
const MAX_REMEMBERED: usize = 4096;

/// What a shard did for a [`Receiver`].
#[derive(Debug)]
#[non_exhaustive]
pub enum Step {
    /// It was already there, or is no longer needed.
    Unneeded,
    /// It was needed. Holds the transfers that were dropped to make room for it.
    Needed(Vec<Progress>),
    /// It completed the file. Holds that, and the time at which it was sent.
    Whole(Content, Option<Stamp>),
}

/// Collects shards, and keeps transfers apart. It holds at most 1,000 of them, and 128 MiB in memory.
#[derive(Debug, Default)]
pub struct Receiver {
    /// The one that last got a shard comes last.
    open: Vec<Incoming>,
    finished: VecDeque<Manifest>,
    room: Room,
}

impl Receiver {
    /// A receiver that keeps its transfers in `room`, and takes files up to its limit.
    pub fn new(room: Room) -> Receiver {
        Receiver { room, ..Receiver::default() }
    }

    /// Takes a shard, and returns the file if that completes it. Each transfer's file is returned once.
    pub fn add(&mut self, shard: Shard) -> Result<Option<NamedFile>, ReceiveError> {
        let Step::Whole(content, _) = self.take(&shard)? else { return Ok(None) };
        Ok(Some(NamedFile::new(shard.manifest.name, content.to_vec().map_err(io::Error::other)?)))
    }

    /// As [`add`](Self::add), but it tells all that happened, and leaves the file where it is.
    pub fn take(&mut self, shard: &Shard) -> Result<Step, ReceiveError> {
        if self.room.check(shard.file_size()).is_err() {
            return Err(ReceiveError::OverLimit(self.room.max_file_bytes));
        }
        let mut incoming = match self.open.iter().rposition(|open| open.manifest == shard.manifest) {
            Some(index) => self.open.remove(index),
            None if self.finished.contains(&shard.manifest) => return Ok(Step::Unneeded),
            None => Incoming::new(shard.manifest.clone(), &self.room),
        };
        let is_needed = incoming.add(shard);
        if !incoming.is_whole() {
            self.open.extend((incoming.received > 0).then_some(incoming));
            return Ok(if is_needed? { Step::Needed(self.make_room()) } else { Step::Unneeded });
        }

        let (content, is_utc) = incoming.assemble()?;
        self.finished.truncate(MAX_REMEMBERED - 1);
        self.finished.push_front(shard.manifest.clone());
        Ok(Step::Whole(content, shard.stamp.map(|stamp| stamp.with_utc(is_utc))))
    }

    /// The unfinished transfers, starting with the one that last got a shard.
    pub fn progress(&self) -> Vec<Progress> {
        self.open.iter().rev().map(Incoming::progress).collect()
    }

    /// Drops a transfer, finished or not, so that its next shard starts it afresh.
    pub fn forget(&mut self, transfer_id: &str) {
        self.open.retain(|open| open.manifest.transfer_id() != transfer_id);
        self.finished.retain(|manifest| manifest.transfer_id() != transfer_id);
    }

    /// Returns the transfers that had to be dropped.
    fn make_room(&mut self) -> Vec<Progress> {
        let is_on_disk = self.room.folder().is_some();
        // Without a disk, the largest file that is allowed must fit in memory.
        let most = MAX_MEMORY.max(if is_on_disk { 0 } else { self.room.max_file_bytes.saturating_mul(2) });
        let mut dropped = Vec::new();
        loop {
            let is_full = self.open.iter().map(Incoming::memory).sum::<usize>() > most;
            if !is_full && self.open.len() <= MAX_OPEN_TRANSFERS {
                return dropped;
            }
            if !(is_full && is_on_disk && self.move_largest_to_disk()) {
                // The newest is spared while there are others, or no new transfer could ever start.
                let bytes = |&index: &usize| self.open[index].received * self.open[index].manifest.shard_size;
                let least = (0..self.open.len() - 1).min_by_key(bytes);
                dropped.push(self.open.remove(least.unwrap_or(0)).progress());
            }
        }
    }

    /// Returns whether that freed any memory.
    fn move_largest_to_disk(&mut self) -> bool {
        let largest =
            self.open.iter_mut().map(|open| &mut open.bytes).max_by_key(|own| own.bytes_in_memory());
        largest.is_some_and(|bytes| bytes.bytes_in_memory() > 0 && bytes.move_to_disk().is_ok())
    }
}
