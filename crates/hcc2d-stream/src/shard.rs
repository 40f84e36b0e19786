//! One symbol's payload: a header and a shard, inside an HCC2DF container.

use hcc2d_spec::NamedFile;
use hcc2d_spec::zlib::crc32;

use crate::MAX_TRANSFER_BYTES;
use crate::stamp::Stamp;

const MAGIC: &[u8; 8] = b"HCC2DST\0";
const PROTOCOL_VERSION: u8 = 2;
const HEADER_BYTES: usize = 71;
const CHECKSUM_OFFSET: usize = 67;
pub(crate) const MAX_NAME_BYTES: usize = 32;
pub(crate) const MAX_GROUP_SHARDS: usize = 255;

/// A shard's name has four digits for its group.
pub(crate) const MAX_GROUPS: usize = 10_000;

/// One data shard and this many parity shards fill a group.
pub(crate) const MAX_PARITY_RATIO: f64 = (MAX_GROUP_SHARDS - 1) as f64;

/// More than the largest symbol holds.
pub(crate) const MAX_SHARD_BYTES: usize = 16_384;

/// What a symbol holds besides the shard: the header, HCC2DF's 9 bytes and its 36-byte name.
pub(crate) const OVERHEAD_BYTES: usize = HEADER_BYTES + 9 + 36;

/// The zlib stream of no bytes. An empty file travels as this, because a shard needs one byte at least.
pub(crate) const EMPTY_STREAM: [u8; 8] = [0x78, 0x9C, 3, 0, 0, 0, 0, 1];

/// Why a payload is not a usable shard.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what the variant means")]
pub enum ShardError {
    #[error("the payload is not part of a file transfer")]
    NotAShard,
    #[error("HCC2DST version {0} is unknown")]
    Version(u8),
    #[error("the shard fails its checksum")]
    Checksum,
    #[error("the shard's {0} is impossible")]
    Field(&'static str),
    #[error("the file has {0} bytes, and the limit is {MAX_TRANSFER_BYTES}")]
    TooLarge(usize),
}

/// What every shard of one transfer repeats. Shards that differ in any of it belong to different transfers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Manifest {
    pub id: [u8; 4],
    pub name: String,
    pub file_size: usize,
    pub file_checksum: u32,
    pub is_compressed: bool,
    pub groups: usize,
    pub shard_size: usize,
}

impl Manifest {
    /// Hexadecimal digits: the sender's id, and a checksum of the rest.
    pub fn transfer_id(&self) -> String {
        let numbers = [self.file_size, self.groups, self.shard_size, self.is_compressed.into()];
        let checksum = crc32(self.file_checksum, numbers.map(|number| (number as u32).to_le_bytes()));
        format!("{:08x}{:08x}", u32::from_be_bytes(self.id), crc32(checksum, [&self.name]))
    }
}

/// How many shards a group has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// Any shards of this number restore the group.
    pub data: usize,
    /// This many may be lost.
    pub parity: usize,
}

impl Shape {
    /// Data and parity.
    pub fn total(self) -> usize {
        self.data + self.parity
    }
}

/// One piece of a transfer, with every field checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(crate) manifest: Manifest,
    pub(crate) group: usize,
    pub(crate) shape: Shape,
    pub(crate) index: usize,
    pub(crate) used: usize,
    pub(crate) bytes: Vec<u8>,
    /// When the transfer began, if the sender said.
    pub(crate) stamp: Option<Stamp>,
}

