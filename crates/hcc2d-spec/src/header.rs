//! What a symbol says of itself: QR's format information, Han Xin's structural information.

use crate::blocks::Blocks;
use crate::layout::Layout;
use crate::{EcLevel, Mask, Mode, Version, hanxin, qr};

/// Everything needed to turn modules into codewords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub version: Version,
    pub ec_level: EcLevel,
    pub mask: Mask,
}

impl Header {
    /// Every header that a symbol of `version` can carry.
    pub fn all(version: Version) -> impl Iterator<Item = Header> {
        let with_level =
            move |ec_level| Mask::all(version.mode()).map(move |mask| Header { version, ec_level, mask });
        EcLevel::ALL.into_iter().flat_map(with_level)
    }

    pub fn mode(self) -> Mode {
        self.version.mode()
    }

    pub fn layout(self) -> &'static Layout {
        Layout::of(self.version)
    }

    pub fn blocks(self) -> &'static Blocks {
        Blocks::of(self.version, self.ec_level)
    }

    /// Bit `i` is set where module `i` of each of [`header_modules`]' two copies is dark.
    pub fn word(self) -> u32 {
        match self.mode() {
            Mode::HanXin => hanxin::structural_word(self),
            _ => qr::format_word(self),
        }
    }

    /// Each header module as (x, y, is dark).
    pub fn modules(self) -> impl Iterator<Item = (usize, usize, bool)> {
        let word = self.word();
        let copies = header_modules(self.version).into_iter();
        copies.flat_map(move |copy| {
            copy.into_iter().enumerate().map(move |(bit, (x, y))| (x, y, word >> bit & 1 == 1))
        })
    }

    /// What to XOR with the bits of a data module, under the mask or not, to get its palette index.
    ///
    /// In black and white a one is dark, which is index 0. In colour the bits are the index.
    pub fn index_flip(self, masked: bool) -> u8 {
        let all_planes = (self.mode().colors() - 1) as u8;
        if masked == self.mode().is_colored() { all_planes } else { 0 }
    }
}

/// Where the two copies of the header lie, as (x, y).
pub fn header_modules(version: Version) -> [Vec<(usize, usize)>; 2] {
    match version.mode() {
        Mode::HanXin => hanxin::structural_modules(version.side()),
        _ => qr::format_modules(version.side()),
    }
}
