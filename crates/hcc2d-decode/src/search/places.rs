//! Which places get a close look, and in what order.

use super::findings::Findings;
use super::plan::Effort;
use crate::find::{CORNERS, Finder, Place, textured_places};
use crate::geometry::{Frame, point};
use crate::grid::Grid;
use crate::pixels::Scene;
use crate::ranking::sort_by_number;

/// Texture is looked for in layers of up to this many pixels, which is enough for a whole 1080p frame.
const TEXTURED_LAYER: usize = 2_200_000;

/// The promise that a picture's first place needs. About two places in a street photo reach it by chance.
const MIN_PROMISE: f32 = 0.2;

/// The promise that a place needs doubles once this many modules have been searched without result.
const PATIENCE: f32 = 10_000.0;

/// Thorough effort asks for half the promise, and multiplies [`PATIENCE`] by this.
const THOROUGH_PATIENCE: f32 = 10.0;

/// The modules around a symbol that are copied with it: its quiet zone, and some for a grid that is wrong.
const MARGIN: f32 = 5.0;

/// If no texture shows where a finder's symbol ends, this many modules are copied on each side. That covers version 5.
const REACH: f32 = 32.0;

/// If texture does show where it ends, that fixed-size copy gets this share of the finder's promise.
const SECOND_CHOICE: f32 = 0.8;

/// The finder quality and the symbol score that chance gives. A place's promise is what it has beyond these.
const FINDER_PAR: f32 = 0.54;
const SCORE_PAR: f32 = 0.25;

pub(super) struct Places {
    textured: Vec<Place>,
    waiting: Vec<Place>,
    seen: Vec<Place>,
    least_promise: f32,
    patience: f32,
    /// The modules that have been searched without result. The more there are, the more promise the next place needs.
    pub wasted: f32,
}

impl Places {
    pub fn new(scene: &Scene, effort: Effort, findings: &Findings) -> Places {
        let (largest, least_promise, patience) = match effort {
            Effort::Thorough => (usize::MAX, MIN_PROMISE / 2.0, PATIENCE * THOROUGH_PATIENCE),
            _ => (TEXTURED_LAYER, MIN_PROMISE, PATIENCE),
        };
        let mut textured = textured_places(scene, largest, &findings.finished);
        textured.retain(|place| place.promise >= least_promise / 2.0);
        let (waiting, seen) = (textured.clone(), Vec::new());
        let mut places = Places { textured, waiting, seen, least_promise, patience, wasted: 0.0 };
        places.add_loose_ends(findings, &Frame::IDENTITY);
        places
    }

    /// Adds the places of the symbols that failed and of the finders that are left over, from a search of the
    /// picture or of a close-up. `frame` maps the pixels of that search to the picture's.
    pub fn add_loose_ends(&mut self, findings: &Findings, frame: &Frame) {
        let failures = findings.failures();
        self.waiting.extend(failures.map(|(trace, score)| place_of(&trace.grid, frame, score - SCORE_PAR)));
        // A few clear finders may belong together, however far apart they are.
        let loose: Vec<_> = findings.loose_finders().map(|finder| frame.at(finder.frame.origin)).collect();
        for Finder { frame: own, quality, .. } in findings.free_finders().filter(|finder| finder.is_apart) {
            let (own, mut promise) = (frame.compose(own), quality - FINDER_PAR);
            if (3..=CORNERS.len()).contains(&loose.len()) {
                self.waiting.push(Place::around(own, loose.iter().copied(), MARGIN + 3.5, promise));
            }
            // The finder tells the modules' shape better than texture does, and texture tells where they end.
            let is_alike =
                |place: &Place| (0.5..2.0).contains(&(place.frame.module_size() / own.module_size()));
            let around = self.textured.iter().filter(|place| is_alike(place) && place.holds(own.origin));
            if let Some(place) = around.max_by(|a, b| a.promise.total_cmp(&b.promise)) {
                let outline = place.outline(place.margin);
                self.waiting.push(Place::around(own, outline, place.margin, promise.max(place.promise)));
                promise *= SECOND_CHOICE;
            }
            let corners = [-REACH, REACH].map(|reach| own.at(point(reach, reach)));
            self.waiting.push(Place::around(own, corners, MARGIN, promise));
        }
    }

    /// The most promising place that would show something new. A larger place needs more promise.
    pub fn next(&mut self, findings: &Findings) -> Option<Place> {
        let needed = |place: &Place| {
            self.least_promise * (1.0 + (self.wasted + place.modules() / 2.0) / self.patience)
        };
        let spare = |place: &Place| place.promise - needed(place);
        self.waiting.retain(|place| spare(place) >= 0.0 && place.is_plausible());
        sort_by_number(&mut self.waiting, spare);
        let place = std::iter::from_fn(|| self.waiting.pop()).find(|place| {
            !findings.is_finished_at(place.middle(), place.frame.module_size())
                && !self.seen.iter().any(|earlier| earlier.covers(place))
        })?;
        self.seen.push(place);
        Some(place)
    }
}

/// The place of a symbol with this `grid`. `frame` maps the grid's pixels to the picture's.
pub(super) fn place_of(grid: &Grid, frame: &Frame, promise: f32) -> Place {
    let middle = grid.frame(point(grid.side() as f32, grid.height() as f32) * 0.5);
    Place::around(frame.compose(&middle), grid.outline(0.0).map(|corner| frame.at(corner)), MARGIN, promise)
}
