//! Where a screen changed while a camera's rolling shutter passed over it.

use std::f32::consts::PI;

use hcc2d_spec::Version;
use hcc2d_spec::layout::Layout;

use super::glimpse::Glimpse;
use crate::geometry::{Point, point};
use crate::sample::{Samples, sample_index};

/// Contrast is measured in this many cells each way, and in as many strips along each direction.
const CELLS: usize = 32;
const DIRECTIONS: usize = 36;

/// Where two symbols blend evenly, half the contrast is lost. Less than this is no seam.
const MIN_DIP: f32 = 0.2;

/// A seam that shows no blend is tried at this many places across the symbol.
const BLIND_PLACES: usize = 24;

/// Modules on each side of any seam that the optics and a slight misplacement spoil.
const MIN_BLEND: f32 = 1.5;

/// A line across a symbol. Lengths are in modules.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seam {
    /// Points to the side that the shutter reached last, where the earlier frame has the symbol.
    normal: Point,
    /// From the symbol's middle, along the normal.
    offset: f32,
    /// How far on each side the two symbols are blended.
    pub blend: f32,
}

impl Seam {
    /// How far past the seam a sample lies, among samples of `width` a row.
    pub fn distance(&self, width: usize, index: usize) -> f32 {
        let middle = (width - 1) as f32 / 2.0;
        point((index % width) as f32 - middle, (index / width) as f32 - middle).dot(self.normal) - self.offset
    }

    /// The same line, for a shutter that runs the other way.
    pub fn reversed(self) -> Seam {
        Seam { normal: -self.normal, offset: -self.offset, ..self }
    }

    pub fn runs_like(&self, other: &Seam) -> bool {
        self.normal.dot(other.normal) > 0.0
    }

    /// Along the frame's rows and along its columns, as a phone may have turned the picture.
    pub fn everywhere(glimpse: &Glimpse) -> impl Iterator<Item = Seam> {
        let side = glimpse.grid.side() as f32;
        let frame = glimpse.grid.frame(point(0.5, 0.5) * side);
        let normals = [point(frame.across.y, frame.down.y), point(frame.across.x, frame.down.x)];
        let along = move |normal: Point| {
            let normal = normal * normal.length().recip();
            let offset = move |place| (place as f32 / BLIND_PLACES as f32 - 0.5) * side * reach(normal);
            (1..BLIND_PLACES).map(move |place| Seam { normal, offset: offset(place), blend: MIN_BLEND })
        };
        normals.into_iter().flat_map(along).flat_map(|seam| [seam, seam.reversed()])
    }

    /// Midway between the pale bands that the blend leaves in two frames, if there are such.
    pub fn by_blend(version: Version, frames: [&Samples; 2]) -> Option<Seam> {
        let maps = frames.map(|samples| contrast_map(version, samples));
        let dips = |step: usize| {
            let normal = Point::at_angle(step as f32 * PI / DIRECTIONS as f32);
            (normal, maps.each_ref().map(|map| Dip::along(map, normal)))
        };
        let depth = |[first, second]: &[Dip; 2]| first.depth + second.depth;
        let (normal, dips) =
            (0..DIRECTIONS).map(dips).max_by(|(_, a), (_, b)| depth(a).total_cmp(&depth(b)))?;
        let span = version.side() as f32 * reach(normal);
        let [offset, blend] = [dips[0].place + dips[1].place, (dips[0].width + dips[1].width) / 2.0]
            .map(|sum| span * sum / 2.0);
        (depth(&dips) >= 2.0 * MIN_DIP).then_some(Seam { normal, offset, blend: blend.max(MIN_BLEND) })
    }
}

/// How far a square of side one reaches along a unit vector.
pub(super) fn reach(normal: Point) -> f32 {
    normal.x.abs() + normal.y.abs()
}

/// A sum of squared steps between neighbouring data modules.
#[derive(Clone, Copy, Default)]
struct Contrast {
    sum: f32,
    count: f32,
}

impl Contrast {
    fn add(&mut self, other: Contrast) {
        (self.sum, self.count) = (self.sum + other.sum, self.count + other.count);
    }
}

fn contrast_map(version: Version, samples: &Samples) -> Vec<Contrast> {
    let mut cells = vec![Contrast::default(); CELLS * CELLS];
    let cell = |coordinate: u8| usize::from(coordinate) * CELLS / version.side();
    for module in &Layout::of(version).data_order {
        let index = sample_index(samples.width, module.x.into(), module.y.into());
        let sum = samples.channels.iter().map(|values| (values[index] - values[index + 1]).powi(2)).sum();
        cells[cell(module.y) * CELLS + cell(module.x)].add(Contrast { sum, count: 1.0 });
    }
    cells
}

/// The palest strip across a symbol. Lengths are shares of the symbol's reach, from its middle.
struct Dip {
    place: f32,
    width: f32,
    /// The share of the usual contrast that is lost there.
    depth: f32,
}

impl Dip {
    fn along(map: &[Contrast], normal: Point) -> Dip {
        let (mut strips, mut whole) = ([Contrast::default(); CELLS], Contrast::default());
        for (index, &cell) in map.iter().enumerate() {
            let middle = (point((index % CELLS) as f32, (index / CELLS) as f32) + point(0.5, 0.5))
                * (CELLS as f32).recip();
            let share = (middle - point(0.5, 0.5)).dot(normal) / reach(normal) + 0.5;
            strips[((share * CELLS as f32) as usize).min(CELLS - 1)].add(cell);
            whole.add(cell);
        }
        // A strip with few modules, as at a corner, is drawn towards the usual contrast.
        let (usual, prior) = (whole.sum / whole.count, 8.0 + 0.1 * whole.count / CELLS as f32);
        let losses = strips.map(|strip| 1.0 - (strip.sum / usual + prior) / (strip.count + prior));
        let deepest = (0..CELLS).max_by(|&a, &b| losses[a].total_cmp(&losses[b])).unwrap_or(0);
        let is_pale = |strip: &usize| losses[*strip] > 0.6 * losses[deepest];
        let first = (0..deepest).rev().take_while(is_pale).last().unwrap_or(deepest);
        let last = (deepest..CELLS).take_while(is_pale).last().unwrap_or(deepest);
        let [place, width] =
            [(first + last + 1) as f32 / 2.0, (last + 1 - first) as f32].map(|strips| strips / CELLS as f32);
        Dip { place: place - 0.5, width, depth: losses[deepest] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pale_band_is_found_along_its_own_direction_only() {
        let contrast = |cell: usize| if (8..12).contains(&(cell / CELLS)) { 10.0 } else { 20.0 };
        let map: Vec<_> =
            (0..CELLS * CELLS).map(|cell| Contrast { sum: contrast(cell), count: 20.0 }).collect();
        let across = Dip::along(&map, point(0.0, 1.0));
        assert_eq!((across.place, across.width), (10.0 / 32.0 - 0.5, 4.0 / 32.0));
        assert!(across.depth > MIN_DIP && Dip::along(&map, point(1.0, 0.0)).depth < MIN_DIP / 10.0);
    }

    #[test]
    fn a_reversed_seam_is_the_same_line_with_its_sides_swapped() {
        let seam = Seam { normal: point(0.6, 0.8), offset: 2.0, blend: MIN_BLEND };
        assert!((0..121).all(|index| seam.distance(11, index) == -seam.reversed().distance(11, index)));
        assert!(
            seam.distance(11, 0) < 0.0 && seam.distance(11, 120) > 0.0 && !seam.runs_like(&seam.reversed())
        );
    }
}
