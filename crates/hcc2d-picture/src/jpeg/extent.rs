//! Where a JPEG ends, if another follows it.

use memchr::memmem;

use super::headers::Headers;

const START_MARKER: u8 = 0xD8;
const END_MARKER: u8 = 0xD9;

/// Phones put depth maps, gain maps and second views behind a photo, and list them in its headers, in the
/// Multi-Picture Format or in Google's XMP. Those are parts of the one picture.
const LISTS_OF_PARTS: [&[u8]; 3] = [b"MPF\0", b"Container:Directory", b"GImage:"];

/// The length of the first picture, or `None` if it is plain that no separate picture follows it.
pub(crate) fn length_if_followed(bytes: &[u8]) -> Option<usize> {
    let mut position = Headers::read(bytes)?.scan_start;
    let (head, scans) = bytes.split_at(position);
    // Nearly every file ends here, and this search is far quicker than the walk below.
    memmem::find(scans, &[0xFF, START_MARKER, 0xFF])?;
    if LISTS_OF_PARTS.iter().any(|mark| memmem::find(head, mark).is_some()) {
        return None;
    }
    loop {
        position += memchr::memchr(0xFF, bytes.get(position..)?)?;
        position += match bytes[position + 1..] {
            [END_MARKER, ..] => return Some(position + 2),
            // Some webcams leave the end marker out.
            [START_MARKER, ..] => return Some(position),
            [0xC0..=0xCF | 0xDA..=0xFE, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => 1,
        };
    }
}
