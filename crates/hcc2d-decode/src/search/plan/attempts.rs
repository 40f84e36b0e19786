//! The attempts at reading one symbol.

use super::row::{Effort, Row, row};
use crate::classify::adaptive::Seed;
use crate::grid::lattice::Suppleness::{self, Stiff, Supple};
use crate::sample::Drawing;

/// Where the grid comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Geometry {
    /// The last frame's grid, moved with the finders.
    Remembered,
    /// Finders and alignment patterns.
    Landmarks,
    /// As `Landmarks`, and then locked onto the module edges.
    Locked(Suppleness),
    /// The module edges, followed on a fine mesh from the finders alone, in case an alignment pattern misled.
    Grown,
    /// One homography through finders and alignment patterns.
    Flat,
    /// From the finders' middles, with each row and column placed by itself.
    Ruled,
    /// The module edges, followed in small steps from one finder, with no guess at the symbol's shape.
    Followed,
}

impl Geometry {
    /// Whether it is of no use for a symbol that was found by its modules.
    pub fn needs_finders(self) -> bool {
        !matches!(self, Geometry::Landmarks | Geometry::Locked(_) | Geometry::Flat)
    }
}

/// How modules get their colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Labeling {
    Nearest,
    /// The adaptive classifier, which stops after this many rounds that correct no block.
    Adaptive(Seed, usize),
    /// The same, and it also cancels the noise that all eight neighbours share with a module.
    Denoising(usize),
    /// Each ink of a print where it landed, with at most this many such rounds.
    Inks(usize),
}

/// Which of the earlier stages' decisions an attempt puts in doubt. `search/doubt.rs` says what each changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    None,
    /// That the likeliest version and mirror image are right.
    Version,
    /// That a symbol without clear palette strips has no colours.
    Strips,
    /// That luminance is the best channel of a black and white symbol.
    Monochrome,
    /// That neighbours mix as their stored shades do. A lens mixes light, which matters under heavy blur.
    Gamma,
    /// That a module's middle is enough to tell its colour. A phone's noise may be stronger than that.
    Middle,
    /// That all inks lie where the black finders do.
    Register,
    /// That black and white modules are plain squares.
    Drawn(Drawing),
}

/// The sightings that an attempt is spent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Any,
    /// Not those that are more often false than true, unless the effort is thorough.
    Likely,
}

/// One try at reading a sighted symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub scope: Scope,
    pub geometry: Geometry,
    pub labeling: Labeling,
    pub doubt: Doubt,
}

/// Before all attempts, a sighting that scores far better without one of its finders is read without it.
/// On a sheet, the next symbol's finder lies close to where a lost one should be.
pub(crate) const WITHOUT_ONE_FINDER: Row<()> = row("without-one-finder", Effort::Fast, ());

#[rustfmt::skip]
pub(crate) const ATTEMPTS: &[Row<Attempt>] = {
    use {Effort::*, Scope::*, Geometry::*, Labeling::*, Seed::*, Drawing::*};
    const fn attempt(
        name: &'static str, effort: Effort, scope: Scope, geometry: Geometry, labeling: Labeling, doubt: Doubt,
    ) -> Row<Attempt> {
        row(name, effort, Attempt { scope, geometry, labeling, doubt })
    }
    &[
        attempt("remembered",         Fast,     Any,    Remembered,     Nearest,                Doubt::None),
        attempt("nearest",            Fast,     Any,    Landmarks,      Nearest,                Doubt::None),
        attempt("locked",             Fast,     Any,    Locked(Supple), Adaptive(Envelope, 4),  Doubt::None),
        attempt("whole-modules",      Fast,     Likely, Locked(Supple), Denoising(6),           Doubt::Middle),
        attempt("inks-flat",          Normal,   Likely, Flat,           Inks(14),               Doubt::Register),
        attempt("inks",               Normal,   Likely, Landmarks,      Inks(14),               Doubt::Register),
        attempt("patchy",             Normal,   Likely, Landmarks,      Adaptive(Envelope, 2),  Doubt::Drawn(Patchy)),
        attempt("moments",            Normal,   Any,    Landmarks,      Adaptive(Moments, 6),   Doubt::None),
        attempt("pinpoint",           Normal,   Likely, Landmarks,      Adaptive(Envelope, 2),  Doubt::Drawn(Pinpoint)),
        attempt("grown",              Normal,   Any,    Grown,          Adaptive(Envelope, 4),  Doubt::None),
        attempt("followed",           Normal,   Any,    Followed,       Adaptive(Envelope, 4),  Doubt::None),
        attempt("strips-model1",      Normal,   Likely, Locked(Supple), Adaptive(Model1, 5),    Doubt::Strips),
        attempt("stiff",              Normal,   Any,    Locked(Stiff),  Adaptive(Moments, 8),   Doubt::None),
        attempt("ruled",              Normal,   Likely, Ruled,          Adaptive(Envelope, 2),  Doubt::None),
        attempt("dithered",           Normal,   Likely, Flat,           Adaptive(Moments, 3),   Doubt::Drawn(Dithered)),
        attempt("tinted",             Normal,   Likely, Landmarks,      Adaptive(Envelope, 2),  Doubt::Drawn(Tinted)),
        attempt("strips-model2",      Normal,   Likely, Locked(Supple), Adaptive(Model2, 5),    Doubt::Strips),
        attempt("one-channel",        Normal,   Likely, Locked(Supple), Adaptive(Envelope, 4),  Doubt::Monochrome),
        attempt("gamma",              Normal,   Likely, Flat,           Adaptive(Moments, 8),   Doubt::Gamma),
        attempt("version",            Normal,   Likely, Grown,          Adaptive(Envelope, 2),  Doubt::Version),
    ]
};
