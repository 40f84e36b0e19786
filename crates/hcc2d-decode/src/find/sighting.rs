//! A symbol as its finders show it.

use super::Family;
use crate::geometry::{Frame, Point, point};

/// The corners of a symbol, clockwise from the top left, as the signs of x and y.
pub(crate) const CORNERS: [Point; 4] =
    [point(-1.0, -1.0), point(1.0, -1.0), point(1.0, 1.0), point(-1.0, 1.0)];

/// The middle of the finder in corner `slot`, in modules.
pub(crate) fn finder_middle(slot: usize, side: usize) -> Point {
    let half = side as f32 / 2.0;
    point(half, half) + CORNERS[slot] * (half - 3.5)
}

/// A symbol's finders by corner, with frames along the symbol's own x and y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    pub family: Family,
    pub inverted: bool,
    pub corners: [Option<Frame>; 4],
    /// The side in modules, as the finders' sizes suggest it.
    pub side: f32,
}

impl Sighting {
    /// Each finder that was seen: its middle in a symbol of `side` modules, and its frame.
    pub fn finders(&self, side: usize) -> impl Iterator<Item = (Point, Frame)> {
        self.corners
            .iter()
            .enumerate()
            .filter_map(move |(slot, frame)| Some((finder_middle(slot, side), (*frame)?)))
    }

    /// Where a module of a symbol of `side` is, as the nearest finders have it. Exact only close to them.
    pub fn at(&self, side: usize, module: Point) -> Point {
        let (mut sum, mut total) = (Point::default(), 0.0);
        for (middle, frame) in self.finders(side) {
            let offset = module - middle;
            let weight = (offset.dot(offset) + 1.0).powi(2).recip();
            (sum, total) = (sum + frame.at(offset) * weight, total + weight);
        }
        sum * total.recip()
    }

    pub fn module_size(&self) -> f32 {
        self.corners.iter().flatten().map(Frame::module_size).sum::<f32>()
            / self.corners.iter().flatten().count() as f32
    }
}
