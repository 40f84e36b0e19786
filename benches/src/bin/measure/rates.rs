//! How often simulated pictures are read.

use std::error::Error;
use std::path::Path;

use hcc2d_benches::damage::{Verdict, ruin_and_decode};
use hcc2d_benches::{Artwork, Capture, Condition, Pose, Specimen};
use hcc2d_decode::{Classifier, Decoder, Effort, Mode};
use hcc2d_encode::{EcLevel, Palette, Version};
use rayon::prelude::*;

pub fn by_condition(
    conditions: &[Condition],
    modes: &[Mode],
    count: u64,
    misses: Option<&Path>,
) -> Result<(), Box<dyn Error>> {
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

pub fn never_wrong(count: u64) -> Result<(), Box<dyn Error>> {
    let verdicts: Vec<Verdict> = (0..count).into_par_iter().map(ruin_and_decode).collect();
    let seeds = |wanted| {
        (0..)
            .zip(&verdicts)
            .filter(|&(_, &verdict)| verdict == wanted)
            .map(|(seed, _)| seed)
            .collect::<Vec<u64>>()
    };
    let wrong = seeds(Verdict::Wrong);
    println!(
        "{count} symbols: {} refused, {} recovered, {} wrong",
        seeds(Verdict::Refused).len(),
        seeds(Verdict::Recovered).len(),
        wrong.len()
    );
    if wrong.is_empty() { Ok(()) } else { Err(format!("wrong payloads at seeds {wrong:?}").into()) }
}

/// The paper's Table 5: the densest version 19 symbol at level M that a 600 dpi scan reads nine times in ten.
pub fn density() {
    const DPI: f32 = 600.0;
    println!("| mode | pixels a module | module | bits per square inch |\n| --- | --- | --- | --- |");
    for mode in [Mode::Qr, Mode::Hcc2d4, Mode::Hcc2d8] {
        let scan = |module_pixels: f32, seed: u64| {
            let random = &mut fastrand::Rng::with_seed(seed);
            let specimen = Specimen::full(mode, 19, EcLevel::M, random);
            let pose = Pose { module_pixels, rotation: 0.1 * random.f32() - 0.05, ..Pose::default() };
            let capture =
                Capture { seed, pose, blur: 1.2, noise: 3.0, jpeg_quality: Some(90), ..Capture::default() };
            specimen.is_read(
                &Decoder::default(),
                &capture.photograph(&Artwork::new(&specimen.symbol, &Palette::Model2).printed()),
            )
        };
        let sizes = (10..=50).rev().map(|tenths| tenths as f32 / 10.0);
        let is_reliable =
            |&size: &f32| (0..20).into_par_iter().filter(|&seed| scan(size, seed)).count() >= 18;
        if let (Some(size), Ok(version)) = (sizes.take_while(is_reliable).last(), Version::new(mode, 19)) {
            let inches = (version.side() + 2 * usize::from(mode.is_colored())) as f32 * size / DPI;
            let density = 8.0 * version.capacity(EcLevel::M) as f32 / (inches * inches);
            println!("| {mode} | {size:.1} | {:.2} mm | {density:.0} |", size * 25.4 / DPI);
        }
    }
}
