//! The ways in which these conventions escape their separators.

use hcc2d_decode::Charset;

/// The parts of `text` between the `separator`s that no backslash escapes. The escapes stay.
pub(super) fn split(text: &str, separator: char) -> Vec<&str> {
    let mut is_escaped = false;
    let is_separator = |letter: char| {
        let separates = letter == separator && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        separates
    };
    text.split(is_separator).collect()
}

/// Removes the backslashes that escape a separator, or one of the `further` signs. Among those, `n` is a line
/// break. Any other backslash stays, as many writers escape nothing.
pub(super) fn unescaped(text: &str, further: &str) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        let is_special = |next: &char| ";,:\\\"".contains(*next) || further.contains(*next);
        plain.push(match letters.next_if(|next| letter == '\\' && is_special(next)) {
            Some('n' | 'N') => '\n',
            escaped => escaped.unwrap_or(letter),
        });
    }
    plain
}

/// Puts a backslash before each backslash and each of the `signs`.
pub(super) fn escaped(text: &str, signs: &str) -> String {
    let escape =
        |letter: char| (letter == '\\' || signs.contains(letter)).then_some('\\').into_iter().chain([letter]);
    text.chars().flat_map(escape).collect()
}

/// The entries of a text like `KEY:value;KEY:value;;`. Each key is in capitals, and its value is still escaped.
pub(super) struct Entries<'a>(pub Vec<(String, &'a str)>);

impl<'a> Entries<'a> {
    pub fn of(text: &'a str) -> Entries<'a> {
        Entries::among(split(text, ';'))
    }

    pub fn among(parts: Vec<&'a str>) -> Entries<'a> {
        let entries = parts.into_iter().filter_map(|entry| entry.split_once(':'));
        Entries(entries.map(|(key, value)| (key.trim().to_ascii_uppercase(), value)).collect())
    }

    pub fn raw(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(own, _)| own == key).map(|&(_, value)| value)
    }

    pub fn plain(&self, key: &str) -> String {
        unescaped(self.raw(key).unwrap_or_default(), "")
    }
}

/// The parts that are not empty.
pub(super) fn joined(parts: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let parts = parts.into_iter().map(|part| part.as_ref().trim().to_string());
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

pub(crate) fn percent_decoded(text: &str) -> String {
    hex_decoded(text, b'%', None)
}

/// Replaces each `marker` and its two hexadecimal digits by the byte that they stand for.
pub(super) fn hex_decoded(text: &str, marker: u8, charset: Option<Charset>) -> String {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, others @ ..] = rest {
        let digit = |place: usize| char::from(*others.get(place)?).to_digit(16);
        let byte =
            digit(0).zip(digit(1)).filter(|_| *first == marker).map(|(high, low)| (16 * high + low) as u8);
        bytes.push(byte.unwrap_or(*first));
        rest = &others[if byte.is_some() { 2 } else { 0 }..];
    }
    // Older cards that name no character set are in Latin-1.
    let charsets = charset.into_iter().chain([Charset::UTF_8, Charset::LATIN_1]);
    charsets.filter_map(|charset| charset.decode(&bytes)).next().unwrap_or_default()
}

/// Percent-encodes `text` as one part of an address, except for letters, digits and the `kept` signs.
pub(crate) fn percent_encoded(text: &str, kept: &str) -> String {
    let is_plain =
        |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) || kept.as_bytes().contains(&byte);
    text.bytes()
        .map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
}
