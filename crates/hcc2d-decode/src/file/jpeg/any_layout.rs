//! The colours of a JPEG whose components are laid out in a way that zune-jpeg garbles or refuses.

use super::component;
use super::headers::Headers;
use crate::geometry::{Point, point};
use crate::pixels::interpolate::{Raster, interpolate};
use crate::pixels::yuv_to_rgb;

/// Red, green and blue for each pixel. `bytes` must have an end marker.
pub(super) fn rgb(bytes: &[u8], headers: &Headers) -> Option<Vec<u8>> {
    let count = Some(headers.sampling.len()).filter(|count| (3..=4).contains(count))?;
    let planes: Vec<_> =
        (0..count).map(|index| component::samples(bytes, headers, index)).collect::<Option<_>>()?;
    let (width, height) = (usize::from(headers.width), usize::from(headers.height));
    let (mut pixels, mut rows) = (Vec::with_capacity(3 * width * height), vec![vec![0.0; width]; count]);
    for y in 0..height {
        let places: Vec<Point> = (0..width).map(|x| point(x as f32 + 0.5, y as f32 + 0.5)).collect();
        for ((data, columns), row) in planes.iter().zip(&mut rows) {
            let lines = data.len() / columns;
            let scale = [*columns as f32 / width as f32, lines as f32 / height as f32];
            let raster = Raster { data, width: *columns, height: lines, stride: *columns, step: 1, scale };
            interpolate(&raster, [0], &places, [row]);
        }
        for x in 0..width {
            let stored = [0, 1, 2].map(|index| rows[index][x]);
            let color =
                if headers.is_ycbcr() { yuv_to_rgb(stored).map(|own| own.clamp(0.0, 255.0)) } else { stored };
            // Four components are inks, stored as the light that they leave, except that YCbCr holds the inks themselves.
            let shade = |own: f32| match rows.get(3) {
                Some(black) => black[x] / 255.0 * if headers.is_ycbcr() { 255.0 - own } else { own },
                None => own,
            };
            pixels.extend(color.map(|own| (shade(own) + 0.5) as u8));
        }
    }
    Some(pixels)
}
