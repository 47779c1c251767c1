//! KTX2 textures. Those in Basis Universal's formats are transcoded to plain texels.

use anyhow::{Context, Result, anyhow, ensure};
use basisu::{DecodeFlags, TargetFormat, Transcoder};
use image::RgbaImage;
use ktx2::{Format, Header, LevelIndex};

pub const MAGIC: &[u8] = b"\xabKTX 20\xbb";
/// No texel of any format takes more, once a level has been inflated.
const MOST_TEXEL_BYTES: u64 = 4;
/// Blocks round an image's sides up by less than this.
const LARGEST_BLOCK: u64 = 12;

/// The first image of the first mip. `check` is given its size before any memory is taken for it.
pub fn decode(bytes: &[u8], check: impl Fn(u32, u32) -> Result<()>) -> Result<RgbaImage> {
    let (header, rest) = bytes.split_first_chunk().context("it is cut short")?;
    let header = Header::from_bytes(header).map_err(|error| anyhow!("it is a damaged KTX2 file: {error}"))?;
    let (width, height) = (header.pixel_width, header.pixel_height);
    check(width, height)?;
    let is_flat = header.pixel_depth <= 1 && header.layer_count <= 1 && header.face_count == 1;
    ensure!(is_flat, "it is a cube map, an array or a volume");
    ensure!(header.level_count <= u32::BITS, "it claims {} mips", header.level_count);
    let level = LevelIndex::from_bytes(rest.first_chunk().context("it is cut short")?);
    let data =
        bytes.get(level.byte_offset as usize..).and_then(|rest| rest.get(..level.byte_length as usize));
    let data = data.context("it is cut short")?;
    let most = MOST_TEXEL_BYTES * (u64::from(width) + LARGEST_BLOCK) * (u64::from(height) + LARGEST_BLOCK);
    ensure!(level.uncompressed_byte_length <= most, "its first mip claims more bytes than it has texels for");

    let texels = match (header.format, header.supercompression_scheme) {
        (Some(Format::R8G8B8A8_SRGB | Format::R8G8B8A8_UNORM), None) => data.to_vec(),
        (format, _) => Transcoder::new(bytes)
            .and_then(|texture| texture.transcode(0, TargetFormat::Rgba32, DecodeFlags::NONE))
            .map_err(|_| match format {
                Some(format) => anyhow!("it is KTX2 in the format {format:?}; encode it as ETC1S or UASTC"),
                None => anyhow!("its Basis Universal data is damaged"),
            })?,
    };
    RgbaImage::from_raw(width, height, texels).ok_or_else(|| anyhow!("it is cut short"))
}
