//! Labels as one PDF: a page for each, or rows and columns on sheets. Lengths are in millimetres.

use hcc2d_encode::Style;
use hcc2d_encode::pdf::{Document, Page, extent, fitted};

use super::label::Label;
use crate::error::{Error, ErrorKind};
use crate::paper::Paper;

/// If no size is given, this much stays free on each side of a label, as printers do not feed sheets more exactly.
const PADDING: f64 = 2.5;

/// Rounding to whole dots may make a label this much larger than was asked for.
const TOLERANCE: f64 = 0.1;

/// Equal cells on a sheet. Each has one label in its middle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LabelSheet {
    /// Columns and rows.
    pub tiles: [usize; 2],
    /// The size of the sheet: A4.
    pub paper: Paper,
    /// Millimetres without cells, at the left and right and at the top and foot: none.
    pub margins: [f64; 2],
}

impl LabelSheet {
    /// A sheet of A4 with this many columns and rows.
    pub fn new(tiles: [usize; 2]) -> LabelSheet {
        LabelSheet { tiles, paper: Paper::default(), margins: [0.0; 2] }
    }

    fn cell(&self) -> [f64; 2] {
        [0, 1]
            .map(|axis| (self.paper.millimetres()[axis] - 2.0 * self.margins[axis]) / self.tiles[axis] as f64)
    }

    /// `style` with the size that fills a cell, unless it has its own.
    pub(super) fn fit(&self, style: Style) -> Result<Style, Error> {
        let room = self.cell().map(|length| length - 2.0 * PADDING);
        if !room.iter().all(|length| length.is_finite() && *length > 0.0)
            || self.margins.iter().any(|own| *own < 0.0)
        {
            let message = format!(
                "a sheet has no room for {}x{} labels within these margins",
                self.tiles[0], self.tiles[1]
            );
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok(fitted(style, room))
    }

    /// The top left of a label within its cell.
    pub(super) fn place(&self, label: &Label) -> Result<[f64; 2], Error> {
        let ([width, height], [across, down]) = (extent(&label.symbol, &label.style)?, self.cell());
        if width > across + TOLERANCE || height > down + TOLERANCE {
            let message = format!(
                "the label has {width:.1} by {height:.1} mm, and a tile only {across:.1} by {down:.1}"
            );
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok([(across - width) / 2.0, (down - height) / 2.0])
    }

    fn page(&self, labels: &[Label]) -> Result<Page, Error> {
        let mut page = Page::for_style(self.paper.millimetres(), &labels[0].style);
        for (number, label) in labels.iter().enumerate() {
            let (steps, within) = ([number % self.tiles[0], number / self.tiles[0]], self.place(label)?);
            let at =
                [0, 1].map(|axis| self.margins[axis] + steps[axis] as f64 * self.cell()[axis] + within[axis]);
            page.draw(&label.symbol, &label.style, at)?;
        }
        Ok(page)
    }
}

fn own_page(Label { symbol, style, .. }: &Label) -> Result<Page, Error> {
    let mut page = Page::for_style(extent(symbol, style)?, style);
    page.draw(symbol, style, [0.0; 2])?;
    Ok(page)
}

pub(super) fn to_pdf(labels: &[Label], sheet: Option<LabelSheet>) -> Result<Vec<u8>, Error> {
    let mut document = Document::new(None);
    for on_page in labels.chunks(sheet.map_or(1, |sheet| sheet.tiles[0] * sheet.tiles[1])) {
        document.add(sheet.map_or_else(|| own_page(&on_page[0]), |sheet| sheet.page(on_page))?);
    }
    Ok(document.finish())
}
