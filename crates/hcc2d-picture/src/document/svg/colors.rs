//! Rewrites today's CSS colours as the plain ones that the renderer knows.
//!
//! The renderer takes any colour that it does not know for black, so a white ground could hide the whole symbol.

use std::collections::HashMap;

use color::Srgb;

use super::source::Undrawn;

const COLOR_FUNCTIONS: [&str; 10] =
    ["rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color"];

/// Variables may refer to each other in a circle, or double at every step. These limits stop both.
const MAX_DEPTH: usize = 8;
const MAX_CALL_BYTES: usize = 512;

/// `text` with each variable and colour function replaced by its value in the light theme.
pub(super) fn simplified(text: &str, undrawn: &Undrawn) -> String {
    Rewriter { variables: definitions(text), undrawn }.rewrite(text, None, 0)
}

/// The values of each `--name`, with their places in `text`. Those under `@media` are for other themes.
fn definitions(text: &str) -> HashMap<&str, Vec<(usize, &str)>> {
    let (mut variables, mut skipped_to) = (HashMap::<_, Vec<_>>::new(), 0);
    for (place, sign) in text.match_indices(['-', '@']) {
        let rest = &text[place..];
        if place < skipped_to {
            continue;
        } else if rest.starts_with("@media") {
            skipped_to = place + closing(rest, ['{', '}']).unwrap_or(rest.len());
        } else if sign == "-" && rest.starts_with("--") {
            let (name, rest) = rest.split_at(rest.find(|letter| !is_in_name(letter)).unwrap_or(rest.len()));
            skipped_to = place + name.len();
            if let Some(value) = rest.trim_start().strip_prefix(':') {
                let value = value[..value.floor_char_boundary(MAX_CALL_BYTES)]
                    .split([';', '}', '"', '\'', '<'])
                    .next();
                variables.entry(name).or_default().push((place, value.unwrap_or_default().trim()));
            }
        }
    }
    variables
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '-' | '_')
}

/// The place of the bracket that closes the first one in `text`.
fn closing(text: &str, [open, close]: [char; 2]) -> Option<usize> {
    let mut depth = 0;
    let closes = |&(_, bracket): &(usize, &str)| {
        depth += if bracket.starts_with(open) { 1 } else { -1 };
        depth == 0
    };
    text.match_indices([open, close]).find(closes).map(|(place, _)| place)
}

/// A call's first argument, and all that follows it.
fn split_first(arguments: &str) -> (&str, Option<&str>) {
    let is_outside =
        |&comma: &usize| arguments[..comma].matches('(').count() == arguments[..comma].matches(')').count();
    let comma = arguments.match_indices(',').map(|(place, _)| place).find(is_outside);
    (arguments[..comma.unwrap_or(arguments.len())].trim(), comma.map(|comma| arguments[comma + 1..].trim()))
}

struct Rewriter<'a> {
    variables: HashMap<&'a str, Vec<(usize, &'a str)>>,
    undrawn: &'a Undrawn,
}

impl Rewriter<'_> {
    /// `used_at` is the place in the file of the call that `text` is the value of.
    fn rewrite(&self, text: &str, used_at: Option<usize>, depth: usize) -> String {
        let (mut rewritten, mut done) = (String::with_capacity(text.len()), 0);
        for (open, _) in text.match_indices('(') {
            let Some(before) = text.get(done..open) else { continue };
            let start = done + before.trim_end_matches(is_in_name).len();
            let call = &text[open..text.floor_char_boundary(open + MAX_CALL_BYTES)];
            let Some(length) = closing(call, ['(', ')']) else { continue };
            let name = text[start..open].to_ascii_lowercase();
            if let Some(value) = self.value(&name, &call[1..length], used_at.unwrap_or(open), depth + 1) {
                rewritten.extend([&text[done..start], &value]);
                done = open + length + 1;
            }
            if depth > 0 && rewritten.len() > MAX_CALL_BYTES {
                return String::new();
            }
        }
        rewritten + &text[done..]
    }

    /// `None` for a call that is to stay as it is.
    fn value(&self, function: &str, arguments: &str, place: usize, depth: usize) -> Option<String> {
        let resolved = |text: &str| (depth <= MAX_DEPTH).then(|| self.rewrite(text, Some(place), depth));
        let value = match function {
            "var" => {
                let (name, fallback) = split_first(arguments);
                self.variable(name, place).or(fallback).and_then(resolved)
            }
            "light-dark" => resolved(split_first(arguments).0),
            "color-mix" => None,
            _ if COLOR_FUNCTIONS.contains(&function) => resolved(arguments).and_then(|arguments| {
                let color = color::parse_color(&format!("{function}({arguments})")).ok()?;
                Some(format!(
                    "#{:08x}",
                    u32::from_be_bytes(color.to_alpha_color::<Srgb>().to_rgba8().to_u8_array())
                ))
            }),
            _ => return None,
        };
        if value.is_none() {
            self.undrawn.get_or_init(|| "one of its colours is unknown");
        }
        value
    }

    /// The latest definition before `place` stands in for CSS's inheritance.
    fn variable(&self, name: &str, place: usize) -> Option<&str> {
        let values = self.variables.get(name)?;
        Some(values[values.partition_point(|&(defined, _)| defined < place).saturating_sub(1)].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_colours_become_plain_ones() {
        let cases = [
            ("fill:rgb(255 0 0 / 100%)", "fill:#ff0000ff"),
            ("fill:light-dark(rgb(1,2,3), #000)", "fill:#010203ff"),
            ("fill:oklch(1 0 0) url(#a)", "fill:#ffffffff url(#a)"),
            ("fill:var(--a, var(--b, red))", "fill:red"),
            ("--a: 0 0 255; fill:rgb(var(--a))", "--a: 0 0 255; fill:#0000ffff"),
            ("--a:red;@media (x){b{--a:tan}} c:var(--a)", "--a:red;@media (x){b{--a:tan}} c:red"),
            ("--a:red; c:var(--a); --a:tan; c:var(--a)", "--a:red; c:red; --a:tan; c:tan"),
        ];
        for (text, plain) in cases {
            let undrawn = Undrawn::new();
            assert_eq!((&*simplified(text, &undrawn), undrawn.get()), (plain, None));
        }
    }

    #[test]
    fn a_circle_of_variables_ends_and_is_reported() {
        let undrawn = Undrawn::new();
        assert!(simplified("--a: var(--a) var(--a); fill: var(--a)", &undrawn).len() < 4 * MAX_CALL_BYTES);
        assert!(undrawn.get().is_some());
    }
}
