//! The start of an age file, in its binary form or its armor.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

/// How an age file starts if a passphrase opens it, and not a key.
const START: &[u8] = b"age-encryption.org/v1\n-> scrypt ";

const ARMOR_START: &[u8] = b"-----BEGIN AGE ENCRYPTED FILE-----";
const ARMOR_END: &[u8] = b"-----END AGE ENCRYPTED FILE-----";
const ARMOR_COLUMNS: usize = 64;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The `age` program allows 1,024 blanks before the armor.
pub(super) const HEAD_BYTES: usize = 1200;

/// This many letters of the armor hold the header up to its work factor.
const ARMOR_LETTERS: usize = 80;

pub(super) fn is_locked(content: &[u8]) -> bool {
    first_lines(content).starts_with(START)
}

/// Converts a binary age file to its text form, the armor. Gives `None` for anything else.
pub(crate) fn armored(content: &[u8]) -> Option<Vec<u8>> {
    let letters = content.starts_with(START).then(|| BASE64_STANDARD.encode(content))?;
    let lines = [ARMOR_START].into_iter().chain(letters.as_bytes().chunks(ARMOR_COLUMNS)).chain([ARMOR_END]);
    Some(lines.flat_map(|line| [line, b"\n"]).collect::<Vec<_>>().concat())
}

/// Converts the armor back to the binary form.
pub(crate) fn unarmored(text: &[u8]) -> Option<Vec<u8>> {
    let letters = text.trim_ascii().strip_prefix(ARMOR_START)?.strip_suffix(ARMOR_END)?;
    BASE64_STANDARD
        .decode(letters.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect::<Vec<_>>())
        .ok()
}

/// The base-2 logarithm of scrypt's cost, which the sender chose.
#[cfg(feature = "encryption")]
pub(super) fn work_factor(head: &[u8]) -> Option<u8> {
    String::from_utf8_lossy(&first_lines(head)).lines().nth(1)?.rsplit(' ').next()?.parse().ok()
}

/// How many bytes an editor or a mail program has put before the armor.
pub(super) fn margin(head: &[u8]) -> usize {
    let text = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head).trim_ascii_start();
    head.len() - text.len()
}

fn first_lines(content: &[u8]) -> Vec<u8> {
    let head = &content[..content.len().min(HEAD_BYTES)];
    let Some(armor) = head[margin(head)..].strip_prefix(ARMOR_START) else { return head.into() };
    let letters = armor.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(ARMOR_LETTERS);
    BASE64_STANDARD.decode(letters.collect::<Vec<_>>()).unwrap_or_default()
}
