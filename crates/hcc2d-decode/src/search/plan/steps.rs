//! The steps of one picture's search.

use super::layers::Layers;
use super::row::{Effort, Row, row};
use crate::find::{Pass, Retouch, Sweep, Window};

/// One step of a search.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// Looks for finders, and reads the symbols that three or four of them, or one alone, make.
    Find(Layers, Sweep),
    /// Lets later sweeps into the places of symbols that gave not one block, as their finders may have been wrong.
    ReopenFailures,
    /// Reads the symbols of which only two finders were found.
    Pairs,
    /// If nothing was read, groups the finders again and asks only one timing pattern to match. Where paper
    /// slipped in a printer, the other does not.
    UnevenRows,
    /// If nothing was read, searches a flat copy of what lies around a finder on its own.
    Flattened(Flattening),
    /// If nothing was read, looks for patches of modules, whatever finders they have.
    Modules,
    /// In a video, tries the last frame's symbols where they were, even if their finders were not found.
    LastPlaces,
}

/// How the modules around a finder are placed for a flat copy.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flattening {
    /// As the finder's own frame has them, which no shadow's edge can mislead.
    Affine,
    /// By a walk from module to module, for bent paper.
    Walked,
}

const ROWS: Pass = Pass::ROWS;
const NARROW: Pass = Pass { window: Window::Narrow, ..ROWS };

#[rustfmt::skip]
pub(crate) const STEPS: &[Row<Step>] = {
    use {Effort::*, Flattening::*, Layers::*, Step::*, Sweep::*};
    &[
        row("rows",             Fast,   Find(Usual,           Runs(ROWS))),
        row("rows-large",       Fast,   Find(Large,           Runs(ROWS))),
        row("rows-fine-detail", Normal, Find(LargeLeftOut,    Runs(Pass { skips_smooth: true, ..ROWS }))),
        row("columns",          Fast,   Find(AgainForHanXin,  Runs(Pass { columns: true, lenient: true, ..ROWS }))),
        row("rows-narrow",      Normal, Find(AgainForFaint,   Runs(Pass { lenient: true, ..NARROW }))),
        row("columns-narrow",   Normal, Find(Again,           Runs(Pass { columns: true, lenient: true, ..NARROW }))),
        row("rows-sharpened",   Normal, Find(AgainForBlurred, Runs(Pass { retouch: Retouch::Sharpen, ..NARROW }))),
        row("rows-narrow-tiny", Normal, Find(LargeAgain,      Runs(Pass { skips_smooth: true, ..NARROW }))),
        row("reopen-failures",  Normal, ReopenFailures),
        row("rows-softened",    Normal, Find(Designed,        Runs(Pass { retouch: Retouch::Soften, ..NARROW }))),
        row("shapes",           Normal, Find(Designed,        Shapes)),
        row("pairs",            Fast,   Pairs),
        row("uneven-rows",      Normal, UnevenRows),
        row("straightened",     Normal, Flattened(Affine)),
        row("flattened",        Normal, Flattened(Walked)),
        row("modules",          Normal, Modules),
        row("last-places",      Fast,   LastPlaces),
    ]
};
