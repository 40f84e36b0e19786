//! How a picture is cut into blocks and units.

use crate::file::jpeg::headers::Headers;

/// A scan of several components is made of units: a few blocks of luminance, then one of each colour.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// In pixels.
    pub width: usize,
    pub height: usize,
    /// A unit's blocks of luminance: one or two each way.
    pub across: usize,
    pub down: usize,
    /// In units.
    pub columns: usize,
    pub rows: usize,
}

impl Size {
    pub fn of(headers: &Headers) -> Option<Size> {
        let (across, down) = match headers.sampling[..] {
            _ if headers.width == 0 || headers.height == 0 => return None,
            [_] | [0x11, _, _] => (1, 1),
            [0x21, _, _] => (2, 1),
            [0x22, _, _] => (2, 2),
            _ => return None,
        };
        let (width, height) = (usize::from(headers.width), usize::from(headers.height));
        Some(Size {
            width,
            height,
            across,
            down,
            columns: width.div_ceil(8 * across),
            rows: height.div_ceil(8 * down),
        })
    }
}
