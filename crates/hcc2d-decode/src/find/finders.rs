//! The finders of one picture, indexed by place.

use hcc2d_spec::Family;
use rustc_hash::FxHashMap;

use crate::geometry::{Frame, Point, encloses, point};

/// No symbol reaches further than this from its middle, in modules, even in a slanted view.
const MAX_REACH: f32 = 400.0;

/// The most that perspective makes one finder of a symbol larger than another.
pub(crate) const MAX_SIZE_RATIO: f32 = 3.0;

/// A finder of this quality is seldom a chance pattern.
pub(crate) const CLEAR_QUALITY: f32 = 0.9;

/// A finder of this quality is often a chance pattern, but may be a true one that is scratched or restyled.
pub(super) const FAIR_QUALITY: f32 = 0.8;

/// A finder below this quality may be a true one that was fitted badly, as when a coarse layer
/// gave the wrong rotation. It is examined again from other rows, up to [`MAX_LOOKS`] times in all.
const WELL_FITTED: f32 = 0.85;
const MAX_LOOKS: u8 = 4;

/// A second fit of the same finder is kept if its quality is higher by this much.
const BETTER_FIT: f32 = 0.1;

/// With this many finders that lack a separator, the picture counts as cluttered: it is full of things that
/// look like finders by chance, and a true one must pass more tests.
const CROWD: usize = 12;

/// The picture also counts as cluttered once this many candidates were no finder at all.
const CLUTTER: usize = 100;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Finder {
    pub family: Family,
    /// Centred on the 7×7 pattern. A Han Xin finder's block lies towards (1, 1).
    pub frame: Frame,
    /// Whether it is light on dark.
    pub inverted: bool,
    /// Whether it has no corners, in which case the frame's rotation means nothing.
    pub round: bool,
    /// Whether it is much clearer when sharpened.
    pub blurred: bool,
    /// Whether it has its separator, the light line around it. A letter O, seen as light on dark, has none.
    pub is_apart: bool,
    /// Correlation with the ideal pattern, sharpened if that helps.
    pub quality: f32,
}

impl Finder {
    /// Whether it is good enough to try alone, or with only one other finder.
    pub fn is_fair(&self) -> bool {
        self.is_apart && self.quality >= FAIR_QUALITY
    }

    /// Whether it is too good to be chance.
    pub fn is_clear(&self) -> bool {
        self.is_apart && self.quality >= CLEAR_QUALITY
    }
}

/// The power of two at or below a module size.
fn octave(module_size: f32) -> i32 {
    (module_size as u32).max(1).ilog2() as i32
}

/// A square of the picture, for finders of one [`octave`].
#[derive(PartialEq, Eq, Hash)]
struct Bucket {
    octave: i32,
    x: i32,
    y: i32,
}

/// Finders in buckets by module size and place.
pub(crate) struct Finders {
    pub all: Vec<Finder>,
    /// The search for finders ends at this many, which bounds its work.
    room: usize,
    /// For each finder, how often it has been examined.
    looks: Vec<u8>,
    /// How many finders lack a separator.
    doubtful: usize,
    /// How many candidates were no finder.
    refusals: usize,
    /// Whether any finder is clear and has its separator.
    has_clear: bool,
    buckets: FxHashMap<Bucket, Vec<usize>>,
    /// One bit for each octave that has a finder.
    octaves: u32,
}

impl Finders {
    /// A bucket's side, in modules of the smallest size in its octave.
    const BUCKET_MODULES: f32 = 64.0;

    pub fn new(room: usize) -> Self {
        Finders {
            all: Vec::new(),
            room,
            looks: Vec::new(),
            doubtful: 0,
            refusals: 0,
            has_clear: false,
            buckets: FxHashMap::default(),
            octaves: 0,
        }
    }

    fn bucket(octave: i32, place: Point) -> Bucket {
        let side = Self::BUCKET_MODULES * (1_u32 << octave) as f32;
        Bucket { octave, x: (place.x / side).floor() as i32, y: (place.y / side).floor() as i32 }
    }

    pub fn is_full(&self) -> bool {
        self.all.len() >= self.room
    }

