//! What a bit stream says: bytes, and the marks that tell how to read them.

use std::ops::Range;

use hcc2d_spec::{Charset, Family};

/// One symbol's place in a QR structured-append set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Part {
    /// From 0.
    pub index: u8,
    /// Symbols in the set.
    pub count: u8,
    /// The XOR of all bytes of the whole message, without an FNC1 application indicator.
    pub parity: u8,
}

/// An ECI: the number of a character set, which holds until the next ECI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Eci {
    /// The offset of the first byte that it applies to.
    pub start: usize,
    pub number: u32,
}

/// Bytes from a segment whose mode implies a character set: kanji, hanzi, Chinese or Unicode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Implied {
    pub range: Range<usize>,
    pub charset: Charset,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    /// The application indicator of FNC1 in second position, which goes before `bytes`.
    pub indicator: String,
    pub bytes: Vec<u8>,
    pub ecis: Vec<Eci>,
    pub implied: Vec<Implied>,
    pub family: Family,
    pub is_gs1: bool,
    pub part: Option<Part>,
    /// Whether what follows the data is as the standard says, or as a known writer has it.
    pub has_known_padding: bool,
}

impl Message {
    /// Adds the next part of a structured-append set. An ECI stays in force across parts.
    pub fn append(&mut self, next: &Message) {
        let offset = self.bytes.len();
        // Every part repeats the indicator, and the whole has it once.
        if self.indicator.is_empty() {
            self.indicator.clone_from(&next.indicator);
        }
        self.ecis.extend(next.ecis.iter().map(|eci| Eci { start: offset + eci.start, ..*eci }));
        // A character may be cut between parts, so a repeated ECI must not start a new stretch.
        self.ecis.dedup_by_key(|eci| eci.number);
        self.implied.extend(next.implied.iter().map(|Implied { range, charset }| Implied {
            range: offset + range.start..offset + range.end,
            charset: *charset,
        }));
        self.bytes.extend_from_slice(&next.bytes);
        self.is_gs1 |= next.is_gs1;
    }

    pub fn push_eci(&mut self, number: u32) {
        self.ecis.push(Eci { start: self.bytes.len(), number });
    }

    /// Marks the bytes from `start` on as being in `charset`.
    pub fn imply(&mut self, start: usize, charset: Charset) {
        if start < self.bytes.len() {
            self.implied.push(Implied { range: start..self.bytes.len(), charset });
        }
    }
}

/// Appends `value` as exactly `count` decimal digits, if it has no more.
pub(super) fn push_digits(bytes: &mut Vec<u8>, value: u32, count: usize) -> Option<()> {
    let digit = |place: usize| b'0' + (value / 10_u32.pow(place as u32) % 10) as u8;
    (value < 10_u32.pow(count as u32)).then(|| bytes.extend((0..count).rev().map(digit)))
}
