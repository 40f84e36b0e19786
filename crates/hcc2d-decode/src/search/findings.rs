//! What one picture's search has found so far: finders, symbols, and the places that need no more search.

use super::Trace;
use super::judge::{CERTAIN_SCORE, LIKELY_SCORE, OBVIOUS_SCORE, blur_allowance, surrounds_any};
use crate::find::{Area, CLEAR_QUALITY, Finder, Finders};
use crate::geometry::{Point, encloses};
use crate::ranking::sort_by_number;

/// A symbol is compared with this many of the latest, to see whether other finders already led to it.
/// That is as many as are read side by side.
pub(super) const RECENT_SYMBOLS: usize = 64;

/// The modules around a colour symbol's grid that still belong to it.
const PALETTE_BORDER: f32 = 1.0;

/// A symbol that could not be read.
struct Unread {
    trace: Trace,
    /// How much it looked like a symbol, up to 1.
    score: f32,
}

pub(super) struct Findings {
    pub finders: Finders,
    /// For each finder, whether it is *spent*: it belongs to a symbol, or lies inside one.
    spent: Vec<bool>,
    /// The symbols that need no more search: read, or tried in every way.
    pub areas: Vec<Area>,
    pub read: Vec<Trace>,
    failed: Vec<Unread>,
}

impl Findings {
    /// `settled` are symbols that need no search.
    pub fn new(room_for_finders: usize, settled: &[&Trace]) -> Findings {
        Findings {
            finders: Finders::new(room_for_finders),
            spent: Vec::new(),
            areas: settled.iter().map(|trace| trace.area()).collect(),
            read: Vec::new(),
            failed: Vec::new(),
        }
    }

    pub fn is_spent(&self, finder: usize) -> bool {
        self.spent.get(finder) == Some(&true)
    }

    /// Whether a finder may still be grouped with others.
    pub fn is_free(&self, finder: usize) -> bool {
        !self.is_spent(finder) && self.finders.is_credible(finder)
    }

    pub fn unspent_count(&self) -> usize {
        (0..self.finders.all.len()).filter(|&finder| !self.is_spent(finder)).count()
    }

    /// The clear finders that belong to no symbol.
    pub fn loose_finders(&self) -> impl Iterator<Item = &Finder> {
        let free = self.finders.all.iter().enumerate().filter(|&(index, _)| self.is_free(index));
        free.map(|(_, finder)| finder).filter(|finder| finder.quality >= CLEAR_QUALITY)
    }

    /// Whether a symbol has been tried at `place`, with or without success.
    pub fn has_symbol_at(&self, place: Point) -> bool {
        let mut seen = self.read.iter().chain(self.failed.iter().map(|unread| &unread.trace));
        seen.any(|trace| encloses(&trace.grid.outline(0.0), place))
    }

    /// Whether `place` is in a symbol that following its modules could not help: one that was read, or a colour
    /// symbol whose finders were surely right. A black and white one may still have a sheen.
    pub fn is_explained_at(&self, place: Point) -> bool {
        let is_placed = |Unread { trace, score }: &&Unread| {
            trace.header().mode().is_colored()
                && (trace.corrector.progress() > 0.0 || *score >= CERTAIN_SCORE)
        };
        let placed = self.failed.iter().filter(is_placed).map(|unread| &unread.trace);
        placed.chain(&self.read).any(|trace| encloses(&trace.grid.outline(PALETTE_BORDER), place))
    }

    /// Whether other finders have just led to the same symbol.
    pub fn is_repeat(&self, trace: &Trace) -> bool {
        let mut recent = self.read.iter().rev().take(RECENT_SYMBOLS);
        recent.any(|earlier| {
            earlier.message == trace.message && encloses(&earlier.grid.outline(0.0), trace.grid.middle())
        })
    }

    /// Adds a symbol that was tried. `score` is that of its likeliest hypothesis.
    pub fn add(&mut self, trace: Trace, score: f32) {
        let is_read = trace.message.is_some();
        let (area, has_block) = (trace.area(), is_read || trace.corrector.progress() > 0.0);
        if !has_block && surrounds_any(&area.outline, &trace.sighting, &self.read) {
            return;
        }
        // A symbol that has had every attempt keeps its finders, or each false finder in its data would start it again.
        if has_block || score >= CERTAIN_SCORE {
            self.spent.resize(self.finders.all.len(), false);
            for index in self.finders.within(&area.outline, trace.sighting.module_size()) {
                self.spent[index] |= self.finders.all[index].frame.module_size() >= area.smallest_module;
            }
            self.areas.push(area);
        }
        if is_read {
            self.read.push(trace);
        } else {
            self.failed.push(Unread { trace, score });
        }
    }

    /// Frees the places and the clear finders of the symbols that gave not one block. A colour symbol whose
    /// finders were obviously right stays, as its attempts are too slow to repeat for nothing.
    pub fn reopen_failures(&mut self) {
        let stays = |Unread { trace, score }: &&Unread| {
            trace.corrector.progress() > 0.0
                || (trace.header().mode().is_colored() && *score >= OBVIOUS_SCORE)
        };
        self.areas = self.failed.iter().filter(stays).map(|unread| unread.trace.area()).collect();
        for (finder, spent) in self.finders.all.iter().zip(&mut self.spent) {
            *spent &= finder.quality < CLEAR_QUALITY
                || self.areas.iter().any(|area| area.holds(finder.frame.origin));
        }
    }

    /// The symbols that were read, and then one failure for each other place that surely holds a symbol.
    pub fn into_traces(mut self) -> Vec<Trace> {
        sort_by_number(&mut self.failed, |unread| -unread.score);
        let mut areas: Vec<Area> = self.read.iter().map(Trace::area).collect();
        for Unread { trace, score } in self.failed {
            // One finder proves little, and a logo may be one. A finder in another symbol is its own, or its logo.
            let needed = if trace.sighting.is_lone() { CERTAIN_SCORE } else { LIKELY_SCORE };
            let is_taken = |place: Point| areas.iter().any(|area| area.holds(place));
            let is_likely = score + blur_allowance(&trace.sighting) >= needed
                && !trace.sighting.corners.iter().flatten().all(|finder| is_taken(finder.origin));
            if (is_likely || trace.corrector.progress() > 0.0) && !is_taken(trace.grid.middle()) {
                areas.push(trace.area());
                self.read.push(trace);
            }
        }
        self.read
    }
}
