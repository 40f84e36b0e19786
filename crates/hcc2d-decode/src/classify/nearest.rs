//! The nearest palette entry to each sample, in a chosen metric.

use multiversion::multiversion;

use super::{Channels, Color};

/// Samples handled together. The loops over them compile to vector instructions.
const LANES: usize = 32;

/// Each row weighs the channels into one axis of a space where distance is Euclidean.
pub(crate) type Metric = [Color; 3];

/// Squared distances, and the winner, for each sample.
#[derive(Debug, PartialEq)]
pub(crate) struct Nearest {
    pub index: Vec<u8>,
    pub distance: Vec<f32>,
    /// How much further the runner-up is.
    pub lead: Vec<f32>,
}

#[inline(always)]
pub(super) fn transform(metric: &Metric, [a, b, c]: Color) -> Color {
    metric.map(|row| row[0] * a + row[1] * b + row[2] * c)
}

#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn nearest(channels: &Channels, palette: &[Color], metric: &Metric) -> Nearest {
    let count = channels[0].len();
    let centers: Vec<Color> = palette.iter().map(|&color| transform(metric, color)).collect();
    let mut found = Nearest {
        index: Vec::with_capacity(count),
        distance: Vec::with_capacity(count),
        lead: Vec::with_capacity(count),
    };
    for start in (0..count).step_by(LANES) {
        let used = LANES.min(count - start);
        let mut raw = [[0.0; LANES]; 3];
        for (lanes, channel) in raw.iter_mut().zip(channels) {
            lanes[..used].copy_from_slice(&channel[start..start + used]);
        }
        let mut axes = [[0.0; LANES]; 3];
        for (axis, row) in axes.iter_mut().zip(metric) {
            for lane in 0..LANES {
                axis[lane] = row[0] * raw[0][lane] + row[1] * raw[1][lane] + row[2] * raw[2][lane];
            }
        }
        let (mut best, mut second, mut winner) = ([f32::MAX; LANES], [f32::MAX; LANES], [0_i32; LANES]);
        for (index, center) in centers.iter().enumerate() {
            for lane in 0..LANES {
                let (a, b, c) =
                    (axes[0][lane] - center[0], axes[1][lane] - center[1], axes[2][lane] - center[2]);
                let distance = a * a + b * b + c * c;
                let wins = distance < best[lane];
                let loser = if wins { best[lane] } else { distance };
                second[lane] = if loser < second[lane] { loser } else { second[lane] };
                winner[lane] = if wins { index as i32 } else { winner[lane] };
                best[lane] = if wins { distance } else { best[lane] };
            }
        }
        found.index.extend(winner[..used].iter().map(|&index| index as u8));
        found.distance.extend_from_slice(&best[..used]);
        found.lead.extend(second[..used].iter().zip(&best).map(|(second, best)| second - best));
    }
    found
}

/// The same result one sample at a time: the definition that the vector code is held to.
#[cfg(any(test, feature = "stages"))]
pub(crate) fn nearest_scalar(channels: &Channels, palette: &[Color], metric: &Metric) -> Nearest {
    let centers: Vec<Color> = palette.iter().map(|&color| transform(metric, color)).collect();
    let mut found = Nearest { index: Vec::new(), distance: Vec::new(), lead: Vec::new() };
    for sample in 0..channels[0].len() {
        let color = transform(metric, super::color_at(channels, sample));
        let (mut best, mut second, mut winner) = (f32::MAX, f32::MAX, 0);
        for (index, distance) in
            centers.iter().map(|center| super::squared_distance(&color, center)).enumerate()
        {
            second = second.min(distance.max(best));
            if distance < best {
                (best, winner) = (distance, index as u8);
            }
        }
        found.index.push(winner);
        found.distance.push(best);
        found.lead.push(second - best);
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_code_equals_its_scalar_twin() {
        let mut random = fastrand::Rng::with_seed(8);
        for (channel_count, colors) in [(1, 2), (3, 4), (3, 8)] {
            let channels: Vec<Vec<f32>> =
                (0..channel_count).map(|_| (0..333).map(|_| random.f32()).collect()).collect();
            let palette: Vec<Color> = (0..colors).map(|_| [(); 3].map(|()| random.f32())).collect();
            let metric = [(); 3].map(|()| [(); 3].map(|()| random.f32()));
            assert_eq!(nearest(&channels, &palette, &metric), nearest_scalar(&channels, &palette, &metric));
        }
    }
}
