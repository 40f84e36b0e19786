//! A place where large symbols follow each other, as in a file transfer.
//!
//! Each frame is read through the [`Channel`] that the earlier ones taught. That is quick enough for
//! every frame of a fast camera, so a frame that fails gets no search and few retries.

use std::sync::Arc;

use hcc2d_spec::Version;

use super::glimpse::{Glimpse, header_of, overlap};
use super::pace::Pace;
use super::seam::Seam;
use super::stitch::{Half, Pair, Stitched};
use super::window::{Exposure, Solved, Window};
use crate::classify::channel::{Channel, Shown};
use crate::classify::{Classifier, Labels};
use crate::correct::{Corrector, Seams};
use crate::find::Sighting;
use crate::grid::{Grid, lattice};
use crate::pixels::Scene;
use crate::search::Trace;

/// A smaller symbol has too few modules to teach a channel, and is quick to read without one.
pub(super) const MIN_RUN_SIDE: usize = 57;

/// Two frames with more than this in common show one symbol, even through much noise.
const SAME_SYMBOL: f32 = 0.8;

/// Frames that are all torn have less than this in common. Two of one symbol have more, even through a wrong channel.
const UNRELATED: f32 = 0.25;

/// After this many frames in which not one block closed, every way is tried afresh.
const FRESH_START_GAP: usize = 8;

/// From this many on, a second pass would not close one either.
const MAX_RETRIED_BLANKS: usize = 4;

/// After this many, the place is searched again, as its grid or mode may be wrong: before any symbol has
/// read here, and after.
const MAX_BLANKS: [usize; 2] = [10, 30];

/// Frames between two lessons: while nothing reads, while the symbols need many repairs, and otherwise.
const FAILING_GAP: usize = 3;
const STRAINED_GAP: usize = 10;
const EASY_GAP: usize = 32;

/// Repairs are many from this share of what the checks allow.
const MANY_REPAIRS: f32 = 0.5;

/// How the symbols are got from the frames.
#[derive(Clone)]
enum Way {
    /// One frame shows each.
    Whole,
    /// Two do, and in a band of both it is blended with another.
    Unblended(Window),
    /// Two do, each up to a sharp seam.
    Stitched(Seam),
}

#[derive(Clone)]
pub(super) struct Run {
    version: Version,
    /// The first frame's finders and grid. Each later grid comes from these, so that errors do not add up.
    anchor: Arc<(Sighting, Grid)>,
    channel: Arc<Channel>,
    way: Way,
    last: Exposure,
    /// What the last frame gave. Only a new window needs the corrections written over the labels.
    before: Arc<(Labels, Corrector)>,
    /// The frames since one gave a symbol, and since one gave a block.
    misses: usize,
    blanks: usize,
    has_read: bool,
    lessons: usize,
    frames_since_lesson: usize,
    /// Whether the last frame showed another symbol than the one before it.
    pub is_changing: bool,
}

impl Run {
    /// Starts with a symbol that the search found, whether it read or not.
    pub fn start(scene: &Scene, trace: &Trace) -> Option<Run> {
        let version = Some(trace.header().version).filter(|version| version.height() >= MIN_RUN_SIDE)?;
        let grid = lattice::refine(scene, &trace.sighting, &trace.grid, lattice::Suppleness::Stiff);
        let glimpse = Glimpse::take_whole(scene, version, trace.sighting, grid.clone());
        let labels = trace.corrector.confirmed(trace.labels.clone());
        let channel =
            Channel::learn(&glimpse.samples, &Shown::whole(&labels), version.mode().colors(), None)?;
        Some(Run {
            version,
            anchor: (trace.sighting, grid).into(),
            last: Exposure::new(glimpse, &channel),
            channel: channel.into(),
            way: Way::Whole,
            before: before(trace),
            misses: usize::from(trace.message.is_none()),
            blanks: 0,
            has_read: trace.message.is_some(),
            lessons: 0,
            frames_since_lesson: 0,
            is_changing: false,
        })
    }

    /// Reads the next frame, in which the finders are at `sighting`. `None` leaves the place to the search.
    pub fn next(&self, scene: &Scene, sighting: Sighting, pace: Pace) -> Option<(Run, Trace)> {
        let grid = self.anchor.1.following(&self.anchor.0, &sighting)?;
        let glimpse = Glimpse::take_whole(scene, self.version, sighting, grid);
        if glimpse.samples.channels.len() != self.last.glimpse.samples.channels.len() {
            return None;
        }
        let now = Exposure::new(glimpse, &self.channel);
        let header = header_of(self.version, |index| now.first.labels.index[index])?;
        let likeness = overlap(header, &self.last.first.labels, &now.first.labels);
        // With a camera that is faster than the screen, the next frame will show the new symbol whole.
        let is_changeover = matches!(self.way, Way::Whole) && self.misses == 0 && likeness < SAME_SYMBOL;

        let mut run = Run { is_changing: likeness <= UNRELATED || is_changeover, ..self.clone() };
        let may_be_torn = likeness < SAME_SYMBOL && !is_changeover && pace.is_next_frame;
        let stays = likeness > UNRELATED && !is_changeover;
        let (trace, solved) = match (stays && self.misses > 0).then(|| self.read_with_last(&now)).flatten() {
            Some(trace) => (trace, None),
            None => run.read(&now, may_be_torn, pace)?,
        };
        run.misses = if trace.message.is_some() { 0 } else { self.misses + 1 };
        run.blanks = if trace.corrector.progress() > 0.0 { 0 } else { self.blanks + 1 };
        run.has_read |= trace.message.is_some();
        // The search has more ways with a symbol that stays, and can add up its frames.
        if (run.misses > 0 && stays) || run.blanks > MAX_BLANKS[usize::from(run.has_read)] {
            return None;
        }
        (run.last, run.before) = (now, before(&trace));
        run.learn_if_due(&trace, solved, pace);
        Some((run, trace))
    }

