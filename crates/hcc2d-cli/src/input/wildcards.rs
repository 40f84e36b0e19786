//! `*` and `?` in paths, which the shells of Windows leave to the program.
//!
//! Only paths are expanded. Doing it for every argument would turn `--text *` into file names.

use std::path::PathBuf;

use glob::MatchOptions;

/// `paths`, with the files that match in place of each pattern. One that matches nothing stays, to be reported as missing.
pub fn expanded(paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    let matching = |path: &PathBuf| {
        // No name on Windows has either sign, but a long path starts with `\\?\`.
        let text = path.to_str().filter(|text| text.trim_start_matches(r"\\?\").contains(['*', '?']))?;
        // Brackets are ordinary in names, and `**` is only two stars.
        let mut pattern = text.replace('[', "[[]");
        while pattern.contains("**") {
            pattern = pattern.replace("**", "*");
        }
        // A folder that cannot be listed stays in, so that it is reported and not passed over.
        let found = glob::glob_with(&pattern, options).ok()?;
        let found: Vec<PathBuf> =
            found.map(|entry| entry.unwrap_or_else(|error| error.path().into())).collect();
        (!found.is_empty()).then_some(found)
    };
    paths.into_iter().flat_map(|path| matching(&path).unwrap_or_else(|| vec![path])).collect()
}
