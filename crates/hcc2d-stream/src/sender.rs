//! From a file to its shards.

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

use hcc2d_spec::NamedFile;

use crate::content::Content;
use crate::identity::derived_id;
use crate::packed::Packed;
use crate::room::Room;
use crate::shard::{
    MAX_GROUP_SHARDS, MAX_GROUPS, MAX_PARITY_RATIO, MAX_SHARD_BYTES, Manifest, OVERHEAD_BYTES, Shape, Shard,
};
use crate::stamp::Stamp;
use crate::{SendError, parity};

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

    /// Plans the transfer of `file`, which has up to 64 MiB. A name over 32 bytes loses the end of its stem.
    pub fn split(&self, file: &NamedFile) -> Result<Transfer, SendError> {
        let (size, room) = (file.content.len(), Room::default());
        room.check(size).map_err(|_| SendError::TooLarge(size))?;
        self.transfer(&Packed::new(&file.name, &Content::from_bytes(file.content.clone(), &room)?)?)
    }

    /// Plans the transfer of a file of any size.
    pub fn transfer(&self, file: &Packed) -> Result<Transfer, SendError> {
        let shard_size = self.shard_size()?;
        let groups = self.groups(file.size().div_ceil(shard_size))?;
        let (id, start) = match self.identity {
            Identity::Random => ((RandomState::new().hash_one(()) as u32).to_le_bytes(), SystemTime::now()),
            Identity::Given(id, start) => (id, start),
            Identity::Derived(start) => {
                (derived_id(file.stored.crc32, groups.iter().map(|group| group.shape)), start)
            }
        };
        let Packed { name, file_size, file_checksum, is_compressed, stored } = file.clone();
        let manifest =
            Manifest { id, name, file_size, file_checksum, is_compressed, groups: groups.len(), shard_size };
        // Groups alternate, so that a gap in the film takes only a few shards from each.
        let is_filled = |slot: &usize| slot / groups.len() < groups[slot % groups.len()].shape.total();
        let order = (0..MAX_GROUP_SHARDS * groups.len()).filter(is_filled).map(|slot| slot as u32).collect();
        Ok(Transfer { manifest, stored, groups, order, stamp: Stamp::at(start).with_utc(true) })
    }

    /// The groups that a file of this [packed size](Packed::size) is cut into.
    pub fn shapes(&self, packed_size: usize) -> Result<Vec<Shape>, SendError> {
        let groups = self.groups(packed_size.div_ceil(self.shard_size()?))?;
        Ok(groups.into_iter().map(|group| group.shape).collect())
    }

    /// The bytes of the file that one symbol carries.
    pub fn shard_size(&self) -> Result<usize, SendError> {
        match self.symbol_capacity.saturating_sub(OVERHEAD_BYTES).min(MAX_SHARD_BYTES) {
            0 => Err(SendError::SymbolTooSmall(self.symbol_capacity)),
            size => Ok(size),
        }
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

/// A file ready to be shown. Parity is computed as it is asked for, so the first symbol needs no wait.
#[derive(Clone, Debug)]
pub struct Transfer {
    manifest: Manifest,
    stored: Content,
    groups: Vec<Group>,
    /// The slots of one pass.
    order: Vec<u32>,
    stamp: Stamp,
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

    /// One pass of payloads, in the order to show them. Groups alternate, so a gap takes only a few shards from each.
    pub fn payloads(&self) -> impl Iterator<Item = Vec<u8>> + Clone {
        (0..self.order.len()).filter_map(|number| self.payload(number))
    }

    /// One of the [`payloads`](Self::payloads), counted from 0.
    pub fn payload(&self, number: usize) -> Option<Vec<u8>> {
        self.read_payload(number).ok()?
    }

    /// The same, with the reason if a file on disk cannot be read.
    pub fn read_payload(&self, number: usize) -> Result<Option<Vec<u8>>, SendError> {
        self.order.get(number).map_or(Ok(None), |&slot| self.payload_in(slot as usize))
    }

    /// The payload whose shard has this [`slot`](Shard::slot), if there is one.
    pub fn payload_in(&self, slot: usize) -> Result<Option<Vec<u8>>, SendError> {
        let (group, index) = (slot % self.groups.len(), slot / self.groups.len());
        let (Group { first_shard: first, shape }, size) = (self.groups[group], self.manifest.shard_size);
        let mut bytes = match index.checked_sub(shape.data) {
            None => self.stored.read_at((first + index) * size, size)?,
            Some(number) if number < shape.parity => {
                let data = self.stored.read_at(first * size, shape.data * size)?;
                parity::parity_shard(&data, size, number, shape.parity)
            }
            Some(_) => return Ok(None),
        };
        let (manifest, used, stamp) = (self.manifest.clone(), bytes.len(), Some(self.stamp));
        bytes.resize(size, 0);
        Ok(Some(Shard { manifest, group, shape, index, used, bytes, stamp }.to_payload()))
    }

    /// As [`Shard::transfer_id`].
    pub fn id(&self) -> String {
        self.manifest.transfer_id()
    }

    /// The start time, which labels the shards.
    pub fn stamp(&self) -> Stamp {
        self.stamp
    }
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
        let content = |bytes| Content::from_bytes(bytes, &Room::default()).unwrap();
        let copy = content(compressed.copied().collect());
        let packed = Packed::with_copy(&file.name, &content(file.content), Some(copy));
        let ours: Vec<_> = sender.transfer(&packed).unwrap().payloads().collect();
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
}
