//! The options of a symbol, and the choice of its version.

use hcc2d_spec::blocks::Blocks;
use hcc2d_spec::charset::{ExactSet, MAX_ECI};
use hcc2d_spec::{EcLevel, Family, Mask, Mode, ParameterError, Version};

use crate::content::{Content, Declaration};
use crate::framing::{Compaction, Fnc1, Framing, Part};
use crate::{EncodeError, Symbol, hanxin, qr};

/// No symbol holds more, so longer payloads are refused before any search for a short spelling.
const MAX_PAYLOAD_BYTES: usize = 1 << 16;

/// Turns payloads into symbols. Unless set, the level is the mode's [usual one](Mode::usual_level), and
/// version and mask are automatic.
#[derive(Clone, Debug)]
#[must_use]
pub struct Encoder {
    mode: Mode,
    ec_level: EcLevel,
    version: Option<u8>,
    mask: Option<u8>,
    declaration: Declaration,
    fnc1: Option<Fnc1>,
    compaction: Compaction,
}

impl Encoder {
    /// An encoder of `mode` symbols.
    pub fn new(mode: Mode) -> Self {
        let (declaration, compaction) = (Declaration::Automatic, Compaction::default());
        Encoder {
            mode,
            ec_level: mode.usual_level(),
            version: None,
            mask: None,
            declaration,
            fnc1: None,
            compaction,
        }
    }

    /// Sets the error-correction level.
    pub fn ec_level(self, ec_level: EcLevel) -> Self {
        Encoder { ec_level, ..self }
    }

    /// Uses this version, not the smallest that fits.
    pub fn version(self, number: u8) -> Self {
        Encoder { version: Some(number), ..self }
    }

    /// Uses this mask, not the one with the lowest penalty.
    pub fn mask(self, number: u8) -> Self {
        Encoder { mask: Some(number), ..self }
    }

    /// Declares the payload's character set, in QR and Han Xin. Text is converted to it; bytes are not.
    pub fn eci(self, number: u32) -> Self {
        Encoder { declaration: Declaration::Eci(number), ..self }
    }

    /// Writes no ECI, for readers that do not know them. They must then guess the character set.
    ///
    /// QR text is stored as UTF-8, or in kanji mode if that gives a smaller symbol and JIS X 0208
    /// has all its characters. Han Xin text is stored as GB 18030.
    pub fn without_eci(self) -> Self {
        Encoder { declaration: Declaration::Never, ..self }
    }

    /// Declares the payload's format, in QR and Han Xin.
    pub fn fnc1(self, fnc1: Fnc1) -> Self {
        Encoder { fnc1: Some(fnc1), ..self }
    }

    /// Sets how the payload is packed.
    pub fn compaction(self, compaction: Compaction) -> Self {
        Encoder { compaction, ..self }
    }

    /// A symbol that holds exactly these bytes.
    pub fn encode(&self, payload: impl AsRef<[u8]>) -> Result<Symbol, EncodeError> {
        self.check_options()?;
        self.smallest(&[Content::from_bytes(payload.as_ref(), self.mode, self.declaration)], None)
    }

    /// A symbol that reads as this text.
    ///
    /// HCC2D stores UTF-8. So does QR, with ECI 26 unless the text is ASCII. Han Xin stores
    /// GB 18030, unless Latin-1 or UTF-8 with an ECI gives a smaller symbol.
    pub fn encode_text(&self, text: &str) -> Result<Symbol, EncodeError> {
        self.check_options()?;
        self.smallest(&self.spellings(text)?, None)
    }

    /// The first character of `text` that the set of this encoder's ECI lacks: the cause of an
    /// [`EncodeError::NotInCharset`].
    pub fn missing_character(&self, text: &str) -> Option<char> {
        ExactSet::of(self.eci_number()?)?.encode(text).err()
    }

    fn eci_number(&self) -> Option<u32> {
        if let Declaration::Eci(number) = self.declaration { Some(number) } else { None }
    }

