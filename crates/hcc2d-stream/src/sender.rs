//! From a file to its shards.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::time::SystemTime;

use hcc2d_spec::{NamedFile, zlib};

use crate::compression::{WORTHWHILE_PERCENT, compressed};
use crate::shard::{
    MAX_GROUP_SHARDS, MAX_NAME_BYTES, MAX_SHARD_BYTES, Manifest, OVERHEAD_BYTES, Shape, Shard,
};
use crate::store::{Spill, Store, StoredFile};
use crate::{MAX_FILE_BYTES, MAX_STORED_FILE_BYTES, parity};

/// A shard's name has four digits for its group.
const MAX_GROUPS: usize = 10_000;

/// One data shard and this many parity shards fill a group.
const MAX_PARITY_RATIO: f64 = (MAX_GROUP_SHARDS - 1) as f64;

/// Why a file cannot be sent.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what the variant means")]
pub enum SendError {
    #[error("the file is empty")]
    Empty,
    #[error("the file has no name")]
    Unnamed,
    #[error("the file has {0} bytes, and the limit is {MAX_FILE_BYTES}")]
    TooLarge(usize),
    #[error("the symbols hold {0} bytes, and a shard needs more than {OVERHEAD_BYTES}")]
    SymbolTooSmall(usize),
    #[error("the parity ratio is 0 to {MAX_PARITY_RATIO}, not {0}")]
    ParityRatio(f64),
    #[error("a group has 1 to {MAX_GROUP_SHARDS} data shards, not {0}")]
    DataShards(usize),
    #[error("the file needs {0} groups of shards, and the limit is {MAX_GROUPS}")]
    TooManyGroups(usize),
    #[error("the file has {0} bytes, and the limit is {MAX_STORED_FILE_BYTES}")]
    TooLargeToStore(usize),
    #[error("cannot read the file, or keep its compressed copy: {0}")]
    Disk(String),
}

impl From<io::Error> for SendError {
    fn from(error: io::Error) -> SendError {
        SendError::Disk(error.to_string())
    }
}

/// The options of a transfer. By default, groups have up to 150 data shards and 70% as many of parity.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sender {
    symbol_capacity: usize,
    parity_ratio: f64,
    max_data_shards: usize,
    identity: Identity,
}

/// Where a transfer's id and start time come from.
#[derive(Clone, Copy, Debug)]
enum Identity {
    Random,
    Given([u8; 4], SystemTime),
    Derived(SystemTime),
}

impl Sender {
    /// A sender for symbols that hold `symbol_capacity` bytes.
    pub fn new(symbol_capacity: usize) -> Self {
        Sender { symbol_capacity, parity_ratio: 0.7, max_data_shards: 150, identity: Identity::Random }
    }

    /// Sets the parity shards for each data shard.
    pub fn parity_ratio(self, parity_ratio: f64) -> Self {
        Sender { parity_ratio, ..self }
    }

    /// Sets the most data shards in a group. It is lowered until a group fits in 255 shards.
    pub fn max_data_shards(self, max_data_shards: usize) -> Self {
        Sender { max_data_shards, ..self }
    }

    /// Fixes the transfer's id and start time, which are otherwise random and now.
    pub fn identity(self, id: [u8; 4], start: SystemTime) -> Self {
        Sender { identity: Identity::Given(id, start), ..self }
    }

    /// Derives the id from the file and these options, so that a sender that is started again continues
    /// the same transfer. The start time only labels the shards.
    pub fn resumable(self, start: SystemTime) -> Self {
        Sender { identity: Identity::Derived(start), ..self }
    }

    /// Plans the transfer of `file`. A name over 32 bytes loses the end of its stem.
    pub fn split(&self, file: &NamedFile) -> Result<Transfer, SendError> {
        match file.content.len() {
            0 => Err(SendError::Empty),
            size if size > MAX_FILE_BYTES => Err(SendError::TooLarge(size)),
            _ => self.split_any_size(&file.clone().into(), None),
        }
    }

