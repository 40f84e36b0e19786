//! The formats that the `image` crate opens: WebP, GIF, BMP and PNM.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;
use image::codecs::gif::GifDecoder;
use image::codecs::pnm::{PnmDecoder, PnmSubtype, SampleEncoding};
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, Frames, ImageDecoder, Limits};

use crate::error::{FileError, broken, checked_size};
use crate::opened::{Cost, Opened, count_pages};
use crate::page::{Channels, Page};

/// `working_bytes` is what the decoder holds for each pixel besides its output.
fn still<'a>(
    mut decoder: impl ImageDecoder + 'a,
    name: &'static str,
    working_bytes: u64,
) -> Result<Opened<'a>, FileError> {
    let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
    let pixels = checked_size(width, height)?;
    let is_deep = color.bytes_per_pixel() > color.channel_count();
    let working_bytes = working_bytes + u64::from(is_deep) * u64::from(color.bytes_per_pixel());
    Ok(Opened::single(Cost::of(pixels, color.channel_count().into()).working(working_bytes), move || {
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let image = DynamicImage::from_decoder(decoder).map_err(|error| broken(name, error))?;
        Ok(Page::from_image(image)?.oriented(orientation))
    }))
}

/// The decoders hold a canvas and the frame that they draw on it.
fn animation_cost(pixels: u64) -> Cost {
    Cost::of(pixels, 4).working(9)
}

fn pictures<'a>(frames: Frames<'a>, name: &'static str) -> impl Iterator<Item = Result<Page<'a>, FileError>> {
    frames
        .map(move |frame| Page::from_image(frame.map_err(|error| broken(name, error))?.into_buffer().into()))
}

pub(crate) fn open_bmp(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    still(BmpDecoder::new(Cursor::new(bytes)).map_err(|error| broken("BMP", error))?, "BMP", 0)
}

pub(crate) fn open_webp(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(|error| broken("WebP", error))?;
    if !decoder.has_animation() {
        return still(decoder, "WebP", 4);
    }
    let (width, height) = decoder.dimensions();
    let pixels = checked_size(width, height)?;
    Ok(Opened::animation(animation_cost(pixels), pictures(decoder.into_frames(), "WebP")))
}

/// Binary eight-bit files already are pixels, and are used where they lie.
pub(crate) fn open_pnm(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let decoder = || PnmDecoder::new(bytes).map_err(|error| broken("PNM", error));
    let (samples, header) = decoder()?.into_inner();
    let pixels = checked_size(header.width(), header.height())?;
    let channels = match (header.subtype(), header.maximal_sample()) {
        (PnmSubtype::Graymap(SampleEncoding::Binary), 255) => Channels::Gray,
        (PnmSubtype::Pixmap(SampleEncoding::Binary), 255) => Channels::Rgb,
        _ => return still(decoder()?, "PNM", 1),
    };
    let (width, height) = (header.width() as usize, header.height() as usize);
    Ok(Opened::single(Cost::of(pixels, 0), move || Page::new(samples, width, height, channels)))
}

pub(crate) fn open_gif(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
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
    Ok(Opened::animation(animation_cost(largest), frames))
}

/// The bytes that the first picture of a PNM file takes.
pub(crate) fn pnm_length(bytes: &[u8]) -> Option<usize> {
    let (samples, header) = PnmDecoder::new(bytes).ok()?.into_inner();
    let (width, height) = (header.width() as usize, header.height() as usize);
    let sample_bytes = if header.maximal_sample() > 255 { 2 } else { 1 };
    let row_bytes = match header.subtype() {
        subtype if subtype.sample_encoding() == SampleEncoding::Ascii => {
            // Samples are digits, so the next letter outside a comment starts another picture.
            let mut is_comment = false;
            let length = samples.iter().position(|&byte| {
                is_comment = byte == b'#' || (is_comment && byte != b'\n');
                byte == b'P' && !is_comment
            });
            return Some(bytes.len() - samples.len() + length?);
        }
        PnmSubtype::Bitmap(_) => width.div_ceil(8),
        PnmSubtype::Graymap(_) => width.checked_mul(sample_bytes)?,
        PnmSubtype::Pixmap(_) => width.checked_mul(3 * sample_bytes)?,
        PnmSubtype::ArbitraryMap => {
            width.checked_mul(sample_bytes)?.checked_mul(header.as_arbitrary()?.depth as usize)?
        }
    };
    row_bytes.checked_mul(height)?.checked_add(bytes.len() - samples.len())
}
