//! Pixels: indexed PNG, and plain RGB.

use std::io::Write;

use png::{BitDepth, ColorType, DeflateCompression, Filter, PixelDimensions, Unit};

use super::{Canvas, RenderError, Style};
use crate::Symbol;

/// Repeated rows filter to zeros, which the quick levels pack nearly as well as the slow ones.
const DEFLATE_LEVEL: u8 = 2;

impl Symbol {
    /// An indexed PNG file.
    pub fn to_png(&self, style: &Style) -> Result<Vec<u8>, RenderError> {
        let canvas = Canvas::new(self, style)?;
        write_png(&canvas, canvas.side_pixels()?).map_err(|error| RenderError::Png(error.to_string()))
    }

    /// The side in pixels, and three bytes for each pixel, row by row.
    pub fn to_rgb(&self, style: &Style) -> Result<(usize, Vec<u8>), RenderError> {
        let canvas = Canvas::new(self, style)?;
        let (side, scale) = (canvas.side_pixels()?, style.scale as usize);
        let mut pixels = Vec::with_capacity(side * side * 3);
        for y in 0..canvas.side {
            let widen = |index: u8| std::iter::repeat_n(canvas.colors[usize::from(index)], scale);
            let row: Vec<[u8; 3]> = canvas.row(y).into_iter().flat_map(widen).collect();
            (0..scale).for_each(|_| pixels.extend_from_slice(row.as_flattened()));
        }
        Ok((side, pixels))
    }
}

fn write_png(canvas: &Canvas, side: usize) -> Result<Vec<u8>, png::EncodingError> {
    let depth = match canvas.colors.len() {
        2 => BitDepth::One,
        4 => BitDepth::Two,
        _ => BitDepth::Four,
    };
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, side as u32, side as u32);
    encoder.set_color(ColorType::Indexed);
    encoder.set_depth(depth);
    encoder.set_palette(canvas.colors.as_flattened());
    encoder.set_deflate_compression(DeflateCompression::Level(DEFLATE_LEVEL));
    encoder.set_filter(Filter::Up);
    encoder.set_pixel_dims(canvas.style.module_size.map(|millimetres| {
        let per_metre = (f64::from(canvas.style.scale) * 1000.0 / millimetres).round() as u32;
        PixelDimensions { xppu: per_metre, yppu: per_metre, unit: Unit::Meter }
    }));

    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(1 << 16)?;
    for y in 0..canvas.side {
        let packed = pack(&canvas.row(y), canvas.style.scale as usize, depth as usize);
        (0..canvas.style.scale).try_for_each(|_| rows.write_all(&packed))?;
    }
    rows.finish()?;
    writer.finish()?;
    Ok(file)
}

/// One row of pixels at `depth` bits each, the first in the high bits.
fn pack(modules: &[u8], scale: usize, depth: usize) -> Vec<u8> {
    let mut packed = vec![0; (modules.len() * scale * depth).div_ceil(8)];
    for (x, &index) in modules.iter().enumerate() {
        for bit in (x * scale..(x + 1) * scale).map(|pixel| pixel * depth) {
            packed[bit / 8] |= index << (8 - depth - bit % 8);
        }
    }
    packed
}
