//! Which sheets of a paper backup have been read, and which should be scanned again.
//!
//! A shard does not say which sheet it is on. So each sheet has a small QR Code, its *label*, that tells how
//! many shards are on a sheet. From any one label, every shard's sheet can be worked out. The file can be
//! restored without any label.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// More sheets than a PDF is made with.
const MAX_SHEETS: usize = 10_000;

/// As many transfers as a receiver holds, and as many again of which only a label has been seen.
const MAX_TALLIES: usize = 2000;

/// Advice names at most this many sheets.
const MAX_NAMED: usize = 12;

/// As text: `hcc2d backup ID sheet 2 of 3, 35 of 105 slots: NAME`. A sheet that has the whole file as one
/// plain symbol has `SHA-256 CHECKSUM` in place of its slots.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SheetLabel {
    pub transfer_id: String,
    /// From 1.
    pub sheet: usize,
    /// Slots on a sheet, and on all the sheets.
    pub per_sheet: usize,
    pub slots: usize,
    /// This is only for people to read, and their phones can show any script.
    pub file_name: String,
    /// The file's checksum, if the sheet has the file as one plain symbol.
    pub sha256: Option<String>,
}

impl fmt::Display for SheetLabel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (SheetLabel { transfer_id, sheet, per_sheet, slots, file_name, sha256 }, sheets) =
            (self, self.sheets());
        let content =
            sha256.as_ref().map_or(format!("{per_sheet} of {slots} slots"), |own| format!("SHA-256 {own}"));
        write!(formatter, "hcc2d backup {transfer_id} sheet {sheet} of {sheets}, {content}: {file_name}")
    }
}

impl SheetLabel {
    pub fn parse(payload: &[u8]) -> Option<SheetLabel> {
        let (numbers, file_name) =
            str::from_utf8(payload).ok()?.strip_prefix("hcc2d backup ")?.split_once(": ")?;
        let (id, sheet, per_sheet, slots, sha256) = match numbers.split(' ').collect::<Vec<_>>()[..] {
            [id, "sheet", sheet, "of", _, per_sheet, "of", slots, "slots"] => {
                (id, sheet, per_sheet, slots, None)
            }
            [id, "sheet", sheet, "of", sheets, "SHA-256", sha256] => {
                (id, sheet, "1", sheets.strip_suffix(',')?, Some(sha256.into()))
            }
            _ => return None,
        };
        let (sheet, per_sheet, slots) = (sheet.parse().ok()?, per_sheet.parse().ok()?, slots.parse().ok()?);
        let label = SheetLabel {
            transfer_id: id.into(),
            sheet,
            per_sheet,
            slots,
            file_name: file_name.into(),
            sha256,
        };
        // A store may make a path of the id, so it must look like a shard's.
        let is_id = id.len() == 16 && id.bytes().all(|digit| digit.is_ascii_hexdigit());
        let is_sheet = per_sheet > 0 && label.sheets() <= MAX_SHEETS && sheet <= label.sheets();
        (is_id && is_sheet).then_some(label)
    }

    pub fn sheets(&self) -> usize {
        self.slots.div_ceil(self.per_sheet)
    }
}

#[derive(Debug, Default)]
struct Tally {
    label: Option<SheetLabel>,
    slots: BTreeSet<usize>,
}

/// By transfer.
#[derive(Debug, Default)]
pub(super) struct Tallies(BTreeMap<String, Tally>);

impl Tallies {
    pub fn note_label(&mut self, label: SheetLabel) {
        let transfer_id = label.transfer_id.clone();
        self.of(transfer_id).label = Some(label);
    }

    pub fn note_shard(&mut self, transfer_id: String, slot: usize) {
        self.of(transfer_id).slots.insert(slot);
    }

    /// One label of each backup that has shown any.
    pub fn labels(&self) -> impl Iterator<Item = &SheetLabel> {
        self.0.values().filter_map(|tally| tally.label.as_ref())
    }

    pub fn forget(&mut self, transfer_id: &str) {
        self.0.remove(transfer_id);
    }

    fn of(&mut self, transfer_id: String) -> &mut Tally {
        if self.0.len() >= MAX_TALLIES && !self.0.contains_key(&transfer_id) {
            let least = self.0.iter().min_by_key(|(_, tally)| tally.slots.len()).map(|(id, _)| id.clone());
            self.forget(&least.unwrap_or_default());
        }
        self.0.entry(transfer_id).or_default()
    }

    /// Names the sheets with unread shards, starting with those that have most.
    pub fn advice(&self, transfer_id: &str) -> Option<String> {
        let Tally { label, slots } = self.0.get(transfer_id)?;
        let label = label.as_ref()?;
        let count = |sheet: usize| {
            let first = (sheet - 1) * label.per_sheet;
            let total = label.per_sheet.min(label.slots - first);
            (sheet, slots.range(first..first + total).count(), total)
        };
        let mut short: Vec<_> =
            (1..=label.sheets()).map(count).filter(|(_, read, total)| read < total).collect();
        short.sort_by_key(|&(sheet, read, total)| (std::cmp::Reverse(total - read), sheet));
        let describe = |&(sheet, read, total): &(usize, usize, usize)| match read {
            0 => format!("sheet {sheet} (not seen)"),
            _ => format!("sheet {sheet} ({read} of {total} symbols read)"),
        };
        let named: Vec<String> = short.iter().take(MAX_NAMED).map(describe).collect();
        let others = if short.len() > MAX_NAMED {
            format!(", or {} others", short.len() - MAX_NAMED)
        } else {
            String::new()
        };
        (!named.is_empty()).then(|| format!("scan more of these: {}{others}", named.join(", ")))
    }
}
