//! Labels a symbol's samples and corrects its blocks, round after round.

use super::Trace;
use super::plan::Labeling;
use crate::classify::adaptive::{Adaptive, Seed};
use crate::classify::inks::{self, InkClassifier, Registration};
use crate::classify::{Color, Known, Labels, Learner, Neighbors, euclidean, palette};
use crate::correct::{Corrector, LostBit};
use crate::grid::{Grid, lattice};
use crate::message;
use crate::pixels::Scene;
use crate::sample::{Detail, Samples};

/// However many blocks keep closing, the rounds of one attempt stop here.
const MAX_ROUNDS: usize = 24;

/// Labels have settled when a round changes fewer than one in this many.
const SETTLED_ONE_IN: usize = 1000;

/// The last labels of an attempt, and how many rounds it took.
pub(crate) struct Labeled {
    pub labels: Labels,
    pub rounds: usize,
}

/// Labels `samples` and corrects what blocks it can.
///
/// Without a `palette`, the nearest-colour labeling measures one from the samples.
pub(crate) fn label_and_correct(
    samples: &Samples,
    labeling: Labeling,
    palette: Option<Vec<Color>>,
    corrector: &mut Corrector,
) -> Labeled {
    let header = corrector.header;
    let (seed, patience, neighbors) = match labeling {
        Labeling::Adaptive(seed, patience) => (seed, patience, Neighbors::Four),
        Labeling::Denoising(patience) => (Seed::Envelope, patience, Neighbors::Eight),
        Labeling::Nearest | Labeling::Inks(_) => {
            let palette = palette.unwrap_or_else(|| palette::measure(&samples.channels, header));
            let labels = euclidean::classify(&samples.channels, &palette);
            corrector.correct(&labels, false);
            return Labeled { labels, rounds: 1 };
        }
    };

    let known = Known::of(header);
    let mut adaptive = Adaptive::new(samples, header, &known, seed);
    adaptive.neighbors = neighbors;
    let rounds = learn(&mut adaptive, known, patience, corrector);
    Labeled { labels: adaptive.labels, rounds }
}

/// The strips must explain this share of each ink's variance, or the symbol is no print of this mode.
const MIN_INK_FIT: f32 = 0.2;

/// A round of the ink classifier takes as long as this many of the adaptive one.
const INK_ROUND_COST: usize = 3;

/// Labels a print ink by ink, and corrects what blocks it can. `None` if it shows no print palette.
pub(super) fn label_inks_and_correct(
    scene: &Scene,
    grid: &Grid,
    middles: &Samples,
    patience: usize,
    corrector: &mut Corrector,
) -> Option<Labeled> {
    let (mode, known) = (corrector.header.mode(), Known::of(corrector.header));
    let missing = inks::missing_ink(middles, mode);
    let registration = Registration::measure(&scene.color()?, grid, mode, &known, missing)?;
    if registration.fit() < MIN_INK_FIT {
        return None;
    }
    let mut classifier = InkClassifier::new(scene, grid, middles, registration, &known)?;
    corrector.lost_bit = missing.and_then(|ink| LostBit::of(mode, ink));
    let rounds = learn(&mut classifier, known, patience, corrector);
    corrector.lost_bit = None;
    Some(Labeled { labels: classifier.labels().clone(), rounds: INK_ROUND_COST * rounds })
}

/// Corrects and learns in turn, until `patience` rounds have closed no block. Returns the rounds in all.
fn learn(
    learner: &mut impl Learner,
    mut known: Known,
    mut patience: usize,
    corrector: &mut Corrector,
) -> usize {
    let mut rounds = 1;
    corrector.correct(learner.labels(), false);
    while corrector.progress() < 1.0 && patience > 0 && rounds < MAX_ROUNDS {
        if corrector.progress() > 0.0 {
            corrector.teach(&mut known);
        }
        rounds += 1;
        let Some(changed) = learner.refine(&known) else { break };
        if corrector.correct(learner.labels(), true) == 0 {
            patience =
                if changed * SETTLED_ONE_IN <= learner.labels().index.len() { 0 } else { patience - 1 };
        }
    }
    rounds
}

/// Gives `trace` the correction of each learning classifier's settled labels, if that repairs less, and
/// the shifts of its inks if it is a print.
pub(super) fn gauge(scene: &Scene, trace: &mut Trace) {
    let (header, sighting) = (trace.header(), &trace.sighting);
    let detail = if header.mode().is_colored() { Detail::SmoothColor } else { Detail::Luma };
    let grid = lattice::refine(scene, sighting, &trace.grid, lattice::Suppleness::Stiff);
    let (samples, known) = (Samples::take(scene, &grid, sighting.inverted, detail), Known::of(header));
    keep_if_better(Adaptive::new(&samples, header, &known, Seed::Envelope), &known, trace);

    let picture = scene.color().filter(|_| header.mode().is_colored());
    let registration =
        picture.and_then(|picture| Registration::measure(&picture, &grid, header.mode(), &known, None));
    if let Some(registration) = registration.filter(|registration| registration.fit() >= MIN_INK_FIT) {
        trace.ink_shifts = Some(registration.shifts());
        if let Some(classifier) = InkClassifier::new(scene, &grid, &samples, registration, &known) {
            keep_if_better(classifier, &known, trace);
        }
    }
}

fn keep_if_better(mut learner: impl Learner, known: &Known, trace: &mut Trace) {
    const ROUNDS: usize = 6;
    (0..ROUNDS).for_each(|_| _ = learner.refine(known));
    let mut corrector = Corrector::new(trace.header());
    corrector.correct(learner.labels(), true);
    if corrector.corrected() < trace.corrector.corrected() && message::read(&corrector) == trace.message {
        trace.corrector = corrector;
    }
}
