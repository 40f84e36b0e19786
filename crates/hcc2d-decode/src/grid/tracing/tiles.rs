//! The squares of a layer that look most like modules of three to eight pixels.
//!
//! This is all that a picture without a symbol pays for, so it takes only a few sums from every other row.

use multiversion::multiversion;

use crate::geometry::{Point, point};
use crate::pixels::Plane;
use crate::pixels::distance::{STRETCH, distance};
use crate::ranking::sort_by_number;

/// Sums are taken over cells of this many pixels each way, and a tile is three cells each way.
const CELL: usize = STRETCH;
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
    let mut scores = Vec::with_capacity(columns * rows);
    (0..rows).for_each(|row| score_row(plane, row * CELL, &mut scores));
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

/// Adds for each cell of a row how nearly it is two shades in equal parts, and how far they are from its mean.
/// Both are zero if it has too few edges or too many.
#[multiversion(targets("x86_64+avx2"))]
fn score_row(plane: &Plane, top: usize, scores: &mut Vec<Point>) {
    const COUNT: u32 = (CELL * ROWS) as u32;
    let lines: [[&[u8]; 2]; ROWS] =
        std::array::from_fn(|row| [0, 1].map(|below| plane.row(top + row * CELL / ROWS + below)));
    for left in (0..(plane.width - 1) / CELL).map(|cell| cell * CELL) {
        let (mut own, mut total, mut across, mut down) = ([[0; CELL]; ROWS], 0, 0, 0);
        for (own, [line, below]) in own.iter_mut().zip(lines) {
            own.copy_from_slice(&line[left..left + CELL]);
            total += distance(own, &[0; CELL]);
            across += distance(own, &line[left + 1..]);
            down += distance(own, &below[left..]);
        }
        let mean = (total / COUNT) as u8;
        let spread = own.iter().map(|own| distance(own, &[mean; CELL])).sum::<u32>() as f32;
        let has_edges = |steps: u32| STEP_SHARES.contains(&(steps as f32 / spread));
        if spread < MIN_SPREAD * COUNT as f32 || !has_edges(across) || !has_edges(down) {
            scores.push(Point::default());
            continue;
        }
        let gaps = own.as_flattened().iter().map(|&shade| i32::from(i16::from(shade) - i16::from(mean)));
        let squares = gaps.map(|gap| gap * gap).sum::<i32>() as f32;
        scores.push(point(spread * spread / (COUNT as f32 * squares), spread / COUNT as f32));
    }
}
