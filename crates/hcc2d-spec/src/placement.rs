//! Where a version's header, patterns and data lie, by the rules of its symbology.

use std::sync::OnceLock;

use crate::header::Header;
use crate::layout::{Cell, LAYOUT_COUNT, Layout, layout_index};
use crate::{EcLevel, Mode, Version, hanxin, qr};

impl Layout {
    /// The layout of `version`, built on first use. For its data, [`Header::layout`] is exact.
    pub fn of(version: Version) -> &'static Layout {
        static CACHE: [OnceLock<Layout>; LAYOUT_COUNT] = [const { OnceLock::new() }; LAYOUT_COUNT];
        CACHE[layout_index(version)].get_or_init(|| Layout::new(version, EcLevel::L))
    }

    /// The same as [`of`](Self::of), except that Micro QR's M3 orders its data differently at level M.
    pub fn at_level(version: Version, level: EcLevel) -> &'static Layout {
        static M3_AT_M: OnceLock<Layout> = OnceLock::new();
        match (version.mode(), version.number(), level) {
            (Mode::MicroQr, 3, EcLevel::M) => M3_AT_M.get_or_init(|| Layout::new(version, level)),
            _ => Layout::of(version),
        }
    }

    fn new(version: Version, level: EcLevel) -> Layout {
        let (side, height) = (version.side(), version.height());
        let cells = vec![Cell::Data; side * height];
        let mut layout = Layout { side, height, cells, data_order: Vec::new(), landmarks: Vec::new() };
        for (x, y) in header_modules(version).into_iter().flatten() {
            layout.cells[y * side + x] = Cell::Header;
        }
        match version.mode() {
            Mode::HanXin => hanxin::draw(&mut layout, version),
            Mode::MicroQr => qr::micro::draw(&mut layout, version, level),
            Mode::Rmqr => qr::rmqr::draw(&mut layout),
            _ if version.is_model_1() => qr::model1::draw(&mut layout, version),
            Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 => qr::draw(&mut layout, version),
        }
        layout
    }
}

impl Header {
    pub fn layout(self) -> &'static Layout {
        Layout::at_level(self.version, self.ec_level)
    }

    /// Bit `i` is set where module `i` of the first copy in [`header_modules`] is dark.
    pub fn word(self) -> u32 {
        match self.mode() {
            Mode::HanXin => hanxin::structural_word(self),
            Mode::MicroQr => qr::micro::format_word(self),
            Mode::Rmqr => qr::rmqr::format_word(self),
            Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 => qr::format_word(self),
        }
    }

    /// Each header module as (x, y, is dark).
    pub fn modules(self) -> impl Iterator<Item = (usize, usize, bool)> {
        let words = [self.word(), self.word() ^ second_copy_flips(self.version)];
        header_modules(self.version).into_iter().zip(words).flat_map(|(copy, word)| {
            copy.into_iter().enumerate().map(move |(bit, (x, y))| (x, y, word >> bit & 1 == 1))
        })
    }
}

/// Where the two copies of the header lie, as (x, y). Micro QR's second is empty.
pub fn header_modules(version: Version) -> [Vec<(usize, usize)>; 2] {
    match version.mode() {
        Mode::HanXin => hanxin::structural_modules(version.side()),
        Mode::MicroQr => qr::micro::format_modules(),
        Mode::Rmqr => qr::rmqr::format_modules(version),
        Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 => qr::format_modules(version.side()),
    }
}

/// The bits in which the second copy of a header is the opposite of the first.
pub fn second_copy_flips(version: Version) -> u32 {
    if version.mode() == Mode::Rmqr { qr::rmqr::SECOND_COPY_FLIPS } else { 0 }
}
