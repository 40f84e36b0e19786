//! Speed and memory, as ratios within one run and on one core.

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use camera_reader::{Scanner, Source, Step};
use fastrand::Rng;
use hcc2d_decode::{Decoder, EcLevel, Mode};
use hcc2d_sim::{Specimen, frames, view};
use image::RgbImage;

/// The median milliseconds to decode each picture. They take turns, so drift hits them alike.
fn milliseconds(pictures: &[RgbImage], symbols: &[usize], turns: usize) -> Result<Vec<f64>, Box<dyn Error>> {
    let mut times = vec![Vec::new(); pictures.len()];
    for _ in 0..turns {
        for ((picture, times), &expected) in pictures.iter().zip(&mut times).zip(symbols) {
            let start = Instant::now();
            let found = black_box(Decoder::default().decode(&view(picture))).len();
            times.push(start.elapsed().as_secs_f64() * 1e3);
            if found != expected {
                return Err(format!("read {found} symbols of {expected}").into());
            }
        }
    }
    Ok(times.iter_mut().map(|times| *times.select_nth_unstable_by(turns / 2, f64::total_cmp).1).collect())
}

pub fn arrays(paths: &[PathBuf]) -> Result<(), Box<dyn Error>> {
    let pictures = paths.iter().map(|path| Ok(image::open(path)?.into_luma8()));
    let pictures: Vec<_> = pictures.collect::<Result<_, image::ImageError>>()?;
    let start = Instant::now();
    for picture in &pictures {
        black_box(Decoder::default().decode(&picture.try_into()?));
    }
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}

/// The paper's Table 7: the cost of colour.
pub fn color_cost() -> Result<(), Box<dyn Error>> {
    println!("| version | qr | hcc2d4 | hcc2d8 | color16 |\n| --- | --- | --- | --- | --- |");
    for version in [1, 10, 20, 30, 40] {
        // False finders in the data vary from symbol to symbol, so each mode has several.
        let modes = [Mode::Qr, Mode::Hcc2d4, Mode::Hcc2d8, Mode::Color16].repeat(4);
        let random = &mut Rng::with_seed(version.into());
        let pictures: Vec<_> = modes
            .iter()
            .map(|&mode| frames::clean(&Specimen::full(mode, version, EcLevel::M, random)))
            .collect();
        let times = milliseconds(&pictures, &[1; 16], 51)?;
        let [qr, four, eight, sixteen] =
            [0, 1, 2, 3].map(|mode| times[mode..].iter().step_by(4).sum::<f64>() / 4.0);
        println!(
            "| {version} | {qr:.2} ms | {:.2}x | {:.2}x | {:.2}x |",
            four / qr,
            eight / qr,
            sixteen / qr
        );
    }
    Ok(())
}

/// The scan loop on 1080p frames, each with another version 40 hcc2d8 symbol.
pub fn video(count: usize) -> Result<(), Box<dyn Error>> {
    let random = &mut Rng::with_seed(2);
    let specimens: Vec<_> = (0..12).map(|_| Specimen::full(Mode::Hcc2d8, 40, EcLevel::L, random)).collect();
    let film: Vec<_> =
        specimens.iter().map(|specimen| frames::nv12(&frames::filmed(specimen, random))).collect();
    let looped = (0..count).map(move |number| film[number % film.len()].clone());
    let mut scanner = Scanner::new(Source::frames(looped, 30.0), Decoder::default());

    let (start, mut read, mut memory) = (Instant::now(), 0, Vec::new());
    while let Step::Frame(scanned) = scanner.step()? {
        let number = scanned.number as usize;
        read += scanned
            .report
            .symbols
            .iter()
            .filter(|symbol| specimens[number % specimens.len()].matches(symbol))
            .count();
        if number == count / 100 || number + 1 == count {
            memory.extend(resident_kilobytes());
        }
    }
    let rate = count as f64 / start.elapsed().as_secs_f64();
    println!("{read} of {count} frames read, at {rate:.0} a second: {:.1}x the 30 of a camera", rate / 30.0);
    if let [early, late] = memory[..] {
        println!(
            "memory after the last frame: {:.3}x that after frame {} ({early} kB)",
            late / early,
            count / 100
        );
    }
    Ok(())
}

/// Linux only.
fn resident_kilobytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?.parse().ok()
}
