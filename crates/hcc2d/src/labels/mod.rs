//! A symbol for each row of a table.

mod label;
mod sheets;
mod table;
mod template;

use std::collections::HashMap;

use hcc2d_encode::{Encoder, Fnc1, Style};

pub use self::label::Label;
pub use self::sheets::LabelSheet;
use self::table::{Row, Table};
use self::template::Template;
use crate::error::{Error, ErrorKind};
use crate::gs1::gs1_data;
use crate::meaning::Meaning;
use crate::names::safe_name;
use crate::text::counted;

/// An error names at most this many bad rows. If there are more, they likely share one fault.
const MAX_NAMED_ROWS: usize = 10;

/// Stands for a label's number, from 1, unless the table has such a column.
const ROW_NUMBER: &str = "row";

/// What each label holds. In every text, `{COLUMN}` is the row's cell in that column, and `{row}` its number.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LabelOptions {
    /// The payload. Without it or a `kind`, the table must have one column.
    pub text: Option<String>,
    /// In place of a text, a kind for [`Meaning::compose`].
    pub kind: Option<String>,
    /// That kind's fields, by name.
    pub fields: Vec<(String, String)>,
    /// Whether the text is GS1 data, as [`gs1_data`] takes it.
    pub is_gs1: bool,
    /// The text below each symbol.
    pub caption: Option<String>,
    /// The name of each label's file, without a folder.
    pub file_name: Option<String>,
    /// How the PDF is laid out. Without it, each label has its own page.
    pub sheet: Option<LabelSheet>,
}

/// The labels of a table, all of which have been checked.
///
/// ```
/// use hcc2d::{Encoder, LabelOptions, Labels, Mode, Style};
///
/// let mut options = LabelOptions::default();
/// options.text = Some("https://example.org/{id}".into());
/// let labels = Labels::new(b"ID;Name\n7;Drill\n8;Saw\n", &options, &Encoder::new(Mode::Qr), &Style::default())?;
/// assert_eq!(labels.labels().len(), 2);
/// assert!(labels.to_pdf()?.starts_with(b"%PDF"));
/// # Ok::<(), hcc2d::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Labels {
    labels: Vec<Label>,
    warnings: Vec<String>,
    sheet: Option<LabelSheet>,
}

impl Labels {
    /// `table` is a CSV file with a header, as any spreadsheet saves it. The error names the rows that are bad.
    pub fn new(
        table: &[u8],
        options: &LabelOptions,
        encoder: &Encoder,
        style: &Style,
    ) -> Result<Labels, Error> {
        let maker = Maker::new(table, options, encoder, style)?;
        let (mut labels, mut faults, mut warnings) =
            (Vec::new(), Vec::new(), Vec::<(String, u64, usize)>::new());
        let mut first_lines: HashMap<String, u64> = HashMap::new();
        for (number, row) in (1..).zip(&maker.table.rows) {
            let checked = maker.label(number, row).and_then(|label| {
                // Windows and macOS treat names that differ only in case as the same.
                let first = *first_lines.entry(label.file_name.to_lowercase()).or_insert(row.line);
                if options.file_name.is_some() && first != row.line {
                    let message =
                        format!("its file name \"{}\" is also that of line {first}", label.file_name);
                    return Err(Error::new(ErrorKind::Invalid, message)
                        .with_help("put {row} into the name, or a column that tells the rows apart"));
                }
                options.sheet.iter().try_for_each(|sheet| sheet.place(&label).map(drop))?;
                Ok((label.symbol.warnings(&label.style)?, label))
            });
            match checked {
                Ok((own_warnings, label)) => {
                    for warning in own_warnings {
                        match warnings.iter_mut().find(|(known, ..)| *known == warning) {
                            Some((.., others)) => *others += 1,
                            None => warnings.push((warning, row.line, 0)),
                        }
                    }
                    labels.push(label);
                }
                Err(error) => faults.push(error.about(format!("line {}", row.line))),
            }
        }
        let describe = |(warning, line, others): (String, u64, usize)| match others {
            0 => format!("line {line}: {warning}"),
            _ => format!("line {line} and {}: {warning}", counted(others, "other")),
        };
        match faults.first() {
            Some(first) => Err(Error::new(first.kind(), listed(&faults)).with_help_of(first)),
            None if labels.is_empty() => {
                Err(Error::new(ErrorKind::Invalid, "the table has no rows below its header"))
            }
            None => Ok(Labels {
                labels,
                warnings: warnings.into_iter().take(MAX_NAMED_ROWS).map(describe).collect(),
                sheet: options.sheet,
            }),
        }
    }

