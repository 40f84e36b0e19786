//! A printer: halftones from Ghostscript, and then what ink and paper do to them.

use std::io;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use hcc2d_encode::{Palette, Style, Symbol};
use image::{GrayImage, ImageBuffer, Rgb, imageops};

use crate::between;

/// A print is held at this resolution, which is the scanner's.
pub const DPI: f32 = 600.0;
const PIXELS_PER_MILLIMETRE: f32 = DPI / 25.4;

/// The light that each place of a sheet reflects, in proportion. White paper is near the top of the range.
pub type Sheet = ImageBuffer<Rgb<u16>, Vec<u16>>;

/// How tints are made of dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halftone {
    /// Ghostscript's screen of clustered dots.
    Clustered,
    /// Its stochastic screen.
    Dispersed,
}

/// A CMYK printer. Lengths are in millimetres.
#[derive(Clone, Copy, Debug)]
pub struct Printer {
    /// Dots to the inch.
    pub dpi: u32,
    /// How tints are made of dots.
    pub halftone: Halftone,
    /// The deviation of the spread of a dot.
    pub spread: f32,
    /// What half coverage grows to.
    pub dot_gain: f32,
    /// The most that an ink lands from its place, each way.
    pub misregistration: f32,
    /// Whether its driver turns every colour into RGB first, so that whole inks become halftones.
    pub takes_rgb: bool,
    /// The size at which it prints a PDF, where 1 is the true size. A print dialog may shrink a page to fit it.
    pub scale: f32,
    /// The share of red, green and blue light that cyan, magenta, yellow and black each let through.
    pub inks: [[f32; 3]; 4],
}

impl Printer {
    /// An office laser printer.
    pub const LASER: Printer = Printer {
        dpi: 600,
        halftone: Halftone::Clustered,
        spread: 0.025,
        dot_gain: 0.65,
        misregistration: 0.06,
        takes_rgb: false,
        scale: 1.0,
        inks: [[0.06, 0.38, 0.74], [0.72, 0.07, 0.24], [0.94, 0.82, 0.08], [0.04; 3]],
    };

    /// A laser printer whose drums are out of register.
    pub const SLIPPING: Printer = Printer { misregistration: 0.1, ..Printer::LASER };

    /// An inkjet on plain paper, where ink runs and is paler.
    pub const INKJET: Printer = Printer {
        dpi: 720,
        halftone: Halftone::Dispersed,
        spread: 0.04,
        dot_gain: 0.72,
        misregistration: 0.03,
        takes_rgb: false,
        scale: 1.0,
        inks: [[0.12, 0.44, 0.76], [0.74, 0.13, 0.30], [0.94, 0.84, 0.15], [0.07; 3]],
    };

    /// A worn inkjet in its draft mode.
    pub const POOR: Printer =
        Printer { dpi: 300, spread: 0.07, dot_gain: 0.78, misregistration: 0.12, ..Printer::INKJET };

    /// The printer when ink number `ink` has run out.
    pub fn without(mut self, ink: usize) -> Printer {
        self.inks[ink] = [1.0; 3];
        self
    }

