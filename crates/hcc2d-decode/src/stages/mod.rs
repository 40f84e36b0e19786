//! Single stages, for this workspace's benchmarks and fuzzers. Not a public interface.

use std::sync::Arc;

use hcc2d_spec::Version;
use hcc2d_spec::header::Header;

use crate::classify::adaptive::{Adaptive, Seed};
use crate::classify::nearest::{nearest, nearest_scalar};
use crate::classify::{Classifier, Known, Neighbors, euclidean, palette};
use crate::correct::{Corrector, Reach};
use crate::decoder::Decoder;
use crate::find::threshold::{self, Thresholder, Window};
use crate::find::{self, Family, Finders, Pass};
use crate::geometry::point;
use crate::grid::lattice::{self, Suppleness};
use crate::message;
use crate::pixels::interpolate::{self, Raster};
use crate::pixels::{Buffers, ImageView, Scene};
use crate::result::Payload;
use crate::sample::{Detail, MARGIN, Samples};
use crate::search::plan::Labeling;
pub use crate::search::plan::{Ledger, Use, rows};
use crate::search::{Budget, Options, Trace, label_and_correct, search};

/// `decoder` without the named [`rows`] of its plan.
pub fn without_rows(mut decoder: Decoder, names: &[impl AsRef<str>]) -> Decoder {
    decoder.options.left_out.extend(names.iter().map(|name| name.as_ref().into()));
    decoder
}

/// `decoder`, noting in `ledger` which rows it runs.
pub fn with_ledger(mut decoder: Decoder, ledger: &Arc<Ledger>) -> Decoder {
    decoder.options.ledger = Some(Arc::clone(ledger));
    decoder
}

/// The payload that data codewords spell.
pub fn parse(version: Version, data: &[u8]) -> Option<Payload> {
    message::parse(version, data).map(|message| Payload::new(message, None))
}

/// The payload of a symbol with this header, from the colour of each module. The grid is taken as
/// found, and the labelings of fast effort are tried. `modules` are square, with any palette strips.
pub fn read_modules(header: Header, modules: &[[u8; 3]]) -> Option<Vec<u8>> {
    let (version, is_colored) = (header.version, header.mode().is_colored());
    let (side, width) = (modules.len().isqrt(), version.side() + 2 * MARGIN);
    let channel = |channel: usize| {
        let (mut values, margin) = (vec![255.0; width * width], (width - side) / 2);
        for (index, color) in modules.iter().enumerate() {
            values[(index / side + margin) * width + index % side + margin] = color[channel].into();
        }
        values
    };
    let channels = (0..if is_colored { 3 } else { 1 }).map(channel).collect();
    let samples = Samples { width, height: version.height() + 2 * MARGIN, channels, unseen: Vec::new() };
    let mut corrector = Corrector::new(header);
    [Labeling::Nearest, Labeling::Adaptive(Seed::Envelope, 4)].into_iter().find_map(|labeling| {
        label_and_correct(&samples, labeling, None, &mut corrector);
        message::read(&corrector).map(|message| message.bytes)
    })
}

/// Whether to run a vector kernel or its plain twin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    Scalar,
    Vector,
}

/// An RGB picture whose one symbol has been read, so that any stage can run on its true input.
/// Each stage returns a count of what it made.
pub struct Stages<'a> {
    view: ImageView<'a>,
    scene: Scene<'a>,
    trace: Trace,
}

