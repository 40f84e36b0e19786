//! The closer look at a possible finder: its exact frame, and how well it matches.

use std::collections::VecDeque;

use super::pattern::Pattern;
use super::ray::Probe;
use super::{Family, Finder, Finders, hanxin, qr};
use crate::geometry::{Frame, Point, point};
use crate::pixels::Scene;

/// Scratched finders in real photos go down to here. Chance patterns in data reach about 0.88.
const MIN_QUALITY: f32 = 0.65;

/// A first, rough frame that matches less than this is not worth fitting to the finder's edges.
const MIN_ROUGH_QUALITY: f32 = 0.45;

/// A finder whose quality gains this much from sharpening is blurred.
const BLURRED_GAIN: f32 = 0.08;

/// With fewer pixels to a module, rays can miss a true separator. That risk is taken only in a picture
/// that shows no sign of a symbol.
const MIN_UNIT_FOR_SEPARATOR: f32 = 3.0;

/// How many refused candidates are remembered, so that they are not examined again: about two rows of clutter.
const REMEMBERED_REFUSALS: usize = 16;

/// Runs with a finder's ratios, which the pixels above and below them bear out.
pub(super) struct Candidate<'a> {
    pub family: Family,
    pub probe: Probe<'a>,
    /// The middle of the finder's 3×3 block.
    pub middle: Point,
    /// The way along the row, 1 or -1, from a Han Xin finder's block to its stripes.
    pub outwards: f32,
}

/// Examines the candidates of one layer.
pub(super) struct Examiner<'a> {
    pub scene: &'a Scene<'a>,
    /// Picture pixels in one pixel of the layer.
    pub scale: f32,
    pub is_turned: bool,
    /// The candidates that were last refused, the latest at the back. A QR finder with data beside it is
    /// often a Han Xin candidate too, with the same middle.
    pub refused: VecDeque<(Family, Point)>,
}

impl Examiner<'_> {
    pub fn examine(&mut self, candidate: &Candidate, finders: &mut Finders) {
        let Candidate { family, ref probe, middle, .. } = *candidate;
        // The same candidate comes up on several rows. In clutter, examining it again would cost too much.
        if finders.is_cluttered() {
            let is_same = |&(refused_as, earlier): &(Family, Point)| {
                refused_as == family
                    && (earlier.x - middle.x).abs().max((earlier.y - middle.y).abs()) < 0.4 * probe.unit
            };
            if self.refused.iter().rev().any(is_same)
                || (family == Family::Qr && !qr::has_outer_edge(probe, middle))
            {
                return;
            }
        }
        if !finders.wants_look(family, probe.sign < 0, self.to_picture(middle), probe.unit * self.scale) {
            return;
        }
        let wants_separator =
            finders.is_only_clutter() || (finders.is_cluttered() && probe.unit >= MIN_UNIT_FOR_SEPARATOR);
        match self.best_finder(candidate, wants_separator) {
            Some(finder) => finders.insert(finder),
            None => {
                finders.count_refusal();
                if self.refused.len() == REMEMBERED_REFUSALS {
                    self.refused.pop_front();
                }
                self.refused.push_back((family, middle));
            }
        }
    }

    fn best_finder(&self, candidate: &Candidate, wants_separator: bool) -> Option<Finder> {
        let Candidate { family, ref probe, middle, outwards } = *candidate;
        let inverted = probe.sign < 0;
        let (outline, pattern) = match family {
            Family::Qr => (qr::outline(probe, middle, wants_separator)?, qr::pattern(false)),
            Family::HanXin => (hanxin::outline(probe, middle, outwards)?, hanxin::pattern()),
        };
        let Frame { origin, across, down } = outline.frame;
        let [origin, across, down] = [origin, across, down].map(|part| self.to_picture(part));
        let frame = Frame { origin, across, down };
        let finder =
            Finder { family, frame, inverted, round: false, blurred: false, is_apart: true, quality: 0.0 };
        // A small square can look round to the rays, so both shapes get their chance.
        let as_round =
            outline.round.then(|| self.confirm(Finder { round: true, ..finder }, qr::pattern(true)));
        let shapes = self.confirm(finder, pattern).into_iter().chain(as_round.flatten());
        shapes.max_by(|a, b| a.quality.total_cmp(&b.quality))
    }

    /// The finder with an exact frame and its quality, if it is one.
    fn confirm(&self, mut finder: Finder, pattern: &Pattern) -> Option<Finder> {
        let lens = self.scene.lens(finder.frame.narrowest(), finder.inverted);
        finder.quality = pattern.correlation(&lens, &finder.frame);
        if finder.quality < MIN_ROUGH_QUALITY {
            return None;
        }
        if !finder.round {
            for _ in 0..3 {
                finder.frame = pattern.snap(self.scene, &lens, &finder.frame)?;
            }
            let [plain, sharpened] =
                [lens, lens.sharpened(&finder.frame)].map(|lens| pattern.correlation(&lens, &finder.frame));
            (finder.quality, finder.blurred) = (plain.max(sharpened), sharpened > plain + BLURRED_GAIN);
        }
        let is_sane = self.scene.contains(finder.frame.origin) && finder.frame.narrowest() > 0.5;
        if !is_sane || finder.quality < MIN_QUALITY {
            return None;
        }
        finder.is_apart = match finder.family {
            Family::Qr => qr::has_separator(self.scene, &lens, &finder.frame),
            Family::HanXin => true,
        };
        Some(finder)
    }

    fn to_picture(&self, place: Point) -> Point {
        (if self.is_turned { point(place.y, place.x) } else { place }) * self.scale
    }
}

#[cfg(test)]
mod tests {
    use hcc2d_spec::qr::finder_is_dark;

    use super::*;
    use crate::pixels::{Buffers, ImageView, PixelFormat};

    #[test]
    fn in_clutter_a_qr_finder_is_found_after_it_was_refused_as_han_xin() {
        // Modules of four pixels, and four of them around the finder.
        let module = |pixel: isize| pixel / 4 - 4;
        let shade = |at: isize| if finder_is_dark(module(at % 60), module(at / 60)) { 0 } else { 255 };
        let (pixels, mut buffers): (Vec<u8>, _) = ((0..60 * 60).map(shade).collect(), Buffers::default());
        let scene =
            Scene::new(&ImageView::new(&pixels, 60, 60, PixelFormat::Gray).unwrap(), None, &mut buffers);
        let mut finders = Finders::new(10);
        while !finders.is_cluttered() {
            finders.count_refusal();
        }

        let mut examiner = Examiner { scene: &scene, scale: 1.0, is_turned: false, refused: VecDeque::new() };
        let probe = Probe { plane: scene.layers[0], threshold: 127, sign: 1, unit: 4.0 };
        for family in [Family::HanXin, Family::Qr] {
            examiner.examine(
                &Candidate { family, probe, middle: point(30.0, 30.0), outwards: 1.0 },
                &mut finders,
            );
        }
        assert_eq!(examiner.refused.len(), 1);
        assert_eq!(finders.all.iter().map(|finder| finder.family).collect::<Vec<_>>(), [Family::Qr]);
    }
}
