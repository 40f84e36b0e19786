//! Reads one sighted symbol, by working down the plan's attempts.

use std::collections::HashMap;

use hcc2d_spec::header::Header;
use hcc2d_spec::{Mode, Version};

use super::plan::{ATTEMPTS, Attempt, Doubt, Effort, Geometry, Labeling};
use super::{Options, Trace};
use crate::classify::adaptive::{Adaptive, Seed};
use crate::classify::border::{self, Border};
use crate::classify::{Classifier, Color, Known, Labels, euclidean, palette};
use crate::correct::Corrector;
use crate::find::Sighting;
use crate::grid::header::{HeaderShades, ScoredHeader};
use crate::grid::{Grid, Hypothesis, Warp, landmarks, lattice, ruled};
use crate::message;
use crate::pixels::Scene;
use crate::sample::{Detail, Samples};

/// However many blocks keep closing, the rounds of one attempt stop here.
const MAX_ROUNDS: usize = 24;

/// Labels have settled when a round changes fewer than one in this many.
const SETTLED_ONE_IN: usize = 1000;

/// A header is worth a try if it scores within this of the best.
const HEADER_MARGIN: f32 = 0.25;

/// A hypothesis with a lower score is more often false than not. It gets only the first attempts if it has
/// one finder, or more modules a side than [`COSTLY_SIDE`].
const CLEAR_LONE_SCORE: f32 = 0.68;
const CLEAR_COSTLY_SCORE: f32 = 0.55;
const COSTLY_SIDE: usize = 70;
const DOUBTFUL_ATTEMPTS: usize = 7;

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
            Geometry::Grown(suppleness) => {
                lattice::refine(scene, sighting, &warp.to_grid().with_height(version.height()), suppleness)
            }
            Geometry::Flat => landmarks().flattened().to_grid(),
            Geometry::Middles => Warp::of_finder_middles(sighting, version.side())?.to_grid(),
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
    /// Modules classified.
    pub work: usize,
}

/// The last labels of an attempt, and how many rounds it took.
pub(crate) struct Labeled {
    pub labels: Labels,
    pub rounds: usize,
}

