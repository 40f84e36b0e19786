//! PDF, SVG and HEIC: formats whose few bytes can ask for any amount of time and memory.

#[cfg_attr(target_family = "wasm", path = "heic_without_threads.rs")]
mod heic;
mod pages;
mod patterns;
mod pdf;
mod scan;
mod size;
mod svg;

pub use self::pages::{Drawing, DrawnPages, Renderer};
pub use self::scan::Scan;
pub use self::size::{PageSize, cost_of};
use super::error::{FileError, broken, contained};
use super::format::file_format;
use super::opened::{Opened, count_pages};

/// A parsed file.
///
/// Its renderers take no limits on time or memory, so the `hcc2d` command keeps it in a process of its own.
pub struct Document {
    content: Content,
    sizes: Vec<PageSize>,
}

enum Content {
    Pdf(Box<pdf::Pdf>),
    Svg(Box<svg::Svg>),
    Heic(Vec<u8>),
}

impl Document {
    pub fn open(bytes: Vec<u8>, passphrase: &str) -> Result<Document, FileError> {
        contained(|| {
            let (sizes, content) = match file_format(&bytes)? {
                "PDF" => {
                    pdf::open(bytes, passphrase).map(|pdf| (pdf::sizes(&pdf), Content::Pdf(Box::new(pdf))))?
                }
                "HEIC" => (vec![PageSize::fixed(super::heif::size(&bytes)?)], Content::Heic(bytes)),
                _ => svg::open(&bytes).map(|svg| (vec![svg.size()], Content::Svg(Box::new(svg))))?,
            };
            // A page without a size could not be drawn, and its scale would not be a number.
            if sizes.iter().any(|size| !size.finer.is_normal() || !size.deserved.is_finite()) {
                return Err(broken("document", "a page has no area"));
            }
            count_pages(sizes.iter().map(|size| size.pixels(false)))?;
            Ok(Document { content, sizes })
        })
    }

    pub fn sizes(&self) -> &[PageSize] {
        &self.sizes
    }
}

impl Renderer for Document {
    type Error = FileError;

    fn scan(&self, index: usize) -> Result<Option<Scan>, FileError> {
        let Content::Pdf(pdf) = &self.content else { return Ok(None) };
        contained(|| {
            Ok(pdf
                .pages()
                .get(index)
                .zip(self.sizes.get(index))
                .and_then(|(page, size)| Scan::of(page, size)))
        })
    }

    fn draw(&self, index: usize, is_fine: bool) -> Result<Drawing, FileError> {
        let missing = || broken("document", "the page has no area");
        let scale = self.sizes.get(index).ok_or_else(missing)?.scale(is_fine);
        contained(|| match &self.content {
            Content::Pdf(pdf) => pdf::draw(pdf, index, scale).ok_or_else(missing),
            Content::Svg(svg) => svg.draw(scale).ok_or_else(missing),
            Content::Heic(bytes) => heic::decode(bytes).map(|pixels| Drawing { pixels, undrawn: None }),
        })
    }
}

pub(super) fn open<'a>(bytes: &[u8], passphrase: &str) -> Result<Opened<'a>, FileError> {
    let document = Document::open(bytes.to_vec(), passphrase)?;
    let cost = cost_of(&document.sizes);
    let pages = DrawnPages::new(document.sizes.clone(), document);
    Ok(Opened { pages: Box::new((0..pages.count()).map(move |index| pages.drawn(index))), cost })
}