    /// Goes on in the way that served last, or else looks for another.
    fn read(&mut self, now: &Exposure, may_be_torn: bool, pace: Pace) -> Option<(Trace, Option<Solved>)> {
        let is_fresh_start = (self.blanks + 1).is_multiple_of(FRESH_START_GAP);
        let seam = match std::mem::replace(&mut self.way, Way::Whole) {
            Way::Unblended(window) if may_be_torn && window.is_useful() && !is_fresh_start => {
                return self.read_unblended(window, now, pace);
            }
            Way::Stitched(seam) if may_be_torn => Some(seam),
            _ => None,
        };
        if let Some(trace) = seam.and_then(|seam| self.read_stitched(now, Some(seam))) {
            return Some((trace, None));
        }
        let whole = self.read_whole(now, Seams::One)?;
        if whole.message.is_some() || !may_be_torn {
            return Some((whole, None));
        }
        let (labels, corrector) = &*self.before;
        if let Some(window) = Window::open(&self.last, now, &corrector.confirmed(labels.clone()).into()) {
            return self.read_unblended(window, now, pace);
        }
        // A search for a sharp seam is slow, and seldom finds one where it has just failed.
        let wants_seam = (seam.is_none() && self.misses < 3) || (is_fresh_start && !pace.is_behind);
        Some((wants_seam.then(|| self.read_stitched(now, None)).flatten().unwrap_or(whole), None))
    }

    /// The symbol, if the mean of `now` and the last frame reads. That has half the noise of either.
    fn read_with_last(&self, now: &Exposure) -> Option<Trace> {
        let mut mean = (*now.glimpse).clone();
        for (values, earlier) in mean.samples.channels.iter_mut().zip(&self.last.glimpse.samples.channels) {
            values.iter_mut().zip(earlier).for_each(|(value, earlier)| *value = (*value + earlier) / 2.0);
        }
        self.read_whole(&Exposure::new(mean, &self.channel), Seams::Two)
            .filter(|trace| trace.message.is_some())
    }

    fn read_whole(&self, now: &Exposure, seams: Seams) -> Option<Trace> {
        let mut labels = now.first.labels.clone();
        let mut corrector = Corrector::new(header_of(self.version, |index| labels.index[index])?);
        corrector.seams = seams;
        corrector.correct(&labels, true);
        // A third pass helps only where some blocks have closed.
        for pass in 0..2 {
            if corrector.progress() == 1.0 || (pass > 0 && corrector.progress() == 0.0) {
                break;
            }
            let guess = corrector.confirmed(labels);
            labels =
                self.channel.sharpen_again(&now.glimpse.samples, &now.first, &Shown::whole(&guess)).labels;
            corrector.correct(&labels, true);
        }
        Some(now.glimpse.trace(labels, corrector))
    }

    fn read_unblended(
        &mut self,
        mut window: Window,
        now: &Exposure,
        pace: Pace,
    ) -> Option<(Trace, Option<Solved>)> {
        let (trace, solved) =
            window.read(now, &self.channel, !pace.is_behind && self.blanks < MAX_RETRIED_BLANKS)?;
        self.way = Way::Unblended(window);
        Some((trace, Some(solved)))
    }

    fn read_stitched(&mut self, now: &Exposure, last: Option<Seam>) -> Option<Trace> {
        let [earlier, later] = [&self.last, now]
            .map(|own| Half { glimpse: (*own.glimpse).clone(), labels: own.first.labels.clone() });
        let pair = Pair { earlier: &earlier, later: &later, classifier: Classifier::Adaptive };
        let Stitched { trace, seam } = pair.stitch(last)?;
        self.way = Way::Stitched(seam);
        Some(trace)
    }

    fn learn_if_due(&mut self, trace: &Trace, solved: Option<Solved>, pace: Pace) {
        let gap = match self.misses {
            // The first channel of a blended symbol was learnt as if that were whole.
            _ if self.lessons < 2 && solved.is_some() => 1,
            0 if trace.corrector.strain() > MANY_REPAIRS => STRAINED_GAP,
            0 => EASY_GAP,
            // One frame that fails was probably shaken or torn, and has nothing to teach.
            1 => usize::MAX,
            _ if self.blanks >= FRESH_START_GAP => STRAINED_GAP,
            _ => FAILING_GAP,
        };
        self.frames_since_lesson += 1;
        if self.frames_since_lesson < gap.saturating_mul(if pace.is_behind { 3 } else { 1 }) {
            return;
        }
        let symbol = trace.corrector.confirmed(trace.labels.clone());
        let (samples, shown) =
            solved.as_ref().map_or_else(|| (&trace.samples, Shown::whole(&symbol)), Solved::lesson);
        if let Some(channel) =
            Channel::learn(samples, &shown, self.version.mode().colors(), Some(&self.channel))
        {
            (self.channel, self.lessons, self.frames_since_lesson) = (channel.into(), self.lessons + 1, 0);
        }
    }
}

/// The labels of a symbol that did not read may be of a blend, and so say nothing.
fn before(trace: &Trace) -> Arc<(Labels, Corrector)> {
    let labels = Labels { index: trace.labels.index.clone(), certainty: vec![0.0; trace.labels.index.len()] };
    (labels, trace.corrector.clone()).into()
}
