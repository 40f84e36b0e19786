//! Paper backups: their parity, and the way through a simulated printer and scanner.

use fastrand::Rng;
use hcc2d::{
    Arrival, Backup, EcLevel, Mode, NamedFile, Palette, PaperOptions, Purpose, Reader, Reception, Style,
};
use hcc2d_sim::print::Printer;
use hcc2d_sim::{Specimen, scan};
use rayon::prelude::*;

#[test]
#[ignore = "needs Ghostscript"]
fn two_stained_and_torn_sheets_of_three_restore_a_quarter_of_a_megabyte() {
    let mut random = Rng::with_seed(16);
    let file = NamedFile::new("a.bin", (0..250_000).map(|_| random.u8(..)).collect());
    let mut options = PaperOptions::default();
    options.purpose = Purpose::Scanner;
    let pages = Printer::LASER.separate(&Backup::new(&file, &options).unwrap().to_pdf().unwrap()).unwrap();
    assert_eq!(pages.len(), 3);

    let read = |inks| {
        let random = &mut Rng::with_seed(1);
        let mut sheet = Printer::LASER.print(inks, random);
        for (x, y, light) in sheet.enumerate_pixels_mut() {
            // A corner of 4 cm is gone, and a stain of 2 cm is black.
            let (is_torn, is_stained) =
                (x + (7016 - y) < 1400, x.abs_diff(2100).pow(2) + y.abs_diff(3200).pow(2) < 240 * 240);
            light.0 = if is_torn {
                [65_535; 3]
            } else if is_stained {
                [3000; 3]
            } else {
                light.0
            };
        }
        Reader::default().read_bytes(&scan::scanned(&sheet, random)).symbols
    };
    let (symbols, mut reception) =
        (pages[1..].par_iter().flat_map(read).collect::<Vec<_>>(), Reception::default());
    assert!(
        symbols
            .iter()
            .any(|symbol| reception.take(symbol.item.bytes(), None) == Arrival::Complete(file.clone()))
    );
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_fine_print_is_read_though_its_inks_are_far_apart() {
    let specimen = Specimen::full(Mode::Hcc2d8, 26, EcLevel::M, &mut Rng::with_seed(1));
    let style = Style::default().module_size(0.254).quiet_zone(8).palette(Palette::Model2);
    let pages = Printer::LASER.separate(&specimen.symbol.to_pdf(&style).unwrap()).unwrap();
    // The modules' middles alone read none of these prints.
    let is_read = |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let scan = scan::scanned(&Printer::LASER.print(&pages[0], random), random);
        Reader::default().read_bytes(&scan).symbols.iter().any(|symbol| specimen.matches(&symbol.item))
    };
    let read = [14, 34, 47, 77, 81, 126, 198].into_iter().filter(is_read).count();
    assert!(read >= 5, "{read}");
}
