//! One channel of a picture, in floats.

use fastrand::Rng;

#[derive(Clone)]
pub(crate) struct Plane {
    pub width: usize,
    pub values: Vec<f32>,
}

impl Plane {
    /// Gaussian noise with a deviation of one, whose grains are `grain` pixels in deviation.
    pub fn noise([width, height]: [usize; 2], grain: f32, random: &mut Rng) -> Plane {
        let values = (0..width * height).map(|_| random.f32() - 0.5).collect();
        let mut plane = Plane { width, values }.blurred(grain);
        let power: f64 = plane.values.iter().map(|&value| f64::from(value * value)).sum();
        let deviation = (power / plane.values.len() as f64).sqrt() as f32;
        plane.values.iter_mut().for_each(|value| *value /= deviation);
        plane
    }

    /// Under a Gaussian of this `deviation`. Rows run into each other at their ends, where only the room is.
    pub fn blurred(mut self, deviation: f32) -> Plane {
        let radius = (2.5 * deviation).ceil() as usize;
        let bell = |distance: usize| (-0.5 * (distance as f32 / deviation).powi(2)).exp();
        let total = 1.0 + 2.0 * (1..=radius).map(bell).sum::<f32>();
        for step in [1, self.width] {
            let (source, edge) = (self.values.clone(), radius * step);
            let inner = &mut self.values[edge..source.len() - edge];
            for (number, sums) in inner.chunks_mut(self.width).enumerate() {
                let start = edge + number * self.width;
                sums.iter_mut().for_each(|sum| *sum /= total);
                for distance in 1..=radius {
                    let pairs =
                        source[start - distance * step..].iter().zip(&source[start + distance * step..]);
                    let weight = bell(distance) / total;
                    sums.iter_mut()
                        .zip(pairs)
                        .for_each(|(sum, (before, after))| *sum += weight * (before + after));
                }
            }
        }
        self
    }
}
