//! The classifier that learns from its own decisions.
//!
//! Each round takes the current labels as true, and from them measures the local light, the bleed
//! between neighbours and the shape of each colour's scatter. Then it decides again. Most labels are
//! right, so the measurements are nearly right, and the next labels are better.

use hcc2d_spec::Palette;
use hcc2d_spec::header::Header;

use super::equalizer::{Neighbors, fit, neighborhoods};
use super::nearest::nearest;
use super::scatter::{certainty_of, whitening};
use super::{Channels, Color, Known, Labels, Learner, class_means, euclidean, light, palette};
use crate::filters::{highest, local_mean, lowest, tent};
use crate::sample::{MARGIN, Samples};

/// The light is measured under a tent of this radius, in modules: about 50 modules' worth.
const LIGHT_RADIUS: usize = 4;

/// Early labels are too often wrong to stand for their modules in [`Adaptive::feedback`].
const ROUNDS_BEFORE_FEEDBACK: usize = 2;

/// From this certainty on, a neighbour is taken to have exactly its label's colour.
pub(super) const FEEDBACK_CERTAINTY: f32 = 5.0;

/// A line of data changes colour more often than this, if it has [`MIN_LINE`] modules.
const MAX_BLANK_CHANGES: usize = 2;
const MIN_LINE: usize = 21;

/// How the first labels are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seed {
    /// Light from the local extremes, and the palette from the strips.
    Envelope,
    /// Light from the local mean and deviation, after sharpening.
    Moments,
    /// Light from the local extremes, and the colours of Model 1, for when the strips are lost or blurred.
    Model1,
    /// The same with Model 2.
    Model2,
}

pub(crate) struct Adaptive<'a> {
    samples: &'a Samples,
    /// 1 for samples that belong to the symbol and lie in the picture, else 0.
    usable: Vec<f32>,
    /// The samples with the light taken out.
    evened: Vec<Vec<f32>>,
    /// Those whose guessed colours are taken out of a module.
    pub neighbors: Neighbors,
    /// The palette among the evened samples.
    palette: Vec<Color>,
    /// The last round's samples with the bleed taken out too.
    sharp: Vec<Vec<f32>>,
    rounds: usize,
    pub labels: Labels,
}

impl<'a> Adaptive<'a> {
    pub fn new(samples: &'a Samples, header: Header, known: &Known, seed: Seed) -> Self {
        let (width, mode) = (samples.width, header.mode());
        let usable = samples.seen_within(usize::from(mode.is_colored()));

        // With more colours, it takes a wider window to be sure of holding the extremes.
        let even_out = |values: &Vec<f32>| match seed {
            Seed::Moments => light::by_moments(&sharpened(values, width), &usable, width, 6),
            _ => light::by_envelope(values, width, if mode.is_colored() { 3 } else { 2 }),
        };
        let evened: Vec<Vec<f32>> = samples.channels.iter().map(even_out).collect();
        // Only data modules hold every colour alike. Half of a small symbol is black and white patterns.
        let is_data = |index: usize| usable[index] > 0.0 && known.index[index].is_none();
        let standard =
            |model: Palette| palette::fitted(model.colors(mode).unwrap_or_default(), &evened, is_data);
        let palette = match seed {
            Seed::Model1 => standard(Palette::Model1),
            Seed::Model2 => standard(Palette::Model2),
            Seed::Envelope | Seed::Moments => palette::measure(&evened, header),
        };
        let labels = euclidean::classify(&evened, &palette);
        let neighbors = Neighbors::Four;
        Adaptive { samples, usable, evened, neighbors, palette, labels, rounds: 0, sharp: Vec::new() }
    }

    /// The best guess at each module's true colour, for taking its bleed out of its neighbours.
    /// That amplifies no noise, as sharpening does, but it spreads errors, so the first rounds go without.
    fn feedback(&self, known: &Known, ideal: &Channels) -> Vec<Vec<f32>> {
        if self.rounds < ROUNDS_BEFORE_FEEDBACK {
            return Vec::new();
        }
        let mut guesses = self.sharp.clone();
        for (guesses, ideal) in guesses.iter_mut().zip(ideal) {
            for (sample, guess) in guesses.iter_mut().enumerate() {
                let trust = match known.index[sample] {
                    Some(_) => 1.0,
                    None => (self.labels.certainty[sample] / FEEDBACK_CERTAINTY).min(1.0),
                };
                *guess += (ideal[sample] - *guess) * trust;
            }
        }
        guesses
    }

