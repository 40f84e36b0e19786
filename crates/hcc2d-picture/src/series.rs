//! Files in which one picture follows another.
//!
//! `pdftoppm in.pdf > out.ppm` writes such a file, and so do a webcam's raw MJPEG stream, ffmpeg's
//! `image2pipe`, and `cat`. Each picture is a page.

use crate::error::{FileError, MAX_PAGES};
use crate::format::file_format;
use crate::opened::{Cost, Opened};
use crate::{jpeg, pixel_formats, png};

pub(crate) fn open(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    // One more than the limit, so that the limit is reported.
    let pictures: Vec<&[u8]> = pictures_in(bytes).take(MAX_PAGES + 1).collect();
    if let [only] = pictures[..] {
        return pixel_formats::open(only);
    }
    let costs = pictures.iter().flat_map(|picture| pixel_formats::open(picture)).map(|opened| opened.cost);
    let cost = costs.fold(Cost::default(), Cost::or);
    let pages_of = |picture| pixel_formats::open(picture).unwrap_or_else(Opened::failed).pages;
    Ok(Opened::uncounted(cost, pictures.into_iter().flat_map(pages_of)))
}

fn pictures_in(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(bytes);
    std::iter::from_fn(move || {
        let all = rest.take()?;
        let Some(next) = start_of_second(all) else { return Some(all) };
        rest = Some(&all[next..]);
        Some(&all[..next])
    })
}

/// Anything else that follows a picture, such as a phone's video clip or a maker's notes, is no page.
fn start_of_second(bytes: &[u8]) -> Option<usize> {
    let format = file_format(bytes).ok()?;
    let little_endian = |start: usize| Some(u32::from_le_bytes(*bytes.get(start..)?.first_chunk()?) as usize);
    let length = match format {
        "JPEG" => jpeg::length_if_followed(bytes)?,
        "PNG" => png::length(bytes)?,
        #[cfg(feature = "files")]
        "PNM" => crate::raster::pnm_length(bytes)?,
        "BMP" => little_endian(2)?,
        "WebP" => little_endian(4)?.checked_add(8)?,
        _ => return None,
    };
    // A webcam fills its frames up with zeros.
    let gap = bytes.get(length..)?.iter().position(|byte| *byte != 0 && !byte.is_ascii_whitespace())?;
    let next = &bytes[length + gap..];
    let is_picture = file_format(next) == Ok(format) && (format != "JPEG" || jpeg::Jpeg::open(next).is_ok());
    (length > 0 && is_picture).then_some(length + gap)
}
