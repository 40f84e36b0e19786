//! The character set of bytes that no ECI declares, or that they are not text at all.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, GBK, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254,
};

use super::{Charset, likelihood};

/// The sets that undeclared symbols are usually in, each with a handicap in bits. Latin-1 is the
/// QR standard's own default, and Shift JIS was in its first edition.
const USUAL_SETS: [(&encoding_rs::Encoding, f32); 8] = [
    (WINDOWS_1252, 0.0),
    (SHIFT_JIS, 1.0),
    (GBK, 1.0),
    (BIG5, 3.0),
    (EUC_KR, 3.0),
    (WINDOWS_1251, 1.5),
    (WINDOWS_1250, 2.5),
    (WINDOWS_1254, 2.0),
];

/// The handicap of any other set, which is considered only if chardetng names it.
const RARE_SET_BITS: f32 = 4.5;

/// What chardetng's choice gains, for each byte outside ASCII. It knows the letter pairs of many
/// languages, but was made for web pages, and a few bytes give it little to go on.
const DETECTOR_BITS_PER_BYTE: f32 = 1.0;

/// Bytes are text only if text explains them better than chance does: by one bit for each byte past
/// the first few, which are too few to judge, and by [`MAX_TEXT_MARGIN`] bits at most.
const UNJUDGED_BYTES: f32 = 5.0;
const MAX_TEXT_MARGIN: f32 = 10.0;

/// With fewer bytes before it, a final NUL is likelier the high byte of a number than a C string's end.
const MIN_NUL_ENDED_BYTES: usize = 4;

/// A character set that no ECI gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guess {
    pub charset: Charset,
    /// Whether the bytes leave no doubt: they are ASCII, or they state their own set.
    pub is_certain: bool,
}

impl Guess {
    fn certain(charset: Charset) -> Guess {
        Guess { charset, is_certain: true }
    }

    fn likely(charset: Charset) -> Guess {
        Guess { charset, is_certain: false }
    }
}

/// The likeliest character set of `bytes`, or `None` if they do not look like text.
pub fn guess(bytes: &[u8]) -> Option<Guess> {
    if let Some(charset) = utf_16_by_its_mark(bytes) {
        return Some(Guess::certain(charset));
    }
    // A mark says that this is UTF-8, so it must not be taken for letters of another set.
    if bytes.starts_with(b"\xEF\xBB\xBF") && !is_utf_8(bytes) {
        return None;
    }
    // Writers in C often count the NUL that ends their string.
    let bytes = match bytes {
        [text @ .., 0] if text.len() >= MIN_NUL_ENDED_BYTES && !text.iter().any(is_odd_control) => text,
        _ => bytes,
    };
    let stated = stated_by_payment_code(bytes);
    if is_utf_8(bytes) {
        // Some writers put a few control bytes before their text. A NUL within it means binary.
        let controls = bytes.iter().filter(|byte| is_odd_control(byte)).count();
        return (!bytes.contains(&0) && controls * 3 <= bytes.len()).then(|| match bytes.is_ascii() {
            true => Guess::certain(Charset::ASCII),
            false => Guess { charset: Charset::UTF_8, is_certain: stated == Some(Charset::UTF_8) },
        });
    }
    if bytes.iter().any(is_odd_control) {
        return None;
    }
    match stated.filter(|charset| charset.decode(bytes).is_some()) {
        Some(charset) => Some(Guess::certain(charset)),
        None => likeliest_legacy_set(bytes).map(Guess::likely),
    }
}

/// The same for the byte segments of a symbol whose other segments are in the set `neighbor`.
pub fn guess_beside(bytes: &[u8], neighbor: Charset) -> Option<Guess> {
    if bytes.is_ascii() {
        Some(Guess::certain(Charset::ASCII))
    } else if is_utf_8(bytes) {
        Some(Guess::likely(Charset::UTF_8))
    } else if is_printable_in(neighbor, bytes) {
        Some(Guess::likely(neighbor))
    } else {
        guess(bytes)
    }
}

