//! The formats that hold pixels, and so need no drawing.

use super::error::FileError;
use super::format::file_format;
use super::opened::Opened;

pub(super) fn open(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    match file_format(bytes)? {
        "JPEG" => super::photo::open(bytes),
        "PNG" => super::png::open(bytes),
        #[cfg(feature = "files")]
        "TIFF" => super::tiff::open(bytes),
        #[cfg(feature = "files")]
        "GIF" => super::raster::open_gif(bytes),
        #[cfg(feature = "files")]
        "WebP" => super::raster::open_webp(bytes),
        #[cfg(feature = "files")]
        "BMP" => super::raster::open_bmp(bytes),
        #[cfg(feature = "files")]
        "PNM" => super::raster::open_pnm(bytes),
        other => Err(FileError::Unsupported(other)),
    }
}
