//! The top of a sheet: what someone who finds it in ten years needs to know.

use hcc2d_encode::pdf::{DOT, Font, Page, spelt_out};
use hcc2d_encode::{EcLevel, Encoder, Mode, Style};

use super::area::{Area, HEADING, NOTE};
use crate::error::{Error, ErrorKind};
use crate::transfer::SheetLabel;

/// In points and millimetres. Nine lines fit above the symbols.
const TEXT_POINTS: f32 = 6.5;
const SMALL_POINTS: f32 = 5.8;
const LINE: f64 = 2.6;

/// Characters of Courier that fit beside the label.
const MONO_COLUMNS: usize = 112;

/// Millimetres of white between the label and the symbols.
const LABEL_GAP: f64 = 2.5;

/// The ruler's length and its distance from the left, in millimetres. It lies beside the third line, which is short.
const RULER: u8 = 40;
const RULER_LEFT: f64 = 118.0;

/// Enough detail to write a program that restores the file. docs/transfer-format.md has the full description.
pub(super) const BYTE_LAYOUT: [&str; 3] = [
    "A symbol holds \"HCC2DF\", 1, a flag, a name's length, the name, and data (zlib if the flag is 1). The data is a 71-byte header and one shard. By offset, little-endian:",
    "0 \"HCC2DST\", 13 file size, 17 zlib flag, 19 name, 51 groups, 53 group, 55 k, 56 m, 57 index, 59 bytes used, 63 CRC-32 of the file. Join the shards of index < k by group",
    "and index, and inflate if flagged. The shard of index k + i is parity: the sum over j of its group's shard j / (i xor (m + j)), bytewise in GF(256) modulo 0x11D.",
];

/// The same for the sheet of a small file.
pub(super) const TYPED_LAYOUT: [&str; 3] = [
    "Line 00 below has the file's name, its size and its CRC-32. From line 01 on, the letters between the colon and the equals sign are the file in Base32 (RFC 4648), without",
    "padding. They are A to Z and 2 to 7, so there is no zero, one or eight. The last four letters of a line are its checksum: the start, in Base32, of the SHA-256 of the line's",
    "two digits and its text, without spaces.",
];

/// A note has two lines of this many letters, in this size.
const NOTE_COLUMNS: usize = 108;
const NOTE_POINTS: f32 = 8.0;

pub(super) enum Line {
    Title(String),
    Prose(String),
    Small(String),
    /// For what must be copied exactly. The end of a long one is left out.
    Exact(String),
}

pub(super) fn write(page: &mut Page, area: Area, lines: &[Line]) {
    for (number, line) in lines.iter().enumerate() {
        let at = [area.left, area.top + 0.4 + (number + 1) as f64 * LINE];
        match line {
            Line::Title(text) => page.write(text, Font::Bold, 9.0, [at[0], at[1] - 0.5]),
            Line::Prose(text) => page.write(text, Font::Plain, TEXT_POINTS, at),
            Line::Small(text) => page.write(text, Font::Plain, SMALL_POINTS, at),
            Line::Exact(text) => page.write(&fitted(text), Font::Mono, TEXT_POINTS, at),
        }
    }
    draw_ruler(page, [area.left + RULER_LEFT, area.top + 0.4 + 3.0 * LINE]);
}

/// The one or two lines of a note.
pub(super) fn note_lines(note: &str) -> Result<Vec<String>, Error> {
    let mut lines = vec![String::new()];
    for word in note.split_whitespace() {
        match lines.last_mut() {
            Some(line) if spelt_out(&format!("{line}{word}")).chars().count() <= NOTE_COLUMNS => {
                *line += &format!("{word} ")
            }
            _ => lines.push(format!("{word} ")),
        }
    }
    lines.iter_mut().for_each(|line| _ = line.pop());
    lines.retain(|line| !line.is_empty());
    let fits = lines.len() <= 2 && lines.iter().all(|line| spelt_out(line).chars().count() <= NOTE_COLUMNS);
    let message =
        || format!("the note is too long: a sheet has room for two lines of {NOTE_COLUMNS} letters");
    fits.then_some(lines).ok_or_else(|| Error::new(ErrorKind::Invalid, message()))
}

pub(super) fn write_note(page: &mut Page, area: Area, lines: &[String]) {
    for (number, line) in (1..).zip(lines) {
        page.write(
            line,
            Font::Mono,
            NOTE_POINTS,
            [area.left, area.top - NOTE + f64::from(number) * (NOTE - 1.0) / 2.0],
        );
    }
}

/// Print dialogs shrink pages unasked, and the ruler shows whether one has.
fn draw_ruler(page: &mut Page, [left, foot]: [f64; 2]) {
    const STROKE: f64 = 0.12;
    page.fill([RULER.into(), STROKE], [left, foot]);
    for millimetre in 0..=RULER {
        let height = if millimetre % 10 == 0 { 1.8 } else { 0.8 };
        page.fill([STROKE, height + STROKE], [left + f64::from(millimetre) - STROKE / 2.0, foot - height]);
    }
    let caption = format!("Print at 100%, so that this is {RULER} mm.");
    page.write(&caption, Font::Bold, TEXT_POINTS, [left, foot + LINE]);
}

fn fitted(text: &str) -> String {
    if spelt_out(text).chars().count() <= MONO_COLUMNS {
        return text.into();
    }
    let fits = |&end: &usize| spelt_out(&text[..end]).chars().count() + 3 <= MONO_COLUMNS;
    let end = text.char_indices().map(|(start, _)| start).take_while(fits).last().unwrap_or(0);
    format!("{}...", &text[..end])
}

/// Draws the label at the top right, as large as fits.
pub(super) fn draw_label(page: &mut Page, area: Area, label: &SheetLabel) -> Result<(), Error> {
    let symbol = Encoder::new(Mode::Qr).ec_level(EcLevel::M).encode_text(&label.to_string())?;
    let module_size = ((HEADING - LABEL_GAP) / symbol.side() as f64 / DOT).floor() * DOT;
    let left = area.width - symbol.side() as f64 * module_size;
    Ok(page.draw(&symbol, &Style::default().quiet_zone(0).module_size(module_size), area.at([left, 0.0]))?)
}
