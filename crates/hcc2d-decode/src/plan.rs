//! Every retry, in order. The effort says where each list is cut off.

use crate::classify::adaptive::Seed;
use crate::find::{Pass, Window};
use crate::grid::lattice::Suppleness::{self, Stiff, Supple};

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

/// Below thorough, later searches skip pyramid levels larger than a 1080p frame's.
const RETRY_PIXELS: usize = 3_200_000;

const fn pass(window: Window, columns: bool, lenient: bool, max_pixels: usize) -> Pass {
    Pass { window, columns, lenient, max_pixels }
}

/// The searches for finders.
pub(crate) const PASSES: [(Effort, Pass); 5] = [
    (Effort::Fast, pass(Window::Wide, false, false, usize::MAX)),
    (Effort::Normal, pass(Window::Narrow, false, true, RETRY_PIXELS)),
    (Effort::Normal, pass(Window::Wide, true, true, RETRY_PIXELS)),
    (Effort::Thorough, pass(Window::Narrow, true, true, usize::MAX)),
    (Effort::Thorough, pass(Window::Narrow, false, true, usize::MAX)),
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
        attempt(Normal,   Grown(Supple),  Adaptive(Envelope, 6),  Doubt::None),
        attempt(Normal,   Locked(Stiff),  Adaptive(Moments, 8),   Doubt::None),
        attempt(Normal,   Locked(Supple), Adaptive(Envelope, 3),  Doubt::Version),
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
