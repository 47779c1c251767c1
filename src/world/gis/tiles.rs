//! Joins Web Mercator tiles into one raster.

use std::f64::consts::PI;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, UVec2};

use super::picture::Picture;
use super::raster::{Decoder, Raster, Texel};
use super::tile_names::{Level, TileNames};
use crate::geometry::limits::MAX_TEXTURE_SIDE;
use crate::world::files::Files;
use crate::world::scene::Place;

/// Tiles of one zoom level, numbered from the north-west as on OpenStreetMap.
struct Zoom<'a> {
    level: u32,
    tiles: Vec<(UVec2, &'a PathBuf)>,
    first: UVec2,
    count: UVec2,
}

/// Unless one is `wanted`, takes the highest zoom level that fits the limit on texture size. The rows keep
/// Mercator's spacing.
pub(super) fn read<T: Texel>(
    path: &Path,
    wanted: Option<u32>,
    place: &Place,
    files: &mut Files,
    decode: Decoder<T>,
) -> Result<Raster<T>> {
    let names = TileNames::new(path)?;
    let (levels, folder) = (names.find()?, names.folder.display());
    let mut too_large = None;
    for (&level, tiles) in
        levels.iter().rev().filter(|(level, _)| wanted.is_none_or(|wanted| wanted == **level))
    {
        let zoom = Zoom::nearest(level, tiles, &names, place, files);
        let stored = Picture::read(zoom.tiles[0].1, files)?.size.x;
        let [x, y] = (zoom.count.as_u64vec2() * u64::from(stored - 2 * border(stored))).to_array();
        if x.max(y) <= u64::from(MAX_TEXTURE_SIDE) {
            if let Some(too_large) = too_large {
                files.warn(format!("{too_large}, so zoom {level} is used"));
            }
            return zoom.join(stored, place, files, decode).with_context(|| folder.to_string());
        }
        too_large.get_or_insert(format!(
            "{folder}: zoom {level} spans {x}x{y} pixels, and the limit is {MAX_TEXTURE_SIDE}"
        ));
    }
    let found: Vec<_> = levels.keys().map(u32::to_string).collect();
    bail!(
        too_large.unwrap_or_else(|| format!(
            "{folder} holds no tiles at that `zoom`, only at {}",
            found.join(", ")
        ))
    )
}

/// Mapbox and Mapzen serve tiles that repeat a pixel or two of their neighbours.
fn border(side: u32) -> u32 {
    if matches!(side, 258 | 260 | 514 | 516) { side % 256 / 2 } else { 0 }
}

impl<'a> Zoom<'a> {
    fn new(level: u32, files: &'a Level, renumber: impl Fn(UVec2) -> UVec2) -> Self {
        let mut tiles: Vec<_> = files.iter().map(|(&tile, path)| (renumber(tile.into()), path)).collect();
        // Across the date line, the columns go on counting.
        let around = 1 << level;
        let is_at_date_line = |x: u32| x < around / 8 || (around - around / 8..around).contains(&x);
        let has_column = |x| tiles.iter().any(|(tile, _)| tile.x == x);
        if has_column(0) && has_column(around - 1) && tiles.iter().all(|(tile, _)| is_at_date_line(tile.x)) {
            tiles.iter_mut().filter(|(tile, _)| tile.x < around / 2).for_each(|(tile, _)| tile.x += around);
        }
        let first = tiles.iter().fold(UVec2::MAX, |first, tile| first.min(tile.0));
        let last = tiles.iter().fold(first, |last, tile| last.max(tile.0));
        Self { level, first, count: (last - first).saturating_add(UVec2::ONE), tiles }
    }

