//! One component of a JPEG. Decoding a photo takes longer than finding its symbols, and those need only the first.

mod baseline;
mod canvas;
mod huffman;
mod progressive;
mod scans;
mod size;

use self::scans::Scans;
use self::size::Size;
use super::headers::Headers;

/// One byte for each pixel, or `None` if the file is damaged in any way. The components must be grey or
/// YCbCr, in a [usual](Headers::is_usual) layout.
pub(super) fn luminance(bytes: &[u8], headers: &Headers) -> Option<Vec<u8>> {
    let (mut scans, size) =
        (Scans::new(bytes, 0), Size::of(headers, 0).filter(|_| headers.sampling.len() < 4)?);
    if headers.is_progressive {
        progressive::decode(&mut scans, size, false)
    } else {
        baseline::decode(&scans.next_scan()??, size)
    }
}

/// The samples of component number `index` in any layout, as far as the file has them, and how many a row has.
pub(super) fn samples(bytes: &[u8], headers: &Headers, index: usize) -> Option<(Vec<u8>, usize)> {
    let size = Size::of(headers, index)?;
    Some((progressive::decode(&mut Scans::new(bytes, index), size, true)?, size.width))
}
