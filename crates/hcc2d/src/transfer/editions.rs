//! Tells apart files of one name, such as last year's backup and this year's.
//!
//! If one is whole and another is not, the person may think that they have the one that they wanted.

use std::collections::VecDeque;
use std::fmt;

use hcc2d_stream::Shard;

use crate::text::counted;

/// As many finished transfers as a receiver remembers.
const MAX_EDITIONS: usize = 256;

/// What one transfer says about its file.
#[derive(Clone, Debug)]
pub(super) struct Edition {
    transfer_id: String,
    name: String,
    size: usize,
    crc32: u32,
    /// In a form that sorts by time.
    pub sent: Option<String>,
    pub is_whole: bool,
}

impl fmt::Display for Edition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let date = self.sent.as_ref().map(|sent| format!("made {sent}, ")).unwrap_or_default();
        write!(formatter, "{date}{}, CRC-32 {:08x}", counted(self.size, "byte"), self.crc32)
    }
}

#[derive(Debug, Default)]
pub(super) struct Editions(VecDeque<Edition>);

impl Editions {
    /// The record of the transfer that `shard` belongs to.
    pub fn note(&mut self, shard: &Shard) -> &mut Edition {
        let transfer_id = shard.transfer_id();
        let known = self.0.iter().position(|edition| edition.transfer_id == transfer_id);
        let index = known.unwrap_or_else(|| {
            self.0.drain(..(self.0.len() + 1).saturating_sub(MAX_EDITIONS));
            let (name, size, crc32) = (shard.file_name().into(), shard.file_size(), shard.file_crc32());
            self.0.push_back(Edition { transfer_id, name, size, crc32, sent: shard.sent(), is_whole: false });
            self.0.len() - 1
        });
        &mut self.0[index]
    }

    pub fn get(&self, transfer_id: &str) -> Option<&Edition> {
        self.0.iter().find(|edition| edition.transfer_id == transfer_id)
    }

    pub fn forget(&mut self, transfer_id: &str) {
        self.0.retain(|edition| edition.transfer_id != transfer_id);
    }

    /// Says so if a file of this `name` is whole, and the unfinished transfer may be a later one.
    pub fn mix_up(&self, transfer_id: &str, name: &str) -> Option<String> {
        let open = self.get(transfer_id);
        let whole = || self.0.iter().filter(|edition| edition.is_whole && edition.name == name);
        let settles = |whole: &Edition| {
            open.is_some_and(|open| {
                (whole.size, whole.crc32) == (open.size, open.crc32)
                    || (open.sent.is_some() && open.sent < whole.sent)
            })
        };
        let latest = whole().max_by_key(|edition| &edition.sent).filter(|_| !whole().any(settles))?;
        let is_newer = open.is_some_and(|open| latest.sent.is_some() && open.sent > latest.sent);
        Some(format!(
            "the \"{name}\" that was received ({latest}) is not the only one: {} ({}) is incomplete",
            if is_newer { "a newer one" } else { "another" },
            open.map_or("of which only a sheet's label was read".into(), Edition::to_string),
        ))
    }
}
