//! Contacts: vCard, NTT DoCoMo's MECARD and ZXing's BIZCARD.

use super::addresses::check;
use super::cards::{self, Line, escaped_text};
use super::escapes::{Entries, joined, split, unescaped};
use super::form::{Form, bad};
use super::moment::Moment;
use super::{Export, Meaning};
use crate::error::Error;

pub(super) const FIELDS: [&str; 10] =
    ["name", "nickname", "organisation", "job", "phone", "email", "address", "web", "birthday", "note"];

/// The key of each of those fields in a vCard. MECARD uses the same keys.
const KEYS: [&str; 10] = ["FN", "NICKNAME", "ORG", "TITLE", "TEL", "EMAIL", "ADR", "URL", "BDAY", "NOTE"];

/// Each label, with vCard's word for it.
const LABELS: [(&str, &str); 5] =
    [("work", "WORK"), ("home", "HOME"), ("mobile", "CELL"), ("fax", "FAX"), ("pager", "PAGER")];

fn field_name(key: &str) -> Option<&'static str> {
    KEYS.iter().position(|&own| own == key).map(|place| FIELDS[place])
}

fn birthday(value: &str) -> String {
    Moment::stored(value, None).map_or(value.into(), |moment| moment.to_string())
}

pub(super) fn read(lines: &[&Line]) -> Meaning {
    let mut meaning = Meaning::new("contact");
    let has_full_name = lines.iter().any(|line| line.key == "FN" && !line.value.is_empty());
    for line in lines {
        let (name, value) = match &*line.key {
            // Family name, given name, further names, prefix and suffix.
            "N" if !has_full_name => {
                let parts = line.parts();
                (Some("name"), joined([3, 1, 2, 0, 4].iter().filter_map(|&part| parts.get(part)), " "))
            }
            key @ ("ADR" | "ORG") => (field_name(key), joined(line.parts(), ", ")),
            "BDAY" => (Some("birthday"), birthday(line.value.trim())),
            "TEL" => (Some("phone"), line.text().trim_start_matches("tel:").into()),
            key => (field_name(key), line.text()),
        };
        let label =
            joined(LABELS.iter().filter(|(_, word)| line.has_word(word)).map(|(label, _)| label), " ");
        name.iter().for_each(|name| meaning.add_labelled(name, &value, &label));
    }
    meaning
}

pub(super) fn export(lines: &[Line]) -> Export {
    Export { name: "contact.vcf".into(), text: cards::file_of(lines) }
}

pub(super) fn read_mecard(text: &str) -> Option<Meaning> {
    let (mut meaning, mut family_first) = (Meaning::new("contact"), Vec::new());
    for (key, value) in Entries::of(text).0 {
        let parts: Vec<String> = split(value, ',').iter().map(|part| unescaped(part.trim(), "")).collect();
        let plain = unescaped(value, "");
        match &*key {
            "N" => {
                meaning.add("name", &joined(parts.iter().rev(), " "));
                family_first = parts;
            }
            "ADR" => meaning.add("address", &joined(parts, ", ")),
            "TEL-AV" => meaning.add("phone", &plain),
            "BDAY" => meaning.add("birthday", &birthday(&plain)),
            key => field_name(key).into_iter().for_each(|name| meaning.add(name, &plain)),
        }
    }
    let [family, given] = [0, 1].map(|part| family_first.get(part).map_or("", |part| &**part));
    Some(with_export(meaning, family, given))
}

pub(super) fn read_bizcard(text: &str) -> Option<Meaning> {
    let (entries, mut meaning) = (Entries::of(text), Meaning::new("contact"));
    let [given, family] = ["N", "X"].map(|key| entries.plain(key));
    meaning.add("name", &joined([&given, &family], " "));
    let keys = [
        ("T", "job", ""),
        ("C", "organisation", ""),
        ("A", "address", ""),
        ("B", "phone", "work"),
        ("M", "phone", "mobile"),
        ("F", "phone", "fax"),
        ("E", "email", ""),
    ];
    keys.iter().for_each(|(key, name, label)| meaning.add_labelled(name, &entries.plain(key), label));
    Some(with_export(meaning, &family, &given))
}

/// Other programs import only a vCard.
fn with_export(contact: Meaning, family: &str, given: &str) -> Meaning {
    let fields = contact
        .fields
        .iter()
        .map(|field| (&*field.name, field.label.as_deref().unwrap_or_default(), &*field.value));
    let text = vcard_of(family, given, fields) + "\r\n";
    Meaning { export: Some(Export { name: "contact.vcf".into(), text }), ..contact }
}

/// Each field has a name, a label and a value.
fn vcard_of<'a>(
    family: &str,
    given: &str,
    fields: impl Iterator<Item = (&'a str, &'a str, &'a str)>,
) -> String {
    let name = format!("{};{};;;", escaped_text(family), escaped_text(given));
    let line = |(name, label, value): (&str, &str, &str)| {
        let key = KEYS[FIELDS.iter().position(|&own| own == name)?];
        let words = joined(LABELS.iter().filter(|(own, _)| label.contains(own)).map(|(_, word)| word), ",");
        let head = if words.is_empty() { key.into() } else { format!("{key};TYPE={words}") };
        Some(match key {
            // The third part of an address is its street.
            "ADR" => Line::new(&head, &format!(";;{};;;;", escaped_text(value))),
            // These are not free text, so other programs would keep a backslash before their commas.
            "TEL" | "URL" if !value.contains(['\r', '\n', '\\']) => Line::new(&head, value),
            _ => Line::of_text(&head, value),
        })
    };
    let start = [Line::new("VERSION", "3.0"), Line::new("N", &name)];
    cards::component_of("VCARD", start.into_iter().chain(fields.filter_map(line)).collect())
}

pub(super) fn write(form: &mut Form) -> Result<String, Error> {
    let name = form.needed("name")?;
    let birthday = match &*form.raw("birthday") {
        "" => String::new(),
        given => {
            let day = Moment::typed(given).filter(|moment| moment.is_whole_day());
            day.ok_or_else(|| bad("birthday", format!("must be a date such as 1990-12-31, not {given:?}")))?
                .to_string()
        }
    };
    let entries = form.all(&["nickname", "organisation", "job", "phone", "email", "address", "web", "note"]);
    for entry in &entries {
        check(entry.name, &entry.value)?;
        if !entry
            .label
            .split([' ', '.'])
            .all(|word| word.is_empty() || LABELS.iter().any(|(own, _)| *own == word))
        {
            let labels = LABELS.map(|(label, _)| label).join(", ");
            return Err(bad(entry.name, format!("has no label {:?}: choose from {labels}", entry.label)));
        }
    }
    let (given, family) = name.rsplit_once(' ').unwrap_or(("", &name));
    let others = entries.iter().map(|entry| (entry.name, &*entry.label, &*entry.value));
    Ok(vcard_of(
        family,
        given,
        [("name", "", &*name)].into_iter().chain(others).chain([("birthday", "", &*birthday)]),
    ))
}
