//! Paper backups through a simulated printer and scanner, and what can go wrong on the way.

use fastrand::Rng;
use hcc2d::{
    Arrival, Backup, Cause, EcLevel, Mode, NamedFile, Palette, Paper, PaperOptions, Purpose, Reader, Reading,
    Reception, Style, TestReport,
};
use hcc2d_sim::print::{DPI, Printer, Sheet};
use hcc2d_sim::{Specimen, scan};
use rayon::prelude::*;

fn backup(bytes: usize, change: impl FnOnce(&mut PaperOptions)) -> (NamedFile, Vec<u8>) {
    let (mut random, mut options) = (Rng::with_seed(16), PaperOptions::default());
    let file = NamedFile::new("a.bin", (0..bytes).map(|_| random.u8(..)).collect());
    change(&mut options);
    let pdf = Backup::new(&file, &options).unwrap().to_pdf().unwrap();
    (file, pdf)
}

fn scan_of(sheet: &Sheet, random: &mut Rng) -> Reading {
    Reader::default().read_bytes(&scan::scanned(sheet, random))
}

fn restores(readings: &[Reading], file: &NamedFile) -> bool {
    let (mut symbols, mut reception) =
        (readings.iter().flat_map(|reading| &reading.symbols), Reception::default());
    symbols.any(|symbol| matches!(reception.take(symbol.item.bytes(), None), Arrival::Complete(found) if found == *file))
}

/// One print of a full symbol of 4 dots a module, as it is read.
fn fine_symbol(mode: Mode, version: u8, level: EcLevel, printer: Printer, seed: u64) -> (Specimen, Reading) {
    let random = &mut Rng::with_seed(seed);
    let specimen = Specimen::full(mode, version, level, random);
    let reading = scan_of(&printer.print(&printer.solid_inks(&specimen.symbol, 5), random), random);
    (specimen, reading)
}

fn is_read((specimen, reading): &(Specimen, Reading)) -> bool {
    reading.symbols.iter().any(|symbol| specimen.matches(&symbol.item))
}

