//! Every retry, in order. The effort says where each list is cut off.

use crate::classify::adaptive::Seed;
use crate::find::{Pass, Window};
use crate::grid::lattice::Suppleness::{self, Limber, Stiff, Supple};

/// How long the decoder keeps trying.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effort {
    /// One search and a few readings: for video and large batches.
    Fast,
    /// Also lost finders, lost palette strips and stubborn distortions.
    #[default]
    Normal,
    /// Everything, at every scale.
    Thorough,
}

impl Effort {
    /// The pixels of the largest pyramid level to search.
    ///
    /// Skipping a level loses only modules under about 3.5 of its pixels, and a large photo is
    /// seldom that sharp. A retry is worth its time there only if a finder has no symbol yet.
    pub(crate) fn largest_level(self, is_retry: bool, has_loose_finder: bool) -> usize {
        match self {
            Effort::Fast => 5_000_000,
            Effort::Normal if is_retry && !has_loose_finder => 1_000_000,
            Effort::Normal | Effort::Thorough => usize::MAX,
        }
    }
}

/// The searches for finders. Below thorough, they stop once every clear finder has its symbol.
///
/// Fast effort also takes the search along columns, when a Han Xin finder is left over.
pub(crate) const PASSES: [(Effort, Pass); 4] = [
    (Effort::Fast, Pass { window: Window::Wide, columns: false, lenient: false }),
    (Effort::Normal, Pass { window: Window::Narrow, columns: false, lenient: true }),
    (Effort::Normal, Pass { window: Window::Wide, columns: true, lenient: true }),
    (Effort::Thorough, Pass { window: Window::Narrow, columns: true, lenient: true }),
];

/// Where the grid comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    use {Effort::*, Geometry::*, Labeling::*, Seed::*};
    const fn attempt(effort: Effort, geometry: Geometry, labeling: Labeling, doubt: Doubt) -> Attempt {
        Attempt { effort, geometry, labeling, doubt }
    }
    &[
        attempt(Fast,     Remembered,     Nearest,                Doubt::None),
        attempt(Fast,     Landmarks,      Nearest,                Doubt::None),
        attempt(Fast,     Locked(Supple), Adaptive(Envelope, 4),  Doubt::None),
        attempt(Normal,   Landmarks,      Adaptive(Moments, 6),   Doubt::None),
        attempt(Normal,   Grown(Limber),  Adaptive(Envelope, 4),  Doubt::None),
        attempt(Normal,   Grown(Supple),  Adaptive(Envelope, 4),  Doubt::None),
        attempt(Normal,   Locked(Stiff),  Adaptive(Moments, 8),   Doubt::None),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 3),  Doubt::Version),
        attempt(Normal,   Grown(Limber),  Adaptive(Envelope, 2),  Doubt::Version),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 3),  Doubt::Mode),
        attempt(Normal,   Flat,           Adaptive(Envelope, 4),  Doubt::None),
        attempt(Normal,   Middles,        Adaptive(Moments, 4),   Doubt::None),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 4),  Doubt::Monochrome),
        attempt(Normal,   Locked(Supple), Adaptive(Model1, 5),    Doubt::Strips),
        attempt(Normal,   Locked(Supple), Adaptive(Model2, 5),    Doubt::Strips),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 2),  Doubt::Header),
        attempt(Thorough, Grown(Stiff),   Adaptive(Envelope, 12), Doubt::None),
        attempt(Thorough, Locked(Supple), Adaptive(Moments, 12),  Doubt::None),
        attempt(Thorough, Flat,           Adaptive(Moments, 12),  Doubt::None),
        attempt(Thorough, Grown(Supple),  Adaptive(Moments, 6),   Doubt::Version),
        attempt(Thorough, Landmarks,      Adaptive(Moments, 6),   Doubt::Version),
        attempt(Thorough, Landmarks,      Adaptive(Moments, 6),   Doubt::Mode),
    ]
};
