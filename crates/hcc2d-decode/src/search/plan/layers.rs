//! Which layers of the pyramid a sweep for finders covers. Each has a quarter of the pixels of the one before.

use std::ops::RangeInclusive;

use super::row::Effort;

/// Layers with more pixels add only modules under about 3.5 pixels, and a large photo is seldom that sharp.
const LARGE_LAYER: usize = 5_000_000;

/// A second sweep of the layers up to this size costs a fraction of a millisecond.
const TINY_LAYER: usize = 250_000;

/// Up to this size, it costs a few milliseconds.
pub(crate) const SMALL_LAYER: usize = 1_000_000;

/// In clutter, blurred finders are looked for in layers up to this size.
const BLURRED_LAYER: usize = 600_000;

/// Designed finders are looked for in layers up to this size. It takes in half a 1080p frame.
pub(crate) const DESIGNED_LAYER: usize = 600_000;

/// Patches of modules are looked for in layers up to this size. It takes in a whole 1080p frame.
pub(crate) const TRACED_LAYER: usize = 2_200_000;

/// What the steps so far have found, and left unexplained.
pub(crate) struct Situation {
    pub has_symbol: bool,
    /// Whether a symbol was read with the finders that the standards describe.
    pub has_plain_symbol: bool,
    /// A clear finder that belongs to no symbol is *loose*. This is the size of the layer that suits the smallest.
    pub loose_layer: Option<usize>,
    pub has_loose_han_xin: bool,
    pub has_swept_large: bool,
    /// Whether much has looked like a finder by chance, and nothing has clearly been one.
    pub is_only_clutter: bool,
}

impl Situation {
    /// Whether a symbol was found, and nothing points to another.
    pub fn is_complete(&self) -> bool {
        self.has_symbol && self.loose_layer.is_none()
    }
}

/// A choice of layers, which depends on the effort and the [`Situation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layers {
    /// All but the large ones.
    Usual,
    /// The large ones, unless the usual ones have explained all that they showed.
    Large,
    /// The large ones if they were left out, as a tiny symbol may stand beside those that were read.
    LargeLeftOut,
    /// Layers that were already swept, down to the one that suits a loose finder.
    Again,
    /// The same, and at fast effort too if a Han Xin finder is loose. Near 45°, rows show only two of its four.
    AgainForHanXin,
    /// The same, and the tiny ones even if all is explained, for a faint symbol beside a clear one.
    AgainForFaint,
    /// The same, and larger ones in clutter, as heavy blur can hide every finder of a symbol.
    AgainForBlurred,
    /// The large ones again, if no symbol has been seen. It may be tiny, and alone on a scanned page.
    LargeAgain,
    /// The small ones, if no symbol with plain finders was read.
    Designed,
}

impl Layers {
    /// The sizes of the layers to sweep, in pixels, or `None` to skip the sweep.
    pub fn sizes(self, effort: Effort, situation: &Situation) -> Option<RangeInclusive<usize>> {
        let (is_complete, large) = (situation.is_complete(), LARGE_LAYER + 1..=usize::MAX);
        let down_to_loose = 0..=situation.loose_layer.unwrap_or(0).max(SMALL_LAYER);
        match (self, effort) {
            (Layers::Usual, _) => Some(0..=LARGE_LAYER),
            (Layers::Large, _) => (!is_complete || effort == Effort::Thorough).then_some(large),
            (Layers::LargeLeftOut, _) => (is_complete && !situation.has_swept_large).then_some(large),
            (Layers::LargeAgain, _) => (!situation.has_symbol).then_some(large),
            (_, Effort::Thorough) => Some(0..=usize::MAX),
            (Layers::Designed, _) => (!situation.has_plain_symbol).then_some(0..=DESIGNED_LAYER),
            (Layers::AgainForHanXin, Effort::Fast) => situation.has_loose_han_xin.then_some(down_to_loose),
            _ if is_complete => (self == Layers::AgainForFaint).then_some(0..=TINY_LAYER),
            // A second sweep mostly finds the partners of a finder that is already known, and clutter makes it slow.
            _ if situation.is_only_clutter && situation.loose_layer.is_none() => match self {
                Layers::AgainForBlurred => Some(0..=BLURRED_LAYER),
                Layers::AgainForFaint => Some(0..=TINY_LAYER),
                _ => None,
            },
            _ => Some(down_to_loose),
        }
    }
}
