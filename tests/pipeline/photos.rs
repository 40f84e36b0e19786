//! Simulated photos: one test for each kind of trouble.

use clap::ValueEnum;
use fastrand::Rng;
use hcc2d_decode::{Cause, Classifier, Decoder, Effort, ImageView, PixelFormat};
use hcc2d_encode::{EcLevel, Mode, Palette, Version};
use hcc2d_sim::{Artwork, Blot, Capture, Condition, Pose, Specimen, frames, view};
use image::{Rgb, RgbImage, imageops};
use rayon::prelude::*;

/// How many of four photos in each mode are read, and how many there were.
fn read_count(condition: Condition, modes: &[Mode], decoder: &Decoder) -> (usize, usize) {
    let cases: Vec<_> = modes
        .iter()
        .filter(|&&mode| condition.suits(mode))
        .flat_map(|&mode| (100..104).map(move |seed| (mode, seed)))
        .collect();
    let is_read = |&&(mode, seed): &&(Mode, u64)| {
        let (specimen, picture) = condition.sample(mode, seed);
        specimen.is_read(decoder, &picture)
    };
    (cases.par_iter().filter(is_read).count(), cases.len())
}

const MAIN_MODES: [Mode; 4] = [Mode::Qr, Mode::Hcc2d4, Mode::Hcc2d8, Mode::HanXin];

/// These have less to spare: closer colours, or one finder.
const FRAILER_MODES: [Mode; 3] = [Mode::Color16, Mode::MicroQr, Mode::Rmqr];

macro_rules! conditions {
    ($($name:ident: $condition:ident, missing $main:literal $(and $frailer:literal)?;)*) => {
        $(#[test]
        fn $name() {
            for (modes, allowed) in [(&MAIN_MODES[..], $main), (&FRAILER_MODES, 0 $(+ $frailer)?)] {
                let (read, total) = read_count(Condition::$condition, modes, &Decoder::default());
                assert!(total - read < allowed + 1, "read {read} of {total} in {modes:?}");
            }
        })*

        #[test]
        fn every_condition_has_a_test() {
            assert_eq!([$(Condition::$condition),*], Condition::value_variants());
        }
    };
}

// The hardest conditions reach past what can be read, so they may miss a few.
conditions! {
    print: Print, missing 0;
    screen: Screen, missing 0;
    blur: Blur, missing 0;
    shadow: Shadow, missing 1 and 1;
    glare: Glare, missing 0 and 1;
    dim_light: Dim, missing 1;
    moire: Moire, missing 0;
    steep_angles: Steep, missing 0;
    a_label_on_a_can: Can, missing 0 and 1;
    wavy_paper: Wavy, missing 1 and 1;
    under_three_pixels_a_module: Small, missing 0;
    close_ups: CloseUp, missing 0;
    high_versions_through_a_bowed_lens: Dense, missing 0;
    heavy_compression: Recompressed, missing 1;
    blots: Blots, missing 0;
    a_lost_finder: LostFinder, missing 0;
    lost_palette_strips: LostStrips, missing 0;
    no_quiet_zone: NoQuietZone, missing 0;
    mirrored: Mirrored, missing 0;
    light_on_dark: Inverted, missing 0;
    dotted_modules: Dots, missing 0;
    round_finders: Round, missing 0;
    heavy_blur: HeavyBlur, missing 2 and 1;
    dotted_finders: DottedFinders, missing 0;
    gaps_between_modules: Gaps, missing 0;
    punched_dots: Punched, missing 0;
    hollow_finders: HollowFinders, missing 0;
    finders_with_open_corners: OpenFinders, missing 1;
    pale_finders: PaleFinders, missing 0;
    pale_modules: PaleModules, missing 0;
    colours_of_equal_brightness: EqualBrightness, missing 0;
    a_side_cut_off: CutSide, missing 0;
    specks: Specks, missing 0;
    dead_print_dots: DeadDots, missing 0;
    blank_bands_on_a_receipt: FeedBands, missing 1;
    paper_that_slips: FeedSlip, missing 2;
    gaps_between_lines_of_a_terminal: TerminalGaps, missing 0;
    restyled_or_missing_finders: RestyledFinders, missing 0;
    a_fisheye_lens: Fisheye, missing 0;
    a_sheen_that_inverts_a_part: Sheen, missing 0;
    a_tilt_of_75_degrees: Grazing, missing 0;
    glare_over_a_finder: GlareOnFinder, missing 0;
    a_crumpled_receipt: Crumpled, missing 2;
    pale_in_a_dark_frame: PaleInFrame, missing 0;
}