#[test]
#[ignore = "needs Ghostscript"]
fn two_stained_and_torn_sheets_of_three_from_a_slipping_printer_restore_a_quarter_of_a_megabyte() {
    let (file, pdf) = backup(250_000, |options| options.purpose = Purpose::Scanner);
    let pages = Printer::SLIPPING.separate(&pdf).unwrap();
    assert_eq!(pages.len(), 3);
    let read = |inks| {
        let random = &mut Rng::with_seed(1);
        let mut sheet = Printer::SLIPPING.print(inks, random);
        for (x, y, light) in sheet.enumerate_pixels_mut() {
            // A corner of 6 cm is gone, and a stain of 2 cm is black.
            if x + (7016 - y) < 1400 {
                light.0 = [65_535; 3];
            } else if x.abs_diff(2100).pow(2) + y.abs_diff(3200).pow(2) < 240 * 240 {
                light.0 = [3000; 3];
            }
        }
        scan_of(&sheet, random)
    };
    assert!(restores(&pages[1..].par_iter().map(read).collect::<Vec<_>>(), &file));
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_fine_sheet_holds_a_third_of_a_megabyte_even_if_it_is_fitted_to_the_page() {
    let (file, pdf) =
        backup(350_000, |options| (options.purpose, options.spare_sheets) = (Purpose::Fine, Some(0)));
    let shrinking = Printer { scale: 0.915, ..Printer::LASER };
    let (pages, random) = (shrinking.separate(&pdf).unwrap(), &mut Rng::with_seed(1));
    assert_eq!(pages.len(), 1);
    assert!(restores(&[scan_of(&Printer::LASER.print(&pages[0], random), random)], &file));
}

#[test]
#[ignore = "needs Ghostscript"]
fn nothing_is_lost_to_wide_margins_or_the_other_size_of_paper() {
    // A4's width and Letter's height, and then the least that is left on the other paper, from any edge.
    const COMMON: [f32; 2] = [210.0, 279.4];
    for (paper, purpose, bytes) in
        [(Paper::A4, Purpose::Scanner, 130_000), (Paper::Letter, Purpose::Camera, 30_000)]
    {
        let (_, pdf) = backup(bytes, |options| {
            (options.paper, options.purpose, options.spare_sheets) = (paper, purpose, Some(0))
        });
        for ink in &Printer::LASER.separate(&pdf).unwrap()[0] {
            let size = [ink.width(), ink.height()].map(|pixels| pixels as f32 * 25.4 / DPI);
            let margins = [0, 1].map(|axis| (size[axis] - COMMON[axis] + 6.0).max(12.6));
            let is_inside = |axis: usize, pixel: u32| {
                (margins[axis]..size[axis] - margins[axis]).contains(&(pixel as f32 * 25.4 / DPI))
            };
            let mut inked = ink.enumerate_pixels().filter(|(.., level)| level[0] > 127).peekable();
            assert!(
                inked.peek().is_some() && inked.all(|(x, y, _)| is_inside(0, x) && is_inside(1, y)),
                "{paper:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_pdf_gives_whole_inks_on_the_dots_and_reads_through_an_rgb_driver_too() {
    let random = &mut Rng::with_seed(1);
    let specimen = Specimen::full(Mode::Hcc2d8, 10, EcLevel::M, random);
    let pdf = |millimetres| {
        specimen
            .symbol
            .to_pdf(&Style::default().module_size(millimetres).quiet_zone(8).palette(Palette::Model2))
            .unwrap()
    };
    let exact = Printer { spread: 0.001, ..Printer::LASER };
    assert!(exact.separate(&pdf(0.169)).unwrap() == [exact.solid_inks(&specimen.symbol, 4)]);

    let halftoning = Printer { takes_rgb: true, ..Printer::LASER };
    let reading = scan_of(&halftoning.print(&halftoning.separate(&pdf(0.212)).unwrap()[0], random), random);
    assert!(is_read(&(specimen, reading)));
}

#[test]
fn a_fine_print_is_read_though_its_inks_are_half_a_module_apart() {
    for mode in [Mode::Hcc2d4, Mode::Hcc2d8] {
        assert!(
            (0..3).all(|seed| is_read(&fine_symbol(mode, 15, EcLevel::M, Printer::SLIPPING, seed))),
            "{mode}"
        );
    }
}

#[test]
fn a_missing_ink_is_made_up_for_or_named() {
    for (ink, cause) in [Cause::NoCyan, Cause::NoMagenta, Cause::NoYellow].into_iter().enumerate() {
        let printer = Printer::LASER.without(ink);
        assert!(is_read(&fine_symbol(Mode::Hcc2d8, 22, EcLevel::M, printer, 1)), "{cause}");
        // Level L has too few checks to stand in for a quarter of the bits.
        let (_, reading) = fine_symbol(Mode::Hcc2d8, 15, EcLevel::L, printer, 1);
        assert_eq!(reading.unread.iter().map(|failure| failure.item.cause).collect::<Vec<_>>(), [cause]);
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn the_test_sheet_tells_where_the_inks_landed() {
    const PIXELS: [[i64; 2]; 3] = [[2, 0], [-1, 2], [0, -2]];
    let (printer, random) = (Printer { misregistration: 0.0, ..Printer::LASER }, &mut Rng::with_seed(1));
    let mut inks = printer.separate(&hcc2d::test_sheet(Paper::A4).unwrap()).unwrap().remove(0);
    for (ink, [right, down]) in inks.iter_mut().zip(PIXELS) {
        let before = ink.clone();
        image::imageops::replace(ink, &before, right, down);
    }
    let scan = scan::scanned(&printer.print(&inks, random), random);
    let report = TestReport::new(&TestReport::reader(Reader::default()).read_bytes(&scan)).unwrap();
    let shifts = report.ink_shifts.unwrap();
    for (measured, pixels) in shifts.as_flattened().iter().zip(PIXELS.as_flattened()) {
        assert!((measured - *pixels as f64 * 25.4 / 600.0).abs() < 0.025, "{shifts:?}");
    }
    assert_eq!(report.recommended().unwrap().mode, Mode::Hcc2d8);
}

#[test]
fn the_unprinted_test_sheet_has_its_inks_in_register() {
    let reading = TestReport::reader(Reader::default()).read_bytes(&hcc2d::test_sheet(Paper::A4).unwrap());
    let shifts = TestReport::new(&reading).unwrap().ink_shifts.unwrap();
    assert!(shifts.as_flattened().iter().all(|shift| shift.abs() < 0.015), "{shifts:?}");
}

#[test]
#[ignore = "needs Ghostscript"]
fn every_ink_keeps_its_share_where_modules_are_off_the_printers_dots() {
    let specimen = Specimen::full(Mode::Hcc2d8, 10, EcLevel::M, &mut Rng::with_seed(1));
    let style = Style::default().module_size(0.169).quiet_zone(8).palette(Palette::Model2);
    let shares = |scale: f32| {
        let printer = Printer { scale, spread: 0.001, ..Printer::LASER };
        let inks = printer.separate(&specimen.symbol.to_pdf(&style).unwrap()).unwrap().remove(0);
        inks.map(|ink| ink.iter().filter(|&&level| level > 127).count() as f32 / scale.powi(2))
    };
    for (shrunk, true_size) in shares(0.83).into_iter().zip(shares(1.0)) {
        assert!((shrunk / true_size - 1.0).abs() < 0.04, "{shrunk} dots, and not {true_size}");
    }
}

#[test]
fn sheets_that_do_not_read_back_whole_are_refused() {
    let backup = Backup::new(&NamedFile::new("a.bin", vec![7; 99]), &PaperOptions::default()).unwrap();
    let mut reading = Reader::default().read_bytes(&backup.to_pdf().unwrap());
    backup.verify(&reading).unwrap();
    reading.symbols.pop();
    assert!(backup.verify(&reading).unwrap_err().to_string().contains("do not read back whole"));
}
