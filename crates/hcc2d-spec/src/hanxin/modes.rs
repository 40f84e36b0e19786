//! The segments of a Han Xin bit stream, and the values of their characters.

pub const NUMERIC: u32 = 0b0001;
pub const TEXT: u32 = 0b0010;
pub const BINARY: u32 = 0b0011;
pub const REGION_ONE: u32 = 0b0100;
pub const REGION_TWO: u32 = 0b0101;
pub const DOUBLE_BYTE: u32 = 0b0110;
pub const FOUR_BYTE: u32 = 0b0111;
pub const ECI: u32 = 0b1000;
pub const UNICODE: u32 = 0b1001;
/// The first half of an 8-bit indicator, before [`GS1`] or [`URI`].
pub const EXTENDED: u32 = 0b1110;
pub const GS1: u32 = 0b0001;
pub const URI: u32 = 0b0010;

pub const BINARY_COUNT_BITS: usize = 13;
/// In GS1 mode, this group of a numeric segment is the field separator.
pub const NUMERIC_FNC1: u32 = 1000;
/// A numeric segment ends with this plus the number of digits in its last group.
pub const NUMERIC_END: u32 = 1020;
pub const TEXT_SWITCH: u32 = 62;
pub const TEXT_END: u32 = 63;
/// Goes straight from one region of common characters into the other.
pub const REGION_SWITCH: u32 = 0xFFE;
pub const REGION_END: u32 = 0xFFF;
pub const DOUBLE_BYTE_END: u32 = 0x7FFF;
pub const UNICODE_END: u32 = 0b1111;
pub const GS1_END: u32 = 0xFF;

/// The characters of the sub-modes Text1 and Text2, in the order of their values.
pub const TEXT_SETS: [&[u8; 62]; 2] = [
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
    b"\x00\x01\x02\x03\x04\x05\x06\x07\x08\t\n\x0B\x0C\r\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\x1B \
      !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\x7F",
];

/// The widths of a Unicode group's count. Each is announced by one more leading one than the last.
pub const UNICODE_COUNT_BITS: [usize; 5] = [3, 6, 9, 12, 15];

/// The four modes for GB 18030 characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChineseMode {
    RegionOne,
    RegionTwo,
    DoubleByte,
    FourByte,
}

/// Where the symbols of rows A1 to A3, and the pinyin of row A8, start in Region One.
const REGION_ONE_SYMBOLS: u32 = 0xEB0;
const REGION_ONE_PINYIN: u32 = 0xFCA;

impl ChineseMode {
    pub fn indicator(self) -> u32 {
        [REGION_ONE, REGION_TWO, DOUBLE_BYTE, FOUR_BYTE][self as usize]
    }

    /// Bits in one character, and in the terminator where there is one.
    pub fn width(self) -> usize {
        [12, 12, 15, 21][self as usize]
    }

    /// The value of a GB 18030 character, if this mode has it.
    pub fn value(self, character: &[u8]) -> Option<u32> {
        let from = |byte: u8, first: u8| u32::from(byte - first);
        Some(match (self, character) {
            (Self::RegionOne, &[row @ 0xB0..=0xD7, cell @ 0xA1..=0xFE]) => {
                94 * from(row, 0xB0) + from(cell, 0xA1)
            }
            (Self::RegionOne, &[row @ 0xA1..=0xA3, cell @ 0xA1..=0xFE]) => {
                REGION_ONE_SYMBOLS + 94 * from(row, 0xA1) + from(cell, 0xA1)
            }
            (Self::RegionOne, &[0xA8, cell @ 0xA1..=0xC0]) => REGION_ONE_PINYIN + from(cell, 0xA1),
            (Self::RegionTwo, &[row @ 0xD8..=0xF7, cell @ 0xA1..=0xFE]) => {
                94 * from(row, 0xD8) + from(cell, 0xA1)
            }
            (Self::DoubleByte, &[row @ 0x81..=0xFE, cell @ (0x40..=0x7E | 0x80..=0xFE)]) => {
                190 * from(row, 0x81) + from(cell, if cell <= 0x7E { 0x40 } else { 0x41 })
            }
            (Self::FourByte, &[a @ 0x81..=0xFE, b @ 0x30..=0x39, c @ 0x81..=0xFE, d @ 0x30..=0x39]) => {
                12600 * from(a, 0x81) + 1260 * from(b, 0x30) + 10 * from(c, 0x81) + from(d, 0x30)
            }
            _ => return None,
        })
    }

    /// The inverse of [`value`](Self::value).
    pub fn character(self, value: u32) -> Option<Vec<u8>> {
        let in_rows = |first_row: u32, value: u32| vec![first_row + value / 94, 0xA1 + value % 94];
        let parts = match self {
            Self::RegionOne if value >= REGION_ONE_PINYIN => in_rows(0xA8, value - REGION_ONE_PINYIN),
            Self::RegionOne if value >= REGION_ONE_SYMBOLS => in_rows(0xA1, value - REGION_ONE_SYMBOLS),
            Self::RegionOne => in_rows(0xB0, value),
            Self::RegionTwo => in_rows(0xD8, value),
            Self::DoubleByte => {
                vec![0x81 + value / 190, value % 190 + if value % 190 < 0x3F { 0x40 } else { 0x41 }]
            }
            Self::FourByte => {
                vec![
                    0x81 + value / 12600,
                    0x30 + value / 1260 % 10,
                    0x81 + value / 10 % 126,
                    0x30 + value % 10,
                ]
            }
        };
        let bytes: Vec<u8> = parts.into_iter().map(|part| part as u8).collect();
        (self.value(&bytes) == Some(value)).then_some(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::ChineseMode::*;

    #[test]
    fn each_chinese_mode_has_the_number_of_characters_that_the_standard_gives() {
        for (mode, count) in
            [(RegionOne, 4074), (RegionTwo, 3008), (DoubleByte, 23_940), (FourByte, 1_587_600)]
        {
            assert_eq!((0..1 << mode.width()).filter_map(|value| mode.character(value)).count(), count);
        }
    }
}
