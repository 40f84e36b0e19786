//! The shape of the modules around one place.

use super::{Point, point};

/// An affine map: an origin, and the steps of one module across and down.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub origin: Point,
    pub across: Point,
    pub down: Point,
}

impl Frame {
    pub const IDENTITY: Frame =
        Frame { origin: point(0.0, 0.0), across: point(1.0, 0.0), down: point(0.0, 1.0) };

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

    /// The frame that takes pixels to modules.
    pub fn inverse(&self) -> Frame {
        let Frame { origin, across, down } = Frame::IDENTITY;
        Frame { origin: self.locate(origin), across: self.measure(across), down: self.measure(down) }
    }

    /// The corners of a box of `size` modules, clockwise from the origin.
    pub fn outline(&self, size: Point) -> [Point; 4] {
        [Point::default(), point(size.x, 0.0), size, point(0.0, size.y)].map(|corner| self.at(corner))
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

/// A frame with perspective, so that its modules shrink in one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tapered {
    pub frame: Frame,
    /// By what share the distance from the camera grows with each module across and down.
    pub taper: Point,
}

impl Tapered {
    pub fn at(&self, modules: Point) -> Point {
        self.frame.at(modules * (1.0 + self.taper.dot(modules)).recip())
    }

    /// The same map, with `across` and `down` as its axes.
    pub fn turned(&self, across: Point, down: Point) -> Tapered {
        Tapered {
            frame: self.frame.compose(&Frame { origin: Point::default(), across, down }),
            taper: point(self.taper.dot(across), self.taper.dot(down)),
        }
    }
}
