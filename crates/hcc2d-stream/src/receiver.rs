//! From shards, in any order and from any number of senders, to files.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};

use hcc2d_spec::{NamedFile, zlib};

use crate::shard::{Manifest, Shape, Shard};
use crate::store::{Spill, Store, StoredFile, reader_of};
use crate::{MAX_FILE_BYTES, parity};

/// Past either limit, the transfer that has come least far is dropped.
const MAX_OPEN_TRANSFERS: usize = 16;
const MAX_HELD_BYTES: usize = 2 * MAX_FILE_BYTES;

/// What keeping a shard costs besides its bytes, so that tiny shards count against the limit too.
const BOOKKEEPING_BYTES: usize = 64;

/// Finished transfers whose further shards are ignored.
const MAX_REMEMBERED: usize = 256;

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
    /// Only the command line keeps a transfer on disk.
    #[error("cannot keep the transfer on disk: {0}")]
    Disk(io::ErrorKind),
}

impl From<io::Error> for ReceiveError {
    fn from(error: io::Error) -> ReceiveError {
        match error.kind() {
            // That is how a broken zlib stream shows.
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => {
                ReceiveError::Checksum
            }
            kind => ReceiveError::Disk(kind),
        }
    }
}

/// How far one transfer has come.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// As [`Shard::transfer_id`].
    pub transfer_id: String,
    /// The file's name. It is a stranger's text: not safe as a path, or to print.
    pub file_name: String,
    /// The file's size.
    pub file_size: usize,
    /// The bytes in one shard.
    pub shard_size: usize,
    /// Shards that count towards the file.
    pub received: usize,
    /// Shards still needed.
    pub missing: usize,
    /// Whether `missing` is exact. A compressed file's groups are estimated until each has been seen.
    pub is_exact: bool,
}

#[derive(Debug)]
struct Group {
    shape: Shape,
    /// No more than are needed: the index of each, and where its bytes start in the store.
    shards: Vec<(usize, usize)>,
}

#[derive(Debug)]
struct Incoming {
    manifest: Manifest,
    groups: BTreeMap<usize, Group>,
    store: Store,
    received: usize,
    /// The data shards of the groups seen so far.
    needed: usize,
}

impl Incoming {
    fn held_bytes(&self) -> usize {
        self.store.bytes_in_memory() + self.received * BOOKKEEPING_BYTES
    }

    /// How far it has come, wherever its bytes are.
    fn weight(&self) -> usize {
        self.store.size() + self.received * BOOKKEEPING_BYTES
    }

    fn add(&mut self, shard: Shard) -> Result<(), ReceiveError> {
        let group = self.groups.entry(shard.group).or_insert_with(|| {
            self.needed += shard.shape.data;
            Group { shape: shard.shape, shards: Vec::new() }
        });
        let twin = group.shards.iter().find(|(index, _)| *index == shard.index);
        let twin = twin.map(|&(_, start)| self.store.read_at(start, shard.bytes.len())).transpose()?;
        if group.shape != shard.shape || twin.as_ref().is_some_and(|bytes| *bytes != shard.bytes) {
            return Err(ReceiveError::Contradiction);
        }
        if twin.is_none() && group.shards.len() < group.shape.data {
            let start = self.store.size();
            self.store.write_all(&shard.bytes)?;
            group.shards.push((shard.index, start));
            self.received += 1;
        }
        Ok(())
    }

    fn is_whole(&self) -> bool {
        self.groups.len() == self.manifest.groups && self.received == self.needed
    }

    /// Group by group, so that a large file is never in memory.
    fn assemble(self, spill: Option<&Spill>) -> Result<StoredFile, ReceiveError> {
        let Manifest { name, file_size, file_checksum, is_compressed, shard_size, .. } = self.manifest;
        let restore = |Group { shape, shards }: Group| {
            let shards =
                shards.into_iter().map(|(index, start)| Ok((index, self.store.read_at(start, shard_size)?)));
            Ok(parity::restore(&shards.collect::<io::Result<Vec<_>>>()?, shape.data, shape.parity))
        };
        let (stored, mut content) = (reader_of(self.groups.into_values().map(restore)), Store::new(spill));
        // The last shard's padding ends where the zlib stream, or else the size, says.
        match is_compressed {
            true => io::copy(&mut zlib::decompressing(stored).take(file_size as u64 + 1), &mut content)?,
            false => io::copy(&mut stored.take(file_size as u64), &mut content)?,
        };
        let is_right = content.size() == file_size && content.crc32()? == file_checksum;
        is_right.then_some(StoredFile { name, content }).ok_or(ReceiveError::Checksum)
    }

    fn progress(&self) -> Progress {
        let Manifest { name, file_size, shard_size, groups, is_compressed, .. } = &self.manifest;
        let needed = match is_compressed {
            true => (self.needed * groups).div_ceil(self.groups.len().max(1)),
            false => file_size.div_ceil(*shard_size),
        };
        Progress {
            transfer_id: self.manifest.transfer_id(),
            file_name: name.clone(),
            file_size: *file_size,
            shard_size: *shard_size,
            received: self.received,
            missing: needed.saturating_sub(self.received).max(1),
            is_exact: !is_compressed || self.groups.len() == *groups,
        }
    }
}

/// Collects shards. It keeps transfers apart, and holds at most 16 of them and 128 MiB.
#[derive(Debug, Default)]
pub struct Receiver {
    /// The one that last got a shard comes last.
    open: Vec<Incoming>,
    finished: Vec<Manifest>,
    spill: Option<Spill>,
}

impl Receiver {
    /// A receiver that keeps all but small transfers on disk.
    #[doc(hidden)]
    pub fn spilling(spill: Spill) -> Receiver {
        Receiver { spill: Some(spill), ..Receiver::default() }
    }

    /// Takes a shard, and returns the file if that completes it. Each transfer's file is returned once.
    pub fn add(&mut self, shard: Shard) -> Result<Option<NamedFile>, ReceiveError> {
        Ok(self.add_any_size(shard)?.map(StoredFile::into_named).transpose()?)
    }

    /// The same, with a file that may be on disk.
    #[doc(hidden)]
    pub fn add_any_size(&mut self, shard: Shard) -> Result<Option<StoredFile>, ReceiveError> {
        if self.finished.contains(&shard.manifest) {
            return Ok(None);
        }
        let mut incoming = match self.open.iter().position(|open| open.manifest == shard.manifest) {
            Some(index) => self.open.remove(index),
            None => Incoming {
                manifest: shard.manifest.clone(),
                groups: BTreeMap::new(),
                store: Store::new(self.spill.as_ref()),
                received: 0,
                needed: 0,
            },
        };
        let added = incoming.add(shard);
        if !incoming.is_whole() {
            self.open.push(incoming);
            self.make_room();
            return added.map(|()| None);
        }

        let manifest = incoming.manifest.clone();
        let file = incoming.assemble(self.spill.as_ref())?;
        self.finished.drain(..(self.finished.len() + 1).saturating_sub(MAX_REMEMBERED));
        self.finished.push(manifest);
        Ok(Some(file))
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

    fn make_room(&mut self) {
        while self.open.len() > MAX_OPEN_TRANSFERS
            || self.open.iter().map(Incoming::held_bytes).sum::<usize>() > MAX_HELD_BYTES
        {
            // The newest is spared while there are others, or no new transfer could ever start.
            let least = (0..self.open.len() - 1).min_by_key(|&index| self.open[index].weight());
            self.open.remove(least.unwrap_or(0));
        }
    }
}
