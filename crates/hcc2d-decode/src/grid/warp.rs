//! A homography, bent to pass through every anchor.

use super::Grid;
use super::slope::SlopeFit;
use crate::find::{CORNERS, Sighting};
use crate::geometry::{AFFINE, Anchor, Frame, Homography, Point, Tapered, point};

/// Anchors are accurate to about a tenth of a module, and perspective terms are seldom over 0.3. The square of
/// that ratio is the weight that pulls the fit towards a flat view, so that the anchors' noise is not taken for
/// perspective.
const STIFFNESS: f32 = 0.1;

#[derive(Clone, Debug)]
pub(crate) struct Warp {
    side: usize,
    flat: Homography,
    anchors: Vec<Anchor>,
    /// How far each anchor is from where the homography puts it, in modules.
    bends: Vec<Point>,
}

impl Warp {
    pub fn through(anchors: Vec<Anchor>, side: usize) -> Option<Warp> {
        // Finders of the wrong size, such as styled ones, can imply an impossible perspective.
        let fit = |stiffness| Homography::fit(&anchors, side as f32, stiffness);
        let flat = fit(STIFFNESS).or_else(|| fit(AFFINE))?;
        let bends = anchors.iter().map(|anchor| flat.locate(anchor.pixel) - anchor.module).collect();
        Some(Warp { side, flat, anchors, bends })
    }

    /// Fits it through the four corners of each finder.
    pub fn of_finders(sighting: &Sighting, side: usize) -> Option<Warp> {
        // One finder's corners are too close together to hold the perspective that was found for it.
        let middle = point(1.0, 1.0) * if sighting.is_lone() { 2.5 } else { 0.0 };
        Warp::through(
            finder_anchors(sighting, side, &CORNERS.map(|corner| middle + corner * (2.5 + middle.x))),
            side,
        )
    }

    /// Fits it through the finders' middles alone, for when their outlines mislead. Three middles give an affine map.
    pub fn of_finder_middles(sighting: &Sighting, side: usize) -> Option<Warp> {
        Some(finder_anchors(sighting, side, &[Point::default()]))
            .filter(|anchors| anchors.len() >= 3)
            .and_then(|anchors| Warp::through(anchors, side))
    }

    /// Fits it through some places of `grid` away from its corners, which may be guesses if finders are missing.
    pub fn of_grid(grid: &Grid) -> Option<Warp> {
        let shares = (0..25)
            .filter(|cell| ![0, 4, 20].contains(cell))
            .map(|cell| point((cell % 5) as f32, (cell / 5) as f32));
        let modules = shares.map(|share| (share + point(0.5, 0.5)) * (grid.side() as f32 / 5.0));
        Warp::through(modules.map(|module| Anchor { module, pixel: grid.at(module) }).collect(), grid.side())
    }

    pub fn with_anchors(&self, more: impl IntoIterator<Item = Anchor>) -> Option<Warp> {
        Warp::through(self.anchors.iter().copied().chain(more).collect(), self.side)
    }

    /// The homography alone, which averages the anchors' errors where the symbol is flat.
    pub fn flattened(&self) -> Warp {
        Warp { anchors: Vec::new(), bends: Vec::new(), ..*self }
    }

    pub fn to_grid(&self) -> Grid {
        Grid::new(self.side, |module| self.at(module))
    }

    /// The distance from `place` to the nearest anchor, in modules.
    pub fn distance_to_anchor(&self, place: Point) -> f32 {
        self.anchors
            .iter()
            .map(|anchor| anchor.module - place)
            .map(|gap| gap.dot(gap))
            .fold(f32::INFINITY, f32::min)
            .sqrt()
    }

    pub fn at(&self, module: Point) -> Point {
        let mut fit = SlopeFit::<2>::new();
        for (anchor, bend) in self.anchors.iter().zip(&self.bends) {
            let offset = anchor.module - module;
            fit.add(offset, [bend.x, bend.y], (offset.dot(offset) + 4.0).powi(2).recip());
        }
        self.flat.at(module + point(fit.solve(0, 2.0).value, fit.solve(1, 2.0).value))
    }
}

fn finder_anchors(sighting: &Sighting, side: usize, offsets: &[Point]) -> Vec<Anchor> {
    let around = |(middle, frame): (Point, Frame)| {
        let map = Tapered { frame, taper: sighting.taper };
        offsets.iter().map(move |&offset| Anchor { module: middle + offset, pixel: map.at(offset) })
    };
    sighting.finders(side).flat_map(around).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tilted(module: Point) -> Point {
        (module * 6.0 + point(40.0, 25.0)) * (1.0 + 0.004 * module.x).recip()
    }

    fn anchors() -> Vec<Anchor> {
        let modules =
            (0..9_u8).map(|cell| point(f32::from(cell % 3), f32::from(cell / 3)) * 19.0 + point(3.5, 3.5));
        modules.map(|module| Anchor { module, pixel: tilted(module) }).collect()
    }

    #[test]
    fn anchors_give_the_perspective_between_them() {
        let warp = Warp::through(anchors(), 45).unwrap();
        for module in [point(0.0, 0.0), point(12.0, 33.0), point(45.0, 45.0)] {
            assert!((warp.at(module) - tilted(module)).length() < 0.5, "{module:?}");
        }
    }

    #[test]
    fn a_bulge_bends_the_warp_at_its_anchor_and_hardly_at_the_others() {
        let mut anchors = anchors();
        anchors[4].pixel = anchors[4].pixel + point(6.0, 0.0);
        let warp = Warp::through(anchors.clone(), 45).unwrap();
        assert!(anchors.iter().all(|anchor| (warp.at(anchor.module) - anchor.pixel).length() < 0.3));
        assert!((warp.flattened().at(anchors[4].module) - anchors[4].pixel).length() > 4.0);
    }
}
