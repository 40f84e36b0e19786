//! Simulated printers, screens and cameras, for tests, read rates and benchmarks.
//!
//! Every picture made here is simulated from a seed. No camera took it.

mod artwork;
mod capture;
mod conditions;
pub mod damage;
mod decorated;
mod designs;
mod eyes;
pub mod film;
pub mod frames;
pub mod phone;
mod plane;
mod pose;
pub mod print;
mod random;
pub mod scan;
mod scenes;
mod specimen;
mod subject;
mod trial;

pub use artwork::{Artwork, Band, Blot, Shape, Sheen};
pub use capture::Capture;
pub use conditions::Condition;
pub use eyes::Eyes;
pub use pose::Pose;
pub use random::between;
pub use specimen::{Specimen, view};
pub use subject::Subject;
pub use trial::Trial;
