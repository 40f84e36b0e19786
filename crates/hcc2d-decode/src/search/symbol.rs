//! Reads one sighted symbol, by working down the plan's attempts.

use std::collections::HashMap;

use super::labeling::{Labeled, gauge, label_and_correct, label_inks_and_correct};
use super::plan::{ATTEMPTS, Attempt, Doubt, Effort, Geometry, Labeling, Scope};
use super::{Options, Trace};
use crate::classify::Classifier;
use crate::correct::Corrector;
use crate::grid::lattice::Suppleness;
use crate::grid::patch::PatchSymbol;
use crate::grid::{Grid, Hypothesis, Warp, landmarks, lattice, ruled, walk};
use crate::message;
use crate::pixels::Scene;

/// Below this score, a sighting with one finder is more often false than true.
const CLEAR_LONE_SCORE: f32 = 0.68;

/// The same limit for a sighting with more finders. It applies only above [`COSTLY_SIDE`] modules, where
/// attempts are slow.
const CLEAR_COSTLY_SCORE: f32 = 0.55;
const COSTLY_SIDE: usize = 70;

/// Whether a hypothesis gets only the attempts that are for any sighting.
fn is_doubtful(Hypothesis { sighting, version, score, .. }: &Hypothesis) -> bool {
    match sighting.is_lone() {
        true => *score < CLEAR_LONE_SCORE,
        false => *score < CLEAR_COSTLY_SCORE && version.side() > COSTLY_SIDE && !sighting.blurred,
    }
}

/// A hypothesis, with the grids that have been made for it.
struct Candidate<'a> {
    hypothesis: &'a Hypothesis,
    finders: Warp,
    landmarks: Option<Warp>,
    grids: HashMap<Geometry, Grid>,
}

impl<'a> Candidate<'a> {
    fn new(hypothesis: &'a Hypothesis) -> Option<Self> {
        let finders = Warp::of_finders(&hypothesis.sighting, hypothesis.version.side())?;
        Some(Candidate { hypothesis, finders, landmarks: None, grids: HashMap::new() })
    }

    fn grid(&mut self, scene: &Scene, geometry: Geometry, memory: Option<&Trace>) -> Option<Grid> {
        if let Some(grid) = self.grids.get(&geometry) {
            return Some(grid.clone());
        }
        let (Hypothesis { sighting, version, .. }, warp) = (self.hypothesis, &self.finders);
        let mut landmarks = || {
            self.landmarks.get_or_insert_with(|| landmarks::refine(scene, sighting, *version, warp)).clone()
        };
        let grid = match geometry {
            Geometry::Remembered => memory.and_then(|last| last.grid.following(&last.sighting, sighting))?,
            Geometry::Landmarks => landmarks().to_grid(),
            Geometry::Locked(suppleness) => {
                lattice::refine(scene, sighting, &self.grid(scene, Geometry::Landmarks, memory)?, suppleness)
            }
            Geometry::Grown => lattice::refine(
                scene,
                sighting,
                &warp.to_grid().with_height(version.height()),
                Suppleness::Limber,
            ),
            Geometry::Flat => landmarks().flattened().to_grid(),
            Geometry::Followed => walk::over_symbol(scene, self.hypothesis)?,
            Geometry::Ruled => {
                ruled::refine(scene, sighting, *version, &Warp::of_finder_middles(sighting, version.side())?)
            }
        };
        let grid = grid.with_height(version.height());
        self.grids.insert(geometry, grid.clone());
        Some(grid)
    }
}

/// What the attempts at one symbol gave.
pub(crate) struct Attempted {
    /// The reading that succeeded, or else the one that came closest.
    pub trace: Option<Trace>,
    /// The number of modules that were classified.
    pub work: usize,
}

/// The state of reading one symbol.
pub(crate) struct Reader<'a> {
    scene: &'a Scene<'a>,
    options: &'a Options,
    /// The same symbol's reading in the frame before.
    memory: Option<&'a Trace>,
    /// Set if the symbol was found by its modules. Its finders may then be anything.
    in_patch: Option<&'a PatchSymbol>,
    /// Corrected blocks are kept for later attempts.
    correctors: Vec<Corrector>,
    best: Option<Trace>,
    /// The number of modules classified so far.
    work: usize,
}

impl<'a> Reader<'a> {
    /// `hypotheses` come with the likeliest first.
    pub fn read(
        scene: &'a Scene<'a>,
        options: &'a Options,
        hypotheses: &[Hypothesis],
        memory: Option<&'a Trace>,
    ) -> Attempted {
        Reader { memory, ..Reader::new(scene, options) }.work_down_the_plan(hypotheses)
    }

