//! The result as plain data: what becomes JSON, a Python object or a JavaScript object.
//!
//! The field names are those of `hcc2d decode --json`. Later releases may add fields and values.

use base64::prelude::{BASE64_STANDARD, Engine};
use hcc2d_decode::{Cause, Corners, Decoded, Failure, Payload, Report};
use hcc2d_stream::Shard;
use serde::{Deserialize, Serialize};

pub use crate::inbox::record::NoticeRecord;
use crate::meaning::Meaning;
use crate::reading::Reading;
use crate::transfer::SheetLabel;

/// All that was found in one input, or in one frame of a scan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// The input, as it was given.
    pub path: String,
    /// Why the input could not be opened, passed a limit or gave no symbol.
    pub error: Option<String>,
    /// What to try about that.
    pub help: Option<String>,
    /// The symbols that were read, in reading order.
    pub symbols: Vec<SymbolRecord>,
    /// The symbols that were only seen.
    pub unread: Vec<UnreadRecord>,
    /// The structured-append sets that this input completed.
    pub joined: Vec<PayloadRecord>,
    /// Whether a search reached its limit of work, so that symbols may be missing.
    pub cut_short: bool,
    /// The pages or frames that the input has.
    #[serde(default)]
    pub pages: usize,
    /// In a scan, the frame's number, from 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frame: Option<u64>,
}

/// A symbol that was read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SymbolRecord {
    /// The mode's name.
    pub format: String,
    /// The version's number.
    pub version: u8,
    /// The error-correction level, as the mode names it.
    pub ec_level: String,
    /// The mask's number.
    pub mask: u8,
    /// Codewords that error correction changed.
    pub corrected: usize,
    /// From 1.
    pub page: usize,
    /// Four `[x, y]`, from the symbol's own top left.
    pub corners: [[f64; 2]; 4],
    /// The content. In JSON, its fields stand beside the others.
    #[serde(flatten)]
    pub payload: PayloadRecord,
    /// The symbol's place, if it is one part of several.
    pub structured_append: Option<PartRecord>,
}

/// The content of a symbol, or of a whole structured-append set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PayloadRecord {
    /// The bytes, before unwrapping or a change of character set.
    #[serde(rename = "payload_base64", with = "as_base64")]
    pub bytes: Vec<u8>,
    /// The text, unless the payload is binary or a file.
    pub text: Option<String>,
    /// The character set that the text was read in.
    pub charset: Option<CharsetRecord>,
    /// The file in an HCC2DF container.
    pub file: Option<FileRecord>,
    /// Why that container is broken.
    pub file_error: Option<String>,
    /// The first ECI.
    pub eci: Option<u32>,
    /// Whether the payload is marked as GS1 data.
    pub gs1: bool,
    /// The transfer that this is a piece of.
    pub shard: Option<ShardRecord>,
    /// The sheet of a paper backup that this is the label of.
    #[serde(default)]
    pub sheet: Option<SheetRecord>,
    /// The fields of a text that is a Wi-Fi code, a contact, an event or an address of a known kind.
    /// One part of a structured-append set has none.
    #[serde(default)]
    pub meaning: Option<Meaning>,
}

/// The character set of a text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CharsetRecord {
    /// Its registered name, such as `UTF-8`.
    pub name: String,
    /// Whether it is a guess, because the symbol does not say.
    pub guessed: bool,
}

/// A file in an HCC2DF container.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FileRecord {
    /// The name as its sender wrote it. See [`safe_name`](crate::safe_name).
    pub name: String,
    /// The file's bytes.
    #[serde(rename = "content_base64", with = "as_base64")]
    pub content: Vec<u8>,
}

/// The transfer that a symbol is a piece of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShardRecord {
    /// The name as its sender wrote it.
    pub file_name: String,
    /// The size of the whole file.
    pub file_size: usize,
}

/// The sheet of a paper backup that a symbol is the label of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SheetRecord {
    /// From 1.
    pub number: usize,
    /// Sheets in the backup.
    pub count: usize,
}

/// A symbol's place in a structured-append set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PartRecord {
    /// From 0.
    pub index: u8,
    /// Symbols in the set.
    pub count: u8,
    /// The XOR of all bytes of the whole message.
    pub parity: u8,
}

/// A symbol that was seen and not read. Its format and version are best guesses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UnreadRecord {
    /// The mode's name.
    pub format: String,
    /// The version's number.
    pub version: u8,
    /// From 1.
    pub page: usize,
    /// Four `[x, y]`, from the symbol's own top left.
    pub corners: [[f64; 2]; 4],
    /// `no_color`, `cut_off`, `too_small`, `too_dark`, `blurred`, `damaged` or `unknown_content`, or for a print
    /// that lacks an ink, `no_cyan`, `no_magenta` or `no_yellow`.
    pub cause: String,
}

