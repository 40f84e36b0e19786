//! Which clusters of finders are worth reading, and as which versions.

use std::collections::HashSet;

use super::{Budget, Trace};
use crate::find::{Cluster, ClusterKey, Finders, Sighting};
use crate::geometry::{Point, encloses};
use crate::grid::Hypothesis;
use crate::grid::identify::hypotheses;
use crate::pixels::Scene;
use crate::ranking::sort_by_number;

/// False groups of three finders seldom score above this. A pair of finders gets more guesses, so it needs a
/// higher score.
pub(super) const MIN_SCORE: f32 = 0.38;
const MIN_PAIR_SCORE: f32 = 0.55;

/// This is added to a blurred symbol's score, because defocus erases single modules.
const BLUR_ALLOWANCE: f32 = 0.2;

/// A cluster's score is lowered by this times the amount by which its finders fall short of perfect.
/// Clutter has many poor finders, so a
/// cluster of them needs a better header to be believed.
const FLAW_PENALTY: f32 = 1.0;

/// From this score on, a sighting that cannot be read is reported as a symbol.
pub(super) const LIKELY_SCORE: f32 = 0.62;

/// From this score on, no other grouping of its finders is tried.
pub(super) const CERTAIN_SCORE: f32 = 0.72;

/// A version or mirror image is a rival if it scores within this of the best.
const RIVAL_MARGIN: f32 = 0.25;
const MAX_HYPOTHESES: usize = 4;

/// Clear finders with this score are read at once, before the finer layers are searched.
pub(super) const OBVIOUS_SCORE: f32 = 0.85;

/// A finder may belong to another symbol if the score rises by this much without it.
const FOREIGN_FINDER_MARGIN: f32 = 0.2;

/// The more clusters are judged, the better the best false one scores. So each time that the number
/// of refused ones doubles from [`FEW_REFUSED`], the score that is needed rises by this.
const RISE_PER_DOUBLING: f32 = 0.06;
const FEW_REFUSED: usize = 16;

/// Only a sighting with three finders gets the allowance, as two finders are too often chance patterns.
pub(super) fn blur_allowance(sighting: &Sighting) -> f32 {
    if sighting.blurred && sighting.corners.iter().flatten().count() > 2 { BLUR_ALLOWANCE } else { 0.0 }
}

#[derive(Default)]
pub(super) struct Judge {
    tried: HashSet<ClusterKey>,
    /// How many of those were no symbol.
    refused: usize,
    /// Whether a cluster below [`OBVIOUS_SCORE`] is left for later, when more finders are known.
    pub wants_only_obvious: bool,
}

impl Judge {
    /// Forgets which clusters were judged, as their finders have changed.
    pub fn start_again(&mut self) {
        self.tried.clear();
    }

    /// The likely readings of a cluster that has not been tried, the best first.
    pub fn hypotheses(
        &mut self,
        scene: &Scene,
        finders: &Finders,
        cluster: &Cluster,
        read: &[Trace],
        budget: &mut Budget,
    ) -> Option<Vec<Hypothesis>> {
        let is_new = self.tried.insert(cluster.key());
        if is_new || cluster.members.len() > 1 {
            budget.charge_cluster();
        }
        if !is_new {
            return None;
        }
        let sightings = cluster.sightings(scene, finders);
        let mut found: Vec<Hypothesis> =
            sightings.iter().flat_map(|sighting| hypotheses(scene, sighting)).collect();
        found.iter_mut().for_each(|hypothesis| hypothesis.score -= FLAW_PENALTY * cluster.flaws);
        sort_by_number(&mut found, |hypothesis| -hypothesis.score);

        let (best, allowance) =
            found.first().map_or((f32::MIN, 0.0), |first| (first.score, blur_allowance(&first.sighting)));
        if self.wants_only_obvious && (MIN_SCORE - BLUR_ALLOWANCE..OBVIOUS_SCORE).contains(&best) {
            self.tried.remove(&cluster.key());
            return None;
        }
        if best + allowance < self.needed_score(cluster) {
            self.refused += 1;
            return None;
        }
        let first = found.first()?;
        (best >= CERTAIN_SCORE || !surrounds_any(&first.outline(), &first.sighting, read))
            .then(|| with_rivals(found, best))
    }

    fn needed_score(&self, cluster: &Cluster) -> f32 {
        let least = if cluster.members.len() > 2 { MIN_SCORE } else { MIN_PAIR_SCORE };
        let rise = RISE_PER_DOUBLING * (self.refused as f32 / FEW_REFUSED as f32).log2().max(0.0);
        (least + rise).min(LIKELY_SCORE)
    }
}

/// A far better reading of `doubted` that leaves out one finder, if there is one.
///
/// On a sheet, the next symbol's finder lies close to where a lost one should be. The symbol may even
/// be read with it, and its neighbour would then lack a finder.
pub(super) fn without_one_finder(scene: &Scene, doubted: &Hypothesis) -> Option<Hypothesis> {
    if doubted.score >= OBVIOUS_SCORE {
        return None;
    }
    (0..4)
        .filter_map(|slot| doubted.sighting.without(slot))
        .flat_map(|sighting| hypotheses(scene, &sighting))
        .filter(|rival| rival.score >= CERTAIN_SCORE.max(doubted.score + FOREIGN_FINDER_MARGIN))
        .max_by(|a, b| a.score.total_cmp(&b.score))
}

/// The best of `ranked`, and those that come close.
fn with_rivals(ranked: Vec<Hypothesis>, best: f32) -> Vec<Hypothesis> {
    // A wrong version's timing patterns can match by chance, so the version that the finders suggest is always kept.
    let nearest = ranked.iter().position(|hypothesis| hypothesis.is_nearest);
    let is_kept = |&(rank, hypothesis): &(usize, Hypothesis)| {
        (rank < MAX_HYPOTHESES && hypothesis.score >= best - RIVAL_MARGIN) || Some(rank) == nearest
    };
    ranked.into_iter().enumerate().filter(is_kept).map(|(_, hypothesis)| hypothesis).collect()
}

/// On a sheet, finders of three different symbols can make a square, and have matching headers too.
pub(super) fn surrounds_any(outline: &[Point; 4], sighting: &Sighting, read: &[Trace]) -> bool {
    let module_size = sighting.module_size();
    let is_alike = |trace: &&Trace| 2.0 * trace.sighting.module_size() > module_size;
    read.iter().filter(is_alike).any(|trace| encloses(outline, trace.grid.middle()))
}
