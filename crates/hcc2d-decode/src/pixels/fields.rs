//! The two fields of an interlaced video frame: its even rows and its odd ones, taken at different moments.

use super::Plane;
use super::distance::{STRETCH, distance};

/// About this many rows are looked at.
const ROWS: usize = 48;

/// A pixel is a tooth of a comb if it lies this far beyond both the pixel above and the one below.
const MIN_TOOTH: u8 = 40;

/// Where a picture moved, this many teeth follow each other along a row. Noise and halftones have shorter runs.
const MIN_RUN: usize = 8;

/// One pixel in this many must belong to such a run.
const RARITY: usize = 100;

/// If the picture is combed, its even rows, each twice.
pub(crate) fn even_field(plane: &Plane) -> Option<Vec<u8>> {
    let (mut combed, mut seen) = (0, 0);
    for y in (0..plane.height.saturating_sub(3)).step_by(plane.height / ROWS + 1) {
        let [first, second, third, fourth] = [0, 1, 2, 3].map(|below| plane.row(y + below));
        let mut run = 0;
        for left in (0..plane.width / STRETCH).map(|stretch| stretch * STRETCH) {
            seen += STRETCH / 2;
            // In any other picture, rows differ less from the next than from the one after it.
            let apart = |one: &[u8], other: &[u8]| distance(&one[left..], &other[left..]);
            if apart(first, second) + apart(third, fourth) <= apart(first, third) + apart(second, fourth) {
                run = 0;
                continue;
            }
            // A line of one pixel is no comb, so two rows in turn must stand out.
            for x in (left..left + STRETCH).step_by(2) {
                let [even, odd] = [[first[x], third[x]], [second[x], fourth[x]]];
                let gap = |[a, b]: [u8; 2], [c, d]: [u8; 2]| a.min(b).saturating_sub(c.max(d));
                run = if gap(even, odd).max(gap(odd, even)) >= MIN_TOOTH { run + 2 } else { 0 };
                combed += usize::from(run >= MIN_RUN);
            }
        }
    }
    (combed * RARITY > seen).then(|| (0..plane.height).flat_map(|y| plane.row(y & !1)).copied().collect())
}
