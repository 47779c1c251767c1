//! Reads the pixels of a TIFF, with what GDAL adds to them: a no-data value, a scale and a unit.

use std::io::Cursor;

use anyhow::{Context, Error, Result, bail, ensure};
use glam::{Mat3, UVec2, Vec3};
use image::RgbaImage;
use tiff::decoder::{ChunkType, DecodingResult, Limits};
use tiff::tags::{CompressionMethod, Tag};
use tiff::{ColorType, TiffError};

use super::georeference::GeoKeys;
use super::picture::{Picture, Pixels};
use crate::geometry::limits::MAX_TEXTURE_SIDE;

pub type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a [u8]>>;

/// Of one strip or tile, which may be the whole image.
const MAX_BLOCK_BYTES: usize = 2 << 30;
const GDAL_METADATA: Tag = Tag::Unknown(42_112);
const METRES_IN_A_FOOT: f64 = 0.3048;

/// How the samples are stored.
struct Layout {
    size: UVec2,
    color: ColorType,
    is_planar: bool,
    is_unsigned: bool,
    alpha_band: Option<usize>,
    no_data: Option<f64>,
}

pub fn decode(bytes: &[u8]) -> Result<Picture> {
    read(bytes).map_err(|error| match error.downcast_ref() {
        Some(TiffError::UnsupportedError(what)) => Error::msg(format!(
            "this kind of TIFF cannot be read ({what}); save it with `gdal_translate -co COMPRESS=DEFLATE`, and add `-expand rgb` if it has a palette"
        )),
        Some(cause) => Error::msg(format!("it is a damaged or incomplete TIFF: {cause}")),
        None => error,
    })
}

fn read(bytes: &[u8]) -> Result<Picture> {
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) = (MAX_BLOCK_BYTES, MAX_BLOCK_BYTES);
    let mut decoder = Decoder::new(Cursor::new(bytes))?.with_limits(limits);
    let (layout, keys) = (Layout::of(&mut decoder)?, GeoKeys::of(&mut decoder)?);
    let pixels = match layout.color {
        ColorType::RGB(8 | 16) | ColorType::RGBA(8 | 16) | ColorType::YCbCr(8) => {
            colors(&mut decoder, &layout)?
        }
        ColorType::Multiband { bit_depth: 8, num_samples: 3.. } => colors(&mut decoder, &layout)?,
        ColorType::Gray(8 | 16 | 32 | 64) | ColorType::Multiband { bit_depth: 8 | 16 | 32 | 64, .. } => {
            first_band(&mut decoder, &layout, &keys)?
        }
        other => bail!("its pixels are {other:?}; save it as RGB, or as one band of 8 bits or more"),
    };
    let is_lossy = number(&mut decoder, Tag::Compression)? == Some(CompressionMethod::ModernJPEG.to_u16());
    Ok(Picture {
        size: layout.size,
        pixels,
        is_lossy,
        site: keys.site(&mut decoder, layout.size).transpose(),
    })
}

/// The first of the tag's numbers.
fn number(decoder: &mut Decoder, tag: Tag) -> Result<Option<u16>> {
    Ok(decoder.find_tag_unsigned_vec(tag)?.and_then(|numbers| numbers.first().copied()))
}

pub fn text(decoder: &mut Decoder, tag: Tag) -> String {
    decoder.get_tag_ascii_string(tag).unwrap_or_default()
}

impl Layout {
    fn of(decoder: &mut Decoder) -> Result<Self> {
        const FLOAT: u16 = 3;
        let (size, color) = (UVec2::from(decoder.dimensions()?), decoder.colortype()?);
        ensure!(
            size.max_element() <= MAX_TEXTURE_SIDE,
            "it is {} × {} pixels, over the limit of {MAX_TEXTURE_SIDE} a side; crop or shrink it with `gdal_translate`",
            size.x,
            size.y
        );
        let block = UVec2::from(decoder.chunk_dimensions());
        ensure!(
            decoder.get_chunk_type() == ChunkType::Strip || block.max_element() <= MAX_TEXTURE_SIDE,
            "its tiles are over the limit of {MAX_TEXTURE_SIDE} pixels a side"
        );
        let format = number(decoder, Tag::SampleFormat)?.unwrap_or(1);
        ensure!(format != FLOAT || color.bit_depth() >= 16, "its floats have fewer than 16 bits");
        let is_planar = number(decoder, Tag::PlanarConfiguration)? == Some(2);
        // The decoder would drop the extra bands before it undoes the predictor, which needs them.
        let drops_bands = number(decoder, Tag::SamplesPerPixel)?.unwrap_or(1) != color.num_samples();
        ensure!(
            !drops_bands || is_planar || number(decoder, Tag::Predictor)?.unwrap_or(1) == 1,
            "it has bands besides its colours; keep three with `gdal_translate -b 1 -b 2 -b 3`"
        );
        let has_alpha = matches!(number(decoder, Tag::ExtraSamples)?, Some(1 | 2));
        let alpha_band = match color {
            ColorType::RGBA(_) => Some(3),
            ColorType::Multiband { num_samples: 2, .. } if has_alpha => Some(1),
            _ => None,
        };
        let no_data = text(decoder, Tag::GdalNodata).trim().parse().ok();
        Ok(Self { size, color, is_planar, is_unsigned: format == 1, alpha_band, no_data })
    }

    fn pixel_count(&self) -> usize {
        self.size.element_product() as usize
    }

    fn white(&self) -> f64 {
        2_f64.powi(self.color.bit_depth().into()) - 1.0
    }

