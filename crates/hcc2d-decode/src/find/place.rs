//! A part of a picture that may hold a symbol.

use std::f32::consts::FRAC_PI_4;

use crate::geometry::{Frame, Point, bounds, encloses, point};

/// Two frames give the same view if their modules differ in length by less than this factor, in every direction.
const SAME_VIEW: f32 = 1.35;

/// The area of the largest symbol, with a margin.
const MAX_MODULES: f32 = 220.0 * 220.0;

/// A tilt of 84° makes a module this much longer than it is wide.
const MAX_STRETCH: f32 = 10.0;

/// A box of modules, as far as their size and shape are known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// Its origin is the box's top left corner.
    pub frame: Frame,
    /// In modules, with the margin.
    pub size: Point,
    pub margin: f32,
    /// How much the place looks like a symbol, up to 1.
    pub promise: f32,
}

impl Place {
    /// The box along the axes of `frame` that holds `pixels`, with `margin` modules to spare.
    pub fn around(frame: Frame, pixels: impl IntoIterator<Item = Point>, margin: f32, promise: f32) -> Place {
        let [low, high] = bounds(pixels.into_iter().map(|pixel| frame.locate(pixel)));
        let (first, last) = (low - point(margin, margin), high + point(margin, margin));
        Place { frame: Frame { origin: frame.at(first), ..frame }, size: last - first, margin, promise }
    }

    pub fn modules(&self) -> f32 {
        self.size.x * self.size.y
    }

    /// Whether a symbol could have its size and shape. Fabric and pages of text are larger.
    pub fn is_plausible(&self) -> bool {
        self.modules() <= MAX_MODULES
            && self.frame.module_size().powi(2) <= MAX_STRETCH * self.frame.narrowest().powi(2)
    }

    pub fn middle(&self) -> Point {
        self.frame.at(self.size * 0.5)
    }

    /// The corners, `inset` modules in from the edge.
    pub fn outline(&self, inset: f32) -> [Point; 4] {
        let first = point(inset, inset);
        Frame { origin: self.frame.at(first), ..self.frame }.outline(self.size - first * 2.0)
    }

    pub fn holds(&self, pixel: Point) -> bool {
        encloses(&self.outline(0.0), pixel)
    }

    /// Whether a close look at this place shows all that a look at `other` would.
    pub fn covers(&self, other: &Place) -> bool {
        let length = |eighth: u8| {
            self.frame.measure(other.frame.step(Point::at_angle(f32::from(eighth) * FRAC_PI_4))).length()
        };
        let corners = other.outline(other.margin);
        (0..4).all(|side| self.holds(corners[side].toward(corners[(side + 1) % 4], 0.5)))
            && (0..4).all(|eighth| (SAME_VIEW.recip()..SAME_VIEW).contains(&length(eighth)))
    }
}
