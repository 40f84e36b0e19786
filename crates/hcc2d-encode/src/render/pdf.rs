//! PDF: pages of vector rectangles at an exact physical size, and lines of text.

use hcc2d_spec::{Mode, Palette, zlib};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use super::{Canvas, RenderError, Style};
use crate::Symbol;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

/// One dot of a printer at 600 dpi, in millimetres. Modules of whole dots all come out alike.
pub const DOT: f64 = 25.4 / 600.0;

/// One of the fonts that every PDF reader has. They cover Latin-1 only.
#[derive(Clone, Copy, Debug)]
pub enum Font {
    Plain,
    Bold,
    Mono,
}

const FONT_NAMES: [Name; 3] = [Name(b"Helvetica"), Name(b"Helvetica-Bold"), Name(b"Courier")];

/// One page as it is drawn. Lengths are in millimetres, and places are from the top left.
pub struct Page {
    size: [f64; 2],
    content: Content,
}

impl Page {
    /// The height becomes whole dots, so that the dots are the same counted from the top and from the foot.
    pub fn new([width, height]: [f64; 2]) -> Page {
        Page { size: [width, in_whole_dots(height).max(DOT)], content: Content::new() }
    }

    fn in_points(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        [x, self.size[1] - y].map(|length| (length * POINTS_PER_MILLIMETRE) as f32)
    }

    /// Draws a symbol with its quiet zone, whose top left is `at`.
    pub fn draw(&mut self, symbol: &Symbol, style: &Style, at: [f64; 2]) -> Result<(), RenderError> {
        let (canvas, [left, top]) = (Canvas::new(symbol, style)?, self.in_points(at.map(in_whole_dots)));
        let (content, module) =
            (&mut self.content, (snapped(canvas.module_millimetres()) * POINTS_PER_MILLIMETRE) as f32);
        let is_inked =
            style.palette == Palette::Model2 && matches!(symbol.mode(), Mode::Hcc2d4 | Mode::Hcc2d8);
        content.save_state().transform([module, 0.0, 0.0, -module, left, top]);
        content.set_fill_gray(1.0).rect(0.0, 0.0, canvas.width as f32, canvas.height as f32).fill_nonzero();
        for (color, runs) in canvas.inks().filter(|(_, runs)| !runs.is_empty()) {
            match color.map(|channel| f32::from(channel) / 255.0) {
                // A printer would make halftones of RGB. These are whole inks, and black is the fourth alone.
                _ if is_inked => {
                    let [cyan, magenta, yellow, black] = whole_inks(color);
                    content.set_fill_cmyk(cyan, magenta, yellow, black)
                }
                // Printers make grey from black ink alone, where RGB black takes all their inks.
                [0.0, 0.0, 0.0] => content.set_fill_gray(0.0),
                [red, green, blue] => content.set_fill_rgb(red, green, blue),
            };
            for [x, y, length] in runs {
                content.rect(x as f32, y as f32, length as f32, 1.0);
            }
            content.fill_nonzero();
        }
        content.restore_state();
        Ok(())
    }

    /// Writes one line from `at` on its baseline. What the fonts lack is [`spelt_out`], and is still
    /// itself when it is copied or searched for.
    pub fn write(&mut self, text: &str, font: Font, points: f32, at: [f64; 2]) {
        let (shown, [x, y]) = (spelt_out(text), self.in_points(at));
        let content = &mut self.content;
        if shown != text {
            content
                .begin_marked_content_with_properties(Name(b"Span"))
                .properties()
                .actual_text(TextStr(text));
        }
        content.begin_text().set_font(FONT_NAMES[font as usize], points).next_line(x, y);
        content.show(Str(&shown.chars().map(|letter| letter as u8).collect::<Vec<u8>>())).end_text();
        if shown != text {
            content.end_marked_content();
        }
    }
}

/// The cyan, magenta, yellow and black of a colour of the print palette.
fn whole_inks(color: [u8; 3]) -> [f32; 4] {
    match color.map(|channel| f32::from(channel < 128)) {
        [1.0, 1.0, 1.0] => [0.0, 0.0, 0.0, 1.0],
        [cyan, magenta, yellow] => [cyan, magenta, yellow, 0.0],
    }
}

/// The nearest length of whole dots.
pub fn in_whole_dots(millimetres: f64) -> f64 {
    (millimetres / DOT).round() * DOT
}

/// A module size that is given to a thousandth of a millimetre may mean whole or half dots.
pub fn snapped(module_size: f64) -> f64 {
    Some(in_whole_dots(2.0 * module_size) / 2.0)
        .filter(|near| (near - module_size).abs() < 0.001)
        .unwrap_or(module_size)
}

/// `text` in printable Latin-1, with any other character as `<U+65E5>`.
pub fn spelt_out(text: &str) -> String {
    let spell = |letter: char| match letter {
        ' '..='~' | '\u{A1}'..='\u{FF}' => letter.into(),
        _ => format!("<U+{:04X}>", u32::from(letter)),
    };
    text.chars().map(spell).collect()
}

/// A PDF file as it grows. Each page is compressed when it is added.
pub struct Document {
    pdf: Pdf,
    pages: Vec<Ref>,
}

impl Document {
    const CATALOG: Ref = Ref::new(1);
    const TREE: Ref = Ref::new(2);
    const INFO: Ref = Ref::new(3);
    const FONTS: [Ref; 3] = [Ref::new(4), Ref::new(5), Ref::new(6)];
    const FIRST_PAGE: i32 = 7;

    pub fn new(title: Option<&str>) -> Document {
        let mut pdf = Pdf::new();
        let mut catalog = pdf.catalog(Self::CATALOG);
        // Scaling to fit would move the modules off the printer's dots.
        catalog.pages(Self::TREE).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
        catalog.finish();
        if let Some(title) = title {
            pdf.document_info(Self::INFO).title(TextStr(title));
        }
        for (id, name) in Self::FONTS.into_iter().zip(FONT_NAMES) {
            pdf.type1_font(id).base_font(name).encoding_predefined(Name(b"WinAnsiEncoding"));
        }
        Document { pdf, pages: Vec::new() }
    }

    pub fn add(&mut self, Page { size, content }: Page) {
        let [page_id, content_id] =
            [0, 1].map(|step| Ref::new(Self::FIRST_PAGE + 2 * self.pages.len() as i32 + step));
        let [width, height] = size.map(|length| (length * POINTS_PER_MILLIMETRE) as f32);
        let mut page = self.pdf.page(page_id);
        page.parent(Self::TREE).media_box(Rect::new(0.0, 0.0, width, height)).contents(content_id);
        page.resources().fonts().pairs(FONT_NAMES.into_iter().zip(Self::FONTS));
        page.finish();
        let operators = content.finish();
        if let Some(compressed) = zlib::compress_below(&operators, 100) {
            self.pdf.stream(content_id, &compressed).filter(Filter::FlateDecode);
        } else {
            self.pdf.stream(content_id, &operators);
        }
        self.pages.push(page_id);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.pdf.pages(Self::TREE).count(self.pages.len() as i32).kids(self.pages);
        self.pdf.finish()
    }
}
