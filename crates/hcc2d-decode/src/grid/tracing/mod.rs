//! Finds a symbol by its modules, for when its finders are restyled, missing or too bent to be grouped.
//!
//! Every symbol is a *patch* of modules on a lattice. `waves.rs` and `seed.rs` measure the lattice at one place.
//! `patch.rs` follows it outwards as far as it goes, however it bends.
//! `placing.rs` then finds where in the patch the timing patterns and the header lie.

mod edges;
mod patch;
mod placing;
mod seed;
mod waves;

pub(crate) use self::patch::{Patch, follow_from_finder};
pub(crate) use self::placing::{Traced, place_symbol};
pub(crate) use self::seed::Seed;
