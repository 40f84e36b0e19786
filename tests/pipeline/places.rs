//! Symbols that only the close look reads, alone and beside others.

use fastrand::Rng;
use hcc2d_decode::{Decoder, EcLevel, Effort, Mode};
use hcc2d_sim::{Artwork, Specimen, Subject, Trial, view};
use image::imageops::{self, FilterType};
use image::{Rgb, RgbImage};

const SEEDS: u64 = 6;

/// `picture` on the left of a white page, and a plain symbol or nothing on the right.
fn on_a_page(picture: &RgbImage, neighbor: Option<&Specimen>) -> RgbImage {
    let mut page = RgbImage::from_pixel(picture.width() + 220, picture.height().max(200), Rgb([255; 3]));
    imageops::replace(&mut page, picture, 0, 0);
    if let Some(Specimen { symbol, .. }) = neighbor {
        imageops::replace(&mut page, &Artwork::of(symbol).flat(6), i64::from(picture.width()) + 20, 0);
    }
    page
}

fn is_read(specimen: &Specimen, picture: &RgbImage) -> bool {
    Decoder::default().decode(&view(picture)).iter().any(|found| specimen.matches(found))
}

/// How many symbols still read after `change`, on a page with a plain one.
fn count_read(change: impl Fn(&Artwork) -> RgbImage) -> usize {
    let reads = |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let [specimen, neighbor] =
            [3, 2].map(|version| Specimen::full(Mode::Qr, version, EcLevel::M, random));
        is_read(&specimen, &on_a_page(&change(&Artwork::of(&specimen.symbol)), Some(&neighbor)))
    };
    (0..SEEDS).filter(reads).count()
}

/// As a camera would see it, with modules of so many pixels across and down.
fn shrunk(artwork: &Artwork, across: f32, down: f32) -> RgbImage {
    let large = artwork.flat(10);
    let [width, height] = [across, down].map(|pixels| (large.width() as f32 * pixels / 10.0) as u32);
    imageops::resize(&large, width, height, FilterType::CatmullRom)
}

#[test]
fn what_reads_alone_reads_beside_a_plain_symbol() {
    let neighbor = Specimen::full(Mode::Qr, 2, EcLevel::M, &mut Rng::with_seed(1));
    for kind in ["dotted-finders", "hollow-finders", "open-finders", "restyled-finders", "equal-brightness"] {
        let mut read_alone = 0;
        for seed in 0..SEEDS {
            let Trial { subject, specimens } = Trial::new(&format!("{kind}/qr"), seed).unwrap();
            let Subject::Picture(picture) = subject else { panic!("{kind} is no photo") };
            if is_read(&specimens[0], &on_a_page(&picture, None)) {
                read_alone += 1;
                assert!(is_read(&specimens[0], &on_a_page(&picture, Some(&neighbor))), "{kind}, seed {seed}");
            }
        }
        assert!(read_alone >= SEEDS / 2, "{kind}: {read_alone}");
    }
}

#[test]
fn modules_of_little_more_than_a_pixel_read() {
    assert_eq!(count_read(|artwork| shrunk(artwork, 1.2, 1.2)), 6);
}

#[test]
fn a_poster_reads_edge_on() {
    assert_eq!(count_read(|artwork| shrunk(artwork, 1.4, 7.0)), 6);
}

#[test]
fn a_symbol_of_six_greys_reads_dim_or_washed_out() {
    for darkest in [12, 249] {
        let faded = |artwork: &Artwork| {
            let mut picture = shrunk(artwork, 3.3, 3.3);
            picture.iter_mut().for_each(|shade| *shade = darkest + *shade / 42);
            picture
        };
        assert_eq!(count_read(faded), 6, "from {darkest}");
    }
}

#[test]
fn small_finders_need_no_centres() {
    let emptied = |artwork: &Artwork| {
        let (mut artwork, far) = (artwork.clone(), artwork.side - 7);
        for (left, top) in [(0, 0), (far, 0), (0, far)] {
            (2..5).for_each(|y| artwork.modules[(top + y) * artwork.side + left + 2..][..3].fill([255; 3]));
        }
        shrunk(&artwork, 2.1, 2.1)
    };
    assert_eq!(count_read(emptied), 6);
}

#[test]
fn a_blur_between_three_plain_finders_is_reported_as_unread() {
    for seed in 0..SEEDS {
        let specimen = Specimen::full(Mode::Qr, 2 + seed as u8, EcLevel::M, &mut Rng::with_seed(seed));
        let sharp = Artwork::of(&specimen.symbol).flat(5);
        let (mut picture, far) = (imageops::blur(&sharp, 12.0), sharp.width() - 60);
        // Each corner keeps its quiet zone, its finder and its separator.
        for (x, y) in [(0, 0), (far, 0), (0, far)] {
            imageops::replace(&mut picture, &*imageops::crop_imm(&sharp, x, y, 60, 60), x.into(), y.into());
        }
        let report = Decoder::default().inspect(&view(&imageops::blur(&picture, 1.0)));
        assert_eq!((report.symbols.len(), report.failures.len()), (0, 1), "seed {seed}");
    }
}

#[test]
fn a_floor_tiled_with_finders_is_not_reported() {
    for (tiles, pitch) in [(2, 15), (3, 14), (4, 16)] {
        let ring = |pixel: u32| (pixel / 5 % pitch).abs_diff(pitch / 2);
        let shade = |x, y| Rgb([if [0, 1, 3].contains(&ring(x).max(ring(y))) { 20 } else { 230 }; 3]);
        let floor = imageops::blur(&RgbImage::from_fn(tiles * pitch * 5, tiles * pitch * 5, shade), 1.0);
        for effort in [Effort::Normal, Effort::Thorough] {
            let report = Decoder::default().effort(effort).inspect(&view(&floor));
            assert_eq!((report.symbols.len(), report.failures.len()), (0, 0), "{tiles} tiles");
        }
    }
}
