//! Measures the pitch and the rotation of a lattice in one tile, from its Fourier spectrum.

use std::array::from_fn;
use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use multiversion::multiversion;

use crate::filters::quantile;
use crate::geometry::{Point, point};
use crate::pixels::Plane;

/// A tile's side in pixels.
pub(super) const TILE: usize = 48;

/// The range of cycles that modules may make across a tile, which is a pitch of 2.8 to 10.7 pixels.
const MIN_CYCLES: f32 = 4.5;
const MAX_CYCLES: usize = 17;

/// The share of the energy that each of the two waves must have. Edges and spots each have their own limit.
const MIN_WAVE: f32 = 0.05;
const MIN_SPOT_WAVE: f32 = 0.15;

/// The sine of the narrowest angle between the lattice's axes.
const MIN_SQUARENESS: f32 = 0.6;

/// A spectrum has a row for each number of cycles across from zero up, with those down from the most negative.
const WIDTH: usize = 2 * MAX_CYCLES + 1;

/// A cosine and a sine for each number of cycles, and a few more to fill whole vectors.
const PARTS: usize = (2 * (MAX_CYCLES + 1)).next_multiple_of(8);

/// The tables that every tile's transform shares.
struct Basis {
    /// A window function, which fades a tile towards its edges.
    window: [f32; TILE],
    /// The value of each part at each pixel.
    by_part: Vec<[f32; TILE]>,
    by_pixel: Vec<[f32; PARTS]>,
    /// For each wave of a spectrum, its cycles along its own direction, or zero if modules cannot make so many.
    speeds: Vec<f32>,
}

static BASIS: LazyLock<Basis> = LazyLock::new(|| {
    // A difference of four pixels lies at the corner between them.
    let from_middle = |pixel: usize| (pixel + 1) as f32 / TILE as f32 - 0.5;
    let value = |part: usize, pixel: usize| {
        (TAU * (part / 2) as f32 * from_middle(pixel) - (part % 2) as f32 * PI / 2.0).cos()
    };
    let speeds = (0..WIDTH * (MAX_CYCLES + 1)).map(|index| cycles(index).length());
    Basis {
        window: from_fn(|pixel| (PI * from_middle(pixel)).cos()),
        by_part: (0..2 * (MAX_CYCLES + 1)).map(|part| from_fn(|pixel| value(part, pixel))).collect(),
        by_pixel: (0..TILE).map(|pixel| from_fn(|part| value(part, pixel))).collect(),
        speeds: speeds
            .map(|speed| if (MIN_CYCLES..MAX_CYCLES as f32).contains(&speed) { speed } else { 0.0 })
            .collect(),
    }
});

/// The cycles across and down of a spectrum's wave number `index`.
fn cycles(index: usize) -> Point {
    point((index / WIDTH) as f32, (index % WIDTH) as f32 - MAX_CYCLES as f32)
}

/// What repeats from module to module, whatever the data.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    /// Square modules have edges on the lines between them.
    Edges,
    /// The edges of dots and letters lie all over, but their ink is in the modules' middles.
    Spots,
}

/// A direction as a share of a whole turn.
fn turns(direction: Point) -> f32 {
    direction.y.atan2(direction.x) / TAU
}

/// The two strongest waves in a tile's `sign` that cross. Each has its cycles across and down the tile, and
/// the cycles from the tile's middle to a crest.
pub(super) fn waves(plane: &Plane, corner: [usize; 2], sign: Sign) -> Option<[(Point, f32); 2]> {
    let spectrum = spectrum(plane, corner, sign);
    let least = if sign == Sign::Spots { MIN_SPOT_WAVE } else { MIN_WAVE };
    let strongest = |squareness: &dyn Fn(Point) -> f32| {
        let mut best = (0.0, 0);
        for (index, (wave, speed)) in spectrum.iter().zip(&BASIS.speeds).enumerate() {
            // The data's own noise is strongest in the slowest waves.
            let most = wave.dot(*wave) * speed;
            if most > best.0 {
                let worth = most * squareness(cycles(index) * speed.recip());
                best = if worth > best.0 { (worth, index) } else { best };
            }
        }
        let index = Some(best.1).filter(|&index| best.0 > 0.0 && spectrum[index].length() >= least)?;
        // The true peak lies between the whole numbers of cycles, towards the stronger neighbour.
        let size = |index: usize| spectrum.get(index).map_or(0.0, |wave| wave.length());
        let lean = |step: usize| {
            let (before, after) = (size(index.wrapping_sub(step)), size(index + step));
            if index < step { 0.0 } else { (after - before) / (before + size(index) + after) }
        };
        Some((cycles(index) + point(lean(WIDTH), lean(1)), turns(spectrum[index])))
    };
    let first = strongest(&|_| 1.0)?;
    let heading = first.0 * first.0.length().recip();
    let second = strongest(&|own| {
        Some(heading.cross(own).abs()).filter(|&sine| sine >= MIN_SQUARENESS).map_or(0.0, |sine| sine.powi(4))
    })?;
    Some([first, second])
}

/// The Fourier transform of a tile's `sign`, as shares of the whole.
#[multiversion(targets("x86_64+avx2"))]
fn spectrum(plane: &Plane, [left, top]: [usize; 2], sign: Sign) -> Vec<Point> {
    let Basis { window, by_part, by_pixel, .. } = &*BASIS;
    // The paper shows around every spot, so the median of the diagonal is its shade.
    let usual = quantile((0..TILE).map(|step| plane.row(top + step)[left + step].into()).collect(), 0.5);
    let mut energy = [[0.0; TILE]; TILE];
    for (y, row) in energy.iter_mut().enumerate() {
        let (upper, lower) = (&plane.row(top + y)[left..][..=TILE], &plane.row(top + y + 1)[left..][..=TILE]);
        for x in 0..TILE {
            let [a, b, c, d] = [upper[x] as f32, upper[x + 1] as f32, lower[x] as f32, lower[x + 1] as f32];
            let own = match sign {
                Sign::Edges => (a - d).powi(2) + (b - c).powi(2),
                Sign::Spots => ((a + b + c + d) / 4.0 - usual).powi(2),
            };
            row[x] = own * window[x] * window[y];
        }
    }
    // First down the columns, and then across.
    let mut parts = [[0.0; PARTS]; PARTS];
    for (across, down) in parts.iter_mut().zip(by_part) {
        *across = weighted_sum(by_pixel, &weighted_sum(&energy, down));
    }
    let share = (parts[0][0] + 1.0).recip();

    let mut spectrum = vec![Point::default(); WIDTH * (MAX_CYCLES + 1)];
    for (across, row) in spectrum.chunks_mut(WIDTH).enumerate() {
        for down in 0..=MAX_CYCLES {
            let wave = |part: usize| point(parts[part][2 * across], parts[part][2 * across + 1]) * share;
            let (even, odd) = (wave(2 * down), wave(2 * down + 1).turned());
            (row[MAX_CYCLES - down], row[MAX_CYCLES + down]) = (even - odd, even + odd);
        }
    }
    spectrum
}

#[inline(always)]
fn weighted_sum<const N: usize>(rows: &[[f32; N]], weights: &[f32; TILE]) -> [f32; N] {
    let mut sums = [0.0; N];
    for (row, weight) in rows.iter().zip(weights) {
        for lane in 0..N {
            sums[lane] += row[lane] * weight;
        }
    }
    sums
}
