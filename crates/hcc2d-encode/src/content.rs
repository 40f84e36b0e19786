//! A payload's bytes, with what is known of their meaning.

use std::borrow::Cow;

use hcc2d_spec::Mode;
use hcc2d_spec::charset::{Charset, ECI_GB_18030, ECI_LATIN_1, ECI_SHIFT_JIS, ECI_UTF_8};

use crate::EncodeError;

/// One way to spell a payload.
#[derive(Clone, Debug)]
pub(crate) struct Content<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// `None` for bytes that are not text.
    pub charset: Option<Charset>,
    /// The ECI to write before the bytes.
    pub eci: Option<u32>,
}

impl<'a> Content<'a> {
    /// Bytes that must come back unchanged.
    pub fn from_bytes(bytes: &'a [u8], mode: Mode, eci: Option<u32>) -> Self {
        let charset = match eci {
            Some(number) => Charset::from_eci(number).filter(|charset| charset.decode(bytes).is_some()),
            None if mode.is_colored() => None,
            None => Charset::guess(
                bytes,
                if mode == Mode::HanXin { Charset::GB_18030 } else { Charset::SHIFT_JIS },
            ),
        };
        Content { bytes: bytes.into(), charset, eci }
    }

    /// The spellings of `text` that readers of `mode` understand, the most widely understood first.
    pub fn from_text(text: &'a str, mode: Mode, eci: Option<u32>) -> Result<Vec<Self>, EncodeError> {
        let spell = |named: u32, eci| {
            let charset = Charset::from_eci(named)?;
            Some(Content { bytes: charset.encode(text)?.into(), charset: Some(charset), eci })
        };
        let spellings = match (eci, mode) {
            (Some(number), _) if Charset::from_eci(number).is_none() => {
                return Ok(vec![Content::from_bytes(text.as_bytes(), mode, eci)]);
            }
            (Some(number), _) => vec![Some(spell(number, eci).ok_or(EncodeError::NotInCharset(number))?)],
            (None, Mode::HanXin) if !text.is_ascii() => {
                vec![
                    spell(ECI_GB_18030, None),
                    spell(ECI_LATIN_1, Some(ECI_LATIN_1)),
                    spell(ECI_UTF_8, Some(ECI_UTF_8)),
                ]
            }
            (None, Mode::Qr) if suits_shift_jis(text) => {
                let reads_back =
                    |own: &Content| Charset::guess(&own.bytes, Charset::SHIFT_JIS) == own.charset;
                vec![spell(ECI_UTF_8, None), spell(ECI_SHIFT_JIS, None).filter(reads_back)]
            }
            (None, _) => vec![spell(ECI_UTF_8, None)],
        };
        Ok(spellings.into_iter().flatten().collect())
    }

    /// The bytes cut into characters. Sets that no segment mode knows are cut into single bytes.
    pub fn characters(&self) -> Vec<&[u8]> {
        let is = |charset| self.charset == Some(charset);
        let mut rest = &*self.bytes;
        let mut characters = Vec::with_capacity(rest.len());
        while !rest.is_empty() {
            let length = match rest {
                [0..=0x80, ..] => 1,
                [lead, ..] if is(Charset::UTF_8) => lead.leading_ones() as usize,
                [0x81..=0x9F | 0xE0..=0xFC, ..] if is(Charset::SHIFT_JIS) => 2,
                [0x81..=0xFE, b'0'..=b'9', ..] if is(Charset::GB_18030) => 4,
                [0x81..=0xFE, ..] if is(Charset::GB_18030) => 2,
                _ => 1,
            };
            let (character, later) = rest.split_at(length.min(rest.len()));
            characters.push(character);
            rest = later;
        }
        characters
    }

    /// `count` parts of about equal length, cut between characters.
    pub fn split(&self, count: usize) -> Result<Vec<Content<'static>>, EncodeError> {
        let characters = self.characters();
        if !(2..=16).contains(&count) || characters.len() < count {
            return Err(EncodeError::PartCount(count));
        }
        let boundary = |part: usize| part * characters.len() / count;
        let bytes_of = |part| characters[boundary(part)..boundary(part + 1)].concat();
        Ok((0..count)
            .map(|part| Content { bytes: bytes_of(part).into(), charset: self.charset, eci: self.eci })
            .collect())
    }
}

/// Shift JIS also has Greek and Cyrillic, which nobody expects in it. Readers disagree on `\`, `~` and
/// half-width kana, which kanji mode cannot hold.
fn suits_shift_jis(text: &str) -> bool {
    let is_disputed = |letter| matches!(letter, '\\' | '~' | '\u{FF61}'..='\u{FF9F}');
    text.chars().any(|letter| letter >= '\u{3000}') && !text.contains(is_disputed)
}
