//! A character set, and text to and from its bytes.

use std::str::FromStr;

use encoding_rs::Encoding;

use crate::ParameterError;

/// The upper half of code page 437, which `encoding_rs` lacks.
const CP437_HIGH: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                          └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

/// Six codes of Shift JIS are these signs in JIS X 0208, and the look-alikes below on Windows.
const JIS_SIGNS: [char; 6] = ['〜', '‖', '−', '¢', '£', '¬'];
const WINDOWS_SIGNS: [char; 6] = ['～', '∥', '－', '￠', '￡', '￢'];

/// A way to write text as bytes.
///
/// Parse one from any of its usual names, such as `utf-8`, `gbk`, `shift_jis`, `cp1251` or `latin1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Ascii,
    /// True ISO 8859-1, where the web's standard would give Windows-1252.
    Latin1,
    Cp437,
    /// With the signs of JIS X 0208, where the web's standard would give Windows's.
    ShiftJis,
    Utf32 {
        big_endian: bool,
    },
    Web(&'static Encoding),
}

impl Charset {
    /// The name that IANA registers for it, such as `UTF-8` or `Shift_JIS`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Ascii => "US-ASCII",
            Kind::Latin1 => "ISO-8859-1",
            Kind::Cp437 => "IBM437",
            Kind::ShiftJis => "Shift_JIS",
            Kind::Utf32 { big_endian: true } => "UTF-32BE",
            Kind::Utf32 { big_endian: false } => "UTF-32LE",
            Kind::Web(encoding) => encoding.name(),
        }
    }
}

/// Plumbing for the other `hcc2d` crates.
#[doc(hidden)]
impl Charset {
    pub const ASCII: Charset = Charset(Kind::Ascii);
    pub const LATIN_1: Charset = Charset(Kind::Latin1);
    pub const UTF_8: Charset = Charset::web(encoding_rs::UTF_8);
    pub const SHIFT_JIS: Charset = Charset(Kind::ShiftJis);
    /// Shift JIS as Windows has it, which is what undeclared bytes nearly always are.
    pub const WINDOWS_31J: Charset = Charset::web(encoding_rs::SHIFT_JIS);
    pub const GB_18030: Charset = Charset::web(encoding_rs::GB18030);

    pub(super) const fn web(encoding: &'static Encoding) -> Charset {
        Charset(Kind::Web(encoding))
    }

    /// The character set to read an ECI's bytes in. It may be larger than the `ExactSet` that the
    /// ECI names. Binary data (899) and unassigned numbers have none.
    pub fn from_eci(number: u32) -> Option<Charset> {
        let label = match number {
            0 | 2 => "cp437",
            1 | 3 => "latin1",
            4..=13 | 15..=18 => &format!("iso-8859-{}", number - 2),
            20 => "shift_jis",
            21..=23 => &format!("windows-{}", 1250 + number - 21),
            24 => "windows-1256",
            25 => "utf-16be",
            26 => "utf-8",
            27 | 170 => "ascii",
            28 => "big5",
            29 | 31 => "gbk",
            30 => "euc-kr",
            32 => "gb18030",
            33 => "utf-16le",
            34 => "utf-32be",
            35 => "utf-32le",
            _ => return None,
        };
        label.parse().ok()
    }

    /// Whether every character is one byte.
    pub fn is_single_byte(self) -> bool {
        match self.0 {
            Kind::Ascii | Kind::Latin1 | Kind::Cp437 => true,
            Kind::ShiftJis | Kind::Utf32 { .. } => false,
            Kind::Web(encoding) => encoding.is_single_byte(),
        }
    }

    pub fn is_shift_jis(self) -> bool {
        self == Charset::SHIFT_JIS || self == Charset::WINDOWS_31J
    }