fn specimen(mode: Mode, version: u8) -> Specimen {
    Specimen::full(mode, version.min(Version::largest(mode).number()), EcLevel::M, &mut Rng::with_seed(1))
}

#[test]
fn the_smallest_eight_colour_symbols_read_without_their_strips() {
    for seed in [0, 5, 13, 22, 40] {
        let (specimen, picture) = Condition::LostStrips.sample(Mode::Hcc2d8, seed);
        assert!(specimen.symbol.version().number() <= 2);
        assert!(specimen.is_read(&Decoder::default(), &picture), "seed {seed}");
    }
}

#[test]
fn a_false_finder_in_place_of_a_lost_one_does_not_hide_the_symbol() {
    // The false one gives a grid that corrects some blocks, and never all.
    let (specimen, picture) = Condition::LostFinder.sample(Mode::Qr, 19);
    assert!(specimen.is_read(&Decoder::default(), &picture));
}

#[test]
fn the_papers_classifier_reads_even_light_and_not_shadow() {
    let euclidean = Decoder::default().classifier(Classifier::Euclidean);
    assert_eq!(read_count(Condition::Screen, &[Mode::Hcc2d8], &euclidean), (4, 4));
    assert!(read_count(Condition::Shadow, &[Mode::Hcc2d8], &euclidean).0 <= 2);
}

#[test]
fn every_rotation_reads_at_fast_effort_with_the_right_corners() {
    for &mode in Mode::ALL {
        let specimen = specimen(mode, if mode == Mode::Rmqr { 1 } else { 3 });
        (0..24_u8).into_par_iter().for_each(|step| {
            let (rotation, mirrored) = (f32::from(step) * 15_f32.to_radians(), step % 5 == 0);
            let capture = Capture {
                size: Some([300; 2]),
                pose: Pose { rotation, mirrored, ..Pose::default() },
                blur: 0.7,
                ..Capture::default()
            };
            let found = Decoder::default()
                .effort(Effort::Fast)
                .decode(&view(&capture.photograph(&Artwork::of(&specimen.symbol))));
            assert!(found.len() == 1 && specimen.matches(&found[0]), "{mode} at step {step}");

            let half = specimen.symbol.version().side() as f32 * 2.5;
            let (x, y) = (if mirrored { half } else { -half }, -half);
            let expected = [
                150.0 + x * rotation.cos() - y * rotation.sin(),
                150.0 + x * rotation.sin() + y * rotation.cos(),
            ];
            let [top_left, ..] = found[0].corners();
            assert!(
                (top_left[0] - expected[0]).hypot(top_left[1] - expected[1]) < 2.0,
                "{top_left:?} is not {expected:?}"
            );
        });
    }
}

#[test]
fn every_pixel_format_reads_with_padded_rows() {
    use PixelFormat::*;
    for format in [Gray, Rgb, Rgba, Bgr, Bgra, Yuv, Yuyv, Nv12, I420] {
        let specimen = specimen(if format == Gray { Mode::Qr } else { Mode::Hcc2d8 }, 4);
        let picture = Artwork::of(&specimen.symbol).flat(5);
        let (side, row) = (picture.width() as usize, format.row_bytes(picture.width() as usize));
        let packed = frames::convert(&picture, format);
        // I420's rows of colour are half as long, and so is their padding.
        let (full, halves) = packed.split_at(if format == I420 { side * row } else { packed.len() });
        let full = full.chunks(row).flat_map(|row| [row, &[77; 14]].concat());
        let padded: Vec<u8> =
            full.chain(halves.chunks(row / 2).flat_map(|row| [row, &[77; 7]].concat())).collect();
        let found = Decoder::default()
            .decode(&ImageView::with_stride(&padded, side, side, format, row + 14).unwrap());
        assert!(found.len() == 1 && specimen.matches(&found[0]) && found[0].corrected() == 0, "{format:?}");
    }
}

#[test]
fn one_pixel_modules_without_a_quiet_zone() {
    for (&mode, version) in Mode::ALL.iter().flat_map(|mode| [(mode, 1), (mode, 9), (mode, 40)]) {
        let specimen = specimen(mode, version);
        assert!(
            specimen.is_read(
                &Decoder::default(),
                &Artwork { quiet_zone: 0.0, ..Artwork::of(&specimen.symbol) }.flat(1)
            ),
            "{mode} {version}"
        );
    }
}

