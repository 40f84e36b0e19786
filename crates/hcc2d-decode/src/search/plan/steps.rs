//! The steps of a search: the few that the whole picture gets, and the many that each close-up gets.

use super::row::{Effort, Row, row};
use crate::find::Retouch;

/// One step of a search. After each step, the symbols that have three or four finders are read, and those that
/// need only one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// Sweeps the rows of all layers but the large ones for finders.
    Rows,
    /// The same in the large layers, which add only tiny modules. Fast effort skips them once every finder has
    /// a symbol.
    LargeRows,
    /// Sweeps the columns if a finder lacks its partners. Near 45°, rows show only two of Han Xin's four.
    Columns,
    /// Sweeps the rows of a retouched close-up.
    Retouched(Retouch),
    /// Reads the symbols of which only two finders were found.
    Pairs,
    /// Looks for a patch of modules, whatever finders it has, and then for one around a finder on its own.
    Modules,
    /// Fits the finders again, and then reads three as a symbol even if its header does not show.
    WithoutHeader,
    /// Copies each place that may hold an unread symbol, and takes the [`CLOSE_STEPS`] there.
    CloseLook,
    /// In a video, tries the last frame's symbols where they were, even if their finders were not found.
    LastPlaces,
}

const ROWS: Row<Step> = row("rows", Effort::Fast, Step::Rows);
const COLUMNS: Row<Step> = row("columns", Effort::Fast, Step::Columns);
const PAIRS: Row<Step> = row("pairs", Effort::Fast, Step::Pairs);

pub(crate) const STEPS: &[Row<Step>] = &[
    ROWS,
    row("rows-large", Effort::Fast, Step::LargeRows),
    COLUMNS,
    PAIRS,
    row("close-look", Effort::Normal, Step::CloseLook),
    row("last-places", Effort::Fast, Step::LastPlaces),
];

pub(crate) const CLOSE_STEPS: &[Row<Step>] = &[
    ROWS,
    row("sharpened", Effort::Normal, Step::Retouched(Retouch::Sharpen)),
    row("softened", Effort::Normal, Step::Retouched(Retouch::Soften)),
    COLUMNS,
    PAIRS,
    row("modules", Effort::Normal, Step::Modules),
    row("without-header", Effort::Normal, Step::WithoutHeader),
];