/// The same for a Han Xin symbol with no Chinese segment. Its writers use GB 18030 or Latin-1.
pub fn guess_for_han_xin(bytes: &[u8]) -> Option<Guess> {
    if is_utf_8(bytes) || bytes.iter().any(is_odd_control) {
        return guess(bytes);
    }
    let could_be_latin = !bytes.iter().any(|byte| (0x80..0xA0).contains(byte));
    // Common Chinese characters by themselves are shorter in a Chinese segment, so a writer would use one.
    let is_one_latin_word =
        Charset::LATIN_1.decode(bytes)?.chars().all(|letter| letter >= 'À' && letter.is_alphabetic());
    let looks_chinese = !could_be_latin || (is_mostly_unlike_latin(bytes) && !is_one_latin_word);
    if looks_chinese && is_printable_in(Charset::GB_18030, bytes) {
        Some(Guess::likely(Charset::GB_18030))
    } else if could_be_latin {
        Some(Guess::likely(Charset::LATIN_1))
    } else {
        guess(bytes)
    }
}

fn is_utf_8(bytes: &[u8]) -> bool {
    Charset::UTF_8.decode(bytes).is_some()
}

fn is_odd_control(byte: &u8) -> bool {
    byte.is_ascii_control() && !b"\t\n\r\x1C\x1D\x1E\x04".contains(byte)
}

fn is_printable_in(charset: Charset, bytes: &[u8]) -> bool {
    charset.decode(bytes).is_some_and(|text| !text.contains(likelihood::is_unprintable))
}

fn utf_16_by_its_mark(bytes: &[u8]) -> Option<Charset> {
    let (encoding, mark) = encoding_rs::Encoding::for_bom(bytes)?;
    let charset = Charset::web(encoding);
    let text = charset.decode(&bytes[mark..])?;
    let is_control = |letter: char| u8::try_from(letter).is_ok_and(|byte| is_odd_control(&byte));
    // Almost any bytes are valid UTF-16, so the text must also hold some ASCII.
    let is_text = text.contains(|letter: char| letter.is_ascii()) && !text.contains(is_control);
    (charset != Charset::UTF_8 && is_text).then_some(charset)
}

/// The set that the header of a European (EPC069-12) or Russian (GOST R 56042) payment code names.
fn stated_by_payment_code(bytes: &[u8]) -> Option<Charset> {
    match bytes.strip_prefix(b"ST0001").and_then(<[u8]>::first) {
        Some(b'1') => return Some(Charset::web(WINDOWS_1251)),
        Some(b'2') => return Some(Charset::UTF_8),
        Some(b'3') => return Some(Charset::web(KOI8_R)),
        _ => {}
    }
    let mut lines = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let (b"BCD", [b'0', _, _], &[digit @ b'1'..=b'8']) = (lines.next()?, lines.next()?, lines.next()?) else {
        return None;
    };
    // UTF-8, then parts 1, 2, 4, 5, 7, 10 and 15 of ISO 8859.
    const ECIS: [u32; 8] = [26, 3, 4, 6, 7, 9, 12, 17];
    let charset = Charset::from_eci(ECIS[usize::from(digit - b'1')])?;
    let uses_windows_signs = charset == Charset::LATIN_1 && !is_printable_in(charset, bytes);
    Some(if uses_windows_signs { Charset::web(WINDOWS_1252) } else { charset })
}

fn likeliest_legacy_set(bytes: &[u8]) -> Option<Charset> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let trust = DETECTOR_BITS_PER_BYTE * bytes.iter().filter(|byte| !byte.is_ascii()).count() as f32;

    let by_chance = 8.0 * bytes.len() as f32;
    let most_bits = by_chance - (bytes.len() as f32 - UNJUDGED_BYTES).min(MAX_TEXT_MARGIN);
    let (mut best, mut best_bits) = (None, f32::MAX);
    for (encoding, handicap) in USUAL_SETS.into_iter().chain([(detected, RARE_SET_BITS)]) {
        let Some(bits) = likelihood::bits(Charset::web(encoding), bytes).filter(|&bits| bits < most_bits)
        else {
            continue;
        };
        let weighed = bits + handicap - if encoding == detected { trust } else { 0.0 };
        if weighed < best_bits {
            (best, best_bits) = (Some(encoding), weighed);
        }
    }
    let is_latin_1 = best == Some(WINDOWS_1252) && is_printable_in(Charset::LATIN_1, bytes);
    if is_latin_1 { Some(Charset::LATIN_1) } else { best.map(Charset::web) }
}

