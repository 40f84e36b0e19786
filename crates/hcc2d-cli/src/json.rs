//! The JSON lines of `decode` and `scan`.

use base64::prelude::{BASE64_STANDARD, Engine};
use hcc2d_decode::{Cause, Corners, Decoded, Failure, Payload};
use hcc2d_stream::Shard;
use serde_json::{Value, json};

use crate::console;
use crate::problem::Problem;
use crate::text::is_dangerous;

fn rounded(value: f32) -> f64 {
    (f64::from(value) * 100.0).round() / 100.0
}

fn corners(corners: Corners) -> Value {
    json!(corners.map(|corner| corner.map(rounded)))
}

pub fn payload(payload: &Payload) -> Value {
    let file = payload.file();
    let unwrapped = file.as_ref().and_then(|file| file.as_ref().ok());
    json!({
        "payload_base64": BASE64_STANDARD.encode(payload.bytes()),
        "text": payload.text(),
        "file": unwrapped.map(|file| json!({"name": file.name, "content_base64": BASE64_STANDARD.encode(&file.content)})),
        "file_error": file.as_ref().and_then(|file| file.as_ref().err()).map(ToString::to_string),
        "eci": payload.eci(),
        "gs1": payload.is_gs1(),
        "shard": Shard::parse(payload.bytes()).ok().map(|shard| json!({"file_name": shard.file_name(), "file_size": shard.file_size()})),
    })
}

pub fn symbol(page: usize, symbol: &Decoded) -> Value {
    let mut object = json!({
        "format": symbol.mode().name(),
        "version": symbol.version().number(),
        "ec_level": symbol.ec_level().name(symbol.mode()),
        "mask": symbol.mask().number(),
        "corrected": symbol.corrected(),
        "page": page,
        "corners": corners(symbol.corners()),
    });
    if let (Value::Object(fields), Value::Object(content)) = (&mut object, payload(symbol.payload())) {
        fields.extend(content);
    }
    object["structured_append"] = json!(
        symbol.part().map(|part| json!({"index": part.index, "count": part.count, "parity": part.parity}))
    );
    object
}

pub fn failure(page: usize, failure: &Failure) -> Value {
    let cause = match failure.cause {
        Cause::NoColor => "no_color",
        Cause::CutOff => "cut_off",
        Cause::TooSmall => "too_small",
        Cause::TooDark => "too_dark",
        Cause::Blurred => "blurred",
        Cause::UnknownContent => "unknown_content",
        _ => "damaged",
    };
    json!({
        "format": failure.version.mode().name(),
        "version": failure.version.number(),
        "page": page,
        "corners": corners(failure.corners),
        "cause": cause,
    })
}

/// The line for one input or frame. `joined` are the structured-append sets that it completed.
pub fn line(
    path: &str,
    problem: Option<&Problem>,
    symbols: Vec<Value>,
    unread: Vec<Value>,
    joined: &[Payload],
    is_cut_short: bool,
) -> Value {
    json!({
        "path": path,
        "error": problem.map(|problem| &problem.message),
        "help": problem.and_then(|problem| problem.help.as_ref()),
        "symbols": symbols,
        "unread": unread,
        "joined": joined.iter().map(payload).collect::<Vec<_>>(),
        "cut_short": is_cut_short,
    })
}

/// JSON lets some characters through that a terminal acts on, or that some programs split lines at.
pub fn print(line: &Value) -> Result<(), Problem> {
    let plain = format!("{line}\n");
    if !plain.trim_end().contains(is_dangerous) {
        return console::print(plain);
    }
    let mut text = String::with_capacity(plain.len());
    for letter in plain.trim_end().chars() {
        if is_dangerous(letter) {
            text += &format!("\\u{:04x}", u32::from(letter))
        } else {
            text.push(letter)
        }
    }
    console::print(text + "\n")
}
