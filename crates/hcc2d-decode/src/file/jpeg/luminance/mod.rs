//! The luminance of an ordinary JPEG. Decoding a photo takes longer than finding its symbols, so this
//! does that alone, and declines a file that is unusual or damaged in any way.

mod baseline;
mod canvas;
mod huffman;
mod progressive;
mod scans;

use self::scans::Scans;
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

/// A scan of several components is made of units: a few blocks of luminance, then one of each colour.
#[derive(Clone, Copy)]
struct Size {
    /// In pixels.
    width: usize,
    height: usize,
    /// A unit's blocks of luminance: one or two each way.
    across: usize,
    down: usize,
    /// In units.
    columns: usize,
    rows: usize,
}

impl Size {
    fn of(headers: &Headers) -> Option<Size> {
        let (across, down) = match headers.sampling[..] {
            _ if headers.width == 0 || headers.height == 0 => return None,
            [_] | [0x11, _, _] => (1, 1),
            [0x21, _, _] => (2, 1),
            [0x22, _, _] => (2, 2),
            _ => return None,
        };
        let (width, height) = (usize::from(headers.width), usize::from(headers.height));
        Some(Size {
            width,
            height,
            across,
            down,
            columns: width.div_ceil(8 * across),
            rows: height.div_ceil(8 * down),
        })
    }
}
