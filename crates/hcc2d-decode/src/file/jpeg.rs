//! JPEG: luminance at once, and colour only if a symbol needs it.

use image::metadata::Orientation;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::picture::Deferred;
use super::{FileError, Picture, broken, check_size};
use crate::PixelFormat;

pub(super) fn open(bytes: &[u8]) -> Result<Picture<'_>, FileError> {
    let mut headers = decoder(bytes, ColorSpace::RGB);
    headers.decode_headers().map_err(|error| broken("JPEG", error))?;
    let (width, height) = headers.dimensions().unwrap_or_default();
    check_size(width as u64, height as u64)?;

    let decode = move |space, format| {
        Picture::new(
            decoder(bytes, space).decode().map_err(|error| broken("JPEG", error))?,
            width,
            height,
            format,
        )
    };
    let mut picture = match headers.input_colorspace() {
        Some(ColorSpace::Luma) => decode(ColorSpace::Luma, PixelFormat::Gray)?,
        Some(ColorSpace::YCbCr) => {
            let mut luma = decode(ColorSpace::Luma, PixelFormat::Gray)?;
            luma.color = Deferred::new(move || decode(ColorSpace::RGB, PixelFormat::Rgb));
            luma
        }
        _ => decode(ColorSpace::RGB, PixelFormat::Rgb)?,
    };
    picture.orientation = headers
        .exif()
        .and_then(|exif| Orientation::from_exif_chunk(exif))
        .unwrap_or(Orientation::NoTransforms);
    Ok(picture)
}

fn decoder(bytes: &[u8], output: ColorSpace) -> JpegDecoder<ZCursor<&[u8]>> {
    let options = DecoderOptions::new_fast().set_max_width(usize::MAX).set_max_height(usize::MAX);
    JpegDecoder::new_with_options(
        ZCursor::new(bytes),
        options.set_strict_mode(false).jpeg_set_out_colorspace(output),
    )
}
