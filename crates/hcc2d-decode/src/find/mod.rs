//! From pixels to finders, and from finders to sightings of symbols.
//!
//! A *finder* is one of the large patterns in a symbol's corners. A *sighting* is two to four of them
//! that may belong together, each assigned to its corner. In the middle of a QR finder is a dark *stone*
//! of 3×3 modules. docs/architecture.md has a glossary.

mod cluster;
mod confirm;
mod detail;
mod finders;
pub(crate) mod group;
mod hanxin;
mod islands;
mod link;
pub(crate) mod pattern;
mod place;
mod qr;
mod ray;
mod refit;
mod relocate;
mod ring;
mod rows;
mod runs;
mod scan;
mod sighting;
mod taken;
mod texture;
pub(crate) mod threshold;

pub(crate) use hcc2d_spec::Family;

pub(crate) use self::cluster::{Cluster, ClusterKey};
pub(crate) use self::finders::{CLEAR_QUALITY, Finder, Finders, MAX_SIZE_RATIO};
pub(crate) use self::islands::textured_places;
pub(crate) use self::place::Place;
pub(crate) use self::refit::refit;
pub(crate) use self::relocate::relocate;
pub(crate) use self::scan::{Pass, Retouch, scan};
pub(crate) use self::sighting::{CORNERS, Sighting, finder_middle};
pub(crate) use self::taken::Area;
