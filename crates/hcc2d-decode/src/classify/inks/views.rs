//! The colour model's inputs for a print: one filter for each ink, around that ink's own place.
//!
//! A filter sees the picture at every half module around the place where its ink landed. After the first rounds
//! it also sees the guessed inks of the neighbours, so that it can subtract their bleed.

use super::registration::{Landing, Registration, terms_of};
use super::table::{self, Amounts, BLACK, INKS};
use crate::classify::equalizer::Filter;
use crate::classify::scatter::Scatter;
use crate::classify::shown::Lesson;
use crate::classify::{Color, Labels, euclidean};
use crate::filters::{combine, local_mean, tent};
use crate::geometry::{Point, point};
use crate::grid::Grid;
use crate::pixels::Scene;
use crate::sample::{Detail, Samples};

/// A filter reaches at most this many modules in each direction.
const REACH: usize = 2;

/// How far a filter looks, as a squared distance in half modules. The first rounds stay near, as their labels
/// are too poor to train many terms. Only the near places also get a term for black.
const NEAR: isize = 2;
const FAR: isize = 5;
const NEAR_ROUNDS: usize = 2;

/// From this round on, a filter also sees the guesses at the inks that landed nearby.
const FIRST_BELIEVING_ROUND: usize = 3;
const BLEED_REACH: f32 = 1.6;

/// The light is evened out over this many modules in each direction.
const LIGHT_RADIUS: usize = 12;

/// A filter is fitted to about this many modules.
const TRAINING_MODULES: usize = 7000;

/// The share of black that is added to each coloured ink. More adds its noise, and less lets it pass for a colour.
const BLACK_SHARE: f32 = 0.65;

/// One ink's view of the picture: for each of a module's four half steps, the images of its terms.
struct View {
    ink: usize,
    shift: Point,
    halves: [Vec<Vec<f32>>; 4],
}

pub(crate) struct InkViews {
    table: Vec<Amounts>,
    views: Vec<View>,
    /// For each ink, the amount that each module seems to have.
    estimates: Vec<Vec<f32>>,
}

impl InkViews {
    /// `middles` are the colours at the modules' middles on `grid`.
    pub fn new(scene: &Scene, grid: &Grid, middles: &Samples, registration: Registration) -> Self {
        let (Registration { table, landings }, width) = (registration, middles.width);
        let (inside, count) = (middles.seen_within(0), width * width);
        let mass = tent(&inside, width, LIGHT_RADIUS);
        // Gives the gain that evens out one channel's light across the symbol.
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
        let (mut views, mut estimates) = (Vec::new(), vec![vec![0.0; count]; INKS]);
        let ones = vec![1.0; count];
        for ink in table::used(&table) {
            let Landing { shift, coefficients, .. } = landings[ink];
            let halves =
                [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]].map(|[x, y]| images_at(shift + point(x, y)));
            let terms: Vec<&[f32]> = [&ones].into_iter().chain(&halves[0]).map(Vec::as_slice).collect();
            combine(&terms, &coefficients, &mut estimates[ink]);
            views.push(View { ink, shift, halves });
        }
        InkViews { table, views, estimates }
    }

    /// The labels that the registration's estimates give.
    pub(in crate::classify) fn first_labels(&self) -> Labels {
        let palette: Vec<Color> =
            self.table.iter().map(|own| [0, 1, 2].map(|ink| own[ink] + BLACK_SHARE * own[BLACK])).collect();
        euclidean::classify(&self.darkness(), &palette)
    }

    /// The amounts of the three coloured inks, in register. Black adds to all three.
    fn darkness(&self) -> Vec<Vec<f32>> {
        let with_black = |own: &Vec<f32>| {
            own.iter().zip(&self.estimates[BLACK]).map(|(own, black)| own + BLACK_SHARE * black).collect()
        };
        self.estimates[..BLACK].iter().map(with_black).collect()
    }

    /// Learns each ink's filter from `lesson`, after so many earlier `rounds`, and gives the new labels.
    pub(in crate::classify) fn fit(&mut self, lesson: &Lesson, rounds: usize) -> Option<Labels> {
        let (ideal, beliefs) =
            (lesson.shown.painted(&self.table, INKS), lesson.shown.settled(&self.table, &self.estimates));
        for view in &self.views {
            let (terms, own) = (self.terms(view, &beliefs, lesson.width, rounds), view.ink..view.ink + 1);
            let filter = Filter::learn(&terms, &ideal[own.clone()], lesson, TRAINING_MODULES)?;
            let mut estimate = filter.apply(&terms, &self.estimates[own]).pop()?;
            let errors: Vec<f32> =
                estimate.iter().zip(&ideal[view.ink]).map(|(own, ideal)| own - ideal).collect();
            estimate.iter_mut().zip(lesson.local_mean(&errors)).for_each(|(own, drift)| *own -= drift);
            self.estimates[view.ink] = estimate;
        }
        let darkness = self.darkness();
        let (mut scatter, _) = Scatter::fit(&darkness, lesson)?;
        // Where an ink is missing, two colours are the same, and the bit that tells them apart stays uncertain.
        for (index, amounts) in self.table.iter().enumerate() {
            scatter.centers[index] = scatter.centers[self.table.iter().position(|own| own == amounts)?];
        }
        Some(scatter.labels(&darkness))
    }

    /// The images that one ink's filter combines, each moved so that it lines up with the modules.
    fn terms<'a>(
        &self,
        view: &'a View,
        beliefs: &'a [Vec<f32>],
        width: usize,
        rounds: usize,
    ) -> Vec<&'a [f32]> {
        let (width, length) = (width as isize, width * width - 2 * REACH * (width + 1));
        let moved = |image: &'a [f32], x: isize, y: isize| {
            &image[((REACH as isize + y) * width + REACH as isize + x) as usize..][..length]
        };
        let square = |reach: isize| (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| (x, y)));
        let mut terms = Vec::new();
        let most = if rounds < NEAR_ROUNDS { NEAR } else { FAR };
        for (x, y) in square(FAR.isqrt()).filter(|(x, y)| x * x + y * y <= most) {
            let images = &view.halves[(x & 1) as usize + 2 * (y & 1) as usize];
            terms.extend(
                images
                    .iter()
                    .take(if x * x + y * y <= NEAR { 4 } else { 3 })
                    .map(|image| moved(image, x >> 1, y >> 1)),
            );
        }
        if rounds >= FIRST_BELIEVING_ROUND {
            for other in &self.views {
                let is_near = |&(x, y): &(isize, isize)| {
                    (x, y) != (0, 0)
                        && (point(x as f32, y as f32) + other.shift - view.shift).length() <= BLEED_REACH
                };
                terms.extend(
                    square(REACH as isize).filter(is_near).map(|(x, y)| moved(&beliefs[other.ink], x, y)),
                );
            }
        }
        terms
    }
}
