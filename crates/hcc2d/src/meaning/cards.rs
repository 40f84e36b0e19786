//! What vCard and iCalendar share: lines of `NAME;PARAMETER=value:value`, between `BEGIN` and `END`.

use hcc2d_decode::Charset;

use super::escapes::{escaped, hex_decoded, split, unescaped};

#[derive(Clone)]
pub(super) struct Line {
    /// In capitals, and without its group.
    pub key: String,
    /// All that stands before the value.
    head: String,
    /// With its backslashes, but no longer quoted-printable.
    pub value: String,
    /// As it is exported, folded as it was.
    source: String,
}

impl Line {
    pub fn new(head: &str, value: &str) -> Line {
        let key = head.split(';').next().and_then(|own| own.rsplit('.').next()).unwrap_or_default();
        Line {
            key: key.trim().to_ascii_uppercase(),
            head: head.into(),
            value: value.into(),
            source: format!("{head}:{value}"),
        }
    }

    /// A line of free text.
    pub fn of_text(head: &str, text: &str) -> Line {
        Line::new(head, &escaped_text(text))
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        let mut pairs = self.head.split(';').skip(1).filter_map(|parameter| parameter.split_once('='));
        pairs.find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim_matches('"'))
    }

    /// Whether a parameter has this word, in any of the ways that the versions write it.
    pub fn has_word(&self, word: &str) -> bool {
        self.head.split([';', ',', '=', '"']).skip(1).any(|own| own.eq_ignore_ascii_case(word))
    }

    pub fn text(&self) -> String {
        unescaped(&self.value, "nN")
    }

    /// Of a value whose parts are separated by semicolons.
    pub fn parts(&self) -> Vec<String> {
        split(&self.value, ';').iter().map(|part| unescaped(part, "nN")).collect()
    }

    /// The component that this line begins or ends, if its key is `edge`.
    pub fn component(&self, edge: &str) -> Option<String> {
        (self.key == edge).then(|| self.value.trim().to_ascii_uppercase())
    }

    fn is_quoted_printable(&self) -> bool {
        self.has_word("QUOTED-PRINTABLE")
    }
}

pub(super) fn escaped_text(text: &str) -> String {
    escaped(text, ";,").replace("\r\n", "\n").replace(['\r', '\n'], "\\n")
}

fn parse(whole: &str) -> Option<Line> {
    // A parameter in quotes may hold a colon.
    let mut is_quoted = false;
    let (head, value) = whole.split_once(|letter| {
        is_quoted ^= letter == '"';
        letter == ':' && !is_quoted
    })?;
    Some(Line::new(head, value))
}

/// The lines of `text`, unfolded and decoded. Each `BEGIN` has its `END`, whether or not the text had.
pub(super) fn lines(text: &str) -> Vec<Line> {
    // Each entry has a line as it is read, and as it was written.
    let (mut whole, mut is_old): (Vec<[String; 2]>, _) = (Vec::new(), false);
    for line in text.replace("\r\n", "\n").split(['\r', '\n']) {
        let has_soft_break =
            |last: &str| last.ends_with('=') && parse(last).is_some_and(|own| own.is_quoted_printable());
        match (whole.last_mut(), line.strip_prefix([' ', '\t'])) {
            (Some([last, source]), _) if has_soft_break(last) => {
                last.pop();
                *last += line;
                // Android breaks the line even after a value's last byte, and leaves the next one empty.
                *source = if line.is_empty() {
                    source[..source.len() - 1].trim_end().into()
                } else {
                    format!("{source}\r\n{line}")
                };
            }
            (Some([last, source]), Some(more)) => {
                // Version 2.1 folds at a space that belongs to the value. Later ones add a space.
                *last += if is_old { line } else { more };
                *source += &format!("\r\n{line}");
            }
            _ if line.is_empty() => {}
            _ => whole.push([line.into(), line.into()]),
        }
        is_old = line
            .to_ascii_uppercase()
            .strip_prefix("VERSION:")
            .map_or(is_old, |version| version.trim() == "2.1");
    }
    balanced(whole.into_iter().filter_map(|[line, source]| Some(decoded(parse(&line)?, source))))
}

fn decoded(line: Line, source: String) -> Line {
    let charset = line.parameter("CHARSET");
    if line.is_quoted_printable() {
        let value = hex_decoded(&line.value, b'=', charset.and_then(|name| name.parse().ok()));
        return Line { value: value.replace("\r\n", "\n"), source, ..line };
    }
    // An export is UTF-8, whatever the symbol was in. In version 2.1, an empty line ends a picture.
    let source = charset
        .filter(|name| !name.is_empty())
        .map_or(source.clone(), |name| source.replacen(name, "UTF-8", 1));
    Line { source: if line.has_word("BASE64") { source + "\r\n" } else { source }, ..line }
}

fn balanced(lines: impl Iterator<Item = Line>) -> Vec<Line> {
    let (mut kept, mut open) = (Vec::new(), Vec::<String>::new());
    for line in lines {
        // Cards and events do not nest, so the start of one also ends the one before.
        let begun = line.component("BEGIN");
        let ended = line.component("END").or(begun.clone());
        if let Some(depth) = open.iter().position(|name| Some(name) == ended.as_ref()) {
            kept.extend(open.drain(depth..).rev().map(|name| Line::new("END", &name)));
        }
        open.extend(begun);
        kept.extend((!open.is_empty() && line.key != "END").then_some(line));
    }
    kept.extend(open.iter().rev().map(|name| Line::new("END", name)));
    kept
}

/// The lines of each component of this name, without those of nested components. An event's alarm, for one, has
/// its own description.
pub(super) fn components<'a>(lines: &'a [Line], name: &str) -> Vec<Vec<&'a Line>> {
    let own_lines = |start: usize| {
        let mut depth = 0;
        let with_depth = lines[start + 1..].iter().map_while(|line| {
            depth += i32::from(line.key == "BEGIN") - i32::from(line.key == "END");
            (depth >= 0).then_some((depth, line))
        });
        with_depth.filter(|(depth, line)| *depth == 0 && line.key != "END").map(|(_, line)| line).collect()
    };
    (0..lines.len())
        .filter(|&start| lines[start].component("BEGIN").is_some_and(|own| own == name))
        .map(own_lines)
        .collect()
}

/// The character set that a card names for a value which is stored as it is.
pub(super) fn charset(text: &str) -> Option<Charset> {
    lines(text)
        .iter()
        .filter(|line| !line.is_quoted_printable())
        .find_map(|line| line.parameter("CHARSET")?.parse().ok())
}

/// Each line with its line break.
pub(super) fn file_of<'a>(lines: impl IntoIterator<Item = &'a Line>) -> String {
    lines.into_iter().map(|line| format!("{}\r\n", line.source)).collect()
}

/// A component of these lines, without those that have no value.
pub(super) fn component_of(name: &str, lines: Vec<Line>) -> String {
    let given = lines.iter().filter(|line| !line.value.is_empty());
    format!("BEGIN:{name}\r\n{}END:{name}", file_of(given))
}
