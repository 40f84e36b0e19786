//! Conventions of the form `KEY:value;KEY:value;;`: Wi-Fi codes, MECARD and MATMSG.

use super::escapes::{split, unescaped};
use super::{Meaning, addresses, cards};

/// Each key in capitals, with its value still escaped.
fn entries(text: &str) -> Vec<(String, &str)> {
    let entries = split(text, ';').into_iter().filter_map(|entry| entry.split_once(':'));
    entries.map(|(key, value)| (key.trim().to_ascii_uppercase(), value)).collect()
}

fn value_of(entries: &[(String, &str)], key: &str) -> String {
    entries.iter().find(|(own, _)| own == key).map(|(_, value)| unescaped(value, false)).unwrap_or_default()
}

pub(super) fn wifi(text: &str) -> Option<Meaning> {
    let (entries, mut meaning) = (entries(text), Meaning::new("wifi"));
    for (key, name) in [("S", "network"), ("P", "password"), ("I", "identity")] {
        // Quotes keep a name of hexadecimal digits from being taken for bytes. Around anything else, they belong.
        let quoted = entries
            .iter()
            .find(|(own, _)| own == key)
            .and_then(|(_, value)| value.strip_prefix('"')?.strip_suffix('"'));
        let digits = quoted.filter(|inner| inner.bytes().all(|byte| byte.is_ascii_hexdigit()));
        meaning.add(name, &digits.map_or_else(|| value_of(&entries, key), Into::into));
    }
    let security = value_of(&entries, "T");
    meaning.add("security", if security.eq_ignore_ascii_case("nopass") { "none" } else { &security });
    meaning.add("hidden", if value_of(&entries, "H").eq_ignore_ascii_case("true") { "yes" } else { "" });
    meaning.get("network").is_some().then_some(meaning)
}

pub(super) fn contact(text: &str) -> Option<Meaning> {
    let (mut meaning, mut family_first) = (Meaning::new("contact"), Vec::new());
    for (key, value) in entries(text) {
        let parts: Vec<String> = split(value, ',').iter().map(|part| unescaped(part.trim(), false)).collect();
        let plain = unescaped(value, false);
        match &*key {
            "N" => {
                meaning.add("name", &cards::joined(parts.iter().rev(), " "));
                family_first = parts;
            }
            "ADR" => meaning.add("address", &cards::joined(parts.iter(), ", ")),
            "TEL" | "TEL-AV" => meaning.add("phone", &plain),
            key => cards::field_name(key).into_iter().for_each(|name| meaning.add(name, &plain)),
        }
    }
    meaning.export = Some(cards::vcard_of(&meaning, &family_first));
    Some(meaning)
}

pub(super) fn email(text: &str) -> Option<Meaning> {
    let entries = entries(text);
    let [to, subject, body] = ["TO", "SUB", "BODY"].map(|key| value_of(&entries, key));
    Some(addresses::email(&to, &subject, &body))
}
