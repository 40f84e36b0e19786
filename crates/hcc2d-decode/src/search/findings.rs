//! What one search has found so far: finders, symbols, and the places that need no more search.

use super::Trace;
use super::judge::{CERTAIN_SCORE, LIKELY_SCORE, blur_allowance, surrounds_any};
use crate::find::{Area, CLEAR_QUALITY, Finder, Finders};
use crate::geometry::{Point, encloses};
use crate::ranking::sort_by_number;

/// A symbol is compared with this many of the latest, to see whether other finders already led to it. That is
/// as many as are read in parallel.
pub(super) const RECENT_SYMBOLS: usize = 64;

pub(super) struct Findings {
    pub finders: Finders,
    /// For each finder, whether it is *spent*: it belongs to a symbol, or lies inside one.
    spent: Vec<bool>,
    /// The symbols whose finders are known for sure, so that later sweeps skip them.
    pub areas: Vec<Area>,
    /// Of those, the ones that no close look would help: read, followed in a video, or tried in every way.
    pub finished: Vec<Area>,
    pub read: Vec<Trace>,
    /// The symbols that could not be read, each with how much it looked like one, up to 1.
    failed: Vec<(Trace, f32)>,
}

impl Findings {
    pub fn new(room_for_finders: usize, finished: Vec<Area>) -> Findings {
        let (finders, areas) = (Finders::new(room_for_finders), finished.clone());
        Findings { finders, spent: Vec::new(), areas, finished, read: Vec::new(), failed: Vec::new() }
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

    pub fn unspent_mut(&mut self) -> impl Iterator<Item = &mut Finder> {
        let flags = self.spent.iter().chain(std::iter::repeat(&false));
        self.finders.all.iter_mut().zip(flags).filter(|(_, is_spent)| !**is_spent).map(|(finder, _)| finder)
    }

    pub fn free_finders(&self) -> impl Iterator<Item = &Finder> {
        (0..self.finders.all.len()).filter(|&index| self.is_free(index)).map(|index| &self.finders.all[index])
    }

    /// The clear finders that belong to no symbol.
    pub fn loose_finders(&self) -> impl Iterator<Item = &Finder> {
        self.free_finders().filter(|finder| finder.quality >= CLEAR_QUALITY)
    }

    /// Whether a symbol was found, and nothing points to another.
    pub fn is_complete(&self) -> bool {
        !self.areas.is_empty() && self.loose_finders().next().is_none()
    }

    pub fn failures(&self) -> impl Iterator<Item = (&Trace, f32)> {
        self.failed.iter().map(|(trace, score)| (trace, *score))
    }

    /// Whether a symbol has been tried at `place`, with or without success.
    pub fn has_symbol_at(&self, place: Point) -> bool {
        let mut seen = self.read.iter().chain(self.failures().map(|(trace, _)| trace));
        seen.any(|trace| encloses(&trace.grid.outline(0.0), place))
    }

    /// Whether modules of `module_size` at `place` belong to a symbol that is finished.
    pub fn is_finished_at(&self, place: Point, module_size: f32) -> bool {
        self.finished.iter().any(|area| module_size >= area.smallest_module && area.holds(place))
    }

    /// Whether other finders have just led to the same symbol.
    pub fn is_repeat(&self, trace: &Trace) -> bool {
        let mut recent = self.read.iter().rev().take(RECENT_SYMBOLS);
        recent.any(|earlier| {
            earlier.message == trace.message && encloses(&earlier.grid.outline(0.0), trace.grid.middle())
        })
    }

    /// Adds a symbol that was tried. `score` is that of its likeliest hypothesis.
    pub fn add(&mut self, trace: Trace, score: f32, had_its_best_view: bool) {
        let is_read = trace.message.is_some();
        let (area, has_block) = (trace.area(), is_read || trace.corrector.progress() > 0.0);
        if !has_block && surrounds_any(&area.outline, &trace.sighting, &self.read) {
            return;
        }
        // A symbol that has had every attempt keeps its finders. Otherwise each false finder in its data would
        // start it again.
        if has_block || score >= CERTAIN_SCORE {
            self.spent.resize(self.finders.all.len(), false);
            for index in self.finders.within(&area.outline, trace.sighting.module_size()) {
                self.spent[index] |= self.finders.all[index].frame.module_size() >= area.smallest_module;
            }
            self.areas.push(area);
            // A copy would blur a colour symbol, and its attempts are too slow to repeat, so it gets no close look.
            let is_finished = is_read || had_its_best_view || trace.is_in_color();
            self.finished.extend(is_finished.then_some(area));
        }
        if is_read {
            self.read.push(trace);
        } else {
            self.failed.push((trace, score));
        }
    }

    /// Every symbol that was tried, with its score.
    pub fn into_all(self) -> impl Iterator<Item = (Trace, f32)> {
        self.read.into_iter().map(|trace| (trace, 1.0)).chain(self.failed)
    }

    /// The symbols that were read, and then one failure for each other place that surely holds a symbol.
    pub fn into_traces(mut self) -> Vec<Trace> {
        sort_by_number(&mut self.failed, |(_, score)| -score);
        let mut areas: Vec<Area> = self.read.iter().map(Trace::area).collect();
        for (trace, score) in self.failed {
            // One finder proves little, and a logo may look like one. A finder inside another symbol belongs to
            // that, or is its logo.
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
