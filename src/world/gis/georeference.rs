//! Where on Earth a GeoTIFF lies, from its tags and its directory of keys.

use anyhow::{Result, bail, ensure};
use glam::{DVec2, UVec2};
use tiff::tags::Tag;

use super::geotiff::{Decoder, text};
use crate::world::projection::from_web_mercator;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const ANGULAR_UNITS: u16 = 2054;
const PROJECTED_SYSTEM: u16 = 3072;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;

const GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32_767;
/// EPSG's codes.
const WEB_MERCATOR: [u16; 2] = [3857, 3785];
const METRE: u16 = 9001;
const FEET: [u16; 2] = [9002, 9003];
const DEGREES: [u16; 2] = [9102, 9122];
const NAVD88_IN_FEET: [u16; 2] = [6360, 8228];

pub struct Site {
    /// West, south, east and north, in degrees.
    pub bounds: [f64; 4],
    /// Whether its rows are evenly spaced in Web Mercator, instead of in latitude.
    pub is_mercator: bool,
}

pub struct GeoKeys(Vec<u16>);

impl GeoKeys {
    pub fn of(decoder: &mut Decoder) -> Result<Self> {
        Ok(Self(decoder.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default()))
    }

    /// After a header, each entry is a key, the tag that holds its value or else 0, a count, and the value.
    fn get(&self, key: u16) -> Option<u16> {
        self.0.chunks_exact(4).skip(1).find(|entry| entry[..2] == [key, 0]).map(|entry| entry[3])
    }

    fn is_among(&self, key: u16, codes: [u16; 2]) -> bool {
        self.get(key).is_some_and(|code| codes.contains(&code))
    }

    pub fn has_heights_in_feet(&self) -> bool {
        self.is_among(VERTICAL_UNITS, FEET) || self.is_among(VERTICAL_SYSTEM, NAVD88_IN_FEET)
    }

    /// `None` for a plain TIFF.
    pub fn site(&self, decoder: &mut Decoder, size: UVec2) -> Result<Option<Site>> {
        const WARP: &str = "reproject it with `gdalwarp -t_srs EPSG:4326`";
        let [scale, tie, matrix] =
            [Tag::ModelPixelScaleTag, Tag::ModelTiepointTag, Tag::ModelTransformationTag]
                .map(|tag| decoder.get_tag_f64_vec(tag).unwrap_or_default());
        let (origin, step) = match (&scale[..], &tie[..], &matrix[..]) {
            (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
                (DVec2::new(x - column * across, y + row * down), DVec2::new(across, -down))
            }
            (.., &[across, 0.0, _, x, 0.0, up, _, y, ..]) => (DVec2::new(x, y), DVec2::new(across, up)),
            (_, [], []) => return Ok(None),
            _ => bail!("it is rotated, or placed by control points; {WARP}"),
        };
        ensure!(step.x > 0.0 && step.y < 0.0, "north is not at its top; {WARP}");
        let first = if self.get(RASTER_TYPE) == Some(PIXEL_IS_POINT) { origin - step / 2.0 } else { origin };
        let mut corners = [first, first + step * size.as_dvec2()];

        let citation = text(decoder, Tag::GeoAsciiParamsTag);
        let is_mercator = self.is_among(PROJECTED_SYSTEM, WEB_MERCATOR)
            || ["Pseudo-Mercator", "Pseudo_Mercator", "Web_Mercator"]
                .iter()
                .any(|name| citation.contains(name));
        let is_in_degrees = self.get(ANGULAR_UNITS).is_none() || self.is_among(ANGULAR_UNITS, DEGREES);
        if is_mercator {
            corners = corners.map(from_web_mercator);
        } else if self.get(MODEL_TYPE) != Some(GEOGRAPHIC) || !is_in_degrees {
            let system = self.get(PROJECTED_SYSTEM).filter(|&code| code != USER_DEFINED);
            let system = system.map_or("an unknown coordinate system".into(), |code| format!("EPSG:{code}"));
            let extent = (corners[1] - corners[0]).abs();
            let size = match self.get(LINEAR_UNITS) {
                Some(METRE) => format!("`size = [{:.0}, {:.0}]`", extent.x, extent.y),
                _ => "its `size` in metres".into(),
            };
            bail!("it is in {system}; {WARP}, or give {size} to centre it on the origin");
        }
        Ok(Some(Site { bounds: [corners[0].x, corners[1].y, corners[1].x, corners[0].y], is_mercator }))
    }
}
