//! A TIFF file's directories: for each page, a table of numbered tags with their values.
//!
//! Libraries refuse a directory that lacks a tag which has a default, but scanners write such directories.

use std::collections::HashSet;

use crate::error::{FileError, broken};

/// The tags that matter for pixels, by their numbers in TIFF 6.0.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    FillOrder = 266,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    PlanarConfiguration = 284,
    Group3Options = 292,
    Predictor = 317,
    ColorMap = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
    OldJpegStart = 513,
    OldJpegLength = 514,
    OldJpegRestartInterval = 515,
    OldJpegQuantizationTables = 519,
    OldJpegDcTables = 520,
    OldJpegAcTables = 521,
    ChromaSubsampling = 530,
}

/// This is more values than the largest page has of the smallest tiles.
const MAX_VALUES: usize = 1 << 22;

/// Real directories have a few dozen entries, and each lookup goes through them.
const MAX_ENTRIES: u64 = 4096;

#[derive(Clone, Copy)]
pub(super) struct Directory<'a> {
    pub file: &'a [u8],
    pub is_little_endian: bool,
    /// The bytes in an offset: 4, or 8 in BigTIFF.
    offset_bytes: usize,
    entries: &'a [u8],
}

/// Each page's directory. A broken one is the last.
pub(super) fn directories(file: &[u8]) -> impl Iterator<Item = Result<Directory<'_>, FileError>> {
    let offset_bytes = if file.iter().take(4).any(|&byte| byte == b'+') { 8 } else { 4 };
    let header = Directory { file, is_little_endian: file.starts_with(b"II"), offset_bytes, entries: &[] };
    let (mut next, mut seen) = (header.number_at(offset_bytes as u64, offset_bytes), HashSet::new());
    std::iter::from_fn(move || {
        let is_first = seen.is_empty();
        let start = next.take().filter(|&start| start != 0 && seen.insert(start));
        if start.is_none() && !is_first {
            return None;
        }
        seen.insert(0);
        let Some((directory, following)) = start.and_then(|start| header.directory_at(start)) else {
            return Some(Err(broken("TIFF", "its directory is damaged or cut off")));
        };
        next = following;
        Some(Ok(directory))
    })
}

impl<'a> Directory<'a> {
    /// A directory of the same file, and the offset of the one after it.
    fn directory_at(self, start: u64) -> Option<(Directory<'a>, Option<u64>)> {
        let count_bytes = if self.offset_bytes == 8 { 8 } else { 2 };
        let count = self.number_at(start, count_bytes).filter(|&count| count <= MAX_ENTRIES)?;
        let (start, length) = (start + count_bytes as u64, count as usize * self.entry_bytes());
        let entries = self.bytes_at(start, length)?;
        Some((Directory { entries, ..self }, self.number_at(start + length as u64, self.offset_bytes)))
    }

    /// An entry is a tag, a type, a count, and the values or else their offset.
    fn entry_bytes(&self) -> usize {
        4 + 2 * self.offset_bytes
    }

    pub fn bytes_at(&self, start: u64, length: usize) -> Option<&'a [u8]> {
        self.file.get(usize::try_from(start).ok()?..)?.get(..length)
    }

    fn number_at(&self, start: u64, length: usize) -> Option<u64> {
        self.bytes_at(start, length).map(|bytes| self.number(bytes))
    }

    fn number(&self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        if self.is_little_endian { bytes.iter().rev().fold(0, append) } else { bytes.iter().fold(0, append) }
    }

    /// A tag's values as they are stored, and the bytes in each.
    pub fn stored(&self, tag: Tag) -> Option<(&'a [u8], usize)> {
        let mut entries = self.entries.chunks_exact(self.entry_bytes());
        let entry = entries.find(|entry| self.number(&entry[..2]) == tag as u64)?;
        let size = match self.number(&entry[2..4]) {
            1 | 6 | 7 => 1,
            3 | 8 => 2,
            4 | 9 | 13 => 4,
            16..=18 => 8,
            _ => return None,
        };
        let (count, in_place) = entry[4..].split_at(self.offset_bytes);
        let length = size * self.number(count).min(MAX_VALUES as u64) as usize;
        Some((in_place.get(..length).or_else(|| self.bytes_at(self.number(in_place), length))?, size))
    }

    /// A tag's whole numbers. A missing or broken tag has none.
    pub fn values(self, tag: Tag) -> impl Iterator<Item = u64> + Clone + use<'a> {
        let (bytes, size) = self.stored(tag).unwrap_or((&[], 1));
        bytes.chunks_exact(size).map(move |value| self.number(value))
    }

    pub fn value(&self, tag: Tag) -> Option<usize> {
        self.values(tag).next().map(|value| value.min(u32::MAX.into()) as usize)
    }
}
