//! HEIC, which is what iPhones save.

use hpvcd::{ImageBuffer, SampleBuf};
use image::RgbaImage;

use crate::colors::to_rgba;
use crate::error::{FileError, MAX_PIXELS, MAX_SIDE, broken};
use crate::heif;

/// The main picture with its transparency, turned as the file asks.
pub(super) fn decode(bytes: &[u8]) -> Result<RgbaImage, FileError> {
    let (mut picture, has_alpha) = decode_primary(bytes)?;
    // The library ignores an alpha channel that is made of tiles, as it is in large and odd-sized pictures.
    let fits = |alpha: &RgbaImage| alpha.dimensions() == picture.dimensions();
    let files = heif::with_alpha_as_primary(bytes).take_while(|_| !has_alpha);
    if let Some(alpha) = files.filter_map(|file| Some(decode_primary(&file).ok()?.0)).find(fits) {
        picture.pixels_mut().zip(alpha.pixels()).for_each(|(pixel, grey)| pixel[3] = grey[1]);
    }
    Ok(picture)
}

/// The picture that the file names as its primary one, and whether an alpha came with it.
fn decode_primary(bytes: &[u8]) -> Result<(RgbaImage, bool), FileError> {
    let mut settings = hpvcd::HeicSettings::new();
    settings.decode_gain_map = false;
    (settings.limits.max_dimension, settings.limits.max_pixels) = (MAX_SIDE as u32, MAX_PIXELS);
    let decoded =
        hpvcd::decode_heic_with_settings(bytes, &settings).map_err(|error| broken("HEIC", error))?;
    let narrowed = |deep: Vec<u16>| {
        deep.into_iter().map(|sample| (sample >> decoded.bit_depth.minus8()) as u8).collect()
    };
    let (samples, channels): (Vec<u8>, _) = match decoded.pixels {
        ImageBuffer::Luma8(samples) => (samples, 1),
        ImageBuffer::Luma16(samples) => (narrowed(samples), 1),
        ImageBuffer::Rgb8(samples) => (samples, 3),
        ImageBuffer::Rgb16(samples) => (narrowed(samples), 3),
    };
    let alphas = match decoded.alpha {
        None => Vec::new(),
        Some(SampleBuf::U8(alphas)) => alphas,
        Some(SampleBuf::U16(alphas)) => narrowed(alphas),
    };
    let has_alpha = !alphas.is_empty();
    let mut rgba: Vec<[u8; 4]> = samples.chunks_exact(channels).map(to_rgba).collect();
    rgba.iter_mut().zip(alphas).for_each(|(pixel, alpha)| pixel[3] = alpha);
    RgbaImage::from_raw(decoded.width, decoded.height, rgba.into_flattened())
        .map(|picture| (picture, has_alpha))
        .ok_or_else(|| broken("HEIC", "it is cut short"))
}
