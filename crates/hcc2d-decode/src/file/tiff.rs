//! TIFF, as scanners and fax software write it: many pages, and many kinds of pixel.

use std::borrow::Cow;
use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use tiff::ColorType;
use tiff::decoder::{DecodingResult, Limits};
use tiff::tags::Tag;

use super::{FileError, MAX_PIXELS, Pages, Picture, broken, check_pages, check_size};

type Decoder<'a> = tiff::decoder::Decoder<Cursor<Cow<'a, [u8]>>>;

/// Values of the PhotometricInterpretation tag.
const BLACK_IS_ZERO: u8 = 1;
const PALETTE: u8 = 3;

fn tiff_error(reason: impl ToString) -> FileError {
    broken("TIFF", reason)
}

fn decoder(bytes: Cow<[u8]>) -> Result<Decoder, FileError> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = 4 * MAX_PIXELS as usize;
    limits.intermediate_buffer_size = bytes.len().max(limits.intermediate_buffer_size);
    Ok(Decoder::new(Cursor::new(bytes)).map_err(tiff_error)?.with_limits(limits))
}

pub(super) fn open(bytes: &[u8]) -> Result<Pages<'_>, FileError> {
    let (mut counter, mut has_more, mut readable) = (decoder(bytes.into())?, true, Cow::from(bytes));
    let count = check_pages(std::iter::from_fn(|| {
        let (width, height) = has_more.then(|| counter.dimensions().unwrap_or_default())?;
        if let Some(offset) = palette_flag(&mut counter, bytes) {
            readable.to_mut()[offset] = BLACK_IS_ZERO;
        }
        has_more = counter.more_images() && counter.next_image().is_ok();
        Some(u64::from(width) * u64::from(height))
    }))?;

    // If the count stopped at a broken page, that page is asked for too, for its error.
    let mut decoder = decoder(readable)?;
    Ok(Box::new((0..=count).map_while(move |index| {
        match index {
            0 => Some(page(&mut decoder)),
            _ => decoder
                .more_images()
                .then(|| decoder.next_image().map_err(tiff_error).and_then(|()| page(&mut decoder))),
        }
    })))
}

/// The offset of the byte that says that this page has a palette, if it has one.
///
/// The tiff crate refuses such pages. Declared grey, they give their indices.
fn palette_flag(decoder: &mut Decoder, bytes: &[u8]) -> Option<usize> {
    /// A directory is in order of tags, and few come before this one.
    const SEARCHED_BYTES: usize = 512;
    let start = usize::try_from(decoder.ifd_pointer()?.0).ok()?;
    // The tag, its type, a count of one and the value, in both byte orders of TIFF and of BigTIFF.
    let (entry, from_end): (&[u8], usize) = match bytes.get(2..4)? {
        b"*\0" => (&[6, 1, 3, 0, 1, 0, 0, 0, PALETTE, 0], 2),
        b"+\0" => (&[6, 1, 3, 0, 1, 0, 0, 0, 0, 0, 0, 0, PALETTE, 0], 2),
        b"\0*" => (&[1, 6, 0, 3, 0, 0, 0, 1, 0, PALETTE], 1),
        _ => (&[1, 6, 0, 3, 0, 0, 0, 0, 0, 0, 0, 1, 0, PALETTE], 1),
    };
    decoder.find_tag_unsigned::<u8>(Tag::PhotometricInterpretation).ok()?.filter(|&kind| kind == PALETTE)?;
    let place =
        bytes.get(start..)?.windows(entry.len()).take(SEARCHED_BYTES).position(|found| found == entry)?;
    Some(start + place + entry.len() - from_end)
}

