//! Picture files, recognised by their content and opened page by page within stated limits.
//!
//! ```no_run
//! let bytes = std::fs::read("scan.tif")?;
//! for page in hcc2d_picture::pages(&bytes, "") {
//!     let page = page?;
//!     println!("{} by {} pixels, {:?}", page.width, page.height, page.channels);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! JPEG and PNG always open. The feature `files` adds GIF, WebP, TIFF, BMP and PNM, and `documents` adds
//! those and PDF, SVG and HEIC.

mod colors;
mod depth;
#[cfg(feature = "documents")]
#[doc(hidden)]
#[allow(missing_docs, reason = "plumbing for the second process of the `hcc2d` crate")]
pub mod document;
mod error;
mod format;
mod heif;
#[doc(hidden)]
#[allow(missing_docs, reason = "plumbing for the `camera-reader` crate")]
pub mod jpeg;
mod open;
mod opened;
mod page;
mod photo;
mod pixel_formats;
mod png;
#[cfg(feature = "files")]
mod raster;
mod series;
#[cfg(feature = "files")]
mod tiff;

pub use error::FileError;
pub use format::file_format;
pub use open::{cost, pages};
pub use opened::Cost;
pub use page::{Channels, Later, Page};
