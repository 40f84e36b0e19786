//! The JSON lines of `decode`, `scan` and `receive`.

use hcc2d::text::is_dangerous;

use super::problem::Problem;
use super::saving;

/// JSON lets some characters through that a terminal acts on, or that some programs split lines at.
pub fn print(record: &impl serde::Serialize) -> Result<(), Problem> {
    let plain = serde_json::to_string(record).map_err(Problem::new)?;
    let mut line = String::with_capacity(plain.len() + 1);
    for piece in plain.split_inclusive(is_dangerous) {
        match piece.chars().next_back().filter(|&last| is_dangerous(last)) {
            Some(last) => {
                line += &format!("{}\\u{:04x}", &piece[..piece.len() - last.len_utf8()], u32::from(last))
            }
            None => line += piece,
        }
    }
    saving::print(line + "\n")
}