    /// Its grid replaces the one through the landmarks. Grids that need finders are left out.
    pub fn read_patch(scene: &'a Scene<'a>, options: &'a Options, in_patch: &'a PatchSymbol) -> Attempted {
        Reader { in_patch: Some(in_patch), ..Reader::new(scene, options) }
            .work_down_the_plan(&[in_patch.hypothesis])
    }

    fn new(scene: &'a Scene<'a>, options: &'a Options) -> Self {
        Reader { scene, options, memory: None, in_patch: None, correctors: Vec::new(), best: None, work: 0 }
    }

    fn work_down_the_plan(mut self, hypotheses: &[Hypothesis]) -> Attempted {
        let (scene, options) = (self.scene, self.options);
        let mut candidates: Vec<_> = hypotheses.iter().filter_map(Candidate::new).collect();
        if let Some((PatchSymbol { grid, .. }, first)) = self.in_patch.zip(candidates.first_mut()) {
            first.grids.insert(Geometry::Landmarks, grid.clone());
            first.landmarks = Warp::of_grid(grid);
        }
        let is_brief = options.effort < Effort::Thorough && hypotheses.first().is_some_and(is_doubtful);
        for row in ATTEMPTS.iter().filter(|row| !is_brief || row.action.scope == Scope::Any) {
            let has_block = self.correctors.iter().any(|corrector| corrector.progress() > 0.0);
            // One corrected block proves the version.
            if has_block && row.action.doubt == Doubt::Version {
                continue;
            }
            let mut chosen = row.action.doubt.hypotheses(&mut candidates).iter_mut();
            let read = options.run(row, || chosen.find_map(|candidate| self.attempt(&row.action, candidate)));
            if let Some(mut trace) = read.flatten() {
                if options.is_gauging {
                    gauge(scene, &mut trace);
                }
                return Attempted { trace: Some(trace), work: self.work };
            }
        }
        Attempted { trace: self.best, work: self.work }
    }

    fn attempt(&mut self, attempt: &Attempt, candidate: &mut Candidate) -> Option<Trace> {
        if self.in_patch.is_some() && attempt.geometry.needs_finders() {
            return None;
        }
        let grid = candidate.grid(self.scene, attempt.geometry, self.memory)?;
        let sighting = candidate.hypothesis.sighting;
        for header in attempt.doubt.headers(
            self.scene,
            candidate.hypothesis,
            &grid,
            self.in_patch.map(|in_patch| in_patch.header),
        ) {
            let labeling = if self.options.classifier == Classifier::Euclidean {
                Labeling::Nearest
            } else {
                attempt.labeling
            };
            let Some(mut samples) =
                (Attempt { labeling, ..*attempt }).samples(self.scene, &sighting, &grid, header.mode())
            else {
                continue;
            };
            if let Some(in_patch) = self.in_patch {
                if in_patch.has_sheen {
                    samples.undo_sheen();
                }
                samples.repaint_finders();
            }

            let earlier = self.correctors.iter().position(|corrector| corrector.header == header);
            let mut corrector =
                earlier.map_or_else(|| Corrector::new(header), |index| self.correctors.swap_remove(index));
            let remembered =
                self.memory.filter(|last| attempt.geometry == Geometry::Remembered && last.message.is_some());
            let palette = remembered.filter(|last| last.header().mode() == header.mode()).map(Trace::palette);
            let labeled = match labeling {
                Labeling::Inks(patience) => {
                    label_inks_and_correct(self.scene, &grid, &samples, patience, &mut corrector)
                }
                _ => Some(label_and_correct(&samples, labeling, palette, &mut corrector)),
            };
            let Some(Labeled { labels, rounds }) = labeled else {
                self.correctors.push(corrector);
                continue;
            };
            self.work += rounds * labels.index.len();

            let trace = Trace {
                ink_shifts: None,
                sighting,
                grid: grid.clone(),
                samples,
                labels,
                message: message::read(&corrector),
                corrector,
            };
            // A frame that mixes two symbols must not be tried again: some try might overlook the seam.
            if trace.message.is_some() || trace.corrector.is_mixture() {
                return Some(trace);
            }
            // If every block was corrected and the stream is still invalid, one of them is wrong, so start afresh.
            self.correctors.extend((trace.corrector.progress() < 1.0).then(|| trace.corrector.clone()));
            let is_fair_comparison = attempt.doubt == Doubt::None || trace.corrector.progress() > 0.0;
            if self.best.as_ref().is_none_or(|best| is_fair_comparison && trace.merit() > best.merit()) {
                self.best = Some(trace);
            }
        }
        None
    }
}