impl Stages<'_> {
    /// Calls `work`, if the picture has a symbol.
    pub fn with<T>(view: &ImageView, work: impl FnOnce(&Stages) -> T) -> Option<T> {
        let mut buffers = Buffers::default();
        let scene = Scene::new(view, None, &mut buffers);
        let trace =
            search(&scene, &Options::default(), Default::default(), &mut Budget::new(Default::default()))
                .traces
                .pop()?;
        Some(work(&Stages { view: *view, scene, trace }))
    }

    pub fn modules(&self) -> usize {
        self.trace.labels.index.len()
    }

    pub fn pyramid(&self) -> usize {
        Scene::new(&self.view, None, &mut Buffers::default()).layers.len()
    }

    /// Every row of the picture against the row above it.
    pub fn compare(&self, kernel: Kernel) -> u64 {
        let plane = self.scene.layers[0];
        let compare = if kernel == Kernel::Vector { threshold::compare } else { threshold::compare_portable };
        let mut sides = vec![[0; 2]; plane.width.div_ceil(64)];
        let dark_bits = |y: usize| {
            compare(plane.row(y), plane.row(y - 1), 4, &mut sides);
            sides[0][0]
        };
        (1..plane.height).map(dark_bits).fold(0, u64::wrapping_add)
    }

    /// The runs of every row.
    pub fn threshold(&self) -> usize {
        let layers = &self.scene.layers;
        let mut thresholder = Thresholder::new(layers[Window::Wide.block_layer()], Window::Wide);
        (0..layers[0].height).map(|y| thresholder.edges(y, layers[0].row(y)).len()).sum()
    }

    pub fn find(&self) -> usize {
        let mut finders = Finders::new(usize::MAX);
        find::scan(
            &self.scene,
            Pass::default(),
            0..=usize::MAX,
            &[Family::Qr, Family::HanXin],
            &[],
            &mut finders,
        );
        finders.all.len()
    }

    pub fn lock_grid(&self) -> usize {
        lattice::refine(&self.scene, &self.trace.sighting, &self.trace.grid, Suppleness::Supple)
            .nodes_per_side()
    }

    pub fn sample(&self, kernel: Kernel) -> usize {
        let ImageView { data, stride, .. } = self.view;
        let raster = Raster {
            data,
            stride,
            width: self.view.width(),
            height: self.view.height(),
            step: 3,
            scale: [1.0; 2],
        };
        let places = self.trace.grid.square(point(-1.5, -1.5), self.trace.samples.width);
        let mut channels = [(); 3].map(|()| vec![0.0; places.len()]);
        let read =
            if kernel == Kernel::Vector { interpolate::interpolate::<3> } else { interpolate::portable::<3> };
        read(&raster, [0, 1, 2], &places, channels.each_mut().map(Vec::as_mut_slice));
        std::hint::black_box(channels)[0].len()
    }

    /// The search for the nearest colour, which both classifiers end in.
    pub fn nearest(&self, kernel: Kernel) -> impl Fn() -> usize {
        let (channels, palette) = (&self.trace.samples.channels, self.trace.palette());
        let search = if kernel == Kernel::Vector { nearest } else { nearest_scalar };
        move || std::hint::black_box(search(channels, &palette, &euclidean::METRIC)).index.len()
    }

    /// Corrects the symbol bit by bit, and counts the corrected blocks. Its bits get the log-likelihood ratios
    /// `odds` in turn, and those with a negative one are flipped.
    pub fn correct(&self, odds: &[f32]) -> impl Fn() -> usize {
        let (header, mut labels) =
            (self.trace.header(), self.trace.corrector.confirmed(self.trace.labels.clone()));
        let mut odds = odds.iter().cycle();
        for (bit, certainties) in labels.certainty.iter_mut().enumerate() {
            for ((index, certainty), odds) in labels.index.iter_mut().zip(certainties).zip(&mut odds) {
                (*index, *certainty) = (*index ^ u8::from(*odds < 0.0) << bit, odds.abs());
            }
        }
        move || Corrector::new(header).correct(&labels, Reach::Bits)
    }

    /// From samples to labels. The adaptive classifier runs its seed and one round.
    pub fn classify(&self, classifier: Classifier) -> impl Fn() -> usize {
        let (samples, header) =
            (Samples::take(&self.scene, &self.trace.grid, false, Detail::Color), self.trace.header());
        move || match classifier {
            Classifier::Euclidean => {
                euclidean::classify(&samples.channels, &palette::measure(&samples.channels, header))
                    .index
                    .len()
            }
            Classifier::Adaptive => {
                let known = Known::of(header);
                Adaptive::new(&samples, header, &known, Seed::Envelope, Neighbors::Four)
                    .refine(&known)
                    .unwrap_or(0)
            }
        }
    }
}