    /// The same for a file that is empty, or has up to [`MAX_STORED_FILE_BYTES`]. `spill` takes its compressed copy.
    #[doc(hidden)]
    pub fn split_any_size(&self, file: &StoredFile, spill: Option<&Spill>) -> Result<Transfer, SendError> {
        match file.content.size() {
            size if size > MAX_STORED_FILE_BYTES => Err(SendError::TooLargeToStore(size)),
            _ if file.name.is_empty() => Err(SendError::Unnamed),
            _ => self.split_stored(file, compressed(&file.content, spill)?),
        }
    }

    /// The bytes that a transfer of `file` carries, after compression.
    #[doc(hidden)]
    pub fn stored_size(file: &NamedFile) -> usize {
        zlib::compress_below(&file.content, WORTHWHILE_PERCENT)
            .map_or(file.content.len(), |stored| stored.len())
    }

    /// The groups that [`split`](Self::split) makes of so many stored bytes.
    #[doc(hidden)]
    pub fn shapes(&self, stored_size: usize) -> Result<Vec<Shape>, SendError> {
        Ok(self
            .groups(stored_size.div_ceil(self.shard_size()?))?
            .into_iter()
            .map(|group| group.shape)
            .collect())
    }

    #[doc(hidden)]
    pub fn shard_size(&self) -> Result<usize, SendError> {
        match self.symbol_capacity.saturating_sub(OVERHEAD_BYTES).min(MAX_SHARD_BYTES) {
            0 => Err(SendError::SymbolTooSmall(self.symbol_capacity)),
            size => Ok(size),
        }
    }

    fn split_stored(&self, file: &StoredFile, compressed: Option<Store>) -> Result<Transfer, SendError> {
        let shard_size = self.shard_size()?;
        let is_compressed = compressed.is_some();
        let stored = compressed.unwrap_or_else(|| file.content.clone());
        let groups = self.groups(stored.size().div_ceil(shard_size))?;
        let (id, start) = match self.identity {
            Identity::Random => ((RandomState::new().hash_one(()) as u32).to_le_bytes(), SystemTime::now()),
            Identity::Given(id, start) => (id, start),
            Identity::Derived(start) => (derived_id(stored.crc32()?, &groups), start),
        };
        let manifest = Manifest {
            id,
            name: shortened(&file.name),
            file_size: file.content.size(),
            file_checksum: file.content.crc32()?,
            is_compressed,
            groups: groups.len(),
            shard_size,
        };
        // Groups alternate, so that a gap in the film costs each a little.
        let places = (0..MAX_GROUP_SHARDS)
            .flat_map(|index| (0..groups.len()).map(move |group| Place { group, index }));
        let order = places.filter(|place| place.index < groups[place.group].shape.total()).collect();
        Ok(Transfer { manifest, stored, groups, order, start_time: timestamp(start) })
    }

    fn groups(&self, data_shards: usize) -> Result<Vec<Group>, SendError> {
        if !(0.0..=MAX_PARITY_RATIO).contains(&self.parity_ratio) {
            return Err(SendError::ParityRatio(self.parity_ratio));
        }
        if !(1..=MAX_GROUP_SHARDS).contains(&self.max_data_shards) {
            return Err(SendError::DataShards(self.max_data_shards));
        }
        // In floating point 45 × 0.7 is just under 31.5, and would round the wrong way.
        let millionths = (self.parity_ratio * 1e6).round() as u64;
        let parity_for = |data: usize| ((data as u64 * millionths + 500_000) / 1_000_000) as usize;
        let limit = (1..=self.max_data_shards)
            .rfind(|&data| data + parity_for(data) <= MAX_GROUP_SHARDS)
            .unwrap_or(1);
        let count = data_shards.div_ceil(limit);
        if count > MAX_GROUPS {
            return Err(SendError::TooManyGroups(count));
        }
        let mut next = 0;
        let group = |number: usize| {
            let data = (data_shards - next).div_ceil(count - number);
            next += data;
            Group { first_shard: next - data, shape: Shape { data, parity: parity_for(data) } }
        };
        Ok((0..count).map(group).collect())
    }
}

/// Data shards that share parity shards.
#[derive(Clone, Copy, Debug)]
struct Group {
    /// The number of its first data shard among all those of the file.
    first_shard: usize,
    shape: Shape,
}

