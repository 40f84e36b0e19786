//! The map from modules to pixels, as a mesh that can take any smooth shape.

use crate::find::{CORNERS, Sighting};
use crate::geometry::{AFFINE, Anchor, Frame, Homography, Point, point};

/// Nodes evenly spaced over a symbol, with straight lines between them and beyond.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    side: usize,
    /// The rows that the symbol has. The mesh is square even where that is fewer.
    height: usize,
    /// The number of mesh cells along one side.
    cells: usize,
    nodes: Vec<Point>,
}

impl Grid {
    /// Follows `map` over a symbol of `side` modules.
    pub fn new(side: usize, map: impl Fn(Point) -> Point) -> Grid {
        // A mesh cell spans 4 modules in a small symbol and 8 in a large one, which bends less from one module
        // to the next.
        let cells = (side as f32 / (3.5 + side as f32 / 40.0)).round() as usize;
        Grid::with_cells(side, cells, map)
    }

    /// Makes a mesh with a node at the middle of every module, so that each module is placed by itself.
    pub fn through_modules(side: usize, map: impl Fn(Point) -> Point) -> Grid {
        Grid::with_cells(side, 2 * side, map)
    }

    /// The same shape with twice the nodes each way.
    pub fn subdivided(&self) -> Grid {
        Grid::with_cells(self.side, 2 * self.cells, |module| self.at(module)).with_height(self.height)
    }

