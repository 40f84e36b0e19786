//! A JPEG file as a page: luminance at once, and colour only if a symbol needs it.

use image::metadata::Orientation;

use super::error::{FileError, broken};
use super::jpeg::Jpeg;
use super::opened::{Opened, page_memory};
use super::picture::{Deferred, Picture};
use crate::pixels::PixelFormat;

pub(super) fn open(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let jpeg = Jpeg::open(bytes)?;
    let memory = page_memory((jpeg.width() * jpeg.height()) as u64, 0) + jpeg.memory();
    let orientation = jpeg.exif().and_then(Orientation::from_exif_chunk).unwrap_or(Orientation::NoTransforms);
    let flaw = jpeg.is_cut_short().then(|| broken("JPEG", "it is cut short"));
    Ok(Opened::single(memory, move || Ok(as_stored(bytes)?.oriented(orientation).flawed(flaw))))
}

/// Without its EXIF orientation.
pub(super) fn as_stored<'a>(bytes: impl AsRef<[u8]> + Send + Sync + 'a) -> Result<Picture<'a>, FileError> {
    let jpeg = Jpeg::open(bytes.as_ref())?;
    let mut picture = match jpeg.luminance()? {
        Some(luma) => Picture::new(luma, jpeg.width(), jpeg.height(), PixelFormat::Gray)?,
        None => in_color(&jpeg)?,
    };
    if picture.is_gray() && !jpeg.is_gray() {
        drop(jpeg);
        picture.color = Deferred::new(move || in_color(&Jpeg::open(bytes.as_ref())?));
    }
    Ok(picture)
}

fn in_color<'a>(jpeg: &Jpeg) -> Result<Picture<'a>, FileError> {
    Picture::new(jpeg.rgb()?, jpeg.width(), jpeg.height(), PixelFormat::Rgb)
}
