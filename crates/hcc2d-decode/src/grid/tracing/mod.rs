//! Finds a symbol by its modules, for when its finders are restyled, missing or too bent to be grouped.
//!
//! Every symbol is a *patch* of modules on a lattice. `tiles.rs` picks a few places that look like one, and
//! `waves.rs` and `seed.rs` measure the lattice there. `patch.rs` follows it outwards as far as it goes, however it bends.
//! `placing.rs` then finds where in the patch the timing patterns and the header lie.

mod edges;
mod patch;
mod placing;
mod seed;
mod tiles;
mod waves;

pub(crate) use self::patch::{Patch, follow_from_finder};
pub(crate) use self::placing::{Traced, has_alignment_pattern, lens_for, place_symbol};
pub(crate) use self::seed::Seed;
pub(crate) use self::tiles::busy_tiles;
