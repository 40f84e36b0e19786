//! How surprising bytes are as text in one character set, in bits. Random bytes take eight each.
//!
//! The model knows no words. It knows which characters of a set are common, and which do not stand
//! side by side. That is enough to tell a label of a few characters from its misreadings.

use encoding_rs::{BIG5, EUC_KR, GBK};

use super::{Charset, languages};

/// The signs that Western text has most.
const COMMON_SIGNS: &str = "€£°©®‘’“”„–—…•·№§×º½\u{A0}";

/// A kind of character. The cost of a character is that of its class after the one before, and
/// then that of the character within its class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Space,
    Digit,
    Punctuation,
    Sign,
    Latin,
    Accented,
    /// Cyrillic, Greek, Hebrew, Arabic or Thai.
    Alphabet,
    /// Any character of two bytes or more.
    EastAsian,
    HalfWidthKana,
}

/// `None` if the bytes are not printable text in `charset`.
pub(super) fn bits(charset: Charset, bytes: &[u8]) -> Option<f32> {
    let text = charset.decode(bytes).filter(|text| !text.contains(is_unprintable))?;
    let (mut total, mut last_letter, mut last_class) = (0.0, ' ', Class::Space);
    let mut accents = Vec::new();
    for (letter, code) in text.chars().zip(charset.characters(bytes)) {
        let (class, within_class) = match letter {
            _ if letter.is_ascii() => ascii(letter),
            _ if charset.is_single_byte() => single_byte(letter),
            _ => east_asian(charset, letter, code),
        };
        total += class_after(last_class, class) + within_class + case_after(last_letter, letter);
        accents.extend((class == Class::Accented).then_some(letter));
        (last_letter, last_class) = (letter, class);
    }
    Some(total + languages::bits(charset, &text, &accents))
}

/// Control codes outside ASCII, and codes that a set leaves to private use.
pub(super) fn is_unprintable(letter: char) -> bool {
    matches!(letter, '\u{80}'..='\u{9F}' | '\u{E000}'..='\u{F8FF}')
}

fn ascii(letter: char) -> (Class, f32) {
    match letter.to_ascii_lowercase() {
        'j' | 'q' | 'w' | 'x' | 'y' | 'z' => (Class::Latin, 6.0),
        'a'..='z' => (Class::Latin, 4.2),
        '0'..='9' => (Class::Digit, 3.3),
        ' ' => (Class::Space, 0.2),
        '\n' | '\r' => (Class::Space, 3.5),
        '.' | ',' | ':' | ';' | '-' | '/' | '=' | '(' | ')' | '\'' => (Class::Punctuation, 3.3),
        '\t' | '!'..='~' => (Class::Punctuation, 7.0),
        _ => (Class::Sign, 7.0),
    }
}

fn single_byte(letter: char) -> (Class, f32) {
    match letter.to_lowercase().next().unwrap_or(letter) {
        // In the Central European set, these bytes are the letters Ť, ť and ż.
        '«' | '»' | '¿' => (Class::Punctuation, 4.0),
        _ if COMMON_SIGNS.contains(letter) => (Class::Punctuation, 6.5),
        // What these cost depends on the language.
        'ß'..='ö' | 'ø'..='ž' | 'i' => (Class::Accented, 0.0),
        'а'..='я' | 'ά'..='ώ' | 'і' => (Class::Alphabet, 4.7),
        'ѐ'..='ӿ' => (Class::Alphabet, 9.0),
        '\u{5D0}'..='\u{5EA}' | '\u{621}'..='\u{64A}' => (Class::Alphabet, 4.7),
        '\u{E01}'..='\u{E4C}' => (Class::Alphabet, 5.7),
        _ => (Class::Sign, 5.0),
    }
}

/// Each of these sets lists its common ideographs first, and the rare ones after them.
fn east_asian(charset: Charset, letter: char, code: &[u8]) -> (Class, f32) {
    const COMMON: f32 = 11.5;
    const RARE: f32 = 19.0;
    let is = |encoding| charset == Charset::web(encoding);
    let within_class = match (letter, code) {
        // The mark that voices the kana before it.
        ('\u{FF9E}', [_]) => return (Class::HalfWidthKana, 3.0),
        ('ｦ'..='ｰ', [_]) => return (Class::HalfWidthKana, 6.5),
        ('ｱ'..='\u{FF9F}', [_]) => return (Class::HalfWidthKana, 5.2),
        (_, [_]) => return (Class::Sign, 5.0),
        ('ぁ'..='ー', _) if charset.is_shift_jis() => 7.5,
        ('\u{3000}'..='】' | '！'..='～' | '…', _) => COMMON,
        ('一'..='\u{9FFF}', &[lead, trail]) => {
            let is_common = match lead {
                _ if charset.is_shift_jis() => (0x88..=0x98).contains(&lead),
                _ if is(GBK) => (0xB0..=0xD7).contains(&lead) && trail >= 0xA1,
                _ if is(BIG5) => (0xA4..=0xC6).contains(&lead),
                _ if is(EUC_KR) => false,
                _ => (0xB0..=0xCF).contains(&lead),
            };
            if is_common { COMMON } else { RARE }
        }
        ('가'..='힣', &[0xB0..=0xFF, 0xA1..=0xFF]) => hangul(letter),
        ('ぁ'..='ー' | '①'..='⑳' | '㈱', _) => 15.0,
        _ => RARE,
    };
    (Class::EastAsian, within_class)
}

/// Most Korean syllables end in a vowel or in one of six consonants, and the rest are rare.
fn hangul(syllable: char) -> f32 {
    const ENDINGS: u32 = 28;
    let is_usual = matches!((u32::from(syllable) - u32::from('가')) % ENDINGS, 0 | 1 | 4 | 8 | 16 | 17 | 21);
    if is_usual { 10.5 } else { 14.0 }
}

fn class_after(before: Class, class: Class) -> f32 {
    use Class::*;
    match (before, class) {
        (_, Sign) => 9.0,
        (_, Space) => 2.5,
        (_, Punctuation) => 3.5,
        (Accented, Accented) => 5.5,
        (Accented, Latin) => 0.7,
        (Latin | Space | Punctuation, Accented) => 3.5,
        _ if before == class => 0.5,
        (Space | Punctuation | Sign, HalfWidthKana) => 3.8,
        (Space | Punctuation | Sign, _) => 2.2,
        (Digit, _) | (_, Digit) => 5.0,
        (Alphabet, _) | (_, Alphabet) => 11.0,
        _ => 7.0,
    }
}

/// Capitals start words or fill them, and seldom follow a small letter.
fn case_after(before: char, letter: char) -> f32 {
    let follows_small = before.is_lowercase() && before != 'ß';
    match letter {
        _ if letter.is_uppercase() && follows_small => {
            if letter.is_ascii() {
                6.0
            } else {
                9.0
            }
        }
        _ if letter.is_uppercase() => {
            if before.is_uppercase() {
                0.7
            } else {
                1.5
            }
        }
        _ if letter.is_lowercase() && before.is_uppercase() => 1.0,
        _ => 0.0,
    }
}
