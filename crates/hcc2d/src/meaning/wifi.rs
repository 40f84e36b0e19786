//! Wi-Fi codes, as ZXing defined them and as the WPA3 specification does.

use super::Meaning;
use super::escapes::{Entries, escaped, percent_decoded, unescaped};
use super::form::{Form, bad};
use crate::error::Error;

pub(super) const FIELDS: [&str; 8] =
    ["network", "password", "identity", "anonymous_identity", "eap", "phase2", "security", "hidden"];

/// The keys of the first six fields, which are plain text.
const KEYS: [&str; 6] = ["S", "P", "I", "A", "E", "PH2"];

const MAX_NETWORK_BYTES: usize = 32;

pub(super) fn read(text: &str) -> Option<Meaning> {
    // Only the WPA3 specification has these two keys. There, a backslash is itself, and `%` is the escape.
    let is_uri = |entries: &Entries| entries.raw("R").or(entries.raw("K")).is_some();
    let literal = Entries::among(text.split(';').collect());
    let is_encoded = is_uri(&Entries::of(text));
    let entries = if is_encoded { literal } else { Entries::of(text) };
    let value = |key: &str| {
        let raw = entries.raw(key).unwrap_or_default();
        // Quotes keep a name of hexadecimal digits from being taken for bytes. Around anything else, they are
        // part of the name.
        let quoted = raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        match quoted.filter(|inner| inner.bytes().all(|byte| byte.is_ascii_hexdigit())) {
            Some(digits) => digits.into(),
            None if is_encoded => percent_decoded(raw),
            // Routers escape two more signs than they should.
            None => unescaped(raw, "/'"),
        }
    };
    let (security, mut meaning) = (value("T"), Meaning::new("wifi"));
    let is_open = security.eq_ignore_ascii_case("nopass");
    for (key, name) in KEYS.into_iter().zip(FIELDS).filter(|&(key, _)| !(is_open && key == "P")) {
        meaning.add(name, &value(key));
    }
    meaning.add("security", if is_open { "none" } else { &security });
    meaning.add("hidden", if value("H").eq_ignore_ascii_case("true") { "yes" } else { "" });
    meaning.get("network").is_some().then_some(meaning)
}

pub(super) fn write(form: &mut Form) -> Result<String, Error> {
    let network = form.needed("network")?;
    if network.len() > MAX_NETWORK_BYTES {
        return Err(bad("network", format!("has {MAX_NETWORK_BYTES} bytes at most, not {}", network.len())));
    }
    let values: Vec<String> =
        [network].into_iter().chain(FIELDS[1..KEYS.len()].iter().map(|name| form.text(name))).collect();
    let (has_password, has_eap) = (!values[1].is_empty(), !values[4].is_empty());
    let security = match form
        .choice("security", &["WPA", "WPA2", "WPA3", "SAE", "WEP", "WPA2-EAP", "none", "nopass"])?
    {
        "none" | "nopass" if has_password => {
            return Err(bad("password", "cannot be given if the security is none"));
        }
        "" if has_eap => "WPA2-EAP",
        "" if has_password => "WPA",
        "" | "none" | "nopass" => "nopass",
        security if !has_password && !has_eap => {
            return Err(bad("password", format!("is needed with {security}")));
        }
        security => security,
    };
    let is_hidden = matches!(form.choice("hidden", &["yes", "no", "true", "false"])?, "yes" | "true");
    let given = KEYS.iter().zip(&values).filter(|(_, value)| !value.is_empty());
    let entries: String = given.map(|(key, value)| format!("{key}:{};", escaped(value, ";,:\""))).collect();
    Ok(format!("WIFI:T:{security};{entries}{};", if is_hidden { "H:true;" } else { "" }))
}
