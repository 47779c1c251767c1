//! One file of a layer, decoded: an ordinary image, or a GeoTIFF.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use glam::UVec2;
use image::{DynamicImage, ImageFormat};

use super::georeference::Site;
use super::geotiff;
use crate::world::files::Files;

/// Rasters that GDAL reads, and that no signature would explain.
const OTHER_RASTERS: [&str; 12] =
    ["asc", "hgt", "vrt", "img", "dem", "bil", "nc", "jp2", "xyz", "gpkg", "dt2", "mbtiles"];

pub struct Picture {
    pub size: UVec2,
    pub pixels: Pixels,
    pub is_lossy: bool,
    /// Where it says that it lies, or why that is of no use.
    pub site: Option<Result<Site>>,
}

pub enum Pixels {
    Image(DynamicImage),
    /// A TIFF's first band, with NaN for no data. `white` is the largest value, if they can be shades of grey.
    Band {
        values: Vec<f32>,
        white: Option<f32>,
    },
}

impl Picture {
    pub fn read(path: &Path, files: &mut Files) -> Result<Self> {
        ensure!(!path.is_dir(), "{} is a folder, so name it with `tiles`", path.display());
        let bytes = files.bytes(path)?;
        if matches!(bytes[..], [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]) {
            return geotiff::decode(&bytes).with_context(|| path.display().to_string());
        }
        let format = image::guess_format(&bytes).ok();
        ensure!(
            format == Some(ImageFormat::Png) || !has_extension(path, &OTHER_RASTERS),
            "{} is not an image; convert it with `gdal_translate -of GTiff`",
            path.display()
        );
        let is_lossy = format == Some(ImageFormat::Jpeg)
            || (format == Some(ImageFormat::WebP) && memchr::memmem::find(&bytes, b"VP8L").is_none());
        drop(bytes);
        let image = files.image(path)?;
        let size = UVec2::new(image.width(), image.height());
        Ok(Self { size, pixels: Pixels::Image(image), is_lossy, site: None })
    }
}

pub fn has_extension(path: &Path, choices: &[&str]) -> bool {
    path.extension().is_some_and(|end| choices.iter().any(|choice| end.eq_ignore_ascii_case(choice)))
}
