//! What each module of a frame truly showed, or is taken to have.

use super::Ramp;
use crate::classify::adaptive::FEEDBACK_CERTAINTY;
use crate::classify::{Channels, Color, Labels, capped, class_means};

/// A camera blends light and not shades, so a blend is brighter than the mean of its shades. This much
/// suits a gamma of two and a black that is not quite black. Each stage learns what is left over.
pub(super) const BULGE: f32 = 0.5;

/// The shade of a blend that has `share` of the second shade.
#[inline(always)]
pub(super) fn mixed(first: f32, second: f32, share: f32) -> f32 {
    let step = second - first;
    first + share * (step + (1.0 - share) * BULGE * step * step)
}

pub(crate) struct Shown<'a> {
    /// The labels of the symbol at the start of the exposure, and of the one at its end.
    pub(super) labels: [&'a [u8]; 2],
    /// The second one's share of the exposure.
    pub(super) shares: Vec<f32>,
    /// How far each module's labels can be trusted, up to 1.
    pub(super) trust: Vec<f32>,
}

impl<'a> Shown<'a> {
    /// One symbol.
    pub fn whole(labels: &'a Labels) -> Self {
        Shown::blend([labels; 2], vec![0.0; labels.index.len()])
    }

    /// Two symbols, one giving way to the other along `ramp`.
    pub fn torn(symbols: [&'a Labels; 2], ramp: &Ramp) -> Self {
        Shown::blend(symbols, ramp.shares())
    }

    fn blend([first, second]: [&'a Labels; 2], shares: Vec<f32>) -> Self {
        let trust = |((&first, &second), share): ((&f32, &f32), &f32)| {
            let (first, second) = (capped(first, FEEDBACK_CERTAINTY), capped(second, FEEDBACK_CERTAINTY));
            (first + (second - first) * share) / FEEDBACK_CERTAINTY
        };
        let trust = first.certainty.iter().zip(&second.certainty).zip(&shares).map(trust).collect();
        Shown { labels: [&first.index, &second.index], shares, trust }
    }

    /// The channels that the frame would have if each label had its colour of `palette`.
    pub(super) fn painted(&self, palette: &[Color], channels: usize) -> Vec<Vec<f32>> {
        let paint = |channel: usize| {
            let mut shades = [0.0; 256];
            shades.iter_mut().zip(palette).for_each(|(shade, color)| *shade = color[channel]);
            let look_up =
                |labels: &[u8]| labels.iter().map(|&label| shades[usize::from(label)]).collect::<Vec<f32>>();
            let mut values = look_up(self.labels[0]);
            if !std::ptr::eq(self.labels[0], self.labels[1]) {
                let others = look_up(self.labels[1]);
                for ((value, &other), &share) in values.iter_mut().zip(&others).zip(&self.shares) {
                    *value = mixed(*value, other, share);
                }
            }
            values
        };
        (0..channels).map(paint).collect()
    }

    /// The mean colour of each label, among the modules that show nearly one symbol alone.
    pub(super) fn palette(&self, channels: &Channels, weights: &[f32], colors: usize) -> Vec<Color> {
        let modules = self.labels[0].iter().zip(self.labels[1]).zip(&self.shares);
        let stronger: Vec<u8> =
            modules.map(|((&first, &second), &share)| if share > 0.5 { second } else { first }).collect();
        let purity = |(weight, share): (&f32, &f32)| weight * (2.0 * share - 1.0).powi(8);
        let weights: Vec<f32> = weights.iter().zip(&self.shares).map(purity).collect();
        class_means(channels, &stronger, &weights, &vec![[0.0; 3]; colors])
    }
}