    /// A row or column that is nearly all one colour was never printed, was cut off, or is a streak.
    fn doubt_blank_lines(&mut self) {
        let width = self.samples.width;
        let inside = MARGIN..width - MARGIN;
        if self.samples.height < MIN_LINE + 2 * MARGIN {
            return;
        }
        for (line_step, step) in [(width, 1), (1, width)] {
            for line in inside.clone() {
                let samples = || inside.clone().map(move |along| line * line_step + along * step);
                let label = |sample: usize| self.labels.index[sample];
                if samples().skip(1).filter(|&sample| label(sample) != label(sample - step)).count()
                    <= MAX_BLANK_CHANGES
                {
                    samples().for_each(|sample| self.labels.certainty[sample] = 0.0);
                }
            }
        }
    }

    /// A patch of one colour is a blot, a logo or a glare, however clear the colour: masking keeps data from making any.
    fn doubt_blank_patches(&mut self) {
        let (width, radius) = (self.samples.width, if self.palette.len() == 2 { 2 } else { 1 });
        let index: Vec<f32> = self.labels.index.iter().map(|&index| index.into()).collect();
        let spread: Vec<f32> = highest(&index, width, radius)
            .iter()
            .zip(lowest(&index, width, radius))
            .map(|(high, low)| high - low)
            .collect();
        for (certainty, spread) in self.labels.certainty.iter_mut().zip(lowest(&spread, width, radius)) {
            *certainty *= spread.min(1.0);
        }
    }
}

impl Learner for Adaptive<'_> {
    fn labels(&self) -> &Labels {
        &self.labels
    }

    fn refine(&mut self, known: &Known) -> Option<usize> {
        let width = self.samples.width;
        let (index, weights) = self.labels.training_set(known, &self.usable);
        self.palette = class_means(&self.evened, &index, &weights, &self.palette);
        let paint =
            |channel: usize| index.iter().map(|&label| self.palette[usize::from(label)][channel]).collect();
        let ideal: Vec<Vec<f32>> = (0..self.evened.len()).map(paint).collect();

        let blurred = fit(&neighborhoods(&ideal, &[], self.neighbors, width), &self.evened, &weights, width)?;
        let mass = tent(&weights, width, LIGHT_RADIUS);
        for (channel, values) in self.samples.channels.iter().enumerate() {
            self.evened[channel] =
                light::by_labels(values, &blurred[channel], &weights, &mass, width, LIGHT_RADIUS);
        }

        let guesses = self.feedback(known, &ideal);
        let sharp =
            fit(&neighborhoods(&self.evened, &guesses, self.neighbors, width), &ideal, &weights, width)?;
        let centers = class_means(&sharp, &index, &weights, &self.palette);
        let found = nearest(
            &sharp,
            &centers,
            &whitening(&sharp, |sample| centers[usize::from(index[sample])], &weights)?,
        );

        // Noise is not even either: glare and deep shade have more.
        let axes = sharp.len() as f32;
        let noise = local_mean(&found.distance, &weights, &mass, width, LIGHT_RADIUS);
        let (mut certainty, mut changed) = (vec![0.0; noise.len()], 0);
        for (sample, &usable) in self.usable.iter().enumerate() {
            certainty[sample] =
                usable * certainty_of(found.lead[sample], found.distance[sample], noise[sample], axes);
            changed += usize::from(usable > 0.0 && found.index[sample] != self.labels.index[sample]);
        }
        self.labels = Labels { certainty, index: found.index };
        (self.sharp, self.rounds) = (sharp, self.rounds + 1);
        self.doubt_blank_patches();
        self.doubt_blank_lines();
        Some(changed)
    }
}

/// An unsharp mask, which gives isolated modules back some of their contrast.
fn sharpened(values: &[f32], width: usize) -> Vec<f32> {
    let ones = vec![1.0; values.len()];
    let blurred = local_mean(values, &ones, &tent(&ones, width, 1), width, 1);
    values.iter().zip(blurred).map(|(value, blurred)| value + 1.5 * (value - blurred)).collect()
}
