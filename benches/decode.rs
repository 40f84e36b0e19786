//! The decoder's stages one by one, and the whole of it beside rqrr.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use fastrand::Rng;
use hcc2d_decode::stages::{Kernel, Stages};
use hcc2d_decode::{Classifier, Decoder, EcLevel, Mode};
use hcc2d_sim::{Specimen, frames, view};
use hcc2d_spec::reed_solomon::Code;
use image::RgbImage;

const KERNELS: [Kernel; 2] = [Kernel::Scalar, Kernel::Vector];

fn frame(mode: Mode, version: u8) -> RgbImage {
    let random = &mut Rng::with_seed(1);
    frames::filmed(&Specimen::full(mode, version, EcLevel::M, random), random)
}

fn classification(criterion: &mut Criterion) {
    for mode in [Mode::Hcc2d4, Mode::Hcc2d8, Mode::Color16] {
        let ran = Stages::with(&view(&frame(mode, 40)), |stages| {
            let mut group = criterion.benchmark_group(format!("classify/{mode}"));
            group.throughput(Throughput::Elements(stages.modules() as u64));
            for kernel in KERNELS {
                group.bench_function(format!("nearest/{kernel:?}"), |bencher| {
                    bencher.iter(stages.nearest(kernel))
                });
            }
            for classifier in [Classifier::Euclidean, Classifier::Adaptive] {
                group.bench_function(format!("{classifier:?}"), |bencher| {
                    bencher.iter(stages.classify(classifier))
                });
            }
        });
        ran.expect("the frame has a symbol");
    }
}

fn image_stages(criterion: &mut Criterion) {
    let picture = frame(Mode::Hcc2d8, 40);
    let ran = Stages::with(&view(&picture), |stages| {
        let mut group = criterion.benchmark_group("pixels");
        group.throughput(Throughput::Elements(u64::from(picture.width() * picture.height())));
        group.bench_function("pyramid", |bencher| bencher.iter(|| stages.pyramid()));
        for kernel in KERNELS {
            group.bench_function(format!("compare/{kernel:?}"), |bencher| {
                bencher.iter(|| stages.compare(kernel))
            });
        }
        group.bench_function("threshold", |bencher| bencher.iter(|| stages.threshold()));
        group.bench_function("finders", |bencher| bencher.iter(|| stages.find()));
        group.finish();

        let mut group = criterion.benchmark_group("modules");
        group.throughput(Throughput::Elements(stages.modules() as u64));
        group.bench_function("lock grid", |bencher| bencher.iter(|| stages.lock_grid()));
        for kernel in KERNELS {
            group.bench_function(format!("sample/{kernel:?}"), |bencher| {
                bencher.iter(|| stages.sample(kernel))
            });
        }
    });
    ran.expect("the frame has a symbol");
}

/// A block of version 40 at level L.
fn reed_solomon(criterion: &mut Criterion) {
    let mut block: Vec<u8> = (0..148).collect();
    let (data, checks) = block.split_at_mut(118);
    Code::qr().write_checks(data, checks);
    let mut group = criterion.benchmark_group("reed-solomon");
    for (errors, erased) in [(0, 0), (15, 0), (24, 20)] {
        let mut damaged = block.clone();
        damaged[..errors].iter_mut().for_each(|codeword| *codeword ^= 0x5A);
        let erasures: Vec<usize> = (0..erased).collect();
        let correct = || {
            Code::qr()
                .diagnose(&damaged, 30)
                .map(|syndromes| syndromes.solve(&erasures).expect("within the bound"))
        };
        group.bench_function(format!("{errors} wrong, {erased} erased"), |bencher| bencher.iter(correct));
    }
}

/// A symbol of version 27 at level M, which has 50 blocks in four colours, under Gaussian noise.
fn bit_by_bit(criterion: &mut Criterion) {
    let ran = Stages::with(&view(&frame(Mode::Hcc2d4, 27)), |stages| {
        let mut group = criterion.benchmark_group("correct");
        for (name, deviation, blocks) in [("by bytes", 0.4, 50), ("by bits", 0.57, 50), ("hopeless", 1.2, 0)]
        {
            let random = &mut Rng::with_seed(1);
            let mut noise = || deviation * ((0..12).map(|_| random.f32()).sum::<f32>() - 6.0);
            let odds: Vec<f32> = (0..40_000).map(|_| 2.0 * (1.0 + noise()) / deviation.powi(2)).collect();
            let correct = stages.correct(&odds);
            group.bench_function(name, |bencher| bencher.iter(|| assert_eq!(correct(), blocks)));
        }
    });
    ran.expect("the frame has a symbol");
}

fn whole(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("decode 1080p");
    for (mode, version) in [(Mode::Qr, 5), (Mode::Hcc2d8, 40), (Mode::HanXin, 40)] {
        let picture = frame(mode, version);
        group.bench_function(format!("{mode} {version}"), |bencher| {
            bencher.iter(|| assert_eq!(Decoder::default().decode(&view(&picture)).len(), 1))
        });
    }
    let blank = RgbImage::from_pixel(1920, 1080, image::Rgb([128; 3]));
    group.bench_function("blank", |bencher| bencher.iter(|| Decoder::default().decode(&view(&blank))));

    let picture = frame(Mode::Qr, 5);
    let with_rqrr = || {
        let mut prepared = rqrr::PreparedImage::prepare_from_greyscale(1920, 1080, |x, y| {
            picture.get_pixel(x as u32, y as u32)[1]
        });
        prepared.detect_grids().iter().filter(|grid| grid.decode_to(std::io::sink()).is_ok()).count()
    };
    group.bench_function("qr 5 with rqrr", |bencher| bencher.iter(|| assert_eq!(with_rqrr(), 1)));
}

criterion_group!(benches, classification, image_stages, reed_solomon, bit_by_bit, whole);
criterion_main!(benches);
