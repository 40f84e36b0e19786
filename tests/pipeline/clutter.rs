//! Symbols among things that look like finders, where the search takes its short cuts.

use fastrand::Rng;
use hcc2d_decode::{Decoder, EcLevel, Mode};
use hcc2d_sim::{Artwork, Specimen, view};
use image::{Rgb, RgbImage, imageops};

/// Dark and light squares of four pixels, which is what the data of a huge symbol would be.
fn clutter(random: &mut Rng) -> RgbImage {
    let squares = RgbImage::from_fn(256, 192, |_, _| Rgb([if random.bool() { 30 } else { 220 }; 3]));
    imageops::resize(&squares, 1024, 768, imageops::FilterType::Nearest)
}

#[test]
fn clutter_alone_gives_nothing() {
    for seed in 0..3 {
        let picture = imageops::blur(&clutter(&mut Rng::with_seed(seed)), 0.8);
        assert_eq!(Decoder::default().decode(&view(&picture)).len(), 0, "seed {seed}");
    }
}

/// It lies near the bottom, so the picture is known to be cluttered by the time that the search gets there.
#[test]
fn a_small_symbol_in_clutter_reads_even_with_a_thin_quiet_zone() {
    let random = &mut Rng::with_seed(4);
    for mode in [Mode::Qr, Mode::Hcc2d8, Mode::HanXin, Mode::MicroQr] {
        for module_pixels in [3, 5] {
            let specimen = Specimen::full(mode, 3, EcLevel::M, random);
            let (mut artwork, mut picture) = (Artwork::of(&specimen.symbol), clutter(random));
            artwork.quiet_zone = 1.0;
            imageops::replace(&mut picture, &artwork.flat(module_pixels), 701, 562);
            let is_read = specimen.is_read(&Decoder::default(), &imageops::blur(&picture, 0.8));
            assert!(is_read, "{mode:?} at {module_pixels} pixels a module");
        }
    }
}
