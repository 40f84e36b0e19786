//! One filter for each ink, learnt from the labels so far.
//!
//! A filter sees the picture at every half module around the ink's own place. After the first rounds it also
//! sees what the neighbours' inks are believed to be, so that it can take their bleed out.

use nalgebra::{Matrix4, Vector4};

use super::registration::{Landing, Registration, terms_of};
use super::table::{self, Amounts, INKS};
use crate::classify::{Known, Labels, Learner, equalizer, light};
use crate::filters::{local_mean, tent};
use crate::geometry::{Point, point};
use crate::grid::Grid;
use crate::pixels::Scene;
use crate::sample::{Detail, Samples};

/// Modules each way that a filter reaches at most.
const REACH: usize = 2;

/// How far a filter looks, as a squared distance in half modules: in the first rounds, whose labels are too
/// poor to teach many terms, and in the later ones. Only the near places also get the term for black.
const NEAR: isize = 2;
const FAR: isize = 5;
const NEAR_ROUNDS: usize = 2;

/// From this round on, a filter also sees the beliefs about inks that landed within so many modules.
const FIRST_BELIEVING_ROUND: usize = 3;
const BLEED_REACH: f32 = 1.6;

/// Modules each way over which the light is evened out, and over which an ink's density may drift.
const LIGHT_RADIUS: usize = 12;
const DRIFT_RADIUS: usize = 8;

/// A filter is fitted to about this many modules.
const TRAINING_MODULES: usize = 7000;

/// The deviation that the first estimates of an ink's amount are taken to have.
const FIRST_DEVIATION: f32 = 1.0 / 3.0;

/// No label is surer than this, in natural logarithms of odds.
const MAX_CERTAINTY: f32 = 20.0;

/// Scatter is taken as Student's t with this many degrees of freedom, as in the adaptive classifier.
const TAIL: f32 = 8.0;

/// One ink's view of the picture: for each of a module's four half steps, the images of its terms.
struct View {
    ink: usize,
    shift: Point,
    halves: [Vec<Vec<f32>>; 4],
}

pub(crate) struct InkClassifier {
    table: Vec<Amounts>,
    views: Vec<View>,
    width: usize,
    /// 1 for samples that belong to the symbol and lie in the picture, else 0.
    usable: Vec<f32>,
    /// For each ink, the amount that each module is expected to have, given its doubts.
    beliefs: [Vec<f32>; INKS],
    rounds: usize,
    labels: Labels,
}

