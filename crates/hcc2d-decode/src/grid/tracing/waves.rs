//! The pitch and turn of a lattice in one tile, from its spectrum.

use std::f32::consts::{PI, TAU};

use super::tiles::TILE;
use crate::filters::{dot, quantile};
use crate::geometry::{Point, point};
use crate::pixels::Plane;

/// The cycles across a tile that modules may make: a pitch of 2.8 to 10.7 pixels.
const MIN_CYCLES: f32 = 4.5;
const MAX_CYCLES: usize = 17;

/// The share of the energy that each of the two waves must have, of edges and of spots.
const MIN_WAVE: f32 = 0.05;
const MIN_SPOT_WAVE: f32 = 0.15;

/// The sine of the narrowest angle between the lattice's axes.
const MIN_SQUARENESS: f32 = 0.6;

/// What repeats from module to module, whatever the data.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    /// Square modules have edges on the lines between them.
    Edges,
    /// The edges of dots and letters lie all over, but their ink is in the modules' middles.
    Spots,
}

/// A direction as a share of a whole turn.
pub(super) fn turns(direction: Point) -> f32 {
    direction.y.atan2(direction.x) / TAU
}

/// The two strongest waves in a tile's `sign` that cross. Each has its cycles across and down the tile, and
/// the cycles from the tile's middle to a crest.
pub(super) fn waves(plane: &Plane, corner: [usize; 2], sign: Sign) -> Option<[(Point, f32); 2]> {
    const WIDTH: usize = 2 * MAX_CYCLES + 1;
    let spectrum = spectrum(plane, corner, sign);
    let cycles = |index: usize| point((index / WIDTH) as f32, (index % WIDTH) as f32 - MAX_CYCLES as f32);
    let least = if sign == Sign::Spots { MIN_SPOT_WAVE } else { MIN_WAVE };
    let strongest = |squareness: &dyn Fn(Point) -> f32| {
        let mut best = (0.0, 0);
        for (index, wave) in spectrum.iter().enumerate() {
            // The data's own noise is strongest in the slowest waves.
            let (own, speed) = (cycles(index), cycles(index).length());
            let worth = wave.dot(*wave) * speed * squareness(own * speed.recip());
            if worth > best.0 && (MIN_CYCLES..MAX_CYCLES as f32).contains(&speed) {
                best = (worth, index);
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

/// The Fourier transform of a tile's `sign`, as shares of the whole. It has a row for each number of cycles
/// across from zero up, with those down from the most negative.
fn spectrum(plane: &Plane, [left, top]: [usize; 2], sign: Sign) -> Vec<Point> {
    // A difference of four pixels lies at the corner between them.
    let from_middle = |pixel: usize| (pixel + 1) as f32 / TILE as f32 - 0.5;
    let window: [f32; TILE] = std::array::from_fn(|pixel| (PI * from_middle(pixel)).cos());
    // The paper shows around every spot, so the median of the diagonal is its shade.
    let usual = quantile((0..TILE).map(|step| plane.row(top + step)[left + step].into()).collect(), 0.5);
    let mut energy = vec![[0.0; TILE]; TILE];
    for (y, row) in energy.iter_mut().enumerate() {
        let [upper, lower] = [0, 1].map(|dy| &plane.row(top + y + dy)[left..][..=TILE]);
        for (x, energy) in row.iter_mut().enumerate() {
            let [a, b, c, d] = [upper[x], upper[x + 1], lower[x], lower[x + 1]].map(f32::from);
            let own = match sign {
                Sign::Edges => (a - d).powi(2) + (b - c).powi(2),
                Sign::Spots => ((a + b + c + d) / 4.0 - usual).powi(2),
            };
            *energy = own * window[x] * window[y];
        }
    }
    let circle: [Point; TILE] = std::array::from_fn(|step| Point::at_angle(TAU * step as f32 / TILE as f32));
    let wave = |cycles: usize| -> [[f32; TILE]; 2] {
        let at = |pixel: usize| circle[cycles * (pixel + 1 + TILE / 2) % TILE];
        [std::array::from_fn(|pixel| at(pixel).x), std::array::from_fn(|pixel| at(pixel).y)]
    };
    let waves: Vec<_> = (0..=MAX_CYCLES).map(wave).collect();
    let share = (energy.as_flattened().iter().sum::<f32>() + 1.0).recip();

    let mut spectrum = Vec::new();
    for across in &waves {
        let [real, imaginary] =
            across.each_ref().map(|part| -> [f32; TILE] { std::array::from_fn(|y| dot(&energy[y], part)) });
        let row = spectrum.len();
        spectrum.resize(row + 2 * MAX_CYCLES + 1, Point::default());
        for (cycles, [cosine, sine]) in waves.iter().enumerate() {
            let even = point(dot(&real, cosine), dot(&imaginary, cosine));
            let odd = point(dot(&real, sine), dot(&imaginary, sine)).turned();
            spectrum[row + MAX_CYCLES - cycles] = (even - odd) * share;
            spectrum[row + MAX_CYCLES + cycles] = (even + odd) * share;
        }
    }
    spectrum
}
