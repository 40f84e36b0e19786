//! The fields of texts that follow a convention: Wi-Fi codes, contacts, events, payments and addresses.
//!
//! Each kind is read and written in one file, so that the two cannot drift apart. The text that is read is a
//! stranger's. So a link is never copied from it: it is built anew from checked parts, with a scheme that is known.

mod addresses;
mod cards;
mod contact;
mod escapes;
mod event;
mod fields;
mod form;
mod links;
mod moment;
mod otp;
mod payment;
mod place;
mod wifi;

use hcc2d_decode::Payload;
use hcc2d_encode::{EcLevel, Encoder, Mode};

pub(crate) use self::escapes::{percent_decoded, percent_encoded};
pub use self::fields::{Export, Field, Meaning};
use self::form::Form;
use crate::error::{Error, ErrorKind};

type Writer = fn(&mut Form) -> Result<String, Error>;

/// Each kind with its fields, and what makes a text of them.
const KINDS: [(&str, &[&str], Writer); 10] = [
    ("wifi", &wifi::FIELDS, wifi::write),
    ("contact", &contact::FIELDS, contact::write),
    ("event", &event::FIELDS, event::write),
    ("otp", &otp::FIELDS, otp::write),
    ("place", &["latitude", "longitude", "search"], place::write),
    ("phone", &["phone", "extension"], addresses::write_phone),
    ("sms", &["phone", "message"], addresses::write_sms),
    ("email", &["email", "cc", "subject", "message"], addresses::write_email),
    ("web", &["web", "title"], addresses::write_web),
    ("payment", &payment::FIELDS, payment::write),
];

impl Meaning {
    /// `None` for any other text.
    pub fn of(text: &str) -> Option<Meaning> {
        // Spaces may belong to a password at the end, but a line break was left by whatever wrote the text.
        let text = text.trim_start().trim_end_matches(['\r', '\n']);
        let (scheme, rest) = text.split_once(':').unwrap_or_default();
        let meaning = match &*scheme.to_ascii_lowercase() {
            "wifi" => wifi::read(rest),
            "mecard" => contact::read_mecard(rest),
            "bizcard" => contact::read_bizcard(rest),
            "mebkm" => addresses::bookmark(rest),
            "matmsg" => addresses::matmsg(rest),
            "begin" => read_cards(text),
            "otpauth" => otp::read(rest.trim_end()),
            "geo" => place::read(rest.trim_end()),
            "tel" => addresses::phone(rest.trim_end()),
            "sms" | "smsto" | "mms" | "mmsto" => addresses::sms(rest),
            "mailto" => addresses::mailto(rest),
            "smtp" => addresses::smtp(rest),
            _ => payment::read(text).or_else(|| addresses::web(text.trim_end())),
        };
        meaning.filter(|meaning| !meaning.fields.is_empty())
    }

    /// The same for a symbol's payload. A card or a payment may name its own character set, which beats a guess.
    pub fn of_payload(payload: &Payload) -> Option<Meaning> {
        let (text, bytes) = (payload.text()?, payload.bytes());
        let is_open = payload.is_charset_guessed() && str::from_utf8(bytes).is_err();
        let named = is_open.then(|| payment::charset(text).or_else(|| cards::charset(text))).flatten();
        Meaning::of(named.and_then(|charset| charset.decode(bytes)).as_deref().unwrap_or(text))
    }

    /// The text of a `kind` with these fields, which [`of`](Self::of) reads back. An empty field is left out.
    ///
    /// A contact's phone number may have a [label](Field::label), as in `phone.mobile`. The error names the
    /// field that is missing, unknown or not valid.
    ///
    /// ```
    /// let text = hcc2d::Meaning::compose("wifi", &[("network", "Shed"), ("password", "a;b")])?;
    /// assert_eq!(text, r"WIFI:T:WPA;S:Shed;P:a\;b;;");
    /// # Ok::<(), hcc2d::Error>(())
    /// ```
    pub fn compose(kind: &str, fields: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<String, Error> {
        let Some((kind, names, write)) = KINDS.iter().find(|(own, ..)| own.eq_ignore_ascii_case(kind)) else {
            let kinds = KINDS.map(|(kind, ..)| kind).join(", ");
            return Err(Error::new(
                ErrorKind::Invalid,
                format!("unknown kind {kind:?}: choose one of {kinds}"),
            ));
        };
        let mut form =
            Form::new(kind, names, fields.iter().map(|(name, value)| (name.as_ref(), value.as_ref())))?;
        let text = write(&mut form)?;
        form.check_against(Meaning::of(&text)).map(|()| text)
    }

    /// An encoder for a composed text, in QR unless another `mode` is given, as phones read only that.
    pub fn encoder(kind: &str, mode: Option<Mode>) -> Encoder {
        match mode.unwrap_or(Mode::Qr) {
            // The payment standard asks for level M, and has its own field for the character set.
            Mode::Qr if kind.eq_ignore_ascii_case("payment") => {
                Encoder::new(Mode::Qr).ec_level(EcLevel::M).without_eci()
            }
            mode => Encoder::new(mode),
        }
    }
}

/// The first contact or event, with all the others beside it.
fn read_cards(text: &str) -> Option<Meaning> {
    let lines = cards::lines(text);
    let (kind, cards) = ["VCARD", "VEVENT"]
        .into_iter()
        .map(|kind| (kind, cards::components(&lines, kind)))
        .find(|(_, cards)| !cards.is_empty())?;
    let (read, export): (fn(&[&cards::Line]) -> Meaning, _) = match kind {
        "VCARD" => (contact::read, contact::export(&lines)),
        _ => (event::read, event::export(&lines)),
    };
    let mut meanings = cards.iter().map(|card| read(card)).filter(|meaning| !meaning.fields.is_empty());
    Some(Meaning { export: Some(export), ..meanings.next()? })
        .map(|first| Meaning { others: meanings.collect(), ..first })
}
