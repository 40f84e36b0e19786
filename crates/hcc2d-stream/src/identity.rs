//! The id that our senders give a transfer, and what it tells of their clock.
//!
//! We stamp shards with UTC, the official Streamer stamps its local time, and a shard does not say
//! which it has. But our senders derive a transfer's id from its bytes, where the Streamer draws one
//! at random. So a time counts as UTC only if the id turns out to be derived.

use hcc2d_spec::zlib::crc32;

use crate::shard::{Shape, Shard};
use crate::stamp::Stamp;

/// A checksum of all that determines the shards' bytes and is not in the shared part of their headers.
pub(crate) fn derived_id(stored_checksum: u32, shapes: impl IntoIterator<Item = Shape>) -> [u8; 4] {
    let shapes: Vec<_> = shapes.into_iter().map(|shape| [shape.data as u8, shape.parity as u8]).collect();
    crc32(stored_checksum, [shapes.as_flattened()]).to_be_bytes()
}

impl Shard {
    /// When the file was sent or printed, if the sender said. The clock of a compressed file is known only
    /// once it is whole.
    pub fn stamp(&self) -> Option<Stamp> {
        self.stamp.map(|stamp| stamp.with_utc(self.has_derived_id()))
    }

    /// The [`stamp`](Self::stamp) as text.
    pub fn sent(&self) -> Option<String> {
        self.stamp().map(|stamp| stamp.to_string())
    }

    /// The header of an uncompressed file has all that its id is derived from, except the parity count of
    /// groups of another size. That is close to this group's, so the nearby values are tried.
    fn has_derived_id(&self) -> bool {
        let (manifest, own) = (&self.manifest, self.shape);
        let (shards, groups) = (manifest.file_size.div_ceil(manifest.shard_size), manifest.groups);
        let fits = |other_parity: usize| {
            let sizes = (0..groups).map(|group| shards / groups + usize::from(group < shards % groups));
            let shape = |data| if data == own.data { own } else { Shape { data, parity: other_parity } };
            derived_id(manifest.file_checksum, sizes.map(shape)) == manifest.id
        };
        let step = own.parity / own.data + 1;
        !manifest.is_compressed && (own.parity.saturating_sub(step)..=own.parity + step).any(fits)
    }
}
