//! A file as a transfer carries it: compressed if that pays, and under a name that fits.

use std::io;

use hcc2d_spec::zlib;

use crate::content::Content;
use crate::shard::{EMPTY_STREAM, MAX_NAME_BYTES};
use crate::{MAX_TRANSFER_BYTES, SendError};

/// The file is sent compressed if that takes it below this share of its size.
const WORTHWHILE_PERCENT: u64 = 98;

/// A large file is first sampled in this many places, as most large files are compressed already.
const PROBES: usize = 128;
const PROBE_BYTES: usize = 1 << 15;

/// A file that is ready to be cut into shards of any size.
#[derive(Clone, Debug)]
pub struct Packed {
    pub(crate) name: String,
    pub(crate) file_size: usize,
    pub(crate) file_checksum: u32,
    pub(crate) is_compressed: bool,
    pub(crate) stored: Content,
}

impl Packed {
    /// Compresses `content` into its room, if that pays.
    pub fn new(name: &str, content: &Content) -> Result<Packed, SendError> {
        match content.size() {
            size if size > MAX_TRANSFER_BYTES => Err(SendError::TooLargeToStore(size)),
            _ if name.is_empty() => Err(SendError::Unnamed),
            _ => Ok(Packed::with_copy(name, content, compressed(content)?)),
        }
    }

    pub(crate) fn with_copy(name: &str, content: &Content, compressed: Option<Content>) -> Packed {
        Packed {
            name: Packed::carried_name(name),
            file_size: content.size(),
            file_checksum: content.crc32,
            is_compressed: compressed.is_some(),
            stored: compressed.unwrap_or_else(|| content.clone()),
        }
    }

    /// The bytes that the data shards hold between them.
    pub fn size(&self) -> usize {
        self.stored.size()
    }

    /// The name that receivers see. One of over 32 bytes loses the end of its stem.
    pub fn carried_name(name: &str) -> String {
        // An encrypted file needs its own extension again once it is opened.
        let last = name.strip_suffix(".age").and_then(|plain| plain.rfind('.'));
        let last = last.or(name.rfind('.')).unwrap_or(name.len());
        // The first half of a double extension, such as .tar.gz, is a short word, and no number or date.
        let is_extension = |word: &str| {
            (1..=4).contains(&word.len()) && word.bytes().all(|letter| letter.is_ascii_alphabetic())
        };
        let double = name[..last].rfind('.').filter(|&dot| is_extension(&name[dot + 1..last]));
        let dots = [double, Some(last), name.rfind('.')];
        let dot = dots.into_iter().flatten().find(|&dot| name.len() - dot < MAX_NAME_BYTES);
        let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
        format!("{}{extension}", &stem[..stem.floor_char_boundary(MAX_NAME_BYTES - extension.len())])
    }
}

/// The compressed copy of `content`, if that is worth sending.
fn compressed(content: &Content) -> Result<Option<Content>, SendError> {
    // The size limit is meant for the file, so it is lifted for this copy, which is thrown away if it turns out larger.
    let (size, room) = (content.size(), content.room().clone().max_file_bytes(usize::MAX));
    if size <= PROBES * PROBE_BYTES {
        let copy = match size {
            0 => Some(EMPTY_STREAM.to_vec()),
            _ => zlib::compress_below(&content.to_vec()?, WORTHWHILE_PERCENT),
        };
        return copy.map(|bytes| Content::from_bytes(bytes, &room)).transpose();
    }
    let probes = (0..PROBES).map(|probe| content.read_at(size / PROBES * probe, PROBE_BYTES));
    if zlib::compress_below(&probes.collect::<io::Result<Vec<_>>>()?.concat(), WORTHWHILE_PERCENT).is_none() {
        return Ok(None);
    }
    let copy = Content::copy(zlib::compressing(content.reader()), &room)?;
    Ok((copy.size() as u64 * 100 < size as u64 * WORTHWHILE_PERCENT).then_some(copy))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_names_keep_their_extension() {
        let carried = Packed::carried_name;
        assert_eq!(carried("short.txt"), "short.txt");
        assert_eq!(carried(&format!("{}.pdf.age", "x".repeat(40))), format!("{}.pdf.age", "x".repeat(24)));
        for (ending, kept) in
            [(".tar.gz", ".tar.gz"), (".tar.zst.age", ".tar.zst.age"), (".2026.txt", ".txt")]
        {
            let name = carried(&format!("{}{ending}", "x".repeat(40)));
            assert_eq!((name.len(), name.trim_start_matches('x')), (32, kept));
        }
        assert_eq!(carried(&format!("{}.jpeg", "é".repeat(20))), format!("{}.jpeg", "é".repeat(13)));
        assert_eq!(carried(&format!("a.{}", "x".repeat(40))), format!("a.{}", "x".repeat(30)));
    }
}
