//! Every retry, in order. The effort says where each list is cut off.

use std::ops::RangeInclusive;

use crate::classify::adaptive::Seed;
use crate::find::{Pass, Retouch, Sweep, Window};
use crate::grid::lattice::Suppleness::{self, Limber, Stiff, Supple};

use crate::sample::{Drawing, Spots};

/// How long the decoder keeps trying.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effort {
    /// One search and a few readings: for video and large batches.
    Fast,
    /// Also heavy blur, lost finders, lost palette strips, designed symbols and stubborn distortions.
    #[default]
    Normal,
    /// Everything, at every scale.
    Thorough,
}

/// What the searches so far have left to do.
pub(crate) struct Situation {
    pub has_symbol: bool,
    /// Whether a symbol was read with the finders that the standards describe.
    pub has_plain_symbol: bool,
    /// The pixels of the level that suits the smallest clear finder that has no symbol, if there is one.
    pub loose_level: Option<usize>,
    pub has_loose_han_xin: bool,
    /// Whether the large levels have been searched.
    pub has_seen_large: bool,
    /// Whether much has looked like a finder by chance, and nothing has clearly been one.
    pub is_barren: bool,
}

impl Situation {
    /// Whether a symbol was found, and nothing points to another.
    fn is_complete(&self) -> bool {
        self.has_symbol && self.loose_level.is_none()
    }
}

/// The pyramid levels that a search covers, by their number of pixels.
#[derive(Clone, Copy)]
pub(crate) enum Levels {
    /// Up to [`LARGE_LEVEL`].
    Usual,
    /// The rest. They add only modules under about 3.5 pixels, and a large photo is seldom that sharp.
    Large,
    /// The same, for a tiny symbol beside those that have been read.
    Beside,
    /// As many as seem worth another look.
    Again,
    /// The small ones, if the searches for plain finders have read nothing.
    Designed,
}

const LARGE_LEVEL: usize = 5_000_000;

/// Another look at levels up to these costs a fraction of a millisecond, and a few.
const TINY_LEVEL: usize = 250_000;
const SMALL_LEVEL: usize = 1_000_000;

/// In clutter, blurred finders are looked for in levels up to this.
const BLURRED_LEVEL: usize = 600_000;

/// Designed finders are looked for in levels up to this. It takes in half a 1080p frame.
pub(crate) const DESIGNED_LEVEL: usize = 600_000;

const PLAIN: Pass = Pass {
    window: Window::Wide,
    columns: false,
    lenient: false,
    retouch: Retouch::None,
    skips_smooth: false,
};

const NARROW: Pass = Pass { window: Window::Narrow, lenient: true, ..PLAIN };

/// The searches for finders.
pub(crate) const PASSES: [(Levels, Sweep); 9] = [
    (Levels::Usual, Sweep::Runs(PLAIN)),
    (Levels::Large, Sweep::Runs(PLAIN)),
    (Levels::Beside, Sweep::Runs(Pass { skips_smooth: true, ..PLAIN })),
    (Levels::Again, Sweep::Runs(Pass { columns: true, lenient: true, ..PLAIN })),
    (Levels::Again, Sweep::Runs(NARROW)),
    (Levels::Again, Sweep::Runs(Pass { columns: true, ..NARROW })),
    (Levels::Again, Sweep::Runs(Pass { window: Window::Narrow, retouch: Retouch::Sharpen, ..PLAIN })),
    (Levels::Designed, Sweep::Runs(Pass { window: Window::Narrow, retouch: Retouch::Soften, ..PLAIN })),
    (Levels::Designed, Sweep::Shapes),
];

impl Effort {
    /// The usual search of a level with this many pixels. Once the coarser ones have given every symbol
    /// that they showed, a large level can add only tiny ones, which are fine detail.
    pub(crate) fn adapted(self, sweep: Sweep, pixels: usize, situation: &Situation) -> Sweep {
        let skips_smooth = self < Effort::Thorough && pixels > SMALL_LEVEL && situation.is_complete();
        match sweep {
            Sweep::Runs(pass) => Sweep::Runs(Pass { skips_smooth, ..pass }),
            Sweep::Shapes => sweep,
        }
    }

