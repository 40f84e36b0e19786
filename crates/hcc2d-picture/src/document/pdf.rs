//! PDF, drawn by hayro.

use std::sync::{Arc, OnceLock};

use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning, TransformExt};
pub(super) use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::Stream;
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError};
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use image::RgbaImage;

use super::pages::Drawing;
use super::patterns;
use super::size::PageSize;
use crate::error::{FileError, MAX_PAGES, broken};
use crate::jpeg;

/// 300 dpi, in pixels for each point.
const SCALE: f32 = 300.0 / 72.0;

/// Placing one picture on a page takes fewer bytes of drawing commands, and drawing a symbol takes more.
const MAX_PLACING_BYTES: usize = 200;

pub(super) fn open(mut bytes: Vec<u8>, passphrase: &str) -> Result<Pdf, FileError> {
    jpeg::mend_in_pdf(&mut bytes);
    let bytes = Arc::new(bytes);
    // In a batch, the passphrase may be meant for another file.
    let opened = Pdf::new(Arc::clone(&bytes)).or_else(|error| match error {
        LoadPdfError::Decryption(_) if !passphrase.is_empty() => Pdf::new_with_password(bytes, passphrase),
        _ => Err(error),
    });
    let pdf = opened.map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) if passphrase.is_empty() => {
            FileError::Locked
        }
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => FileError::WrongPassphrase,
        LoadPdfError::Decryption(_) => broken("PDF", "its encryption is damaged, or of an unknown kind"),
        _ => broken("PDF", "its structure is damaged"),
    })?;
    if pdf.pages().is_empty() { Err(broken("PDF", "it has no pages")) } else { Ok(pdf) }
}

pub(super) fn sizes(pdf: &Pdf) -> Vec<PageSize> {
    let size = |page: &Page| {
        let (width, height) = page.render_dimensions();
        let as_drawing = PageSize::drawn(width, height, SCALE, SCALE);
        // Converters often give a photo one point for each pixel, which makes a poster of it.
        match as_drawing.is_shrunk().then(|| lone_picture_side(page)).flatten() {
            Some(side) => PageSize::drawn(width, height, SCALE, SCALE.min(side / width.max(height))),
            None => as_drawing,
        }
    };
    pdf.pages().iter().take(MAX_PAGES + 1).map(size).collect()
}

/// The longer side, in pixels, of the picture that a page holds, if it holds nothing else.
fn lone_picture_side(page: &Page) -> Option<f32> {
    let objects = &page.resources().x_objects;
    let name = objects.keys().next().filter(|_| objects.len() == 1)?;
    let picture = objects.get::<Stream>(&name)?;
    let side = picture.dict().get::<f32>(b"Width")?.max(picture.dict().get(b"Height")?);
    (page.page_stream()?.len() <= MAX_PLACING_BYTES).then_some(side)
}

pub(super) fn draw(pdf: &Pdf, index: usize, scale: f32) -> Option<Drawing> {
    let (page, cache, undrawn) = (pdf.pages().get(index)?, RenderCache::new(), Arc::new(OnceLock::new()));
    let noted = Arc::clone(&undrawn);
    let settings = InterpreterSettings {
        warning_sink: Arc::new(move |warning| _ = noted.set(describe(warning))),
        ..InterpreterSettings::default()
    };
    let (width, height) = page.render_dimensions();
    let [width, height] = [width, height].map(|side| (side * scale) as u16);
    let transform = Affine::scale(scale.into()) * page.initial_transform(true).to_kurbo();
    let band_rows = patterns::affordable_rows(page, transform, [width, height]);

    let mut rgba = Vec::with_capacity(4 * usize::from(width) * usize::from(height));
    for top in (0..height).step_by(band_rows.into()) {
        let mut context = RenderContext::new(width, band_rows.min(height - top));
        let in_band = Affine::translate((0.0, -f64::from(top))) * transform;
        hayro::render_into(page, &cache, &settings, &RenderSettings::default(), &mut context, in_band);
        context.flush();
        let mut band = Pixmap::new(context.width(), context.height());
        let on_white = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
        context.render_with(&mut band, &mut Resources::default(), on_white);
        rgba.extend_from_slice(band.data_as_u8_slice());
    }
    let pixels = RgbaImage::from_raw(width.into(), height.into(), rgba)?;
    Some(Drawing { pixels, undrawn: undrawn.get().map(|&reason| reason.into()) })
}

fn describe(warning: InterpreterWarning) -> &'static str {
    match warning {
        InterpreterWarning::UnsupportedFont => "a font in it cannot be opened",
        InterpreterWarning::ImageDecodeFailure => "a picture in it cannot be opened",
        InterpreterWarning::UnresolvedAnnotationAppearance => "a stamp or form field in it has no appearance",
        _ => "something in it is unknown",
    }
}
