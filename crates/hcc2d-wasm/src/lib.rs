//! What the TypeScript in `js/` calls. Options and results cross as JSON, and bytes as they are.

#![allow(missing_docs, reason = "the package's interface is documented in js/")]

mod allocator;
mod error;
pub mod reading;
pub mod receiving;
pub mod sending;
pub mod writing;
