//! Loads a glTF file's images, and reads how materials sample them.

use std::{borrow::Cow, rc::Rc};

use anyhow::{Context, Result};
use glam::{Affine2, Vec2};
use gltf::json::texture::{MagFilter, Sampler, WrappingMode};
use gltf::json::{Image, validation::Checked};
use serde::Deserialize;

use super::asset::{Asset, inline_data, uri_file_name};
use super::document::item;
use crate::geometry::source::file_name;
use crate::geometry::{Importer, Map, Texture, Wrap};

/// Each names an image that takes the place of the texture's own.
const SOURCE_EXTENSIONS: [&str; 2] = ["EXT_texture_webp", "KHR_texture_basisu"];

/// A material's use of a texture.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TextureRef {
    pub index: usize,
    #[serde(default)]
    tex_coord: u32,
    /// Of a normal map, and of an occlusion map.
    pub scale: Option<f32>,
    pub strength: Option<f32>,
    extensions: Option<RefExtensions>,
}

#[derive(Deserialize)]
struct RefExtensions {
    #[serde(rename = "KHR_texture_transform")]
    transform: Option<Transform>,
}

/// Which set of UVs a map reads, and their `KHR_texture_transform`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct UvMapping {
    pub set: u32,
    pub transform: Affine2,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Transform {
    offset: [f32; 2],
    rotation: f32,
    scale: Option<[f32; 2]>,
    tex_coord: Option<u32>,
}

impl TextureRef {
    pub fn mapping(&self) -> UvMapping {
        let transform = self.extensions.as_ref().and_then(|all| all.transform);
        let Transform { offset, rotation, scale, tex_coord } = transform.unwrap_or_default();
        // The angle is anticlockwise as seen with v pointing down.
        let transform = Affine2::from_scale_angle_translation(
            scale.map_or(Vec2::ONE, Vec2::from),
            -rotation,
            offset.into(),
        );
        UvMapping { set: tex_coord.unwrap_or(self.tex_coord), transform }
    }
}

/// An index out of range is an error. An image that is missing or unusable is a warning, and `None`.
pub fn map(importer: &mut Importer, asset: &Asset, index: usize) -> Result<Option<Map>> {
    let document = asset.document;
    let texture = item(&document.textures, "textures", index)?;
    let sampler = texture.sampler.map(|sampler| item(&document.samplers, "samplers", sampler.value()));
    let Sampler { wrap_s, wrap_t, mag_filter, .. } = sampler.transpose()?.cloned().unwrap_or_default();
    let extended =
        |name: &&str| Some(texture.extensions.as_ref()?.others.get(*name)?["source"].as_u64()? as usize);
    // This is how the crate says that there is no source.
    let own = Some(texture.source.value()).filter(|&source| source != u32::MAX as usize);
    let sources: Vec<_> = SOURCE_EXTENSIONS.iter().filter_map(extended).chain(own).collect();
    if sources.is_empty() {
        importer.warn(asset.path, format_args!("textures[{index}] has no PNG, JPEG, WebP or KTX2 image"));
    }
    for source in sources {
        let (image, key) = (item(&document.images, "images", source)?, (asset.path.to_owned(), source));
        if !importer.embedded.contains_key(&key) {
            let texture = load(importer, asset, source, image);
            importer.embedded.insert(key.clone(), texture);
        }
        if let Some(texture) = importer.embedded[&key].clone() {
            let is_nearest = mag_filter == Some(Checked::Valid(MagFilter::Nearest));
            return Ok(Some(Map { wrap: [wrap_s, wrap_t].map(wrap), is_nearest, ..Map::repeating(texture) }));
        }
    }
    Ok(None)
}

fn load(importer: &mut Importer, asset: &Asset, index: usize, image: &Image) -> Option<Rc<Texture>> {
    let bytes = match (&image.uri, image.buffer_view) {
        (Some(uri), _) => match inline_data(uri) {
            Some(bytes) => bytes.map(Cow::Owned),
            None => {
                return importer.find_texture(asset.path, &uri_file_name(importer.source, asset.path, uri));
            }
        },
        (None, view) => {
            view.context("it has no data").and_then(|view| Ok(Cow::Borrowed(asset.view(view.value())?.0)))
        }
    };
    let name = image.name.clone().filter(|name| !name.is_empty());
    let name = name.unwrap_or_else(|| format!("{} image {index}", file_name(asset.path)));
    let texture = bytes.and_then(|bytes| importer.decode_texture(&name, &bytes));
    texture
        .map_err(|error| importer.warn(asset.path, format_args!("unusable texture `{name}`: {error}")))
        .ok()
}

fn wrap(mode: Checked<WrappingMode>) -> Wrap {
    match mode {
        Checked::Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
        Checked::Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
        Checked::Valid(WrappingMode::Repeat) | Checked::Invalid => Wrap::Repeat,
    }
}
