//! One place in a video where symbols appear, followed from frame to frame.

use std::sync::Arc;

use super::glimpse::{CHANGEOVER, Glimpse, header_of, is_unchanged, overlap};
use super::pace::Pace;
use super::run::Run;
use super::seam::Seam;
use super::stitch::{Half, Pair, Stitched};
use crate::classify::{Classifier, Color, euclidean};
use crate::correct::Corrector;
use crate::find::relocate;
use crate::pixels::Scene;
use crate::sample::Samples;
use crate::search::Trace;

/// A symbol that needed no more of its checks than this will probably be followed by its palette alone.
const MAX_EASY_STRAIN: f32 = 0.1;

/// Two frames that have more than this in common are no two halves: joining them adds nothing.
const MAX_OVERLAP_OF_HALVES: f32 = 0.9;

#[derive(Clone)]
pub(super) struct Track {
    /// What the latest frame gave.
    pub trace: Trace,
    /// The colours of the latest symbol that was read here.
    palette: Option<Vec<Color>>,
    sight: Sight,
    /// Takes over from the palette where that has failed on a large symbol.
    run: Option<Run>,
    /// Whether another tracker read the latest frame here, so that only the trace's place is up to date.
    pub is_anothers: bool,
}

/// What the latest frame showed, in the form that the next is compared with.
#[derive(Clone)]
enum Sight {
    /// A whole symbol, with the samples that it was read from.
    Whole(Arc<Samples>),
    /// Something that did not read alone, with the seam if it did together with the frame before.
    Part(Arc<Half>, Option<Seam>),
    /// The run has it.
    InRun,
}

impl Track {
    /// The track of a symbol that the search found. `last` is what the frame before had in its place.
    pub fn found(scene: &Scene, trace: Trace, last: Option<&Track>, classifier: Classifier) -> Track {
        let is_hard = last.is_some() || trace.message.is_none() || trace.corrector.strain() > MAX_EASY_STRAIN;
        let needs_run = is_hard && classifier == Classifier::Adaptive;
        let run = needs_run.then(|| Run::start(scene, &trace)).flatten();
        Track { run, ..Track::without_run(scene, trace, last, classifier) }
    }

    /// Whether each frame shows another symbol here, so that no retry is worth more than the next frame.
    pub fn is_changing(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.is_changing)
    }

    fn without_run(scene: &Scene, trace: Trace, last: Option<&Track>, classifier: Classifier) -> Track {
        let glimpse = Glimpse::take(scene, trace.header().version, trace.sighting, trace.grid.clone());
        if trace.message.is_some() {
            return Track::whole(glimpse, trace);
        }
        let half = Half { glimpse, labels: trace.labels.clone() };
        // Trying many seams would spend more of a one-finder symbol's few checks than it can spare.
        let last = last
            .filter(|last| last.trace.header().version == half.glimpse.version && !trace.sighting.is_lone());
        match last.and_then(|last| last.stitch(&half, classifier)) {
            Some(stitched) => Track::stitched(half, stitched),
            None => Track {
                trace,
                palette: None,
                sight: Sight::Part(half.into(), None),
                run: None,
                is_anothers: false,
            },
        }
    }

    /// The track in the next frame, which another tracker reads.
    pub fn moved(&self, scene: &Scene) -> Option<Track> {
        let mut moved = Track { is_anothers: true, ..self.clone() };
        moved.trace.sighting = relocate(scene, &self.trace.sighting)?;
        moved.trace.grid = self.trace.grid.following(&self.trace.sighting, &moved.trace.sighting)?;
        Some(moved)
    }

    /// The track in the next frame, if that needs neither a search nor retries.
    pub fn follow(&self, scene: &Scene, classifier: Classifier, pace: Pace) -> Option<Track> {
        let (last, sighting) = (&self.trace, relocate(scene, &self.trace.sighting)?);
        if let Some(run) = &self.run {
            let pace = Pace { is_next_frame: pace.is_next_frame && !self.is_anothers, ..pace };
            let (run, trace) = run.next(scene, sighting, pace)?;
            return Some(Track {
                trace,
                palette: None,
                sight: Sight::InRun,
                run: Some(run),
                is_anothers: false,
            });
        }
        let palette = self.palette.as_deref()?;
        let grid = last.grid.following(&last.sighting, &sighting)?;
        let glimpse = Glimpse::take(scene, last.header().version, sighting, grid);
        if let Sight::Whole(then) = &self.sight
            && is_unchanged(last.header(), palette, then, &glimpse.samples)
        {
            let mut same = Track { is_anothers: false, ..self.clone() };
            (same.trace.sighting, same.trace.grid) = (glimpse.sighting, glimpse.grid);
            return Some(same);
        }

        let labels = euclidean::classify(&glimpse.samples.channels, palette);
        let header = header_of(glimpse.version, |index| labels.index[index])?;
        let mut corrector = Corrector::new(header);
        corrector.correct(&labels, false);
        let trace = glimpse.trace(labels, corrector);
        if trace.message.is_some() {
            return Some(Track::whole(glimpse, trace));
        }

        let half = Half { glimpse, labels: trace.labels.clone() };
        match self.sight {
            // The next frame will show the new symbol, or the rest of it.
            Sight::Whole(_) => {
                CHANGEOVER.contains(&overlap(header, &last.labels, &trace.labels)).then(|| Track {
                    trace,
                    palette: self.palette.clone(),
                    sight: Sight::Part(half.into(), None),
                    run: None,
                    is_anothers: false,
                })
            }
            Sight::Part(..) | Sight::InRun => {
                self.stitch(&half, classifier).map(|stitched| Track::stitched(half, stitched))
            }
        }
    }

    fn stitch(&self, later: &Half, classifier: Classifier) -> Option<Stitched> {
        let Sight::Part(earlier, seam) = &self.sight else { return None };
        let is_comparable = earlier.glimpse.samples.channels.len() == later.glimpse.samples.channels.len();
        let is_new = overlap(self.trace.header(), &earlier.labels, &later.labels) <= MAX_OVERLAP_OF_HALVES;
        (is_comparable && is_new).then(|| Pair { earlier, later, classifier }.stitch(*seam))?
    }

    fn whole(glimpse: Glimpse, trace: Trace) -> Track {
        Track {
            palette: Some(glimpse.palette(&trace.labels)),
            sight: Sight::Whole(glimpse.samples.into()),
            run: None,
            is_anothers: false,
            trace,
        }
    }

    fn stitched(half: Half, Stitched { trace, seam }: Stitched) -> Track {
        Track {
            palette: Some(trace.palette()),
            sight: Sight::Part(half.into(), Some(seam)),
            run: None,
            is_anothers: false,
            trace,
        }
    }
}
