//! What each of the plan's doubts changes: which versions, headers and modes are tried, and on what samples.

use hcc2d_spec::header::Header;
use hcc2d_spec::{Mode, Version};

use super::plan::{Attempt, Doubt, Labeling};
use crate::classify::border::{self, Border};
use crate::find::Sighting;
use crate::grid::header::HeaderShades;
use crate::grid::{Grid, Hypothesis};
use crate::pixels::Scene;
use crate::sample::{Detail, Samples};

/// A smaller symbol has too few modules to learn how the noise of neighbours is correlated.
const MIN_SIDE_FOR_NOISE: usize = 57;

impl Doubt {
    /// Picks which of a sighting's hypotheses to try. They come with the likeliest first.
    pub fn hypotheses<T>(self, ranked: &mut [T]) -> &mut [T] {
        let (likeliest, rivals) = ranked.split_at_mut_checked(1).unwrap_or_default();
        if self == Doubt::Version { rivals } else { likeliest }
    }

    /// The headers to try on `grid`, with their modes. A `known` one is not read again.
    pub fn headers(
        self,
        scene: &Scene,
        hypothesis: &Hypothesis,
        grid: &Grid,
        known: Option<Header>,
    ) -> Vec<Header> {
        let Hypothesis { sighting, version, .. } = *hypothesis;
        let lens = sighting.lens(scene, grid.module_pixels());
        let read =
            || HeaderShades::read(scene, &lens, version, &sighting, |module| grid.at(module)).best(version);
        let Some(header) = known.or_else(|| Some(read()?.0)) else { return Vec::new() };

        let may_have_colors = version.mode() == Mode::Qr && !version.is_model_1();
        let Border { modes, has_clear_strips } = match may_have_colors {
            true => border::read_border(scene, &lens, grid),
            false => Border { modes: vec![version.mode()], has_clear_strips: false },
        };
        let has_strips = modes.first().is_some_and(|mode| mode.is_colored());
        let is_tried = |&(rank, mode): &(usize, Mode)| match self {
            Doubt::Strips => mode.is_colored() && !has_clear_strips,
            Doubt::Drawn(_) => !mode.is_colored() && !has_clear_strips,
            Doubt::Monochrome => rank == 0 && !mode.is_colored(),
            Doubt::Middle => rank == 0 && version.side() >= MIN_SIDE_FOR_NOISE,
            // Shifted inks can make eight colours look like four, or the reverse.
            Doubt::Register => has_strips && matches!(mode, Mode::Hcc2d4 | Mode::Hcc2d8),
            Doubt::None | Doubt::Version | Doubt::Gamma => rank == 0,
        };
        let with_mode = |(_, mode): (usize, Mode)| match mode.is_colored() {
            true => Some(Header { version: Version::new(mode, version.number()).ok()?, ..header }),
            false => Some(header),
        };
        modes.into_iter().enumerate().filter(is_tried).filter_map(with_mode).collect()
    }
}

impl Attempt {
    /// The samples that the attempt needs, or `None` if its doubt does not apply to this symbol.
    pub fn samples(&self, scene: &Scene, sighting: &Sighting, grid: &Grid, mode: Mode) -> Option<Samples> {
        let color = if self.labeling == Labeling::Nearest { Detail::Color } else { Detail::SmoothColor };
        let take = |detail| Samples::take(scene, grid, sighting.inverted, detail);
        let usual = || take(if mode.is_colored() { color } else { Detail::Luma });
        match self.doubt {
            Doubt::None | Doubt::Version => Some(usual()),
            Doubt::Strips => Some(usual()).filter(Samples::are_colorful),
            Doubt::Register if self.labeling == Labeling::Nearest => None,
            Doubt::Monochrome | Doubt::Register => Some(take(color)).filter(Samples::are_colorful),
            Doubt::Gamma => {
                let mut samples = (mode.is_colored() || sighting.blurred).then(usual)?;
                samples.undo_gamma(sighting.inverted);
                Some(samples)
            }
            // Only a classifier that learns can remove the neighbours that whole-module samples mix in.
            Doubt::Middle if self.labeling == Labeling::Nearest => None,
            Doubt::Middle => Some(take(Detail::whole(mode))),
            Doubt::Drawn(drawing) => Some(Samples::of_drawing(scene, grid, sighting.inverted, drawing)),
        }
    }
}
