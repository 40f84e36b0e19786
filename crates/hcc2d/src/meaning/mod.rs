//! The fields of texts that follow a convention: Wi-Fi codes, contacts, events and addresses.
//!
//! The text is a stranger's. So a link is never copied from it: it is built anew from checked parts, with
//! a scheme that is known.

mod addresses;
mod cards;
mod escapes;
mod lists;

use serde::{Deserialize, Serialize};

/// What a text says, if it follows a convention that phones' scanners know.
///
/// ```
/// let meaning = hcc2d::Meaning::of(r"WIFI:T:WPA;S:Attic;P:semi\;colon;;").unwrap();
/// assert_eq!((&*meaning.kind, meaning.get("password")), ("wifi", Some("semi;colon")));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Meaning {
    /// `wifi`, `contact`, `event`, `otp`, `place`, `phone`, `sms`, `email` or `web`. Later releases may add kinds.
    pub kind: String,
    /// In a fixed order, or in a card's own. A name may repeat, as for a contact with two numbers.
    pub fields: Vec<Field>,
    /// What to open if the person asks for it. Its scheme is `https`, `http`, `tel`, `sms`, `mailto`, `geo` or `otpauth`.
    pub link: Option<String>,
    /// A contact or an event, as a file that other programs import.
    pub export: Option<Export>,
}

/// One named value of a [`Meaning`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Field {
    /// Such as `network`, `password`, `phone` or `start`.
    pub name: String,
    /// Without its escapes. It is a stranger's text: see [`text`](crate::text).
    pub value: String,
    /// For a contact's or an event's phone number, mail address or web address, as [`Meaning::link`].
    pub link: Option<String>,
}

/// A [`Meaning`] as a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Export {
    /// `contact.vcf` or `event.ics`.
    pub name: String,
    /// The file's content.
    pub text: String,
}

impl Meaning {
    /// `None` for any other text.
    pub fn of(text: &str) -> Option<Meaning> {
        // Spaces may belong to a password at the end, but a line break was left by whatever wrote the text.
        let text = text.trim_start().trim_end_matches(['\r', '\n']);
        let (scheme, rest) = text.split_once(':').unwrap_or_default();
        let meaning = match &*scheme.to_ascii_lowercase() {
            "wifi" => lists::wifi(rest),
            "mecard" => lists::contact(rest),
            "matmsg" => lists::email(rest),
            "begin" => cards::card(text),
            "otpauth" => addresses::one_time_password(rest.trim_end()),
            "geo" => addresses::place(rest.trim_end()),
            "tel" => addresses::phone(rest.trim_end()),
            "sms" | "smsto" => addresses::sms(rest),
            "mailto" => addresses::mailto(rest),
            _ => addresses::web(text.trim_end()),
        };
        meaning.filter(|meaning| !meaning.fields.is_empty())
    }

    /// The value of the first field of this name.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.name == name).map(|field| &*field.value)
    }

    fn new(kind: &str) -> Meaning {
        Meaning { kind: kind.into(), fields: Vec::new(), link: None, export: None }
    }

    /// Adds a field, unless it is empty.
    fn add(&mut self, name: &str, value: &str) {
        let link = match (&*self.kind, name) {
            ("contact" | "event", "phone") => addresses::dialled(value).map(|number| format!("tel:{number}")),
            ("contact" | "event", "email") => addresses::mail_link(value, "", ""),
            ("contact" | "event", "web") => addresses::web_link(value),
            _ => None,
        };
        if !value.is_empty() {
            self.fields.push(Field { name: name.into(), value: value.into(), link });
        }
    }
}