    /// Visits the first `bands` bands with a pixel's index, the band and the value. For any one pixel, they come
    /// in order. A block that GDAL has left out of a sparse file is NaN.
    fn each_sample(
        &self,
        decoder: &mut Decoder,
        bands: usize,
        mut visit: impl FnMut(usize, usize, f64),
    ) -> Result<()> {
        let is_tiled = decoder.get_chunk_type() == ChunkType::Tile;
        let lengths =
            decoder.get_tag_u64_vec(if is_tiled { Tag::TileByteCounts } else { Tag::StripByteCounts })?;
        let (size, block) =
            (self.size.as_usizevec2(), UVec2::from(decoder.chunk_dimensions()).as_usizevec2());
        let (across, down) = (size.x.div_ceil(block.x), size.y.div_ceil(block.y));
        let (planes, stride) = if self.is_planar { (bands, 1) } else { (1, self.color.num_samples().into()) };
        for (index, &length) in lengths.iter().enumerate().take(planes * across * down) {
            let (plane, left, top) =
                (index / (across * down), index % across * block.x, index / across % down * block.y);
            let samples = (length > 0).then(|| decoder.read_chunk(index as u32)).transpose()?;
            let width = block.x.min(size.x - left);
            for y in 0..block.y.min(size.y - top) {
                for x in 0..width {
                    for band in 0..stride.min(bands) {
                        let value =
                            samples.as_ref().and_then(|all| sample(all, (y * width + x) * stride + band));
                        visit((top + y) * size.x + left + x, plane + band, value.unwrap_or(f64::NAN));
                    }
                }
            }
        }
        Ok(())
    }
}

fn sample(samples: &DecodingResult, at: usize) -> Option<f64> {
    Some(match samples {
        DecodingResult::U8(all) => (*all.get(at)?).into(),
        DecodingResult::U16(all) => (*all.get(at)?).into(),
        DecodingResult::U32(all) => (*all.get(at)?).into(),
        DecodingResult::U64(all) => *all.get(at)? as f64,
        DecodingResult::I8(all) => (*all.get(at)?).into(),
        DecodingResult::I16(all) => (*all.get(at)?).into(),
        DecodingResult::I32(all) => (*all.get(at)?).into(),
        DecodingResult::I64(all) => *all.get(at)? as f64,
        DecodingResult::F16(all) => all.get(at)?.to_f64(),
        DecodingResult::F32(all) => (*all.get(at)?).into(),
        DecodingResult::F64(all) => *all.get(at)?,
    })
}

fn first_band(decoder: &mut Decoder, layout: &Layout, keys: &GeoKeys) -> Result<Pixels> {
    let metadata = text(decoder, GDAL_METADATA);
    // Such as `<Item name="SCALE" sample="0" role="scale">0.1</Item>`.
    let item =
        |role: &str| metadata.split_once(&format!("sample=\"0\" role=\"{role}\">"))?.1.split('<').next();
    let factor = |role, default: f64| item(role).and_then(|text| text.trim().parse().ok()).unwrap_or(default);
    let (scale, offset) = (factor("scale", 1.0), factor("offset", 0.0));
    let unit = item("unittype").unwrap_or_default().to_lowercase();
    let is_in_feet =
        keys.has_heights_in_feet() || ["ft", "foot", "feet"].iter().any(|name| unit.contains(name));
    let metres = if is_in_feet { METRES_IN_A_FOOT } else { 1.0 };

    let mut values = vec![0.0; layout.pixel_count()];
    // GDAL's text for a float's no-data value may have more digits than the float.
    let no_data = layout.no_data.map(|value| value as f32);
    layout.each_sample(
        decoder,
        layout.alpha_band.map_or(1, |band| band + 1),
        |pixel, band, value| match band {
            0 if no_data != Some(value as f32) => values[pixel] = ((value * scale + offset) * metres) as f32,
            1.. if value > 0.0 => {}
            _ => values[pixel] = f32::NAN,
        },
    )?;
    let is_shade =
        layout.is_unsigned && layout.color.bit_depth() <= 16 && (scale, offset, metres) == (1.0, 0.0, 1.0);
    Ok(Pixels::Band { values, white: is_shade.then(|| layout.white() as f32) })
}

fn colors(decoder: &mut Decoder, layout: &Layout) -> Result<Pixels> {
    /// JPEG's, from luma and two chromas that are centred on zero.
    const RGB_FROM_YCBCR: Mat3 =
        Mat3::from_cols_array(&[1.0, 1.0, 1.0, 0.0, -0.344_136, 1.772, 1.402, -0.714_136, 0.0]);
    let (mut bytes, to_byte) = (vec![0; 4 * layout.pixel_count()], 255.0 / layout.white());
    layout.each_sample(decoder, layout.alpha_band.map_or(3, |band| band + 1), |pixel, band, value| {
        bytes[4 * pixel + band] = (value * to_byte).round() as u8;
        // A colour is no data only if all three of its bands are.
        if band < 3 && !value.is_nan() && layout.no_data != Some(value) {
            bytes[4 * pixel + 3] = u8::MAX;
        }
    })?;
    if matches!(layout.color, ColorType::YCbCr(_)) {
        for pixel in bytes.chunks_exact_mut(4) {
            let stored = Vec3::from([0, 1, 2].map(|band| f32::from(pixel[band])));
            let rgb = RGB_FROM_YCBCR * (stored - Vec3::new(0.0, 128.0, 128.0));
            pixel[..3].copy_from_slice(&rgb.round().as_u8vec3().to_array());
        }
    }
    let image = RgbaImage::from_raw(layout.size.x, layout.size.y, bytes).context("it has too few pixels")?;
    Ok(Pixels::Image(image.into()))
}
