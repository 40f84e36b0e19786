//! Finds a symbol by its modules, for when its finders are restyled, missing or too bent to be grouped.
//!
//! Every symbol is a *patch* of modules on a lattice. `waves.rs` and `seed.rs` measure the lattice at one place.
//! The walk follows it outwards as far as it goes, however it bends.
//! `placing.rs` then finds where in the patch the timing patterns and the header lie.

mod placing;
mod seed;
mod waves;

pub(crate) use self::placing::{PatchSymbol, place_symbol};
pub(crate) use self::seed::seed_near;
