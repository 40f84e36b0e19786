//! HEIC in WebAssembly. This decoder opens what phones save, but not colour at 4:2:2 or 4:4:4.

use heic_rs::{DecodeOptions, PixelLayout};
use image::RgbaImage;

use crate::error::{FileError, MAX_PIXELS, broken};

/// The main picture with its transparency, turned as the file asks.
pub(super) fn decode(bytes: &[u8]) -> Result<RgbaImage, FileError> {
    let options = DecodeOptions::default().with_layout(PixelLayout::Rgba8).with_max_pixels(Some(MAX_PIXELS));
    let picture = heic_rs::decode(bytes, &options).map_err(|error| broken("HEIC", error))?;
    RgbaImage::from_raw(picture.width, picture.height, picture.data)
        .ok_or_else(|| broken("HEIC", "it is cut short"))
}
