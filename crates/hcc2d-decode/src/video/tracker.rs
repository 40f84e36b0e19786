//! Reads video: each frame starts from the one before, and unreadable frames add up.

use super::glimpse::is_large;
use super::pace::{Lag, Pace};
use super::stack::Stack;
use super::track::Track;
use crate::decoder::Decoder;
use crate::geometry::{encloses, point};
use crate::parallel::map_in_parallel;
use crate::pixels::{Buffers, ImageView, Scene};
use crate::result::Report;
use crate::search::{Budget, Effort, Outcome, Recall, Trace, search};

/// Frames read with fast effort between two that get the full effort.
const FULL_EFFORT_GAP: usize = 3;

/// The same after a large symbol has appeared or changed. A sender shows one screen for fewer frames.
const TRANSFER_GAP: usize = 8;

/// At most this many symbols are followed from frame to frame. Any others are searched for in each frame.
const MAX_TRACKED: usize = 64;

/// Where followed symbols cover this share of the frame, it is searched for others only once in [`SEARCH_GAP`] frames.
const CROWDED: f32 = 0.35;
const SEARCH_GAP: usize = 8;

/// A decoder with a memory, for the frames of one camera or video.
///
/// It follows each symbol from the last frame, and spends little on one that has not changed. It joins
/// a symbol that a rolling shutter has split between two frames. Where no single frame is good enough, it
/// averages the modules of several. Where large symbols follow each other, it learns from each how to
/// read the next. Frames get fast effort; while that is not enough, every fourth
/// gets the effort of the decoder.
pub struct Tracker {
    decoder: Decoder,
    buffers: Buffers,
    tracks: Vec<Track>,
    stacks: Vec<Stack>,
    /// Whether the last frame showed nothing, or something unread.
    is_struggling: bool,
    frames_until_full_effort: usize,
    frames_until_search: usize,
    lag: Lag,
    /// This tracker's number, and how many read the same frames.
    share: [usize; 2],
}

impl std::fmt::Debug for Tracker {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Tracker").field("decoder", &self.decoder).finish_non_exhaustive()
    }
}

impl Tracker {
    /// A tracker that has seen nothing yet.
    pub fn new(decoder: Decoder) -> Self {
        Tracker {
            decoder,
            buffers: Buffers::default(),
            tracks: Vec::new(),
            stacks: Vec::new(),
            is_struggling: true,
            frames_until_full_effort: 0,
            frames_until_search: 0,
            lag: Lag::default(),
            share: [0, 1],
        }
    }

    /// Says that the camera took frames since the last one, for which there was no time. For a while,
    /// the tracker then leaves out the work that yields least.
    pub fn note_skipped_frames(&mut self) {
        self.lag.note_skip();
    }

    /// Makes this tracker number `index` of `count` that get the same frames, for platforms without threads.
    /// Each then reads and reports only its own part of the large symbols that they follow.
    pub fn set_share(&mut self, index: usize, count: usize) {
        self.share = [index, count.max(1)];
    }

    /// Whether this tracker reads `track`. Trackers get columns, because a seam makes one whole row slow.
    fn owns(&self, track: &Track, all: &[Track]) -> bool {
        let is_large = |track: &&Track| is_large(&track.trace.grid);
        let place = |track: &Track| track.trace.grid.middle().dot(point(1.0, 0.3));
        let rank = all.iter().filter(is_large).filter(|other| place(other) < place(track)).count();
        !is_large(&track) || rank * self.share[1] / all.iter().filter(is_large).count() == self.share[0]
    }

