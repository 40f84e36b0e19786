//! An SVG file's text, and what could not be drawn of it.

use std::sync::OnceLock;

use encoding_rs::Encoding;

/// The first thing that could not be drawn.
pub(super) type Undrawn = OnceLock<&'static str>;

/// XML is UTF-16 if it starts so, and otherwise UTF-8 or what its declaration names.
pub(super) fn text_of(bytes: &[u8]) -> Option<String> {
    let named = |name: &str| {
        let encoding = Encoding::for_label_no_replacement(name.as_bytes())?;
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    };
    match bytes {
        [0xFF, 0xFE, ..] | [_, 0, ..] => named("utf-16le"),
        [0xFE, 0xFF, ..] | [0, ..] => named("utf-16be"),
        // Letters outside ASCII cannot change any shape, so any set will do as the last resort.
        _ => named("utf-8").or_else(|| named(declared_charset(bytes)?)).or_else(|| named("latin1")),
    }
}

fn declared_charset(bytes: &[u8]) -> Option<&str> {
    let declaration = str::from_utf8(bytes.split(|&byte| byte == b'>').next()?).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
