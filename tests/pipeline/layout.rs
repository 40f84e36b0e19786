//! Holds the source to its design: no two files import each other, and the decoder's stages keep their order.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each part of the decoder may use only those before it.
const DECODER_ORDER: [&str; 17] = [
    "parallel", "ranking", "filters", "geometry", "pixels", "find", "grid", "sample", "classify", "correct",
    "message", "search", "result", "decoder", "video", "file", "stages",
];

/// A module's path within its crate.
type Module = Vec<String>;

/// The code of each module of one crate, without comments and tests.
struct Crate(BTreeMap<Module, String>);

fn crates_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")
}

impl Crate {
    fn read(folder: &Path) -> Crate {
        let mut modules = Crate(BTreeMap::new());
        modules.add_folder(&folder.join("src"), &[]);
        modules
    }

    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let child = [module, &[name.into()]].concat();
            if path.is_dir() {
                self.add_folder(&path, &child);
                continue;
            }
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| !line.starts_with("mod tests"));
            let code: Vec<&str> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
            self.0.insert(
                if ["mod", "lib", "main"].contains(&name) { module.into() } else { child },
                code.join("\n"),
            );
        }
    }

    /// The module that defines what `path` names, following re-exports.
    fn resolve(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut module = from.clone();
        for name in path {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match &**name {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ => {
                    let imports = paths_in(&self.0[&module], |statement| statement.contains("use "));
                    return match imports.iter().find(|import| import.last() == Some(name)) {
                        // An inline module's import from the file around it.
                        Some(import) if module.is_empty() && import[0] == "super" => Some(module),
                        Some(import) if self.is_own(&module, import) => self.resolve(&module, import),
                        Some(_) => None,
                        None => Some(module),
                    };
                }
            }
        }
        Some(module)
    }

    /// Whether `path` starts within this crate.
    fn is_own(&self, from: &Module, path: &[String]) -> bool {
        ["crate", "super", "self"].contains(&&*path[0]) || self.0.contains_key(&[from, &path[..1]].concat())
    }

    /// The other modules that `module` names. Those that it only re-exports do not count.
    fn imports(&self, module: &Module) -> BTreeSet<Module> {
        let paths = paths_in(&self.0[module], |statement| {
            !statement.contains("pub use") && !statement.contains(") use")
        });
        let own = paths.iter().filter(|path| self.is_own(module, path));
        own.filter_map(|path| self.resolve(module, path)).filter(|other| other != module).collect()
    }
}

/// Every path with `::` in the chosen statements, with braces expanded.
fn paths_in(code: &str, is_chosen: impl Fn(&str) -> bool) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    for statement in code.split(';').filter(|statement| is_chosen(statement)) {
        let (mut prefixes, mut path) = (Vec::<Vec<String>>::new(), Vec::<String>::new());
        let marked = statement.replace("::{", " ⟨ ").replace("::", " → ") + " ;";
        let spaced = marked.chars().map(|sign| match sign.is_alphanumeric() || sign == '_' {
            true => sign.to_string(),
            false => format!(" {sign} "),
        });
        let mut continues = false;
        for word in spaced.collect::<String>().split_whitespace() {
            let is_name = word.starts_with(char::is_alphabetic);
            if word == "⟨" {
                prefixes.push(std::mem::take(&mut path));
            } else if word != "→" && !(is_name && continues) {
                paths.extend(
                    (!path.is_empty()).then(|| [prefixes.concat(), std::mem::take(&mut path)].concat()),
                );
                prefixes.truncate(prefixes.len().saturating_sub(usize::from(word == "}")));
            }
            path.extend(is_name.then(|| word.to_string()));
            continues = word == "→";
        }
    }
    paths.retain(|path| path.len() > 1);
    paths
}

#[test]
fn each_stage_of_the_decoder_uses_only_those_before_it() {
    let decoder = Crate::read(&crates_folder().join("hcc2d-decode"));
    let rank = |module: &Module| {
        DECODER_ORDER
            .iter()
            .position(|&part| part == module[0])
            .unwrap_or_else(|| panic!("{module:?} has no place"))
    };
    let mut crossings = 0;
    for module in decoder.0.keys().filter(|module| !module.is_empty()) {
        for other in decoder.imports(module).iter().filter(|other| !other.is_empty()) {
            assert!(rank(other) <= rank(module), "{module:?} uses {other:?}");
            crossings += usize::from(rank(other) < rank(module));
        }
    }
    assert!(crossings > 100, "only {crossings} imports were understood");
}

#[test]
fn no_modules_import_each_other() {
    for folder in std::fs::read_dir(crates_folder()).unwrap().map(|entry| entry.unwrap().path()) {
        let source = Crate::read(&folder);
        let mut left: BTreeMap<_, _> =
            source.0.keys().map(|module| (module.clone(), source.imports(module))).collect();
        // Modules that import none of those left can go. Any that remain lie on or above a cycle.
        loop {
            let names: BTreeSet<Module> = left.keys().cloned().collect();
            left.values_mut().for_each(|imports| imports.retain(|other| names.contains(other)));
            left.retain(|_, imports| !imports.is_empty());
            if left.len() == names.len() {
                break;
            }
        }
        assert!(left.is_empty(), "{}: {left:?}", folder.display());
    }
}