    /// The sizes of the levels to search in a pass, or `None` to skip it.
    pub(crate) fn sizes(
        self,
        (levels, sweep): (Levels, Sweep),
        situation: &Situation,
    ) -> Option<RangeInclusive<usize>> {
        let is_complete = situation.is_complete();
        let unfinished = situation.loose_level.unwrap_or(0).max(SMALL_LEVEL);
        match (levels, self) {
            (Levels::Usual, _) => Some(0..=LARGE_LEVEL),
            (Levels::Large, Effort::Fast | Effort::Normal) if is_complete => None,
            (Levels::Beside, Effort::Normal) if is_complete && !situation.has_seen_large => {
                Some(LARGE_LEVEL + 1..=usize::MAX)
            }
            (Levels::Beside, _) => None,
            (Levels::Large, _) => Some(LARGE_LEVEL + 1..=usize::MAX),
            // Near 45°, rows show only two of Han Xin's four finders.
            (Levels::Again, Effort::Fast) => (situation.has_loose_han_xin
                && matches!(sweep, Sweep::Runs(Pass { window: Window::Wide, .. })))
            .then_some(0..=unfinished),
            // Of these passes, this one finds most of the faint symbols that stand beside a clear one.
            (Levels::Again, Effort::Normal) if is_complete => {
                matches!(sweep, Sweep::Runs(NARROW)).then_some(0..=TINY_LEVEL)
            }
            // These passes mostly find the partners of a finder that is already known, and clutter makes
            // them slow. Only heavy blur often hides every finder of a symbol.
            (Levels::Again, Effort::Normal) if situation.is_barren && situation.loose_level.is_none() => {
                let is_for_blur = matches!(sweep, Sweep::Runs(Pass { retouch: Retouch::Sharpen, .. }));
                Some(0..=if is_for_blur { BLURRED_LEVEL } else { TINY_LEVEL })
            }
            (Levels::Again, Effort::Normal) => Some(0..=unfinished),
            (Levels::Designed, Effort::Fast) => None,
            (Levels::Designed, Effort::Normal) => (!situation.has_plain_symbol).then_some(0..=DESIGNED_LEVEL),
            (Levels::Again | Levels::Designed, Effort::Thorough) => Some(0..=usize::MAX),
        }
    }
}

/// Where the grid comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Geometry {
    /// The last frame's grid, moved with the finders.
    Remembered,
    /// Finders and alignment patterns.
    Landmarks,
    /// That, locked onto the module edges.
    Locked(Suppleness),
    /// The module edges, followed from the finders alone, in case an alignment pattern misled.
    Grown(Suppleness),
    /// One homography through finders and alignment patterns.
    Flat,
    /// The finders' middles alone.
    Middles,
    /// From the finders' middles, with each row and column placed by itself.
    Ruled,
}

/// How modules get their colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Labeling {
    Nearest,
    /// With at most this many rounds that close no block.
    Adaptive(Seed, usize),
}

/// Which of the earlier stages' decisions is put in doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    None,
    /// The runners-up among versions and mirror images.
    Version,
    /// The modes that the border did not suggest.
    Mode,
    /// The colour modes, whatever the border suggested.
    Strips,
    /// The runner-up among levels and masks.
    Header,
    /// That luminance is the best channel of a black and white symbol.
    Monochrome,
    /// That neighbours mix as their stored levels do. A lens mixes light, which matters under heavy blur.
    Gamma,
    /// That a module's middle shows its colour. In a fine print, inks lie beside each other and tints are dots.
    Middle(Spots),
    /// That black and white modules are plain squares.
    Drawn(Drawing),
}

/// One try at reading a sighted symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub effort: Effort,
    pub geometry: Geometry,
    pub labeling: Labeling,
    pub doubt: Doubt,
}

