//! What one picture's search gives, and where its symbols lie.

use super::Trace;
use crate::find::{Area, MAX_SIZE_RATIO};
use crate::geometry::Frame;

/// A symbol that needed this share of the repairs that its checks allow may have something drawn over it.
const LOGO_STRAIN: f32 = 0.1;

/// In such a symbol, a finder belongs to another one if its modules are below this share of the symbol's smallest.
const LOGO_MODULE_SHARE: f32 = 0.8;

#[derive(Default)]
pub(crate) struct Outcome {
    /// The symbols that were read, then those that were only seen.
    pub traces: Vec<Trace>,
    /// Whether a limit ended the search.
    pub is_cut_short: bool,
}

impl Outcome {
    /// Scales the results to a picture of another resolution.
    pub fn scale(&mut self, factor: f32) {
        self.traces.iter_mut().for_each(|trace| trace.move_by(&Frame::IDENTITY.scaled(factor)));
    }

    /// Adds what the search of another variant of the picture found. In each place, a symbol that was read wins.
    pub fn merge(&mut self, other: Outcome) {
        let (read, unread): (Vec<_>, Vec<_>) =
            self.traces.drain(..).partition(|trace| trace.message.is_some());
        let mut areas: Vec<Area> = read.iter().map(Trace::area).collect();
        self.traces = read;
        for trace in other.traces.into_iter().chain(unread) {
            if !areas.iter().any(|area| area.holds(trace.grid.middle())) {
                areas.push(trace.area());
                self.traces.push(trace);
            }
        }
        self.is_cut_short |= other.is_cut_short;
    }
}

impl Trace {
    /// Moves the results to another picture. `frame` maps this picture's pixels to that one's.
    pub(super) fn move_by(&mut self, frame: &Frame) {
        self.grid.move_by(frame);
        self.sighting.corners.iter_mut().flatten().for_each(|finder| *finder = frame.compose(finder));
    }

    pub(super) fn area(&self) -> Area {
        let smallest_module = match self.message.is_some() && self.corrector.strain() >= LOGO_STRAIN {
            true => LOGO_MODULE_SHARE * self.sighting.narrowest(),
            false => self.sighting.module_size() / MAX_SIZE_RATIO,
        };
        Area::new(self.grid.outline(0.0), smallest_module)
    }
}
