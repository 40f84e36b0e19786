//! The container that HEIC and AVIF share: nested boxes, as in ISO/IEC 14496-12 and 23008-12.

use crate::error::{FileError, broken, checked_size};
use crate::format::file_format;

/// A "full box" has a version and flags before its content.
const VERSION_AND_FLAGS_BYTES: usize = 4;

/// A box, without its length.
#[derive(Clone, Copy)]
struct Section<'a> {
    name: &'a [u8],
    content: &'a [u8],
    /// Where its content starts in the file.
    offset: usize,
}

impl<'a> Section<'a> {
    /// The boxes in its content from `start` on, up to the first that is broken.
    fn children_from(self, mut start: usize) -> impl Iterator<Item = Section<'a>> {
        std::iter::from_fn(move || {
            let rest = self.content.get(start..)?;
            let (header_bytes, length) = match u32::from_be_bytes(*rest.first_chunk()?) {
                0 => (8, rest.len()),
                1 => (16, usize::try_from(u64::from_be_bytes(*rest.get(8..)?.first_chunk()?)).ok()?),
                length => (8, length as usize),
            };
            let (content, offset) = (rest.get(header_bytes..length)?, self.offset + start + header_bytes);
            start += length;
            Some(Section { name: &rest[4..8], content, offset })
        })
    }

    fn children(self, name: &[u8; 4]) -> impl Iterator<Item = Section<'a>> {
        let is_full = matches!(self.name, b"meta" | b"iref");
        self.children_from(if is_full { VERSION_AND_FLAGS_BYTES } else { 0 })
            .filter(move |child| child.name == name)
    }
}

/// The boxes of this name among those that describe the pictures.
fn in_meta<'a>(file: &'a [u8], name: &[u8; 4]) -> impl Iterator<Item = Section<'a>> {
    Section { name: b"", content: file, offset: 0 }.children(b"meta").flat_map(|meta| meta.children(name))
}

/// What each property of this name says, after its version and flags.
fn properties<'a>(file: &'a [u8], name: &[u8; 4]) -> impl Iterator<Item = &'a [u8]> {
    let lists = in_meta(file, b"iprp").flat_map(|section| section.children(b"ipco"));
    lists.flat_map(|list| list.children(name)).filter_map(|own| own.content.get(VERSION_AND_FLAGS_BYTES..))
}

/// The width and height of the largest picture in a HEIC or AVIF file.
pub(crate) fn size(file: &[u8]) -> Result<[u32; 2], FileError> {
    let sizes = properties(file, b"ispe").filter_map(|size| size.as_chunks().0.first_chunk::<2>());
    let sizes = sizes.map(|sides| sides.map(u32::from_be_bytes));
    let largest = sizes.max_by_key(|&[width, height]| u64::from(width) * u64::from(height));
    let format = file_format(file)?;
    let [width, height] = largest.ok_or_else(|| broken(format, "it holds no picture"))?;
    checked_size(width, height).map(|_| [width, height])
}

/// If a file has an alpha, copies of it that each name one of its auxiliary pictures as the primary one.
#[cfg_attr(any(not(feature = "documents"), target_family = "wasm"), allow(dead_code))]
pub(crate) fn with_alpha_as_primary(file: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    const ALPHA_NAMES: [&[u8]; 2] =
        [b"urn:mpeg:hevc:2015:auxid:1\0", b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0"];
    /// An alpha, a depth map and a gain map.
    const MAX_AUXILIARIES: usize = 3;
    // An item's number has two bytes in version 0 of a box, and four in later ones.
    let number_bytes = |section: Section| if section.content.first() == Some(&0) { 2 } else { 4 };
    let has_alpha =
        properties(file, b"auxC").any(|kind| ALPHA_NAMES.iter().any(|name| kind.starts_with(name)));
    let primary = in_meta(file, b"pitm").next().filter(|_| has_alpha);
    let auxiliaries = in_meta(file, b"iref").flat_map(move |links| {
        links.children(b"auxl").filter_map(move |link| link.content.get(..number_bytes(links)))
    });
    auxiliaries.take(MAX_AUXILIARIES).filter_map(move |item| {
        let (primary, number) = (primary?, [&[0; 2], item].concat());
        let (start, length) = (primary.offset + VERSION_AND_FLAGS_BYTES, number_bytes(primary));
        let mut copy = file.to_vec();
        copy.get_mut(start..start + length)?.copy_from_slice(&number[number.len() - length..]);
        Some(copy)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn boxed(name: &str, parts: &[&[u8]]) -> Vec<u8> {
        let content = parts.concat();
        [&(8 + content.len() as u32).to_be_bytes(), name.as_bytes(), &content].concat()
    }

    fn size_box(side: u32) -> Vec<u8> {
        boxed("ispe", &[&[0; 4], &side.to_be_bytes(), &side.to_be_bytes()])
    }

    #[test]
    fn bytes_that_only_look_like_a_size_are_none() {
        let properties = boxed("iprp", &[&boxed("ipco", &[&size_box(64), &size_box(512)])]);
        let long_box = [&1_u32.to_be_bytes()[..], b"mdat", &36_u64.to_be_bytes(), &size_box(60_000)].concat();
        let file = [boxed("ftyp", &[b"heic"]), long_box, boxed("meta", &[&[0; 4], &properties])].concat();
        assert_eq!(size(&file), Ok([512, 512]));
        assert!((12..file.len()).all(|length| size(&file[..length]).is_err()));
    }
}