    /// The four inks' coverage of each page of `pdf`. It needs the `gs` program.
    pub fn separate(&self, pdf: &[u8]) -> io::Result<Vec<[GrayImage; 4]>> {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join("in.pdf"), pdf)?;
        if self.takes_rgb {
            ghostscript(
                folder.path(),
                ["-sDEVICE=pdfwrite", "-sColorConversionStrategy=RGB", "-o", "rgb.pdf", "in.pdf"],
            )?;
        }
        let resolution = format!("-r{}", self.dpi as f32 * self.scale);
        // Drawn in bands, as a large page otherwise is, the separations come out blank.
        let settings = ["-dMaxBitmap=2000000000", "-sDEVICE=pksmraw", &resolution, "-o", "out.pbm"];
        let screen = (self.halftone == Halftone::Dispersed).then_some("stocht.ps");
        ghostscript(
            folder.path(),
            settings.into_iter().chain(screen).chain([if self.takes_rgb { "rgb.pdf" } else { "in.pdf" }]),
        )?;
        let (output, mut inks) = (std::fs::read(folder.path().join("out.pbm"))?, Vec::new());
        let mut rest = &output[..];
        while !rest.is_empty() {
            inks.push(
                self.coverage(&Bitmap::take(&mut rest).ok_or_else(|| io::Error::other("a broken bitmap"))?),
            );
        }
        Ok(inks.as_chunks().0.to_vec())
    }

    fn coverage(&self, dots: &Bitmap) -> GrayImage {
        let scale = self.dpi as f32 / DPI;
        // Each pixel is the mean of four places in it.
        let places = |count: usize| -> Vec<[usize; 2]> {
            let place = |pixel: usize| [0.25, 0.75].map(|share| ((pixel as f32 + share) * scale) as usize);
            (0..(count as f32 / scale) as usize).map(place).collect()
        };
        let (columns, rows) = (places(dots.width), places(dots.height));
        let mut sharp = GrayImage::new(columns.len() as u32, rows.len() as u32);
        for (pixels, [upper, lower]) in sharp.chunks_mut(columns.len()).zip(rows) {
            for (pixel, &[left, right]) in pixels.iter_mut().zip(&columns) {
                let count = dots.at(left, upper)
                    + dots.at(right, upper)
                    + dots.at(left, lower)
                    + dots.at(right, lower);
                *pixel = (u16::from(count) * 255 / 4) as u8;
            }
        }
        self.on_paper(&sharp)
    }

    /// The four inks' coverage of a symbol in the print palette, with a quiet zone and modules of `dots` at
    /// 600 dpi. Whole inks have no halftones, so this needs no Ghostscript.
    pub fn solid_inks(&self, symbol: &Symbol, dots: u32) -> [GrayImage; 4] {
        let style = Style::default().scale(dots).quiet_zone(8).palette(Palette::Model2);
        let pixels = symbol.to_pixels(&style).expect("a plain style");
        [0, 1, 2, 3].map(|ink| {
            let has_ink =
                |color: &[u8; 3]| if *color == [0; 3] { ink == 3 } else { color.get(ink) == Some(&0) };
            let levels = pixels.rgb.as_chunks().0.iter().map(|color| 255 * u8::from(has_ink(color)));
            let sharp = GrayImage::from_raw(pixels.width as u32, pixels.height as u32, levels.collect());
            self.on_paper(&sharp.expect("a level for each pixel"))
        })
    }

    /// Ink spreads, and covers more than it was meant to.
    fn on_paper(&self, sharp: &GrayImage) -> GrayImage {
        let power = -(1.0 - self.dot_gain).log2();
        let gained: [u8; 256] =
            std::array::from_fn(|level| (255.0 * (1.0 - (1.0 - level as f32 / 255.0).powf(power))) as u8);
        let mut spread = imageops::blur(sharp, self.spread * PIXELS_PER_MILLIMETRE);
        spread.iter_mut().for_each(|level| *level = gained[usize::from(*level)]);
        spread
    }

    /// One print of a page, with its own misregistration.
    pub fn print(&self, inks: &[GrayImage; 4], random: &mut Rng) -> Sheet {
        const PAPER: [f32; 3] = [0.88, 0.87, 0.84];
        let (width, height) = (inks[0].width() as usize, inks[0].height() as usize);
        let reach = self.misregistration * PIXELS_PER_MILLIMETRE;
        let shifts = [(); 4].map(|()| [(); 2].map(|()| between(random, -reach, reach)));
        let mut sheet = Sheet::new(width as u32, height as u32);
        let mut coverage = [(); 4].map(|()| vec![0.0; width]);
        for (y, pixels) in sheet.chunks_mut(3 * width).enumerate() {
            (0..4).for_each(|ink| shifted_row(&inks[ink], y, shifts[ink], &mut coverage[ink]));
            for (x, pixel) in pixels.as_chunks_mut::<3>().0.iter_mut().enumerate() {
                let passed =
                    |ink: usize, channel: usize| 1.0 - coverage[ink][x] * (1.0 - self.inks[ink][channel]);
                let light = |channel| {
                    PAPER[channel]
                        * passed(0, channel)
                        * passed(1, channel)
                        * passed(2, channel)
                        * passed(3, channel)
                };
                *pixel = [0, 1, 2].map(|channel| (65_535.0 * light(channel)) as u16);
            }
        }
        sheet
    }
}

fn ghostscript<'a>(folder: &Path, arguments: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
    let run = Command::new("gs").current_dir(folder).arg("-q").args(arguments).output()?;
    match run.status.success() {
        true => Ok(()),
        false => Err(io::Error::other(String::from_utf8_lossy(&[run.stdout, run.stderr].concat()))),
    }
}

/// Row `y` of `ink`, moved by a shift in pixels, from 0 to 1.
fn shifted_row(ink: &GrayImage, y: usize, [across, down]: [f32; 2], row: &mut [f32]) {
    let (width, height) = (ink.width() as usize, ink.height() as usize);
    let line = |step: isize| {
        &ink.as_raw()[y.saturating_add_signed(down.floor() as isize + step).min(height - 1) * width..]
            [..width]
    };
    let (upper, lower, whole) = (line(0), line(1), across.floor() as isize);
    let (right_share, lower_share) = (across - across.floor(), down - down.floor());
    for (x, value) in row.iter_mut().enumerate() {
        let [left, right] = [whole, whole + 1].map(|step| x.saturating_add_signed(step).min(width - 1));
        let mix =
            |line: &[u8]| f32::from(line[left]) * (1.0 - right_share) + f32::from(line[right]) * right_share;
        *value = (mix(upper) * (1.0 - lower_share) + mix(lower) * lower_share) / 255.0;
    }
}

/// One ink's dots, as a binary PBM file has them.
struct Bitmap<'a> {
    width: usize,
    height: usize,
    bits: &'a [u8],
}

impl<'a> Bitmap<'a> {
    fn take(file: &mut &'a [u8]) -> Option<Bitmap<'a>> {
        let mut next_line = || {
            let end = file.iter().position(|&byte| byte == b'\n')?;
            str::from_utf8(file.split_off(..=end)?).ok()
        };
        let size = std::iter::from_fn(&mut next_line).find(|line| !line.starts_with(['P', '#']))?;
        let (width, height) = size.trim().split_once(' ')?;
        let (width, height): (usize, usize) = (width.parse().ok()?, height.parse().ok()?);
        Some(Bitmap { width, height, bits: file.split_off(..width.div_ceil(8) * height)? })
    }

    fn at(&self, x: usize, y: usize) -> u8 {
        self.bits[y * self.width.div_ceil(8) + x / 8] >> (7 - x % 8) & 1
    }
}
