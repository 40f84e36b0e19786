//! A JPEG whose height follows its first scan, in a DNL (define number of lines) segment.
//!
//! A document feeder learns a page's length only when the page has gone through. Few decoders allow
//! for that, so the height is moved to where they expect it.

use memchr::memmem;

use super::headers::Headers;

/// The segment's marker and length. The height follows in two bytes.
const SEGMENT: &[u8] = b"\xFF\xDC\0\x04";
const COMMENT_MARKER: u8 = 0xFE;

/// If the headers give a plausible height, only this many bytes at the file's end are searched.
const TAIL_BYTES: usize = 4096;

/// Where the segment is, if the file has one.
pub(super) fn find(file: &[u8], headers: &Headers) -> Option<usize> {
    let is_placeholder = matches!(headers.height, 0 | u16::MAX);
    if !is_placeholder && memmem::find(&file[file.len().saturating_sub(TAIL_BYTES)..], SEGMENT).is_none() {
        return None;
    }
    let scan = file.get(headers.scan_start..)?;
    // Within a scan, 0xFF is followed by zero, by more of itself or by a restart marker.
    let ends_scan = |&at: &usize| !matches!(scan.get(at + 1), Some(0 | 0xD0..=0xD7 | 0xFF));
    let end = memchr::memchr_iter(0xFF, scan).find(ends_scan)?;
    (scan[end..].starts_with(SEGMENT) && end + SEGMENT.len() + 2 <= scan.len())
        .then_some(headers.scan_start + end)
}

/// Copies the height into the headers, and turns the segment into a comment. The file keeps its length.
pub(super) fn mend(file: &mut [u8], headers: &Headers, segment: usize) {
    let height = segment + SEGMENT.len();
    file.copy_within(height..height + 2, headers.height_place);
    file[segment + 1] = COMMENT_MARKER;
}

/// Mends the JPEG streams of a PDF where they lie.
#[cfg(feature = "documents")]
pub(crate) fn mend_in_pdf(pdf: &mut [u8]) {
    let mut next = 0;
    while let Some(start) = memmem::find(&pdf[next..], b"\n\xFF\xD8\xFF").map(|offset| next + offset + 1) {
        next = memmem::find(&pdf[start..], b"endstream").map_or(pdf.len(), |length| start + length);
        let file = &mut pdf[start..next];
        if let Some(headers) = Headers::read(file)
            && let Some(segment) = find(file, &headers)
        {
            mend(file, &headers, segment);
        }
    }
}
