//! How many of the symbols in folders of pictures are read.

use std::error::Error;
use std::path::PathBuf;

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

/// Prints a line for each category, and one for all. Returns whether no payload was wrong.
pub fn folders(folders: &[PathBuf], decoder: Decoder, lists_misses: bool) -> Result<bool, Box<dyn Error>> {
    let (reader, mut all) = (Reader::new(decoder), Tally::default());
    for folder in folders {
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
    }
    println!("read {} of {}, {} wrong", all.read, all.total, all.wrong);
    Ok(all.wrong == 0)
}
