//! Decodes images, whatever their names say they are.

use std::{io::Cursor, path::Path};

use anyhow::{Result, anyhow, bail, ensure};
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits};

use super::limits::{MAX_TEXTURE_BYTES, MAX_TEXTURE_SIDE};
use super::signature::mistaken_format;
use super::{Source, ktx};

/// Reads a PNG, JPEG, WebP, KTX2, TGA or BMP file at its own bit depth.
pub fn decode_image(source: Source, path: &Path) -> Result<DynamicImage> {
    decode(&source.read(path)?, MAX_TEXTURE_BYTES).map_err(|error| anyhow!("{}: {error}", path.display()))
}

/// Refuses, from its header, an image that would take more than `room` bytes as a texture.
pub fn decode(bytes: &[u8], room: u64) -> Result<DynamicImage> {
    if bytes.starts_with(ktx::MAGIC) {
        return ktx::decode(bytes, |width, height| check_size(width, height, room)).map(DynamicImage::from);
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format_of(bytes)?);
    // The default is too little for the largest image, at 16 bits for each of four channels.
    let mut limits = Limits::default();
    limits.max_alloc = Some(8 * u64::from(MAX_TEXTURE_SIDE).pow(2));
    reader.limits(limits);

    let decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    check_size(width, height, room)?;
    Ok(DynamicImage::from_decoder(decoder)?)
}

fn check_size(width: u32, height: u32, room: u64) -> Result<()> {
    ensure!(width > 0 && height > 0, "it has no pixels");
    ensure!(
        width.max(height) <= MAX_TEXTURE_SIDE,
        "it is {width} × {height} pixels, over the limit of {MAX_TEXTURE_SIDE} a side"
    );
    ensure!(
        4 * u64::from(width) * u64::from(height) <= room,
        "with it the textures are over the limit of {} GiB",
        MAX_TEXTURE_BYTES >> 30
    );
    Ok(())
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat> {
    match (image::guess_format(bytes), bytes) {
        (Ok(format), _) if format.reading_enabled() => Ok(format),
        // TGA has no signature, only a palette flag and one of six image types.
        (_, [_, 0 | 1, 1..=3 | 9..=11, ..]) => Ok(ImageFormat::Tga),
        (Ok(format), _) => bail!("it is a {format:?} image; convert it to PNG"),
        (Err(_), _) => {
            Err(mistaken_format(bytes).unwrap_or(anyhow!("it is not PNG, JPEG, WebP, KTX2, TGA or BMP")))
        }
    }
}
