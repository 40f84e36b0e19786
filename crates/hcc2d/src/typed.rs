//! A small file as lines that a person can type. Each has a number, Base32 and a checksum.
//!
//! Line 00 has the file's name, its size and its CRC-32. `docs/transfer-format.md` has the rest.

use std::collections::BTreeMap;

use data_encoding::BASE32_NOPAD;
use hcc2d_stream::{NamedFile, Packed};
use sha2::{Digest, Sha256};

use crate::error::{Error, ErrorKind};
use crate::meaning::{percent_decoded, percent_encoded};

/// A file of up to this size gets short lines, in which a slip is easier to find.
const SHORT_FILE_BYTES: usize = 1000;
const LINE_BYTES: [usize; 2] = [25, 50];

const GROUP_LETTERS: usize = 5;
const CHECK_LETTERS: usize = 4;

/// No sheet has a line with a higher number.
const MAX_LINE: usize = 99;

fn checksum(number: usize, text: &str) -> String {
    BASE32_NOPAD.encode(&Sha256::digest(format!("{number:02}{text}")))[..CHECK_LETTERS].into()
}

pub(crate) fn lines_of(file: &NamedFile) -> Vec<String> {
    let (size, name) = (file.content.len(), percent_encoded(&Packed::carried_name(&file.name), ""));
    let head = format!("hcc2d {name} {size} {:08X}", crc32fast::hash(&file.content));
    let grouped = |bytes| {
        let letters = BASE32_NOPAD.encode(bytes);
        letters.as_bytes().chunks(GROUP_LETTERS).map(String::from_utf8_lossy).collect::<Vec<_>>().join(" ")
    };
    let texts = [head]
        .into_iter()
        .chain(file.content.chunks(LINE_BYTES[usize::from(size > SHORT_FILE_BYTES)]).map(grouped));
    let line = |(number, text): (usize, String)| {
        format!("{number:02}: {text} = {}", checksum(number, &text.replace(' ', "")))
    };
    texts.enumerate().map(line).collect()
}

/// Removes spaces, changes to capitals, and replaces the digits that Base32 lacks by the letters that they look like.
fn as_printed(letters: &str) -> String {
    let meant = |letter: char| match letter {
        '0' => 'O',
        '1' => 'I',
        '8' => 'B',
        _ => letter.to_ascii_uppercase(),
    };
    letters.chars().filter(|letter| !letter.is_whitespace()).map(meant).collect()
}

/// A line's number, and its text if the checksum is right.
fn parse(line: &str) -> Option<(usize, Option<String>)> {
    let (number, rest) = line.trim_start_matches(['\u{FEFF}', '\u{C}']).split_once(':')?;
    let (number, (text, check)) =
        (number.trim().parse().ok().filter(|&own| own <= MAX_LINE)?, rest.rsplit_once('=')?);
    let text = match text.split_whitespace().collect::<Vec<_>>()[..] {
        [mark, name, size, crc32] if number == 0 => {
            format!("{} {name} {size} {}", mark.to_lowercase(), crc32.to_uppercase())
        }
        _ => as_printed(text),
    };
    Some((number, (checksum(number, &text.replace(' ', "")) == as_printed(check)).then_some(text)))
}

/// The file that `text` spells, or which lines to type again. `None` if it has no such lines. Other lines are ignored.
pub(crate) fn read(text: &str) -> Option<Result<NamedFile, Error>> {
    let mut lines: BTreeMap<usize, Option<String>> = BTreeMap::new();
    for (number, own) in text.split(['\r', '\n']).filter_map(parse) {
        let known = lines.entry(number).or_default();
        *known = own.or(known.take());
    }
    lines.values().any(Option::is_some).then(|| assemble(&lines))
}

fn assemble(lines: &BTreeMap<usize, Option<String>>) -> Result<NamedFile, Error> {
    let head = lines.get(&0).and_then(Option::as_ref).and_then(|head| {
        let [_, name, size, crc32] = head.split(' ').collect::<Vec<_>>()[..] else { return None };
        Some((percent_decoded(name), size.parse::<usize>().ok()?, u32::from_str_radix(crc32, 16).ok()?))
    });
    let last = match head {
        Some((_, size, _)) => size.div_ceil(LINE_BYTES[usize::from(size > SHORT_FILE_BYTES)]).min(MAX_LINE),
        None => lines.keys().next_back().copied().unwrap_or(0),
    };
    let fault = |number: usize| match lines.get(&number) {
        None => Some(format!("line {number:02} is missing")),
        Some(None) => Some(format!("line {number:02} has a typing error")),
        Some(Some(_)) => None,
    };
    let faults: Vec<String> = (0..=last).filter_map(fault).collect();
    let Some((name, size, crc32)) = head.filter(|_| faults.is_empty()) else {
        let error = Error::new(
            ErrorKind::NothingFound,
            format!("the typed lines are not whole: {}", faults.join(", ")),
        );
        return Err(error.with_help("compare those with the sheet"));
    };
    let letters: String = lines.range(1..).take(last).filter_map(|(_, text)| text.as_deref()).collect();
    let content = BASE32_NOPAD
        .decode(letters.as_bytes())
        .ok()
        .filter(|own| own.len() == size && crc32fast::hash(own) == crc32);
    content.map(|content| NamedFile::new(name, content)).ok_or_else(|| {
        Error::new(ErrorKind::NothingFound, "the typed lines are each right, but are not all of one backup")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_read_back_however_they_are_typed_and_each_slip_is_named() {
        let random = &mut fastrand::Rng::with_seed(40);
        for size in [1, 25, 387, 1001, 2953] {
            let file = NamedFile::new("my key é.txt", (0..size).map(|_| random.u8(..)).collect());
            let mut lines = lines_of(&file);
            let sloppy = |line: &String| line.to_lowercase().replace('o', "0").replace(" = ", "=");
            let typed: Vec<String> = lines[1..].iter().rev().map(sloppy).chain([lines[0].clone()]).collect();
            assert_eq!(read(&format!("Size: 1 = x\n{}", typed.join("\r\n"))), Some(Ok(file)));

            let other = if lines[1].as_bytes()[4] == b'A' { "B" } else { "A" };
            lines[1].replace_range(4..5, other);
            let error = read(&lines.join("\n")).unwrap().unwrap_err().to_string();
            assert_eq!(error, "the typed lines are not whole: line 01 has a typing error");
        }
        let [first, second] = [1, 2].map(|byte| lines_of(&NamedFile::new("a", vec![byte; 60])));
        let said = |lines: &[String]| read(&lines.join("\n")).unwrap().unwrap_err().to_string();
        assert!(
            said(&first[..3]).ends_with("line 03 is missing")
                && said(&first[1..]).ends_with("line 00 is missing")
        );
        assert!(said(&[&first[..2], &second[2..]].concat()).contains("not all of one backup"));
        assert_eq!(read("10: a = b"), None);
    }
}
