//! Which letters the languages in Latin script use. Their code pages put different accents at the same bytes,
//! so a misreading gives letters that no one language has together.

use encoding_rs::{WINDOWS_1250, WINDOWS_1252, WINDOWS_1254};

use super::Charset;

/// What an accented letter costs, in bits, if a language has it often, seldom or never.
const OFTEN: f32 = 2.5;
const SELDOM: f32 = 5.5;
const NEVER: f32 = 11.0;

/// The plain letters in which languages differ most. Each costs a bit more in one that seldom has it.
const TELLING_LETTERS: &str = "cjkqvwyz";

/// A language's handicap in bits, its frequent accents, its rarer ones, and its telling letters.
type Language = (f32, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const WESTERN: &[Language] = &[
    (0.0, "äöüß", "é", "ckvwz"),        // German
    (0.0, "éèàê", "çôîâûùëïœ", "cqv"),  // French
    (0.0, "áéíóñ", "úü", "cjqvy"),      // Spanish
    (0.0, "ãáçéêíóõ", "úâôà", "cqv"),   // Portuguese
    (0.5, "àèìòù", "é", "cqvz"),        // Italian
    (0.5, "àéèíóò", "çúïü", "cqv"),     // Catalan
    (1.0, "ëéï", "èöü", "cjkvwz"),      // Dutch
    (0.5, "äåö", "é", "jkvy"),          // Swedish and Finnish
    (0.5, "æøå", "é", "jkvy"),          // Danish and Norwegian
    (4.0, "ðáíóþ", "éúýæö", "jkvy"),    // Icelandic
];

#[rustfmt::skip]
const CENTRAL: &[Language] = &[
    (0.0, "łęążśćó", "ńź", "cjkwyz"),         // Polish
    (0.0, "áíéěýčřžš", "ůúňťďľôä", "cjkvyz"), // Czech and Slovak
    (1.0, "áéíóöő", "üúű", "jkvyz"),          // Hungarian
    (0.5, "čšžć", "đ", "cjkvz"),              // Croatian and Slovene
];

const TURKISH: &[Language] = &[(0.0, "ıüşçğİö", "â", "ckvyz")];

/// For the rare sets, which only chardetng proposes.
const OTHERS: &[Language] = &[(0.0, "ąčęėįšųūžāēīķļņ", "", TELLING_LETTERS)];

/// The bits that the `accents` of `text` take, in the language of `charset` that suits it best.
pub(super) fn bits(charset: Charset, text: &str, accents: &[char]) -> f32 {
    let in_language = |&(handicap, often, seldom, telling): &Language| {
        let of_accent = |&accent: &char| {
            let is_in =
                |letters: &str| accent.to_lowercase().chain([accent]).any(|own| letters.contains(own));
            [(often, OFTEN), (seldom, SELDOM)].into_iter().find(|own| is_in(own.0)).map_or(NEVER, |own| own.1)
        };
        let is_foreign = |&letter: &char| TELLING_LETTERS.contains(letter) && !telling.contains(letter);
        let foreign = text.chars().map(|letter| letter.to_ascii_lowercase()).filter(is_foreign).count();
        handicap + accents.iter().map(of_accent).sum::<f32>() + foreign as f32
    };
    let languages: &[&[Language]] = match charset {
        _ if accents.is_empty() => return 0.0,
        _ if charset == Charset::web(WINDOWS_1252) => &[WESTERN],
        _ if charset == Charset::web(WINDOWS_1250) => &[CENTRAL],
        _ if charset == Charset::web(WINDOWS_1254) => &[TURKISH],
        _ => &[WESTERN, CENTRAL, OTHERS],
    };
    languages.iter().copied().flatten().map(in_language).fold(f32::MAX, f32::min)
}
