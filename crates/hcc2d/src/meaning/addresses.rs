//! Texts that are an address: of a page, a mailbox, a phone, a place or a one-time password.

use super::Meaning;
use super::escapes::{hex_decoded, percent_encoded};
use super::links::{dialled, mail_link, query_of, web_link};

/// The decoded value of `key` in an address's query.
fn query_value(query: &str, key: &str) -> String {
    let mut pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    pairs
        .find(|(own, _)| own.eq_ignore_ascii_case(key))
        .map(|(_, value)| hex_decoded(value, b'%'))
        .unwrap_or_default()
}

pub(super) fn web(text: &str) -> Option<Meaning> {
    let mut meaning = Meaning { link: Some(web_link(text)?), ..Meaning::new("web") };
    meaning.add("web", text);
    Some(meaning)
}

pub(super) fn phone(text: &str) -> Option<Meaning> {
    let number = hex_decoded(text.trim_start_matches('/').trim(), b'%');
    let mut meaning =
        Meaning { link: dialled(&number).map(|digits| format!("tel:{digits}")), ..Meaning::new("phone") };
    meaning.add("phone", &number);
    number.contains(|letter: char| letter.is_ascii_digit()).then_some(meaning)
}

/// `NUMBER?body=TEXT`, with `&` or `;` in place of `?` as iPhones once wanted, or `NUMBER:TEXT`.
pub(super) fn sms(text: &str) -> Option<Meaning> {
    let (number, rest) = text.split_at(text.find([':', '?', '&', ';']).unwrap_or(text.len()));
    let number = hex_decoded(number.trim(), b'%');
    let message = rest
        .strip_prefix(':')
        .map_or_else(|| query_value(rest.trim_start_matches(['?', '&', ';']), "body"), Into::into);
    let link = dialled(&number).map(|digits| format!("sms:{digits}{}", query_of(&[("body", &message)])));
    let mut meaning = Meaning { link, ..Meaning::new("sms") };
    meaning.add("phone", &number);
    meaning.add("message", &message);
    (number.is_empty() || number.contains(|letter: char| letter.is_ascii_digit())).then_some(meaning)
}

pub(super) fn email(to: &str, subject: &str, body: &str) -> Meaning {
    let mut meaning = Meaning { link: mail_link(to, subject, body), ..Meaning::new("email") };
    [("email", to), ("subject", subject), ("message", body)]
        .into_iter()
        .for_each(|(name, value)| meaning.add(name, value));
    meaning
}

pub(super) fn mailto(text: &str) -> Option<Meaning> {
    let (to, query) = text.split_once('?').unwrap_or((text, ""));
    Some(email(hex_decoded(to, b'%').trim(), &query_value(query, "subject"), &query_value(query, "body")))
}

/// `LATITUDE,LONGITUDE`, perhaps with a height, parameters, and a place to search for.
pub(super) fn place(text: &str) -> Option<Meaning> {
    let (position, query) = text.split_once('?').unwrap_or((text, ""));
    let mut numbers = position.split([',', ';']).map(str::trim);
    // Whole degrees and a fraction are checked as text, as a number would not come back with the same digits.
    let mut degrees = |most: u8| {
        let number = numbers.next()?;
        let digits = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
        let is_plain = [whole, fraction]
            .iter()
            .all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()));
        let is_in_range =
            (whole.parse::<u8>().ok()?, fraction.bytes().any(|digit| digit != b'0')) <= (most, false);
        (is_plain && is_in_range).then(|| number.trim_start_matches('+'))
    };
    let (latitude, longitude, search) =
        (degrees(90)?, degrees(180)?, query_value(&query.replace('+', " "), "q"));
    let link = Some(format!("geo:{latitude},{longitude}{}", query_of(&[("q", &search)])));
    let mut meaning = Meaning { link, ..Meaning::new("place") };
    [("latitude", latitude), ("longitude", longitude), ("search", &search)]
        .into_iter()
        .for_each(|(name, value)| meaning.add(name, value));
    Some(meaning)
}

/// `//totp/ISSUER:ACCOUNT?secret=...`
pub(super) fn one_time_password(text: &str) -> Option<Meaning> {
    let (path, query) = text.strip_prefix("//")?.split_once('?')?;
    let (method, label) = path.split_once('/').unwrap_or((path, ""));
    let (method, label) = (method.to_ascii_lowercase(), hex_decoded(label, b'%'));
    let (prefix, account) = label.split_once(':').unwrap_or(("", &label));
    let keys = ["secret", "issuer", "algorithm", "digits", "period", "counter"];
    let values = keys
        .map(|key| query_value(&if key == "issuer" { query.replace('+', " ") } else { query.into() }, key));
    let pairs: Vec<(&str, &str)> = keys.into_iter().zip(values.iter().map(|value| &**value)).collect();

    let link = format!("otpauth://{method}/{}{}", percent_encoded(&label, ":@"), query_of(&pairs));
    let mut meaning = Meaning { link: Some(link), ..Meaning::new("otp") };
    meaning.add("issuer", if values[1].is_empty() { prefix } else { &values[1] });
    meaning.add("account", account.trim());
    pairs.iter().filter(|(key, _)| *key != "issuer").for_each(|(key, value)| meaning.add(key, value));
    (matches!(&*method, "totp" | "hotp") && !values[0].is_empty()).then_some(meaning)
}
