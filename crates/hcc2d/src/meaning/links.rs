//! Links that are built from checked parts.

use super::escapes::percent_encoded;
use crate::text::is_dangerous;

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

/// The digits of a plain phone number. With `*` or `#` it is a command to the phone, and with `,` it dials on.
pub(super) fn dialled(number: &str) -> Option<String> {
    let digits: String = number.chars().filter(|&letter| !" -.()/".contains(letter)).collect();
    let rest = digits.strip_prefix('+').unwrap_or(&digits);
    (!rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

/// Only what is shown goes into the link. A hidden copy or an attachment does not.
pub(super) fn mail_link(to: &str, subject: &str, body: &str) -> Option<String> {
    let is_plain =
        to.contains('@') && !to.contains(|letter: char| letter.is_whitespace() || is_dangerous(letter));
    is_plain.then(|| {
        format!("mailto:{}{}", percent_encoded(to, "@,+"), query_of(&[("subject", subject), ("body", body)]))
    })
}