#[test]
fn one_pixel_modules_in_a_whole_screenshot() {
    for (&mode, top) in Mode::ALL.iter().flat_map(|mode| [(mode, 300), (mode, 301), (mode, 302)]) {
        let (specimen, mut screen) = (specimen(mode, 5), RgbImage::from_pixel(1920, 1080, Rgb([240; 3])));
        imageops::replace(&mut screen, &Artwork::of(&specimen.symbol).flat(1), 700, top);
        assert!(specimen.is_read(&Decoder::default().effort(Effort::Fast), &screen), "{mode} at {top}");
    }
}

#[test]
fn an_unknown_palette_is_learnt_from_the_strips() {
    let specimen = specimen(Mode::Hcc2d8, 5);
    let colors = vec![
        [0; 3],
        [250, 220, 90],
        [20, 160, 160],
        [140, 0, 200],
        [240, 90, 20],
        [10, 70, 10],
        [150, 170, 255],
        [255; 3],
    ];
    let capture = Capture { blur: 0.8, noise: 2.0, jpeg_quality: Some(85), ..Capture::default() };
    assert!(specimen.is_read(
        &Decoder::default(),
        &capture.photograph(&Artwork::new(&specimen.symbol, &Palette::Custom(colors)))
    ));
}

#[test]
fn a_sheet_of_mixed_symbols_is_read_in_order_and_can_be_filtered() {
    let (specimens, picture) = frames::sheet(Mode::ALL, 13, 10, &mut Rng::with_seed(2));
    let found = Decoder::default().decode(&view(&picture));
    assert_eq!(found.len(), 130);
    assert!(specimens.iter().zip(&found).all(|(specimen, found)| specimen.matches(found)));
    for &mode in Mode::ALL {
        let only = Decoder::default().modes(&[mode]).inspect(&view(&picture));
        assert!(
            only.symbols.len() >= 130 / Mode::ALL.len()
                && only.symbols.iter().all(|symbol| symbol.mode() == mode)
                && only.failures.is_empty()
        );
    }
}

#[test]
fn a_small_symbol_in_a_large_picture_is_found_at_fast_effort() {
    let (specimen, mut picture) = (specimen(Mode::Qr, 3), RgbImage::from_pixel(3000, 2000, Rgb([200; 3])));
    imageops::replace(&mut picture, &Artwork::of(&specimen.symbol).flat(2), 2101, 1303);
    assert!(specimen.is_read(&Decoder::default().effort(Effort::Fast), &picture));
}

#[test]
fn tiny_symbols_are_found_beside_and_inside_a_large_one() {
    let large = Specimen::full(Mode::Qr, 5, EcLevel::H, &mut Rng::with_seed(6));
    for (scale, left, top) in [(1, 2501, 1700), (2, 2400, 95), (3, 2600, 1000), (3, 960, 960)] {
        let mut picture = RgbImage::from_pixel(3000, 2000, Rgb([200; 3]));
        imageops::replace(&mut picture, &Artwork::of(&large.symbol).flat(40), 100, 100);
        imageops::replace(&mut picture, &Artwork::of(&specimen(Mode::Qr, 1).symbol).flat(scale), left, top);
        assert_eq!(Decoder::default().decode(&view(&picture)).len(), 2, "{scale} pixels at {left}, {top}");
    }
}

#[test]
fn a_symbol_is_read_among_hundreds_of_letter_loops() {
    // Seen as light on dark, each is a finder without its separator.
    let is_ink = |x: u32, y: u32| (x / 3 % 11).abs_diff(5).max((y / 3 % 11).abs_diff(5)) == 2;
    let mut picture = RgbImage::from_fn(1200, 900, |x, y| Rgb([if is_ink(x, y) { 20 } else { 230 }; 3]));
    let specimen = specimen(Mode::Qr, 2);
    imageops::replace(&mut picture, &Artwork::of(&specimen.symbol).flat(3), 900, 700);
    let report = Decoder::default().inspect(&view(&picture));
    assert!(report.symbols.len() == 1 && specimen.matches(&report.symbols[0]));
    assert!(report.failures.is_empty() && !report.is_cut_short);
}

