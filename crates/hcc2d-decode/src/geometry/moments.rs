//! The shape of a region, from how it spreads around its middle.

use super::{Frame, Point, point};

/// The variances of a region across and down, and their covariance.
#[derive(Clone, Copy)]
pub(crate) struct Moments {
    xx: f32,
    xy: f32,
    yy: f32,
}

impl Moments {
    /// The moments of the unit squares around `middles`.
    pub fn of_squares(middles: &[Point]) -> Moments {
        let share = (middles.len() as f32).recip();
        let middle = middles.iter().fold(Point::default(), |sum, &own| sum + own) * share;
        let one_square = Moments { xx: 1.0 / 12.0, xy: 0.0, yy: 1.0 / 12.0 };
        middles.iter().map(|&own| own - middle).fold(one_square, |Moments { xx, xy, yy }, Point { x, y }| {
            Moments { xx: xx + share * x * x, xy: xy + share * x * y, yy: yy + share * y * y }
        })
    }

    /// The product of the deviations along the long and the short axis.
    fn spread(&self) -> f32 {
        (self.xx * self.yy - self.xy * self.xy).sqrt()
    }

    /// The area of the parallelogram with these moments.
    pub fn area(&self) -> f32 {
        12.0 * self.spread()
    }

    /// The long axis over the short one.
    pub fn stretch(&self) -> f32 {
        let mean = (self.xx + self.yy) / (2.0 * self.spread());
        mean + (mean * mean - 1.0).max(0.0).sqrt()
    }

    /// The map that stretches a square to this shape, and keeps its area. It is the moments' square root.
    pub fn shape(&self) -> Frame {
        let (Moments { xx, xy, yy }, spread) = (*self, self.spread());
        let root =
            Frame { origin: Point::default(), across: point(xx + spread, xy), down: point(xy, yy + spread) };
        root.scaled(root.module_size().recip())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_oblong_gives_its_area_and_its_stretch() {
        let moments = Moments::of_squares(&Frame::IDENTITY.lattice(12, 3));
        assert!((moments.area() - 36.0).abs() < 0.01 && (moments.stretch() - 4.0).abs() < 0.01);
        let Frame { across, down, .. } = moments.shape();
        assert!((across - point(2.0, 0.0)).length() < 0.01 && (down - point(0.0, 0.5)).length() < 0.01);
    }
}
