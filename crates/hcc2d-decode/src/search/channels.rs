//! Which versions of a picture are searched: its luminance, its hues, one field, and a transparent one over two grounds.

use super::picture::{Recall, search_luminance};
use super::plan::{DESIGNED_LAYER, Effort, versions};
use super::{Budget, Options, Outcome, Trace};
use crate::pixels::transparency::Ground;
use crate::pixels::{Buffers, ImageView, PixelFormat, Plane, Scene, even_field, hue_shades};

/// In a picture with more pixels, colour that is not yet decoded costs too much for a mere chance.
const MAX_PIXELS_FOR_DEFERRED_HUE: usize = 1_000_000;

/// Searches the picture's luminance, and then its hues and one field if nothing was read.
pub(crate) fn search(scene: &Scene, options: &Options, recall: Recall, budget: &mut Budget) -> Outcome {
    let mut outcome = search_luminance(scene, options, recall, budget);
    let is_affordable = options.effort == Effort::Thorough
        || !scene.is_color_deferred()
        || pixels(&scene.layers[0]) <= MAX_PIXELS_FOR_DEFERRED_HUE;
    // A colour symbol has many hues, and would only be seen again.
    let is_done = |trace: &Trace| {
        trace.message.is_some() || trace.corrector.progress() > 0.0 || trace.header().mode().is_colored()
    };
    if is_affordable && recall.settled.is_empty() && !outcome.traces.iter().any(is_done) && !budget.is_spent()
    {
        let by_hue = options.run(&versions::HUE, || search_hues(scene, options, budget));
        by_hue.flatten().into_iter().for_each(|second| outcome.merge(second));
    }
    if recall.settled.is_empty() && outcome.traces.iter().all(|trace| trace.message.is_none()) {
        let whole = &scene.layers[0];
        let in_field = || search_shades(&even_field(whole)?, [whole.width, whole.height], options, budget);
        options
            .run(&versions::ONE_FIELD, in_field)
            .flatten()
            .into_iter()
            .for_each(|second| outcome.merge(second));
    }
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
        options.run(&versions::OTHER_GROUND, || outcome.merge(search(&ground.swapped(pixels))));
    }
    outcome
}

fn pixels(plane: &Plane) -> usize {
    plane.width * plane.height
}

fn search_hues(scene: &Scene, options: &Options, budget: &mut Budget) -> Option<Outcome> {
    let layer = scene.layers.iter().find(|plane| pixels(plane) <= DESIGNED_LAYER)?;
    let hues = hue_shades(&scene.color()?, layer.width, layer.height)?;
    let mut outcome = search_shades(&hues, [layer.width, layer.height], options, budget)?;
    outcome.scale(scene.layers[0].width as f32 / layer.width as f32);
    Some(outcome)
}

/// The symbols that are read in `shades`, a grey picture.
pub(super) fn search_shades(
    shades: &[u8],
    [width, height]: [usize; 2],
    options: &Options,
    budget: &mut Budget,
) -> Option<Outcome> {
    let view = ImageView::new(shades, width, height, PixelFormat::Gray).ok()?;
    let mut buffers = Buffers::default();
    let mut outcome =
        search_luminance(&Scene::new(&view, None, &mut buffers), options, Recall::default(), budget);
    outcome.traces.retain(|trace| trace.message.is_some());
    Some(outcome)
}
