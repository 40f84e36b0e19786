//! Which module of a symbol does what.

use crate::{Mask, Mode, Version};

/// The job of one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Data,
    Dark,
    Light,
    /// Dark or light as the level and mask have it.
    Header,
}

impl Cell {
    pub(crate) fn fixed(dark: bool) -> Cell {
        if dark { Cell::Dark } else { Cell::Light }
    }
}

/// The modules of one version, without HCC2D's border. Indices run row by row.
#[derive(Debug)]
pub struct Layout {
    pub side: usize,
    pub height: usize,
    pub cells: Vec<Cell>,
    /// The data modules in the order that bits fill them.
    pub data_order: Vec<DataModule>,
    /// The middles of the alignment patterns, or the corners of Han Xin's alignment lines.
    pub landmarks: Vec<(usize, usize)>,
}

/// One data module.
#[derive(Clone, Copy, Debug)]
pub struct DataModule {
    pub x: u8,
    pub y: u8,
    masks: u8,
}

impl DataModule {
    /// Whether `mask` inverts this module.
    pub fn is_masked(self, mask: Mask) -> bool {
        self.masks >> mask.number() & 1 == 1
    }
}

/// The 40 versions that QR and the colour modes share, then Han Xin's 84, Micro QR's 4, rMQR's 32 and Model 1's 14.
pub const LAYOUT_COUNT: usize = 174;

/// A number below [`LAYOUT_COUNT`] that versions with the same layout share.
pub fn layout_index(version: Version) -> usize {
    let first = match version.mode() {
        Mode::HanXin => 40,
        Mode::MicroQr => 124,
        Mode::Rmqr => 128,
        _ if version.is_model_1() => 160,
        Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 => 0,
    };
    first + usize::from(version.number()) - 1
}

impl Layout {
    /// The cell at (x, y), or `None` outside the symbol.
    pub fn cell(&self, x: isize, y: isize) -> Option<Cell> {
        let inside = (0..self.side as isize).contains(&x) && (0..self.height as isize).contains(&y);
        inside.then(|| self.cells[y as usize * self.side + x as usize])
    }

    /// Makes (x, y) a fixed module, unless it is outside the symbol or already has a job.
    pub(crate) fn claim(&mut self, x: isize, y: isize, dark: bool) {
        if self.cell(x, y) == Some(Cell::Data) {
            self.cells[y as usize * self.side + x as usize] = Cell::fixed(dark);
        }
    }

    /// Makes (x, y) the next data module if it is free. Bit `i` of `masks` is set where mask `i` inverts it.
    pub(crate) fn offer_to_data(&mut self, x: usize, y: usize, masks: u8) {
        if self.cells[y * self.side + x] == Cell::Data {
            self.data_order.push(DataModule { x: x as u8, y: y as u8, masks });
        }
    }

    /// Adds four data bits that are always zero and have no modules, where a codeword has only half its own.
    /// They stand on a module that is always light and never masked, so they need no case of their own.
    pub(crate) fn skip_half_codeword(&mut self) {
        self.data_order.extend([DataModule { x: 7, y: 7, masks: 0 }; 4]);
    }
}

/// Packs one flag per mask into the bits of a byte.
pub(crate) fn mask_bits<const MASKS: usize>(inverts: [bool; MASKS]) -> u8 {
    inverts.iter().rev().fold(0, |bits, &inverted| bits << 1 | u8::from(inverted))
}
