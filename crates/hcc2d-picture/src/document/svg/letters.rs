//! Draws text whose letters are modules, as in a terminal's output that was saved as SVG.
//!
//! Blocks and squares are the same in every font, so none is needed, and every machine draws them alike.

use std::borrow::Cow;
use std::fmt::Write;

use roxmltree::{Document, Node, ParsingOptions};

use super::source::Undrawn;

/// A character's cell in the usual fixed-width fonts, in units of the font's size.
const CELL_WIDTH: f32 = 0.602;
const CELL_HEIGHT: f32 = 1.164;
const CELL_TOP: f32 = -0.928;

/// What a browser uses where no size is given.
const USUAL_FONT_SIZE: f32 = 16.0;

/// The attributes of text that its shapes keep.
const KEPT_ATTRIBUTES: [&str; 7] = ["fill", "opacity", "class", "id", "style", "transform", "clip-path"];

/// The quarters of its cell that a letter fills, from bit 0: top left, top right, bottom left, bottom right.
fn quarters(letter: char) -> Option<usize> {
    const BY_QUARTERS: &str = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";
    match letter {
        '▓' | '▉' | '■' | '◼' | '◾' | '▪' | '●' | '⬛' | '⚫' | '#' => Some(0b1111),
        '░' | '□' | '◻' | '◽' | '▫' | '○' | '⬜' | '⚪' => Some(0),
        _ if letter.is_whitespace() => Some(0),
        _ => BY_QUARTERS.chars().position(|block| block == letter),
    }
}

/// `svg` with paths in place of its text elements.
pub(super) fn as_shapes<'a>(svg: &'a str, undrawn: &Undrawn) -> Cow<'a, str> {
    if svg.contains("foreignObject") {
        undrawn.get_or_init(|| "it holds HTML");
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let has_text = svg.contains("<text") || svg.contains(":text");
    let Some(document) = has_text.then(|| Document::parse_with_options(svg, options).ok()).flatten() else {
        return svg.into();
    };
    let sheet_size = document
        .descendants()
        .filter(|node| node.has_tag_name("style"))
        .find_map(|sheet| font_size_in(sheet.text()?));
    let (mut rewritten, mut done) = (String::new(), 0);
    for text in document.descendants().filter(|node| node.has_tag_name("text")) {
        if let Some(before) = svg.get(done..text.range().start) {
            rewritten += before;
            Pen { svg, sheet_size, undrawn, place: [0.0; 2], cell_width: None }.draw(text, &mut rewritten);
            done = text.range().end;
        }
    }
    (rewritten + &svg[done..]).into()
}

/// The first number in a length or a list of them. A length in `em` is `font_size` times that.
fn length(text: &str, font_size: f32) -> Option<f32> {
    let text = text.trim_start();
    let (digits, unit) =
        text.split_at(text.find(|sign| !matches!(sign, '0'..='9' | '.' | '-')).unwrap_or(text.len()));
    let factors = [("em", font_size), ("pt", 4.0 / 3.0)];
    let factor =
        factors.into_iter().find(|(name, _)| unit.starts_with(name)).map_or(1.0, |(_, factor)| factor);
    digits.parse().ok().map(|number: f32| number * factor)
}

fn font_size_in(style: &str) -> Option<f32> {
    length(style.split_once("font-size:").or(style.split_once("font:"))?.1, USUAL_FONT_SIZE)
}

struct Pen<'a> {
    svg: &'a str,
    /// The first font size in a style sheet.
    sheet_size: Option<f32>,
    undrawn: &'a Undrawn,
    /// The start of the next letter's baseline.
    place: [f32; 2],
    /// Where the text states its own length.
    cell_width: Option<f32>,
}

impl Pen<'_> {
    /// Writes a `text` or a `tspan` as a group of paths.
    fn draw(&mut self, element: Node, shapes: &mut String) {
        let own_size = |node: Node| {
            let in_style = node.attribute("style").and_then(font_size_in);
            in_style.or_else(|| length(node.attribute("font-size")?, USUAL_FONT_SIZE))
        };
        let size = element.ancestors().find_map(own_size).or(self.sheet_size).unwrap_or(USUAL_FONT_SIZE);
        let number = |name: &str| length(element.attribute(name)?, size);
        for (along, [start, shift]) in self.place.iter_mut().zip([["x", "dx"], ["y", "dy"]]) {
            *along = number(start).unwrap_or(*along) + number(shift).unwrap_or(0.0);
        }
        let count = || element.text().map_or(1, |text| text.chars().count()) as f32;
        self.cell_width = number("textLength").map(|total| total / count()).or(self.cell_width);

        *shapes += "<g";
        for attribute in element.attributes().filter(|attribute| KEPT_ATTRIBUTES.contains(&attribute.name()))
        {
            shapes.extend([" ", &self.svg[attribute.range()]]);
        }
        *shapes += ">";
        for child in element.children() {
            match child.text().filter(|_| child.is_text()) {
                // Line breaks and the indents after them only lay the file out.
                Some(text) if text.contains('\n') => self.draw_letters(text.trim_ascii(), size, shapes),
                Some(text) => self.draw_letters(text, size, shapes),
                None if child.has_tag_name("tspan") => self.draw(child, shapes),
                None => {}
            }
        }
        *shapes += "</g>";
    }

    fn draw_letters(&mut self, text: &str, size: f32, shapes: &mut String) {
        *shapes += "<path d='";
        for letter in text.chars() {
            let is_wide = matches!(letter, '⬛' | '⬜' | '⚫' | '⚪' | '\u{3000}');
            let width = self.cell_width.unwrap_or(size * if is_wide { CELL_HEIGHT } else { CELL_WIDTH });
            let filled = quarters(letter).unwrap_or_else(|| {
                self.undrawn.get_or_init(|| "of its text, only blocks and squares are drawn");
                0
            });
            let (across, down) = (width / 2.0, size * CELL_HEIGHT / 2.0);
            for quarter in (0..4_u8).filter(|quarter| filled >> quarter & 1 == 1) {
                let x = self.place[0] + across * f32::from(quarter % 2);
                let y = self.place[1] + size * CELL_TOP + down * f32::from(quarter / 2);
                // Writing to a string cannot fail.
                let _ = write!(shapes, "M{x} {y}h{across}v{down}h{}z", -across);
            }
            self.place[0] += width;
        }
        *shapes += "'/>";
    }
}
