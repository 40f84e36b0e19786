//! The other variants of a picture that are searched, each only where it exists and could help.

#![cfg_attr(not(feature = "photos"), allow(dead_code, reason = "only a file has some of them"))]

use super::row::{Effort, Row, row};

/// Differences of hue in place of luminance: the two inks may be equally bright.
pub(crate) const HUE: Row<()> = row("hue", Effort::Normal, ());

/// One field of an interlaced frame, because what moved between the two fields has combed edges.
pub(crate) const ONE_FIELD: Row<()> = row("one-field", Effort::Normal, ());

/// A transparent picture over the opposite ground, if the first ground hides some of its ink.
pub(crate) const OTHER_GROUND: Row<()> = row("other-ground", Effort::Fast, ());

/// A PDF or SVG page drawn at a higher resolution, if it seems to hold more than was read.
pub(crate) const FINER_DRAWING: Row<()> = row("finer-drawing", Effort::Normal, ());
