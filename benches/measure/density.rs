//! The HCC2D paper's Tables 5 and 6, on the simulated printers and a 600 dpi scan.

use std::error::Error;
use std::io;

use fastrand::Rng;
use hcc2d::{EcLevel, Mode, Palette, Reader, Style, Version};
use hcc2d_sim::print::Printer;
use hcc2d_sim::{Specimen, scan};
use rayon::prelude::*;

const PRINTS: u64 = 20;
const MIN_READ: usize = 18;

/// The module sizes tried, from the smallest: half dots at 600 dpi, and hundredths of a millimetre.
fn module_sizes() -> Vec<f64> {
    let half_dots = (4..=14).map(|halves| f64::from(halves) * 25.4 / 1200.0);
    let mut sizes: Vec<f64> =
        half_dots.chain((8..=60).map(|hundredths| f64::from(hundredths) / 100.0)).collect();
    sizes.sort_by(f64::total_cmp);
    sizes
}

const PRINTERS: [(&str, Printer); 6] = [
    ("laser", Printer::LASER),
    ("inkjet", Printer::INKJET),
    ("slipping laser", Printer::SLIPPING),
    ("poor inkjet", Printer::POOR),
    ("laser, RGB driver", Printer { takes_rgb: true, ..Printer::LASER }),
    ("inkjet, RGB driver", Printer { takes_rgb: true, ..Printer::INKJET }),
];

/// Tells, for a seed, whether that print of one full symbol at level M is read.
fn trial(version: Version, module_size: f64, printer: Printer) -> io::Result<impl Fn(&u64) -> bool> {
    let specimen = Specimen::full(version.mode(), version.number(), EcLevel::M, &mut Rng::with_seed(1));
    let style = Style::default().module_size(module_size).quiet_zone(8).palette(Palette::Model2);
    let pages = printer.separate(&specimen.symbol.to_pdf(&style).map_err(io::Error::other)?)?;
    Ok(move |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let reading = Reader::default().read_bytes(&scan::scanned(&printer.print(&pages[0], random), random));
        reading.symbols.iter().any(|symbol| specimen.matches(&symbol.item))
    })
}

/// The smallest module size at which enough prints read.
fn finest(version: Version, printer: Printer) -> io::Result<Option<f64>> {
    for size in module_sizes() {
        let is_read = trial(version, size, printer)?;
        if (0..PRINTS).filter(|seed| !is_read(seed)).nth(PRINTS as usize - MIN_READ).is_none() {
            return Ok(Some(size));
        }
    }
    Ok(None)
}

/// Payload bits over the symbol's area, without the quiet zone.
fn bits_per_square_inch(version: Version, module_size: f64) -> f64 {
    let inches = (version.side() + 2 * usize::from(version.mode().is_colored())) as f64 * module_size / 25.4;
    8.0 * version.capacity(EcLevel::M) as f64 / (inches * inches)
}

pub fn by_printer(modes: &[Mode]) -> Result<(), Box<dyn Error>> {
    let names: Vec<String> = modes.iter().map(Mode::to_string).collect();
    println!("| printer | {} |\n| --- |{}", names.join(" | "), " --- |".repeat(modes.len()));
    for (name, printer) in PRINTERS {
        let cell = |&mode: &Mode| {
            let version = Version::new(mode, 19).map_err(io::Error::other)?;
            let found = |size| format!("{:.0} at {size:.3} mm", bits_per_square_inch(version, size));
            Ok(finest(version, printer)?.map_or("none".into(), found))
        };
        println!("| {name} | {} |", modes.par_iter().map(cell).collect::<io::Result<Vec<_>>>()?.join(" | "));
    }
    Ok(())
}

pub fn by_resolution() -> Result<(), Box<dyn Error>> {
    println!(
        "\n| bits a square inch | 180 dpi | 360 dpi | 720 dpi | 1440 dpi |\n| --- | --- | --- | --- | --- |"
    );
    let version = Version::new(Mode::Hcc2d4, 5)?;
    for density in [5000.0, 10_000.0, 20_000.0, 40_000.0] {
        let size = (bits_per_square_inch(version, 1.0) / density).sqrt();
        print!("| {density} |");
        for dpi in [180, 360, 720, 1440] {
            let is_read = trial(version, size, Printer { dpi, ..Printer::INKJET })?;
            print!(" {}% |", 100 * (0..PRINTS).into_par_iter().filter(is_read).count() / PRINTS as usize);
        }
        println!();
    }
    Ok(())
}
