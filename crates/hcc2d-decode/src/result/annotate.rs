//! Draws what the decoder saw onto the picture.

use hcc2d_spec::layout::Cell;
use image::{Rgb, RgbImage};

use super::Report;
use crate::classify::Known;
use crate::geometry::{Point, cell_center, point};
use crate::pixels::ImageView;
use crate::sample::sample_index;
use crate::search::Trace;

const READ: Rgb<u8> = Rgb([0, 220, 0]);
const FAILED: Rgb<u8> = Rgb([255, 0, 0]);
const GRID: Rgb<u8> = Rgb([128, 128, 128]);
const DOUBTFUL: Rgb<u8> = Rgb([255, 150, 0]);
const CORRECTED: Rgb<u8> = Rgb([255, 0, 80]);

/// A module is marked as doubtful below this log-likelihood ratio, which is odds of about seven to one.
const DOUBTFUL_BELOW: f32 = 2.0;

/// The picture is enlarged until a module has room for its marks, up to this many pixels in all.
const ROOMY_MODULE: f32 = 9.0;
const MAX_ENLARGED_PIXELS: f32 = 24e6;

impl Report {
    /// The picture with each symbol's outline (green if read, red if not) and sampling grid.
    ///
    /// A disc marks the top left corner. An orange ring marks a doubtful module, and a red dot one
    /// that error correction or a fixed pattern shows to be misread. Small modules are enlarged by a whole factor.
    pub fn annotate(&self, image: &ImageView) -> RgbImage {
        let smallest =
            self.traces.iter().map(|trace| trace.grid.module_pixels()).fold(ROOMY_MODULE, f32::min);
        let room = (MAX_ENLARGED_PIXELS / (image.width() * image.height()) as f32).sqrt();
        let zoom = ((ROOMY_MODULE / smallest).ceil().min(room) as usize).max(1);
        let (width, height) = (image.width() * zoom, image.height() * zoom);
        let mut canvas =
            RgbImage::from_raw(width as u32, height as u32, image.to_rgb(width, height)).unwrap_or_default();
        self.traces.iter().for_each(|trace| draw(&mut canvas, trace, zoom as f32));
        canvas
    }
}

fn draw(canvas: &mut RgbImage, trace: &Trace, zoom: f32) {
    // A failed grid can run far off the picture, and lines are drawn pixel by pixel.
    let limit = 2.0 * canvas.width().max(canvas.height()) as f32;
    let pixel = |module: Point| {
        let Point { x, y } = trace.grid.at(module) * zoom;
        point(x.max(-limit).min(limit), y.max(-limit).min(limit))
    };
    let (side, radius) = (trace.grid.side(), (trace.grid.module_pixels() * zoom).min(200.0));
    let outline = if trace.message.is_some() { READ } else { FAILED };

    let height = trace.grid.height();
    let mut rule = |at: f32, is_row: bool, color| {
        let place = |along: f32| pixel(if is_row { point(along, at) } else { point(at, along) });
        for from in (0..if is_row { side } else { height }).map(|step| step as f32) {
            line(canvas, place(from), place(from + 1.0), color);
        }
    };
    for (is_row, count) in [(true, height), (false, side)] {
        (1..count).for_each(|between_modules| rule(between_modules as f32, is_row, GRID));
        for outwards in [0.0, 0.1, 0.2] {
            rule(-outwards, is_row, outline);
            rule(count as f32 + outwards, is_row, outline);
        }
    }
    ring(canvas, pixel(point(0.0, 0.0)), 0.0..radius, outline);

    let mut known = Known::of(trace.header());
    trace.corrector.teach(&mut known);
    for (x, y) in (0..height as isize).flat_map(|y| (0..side as isize).map(move |x| (x, y))) {
        let (index, middle) = (sample_index(trace.samples.width, x, y), pixel(cell_center(x, y)));
        let is_data = trace.header().layout().cell(x, y) == Some(Cell::Data);
        if is_data && trace.labels.certainty.iter().any(|bits| bits[index] < DOUBTFUL_BELOW) {
            ring(canvas, middle, 0.4 * radius - 1.0..0.4 * radius, DOUBTFUL);
        }
        if known.index[index].is_some_and(|truth| truth != trace.labels.index[index]) {
            ring(canvas, middle, 0.0..0.25 * radius, CORRECTED);
        }
    }
}

fn dot(canvas: &mut RgbImage, Point { x, y }: Point, color: Rgb<u8>) {
    if let Some(pixel) = canvas.get_pixel_mut_checked(x as u32, y as u32).filter(|_| x >= 0.0 && y >= 0.0) {
        *pixel = color;
    }
}

fn line(canvas: &mut RgbImage, from: Point, to: Point, color: Rgb<u8>) {
    let steps = (to - from).length() as u32 + 1;
    (0..=steps).for_each(|step| dot(canvas, from.toward(to, step as f32 / steps as f32), color));
}

/// Paints the pixels whose distance from `middle` lies in `radii`.
fn ring(canvas: &mut RgbImage, middle: Point, radii: std::ops::Range<f32>, color: Rgb<u8>) {
    let reach = radii.end as i32;
    let square = (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| point(x as f32, y as f32)));
    square
        .filter(|offset| radii.contains(&offset.length()))
        .for_each(|offset| dot(canvas, middle + offset, color));
}