    /// In the order of the rows.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Warnings for whoever prints them.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// All the labels in one file, to be printed at its true size.
    pub fn to_pdf(&self) -> Result<Vec<u8>, Error> {
        sheets::to_pdf(&self.labels, self.sheet)
    }
}

fn listed(faults: &[Error]) -> String {
    let named = faults.iter().take(MAX_NAMED_ROWS).map(ToString::to_string);
    let rest = faults.len().checked_sub(MAX_NAMED_ROWS).filter(|&rest| rest > 0);
    named
        .chain(rest.map(|rest| format!("and {}", counted(rest, "more bad row"))))
        .collect::<Vec<_>>()
        .join("; ")
}

/// The table, and all that turns one of its rows into a label.
struct Maker<'a> {
    table: Table,
    options: &'a LabelOptions,
    text: Option<Template>,
    fields: Vec<(&'a str, Template)>,
    caption: Option<Template>,
    file_name: Option<Template>,
    encoder: Encoder,
    style: Style,
}

impl<'a> Maker<'a> {
    fn new(table: &[u8], options: &'a LabelOptions, encoder: &Encoder, style: &Style) -> Result<Self, Error> {
        let parse = |text: &Option<String>| text.as_deref().map(Template::new).transpose();
        let (text, caption, file_name) =
            (parse(&options.text)?, parse(&options.caption)?, parse(&options.file_name)?);
        let fields = options.fields.iter().map(|(name, value)| Ok((&**name, Template::new(value)?)));
        let fields: Vec<(&str, Template)> = fields.collect::<Result<_, Error>>()?;
        let templates =
            [&text, &caption, &file_name].into_iter().flatten().chain(fields.iter().map(|(_, own)| own));
        let wanted: Vec<&str> = templates.flat_map(Template::columns).collect();
        let table = Table::read(table, &wanted)?;
        wanted
            .iter()
            .filter(|&&column| column != ROW_NUMBER || table.has(column))
            .try_for_each(|column| table.check_column(column))?;
        if text.is_none() && options.kind.is_none() && table.columns().len() > 1 {
            let message = format!("which of these columns is the text: {}?", table.columns().join(", "));
            return Err(Error::new(ErrorKind::Invalid, message)
                .with_help("give the text as {COLUMN}")
                .with_command_help("name it, as in --text '{COLUMN}'"));
        }
        let encoder = if options.is_gs1 { encoder.clone().fnc1(Fnc1::Gs1) } else { encoder.clone() };
        let style = caption.iter().fold(style.clone(), |style, _| style.caption(""));
        let style = options.sheet.iter().try_fold(style, |style, sheet| sheet.fit(style))?;
        Ok(Maker { table, options, text, fields, caption, file_name, encoder, style })
    }

    fn label(&self, number: usize, row: &Row) -> Result<Label, Error> {
        self.table.check_row(row)?;
        let cell = |column: &str| match self.table.has(column) {
            true => self.table.cell(row, column).map(String::from),
            false => Ok(number.to_string()),
        };
        let filled = |column: &str| match cell(column)? {
            cell if cell.is_empty() => {
                Err(Error::new(ErrorKind::Invalid, format!("its cell in {column:?} is empty")))
            }
            cell => Ok(cell),
        };
        let text = match (&self.options.kind, &self.text) {
            (Some(kind), _) => {
                let fields = self.fields.iter().map(|(name, value)| Ok((*name, value.fill(cell)?)));
                Meaning::compose(kind, &fields.collect::<Result<Vec<_>, Error>>()?)?
            }
            // A text of several cells may have an empty one. But a link whose only cell is empty would be a wrong link.
            (None, Some(text)) if text.columns().any(|column| filled(column).is_ok()) => text.fill(cell)?,
            (None, Some(text)) => text.fill(filled)?,
            (None, None) => filled(&self.table.columns()[0])?,
        };
        let text = if self.options.is_gs1 { gs1_data(&text)? } else { text };
        let symbol =
            self.encoder.encode_text(&text).map_err(|cause| Error::of_text(cause, &self.encoder, &text))?;
        let caption = self.caption.as_ref().map(|caption| caption.fill(cell)).transpose()?;
        let file_name = self
            .file_name
            .as_ref()
            .map(|name| name.fill(|column| Ok(filled(column)?.replace(['/', '\\'], "_"))));
        let file_name = file_name.transpose()?.map(|name| safe_name(&name)).unwrap_or_default();
        Ok(Label { symbol, style: caption.into_iter().fold(self.style.clone(), Style::caption), file_name })
    }
}
