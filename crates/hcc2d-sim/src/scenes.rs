//! What one photo of one symbol does not cover: large pictures, sheets, transparency, documents and films.

use fastrand::Rng;
use hcc2d_encode::{EcLevel, Mode, Style};
use image::{Rgb, RgbImage, Rgba, RgbaImage, imageops};

use crate::phone::Phone;
use crate::print::Printer;
use crate::subject::Scene;
use crate::{Artwork, Blot, Capture, Pose, Specimen, Subject, between, decorated, scan};

type Maker = fn(&mut Rng) -> Scene;

pub(crate) const ALL: &[(&str, Maker)] = &[
    ("tiny-on-a-page", tiny_on_a_page),
    ("tiny-beside-large", tiny_beside_large),
    ("stained-sheet", stained_sheet),
    ("two-inks-on-clear", two_inks_on_clear),
    ("tiny-in-a-drawing", tiny_in_a_drawing),
    ("fading-film", fading_film),
    ("fine-print", fine_print),
    ("faint-on-a-page", faint_on_a_page),
    ("stencilled", decorated::stencilled),
    ("over-a-picture", decorated::over_a_picture),
    ("bright-inks", decorated::bright_inks),
    ("rainbow", decorated::rainbow),
    ("phone", phone),
    ("nested", nested),
    ("interlaced", interlaced),
    ("screen-in-a-room", screen_in_a_room),
];

fn qr(version: u8, random: &mut Rng) -> Specimen {
    Specimen::full(Mode::Qr, version, EcLevel::M, random)
}

/// Six megapixels, with a symbol of two pixels a module or a little less, as blurred as a scanner leaves it.
fn page_with_tiny(specimen: &Specimen, random: &mut Rng) -> RgbImage {
    let pose = Pose { module_pixels: between(random, 1.7, 2.0), ..Pose::default() };
    let patch = Capture { size: Some([62; 2]), pose, blur: 0.5, ..Capture::default() };
    let mut page = RgbImage::from_pixel(3000, 2000, Rgb([255; 3]));
    let (left, top) = (random.i64(2000..2900), random.i64(0..1900));
    imageops::replace(&mut page, &patch.photograph(&Artwork::of(&specimen.symbol)), left, top);
    page
}

fn tiny_on_a_page(random: &mut Rng) -> Scene {
    let tiny = qr(3, random);
    let page = page_with_tiny(&tiny, random);
    (vec![tiny], Subject::Picture(page))
}

/// The same in grey ink, on paper that is grey too.
fn faint_on_a_page(random: &mut Rng) -> Scene {
    let (tiny, ink) = (qr(3, random), random.u16(40..170));
    let mut page = imageops::blur(&page_with_tiny(&tiny, random), between(random, 0.3, 0.6));
    page.iter_mut().for_each(|shade| *shade = (ink + u16::from(*shade) * (230 - ink) / 255) as u8);
    (vec![tiny], Subject::Picture(page))
}

fn tiny_beside_large(random: &mut Rng) -> Scene {
    let (tiny, large) = (qr(3, random), qr(5, random));
    let mut page = page_with_tiny(&tiny, random);
    imageops::replace(&mut page, &Artwork::of(&large.symbol).flat(40), 100, 100);
    (vec![tiny, large], Subject::Picture(page))
}

/// Symbols close together, of which about half have lost a finder.
fn stained_sheet(random: &mut Rng) -> Scene {
    let (version, mut specimens) = (random.u8(3..=12), Vec::new());
    let margin = random.i64(1..=3);
    let pitch = (17 + 4 * i64::from(version) + 2 * margin) * 3;
    let mut sheet = RgbImage::from_pixel(4 * pitch as u32, 4 * pitch as u32, Rgb([255; 3]));
    for place in 0..16 {
        let specimen = qr(version, random);
        let mut artwork = Artwork { quiet_zone: margin as f32, ..Artwork::of(&specimen.symbol) };
        let far = artwork.side as f32 - 3.5;
        let finder = [[3.5, 3.5], [far, 3.5], [3.5, far]].get(random.usize(..6)).copied();
        artwork.blots.extend(finder.map(|at| Blot { at, radius: 4.0, color: [random.u8(..); 3] }));
        imageops::replace(&mut sheet, &artwork.flat(3), place % 4 * pitch, place / 4 * pitch);
        specimens.push(specimen);
    }
    (specimens, Subject::Picture(sheet))
}

/// A black symbol and a white one, on a transparent ground.
fn two_inks_on_clear(random: &mut Rng) -> Scene {
    let specimens = vec![qr(2, random), qr(2, random)];
    let [black, white] = [0, 1].map(|index| Artwork::of(&specimens[index].symbol).flat(3));
    let side = black.width();
    let picture = RgbaImage::from_fn(2 * side, side, |x, y| match x.checked_sub(side) {
        None => Rgba([0, 0, 0, !black.get_pixel(x, y)[0]]),
        Some(x) => Rgba([255, 255, 255, !white.get_pixel(x, y)[0]]),
    });
    (specimens, Subject::png(&picture.into()))
}

/// An SVG whose usual drawing gives a module less than one pixel.
fn tiny_in_a_drawing(random: &mut Rng) -> Scene {
    let specimen = qr(3, random);
    let symbol = specimen.symbol.to_svg(&Style::default().scale(1)).expect("a plain style");
    let (symbol, scale) = (&symbol[symbol.find("<svg").unwrap_or(0)..], between(random, 0.8, 0.9));
    let page = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='1600' height='90'><g transform='scale({scale})'>{symbol}</g></svg>"
    );
    (vec![specimen], Subject::File(page.into_bytes()))
}

