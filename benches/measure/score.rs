//! How many of the symbols in folders of pictures are read.

use std::collections::HashSet;
use std::error::Error;
use std::path::{Path, PathBuf};

use hcc2d::{Decoded, Decoder, Reader};

use crate::manifest;

#[derive(Clone, Copy, Default)]
struct Tally {
    read: usize,
    total: usize,
    wrong: usize,
}

impl Tally {
    fn add(&mut self, other: Tally) {
        *self = Tally {
            read: self.read + other.read,
            total: self.total + other.total,
            wrong: self.wrong + other.wrong,
        };
    }
}

/// Prints a line for each category, and one for all. Returns whether every floor held and no payload was wrong.
pub fn folders(folders: &[PathBuf], decoder: Decoder, lists_misses: bool) -> Result<bool, Box<dyn Error>> {
    let (reader, mut all) = (Reader::new(decoder), Tally::default());
    let mut holds_floors = true;
    for folder in folders {
        let (floor, read_before) = (manifest::floor(folder)?, all.read);
        let (entries, mut categories) = (manifest::read(folder)?, Vec::<(&str, Tally)>::new());
        let paths: Vec<PathBuf> = entries.iter().map(|entry| entry.path.clone()).collect();
        for (entry, reading) in entries.iter().zip(reader.read_all(paths, 0)?) {
            reading.error.iter().for_each(|error| eprintln!("{}: {error}", entry.path.display()));
            let found: Vec<Decoded> = reading.symbols.into_iter().map(|symbol| symbol.item).collect();
            let ([read, wrong], total) = (entry.judge(&found), entry.symbols.len());
            if wrong > 0 || (lists_misses && read < total) {
                println!("{} {}", if wrong > 0 { "wrong" } else { "missed" }, entry.path.display());
            }
            match categories.iter_mut().find(|(name, _)| *name == entry.category) {
                Some((_, tally)) => tally.add(Tally { read, total, wrong }),
                None => categories.push((&entry.category, Tally { read, total, wrong })),
            }
        }
        println!("{}\n  {:<24}{:>7}{:>7}{:>7}", folder.display(), "category", "read", "of", "wrong");
        for (name, tally) in categories {
            println!("  {name:<24}{:>7}{:>7}{:>7}", tally.read, tally.total, tally.wrong);
            all.add(tally);
        }
        holds_floors &= floor.is_none_or(|floor| holds(all.read - read_before, floor));
    }
    println!("read {} of {}, {} wrong", all.read, all.total, all.wrong);
    Ok(holds_floors && all.wrong == 0)
}

/// For a film without labels. Returns whether it gives at least `floor` different payloads.
pub fn film(path: &Path, floor: usize) -> Result<bool, Box<dyn Error>> {
    let symbols = hcc2d::read(path).map_err(|error| error.about(path.display()))?;
    println!("{}", path.display());
    Ok(holds(symbols.iter().map(Decoded::bytes).collect::<HashSet<_>>().len(), floor))
}

fn holds(read: usize, floor: usize) -> bool {
    println!("  read {read}, {} the floor of {floor}", if read < floor { "BELOW" } else { "which holds" });
    read >= floor
}
