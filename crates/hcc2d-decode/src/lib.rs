//! Reads HCC2D, QR and Han Xin symbols from photos and video frames.
//!
//! ```
//! use hcc2d_decode::{Decoder, ImageView, PixelFormat};
//! # use hcc2d_encode::{Encoder, Mode, Style};
//! # let hcc2d_encode::Pixels { width: side, rgb: pixels, .. } = Encoder::new(Mode::Hcc2d8).encode("hello")?.to_pixels(&Style::default())?;
//!
//! let photo = ImageView::new(&pixels, side, side, PixelFormat::Rgb)?;
//! let symbols = Decoder::default().decode(&photo);
//! assert_eq!(symbols[0].text(), Some("hello"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Decoder::inspect`] also tells why a symbol could not be read, and a [`Tracker`] reads video.
//!
//! | feature | adds |
//! | --- | --- |
//! | `threads`, on by default | the symbols of one picture are read in parallel |
//! | `image` | views of `image` buffers, and `Report::annotate` |
//! | `photos` | `pages`, which opens JPEG and PNG files |
//! | `files` | GIF, WebP, TIFF, BMP and PNM in `pages` |
//! | `documents` | PDF, SVG and HEIC in `pages` |

// The modules are listed in the order in which a photo passes through them. Each uses only those before it, and
// a test checks that.
mod filters;
mod geometry;

mod parallel;
mod pixels;

mod find;

mod grid;

mod sample;

mod classify;

mod correct;

mod message;

mod search;

mod ranking;
mod result;

mod decoder;

mod video;

#[cfg(feature = "photos")]
mod file;

#[cfg(feature = "stages")]
#[doc(hidden)]
pub mod stages;

pub use classify::Classifier;
pub use decoder::Decoder;
#[cfg(feature = "photos")]
pub use file::{Picture, Pictures, memory_needed, pages};
#[cfg(feature = "photos")]
pub use hcc2d_picture::{FileError, file_format};
pub use hcc2d_spec::{Charset, ContainerError, EcLevel, Mask, Mode, NamedFile, ParameterError, Version};
pub use message::Part;
pub use pixels::{ImageView, PixelFormat, ViewError};
pub use result::{Cause, Corners, Decoded, Failure, Joiner, Payload, Report};
pub use search::Effort;
pub use video::{Tracker, Watched, Watcher};
