//! Labels a symbol's samples and corrects its blocks, round after round.

use super::Trace;
use super::plan::Labeling;
use crate::classify::adaptive::{Adaptive, Seed};
use crate::classify::{Color, Known, Labels, euclidean, palette};
use crate::correct::Corrector;
use crate::grid::lattice;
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
    let Labeling::Adaptive(seed, mut patience) = labeling else {
        let palette = palette.unwrap_or_else(|| palette::measure(&samples.channels, header));
        let labels = euclidean::classify(&samples.channels, &palette);
        corrector.correct(&labels, false);
        return Labeled { labels, rounds: 1 };
    };

    let mut known = Known::of(header);
    let mut adaptive = Adaptive::new(samples, header, &known, seed);
    let mut rounds = 1;
    corrector.correct(&adaptive.labels, false);
    while corrector.progress() < 1.0 && patience > 0 && rounds < MAX_ROUNDS {
        if corrector.progress() > 0.0 {
            corrector.teach(&mut known);
        }
        rounds += 1;
        let Some(changed) = adaptive.refine(&known) else { break };
        if corrector.correct(&adaptive.labels, true) == 0 {
            patience = if changed * SETTLED_ONE_IN <= adaptive.labels.index.len() { 0 } else { patience - 1 };
        }
    }
    Labeled { labels: adaptive.labels, rounds }
}

/// Gives `trace` the correction of the adaptive classifier's settled labels, if that repairs less.
pub(super) fn gauge(scene: &Scene, trace: &mut Trace) {
    const ROUNDS: usize = 5;
    let (header, sighting) = (trace.header(), &trace.sighting);
    let detail = if header.mode().is_colored() { Detail::SmoothColor } else { Detail::Luma };
    let grid = lattice::refine(scene, sighting, &trace.grid, lattice::Suppleness::Stiff);
    let (samples, known) = (Samples::take(scene, &grid, sighting.inverted, detail), Known::of(header));
    let mut adaptive = Adaptive::new(&samples, header, &known, Seed::Envelope);
    (0..ROUNDS).for_each(|_| _ = adaptive.refine(&known));
    let mut corrector = Corrector::new(header);
    corrector.correct(&adaptive.labels, true);
    if corrector.corrected() < trace.corrector.corrected() && message::read(&corrector) == trace.message {
        trace.corrector = corrector;
    }
}
