//! The pictures inside an SVG. As in a browser, their content decides their format, and not their label.

use std::io::Cursor;
use std::sync::Arc;

use image::ImageFormat;
use resvg::usvg::{ImageKind, Tree};

use super::source::text_of;
use crate::error::contained;
use crate::format::file_format;
use crate::pixel_formats;

/// A picture as the renderer takes it. `parse` opens one that is itself an SVG.
pub(super) fn embedded(data: &[u8], parse: impl FnOnce(&str) -> Option<Tree>) -> Option<ImageKind> {
    match file_format(data).ok()? {
        "SVG" => parse(&text_of(data)?).map(ImageKind::SVG),
        // Our own decoders open more kinds of file, and report those that they cannot.
        _ => {
            let mut png = Cursor::new(Vec::new());
            let first_page = contained(|| pixel_formats::open(data)?.pages.next().transpose());
            first_page.ok()??.into_image()?.write_to(&mut png, ImageFormat::Png).ok()?;
            Some(ImageKind::PNG(Arc::new(png.into_inner())))
        }
    }
}
