//! A square of finders, and the ways that a symbol can lie in it.

use hcc2d_spec::hanxin::FINDER_BLOCKS;

use super::{CORNERS, Family, Finder, Finders, Sighting, qr};
use crate::geometry::{Frame, Point, Tapered, point};
use crate::pixels::Scene;

/// The corners of a symbol that have a finder.
pub(super) fn corner_count(family: Family) -> usize {
    match family {
        Family::Qr => 3,
        Family::HanXin => 4,
    }
}

/// One finder of a cluster.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    /// Its index among the picture's finders.
    pub index: usize,
    /// Its corner, in some orientation of the square.
    pub corner: Point,
}

/// Identifies a cluster: two have the same key only if they put the same finders in the same corners.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct ClusterKey {
    finders: Vec<usize>,
    is_clockwise: bool,
}

/// Finders that may be corners of one symbol.
#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub members: Vec<Member>,
    /// The square's x and y directions in the picture. With only two finders, one may be a guess.
    pub(super) axes: [Point; 2],
    /// Modules between the middles of neighbouring finders.
    pub(super) span: f32,
    /// How far the finders' mean quality is below a perfect 1.
    pub flaws: f32,
    /// Orders clusters: one with a lower value is likelier to be a symbol.
    pub(super) cost: f32,
}

impl Cluster {
    pub fn finders(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|member| member.index)
    }

    /// Whether it has every finder that its symbology has.
    pub fn is_whole(&self, finders: &Finders) -> bool {
        self.members.len() == corner_count(finders.all[self.members[0].index].family)
    }

    pub fn key(&self) -> ClusterKey {
        let mut finders: Vec<usize> = self.finders().collect();
        if finders.len() == 4 {
            finders.sort_unstable();
        }
        ClusterKey { finders, is_clockwise: self.axes[0].cross(self.axes[1]) > 0.0 }
    }

    /// The ways to turn and mirror the square so that every finder suits its corner.
    pub fn sightings(&self, scene: &Scene, finders: &Finders) -> Vec<Sighting> {
        let Finder { family, inverted, .. } = finders.all[self.members[0].index];
        let blurred =
            2 * self.finders().filter(|&index| finders.all[index].blurred).count() >= self.members.len();
        let turns = [point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0), point(0.0, -1.0)];
        let axes =
            turns.into_iter().flat_map(|x_axis| [(x_axis, x_axis.turned()), (x_axis, -x_axis.turned())]);
        if let [Member { index, .. }] = self.members[..] {
            // A finder on its own is the top left one, whichever way it is turned.
            let map = in_perspective(scene, &finders.all[index]);
            let lone = |Tapered { frame, taper }| Sighting {
                family,
                inverted,
                blurred,
                corners: [Some(frame), None, None, None],
                side: 0.0,
                taper,
            };
            return axes.map(|(across, down)| lone(map.turned(across, down))).collect();
        }
        let frames: Vec<Frame> = self.members.iter().map(|&member| self.aligned(finders, member)).collect();
        let orient = |x_axis: Point, y_axis: Point| {
            let mut corners = [None; 4];
            for (&Member { index, corner }, square_frame) in self.members.iter().zip(&frames) {
                let slot = CORNERS
                    .iter()
                    .position(|&known| known == point(corner.dot(x_axis), corner.dot(y_axis)))?;
                let frame =
                    square_frame.compose(&Frame { origin: Point::default(), across: x_axis, down: y_axis });
                let block = frame.measure(finders.all[index].frame.step(point(1.0, 1.0)));
                let suits = match family {
                    Family::Qr => slot != 2,
                    Family::HanXin => {
                        (block.x.signum() as isize, block.y.signum() as isize) == FINDER_BLOCKS[slot]
                    }
                };
                corners[slot] = Some(suits.then_some(frame)?);
            }
            Some(Sighting {
                family,
                inverted,
                blurred,
                corners,
                side: self.span + 7.0,
                taper: Point::default(),
            })
        };
        axes.filter_map(|(x_axis, y_axis)| orient(x_axis, y_axis)).collect()
    }

    /// A finder's frame, turned so that its axes run along the square's.
    fn aligned(&self, finders: &Finders, Member { index, corner }: Member) -> Frame {
        let Finder { frame, round, .. } = finders.all[index];
        // The line to a neighbouring corner is the best guide to an axis.
        let along = |axis: Point, fallback: Point| {
            let is_neighbor =
                |other: &&Member| (other.corner - corner).cross(axis) == 0.0 && other.corner != corner;
            let towards =
                |other: &Member| (finders.all[other.index].frame.origin - frame.origin) * -corner.dot(axis);
            let line = self.members.iter().find(is_neighbor).map(towards);
            let heading = frame.measure(line.unwrap_or(fallback));
            (heading * heading.length().recip(), if line.is_some() { 1.0 } else { 0.2 })
        };
        let ((x, x_weight), (y, y_weight)) =
            (along(point(1.0, 0.0), self.axes[0]), along(point(0.0, 1.0), self.axes[1]));
        let handedness = x.cross(y).signum();
        let mean = x * x_weight - y.turned() * (handedness * y_weight);
        let across = match mean {
            _ if round => mean * mean.length().recip(),
            Point { x, y } if x.abs() > y.abs() => point(x.signum(), 0.0),
            Point { y, .. } => point(0.0, y.signum()),
        };
        frame.compose(&Frame { origin: Point::default(), across, down: across.turned() * handedness })
    }
}

/// A QR finder's frame, with the perspective that its own edges show.
fn in_perspective(scene: &Scene, finder: &Finder) -> Tapered {
    /// The most that perspective shrinks a symbol along its length. With more, its near end would touch the camera.
    const MAX_TAPER: f32 = 0.06;
    let (flat, lens) = (
        Tapered { frame: finder.frame, taper: Point::default() },
        scene.lens(finder.frame.narrowest(), finder.inverted),
    );
    let snapped = (0..2).try_fold(flat, |map, _| qr::pattern(false).snap_tapered(scene, &lens, &map));
    snapped.filter(|map| map.taper.length() < MAX_TAPER).unwrap_or(flat)
}
