//! Finds the alignment patterns, working outwards from what is known, and bends the warp through them.

use hcc2d_spec::layout::{Cell, Layout};
use hcc2d_spec::{Family, Version};

use super::Warp;
use crate::find::{Sighting, finder_middle};
use crate::geometry::{Anchor, Frame, Point, cell_center, point};
use crate::pixels::Scene;

/// Samples along one module of the searched patch.
const STEPS: usize = 3;

/// Random data reaches about 0.6 somewhere in a search.
const MIN_CORRELATION: f32 = 0.66;

/// Taken from a match's score at the edge of the search, because a nearer match is likelier the true one.
const DISTANCE_PENALTY: f32 = 0.12;

/// Fixed modules around a place in the symbol.
struct Landmark {
    middle: (isize, isize),
    /// Modules from the middle that the cells reach.
    reach: usize,
    cells: Vec<FixedCell>,
}

struct FixedCell {
    /// From the top left of the landmark's square.
    x: usize,
    y: usize,
    /// 1 for light and 0 for dark, less the landmark's mean.
    lightness: f32,
}

impl Landmark {
    fn new(layout: &Layout, (x, y): (isize, isize), reach: usize, has_quiet_zone: bool) -> Landmark {
        let square = (0..=2 * reach).flat_map(|down| (0..=2 * reach).map(move |across| (across, down)));
        let lightness = |(across, down): (usize, usize)| {
            let (x, y) = (x + across as isize - reach as isize, y + down as isize - reach as isize);
            let is_just_outside =
                (-1..=layout.side as isize).contains(&x) && (-1..=layout.height as isize).contains(&y);
            let lightness = match layout.cell(x, y) {
                Some(Cell::Dark) => 0.0,
                Some(Cell::Light) => 1.0,
                None if has_quiet_zone && is_just_outside => 1.0,
                _ => return None,
            };
            Some(FixedCell { x: across, y: down, lightness })
        };
        let mut cells: Vec<_> = square.filter_map(lightness).collect();
        let mean = cells.iter().map(|cell| cell.lightness).sum::<f32>() / cells.len() as f32;
        cells.iter_mut().for_each(|cell| cell.lightness -= mean);
        Landmark { middle: (x, y), reach, cells }
    }

    fn place(&self) -> Point {
        cell_center(self.middle.0, self.middle.1)
    }

    /// Searches `radius` modules around where `warp` expects the landmark.
    fn find(&self, scene: &Scene, sighting: &Sighting, warp: &Warp, radius: usize) -> Option<Anchor> {
        let frame = Frame::tangent_to(|module| warp.at(module), self.place());
        let (shifts, width) = (2 * radius * STEPS + 1, 2 * (radius + self.reach) * STEPS + 1);
        let offset = |index: usize, count: usize| (index as f32 - (count / 2) as f32) / STEPS as f32;
        let fine = Frame {
            origin: frame.at(point(1.0, 1.0) * offset(0, width)),
            ..frame.scaled((STEPS as f32).recip())
        };
        let places = fine.lattice(width, width);
        let scores = self.correlations(&sighting.lens(scene, frame.narrowest()).read(&places), width, shifts);

        let shift = |x: usize, y: usize| point(offset(x, shifts), offset(y, shifts));
        let inner = (1..shifts - 1).flat_map(|y| (1..shifts - 1).map(move |x| (x, y)));
        let matches = inner.filter(|&(x, y)| scores[y * width + x] >= MIN_CORRELATION);
        let worth = |&(x, y): &(usize, usize)| {
            scores[y * width + x] - DISTANCE_PENALTY * shift(x, y).length() / radius as f32
        };
        let (x, y) = matches.max_by(|a, b| worth(a).total_cmp(&worth(b)))?;

        // A sharp pattern matches equally well over a plateau, so take the peak's centre of mass.
        let (mut sum, mut mass) = (Point::default(), 0.0);
        let around = |middle: usize| middle.saturating_sub(2)..(middle + 3).min(shifts);
        for (near_x, near_y) in around(y).flat_map(|near_y| around(x).map(move |near_x| (near_x, near_y))) {
            let excess = (scores[near_y * width + near_x] - 0.6 * scores[y * width + x]).max(0.0);
            (sum, mass) = (sum + shift(near_x, near_y) * excess, mass + excess);
        }
        Some(Anchor { module: self.place(), pixel: frame.at(sum * mass.recip()) })
            .filter(|anchor| scene.contains(anchor.pixel))
    }

    /// The correlation at each shift, in rows of `width` of which the first `shifts` count.
    fn correlations(&self, patch: &[f32], width: usize, shifts: usize) -> Vec<f32> {
        let length = (shifts - 1) * width + shifts;
        let (mut sums, mut squares, mut products) = (vec![0.0; length], vec![0.0; length], vec![0.0; length]);
        for &FixedCell { x, y, lightness } in &self.cells {
            let values = &patch[(y * width + x) * STEPS..][..length];
            for index in 0..length {
                sums[index] += values[index];
                squares[index] += values[index] * values[index];
                products[index] += values[index] * lightness;
            }
        }
        let (count, energy) = (
            self.cells.len() as f32,
            self.cells.iter().map(|cell| cell.lightness * cell.lightness).sum::<f32>(),
        );
        for index in 0..length {
            products[index] /=
                ((squares[index] - sums[index] * sums[index] / count).max(count) * energy).sqrt();
        }
        products
    }
}

/// `warp` with an anchor at each alignment pattern, and each missing finder, that can be seen.
pub(crate) fn refine(scene: &Scene, sighting: &Sighting, version: Version, warp: &Warp) -> Warp {
    let layout = Layout::of(version);
    // The patterns of a symbol with one finder are small and at its edge, so the blank paper beside them counts too.
    let is_lone = sighting.is_lone();
    let (reach, finder_slots) = match sighting.family {
        Family::Qr => (2 + usize::from(is_lone), &[0, 1, 3][..]),
        Family::HanXin => (6, &[0, 1, 2, 3][..]),
    };
    let alignment = layout
        .landmarks
        .iter()
        .map(|&(x, y)| Landmark::new(layout, (x as isize, y as isize), reach, is_lone));
    let missing = finder_slots.iter().copied().filter(|&slot| !is_lone && sighting.corners[slot].is_none());
    let finders = missing
        .map(|slot| finder_middle(slot, layout.side))
        .map(|at| Landmark::new(layout, (at.x as isize, at.y as isize), 4, false));
    let mut waiting: Vec<Landmark> = alignment.chain(finders).collect();

    let mut warp = warp.clone();
    while !waiting.is_empty() {
        let distance = |landmark: &Landmark| warp.distance_to_anchor(landmark.place());
        let nearest = waiting.iter().map(distance).fold(f32::MAX, f32::min);
        // A distance that is not a number counts as near, so that the loop always ends.
        let is_far = |landmark: &Landmark| distance(landmark) > 1.3 * nearest;
        let wave: Vec<Landmark> = waiting.extract_if(.., |landmark| !is_far(landmark)).collect();
        // Most landmarks are close to where they are expected, and a narrow search is cheap.
        let wide = (2 + nearest as usize / 8).min(6);
        let find = |landmark: &Landmark, radius| landmark.find(scene, sighting, &warp, radius);
        let found: Vec<Anchor> =
            wave.iter().filter_map(|landmark| find(landmark, 1).or_else(|| find(landmark, wide))).collect();
        warp = warp.with_anchors(found).unwrap_or(warp);
    }
    warp
}
