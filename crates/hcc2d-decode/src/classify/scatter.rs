//! How samples scatter around their true colours, and how sure that makes a label.

use nalgebra::{Matrix3, Vector3};

use super::nearest::Metric;
use super::{Channels, Color, color_at};

/// Scatter is taken as Student's t with this many degrees of freedom, so that a module far from
/// every colour is doubtful even if one of them is clearly the nearest.
const TAIL: f32 = 5.0;

/// No axis is trusted beyond this variance, on a scale where white is one.
const MIN_VARIANCE: f32 = 1e-5;

/// The metric in which the scatter around each sample's `truth` is round, with a variance of one.
pub(super) fn whitening(
    channels: &Channels,
    truth: impl Fn(usize) -> Color,
    weights: &[f32],
) -> Option<Metric> {
    let (mut scatter, mut total) = (Matrix3::zeros(), 0.0);
    for index in (0..weights.len()).step_by(1 + 2 * (weights.len() / 6000)) {
        let error = Vector3::from(color_at(channels, index)) - Vector3::from(truth(index));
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

/// The log of the odds of the nearest colour against the next, which is `lead` further away.
/// All are squared distances in a whitened space of so many `axes`, and `noise` is their mean nearby.
#[inline(always)]
pub(super) fn certainty_of(lead: f32, distance: f32, noise: f32, axes: f32) -> f32 {
    let spread = TAIL * (0.3 + noise / axes);
    rough_ln(1.0 + lead / (spread + distance)) * (TAIL + axes) / 2.0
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
