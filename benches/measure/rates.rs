//! How often simulated pictures are read.

use std::error::Error;
use std::path::Path;

use hcc2d_decode::{Classifier, Decoder, Effort, Mode};
use hcc2d_sim::Condition;
use hcc2d_sim::damage::{Verdict, ruin_and_correct, ruin_and_decode};
use rayon::prelude::*;

pub fn by_condition(
    conditions: &[Condition],
    modes: &[Mode],
    count: u64,
    misses: Option<&Path>,
) -> Result<(), Box<dyn Error>> {
    misses.map(std::fs::create_dir_all).transpose()?;
    let usual = Decoder::default;
    let decoders = [usual().classifier(Classifier::Euclidean), usual().effort(Effort::Fast), usual()];
    println!("Read of {count}: Euclidean classifier / fast effort / default\n");
    println!("| condition |{}", modes.iter().map(|mode| format!(" {mode} |")).collect::<String>());
    println!("| --- |{}", " --- |".repeat(modes.len()));
    for &condition in conditions {
        let mut row = format!("| {condition:?} |");
        for &mode in modes {
            if !condition.suits(mode) {
                row += " |";
                continue;
            }
            let try_one = |seed| {
                let (specimen, picture) = condition.sample(mode, seed);
                let outcomes = decoders.each_ref().map(|decoder| specimen.is_read(decoder, &picture));
                let name = format!(
                    "{condition:?}-{mode}-{seed}-v{}{:?}.png",
                    specimen.symbol.version(),
                    specimen.symbol.ec_level()
                );
                misses
                    .filter(|_| !outcomes[2])
                    .map_or(Ok(()), |folder| picture.save(folder.join(name)))
                    .map(|()| outcomes)
            };
            let outcomes = (0..count).into_par_iter().map(try_one).collect::<Result<Vec<_>, _>>()?;
            let [euclidean, fast, normal] =
                [0, 1, 2].map(|decoder| outcomes.iter().filter(|read| read[decoder]).count());
            row += &format!(" {euclidean} / {fast} / {normal} |");
        }
        println!("{row}");
    }
    Ok(())
}

pub fn never_wrong(first: u64, count: u64, skips_pictures: bool) -> Result<(), Box<dyn Error>> {
    let verdicts: Vec<Verdict> = (first..first.saturating_add(count))
        .into_par_iter()
        .map(if skips_pictures { ruin_and_correct } else { ruin_and_decode })
        .collect();
    let seeds = |wanted| {
        (first..)
            .zip(&verdicts)
            .filter(|&(_, &verdict)| verdict == wanted)
            .map(|(seed, _)| seed)
            .collect::<Vec<u64>>()
    };
    let wrong = seeds(Verdict::Wrong);
    println!(
        "{count} symbols: {} refused, {} recovered, {} became another valid symbol, {} wrong",
        seeds(Verdict::Refused).len(),
        seeds(Verdict::Recovered).len(),
        seeds(Verdict::Replaced).len(),
        wrong.len()
    );
    if wrong.is_empty() { Ok(()) } else { Err(format!("wrong payloads at seeds {wrong:?}").into()) }
}
