//! Which format a file has, by its content.

use crate::error::FileError;

/// The name of a file's format, such as "PNG", from its first 4,096 bytes. Some that
/// [`pages`](crate::pages) cannot open are recognised too: "AVIF", "JPEG XL", "JPEG 2000" and "video".
///
/// Only SVG may need more bytes, as any amount of comment can come before its first tag.
pub fn file_format(bytes: &[u8]) -> Result<&'static str, FileError> {
    let head = &bytes[..bytes.len().min(4096)];
    let has = |needle: &[u8], within: usize| {
        head[..head.len().min(within)].windows(needle.len()).any(|window| window == needle)
    };
    let is_iso_media = head.get(4..8) == Some(b"ftyp");
    let starts = |signatures: &[&[u8]]| signatures.iter().any(|signature| head.starts_with(signature));
    let known = [
        ("JPEG", starts(&[b"\xFF\xD8\xFF"])),
        ("PNG", starts(&[b"\x89PNG"])),
        ("GIF", starts(&[b"GIF87a", b"GIF89a"])),
        ("WebP", starts(&[b"RIFF"]) && has(b"WEBP", 12)),
        ("TIFF", starts(&[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"])),
        // These two signatures are so short that text could start with them.
        ("BMP", starts(&[b"BM"]) && head.get(15..18) == Some(&[0; 3])),
        ("PNM", matches!(head, [b'P', b'1'..=b'7', b' ' | b'\t' | b'\r' | b'\n' | b'#', ..])),
        ("AVIF", is_iso_media && (has(b"avif", 40) || has(b"avis", 40))),
        ("HEIC", is_iso_media && (has(b"hei", 40) || has(b"mif1", 40) || has(b"hev", 12))),
        ("video", is_iso_media || is_other_video(head)),
        ("JPEG XL", head.starts_with(b"\xFF\x0A") || has(b"JXL \r\n", 12)),
        ("JPEG 2000", has(b"jP  \r\n", 12)),
        ("SVG", is_svg(bytes)),
        #[cfg(feature = "documents")]
        ("SVG", unzipped(head, 1 << 16).is_some_and(|content| is_svg(&content))),
        ("PDF", has(b"%PDF-", 1024)),
    ];
    let unknown = if bytes.is_empty() { FileError::Empty } else { FileError::UnknownFormat };
    known.into_iter().find_map(|(name, matches)| matches.then_some(name)).ok_or(unknown)
}

/// Matroska and WebM, Ogg, Flash, Windows Media, Y4M, MPEG, MXF, AVI, old QuickTime, and bare H.264 or H.265.
fn is_other_video(head: &[u8]) -> bool {
    const SIGNATURES: [&[u8]; 7] = [
        b"\x1A\x45\xDF\xA3",
        b"OggS\0",
        b"FLV\x01",
        b"\x30\x26\xB2\x75",
        b"YUV4MPEG2 ",
        b"\0\0\x01\xBA",
        b"\x06\x0E\x2B\x34\x02\x05\x01\x01",
    ];
    const PACKET_BYTES: usize = 188;
    // Camcorders put a time of four bytes before each packet.
    let is_transport_stream = |time_bytes: usize| {
        head.len() >= 8 * (time_bytes + PACKET_BYTES)
            && head.contains(&0)
            && head[time_bytes..].iter().step_by(time_bytes + PACKET_BYTES).all(|&byte| byte == b'G')
    };
    SIGNATURES.iter().any(|signature| head.starts_with(signature))
        || is_transport_stream(0)
        || is_transport_stream(4)
        || head.get(8..16) == Some(b"AVI LIST")
        || matches!(head, [0, _, _, _, rest @ ..] if [b"moov", b"mdat", b"wide"].iter().any(|name| rest.starts_with(*name)))
        || matches!(head, [0, 0, 0, 1, 0x09 | 0x27 | 0x40 | 0x46 | 0x67, ..])
}

/// Markup whose first element is `svg`. A web page with a drawing inside it is not.
fn is_svg(bytes: &[u8]) -> bool {
    /// The element is looked for this far. Comments and definitions before it are seldom a thousandth of that.
    const MAX_PROLOGUE_BYTES: usize = 16 << 20;
    const MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let text = MARKS.iter().find_map(|mark| bytes.strip_prefix(*mark)).unwrap_or(bytes);
    // Zero bytes are passed over, which lets UTF-16 through as well.
    let mut letters = text.iter().copied().take(MAX_PROLOGUE_BYTES).filter(|&byte| byte != 0).peekable();
    while letters.next_if(u8::is_ascii_whitespace).is_some() {}
    if letters.peek() != Some(&b'<') {
        return false;
    }
    // Comments and the quoted values of entities may hold tags of their own.
    let (mut latest, mut awaited): ([u8; 4], &[u8]) = ([0; 4], b"");
    while let Some(letter) = letters.next() {
        latest = [latest[1], latest[2], latest[3], letter];
        awaited = match &latest {
            _ if !awaited.is_empty() && !latest.ends_with(awaited) => awaited,
            _ if !awaited.is_empty() => b"",
            b"<!--" => b"-->",
            [.., b'"'] => b"\"",
            [.., b'\''] => b"'",
            [.., b'<'] if !matches!(letters.peek(), Some(b'!' | b'?')) => {
                let name: Vec<u8> =
                    letters.take_while(|next| !b" \t\r\n/>".contains(next)).take(64).collect();
                return name == b"svg" || name.ends_with(b":svg");
            }
            _ => b"",
        };
    }
    false
}

/// The start of what a gzip file holds. Inkscape and Illustrator can save SVG that way, as `.svgz`.
#[cfg(feature = "documents")]
pub(crate) fn unzipped(bytes: &[u8], limit: u64) -> Option<Vec<u8>> {
    use std::io::Read;
    let mut content = Vec::new();
    bytes.starts_with(b"\x1F\x8B\x08").then(|| {
        // `bytes` may be only the file's start, so an error is expected.
        let _ = flate2::bufread::GzDecoder::new(bytes).take(limit).read_to_end(&mut content);
        content
    })
}
