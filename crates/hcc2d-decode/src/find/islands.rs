//! Finds islands: busy cells with calm ones around them, as a symbol's modules make within their quiet zone.
//! `texture.rs` defines busy and calm.

use std::ops::Range;

use super::texture::{CELL, Cell, FINE_SHARE, lesser, measure_pair, size_in_cells};
use super::{Area, Place};
use crate::geometry::{Frame, Moments, Point, point};
use crate::pixels::{Plane, Scene};
use crate::ranking::sort_by_number;

/// A layer with more pixels is measured only where the next coarser one is not calm.
const SMALL_LAYER: usize = 600_000;

/// An island takes in cells whose busyness is within these multiples of its first cell's. That keeps a faint
/// island apart from a strong one.
const LIKENESS: Range<f32> = 0.5..3.0;

/// The smallest symbol covers this many cells.
const MIN_CELLS: usize = 6;

/// This many modules around an island may still belong to its symbol, because a finder is calmer than the data.
const MARGIN: f32 = 6.0;

/// An island that is less oblong than this is taken as square, as its cells are too coarse to measure so little.
const MIN_STRETCH: f32 = 1.3;

/// Modules that are too fine for a layer blend into larger ones. The next finer layer may lower their size to
/// this share.
const BLENDED_SHARE: f32 = 0.75;

/// The cells beside a symbol hold its edge, and have this share of its busyness.
const USUAL_SHORE: f32 = 0.3;

/// The mean difference of far pixels in black and white modules. Contrast counts for little, so that faint
/// symbols are found.
const FULL_CONTRAST: f32 = 100.0;
const CONTRAST_POWER: f32 = 0.125;

/// The places with the texture of modules, in the layers of up to `max_pixels`, except in `taken`.
pub(crate) fn textured_places(scene: &Scene, max_pixels: usize, taken: &[Area]) -> Vec<Place> {
    let mut maps: Vec<Map> = Vec::new();
    for (layer, plane) in scene.layers.iter().enumerate().rev() {
        if plane.pixels() <= max_pixels && plane.width.min(plane.height) >= 3 * CELL {
            let coarser = maps.last().filter(|_| plane.pixels() > SMALL_LAYER);
            maps.push(Map::new(plane, (CELL << layer) as f32, coarser, taken));
        }
    }
    let mut places = Vec::new();
    for (number, map) in maps.iter().enumerate() {
        places.extend(map.islands().iter().map(|island| map.place(island, maps.get(number + 1))));
    }
    places
}

/// The cells of one layer, inside a border of calm ones.
struct Map {
    cells: Vec<Cell>,
    /// The indices of the busy cells.
    busy: Vec<usize>,
    width: usize,
    /// A cell's side in the picture's pixels.
    scale: f32,
}

struct Island {
    cells: Vec<usize>,
    /// The mean busyness of the cells around the island.
    shore: f32,
}

impl Map {
    fn new(plane: &Plane, scale: f32, coarser: Option<&Map>, taken: &[Area]) -> Map {
        let [columns, rows] = size_in_cells(plane);
        let width = columns + 1;
        let mut map =
            Map { cells: vec![Cell::default(); (rows + 2) * width], busy: Vec::new(), width, scale };
        for y in 0..rows {
            let hidden: Vec<_> =
                taken.iter().filter_map(|area| area.stretch((y as f32 + 0.5) * scale)).collect();
            for x in (0..columns).step_by(2) {
                let is_calm = coarser.is_some_and(|coarser| coarser.is_calm(x / 2, y / 2));
                if is_calm
                    || hidden.iter().any(|own| own.hides((x + 1) as f32 * scale, 2.0 * scale / CELL as f32))
                {
                    continue;
                }
                for (number, cell) in ((y + 1) * width + x + 1..).zip(measure_pair(plane, x * CELL, y * CELL))
                {
                    map.cells[number] = cell;
                    map.busy.extend(cell.is_busy().then_some(number));
                }
            }
        }
        map
    }

    /// Gives `false` past the last column and row, where nothing is known.
    fn is_calm(&self, x: usize, y: usize) -> bool {
        let number = (y + 1) * self.width + x + 1;
        x + 1 < self.width && number + self.width < self.cells.len() && self.cells[number].is_calm()
    }

