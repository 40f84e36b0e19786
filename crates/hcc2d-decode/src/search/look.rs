//! The close look: each place that may hold an unread symbol is copied, and the copy gets the full search.
//!
//! In the copy, modules are square, a few pixels wide and of full contrast. So whether a symbol reads depends
//! little on its size and light, or on what else the picture holds.

use super::Trace;
use super::findings::Findings;
use super::judge::CERTAIN_SCORE;
use super::picture::Search;
use super::places::{Places, place_of};
use super::plan::CLOSE_STEPS;
use crate::find::{CORNERS, Finder, Place};
use crate::geometry::{Frame, encloses};
use crate::pixels::{Buffers, CloseUp, Scene};
use crate::sample::{Detail, Samples};

/// A module's side in the copy. The search still works where texture has misjudged it by a third.
const MODULE_PIXELS: f32 = 4.0;

/// Searching one module of a copy takes as long as classifying this many.
const LOOK_WORK: f32 = 4.0;

/// A place with less promise is mostly text or leaves. It gets one sweep, and more only if that shows a finder.
const FAIR_PROMISE: f32 = 0.4;

impl Search<'_> {
    pub fn look_closely(&mut self) {
        let mut places = Places::new(self.reader.scene, self.reader.options.effort, &self.findings);
        while let Some(place) = places.next(&self.findings).filter(|_| !self.reader.budget.is_spent()) {
            let frame = Frame { origin: place.frame.origin, ..place.frame.scaled(MODULE_PIXELS.recip()) };
            // If the picture has shown nothing, its likeliest place gets the full search.
            let is_vague =
                place.promise < FAIR_PROMISE && (places.wasted > 0.0 || !self.findings.areas.is_empty());
            let Some(close) = self.search_copy(&place, frame, is_vague) else { continue };
            if close.read.is_empty() {
                places.wasted += place.modules();
                self.reader.budget.charge_waste((LOOK_WORK * place.modules()) as usize);
            }
            places.add_loose_ends(&close, &frame);
            close.into_all().for_each(|(trace, score)| self.take_over(trace, score, &place, &frame));
        }
    }

    /// `frame` maps the copy's pixels to the picture's.
    fn search_copy(&mut self, place: &Place, frame: Frame, is_vague: bool) -> Option<Findings> {
        let (size, margin) = (place.size * MODULE_PIXELS, place.margin * MODULE_PIXELS);
        let copy = CloseUp::new(self.reader.scene, frame, size, margin, MODULE_PIXELS);
        let (view, mut buffers, to_copy) = (copy.luminance()?, Buffers::default(), frame.inverse());
        let scene = Scene::new(&view, Some(&copy), &mut buffers);
        let finished = self.findings.finished.iter().map(|area| area.moved(&to_copy)).collect();
        let mut search = Search::new(&scene, self.reader.options, &[], finished, self.reader.budget);
        search.is_close_up = true;
        // The copy may hide a finder that the picture showed.
        for finder in self.findings.free_finders().filter(|finder| finder.is_apart) {
            if place.holds(finder.frame.origin) {
                search.findings.finders.insert(Finder { frame: to_copy.compose(&finder.frame), ..*finder });
            }
        }
        for row in CLOSE_STEPS {
            search.take(row);
            let findings = &search.findings;
            let is_solved = findings.is_finished_at(size * 0.5, MODULE_PIXELS) && findings.is_complete();
            if is_solved || (is_vague && !findings.free_finders().any(Finder::is_fair)) {
                break;
            }
        }
        Some(search.findings)
    }

    /// Adds a symbol from the copy of `place` to the picture's findings.
    fn take_over(&mut self, mut trace: Trace, score: f32, place: &Place, frame: &Frame) {
        let had_its_best_view = score >= CERTAIN_SCORE && place.covers(&place_of(&trace.grid, frame, score));
        trace.move_by(frame);
        if self.findings.is_repeat(&trace) {
            return;
        }
        // The cause of a failure, and a video's next frame, need the picture's own shades and not the copy's.
        let detail = Detail::middle(trace.header().mode());
        trace.samples = Samples::take(self.reader.scene, &trace.grid, trace.sighting.inverted, detail);
        // Among many close-ups, some letters look like a small symbol. So do tiles, but they have more finders
        // all around.
        let around = trace.grid.outline(trace.grid.side() as f32);
        let near =
            self.findings.loose_finders().filter(|finder| encloses(&around, finder.frame.origin)).count();
        let score = if score >= CERTAIN_SCORE && near <= CORNERS.len() { score } else { 0.0 };
        self.findings.add(trace, score, had_its_best_view);
    }
}
