//! Which parts of a large picture could hold a symbol with tiny modules. Most of a photo is smooth at that scale.

use std::ops::Range;

use super::Area;
use crate::geometry::point;
use crate::pixels::Plane;
use crate::pixels::distance::{STRETCH, distance};

/// In pixels of the halved layer, where the smallest such symbol covers at least half a tile and one row.
const TILE: usize = STRETCH;
const ROW_STEP: usize = 5;

/// Rows of the halved layer beyond the band that count too, as a finder's own rows have few edges.
const REACH: usize = 10;

/// The steps between a tile's neighbouring pixels must add up to this. That is three edges of 45 shades.
const MIN_STEPS: u32 = 135;

/// Fine detail turns from dark to light and back within this many pixels. The edges of larger things do not.
const FINE_WIDTH: usize = 4;

/// Inside a symbol that was read, its own edges do not count. No tile has room for two of them.
const MIN_STEPS_INSIDE: u32 = 2 * 255;

/// Detail is noted for spans of this many tiles, and the spans beside them are searched with it.
const TILES_IN_SPAN: usize = 2;
const SPAN: usize = 2 * TILE * TILES_IN_SPAN;

/// The columns of `band` that are worth a search. They, `band` and `taken` are in the pixels of the
/// layer below `halved`, and the last may end past its edge.
pub(super) fn detailed_columns(halved: &Plane, band: &Range<usize>, taken: &[Area]) -> Vec<Range<usize>> {
    let mut has_detail = vec![false; (2 * halved.width).div_ceil(SPAN)];
    for y in
        ((band.start / 2).saturating_sub(REACH)..halved.height.min(band.end / 2 + REACH)).step_by(ROW_STEP)
    {
        halved.prefetch(y + ROW_STEP);
        let row = halved.row(y);
        for (tile, pixels) in row.windows(TILE + FINE_WIDTH).step_by(TILE).enumerate() {
            let apart = |first: usize, second: usize| distance(&pixels[first..], &pixels[second..]);
            let steps = apart(0, 1);
            if steps < MIN_STEPS || has_detail[tile / TILES_IN_SPAN] {
                continue;
            }
            // Steps that all go one way add up to the distance between their ends.
            let turning =
                (0..FINE_WIDTH).map(|first| apart(first, first + 1)).sum::<u32>() - apart(0, FINE_WIDTH);
            let middle = point((2 * TILE * tile + TILE) as f32, 2.0 * y as f32);
            has_detail[tile / TILES_IN_SPAN] = turning >= steps
                && (steps >= MIN_STEPS_INSIDE || !taken.iter().any(|area| area.holds(middle)));
        }
    }
    let mut columns: Vec<Range<usize>> = Vec::new();
    for span in (0..has_detail.len()).filter(|&span| has_detail[span]) {
        let (start, end) = (span.saturating_sub(1) * SPAN, (span + 2) * SPAN);
        match columns.last_mut() {
            Some(last) if last.end >= start => last.end = end,
            _ => columns.push(start..end),
        }
    }
    columns
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The columns that are searched in a picture of 1,024 pixels, whose middle has stripes of this `width`.
    fn searched(width: usize) -> Vec<Range<usize>> {
        let shade =
            |x: usize| if (240..272).contains(&x) && (2 * x / width).is_multiple_of(2) { 20 } else { 230 };
        let halved: Vec<u8> = (0..512 * 20).map(|at| shade(at % 512)).collect();
        detailed_columns(&Plane::packed(&halved, 512, 20), &(0..40), &[])
    }

    #[test]
    fn tiny_modules_are_detail_and_the_edges_of_large_things_are_not() {
        assert_eq!(searched(4), vec![384..640; 1]);
        assert_eq!(searched(12), []);
    }
}
