//! Picture files, recognised by their content and opened page by page within stated limits.

#[cfg(feature = "documents")]
#[allow(missing_docs, reason = "plumbing for the `hcc2d` command")]
pub mod document;
mod jpeg;
mod picture;
mod raster;
mod tiff;

use std::panic::{AssertUnwindSafe, catch_unwind};

use image::ImageFormat;

pub use self::picture::Picture;

/// 16,384 pixels square: above the 200 megapixels of the largest phone cameras.
const MAX_PIXELS: u64 = 1 << 28;
const MAX_SIDE: u64 = 65_535;
const MAX_PAGES: usize = 1000;

/// All pages together: about 490 sheets of A4 at 300 dpi, or 1,000 frames of 1080p.
const MAX_TOTAL_PIXELS: u64 = 1 << 32;

/// Why a file, or one of its pages, cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message names its fields")]
pub enum FileError {
    #[error("the file is empty")]
    Empty,
    #[error("not a picture in a known format (PNG, JPEG, GIF, WebP, TIFF, BMP, PNM, PDF or SVG)")]
    UnknownFormat,
    /// The format was recognised, and has to be converted first.
    #[error("{0} files are not supported")]
    Unsupported(&'static str),
    #[error("cannot read this {format} file: {reason}")]
    Broken { format: &'static str, reason: String },
    #[error(
        "the picture is {width}×{height} pixels, and the limit is {MAX_PIXELS} pixels and {MAX_SIDE} a side"
    )]
    TooLarge { width: u64, height: u64 },
    #[error(
        "the file has more than {MAX_PAGES} pages, or more than {MAX_TOTAL_PIXELS} pixels in all its pages"
    )]
    TooManyPages,
}

type Pages<'a> = Box<dyn Iterator<Item = Result<Picture<'a>, FileError>> + 'a>;

/// The pages of a file, each decoded when it is asked for. Most files have one.
///
/// A file that cannot be opened gives one error. A broken page does not end the others.
///
/// Drawing PDF and SVG has no limit on time or memory. Open a stranger's in a process that has both.
///
/// ```no_run
/// let bytes = std::fs::read("scan.pdf")?;
/// for page in hcc2d_decode::pages(&bytes) {
///     println!("{:?}", page?.inspect(&hcc2d_decode::Decoder::default()).symbols);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn pages(bytes: &[u8]) -> impl Iterator<Item = Result<Picture<'_>, FileError>> {
    let mut pages = contained(|| open(bytes)).map_or_else(|error| Some(one(Err(error))), Some);
    std::iter::from_fn(move || match contained(|| Ok(pages.as_mut().and_then(Iterator::next))) {
        Ok(page) => page,
        Err(crash) => pages.take().map(|_| Err(crash)),
    })
}

/// The format decoders are other people's code, given a stranger's bytes.
fn contained<T>(work: impl FnOnce() -> Result<T, FileError>) -> Result<T, FileError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(broken("picture", "its decoder gave up")))
}

fn one(page: Result<Picture<'_>, FileError>) -> Pages<'_> {
    Box::new(std::iter::once(page))
}

fn open(bytes: &[u8]) -> Result<Pages<'_>, FileError> {
    match file_format(bytes)? {
        "JPEG" => Ok(one(jpeg::open(bytes))),
        "TIFF" => tiff::open(bytes),
        "GIF" => raster::open_gif(bytes),
        "PNG" => Ok(one(raster::open(bytes, ImageFormat::Png, "PNG"))),
        "WebP" => Ok(one(raster::open(bytes, ImageFormat::WebP, "WebP"))),
        "BMP" => Ok(one(raster::open(bytes, ImageFormat::Bmp, "BMP"))),
        "PNM" => Ok(one(raster::open_pnm(bytes))),
        #[cfg(feature = "documents")]
        "PDF" | "SVG" => document::open(bytes),
        other => Err(FileError::Unsupported(other)),
    }
}

/// The name of a file's format, such as "PNG", from its first 4,096 bytes. Some that
/// [`pages`] cannot open are recognised too: "HEIC", "AVIF", "JPEG XL", "JPEG 2000" and "video".
pub fn file_format(bytes: &[u8]) -> Result<&'static str, FileError> {
    let head = &bytes[..bytes.len().min(4096)];
    let has = |needle: &[u8], within: usize| {
        head[..head.len().min(within)].windows(needle.len()).any(|window| window == needle)
    };
    let is_iso_media = head.get(4..8) == Some(b"ftyp");
    let is_markup = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head).trim_ascii_start().starts_with(b"<");
    let starts = |signatures: &[&[u8]]| signatures.iter().any(|signature| head.starts_with(signature));
    let known = [
        ("JPEG", starts(&[b"\xFF\xD8\xFF"])),
        ("PNG", starts(&[b"\x89PNG"])),
        ("GIF", starts(&[b"GIF87a", b"GIF89a"])),
        ("WebP", starts(&[b"RIFF"]) && has(b"WEBP", 12)),
        ("TIFF", starts(&[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"])),
        // These two signatures are so short that text could start with them.
        ("BMP", starts(&[b"BM"]) && head.get(15..18) == Some(&[0; 3])),
        ("PNM", matches!(head, [b'P', b'1'..=b'7', b' ' | b'\t' | b'\r' | b'\n' | b'#', ..])),
        ("AVIF", is_iso_media && (has(b"avif", 40) || has(b"avis", 40))),
        ("HEIC", is_iso_media && (has(b"hei", 40) || has(b"mif1", 40) || has(b"hev", 12))),
        ("video", is_iso_media || head.starts_with(b"\x1A\x45\xDF\xA3") || has(b"AVI LIST", 16)),
        ("JPEG XL", head.starts_with(b"\xFF\x0A") || has(b"JXL \r\n", 12)),
        ("JPEG 2000", has(b"jP  \r\n", 12)),
        ("SVG", is_markup && has(b"<svg", head.len())),
        ("PDF", has(b"%PDF-", 1024)),
    ];
    known.into_iter().find_map(|(name, matches)| matches.then_some(name)).ok_or(if bytes.is_empty() {
        FileError::Empty
    } else {
        FileError::UnknownFormat
    })
}

fn broken(format: &'static str, reason: impl ToString) -> FileError {
    FileError::Broken { format, reason: reason.to_string().split_whitespace().collect::<Vec<_>>().join(" ") }
}

fn check_size(width: u64, height: u64) -> Result<(), FileError> {
    let fits = width.max(height) <= MAX_SIDE && width * height <= MAX_PIXELS;
    if fits { Ok(()) } else { Err(FileError::TooLarge { width, height }) }
}

/// Counts pages from their sizes in pixels, before any is decoded.
fn check_pages(sizes: impl Iterator<Item = u64>) -> Result<usize, FileError> {
    let (count, total) = sizes
        .take(MAX_PAGES + 1)
        .fold((0, 0), |(count, total), pixels| (count + 1, total + pixels.min(MAX_PIXELS)));
    if count <= MAX_PAGES && total <= MAX_TOTAL_PIXELS { Ok(count) } else { Err(FileError::TooManyPages) }
}