/// Accented Latin letters stand alone or in pairs, and not right after a sign such as ¥ or §.
/// Ideographs come in longer runs, and GB 18030's kana, Greek and Cyrillic start with those signs.
fn is_mostly_unlike_latin(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii);
    let unlike = runs().filter(|run| matches!(run, [_, _, _, ..] | [0xA4..=0xA8, 0xA1..=0xFE]));
    2 * unlike.map(<[u8]>::len).sum::<usize>() > runs().map(<[u8]>::len).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_guessed(guess: fn(&[u8]) -> Option<Guess>, cases: &[(&str, &str)], is_certain: bool) {
        for (text, name) in cases {
            let bytes = name.parse::<Charset>().unwrap().encode(text).unwrap();
            let found = guess(&bytes).unwrap_or_else(|| panic!("{text} is taken for binary"));
            assert_eq!((&*found.charset.decode(&bytes).unwrap(), found.is_certain), (*text, is_certain));
        }
    }

    #[test]
    fn undeclared_text_is_told_apart() {
        let cases = [
            ("价格 €5", "utf-8"),
            ("Grüße aus Köln", "latin1"),
            ("ÄÖ café à 20°", "latin1"),
            ("MÜNCHEN", "latin1"),
            ("Süß", "latin1"),
            ("© 2026", "latin1"),
            ("it’s 5 €", "cp1252"),
            ("点茗荷テスト", "cp932"),
            ("ﾃﾞｻﾞｲﾝQR", "cp932"),
            ("No.1番 A棟", "cp932"),
            ("欢迎光临", "gbk"),
            ("歡迎光臨", "big5"),
            ("안녕하세요", "euc-kr"),
            ("Добро пожаловать", "cp1251"),
            ("Καλημέρα κόσμε", "cp1253"),
            ("Zażółć gęślą jaźń", "cp1250"),
            ("Dosya adı", "cp1254"),
            ("Příliš žluťoučký", "cp1250"),
            ("ul. Długa 5", "cp1250"),
            ("¿Qué es «esto»?", "latin1"),
            ("lunedì", "latin1"),
            ("Grüße\0", "latin1"),
        ];
        assert_guessed(guess, &cases, false);
    }

    #[test]
    fn text_may_state_its_own_set() {
        let cases = [
            ("BCD\r\n002\r\n4\r\nSCT\r\n\r\nĀbeļu", "iso-8859-4"),
            ("BCD\n001\n8\nSCT\n\n5 €", "iso-8859-15"),
            ("ST00013|Name=Я", "koi8-r"),
            ("\u{FEFF}Grüße", "utf-16le"),
            ("https://example.org\0", "ascii"),
        ];
        assert_guessed(guess, &cases, true);
    }

    #[test]
    fn han_xin_is_gb_18030_or_latin_1() {
        let cases = [("ト6739", "gb18030"), ("§\u{A0}5 Grüße", "latin1"), ("ÄÖÜß", "latin1")];
        assert_guessed(guess_for_han_xin, &cases, false);
    }

    #[test]
    fn binary_does_not_turn_into_text() {
        for bytes in [&[0xFF, 0x02, 0x91, 0x41][..], &[0; 9], b"AB\0", b"word\0\0", b"\xFF\xFEa\0\0\0"] {
            assert_eq!(guess(bytes), None, "{bytes:?}");
        }
        let mut random = fastrand::Rng::with_seed(1);
        for (length, most) in [(8, 200), (16, 5), (32, 0)] {
            let mut is_text = || guess(&(0..length).map(|_| random.u8(..)).collect::<Vec<_>>()).is_some();
            let count = (0..5000).filter(|_| is_text()).count();
            assert!(count <= most, "{count} of 5000 payloads of {length} bytes");
        }
    }
}
