//! From a page's own kind of colour to grey or RGB.

use super::layout::{Colors, Layout};
use crate::colors::from_ycbcr;
use crate::jpeg::from_inks;

/// Returns the channels that `samples` then has: grey or RGB, and alpha if the page has it.
pub(super) fn convert(layout: &Layout, samples: &mut Vec<u8>) -> usize {
    let (kept, channels) = (layout.kept_samples(), 3 + usize::from(layout.has_alpha));
    let three = |pixel: &[u8]| [pixel[0], pixel[1], pixel[2]];
    match &layout.colors {
        Colors::BlackIsZero | Colors::Rgb => return kept,
        Colors::WhiteIsZero => {
            samples.iter_mut().step_by(kept).for_each(|level| *level = !*level);
            return kept;
        }
        Colors::Palette(palette) => {
            // Alpha has as many bits as an index.
            let opaque = (1_u16 << layout.bits) - 1;
            let color = |pixel: &[u8]| {
                let rgb = palette.get(usize::from(pixel[0])).copied().unwrap_or_default();
                rgb.into_iter().chain(pixel.get(1).map(|&alpha| (u16::from(alpha) * 255 / opaque) as u8))
            };
            *samples = samples.chunks_exact(kept).flat_map(color).collect();
        }
        Colors::Cmyk => {
            in_place(samples, kept, channels, |inks| from_inks([inks[0], inks[1], inks[2], inks[3]]))
        }
        Colors::YCbCr => in_place(samples, kept, channels, |pixel| {
            from_ycbcr(three(pixel).map(f32::from)).map(|channel| channel as u8)
        }),
        Colors::Lab => in_place(samples, kept, channels, |pixel| from_lab(three(pixel))),
    }
    channels
}

/// Turns pixels of `kept` samples into RGB, with their last sample as alpha if there are four `channels`.
fn in_place(samples: &mut Vec<u8>, kept: usize, channels: usize, to_rgb: impl Fn(&[u8]) -> [u8; 3]) {
    let count = samples.len() / kept;
    for index in 0..count {
        let pixel = &samples[kept * index..][..kept];
        let ([red, green, blue], alpha) = (to_rgb(pixel), pixel[kept - 1]);
        samples[channels * index..][..channels].copy_from_slice(&[red, green, blue, alpha][..channels]);
    }
    samples.truncate(channels * count);
}

/// From CIE L*a*b* by way of XYZ, with plain powers for both curves. A symbol brings its own palette.
fn from_lab([lightness, a, b]: [u8; 3]) -> [u8; 3] {
    const XYZ_TO_RGB: [[f32; 3]; 3] = [[3.08, -1.54, -0.54], [-0.92, 1.88, 0.04], [0.05, -0.20, 1.15]];
    let middle = (f32::from(lightness) / 2.55 + 16.0) / 116.0;
    let roots = [middle + f32::from(a as i8) / 500.0, middle, middle - f32::from(b as i8) / 200.0];
    XYZ_TO_RGB.map(|weights| {
        let light: f32 = weights.iter().zip(roots).map(|(weight, root)| weight * root.powi(3)).sum();
        (255.0 * light.max(0.0).sqrt()) as u8
    })
}
