//! One picture as the stages see it: luminance at every scale, and colour on demand.

use super::interpolate::{Raster, interpolate};
use super::{ImageView, PixelFormat, Plane};
use crate::geometry::{Frame, Point};

/// A lens takes the coarsest layer that leaves a module this many pixels. That averages out noise
/// and moiré, and still keeps neighbours apart.
const MIN_LENS_MODULE: f32 = 3.0;

/// The share of its neighbours' mean that sharpening subtracts from a module. It undoes a blur of 0.7 modules.
const BLEED: f32 = 0.85;

/// Enough halvings to bring the largest view down to one pixel.
const LAYERS: usize = 17;

/// The amount of light that a stored shade stands for, from 0 to 255. A gamma of two is close enough.
pub(crate) fn light_of(shade: f32) -> f32 {
    shade.max(0.0).powi(2) / 255.0
}

/// Memory that is reused from one picture to the next.
#[derive(Clone, Default)]
pub(crate) struct Buffers([Vec<u8>; LAYERS]);

/// Makes the colour version of a picture whose luminance was cheaper to get.
pub(crate) trait ColorSource: Sync {
    fn view(&self) -> Option<ImageView<'_>>;
}

pub(crate) struct Scene<'a> {
    view: ImageView<'a>,
    /// Each is half the size of the one before.
    pub layers: Vec<Plane<'a>>,
    color_source: Option<&'a dyn ColorSource>,
}

impl<'a> Scene<'a> {
    pub fn new(
        view: &ImageView<'a>,
        color_source: Option<&'a dyn ColorSource>,
        buffers: &'a mut Buffers,
    ) -> Self {
        let [first, rest @ ..] = &mut buffers.0;
        let mut latest = Plane::of(view, first);
        let mut layers = vec![latest];
        for buffer in rest {
            latest = latest.halved(buffer);
            layers.push(latest);
        }
        Scene { view: *view, layers, color_source }
    }

    /// The picture in colour, if it has any.
    pub fn color(&self) -> Option<ImageView<'a>> {
        if self.view.format() == PixelFormat::Gray { self.color_source?.view() } else { Some(self.view) }
    }

    /// Whether [`color`](Self::color) would first have to decode the picture again.
    pub fn is_color_deferred(&self) -> bool {
        self.color_source.is_some()
    }

    pub fn contains(&self, place: Point) -> bool {
        (0.0..self.view.width() as f32).contains(&place.x)
            && (0.0..self.view.height() as f32).contains(&place.y)
    }

    /// The number and plane of the layer that suits modules of `module_pixels`.
    pub fn layer_for(&self, module_pixels: f32) -> (usize, Plane<'a>) {
        let layer = ((module_pixels / MIN_LENS_MODULE) as u32)
            .checked_ilog2()
            .map_or(0, |layer| layer as usize)
            .min(LAYERS - 1);
        (layer, self.layers[layer])
    }

    /// A lens for modules of `module_pixels`. If `inverted`, it swaps dark and light.
    pub fn lens(&self, module_pixels: f32, inverted: bool) -> Lens<'a> {
        let (layer, plane) = self.layer_for(module_pixels);
        Lens::of(plane, 0.5_f32.powi(layer as i32), inverted)
    }
}

/// Reads luminance, in the picture's coordinates, from the layer that suits one module size.
#[derive(Clone, Copy)]
pub(crate) struct Lens<'a> {
    raster: Raster<'a>,
    inverted: bool,
    /// The steps to a module's neighbours, if their bleed is to be subtracted.
    sharpening: Option<[Point; 2]>,
}

impl<'a> Lens<'a> {
    /// The plane has `scale` pixels for each of the picture's.
    pub(super) fn of(Plane { data, width, height, stride }: Plane<'a>, scale: f32, inverted: bool) -> Self {
        let raster = Raster { data, width, height, stride, step: 1, scale: [scale; 2] };
        Lens { raster, inverted, sharpening: None }
    }

    /// The same lens, but sharpening blurred modules of the shape that `frame` gives.
    pub fn sharpened(self, frame: &Frame) -> Self {
        Lens { sharpening: Some([frame.across, frame.down]), ..self }
    }

    pub fn read(&self, places: &[Point]) -> Vec<f32> {
        let mut values = vec![0.0; places.len()];
        interpolate(&self.raster, [0], places, [&mut values]);
        if let Some([across, down]) = self.sharpening {
            let beside: Vec<Point> =
                places.iter().flat_map(|&at| [at - across, at + across, at - down, at + down]).collect();
            let mut neighbors = vec![0.0; beside.len()];
            interpolate(&self.raster, [0], &beside, [&mut neighbors]);
            for (value, around) in values.iter_mut().zip(neighbors.as_chunks::<4>().0) {
                let bleed = BLEED * around.map(light_of).iter().sum::<f32>() / 4.0;
                *value = (light_of(*value) - bleed) / (1.0 - BLEED);
            }
        }
        if self.inverted {
            values.iter_mut().for_each(|value| *value = 255.0 - *value);
        }
        values
    }
}
