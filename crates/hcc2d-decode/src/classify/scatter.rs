//! How samples scatter around their true colours, and how sure that makes a label.

use std::ops::Range;

use multiversion::multiversion;
use nalgebra::{Matrix3, Vector3};

use super::nearest::{Metric, Nearest, nearest};
use super::shown::Lesson;
use super::{Channels, Color, Labels, color_at};

/// Scatter is taken as Student's t with this many degrees of freedom, so that a module far from
/// every colour is doubtful even if one of them is clearly the nearest.
const TAIL: f32 = 5.0;

/// The least variance that any axis is taken to have, on a scale where white is one.
const MIN_VARIANCE: f32 = 1e-5;

pub(super) struct Scatter {
    /// The mean of each colour's samples.
    pub centers: Vec<Color>,
    /// Whitens the scatter to a variance of one, so that a distance in it is the Mahalanobis distance.
    pub metric: Metric,
    /// At each place, the mean squared distance of a sample from its true colour. Glare and deep shade have more.
    pub noise: Vec<f32>,
}

impl Scatter {
    /// Fits the scatter of `channels`. Also gives how far each sample is from the colour that it should have.
    pub fn fit(channels: &Channels, lesson: &Lesson) -> Option<(Scatter, Vec<Vec<f32>>)> {
        let centers = lesson.palette(channels);
        let mut errors = lesson.shown.painted(&centers, channels.len());
        for (errors, seen) in errors.iter_mut().zip(channels) {
            errors.iter_mut().zip(seen).for_each(|(truth, seen)| *truth = seen - *truth);
        }
        let metric = whitening(&errors, &lesson.weights)?;
        let noise = lesson.local_mean(&nearest(&errors, &[[0.0; 3]; 2], &metric).distance);
        Some((Scatter { centers, metric, noise }, errors))
    }

    pub fn labels(&self, channels: &Channels) -> Labels {
        let mut found = nearest(channels, &self.centers, &self.metric);
        self.leads_to_certainties(&mut found, 0..channels[0].len(), 1.0, channels.len() as f32);
        Labels { index: found.index, certainty: found.leads }
    }

    /// Turns the leads of `samples` into log-likelihood ratios. Each distance sums `frames` frames of `axes` axes.
    pub fn leads_to_certainties(&self, found: &mut Nearest, samples: Range<usize>, frames: f32, axes: f32) {
        for leads in &mut found.leads {
            let (distances, noise) = (&found.distance[samples.clone()], &self.noise[samples.clone()]);
            certainties(&mut leads[samples.clone()], distances, noise, axes, frames);
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn certainties(leads: &mut [f32], distances: &[f32], noise: &[f32], axes: f32, frames: f32) {
    for ((lead, distance), noise) in leads.iter_mut().zip(distances).zip(noise) {
        let spread = TAIL * (0.3 + noise / axes);
        *lead = rough_ln(1.0 + *lead / (spread + distance)) * (TAIL + frames * axes) / 2.0;
    }
}

fn whitening(errors: &Channels, weights: &[f32]) -> Option<Metric> {
    let (mut scatter, mut total) = (Matrix3::zeros(), 0.0);
    for index in (0..weights.len()).step_by(1 + 2 * (weights.len() / 6000)) {
        let error = Vector3::from(color_at(errors, index));
        scatter += error * error.transpose() * weights[index];
        total += weights[index];
    }
    let root = (scatter / total + Matrix3::identity() * MIN_VARIANCE).cholesky()?.l().try_inverse()?;
    Some([0, 1, 2].map(|row| [0, 1, 2].map(|column| root[(row, column)])))
}

/// The natural logarithm of a number from 1 up, within 0.006. Unlike `ln`, it compiles to vector instructions.
#[inline(always)]
fn rough_ln(value: f32) -> f32 {
    let bits = value.to_bits() as i32;
    let (exponent, fraction) = (((bits >> 23) - 127) as f32, (bits & 0x7F_FFFF) as f32 / (1 << 23) as f32);
    (exponent + fraction * (1.3466 - 0.3466 * fraction)) * std::f32::consts::LN_2
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_rough_logarithm_is_close() {
        for value in (0..2000).map(|step| 1.01_f32.powi(step)) {
            assert!((super::rough_ln(value) - value.ln()).abs() < 0.006, "{value}");
        }
    }
}