#[derive(Clone, Copy, Debug)]
struct Place {
    group: usize,
    index: usize,
}

/// A file ready to be shown. Parity is computed as it is asked for, so the first symbol needs no wait.
#[derive(Clone, Debug)]
pub struct Transfer {
    manifest: Manifest,
    stored: Store,
    groups: Vec<Group>,
    order: Vec<Place>,
    start_time: String,
}

impl Transfer {
    /// The symbols in one pass.
    pub fn symbol_count(&self) -> usize {
        self.order.len()
    }

    /// The fewest symbols that can restore the file.
    pub fn data_shards(&self) -> usize {
        self.groups.iter().map(|group| group.shape.data).sum()
    }

    /// The name that receivers see.
    pub fn file_name(&self) -> &str {
        &self.manifest.name
    }

    /// One pass of payloads, in the order to show them. Groups alternate, so a gap costs each a little.
    pub fn payloads(&self) -> impl Iterator<Item = Vec<u8>> + Clone {
        (0..self.order.len()).filter_map(|number| self.payload(number))
    }

    /// One of the [`payloads`](Self::payloads), counted from 0.
    pub fn payload(&self, number: usize) -> Option<Vec<u8>> {
        self.read_payload(number).ok()?
    }

    /// The same, with the reason if a file on disk cannot be read.
    #[doc(hidden)]
    pub fn read_payload(&self, number: usize) -> Result<Option<Vec<u8>>, SendError> {
        let Some(&place) = self.order.get(number) else { return Ok(None) };
        Ok(self.shard(place)?.map(|shard| shard.to_payload()))
    }

    /// The payload whose shard has this [`slot`](Shard::slot), if there is one.
    #[doc(hidden)]
    pub fn payload_in(&self, slot: usize) -> Option<Vec<u8>> {
        let place = Place { group: slot % self.groups.len(), index: slot / self.groups.len() };
        Some(self.shard(place).ok()??.to_payload())
    }

    /// As [`Shard::transfer_id`].
    pub fn id(&self) -> String {
        self.manifest.transfer_id()
    }

    /// The date of the start time in UTC, as YYYY-MM-DD.
    #[doc(hidden)]
    pub fn date(&self) -> String {
        [&self.start_time[..4], &self.start_time[4..6], &self.start_time[6..8]].join("-")
    }

    fn shard(&self, Place { group, index }: Place) -> io::Result<Option<Shard>> {
        let (Group { first_shard: first, shape }, size) = (self.groups[group], self.manifest.shard_size);
        let mut bytes = match index.checked_sub(shape.data) {
            None => self.stored.read_at((first + index) * size, size)?,
            Some(number) if number < shape.parity => parity::parity_shard(
                &self.stored.read_at(first * size, shape.data * size)?,
                size,
                number,
                shape.parity,
            ),
            Some(_) => return Ok(None),
        };
        let used = bytes.len();
        bytes.resize(size, 0);
        Ok(Some(Shard {
            manifest: self.manifest.clone(),
            group,
            shape,
            index,
            used,
            bytes,
            start_time: self.start_time.clone(),
        }))
    }
}

/// A checksum of what decides the shards' bytes and is not in their headers' shared part.
fn derived_id(stored_checksum: u32, groups: &[Group]) -> [u8; 4] {
    let shapes = groups.iter().map(|group| [group.shape.data as u8, group.shape.parity as u8]);
    zlib::crc32(stored_checksum, shapes).to_be_bytes()
}

fn shortened(name: &str) -> String {
    // An encrypted file needs its own extension again once it is opened.
    let dots = [name.strip_suffix(".age").and_then(|plain| plain.rfind('.')), name.rfind('.')];
    let dot = dots.into_iter().flatten().find(|&dot| name.len() - dot < MAX_NAME_BYTES);
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    format!("{}{extension}", &stem[..stem.floor_char_boundary(MAX_NAME_BYTES - extension.len())])
}

