//! Fits a plane to nearby measurements, which smooths and extends the grid's corrections.

use crate::geometry::Point;

/// Weighted sums of `N` values at offsets from one place.
#[derive(Clone, Copy)]
pub(super) struct SlopeFit<const N: usize> {
    weight: f32,
    offset: Point,
    squares: Point,
    product: f32,
    values: [f32; N],
    moments: [Point; N],
}

/// A fitted plane, at the place that the offsets are from.
#[derive(Clone, Copy, Default)]
pub(super) struct Slope {
    pub value: f32,
    pub gradient: Point,
}

impl<const N: usize> SlopeFit<N> {
    pub fn new() -> Self {
        let zero = Point::default();
        SlopeFit {
            weight: 0.0,
            offset: zero,
            squares: zero,
            product: 0.0,
            values: [0.0; N],
            moments: [zero; N],
        }
    }

    #[inline]
    pub fn add(&mut self, offset: Point, values: [f32; N], weight: f32) {
        let weighted = offset * weight;
        self.weight += weight;
        self.offset = self.offset + weighted;
        self.squares = self.squares + Point { x: weighted.x * offset.x, y: weighted.y * offset.y };
        self.product += weighted.x * offset.y;
        for (index, value) in values.into_iter().enumerate() {
            self.values[index] += value * weight;
            self.moments[index] = self.moments[index] + weighted * value;
        }
    }

    /// Fits the plane through value number `index`. The gradient is damped unless the measurements spread well
    /// beyond the square root of `damping`.
    pub fn solve(&self, index: usize, damping: f32) -> Slope {
        if self.weight <= 0.0 {
            return Slope::default();
        }
        let share = self.weight.recip();
        let (middle, mean) = (self.offset * share, self.values[index] * share);
        let xx = self.squares.x * share - middle.x * middle.x + damping;
        let yy = self.squares.y * share - middle.y * middle.y + damping;
        let xy = self.product * share - middle.x * middle.y;
        let Point { x, y } = self.moments[index] * share - middle * mean;
        let gradient = Point { x: x * yy - y * xy, y: y * xx - x * xy } * (xx * yy - xy * xy).recip();
        Slope { value: mean - gradient.dot(middle), gradient }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;

    fn fit_of(offsets: impl Iterator<Item = Point>) -> Slope {
        let mut fit = SlopeFit::<1>::new();
        offsets.for_each(|offset| fit.add(offset, [3.0 + 0.5 * offset.x - 2.0 * offset.y], 1.0));
        fit.solve(0, 0.01)
    }

    #[test]
    fn a_plane_is_extended_to_a_place_beside_its_measurements() {
        let slope =
            fit_of((0..25_u8).map(|cell| point(10.0 + f32::from(cell % 5) * 4.0, f32::from(cell / 5) * 4.0)));
        assert!((slope.value - 3.0).abs() < 0.05 && (slope.gradient - point(0.5, -2.0)).length() < 0.01);
    }

    #[test]
    fn measurements_along_one_line_give_no_gradient_across_it() {
        let slope = fit_of((0..9_u8).map(|step| point(step.into(), 1.0)));
        assert!((slope.gradient - point(0.5, 0.0)).length() < 0.01);
        assert_eq!(fit_of(std::iter::empty()).value, 0.0);
    }
}
