//! The HCC2D paper's classifier: the nearest palette colour, trusting luminance most.

use super::nearest::{Metric, nearest};
use super::{Channels, Color, Labels};
use crate::filters::dot;

/// Cameras and JPEG halve the resolution of chroma, so luminance counts this much more.
const LUMA_WEIGHT: f32 = 1.4;

/// RGB to weighted Y, Cb and Cr. A lone luminance channel passes through it as well.
pub(crate) const METRIC: Metric = [
    [0.299 * LUMA_WEIGHT, 0.587 * LUMA_WEIGHT, 0.114 * LUMA_WEIGHT],
    [-0.169, -0.331, 0.5],
    [0.5, -0.419, -0.081],
];

pub(crate) fn classify(channels: &Channels, palette: &[Color]) -> Labels {
    let mut found = nearest(channels, palette, &METRIC);
    // Much of the scatter lies along one axis, so the whole squared distance is taken as the variance.
    let variance = dot(&found.distance, &vec![1.0; found.distance.len()]) / found.distance.len() as f32;
    let scale = (2.0 * variance + 1e-6).recip();
    found.leads.iter_mut().flatten().for_each(|lead| *lead *= scale);
    Labels { index: found.index, certainty: found.leads }
}