    /// The text that `bytes` spell, if they are valid.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        match self.0 {
            Kind::Ascii => bytes.iter().map(|&byte| byte.is_ascii().then_some(char::from(byte))).collect(),
            Kind::Latin1 => Some(bytes.iter().copied().map(char::from).collect()),
            Kind::Cp437 => bytes.iter().map(|&byte| cp437().nth(byte.into())).collect(),
            Kind::ShiftJis => {
                let text = Charset::WINDOWS_31J.decode(bytes)?;
                // A character that only Windows has shows that the writer meant Windows's signs too.
                let is_windows = self.characters(bytes).any(|code| code.len() == 2 && !is_jis_x_0208(code));
                Some(if is_windows { text } else { with_signs(&text, WINDOWS_SIGNS, JIS_SIGNS) })
            }
            Kind::Utf32 { big_endian } => {
                let (units, []) = bytes.as_chunks() else { return None };
                let read = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                units.iter().map(|&unit| char::from_u32(read(unit))).collect()
            }
            Kind::Web(encoding) if encoding == encoding_rs::UTF_8 => utf_8_with_halves(bytes),
            Kind::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
            }
        }
    }

    /// The bytes of `text`, if every character survives the trip there and back.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let utf_16 = |bytes_of: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes_of).collect();
        let bytes: Vec<u8> = match self.0 {
            Kind::Ascii | Kind::Latin1 => text.chars().map(|letter| letter as u8).collect(),
            Kind::Cp437 => {
                let index = |letter| cp437().position(|known| known == letter).map(|index| index as u8);
                text.chars().map(index).collect::<Option<_>>()?
            }
            Kind::ShiftJis => Charset::WINDOWS_31J.encode(&with_signs(text, JIS_SIGNS, WINDOWS_SIGNS))?,
            Kind::Utf32 { big_endian } => {
                let bytes_of = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
                text.chars().map(u32::from).flat_map(bytes_of).collect()
            }
            Kind::Web(encoding) if encoding == encoding_rs::UTF_16BE => utf_16(u16::to_be_bytes),
            Kind::Web(encoding) if encoding == encoding_rs::UTF_16LE => utf_16(u16::to_le_bytes),
            Kind::Web(encoding) => encoding.encode(text).0.into(),
        };
        (self.decode(&bytes)? == text).then_some(bytes)
    }

    /// Valid `bytes`, cut into characters.
    pub fn characters(self, mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        std::iter::from_fn(move || {
            let character;
            (character, bytes) = bytes.split_at(self.first_length(bytes).min(bytes.len()));
            (!character.is_empty()).then_some(character)
        })
    }

    /// The bytes in the first character.
    fn first_length(self, bytes: &[u8]) -> usize {
        let is = |encoding| self.0 == Kind::Web(encoding);
        match bytes {
            _ if matches!(self.0, Kind::Utf32 { .. }) => 4,
            [0xD8..=0xDB, ..] if is(encoding_rs::UTF_16BE) => 4,
            [_, 0xD8..=0xDB, ..] if is(encoding_rs::UTF_16LE) => 4,
            _ if is(encoding_rs::UTF_16BE) || is(encoding_rs::UTF_16LE) => 2,
            [] | [0..=0x80, ..] => 1,
            [lead, ..] if self == Charset::UTF_8 => lead.leading_ones() as usize,
            [0xA0..=0xDF, ..] if self.is_shift_jis() => 1,
            [_, b'0'..=b'9', ..] if is(encoding_rs::GB18030) || is(encoding_rs::GBK) => 4,
            _ if self.is_single_byte() => 1,
            _ => 2,
        }
    }
}

/// UTF-8, in which a character beyond U+FFFF may also be its two UTF-16 halves of three bytes each.
/// JavaScript and Java programs write that, under the name CESU-8. A half by itself is not valid.
fn utf_8_with_halves(mut bytes: &[u8]) -> Option<String> {
    let mut text = String::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text += chunk.valid();
        bytes = match bytes[chunk.valid().len()..] {
            [] => break,
            [
                0xED,
                a @ 0xA0..=0xAF,
                b @ 0x80..=0xBF,
                0xED,
                c @ 0xB0..=0xBF,
                d @ 0x80..=0xBF,
                ref rest @ ..,
            ] => {
                let ten_bits = |high: u8, low: u8| u32::from(high & 0xF) << 6 | u32::from(low & 0x3F);
                text.push(char::from_u32(0x1_0000 + (ten_bits(a, b) << 10 | ten_bits(c, d)))?);
                rest
            }
            _ => return None,
        };
    }
    Some(text)
}

