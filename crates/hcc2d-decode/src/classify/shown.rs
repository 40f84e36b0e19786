//! The labels that a picture is taken to show, and the training data (a `Lesson`) that a model gets from them.

use super::{Channels, Color, Labels, class_means};
use crate::filters::{local_mean, tent};

/// A camera blends light and not shades, so a blend is brighter than the mean of its shades. This much
/// suits a gamma of two and a black that is not quite black. Each stage learns what is left over.
pub(super) const BULGE: f32 = 0.5;

/// The weight of a wholly uncertain label. Leaving such labels out would hide the bleed that caused them.
const MIN_WEIGHT: f32 = 0.3;

/// The shade of a blend that has `share` of the second shade.
#[inline(always)]
pub(super) fn mixed(first: f32, second: f32, share: f32) -> f32 {
    let step = second - first;
    first + share * (step + (1.0 - share) * BULGE * step * step)
}

pub(crate) struct Shown<'a> {
    /// The labels of the symbol at the start of the exposure, and of the one at its end.
    pub(super) labels: [&'a [u8]; 2],
    /// The second one's share of the exposure. It is empty if there is only one symbol.
    pub(super) shares: Vec<f32>,
    /// How far each module's labels can be trusted, up to 1.
    pub(super) trust: Vec<f32>,
    colors: usize,
}

impl<'a> Shown<'a> {
    /// A picture that shows one symbol.
    pub fn whole(labels: &'a Labels) -> Self {
        let colors = 1 << labels.certainty.len();
        Shown { labels: [&labels.index; 2], shares: Vec::new(), trust: labels.trust(), colors }
    }

    /// A picture that blends two symbols. `shares` are those of the second.
    pub(super) fn blend([first, second]: [&'a Labels; 2], shares: Vec<f32>) -> Self {
        let mut shown = Shown { labels: [&first.index, &second.index], shares, ..Shown::whole(first) };
        for ((trust, later), share) in shown.trust.iter_mut().zip(second.trust()).zip(&shown.shares) {
            *trust += (later - *trust) * share;
        }
        shown
    }

    /// The channels that the picture would have if each label had its colour of `palette`.
    pub(super) fn painted<const N: usize>(&self, palette: &[[f32; N]], channels: usize) -> Vec<Vec<f32>> {
        let paint = |channel: usize| {
            let mut shades = [0.0; 256];
            shades.iter_mut().zip(palette).for_each(|(shade, color)| *shade = color[channel]);
            let look_up =
                |labels: &[u8]| labels.iter().map(|&label| shades[usize::from(label)]).collect::<Vec<f32>>();
            let (mut values, others) =
                (look_up(self.labels[0]), look_up(&self.labels[1][..self.shares.len()]));
            for ((value, &other), &share) in values.iter_mut().zip(&others).zip(&self.shares) {
                *value = mixed(*value, other, share);
            }
            values
        };
        (0..channels).map(paint).collect()
    }

    /// Each module's colour in `palette` where its label can be trusted, and otherwise the colour that was `seen`.
    pub(super) fn settled<const N: usize>(&self, palette: &[[f32; N]], seen: &Channels) -> Vec<Vec<f32>> {
        let mut channels = self.painted(palette, seen.len());
        for (values, seen) in channels.iter_mut().zip(seen) {
            for ((value, seen), trust) in values.iter_mut().zip(seen).zip(&self.trust) {
                *value = seen + (*value - seen) * trust;
            }
        }
        channels
    }
}

/// A model's training data: what a picture showed, how much each module counts, and how locally to fit.
pub(super) struct Lesson<'a> {
    pub shown: &'a Shown<'a>,
    pub weights: Vec<f32>,
    /// Samples in a row.
    pub width: usize,
    /// Light and noise are averaged with a triangular window (a tent filter) of this radius, in modules.
    radius: usize,
    /// The sum of the weights in the window around each module.
    mass: Vec<f32>,
}

impl<'a> Lesson<'a> {
    /// A module counts for at most its `weights`, and less if its label is doubtful.
    pub fn new(shown: &'a Shown, mut weights: Vec<f32>, width: usize, radius: usize) -> Self {
        for (weight, trust) in weights.iter_mut().zip(&shown.trust) {
            *weight *= MIN_WEIGHT + (1.0 - MIN_WEIGHT) * trust;
        }
        Lesson { shown, mass: tent(&weights, width, radius), weights, width, radius }
    }

    pub fn local_mean(&self, image: &[f32]) -> Vec<f32> {
        local_mean(image, &self.weights, &self.mass, self.width, self.radius)
    }

    /// The mean colour of each label, among the modules that show nearly one symbol alone.
    pub fn palette(&self, channels: &Channels) -> Vec<Color> {
        let Shown { labels: [first, second], shares, colors, .. } = self.shown;
        let (mut stronger, mut weights) = (first.to_vec(), self.weights.clone());
        for (((label, weight), &later), &share) in
            stronger.iter_mut().zip(&mut weights).zip(*second).zip(shares)
        {
            *label = if share > 0.5 { later } else { *label };
            *weight *= (2.0 * share - 1.0).powi(8);
        }
        class_means(channels, &stronger, &weights, *colors)
    }
}
