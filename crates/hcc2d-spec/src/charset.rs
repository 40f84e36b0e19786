//! Character sets: those that an ECI names, and the guess when there is none.

use encoding_rs::Encoding;

pub const ECI_LATIN_1: u32 = 3;
pub const ECI_SHIFT_JIS: u32 = 20;
pub const ECI_UTF_8: u32 = 26;
pub const ECI_GB_18030: u32 = 32;
pub const MAX_ECI: u32 = 999_999;

/// The upper half of code page 437, which `encoding_rs` lacks.
const CP437_HIGH: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                          └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

/// A way to write text as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Ascii,
    /// True ISO 8859-1, where the web's standard would give Windows-1252.
    Latin1,
    Cp437,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    Web(&'static Encoding),
}

impl Charset {
    pub const UTF_8: Charset = Charset::Web(encoding_rs::UTF_8);
    pub const SHIFT_JIS: Charset = Charset::Web(encoding_rs::SHIFT_JIS);
    pub const GB_18030: Charset = Charset::Web(encoding_rs::GB18030);

    /// The character set that an ECI names. Binary data (899) and unassigned numbers have none.
    pub fn from_eci(number: u32) -> Option<Charset> {
        let label = match number {
            0 | 2 => return Some(Charset::Cp437),
            1 | 3 => return Some(Charset::Latin1),
            25 | 33 => return Some(Charset::Utf16 { big_endian: number == 25 }),
            27 | 170 => return Some(Charset::Ascii),
            34 | 35 => return Some(Charset::Utf32 { big_endian: number == 34 }),
            4..=13 | 15..=18 => &format!("iso-8859-{}", number - 2),
            20 => "shift_jis",
            21..=23 => &format!("windows-{}", 1250 + number - 21),
            24 => "windows-1256",
            26 => "utf-8",
            28 => "big5",
            29 | 31 => "gbk",
            30 => "euc-kr",
            32 => "gb18030",
            _ => return None,
        };
        Encoding::for_label(label.as_bytes()).map(Charset::Web)
    }

    /// The text that `bytes` spell, if they are valid.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Charset::Ascii => bytes.iter().map(|&byte| byte.is_ascii().then_some(char::from(byte))).collect(),
            Charset::Latin1 => Some(bytes.iter().copied().map(char::from).collect()),
            Charset::Cp437 => bytes.iter().map(|&byte| cp437().nth(byte.into())).collect(),
            Charset::Utf16 { big_endian } => {
                Charset::Web(if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE })
                    .decode(bytes)
            }
            Charset::Utf32 { big_endian } => {
                let (units, []) = bytes.as_chunks() else { return None };
                let read = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                units.iter().map(|&unit| char::from_u32(read(unit))).collect()
            }
            Charset::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
            }
        }
    }

    /// The bytes of `text`, if every character survives the trip there and back.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let bytes: Vec<u8> = match self {
            Charset::Ascii | Charset::Latin1 => text.chars().map(|letter| letter as u8).collect(),
            Charset::Cp437 => {
                let index = |letter| cp437().position(|known| known == letter).map(|index| index as u8);
                text.chars().map(index).collect::<Option<_>>()?
            }
            Charset::Utf16 { big_endian } => text
                .encode_utf16()
                .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                .collect(),
            Charset::Utf32 { big_endian } => text
                .chars()
                .map(u32::from)
                .flat_map(if big_endian { u32::to_be_bytes } else { u32::to_le_bytes })
                .collect(),
            Charset::Web(encoding) => encoding.encode(text).0.into(),
        };
        (self.decode(&bytes)? == text).then_some(bytes)
    }

    /// The likeliest character set of undeclared bytes, or `None` if they do not look like text.
    ///
    /// `regional` is the multi-byte set of the symbology's home: Shift JIS or GB 18030.
    pub fn guess(bytes: &[u8], regional: Charset) -> Option<Charset> {
        let is_odd_control = |byte: &u8| byte.is_ascii_control() && !b"\t\n\r\x1C\x1D\x1E\x04".contains(byte);
        if let Ok(text) = str::from_utf8(bytes) {
            // Some writers put a few control bytes before their text; a NUL means binary.
            let controls = bytes.iter().filter(|byte| is_odd_control(byte)).count();
            return (!text.contains('\0') && controls * 3 <= bytes.len()).then_some(Charset::UTF_8);
        }
        if bytes.iter().any(is_odd_control) {
            return None;
        }
        let could_be_latin = !bytes.iter().any(|byte| (0x80..0xA0).contains(byte));
        let is_printable =
            |text: &String| !text.chars().any(|c| matches!(c, '\u{80}' | '\u{E000}'..='\u{F8FF}'));
        let could_be_regional = regional.decode(bytes).filter(is_printable).is_some();
        if could_be_regional && (!could_be_latin || is_mostly_unlike_latin(bytes)) {
            Some(regional)
        } else {
            could_be_latin.then_some(Charset::Latin1)
        }
    }
}

fn cp437() -> impl Iterator<Item = char> {
    ('\0'..='\x7F').chain(CP437_HIGH.chars())
}

/// Accented Latin letters stand alone or in pairs, and not right after a sign such as ¥ or §.
/// Katakana and ideographs come in longer runs, and GB 18030's kana, Greek and Cyrillic start with those signs.
fn is_mostly_unlike_latin(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii);
    let unlike = runs().filter(|run| matches!(run, [_, _, _, ..] | [0xA4..=0xA8, 0xA1..=0xFE]));
    2 * unlike.map(<[u8]>::len).sum::<usize>() > runs().map(<[u8]>::len).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn undeclared_text_is_told_apart() {
        let cases = [
            ("价格 €5", Charset::UTF_8),
            ("Grüße aus Köln", Charset::Latin1),
            ("ÄÖ café à 20°", Charset::Latin1),
            ("MÜNCHEN", Charset::Latin1),
            ("点茗荷テスト", Charset::SHIFT_JIS),
            ("ﾃﾞｻﾞｲﾝQR", Charset::SHIFT_JIS),
        ];
        for (text, charset) in cases {
            assert_eq!(
                Charset::guess(&charset.encode(text).unwrap(), Charset::SHIFT_JIS),
                Some(charset),
                "{text}"
            );
        }
        assert_eq!(Charset::guess(&[0xFF, 0x02, 0x91, 0x41], Charset::SHIFT_JIS), None);
        assert_eq!(Charset::guess(&[0; 9], Charset::SHIFT_JIS), None);
        for (text, charset) in [("ト6739", Charset::GB_18030), ("§\u{A0}5 Grüße", Charset::Latin1)] {
            assert_eq!(Charset::guess(&charset.encode(text).unwrap(), Charset::GB_18030), Some(charset));
        }
    }

    #[test]
    fn ecis_name_the_right_sets() {
        let cases: [(u32, &str, &[u8]); 7] = [
            (2, "é░\u{A0}", &[0x82, 0xB0, 0xFF]),
            (3, "é", &[0xE9]),
            (7, "П", &[0xBF]),
            (17, "€", &[0xA4]),
            (22, "П", &[0xCF]),
            (25, "€", &[0x20, 0xAC]),
            (35, "€", &[0xAC, 0x20, 0, 0]),
        ];
        for (eci, text, bytes) in cases {
            assert_eq!(Charset::from_eci(eci).unwrap().encode(text).as_deref(), Some(bytes), "ECI {eci}");
        }
        assert_eq!(Charset::Latin1.encode("€"), None);
        assert_eq!(Charset::from_eci(899), None);
    }
}
