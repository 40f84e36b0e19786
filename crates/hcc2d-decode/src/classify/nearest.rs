//! The nearest palette entry to each sample, in a chosen metric.

use multiversion::multiversion;

use super::{Channels, Color};

/// Samples handled together. The loops over them compile to vector instructions. WebAssembly gets fewer lanes,
/// because unrolled loops enlarge the download.
pub(super) const LANES: usize = if cfg!(target_family = "wasm") { 8 } else { 32 };
pub(super) type Lanes = [f32; LANES];

/// Each row weighs the channels into one axis of a space where distance is Euclidean.
pub(crate) type Metric = [Color; 3];

/// Squared distances, and the winner, for each sample.
#[derive(Debug, PartialEq)]
pub(crate) struct Nearest {
    pub index: Vec<u8>,
    pub distance: Vec<f32>,
    /// For each bit of the index, how much further away the nearest colour with the opposite bit is.
    pub leads: Vec<Vec<f32>>,
}

impl Nearest {
    pub(super) fn new(count: usize, colors: usize) -> Nearest {
        let leads = vec![vec![0.0; count]; colors.ilog2() as usize];
        Nearest { index: vec![0; count], distance: vec![0.0; count], leads }
    }

    /// Decides the samples from `start` on, given their `distances` from each colour.
    #[inline(always)]
    pub(super) fn decide(&mut self, start: usize, distances: &[Lanes]) {
        let used = LANES.min(self.index.len() - start);
        let (mut winner, mut best) = ([0_i32; LANES], [0.0; LANES]);
        for (bit, leads) in self.leads.iter_mut().enumerate() {
            let mut least = [[f32::MAX; LANES]; 2];
            for (color, distances) in distances.iter().enumerate() {
                for (least, &distance) in least[color >> bit & 1].iter_mut().zip(distances) {
                    *least = if distance < *least { distance } else { *least };
                }
            }
            let ([clear, set], mut lead) = (least, [0.0; LANES]);
            for lane in 0..LANES {
                winner[lane] |= i32::from(set[lane] < clear[lane]) << bit;
                best[lane] = if set[lane] < clear[lane] { set[lane] } else { clear[lane] };
                lead[lane] = (set[lane] - clear[lane]).abs();
            }
            leads[start..start + used].copy_from_slice(&lead[..used]);
        }
        self.index[start..].iter_mut().zip(winner).for_each(|(index, winner)| *index = winner as u8);
        self.distance[start..start + used].copy_from_slice(&best[..used]);
    }
}

#[inline(always)]
pub(super) fn transform(metric: &Metric, [a, b, c]: Color) -> Color {
    metric.map(|row| row[0] * a + row[1] * b + row[2] * c)
}

/// The values from `start` on, filled up with zeros.
#[inline(always)]
pub(super) fn lanes(values: &[f32], start: usize) -> Lanes {
    values[start..].first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0.0; LANES];
        padded[..values.len() - start].copy_from_slice(&values[start..]);
        padded
    })
}

/// The samples from `start` on, along the axes of `metric`.
#[inline(always)]
pub(super) fn transformed(channels: &Channels, metric: &Metric, start: usize) -> [Lanes; 3] {
    let mut axes = [[0.0; LANES]; 3];
    for (channel, values) in channels.iter().enumerate() {
        let values = lanes(values, start);
        for (axis, row) in axes.iter_mut().zip(metric) {
            for lane in 0..LANES {
                axis[lane] += row[channel] * values[lane];
            }
        }
    }
    axes
}

#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn nearest(channels: &Channels, palette: &[Color], metric: &Metric) -> Nearest {
    let centers: Vec<Color> = palette.iter().map(|&color| transform(metric, color)).collect();
    let (mut found, mut distances) =
        (Nearest::new(channels[0].len(), palette.len()), vec![[0.0; LANES]; palette.len()]);
    for start in (0..channels[0].len()).step_by(LANES) {
        let axes = transformed(channels, metric, start);
        for (distances, center) in distances.iter_mut().zip(&centers) {
            for lane in 0..LANES {
                let (a, b, c) =
                    (axes[0][lane] - center[0], axes[1][lane] - center[1], axes[2][lane] - center[2]);
                distances[lane] = a * a + b * b + c * c;
            }
        }
        found.decide(start, &distances);
    }
    found
}

/// The same result, one sample at a time. A test compares the vector code with it.
#[cfg(any(test, feature = "stages"))]
pub(crate) fn nearest_scalar(channels: &Channels, palette: &[Color], metric: &Metric) -> Nearest {
    let centers: Vec<Color> = palette.iter().map(|&color| transform(metric, color)).collect();
    let mut found = Nearest::new(channels[0].len(), palette.len());
    for sample in 0..channels[0].len() {
        let color = transform(metric, super::color_at(channels, sample));
        let all = || {
            centers
                .iter()
                .map(|center| (0..3).map(|axis| (color[axis] - center[axis]).powi(2)).sum::<f32>())
                .enumerate()
        };
        let (winner, best) = all().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        (found.index[sample], found.distance[sample]) = (winner as u8, best);
        for (bit, leads) in found.leads.iter_mut().enumerate() {
            let rivals = all().filter(|(index, _)| (index ^ winner) >> bit & 1 == 1);
            leads[sample] = rivals.map(|(_, distance)| distance - best).fold(f32::MAX, f32::min);
        }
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
