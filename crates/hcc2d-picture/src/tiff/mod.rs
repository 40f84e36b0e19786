//! TIFF, as scanners and fax software write it: many pages, and many kinds of pixel.
//!
//! A page's pixels lie in *chunks*, which are strips or tiles. Each chunk is expanded and cut down to
//! eight bits a sample row by row, so that it is never held whole.

mod colors;
mod compression;
mod directory;
mod layout;
mod old_jpeg;
mod rows;
mod samples;

use self::directory::directories;
use self::layout::{Compression, Layout, tiff_error};
use self::rows::Rows;
use self::samples::Narrower;
use super::error::{FileError, MAX_PAGES};
use super::jpeg::Jpeg;
use super::opened::{Cost, Opened, count_pages};
use super::page::Page;
use super::photo;

pub(super) fn open(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let layouts = || directories(bytes).map(|directory| Layout::read(directory?));
    let (mut cost, mut sizes) = (Cost::default(), Vec::new());
    for layout in layouts().take(MAX_PAGES + 1) {
        let pixels = layout.as_ref().map_or(0, Layout::pixels);
        cost = layout.map_or(cost, |layout| cost.or(layout.cost()));
        sizes.push(pixels);
    }
    count_pages(sizes.into_iter())?;
    Ok(Opened { pages: Box::new(layouts().map(|layout| page(&layout?))), cost })
}

fn page<'a>(layout: &Layout) -> Result<Page<'a>, FileError> {
    if layout.compression == Compression::OldJpeg {
        return Ok(old_jpeg_page(layout)?.oriented(layout.orientation));
    }
    let mut samples = vec![0; layout.width * layout.height * layout.kept_samples()];
    let mut narrower = Narrower::new(layout);
    let flaw = expand_all(layout, &mut narrower, &mut samples)?;
    // The range that deep samples use is known only once all have been seen.
    if let Some(mut fitted) = narrower.refitted() {
        expand_all(layout, &mut fitted, &mut samples)?;
    }
    let channels = colors::convert(layout, &mut samples);
    let picture = Page::from_channels(samples, layout.width, layout.height, channels)?;
    Ok(picture.oriented(layout.orientation).flawed(flaw))
}

/// Fills `samples` up to the first broken chunk, and returns what is wrong with that. It fails if no row is whole.
fn expand_all(
    layout: &Layout,
    narrower: &mut Narrower,
    samples: &mut [u8],
) -> Result<Option<FileError>, FileError> {
    for (number, chunk) in layout.chunks().enumerate() {
        let mut rows = Rows::new(layout, &chunk, narrower, samples);
        let all_rows = rows.missing();
        let stored = chunk.stored.ok_or_else(|| tiff_error("it is cut short"));
        if let Err(error) = stored.and_then(|stored| compression::expand(layout, stored, &mut rows)) {
            return if number == 0 && rows.missing() == all_rows { Err(error) } else { Ok(Some(error)) };
        }
    }
    Ok(None)
}

fn old_jpeg_page<'a>(layout: &Layout) -> Result<Page<'a>, FileError> {
    let file = old_jpeg::assemble(layout).ok_or_else(|| tiff_error("its JPEG tables are missing"))?;
    // Memory was set aside for the page's size, give or take a row of blocks.
    let jpeg = Jpeg::open(&file)?;
    if jpeg.width() > layout.width + 32 || jpeg.height() > layout.height + 32 {
        return Err(tiff_error("its JPEG has the wrong size"));
    }
    drop(jpeg);
    photo::as_stored(file)
}
