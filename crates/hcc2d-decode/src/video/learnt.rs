//! Reads a track's frames with the colour model learnt from its earlier ones, and keeps that up to date.

use std::sync::Arc;

use super::glimpse::{Glimpse, header_of, is_large, overlap};
use super::pace::Pace;
use super::window::{Exposure, Solved, Window};
use crate::classify::{Model, Shown};
use crate::correct::{Corrector, Reach, Seams};
use crate::search::Trace;

/// Two frames with more than this in common show one symbol, even through much noise.
pub(super) const SAME_SYMBOL: f32 = 0.8;

/// Two frames with more than this in common are too alike for joining them to help.
const MAX_LIKENESS_OF_HALVES: f32 = 0.92;

/// Torn frames have less than this in common. Two frames of one symbol have more, even with a wrong model.
const UNRELATED: f32 = 0.25;

/// After this many frames with no corrected block, the band is looked for afresh.
const FRESH_START_GAP: usize = 8;

/// Retries stop after this many frames with no corrected block, and so does the slow search for a sharp seam.
const MAX_RETRIED_BLANKS: usize = 4;

/// After this many such frames, the place is searched again, as its grid or mode may be wrong. The first number
/// holds until a symbol has read here.
const MAX_BLANKS: [usize; 2] = [10, 30];

/// Frames between two fits of the model: while nothing reads, while symbols need many repairs, and otherwise.
const FAILING_GAP: usize = 3;
const STRAINED_GAP: usize = 10;
const EASY_GAP: usize = 32;

/// A symbol needs many repairs if they use this share of what its checks allow.
const MANY_REPAIRS: f32 = 0.5;

#[derive(Clone)]
pub(super) struct Learnt {
    model: Arc<Model>,
    last: Exposure,
    /// Set while it takes two frames to show each symbol.
    window: Option<Window>,
    /// The number of frames since a symbol was read, and since a block was corrected.
    misses: usize,
    blanks: usize,
    has_read: bool,
    lessons: usize,
    frames_since_lesson: usize,
    /// Whether the last frame showed another symbol than the one before it.
    pub is_changing: bool,
}

impl Learnt {
    /// Starts with a symbol that the search found, whether it read or not.
    pub fn start(glimpse: Glimpse, trace: &Trace) -> Option<Learnt> {
        let model = Model::fit(
            &glimpse.samples,
            &Shown::whole(&trace.corrector.confirmed(trace.labels.clone())),
            None,
        )?;
        Some(Learnt {
            last: Exposure::new(glimpse, &model),
            model: model.into(),
            window: None,
            misses: usize::from(trace.message.is_none()),
            blanks: 0,
            has_read: trace.message.is_some(),
            lessons: 0,
            frames_since_lesson: 0,
            is_changing: false,
        })
    }

    /// Reads the frame after the one that gave `before`. `None` leaves the place to the search.
    pub fn read(&mut self, glimpse: Glimpse, before: &Trace, pace: Pace) -> Option<Trace> {
        if glimpse.samples.channels.len() != self.last.glimpse.samples.channels.len() {
            return None;
        }
        let (is_large, now) = (is_large(&glimpse.grid), Exposure::new(glimpse, &self.model));
        let likeness = overlap(before.header(), &self.last.first.labels, &now.first.labels);
        // With a camera that is faster than the screen, the next frame will show the new symbol whole.
        let is_changeover = self.window.is_none() && self.misses == 0 && likeness < SAME_SYMBOL;
        let stays = likeness > UNRELATED && !is_changeover;
        let may_be_torn = likeness < MAX_LIKENESS_OF_HALVES && !is_changeover && pace.is_next_frame;
        let is_stale = (self.blanks + 1).is_multiple_of(FRESH_START_GAP);
        self.window.take_if(|window| !may_be_torn || is_stale || !window.is_useful());
        self.is_changing = !stays;

        let (trace, solved) = match (stays && self.misses > 0).then(|| self.read_with_last(&now)).flatten() {
            Some(trace) => (trace, None),
            None => self.read_alone_or_torn(&now, may_be_torn.then_some(before), pace)?,
        };
        self.misses = if trace.message.is_some() { 0 } else { self.misses + 1 };
        self.blanks = if trace.corrector.progress() > 0.0 { 0 } else { self.blanks + 1 };
        self.has_read |= trace.message.is_some();
        // The search has more retries for a symbol that stays, and can average its frames. A small one costs it little.
        if (self.misses > 0 && (stays || !is_large)) || self.blanks > MAX_BLANKS[usize::from(self.has_read)] {
            return None;
        }
        self.last = now;
        self.learn_if_due(&trace, solved, pace);
        Some(trace)
    }

    /// Pass the trace of the frame `before` if the two frames may each show a part of one symbol.
    fn read_alone_or_torn(
        &mut self,
        now: &Exposure,
        before: Option<&Trace>,
        pace: Pace,
    ) -> Option<(Trace, Option<Solved>)> {
        let may_retry = !pace.is_behind && self.blanks < MAX_RETRIED_BLANKS;
        if self.window.is_none() {
            let whole = self.read_whole(now, Seams::One)?;
            let before = before.filter(|_| whole.message.is_none());
            self.window = before.and_then(|before| Window::open(&self.last, now, before, may_retry));
            if self.window.is_none() {
                return Some((whole, None));
            }
        }
        let (trace, solved) = self.window.as_mut()?.read(now, &self.model, may_retry)?;
        Some((trace, Some(solved)))
    }

    /// The symbol, if the mean of `now` and the last frame reads. That has half the noise of either.
    fn read_with_last(&self, now: &Exposure) -> Option<Trace> {
        let mut mean = (*now.glimpse).clone();
        for (values, earlier) in mean.samples.channels.iter_mut().zip(&self.last.glimpse.samples.channels) {
            values.iter_mut().zip(earlier).for_each(|(value, earlier)| *value = (*value + earlier) / 2.0);
        }
        self.read_whole(&Exposure::new(mean, &self.model), Seams::Two).filter(|trace| trace.message.is_some())
    }

    fn read_whole(&self, now: &Exposure, seams: Seams) -> Option<Trace> {
        let mut labels = now.first.labels.clone();
        let mut corrector = Corrector::new(header_of(now.glimpse.version, |index| labels.index[index])?);
        corrector.seams = seams;
        corrector.correct(&labels, Reach::Bytes);
        // A third pass helps only where some blocks have been corrected.
        for pass in 0..2 {
            if corrector.progress() == 1.0 || (pass > 0 && corrector.progress() == 0.0) {
                break;
            }
            let guess = corrector.confirmed(labels);
            labels = self.model.apply_again(&now.glimpse.samples, &now.first, &Shown::whole(&guess)).labels;
            corrector.correct(&labels, Reach::Bits);
        }
        Some(now.glimpse.trace(labels, corrector))
    }

    fn learn_if_due(&mut self, trace: &Trace, solved: Option<Solved>, pace: Pace) {
        let gap = match self.misses {
            // The first model of a blended symbol was learnt as if that were whole.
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
        if let Some(model) = Model::fit(samples, &shown, Some(&self.model)) {
            (self.model, self.lessons, self.frames_since_lesson) = (model.into(), self.lessons + 1, 0);
        }
    }
}
