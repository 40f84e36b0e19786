//! How much each small square of a layer looks like modules of one to three pixels.
//!
//! Most of a picture pays only this for the close look, so it is kept to a few sums over half of the rows.

use crate::pixels::Plane;
use crate::pixels::distance::{HALF_STRETCH, STRETCH, half_distances};

/// A cell's side in pixels.
pub(super) const CELL: usize = HALF_STRETCH;

/// Pixels this far apart lie in different modules.
const FAR: usize = 4;

/// A step along a diagonal is longer, and counts for this much.
const DIAGONAL_SHARE: f32 = 0.75;

/// In an area of modules, near pixels differ by at least this share of what far pixels do. Larger shapes give less.
pub(super) const FINE_SHARE: f32 = 0.5;

/// A busy cell has at least this busyness, which takes a contrast of about four shades, and at least the share
/// below of `far`. A calm cell has less than half of that share.
const MIN_BUSYNESS: f32 = 0.6;
const MIN_BUSY_SHARE: f32 = 0.15;

/// The mean differences between a cell's pixels, in shades.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// Between neighbours, across and down.
    pub near: f32,
    /// Between pixels that are [`FAR`] apart.
    pub far: f32,
    /// The part of `near` that is fine and the same in all directions. A line or an edge has none.
    pub busyness: f32,
}

impl Cell {
    /// Whether the cell could be in the middle of a symbol with modules of up to three pixels.
    pub fn is_busy(&self) -> bool {
        (self.busyness >= MIN_BUSYNESS) & (self.busyness >= MIN_BUSY_SHARE * self.far)
    }

    /// Whether the cell is too smooth to be part of any symbol, however small its modules.
    pub fn is_calm(&self) -> bool {
        (self.busyness < MIN_BUSYNESS) | (self.busyness < MIN_BUSY_SHARE / 2.0 * self.far)
    }
}

/// The columns and rows of cells in a layer. Its last few pixels each way belong to none.
pub(super) fn size_in_cells(plane: &Plane) -> [usize; 2] {
    [plane.width.saturating_sub(FAR) / STRETCH * 2, plane.height.saturating_sub(FAR) / CELL]
}

/// The two cells whose first pixel is (`left`, `top`).
pub(super) fn measure_pair(plane: &Plane, left: usize, top: usize) -> [Cell; 2] {
    const WIDTH: usize = STRETCH + FAR;
    let mut rows = [&[0; WIDTH]; CELL];
    for (y, row) in rows.iter_mut().enumerate() {
        *row = plane.data[(top + y) * plane.stride + left..].first_chunk().unwrap_or(row);
    }
    let from = |x: usize, y: usize| rows[y][x..].first_chunk().unwrap_or(&[0; STRETCH]);
    let steps = |first: usize, x: usize, below: usize| {
        // Modules of two or four whole pixels end on some of these rows.
        let pair = |y: usize| [from(first, y), from(x, y + below)];
        half_distances([pair(0), pair(3), pair(5), pair(6)])
    };
    let (across, down, falling, rising) = (steps(0, 1, 0), steps(0, 0, 1), steps(0, 1, 1), steps(1, 0, 1));
    let (aside, below) = (|y| [from(0, y), from(FAR, y)], |y| [from(0, y), from(0, y + FAR)]);
    let far = half_distances([aside(3), aside(6), below(0), below(3)]);
    let cell = |half: usize| {
        let mean = |sum: u16| f32::from(sum) / (4 * CELL) as f32;
        let (straight, diagonal) = (across[half].min(down[half]), falling[half].min(rising[half]));
        let (least, far) = (lesser(mean(straight), DIAGONAL_SHARE * mean(diagonal)), mean(far[half]));
        // The added half shade keeps rounding errors from looking like fine texture.
        let fineness = lesser(least / (FINE_SHARE * (far + 0.5)), 1.0);
        Cell { near: mean(across[half] + down[half]) / 2.0, far, busyness: least * fineness }
    };
    [cell(0), cell(1)]
}

/// Unlike `f32::min`, this compiles to one instruction.
pub(super) fn lesser(first: f32, second: f32) -> f32 {
    if first < second { first } else { second }
}
