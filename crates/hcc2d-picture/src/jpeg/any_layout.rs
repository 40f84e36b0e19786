//! The colours of a JPEG whose components are laid out in a way that zune-jpeg garbles or refuses.

use super::component;
use super::headers::Headers;
use crate::colors::from_ycbcr;

/// Red, green and blue for each pixel. `bytes` must have an end marker.
pub(super) fn rgb(bytes: &[u8], headers: &Headers) -> Option<Vec<u8>> {
    let count = Some(headers.sampling.len()).filter(|count| (3..=4).contains(count))?;
    let planes: Vec<_> =
        (0..count).map(|index| component::samples(bytes, headers, index)).collect::<Option<_>>()?;
    let (width, height) = (usize::from(headers.width), usize::from(headers.height));
    let (mut pixels, mut rows) = (Vec::with_capacity(3 * width * height), vec![vec![0.0; width]; count]);
    for y in 0..height {
        for ((data, columns), row) in planes.iter().zip(&mut rows) {
            let (upper, lower, down) = neighbors(y, height, data.len() / columns);
            let [upper, lower] = [upper, lower].map(|line| &data[line * columns..][..*columns]);
            for (x, sample) in row.iter_mut().enumerate() {
                let (left, right, across) = neighbors(x, width, *columns);
                let along = |line: &[u8]| between(line[left].into(), line[right].into(), across);
                *sample = between(along(upper), along(lower), down);
            }
        }
        for x in 0..width {
            let stored = [0, 1, 2].map(|index| rows[index][x]);
            let color =
                if headers.is_ycbcr() { from_ycbcr(stored).map(|own| own.clamp(0.0, 255.0)) } else { stored };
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

/// For bilinear interpolation: the two of `samples` beside the middle of one of `pixels`, and the second's weight.
fn neighbors(pixel: usize, pixels: usize, samples: usize) -> (usize, usize, f32) {
    let place = ((pixel as f32 + 0.5) * (samples as f32 / pixels as f32) - 0.5).max(0.0);
    let first = (place as usize).min(samples - 1);
    (first, (first + 1).min(samples - 1), place - first as f32)
}

fn between(first: f32, second: f32, share: f32) -> f32 {
    first + (second - first) * share
}