impl InkClassifier {
    /// `middles` are the colours at the modules' middles on `grid`.
    pub fn new(
        scene: &Scene,
        grid: &Grid,
        middles: &Samples,
        registration: Registration,
        known: &Known,
    ) -> Option<Self> {
        let (Registration { table, landings }, width, usable) =
            (registration, middles.width, middles.seen_within(1));
        let (inside, count) = (middles.seen_within(0), usable.len());
        let mass = tent(&inside, width, LIGHT_RADIUS);
        // What evens out the light across the symbol, for each channel.
        let gain_of = |values: &Vec<f32>| {
            let light = local_mean(values, &inside, &mass, width, LIGHT_RADIUS);
            let mean = light.iter().sum::<f32>() / count as f32;
            light.into_iter().map(|light| mean / light.max(1.0)).collect::<Vec<f32>>()
        };
        let gains: Vec<Vec<f32>> = middles.channels.iter().map(gain_of).collect();
        let images_at = |shift: Point| {
            let samples = Samples::take_shifted(scene, grid, shift, false, Detail::SmoothColor);
            let color = |sample: usize| {
                [0, 1, 2].map(|channel| samples.channels[channel][sample] * gains[channel][sample])
            };
            let terms: Vec<_> = (0..count).map(|sample| terms_of(color(sample))).collect();
            (1..5).map(|term| terms.iter().map(|terms| terms[term]).collect()).collect::<Vec<Vec<f32>>>()
        };
        let (mut views, mut estimates) = (Vec::new(), [(); INKS].map(|()| vec![0.0; count]));
        for ink in table::used(&table) {
            let Landing { shift, coefficients: [constant, factors @ ..], .. } = landings[ink];
            let halves =
                [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]].map(|[x, y]| images_at(shift + point(x, y)));
            for (sample, estimate) in estimates[ink].iter_mut().enumerate() {
                *estimate = constant
                    + halves[0]
                        .iter()
                        .zip(factors)
                        .map(|(image, factor)| image[sample] * factor)
                        .sum::<f32>();
            }
            spread_like_the_palette(
                &mut estimates[ink],
                table.iter().map(|amounts| amounts[ink]),
                known,
                &inside,
            );
            views.push(View { ink, shift, halves });
        }
        let (beliefs, labels) =
            (estimates.clone(), Labels { index: vec![0; count], certainty: vec![0.0; count] });
        let mut classifier = InkClassifier { table, views, width, usable, beliefs, rounds: 0, labels };
        let centers: Vec<Vector4<f32>> = classifier.table.iter().map(|&amounts| amounts.into()).collect();
        classifier.decide(&estimates, &centers, &(Matrix4::identity() / FIRST_DEVIATION), known);
        Some(classifier)
    }

    /// The images that one ink's filter combines, each moved so that it lines up with the modules.
    fn terms<'a>(&'a self, view: &'a View) -> Vec<&'a [f32]> {
        let (width, length) = (self.width as isize, self.usable.len() - 2 * REACH * (self.width + 1));
        let moved = |image: &'a [f32], x: isize, y: isize| {
            &image[((REACH as isize + y) * width + REACH as isize + x) as usize..][..length]
        };
        let square = |reach: isize| (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| (x, y)));
        let mut terms = Vec::new();
        let most = if self.rounds < NEAR_ROUNDS { NEAR } else { FAR };
        for (x, y) in square(FAR.isqrt()).filter(|(x, y)| x * x + y * y <= most) {
            let images = &view.halves[(x & 1) as usize + 2 * (y & 1) as usize];
            terms.extend(
                images
                    .iter()
                    .take(if x * x + y * y <= NEAR { 4 } else { 3 })
                    .map(|image| moved(image, x >> 1, y >> 1)),
            );
        }
        if self.rounds >= FIRST_BELIEVING_ROUND {
            for other in &self.views {
                let is_near = |&(x, y): &(isize, isize)| {
                    (x, y) != (0, 0)
                        && (point(x as f32, y as f32) + other.shift - view.shift).length() <= BLEED_REACH
                };
                terms.extend(
                    square(REACH as isize)
                        .filter(is_near)
                        .map(|(x, y)| moved(&self.beliefs[other.ink], x, y)),
                );
            }
        }
        terms
    }

    /// Labels each module with the nearest of `centers`, in the metric that `whitening` gives, and updates
    /// the beliefs. Returns how many labels changed.
    fn decide(
        &mut self,
        estimates: &[Vec<f32>; INKS],
        centers: &[Vector4<f32>],
        whitening: &Matrix4<f32>,
        known: &Known,
    ) -> usize {
        // Where an ink is missing, two colours are the same, and the later stands for both.
        let distinct =
            (0..centers.len()).filter(|&index| !self.table[index + 1..].contains(&self.table[index]));
        let classes: Vec<(usize, Vector4<f32>)> =
            distinct.map(|index| (index, whitening * centers[index])).collect();
        let mut changed = 0;
        for (sample, &usable) in self.usable.iter().enumerate() {
            let seen = whitening * Vector4::from_fn(|ink, _| estimates[ink][sample]);
            let (mut best, mut second, mut total, mut belief) = ((0, 0.0), 0.0_f32, 0.0, Vector4::zeros());
            for &(index, center) in &classes {
                let chance = (1.0 + (seen - center).norm_squared() / TAIL)
                    .recip()
                    .powi((TAIL as i32 + INKS as i32) / 2);
                second = second.max(chance.min(best.1));
                best = if chance > best.1 { (index, chance) } else { best };
                (total, belief) = (total + chance, belief + Vector4::from(self.table[index]) * chance);
            }
            let belief = known.index[sample]
                .map_or(belief / total.max(f32::MIN_POSITIVE), |index| self.table[usize::from(index)].into());
            (0..INKS).for_each(|ink| self.beliefs[ink][sample] = usable * belief[ink]);
            changed += usize::from(usable > 0.0 && usize::from(self.labels.index[sample]) != best.0);
            self.labels.index[sample] = best.0 as u8;
            let odds = (best.1 / second).ln();
            self.labels.certainty[sample] = if odds > 0.0 { usable * odds.min(MAX_CERTAINTY) } else { 0.0 };
        }
        changed
    }
}

