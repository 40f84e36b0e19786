//! The shards of one transfer, until they make its file.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom, Write};

use hcc2d_spec::zlib;

use crate::content::{Content, Pieces};
use crate::identity::derived_id;
use crate::room::{Room, Scratch};
use crate::shard::{Manifest, Shape, Shard};
use crate::{ReceiveError, parity};

/// What keeping a shard costs besides its bytes, so that tiny shards count against the limit too.
const BOOKKEEPING_BYTES: usize = 32;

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
    /// Only as many shards as are needed: the index of each, and how many of the transfer's shards came before it.
    shards: Vec<(usize, usize)>,
}

#[derive(Debug)]
pub(crate) struct Incoming {
    pub manifest: Manifest,
    groups: BTreeMap<usize, Group>,
    /// The shards' bytes, in the order of their arrival.
    pub bytes: Scratch,
    pub received: usize,
    /// The data shards of the groups seen so far.
    needed: usize,
}

impl Incoming {
    pub fn new(manifest: Manifest, room: &Room) -> Incoming {
        Incoming { manifest, groups: BTreeMap::new(), bytes: room.scratch(), received: 0, needed: 0 }
    }

    pub fn memory(&self) -> usize {
        self.bytes.bytes_in_memory() + self.received * BOOKKEEPING_BYTES
    }

    /// Returns whether the shard was needed.
    pub fn add(&mut self, shard: &Shard) -> Result<bool, ReceiveError> {
        let group = self.groups.entry(shard.group).or_insert_with(|| {
            self.needed += shard.shape.data;
            Group { shape: shard.shape, shards: Vec::new() }
        });
        let twin = group.shards.iter().find(|(index, _)| *index == shard.index);
        let twin =
            twin.map(|&(_, place)| read_shard(&mut self.bytes, place, shard.bytes.len())).transpose()?;
        if group.shape != shard.shape || twin.as_ref().is_some_and(|bytes| *bytes != shard.bytes) {
            return Err(ReceiveError::Contradiction);
        }
        let is_needed = twin.is_none() && group.shards.len() < group.shape.data;
        if is_needed {
            self.bytes.seek(SeekFrom::Start(self.received as u64 * shard.bytes.len() as u64))?;
            self.bytes.write_all(&shard.bytes)?;
            group.shards.push((shard.index, self.received));
            self.received += 1;
        }
        Ok(is_needed)
    }

    pub fn is_whole(&self) -> bool {
        self.groups.len() == self.manifest.groups && self.received == self.needed
    }

    /// The file, and whether the transfer's id was derived from it. It is made group by group, so that a
    /// large one is never in memory.
    pub fn assemble(mut self) -> Result<(Content, bool), ReceiveError> {
        let Manifest { id, file_size, file_checksum, is_compressed, shard_size, .. } = self.manifest;
        let mut file = self.bytes.room.scratch();
        let restore = |Group { shape, shards }: &Group| {
            let read = |&(index, place)| Ok((index, read_shard(&mut self.bytes, place, shard_size)?));
            let shards: Vec<_> = shards.iter().map(read).collect::<io::Result<_>>()?;
            Ok(parity::restore(&shards, shape.data, shape.parity))
        };
        let mut stored = Pieces::with_crc32(self.groups.values().map(restore));
        // The last shard is padded. The end of the zlib stream, or else the file's size, says where the padding starts.
        let size = match is_compressed {
            true => io::copy(&mut zlib::decompressing(&mut stored).take(file_size as u64 + 1), &mut file)?,
            false => io::copy(&mut (&mut stored).take(file_size as u64), &mut file)?,
        };
        if size != file_size as u64 {
            return Err(ReceiveError::Checksum);
        }
        let shapes = self.groups.values().map(|group| group.shape);
        let has_derived_id = stored.crc32().is_some_and(|sum| derived_id(sum, shapes) == id);
        match file.into_content().map_err(io::Error::other)? {
            content if content.crc32 == file_checksum => Ok((content, has_derived_id)),
            _ => Err(ReceiveError::Checksum),
        }
    }

    pub fn progress(&self) -> Progress {
        let Manifest { name, file_size, shard_size, groups, is_compressed, .. } = &self.manifest;
        let needed = match is_compressed {
            true => self.needed.saturating_mul(*groups).div_ceil(self.groups.len().max(1)),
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

fn read_shard(shards: &mut Scratch, place: usize, size: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; size];
    shards.seek(SeekFrom::Start(place as u64 * size as u64))?;
    shards.read_exact(&mut bytes).map(|()| bytes)
}
