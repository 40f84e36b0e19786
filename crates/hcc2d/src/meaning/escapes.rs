//! The ways in which these conventions hide their separators.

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

/// Without the backslashes that escape a separator, or a line break if `has_breaks`.
/// Any other backslash stays, as many writers escape nothing.
pub(super) fn unescaped(text: &str, has_breaks: bool) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        let is_special = |next: &char| ";,:\\\"".contains(*next) || (has_breaks && matches!(next, 'n' | 'N'));
        plain.push(match letters.next_if(|next| letter == '\\' && is_special(next)) {
            Some('n' | 'N') => '\n',
            escaped => escaped.unwrap_or(letter),
        });
    }
    plain
}

/// With each `marker` and its two hexadecimal digits as the byte that they stand for.
pub(super) fn hex_decoded(text: &str, marker: u8) -> String {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, others @ ..] = rest {
        let digit = |place: usize| char::from(*others.get(place)?).to_digit(16);
        let byte =
            digit(0).zip(digit(1)).filter(|_| *first == marker).map(|(high, low)| (16 * high + low) as u8);
        bytes.push(byte.unwrap_or(*first));
        rest = &others[if byte.is_some() { 2 } else { 0 }..];
    }
    // Older cards are in Latin-1.
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
}

/// As one part of an address, with all escaped but letters, digits and the `kept` signs.
pub(super) fn percent_encoded(text: &str, kept: &str) -> String {
    let is_plain =
        |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) || kept.as_bytes().contains(&byte);
    text.bytes()
        .map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
}
