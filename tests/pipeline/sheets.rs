//! Many symbols side by side, where each one's finders lie close to its neighbours'.

use fastrand::Rng;
use hcc2d_decode::{Decoder, EcLevel, Mode};
use hcc2d_sim::{Artwork, Specimen, view};
use image::{GenericImage, Rgb, RgbImage, imageops};

const PER_ROW: u32 = 4;
const QUIET_ZONE: u32 = 4;

struct Sheet {
    picture: RgbImage,
    module_pixels: u32,
    /// Each symbol, with the pixel at its top left corner.
    symbols: Vec<(Specimen, [u32; 2])>,
    /// A symbol's side, in pixels.
    side: u32,
}

impl Sheet {
    fn new(mode: Mode, version: u8, module_pixels: u32, random: &mut Rng) -> Sheet {
        let side = (17 + 4 * u32::from(version)) * module_pixels;
        let pitch = side + 2 * QUIET_ZONE * module_pixels;
        let mut picture = RgbImage::from_pixel((PER_ROW + 1) * pitch, (PER_ROW + 1) * pitch, Rgb([255; 3]));
        let place = |index: u32| {
            let specimen = Specimen::full(mode, version, EcLevel::M, random);
            let mut artwork = Artwork::of(&specimen.symbol);
            artwork.quiet_zone = 1.0;
            let drawn = artwork.flat(module_pixels);
            let [x, y] = [index % PER_ROW, index / PER_ROW].map(|nth| nth * pitch + pitch / 2);
            let margin = (drawn.width() - side) / 2;
            picture.copy_from(&drawn, x - margin, y - margin).unwrap();
            (specimen, [x, y])
        };
        let symbols = (0..PER_ROW * PER_ROW).map(place).collect();
        Sheet { picture, module_pixels, symbols, side }
    }

    /// Covers one finder of about every other symbol.
    fn stain(&mut self, random: &mut Rng) {
        let finder = 7 * self.module_pixels;
        let far = self.side - finder;
        for &(_, [x, y]) in &self.symbols {
            if let Some([right, down]) = [[0, 0], [far, 0], [0, far]].get(random.usize(..6)) {
                let stain = RgbImage::from_pixel(finder, finder, Rgb([random.u8(..); 3]));
                imageops::replace(&mut self.picture, &stain, i64::from(x + right), i64::from(y + down));
            }
        }
    }

    /// How many symbols are read, with their corners in the right places.
    fn count_read(&self) -> u32 {
        let found = Decoder::default().decode(&view(&self.picture));
        let is_read = |(specimen, [x, y]): &&(Specimen, [u32; 2])| {
            let corners = [[0, 0], [1, 0], [1, 1], [0, 1]]
                .map(|[right, down]| [x + right * self.side, y + down * self.side].map(|at| at as f32));
            found.iter().find(|found| specimen.matches(found)).is_some_and(|found| {
                let mut pairs = found.corners().into_iter().flatten().zip(corners.as_flattened());
                pairs.all(|(found, expected)| (found - expected).abs() < 2.0 * self.module_pixels as f32)
            })
        };
        self.symbols.iter().filter(is_read).count() as u32
    }
}

#[test]
fn a_symbol_that_has_lost_a_finder_does_not_take_its_neighbours() {
    let random = &mut Rng::with_seed(1);
    for mode in [Mode::Qr, Mode::Hcc2d8] {
        for version in [3, 6, 12, 20] {
            let mut sheet = Sheet::new(mode, version, 4, random);
            sheet.stain(random);
            assert_eq!(sheet.count_read(), PER_ROW * PER_ROW, "{mode:?} {version}");
        }
    }
}
