//! The formats that the `image` crate opens: PNG, WebP, BMP, PNM and GIF.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::codecs::pnm::{PnmDecoder, PnmSubtype, SampleEncoding};
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits};

use super::{FileError, MAX_PIXELS, Pages, Picture, broken, check_pages, check_size};
use crate::PixelFormat;

pub(super) fn open<'a>(
    bytes: &[u8],
    format: ImageFormat,
    name: &'static str,
) -> Result<Picture<'a>, FileError> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(4 * MAX_PIXELS);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(|error| broken(name, error))?;
    let (width, height) = decoder.dimensions();
    check_size(width.into(), height.into())?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut picture =
        Picture::from_image(DynamicImage::from_decoder(decoder).map_err(|error| broken(name, error))?)?;
    picture.orientation = orientation;
    Ok(picture)
}

/// Binary eight-bit files already are pixels, and are used where they lie.
pub(super) fn open_pnm(bytes: &[u8]) -> Result<Picture<'_>, FileError> {
    let (pixels, header) = PnmDecoder::new(bytes).map_err(|error| broken("PNM", error))?.into_inner();
    check_size(header.width().into(), header.height().into())?;
    let format = match (header.subtype(), header.maximal_sample()) {
        (PnmSubtype::Graymap(SampleEncoding::Binary), 255) => PixelFormat::Gray,
        (PnmSubtype::Pixmap(SampleEncoding::Binary), 255) => PixelFormat::Rgb,
        _ => return open(bytes, ImageFormat::Pnm, "PNM"),
    };
    Picture::new(pixels, header.width() as usize, header.height() as usize, format)
}

pub(super) fn open_gif(bytes: &[u8]) -> Result<Pages<'_>, FileError> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut outline = options.read_info(bytes).map_err(|error| broken("GIF", error))?;
    let (width, height) = (u64::from(outline.width()), u64::from(outline.height()));
    check_size(width, height)?;
    let frame_sizes = std::iter::from_fn(|| {
        outline.read_next_frame().ok()?.map(|frame| u64::from(frame.width) * u64::from(frame.height))
    });
    let count = check_pages(frame_sizes.map(|pixels| pixels.max(width * height)))?;

    let mut decoder = GifDecoder::new(Cursor::new(bytes)).map_err(|error| broken("GIF", error))?;
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(12 * MAX_PIXELS);
    decoder.set_limits(limits).map_err(|error| broken("GIF", error))?;
    // A frame that failed to be counted is asked for once, for its error.
    let frames = decoder.into_frames().take(count + 1);
    Ok(Box::new(
        frames.map(|frame| {
            Picture::from_image(frame.map_err(|error| broken("GIF", error))?.into_buffer().into())
        }),
    ))
}
