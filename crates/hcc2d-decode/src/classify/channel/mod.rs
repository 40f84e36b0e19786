//! What a screen and a camera do to the colours at one place in the picture.
//!
//! In a video that stays the same from one symbol to the next. So the symbols that were read teach it,
//! and the next one is labelled in a single pass, with none of the adaptive classifier's rounds.

mod ramp;
mod refit;
mod shown;
mod stage;
mod unblend;

use std::sync::Arc;

pub(crate) use self::ramp::Ramp;
pub(crate) use self::shown::Shown;
pub(crate) use self::stage::Sharpened;
use self::stage::{Lesson, RADIUS, Stage};
pub(crate) use self::unblend::{Unblended, unblend};
use super::equalizer::{Neighbors, best_combinations, neighborhoods};
use super::light::{self, Light};
use super::{Channels, Color};
use crate::sample::Samples;

/// The blur that the light is measured against needs only this many modules.
const BLUR_TRAINING_MODULES: usize = 1500;

pub(crate) struct Channel {
    /// The colours that the filters aim at. They are kept from the first lesson, so that nothing drifts.
    palette: Vec<Color>,
    lights: Vec<Light>,
    /// The first stage sees the samples alone. The second also sees a guess at each neighbour, and so can
    /// take out its bleed, and the noise that the two share.
    stages: [Arc<Stage>; 2],
}

impl Channel {
    /// Learns from a frame and what it showed, starting from the `earlier` channel if there is one.
    pub fn learn(
        samples: &Samples,
        shown: &Shown,
        colors: usize,
        earlier: Option<&Channel>,
    ) -> Option<Channel> {
        let lesson = Lesson::new(samples, shown, colors);
        let Lesson { weights, mass, width, .. } = &lesson;
        let evened = match earlier {
            Some(earlier) => even_out(&earlier.lights, samples),
            None => samples.channels.iter().map(|values| light::by_envelope(values, *width, 3)).collect(),
        };
        let palette =
            earlier.map_or_else(|| shown.palette(&evened, weights, colors), |own| own.palette.clone());
        let ideal = shown.painted(&palette, evened.len());
        let blurred =
            best_combinations(&terms(&ideal, &[], *width), &evened, weights, *width, BLUR_TRAINING_MODULES)?;
        let light = |(values, blurred): (&Vec<f32>, &Vec<f32>)| {
            Light::measure(values, blurred, weights, mass, *width, RADIUS)
        };
        let lights: Vec<Light> = samples.channels.iter().zip(&blurred).map(light).collect();
        let evened = even_out(&lights, samples);

        let (first, sharp) = Stage::learn(&terms(&evened, &[], *width), &ideal, &lesson)?;
        let guesses = first.settled(&sharp, shown);
        let (second, _) = Stage::learn(&terms(&evened, &guesses, *width), &ideal, &lesson)?;
        Some(Channel { palette, lights, stages: [first.into(), second.into()] })
    }

    pub fn sharpen(&self, samples: &Samples) -> Sharpened {
        self.through(&self.stages[0], samples, &[])
    }

    /// A better result than `first`, given a `guess` that was made from it.
    pub fn sharpen_again(&self, samples: &Samples, first: &Sharpened, guess: &Shown) -> Sharpened {
        self.through(&self.stages[1], samples, &first.stage.settled(&first.channels, guess))
    }

    fn through(&self, stage: &Arc<Stage>, samples: &Samples, guesses: &Channels) -> Sharpened {
        let evened = even_out(&self.lights, samples);
        Sharpened::new(stage.filter.apply(&terms(&evened, guesses, samples.width), &evened), stage)
    }
}

fn terms<'a>(inputs: &'a Channels, guesses: &'a Channels, width: usize) -> Vec<&'a [f32]> {
    neighborhoods(inputs, guesses, Neighbors::Eight, width)
}

fn even_out(lights: &[Light], samples: &Samples) -> Vec<Vec<f32>> {
    lights.iter().zip(&samples.channels).map(|(light, values)| light.evened(values)).collect()
}
