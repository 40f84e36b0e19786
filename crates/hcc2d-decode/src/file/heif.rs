//! The container that HEIC and AVIF share.

use super::error::{FileError, broken, checked_size};
use super::format::file_format;

/// The width and height of the largest picture in a HEIC or AVIF file, from its `ispe` boxes.
pub(super) fn size(bytes: &[u8]) -> Result<[u32; 2], FileError> {
    /// A box's length, its name, and its version and flags. The width and height follow.
    const START: &[u8; 12] = b"\0\0\0\x14ispe\0\0\0\0";
    let sizes = bytes.windows(START.len() + 8).filter_map(|found| {
        let (&[width, height], _) = found.strip_prefix(START)?.as_chunks().0.split_first_chunk()?;
        Some((u32::from_be_bytes(width), u32::from_be_bytes(height)))
    });
    let largest = sizes.max_by_key(|&(width, height)| u64::from(width) * u64::from(height));
    let format = file_format(bytes)?;
    let (width, height) = largest.ok_or_else(|| broken(format, "it holds no picture"))?;
    checked_size(width, height).map(|_| [width, height])
}

/// If a file has an alpha, copies of it that each name one of its auxiliary pictures as the primary one.
#[cfg(feature = "documents")]
pub(super) fn with_alpha_as_primary(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    use memchr::memmem::{find, find_iter};
    const ALPHA_NAMES: [&[u8]; 2] = [b"urn:mpeg:hevc:2015:auxid:1\0", b"auxiliary:alpha\0"];
    /// The starts of the box that names the primary item, and of one that ties an auxiliary item to another.
    /// An item's number follows each, in two bytes.
    const PRIMARY: &[u8] = b"\0\0\0\x0Epitm\0\0\0\0";
    const AUXILIARY: &[u8] = b"\0\0\0\x0Eauxl";
    /// An alpha, a depth map and a gain map.
    const MAX_AUXILIARIES: usize = 3;
    let has_alpha = ALPHA_NAMES.iter().any(|name| find(bytes, name).is_some());
    let primary = find(bytes, PRIMARY).filter(|_| has_alpha).map(|start| start + PRIMARY.len());
    find_iter(bytes, AUXILIARY).take(MAX_AUXILIARIES).filter_map(move |start| {
        let (primary, item) = (primary?, bytes[start + AUXILIARY.len()..].get(..2)?);
        let mut copy = bytes.to_vec();
        copy.get_mut(primary..primary + 2)?.copy_from_slice(item);
        Some(copy)
    })
}
