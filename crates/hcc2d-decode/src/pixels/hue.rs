//! A picture's differences of hue as shades, for symbols whose two colours are equally bright.

use super::ImageView;
use crate::geometry::{Point, point};

/// Whether hue matters is judged on a thumbnail with this many pixels a side.
const THUMBNAIL: usize = 64;

/// A step between neighbours is one of hue if it is this much larger than twice its step in luminance.
const MIN_HUE_STEP: f32 = 40.0;

/// A symbol that covers a tenth of the picture gives about this share of such steps.
const MIN_HUE_SHARE: f32 = 0.02;

fn luminance([red, green, blue]: [f32; 3]) -> f32 {
    0.299 * red + 0.587 * green + 0.114 * blue
}

/// The picture at `width` by `height`, projected on the direction in colour along which its hue mostly changes.
/// Gives `None` if it has few steps of hue outside the places that are taken.
pub(crate) fn hue_shades(
    picture: &ImageView,
    width: usize,
    height: usize,
    is_taken: &dyn Fn(Point) -> bool,
) -> Option<Vec<u8>> {
    let thumbnail = picture.to_rgb(THUMBNAIL, THUMBNAIL);
    let (mut axis, mut count) = ([0.0_f32; 3], 0);
    let place = |index: usize| {
        let share = |own: usize, all: usize| (own as f32 + 0.5) * all as f32 / THUMBNAIL as f32;
        point(share(index % THUMBNAIL, picture.width()), share(index / THUMBNAIL, picture.height()))
    };
    for (index, pair) in thumbnail.as_chunks::<3>().0.windows(2).enumerate() {
        let step = [0, 1, 2].map(|channel| f32::from(pair[1][channel]) - f32::from(pair[0][channel]));
        if step.iter().any(|change| change.abs() > MIN_HUE_STEP + 2.0 * luminance(step).abs())
            && !is_taken(place(index))
        {
            // Steps into a module and out of it are opposite, and must not cancel.
            let sign = (0..3).map(|channel| step[channel] * axis[channel]).sum::<f32>().signum();
            (0..3).for_each(|channel| axis[channel] += sign * step[channel]);
            count += 1;
        }
    }
    if (count as f32) < MIN_HUE_SHARE * (THUMBNAIL * THUMBNAIL) as f32 {
        return None;
    }
    let length: f32 = axis.iter().map(|weight| weight.abs()).sum();
    let shade = |pixel: &[u8; 3]| {
        128.0
            + (0..3).map(|channel| (f32::from(pixel[channel]) - 128.0) * axis[channel]).sum::<f32>() / length
    };
    Some(picture.to_rgb(width, height).as_chunks().0.iter().map(|pixel| shade(pixel) as u8).collect())
}
