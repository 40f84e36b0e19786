//! The formats that the `image` crate opens: WebP, GIF, BMP and PNM.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;
use image::codecs::gif::GifDecoder;
use image::codecs::pnm::{PnmDecoder, PnmSubtype, SampleEncoding};
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, Frames, ImageDecoder, Limits};

use super::error::{FileError, broken, checked_size};
use super::opened::{Opened, count_pages, page_memory};
use super::picture::Picture;
use crate::pixels::PixelFormat;
use crate::pixels::transparency;

/// `working_bytes` is what the decoder holds for each pixel besides its output.
fn still<'a>(
    mut decoder: impl ImageDecoder + 'a,
    name: &'static str,
    working_bytes: u64,
) -> Result<Opened<'a>, FileError> {
    let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
    let pixels = checked_size(width, height)?;
    let is_deep = color.bytes_per_pixel() > color.channel_count();
    let bytes_per_pixel = transparency::bytes_per_pixel(color.channel_count().into(), pixels)
        + u64::from(is_deep) * u64::from(color.bytes_per_pixel())
        + working_bytes;
    Ok(Opened::single(page_memory(pixels, bytes_per_pixel), move || {
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let image = DynamicImage::from_decoder(decoder).map_err(|error| broken(name, error))?;
        Ok(Picture::from_image(image)?.oriented(orientation))
    }))
}

/// The decoders hold a canvas and the frame that they draw on it.
fn animation_memory(pixels: u64) -> u64 {
    page_memory(pixels, 9 + transparency::bytes_per_pixel(4, pixels))
}

fn pictures<'a>(
    frames: Frames<'a>,
    name: &'static str,
) -> impl Iterator<Item = Result<Picture<'a>, FileError>> {
    frames.map(move |frame| {
        Picture::from_image(frame.map_err(|error| broken(name, error))?.into_buffer().into())
    })
}

pub(super) fn open_bmp(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    still(BmpDecoder::new(Cursor::new(bytes)).map_err(|error| broken("BMP", error))?, "BMP", 0)
}

pub(super) fn open_webp(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(|error| broken("WebP", error))?;
    if !decoder.has_animation() {
        return still(decoder, "WebP", 4);
    }
    let (width, height) = decoder.dimensions();
    let pixels = checked_size(width, height)?;
    Ok(Opened::animation(animation_memory(pixels), pixels, pictures(decoder.into_frames(), "WebP")))
}

/// Binary eight-bit files already are pixels, and are used where they lie.
pub(super) fn open_pnm(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let decoder = || PnmDecoder::new(bytes).map_err(|error| broken("PNM", error));
    let (samples, header) = decoder()?.into_inner();
    let pixels = checked_size(header.width(), header.height())?;
    let format = match (header.subtype(), header.maximal_sample()) {
        (PnmSubtype::Graymap(SampleEncoding::Binary), 255) => PixelFormat::Gray,
        (PnmSubtype::Pixmap(SampleEncoding::Binary), 255) => PixelFormat::Rgb,
        _ => return still(decoder()?, "PNM", 1),
    };
    let (width, height) = (header.width() as usize, header.height() as usize);
    Ok(Opened::single(page_memory(pixels, 0), move || Picture::new(samples, width, height, format)))
}

pub(super) fn open_gif(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let mut outline = options.read_info(bytes).map_err(|error| broken("GIF", error))?;
    let screen = checked_size(outline.width(), outline.height())?;
    // A frame may be larger than the screen that it is drawn on.
    let mut largest = screen;
    count_pages(std::iter::from_fn(|| {
        let frame = outline.read_next_frame().ok()??;
        let pixels = screen.max(u64::from(frame.width) * u64::from(frame.height));
        largest = largest.max(pixels);
        Some(pixels)
    }))?;

    let mut decoder = GifDecoder::new(Cursor::new(bytes)).map_err(|error| broken("GIF", error))?;
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(12 * largest);
    decoder.set_limits(limits).map_err(|error| broken("GIF", error))?;
    let frames = std::iter::once_with(|| pictures(decoder.into_frames(), "GIF")).flatten();
    Ok(Opened::animation(animation_memory(largest), screen, frames))
}
