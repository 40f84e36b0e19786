//! Sums of shades over square boxes, for one row of boxes after another.

use crate::pixels::Plane;

/// Pixels added around a layer, so that a finder at its edge is seen.
pub(super) const PADDING: usize = 8;

/// No box is this high. Keeping only so many rows keeps them in the processor's cache.
const KEPT_ROWS: usize = 32;

/// A row of boxes of one size, as the table's entries at their four corners.
#[derive(Clone, Copy)]
pub(super) struct BoxRow<'a>([&'a [i32]; 4]);

impl BoxRow<'_> {
    /// The first `count` boxes. Known lengths let a loop over them become vector code.
    #[inline(always)]
    pub fn first(self, count: usize) -> Self {
        let [a, b, c, d] = self.0;
        BoxRow([&a[..count], &b[..count], &c[..count], &d[..count]])
    }

    #[inline(always)]
    pub fn sum(&self, x: usize) -> f32 {
        let [top_left, top_right, bottom_left, bottom_right] = self.0;
        top_left[x].wrapping_add(bottom_right[x]).wrapping_sub(top_right[x]).wrapping_sub(bottom_left[x])
            as f32
    }
}

/// A row of places, each with four boxes around one middle.
pub(super) struct Nested<'a> {
    pub count: usize,
    /// For the sums of the shades in each box.
    pub shades: [BoxRow<'a>; 4],
    /// For the sum of their squares in the last box.
    pub squares: BoxRow<'a>,
}

/// Moves down a padded layer.
pub(super) struct BoxSums<'a> {
    plane: &'a Plane<'a>,
    /// How many rows have been added.
    bottom: usize,
    padded_row: Vec<u8>,
    /// For each place in the last rows: the sum of the shades above and left of it, and of their squares.
    /// They wrap around, which cancels in the difference that gives a box.
    shades: [Vec<i32>; KEPT_ROWS],
    squares: [Vec<i32>; KEPT_ROWS],
}

impl<'a> BoxSums<'a> {
    pub fn new(plane: &'a Plane<'a>) -> Self {
        let width = plane.width + 2 * PADDING;
        let table = || std::array::from_fn(|_| vec![0; width + 1]);
        BoxSums { plane, bottom: 0, padded_row: vec![0; width], shades: table(), squares: table() }
    }

    /// Adds the next row, if there is one, and returns how many there now are.
    pub fn advance(&mut self) -> Option<usize> {
        let Plane { width, height, .. } = *self.plane;
        if self.bottom == height + 2 * PADDING {
            return None;
        }
        let row = self.plane.row(self.bottom.saturating_sub(PADDING).min(height - 1));
        self.padded_row[..PADDING].fill(row[0]);
        self.padded_row[PADDING..][..width].copy_from_slice(row);
        self.padded_row[PADDING + width..].fill(row[width - 1]);

        let slots = [self.bottom % KEPT_ROWS, (self.bottom + 1) % KEPT_ROWS];
        let [shades_above, shades] = self.shades.get_disjoint_mut(slots).ok()?;
        let [squares_above, squares] = self.squares.get_disjoint_mut(slots).ok()?;
        let count = self.padded_row.len();
        let (shades_above, shades) = (&shades_above[1..=count], &mut shades[1..=count]);
        let (squares_above, squares) = (&squares_above[1..=count], &mut squares[1..=count]);
        let (mut shade_sum, mut square_sum) = (0_i32, 0_i32);
        for (x, shade) in self.padded_row.iter().copied().map(i32::from).enumerate() {
            (shade_sum, square_sum) = (shade_sum + shade, square_sum.wrapping_add(shade * shade));
            shades[x] = shades_above[x].wrapping_add(shade_sum);
            squares[x] = squares_above[x].wrapping_add(square_sum);
        }
        self.bottom += 1;
        Some(self.bottom)
    }

    /// The sums for boxes with these `sides`, of which the last is the largest and ends at the latest row.
    pub fn nested(&self, sides: &[usize; 4]) -> Nested<'_> {
        let row = |table: usize, side: usize| {
            let (table, inset) = ([&self.shades, &self.squares][table], (sides[3] - side) / 2);
            let [above, below] =
                [inset + side, inset].map(|up| &table[(self.bottom - up) % KEPT_ROWS][inset..]);
            BoxRow([above, &above[side..], below, &below[side..]])
        };
        Nested {
            count: self.padded_row.len() + 1 - sides[3],
            shades: sides.map(|side| row(0, side)),
            squares: row(1, sides[3]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_box_has_the_sum_of_its_pixels_and_the_padding_repeats_the_edge() {
        let (mut random, sides, (width, height)) = (fastrand::Rng::with_seed(2), [10, 18, 24, 30], (37, 70));
        let data: Vec<u8> = (0..width * height).map(|_| random.u8(..)).collect();
        let plane = Plane::packed(&data, width, height);
        let inside = |padded: usize, length: usize| padded.saturating_sub(PADDING).min(length - 1);
        let plain = |left: usize, top: usize, side: usize, power: u32| {
            let places = (0..side * side).map(|index| (left + index % side, top + index / side));
            places
                .map(|(x, y)| u32::from(plane.row(inside(y, height))[inside(x, width)]).pow(power))
                .sum::<u32>() as f32
        };
        let (mut sums, mut rows) = (BoxSums::new(&plane), 0);
        while let Some(bottom) = sums.advance() {
            let Some(top) = bottom.checked_sub(30) else { continue };
            let nested = sums.nested(&sides);
            for left in 0..=width + 2 * PADDING - 30 {
                assert_eq!(nested.shades[1].sum(left), plain(left + 6, top + 6, 18, 1));
                assert_eq!(nested.squares.sum(left), plain(left, top, 30, 2));
            }
            rows += 1;
        }
        assert_eq!(rows, height + 2 * PADDING - 29);
    }
}
