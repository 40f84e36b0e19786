//! The curve along which each pair of colours blends. Real colours clip, so each has its own.

use super::nearest::transform;
use super::scatter::Scatter;
use super::shown::{BULGE, Lesson};
use super::{Channels, Color, color_at};

/// For each first and second colour, how their blend departs from the usual curve: by an arch, and by a wave.
pub(super) type Bends = Vec<[Color; 2]>;

/// `errors` are how far the samples are from the usual curve.
pub(super) fn bends(errors: &Channels, Lesson { shown, weights, .. }: &Lesson, colors: usize) -> Bends {
    /// The fit pulls each bend towards zero, with the weight of about ten modules.
    const PRIORS: [f32; 2] = [0.3, 0.06];
    let mut sums = vec![PRIORS.map(|prior| ([0.0; 3], prior)); colors * colors];
    for (sample, &share) in shown.shares.iter().enumerate().filter(|&(_, &share)| share > 0.0 && share < 1.0)
    {
        let ([first, second], error) =
            (shown.labels.map(|labels| usize::from(labels[sample])), color_at(errors, sample));
        // The same blend, seen from its other end, also trains the reverse pair.
        for (pair, share) in [(first * colors + second, share), (second * colors + first, 1.0 - share)] {
            let arch = share * (1.0 - share);
            for ((sum, total), shape) in sums[pair].iter_mut().zip([arch, arch * (2.0 * share - 1.0)]) {
                (0..3).for_each(|channel| sum[channel] += weights[sample] * shape * error[channel]);
                *total += weights[sample] * shape * shape;
            }
        }
    }
    sums.into_iter().map(|pair| pair.map(|(sum, total)| sum.map(|sum| sum / total))).collect()
}

/// For each first and second colour, their blend as a cubic in the share, in whitened colours.
pub(super) fn cubics(scatter: &Scatter, bends: &Bends) -> Vec<[Color; 4]> {
    let centers = &scatter.centers;
    let blend = |(pair, &[arch, wave]): (usize, &[Color; 2])| {
        let (first, second) = (centers[pair / centers.len()], centers[pair % centers.len()]);
        let cubics = [0, 1, 2].map(|own| {
            let step = second[own] - first[own];
            let arch = arch[own] + BULGE * step * step;
            [first[own], step + arch - wave[own], 3.0 * wave[own] - arch, -2.0 * wave[own]]
        });
        [0, 1, 2, 3].map(|power| transform(&scatter.metric, cubics.map(|cubic| cubic[power])))
    };
    bends.iter().enumerate().map(blend).collect()
}