impl Record {
    /// The record of `reading`. `joined` are the sets that its symbols completed in a [`Joiner`](crate::Joiner).
    pub fn new(reading: &Reading, joined: &[Payload]) -> Record {
        let problem = reading.problem();
        Record {
            path: reading.path.to_string_lossy().into_owned(),
            error: problem.as_ref().map(ToString::to_string),
            help: problem.as_ref().and_then(|problem| problem.help()).map(Into::into),
            symbols: reading
                .symbols
                .iter()
                .map(|symbol| SymbolRecord::new(symbol.page, &symbol.item))
                .collect(),
            unread: reading
                .unread
                .iter()
                .map(|unread| UnreadRecord::new(unread.page, &unread.item))
                .collect(),
            joined: joined.iter().map(PayloadRecord::from).collect(),
            cut_short: reading.is_cut_short,
            pages: reading.page_count,
            frame: None,
        }
    }

    /// The record of one frame of a scan, which lists `symbols` in place of all that the report has.
    pub fn of_frame(number: u64, report: &Report, symbols: &[Decoded], joined: &[Payload]) -> Record {
        Record {
            symbols: symbols.iter().map(|symbol| SymbolRecord::new(1, symbol)).collect(),
            unread: report.failures.iter().map(|failure| UnreadRecord::new(1, failure)).collect(),
            joined: joined.iter().map(PayloadRecord::from).collect(),
            cut_short: report.is_cut_short,
            pages: 1,
            frame: Some(number),
            ..Record::default()
        }
    }
}

impl SymbolRecord {
    fn new(page: usize, symbol: &Decoded) -> SymbolRecord {
        let (part, payload) = (symbol.part(), PayloadRecord::from(symbol.payload()));
        // A part would give a link to a host that is cut off, or half a password.
        let meaning = payload.meaning.filter(|_| part.is_none_or(|part| part.count == 1));
        SymbolRecord {
            format: symbol.mode().name().into(),
            version: symbol.version().number(),
            ec_level: symbol.ec_level().name(symbol.mode()).into(),
            mask: symbol.mask().number(),
            corrected: symbol.corrected(),
            page,
            corners: rounded(symbol.corners()),
            payload: PayloadRecord { meaning, ..payload },
            structured_append: part.map(|part| PartRecord {
                index: part.index,
                count: part.count,
                parity: part.parity,
            }),
        }
    }
}

impl From<&Payload> for PayloadRecord {
    fn from(payload: &Payload) -> PayloadRecord {
        let (file, guessed) = (payload.file().transpose(), payload.is_charset_guessed());
        let shard = Shard::parse(payload.bytes()).ok();
        PayloadRecord {
            bytes: payload.bytes().into(),
            text: payload.text().map(Into::into),
            charset: payload.charset().map(|charset| CharsetRecord { name: charset.name().into(), guessed }),
            file_error: file.as_ref().err().map(ToString::to_string),
            file: file.ok().flatten().map(|file| FileRecord { name: file.name, content: file.content }),
            meaning: Meaning::of_payload(payload),
            eci: payload.eci(),
            gs1: payload.is_gs1(),
            sheet: SheetLabel::parse(payload.bytes())
                .map(|label| SheetRecord { number: label.sheet, count: label.sheets() }),
            shard: shard.map(|shard| ShardRecord {
                file_name: shard.file_name().into(),
                file_size: shard.file_size(),
            }),
        }
    }
}

impl UnreadRecord {
    fn new(page: usize, failure: &Failure) -> UnreadRecord {
        UnreadRecord {
            format: failure.version.mode().name().into(),
            version: failure.version.number(),
            page,
            corners: rounded(failure.corners),
            cause: cause_name(failure.cause).into(),
        }
    }
}

pub(crate) fn cause_name(cause: Cause) -> &'static str {
    match cause {
        Cause::NoColor => "no_color",
        Cause::NoCyan => "no_cyan",
        Cause::NoMagenta => "no_magenta",
        Cause::NoYellow => "no_yellow",
        Cause::CutOff => "cut_off",
        Cause::TooSmall => "too_small",
        Cause::TooDark => "too_dark",
        Cause::Blurred => "blurred",
        Cause::UnknownContent => "unknown_content",
        _ => "damaged",
    }
}

/// To a hundredth of a pixel.
fn rounded(corners: Corners) -> [[f64; 2]; 4] {
    corners.map(|corner| corner.map(|value| (f64::from(value) * 100.0).round() / 100.0))
}

mod as_base64 {
    use super::{BASE64_STANDARD, Deserialize, Engine};

    pub fn serialize<S: serde::Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
    }

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
        BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Encoder, ImageView, Mode, NamedFile, PixelFormat, Reader, Style};

    #[test]
    fn a_record_comes_back_from_its_json() {
        let payload = NamedFile::new("a.txt", b"hi".to_vec()).to_hcc2df().unwrap();
        let hcc2d_encode::Pixels { width: side, rgb, .. } =
            Encoder::new(Mode::Hcc2d4).encode(payload).unwrap().to_pixels(&Style::default()).unwrap();
        let reading =
            Reader::default().read_pixels(&ImageView::new(&rgb, side, side, PixelFormat::Rgb).unwrap());
        let record = Record::new(&reading, &[]);
        let json = serde_json::to_string(&record).unwrap();
        assert!(
            json.contains(r#""file":{"name":"a.txt","content_base64":"aGk="}"#) && !json.contains("frame")
        );
        assert_eq!(serde_json::from_str::<Record>(&json).unwrap(), record);
    }
}
