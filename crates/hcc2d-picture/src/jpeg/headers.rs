//! What a JPEG file's segments say, up to its first scan.

use std::ops::Range;

const START_OF_SCAN: u8 = 0xDA;
const HUFFMAN_TABLES: u8 = 0xC4;
const APP_1: u8 = 0xE1;
const APP_14: u8 = 0xEE;

#[derive(Default)]
pub(super) struct Headers {
    pub width: u16,
    pub height: u16,
    /// Where the height lies in the file, and where the first scan's data starts.
    pub height_place: usize,
    pub scan_start: usize,
    /// For each component, its samples across (high four bits) and down in one unit.
    pub sampling: Vec<u8>,
    /// Whether the components are named R, G and B, and what Adobe's segment says of whether they are YCbCr.
    is_named_rgb: bool,
    is_transformed: Option<bool>,
    pub is_progressive: bool,
    /// Whether the first scan has every component.
    pub is_interleaved: bool,
    pub has_huffman_tables: bool,
    /// Where the EXIF data lies in the file.
    pub exif: Option<Range<usize>>,
}

impl Headers {
    /// `None` if the file ends before a frame header and a scan.
    pub fn read(bytes: &[u8]) -> Option<Headers> {
        let (mut headers, mut position) = (Headers::default(), 2);
        loop {
            // Decoders pass over fill bytes and rubbish between segments, so this does too.
            let &[0xFF, marker @ (0xC0..=0xCF | 0xDA..=0xFE), high, low] =
                bytes.get(position..position + 4)?
            else {
                position += 1;
                continue;
            };
            let range = position + 4..position + 2 + usize::from(u16::from_be_bytes([high, low]));
            match (marker, bytes.get(range.clone())?) {
                (START_OF_SCAN, [components, ..]) => {
                    headers.scan_start = range.end;
                    headers.is_interleaved = usize::from(*components) == headers.sampling.len();
                    return (!headers.sampling.is_empty()).then_some(headers);
                }
                (HUFFMAN_TABLES, _) => headers.has_huffman_tables = true,
                (APP_1, [b'E', b'x', b'i', b'f', 0, 0, ..]) => {
                    _ = headers.exif.get_or_insert(range.start + 6..range.end)
                }
                (APP_14, [b'A', b'd', b'o', b'b', b'e', _, _, _, _, _, _, transform, ..]) => {
                    headers.is_transformed = Some(*transform != 0)
                }
                // A second frame header could give the decoder another size than was checked.
                (0xC0..=0xC3 | 0xC9..=0xCB, _) if !headers.sampling.is_empty() => return None,
                (
                    0xC0..=0xC3 | 0xC9..=0xCB,
                    [_, height_0, height_1, width_0, width_1, _, components @ ..],
                ) => {
                    headers.height = u16::from_be_bytes([*height_0, *height_1]);
                    headers.height_place = range.start + 1;
                    headers.width = u16::from_be_bytes([*width_0, *width_1]);
                    headers.sampling = components.chunks_exact(3).map(|component| component[1]).collect();
                    headers.is_named_rgb = components.iter().step_by(3).eq(b"RGB");
                    headers.is_progressive = marker & 3 == 2;
                }
                _ => {}
            }
            position = range.end;
        }
    }

    /// Whether the components are laid out as cameras and editors usually do it: grey, 4:4:4, 4:2:2 or 4:2:0.
    pub fn is_usual(&self) -> bool {
        let is_usual_sampling = matches!(
            self.sampling[..],
            [_] | [0x11 | 0x21 | 0x22, 0x11, 0x11]
                | [0x11 | 0x21 | 0x22, 0x11, 0x11, _]
                | [0x11, 0x11, 0x11, ..]
        );
        is_usual_sampling && (self.is_interleaved || self.is_progressive)
    }

    /// Whether the first three components are luminance and two differences of colour.
    pub fn is_ycbcr(&self) -> bool {
        self.is_transformed.unwrap_or(self.sampling.len() == 3 && !self.is_named_rgb)
    }

    /// The samples of all components together.
    pub fn samples(&self) -> u64 {
        let counts = || self.sampling.iter().map(|&both| u64::from(both >> 4) * u64::from(both & 0xF));
        u64::from(self.width) * u64::from(self.height) * counts().sum::<u64>()
            / counts().max().unwrap_or(1).max(1)
    }
}
