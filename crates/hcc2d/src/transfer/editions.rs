//! Tells apart the versions of one file, such as last year's backup and this year's.
//!
//! If one is whole and another is not, the person may think that they have the one that they wanted.

use std::collections::VecDeque;
use std::fmt;

use hcc2d_stream::{Packed, Shard, Stamp};

use crate::encryption::EXTENSION;
use crate::error::{Error, ErrorKind};
use crate::text::counted;

/// This is as many finished transfers as a receiver remembers.
const MAX_EDITIONS: usize = 4096;

/// How to avoid the trouble with a new key. Both ends of a transfer say this.
pub(super) const ONE_KEY_ADVICE: &str =
    "let one sender run to the end, or encrypt the file once, as with `age --passphrase`, and send that copy";

/// A file's name, with the one that it would travel under if it were encrypted.
#[derive(Clone, Debug)]
struct Names {
    own: String,
    encrypted: String,
}

impl Names {
    fn new(name: &str) -> Names {
        Names { own: name.into(), encrypted: Packed::carried_name(&format!("{name}{EXTENSION}")) }
    }

    fn are_of_one_file(&self, other: &Names) -> bool {
        self.own == other.own || self.own == other.encrypted || self.encrypted == other.own
    }
}

/// What one transfer says about its file.
#[derive(Clone, Debug)]
pub(crate) struct Edition {
    transfer_id: String,
    names: Names,
    size: usize,
    crc32: u32,
    stamp: Option<Stamp>,
    /// The stamp as text.
    pub sent: Option<String>,
    pub is_whole: bool,
}

impl Edition {
    pub fn note_stamp(&mut self, stamp: Option<Stamp>) {
        let latest = self.stamp.into_iter().chain(stamp).reduce(Stamp::latest);
        if latest != self.stamp {
            (self.stamp, self.sent) = (latest, latest.map(|stamp| stamp.to_string()));
        }
    }

    fn is_surely_older_than(&self, other: &Edition) -> bool {
        self.stamp.zip(other.stamp).is_some_and(|(own, other)| own.is_surely_before(other))
    }

    fn has_bytes_of(&self, other: &Edition) -> bool {
        (self.size, self.crc32) == (other.size, other.crc32)
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let date = self.sent.as_ref().map(|sent| format!("made {sent}, ")).unwrap_or_default();
        write!(formatter, "{date}{}, CRC-32 {:08x}", counted(self.size, "byte"), self.crc32)
    }
}

/// The newest comes first.
#[derive(Debug, Default)]
pub(crate) struct Editions(VecDeque<Edition>);

impl Editions {
    /// The record of the transfer that `shard` belongs to.
    pub fn note(&mut self, shard: &Shard) -> &mut Edition {
        let transfer_id = shard.transfer_id();
        let known = self.0.iter().position(|edition| edition.transfer_id == transfer_id);
        if known.is_none() {
            let (names, size, crc32) = (Names::new(shard.file_name()), shard.file_size(), shard.file_crc32());
            self.0.truncate(MAX_EDITIONS - 1);
            self.0.push_front(Edition {
                transfer_id,
                names,
                size,
                crc32,
                stamp: None,
                sent: None,
                is_whole: false,
            });
        }
        let edition = &mut self.0[known.unwrap_or(0)];
        edition.note_stamp(shard.stamp());
        edition
    }

    pub fn get(&self, transfer_id: &str) -> Option<&Edition> {
        self.0.iter().find(|edition| edition.transfer_id == transfer_id)
    }

    pub fn forget(&mut self, transfer_id: &str) {
        self.0.retain(|edition| edition.transfer_id != transfer_id);
    }

    fn whole_versions<'a>(&'a self, names: &'a Names) -> impl Iterator<Item = &'a Edition> {
        self.0.iter().filter(|edition| edition.is_whole && edition.names.are_of_one_file(names))
    }

    /// Whether nobody needs this transfer, because the same file or a later version of it is whole.
    pub fn is_superseded(&self, transfer_id: &str) -> bool {
        self.get(transfer_id).is_some_and(|own| {
            self.whole_versions(&own.names)
                .any(|whole| own.has_bytes_of(whole) || own.is_surely_older_than(whole))
        })
    }

    /// A warning, if a file of this `name` is whole and the unfinished transfer may be a later version.
    pub fn mix_up(&self, transfer_id: &str, name: &str) -> Option<Error> {
        let (open, names) = (self.get(transfer_id), Names::new(name));
        let latest = self.whole_versions(&names).max_by_key(|edition| &edition.sent)?;
        let message = format!(
            "the \"{}\" that was received ({latest}) is not the only one: {}{} ({}) is incomplete",
            latest.names.own,
            if open.is_some_and(|open| latest.is_surely_older_than(open)) {
                "a newer one"
            } else {
                "another"
            },
            if latest.names.own == name { String::new() } else { format!(", \"{name}\"") },
            open.map_or("of which only a sheet's label was read".into(), Edition::to_string),
        );
        (!self.is_superseded(transfer_id)).then(|| Error::new(ErrorKind::NothingFound, message))
    }

    /// A warning, if an unfinished transfer looks like the same file under another key.
    pub fn other_key(&self, transfer_id: &str) -> Option<Error> {
        let own = self.get(transfer_id).filter(|own| own.names.own.ends_with(EXTENSION))?;
        let is_twin = |other: &&Edition| {
            !other.is_whole
                && (&other.names.own, other.size) == (&own.names.own, own.size)
                && !own.has_bytes_of(other)
        };
        let name = &self.0.iter().find(is_twin)?.names.own;
        let message = format!(
            "\"{name}\" was encrypted again with a new key, so the shards of one sending cannot complete the other"
        );
        Some(Error::new(ErrorKind::NothingFound, message).with_help(ONE_KEY_ADVICE))
    }
}
