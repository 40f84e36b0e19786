//! Colours, and their means by label.

use super::Labels;
use crate::sample::Samples;

/// Up to three channels. A channel that the samples lack is zero.
pub(crate) type Color = [f32; 3];

/// One image of floats for each channel, all the size of the samples.
pub(super) type Channels = [Vec<f32>];

/// The mean colour of the samples that have each label, leaving out the margin.
pub(crate) fn palette_of(samples: &Samples, labels: &Labels, colors: usize) -> Vec<Color> {
    class_means(&samples.channels, &labels.index, &samples.seen_within(0), colors)
}

pub(super) fn color_at(channels: &Channels, index: usize) -> Color {
    std::array::from_fn(|channel| channels.get(channel).map_or(0.0, |values| values[index]))
}

/// The weighted mean colour of each label. A label that no sample has gets black.
pub(super) fn class_means(channels: &Channels, labels: &[u8], weights: &[f32], colors: usize) -> Vec<Color> {
    let mut sums = vec![[0.0, 0.0, 0.0, 1e-3]; colors];
    for (index, (&label, &weight)) in labels.iter().zip(weights).enumerate() {
        let ([a, b, c], sum) = (color_at(channels, index), &mut sums[usize::from(label)]);
        *sum = [sum[0] + a * weight, sum[1] + b * weight, sum[2] + c * weight, sum[3] + weight];
    }
    sums.into_iter().map(|[a, b, c, weight]| [a / weight, b / weight, c / weight]).collect()
}
