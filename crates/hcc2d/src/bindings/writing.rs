//! A symbol from a payload and options.

use hcc2d_encode::{EcLevel, Encoder, Fnc1, Mode, NamedFile, Symbol, Version};
use serde::{Deserialize, Serialize};

use super::json;
use crate::choices::version_number;
use crate::error::{Error, ErrorKind};
use crate::gs1::gs1_data;
use crate::meaning::Meaning;

pub enum Content<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
    /// A kind, and its fields as JSON.
    Fields(&'a str, &'a str),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct EncodeOptions {
    mode: Option<String>,
    ec_level: Option<String>,
    version: Option<NumberOrName>,
    mask: Option<u8>,
    eci: Option<NumberOrName>,
    gs1: Option<bool>,
    /// Stores the payload as a file of this name.
    name: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a whole number or a name")]
enum NumberOrName {
    Number(u32),
    Name(String),
}

fn invalid(option: &str, cause: &str) -> Error {
    Error::new(ErrorKind::Invalid, format!("option `{option}`: {cause}"))
}

impl EncodeOptions {
    fn mode(&self) -> Result<Mode, Error> {
        Ok(self.mode.as_deref().map_or(Ok(Mode::Hcc2d4), str::parse)?)
    }

    fn ec_level(&self) -> Result<EcLevel, Error> {
        Ok(self.ec_level.as_deref().map_or(Ok(self.mode()?.usual_level()), str::parse)?)
    }

    fn version(&self) -> Result<Option<u8>, Error> {
        let number = self.version.as_ref().map(|version| match version {
            NumberOrName::Number(number) => version_number(&number.to_string()),
            NumberOrName::Name(name) => version_number(name),
        });
        number.transpose().map_err(|cause| invalid("version", cause))
    }

    pub fn is_gs1(&self) -> bool {
        self.gs1 == Some(true)
    }

    /// `kind` is given if the text was composed from fields.
    pub fn encoder(&self, kind: Option<&str>) -> Result<Encoder, Error> {
        let mode = self.mode.as_deref().map(str::parse).transpose()?;
        let encoder = kind.map_or(Encoder::new(self.mode()?), |kind| Meaning::encoder(kind, mode));
        let encoder = self
            .ec_level
            .as_deref()
            .map(str::parse)
            .transpose()?
            .into_iter()
            .fold(encoder, Encoder::ec_level);
        let encoder = self.version()?.into_iter().fold(encoder, Encoder::version);
        let encoder = self.mask.into_iter().fold(encoder, Encoder::mask);
        let encoder = if self.is_gs1() { encoder.fnc1(Fnc1::Gs1) } else { encoder };
        Ok(match &self.eci {
            Some(NumberOrName::Number(number)) => encoder.eci(*number),
            Some(NumberOrName::Name(name)) if name.eq_ignore_ascii_case("none") => encoder.without_eci(),
            Some(NumberOrName::Name(_)) => return Err(invalid("eci", "expected a number or \"none\"")),
            None => encoder,
        })
    }
}

pub struct Written {
    pub symbol: Symbol,
    /// For a file, this counts its container, after compression.
    pub payload_bytes: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Facts {
    mode: &'static str,
    version: u8,
    ec_level: &'static str,
    mask: u8,
    width: usize,
    height: usize,
    payload_bytes: usize,
}

impl Written {
    pub fn facts(&self) -> String {
        let Written { ref symbol, payload_bytes } = *self;
        json::write(&Facts {
            mode: symbol.mode().name(),
            version: symbol.version().number(),
            ec_level: symbol.ec_level().name(symbol.mode()),
            mask: symbol.mask().number(),
            width: symbol.side(),
            height: symbol.height(),
            payload_bytes,
        })
    }

    pub fn new(content: Content, options: &str) -> Result<Written, Error> {
        let options: EncodeOptions = json::parse(options)?;
        let (kind, text) = match content {
            Content::Text(text) if options.is_gs1() => (None, Some(gs1_data(text)?)),
            Content::Text(text) => (None, Some(text.into())),
            Content::Fields(kind, fields) => (Some(kind), Some(compose(kind, fields)?)),
            Content::Bytes(_) => (None, None),
        };
        let encoder = options.encoder(kind)?;
        let bytes = if let Content::Bytes(bytes) = content {
            bytes
        } else {
            text.as_deref().unwrap_or_default().as_bytes()
        };
        let file = options.name.filter(|_| !bytes.is_empty()).map(|name| NamedFile::new(name, bytes.into()));
        let container = file.map(|file| file.to_hcc2df()).transpose()?;
        let payload = container.as_deref().unwrap_or(bytes);
        let symbol = match &text {
            Some(text) if container.is_none() => {
                encoder.encode_text(text).map_err(|cause| Error::of_text(cause, &encoder, text))?
            }
            _ => encoder.encode(payload)?,
        };
        Ok(Written { symbol, payload_bytes: payload.len() })
    }
}

/// `fields` is a list of pairs, each a name and a value.
pub fn compose(kind: &str, fields: &str) -> Result<String, Error> {
    Meaning::compose(kind, &json::parse::<Vec<(String, String)>>(fields)?)
}

/// The bytes that a version holds: the one in `options`, or else the largest.
pub fn capacity(options: &str) -> Result<usize, Error> {
    let options: EncodeOptions = json::parse(options)?;
    let mode = options.mode()?;
    let version =
        options.version()?.map_or(Ok(Version::largest(mode)), |number| Version::new(mode, number))?;
    Ok(version.capacity(options.ec_level()?))
}
