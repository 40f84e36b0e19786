//! vCard and iCalendar, which share their form: lines of `NAME;PARAMETER=value:value`.

use super::escapes::{hex_decoded, split, unescaped};
use super::{Export, Meaning};

/// The keys that are shown, and the names of their fields. MECARD has the same keys.
const KEYS: [(&str, &str); 15] = [
    ("FN", "name"),
    ("NICKNAME", "nickname"),
    ("ORG", "organisation"),
    ("TITLE", "job"),
    ("TEL", "phone"),
    ("EMAIL", "email"),
    ("ADR", "address"),
    ("URL", "web"),
    ("BDAY", "birthday"),
    ("NOTE", "note"),
    ("SUMMARY", "title"),
    ("DTSTART", "start"),
    ("DTEND", "end"),
    ("LOCATION", "location"),
    ("DESCRIPTION", "description"),
];

pub(super) fn field_name(key: &str) -> Option<&'static str> {
    KEYS.iter().find(|(own, _)| *own == key).map(|&(_, name)| name)
}

/// The parts that are not empty.
pub(super) fn joined<'a>(parts: impl Iterator<Item = &'a String>, separator: &str) -> String {
    parts.map(|part| part.trim()).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

struct Line {
    /// In capitals, and without its group.
    key: String,
    parameters: String,
    value: String,
}

fn is_quoted_printable(line: &str) -> bool {
    line.split(':').next().is_some_and(|head| head.to_ascii_uppercase().contains("QUOTED-PRINTABLE"))
}

fn lines(text: &str) -> Vec<Line> {
    let mut whole: Vec<String> = Vec::new();
    for line in text.split(['\r', '\n']).filter(|line| !line.is_empty()) {
        match (whole.last_mut(), line.strip_prefix([' ', '\t'])) {
            (Some(last), _) if last.ends_with('=') && is_quoted_printable(last) => {
                last.pop();
                last.push_str(line);
            }
            (Some(last), Some(more)) => last.push_str(more),
            _ => whole.push(line.into()),
        }
    }
    let parse = |line: &String| {
        // A parameter in quotes may hold a colon.
        let mut is_quoted = false;
        let (head, value) = line.split_once(|letter| {
            is_quoted ^= letter == '"';
            letter == ':' && !is_quoted
        })?;
        let (key, parameters) = head.split_once(';').unwrap_or((head, ""));
        let value = if is_quoted_printable(line) { hex_decoded(value, b'=') } else { value.into() };
        Some(Line { key: key.rsplit('.').next()?.to_ascii_uppercase(), parameters: parameters.into(), value })
    };
    whole.iter().filter_map(parse).collect()
}

/// The first contact or event in `text`.
pub(super) fn card(text: &str) -> Option<Meaning> {
    let lines = lines(text);
    let begins =
        |line: &Line, part: &str| line.key == "BEGIN" && line.value.trim().eq_ignore_ascii_case(part);
    let first = lines.iter().position(|line| begins(line, "VCARD") || begins(line, "VEVENT"))?;
    let is_contact = begins(&lines[first], "VCARD");
    let mut meaning = Meaning::new(if is_contact { "contact" } else { "event" });
    let mut depth = 0;
    for Line { key, parameters, value } in &lines[first + 1..] {
        let parts: Vec<String> = split(value, ';').iter().map(|part| unescaped(part, true)).collect();
        match &**key {
            "END" if depth == 0 => break,
            // An event's alarm has a description of its own.
            "BEGIN" => depth += 1,
            "END" => depth -= 1,
            _ if depth > 0 => {}
            "N" if !lines.iter().any(|line| line.key == "FN" && !line.value.is_empty()) => {
                // Family name, given name, further names, prefix and suffix.
                meaning.add("name", &joined([3, 1, 2, 0, 4].iter().filter_map(|&part| parts.get(part)), " "));
            }
            key => {
                let plain = match key {
                    "ADR" | "ORG" => joined(parts.iter(), ", "),
                    "DTSTART" | "DTEND" | "BDAY" => moment(value.trim(), parameters),
                    "TEL" => value.trim_start_matches("tel:").into(),
                    _ => unescaped(value, true),
                };
                field_name(key).into_iter().for_each(|name| meaning.add(name, &plain));
            }
        }
    }
    let text: String =
        text.split(['\r', '\n']).filter(|line| !line.is_empty()).flat_map(|line| [line, "\r\n"]).collect();
    // Calendars refuse an event by itself, which is how most symbols hold it.
    let text = match !is_contact && first == 0 {
        true => format!("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//hcc2d//EN\r\n{text}END:VCALENDAR\r\n"),
        false => text,
    };
    meaning.export = Some(Export { name: if is_contact { "contact.vcf" } else { "event.ics" }.into(), text });
    Some(meaning)
}

/// `20261224T183000Z` as `2026-12-24 18:30 UTC`. What has no such form stays as it is.
fn moment(value: &str, parameters: &str) -> String {
    let (date, time) = value.split_once('T').unwrap_or((value, ""));
    let are_digits =
        |text: &str, count: usize| text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit());
    if !are_digits(date, 8) || !(time.is_empty() || are_digits(time.trim_end_matches('Z'), 6)) {
        return value.into();
    }
    let zone =
        parameters.split(';').find_map(|parameter| parameter.strip_prefix("TZID=")).unwrap_or_default();
    let clock = time.get(..2).map(|hour| format!("{hour}:{}", &time[2..4])).unwrap_or_default();
    let date = format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]);
    joined([date, clock, if time.ends_with('Z') { "UTC" } else { zone.trim_matches('"') }.into()].iter(), " ")
}

/// The vCard of a contact that came in another form. `name` is the family name, and then the others.
pub(super) fn vcard_of(contact: &Meaning, name: &[String]) -> Export {
    let escaped = |value: &str| {
        let value = value.replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,");
        value.replace("\r\n", "\n").replace(['\r', '\n'], "\\n")
    };
    let [family, given] = [0, 1].map(|part| name.get(part).map(|part| escaped(part)).unwrap_or_default());
    let mut text = format!("BEGIN:VCARD\r\nVERSION:3.0\r\nN:{family};{given};;;\r\n");
    for field in &contact.fields {
        let key = KEYS.iter().find(|(_, name)| *name == field.name).map_or("NOTE", |(key, _)| key);
        // The third part of an address is its street.
        text += &format!("{key}:{}{}\r\n", if key == "ADR" { ";;" } else { "" }, escaped(&field.value));
    }
    Export { name: "contact.vcf".into(), text: text + "END:VCARD\r\n" }
}
