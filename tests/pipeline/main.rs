//! Tests that need several crates at once: from payload to picture and back, and the workspace's layout.

mod clutter;
mod family;
mod faults;
mod floors;
mod layout;
mod paper;
mod photos;
mod places;
mod round_trip;
mod sheets;
mod text;
mod transfers;
mod video;
