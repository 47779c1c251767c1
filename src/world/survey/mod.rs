//! Real land: heights and a map, each from one image or from a folder of Web Mercator tiles.

mod elevation;
mod tiles;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, UVec2};
use image::DynamicImage;

pub use self::elevation::Elevation;
use super::files::Files;
use super::scene::{Layer, Place};

/// A grid that lies square to the scene's axes.
pub struct Raster<T> {
    /// x and z of its north-west corner, and from there to the south-east one.
    pub corner: DVec2,
    pub extent: DVec2,
    pub size: UVec2,
    /// Row by row, from the north.
    pub texels: Vec<T>,
}

/// What a raster can hold.
trait Texel: Copy {
    /// Where there is no tile.
    const MISSING: Self;

    fn mix(self, other: Self, share: f32) -> Self;
}

impl Texel for [u8; 4] {
    const MISSING: Self = [0; 4];

    fn mix(self, other: Self, share: f32) -> Self {
        std::array::from_fn(|at| {
            (f32::from(self[at]) * (1.0 - share) + f32::from(other[at]) * share).round() as u8
        })
    }
}

type Decoder<'a, T> = &'a mut dyn FnMut(DynamicImage) -> Result<Vec<T>>;

/// An image without bounds of its own lies over the `elevation`.
pub fn drape(
    layer: &Layer,
    place: &Place,
    elevation: Option<&Elevation>,
    files: &mut Files,
) -> Result<Raster<[u8; 4]>> {
    ensure!(layer.encoding.is_none() && layer.range.is_none(), "a map has no `encoding` and no `range`");
    let usual = elevation.map(|elevation| (elevation.heights.corner, elevation.heights.extent));
    read(layer, place, usual, files, &mut |image| {
        Ok(image.into_rgba8().pixels().map(|pixel| pixel.0).collect())
    })
}

fn read<T: Texel>(
    layer: &Layer,
    place: &Place,
    usual: Option<(DVec2, DVec2)>,
    files: &mut Files,
    decode: Decoder<T>,
) -> Result<Raster<T>> {
    let path = match (&layer.image, &layer.tiles) {
        (Some(image), None) => image,
        (None, Some(folder)) => {
            ensure!(
                layer.size.is_none() && layer.bounds.is_none(),
                "tiles know their place, so give no `size` or `bounds`"
            );
            return tiles::read(&files.path(folder), layer.zoom, place, files, decode);
        }
        _ => bail!("give either `image` or `tiles`"),
    };
    let (corner, extent) = match (layer.size, layer.bounds, usual) {
        (Some(size), None, _) => (-size / 2.0, size),
        (None, Some([west, south, east, north]), _) => {
            let corner = place.project(west, north)?;
            (corner, place.project(east, south)? - corner)
        }
        (None, None, Some(usual)) => usual,
        _ => bail!("give either `size` in metres, or `bounds` as [west, south, east, north]"),
    };
    ensure!(
        extent.cmpge(DVec2::ONE).all() && extent.max_element() <= 2e6,
        "it would be {:.0} m wide and {:.0} m long",
        extent.x,
        extent.y
    );
    let image = files.image(&files.path(path))?;
    let size = UVec2::new(image.width(), image.height());
    Ok(Raster { corner, extent, size, texels: decode(image).with_context(|| path.display().to_string())? })
}

#[cfg(test)]
mod tests;
