//! Turns pixels into heights in metres, with NaN where a file says that it has none.

use anyhow::{Result, bail, ensure};
use glam::FloatExt;
use image::{ColorType, DynamicImage};

use super::picture::{Picture, Pixels};
use super::raster::Texel;
use crate::world::scene::{Encoding, Layer};

const GIVE_RANGE: &str = "give the heights of black and white as `range = [low, high]`";

/// Why the heights in `picture` will look wrong, if they will.
pub fn flaw(picture: &Picture, layer: &Layer) -> Option<&'static str> {
    let is_coarse = match &picture.pixels {
        Pixels::Image(image) => matches!(image.color(), ColorType::L8 | ColorType::La8),
        Pixels::Band { white, .. } => *white == Some(255.0),
    };
    match layer.encoding {
        Some(Encoding::TerrainRgb | Encoding::Terrarium) => (picture.is_lossy).then_some(
            "the elevation's lossy compression garbles its heights; save it as PNG or lossless WebP",
        ),
        _ => is_coarse.then_some("the elevation has only 8 bits, so its slopes will show steps"),
    }
}

pub fn heights(pixels: Pixels, layer: &Layer) -> Result<Vec<f32>> {
    ensure!(layer.range.iter().flatten().all(|end| end.is_finite()), "`range` must be two numbers");
    match (pixels, layer.encoding) {
        // The formulae of Mapbox and of Mapzen.
        (Pixels::Image(image), Some(Encoding::TerrainRgb)) => {
            from_rgb(image, layer, |number| (number - 100_000.0) / 10.0)
        }
        (Pixels::Image(image), Some(Encoding::Terrarium)) => {
            from_rgb(image, layer, |number| number / 256.0 - 32_768.0)
        }
        (Pixels::Image(image), None) if image.color().has_color() => {
            bail!("give its `encoding`: \"terrain-rgb\", \"terrarium\" or \"grey\"")
        }
        (Pixels::Image(image), _) => {
            let Some([black, white]) = layer.range else { bail!(GIVE_RANGE) };
            let height = |[grey, alpha]: [u16; 2]| {
                if alpha == 0 { f32::MISSING } else { black.lerp(white, f32::from(grey) / 65_535.0) }
            };
            Ok(image.into_luma_alpha16().pixels().map(|pixel| height(pixel.0)).collect())
        }
        (Pixels::Band { values, white }, None | Some(Encoding::Grey)) => from_band(values, white, layer),
        (Pixels::Band { .. }, _) => bail!("it has one band of heights, so give no `encoding`"),
    }
}

fn from_rgb(image: DynamicImage, layer: &Layer, metres: fn(f32) -> f32) -> Result<Vec<f32>> {
    let has_color = image.color().has_color();
    let height = |[red, green, blue, alpha]: [u8; 4]| match alpha {
        0 => f32::MISSING,
        // Black is below the deepest sea in both, and is what tools write for no data.
        _ if [red, green, blue] == [0; 3] => f32::MISSING,
        _ => metres(u32::from_be_bytes([0, red, green, blue]) as f32),
    };
    let heights: Vec<_> = image.into_rgba8().pixels().map(|pixel| height(pixel.0)).collect();
    // PNG optimisers make a blank tile grey.
    let is_blank = || heights.iter().all(|height| height.is_nan());
    ensure!(has_color || is_blank(), "it is grey, so its `encoding` is \"grey\"");
    ensure!(layer.range.is_none(), "only a grey image has a `range`");
    Ok(heights)
}

fn from_band(mut values: Vec<f32>, white: Option<f32>, layer: &Layer) -> Result<Vec<f32>> {
    let Some([low, high]) = layer.range else {
        ensure!(white != Some(255.0), GIVE_RANGE);
        return Ok(values);
    };
    // Terrain editors save floats from 0 to 1.
    let is_share = || !values.iter().any(|value| value.abs() > 1.5);
    ensure!(white.is_some() || is_share(), "it holds heights in metres, so give no `range`");
    values.iter_mut().for_each(|value| *value = low.lerp(high, *value / white.unwrap_or(1.0)));
    Ok(values)
}
