//! Whether a printer had run out of one ink.

use hcc2d_spec::Mode;

use super::table::{self, Ink};
use crate::filters::quantile;
use crate::sample::Samples;

/// An ink darkens its own channel, and leaves the second one here much lighter. No other ink does that.
const SIGNS: [(Ink, usize); 3] = [(Ink::Cyan, 1), (Ink::Magenta, 0), (Ink::Yellow, 1)];

/// Each ink that is there shows by itself in more than this share of the modules.
const PURE_SHARE: f32 = 0.04;

/// An ink is missing if those modules' own channel falls short of the other by less than this share of what
/// the strongest ink manages.
const MAX_TRACE: f32 = 0.2;

/// With a smaller shortfall, as a share of white, not even the strongest ink is there: the picture is grey.
const MIN_STRENGTH: f32 = 0.12;

/// The ink that `mode`'s print palette needs and the samples do not show, if there is one.
pub(crate) fn missing_ink(samples: &Samples, mode: Mode) -> Option<Ink> {
    let channels: &[Vec<f32>; 3] = samples.channels.first_chunk()?;
    let white = channels.each_ref().map(|values| quantile(values.clone(), 0.97).max(1.0));
    let strengths = SIGNS.map(|(ink, other)| {
        let pairs = channels[ink as usize].iter().zip(&channels[other]);
        let shortfalls = pairs.map(|(own, lighter)| lighter / white[other] - own / white[ink as usize]);
        quantile(shortfalls.collect(), 1.0 - PURE_SHARE)
    });
    let (strongest, needed) =
        (strengths.into_iter().fold(0.0, f32::max), table::used(&table::amounts(mode, None)));
    let is_missing =
        |ink: &Ink| needed.contains(&(*ink as usize)) && strengths[*ink as usize] < MAX_TRACE * strongest;
    SIGNS.map(|(ink, _)| ink).into_iter().find(is_missing).filter(|_| strongest >= MIN_STRENGTH)
}
