//! Which variants of a picture are searched: its luminance, its hues, one field of interlaced video, and a
//! transparent picture over two grounds.

use super::picture::search_luminance;
use super::plan::{Effort, variants};
use super::{Budget, Options, Outcome, Trace};
use crate::find::Area;
use crate::geometry::Frame;
use crate::pixels::transparency::Ground;
use crate::pixels::{Buffers, ImageView, PixelFormat, Plane, Scene, even_field, hue_shades};

/// Hues are searched at up to this many pixels, which is enough for a 1080p frame at half its size.
const HUE_LAYER: usize = 600_000;

/// In a picture with more pixels, decoding the colour only for a search of its hues costs too much.
const MAX_PIXELS_FOR_DEFERRED_HUE: usize = 1_000_000;

/// What a video's earlier frames say about this one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recall<'a> {
    /// The symbols of the frame before that are worth trying at the same place.
    pub memories: &'a [&'a Trace],
    /// Symbols of this frame that need no search.
    pub settled: &'a [&'a Trace],
}

/// Searches the picture's luminance, and then its hues and one field, outside the symbols that are known by then.
pub(crate) fn search(scene: &Scene, options: &Options, recall: Recall, budget: &mut Budget) -> Outcome {
    let known = |outcome: &Outcome| -> Vec<Area> {
        // A colour symbol has many hues, and would only be seen again.
        let is_known = |trace: &&Trace| trace.message.is_some() || trace.header().mode().is_colored();
        outcome
            .traces
            .iter()
            .filter(is_known)
            .chain(recall.settled.iter().copied())
            .map(Trace::area)
            .collect()
    };
    let mut outcome = search_luminance(scene, options, recall.memories, known(&Outcome::default()), budget);
    let (whole, taken) = (scene.layers[0], known(&outcome));
    let is_cheap =
        !scene.is_color_deferred() || (taken.is_empty() && whole.pixels() <= MAX_PIXELS_FOR_DEFERRED_HUE);
    let is_affordable = (is_cheap || options.effort == Effort::Thorough) && !budget.is_spent();
    let in_hues = || {
        let layer = scene.layers.iter().find(|plane| is_affordable && plane.pixels() <= HUE_LAYER)?;
        let hues = hue_shades(&scene.color()?, layer.width, layer.height, &|place| {
            taken.iter().any(|area| area.holds(place))
        })?;
        let scale = whole.width as f32 / layer.width as f32;
        search_shades(&Plane::packed(&hues, layer.width, layer.height), scale, &taken, options, budget)
    };
    outcome.merge(options.run(&variants::HUE, in_hues).flatten().unwrap_or_default());
    let in_field = || {
        search_shades(
            &Plane::packed(&even_field(&whole)?, whole.width, whole.height),
            1.0,
            &known(&outcome),
            options,
            budget,
        )
    };
    outcome.merge(options.run(&variants::ONE_FIELD, in_field).flatten().unwrap_or_default());
    outcome
}

/// Searches `pixels` that were laid over `ground`, and then over the opposite ground if that shows other ink.
pub(crate) fn over_both_grounds(
    pixels: &[u8],
    ground: Option<Ground>,
    options: &Options,
    search: impl Fn(&[u8]) -> Outcome,
) -> Outcome {
    let mut outcome = search(pixels);
    if let Some(ground) = ground.filter(|ground| ground.hides_ink) {
        options.run(&variants::OTHER_GROUND, || outcome.merge(search(&ground.swapped(pixels))));
    }
    outcome
}

/// Reads the symbols in `shades`, a grey copy of the picture that is `scale` times smaller.
pub(super) fn search_shades(
    shades: &Plane,
    scale: f32,
    taken: &[Area],
    options: &Options,
    budget: &mut Budget,
) -> Option<Outcome> {
    let view = ImageView::new(shades.data, shades.width, shades.height, PixelFormat::Gray).ok()?;
    let taken = taken.iter().map(|area| area.moved(&Frame::IDENTITY.scaled(scale.recip()))).collect();
    let mut outcome =
        search_luminance(&Scene::new(&view, None, &mut Buffers::default()), options, &[], taken, budget);
    outcome.traces.retain(|trace| trace.message.is_some());
    outcome.scale(scale);
    Some(outcome)
}
