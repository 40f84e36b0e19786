//! PDF: pages of symbols at an exact physical size, and lines of text.

use hcc2d_spec::{Mode, Palette, zlib};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use super::caption::{Caption, LETTER_WIDTH};
use super::frame::CAPTION_SHARE;
use super::{Canvas, RenderError, Size, Style};
use crate::Symbol;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

/// One dot of a printer at 600 dpi, in millimetres. Modules of whole dots all come out alike.
pub const DOT: f64 = 25.4 / 600.0;

/// A printer fills every dot that a shape touches. So a rectangle that is not aligned with the dots grows by
/// one, at the cost of the colours that were painted before it. Modules below this size cannot afford that, and
/// are drawn as [`Stencil`]s.
const MIN_RECTANGLE: f64 = 4.5 * DOT;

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
    /// One of the printer's dots.
    dot: f64,
    content: Content,
    stencils: Vec<Stencil>,
    /// For each font, whether it is used.
    fonts: [bool; 3],
}

/// The modules of one colour, as an image mask. Each dot then goes to the module that holds its middle.
struct Stencil {
    size: [usize; 2],
    /// Rows of whole bytes, in which a zero is painted.
    bits: Vec<u8>,
}

impl Stencil {
    fn new(canvas: &Canvas, runs: &[[usize; 3]]) -> Stencil {
        let row_bytes = canvas.width.div_ceil(8);
        let mut bits = vec![u8::MAX; row_bytes * canvas.height];
        for &[first, y, length] in runs {
            (first..first + length).for_each(|x| bits[y * row_bytes + x / 8] ^= 0x80 >> (x % 8));
        }
        Stencil { size: [canvas.width, canvas.height], bits }
    }

    fn name(number: usize) -> String {
        format!("S{number}")
    }
}

impl Page {
    /// The height is rounded to whole dots, so that the dots lie in the same places from the top and from the foot.
    pub fn new(size: [f64; 2]) -> Page {
        Page::for_style(size, &Style::default())
    }

    /// The same for the printer that a style names.
    pub fn for_style([width, height]: [f64; 2], style: &Style) -> Page {
        let dot = style.printer_dot().unwrap_or(DOT);
        let size = [width, (height / dot).round().max(1.0) * dot];
        Page { size, dot, content: Content::new(), stencils: Vec::new(), fonts: [false; 3] }
    }

    fn in_points(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        [x, self.size[1] - y].map(|length| (length * POINTS_PER_MILLIMETRE) as f32)
    }

    /// Draws a symbol with its quiet zone, whose top left is `at`.
    pub fn draw(&mut self, symbol: &Symbol, style: &Style, at: [f64; 2]) -> Result<(), RenderError> {
        let canvas = Canvas::new(symbol, style)?;
        let (frame, dot) = (&canvas.frame, dot_of(&canvas, style));
        let at = at.map(|length| (length / self.dot).round() * self.dot);
        let place = |dots: [u64; 2]| [0, 1].map(|axis| at[axis] + dots[axis] as f64 * dot);
        let ([left, top], module) = (self.in_points(place(frame.origin)), frame.scale as f64 * dot);
        let (is_fine, module) = (module < MIN_RECTANGLE, (module * POINTS_PER_MILLIMETRE) as f32);
        let content = &mut self.content;
        let is_inked =
            style.palette == Palette::Model2 && matches!(symbol.mode(), Mode::Hcc2d4 | Mode::Hcc2d8);
        content.save_state().transform([module, 0.0, 0.0, -module, left, top]);
        if !canvas.is_clear {
            let [[x, y], [width, height]] =
                [frame.origin, frame.whole()].map(|pair| pair.map(|dots| dots as f32 / frame.scale as f32));
            set_color(content, canvas.colors[usize::from(canvas.white())])
                .rect(-x, -y, width, height)
                .fill_nonzero();
        }
        for (color, runs) in canvas.inks().filter(|(_, runs)| !runs.is_empty()) {
            // A printer would make halftones of RGB. These are whole inks, and black is the fourth alone.
            match is_inked.then(|| whole_inks(color)) {
                Some([cyan, magenta, yellow, black]) => content.set_fill_cmyk(cyan, magenta, yellow, black),
                None => set_color(content, color),
            };
            if is_fine {
                let [width, height] = [canvas.width, canvas.height].map(|modules| modules as f32);
                content.save_state().transform([width, 0.0, 0.0, -height, 0.0, height]);
                content.x_object(Name(Stencil::name(self.stencils.len()).as_bytes())).restore_state();
                self.stencils.push(Stencil::new(&canvas, &runs));
            } else {
                runs.iter()
                    .for_each(|&[x, y, length]| _ = content.rect(x as f32, y as f32, length as f32, 1.0));
                content.fill_nonzero();
            }
        }
        content.restore_state();
        if let Some(caption) = &canvas.caption {
            set_color(self.content.save_state(), canvas.colors[0]);
            self.draw_caption(caption, dot, place);
            self.content.restore_state();
        }
        Ok(())
    }

