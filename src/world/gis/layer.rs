//! Reads one of the terrain's layers into a raster, from an image or from tiles.

use anyhow::{Context, Result, bail, ensure};
use glam::DVec2;

use super::picture::Picture;
use super::raster::{Decoder, Raster, Texel};
use super::tiles;
use crate::world::files::Files;
use crate::world::scene::{Layer, Place};

/// A raster with its rows as they were stored. Faults are mended in this, before resampling can smear them.
pub struct Stored<T> {
    pub raster: Raster<T>,
    is_mercator: bool,
}

/// `default` is the corner and extent of an image that gives none.
pub fn read<T: Texel>(
    layer: &Layer,
    place: &Place,
    default: Option<(DVec2, DVec2)>,
    files: &mut Files,
    decode: Decoder<T>,
) -> Result<Stored<T>> {
    let path = match (&layer.image, &layer.tiles) {
        (Some(image), None) => image,
        (None, Some(folder)) => {
            ensure!(
                layer.size.is_none() && layer.bounds.is_none(),
                "tiles know their place, so give no `size` or `bounds`"
            );
            let raster = tiles::read(&files.path(folder), layer.zoom, place, files, decode)?;
            return Ok(Stored { raster, is_mercator: true });
        }
        _ => bail!("give either `image` or `tiles`"),
    };
    let name = || path.display().to_string();
    let mut picture = Picture::read(&files.path(path), files)?;
    let site = picture.site.take().filter(|_| layer.size.is_none() && layer.bounds.is_none());
    let site = site.transpose().with_context(name)?;
    let (corner, extent) = match (layer.size, layer.bounds.or(site.as_ref().map(|site| site.bounds)), default)
    {
        (Some(size), None, _) => (-size / 2.0, size),
        (None, Some([west, south, east, north]), _) => {
            let corner = place.project(west, north).with_context(name)?;
            (corner, place.project(east, south).with_context(name)? - corner)
        }
        (None, None, Some(default)) => default,
        _ => bail!("give either `size` in metres, or `bounds` as [west, south, east, north]"),
    };
    ensure!(
        extent.cmpge(DVec2::ONE).all() && extent.max_element() <= 2e6,
        "it would be {:.0} m wide and {:.0} m long",
        extent.x,
        extent.y
    );
    let raster = Raster { corner, extent, size: picture.size, texels: decode(picture).with_context(name)? };
    Ok(Stored { raster, is_mercator: site.is_some_and(|site| site.is_mercator) })
}

impl<T: Texel> Stored<T> {
    /// Resamples the rows, from Mercator's spacing to even steps of latitude.
    pub fn with_even_rows(self, place: &Place) -> Raster<T> {
        if !self.is_mercator {
            return self.raster;
        }
        let Raster { corner, extent, size, texels } = self.raster;
        let mercator = |share: f64| place.latitude_at(corner.y + extent.y * share).to_radians().tan().asinh();
        let (top, bottom, rows, width) = (mercator(0.0), mercator(1.0), f64::from(size.y), size.x as usize);
        let even_row = |y: u32| {
            let share = (mercator((f64::from(y) + 0.5) / rows) - top) / (bottom - top);
            let at = (share * rows - 0.5).clamp(0.0, rows - 1.0);
            let [above, below] = [at.floor(), at.ceil()].map(|row| &texels[row as usize * width..][..width]);
            above.iter().zip(below).map(move |(above, below)| above.mix(*below, at.fract() as f32))
        };
        Raster { corner, extent, size, texels: (0..size.y).flat_map(even_row).collect() }
    }
}
