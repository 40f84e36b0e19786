//! How a picture is cut into blocks and units.

use crate::jpeg::headers::Headers;

/// A scan of several components is made of units (the standard's MCUs), which hold a few blocks of each in turn.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// In the component's own samples.
    pub width: usize,
    pub height: usize,
    /// The component's blocks in a unit: up to four each way.
    pub across: usize,
    pub down: usize,
    /// In units.
    pub columns: usize,
    pub rows: usize,
}

impl Size {
    /// The size of component number `index`.
    pub fn of(headers: &Headers, index: usize) -> Option<Size> {
        let blocks = |both: &u8| match headers.sampling.len() {
            // A component on its own has no units.
            1 => [1, 1],
            _ => [both >> 4, both & 0xF].map(usize::from),
        };
        let all: Vec<[usize; 2]> = headers.sampling.iter().map(blocks).collect();
        if headers.width == 0
            || headers.height == 0
            || !all.as_flattened().iter().all(|count| (1..=4).contains(count))
        {
            return None;
        }
        let [across, down] = *all.get(index)?;
        let [widest, tallest] = [0, 1].map(|axis| all.iter().fold(1, |most, own| most.max(own[axis])));
        let (width, height) = (usize::from(headers.width), usize::from(headers.height));
        Some(Size {
            width: (width * across).div_ceil(widest),
            height: (height * down).div_ceil(tallest),
            across,
            down,
            columns: width.div_ceil(8 * widest),
            rows: height.div_ceil(8 * tallest),
        })
    }
}