/// YYYYMMDDhhmmss in UTC.
fn timestamp(time: SystemTime) -> String {
    const LAST_SECOND_OF_9999: u64 = 253_402_300_799;
    let seconds = time
        .duration_since(SystemTime::UNIX_EPOCH)
        .map_or(0, |since| since.as_secs().min(LAST_SECOND_OF_9999));
    let iso =
        humantime::format_rfc3339_seconds(SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(seconds));
    iso.to_string().chars().filter(char::is_ascii_digit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Receiver;
    use hcc2d_spec::{EcLevel, Mode, Version};

    /// The file of `fixtures/shards.json`, and its payloads.
    fn reference() -> (NamedFile, Vec<Vec<u8>>) {
        let text =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/shards.json"))
                .unwrap();
        let case: serde_json::Value = serde_json::from_str(&text).unwrap();
        let bytes = |value: &serde_json::Value| hex::decode(value.as_str().unwrap()).unwrap();
        let file = NamedFile::new(case["name"].as_str().unwrap(), bytes(&case["content_hex"]));
        (file, case["payloads_hex"].as_array().unwrap().iter().map(bytes).collect())
    }

    #[test]
    fn our_shards_equal_the_reference_ones() {
        let (file, payloads) = reference();
        let mut shards: Vec<Shard> = payloads.iter().map(|payload| Shard::parse(payload).unwrap()).collect();
        shards.sort_by_key(|shard| (shard.group, shard.index));
        let compressed = shards
            .iter()
            .filter(|shard| shard.index < shard.shape.data)
            .flat_map(|shard| &shard.bytes[..shard.used]);

        let capacity = Version::new(Mode::Hcc2d4, 10).unwrap().capacity(EcLevel::M);
        let start = humantime::parse_rfc3339("2026-12-20T12:00:00Z").unwrap();
        let sender = Sender::new(capacity).max_data_shards(3).identity([0x01, 0x23, 0x45, 0x67], start);
        let ours: Vec<_> = sender
            .split_stored(&file.into(), Some(compressed.copied().collect::<Vec<u8>>().into()))
            .unwrap()
            .payloads()
            .collect();
        let unwrapped = |payloads: &[Vec<u8>]| {
            payloads.iter().map(|payload| NamedFile::from_hcc2df(payload).unwrap()).collect::<Vec<_>>()
        };
        assert_eq!(unwrapped(&ours), unwrapped(&payloads));
        // Two zlibs may pack a container differently, but both must choose to.
        for (ours, theirs) in ours.iter().zip(&payloads) {
            let compared = if theirs[7] == 0 { theirs.len() } else { 8 };
            assert_eq!(ours[..compared], theirs[..compared]);
        }
    }

    #[test]
    fn the_reference_payloads_rebuild_their_file() {
        let (file, payloads) = reference();
        let mut receiver = Receiver::default();
        let mut backwards = payloads.iter().rev();
        assert_eq!(
            backwards.find_map(|payload| receiver.add(Shard::parse(payload).unwrap()).unwrap()),
            Some(file)
        );
    }

    #[test]
    fn groups_are_even_and_parity_rounds_half_up() {
        let shapes = |sender: Sender, shards| {
            sender
                .groups(shards)
                .unwrap()
                .iter()
                .map(|Group { shape, .. }| (shape.data, shape.parity))
                .collect::<Vec<_>>()
        };
        assert_eq!(shapes(Sender::new(999), 45), [(45, 32)]);
        assert_eq!(shapes(Sender::new(999), 301), [(101, 71), (100, 70), (100, 70)]);
        assert_eq!(shapes(Sender::new(999).parity_ratio(2.0), 86), [(43, 86), (43, 86)]);
    }

    #[test]
    fn long_names_keep_their_extension() {
        assert_eq!(shortened("short.txt"), "short.txt");
        assert_eq!(shortened(&format!("{}.pdf.age", "x".repeat(40))), format!("{}.pdf.age", "x".repeat(24)));
        assert_eq!(shortened(&format!("{}.jpeg", "é".repeat(20))), format!("{}.jpeg", "é".repeat(13)));
        assert_eq!(shortened(&format!("a.{}", "x".repeat(40))), format!("a.{}", "x".repeat(30)));
    }
}