    /// Reads the next frame.
    pub fn inspect(&mut self, frame: &ImageView) -> Report {
        let mut buffers = std::mem::take(&mut self.buffers);
        let scene = Scene::new(frame, None, &mut buffers);
        let (classifier, earlier) = (self.decoder.options.classifier, std::mem::take(&mut self.tracks));
        let pace = self.lag.next_pace();
        let followed =
            map_in_parallel(&earlier, |track| track.follow(&scene, pace, !self.owns(track, &earlier)));
        let lost: Vec<&Track> =
            earlier.iter().zip(&followed).filter(|(_, now)| now.is_none()).map(|(last, _)| last).collect();
        let mut tracks: Vec<Track> = followed.into_iter().flatten().collect();

        if earlier.iter().chain(&tracks).any(Track::is_changing) {
            self.frames_until_full_effort = TRANSFER_GAP;
        }
        let mut outcome = self.search_rest(&scene, &lost, &tracks, pace);
        let untracked = outcome.traces.split_off(outcome.traces.len().min(MAX_TRACKED - tracks.len()));
        if !untracked.is_empty() {
            // Only a search finds these again, so the next frame gets one however crowded it is.
            self.frames_until_search = 0;
        }
        let start_track = |trace: &Trace| {
            let was_lost =
                lost.iter().any(|last| encloses(&last.trace.grid.outline(0.0), trace.grid.middle()));
            Track::found(&scene, trace.clone(), was_lost, classifier)
        };
        let mut found = map_in_parallel(&outcome.traces, start_track);
        // A frame in which nothing was seen does not end the stacks.
        if !(found.is_empty() && tracks.is_empty()) {
            self.stack_up(found.iter_mut().map(|track| &mut track.trace));
        }
        self.is_struggling =
            found.iter().any(|track| track.trace.message.is_none()) || found.len() + tracks.len() == 0;
        tracks.extend(found);

        let own = tracks.iter().filter(|track| !track.is_anothers);
        outcome.traces = own.map(|track| track.trace.clone()).chain(untracked).collect();
        (self.tracks, self.buffers) = (tracks, buffers);
        Report::new(outcome, &self.decoder.options, |place| place)
    }

    /// Searches the frame outside the symbols that were followed.
    fn search_rest(&mut self, scene: &Scene, lost: &[&Track], followed: &[Track], pace: Pace) -> Outcome {
        let settled: Vec<&Trace> = followed.iter().map(|track| &track.trace).collect();
        let covered: f32 =
            settled.iter().map(|trace| (trace.grid.module_pixels() * trace.grid.side() as f32).powi(2)).sum();
        let is_crowded = covered >= CROWDED * (scene.layers[0].width * scene.layers[0].height) as f32;
        if lost.is_empty() && is_crowded && self.frames_until_search > 0 {
            self.frames_until_search -= 1;
            return Outcome::default();
        }
        self.frames_until_search = SEARCH_GAP
            * if pace.is_behind || self.frames_until_full_effort > FULL_EFFORT_GAP { 4 } else { 1 }
            - 1;

        // The next frame is usually a better retry than any other, so full effort is rationed.
        let is_full_effort = self.is_struggling && self.frames_until_full_effort == 0;
        self.frames_until_full_effort =
            if is_full_effort { FULL_EFFORT_GAP } else { self.frames_until_full_effort.saturating_sub(1) };
        let memories: Vec<&Trace> = lost.iter().map(|track| &track.trace).collect();
        let search_with = |decoder: &Decoder| {
            let recall = Recall { memories: &memories, settled: &settled };
            search(scene, &decoder.options, recall, &mut Budget::new(decoder.options.effort))
        };
        let quickly = || search_with(&self.decoder.clone().effort(Effort::Fast));
        if !is_full_effort || self.decoder.options.effort == Effort::Fast {
            return quickly();
        }
        // A large symbol that has just come into view may be torn, and then no effort reads it from one frame.
        let is_first_look = lost.is_empty() && followed.is_empty();
        match is_first_look
            .then(quickly)
            .filter(|outcome| outcome.traces.iter().any(|trace| is_large(&trace.grid)))
        {
            Some(outcome) => {
                self.frames_until_full_effort = TRANSFER_GAP;
                outcome
            }
            None => search_with(&self.decoder),
        }
    }

    /// Adds each unread symbol to the stack of earlier frames that it resembles, and reads that.
    fn stack_up<'a>(&mut self, traces: impl Iterator<Item = &'a mut Trace>) {
        let earlier = std::mem::take(&mut self.stacks);
        for trace in traces.filter(|trace| trace.message.is_none()) {
            let mut stack = Stack::of(trace);
            if let Some(same) = earlier.iter().find(|earlier| earlier.resembles(&stack)) {
                stack.absorb(same);
                stack.read_into(trace, self.decoder.options.classifier);
            }
            self.stacks.push(stack);
        }
    }
}
