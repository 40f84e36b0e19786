//! A sighting with a guess at its version.

use hcc2d_spec::Version;

use crate::find::Sighting;
use crate::geometry::{Point, point};

/// One way to read a sighting.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hypothesis {
    pub sighting: Sighting,
    /// A version of the family's black and white mode. The border tells the colour modes later.
    pub version: Version,
    /// How well the header and the version's fixed modules match, up to 1.
    pub score: f32,
    /// Whether this is the version that the distance between the finders suggests.
    pub is_nearest: bool,
}

impl Hypothesis {
    /// Guesses the version from the distance between the finders alone.
    pub fn nearest(sighting: Sighting) -> Option<Hypothesis> {
        let misfit = |version: &Version| (version.side() as f32 - sighting.side).abs();
        let version =
            Version::all(sighting.family.plain_mode()).min_by(|a, b| misfit(a).total_cmp(&misfit(b)))?;
        Some(Hypothesis { sighting, version, score: 0.0, is_nearest: true })
    }

    /// Where a module is, going by the finders alone.
    pub fn at(&self, module: Point) -> Point {
        self.sighting.at(self.version.side(), module)
    }

    pub fn middle(&self) -> Point {
        self.at(point(self.version.side() as f32, self.version.height() as f32) * 0.5)
    }

    pub fn outline(&self) -> [Point; 4] {
        let (side, height) = (self.version.side() as f32, self.version.height() as f32);
        [point(0.0, 0.0), point(side, 0.0), point(side, height), point(0.0, height)]
            .map(|corner| self.at(corner))
    }
}