/// A bent screen that shows another symbol in each frame, while the focus drifts and glare covers the finders.
fn fading_film(random: &mut Rng) -> Scene {
    let (mode, version) = ([Mode::Qr, Mode::Hcc2d4, Mode::Hcc2d8][random.usize(..3)], random.u8(2..=8));
    let (rotation, waves) = (between(random, -0.5, 0.5), between(random, 0.0, 0.03));
    let pose = Pose { module_pixels: 5.0, rotation, waves, ..Pose::default() };
    let mut frame = |number: u8| {
        let specimen = Specimen::full(mode, version, EcLevel::Q, random);
        let mut artwork = Artwork::of(&specimen.symbol);
        let far = artwork.side as f32 - 3.5;
        let glare = [[3.5, 3.5], [far, 3.5], [3.5, far]].map(|at| Blot { at, radius: 3.0, color: [255; 3] });
        artwork.blots.extend(glare.into_iter().filter(|_| number > 0 && random.u8(..4) == 0));
        let blur = 0.7 + f32::from(number) * between(random, 0.0, 0.4);
        let capture = Capture { seed: random.u64(..), pose, blur, noise: 4.0, ..Capture::default() };
        (specimen, capture.photograph(&artwork))
    };
    let (specimens, frames) = (0..5).map(&mut frame).unzip();
    (specimens, Subject::Film(frames))
}

/// A scan of a print whose inks are up to a module apart.
fn fine_print(random: &mut Rng) -> Scene {
    let printer = [Printer::LASER, Printer::INKJET, Printer::SLIPPING][random.usize(..3)];
    let specimen = Specimen::full(Mode::Hcc2d8, random.u8(8..=20), EcLevel::M, random);
    let inks = printer.solid_inks(&specimen.symbol, random.u32(3..=5));
    (vec![specimen], Subject::File(scan::scanned(&printer.print(&inks, random), random)))
}

/// A screen through one of the calibrated phones, with modules at the edge of what that resolves.
fn phone(random: &mut Rng) -> Scene {
    let mode = [Mode::Hcc2d4, Mode::Hcc2d8][random.usize(..2)];
    let specimen = Specimen::full(mode, random.u8(12..=25), EcLevel::ALL[random.usize(..3)], random);
    let phone = Phone::ALL[random.usize(..Phone::ALL.len())];
    let picture = phone.photograph(&specimen.symbol, random.u32(3..=5), random.u64(..));
    (vec![specimen], Subject::Picture(picture))
}

/// A symbol in the middle of another, as its logo.
fn nested(random: &mut Rng) -> Scene {
    let (outer, inner) = (Specimen::full(Mode::Qr, 11, EcLevel::H, random), qr(2, random));
    let mut picture = Artwork::of(&outer.symbol).flat(10);
    let logo = Artwork { quiet_zone: 1.0, ..Artwork::of(&inner.symbol) }.flat(random.u32(3..=7));
    let corner = i64::from(picture.width() - logo.width()) / 2;
    imageops::replace(&mut picture, &logo, corner, corner);
    (vec![outer, inner], Subject::Picture(picture))
}

/// A frame of interlaced video, between whose two fields the symbol moved sideways by some modules.
fn interlaced(random: &mut Rng) -> Scene {
    let specimen = qr(random.u8(2..=6), random);
    let pose = Pose { module_pixels: 7.0, rotation: between(random, -0.3, 0.3), ..Pose::default() };
    let still = Capture { seed: random.u64(..), pose, ..Capture::default() }
        .photograph(&Artwork::of(&specimen.symbol));
    let (shift, last) = (random.u32(7..22), still.width() - 1);
    let frame = RgbImage::from_fn(still.width(), still.height(), |x, y| {
        *still.get_pixel(last.min(x + y % 2 * shift), y)
    });
    (vec![specimen], Subject::Picture(frame))
}

/// Three small symbols on a screen across a room that is full of shelves and print.
fn screen_in_a_room(random: &mut Rng) -> Scene {
    let mut room = RgbImage::from_pixel(2000, 1500, Rgb([90; 3]));
    for number in 0..9000 {
        let most = if number < 400 { 300 } else { 14 };
        let thing = RgbImage::from_pixel(random.u32(2..most), random.u32(2..most), Rgb([random.u8(..); 3]));
        imageops::replace(&mut room, &thing, random.i64(0..2000), random.i64(0..1500));
    }
    let (left, top) = (random.i64(0..1400), random.i64(0..1300));
    let (rotation, tilt) = (between(random, -0.15, 0.15), between(random, 0.0, 0.5));
    let specimens: Vec<Specimen> = (0..3).map(|_| qr(random.u8(2..=4), random)).collect();
    for (place, specimen) in (0..).zip(&specimens) {
        let pose = Pose { module_pixels: between(random, 2.1, 2.9), rotation, tilt, ..Pose::default() };
        let seed = random.u64(..);
        let capture =
            Capture { seed, pose, blur: 0.75, moire: 0.25, glare: 0.15, noise: 5.0, ..Capture::default() };
        imageops::replace(
            &mut room,
            &capture.photograph(&Artwork::of(&specimen.symbol)),
            left + 190 * place,
            top,
        );
    }
    (specimens, Subject::Picture(room))
}
