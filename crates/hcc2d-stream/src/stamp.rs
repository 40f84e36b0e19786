//! When a transfer was sent, and by which clock.
//!
//! We stamp shards with UTC, the official Streamer stamps its local time, and a shard does not say
//! which it has. But our senders derive a transfer's id from its bytes, where the Streamer draws one
//! at random. So a time counts as UTC only if the id turns out to be derived.

use std::fmt;
use std::time::{Duration, SystemTime};

use hcc2d_spec::zlib::crc32;

use crate::shard::{Shape, Shard};

/// The time zones reach from UTC−12 to UTC+14.
const MAX_BEHIND: u64 = 12 * 3600;
const MAX_AHEAD: u64 = 14 * 3600;

/// The time that a sender put on its shards.
///
/// It shows as `YYYY-MM-DD hh:mm:ss`, followed by ` UTC` if the sender's clock is known to show that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// Since the start of 1970 on the sender's clock.
    seconds: u64,
    is_utc: bool,
}

impl Stamp {
    pub(crate) fn at(time: SystemTime) -> Stamp {
        const LAST_SECOND_OF_9999: u64 = 253_402_300_799;
        let seconds = time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs());
        Stamp { seconds: seconds.min(LAST_SECOND_OF_9999), is_utc: false }
    }

    /// From YYYYMMDDhhmmss.
    pub(crate) fn parse(digits: &str) -> Option<Stamp> {
        let (year, rest) = digits.split_at_checked(4).filter(|_| digits.len() == 14 && digits.is_ascii())?;
        let [month, day, hour, minute, second] = [0, 2, 4, 6, 8].map(|start| &rest[start..start + 2]);
        let time = humantime::parse_rfc3339(&format!("{year}-{month}-{day}T{hour}:{minute}:{second}Z"));
        time.ok().map(Stamp::at)
    }

    pub(crate) fn with_utc(self, is_utc: bool) -> Stamp {
        Stamp { is_utc, ..self }
    }

    /// As YYYYMMDDhhmmss.
    pub(crate) fn digits(self) -> String {
        self.to_string().chars().filter(char::is_ascii_digit).collect()
    }

    /// Whether this time is the earlier, in whichever time zones the two were taken.
    pub fn is_surely_before(self, other: Stamp) -> bool {
        let doubt = |stamp: Stamp, most| if stamp.is_utc { 0 } else { most };
        self.seconds + doubt(self, MAX_BEHIND) + doubt(other, MAX_AHEAD) < other.seconds
    }

    /// Of two stamps of one transfer, whose sender was started again, the later.
    #[must_use]
    pub fn latest(self, other: Stamp) -> Stamp {
        Stamp { seconds: self.seconds.max(other.seconds), is_utc: self.is_utc || other.is_utc }
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = SystemTime::UNIX_EPOCH + Duration::from_secs(self.seconds);
        let text = humantime::format_rfc3339_seconds(time).to_string();
        write!(formatter, "{} {}{}", &text[..10], &text[11..19], if self.is_utc { " UTC" } else { "" })
    }
}

/// A checksum of what decides the shards' bytes and is not in their headers' shared part.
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

    /// The header of a file that is not compressed has all that its id is derived from, except the parity
    /// of groups of another size. That lies near this group's, and so is tried.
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
