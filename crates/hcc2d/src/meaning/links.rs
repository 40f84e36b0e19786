//! Links that are built from checked parts.

use super::escapes::{percent_decoded, percent_encoded};
use crate::text::is_dangerous;

/// The decoded value of `key` in an address's query.
pub(super) fn query_value(query: &str, key: &str) -> String {
    let mut pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    pairs
        .find(|(own, _)| own.eq_ignore_ascii_case(key))
        .map(|(_, value)| percent_decoded(value))
        .unwrap_or_default()
}

/// `?key=value&...`, of the values that are not empty.
pub(super) fn query_of(pairs: &[(&str, &str)]) -> String {
    let given = pairs.iter().filter(|(_, value)| !value.is_empty()).enumerate();
    given
        .map(|(number, (key, value))| {
            format!("{}{key}={}", if number == 0 { '?' } else { '&' }, percent_encoded(value, ""))
        })
        .collect()
}

/// An address that starts with `http://`, `https://` or `www.`, and hides nothing.
pub(super) fn web_link(text: &str) -> Option<String> {
    let after = |start: &str| {
        text.split_at_checked(start.len())
            .filter(|(own, _)| own.eq_ignore_ascii_case(start))
            .map(|(_, rest)| rest)
    };
    let is_bare = after("www.").is_some_and(|rest| {
        rest.split(['/', '?', '#'])
            .next()
            .is_some_and(|host| host.trim_matches('.').contains('.') && !host.contains('@'))
    });
    let (scheme, rest) = match (after("https://"), after("http://")) {
        (Some(rest), _) => ("https", rest),
        (_, Some(rest)) => ("http", rest),
        _ => ("https", is_bare.then_some(text)?),
    };
    let is_plain = !rest.contains(|letter: char| letter.is_whitespace() || is_dangerous(letter));
    (is_plain && !rest.is_empty()).then(|| format!("{scheme}://{rest}"))
}

/// The digits of a plain phone number. One with `*` or `#` is a command to the phone, and one with `,` dials
/// further digits.
pub(super) fn dialled(number: &str) -> Option<String> {
    // In +44 (0)20, the 0 is for callers within the country, who leave out the +44.
    let is_international = number.trim_start().starts_with('+') || number.starts_with("00");
    let number = if is_international { number.replacen("(0)", "", 1) } else { number.into() };
    let is_filler = |letter: char| letter.is_whitespace() || "-.()/\u{2011}\u{2013}".contains(letter);
    let digits = number.replace(is_filler, "");
    let rest = digits.strip_prefix('+').unwrap_or(&digits);
    (!rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

/// A number without the parameters of RFC 3966, and its extension. A context that is a prefix goes before it.
pub(super) fn number_and_extension(text: &str) -> (String, &str) {
    let (number, parameters) =
        text.split_once(';').filter(|(_, rest)| rest.contains('=')).unwrap_or((text, ""));
    let parameter = |key: &str| {
        let mut pairs = parameters.split(';').filter_map(|pair| pair.split_once('='));
        pairs.find(|(own, _)| own.eq_ignore_ascii_case(key)).map_or("", |(_, value)| value)
    };
    let prefix =
        Some(parameter("phone-context")).filter(|own| own.starts_with('+') && !number.starts_with('+'));
    (prefix.map_or(number.into(), |prefix| format!("{prefix}-{number}")), parameter("ext"))
}

pub(super) fn phone_link(text: &str) -> Option<String> {
    Some(match number_and_extension(text) {
        (number, "") => format!("tel:{}", dialled(&number)?),
        (number, extension) => format!("tel:{};ext={}", dialled(&number)?, dialled(extension)?),
    })
}

/// The addresses without spaces around their commas, if each is plain.
pub(super) fn mailboxes(list: &str) -> Option<String> {
    let is_plain = |address: &&str| {
        let is_whole =
            address.split_once('@').is_some_and(|(user, host)| !user.is_empty() && !host.is_empty());
        is_whole && !address.contains(|letter: char| letter.is_whitespace() || is_dangerous(letter))
    };
    let addresses: Vec<&str> = list.split(',').map(str::trim).collect();
    addresses.iter().all(is_plain).then(|| addresses.join(","))
}

/// Only what is shown to the user goes into the link. A blind copy or an attachment does not.
pub(super) fn mail_link(to: &str, query: &[(&str, &str)]) -> Option<String> {
    Some(format!("mailto:{}{}", percent_encoded(&mailboxes(to)?, "@,+"), query_of(query)))
}