/// The state of reading one symbol.
pub(crate) struct Reader<'a> {
    scene: &'a Scene<'a>,
    options: &'a Options,
    /// The same symbol's reading in the frame before.
    memory: Option<&'a Trace>,
    /// Corrected blocks outlive the attempt that corrected them.
    correctors: Vec<Corrector>,
    best: Option<Trace>,
    /// Modules classified so far.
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
        let mut reader = Reader { scene, options, memory, correctors: Vec::new(), best: None, work: 0 };
        let mut candidates: Vec<_> = hypotheses.iter().filter_map(Candidate::new).collect();
        let is_brief = options.effort < Effort::Thorough && hypotheses.first().is_some_and(is_doubtful);
        let most = if is_brief { DOUBTFUL_ATTEMPTS } else { usize::MAX };
        for attempt in ATTEMPTS.iter().filter(|attempt| attempt.effort <= options.effort).take(most) {
            // A corrected block settles version, mode and header.
            let is_settled = reader.correctors.iter().any(|corrector| corrector.progress() > 0.0);
            if is_settled && matches!(attempt.doubt, Doubt::Version | Doubt::Mode | Doubt::Header) {
                continue;
            }
            let (likeliest, rivals) = candidates.split_at_mut_checked(1).unwrap_or_default();
            let chosen = if attempt.doubt == Doubt::Version { rivals } else { likeliest };
            if let Some(mut trace) =
                chosen.iter_mut().find_map(|candidate| reader.attempt(attempt, candidate))
            {
                if options.is_gauging {
                    gauge(scene, &mut trace);
                }
                return Attempted { trace: Some(trace), work: reader.work };
            }
        }
        Attempted { trace: reader.best, work: reader.work }
    }

    fn attempt(&mut self, attempt: &Attempt, candidate: &mut Candidate) -> Option<Trace> {
        let grid = candidate.grid(self.scene, attempt.geometry, self.memory)?;
        let sighting = candidate.hypothesis.sighting;
        for header in self.headers(attempt.doubt, candidate.hypothesis, &grid) {
            let labeling = if self.options.classifier == Classifier::Euclidean {
                Labeling::Nearest
            } else {
                attempt.labeling
            };
            let Some(samples) =
                self.samples(&Attempt { labeling, ..*attempt }, &sighting, &grid, header.mode())
            else {
                continue;
            };

            let earlier = self.correctors.iter().position(|corrector| corrector.header == header);
            let mut corrector =
                earlier.map_or_else(|| Corrector::new(header), |index| self.correctors.swap_remove(index));
            let remembered =
                self.memory.filter(|last| attempt.geometry == Geometry::Remembered && last.message.is_some());
            let palette = remembered.filter(|last| last.header().mode() == header.mode()).map(Trace::palette);
            let Labeled { labels, rounds } = label_and_correct(&samples, labeling, palette, &mut corrector);
            self.work += rounds * labels.index.len();

            let trace = Trace {
                sighting,
                grid: grid.clone(),
                samples,
                labels,
                message: message::read(&corrector),
                corrector,
            };
            // More tries at a picture of two symbols could only hide that it is one.
            if trace.message.is_some() || trace.corrector.is_mixture() {
                return Some(trace);
            }
            // If every block closed and the stream is still invalid, one of them is wrong: start afresh.
            self.correctors.extend((trace.corrector.progress() < 1.0).then(|| trace.corrector.clone()));
            let is_fair_comparison = attempt.doubt == Doubt::None || trace.corrector.progress() > 0.0;
            if self.best.as_ref().is_none_or(|best| is_fair_comparison && trace.merit() > best.merit()) {
                self.best = Some(trace);
            }
        }
        None
    }

    /// The samples that `attempt` needs, or `None` if its doubt does not apply to this symbol.
    fn samples(&self, attempt: &Attempt, sighting: &Sighting, grid: &Grid, mode: Mode) -> Option<Samples> {
        match attempt.doubt {
            Doubt::Drawn(drawing) => Some(Samples::of_drawing(self.scene, grid, sighting.inverted, drawing)),
            Doubt::Middle(_) if attempt.labeling == Labeling::Nearest => None,
            Doubt::Middle(spots) => {
                mode.is_colored().then(|| Samples::with_spots(self.scene, grid, sighting.inverted, spots))?
            }
            _ => self.samples_of_middles(attempt, sighting, grid, mode),
        }
    }

    fn samples_of_middles(
        &self,
        attempt: &Attempt,
        sighting: &Sighting,
        grid: &Grid,
        mode: Mode,
    ) -> Option<Samples> {
        let detail = match attempt.labeling {
            _ if !mode.is_colored() && attempt.doubt != Doubt::Monochrome => Detail::Luma,
            Labeling::Nearest => Detail::Color,
            Labeling::Adaptive(..) => Detail::SmoothColor,
        };
        let mut samples = Samples::take(self.scene, grid, sighting.inverted, detail);
        let assumes_palette = matches!(attempt.labeling, Labeling::Adaptive(Seed::Model1 | Seed::Model2, _));
        let applies = match attempt.doubt {
            Doubt::Mode | Doubt::Strips => !mode.is_colored() || samples.are_colorful(),
            Doubt::Monochrome => samples.are_colorful(),
            Doubt::Gamma => mode.is_colored() || (sighting.blurred && !assumes_palette),
            _ => true,
        };
        if attempt.doubt == Doubt::Gamma {
            samples.undo_gamma(sighting.inverted);
        }
        applies.then_some(samples)
    }

    /// The headers to try on `grid`, with their modes.
    fn headers(&self, doubt: Doubt, hypothesis: &Hypothesis, grid: &Grid) -> Vec<Header> {
        let Hypothesis { sighting, version, .. } = *hypothesis;
        let lens = sighting.lens(self.scene, grid.module_pixels());
        let ranked = HeaderShades::read(self.scene, &lens, version, &sighting, |module| grid.at(module))
            .ranked(version);
        let chosen = ranked
            .get(usize::from(doubt == Doubt::Header))
            .filter(|own| own.score >= ranked[0].score - HEADER_MARGIN);
        let Some(&ScoredHeader { header, .. }) = chosen else { return Vec::new() };

        let may_have_colors = version.mode() == Mode::Qr && !version.is_model_1();
        let Border { modes: by_border, has_clear_strips } = match may_have_colors {
            true => border::read_border(self.scene, &lens, grid),
            false => Border { modes: vec![version.mode()], has_clear_strips: false },
        };
        let modes = by_border.into_iter().enumerate().filter(|&(rank, mode)| match doubt {
            Doubt::Mode => rank > 0 && (mode.is_colored() || !has_clear_strips),
            Doubt::Strips => mode.is_colored() && !has_clear_strips,
            Doubt::Drawn(_) => !mode.is_colored() && !has_clear_strips,
            Doubt::Monochrome => rank == 0 && !mode.is_colored(),
            Doubt::None | Doubt::Version | Doubt::Header | Doubt::Gamma | Doubt::Middle(_) => rank == 0,
        });
        let with_mode = |(_, mode): (usize, Mode)| match mode.is_colored() {
            true => Some(Header { version: Version::new(mode, version.number()).ok()?, ..header }),
            false => Some(header),
        };
        modes.filter_map(with_mode).collect()
    }
}

/// Gives `trace` the correction of the adaptive classifier's settled labels, if that repairs less.
fn gauge(scene: &Scene, trace: &mut Trace) {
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
