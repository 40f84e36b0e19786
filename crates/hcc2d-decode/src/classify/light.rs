//! Undoes light that varies across the symbol, one channel at a time.

use super::shown::Lesson;
use crate::filters::{highest, local_mean, lowest, product, quantile, tent};

/// An area whose contrast is below this share of the usual is taken to be blank, and not just dim.
const MIN_CONTRAST_SHARE: f32 = 0.08;

/// Where the expected values vary less than this, only the gain can be measured.
const MIN_VARIANCE: f32 = 0.004;

/// Scales each value between the darkest and lightest values near it. Needs no labels.
///
/// A morphological closing and opening find those values, as they keep the edge of a shadow where it is.
pub(super) fn by_envelope(values: &[f32], width: usize, radius: usize) -> Vec<f32> {
    let ones = vec![1.0; values.len()];
    let mass = tent(&ones, width, 1);
    let white = local_mean(&lowest(&highest(values, width, radius), width, radius), &ones, &mass, width, 1);
    let black = local_mean(&highest(&lowest(values, width, radius), width, radius), &ones, &mass, width, 1);
    stretch(values, &black, &white)
}

/// Scales each value by the mean and deviation near it. Needs no labels, and suits noise and blur.
pub(super) fn by_moments(values: &[f32], weights: &[f32], width: usize, radius: usize) -> Vec<f32> {
    let mass = tent(weights, width, radius);
    let mean = local_mean(values, weights, &mass, width, radius);
    let squares = local_mean(&product(values, values), weights, &mass, width, radius);
    let bound = |sign: f32| -> Vec<f32> {
        mean.iter()
            .zip(&squares)
            .map(|(mean, square)| mean + sign * (square - mean * mean).max(0.0).sqrt())
            .collect()
    };
    stretch(values, &bound(-1.0), &bound(1.0))
}

fn stretch(values: &[f32], black: &[f32], white: &[f32]) -> Vec<f32> {
    let contrasts = white.iter().zip(black).step_by(7).map(|(white, black)| white - black);
    let floor = MIN_CONTRAST_SHARE * quantile(contrasts.collect(), 0.5) + 0.5;
    let (black, white) = (&black[..values.len()], &white[..values.len()]);
    let evened = |index: usize| {
        let (middle, contrast) = ((black[index] + white[index]) / 2.0, white[index] - black[index]);
        0.5 + (values[index] - middle) / contrast.max(floor)
    };
    (0..values.len()).map(evened).collect()
}

/// For each sample of one channel, the gain and offset that give its value in even light.
#[derive(Clone)]
pub(super) struct Light {
    slope: Vec<f32>,
    offset: Vec<f32>,
}

impl Light {
    /// Fits the gains and offsets that best turn `values` into `expected`.
    pub fn measure(values: &[f32], expected: &[f32], lesson: &Lesson) -> Light {
        let local = |image: &[f32]| lesson.local_mean(image);
        let (value_mean, expected_mean) = (local(values), local(expected));
        let (squares, products) = (local(&product(expected, expected)), local(&product(expected, values)));
        let count = values.len();
        let (value_mean, expected_mean, squares, products) =
            (&value_mean[..count], &expected_mean[..count], &squares[..count], &products[..count]);
        let slope_at = |index: usize| {
            let (value, expected) = (value_mean[index], expected_mean[index]);
            // Without other evidence, assume that light only multiplies, so that black stays near zero.
            let plain_gain = (value + 1.0) / (expected.max(0.0) + 0.2);
            let covariance = products[index] - value * expected + MIN_VARIANCE * plain_gain;
            let gain = covariance / (squares[index] - expected * expected + MIN_VARIANCE);
            gain.max(0.03 * plain_gain).recip()
        };
        let slope: Vec<f32> = (0..count).map(slope_at).collect();
        let offset =
            (0..count).map(|index| expected_mean[index] - value_mean[index] * slope[index]).collect();
        Light { slope, offset }
    }

    pub fn evened(&self, values: &[f32]) -> Vec<f32> {
        let lines = self.slope.iter().zip(&self.offset);
        values.iter().zip(lines).map(|(value, (slope, offset))| value * slope + offset).collect()
    }
}
