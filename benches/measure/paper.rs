//! Paper backups through the simulated printers, scanner and camera.

use std::error::Error;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use fastrand::Rng;
use hcc2d::choices::Choice;
use hcc2d::{Arrival, Backup, Decoder, NamedFile, PaperOptions, Purpose, Reader, Reception};
use hcc2d_sim::print::{Printer, Sheet};
use hcc2d_sim::scan;
use rayon::prelude::*;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum PrinterName {
    Laser,
    Inkjet,
    Slipping,
    Poor,
}

#[derive(Args)]
pub struct Equipment {
    #[arg(long, default_value = "laser")]
    printer: PrinterName,
    /// Print through a driver that turns every colour into RGB
    #[arg(long)]
    rgb: bool,
    /// The size of the print. "Fit to page" gives 0.915, and A4 on Letter paper 0.855
    #[arg(long, default_value_t = 1.0)]
    scale: f32,
    /// camera, scanner or fine. The first photographs the sheets, and the others scan them
    #[arg(long = "for", default_value = "scanner", value_parser = Purpose::named)]
    purpose: Purpose,
}

impl Equipment {
    fn printer(&self) -> Printer {
        let printer = match self.printer {
            PrinterName::Slipping => Printer::SLIPPING,
            PrinterName::Laser => Printer::LASER,
            PrinterName::Inkjet => Printer::INKJET,
            PrinterName::Poor => Printer::POOR,
        };
        Printer { takes_rgb: self.rgb, scale: self.scale, ..printer }
    }

    fn capture(&self, sheet: &Sheet, random: &mut Rng) -> Vec<u8> {
        if self.purpose == Purpose::Camera {
            scan::photographed(sheet, random)
        } else {
            scan::scanned(sheet, random)
        }
    }
}

/// Writes a JPEG of each page beside the PDF.
pub fn print(pdf: PathBuf, equipment: &Equipment) -> Result<(), Box<dyn Error>> {
    let (printer, random) = (equipment.printer(), &mut Rng::with_seed(1));
    for (number, inks) in (1..).zip(printer.separate(&std::fs::read(&pdf)?)?) {
        std::fs::write(
            pdf.with_extension(format!("{number}.jpg")),
            equipment.capture(&printer.print(&inks, random), random),
        )?;
    }
    Ok(())
}

/// Each trial prints the backup anew, and leaves another sheet out.
pub fn restore(
    bytes: usize,
    trials: usize,
    module_size: Option<f64>,
    equipment: &Equipment,
) -> Result<(), Box<dyn Error>> {
    let mut random = Rng::with_seed(16);
    let file = NamedFile::new("random.bin", (0..bytes).map(|_| random.u8(..)).collect());
    let mut options = PaperOptions::default();
    (options.purpose, options.module_size) = (equipment.purpose, module_size);
    let (backup, printer) = (Backup::new(&file, &options)?, equipment.printer());
    let pages = printer.separate(&backup.to_pdf()?)?;

    let trial = |seed: usize| {
        let (random, mut reception) = (&mut Rng::with_seed(seed as u64), Reception::default());
        let (mut read, mut unread, mut is_restored) = (0, 0, false);
        for (_, inks) in pages.iter().enumerate().filter(|(sheet, _)| *sheet != seed % pages.len()) {
            let reading = Reader::new(Decoder::default())
                .read_bytes(&equipment.capture(&printer.print(inks, random), random));
            (read, unread) = (read + reading.symbols.len(), unread + reading.unread.len());
            for symbol in reading.symbols {
                is_restored |= matches!(reception.take(symbol.item.bytes(), None), Arrival::Complete(found) if found == file);
            }
        }
        [usize::from(is_restored), read, unread]
    };
    let sum = |a: [usize; 3], b: [usize; 3]| [0, 1, 2].map(|index| a[index] + b[index]);
    let [restored, read, unread] = (0..trials).into_par_iter().map(trial).reduce(|| [0; 3], sum);
    println!("{}", backup.summary());
    println!(
        "{:?}: restored in {restored} of {trials} trials; {read} symbols read, {unread} only seen",
        equipment.printer
    );
    Ok(())
}
