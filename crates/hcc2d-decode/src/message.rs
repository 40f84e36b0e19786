//! What a bit stream says: bytes, and the marks that tell how to read them.

use hcc2d_spec::charset::Charset;
use hcc2d_spec::{Mode, Version};

use crate::{hanxin, qr};

/// One symbol's place in a QR structured-append set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Part {
    /// From 0.
    pub index: u8,
    /// Symbols in the set.
    pub count: u8,
    /// The XOR of all bytes of the whole message.
    pub parity: u8,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    pub bytes: Vec<u8>,
    /// Each ECI, with the offset of the first byte that it applies to.
    pub ecis: Vec<(usize, u32)>,
    /// The character set that a kanji or Chinese segment implies.
    pub implied: Option<Charset>,
    pub is_han_xin: bool,
    pub is_gs1: bool,
    pub part: Option<Part>,
    pub has_standard_padding: bool,
}

impl Message {
    /// `None` if `data` is not a valid bit stream.
    pub fn parse(version: Version, data: &[u8]) -> Option<Message> {
        if version.mode() == Mode::HanXin {
            hanxin::message::parse(data)
        } else {
            qr::message::parse(version, data)
        }
    }

    pub fn text(&self) -> Option<String> {
        let first_eci = self.ecis.first().map_or(self.bytes.len(), |&(offset, _)| offset);
        let undeclared = &self.bytes[..first_eci];
        let regional = if self.is_han_xin { Charset::GB_18030 } else { Charset::SHIFT_JIS };
        let implied = self.implied.and_then(|charset| charset.decode(undeclared));
        let mut text = implied.or_else(|| Charset::guess(undeclared, regional)?.decode(undeclared))?;

        let ends = self.ecis.iter().skip(1).map(|&(offset, _)| offset).chain([self.bytes.len()]);
        for (&(start, eci), end) in self.ecis.iter().zip(ends) {
            text += &Charset::from_eci(eci)?.decode(&self.bytes[start..end])?;
        }
        Some(text)
    }

    /// Adds the next part of a structured-append set. An ECI stays in force across parts.
    pub fn append(&mut self, next: &Message) {
        let changes = next.ecis.iter().map(|&(offset, eci)| (offset + self.bytes.len(), eci));
        self.ecis.extend(changes.collect::<Vec<_>>());
        // A character may be cut between parts, so a repeated ECI must not start a new stretch.
        self.ecis.dedup_by_key(|&mut (_, eci)| eci);
        self.bytes.extend_from_slice(&next.bytes);
        self.implied = self.implied.or(next.implied);
        self.is_gs1 |= next.is_gs1;
    }
}

/// Appends `value` as exactly `count` decimal digits, if it has no more.
pub(crate) fn push_digits(bytes: &mut Vec<u8>, value: u32, count: usize) -> Option<()> {
    let digit = |place: usize| b'0' + (value / 10_u32.pow(place as u32) % 10) as u8;
    (value < 10_u32.pow(count as u32)).then(|| bytes.extend((0..count).rev().map(digit)))
}
