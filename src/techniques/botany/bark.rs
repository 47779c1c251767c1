//! Paints bark and bare wood. A texel holds brightness (half is neutral), the slopes across and along, and full coverage.

use std::f32::consts::TAU;

use glam::Vec2;

use super::canvas::{Canvas, SIDE, index_of, scan_strip};

/// The stored slope for each unit of height gained over two texels.
const SLOPE_GAIN: f32 = 1.3;

#[derive(Clone, Copy)]
struct Relief {
    height: f32,
    brightness: f32,
}

impl Canvas {
    /// Overlapping plates of about this half-size, with dark fissures between them. Long ones make weathered wood.
    pub fn plates(&mut self, half_size: Vec2) {
        const OVERLAP: f32 = 1.4;
        /// The outer share of a plate, over which it falls away.
        const RIM: f32 = 0.3;
        let mut relief = vec![Relief { height: 0.0, brightness: 0.3 }; self.texels.len()];
        for _ in 0..(OVERLAP / half_size.element_product()) as u32 {
            let (center, half) = (self.random_point(), half_size * self.rng.between(0.45, 1.25));
            let axis = Vec2::new(half.x * self.rng.between(-0.5, 0.5), half.y);
            let (level, tilt, phase) =
                (self.rng.between(0.45, 1.0), self.rng.offset(), self.random_point() * TAU);
            let shade = self.rng.between(0.42, 0.64);
            scan_strip(center - axis, center + axis, half.x, |index, x, along| {
                let y = 2.0 * along - 1.0;
                let ragged = 0.13 * (2.0 + (7.0 * y + phase.x).sin() + (5.0 * x + phase.y).sin());
                let inside = ((1.0 - x * x - y * y - ragged) / RIM).min(1.0);
                let height = inside * (level + 0.15 * (tilt.x * x + tilt.y * y));
                if height > relief[index].height {
                    relief[index] = Relief { height, brightness: shade * (0.6 + 0.4 * inside) };
                }
            });
        }
        self.emboss(&relief);
    }

    /// A birch's smooth bark, with dark lenticels and a few scars.
    pub fn lenticels(&mut self) {
        let mut relief = vec![Relief { height: 0.3, brightness: 0.5 }; self.texels.len()];
        for (count, half_size, shades) in [
            (90, Vec2::new(0.2, 0.02), 0.4..0.58),
            (260, Vec2::new(0.035, 0.003), 0.1..0.35),
            (9, Vec2::new(0.11, 0.03), 0.03..0.1),
        ] {
            for _ in 0..count {
                let (center, half) = (self.random_point(), half_size * self.rng.between(0.4, 1.2));
                let brightness = self.rng.between(shades.start, shades.end);
                scan_strip(
                    center - Vec2::X * half.x,
                    center + Vec2::X * half.x,
                    half.y,
                    |index, across, along| {
                        if across.abs() < 4.0 * along * (1.0 - along) {
                            relief[index] = Relief { height: 0.6 * brightness, brightness };
                        }
                    },
                );
            }
        }
        self.emboss(&relief);
    }

    fn emboss(&mut self, relief: &[Relief]) {
        const SPECKLE: f32 = 0.14;
        let height = |x, y| relief[index_of(x, y)].height;
        let byte = |slope: f32| (127.5 + 127.5 * SLOPE_GAIN * slope) as u8;
        for y in 0..SIDE {
            for x in 0..SIDE {
                let shade =
                    relief[index_of(x, y)].brightness * self.rng.between(1.0 - SPECKLE, 1.0 + SPECKLE);
                let (across, along) =
                    (height(x + 1, y) - height(x - 1, y), height(x, y + 1) - height(x, y - 1));
                self.texels[index_of(x, y)] = [(255.0 * shade) as u8, byte(across), byte(along), 255];
            }
        }
    }
}