impl FromStr for Charset {
    type Err = ParameterError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let lower = name.trim().to_ascii_lowercase();
        let kind = match &*lower.replace(['-', '_', ' '], "") {
            "ascii" | "usascii" => Kind::Ascii,
            "latin1" | "iso88591" => Kind::Latin1,
            "cp437" | "ibm437" => Kind::Cp437,
            "shiftjis" | "sjis" => Kind::ShiftJis,
            "utf32be" => Kind::Utf32 { big_endian: true },
            "utf32le" | "utf32" => Kind::Utf32 { big_endian: false },
            "cp874" => Kind::Web(encoding_rs::WINDOWS_874),
            "cp932" => Kind::Web(encoding_rs::SHIFT_JIS),
            "cp936" => Kind::Web(encoding_rs::GBK),
            "cp949" | "euckr" => Kind::Web(encoding_rs::EUC_KR),
            "cp950" => Kind::Web(encoding_rs::BIG5),
            _ => [lower.clone(), lower.replace('_', "-")]
                .iter()
                .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
                .map(Kind::Web)
                .ok_or_else(|| ParameterError::Charset(name.into()))?,
        };
        Ok(Charset(kind))
    }
}

/// Whether a valid Shift JIS character lies in the rows of JIS X 0208, and not in Windows's additions.
pub fn is_jis_x_0208(code: &[u8]) -> bool {
    matches!(code, [0x81..=0x84 | 0x88..=0x9F | 0xE0..=0xEA, _])
}

fn cp437() -> impl Iterator<Item = char> {
    ('\0'..='\x7F').chain(CP437_HIGH.chars())
}

fn with_signs(text: &str, from: [char; 6], to: [char; 6]) -> String {
    let swap = |letter| from.iter().position(|&sign| sign == letter).map_or(letter, |index| to[index]);
    text.chars().map(swap).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ecis_name_the_right_sets() {
        let cases: [(u32, &str, &[u8]); 8] = [
            (2, "é░\u{A0}", &[0x82, 0xB0, 0xFF]),
            (3, "é", &[0xE9]),
            (7, "П", &[0xBF]),
            (17, "€", &[0xA4]),
            (20, "〜", &[0x81, 0x60]),
            (22, "П", &[0xCF]),
            (25, "€", &[0x20, 0xAC]),
            (35, "€", &[0xAC, 0x20, 0, 0]),
        ];
        for (eci, text, bytes) in cases {
            assert_eq!(Charset::from_eci(eci).unwrap().encode(text).as_deref(), Some(bytes), "ECI {eci}");
        }
        assert_eq!(Charset::LATIN_1.encode("€"), None);
        assert_eq!(Charset::from_eci(899), None);
    }

    #[test]
    fn shift_jis_has_windowss_signs_only_beside_windowss_characters() {
        assert_eq!(Charset::SHIFT_JIS.decode(b"\x81\x60").unwrap(), "〜");
        assert_eq!(Charset::SHIFT_JIS.decode(b"\x87\x40\x81\x60").unwrap(), "①～");
    }

    #[test]
    fn usual_names_are_known() {
        for (given, name) in [("CP1251", "windows-1251"), ("koi8_r", "KOI8-R"), ("Latin-1", "ISO-8859-1")] {
            assert_eq!(given.parse::<Charset>().unwrap().name(), name);
        }
        assert_eq!("klingon".parse::<Charset>(), Err(ParameterError::Charset("klingon".into())));
    }

    #[test]
    fn bytes_are_cut_between_characters() {
        for name in ["utf-8", "utf-16be", "utf-16le", "utf-32le", "gb18030", "big5", "shift_jis", "euc-kr"] {
            let charset: Charset = name.parse().unwrap();
            let codes: Vec<_> =
                "a中😀ｱ1".chars().filter_map(|letter| charset.encode(&letter.to_string())).collect();
            assert_eq!(charset.characters(&codes.concat()).collect::<Vec<_>>(), codes, "{name}");
        }
    }
}
