//! A symbol as its finders show it.

use super::Family;
use crate::geometry::{Frame, Point, Tapered, point};
use crate::pixels::{Lens, Scene};

/// The corners of a symbol, clockwise from the top left, as the signs of x and y.
pub(crate) const CORNERS: [Point; 4] =
    [point(-1.0, -1.0), point(1.0, -1.0), point(1.0, 1.0), point(-1.0, 1.0)];

/// A view counts as steep if its largest finder is this many times the size of its smallest.
const STEEP_SIZE_RATIO: f32 = 1.5;

/// The middle of the finder in corner `slot`, in modules.
pub(crate) fn finder_middle(slot: usize, side: usize) -> Point {
    let half = side as f32 / 2.0;
    point(half, half) + CORNERS[slot] * (half - 3.5)
}

/// A symbol's finders by corner, with frames along the symbol's own x and y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    pub family: Family,
    pub inverted: bool,
    pub blurred: bool,
    pub corners: [Option<Frame>; 4],
    /// The side in modules, as the finders' sizes suggest it.
    pub side: f32,
    /// The perspective of a lone finder, as in [`Tapered`]. Several finders show the perspective by their
    /// places instead.
    pub taper: Point,
}

impl Sighting {
    /// Each finder that was seen: its middle in a symbol of `side` modules, and its frame.
    pub fn finders(&self, side: usize) -> impl Iterator<Item = (Point, Frame)> {
        self.corners
            .iter()
            .enumerate()
            .filter_map(move |(slot, frame)| Some((finder_middle(slot, side), (*frame)?)))
    }

    /// Where a module of a symbol of `side` modules is, judged from the nearest finders. It is exact only close
    /// to them.
    pub fn at(&self, side: usize, module: Point) -> Point {
        let (mut sum, mut total) = (Point::default(), 0.0);
        for (middle, frame) in self.finders(side) {
            let offset = module - middle;
            let weight = (offset.dot(offset) + 1.0).powi(2).recip();
            (sum, total) = (sum + Tapered { frame, taper: self.taper }.at(offset) * weight, total + weight);
        }
        sum * total.recip()
    }

    /// The same symbol without the finder in `slot`, if at least two others remain.
    pub fn without(&self, slot: usize) -> Option<Sighting> {
        let mut corners = self.corners;
        corners[slot].take()?;
        let mut others = corners.iter().zip(CORNERS).filter_map(|(frame, corner)| Some(((*frame)?, corner)));
        let ((first, from), (second, to)) = (others.next()?, others.next()?);
        let [there, back] = [first, second].map(|frame| frame.measure(second.origin - first.origin).length());
        let span = 2.0 * (there * back).sqrt() / (to - from).length();
        Some(Sighting { corners, side: span + 7.0, ..*self })
    }

    /// Whether it is one finder alone, as Micro QR and rMQR have.
    pub fn is_lone(&self) -> bool {
        self.corners[1..].iter().all(Option::is_none)
    }

    pub fn is_mirrored(&self) -> bool {
        self.corners.iter().flatten().any(|frame| frame.across.cross(frame.down) < 0.0)
    }

    /// Whether the scale changes so fast that a finder's frame is off even a few modules away.
    pub fn is_steep(&self) -> bool {
        let sizes = || self.corners.iter().flatten().map(Frame::module_size);
        sizes().fold(0.0, f32::max) > STEEP_SIZE_RATIO * sizes().fold(f32::MAX, f32::min)
    }

    /// The lens that shows single modules best.
    pub fn lens<'a>(&self, scene: &Scene<'a>, module_pixels: f32) -> Lens<'a> {
        let lens = scene.lens(module_pixels, self.inverted);
        if self.blurred { lens.sharpened(&self.mean_frame()) } else { lens }
    }

    fn mean_frame(&self) -> Frame {
        let share = (self.corners.iter().flatten().count() as f32).recip();
        let mean = |part: fn(&Frame) -> Point| {
            self.corners.iter().flatten().fold(Point::default(), |sum, frame| sum + part(frame) * share)
        };
        Frame {
            origin: mean(|frame| frame.origin),
            across: mean(|frame| frame.across),
            down: mean(|frame| frame.down),
        }
    }

    /// The narrow side of a module in pixels, at the finder where it is smallest.
    pub fn narrowest(&self) -> f32 {
        self.corners.iter().flatten().map(Frame::narrowest).fold(f32::MAX, f32::min)
    }

    pub fn module_size(&self) -> f32 {
        self.corners.iter().flatten().map(Frame::module_size).sum::<f32>()
            / self.corners.iter().flatten().count() as f32
    }
}
