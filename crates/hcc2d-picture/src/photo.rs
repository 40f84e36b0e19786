//! A JPEG file as a page: luminance at once, and colour only on request.

use image::metadata::Orientation;

use crate::error::{FileError, broken};
use crate::jpeg::Jpeg;
use crate::opened::{Cost, Opened};
use crate::page::{Channels, Later, Page};

pub(crate) fn open(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let jpeg = Jpeg::open(bytes)?;
    let cost = Cost { bytes: jpeg.memory(), ..Cost::of((jpeg.width() * jpeg.height()) as u64, 3) };
    let orientation = jpeg.exif().and_then(Orientation::from_exif_chunk).unwrap_or(Orientation::NoTransforms);
    let flaw = jpeg.is_cut_short().then(|| broken("JPEG", "it is cut short"));
    Ok(Opened::single(cost, move || Ok(as_stored(bytes)?.oriented(orientation).flawed(flaw))))
}

/// Without its EXIF orientation.
pub(crate) fn as_stored<'a>(bytes: impl AsRef<[u8]> + Send + Sync + 'a) -> Result<Page<'a>, FileError> {
    let jpeg = Jpeg::open(bytes.as_ref())?;
    let mut page = match jpeg.luminance()? {
        Some(luma) => Page::new(luma, jpeg.width(), jpeg.height(), Channels::Gray)?,
        None => in_color(&jpeg)?,
    };
    if page.channels == Channels::Gray && !jpeg.is_gray() {
        drop(jpeg);
        page.color = Some(Later::new(move || in_color(&Jpeg::open(bytes.as_ref())?)));
    }
    Ok(page)
}

fn in_color<'a>(jpeg: &Jpeg) -> Result<Page<'a>, FileError> {
    Page::new(jpeg.rgb()?, jpeg.width(), jpeg.height(), Channels::Rgb)
}
