//! The classifier that learns from its own decisions (decision-directed training).
//!
//! Each round takes the current labels as true, fits the colour model to them, and decides again. Most labels
//! are right, so the model is nearly right, and the next labels are better.

use hcc2d_spec::Palette;
use hcc2d_spec::header::Header;

use super::equalizer::Neighbors;
use super::inks::InkViews;
use super::model::{Model, Sharpened};
use super::shown::{Lesson, Shown};
use super::{Known, Labels, euclidean, light, palette};
use crate::filters::{highest, local_mean, lowest, tent};
use crate::sample::{MARGIN, Samples};

/// A photo's light is measured within this many modules, as a shadow may be sharp. Ink density drifts more slowly.
const LIGHT_RADIUS: usize = 4;
const DENSITY_RADIUS: usize = 8;

/// About a hundred modules for each coefficient of a filter. More would only cost time.
const TRAINING_MODULES: usize = 3500;

/// Early labels are too often wrong to subtract from their neighbours, as that would spread their errors.
const ROUNDS_BEFORE_FEEDBACK: usize = 2;

/// A row or column of data with at least [`MIN_LINE`] modules changes colour more often than this.
const MAX_BLANK_CHANGES: usize = 2;
const MIN_LINE: usize = 21;

/// How the first labels are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seed {
    /// The light is taken from the local extremes, and the palette from the strips.
    Envelope,
    /// The light is taken from the local mean and deviation, after sharpening.
    Moments,
    /// As `Envelope`, but with the standard colours of Model 1, for when the strips are lost or blurred.
    Model1,
    /// The same with Model 2.
    Model2,
}

/// What the model sees of a symbol.
enum Inputs {
    /// The modules' colours with the light taken out, and what the last round made of them.
    Colors { evened: Vec<Vec<f32>>, neighbors: Neighbors, last: Option<Sharpened> },
    /// Each ink of a print where it landed.
    Inks(InkViews),
}

pub(crate) struct Adaptive<'a> {
    samples: &'a Samples,
    inputs: Inputs,
    /// 1 for samples that belong to the symbol and lie in the picture, else 0.
    usable: Vec<f32>,
    rounds: usize,
    pub labels: Labels,
}

impl<'a> Adaptive<'a> {
    /// `neighbors` says whose guessed colours are subtracted from each module.
    pub fn new(
        samples: &'a Samples,
        header: Header,
        known: &Known,
        seed: Seed,
        neighbors: Neighbors,
    ) -> Self {
        let (width, mode) = (samples.width, header.mode());
        let usable = samples.seen_within(usize::from(mode.is_colored()));

        // With more colours, it takes a wider window to be sure of holding the extremes.
        let even_out = |values: &Vec<f32>| match seed {
            Seed::Moments => light::by_moments(&sharpened(values, width), &usable, width, 6),
            _ => light::by_envelope(values, width, if mode.is_colored() { 3 } else { 2 }),
        };
        let evened: Vec<Vec<f32>> = samples.channels.iter().map(even_out).collect();
        // Only data modules use all colours equally. Half of a small symbol is black and white patterns.
        let is_data = |index: usize| usable[index] > 0.0 && known.index[index].is_none();
        let standard =
            |model: Palette| palette::fitted(model.colors(mode).unwrap_or_default(), &evened, is_data);
        let palette = match seed {
            Seed::Model1 => standard(Palette::Model1),
            Seed::Model2 => standard(Palette::Model2),
            Seed::Envelope | Seed::Moments => palette::measure(&evened, header),
        };
        let labels = euclidean::classify(&evened, &palette);
        Adaptive {
            samples,
            inputs: Inputs::Colors { evened, neighbors, last: None },
            usable,
            rounds: 0,
            labels,
        }
    }

    pub fn of_print(samples: &'a Samples, views: InkViews) -> Self {
        let (labels, usable) = (views.first_labels(), samples.seen_within(1));
        Adaptive { samples, inputs: Inputs::Inks(views), usable, rounds: 0, labels }
    }

    /// Runs one round. Returns how many labels changed, or `None` if the samples allow no fit.
    pub fn refine(&mut self, known: &Known) -> Option<usize> {
        let (mut taught, mut weights) = (self.labels.clone(), self.usable.clone());
        taught.confirm(known);
        // A known module that clearly shows another colour has been damaged.
        for (sample, trust) in self.labels.trust().into_iter().enumerate() {
            weights[sample] *=
                if taught.index[sample] == self.labels.index[sample] { 1.0 } else { 1.0 - 0.9 * trust };
        }
        let radius = if matches!(self.inputs, Inputs::Inks(_)) { DENSITY_RADIUS } else { LIGHT_RADIUS };
        let shown = Shown::whole(&taught);
        let lesson = Lesson::new(&shown, weights, self.samples.width, radius);
        let mut labels = match &mut self.inputs {
            Inputs::Inks(views) => views.fit(&lesson, self.rounds)?,
            Inputs::Colors { evened, neighbors, last } => {
                let mut model =
                    Model::fit_light(self.samples, evened, lesson.palette(evened), *neighbors, &lesson)?;
                let trusted = last.as_ref().filter(|_| self.rounds >= ROUNDS_BEFORE_FEEDBACK);
                let guesses = trusted.map_or(Vec::new(), |last| last.settled(&shown));
                std::mem::take(
                    &mut last.insert(model.fit_stage(evened, &guesses, &lesson, TRAINING_MODULES)?).labels,
                )
            }
        };
        labels.weigh(&self.credibility(&labels));
        let is_changed =
            |&sample: &usize| self.usable[sample] > 0.0 && labels.index[sample] != self.labels.index[sample];
        let changed = (0..self.usable.len()).filter(is_changed).count();
        (self.labels, self.rounds) = (labels, self.rounds + 1);
        Some(changed)
    }

    /// Gives each label a weight of 1, or 0 where the picture shows no data, however clear its colour is.
    fn credibility(&self, labels: &Labels) -> Vec<f32> {
        // Masking keeps data from forming patches of one colour, so such a patch is a blot, a logo or glare.
        let (width, radius) = (self.samples.width, if labels.certainty.len() == 1 { 2 } else { 1 });
        let index: Vec<f32> = labels.index.iter().map(|&index| index.into()).collect();
        let (high, low) = (highest(&index, width, radius), lowest(&index, width, radius));
        let spread: Vec<f32> = high.iter().zip(low).map(|(high, low)| high - low).collect();
        let mut factors = lowest(&spread, width, radius);
        factors.iter_mut().zip(&self.usable).for_each(|(factor, usable)| *factor = factor.min(*usable));

        // A row or column that is nearly all one colour was never printed, was cut off, or is a streak.
        let inside = MARGIN..if self.samples.height < MIN_LINE + 2 * MARGIN { 0 } else { width - MARGIN };
        for (line_step, step) in [(width, 1), (1, width)] {
            for line in inside.clone() {
                let samples = || inside.clone().map(move |along| line * line_step + along * step);
                let mut changes =
                    samples().skip(1).filter(|&sample| labels.index[sample] != labels.index[sample - step]);
                if changes.nth(MAX_BLANK_CHANGES).is_none() {
                    samples().for_each(|sample| factors[sample] = 0.0);
                }
            }
        }
        factors
    }
}

/// An unsharp mask, which gives isolated modules back some of their contrast.
fn sharpened(values: &[f32], width: usize) -> Vec<f32> {
    let ones = vec![1.0; values.len()];
    let blurred = local_mean(values, &ones, &tent(&ones, width, 1), width, 1);
    values.iter().zip(blurred).map(|(value, blurred)| value + 1.5 * (value - blurred)).collect()
}
