//! The fields that someone has given for a text, while they are checked and taken.

use std::fmt::Display;

use super::Meaning;
use crate::error::{Error, ErrorKind};
use crate::text::is_dangerous;

/// These keep their spaces at both ends, as a network or a password is wrong without them.
const EXACT: [&str; 2] = ["network", "password"];

/// These may have line breaks.
const LONG: [&str; 4] = ["message", "note", "description", "address"];

pub(super) struct Entry {
    pub name: &'static str,
    pub label: String,
    pub value: String,
}

pub(super) struct Form {
    /// Those that have not been taken yet.
    entries: Vec<Entry>,
    /// The names and values that were taken as they are, and so must read back unchanged.
    promised: Vec<(&'static str, String)>,
}

pub(super) fn bad(name: &str, fault: impl Display) -> Error {
    Error::new(ErrorKind::Invalid, format!("field `{name}` {fault}"))
}

/// Pasted numbers and addresses often contain these: direction marks, and spaces of no width.
fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

impl Form {
    pub fn new<'a>(
        kind: &str,
        names: &[&'static str],
        fields: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<Form, Error> {
        let mut entries = Vec::new();
        for (given, value) in fields {
            let lower = given.trim().to_lowercase();
            let (name, label) = lower.split_once('.').filter(|_| kind == "contact").unwrap_or((&lower, ""));
            let Some(&name) = names.iter().find(|&&known| known == name) else {
                return Err(bad(given, format!("is unknown: {kind} has {}", names.join(", "))));
            };
            let value: String = match EXACT.contains(&name) {
                true => value.into(),
                false => value.replace(is_invisible, "").replace("\r\n", "\n").trim().into(),
            };
            let is_allowed = |letter| letter == '\t' || (letter == '\n' && LONG.contains(&name));
            if let Some(letter) = value.chars().find(|&letter| is_dangerous(letter) && !is_allowed(letter)) {
                return Err(bad(
                    name,
                    format!("cannot hold a line break or a control character, and has {letter:?}"),
                ));
            }
            entries.extend((!value.is_empty()).then(|| Entry { name, label: label.into(), value }));
        }
        Ok(Form { entries, promised: Vec::new() })
    }

    /// A field that is written in another form, such as a date. It is empty if it was not given.
    pub fn raw(&mut self, name: &str) -> String {
        let place = self.entries.iter().position(|entry| entry.name == name);
        place.map(|place| self.entries.remove(place).value).unwrap_or_default()
    }

    /// A field that must read back as it is.
    pub fn text(&mut self, name: &'static str) -> String {
        let value = self.raw(name);
        self.promised.extend((!value.is_empty()).then(|| (name, value.clone())));
        value
    }

    pub fn needed(&mut self, name: &'static str) -> Result<String, Error> {
        Some(self.text(name)).filter(|value| !value.is_empty()).ok_or_else(|| bad(name, "is needed"))
    }

    /// All the fields of these names, in the order that they were given. They must read back as they are.
    pub fn all(&mut self, names: &[&str]) -> Vec<Entry> {
        let taken: Vec<Entry> = self.entries.extract_if(.., |entry| names.contains(&entry.name)).collect();
        self.promised.extend(taken.iter().map(|entry| (entry.name, entry.value.clone())));
        taken
    }

    /// One of `choices`, in any letter case. It is empty if it was not given.
    pub fn choice(&mut self, name: &str, choices: &[&'static str]) -> Result<&'static str, Error> {
        let value = self.raw(name);
        let found = choices.iter().chain(&[""]).find(|choice| choice.eq_ignore_ascii_case(&value));
        found
            .copied()
            .ok_or_else(|| bad(name, format!("must be one of {}, not {value:?}", choices.join(", "))))
    }

    /// Fails unless every field was used, and `read` has each value that must read back unchanged.
    pub fn check_against(&self, read: Option<Meaning>) -> Result<(), Error> {
        if let Some(entry) = self.entries.first() {
            return Err(bad(entry.name, "can be given only once"));
        }
        let fields = read.map(|meaning| meaning.fields).unwrap_or_default();
        let is_read =
            |name: &str, value: &str| fields.iter().any(|own| own.name == name && own.value == value);
        match self.promised.iter().find(|(name, value)| !is_read(name, value)) {
            Some((name, value)) => {
                Err(bad(name, format!("cannot hold {value:?}: it would not read back the same")))
            }
            None => Ok(()),
        }
    }
}
