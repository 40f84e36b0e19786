//! The places of symbols that need no more search.

use std::ops::Range;

use crate::geometry::{Frame, Point, bounds, encloses};

/// The outline of a symbol that needs no more search.
#[derive(Clone, Copy)]
pub(crate) struct Area {
    pub outline: [Point; 4],
    /// A finder with smaller modules than this, in pixels, may belong to another symbol that lies inside like a logo.
    pub smallest_module: f32,
    /// The corners of the upright box around it, which rules most places out quickly.
    low: Point,
    high: Point,
}

/// The part of one row that an [`Area`] covers.
pub(super) struct Stretch {
    span: Range<f32>,
    smallest_unit: f32,
}

impl Stretch {
    pub fn hides(&self, x: f32, unit: f32) -> bool {
        self.span.contains(&x) && unit >= self.smallest_unit
    }
}

impl Area {
    pub fn new(outline: [Point; 4], smallest_module: f32) -> Area {
        let [low, high] = bounds(outline);
        Area { outline, smallest_module, low, high }
    }

    pub fn holds(&self, place: Point) -> bool {
        (self.low.x..self.high.x).contains(&place.x)
            && (self.low.y..self.high.y).contains(&place.y)
            && encloses(&self.outline, place)
    }

    /// The same area in another picture. `frame` maps this picture's pixels to that one's.
    pub fn moved(&self, frame: &Frame) -> Area {
        Area::new(self.outline.map(|corner| frame.at(corner)), self.smallest_module * frame.module_size())
    }

    pub(super) fn stretch(&self, y: f32) -> Option<Stretch> {
        if !(self.low.y..self.high.y).contains(&y) {
            return None;
        }
        let (mut left, mut right) = (f32::MAX, f32::MIN);
        for (index, &from) in self.outline.iter().enumerate() {
            let to = self.outline[(index + 1) % 4];
            if (from.y <= y) != (to.y <= y) {
                let x = from.toward(to, (y - from.y) / (to.y - from.y)).x;
                (left, right) = (left.min(x), right.max(x));
            }
        }
        Some(Stretch { span: left..right, smallest_unit: self.smallest_module })
    }
}
