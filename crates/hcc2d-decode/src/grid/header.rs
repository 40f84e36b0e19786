//! Reads a symbol's header, which is its error-correction level and mask, by scoring every header that it could have.

use hcc2d_spec::Version;
use hcc2d_spec::header::Header;
use hcc2d_spec::placement::{header_modules, second_copy_flips};

use crate::find::{Sighting, finder_middle};
use crate::geometry::{Frame, Point, cell_center, point};
use crate::pixels::{Lens, Scene};

/// How dark each header bit looks, both copies together.
pub(crate) struct HeaderShades {
    /// From -1 for light to 1 for dark, times the weight of the modules seen.
    darkness: Vec<f32>,
    weight: f32,
}

impl HeaderShades {
    pub fn read(
        scene: &Scene,
        lens: &Lens,
        version: Version,
        sighting: &Sighting,
        map: impl Fn(Point) -> Point,
    ) -> Self {
        let side = version.side();
        let slot_of = |x: usize, y: usize| match sighting.is_lone() {
            true => 0,
            false => [[0, 1], [3, 2]][usize::from(2 * y > side)][usize::from(2 * x > side)],
        };
        let copies = header_modules(version);
        let places: Vec<Point> =
            copies.iter().flatten().map(|&(x, y)| map(cell_center(x as isize, y as isize))).collect();
        let values = lens.read(&places);

        // Each corner has its own light. Its finder shows what dark and light are there.
        let references = [0, 1, 2, 3].map(|slot| {
            let frame =
                sighting.corners[slot].unwrap_or_else(|| Frame::tangent_to(&map, finder_middle(slot, side)));
            let around = Frame { origin: frame.at(point(-4.0, -4.0)), ..frame };
            mean_and_spread(&lens.read(&around.lattice(9, 9)))
        });

        // Designers draw finders darker than the other modules, or lighter. A header is never all one shade, so
        // if it seems to be, its own modules tell what dark and light are.
        let slots = || copies.iter().flatten().map(|&(x, y)| slot_of(x, y));
        let dark_count = slots().zip(&values).filter(|&(slot, &value)| value < references[slot].0).count();
        let is_one_shade = dark_count.min(values.len() - dark_count) <= values.len() / 10;
        let references = if is_one_shade { [mean_and_spread(&values); 4] } else { references };

        let mut shades = HeaderShades { darkness: vec![0.0; copies[0].len()], weight: 0.0 };
        for (index, slot) in slots().enumerate().filter(|&(index, _)| scene.contains(places[index])) {
            let (mean, spread) = references[slot];
            // Without its finder, a corner's place is a guess.
            let weight = if sighting.corners[slot].is_some() { 1.0 } else { 0.25 };
            let (copy, bit) = (index / copies[0].len(), index % copies[0].len());
            let is_flipped = copy == 1 && second_copy_flips(version) >> bit & 1 == 1;
            shades.darkness[bit] += if is_flipped { -weight } else { weight }
                * (2.0 * (mean - values[index]) / (spread + 0.5)).clamp(-1.0, 1.0);
            shades.weight += weight;
        }
        // A handful of modules would match some header by chance, so modules outside the picture lower every
        // header's score.
        shades.weight = shades.weight.max(0.6 * places.len() as f32);
        shades
    }

    fn score(&self, header: Header) -> f32 {
        let word = header.word();
        let agreement = self
            .darkness
            .iter()
            .enumerate()
            .map(|(bit, &dark)| if word >> bit & 1 == 1 { dark } else { -dark });
        agreement.sum::<f32>() / self.weight
    }

    /// The header that scores best, with its score. Of those that score alike, it is the first.
    pub fn best(&self, version: Version) -> Option<(Header, f32)> {
        Header::all(version).map(|header| (header, self.score(header))).min_by(|a, b| b.1.total_cmp(&a.1))
    }
}

/// The mean, and the mean distance from it.
pub(super) fn mean_and_spread(values: &[f32]) -> (f32, f32) {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    (mean, values.iter().map(|value| (value - mean).abs()).sum::<f32>() / values.len() as f32)
}
