//! One place in a video where symbols appear, followed from frame to frame.
//!
//! While the symbols are easy, the palette of each labels the next. Where that has failed, a colour model is learnt
//! and kept. Both are quick enough for every frame of a fast camera, so a frame gets no search and few retries.

use std::sync::Arc;

use super::glimpse::{Glimpse, header_of, is_large, is_unchanged, overlap};
use super::learnt::{Learnt, SAME_SYMBOL};
use super::pace::Pace;
use crate::classify::{Classifier, Color, euclidean, palette_of};
use crate::correct::{Corrector, Reach};
use crate::find::{Sighting, relocate};
use crate::grid::{Grid, lattice};
use crate::pixels::Scene;
use crate::sample::{Detail, Samples};
use crate::search::Trace;

/// If a symbol used at most this share of its checks, its palette alone will probably label the next.
const MAX_EASY_STRAIN: f32 = 0.1;

/// A frame that has this much in common with the symbol just read shows the change to the next.
const CHANGEOVER: std::ops::Range<f32> = 0.1..SAME_SYMBOL;

#[derive(Clone)]
pub(super) struct Track {
    /// What the latest frame gave.
    pub trace: Trace,
    /// The finders and grid of an earlier frame. Each later grid comes from these, so that errors do not add up.
    anchor: Arc<(Sighting, Grid)>,
    colors: Colors,
    /// Whether another tracker read the latest frame here. Only the trace's place is then up to date.
    pub is_anothers: bool,
}

/// What is known of how the colours look here.
#[derive(Clone)]
enum Colors {
    Unknown,
    /// The palette of the latest symbol that was read, and the samples that it was read from.
    Palette(Vec<Color>, Arc<Samples>),
    Learnt(Box<Learnt>),
}

impl Track {
    /// The track of a symbol that the search found. If it `was_lost`, following it here has just failed.
    pub fn found(scene: &Scene, trace: Trace, was_lost: bool, classifier: Classifier) -> Track {
        let is_strained = was_lost || trace.corrector.strain() > MAX_EASY_STRAIN;
        let is_hard = trace.message.is_none() || (is_strained && is_large(&trace.grid));
        // A symbol with one finder has too few checks to try many seams safely.
        let learns = is_hard && classifier == Classifier::Adaptive && !trace.sighting.is_lone();
        let (version, sighting, mut grid) = (trace.header().version, trace.sighting, trace.grid.clone());
        let colors = if learns {
            grid = lattice::refine(scene, &sighting, &grid, lattice::Suppleness::Stiff);
            let glimpse = Glimpse::take(scene, version, sighting, grid.clone(), Detail::whole);
            Learnt::start(glimpse, &trace).map_or(Colors::Unknown, |learnt| Colors::Learnt(learnt.into()))
        } else {
            Colors::after(Glimpse::take(scene, version, sighting, grid.clone(), Detail::middle), &trace)
                .unwrap_or(Colors::Unknown)
        };
        Track { trace, anchor: (sighting, grid).into(), colors, is_anothers: false }
    }

    /// Whether each frame shows another large symbol here. The next frame is then worth more than any retry.
    pub fn is_changing(&self) -> bool {
        is_large(&self.trace.grid) && matches!(&self.colors, Colors::Learnt(learnt) if learnt.is_changing)
    }

    /// Follows it into the next frame, or only moves it if it `is_anothers`. `None` leaves the place to the search.
    pub fn follow(&self, scene: &Scene, pace: Pace, is_anothers: bool) -> Option<Track> {
        let (last, sighting) = (&self.trace, relocate(scene, &self.trace.sighting)?);
        let grid = self.anchor.1.following(&self.anchor.0, &sighting)?;
        let glimpse =
            |detail: fn(_) -> _| Glimpse::take(scene, last.header().version, sighting, grid.clone(), detail);
        let moved = || (Trace { sighting, grid: grid.clone(), ..last.clone() }, self.colors.clone());
        let (trace, colors) = match &self.colors {
            _ if is_anothers => moved(),
            Colors::Unknown => return None,
            Colors::Learnt(learnt) => {
                let pace = Pace { is_next_frame: pace.is_next_frame && !self.is_anothers, ..pace };
                let mut learnt = learnt.clone();
                (learnt.read(glimpse(Detail::whole), last, pace)?, Colors::Learnt(learnt))
            }
            Colors::Palette(palette, then) => match glimpse(Detail::middle) {
                now if last.message.is_some() && is_unchanged(last.header(), palette, then, &now.samples) => {
                    moved()
                }
                now => self.read_by_palette(now, palette)?,
            },
        };
        Some(Track { trace, anchor: self.anchor.clone(), colors, is_anothers })
    }

    fn read_by_palette(&self, now: Glimpse, palette: &[Color]) -> Option<(Trace, Colors)> {
        let labels = euclidean::classify(&now.samples.channels, palette);
        let mut corrector = Corrector::new(header_of(now.version, |index| labels.index[index])?);
        corrector.correct(&labels, Reach::Errors);
        let (last, trace) = (&self.trace, now.trace(labels, corrector));
        // After a changeover, the next frame will show the new symbol whole.
        let is_changeover = || {
            last.message.is_some()
                && CHANGEOVER.contains(&overlap(last.header(), &last.labels, &trace.labels))
        };
        let colors = Colors::after(now, &trace).or_else(|| is_changeover().then(|| self.colors.clone()))?;
        Some((trace, colors))
    }
}

impl Colors {
    /// The palette among the samples of `glimpse`, if its symbol was read.
    fn after(Glimpse { samples, version, .. }: Glimpse, trace: &Trace) -> Option<Colors> {
        let palette =
            trace.message.as_ref().map(|_| palette_of(&samples, &trace.labels, version.mode().colors()))?;
        Some(Colors::Palette(palette, samples.into()))
    }
}
