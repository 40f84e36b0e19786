//! A folder of pictures with a `manifest.jsonl` that says what each holds. docs/measuring.md has the format.

use std::error::Error;
use std::path::{Path, PathBuf};

use hcc2d::Decoded;
use hcc2d::text::sha256;
use serde::Deserialize;

/// One line of a manifest.
#[derive(Deserialize)]
pub struct Entry {
    pub path: PathBuf,
    #[serde(default)]
    pub category: String,
    pub symbols: Vec<Truth>,
}

/// A symbol that a picture holds. What is left out is not checked.
#[derive(Deserialize)]
pub struct Truth {
    format: String,
    sha256: Option<String>,
    text: Option<String>,
    file: Option<String>,
    file_sha256: Option<String>,
    corners: Option<[[f32; 2]; 4]>,
}

/// The manifest's entries, with paths that start at `folder`.
pub fn read(folder: &Path) -> Result<Vec<Entry>, Box<dyn Error>> {
    let path = folder.join("manifest.jsonl");
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let entry = |(number, line): (usize, &str)| {
        let entry: Entry =
            serde_json::from_str(line).map_err(|error| format!("{}:{number}: {error}", path.display()))?;
        Ok(Entry { path: folder.join(entry.path), ..entry })
    };
    (1..)
        .zip(text.trim_start_matches('\u{FEFF}').lines())
        .filter(|(_, line)| !line.trim().is_empty())
        .map(entry)
        .collect()
}

/// The fewest symbols that must be read, if the folder has a file `floor`.
pub fn floor(folder: &Path) -> Result<Option<usize>, Box<dyn Error>> {
    let path = folder.join("floor");
    let text = match std::fs::read_to_string(&path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
        text => text.map_err(|error| format!("{}: {error}", path.display()))?,
    };
    let number = text.trim_start_matches('\u{FEFF}').trim().parse();
    Ok(Some(number.map_err(|_| format!("{}: it must hold one whole number", path.display()))?))
}

impl Entry {
    /// How many of the stated symbols are among those `found`, and how many of those found are wrong.
    ///
    /// Where the stated symbols have corners, one that lies outside them all is not judged.
    pub fn judge(&self, found: &[Decoded]) -> [usize; 2] {
        let (mut is_read, mut wrong) = (vec![false; self.symbols.len()], 0);
        for symbol in found {
            let near: Vec<usize> =
                (0..is_read.len()).filter(|&index| self.symbols[index].surrounds(symbol)).collect();
            let same: Vec<usize> =
                near.iter().copied().filter(|&index| self.symbols[index].is(symbol)).collect();
            if let Some(&index) = same.iter().find(|&&index| !is_read[index]) {
                is_read[index] = true;
            }
            wrong += usize::from(same.is_empty() && (!near.is_empty() || is_read.is_empty()));
        }
        [is_read.iter().filter(|&&is_read| is_read).count(), wrong]
    }
}

impl Truth {
    fn is(&self, symbol: &Decoded) -> bool {
        let file = || symbol.payload().file().and_then(Result::ok);
        self.format == symbol.mode().name()
            && self.sha256.as_ref().is_none_or(|stated| *stated == sha256(symbol.bytes()))
            && self.text.as_ref().is_none_or(|stated| symbol.text() == Some(stated))
            && self.file.as_ref().is_none_or(|stated| file().is_some_and(|file| file.name == *stated))
            && self
                .file_sha256
                .as_ref()
                .is_none_or(|stated| file().is_some_and(|file| sha256(&file.content) == *stated))
    }

    /// Whether the symbol's middle is on the same side of all four stated edges.
    fn surrounds(&self, symbol: &Decoded) -> bool {
        let [x, y] = [0, 1].map(|axis| symbol.corners().iter().map(|corner| corner[axis]).sum::<f32>() / 4.0);
        self.corners.is_none_or(|corners| {
            let sides = [0, 1, 2, 3].map(|edge| {
                let ([from_x, from_y], [to_x, to_y]) = (corners[edge], corners[(edge + 1) % 4]);
                (to_x - from_x) * (y - from_y) - (to_y - from_y) * (x - from_x)
            });
            sides.iter().all(|&side| side >= 0.0) || sides.iter().all(|&side| side <= 0.0)
        })
    }
}
