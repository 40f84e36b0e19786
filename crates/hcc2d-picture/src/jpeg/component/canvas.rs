//! From the coefficients of 8×8 blocks to rows of pixels: the inverse cosine transform.
//!
//! Few of a photo's coefficients are not zero. So each adds its wave to one row as it is read, and
//! only the transform down the columns is left. Both work on whole rows, which suits vector code.

use std::f32::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use multiversion::multiversion;

use super::size::Size;

type Row = [f32; 8];

/// For each frequency, the cosine with so many half periods across a block, scaled to a length of one.
/// As constants, the few different values stay in registers.
const WAVES: [Row; 8] = {
    /// The cosine of each multiple of π/16.
    const COSINES: [f32; 9] = [
        1.0,
        0.980_785_3,
        0.923_879_5,
        0.831_469_6,
        FRAC_1_SQRT_2,
        0.555_570_24,
        0.382_683_43,
        0.195_090_32,
        0.0,
    ];
    let (mut waves, mut index) = ([[FRAC_1_SQRT_2 / 2.0; 8]; 8], 8);
    while index < 64 {
        let (frequency, x): (usize, usize) = (index / 8, index % 8);
        let angle = 16 - ((2 * x + 1) * frequency % 32).abs_diff(16);
        waves[frequency][x] = 0.5 * if angle < 8 { COSINES[angle] } else { -COSINES[16 - angle] };
        index += 1;
    }
    waves
};

/// What each coefficient adds to a block, in the order in which they are stored.
#[repr(C, align(32))]
pub(super) struct Basis {
    /// The horizontal cosine wave, times the coefficient's quantisation step.
    across: [Row; 64],
    /// Where the coefficient's vertical frequency starts in [`Blocks`].
    starts: [u8; 64],
}

impl Basis {
    fn new(quanta: &[u16; 64]) -> Basis {
        // The order is a zigzag over the diagonals, from the lowest frequencies to the highest.
        let diagonal = |sum: usize| {
            let rows = (0..=sum).map(move |step| if sum % 2 == 1 { step } else { sum - step });
            rows.map(move |row| (sum - row, row)).filter(|&(column, row)| column < 8 && row < 8)
        };
        let mut basis = Basis { across: [[0.0; 8]; 64], starts: [0; 64] };
        for (index, (column, row)) in (0..15).flat_map(diagonal).enumerate() {
            basis.across[index] = WAVES[column].map(|value| value * f32::from(quanta[index]));
            basis.starts[index] = (row * BATCH) as u8;
        }
        basis
    }
}

/// Blocks are transformed this many at a time, side by side.
const BATCH: usize = 16;

/// For each vertical frequency and each block, the sum of the horizontal waves.
#[derive(Default)]
#[repr(align(32))]
pub(super) struct Blocks([[Row; BATCH]; 8]);

/// The eight lines of pixels of a batch.
type Lines = [[u8; 8 * BATCH]; 8];

impl Blocks {
    /// `block` counts from the picture's left edge.
    #[inline(always)]
    pub fn add(&mut self, block: usize, basis: &Basis, index: usize, coefficient: i16) {
        let place = (usize::from(basis.starts[index]) + block % BATCH) % (8 * BATCH);
        let (row, wave) = (&mut self.0.as_flattened_mut()[place], basis.across[index]);
        for x in 0..8 {
            row[x] += wave[x] * f32::from(coefficient);
        }
    }
}

/// Turns `blocks` into `lines`, and empties them for the next batch.
#[multiversion(targets("x86_64+avx2"))]
fn transform(blocks: &mut Blocks, lines: &mut Lines) {
    /// Adding this leaves a float's nearest whole number in its low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let to_pixel = |level: f32| {
        ((level + (ROUNDER + 128.0)).to_bits() as i32).wrapping_sub(ROUNDER.to_bits() as i32).clamp(0, 255)
            as u8
    };
    #[allow(clippy::needless_range_loop, reason = "one index runs along sixteen rows")]
    for x in 0..8 * BATCH {
        let mut sums = [0.0; 8];
        for frequency in 0..8 {
            sums[frequency] = std::mem::take(&mut blocks.0[frequency].as_flattened_mut()[x]);
        }
        let term = |frequency: usize, y: usize| sums[frequency] * WAVES[frequency][y];
        // The lower half mirrors the upper, with the odd frequencies' signs changed. Without those, each quarter mirrors the next.
        for y in 0..2 {
            let (kept, turned) = (term(0, 0) + term(4, y), term(2, y) + term(6, y));
            for (y, even) in [(y, kept + turned), (3 - y, kept - turned)] {
                let odd = (term(1, y) + term(3, y)) + (term(5, y) + term(7, y));
                (lines[y][x], lines[7 - y][x]) = (to_pixel(even + odd), to_pixel(even - odd));
            }
        }
    }
}

/// Draws the picture from the blocks that `fill` adds, a batch at a time. `fill` gets a row of units, the
/// batch's columns in it, and the blocks for each of a unit's rows.
pub(super) fn draw(
    size: Size,
    quanta: &[u16; 64],
    mut fill: impl FnMut(usize, Range<usize>, &mut [Blocks], &Basis) -> Option<()>,
) -> Option<Vec<u8>> {
    let (basis, mut batches) = (Basis::new(quanta), <[Blocks; 2]>::default());
    let units_at_once = BATCH / size.across;
    let count = size.columns.div_ceil(units_at_once);
    // For each row of blocks in a unit, its batches from left to right.
    let mut strips = vec![vec![[[0; 8 * BATCH]; 8]; count]; size.down];
    let mut pixels = Vec::with_capacity(size.width * size.height + 8 * BATCH);
    for row in 0..size.rows {
        for (batch, first) in (0..size.columns).step_by(units_at_once).enumerate() {
            fill(row, first..size.columns.min(first + units_at_once), &mut batches[..size.down], &basis)?;
            batches
                .iter_mut()
                .zip(&mut strips)
                .for_each(|(blocks, strip)| transform(blocks, &mut strip[batch]));
        }
        for y in 0..(8 * size.down).min(size.height - row * 8 * size.down) {
            let end = pixels.len() + size.width;
            strips[y / 8].iter().for_each(|lines| pixels.extend_from_slice(&lines[y % 8]));
            pixels.truncate(end);
        }
    }
    Some(pixels)
}