impl Learner for InkClassifier {
    fn labels(&self) -> &Labels {
        &self.labels
    }

    fn refine(&mut self, known: &Known) -> Option<usize> {
        let (index, weights) = self.labels.training_set(known, &self.usable);
        let (width, first) = (self.width, REACH * (self.width + 1));
        let mass = tent(&weights, width, DRIFT_RADIUS);
        let mut estimates = [(); INKS].map(|()| vec![0.0; index.len()]);
        for view in &self.views {
            let ideal: Vec<f32> =
                index.iter().map(|&label| self.table[usize::from(label)][view.ink]).collect();
            let fitted = equalizer::best_combinations(
                &self.terms(view),
                std::slice::from_ref(&ideal),
                &weights,
                width,
                TRAINING_MODULES,
            )?;
            estimates[view.ink] =
                light::without_drift(&fitted[0], &ideal, &weights, &mass, width, DRIFT_RADIUS);
        }

        let seen = |sample: usize| Vector4::from_fn(|ink, _| estimates[ink][sample]);
        // The filters leave the outermost rows alone.
        let samples = || {
            (first..index.len() - first).map(|sample| (sample, usize::from(index[sample]), weights[sample]))
        };
        let mut sums: Vec<(Vector4<f32>, f32)> =
            self.table.iter().map(|&amounts| (amounts.into(), 1.0)).collect();
        samples().for_each(|(sample, label, weight)| {
            sums[label] = (sums[label].0 + seen(sample) * weight, sums[label].1 + weight)
        });
        let centers: Vec<Vector4<f32>> = sums.iter().map(|&(sum, weight)| sum / weight).collect();
        let (mut scatter, mut total) = (Matrix4::zeros(), 0.0);
        for (sample, label, weight) in samples().step_by(3) {
            let error = seen(sample) - centers[label];
            (scatter, total) = (scatter + error * error.transpose() * weight, total + weight);
        }
        let whitening = (scatter / total + Matrix4::identity() * 1e-4).cholesky()?.l().try_inverse()?;
        self.rounds += 1;
        Some(self.decide(&estimates, &centers, &whitening, known))
    }
}

/// Gives the data modules' `estimates` the mean and deviation that the palette's `amounts` have. The strips,
/// which they were fitted to, have white paper beside them, and so come out lighter than the data.
fn spread_like_the_palette(
    estimates: &mut [f32],
    amounts: impl Iterator<Item = f32>,
    known: &Known,
    inside: &[f32],
) {
    let moments = |values: Vec<f32>| {
        let mean = values.iter().sum::<f32>() / values.len() as f32;
        (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / values.len() as f32).sqrt())
    };
    let data = (0..estimates.len()).filter(|&sample| inside[sample] > 0.0 && known.index[sample].is_none());
    let ((from, deviation), (to, wanted)) =
        (moments(data.map(|sample| estimates[sample]).collect()), moments(amounts.collect()));
    estimates
        .iter_mut()
        .for_each(|estimate| *estimate = to + (*estimate - from) * wanted / deviation.max(1e-6));
}
