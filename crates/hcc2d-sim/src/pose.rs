//! Where the paper is, how it bends, and what the lens does to it.

use std::f32::consts::TAU;

/// The geometry of a capture. The default is flat, upright and five pixels a module.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// Pixels along a module at the symbol's middle, before any tilt.
    pub module_pixels: f32,
    /// The turn about the camera's axis, in radians.
    pub rotation: f32,
    /// The angle away from facing the camera, in radians.
    pub tilt: f32,
    /// The direction of that tilt within the symbol, in radians.
    pub tilt_direction: f32,
    /// The camera's distance, in sides of the symbol.
    pub distance: f32,
    /// The lens moves the picture's corners by this share of their distance from its middle.
    pub bow: f32,
    /// The angle that the symbol covers around a can, in radians.
    pub wrap: f32,
    /// The height of waves in the paper, as a share of the symbol's side.
    pub waves: f32,
    /// The height of sharp folds in the paper, likewise.
    pub creases: f32,
    /// Where the waves and the folds start, in radians.
    pub wave_phase: f32,
    /// Pixels from the picture's middle to the symbol's.
    pub offset: [f32; 2],
    /// Seen from behind.
    pub mirrored: bool,
}

impl Default for Pose {
    fn default() -> Self {
        Pose {
            module_pixels: 5.0,
            rotation: 0.0,
            tilt: 0.0,
            tilt_direction: 0.0,
            distance: 2.5,
            bow: 0.0,
            wrap: 0.0,
            waves: 0.0,
            creases: 0.0,
            wave_phase: 0.0,
            offset: [0.0; 2],
            mirrored: false,
        }
    }
}

impl Pose {
    /// The map from a pixel to the place that it shows, in modules from the top left of a symbol of `side`.
    pub(crate) fn backwards(&self, side: f32, [width, height]: [f32; 2]) -> impl Fn(f32, f32) -> [f32; 2] {
        let turn = |(sin, cos): (f32, f32), [x, y]: [f32; 2]| [x * cos - y * sin, x * sin + y * cos];
        let (into_tilt, out_of_tilt) =
            ((-self.rotation - self.tilt_direction).sin_cos(), self.tilt_direction.sin_cos());
        let (tilt_sin, tilt_cos) = self.tilt.sin_cos();
        move |x, y| {
            let (x, y) = (x - width / 2.0, y - height / 2.0);
            let unbow = 1.0 + self.bow * 4.0 * (x * x + y * y) / (width * width + height * height);
            // From here on, lengths are in sides of the symbol.
            let [x, y] = turn(
                into_tilt,
                [x * unbow - self.offset[0], y * unbow - self.offset[1]]
                    .map(|pixels| pixels / (self.module_pixels * side)),
            );
            let depth = (tilt_cos - x * tilt_sin / self.distance).max(1e-3);
            let [x, y] = turn(out_of_tilt, [x / depth, y * tilt_cos / depth]);
            let x = if self.wrap > 0.0 { (x * self.wrap).asin() / self.wrap } else { x };
            let wave = |along: f32, cycles: f32| {
                if self.waves > 0.0 {
                    self.waves * (TAU * cycles * along + self.wave_phase * cycles).sin()
                } else {
                    0.0
                }
            };
            let (x, y) = (x + wave(y + 0.4 * x, 1.1), y + wave(x - 0.3 * y, 0.9));
            let fold = |along: f32, cycles: f32| {
                self.creases
                    * (4.0 * ((cycles * (along + self.wave_phase)).rem_euclid(1.0) - 0.5).abs() - 1.0)
            };
            let (x, y) = match self.creases > 0.0 {
                true => {
                    (x + fold(x + 0.7 * y, 1.3) + 0.5 * fold(y - 0.2 * x, 1.9), y + fold(y - 0.5 * x, 1.6))
                }
                false => (x, y),
            };
            [if self.mirrored { -x } else { x }, y].map(|share| (share + 0.5) * side)
        }
    }
}
