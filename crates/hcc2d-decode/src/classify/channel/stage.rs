//! A filter that sharpens the samples, and what its output looks like.

use std::sync::Arc;

use multiversion::multiversion;

use super::Shown;
use crate::classify::equalizer::Filter;
use crate::classify::nearest::{Metric, Nearest, nearest};
use crate::classify::scatter::{certainty_of, whitening};
use crate::classify::{Channels, Color, Labels, color_at};
use crate::filters::{local_mean, tent};
use crate::sample::Samples;

/// Light and noise are measured under a tent of this radius, in modules. On a screen they change slowly.
pub(super) const RADIUS: usize = 8;

/// A filter serves for many frames, so it is worth more training than the adaptive classifier's.
const TRAINING_MODULES: usize = 6000;

/// Leaving the doubtful modules out would hide the very bleed that made them so.
const MIN_WEIGHT: f32 = 0.3;

/// What a frame showed, and how much each module counts.
pub(super) struct Lesson<'a> {
    shown: &'a Shown<'a>,
    pub weights: Vec<f32>,
    /// The sum of the weights around each module.
    pub mass: Vec<f32>,
    pub width: usize,
    colors: usize,
}

impl<'a> Lesson<'a> {
    pub fn new(samples: &Samples, shown: &'a Shown, colors: usize) -> Self {
        let mut weights = samples.seen_within(0);
        weights.iter_mut().zip(&shown.trust).for_each(|(weight, trust)| *weight *= trust.max(MIN_WEIGHT));
        Lesson { shown, mass: tent(&weights, samples.width, RADIUS), weights, width: samples.width, colors }
    }
}

pub(super) struct Stage {
    pub filter: Filter,
    pub centers: Vec<Color>,
    pub metric: Metric,
    /// At each place, the mean squared distance of a sample from its true colour.
    pub noise: Vec<f32>,
    /// Real colours clip, so each pair blends along its own curve. For each first and second colour, these are
    /// its departures from the usual curve, as multiples of the two [`bend_shapes`].
    pub bends: Vec<[Color; 2]>,
}

/// Two curves in a blend's share that vanish at both ends: an arch, and a wave.
fn bend_shapes(share: f32) -> [f32; 2] {
    let arch = share * (1.0 - share);
    [arch, arch * (2.0 * share - 1.0)]
}

impl Stage {
    /// The stage, and its output for the frame that taught it.
    pub fn learn(terms: &[&[f32]], ideal: &Channels, lesson: &Lesson) -> Option<(Stage, Vec<Vec<f32>>)> {
        let Lesson { shown, weights, mass, width, colors } = lesson;
        let filter = Filter::learn(terms, ideal, weights, *width, TRAINING_MODULES)?;
        let sharp = filter.apply(terms, ideal);
        let centers = shown.palette(&sharp, weights, *colors);
        let mut errors = shown.painted(&centers, sharp.len());
        for (errors, seen) in errors.iter_mut().zip(&sharp) {
            errors.iter_mut().zip(seen).for_each(|(truth, seen)| *truth = seen - *truth);
        }
        let metric = whitening(&errors, |_| [0.0; 3], weights)?;
        let distances = nearest(&errors, &[[0.0; 3]], &metric).distance;
        let noise = local_mean(&distances, weights, mass, *width, RADIUS);
        Some((Stage { filter, centers, metric, noise, bends: bends(&errors, lesson) }, sharp))
    }

    /// The colours of `guess` where it can be trusted, and else those that were `seen`.
    pub fn settled(&self, seen: &Channels, guess: &Shown) -> Vec<Vec<f32>> {
        let mut channels = guess.painted(&self.centers, seen.len());
        for (values, seen) in channels.iter_mut().zip(seen) {
            for ((value, seen), trust) in values.iter_mut().zip(seen).zip(&guess.trust) {
                *value = seen + (*value - seen) * trust;
            }
        }
        channels
    }
}

fn bends(errors: &Channels, Lesson { shown, weights, colors, .. }: &Lesson) -> Vec<[Color; 2]> {
    /// Each bend is drawn to zero with the weight of about ten modules.
    const PRIORS: [f32; 2] = [0.3, 0.06];
    let mut sums = vec![PRIORS.map(|prior| ([0.0; 3], prior)); colors * colors];
    for (sample, &share) in shown.shares.iter().enumerate().filter(|&(_, &share)| share > 0.0 && share < 1.0)
    {
        let ([first, second], error) =
            (shown.labels.map(|labels| usize::from(labels[sample])), color_at(errors, sample));
        // The same blend, seen from its other end, teaches the reverse pair.
        for (pair, share) in [(first * colors + second, share), (second * colors + first, 1.0 - share)] {
            for ((sum, total), shape) in sums[pair].iter_mut().zip(bend_shapes(share)) {
                (0..3).for_each(|channel| sum[channel] += weights[sample] * shape * error[channel]);
                *total += weights[sample] * shape * shape;
            }
        }
    }
    sums.into_iter().map(|pair| pair.map(|(sum, total)| sum.map(|sum| sum / total))).collect()
}

/// A frame's samples after one of a channel's stages.
pub(crate) struct Sharpened {
    pub channels: Vec<Vec<f32>>,
    /// These are right where the frame shows one symbol.
    pub labels: Labels,
    pub(super) stage: Arc<Stage>,
}

impl Sharpened {
    pub(super) fn new(channels: Vec<Vec<f32>>, stage: &Arc<Stage>) -> Sharpened {
        let found = nearest(&channels, &stage.centers, &stage.metric);
        let certainty = certainties(&found, &stage.noise, channels.len() as f32);
        Sharpened { channels, labels: Labels { index: found.index, certainty }, stage: stage.clone() }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn certainties(found: &Nearest, noise: &[f32], axes: f32) -> Vec<f32> {
    let mut certainties = found.lead.clone();
    for ((lead, &distance), &noise) in certainties.iter_mut().zip(&found.distance).zip(noise) {
        *lead = certainty_of(*lead, distance, noise, axes);
    }
    certainties
}