/// The readings of one symbol.
#[rustfmt::skip]
pub(crate) const ATTEMPTS: &[Attempt] = {
    use {Effort::*, Geometry::*, Labeling::*, Seed::*, Drawing::*, Spots::*};
    const fn attempt(effort: Effort, geometry: Geometry, labeling: Labeling, doubt: Doubt) -> Attempt {
        Attempt { effort, geometry, labeling, doubt }
    }
    &[
        attempt(Fast,     Remembered,     Nearest,                 Doubt::None),
        attempt(Fast,     Landmarks,      Nearest,                 Doubt::None),
        attempt(Fast,     Locked(Supple), Adaptive(Envelope, 4),   Doubt::None),
        attempt(Normal,   Landmarks,      Adaptive(Moments, 6),    Doubt::None),
        attempt(Normal,   Grown(Limber),  Adaptive(Envelope, 4),   Doubt::None),
        attempt(Normal,   Grown(Supple),  Adaptive(Envelope, 4),   Doubt::None),
        attempt(Normal,   Locked(Stiff),  Adaptive(Moments, 8),    Doubt::None),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 3),   Doubt::Version),
        attempt(Normal,   Grown(Limber),  Adaptive(Envelope, 2),   Doubt::Version),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 3),   Doubt::Mode),
        attempt(Normal,   Landmarks,      Adaptive(Moments, 12),   Doubt::Middle(Corners)),
        attempt(Normal,   Landmarks,      Adaptive(Moments, 12),   Doubt::Middle(Quarters)),
        attempt(Normal,   Flat,           Adaptive(Envelope, 4),   Doubt::None),
        attempt(Normal,   Middles,        Adaptive(Moments, 4),    Doubt::None),
        attempt(Normal,   Flat,           Adaptive(Moments, 8),    Doubt::Gamma),
        attempt(Normal,   Locked(Stiff),  Adaptive(Moments, 8),    Doubt::Gamma),
        attempt(Normal,   Landmarks,      Adaptive(Moments, 8),    Doubt::Gamma),
        attempt(Normal,   Landmarks,      Adaptive(Model1, 8),     Doubt::Gamma),
        attempt(Normal,   Landmarks,      Adaptive(Model2, 8),     Doubt::Gamma),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 4),   Doubt::Monochrome),
        attempt(Normal,   Locked(Supple), Adaptive(Model1, 5),     Doubt::Strips),
        attempt(Normal,   Locked(Supple), Adaptive(Model2, 5),     Doubt::Strips),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 2),   Doubt::Header),
        attempt(Normal,   Landmarks,      Adaptive(Envelope, 2),   Doubt::Drawn(Patchy)),
        attempt(Normal,   Flat,           Adaptive(Moments, 3),    Doubt::Drawn(Dithered)),
        attempt(Normal,   Landmarks,      Adaptive(Envelope, 2),   Doubt::Drawn(Pinpoint)),
        attempt(Normal,   Landmarks,      Adaptive(Envelope, 2),   Doubt::Drawn(Tinted)),
        attempt(Normal,   Middles,        Adaptive(Envelope, 2),   Doubt::Drawn(Patchy)),
        attempt(Normal,   Ruled,          Adaptive(Envelope, 2),   Doubt::None),
        attempt(Normal,   Ruled,          Adaptive(Envelope, 2),   Doubt::Version),
        attempt(Thorough, Grown(Stiff),   Adaptive(Envelope, 12),  Doubt::None),
        attempt(Thorough, Locked(Supple), Adaptive(Moments, 12),   Doubt::None),
        attempt(Thorough, Flat,           Adaptive(Moments, 12),   Doubt::None),
        attempt(Thorough, Landmarks,      Adaptive(Envelope, 12),  Doubt::Gamma),
        attempt(Thorough, Middles,        Adaptive(Moments, 12),   Doubt::Gamma),
        attempt(Thorough, Grown(Supple),  Adaptive(Moments, 6),    Doubt::Version),
        attempt(Thorough, Landmarks,      Adaptive(Moments, 6),    Doubt::Version),
        attempt(Thorough, Landmarks,      Adaptive(Moments, 6),    Doubt::Mode),
    ]
};