    fn spellings<'a>(&self, text: &'a str) -> Result<Vec<Content<'a>>, EncodeError> {
        // Only kanji and Chinese segments can show an undeclared set, so without them text stays UTF-8.
        let is_undeclared = match self.declaration {
            Declaration::Automatic => matches!(self.mode, Mode::HanXin | Mode::MicroQr),
            Declaration::Never => true,
            Declaration::Eci(_) => false,
        };
        if is_undeclared && self.compaction != Compaction::Shortest {
            return Ok(vec![Content::from_bytes(text.as_bytes(), self.mode, self.declaration)]);
        }
        Content::from_text(text, self.mode, self.declaration)
    }

    /// These bytes spread over 2 to 16 QR symbols, by structured append.
    pub fn encode_parts(&self, payload: impl AsRef<[u8]>, count: usize) -> Result<Vec<Symbol>, EncodeError> {
        self.parts(&Content::from_bytes(payload.as_ref(), self.mode, self.declaration), count)
    }

    /// This text spread over 2 to 16 QR symbols, by structured append.
    pub fn encode_text_parts(&self, text: &str, count: usize) -> Result<Vec<Symbol>, EncodeError> {
        self.parts(self.spellings(text)?.first().ok_or(EncodeError::Empty)?, count)
    }

    fn parts(&self, whole: &Content, count: usize) -> Result<Vec<Symbol>, EncodeError> {
        self.check_options()?;
        if self.mode != Mode::Qr {
            return Err(EncodeError::Unsupported { mode: self.mode, feature: "structured append" });
        }
        let parity = whole.bytes.iter().fold(0, |parity, byte| parity ^ byte);
        let parts = whole.split(count)?.into_iter().enumerate();
        parts.map(|(index, content)| self.smallest(&[content], Some(Part { index, count, parity }))).collect()
    }

    fn check_options(&self) -> Result<(), EncodeError> {
        let mode = self.mode;
        let unsupported = |feature| Err(EncodeError::Unsupported { mode, feature });
        match (self.eci_number(), self.fnc1, self.compaction) {
            (Some(_), ..) if mode.is_colored() || mode == Mode::MicroQr => unsupported("ECI"),
            (Some(number), ..) if number > MAX_ECI => Err(EncodeError::Eci(number)),
            (_, Some(_), _) if mode.is_colored() || mode == Mode::MicroQr => unsupported("FNC1"),
            (_, Some(Fnc1::Application(_)), _) if mode == Mode::HanXin => {
                unsupported("FNC1 in second position")
            }
            (_, Some(Fnc1::Application(code)), _) if code >= 100 && !(code - 100).is_ascii_alphabetic() => {
                Err(EncodeError::ApplicationIndicator(code))
            }
            (.., Compaction::Unicode) if mode != Mode::HanXin => unsupported("a Unicode mode"),
            (.., Compaction::Uri) if mode != Mode::HanXin => unsupported("a URI mode"),
            (Some(_), _, Compaction::Unicode | Compaction::Uri)
            | (_, Some(_), Compaction::Unicode | Compaction::Uri) => {
                unsupported("ECI or GS1 together with Unicode or URI mode")
            }
            _ => Ok(()),
        }
    }

    /// The symbol of the smallest version that any spelling fits; of those, the first spelling.
    fn smallest(&self, spellings: &[Content], part: Option<Part>) -> Result<Symbol, EncodeError> {
        let forced = self.version.map(|number| Version::new(self.mode, number)).transpose()?;
        let mask = self.mask.map(|number| Mask::new(self.mode, number)).transpose()?;
        let needed = spellings.iter().map(|content| content.bytes.len()).min().unwrap_or(0);
        if needed == 0 {
            return Err(EncodeError::Empty);
        }

        let mut versions: Vec<Version> =
            forced.map_or_else(|| Version::all(self.mode).collect(), |forced| vec![forced]);
        versions.retain(|version| version.has_level(self.ec_level));
        if versions.is_empty() {
            return Err(ParameterError::NoSuchLevel { mode: self.mode, level: self.ec_level }.into());
        }
        // rMQR's numbers are not in order of size.
        let area = |version: &Version| version.side() * version.height();
        versions.sort_by_key(area);
        let versions = versions.iter().copied();
        let mut fitting = Vec::new();
        for content in spellings.iter().filter(|content| content.bytes.len() <= MAX_PAYLOAD_BYTES) {
            let framing = Framing { fnc1: self.fnc1, compaction: self.compaction, part };
            fitting.extend(match Family::of(self.mode) {
                Family::HanXin => hanxin::fit(content, framing, versions.clone(), self.ec_level)?,
                Family::Qr => qr::fit(content, framing, versions.clone(), self.ec_level),
            });
        }
        let ec_level = self.ec_level;
        let Some((version, data)) = fitting.into_iter().min_by_key(|(version, _)| area(version)) else {
            let version = forced.unwrap_or(Version::largest(self.mode));
            return Err(EncodeError::TooLong {
                needed,
                available: version.capacity(ec_level),
                version,
                ec_level,
            });
        };
        Ok(Symbol::new(version, ec_level, mask, &Blocks::of(version, ec_level).protect(&data)))
    }
}
