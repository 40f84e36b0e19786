//! The formats that hold pixels, and so need no drawing.

use crate::error::FileError;
use crate::format::file_format;
use crate::opened::Opened;

pub(crate) fn open(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    match file_format(bytes)? {
        "JPEG" => crate::photo::open(bytes),
        "PNG" => crate::png::open(bytes),
        #[cfg(feature = "files")]
        "TIFF" => crate::tiff::open(bytes),
        #[cfg(feature = "files")]
        "GIF" => crate::raster::open_gif(bytes),
        #[cfg(feature = "files")]
        "WebP" => crate::raster::open_webp(bytes),
        #[cfg(feature = "files")]
        "BMP" => crate::raster::open_bmp(bytes),
        #[cfg(feature = "files")]
        "PNM" => crate::raster::open_pnm(bytes),
        other => Err(FileError::Unsupported(other)),
    }
}
