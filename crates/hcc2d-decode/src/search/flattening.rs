//! Searches a flat and evenly lit copy of what lies around a finder that led to no symbol.
//!
//! That reads a Micro QR or rMQR on bent paper or under a shadow, where its one finder does not tell where its
//! modules are, or how light. It also shows the other finders of a symbol that is seen at a steep angle.

use super::channels::search_shades;
use super::clusters::ClusterReader;
use super::findings::Findings;
use super::plan::{Effort, Flattening};
use super::{Options, Trace};
use crate::filters::{highest, lowest};
use crate::find::{Family, Finder};
use crate::geometry::{Frame, Point, point};
use crate::grid::tracing::lens_for;
use crate::grid::{Grid, walk};

/// A picture may have this many finders of this quality, which is low as a shadow may cross them. More belong
/// to a larger symbol, or are clutter.
const MAX_FINDERS: usize = 2;
const MIN_QUALITY: f32 = 0.7;

/// The largest rMQR.
const MAX_SIZE: [usize; 2] = [139, 17];

/// The modules each way from a finder that are drawn as its own frame has them. That takes in version 5.
const AFFINE_REACH: usize = 36;

/// Pixels a module in the flat picture.
const SCALE: usize = 3;

/// Within this many modules of any place there is paper, as nothing dark is much larger than a finder's stone.
const PAPER_REACH: usize = 2;

impl ClusterReader<'_> {
    pub fn read_flattened(&mut self, flattening: Flattening, findings: &mut Findings) {
        let is_usable =
            |finder: &Finder| finder.quality >= MIN_QUALITY && finder.family == Family::Qr && !finder.round;
        let finders: Vec<Finder> = findings.finders.all.iter().copied().filter(is_usable).collect();
        if finders.len() > MAX_FINDERS || findings.finders.is_only_clutter() {
            return;
        }
        for finder in finders {
            let from_corner =
                |module: Point| finder.frame.at(module - point(1.0, 1.0) * (AFFINE_REACH as f32 + 0.5));
            let patch = match flattening {
                Flattening::Affine => Grid::with_cells(2 * AFFINE_REACH + 1, 1, from_corner),
                Flattening::Walked => walk::around_finder(self.scene, finder.frame, MAX_SIZE),
            };
            self.budget.charge_waste(SCALE * SCALE * patch.side().pow(2));
            for trace in self.search_flat(&patch, finder.inverted) {
                if !findings.is_repeat(&trace) {
                    findings.add(trace, 1.0);
                }
            }
        }
    }

    fn search_flat(&mut self, patch: &Grid, inverted: bool) -> Vec<Trace> {
        let (width, to_picture) =
            (patch.side() * SCALE, |pixel: Point| patch.at(pixel * (SCALE as f32).recip()));
        // A mesh of the same shape, whose modules are the copy's pixels.
        let places =
            Grid::with_cells(width, patch.nodes_per_side() - 1, to_picture).square(point(0.5, 0.5), width);
        let shades = lens_for(self.scene, patch, inverted).read(&places);
        // The lowest of the highest shades is the paper's, and keeps the sharp edge of a shadow.
        let paper = lowest(&highest(&shades, width, PAPER_REACH * SCALE), width, PAPER_REACH * SCALE);
        let even: Vec<u8> =
            shades.iter().zip(paper).map(|(shade, paper)| (255.0 * shade / (paper + 1.0)) as u8).collect();

        // Fast effort is enough there, and never leads back here.
        let mut options = Options { effort: Effort::Fast, ..self.options.clone() };
        options.modes.retain(|mode| !mode.is_colored());
        let mut traces = search_shades(&even, [width; 2], &options, self.budget).unwrap_or_default().traces;
        for Trace { grid, sighting, .. } in &mut traces {
            *grid = Grid::new(grid.side(), |module| to_picture(grid.at(module))).with_height(grid.height());
            for frame in sighting.corners.iter_mut().flatten() {
                *frame = Frame::tangent_to(|module| to_picture(frame.at(module)), Point::default());
            }
            sighting.inverted ^= inverted;
        }
        traces
    }
}
