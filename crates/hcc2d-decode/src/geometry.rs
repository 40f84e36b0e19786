//! Points, and the flat maps from module coordinates to pixels.
//!
//! In both, cell (0, 0) covers 0 to 1 on each axis, so its centre is at (0.5, 0.5).

use std::ops::{Add, Mul, Neg, Sub};

use nalgebra::{Matrix3, SMatrix, SVector};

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

/// Sums for a weighted least-squares fit of `N` coefficients.
#[derive(Clone, Copy)]
pub(crate) struct LeastSquares<const N: usize> {
    products: SMatrix<f64, N, N>,
    targets: SVector<f64, N>,
    squares: f64,
}

impl<const N: usize> LeastSquares<N> {
    /// Each coefficient is drawn to zero with the weight given.
    pub fn with_ridge(weights: [f32; N]) -> Self {
        let products = SMatrix::from_diagonal(&SVector::from(weights.map(f64::from)));
        LeastSquares { products, targets: SVector::zeros(), squares: 0.0 }
    }

    #[inline]
    pub fn add(&mut self, terms: [f32; N], target: f32, weight: f32) {
        let (terms, target) = (SVector::from(terms.map(f64::from)), f64::from(target));
        let weighted = terms * f64::from(weight);
        self.products += weighted * terms.transpose();
        self.targets += weighted * target;
        self.squares += f64::from(weight) * target * target;
    }

    /// The coefficients, and the weighted sum of the squared errors that remain.
    pub fn solve(&self) -> Option<([f32; N], f32)> {
        let solution = self.products.cholesky()?.solve(&self.targets);
        let residual = self.squares - solution.dot(&self.targets);
        residual.is_finite().then(|| (std::array::from_fn(|index| solution[index] as f32), residual as f32))
    }
}

/// A place in the symbol whose place in the picture is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub module: Point,
    pub pixel: Point,
}

/// The stiffness that rules perspective out altogether.
pub(crate) const AFFINE: f32 = 1e15;

/// The view of a flat symbol through a perfect lens.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Homography {
    forward: Matrix3<f32>,
    backward: Matrix3<f32>,
}

impl Homography {
    /// The best fit for a symbol of `side` modules. `stiffness` draws it towards an affine map.
    pub fn fit(anchors: &[Anchor], side: f32, stiffness: f32) -> Option<Homography> {
        // Centred, scaled coordinates keep the normal equations well conditioned.
        let share = 1.0 / anchors.len() as f32;
        let middle = anchors.iter().fold(Point::default(), |sum, anchor| sum + anchor.pixel * share);
        let from = anchors.iter().fold(Point::default(), |sum, anchor| sum + anchor.module * share);
        let pixels: f32 = anchors.iter().map(|anchor| (anchor.pixel - middle).length()).sum();
        let modules: f32 = anchors.iter().map(|anchor| (anchor.module - from).length()).sum();
        let spread = side * pixels / modules;

        let ridge = stiffness / (side * side);
        let mut sums = LeastSquares::with_ridge([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, ridge, ridge]);
        for anchor in anchors {
            let (Point { x: u, y: v }, Point { x, y }) =
                ((anchor.module - from) * side.recip(), (anchor.pixel - middle) * spread.recip());
            sums.add([u, v, 1.0, 0.0, 0.0, 0.0, -u * x, -v * x], x, 1.0);
            sums.add([0.0, 0.0, 0.0, u, v, 1.0, -u * y, -v * y], y, 1.0);
        }
        let ([a, b, c, d, e, f, g, h], _) = sums.solve()?;
        let to_pixels = Matrix3::new(spread, 0.0, middle.x, 0.0, spread, middle.y, 0.0, 0.0, 1.0);
        let from_modules = Matrix3::new(1.0, 0.0, -from.x, 0.0, 1.0, -from.y, 0.0, 0.0, side);
        let forward = to_pixels * Matrix3::new(a, b, c, d, e, f, g, h, 1.0) * from_modules;
        let depth = |x: f32, y: f32| forward.m31 * x + forward.m32 * y + forward.m33;
        let is_before_the_camera =
            [depth(0.0, 0.0), depth(side, 0.0), depth(0.0, side), depth(side, side)].iter().all(|&z| z > 0.0);
        let backward = forward.cast::<f64>().try_inverse()?.cast();
        is_before_the_camera.then_some(Homography { forward, backward })
    }

    pub fn at(&self, module: Point) -> Point {
        project(&self.forward, module)
    }

    pub fn locate(&self, pixel: Point) -> Point {
        project(&self.backward, pixel)
    }
}

fn project(map: &Matrix3<f32>, Point { x, y }: Point) -> Point {
    point(map.m11 * x + map.m12 * y + map.m13, map.m21 * x + map.m22 * y + map.m23)
        * (map.m31 * x + map.m32 * y + map.m33).recip()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_homography_is_recovered_from_its_points() {
        let truth = |p: Point| {
            point(900.0 + 7.0 * p.x - 2.0 * p.y, 40.0 + p.x + 6.0 * p.y) * (1.0 + 0.004 * p.x).recip()
        };
        let modules =
            [point(0.0, 0.0), point(90.0, 3.0), point(5.0, 95.0), point(80.0, 70.0), point(40.0, 40.0)];
        let fit = Homography::fit(&modules.map(|module| Anchor { module, pixel: truth(module) }), 97.0, 0.0)
            .unwrap();
        let probe = point(97.0, 97.0);
        assert!((fit.at(probe) - truth(probe)).length() < 0.01);
        assert!((fit.locate(truth(probe)) - probe).length() < 0.01);
    }
}
