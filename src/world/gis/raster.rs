//! A grid of heights or colours, and its place in the scene.

use anyhow::Result;
use glam::{DVec2, FloatExt, UVec2};

use super::picture::Picture;

/// Aligned with the scene's axes.
pub struct Raster<T> {
    /// x and z of its north-west corner, and from there to the south-east one.
    pub corner: DVec2,
    pub extent: DVec2,
    pub size: UVec2,
    /// Row by row, from the north.
    pub texels: Vec<T>,
}

/// What a raster can hold.
pub trait Texel: Copy {
    /// Where there is no tile.
    const MISSING: Self;

    fn mix(self, other: Self, share: f32) -> Self;
}

impl Texel for f32 {
    const MISSING: Self = f32::NAN;

    fn mix(self, other: Self, share: f32) -> Self {
        self.lerp(other, share)
    }
}

impl Texel for [u8; 4] {
    const MISSING: Self = [0; 4];

    fn mix(self, other: Self, share: f32) -> Self {
        std::array::from_fn(|at| {
            (f32::from(self[at]) * (1.0 - share) + f32::from(other[at]) * share).round() as u8
        })
    }
}

pub type Decoder<'a, T> = &'a mut dyn FnMut(Picture) -> Result<Vec<T>>;
