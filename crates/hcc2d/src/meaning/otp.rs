//! The secrets of one-time passwords: `otpauth://totp/ISSUER:ACCOUNT?secret=...`

use super::Meaning;
use super::escapes::{joined, percent_decoded, percent_encoded};
use super::form::{Form, bad};
use super::links::{query_of, query_value};
use crate::error::Error;

pub(super) const FIELDS: [&str; 8] =
    ["issuer", "account", "secret", "algorithm", "digits", "period", "counter", "parameter"];

const KEYS: [&str; 6] = ["secret", "issuer", "algorithm", "digits", "period", "counter"];

/// These keys do not affect the codes, and would make an authenticator fetch a stranger's address.
const PICTURE_KEYS: [&str; 3] = ["image", "icon", "logo"];

pub(super) fn read(text: &str) -> Option<Meaning> {
    let (path, query) = text.strip_prefix("//")?.split_once('?')?;
    let (method, label) = path.split_once('/').unwrap_or((path, ""));
    let (method, label) = (method.to_ascii_lowercase(), percent_decoded(label));
    let (prefix, account) = label.split_once(':').unwrap_or(("", &label));
    let values = KEYS
        .map(|key| query_value(&if key == "issuer" { query.replace('+', " ") } else { query.into() }, key));
    // Any other parameter may change the codes, as `encoder=steam` does.
    let is_further =
        |key: &str| !KEYS.iter().chain(&PICTURE_KEYS).any(|known| known.eq_ignore_ascii_case(key));
    let further = query.split('&').filter_map(|pair| pair.split_once('=')).filter(|(key, _)| is_further(key));
    let further: Vec<(String, String)> =
        further.map(|(key, value)| (percent_encoded(key, ""), percent_decoded(value))).collect();
    let known = KEYS.into_iter().zip(values.iter().map(|value| &**value));
    let pairs: Vec<(&str, &str)> =
        known.clone().chain(further.iter().map(|(key, value)| (&**key, &**value))).collect();

    let link = format!("otpauth://{method}/{}{}", percent_encoded(&label, ":@"), query_of(&pairs));
    let names =
        [("issuer", if values[1].is_empty() { prefix } else { &values[1] }), ("account", account.trim())];
    let mut meaning =
        Meaning::with("otp", Some(link), names.into_iter().chain(known.filter(|(key, _)| *key != "issuer")));
    further.iter().for_each(|(key, value)| meaning.add("parameter", &format!("{key}={value}")));
    (matches!(&*method, "totp" | "hotp") && !values[0].is_empty()).then_some(meaning)
}

pub(super) fn write(form: &mut Form) -> Result<String, Error> {
    let (issuer, account) = (form.text("issuer"), form.needed("account")?);
    if let Some((name, _)) =
        [("issuer", &issuer), ("account", &account)].iter().find(|(_, own)| own.contains(':'))
    {
        return Err(bad(name, "cannot hold a colon"));
    }
    let secret = form.raw("secret").replace([' ', '-', '='], "").to_uppercase();
    if secret.is_empty() || !secret.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'2'..=b'7')) {
        return Err(bad("secret", "is needed, in Base32: the letters A to Z and the digits 2 to 7"));
    }
    let algorithm = form.choice("algorithm", &["SHA1", "SHA256", "SHA512"])?;
    let digits = form.choice("digits", &["5", "6", "7", "8", "9", "10"])?;
    let [period, counter] = ["period", "counter"].map(|name| match form.text(name) {
        number if number.bytes().all(|byte| byte.is_ascii_digit()) => Ok(number),
        _ => Err(bad(name, "must be a whole number")),
    });
    let (period, counter, further) = (period?, counter?, form.all(&["parameter"]));
    let mut pairs: Vec<(&str, &str)> =
        KEYS.into_iter().zip([&*secret, &issuer, algorithm, digits, &period, &counter]).collect();
    pairs.extend(further.iter().filter_map(|entry| entry.value.split_once('=')));
    let label = joined([&issuer, &account].map(|part| percent_encoded(part, "@")), ":");
    Ok(format!("otpauth://{}/{label}{}", if counter.is_empty() { "totp" } else { "hotp" }, query_of(&pairs)))
}