    pub(super) fn count_refusal(&mut self) {
        self.refusals += 1;
    }

    pub(super) fn is_cluttered(&self) -> bool {
        self.refusals >= CLUTTER || self.is_crowded()
    }

    /// Whether the picture is cluttered, and nothing in it has yet been a clear finder.
    pub fn is_only_clutter(&self) -> bool {
        self.is_cluttered() && !self.has_clear
    }

    fn is_crowded(&self) -> bool {
        self.doubtful >= CROWD
    }

    /// Whether a finder is worth grouping with others.
    pub fn is_credible(&self, index: usize) -> bool {
        self.all[index].is_apart || !self.is_crowded()
    }

    /// Adds `finder`, unless an equally good fit of it is already known.
    pub fn insert(&mut self, finder: Finder) {
        let Finder { family, inverted, frame, quality, .. } = finder;
        let is_as_good = |index: usize| {
            self.all[index].quality + BETTER_FIT > quality && (self.all[index].is_apart || !finder.is_apart)
        };
        if !self.covering(family, inverted, frame.origin, frame.module_size()).any(is_as_good) {
            self.push(finder);
        }
    }

    fn push(&mut self, finder: Finder) {
        self.looks.push(1);
        self.has_clear |= finder.is_clear();
        self.doubtful += usize::from(!finder.is_apart);
        let key = Self::bucket(octave(finder.frame.module_size()), finder.frame.origin);
        self.octaves |= 1 << key.octave;
        self.buckets.entry(key).or_default().push(self.all.len());
        self.all.push(finder);
    }

    /// The finders within `radius` pixels whose module size is within `ratio` of `module_size`, and perhaps a few more.
    pub fn near(
        &self,
        place: Point,
        radius: f32,
        module_size: f32,
        ratio: f32,
    ) -> impl Iterator<Item = usize> {
        let mut near = Vec::new();
        for octave in octave(module_size / ratio)..=octave(module_size * ratio) {
            if self.octaves >> octave & 1 == 0 {
                continue;
            }
            let Bucket { x: left, y: top, .. } = Self::bucket(octave, place - point(radius, radius));
            let Bucket { x: right, y: bottom, .. } = Self::bucket(octave, place + point(radius, radius));
            for y in top.max(0)..=bottom {
                near.extend((left.max(0)..=right).filter_map(|x| self.buckets.get(&Bucket { octave, x, y })));
            }
        }
        near.into_iter().flatten().copied()
    }

    /// The finders inside a symbol's outline that are about the size of its own.
    pub fn within(&self, outline: &[Point; 4], module_size: f32) -> impl Iterator<Item = usize> {
        let middle = outline[0].toward(outline[2], 0.5);
        let radius = outline
            .iter()
            .map(|&corner| (corner - middle).length())
            .fold(0.0, f32::max)
            .min(MAX_REACH * module_size);
        self.near(middle, radius, module_size, MAX_SIZE_RATIO)
            .filter(|&index| encloses(outline, self.all[index].frame.origin))
    }

    /// Whether a possible finder at `place` is worth examining: it is new, or known only poorly.
    pub fn wants_look(&mut self, family: Family, inverted: bool, place: Point, module_size: f32) -> bool {
        let known = self.covering(family, inverted, place, module_size);
        let Some(best) = known.max_by(|&a, &b| self.all[a].quality.total_cmp(&self.all[b].quality)) else {
            return true;
        };
        self.looks[best] = self.looks[best].saturating_add(1);
        self.all[best].quality < WELL_FITTED && self.looks[best] <= MAX_LOOKS
    }

    /// The known finders of this kind that cover `place`.
    fn covering(
        &self,
        family: Family,
        inverted: bool,
        place: Point,
        module_size: f32,
    ) -> impl Iterator<Item = usize> {
        self.near(place, 4.0 * module_size, module_size, 2.0).filter(move |&index| {
            let finder = &self.all[index];
            let Point { x, y } = finder.frame.locate(place);
            (finder.family, finder.inverted) == (family, inverted) && x.abs().max(y.abs()) < 3.5
        })
    }
}
