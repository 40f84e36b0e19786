//! Places and steps, in modules or in pixels.

use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f32,
    pub y: f32,
}

pub(crate) const fn point(x: f32, y: f32) -> Point {
    Point { x, y }
}

/// The middle of the cell (x, y).
pub(crate) fn cell_center(x: isize, y: isize) -> Point {
    point(x as f32 + 0.5, y as f32 + 0.5)
}

impl Point {
    pub fn at_angle(radians: f32) -> Point {
        point(radians.cos(), radians.sin())
    }

    pub fn dot(self, other: Point) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Point) -> f32 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    /// The same step, turned by 90° from the x axis towards the y axis.
    pub fn turned(self) -> Point {
        point(-self.y, self.x)
    }

    pub fn toward(self, other: Point, share: f32) -> Point {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Point;
    fn neg(self) -> Point {
        point(-self.x, -self.y)
    }
}

impl Mul<f32> for Point {
    type Output = Point;
    fn mul(self, factor: f32) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

/// The top left and the bottom right corner of the upright box around `places`.
pub(crate) fn bounds(places: impl IntoIterator<Item = Point>) -> [Point; 2] {
    places.into_iter().fold([point(f32::MAX, f32::MAX), point(f32::MIN, f32::MIN)], |[low, high], own| {
        [point(low.x.min(own.x), low.y.min(own.y)), point(high.x.max(own.x), high.y.max(own.y))]
    })
}

/// Whether a convex outline, in either winding, holds `place`.
pub(crate) fn encloses(outline: &[Point; 4], place: Point) -> bool {
    let sides =
        [0, 1, 2, 3].map(|index| (outline[(index + 1) % 4] - outline[index]).cross(place - outline[index]));
    sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0)
}
