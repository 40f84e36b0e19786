//! Sums of shades over square boxes, for one row of boxes after another.

use std::num::Wrapping;
use std::ops::{Add, Sub};

use crate::pixels::Plane;

/// Pixels added around a layer, so that a finder at its edge is seen.
pub(super) const PADDING: usize = 8;

/// A row may be worked through in whole groups of this many boxes. The last group's extra sums mean nothing.
pub(super) const LANES: usize = 32;

/// No box is this high. Keeping only so many rows keeps them in the processor's cache.
const KEPT_ROWS: usize = 32;

/// A row of boxes of one size, as a table's entries at their four corners.
#[derive(Clone, Copy)]
pub(super) struct BoxRow<'a, T>([&'a [Wrapping<T>]; 4]);

impl<T: Copy> BoxRow<'_, T>
where
    Wrapping<T>: Add<Output = Wrapping<T>> + Sub<Output = Wrapping<T>>,
{
    /// The first `count` boxes. Known lengths let a loop over them become vector code.
    #[inline(always)]
    pub fn first(self, count: usize) -> Self {
        let [a, b, c, d] = self.0;
        BoxRow([&a[..count], &b[..count], &c[..count], &d[..count]])
    }

    #[inline(always)]
    pub fn sum(&self, x: usize) -> T {
        let [top_left, top_right, bottom_left, bottom_right] = self.0;
        (top_left[x] + bottom_right[x] - top_right[x] - bottom_left[x]).0
    }
}

/// For each place in the last rows, the sum of something above and left of it. The sums wrap around, which
/// cancels in the difference that gives a box.
pub(super) struct Table<T>([Vec<Wrapping<T>>; KEPT_ROWS]);

impl<T: Copy + Default> Table<T> {
    fn new(width: usize) -> Self {
        Table(std::array::from_fn(|_| vec![Wrapping(T::default()); width + 1 + LANES]))
    }

    /// The boxes of one `side` that lie in the middle of those of the `outer` side, which end at row `bottom`.
    #[inline(always)]
    pub fn boxes(&self, bottom: usize, outer: usize, side: usize) -> BoxRow<'_, T> {
        let inset = (outer - side) / 2;
        let row = |up: usize| &self.0[(bottom - up) % KEPT_ROWS][inset..];
        let (above, below) = (row(inset + side), row(inset));
        BoxRow([above, &above[side..], below, &below[side..]])
    }
}

/// Moves down a padded layer.
pub(super) struct BoxSums<'a> {
    plane: &'a Plane<'a>,
    /// How many rows have been added.
    pub bottom: usize,
    padded_row: Vec<u8>,
    pub shades: Table<i32>,
    pub squares: Table<i32>,
    /// A quarter of `shades`, which is less exact, but a vector holds twice as many.
    pub quarters: Table<u16>,
}

impl<'a> BoxSums<'a> {
    pub fn new(plane: &'a Plane<'a>) -> Self {
        let width = plane.width + 2 * PADDING;
        let (shades, squares, quarters) = (Table::new(width), Table::new(width), Table::new(width));
        BoxSums { plane, bottom: 0, padded_row: vec![0; width], shades, squares, quarters }
    }

    /// How many boxes of this `side` a row has.
    pub fn count(&self, side: usize) -> usize {
        self.padded_row.len() + 1 - side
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
        let [shades_above, shades] = self.shades.0.get_disjoint_mut(slots).ok()?;
        let [squares_above, squares] = self.squares.0.get_disjoint_mut(slots).ok()?;
        let count = self.padded_row.len();
        let (shades_above, shades) = (&shades_above[1..=count], &mut shades[1..=count]);
        let (squares_above, squares) = (&squares_above[1..=count], &mut squares[1..=count]);
        let (mut shade_sum, mut square_sum) = (Wrapping(0), Wrapping(0));
        for (x, shade) in self.padded_row.iter().map(|&shade| Wrapping(i32::from(shade))).enumerate() {
            (shade_sum, square_sum) = (shade_sum + shade, square_sum + shade * shade);
            (shades[x], squares[x]) = (shades_above[x] + shade_sum, squares_above[x] + square_sum);
        }
        for (quarter, sum) in self.quarters.0[slots[1]][1..].iter_mut().zip(shades) {
            quarter.0 = (sum.0 >> 2) as u16;
        }
        self.bottom += 1;
        Some(self.bottom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_box_has_the_sum_of_its_pixels_and_the_padding_repeats_the_edge() {
        let (mut random, (width, height)) = (fastrand::Rng::with_seed(2), (37, 70));
        let data: Vec<u8> = (0..width * height).map(|_| random.u8(..)).collect();
        let plane = Plane::packed(&data, width, height);
        let inside = |padded: usize, length: usize| padded.saturating_sub(PADDING).min(length - 1);
        let plain = |left: usize, top: usize, side: usize, power: u32| {
            let places = (0..side * side).map(|index| (left + index % side, top + index / side));
            places
                .map(|(x, y)| u32::from(plane.row(inside(y, height))[inside(x, width)]).pow(power))
                .sum::<u32>() as i32
        };
        let (mut sums, mut rows) = (BoxSums::new(&plane), 0);
        while let Some(bottom) = sums.advance() {
            let Some(top) = bottom.checked_sub(30) else { continue };
            for left in 0..sums.count(30) {
                assert_eq!(sums.shades.boxes(bottom, 30, 18).sum(left), plain(left + 6, top + 6, 18, 1));
                assert_eq!(sums.squares.boxes(bottom, 30, 30).sum(left), plain(left, top, 30, 2));
                let quarter = i32::from(sums.quarters.boxes(bottom, 30, 30).sum(left));
                assert!((4 * quarter - plain(left, top, 30, 1)).abs() < 8);
            }
            rows += 1;
        }
        assert_eq!(rows, height + 2 * PADDING - 29);
    }
}