impl Shard {
    /// Reads a symbol's payload.
    pub fn parse(payload: &[u8]) -> Result<Shard, ShardError> {
        let NamedFile { name: label, content, .. } =
            NamedFile::from_hcc2df(payload).map_err(|_| ShardError::NotAShard)?;
        let (header, bytes) = content
            .split_first_chunk::<HEADER_BYTES>()
            .filter(|(header, _)| header.starts_with(MAGIC))
            .ok_or(ShardError::NotAShard)?;
        let number = |offset: usize, length: usize| {
            header[offset..offset + length].iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte))
        };
        if header[8] != PROTOCOL_VERSION {
            return Err(ShardError::Version(header[8]));
        }
        if number(CHECKSUM_OFFSET, 4) != checksum(header, bytes) as usize {
            return Err(ShardError::Checksum);
        }

        let name =
            header[19..19 + MAX_NAME_BYTES].get(..number(18, 1)).and_then(|name| str::from_utf8(name).ok());
        let manifest = Manifest {
            id: [header[9], header[10], header[11], header[12]],
            name: name.filter(|name| !name.is_empty()).ok_or(ShardError::Field("file name"))?.into(),
            file_size: number(13, 4),
            file_checksum: number(63, 4) as u32,
            is_compressed: header[17] == 1,
            groups: number(51, 2),
            shard_size: bytes.len(),
        };
        let shape = Shape { data: number(55, 1), parity: number(56, 1) };
        let shard = Shard {
            manifest,
            group: number(53, 2),
            shape,
            index: number(57, 1),
            used: number(59, 4),
            bytes: bytes.into(),
            stamp: label.split('-').nth(1).and_then(Stamp::parse),
        };
        if header[17] > 1 || header[58] != 0 {
            return Err(ShardError::Field("flag"));
        }
        shard.check().map(|()| shard)
    }

    fn check(&self) -> Result<(), ShardError> {
        let (Manifest { file_size, groups, shard_size, .. }, Shape { data, parity }) =
            (&self.manifest, self.shape);
        if *file_size > MAX_TRANSFER_BYTES {
            return Err(ShardError::TooLarge(*file_size));
        }
        // What is stored is never larger than the file, and groups differ by one shard at most.
        let most_shards =
            if *file_size == 0 { EMPTY_STREAM.len() } else { *file_size }.div_ceil((*shard_size).max(1));
        let rules = [
            (
                "size",
                (1..=MAX_SHARD_BYTES).contains(shard_size) && (*file_size > 0 || self.manifest.is_compressed),
            ),
            ("group", self.group < *groups),
            (
                "shard count",
                data > 0
                    && data + parity <= MAX_GROUP_SHARDS
                    && data + (data - 1).max(1) * groups.saturating_sub(1) <= most_shards,
            ),
            ("index", self.index < data + parity),
            (
                "length",
                (1..=*shard_size).contains(&self.used) && (self.index < data || self.used == *shard_size),
            ),
        ];
        rules.into_iter().find(|(_, holds)| !holds).map_or(Ok(()), |(field, _)| Err(ShardError::Field(field)))
    }

    /// The name of the file being sent. It is a stranger's text: not safe as a path, or to print.
    pub fn file_name(&self) -> &str {
        &self.manifest.name
    }

    /// The size of the file being sent.
    pub fn file_size(&self) -> usize {
        self.manifest.file_size
    }

    /// The CRC-32 of the file being sent.
    pub fn file_crc32(&self) -> u32 {
        self.manifest.file_checksum
    }

    /// What the shards of one transfer share and others do not: 16 hexadecimal digits, safe in a path.
    pub fn transfer_id(&self) -> String {
        self.manifest.transfer_id()
    }

    /// Its place when shards are ordered by index and then by group. A shorter group leaves gaps at the end.
    pub fn slot(&self) -> usize {
        self.index * self.manifest.groups + self.group
    }

    /// The symbol's payload.
    pub(crate) fn to_payload(&self) -> Vec<u8> {
        let Manifest { id, name, file_size, file_checksum, is_compressed, groups, .. } = &self.manifest;
        let fields: [&[u8]; 14] = [
            MAGIC,
            &[PROTOCOL_VERSION],
            id,
            &(*file_size as u32).to_le_bytes(),
            &[u8::from(*is_compressed), name.len() as u8],
            name.as_bytes(),
            &[0; MAX_NAME_BYTES][name.len()..],
            &(*groups as u16).to_le_bytes(),
            &(self.group as u16).to_le_bytes(),
            &[self.shape.data as u8, self.shape.parity as u8, self.index as u8, 0],
            &(self.used as u32).to_le_bytes(),
            &file_checksum.to_le_bytes(),
            &[0; 4],
            &self.bytes,
        ];
        let mut content = fields.concat();
        let sum = checksum(&content, &self.bytes);
        content[CHECKSUM_OFFSET..HEADER_BYTES].copy_from_slice(&sum.to_le_bytes());
        let label = format!(
            "{:08X}-{}-{:04}-{:03}.bin",
            u32::from_be_bytes(*id),
            self.stamp.map(Stamp::digits).unwrap_or_default(),
            self.group,
            self.index
        );
        // This fails only for a bad name or megabytes of content, and a shard has neither.
        NamedFile::new(label, content).to_hcc2df().unwrap_or_default()
    }
}

fn checksum(header: &[u8], bytes: &[u8]) -> u32 {
    crc32(0, [&header[..CHECKSUM_OFFSET], &[0; 4], bytes])
}