    /// A name does not say how it counts, but only the right way puts the tiles at the scene's place.
    fn nearest(level: u32, tiles: &'a Level, names: &TileNames, place: &Place, files: &mut Files) -> Self {
        let last_row = (1_u32 << level) - 1;
        let from_north = Self::new(level, tiles, |tile| tile);
        if tiles.keys().any(|&[_, y]| y > last_row) {
            return from_north;
        }
        let from_south = Self::new(level, tiles, |tile| tile.with_y(last_row - tile.y));
        // gdal2tiles writes this beside tiles that count from the south.
        let says_south =
            names.counts_from_south.or(names.folder.join("tilemapresource.xml").exists().then_some(true));
        match [&from_north, &from_south].map(|zoom| zoom.distance(place)) {
            _ if names.counts_from_south == Some(true) => from_south,
            [f64::INFINITY, f64::INFINITY] => {
                let rows_first = Self::new(level, tiles, |tile| UVec2::new(tile.y, tile.x));
                if rows_first.distance(place).is_finite() { rows_first } else { from_north }
            }
            [north, south] if south < north || (south == north && says_south == Some(true)) => from_south,
            [north, south] => {
                if south == north && says_south.is_none() && level > 0 {
                    files.warn(format!(
                        "{}: rows are taken to count from the north, which cannot be told at the equator; end the path in /{{z}}/{{x}}/{{y}}, or for TMS in /{{z}}/{{x}}/{{-y}}",
                        names.folder.display()
                    ));
                }
                from_north
            }
        }
    }

    /// The corner and the extent, in the scene.
    fn footprint(&self, place: &Place) -> Result<(DVec2, DVec2)> {
        let on_earth = |tile: DVec2| {
            let share = tile / f64::from(1 << self.level);
            (360.0 * share.x - 180.0, (PI * (1.0 - 2.0 * share.y)).sinh().atan().to_degrees())
        };
        let ((west, north), (east, south)) =
            (on_earth(self.first.as_dvec2()), on_earth(self.first.as_dvec2() + self.count.as_dvec2()));
        let middle = place.project(west.midpoint(east), north.midpoint(south))?;
        // Measured from the middle, which `project` has wrapped to the origin's side of the date line.
        let extent = place.project_unwrapped(east, south) - place.project_unwrapped(west, north);
        Ok((middle - extent / 2.0, extent))
    }

    /// From the origin to the nearest tile; infinite if they are too far away to use.
    fn distance(&self, place: &Place) -> f64 {
        self.footprint(place)
            .map_or(f64::INFINITY, |(corner, extent)| corner.max(-corner - extent).max(DVec2::ZERO).length())
    }

    /// `stored` is the side of a tile with its border.
    fn join<T: Texel>(
        &self,
        stored: u32,
        place: &Place,
        files: &mut Files,
        decode: Decoder<T>,
    ) -> Result<Raster<T>> {
        let (corner, extent) = self.footprint(place).context(
            "its tiles are too far away, so move the [place] to them, or make them in Web Mercator (EPSG:3857)",
        )?;
        let (border, side) = (border(stored) as usize, stored - 2 * border(stored));
        let size = self.count * side;
        let (width, side) = (size.x as usize, side as usize);
        let mut texels = vec![T::MISSING; width * size.y as usize];
        for (done, (tile, path)) in self.tiles.iter().enumerate() {
            files.show(done as f64 / self.tiles.len() as f64, "reading tiles");
            let (picture, at) = (Picture::read(path, files)?, (tile - self.first).as_usizevec2() * side);
            ensure!(
                picture.size == UVec2::splat(stored),
                "{} is {} × {} pixels, but every tile must be {stored} pixels square",
                path.display(),
                picture.size.x,
                picture.size.y
            );
            let decoded = decode(picture).with_context(|| path.display().to_string())?;
            for (y, row) in decoded.chunks_exact(stored as usize).skip(border).take(side).enumerate() {
                texels[(at.y + y) * width + at.x..][..side].copy_from_slice(&row[border..][..side]);
            }
        }
        let missing = self.count.element_product() as usize - self.tiles.len();
        if missing > 0 {
            files.warn(format!("{missing} tiles are missing between those of zoom {}", self.level));
        }
        Ok(Raster { corner, extent, size, texels })
    }
}
