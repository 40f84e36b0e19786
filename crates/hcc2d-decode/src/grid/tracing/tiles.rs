//! The squares of a layer that look most like modules of three to eight pixels.
//!
//! This is all that a picture without a symbol pays for, so it takes only a few sums from every other row.

use crate::geometry::{Point, point};
use crate::pixels::Plane;
use crate::ranking::sort_by_number;

/// Sums are taken over cells of this many pixels each way, and a tile is three cells each way.
const CELL: usize = 16;
pub(super) const TILE: usize = 3 * CELL;

/// So many of a cell's rows are looked at.
const ROWS: usize = 8;

/// A cell whose pixels lie closer to their mean than this, on average, is blank.
const MIN_SPREAD: f32 = 4.0;

/// The step between neighbouring pixels over that spread. Text and grain have more, and large shapes less.
const STEP_SHARES: std::ops::Range<f32> = 0.12..0.75;

/// Two shades in equal parts score 1, and noise 0.64. A tile may have two cells that score nothing.
const MIN_TILE_SCORE: f32 = 0.52;

/// The top left corners of the tiles that may hold modules, the likeliest first.
pub(crate) fn busy_tiles(plane: &Plane) -> Vec<[usize; 2]> {
    // The last pixel of a cell needs a neighbour.
    let [columns, rows] = [plane.width, plane.height].map(|pixels| (pixels - 1) / CELL);
    let scores: Vec<Point> =
        (0..columns * rows).map(|cell| score(plane, cell % columns * CELL, cell / columns * CELL)).collect();
    let mut tiles = Vec::new();
    for y in 2..rows {
        for x in 2..columns {
            let in_row = |y: usize| {
                scores[y * columns + x - 2..][..3].iter().fold(Point::default(), |sum, &own| sum + own)
            };
            let Point { x: score, y: spread } = (in_row(y - 2) + in_row(y - 1) + in_row(y)) * (1.0 / 9.0);
            if score >= MIN_TILE_SCORE {
                // Ink on paper has more contrast than most things around it.
                tiles.push((score * spread.sqrt().sqrt(), [(x - 2) * CELL, (y - 2) * CELL]));
            }
        }
    }
    sort_by_number(&mut tiles, |&(score, _)| -score);
    tiles.into_iter().map(|(_, corner)| corner).collect()
}

/// How nearly a cell is two shades in equal parts, and how far they are from its mean. Both are zero if it
/// has too few edges or too many.
fn score(plane: &Plane, left: usize, top: usize) -> Point {
    const COUNT: u32 = (CELL * ROWS) as u32;
    let (mut own, mut right, mut below) = ([[0; CELL]; ROWS], [[0; CELL]; ROWS], [[0; CELL]; ROWS]);
    for row in 0..ROWS {
        let pixels = &plane.data[(top + row * CELL / ROWS) * plane.stride + left..];
        own[row].copy_from_slice(&pixels[..CELL]);
        right[row].copy_from_slice(&pixels[1..=CELL]);
        below[row].copy_from_slice(&pixels[plane.stride..][..CELL]);
    }
    let mean = (distance(&own, &[[0; CELL]; ROWS]) / COUNT) as u8;
    let spread = distance(&own, &[[mean; CELL]; ROWS]) as f32;
    let has_edges = |neighbors| STEP_SHARES.contains(&(distance(&own, neighbors) as f32 / spread));
    if spread < MIN_SPREAD * COUNT as f32 || !has_edges(&right) || !has_edges(&below) {
        return Point::default();
    }
    let squares: u32 = own.as_flattened().iter().map(|&shade| u32::from(shade.abs_diff(mean)).pow(2)).sum();
    point(spread * spread / (COUNT * squares) as f32, spread / COUNT as f32)
}

/// The sum of the differences, which takes one vector instruction for each row.
fn distance(first: &[[u8; CELL]; ROWS], second: &[[u8; CELL]; ROWS]) -> u32 {
    let pairs = first.as_flattened().iter().zip(second.as_flattened());
    pairs.map(|(&first, &second)| (i32::from(first) - i32::from(second)).unsigned_abs()).sum()
}
