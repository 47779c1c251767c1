//! Reads and samples a heightmap. `shaders/common/elevation.glsl` samples it in the same way.

use anyhow::{Result, ensure};
use glam::{DVec2, DVec4, FloatExt, IVec2};

use super::raster::Raster;
use super::{encoding, fill, layer, strays};
use crate::shaders::common::RIM_KNOTS;
use crate::world::files::Files;
use crate::world::scene::{Layer, Place};

const KNOTS: usize = RIM_KNOTS as usize;

pub struct Elevation {
    pub heights: Raster<f32>,
    pub highest: f32,
    /// Smoothed heights along the north, south, west and east edges. The land beyond them levels out to these,
    /// because the edges' own detail would be drawn out into stripes.
    pub rim: [[f32; KNOTS]; 4],
}

impl Elevation {
    pub fn read(layer: &Layer, place: &Place, files: &mut Files) -> Result<Self> {
        let mut flaw = None;
        let mut stored = layer::read(layer, place, None, files, &mut |picture| {
            flaw = flaw.or(encoding::flaw(&picture, layer));
            encoding::heights(picture.pixels, layer)
        })?;
        flaw.into_iter().for_each(|flaw| files.warn(flaw.into()));
        mend(&mut stored.raster, layer, files)?;
        let heights = stored.with_even_rows(place);
        let highest = heights.texels.iter().copied().fold(f32::MIN, f32::max);
        Ok(Self { rim: rim(&heights), heights, highest })
    }

    /// Beyond its edge, the land levels out to the rim over this many metres.
    pub fn skirt(&self) -> f64 {
        0.15 * self.heights.extent.min_element()
    }

    /// By bicubic Catmull-Rom interpolation, which passes through every texel's centre.
    pub fn height(&self, place: DVec2) -> f64 {
        let Raster { corner, extent, size, texels } = &self.heights;
        let inside = place.clamp(*corner, corner + extent);
        let share = (inside - corner) / extent;
        let at = share * size.as_dvec2() - 0.5;
        let in_row = |y: usize| spline(at.x, size.x as usize, |x| texels[y * size.x as usize + x].into());
        let height = spline(at.y, size.y as usize, in_row);
        if inside == place {
            return height;
        }
        let (side, along) = if inside.y == place.y {
            (2 + usize::from(place.x > inside.x), share.y)
        } else {
            (usize::from(place.y > inside.y), share.x)
        };
        let far = spline(along * (KNOTS - 1) as f64, KNOTS, |knot| self.rim[side][knot].into());
        height.lerp(far, inside.distance(place).smoothstep(0.0, self.skirt()))
    }
}

fn mend(heights: &mut Raster<f32>, layer: &Layer, files: &mut Files) -> Result<()> {
    let strays = strays::erase(heights, layer)?;
    let (holes, all) = (heights.texels.iter().filter(|height| height.is_nan()).count(), heights.texels.len());
    ensure!(holes < all, "every pixel is transparent, black or marked as no data");
    if holes > strays {
        files.warn(format!(
            "{} of the elevation's {all} pixels have no data, and are filled from their neighbours",
            holes - strays
        ));
    }
    if strays > 0 {
        files.warn(format!(
            "{strays} of the elevation's pixels are stray spikes or pits, and are filled from their neighbours; `keep_strays = true` keeps them"
        ));
    }
    fill::fill(&mut heights.texels, heights.size.x as usize);
    Ok(())
}

fn rim(heights: &Raster<f32>) -> [[f32; KNOTS]; 4] {
    let size = heights.size.as_ivec2();
    let edges = [
        (IVec2::ZERO, IVec2::X),
        (size.with_x(1) - 1, IVec2::X),
        (IVec2::ZERO, IVec2::Y),
        (size.with_y(1) - 1, IVec2::Y),
    ];
    edges.map(|(first, way)| {
        let count = size.dot(way);
        let texel = |index: usize| {
            f64::from(heights.texels[(first + way * index as i32).dot(IVec2::new(1, size.x)) as usize])
        };
        let span = f64::from(count) / (KNOTS - 1) as f64;
        std::array::from_fn(|knot| {
            // Two edges meet at a corner, and must agree there.
            let reach = if knot % (KNOTS - 1) == 0 { 0 } else { span as i32 };
            let middle = (knot as f64 * span - 0.5).clamp(0.0, f64::from(count - 1));
            let around = (-reach..=reach).map(|by| spline(middle + f64::from(by), count as usize, texel));
            (around.sum::<f64>() / f64::from(2 * reach + 1)) as f32
        })
    })
}

/// Through `count` values, which hold still past both ends.
fn spline(at: f64, count: usize, value: impl Fn(usize) -> f64) -> f64 {
    let t = at - at.floor();
    let cubic = DVec4::new(-0.5, 1.5, -1.5, 0.5) * t + DVec4::new(1.0, -2.5, 2.0, -0.5);
    let weights = (cubic * t + DVec4::new(-0.5, 0.0, 0.5, 0.0)) * t + DVec4::Y;
    weights.dot([-1.0, 0.0, 1.0, 2.0].map(|by| value(((at.floor() + by) as usize).min(count - 1))).into())
}