#[test]
fn finders_that_all_lack_their_corners_are_taken_as_one_design() {
    let specimen = specimen(Mode::Qr, 4);
    let mut artwork = Artwork::of(&specimen.symbol);
    for (left, top) in [(0, 0), (26, 0), (0, 26)] {
        for (x, y) in [(0, 0), (6, 0), (0, 6), (6, 6)] {
            artwork.modules[(top + y) * 33 + left + x] = [255; 3];
        }
        for (x, y) in [(1, 1), (5, 1), (1, 5), (5, 5)] {
            artwork.modules[(top + y) * 33 + left + x] = [150; 3];
        }
    }
    assert!(specimen.is_read(&Decoder::default(), &artwork.flat(8)));
}

#[test]
fn a_bright_line_beside_a_dark_symbol_does_not_hide_it() {
    let specimen = specimen(Mode::Qr, 2);
    let mut artwork = Artwork::of(&specimen.symbol).recolored(|color| color.map(|channel| 8 + channel / 8));
    artwork.blots =
        (0..25_u8).map(|along| Blot { at: [-2.5, along.into()], radius: 1.0, color: [255; 3] }).collect();
    assert!(specimen.is_read(&Decoder::default(), &artwork.flat(2)));
}

#[test]
fn failures_say_what_is_wrong() {
    let specimen = Specimen::full(Mode::Hcc2d8, 8, EcLevel::L, &mut Rng::with_seed(3));
    let causes = |artwork: &Artwork, capture: Capture| {
        let report = Decoder::default().inspect(&view(&capture.photograph(artwork)));
        report.failures.iter().map(|failure| (failure.cause, failure.version)).collect::<Vec<_>>()
    };
    let (whole, version) = (Artwork::of(&specimen.symbol), specimen.symbol.version());
    let sized = |module_pixels| Capture {
        pose: Pose { module_pixels, ..Pose::default() },
        noise: 6.0,
        jpeg_quality: Some(50),
        ..Capture::default()
    };
    let grey = whole.clone().recolored(|[red, green, blue]| [red / 4 + green / 2 + blue / 4; 3]);
    let blotted =
        Artwork { blots: vec![Blot { at: [30.0; 2], radius: 15.0, color: [90; 3] }], ..whole.clone() };
    assert_eq!(causes(&grey, sized(5.0)), [(Cause::NoColor, version)]);
    assert_eq!(causes(&blotted, sized(5.0)), [(Cause::Damaged, version)]);
    assert_eq!(causes(&whole, Capture { blur: 0.5, ..sized(2.0) }), [(Cause::TooSmall, version)]);
    assert_eq!(causes(&whole, Capture { blur: 2.0, ..sized(4.0) }), [(Cause::Blurred, version)]);
    assert_eq!(
        causes(&whole, Capture { light: [0.008; 3], noise: 3.0, ..sized(6.0) }),
        [(Cause::TooDark, version)]
    );
}

#[test]
fn noise_and_thousands_of_finders_hold_no_symbol() {
    let mut random = Rng::with_seed(4);
    let blocks = RgbImage::from_fn(200, 200, |_, _| Rgb([random.u8(..2) * 255; 3]));
    let noise = imageops::resize(&blocks, 600, 600, imageops::FilterType::Nearest);
    let tiled = |is_dark: fn(isize, isize) -> bool| {
        RgbImage::from_fn(1000, 1000, |x, y| {
            Rgb([255 * u8::from(!is_dark((x / 2 % 10) as isize, (y / 2 % 10) as isize)); 3])
        })
    };
    let han_xin = |x, y| hcc2d_spec::hanxin::finder_is_dark(x, y, (1, 1));
    for picture in [noise, tiled(hcc2d_spec::qr::finder_is_dark), tiled(han_xin), RgbImage::new(1, 1)] {
        assert_eq!(Decoder::default().decode(&view(&picture)).len(), 0);
    }
}

#[test]
fn annotation_shows_outlines_and_corrected_modules() {
    let specimen = specimen(Mode::Hcc2d4, 3);
    let marks = |errors: usize| {
        let picture =
            hcc2d_sim::damage::with_errors(&specimen.symbol, |_| errors, 1.0, &mut Rng::with_seed(5))
                .flat(10);
        let annotated = Decoder::default().inspect(&view(&picture)).annotate(&view(&picture));
        [[0, 220, 0], [255, 0, 0], [255, 0, 80]].map(|color| annotated.pixels().any(|pixel| pixel.0 == color))
    };
    assert_eq!(
        [marks(0), marks(5), marks(40)],
        [[true, false, false], [true, false, true], [false, true, false]]
    );
}
