//! Terrain from GIS data: a heightmap and a colour map, each from an image, a GeoTIFF or Web Mercator tiles.

mod elevation;
mod encoding;
mod fill;
mod georeference;
mod geotiff;
mod layer;
mod picture;
mod raster;
mod strays;
#[cfg(test)]
mod tests;
mod tile_names;
mod tiles;

use anyhow::{Result, bail, ensure};

pub use self::elevation::Elevation;
use self::picture::Pixels;
pub use self::raster::Raster;
use super::files::Files;
use super::scene::{Layer, Place};

/// Reads the colour map. An image without bounds of its own covers the same area as the `elevation`.
pub fn drape(
    layer: &Layer,
    place: &Place,
    elevation: Option<&Elevation>,
    files: &mut Files,
) -> Result<Raster<[u8; 4]>> {
    ensure!(layer.encoding.is_none() && layer.range.is_none(), "a map has no `encoding` and no `range`");
    ensure!(
        layer.no_data.is_none() && !layer.keep_strays,
        "only an elevation has `no_data` and `keep_strays`"
    );
    let default = elevation.map(|elevation| (elevation.heights.corner, elevation.heights.extent));
    Ok(layer::read(layer, place, default, files, &mut |picture| colors(picture.pixels))?
        .with_even_rows(place))
}

fn colors(pixels: Pixels) -> Result<Vec<[u8; 4]>> {
    match pixels {
        Pixels::Image(image) => Ok(image.into_rgba8().pixels().map(|pixel| pixel.0).collect()),
        Pixels::Band { values, white: Some(white) } => {
            let grey = |value: f32| [value, value, value, if value.is_nan() { 0.0 } else { white }];
            Ok(values
                .into_iter()
                .map(|value| grey(value).map(|band| (band / white * 255.0).round() as u8))
                .collect())
        }
        Pixels::Band { .. } => bail!("it holds measurements, not colours; export it as a rendered image"),
    }
}
