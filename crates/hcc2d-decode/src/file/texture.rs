//! Whether a drawn page has a patch of specks, which is how a symbol looks when it is drawn too small.

use crate::geometry::{encloses, point};
use crate::grid::Grid;
use crate::pixels::{ImageView, Plane};

/// The side of a patch, in pixels. It fits in the smallest symbol at one pixel a module.
const PATCH: usize = 12;

/// The distance from a patch to its neighbours. They all fit in the smallest symbol together.
const STEP: usize = 8;

/// Luminance must step by this much to count as rising or falling.
const MIN_STEP: i16 = 16;

/// How often luminance must turn from rising to falling or back, along a patch's rows and again along its
/// columns. Modules of two pixels give about 30.
const MIN_TURNS: usize = 22;

/// A symbol is about half dark, and small text is much lighter.
const MEAN_LUMINANCE: std::ops::Range<usize> = 60..175;

/// Whether there is such a patch outside the symbols that were `read`.
pub(super) fn has_tiny_modules(page: &ImageView, read: &[&Grid]) -> bool {
    // A patch in the gap between two symbols takes in some of each, and of their palette borders.
    let read: Vec<_> =
        read.iter().map(|grid| grid.outline(1.0 + (PATCH / 2) as f32 / grid.module_pixels())).collect();
    let mut buffer = Vec::new();
    let plane = Plane::of(page, &mut buffer);
    let starts = |length: usize| (0..length.saturating_sub(PATCH + STEP)).step_by(PATCH / 2);
    let is_speckled_at = |left: usize, top: usize| {
        is_speckled(std::array::from_fn(|y| &plane.row(top + y)[left..left + PATCH]))
    };
    starts(plane.height).any(|top| {
        starts(plane.width).any(|left| {
            let middle = point((left + PATCH / 2) as f32, (top + PATCH / 2) as f32);
            // Small print has such a patch here and there, but seldom three together.
            [[0, 0], [STEP, 0], [0, STEP]].into_iter().all(|[x, y]| is_speckled_at(left + x, top + y))
                && !read.iter().any(|outline| encloses(outline, middle))
        })
    })
}

fn is_speckled(rows: [&[u8]; PATCH]) -> bool {
    let mean =
        || rows.iter().copied().flatten().map(|&pixel| usize::from(pixel)).sum::<usize>() / PATCH.pow(2);
    let along_rows = || rows.iter().map(|row| turns(|x| row[x])).sum::<usize>();
    let along_columns = || (0..PATCH).map(|x| turns(|y| rows[y][x])).sum::<usize>();
    // Most of a page is blank, and one row is enough to tell.
    rows[PATCH / 2].iter().any(|&pixel| pixel != rows[PATCH / 2][0])
        && MEAN_LUMINANCE.contains(&mean())
        && along_rows() >= MIN_TURNS
        && along_columns() >= MIN_TURNS
}

fn turns(pixel: impl Fn(usize) -> u8) -> usize {
    let steps = (1..PATCH).map(|at| i16::from(pixel(at)) - i16::from(pixel(at - 1)));
    let directions = steps.filter(|step| step.abs() >= MIN_STEP).map(i16::signum);
    directions.fold((0, 0), |(turns, last), next| (turns + usize::from(last == -next), next)).0
}
