//! Photos of symbols that a designer has decorated.

use fastrand::Rng;
use hcc2d_encode::{EcLevel, Mode};
use hcc2d_spec::layout::{Cell, Layout};
use image::{Rgb, RgbImage, imageops};

use crate::conditions::hand_held;
use crate::subject::Scene;
use crate::{Artwork, Capture, Specimen, Subject, between};

fn specimen(modes: &[Mode], versions: std::ops::RangeInclusive<u8>, random: &mut Rng) -> (Specimen, Artwork) {
    let specimen =
        Specimen::full(modes[random.usize(..modes.len())], random.u8(versions), EcLevel::Q, random);
    let artwork = Artwork::of(&specimen.symbol);
    (specimen, artwork)
}

fn photo(specimen: Specimen, artwork: &Artwork, capture: Capture) -> Scene {
    (vec![specimen], Subject::Picture(capture.photograph(artwork)))
}

/// Each data module is five by five specks, which `speck` colours from the module's colour and their places.
fn drawn(random: &mut Rng, mut speck: impl FnMut([u8; 3], [usize; 2], &mut Rng) -> [u8; 3]) -> Scene {
    let (specimen, coarse) = specimen(&[Mode::Qr], 2..=5, random);
    let (cells, side) = (&Layout::of(specimen.symbol.version()).cells, 5 * coarse.side);
    let specks = (0..side * side).map(|index| {
        let (x, y) = (index % side, index / side);
        let module = y / 5 * coarse.side + x / 5;
        let own = coarse.modules[module];
        if cells[module] == Cell::Data { speck(own, [x, y], random) } else { own }
    });
    let artwork = Artwork { quiet_zone: 20.0, ..Artwork::plain(side, specks.collect()) };
    let mut capture = hand_held(random);
    (capture.pose.module_pixels, capture.blur) = (between(random, 1.4, 4.0), between(random, 0.4, 0.8));
    photo(specimen, &artwork, capture)
}

/// Dark modules are drawn with a stencil that leaves most of them light: an outline, a corner or a stroke.
pub(crate) fn stencilled(random: &mut Rng) -> Scene {
    let stencils: [fn(usize, usize) -> bool; 3] =
        [|x, y| x % 4 == 0 || y % 4 == 0, |x, y| x < 2 && y < 3, |x, _| x < 2];
    let (offset, is_mixed) = (random.usize(..3), random.bool());
    drawn(random, |own, [x, y], _| {
        let turn = if is_mixed { (x / 5 * 7 + y / 5 * 13) % 11 } else { 0 };
        let (x, y) = if turn % 2 == 0 { (x % 5, y % 5) } else { (4 - y % 5, 4 - x % 5) };
        if stencils[(offset + turn) % 3](x, y) { own } else { [255; 3] }
    })
}

/// A picture leaves only a dot at each module's middle. It is made of squares too, which may lie askew.
pub(crate) fn over_a_picture(random: &mut Rng) -> Scene {
    const SCALE: u32 = 25;
    let (specimen, coarse) = specimen(&[Mode::Qr], 2..=4, random);
    let (cells, flat, side) =
        (&Layout::of(specimen.symbol.version()).cells, coarse.flat(SCALE), coarse.side as u32);
    let (margin, radius, shift) =
        ((flat.width() - SCALE * side) / 2, random.u32(1..=6), random.u32(..SCALE / 2));
    let backdrop: Vec<u8> = cells.iter().map(|_| 255 * u8::from(random.bool())).collect();
    let module_at = |x: u32, y: u32| (y / SCALE % side * side + x / SCALE % side) as usize;
    let picture = RgbImage::from_fn(flat.width(), flat.height(), |x, y| {
        let [across, down] = [x, y].map(|at| at.wrapping_sub(margin));
        let is_data = across.max(down) < SCALE * side && cells[module_at(across, down)] == Cell::Data;
        let is_dot = [across, down].iter().all(|at| (at % SCALE).abs_diff(SCALE / 2) <= radius);
        if is_data && !is_dot {
            Rgb([backdrop[module_at(across + shift, down + shift)]; 3])
        } else {
            flat[(x, y)]
        }
    });
    (vec![specimen], Subject::png(&imageops::grayscale(&picture).into()))
}

/// The data is in bright inks beside black finders: one hue, or a few, on tinted paper.
pub(crate) fn bright_inks(random: &mut Rng) -> Scene {
    let (specimen, mut artwork) = specimen(&[Mode::Qr], 2..=6, random);
    let ink = |random: &mut Rng| {
        let mut ink = [random.u8(200..), random.u8(200..), random.u8(60..200)];
        ink.rotate_left(random.usize(..3));
        ink
    };
    let inks: Vec<[u8; 3]> = (0..random.usize(1..=3)).map(|_| ink(random)).collect();
    let paper = [255, 255, 255].map(|white: u8| white - random.u8(..40));
    for (index, &cell) in Layout::of(specimen.symbol.version()).cells.iter().enumerate() {
        if cell == Cell::Data {
            let is_dark = artwork.modules[index] == [0; 3];
            artwork.modules[index] = if is_dark { inks[random.usize(..inks.len())] } else { paper };
        }
    }
    photo(specimen, &artwork, hand_held(random))
}

/// Only red tells dark from light. Green varies at random, and the paper is yellow.
pub(crate) fn rainbow(random: &mut Rng) -> Scene {
    let ((specimen, mut artwork), spread) = (specimen(&[Mode::Qr], 2..=6, random), random.u8(40..200));
    artwork.paper = [255, 255, 0];
    for (index, &cell) in Layout::of(specimen.symbol.version()).cells.iter().enumerate() {
        let [red, green, _] = artwork.modules[index];
        artwork.modules[index] = [red, if cell == Cell::Data { 230 - random.u8(..spread) } else { green }, 0];
    }
    photo(specimen, &artwork, hand_held(random))
}
