//! The luminance of an ordinary JPEG. Decoding a photo takes longer than finding its symbols, so this
//! does that alone, and declines a file that is unusual or damaged in any way.

mod baseline;
mod canvas;
mod huffman;
mod progressive;
mod scans;
mod size;

use self::scans::Scans;
use self::size::Size;
use super::headers::Headers;

/// One byte for each pixel. The components must be grey or YCbCr, in a [usual](Headers::is_usual) layout.
pub(super) fn decode(bytes: &[u8], headers: &Headers) -> Option<Vec<u8>> {
    let (mut scans, size) = (Scans::new(bytes), Size::of(headers)?);
    if headers.is_progressive {
        progressive::decode(&mut scans, size)
    } else {
        baseline::decode(&scans.next_scan()??, size)
    }
}
