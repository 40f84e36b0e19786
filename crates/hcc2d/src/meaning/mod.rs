//! The fields of texts that follow a convention: Wi-Fi codes, contacts, events and addresses.
//!
//! The text is a stranger's. So a link is never copied from it: it is built anew from checked parts, with
//! a scheme that is known.

mod addresses;
mod cards;
mod escapes;
mod fields;
mod links;
mod lists;

pub use self::fields::{Export, Field, Meaning};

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
}