fn page<'a>(decoder: &mut Decoder) -> Result<Picture<'a>, FileError> {
    let (width, height) = decoder.dimensions().map_err(tiff_error)?;
    check_size(width.into(), height.into())?;
    let kind = decoder.colortype().map_err(tiff_error)?;
    let mut buffer = DecodingResult::U8(Vec::new());
    let layout = decoder.read_image_to_buffer(&mut buffer).map_err(tiff_error)?;
    let mut samples = match buffer {
        DecodingResult::U8(samples) => samples,
        DecodingResult::U16(samples) => samples.into_iter().map(|sample| (sample >> 8) as u8).collect(),
        _ => return Err(tiff_error("its samples are not 1 to 16 bits of whole numbers")),
    };
    if layout.planes > 1 {
        let plane = samples.len() / layout.planes;
        samples = (0..samples.len())
            .map(|index| samples[index % layout.planes * plane + index / layout.planes])
            .collect();
    }

    let color_map = decoder.find_tag_unsigned_vec::<u16>(Tag::ColorMap).ok().flatten().unwrap_or_default();
    let image = match kind {
        ColorType::Gray(bits @ (1 | 2 | 4 | 8)) if color_map.len() == 3 << bits => {
            // The map lists every red, then every green, then every blue.
            let color = |index: u8| {
                [0, 1, 2].map(|channel| (color_map[(channel << bits) + usize::from(index)] >> 8) as u8)
            };
            ImageBuffer::from_raw(width, height, unpacked(&samples, width, bits).flat_map(color).collect())
                .map(DynamicImage::ImageRgb8)
        }
        ColorType::Gray(bits @ (1 | 2 | 4)) => {
            let levels = unpacked(&samples, width, bits).map(|level| level * (255 / ((1 << bits) - 1)));
            ImageBuffer::from_raw(width, height, levels.collect()).map(DynamicImage::ImageLuma8)
        }
        ColorType::Gray(8 | 16) => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma8)
        }
        ColorType::GrayA(8 | 16) | ColorType::Multiband { bit_depth: 8 | 16, num_samples: 2 } => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA8)
        }
        ColorType::RGB(8 | 16) => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb8),
        ColorType::RGBA(8 | 16) => {
            ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgba8)
        }
        ColorType::CMYK(8 | 16) => {
            ImageBuffer::from_raw(width, height, converted(&samples, from_inks)).map(DynamicImage::ImageRgb8)
        }
        ColorType::YCbCr(8) => {
            ImageBuffer::from_raw(width, height, converted(&samples, from_ycbcr)).map(DynamicImage::ImageRgb8)
        }
        other => return Err(tiff_error(format!("its pixels are {other:?}"))),
    };
    let mut picture = Picture::from_image(image.ok_or_else(|| tiff_error("it is cut short"))?)?;
    let orientation = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten();
    picture.orientation = orientation.and_then(Orientation::from_exif).unwrap_or(Orientation::NoTransforms);
    Ok(picture)
}

/// The value of each pixel of rows that are packed to whole bytes.
fn unpacked(packed: &[u8], width: u32, bits: u8) -> impl Iterator<Item = u8> {
    let (width, bits) = (width as usize, usize::from(bits));
    let pixel = move |row: &[u8], x: usize| row[x * bits / 8] << (x * bits % 8) >> (8 - bits);
    packed
        .chunks_exact((width * bits).div_ceil(8).max(1))
        .flat_map(move |row| (0..width).map(move |x| pixel(row, x)))
}

fn converted<const N: usize>(samples: &[u8], to_rgb: fn([u8; N]) -> [u8; 3]) -> Vec<u8> {
    samples.as_chunks().0.iter().flat_map(|&pixel| to_rgb(pixel)).collect()
}

fn from_inks([cyan, magenta, yellow, black]: [u8; 4]) -> [u8; 3] {
    [cyan, magenta, yellow].map(|ink| (u16::from(!ink) * u16::from(!black) / 255) as u8)
}

fn from_ycbcr(pixel: [u8; 3]) -> [u8; 3] {
    crate::pixels::yuv_to_rgb(pixel.map(f32::from)).map(|channel| channel as u8)
}
