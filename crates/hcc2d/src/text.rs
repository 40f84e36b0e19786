//! Text for people: a stranger's made safe to show, and counts in words.

use std::time::Duration;

use crate::checksum::Checksum;

/// A note for someone whose picture gave nothing.
pub const OTHER_FORMATS: &str =
    "linear barcodes, Data Matrix, Aztec and PDF417 are not among the formats that are read";

/// Whether a character can drive a terminal, or reorder the text around it.
pub fn is_dangerous(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn escaped(text: &str, kept: &[char]) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_dangerous(letter) && !kept.contains(&letter) {
            safe.extend(letter.escape_default())
        } else {
            safe.push(letter)
        }
    }
    safe
}

/// Text that stays on one line, with dangerous characters as escapes.
pub fn one_line(text: &str) -> String {
    escaped(text, &[])
}

/// Text that keeps its lines and tabs, with other dangerous characters as escapes.
pub fn many_lines(text: &str) -> String {
    escaped(&text.replace("\r\n", "\n"), &['\n', '\t'])
}

/// A number with commas between its thousands.
pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "1 shard", "2 shards".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// "4.5 s", "12 min", "3 h 20 min".
pub fn duration(time: Duration) -> String {
    match (time.as_secs_f64(), (time.as_secs() + 30) / 60) {
        (seconds @ ..90.0, _) => format!("{seconds:.1} s"),
        (_, minutes @ ..90) => format!("{minutes} min"),
        (_, minutes) => format!("{} h {} min", minutes / 60, minutes % 60),
    }
}

/// A SHA-256 checksum in hexadecimal, as a backup's sheets and the `sha256sum` program show it.
pub fn sha256(bytes: &[u8]) -> String {
    // Reading a slice cannot fail.
    Checksum::of(bytes).map(|checksum| checksum.sha256).unwrap_or_default()
}

/// The system's words for an error, without its number.
pub fn reason(error: &std::io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_reordering_marks_become_text() {
        assert_eq!(many_lines("a\x1B[2J\u{9B}\u{202E}é\r\n\tb\r"), "a\\u{1b}[2J\\u{9b}\\u{202e}é\n\tb\\r");
        assert_eq!(one_line("a\nb"), "a\\nb");
    }
}
