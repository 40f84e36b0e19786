//! A CSV file as spreadsheets save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, ErrorKind};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// Titles and notes above the header take no more rows than this.
const MAX_TITLE_ROWS: usize = 30;

/// This is added after the file's last row. If it does not come out as a row of its own, a quote was left open.
const END_MARK: &str = "\u{1}end";

pub(super) struct Row {
    /// Where it starts in the file, from 1.
    pub line: u64,
    cells: Vec<String>,
}

pub(super) struct Table {
    header: Row,
    pub rows: Vec<Row>,
}

fn unreadable(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unreadable, message)
}

fn is_same_name(first: &str, second: &str) -> bool {
    let words = |name: &str| name.split_whitespace().map(str::to_lowercase).collect::<Vec<_>>();
    words(first) == words(second)
}

impl Row {
    fn place_of(&self, column: &str) -> Option<usize> {
        self.cells.iter().position(|name| is_same_name(name, column))
    }

    /// Without the empty cells at its end.
    fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

impl Table {
    /// The header is the first row that has most of the `wanted` columns. That also shows what separates the cells.
    pub fn read(bytes: &[u8], wanted: &[&str]) -> Result<Table, Error> {
        let text = text_of(bytes)?;
        let reading = |delimiter| {
            let (mut rows, open_quote) = rows_of(&text, delimiter);
            let known = |row: &Row| wanted.iter().filter(|column| row.place_of(column).is_some()).count();
            // A title may match a column's name, but it has fewer cells than the rows below it.
            let fits_next =
                |place: usize| rows.get(place + 1).is_none_or(|next| next.width() <= rows[place].width());
            let merit = |&place: &usize| (known(&rows[place]), fits_next(place), std::cmp::Reverse(place));
            let place = (0..rows.len().min(MAX_TITLE_ROWS)).max_by_key(merit)?;
            let body = rows.split_off(place + 1);
            let header = rows.pop()?;
            let all_fit = open_quote.is_none() && body.iter().all(|row| row.width() <= header.cells.len());
            Some(((known(&header), header.cells.len(), all_fit), Table { header, rows: body }, open_quote))
        };
        let best = DELIMITERS.into_iter().rev().filter_map(reading).max_by_key(|(merit, ..)| *merit);
        let (_, mut table, open_quote) = best.ok_or_else(|| unreadable("the table is empty"))?;
        if let Some(line) = open_quote {
            return Err(unreadable(format!("line {line}: a quote is opened and never closed")));
        }
        // Long reports repeat their header on each page.
        table.rows.retain(|row| row.cells != table.header.cells);
        Ok(table)
    }

    pub fn columns(&self) -> &[String] {
        &self.header.cells[..self.header.width()]
    }

    pub fn has(&self, column: &str) -> bool {
        self.header.place_of(column).is_some()
    }

    /// Fails unless exactly one column has this name.
    pub fn check_column(&self, column: &str) -> Result<(), Error> {
        let message = match self.columns().iter().filter(|name| is_same_name(name, column)).count() {
            1 => return Ok(()),
            0 => format!("the table has no column {column:?}"),
            _ => format!("the table has more than one column {column:?}"),
        };
        let help = format!("line {} names its columns: {}", self.header.line, self.columns().join(", "));
        Err(Error::new(ErrorKind::Invalid, message).with_help(help))
    }

    /// Fails if the row's cells may have slipped into other columns.
    pub fn check_row(&self, row: &Row) -> Result<(), Error> {
        let (count, columns) = (row.cells.len(), self.columns().len());
        if count >= columns && row.width() <= self.header.cells.len() {
            return Ok(());
        }
        Err(unreadable(format!(
            "it has {}, and the header has {columns}",
            crate::text::counted(count, "cell")
        )))
    }

    pub fn cell<'a>(&self, row: &'a Row, column: &str) -> Result<&'a str, Error> {
        let cell =
            self.header.place_of(column).and_then(|place| row.cells.get(place)).map_or("", |cell| &**cell);
        let is_number = |text: &str| {
            !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte))
        };
        match cell.split_once("E+") {
            Some((digits, power)) if is_number(digits) && is_number(power) => Err(unreadable(format!(
                "{column:?} is {cell}, which a spreadsheet has made of a long number; format that column as text"
            ))),
            _ => Ok(cell),
        }
    }
}

fn text_of(bytes: &[u8]) -> Result<String, Error> {
    let encoding: &Encoding = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(unreadable("it is a spreadsheet's own file").with_help("save it as CSV"));
        }
        [_, 0, ..] => UTF_16LE,
        [0, _, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
            && bytes.utf8_chunks().count() == 2 =>
        {
            return Err(unreadable("it is UTF-8 with a broken character").with_help("save it again as UTF-8"));
        }
        _ => WINDOWS_1252,
    };
    // A byte-order mark overrules the guess. Old programs end a file with Ctrl-Z.
    match encoding.decode(bytes) {
        (text, _, false) if !text.contains('\0') => {
            Ok(text.trim_end_matches('\u{1A}').replace("\r\n", "\n").replace('\r', "\n"))
        }
        (_, encoding, _) => Err(unreadable(format!("it is not valid {} text", encoding.name()))
            .with_help("save it as CSV in UTF-8")),
    }
}

/// The rows that have any text, and the line of a quote that is never closed.
fn rows_of(text: &str, delimiter: u8) -> (Vec<Row>, Option<u64>) {
    let text = format!("{text}\n{END_MARK}");
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut rows, mut record, mut start, mut line) = (Vec::new(), csv::StringRecord::new(), 0, 1);
    while let Ok(true) = reader.read_record(&mut record) {
        let source = &text[start..reader.position().byte() as usize];
        let empty_lines = source.bytes().take_while(|&byte| byte == b'\n').count() as u64;
        let row = Row {
            line: line + empty_lines,
            cells: record.iter().map(|cell| plain(cell, source).into()).collect(),
        };
        rows.extend((row.width() > 0).then_some(row));
        (start, line) = (start + source.len(), line + source.matches('\n').count() as u64);
    }
    let last = rows.pop();
    (rows, last.filter(|row| row.cells != [END_MARK]).map(|row| row.line))
}

/// Spaces around a cell count only within quotes. `="007"` is the usual way to stop a spreadsheet from dropping
/// leading zeros.
fn plain<'a>(cell: &'a str, source: &str) -> &'a str {
    let trimmed = cell.trim();
    if trimmed != cell && !trimmed.is_empty() && source.contains(&format!("\"{cell}\"")) {
        return cell;
    }
    let unquoted = |opening| {
        trimmed.strip_prefix(opening)?.strip_suffix('"').filter(|inner: &&str| !inner.contains('"'))
    };
    unquoted("=\"").or_else(|| unquoted("\"").filter(|_| trimmed != cell)).unwrap_or(trimmed)
}
