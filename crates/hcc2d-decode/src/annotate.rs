//! Draws what the decoder saw onto the picture.

use hcc2d_spec::layout::Cell;
use image::{Rgb, RgbImage};
use imageproc::drawing::{draw_filled_circle_mut, draw_hollow_circle_mut, draw_line_segment_mut};

use crate::classify::Known;
use crate::geometry::{Point, cell_center, point};
use crate::read::Trace;
use crate::sample::sample_index;
use crate::{ImageView, Report};

const READ: Rgb<u8> = Rgb([0, 220, 0]);
const FAILED: Rgb<u8> = Rgb([255, 0, 0]);
const GRID: Rgb<u8> = Rgb([128, 128, 128]);
const DOUBTFUL: Rgb<u8> = Rgb([255, 150, 0]);
const CORRECTED: Rgb<u8> = Rgb([255, 0, 80]);

/// Odds of about seven to one.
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
        (x.max(-limit).min(limit), y.max(-limit).min(limit))
    };
    let whole = |module: Point| (pixel(module).0 as i32, pixel(module).1 as i32);
    let (side, radius) = (trace.grid.side(), (trace.grid.module_pixels() * zoom).min(200.0) as i32);
    let outline = if trace.message.is_some() { READ } else { FAILED };

    let mut rule = |at: f32, color| {
        for (from, to) in (0..side).map(|step| (step as f32, step as f32 + 1.0)) {
            draw_line_segment_mut(canvas, pixel(point(at, from)), pixel(point(at, to)), color);
            draw_line_segment_mut(canvas, pixel(point(from, at)), pixel(point(to, at)), color);
        }
    };
    (1..side).for_each(|line| rule(line as f32, GRID));
    [0.0, 0.1, 0.2]
        .into_iter()
        .flat_map(|out| [-out, side as f32 + out])
        .for_each(|edge| rule(edge, outline));
    draw_filled_circle_mut(canvas, whole(point(0.0, 0.0)), radius, outline);

    let mut known = Known::of(trace.header());
    trace.corrector.teach(&mut known);
    for (x, y) in (0..side as isize).flat_map(|y| (0..side as isize).map(move |x| (x, y))) {
        let index = sample_index(trace.samples.width, x, y);
        if trace.labels.certainty[index] < DOUBTFUL_BELOW
            && trace.header().layout().cell(x, y) == Some(Cell::Data)
        {
            draw_hollow_circle_mut(canvas, whole(cell_center(x, y)), radius * 2 / 5, DOUBTFUL);
        }
        if known.0[index].is_some_and(|truth| truth != trace.labels.index[index]) {
            draw_filled_circle_mut(canvas, whole(cell_center(x, y)), radius / 4, CORRECTED);
        }
    }
}