    /// Each island grows from a square of four cells of which three are busy. The busiest squares go first.
    fn islands(&self) -> Vec<Island> {
        let square = |first: usize| [first, first + 1, first + self.width, first + self.width + 1];
        let mut seeds: Vec<(usize, f32)> = Vec::new();
        for &first in self.busy.iter().filter(|&&first| first + self.width + 1 < self.cells.len()) {
            let cells = square(first).into_iter().map(|cell| self.cells[cell]);
            if cells.clone().filter(Cell::is_busy).count() >= 3 {
                seeds.push((first, cells.map(|cell| cell.busyness).fold(f32::MAX, lesser)));
            }
        }
        sort_by_number(&mut seeds, |&(_, busyness)| -busyness);
        let (mut is_used, mut islands) = (vec![false; self.cells.len()], Vec::new());
        for (first, busyness) in seeds {
            if busyness > 0.0 && !square(first).iter().any(|&cell| is_used[cell]) {
                islands.push(self.flood(
                    first,
                    LIKENESS.start * busyness..LIKENESS.end * busyness,
                    &mut is_used,
                ));
            }
        }
        islands.retain(|island| island.cells.len() >= MIN_CELLS);
        islands
    }

    fn flood(&self, first: usize, alike: Range<f32>, is_used: &mut [bool]) -> Island {
        let (mut cells, mut next, mut shore, mut length) = (vec![first], 0, 0.0, 1.0);
        is_used[first] = true;
        while let Some(&cell) = cells.get(next) {
            for neighbor in [cell - self.width, cell - 1, cell + 1, cell + self.width] {
                if !alike.contains(&self.cells[neighbor].busyness) {
                    (shore, length) = (shore + self.cells[neighbor].busyness, length + 1.0);
                } else if !std::mem::replace(&mut is_used[neighbor], true) {
                    cells.push(neighbor);
                }
            }
            next += 1;
        }
        Island { cells, shore: shore / length }
    }

    /// Estimates the module size in the picture's pixels. Neighbouring pixels lie in different modules once in
    /// each module's width, and far pixels always do, so the ratio of their differences gives the size.
    fn module_size(&self, places: &[Point]) -> f32 {
        let number = |at: Point| (at.y + 1.25) as usize * self.width + (at.x + 1.25) as usize;
        let cells = places.iter().filter_map(|&place| self.cells.get(number(place * self.scale.recip())));
        let (near, far) = cells.fold((0.0, 0.0), |(near, far), cell| (near + cell.near, far + cell.far));
        (far / near).max(1.0) * self.scale / CELL as f32
    }

    fn place(&self, Island { cells, shore }: &Island, finer: Option<&Map>) -> Place {
        let middle =
            |&cell: &usize| point((cell % self.width) as f32 - 0.5, (cell / self.width) as f32 - 0.5);
        let mut middles: Vec<Point> = cells.iter().map(middle).collect();
        let (moments, count) = (Moments::of_squares(&middles), cells.len() as f32);
        let cells = cells.iter().map(|&cell| self.cells[cell]);
        let far = cells.clone().map(|cell| cell.far).sum::<f32>() / count;
        let busyness = cells.clone().map(|cell| cell.busyness).sum::<f32>() / count;

        // A symbol has fine, even texture and fills a square. Text has gaps, noise has no calm border, and a
        // few cells prove little.
        let fineness = (busyness / (FINE_SHARE * far)).min(1.0);
        let evenness = 1.0 - cells.map(|cell| (cell.far - far).abs()).sum::<f32>() / (count * far);
        let squareness = count / moments.area() / moments.stretch().sqrt();
        let (isolation, certainty) =
            ((1.0 + USUAL_SHORE) / (1.0 + shore / busyness), 1.0 - MIN_CELLS as f32 / 2.0 / count);
        let contrast = (far / FULL_CONTRAST).powf(CONTRAST_POWER);
        let promise = fineness * evenness * squareness * isolation * certainty * contrast;

        middles.iter_mut().for_each(|middle| *middle = *middle * self.scale);
        let own = self.module_size(&middles);
        let module = finer.map_or(own, |finer| finer.module_size(&middles)).min(own).max(BLENDED_SHARE * own);
        let shape = if moments.stretch() < MIN_STRETCH { Frame::IDENTITY } else { moments.shape() };
        Place::around(shape.scaled(module), middles, 0.5 * self.scale / module + MARGIN, promise)
    }
}
