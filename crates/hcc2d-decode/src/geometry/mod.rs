//! Points, and the flat maps from module coordinates to pixels.
//!
//! In both, cell (0, 0) covers 0 to 1 on each axis, so its centre is at (0.5, 0.5).

mod homography;
mod least_squares;

use std::ops::{Add, Mul, Neg, Sub};

pub(crate) use self::homography::{AFFINE, Anchor, Homography};
pub(crate) use self::least_squares::LeastSquares;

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

    /// A quarter turn from the x axis towards the y axis.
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

/// Whether a convex outline, in either winding, holds `place`.
pub(crate) fn encloses(outline: &[Point; 4], place: Point) -> bool {
    let sides =
        [0, 1, 2, 3].map(|index| (outline[(index + 1) % 4] - outline[index]).cross(place - outline[index]));
    sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0)
}

/// An affine map: an origin, and the steps of one module across and down.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub origin: Point,
    pub across: Point,
    pub down: Point,
}

impl Frame {
    /// The frame that `map` has around `place`.
    pub fn tangent_to(map: impl Fn(Point) -> Point, place: Point) -> Frame {
        let origin = map(place);
        let step = |half: Point| map(place + half) - map(place - half);
        Frame { origin, across: step(point(0.5, 0.0)), down: step(point(0.0, 0.5)) }
    }

    pub fn step(&self, modules: Point) -> Point {
        self.across * modules.x + self.down * modules.y
    }

    pub fn at(&self, modules: Point) -> Point {
        self.origin + self.step(modules)
    }

    /// The places of whole coordinates from the origin on, row by row.
    pub fn lattice(&self, columns: usize, rows: usize) -> Vec<Point> {
        let mut places = Vec::with_capacity(columns * rows);
        for start in (0..rows).map(|row| self.origin + self.down * row as f32) {
            places.extend((0..columns as i32).map(|column| start + self.across * column as f32));
        }
        places
    }

    /// The inverse of [`step`](Self::step).
    pub fn measure(&self, pixels: Point) -> Point {
        point(pixels.cross(self.down), self.across.cross(pixels)) * self.across.cross(self.down).recip()
    }

    /// The inverse of [`at`](Self::at).
    pub fn locate(&self, pixel: Point) -> Point {
        self.measure(pixel - self.origin)
    }

    /// The frame that `inner`, given in this frame's modules, makes in pixels.
    pub fn compose(&self, inner: &Frame) -> Frame {
        Frame { origin: self.at(inner.origin), across: self.step(inner.across), down: self.step(inner.down) }
    }

    pub fn scaled(&self, factor: f32) -> Frame {
        Frame { origin: self.origin * factor, across: self.across * factor, down: self.down * factor }
    }

    /// The side of a square with a module's area.
    pub fn module_size(&self) -> f32 {
        self.across.cross(self.down).abs().sqrt()
    }

    /// The distance between a module's two closest sides.
    pub fn narrowest(&self) -> f32 {
        self.across.cross(self.down).abs() / self.across.length().max(self.down.length())
    }
}
