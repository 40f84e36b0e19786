//! From a sighting to the place of every module.

pub(crate) mod header;
mod hypothesis;
pub(crate) mod identify;
pub(crate) mod landmarks;
pub(crate) mod lattice;
mod lone;
mod mesh;
pub(crate) mod patch;
pub(crate) mod ruled;
mod slope;
pub(crate) mod walk;
mod warp;

pub(crate) use self::hypothesis::Hypothesis;
pub(crate) use self::mesh::Grid;
pub(crate) use self::warp::Warp;
