//! A payload's bytes, with what is known of their meaning.

use std::borrow::Cow;

use hcc2d_spec::Family;
use hcc2d_spec::Mode;
use hcc2d_spec::charset::{self, Charset, ECI_GB_18030, ECI_LATIN_1, ECI_SHIFT_JIS, ECI_UTF_8, ExactSet};

use crate::EncodeError;

/// Whether a symbol names its character set with an ECI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declaration {
    /// Where text needs it.
    Automatic,
    Never,
    Eci(u32),
}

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
    pub fn from_bytes(bytes: &'a [u8], mode: Mode, declaration: Declaration) -> Self {
        let eci = if let Declaration::Eci(number) = declaration { Some(number) } else { None };
        let charset = match (eci, Family::of(mode)) {
            (Some(number), _) => Charset::from_eci(number).filter(|charset| charset.decode(bytes).is_some()),
            (None, _) if mode.is_colored() => None,
            (None, Family::Qr) => charset::guess(bytes).map(|guess| guess.charset),
            (None, Family::HanXin) => charset::guess_for_han_xin(bytes).map(|guess| guess.charset),
        };
        Content { bytes: bytes.into(), charset, eci }
    }

    /// The spellings of `text` that readers of `mode` understand, the most widely understood first.
    pub fn from_text(text: &'a str, mode: Mode, declaration: Declaration) -> Result<Vec<Self>, EncodeError> {
        let spell = |named: u32, eci| {
            let set = ExactSet::of(named)?;
            Some(Content { bytes: set.encode(text).ok()?.into(), charset: Some(set.charset), eci })
        };
        let utf_8 = |eci| Some(Content { bytes: text.as_bytes().into(), charset: Some(Charset::UTF_8), eci });
        let spellings = match (declaration, mode) {
            (Declaration::Eci(number), _) if ExactSet::of(number).is_none() => {
                vec![Some(Content::from_bytes(text.as_bytes(), mode, declaration))]
            }
            (Declaration::Eci(ECI_UTF_8), _) => vec![utf_8(Some(ECI_UTF_8))],
            (Declaration::Eci(number), _) => {
                vec![Some(spell(number, Some(number)).ok_or(EncodeError::NotInCharset(number))?)]
            }
            _ if text.is_ascii() || mode.is_colored() => vec![utf_8(None)],
            (Declaration::Automatic, Mode::HanXin) => {
                vec![spell(ECI_GB_18030, None), spell(ECI_LATIN_1, Some(ECI_LATIN_1)), utf_8(Some(ECI_UTF_8))]
            }
            (Declaration::Never, Mode::HanXin) => vec![spell(ECI_GB_18030, None).or(utf_8(None))],
            // Without the ECI, readers guess, and several guess wrong.
            (Declaration::Automatic, Mode::Qr | Mode::Rmqr) => vec![utf_8(Some(ECI_UTF_8))],
            // Micro QR has no ECI.
            _ => {
                let is_unlike_utf_8 = |own: &Content| str::from_utf8(&own.bytes).is_err();
                let kanji = suits_shift_jis(text).then(|| spell(ECI_SHIFT_JIS, None)).flatten();
                match (kanji.filter(is_unlike_utf_8), declaration) {
                    // Kanji mode names its own character set, so it leaves readers nothing to guess.
                    (Some(kanji), Declaration::Never) => vec![Some(kanji), utf_8(None)],
                    (kanji, _) => vec![utf_8(None), kanji],
                }
            }
        };
        Ok(spellings.into_iter().flatten().collect())
    }

    /// The bytes cut into characters, or into single bytes if they are not text.
    pub fn characters(&self) -> Vec<&[u8]> {
        self.charset.unwrap_or(Charset::LATIN_1).characters(&self.bytes).collect()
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
