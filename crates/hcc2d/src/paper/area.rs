//! The part of a sheet that is printed on. Lengths are in millimetres.

use hcc2d_encode::pdf::in_whole_dots;

use super::options::{Paper, PaperOptions, Purpose};

/// In the middle of A4 or Letter, this leaves margins of 12.7 mm. On the other of the two it leaves 6 mm,
/// whichever edge the printer starts from.
const SAFE_SIZE: [f64; 2] = [184.5, 249.0];

/// Fine sheets print as near to the edge as most printers can. The foot needs the widest margin.
const NARROW_MARGIN: f64 = 8.0;
const NARROW_FOOT: f64 = 10.0;

/// The room for the text and the label, above the symbols.
pub(super) const HEADING: f64 = 26.0;

/// The room for a note, above the heading.
pub(super) const NOTE: f64 = 7.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    height: f64,
}

impl Area {
    pub fn of(paper: Paper, purpose: Purpose) -> Area {
        let [across, down] = paper.millimetres();
        if purpose == Purpose::Fine {
            let (width, height) = (across - 2.0 * NARROW_MARGIN, down - NARROW_MARGIN - NARROW_FOOT);
            return Area { left: NARROW_MARGIN, top: NARROW_MARGIN, width, height };
        }
        let [width, height] = SAFE_SIZE;
        Area { left: (across - width) / 2.0, top: (down - height) / 2.0, width, height }
    }

    /// The area that is left beside a backup's note.
    pub fn of_backup(options: &PaperOptions) -> Area {
        let (area, note) =
            (Area::of(options.paper, options.purpose), if options.note.is_some() { NOTE } else { 0.0 });
        Area { top: area.top + note, height: area.height - note, ..area }
    }

    /// The room for symbols: across and down.
    pub fn room(self) -> [f64; 2] {
        [self.width, self.height - HEADING]
    }

    /// Converts a place in the area to one on the sheet, on a whole pixel of a drawing at 300 dpi.
    pub fn at(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.left + x, self.top + y].map(|length| 2.0 * in_whole_dots(length / 2.0))
    }
}
