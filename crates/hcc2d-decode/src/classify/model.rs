//! The colour model: what the light, a lens and a camera did to the modules' colours, and how to undo it.
//!
//! It is fitted to labels that are taken as true, and then applied to give better ones. A photo repeats that
//! on one symbol. A video keeps the model, and labels each new symbol in a single pass.
//!
//! The first stage is a linear equaliser, which sees the samples alone. A later one also sees a guess at each
//! neighbour, and so can take out its bleed without amplifying noise: it is a decision-feedback equaliser.

use std::sync::Arc;

use super::curves::{Bends, bends};
use super::equalizer::{Filter, Neighbors, neighborhoods};
use super::light::{self, Light};
use super::scatter::Scatter;
use super::shown::{Lesson, Shown};
use super::{Channels, Color, Labels};
use crate::sample::Samples;

/// On a screen, light and noise change slowly. They are measured within this many modules.
const SCREEN_RADIUS: usize = 8;

/// The number of modules from which the blur is learnt. The light is then measured against that blur.
const BLUR_TRAINING_MODULES: usize = 1500;

/// The number of modules from which a filter is learnt if it will serve for many frames.
const LASTING_TRAINING_MODULES: usize = 6000;

pub(crate) struct Model {
    /// The colours that the filters aim at.
    palette: Vec<Color>,
    lights: Vec<Light>,
    neighbors: Neighbors,
    stages: Vec<Arc<Stage>>,
}

/// A filter that sharpens the samples, and the scatter of its output.
pub(super) struct Stage {
    filter: Filter,
    pub scatter: Scatter,
    pub bends: Bends,
}

/// A picture's samples after one of a model's stages.
pub(crate) struct Sharpened {
    pub channels: Vec<Vec<f32>>,
    /// These labels hold only where the picture shows one symbol, and not a blend.
    pub labels: Labels,
    pub(super) stage: Arc<Stage>,
}

impl Model {
    /// Makes a model without stages. `evened` are the samples in roughly even light, and get a better estimate.
    pub(super) fn fit_light(
        samples: &Samples,
        evened: &mut Vec<Vec<f32>>,
        palette: Vec<Color>,
        neighbors: Neighbors,
        lesson: &Lesson,
    ) -> Option<Model> {
        let ideal = lesson.shown.painted(&palette, evened.len());
        let terms = neighborhoods(&ideal, &[], neighbors, lesson.width);
        let blurred = Filter::learn(&terms, evened, lesson, BLUR_TRAINING_MODULES)?.apply(&terms, evened);
        let lights = samples
            .channels
            .iter()
            .zip(&blurred)
            .map(|(values, blurred)| Light::measure(values, blurred, lesson));
        let model = Model { palette, lights: lights.collect(), neighbors, stages: Vec::new() };
        *evened = model.evened(samples);
        Some(model)
    }

    /// Adds a stage that is trained on about `modules` modules, and gives its output for the training picture.
    pub(super) fn fit_stage(
        &mut self,
        evened: &Channels,
        guesses: &Channels,
        lesson: &Lesson,
        modules: usize,
    ) -> Option<Sharpened> {
        let ideal = lesson.shown.painted(&self.palette, evened.len());
        let terms = neighborhoods(evened, guesses, self.neighbors, lesson.width);
        let filter = Filter::learn(&terms, &ideal, lesson, modules)?;
        let channels = filter.apply(&terms, &ideal);
        let (scatter, errors) = Scatter::fit(&channels, lesson)?;
        let stage = Arc::new(Stage { filter, bends: bends(&errors, lesson, self.palette.len()), scatter });
        self.stages.push(stage.clone());
        Some(Sharpened { labels: stage.scatter.labels(&channels), channels, stage })
    }

    /// Fits a model of two stages for a video to keep, from a frame and the labels that it showed.
    pub fn fit(samples: &Samples, shown: &Shown, earlier: Option<&Model>) -> Option<Model> {
        let lesson = Lesson::new(shown, samples.seen_within(0), samples.width, SCREEN_RADIUS);
        let mut evened = match earlier {
            Some(earlier) => earlier.evened(samples),
            None => {
                samples.channels.iter().map(|values| light::by_envelope(values, samples.width, 3)).collect()
            }
        };
        // The first palette is kept, so that nothing drifts.
        let palette = earlier.map_or_else(|| lesson.palette(&evened), |own| own.palette.clone());
        let mut model = Model::fit_light(samples, &mut evened, palette, Neighbors::Eight, &lesson)?;
        let first = model.fit_stage(&evened, &[], &lesson, LASTING_TRAINING_MODULES)?;
        model.fit_stage(&evened, &first.settled(shown), &lesson, LASTING_TRAINING_MODULES)?;
        Some(model)
    }

    pub fn apply(&self, samples: &Samples) -> Sharpened {
        self.through(&self.stages[0], samples, &[])
    }

    /// Improves on `first`, given a `guess` that was made from it.
    pub fn apply_again(&self, samples: &Samples, first: &Sharpened, guess: &Shown) -> Sharpened {
        self.through(&self.stages[1], samples, &first.settled(guess))
    }

    fn through(&self, stage: &Arc<Stage>, samples: &Samples, guesses: &Channels) -> Sharpened {
        let evened = self.evened(samples);
        let channels =
            stage.filter.apply(&neighborhoods(&evened, guesses, self.neighbors, samples.width), &evened);
        Sharpened { labels: stage.scatter.labels(&channels), channels, stage: stage.clone() }
    }

    fn evened(&self, samples: &Samples) -> Vec<Vec<f32>> {
        self.lights.iter().zip(&samples.channels).map(|(light, values)| light.evened(values)).collect()
    }
}

impl Sharpened {
    /// The best guess at each module's true colour, for taking its bleed out of its neighbours.
    pub(super) fn settled(&self, guess: &Shown) -> Vec<Vec<f32>> {
        guess.settled(&self.stage.scatter.centers, &self.channels)
    }
}
