//! Picture files, recognised by their content and opened page by page within stated limits.

#[cfg(feature = "photos")]
mod depth;
#[cfg(feature = "documents")]
#[allow(missing_docs, reason = "plumbing for the `hcc2d` crate")]
pub mod document;
#[cfg_attr(not(feature = "photos"), allow(dead_code))]
mod error;
#[cfg(feature = "photos")]
mod format;
#[cfg(feature = "photos")]
mod heif;
#[allow(missing_docs, reason = "plumbing for the `camera-reader` crate")]
pub mod jpeg;
#[cfg(feature = "photos")]
mod open;
#[cfg(feature = "photos")]
mod opened;
#[cfg(feature = "photos")]
mod photo;
#[cfg(feature = "photos")]
mod picture;
#[cfg(feature = "photos")]
mod pixel_formats;
#[cfg(feature = "photos")]
mod png;
#[cfg(feature = "files")]
mod raster;
#[cfg(feature = "photos")]
mod texture;
#[cfg(feature = "files")]
mod tiff;

#[cfg(feature = "photos")]
pub use self::{
    error::FileError,
    format::file_format,
    open::{memory_needed, pages, unlocked_memory_needed, unlocked_pages},
    picture::Picture,
};
