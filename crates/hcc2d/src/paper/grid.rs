//! Where symbols go on a sheet. Lengths are in millimetres.

use hcc2d_encode::{RenderError, Version};
use hcc2d_stream::Sender;

use super::area::{Area, HEADING};
use super::options::PaperOptions;
use crate::error::Error;

/// Modules of white between neighbours.
const GAP: usize = 3;

/// With fewer symbols on a sheet, one stain would take too large a share of them.
const MIN_SYMBOLS: usize = 12;

/// The modules along a symbol, with its palette border.
pub(super) fn modules(version: Version) -> usize {
    version.side() + 2 * usize::from(version.mode().is_colored())
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub version: Version,
    pub module_size: f64,
    pub shard_size: usize,
    columns: usize,
    rows: usize,
    pub area: Area,
}

impl Grid {
    /// The grid whose version gets the most data onto a sheet, unless the options name a version.
    pub fn best(options: &PaperOptions, module_size: f64) -> Result<Grid, Error> {
        if let Some(number) = options.version {
            return Grid::new(options, Version::new(options.mode, number)?, module_size);
        }
        let grids = Version::all(options.mode).map(|version| Grid::new(options, version, module_size));
        let worth = |grid: &Grid| {
            (grid.count() >= MIN_SYMBOLS, (grid.count() - grid.stain_allowance()) * grid.shard_size)
        };
        let best = grids.flatten().max_by_key(worth);
        // If no version fits, the error of any one of them tells why.
        best.map_or_else(|| Grid::new(options, Version::largest(options.mode), module_size), Ok)
    }

    fn new(options: &PaperOptions, version: Version, module_size: f64) -> Result<Grid, Error> {
        let shard_size = Sender::new(version.capacity(options.ec_level)).shard_size()?;
        let (pitch, area) = ((modules(version) + GAP) as f64, Area::of_backup(options));
        let [columns, rows] =
            area.room().map(|length| ((length / module_size + GAP as f64) / pitch) as usize);
        if columns == 0 {
            return Err(RenderError::LargerThanPage(modules(version) as f64 * module_size).into());
        }
        Ok(Grid { version, module_size, shard_size, columns, rows, area })
    }

    /// The symbols on a sheet.
    pub fn count(&self) -> usize {
        self.columns * self.rows
    }

    /// The same with rows left out, or else columns, until a sheet has no more than `count` symbols.
    pub fn with_at_most(self, count: usize) -> Option<Grid> {
        let columns = self.columns.min(count);
        Some(Grid { columns, rows: self.rows.min(count.checked_div(columns)?), ..self })
    }

    /// The symbols that every sheet may lose to stains and torn corners: one in twelve, and two of a small sheet's.
    pub fn stain_allowance(&self) -> usize {
        self.count().div_ceil(12).max(2).min(self.count() / 4)
    }

    /// The top left of a symbol, counted row by row. What room is left over widens the gaps.
    pub fn place(&self, number: usize) -> [f64; 2] {
        let side = modules(self.version) as f64 * self.module_size;
        let along = |room: f64, count: usize, step: usize| match count {
            1 => (room - side) / 2.0,
            _ => (room - side) * step as f64 / (count - 1) as f64,
        };
        let [across, down] = self.area.room();
        self.area.at([
            along(across, self.columns, number % self.columns),
            HEADING + along(down, self.rows, number / self.columns),
        ])
    }
}