    pub fn with_height(self, height: usize) -> Grid {
        Grid { height, ..self }
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// The middle, in modules.
    fn half(&self) -> Point {
        point(self.side as f32, self.height as f32) * 0.5
    }

    /// Makes a mesh with `cells` cells along one side.
    pub fn with_cells(side: usize, cells: usize, map: impl Fn(Point) -> Point) -> Grid {
        let mut grid = Grid { side, height: side, cells, nodes: Vec::new() };
        grid.nodes = (0..(cells + 1) * (cells + 1)).map(|node| map(grid.node_place(node))).collect();
        grid
    }

    /// The same mesh with each node moved by some modules.
    pub fn shifted(&self, shift: impl Fn(usize) -> Point) -> Grid {
        let nodes = (0..self.nodes.len()).map(|node| self.at(self.node_place(node) + shift(node))).collect();
        Grid { nodes, ..*self }
    }

    /// The grid moved as its finders moved between two sightings.
    pub fn following(&self, before: &Sighting, now: &Sighting) -> Option<Grid> {
        let pairs: Vec<(Frame, Frame)> =
            before.corners.iter().zip(now.corners).filter_map(|(old, new)| Some(((*old)?, new?))).collect();
        let corners = pairs.iter().flat_map(|(old, new)| {
            CORNERS.map(|corner| Anchor { module: old.at(corner), pixel: new.at(corner) })
        });
        let extent = self.side as f32 * self.module_pixels();
        let motion =
            Homography::fit(&corners.collect::<Vec<_>>(), extent, AFFINE).filter(|_| pairs.len() >= 2)?;
        Some(Grid { nodes: self.nodes.iter().map(|&node| motion.at(node)).collect(), ..*self })
    }

    /// Moves the grid to another picture. `frame` maps this picture's pixels to that one's.
    pub fn move_by(&mut self, frame: &Frame) {
        self.nodes.iter_mut().for_each(|node| *node = frame.at(*node));
    }

    pub fn middle(&self) -> Point {
        self.at(self.half())
    }

    pub fn side(&self) -> usize {
        self.side
    }

    pub fn nodes_per_side(&self) -> usize {
        self.cells + 1
    }

    /// Modules between nodes.
    pub fn spacing(&self) -> f32 {
        self.side as f32 / self.cells as f32
    }

    /// Where a node is, in modules.
    pub fn node_place(&self, node: usize) -> Point {
        point((node % self.nodes_per_side()) as f32, (node / self.nodes_per_side()) as f32) * self.spacing()
    }

    /// The mesh cell that serves a coordinate, and how far across it the coordinate is.
    fn split(&self, coordinate: f32) -> (usize, f32) {
        let scaled = coordinate / self.spacing();
        let cell = (scaled as usize).min(self.cells - 1);
        (cell, scaled - cell as f32)
    }

    pub fn at(&self, module: Point) -> Point {
        let ((column, across), (row, down)) = (self.split(module.x), self.split(module.y));
        let in_row = |row: usize| {
            let left = row * self.nodes_per_side() + column;
            self.nodes[left].toward(self.nodes[left + 1], across)
        };
        in_row(row).toward(in_row(row + 1), down)
    }

    pub fn frame(&self, module: Point) -> Frame {
        Frame::tangent_to(|place| self.at(place), module)
    }

    /// The pixel positions of a square of `count` modules a side, row by row from `first`. Below a symbol that
    /// is not square, the last row that is needed repeats.
    pub fn square(&self, first: Point, count: usize) -> Vec<Point> {
        let columns: Vec<_> = (0..count).map(|x| self.split(first.x + x as f32)).collect();
        let widened = |nodes: &[Point]| {
            columns.iter().map(|&(column, across)| nodes[column].toward(nodes[column + 1], across)).collect()
        };
        let node_rows: Vec<Vec<Point>> = self.nodes.chunks(self.nodes_per_side()).map(widened).collect();
        let mut places = Vec::with_capacity(count * count);
        let last_row = count - 1 - (self.side - self.height);
        for (row, down) in (0..count).map(|y| self.split(first.y + y.min(last_row) as f32)) {
            places.extend(
                node_rows[row]
                    .iter()
                    .zip(&node_rows[row + 1])
                    .map(|(&upper, &lower)| upper.toward(lower, down)),
            );
        }
        places
    }

    /// The corners from the top left, clockwise in the symbol, `border` modules out from the matrix.
    pub fn outline(&self, border: f32) -> [Point; 4] {
        let (near, right, bottom) = (-border, self.side as f32 + border, self.height as f32 + border);
        [point(near, near), point(right, near), point(right, bottom), point(near, bottom)]
            .map(|corner| self.at(corner))
    }

    /// Whether every node passes `test` when the mesh is stretched `border` modules past the matrix.
    pub fn is_within(&self, border: f32, test: impl Fn(Point) -> bool) -> bool {
        let stretch = 1.0 + 2.0 * border / self.side as f32;
        (0..self.nodes.len())
            .all(|node| test(self.at(self.node_place(node) * stretch - point(border, border))))
    }

    /// The narrow side of a module at the symbol's middle, in pixels.
    pub fn module_pixels(&self) -> f32 {
        // It is measured over several modules, as a single one may be squeezed.
        const SPAN: f32 = 5.0;
        let middle = self.half();
        Frame::tangent_to(|offset| self.at(middle + offset * SPAN), Point::default()).narrowest() / SPAN
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A label on a can, at about five pixels a module.
    fn bent(module: Point) -> Point {
        point(200.0 * (module.x / 40.0 - 0.7).sin() + 300.0, 5.0 * module.y + 0.01 * module.x * module.x)
    }

    #[test]
    fn a_mesh_follows_a_bent_symbol_to_a_tenth_of_a_module() {
        let grid = Grid::new(57, bent);
        let middles =
            (0..57 * 57_u16).map(|index| point(f32::from(index % 57) + 0.5, f32::from(index / 57) + 0.5));
        for (module, pixel) in middles.zip(grid.square(point(0.5, 0.5), 57)) {
            assert!((pixel - bent(module)).length() < 0.5, "{module:?}");
            assert!((pixel - grid.at(module)).length() < 0.01, "{module:?}");
        }
    }

    #[test]
    fn a_symbol_that_is_not_square_has_its_own_outline_and_repeats_its_last_row() {
        let grid = Grid::new(43, |module| module * 3.0).with_height(7);
        assert!((grid.outline(1.0)[2] - point(132.0, 24.0)).length() < 0.01);
        let lowest = grid.square(point(0.5, 0.5), 43).iter().map(|pixel| pixel.y).fold(0.0, f32::max);
        assert!((lowest - 19.5).abs() < 0.01 && (grid.module_pixels() - 3.0).abs() < 0.01);
    }
}