    /// Draws the caption as text if the PDF's standard font has its letters, and otherwise with our own dot font.
    fn draw_caption(&mut self, caption: &Caption, dot: f64, place: impl Fn([u64; 2]) -> [f64; 2]) {
        let points = |dots: u64| (dots as f64 * dot * POINTS_PER_MILLIMETRE) as f32;
        for line in &caption.lines {
            if spelt_out(&line.text) == line.text {
                let size = points(caption.letter_width) / LETTER_WIDTH as f32;
                self.write(&line.text, Font::Mono, size, place([line.left, line.baseline]));
                continue;
            }
            for [x, y, side] in caption.squares(line) {
                let [left, foot] = self.in_points(place([x, y + side]));
                self.content.rect(left, foot, points(side), points(side));
            }
            self.content.fill_nonzero();
        }
    }

    /// Paints a black rectangle of `size`, whose top left is `at`.
    pub fn fill(&mut self, [width, height]: [f64; 2], at: [f64; 2]) {
        let ([left, top], [right, bottom]) =
            (self.in_points(at), self.in_points([at[0] + width, at[1] + height]));
        self.content.set_fill_gray(0.0).rect(left, bottom, right - left, top - bottom).fill_nonzero();
    }

    /// Writes one line from `at` on its baseline. What the fonts lack is [`spelt_out`], and is still
    /// itself when it is copied or searched for.
    pub fn write(&mut self, text: &str, font: Font, points: f32, at: [f64; 2]) {
        let (shown, [x, y]) = (spelt_out(text), self.in_points(at));
        self.fonts[font as usize] = true;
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

/// Printers make grey from black ink alone, where RGB black takes all their inks.
fn set_color(content: &mut Content, color: [u8; 3]) -> &mut Content {
    match color.map(|channel| f32::from(channel) / 255.0) {
        [red, green, blue] if red == green && green == blue => content.set_fill_gray(red),
        [red, green, blue] => content.set_fill_rgb(red, green, blue),
    }
}

/// Millimetres along one of a canvas's dots.
fn dot_of(canvas: &Canvas, style: &Style) -> f64 {
    style.printer_dot().unwrap_or(snapped(canvas.frame.module_millimetres()) / canvas.frame.scale as f64)
}

/// The width and height that [`Page::draw`] takes.
pub fn extent(symbol: &Symbol, style: &Style) -> Result<[f64; 2], RenderError> {
    let canvas = Canvas::new(symbol, style)?;
    Ok(canvas.frame.whole().map(|dots| dots as f64 * dot_of(&canvas, style)))
}

/// `style` with the largest size that fits into `room` with its caption, unless it has a size.
pub fn fitted(style: Style, [width, height]: [f64; 2]) -> Style {
    let side = width.min(height / if style.caption.is_some() { 1.0 + CAPTION_SHARE } else { 1.0 });
    let has_size = style.size.is_some() || style.module_size.is_some();
    // The label takes the whole width, as the caption can then have larger letters.
    if has_size { style } else { style.size(Size::Millimetres([width, side])) }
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

/// Snaps a module size that was given to a thousandth of a millimetre to the whole or half dots that it means.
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
    next_id: Ref,
    /// For each font, whether a page uses it. A print shop's check complains of any that is declared.
    fonts: [bool; 3],
}

impl Document {
    const CATALOG: Ref = Ref::new(1);
    const TREE: Ref = Ref::new(2);
    const INFO: Ref = Ref::new(3);
    const FONTS: [Ref; 3] = [Ref::new(4), Ref::new(5), Ref::new(6)];
    const FIRST_PAGE: Ref = Ref::new(7);

    pub fn new(title: Option<&str>) -> Document {
        let mut pdf = Pdf::new();
        let mut catalog = pdf.catalog(Self::CATALOG);
        // Scaling to fit would move the modules off the printer's dots.
        catalog.pages(Self::TREE).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
        catalog.finish();
        if let Some(title) = title {
            pdf.document_info(Self::INFO).title(TextStr(title));
        }
        Document { pdf, pages: Vec::new(), next_id: Self::FIRST_PAGE, fonts: [false; 3] }
    }

    fn chosen(fonts: [bool; 3]) -> impl Iterator<Item = (Name<'static>, Ref)> {
        (0..fonts.len()).filter(move |&font| fonts[font]).map(|font| (FONT_NAMES[font], Self::FONTS[font]))
    }

    pub fn add(&mut self, Page { size, content, stencils, fonts, .. }: Page) {
        let [page_id, content_id] = [(); 2].map(|()| self.next_id.bump());
        let stencil_ids: Vec<Ref> = stencils.iter().map(|stencil| self.add_stencil(stencil)).collect();
        let [width, height] = size.map(|length| (length * POINTS_PER_MILLIMETRE) as f32);
        let mut page = self.pdf.page(page_id);
        page.parent(Self::TREE).media_box(Rect::new(0.0, 0.0, width, height)).contents(content_id);
        let mut resources = page.resources();
        if fonts.contains(&true) {
            resources.fonts().pairs(Self::chosen(fonts));
        }
        self.fonts.iter_mut().zip(fonts).for_each(|(is_used, is_used_here)| *is_used |= is_used_here);
        if !stencils.is_empty() {
            let names: Vec<String> = (0..stencils.len()).map(Stencil::name).collect();
            resources.x_objects().pairs(names.iter().map(|name| Name(name.as_bytes())).zip(stencil_ids));
        }
        resources.finish();
        page.finish();
        let operators = content.finish();
        if let Some(compressed) = zlib::compress_below(&operators, 100) {
            self.pdf.stream(content_id, &compressed).filter(Filter::FlateDecode);
        } else {
            self.pdf.stream(content_id, &operators);
        }
        self.pages.push(page_id);
    }

    fn add_stencil(&mut self, Stencil { size: [width, height], bits }: &Stencil) -> Ref {
        let (id, compressed) = (self.next_id.bump(), zlib::compress_below(bits, 100));
        let mut image = self.pdf.image_xobject(id, compressed.as_ref().unwrap_or(bits));
        image.width(*width as i32).height(*height as i32).bits_per_component(1).image_mask(true);
        if compressed.is_some() {
            image.filter(Filter::FlateDecode);
        }
        id
    }

    pub fn finish(mut self) -> Vec<u8> {
        for (name, id) in Self::chosen(self.fonts) {
            self.pdf.type1_font(id).base_font(name).encoding_predefined(Name(b"WinAnsiEncoding"));
        }
        self.pdf.pages(Self::TREE).count(self.pages.len() as i32).kids(self.pages);
        self.pdf.finish()
    }
}
