//! Stills of a screen through the calibrated phones.

use fastrand::Rng;
use hcc2d::{Decoder, EcLevel, Effort, Mode};
use hcc2d_sim::Specimen;
use hcc2d_sim::phone::Phone;
use rayon::prelude::*;

/// Mode, version, level and screen pixels a module. The phones were calibrated on these.
const SETTINGS: [(Mode, u8, EcLevel, u32); 6] = [
    (Mode::Hcc2d8, 33, EcLevel::M, 6),
    (Mode::Hcc2d8, 40, EcLevel::L, 5),
    (Mode::Hcc2d8, 40, EcLevel::Q, 4),
    (Mode::Hcc2d4, 40, EcLevel::L, 4),
    (Mode::Hcc2d4, 40, EcLevel::M, 3),
    (Mode::Qr, 40, EcLevel::L, 3),
];

/// Prints how many stills read at fast and at normal effort, with `count` from each phone.
pub fn stills(count: u64) {
    println!("{:<24}{:>6}{:>8}{:>5}  by phone", "setting", "fast", "normal", "of");
    for (mode, version, level, scale) in SETTINGS {
        let count_read = |(number, phone): (usize, &Phone)| {
            let mut read = [0; 2];
            for seed in (0..count).map(|round| round * 8 + number as u64) {
                let specimen = Specimen::full(mode, version, level, &mut Rng::with_seed(seed));
                let picture = phone.photograph(&specimen.symbol, scale, seed);
                let is_read = |effort| specimen.is_read(&Decoder::default().effort(effort), &picture);
                let is_easy = is_read(Effort::Fast);
                read[0] += u64::from(is_easy);
                read[1] += u64::from(is_easy || is_read(Effort::Normal));
            }
            read
        };
        let by_phone: Vec<[u64; 2]> = Phone::ALL.par_iter().enumerate().map(count_read).collect();
        let [fast, normal] = [0, 1].map(|effort| by_phone.iter().map(|read| read[effort]).sum::<u64>());
        let (setting, total) =
            (format!("{mode} {version}-{level:?}, {scale} px"), count * by_phone.len() as u64);
        let by_phone: Vec<u64> = by_phone.iter().map(|read| read[1]).collect();
        println!("{setting:<24}{fast:>6}{normal:>8}{total:>5}  {by_phone:?}");
    }
}
