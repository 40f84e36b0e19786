//! A plane fitted to nearby measurements: how the grid's corrections are smoothed and extended.

use crate::geometry::Point;

/// Weighted sums of values at offsets from one place.
#[derive(Clone, Copy, Default)]
pub(super) struct SlopeFit {
    weight: f32,
    offset: Point,
    squares: Point,
    product: f32,
    value: f32,
    moment: Point,
}

impl SlopeFit {
    #[inline]
    pub fn add(&mut self, offset: Point, value: f32, weight: f32) {
        let weighted = offset * weight;
        self.weight += weight;
        self.offset = self.offset + weighted;
        self.squares = self.squares + Point { x: weighted.x * offset.x, y: weighted.y * offset.y };
        self.product += weighted.x * offset.y;
        self.value += value * weight;
        self.moment = self.moment + weighted * value;
    }

    /// The plane's value at the place, and its gradient. Measurements must spread well beyond
    /// the root of `damping` for the gradient to be believed.
    pub fn solve(&self, damping: f32) -> (f32, Point) {
        if self.weight <= 0.0 {
            return (0.0, Point::default());
        }
        let share = self.weight.recip();
        let (middle, mean) = (self.offset * share, self.value * share);
        let xx = self.squares.x * share - middle.x * middle.x + damping;
        let yy = self.squares.y * share - middle.y * middle.y + damping;
        let xy = self.product * share - middle.x * middle.y;
        let Point { x, y } = self.moment * share - middle * mean;
        let gradient = Point { x: x * yy - y * xy, y: y * xx - x * xy } * (xx * yy - xy * xy).recip();
        (mean - gradient.dot(middle), gradient)
    }
}
