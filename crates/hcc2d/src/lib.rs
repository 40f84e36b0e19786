//! Reads and writes HCC2D colour barcodes, QR Codes and Han Xin Codes.
//!
//! Write a symbol, and read a photo:
//!
//! ```
//! use hcc2d::{Encoder, Mode, Style};
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//!
//! let symbol = Encoder::new(Mode::Hcc2d4).encode_text("hello")?;
//! std::fs::write("hello.png", symbol.to_png(&Style::default())?)?;
//!
//! let symbols = hcc2d::read("hello.png")?;
//! assert_eq!(symbols[0].text(), Some("hello"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Start here
//!
//! Most programs need five types:
//!
//! | type | what it is for |
//! | --- | --- |
//! | [`Reader`] | Reads files, one or many, and says why one did not read |
//! | [`Decoder`] | Holds the options for reading, and reads pixels of your own through an [`ImageView`] |
//! | [`Decoded`] | A symbol that was read: its text, bytes and corners |
//! | [`Encoder`] | Makes a symbol in one [`Mode`] |
//! | [`Symbol`] | A symbol that was made: to PNG, SVG, PDF or pixels, in a [`Style`] |
//!
//! The other types are the options, errors and results of those, or serve one of these jobs:
//!
//! | to | use |
//! | --- | --- |
//! | Read the frames of a video | [`Watcher`] |
//! | Join structured append | [`Joiner`] |
//! | Read or write the fields of a Wi-Fi code, a contact or an event | [`Meaning`] |
//! | Make a label for each row of a table | [`Labels`], and [`gs1_data`] for GS1's |
//! | Get the command line's JSON | [`record::Record`] |
//! | Move a file as a run of symbols | [`Broadcast`] and [`Inbox`], with a [`Coach`] for advice |
//! | Change its [`Speed`] while it plays | [`Ladder`] |
//! | Move one that is too large for memory | A [`Parcel`], in a [`Room`] on disk |
//! | Keep a file on paper | [`Backup`], and [`Inbox`] to restore it |
//! | Save or show a stranger's names and text | [`safe_name`] and [`text`] |
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `photos` | JPEG and PNG files |
//! | `files`, on by default | GIF, WebP, TIFF, BMP and PNM as well |
//! | `documents` | PDF, SVG and HEIC as well |
//! | `encryption` | Encrypts and decrypts files in the age format |
//! | `threads` | The symbols of one picture are read in parallel |
//! | `system`, on by default | Paths, batches, the `saving` module, and AVIF through a converter. Includes `threads` |
//! | `live` | The `live` module, for cameras and windows, and videos as files to read |
//! | `v4l` | Cameras on Linux through nokhwa, which needs libclang to build |
//!
//! Without `system`, the crate uses no files, processes or clock, and builds for WebAssembly.

mod advice;
#[cfg(feature = "bindings")]
#[doc(hidden)]
pub mod bindings;
mod checksum;
pub mod choices;
mod encryption;
mod error;
mod gs1;
mod inbox;
mod labels;
mod listing;
mod meaning;
mod names;
mod pages;
mod paper;
mod reader;
mod reading;
pub mod record;
#[cfg(feature = "system")]
pub mod saving;
#[cfg(feature = "system")]
mod system;
pub mod text;
mod transfer;
mod typed;

/// Cameras, videos and windows: the `camera-reader` crate.
#[cfg(feature = "live")]
pub use camera_reader as live;
pub use encryption::is_encrypted;
#[cfg(feature = "encryption")]
pub use encryption::{decrypt, encrypt};
pub use error::{Error, ErrorKind};
pub use gs1::gs1_data;
pub use hcc2d_decode::{
    Cause, Charset, Classifier, Corners, Decoded, Decoder, Effort, Failure, ImageView, Joiner, Part, Payload,
    PixelFormat, Report, Tracker, ViewError, Watched, Watcher,
};
#[cfg(feature = "photos")]
pub use hcc2d_decode::{FileError, Picture, file_format, memory_needed, pages};
pub use hcc2d_encode::{
    Color, Compaction, ContainerError, EcLevel, EncodeError, Encoder, Fnc1, Mask, Mode, Mosaic, NamedFile,
    Palette, PaletteError, ParameterError, Pixels, RenderError, Size, Style, Symbol, Version, pdf_sheets,
};
pub use hcc2d_stream::{
    Content, MAX_FILE_BYTES, PHONE_APP_FILE_BYTES, Progress, ReceiveError, Receiver, Room, Scratch,
    SendError, Sender, Shard, ShardError, Stamp, Transfer,
};
pub use inbox::{FileStore, Inbox, Notice, Receipt, SavedFile, ShardStore, Trouble, Verdict};
pub use labels::{Label, LabelOptions, LabelSheet, Labels};
pub use meaning::{Export, Field, Meaning};
pub use names::safe_name;
pub use pages::PageSet;
pub use paper::{Backup, Paper, PaperOptions, Purpose, TestReport, TestResult, test_sheet};
pub use reader::Reader;
pub use reading::{OnPage, Reading};
#[cfg(feature = "system")]
pub use system::{Input, read, serve_if_helper};
pub use transfer::{
    Advice, Arrival, Broadcast, Coach, Ladder, LadderStep, Logbook, Pace, Parcel, Reception, SendOptions,
    Speed,
};
