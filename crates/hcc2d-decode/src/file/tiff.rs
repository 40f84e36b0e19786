//! TIFF, as scanners and fax software write it: many pages, and many kinds of pixel.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use tiff::ColorType;
use tiff::decoder::{DecodingResult, Limits};
use tiff::tags::Tag;

use super::{FileError, MAX_PIXELS, Pages, Picture, broken, check_pages, check_size};

type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a [u8]>>;

fn tiff_error(reason: impl ToString) -> FileError {
    broken("TIFF", reason)
}

fn decoder(bytes: &[u8]) -> Result<Decoder<'_>, FileError> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = 4 * MAX_PIXELS as usize;
    limits.intermediate_buffer_size = bytes.len().max(limits.intermediate_buffer_size);
    Ok(Decoder::new(Cursor::new(bytes)).map_err(tiff_error)?.with_limits(limits))
}

pub(super) fn open(bytes: &[u8]) -> Result<Pages<'_>, FileError> {
    let (mut counter, mut has_more) = (decoder(bytes)?, true);
    let count = check_pages(std::iter::from_fn(|| {
        let (width, height) = has_more.then(|| counter.dimensions().unwrap_or_default())?;
        has_more = counter.more_images() && counter.next_image().is_ok();
        Some(u64::from(width) * u64::from(height))
    }))?;

    // If the count stopped at a broken page, that page is asked for too, for its error.
    let mut decoder = decoder(bytes)?;
    Ok(Box::new((0..=count).map_while(move |index| {
        match index {
            0 => Some(page(&mut decoder)),
            _ => decoder
                .more_images()
                .then(|| decoder.next_image().map_err(tiff_error).and_then(|()| page(&mut decoder))),
        }
    })))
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

    let image = match kind {
        ColorType::Gray(bits @ (1 | 2 | 4)) => {
            ImageBuffer::from_raw(width, height, unpacked(&samples, width, bits))
                .map(DynamicImage::ImageLuma8)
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

/// One byte from 0 to 255 for each pixel of rows that are packed to whole bytes.
fn unpacked(packed: &[u8], width: u32, bits: u8) -> Vec<u8> {
    let (width, bits) = (width as usize, usize::from(bits));
    let top = (1 << bits) - 1;
    let pixel =
        move |row: &[u8], x: usize| (row[x * bits / 8] >> (8 - bits - x * bits % 8) & top) * (255 / top);
    packed
        .chunks_exact((width * bits).div_ceil(8).max(1))
        .flat_map(|row| (0..width).map(move |x| pixel(row, x)))
        .collect()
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
