//! The segments of a QR bit stream. HCC2D uses one byte segment.

use crate::Version;

pub const TERMINATOR: u32 = 0b0000;
pub const STRUCTURED_APPEND: u32 = 0b0011;
pub const FNC1_FIRST: u32 = 0b0101;
pub const ECI: u32 = 0b0111;
pub const FNC1_SECOND: u32 = 0b1001;
/// GB/T 18284's addition to QR: GB 2312 characters, counted like kanji.
pub const HANZI: u32 = 0b1101;

/// Unused data codewords alternate between these.
pub const PAD_BYTES: [u8; 2] = [0xEC, 0x11];

/// What FNC1 stands for between the fields of GS1 data.
pub const GROUP_SEPARATOR: u8 = 0x1D;

/// The characters of alphanumeric mode, in the order of their values.
pub const ALPHANUMERIC: &[u8; 45] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";

/// A segment that carries characters. The discriminant is its mode indicator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataMode {
    Numeric = 0b0001,
    Alphanumeric = 0b0010,
    Byte = 0b0100,
    Kanji = 0b1000,
}

impl DataMode {
    pub const ALL: [DataMode; 4] =
        [DataMode::Numeric, DataMode::Alphanumeric, DataMode::Byte, DataMode::Kanji];

    /// The width of the character count.
    pub fn count_bits(self, version: Version) -> usize {
        let widths = match self {
            DataMode::Byte if version.mode().is_colored() => return 16,
            DataMode::Numeric => [10, 12, 14],
            DataMode::Alphanumeric => [9, 11, 13],
            DataMode::Byte => [8, 16, 16],
            DataMode::Kanji => [8, 10, 12],
        };
        widths[usize::from(version.number() >= 10) + usize::from(version.number() >= 27)]
    }
}

/// The 13-bit value of a Shift JIS character, if kanji mode has it.
pub fn kanji_value(character: &[u8]) -> Option<u32> {
    let &[lead, trail @ 0x40..=0xFC] = character else { return None };
    let row = match lead {
        0x81..=0x9F => lead - 0x81,
        0xE0..=0xEB => lead - 0xC1,
        _ => return None,
    };
    Some(u32::from(row) * 0xC0 + u32::from(trail - 0x40)).filter(|&value| value < 1 << 13)
}

/// The Shift JIS bytes of a 13-bit kanji value.
pub fn kanji_bytes(value: u32) -> [u8; 2] {
    let row = (value / 0xC0) as u8;
    [row + if row < 0x1F { 0x81 } else { 0xC1 }, (value % 0xC0) as u8 + 0x40]
}

/// The GB 2312 bytes of a 13-bit hanzi value.
pub fn hanzi_bytes(value: u32) -> [u8; 2] {
    let row = (value / 0x60) as u8;
    [row + if row < 0x0A { 0xA1 } else { 0xA6 }, ((value % 0x60) as u8).wrapping_add(0xA1)]
}
