//! Labels a symbol's samples and corrects its blocks, round after round.

use super::Trace;
use super::plan::Labeling;
use crate::classify::adaptive::{Adaptive, Seed};
use crate::classify::inks::{self, InkViews, Registration};
use crate::classify::{Color, Known, Labels, Neighbors, euclidean, palette};
use crate::correct::{Corrector, Reach};
use crate::grid::{Grid, lattice};
use crate::message;
use crate::pixels::Scene;
use crate::sample::{Detail, Samples};

/// The rounds of one attempt stop here, even if they still correct blocks.
const MAX_ROUNDS: usize = 24;

/// Labels have settled when a round changes fewer than one in this many.
const SETTLED_ONE_IN: usize = 1000;

/// The last labels of an attempt, and how many rounds it took.
pub(crate) struct Labeled {
    pub labels: Labels,
    pub rounds: usize,
}

/// Labels `samples`, and corrects as many blocks as it can.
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
            corrector.correct(&labels, Reach::Errors);
            return Labeled { labels, rounds: 1 };
        }
    };

    let known = Known::of(header);
    learn(Adaptive::new(samples, header, &known, seed, neighbors), known, patience, corrector)
}

/// The strips must explain this share of each ink's variance, or the symbol is no print of this mode.
const MIN_INK_FIT: f32 = 0.08;

/// A round on the inks of a print takes as long as this many on the modules' middles.
const INK_ROUND_COST: usize = 3;

/// Labels a print ink by ink, and corrects as many blocks as it can. Gives `None` if it shows no print palette.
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
    let classifier = Adaptive::of_print(middles, InkViews::new(scene, grid, middles, registration));
    let Labeled { labels, rounds } = learn(classifier, known, patience, corrector);
    Some(Labeled { labels, rounds: INK_ROUND_COST * rounds })
}

/// Corrects and learns in turn, until `patience` rounds have corrected no block.
fn learn(
    mut classifier: Adaptive,
    mut known: Known,
    mut patience: usize,
    corrector: &mut Corrector,
) -> Labeled {
    let mut rounds = 1;
    corrector.correct(&classifier.labels, Reach::Errors);
    while corrector.progress() < 1.0 && rounds < MAX_ROUNDS {
        if corrector.progress() > 0.0 {
            corrector.teach(&mut known);
        }
        rounds += 1;
        let Some(changed) = classifier.refine(&known) else { break };
        // Correcting bit by bit is slow, so it waits until more rounds alone would not help.
        let is_last = patience <= 1 || changed * SETTLED_ONE_IN <= classifier.labels.index.len();
        let reach = if is_last { Reach::Bits } else { Reach::Bytes };
        if corrector.correct(&classifier.labels, reach) == 0 {
            if is_last {
                break;
            }
            patience -= 1;
        }
    }
    Labeled { labels: classifier.labels, rounds }
}

/// For the test sheet: tries each learning classifier, and gives `trace` the correction with the fewest
/// repairs. For a print, it also measures the shifts of the inks.
pub(super) fn gauge(scene: &Scene, trace: &mut Trace) {
    let (header, sighting) = (trace.header(), &trace.sighting);
    let detail = if header.mode().is_colored() { Detail::SmoothColor } else { Detail::Luma };
    let grid = lattice::refine(scene, sighting, &trace.grid, lattice::Suppleness::Stiff);
    let (samples, known) = (Samples::take(scene, &grid, sighting.inverted, detail), Known::of(header));
    keep_if_better(Adaptive::new(&samples, header, &known, Seed::Envelope, Neighbors::Four), &known, trace);

    // The strips repeat, so a wrong shift can fit them well. The symbol's own data cannot mislead in that way.
    let mut all = known.clone();
    trace.corrector.teach(&mut all);
    let picture = scene.color().filter(|_| header.mode().is_colored());
    let registration =
        picture.and_then(|picture| Registration::measure(&picture, &grid, header.mode(), &all, None));
    if let Some(registration) = registration.filter(|registration| registration.fit() >= MIN_INK_FIT) {
        trace.ink_shifts = Some(registration.shifts());
        let views = InkViews::new(scene, &grid, &samples, registration);
        keep_if_better(Adaptive::of_print(&samples, views), &known, trace);
    }
}

fn keep_if_better(mut learner: Adaptive, known: &Known, trace: &mut Trace) {
    const ROUNDS: usize = 6;
    (0..ROUNDS).for_each(|_| _ = learner.refine(known));
    let mut corrector = Corrector::new(trace.header());
    corrector.correct(&learner.labels, Reach::Bytes);
    if corrector.corrected() < trace.corrector.corrected() && message::read(&corrector) == trace.message {
        trace.corrector = corrector;
    }
}
