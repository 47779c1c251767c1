//! Converts the materials that a glTF file's meshes use.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use glam::{Vec3, Vec4};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::asset::Asset;
use super::document::item;
use super::glossiness::{Glossy, GlossyTextures};
use super::textures::{self, TextureRef, UvMapping};
use crate::geometry::{Alpha, Importer, Map, Material};

/// A factor that is left out is 1, unless it is said otherwise.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct WrittenMaterial {
    name: Option<String>,
    pbr_metallic_roughness: Box<MetallicRoughness>,
    normal_texture: Option<Box<TextureRef>>,
    occlusion_texture: Option<Box<TextureRef>>,
    emissive_texture: Option<Box<TextureRef>>,
    /// Black if it is left out.
    emissive_factor: Vec3,
    alpha_mode: Option<String>,
    alpha_cutoff: Option<f32>,
    double_sided: bool,
    extensions: Option<Box<Extensions>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct MetallicRoughness {
    base_color_factor: Option<Vec4>,
    metallic_factor: Option<f32>,
    roughness_factor: Option<f32>,
    base_color_texture: Option<Box<TextureRef>>,
    metallic_roughness_texture: Option<Box<TextureRef>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Extensions {
    #[serde(rename = "KHR_materials_emissive_strength")]
    emissive_strength: EmissiveStrength,
    #[serde(rename = "KHR_materials_pbrSpecularGlossiness")]
    glossy: Option<SpecularGlossiness>,
    #[serde(rename = "KHR_materials_transmission")]
    transmission: Transmission,
    #[serde(rename = "KHR_materials_volume")]
    volume: Volume,
    #[serde(rename = "KHR_materials_unlit")]
    unlit: Option<IgnoredAny>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct EmissiveStrength {
    emissive_strength: Option<f32>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct SpecularGlossiness {
    diffuse_factor: Option<Vec4>,
    specular_factor: Option<Vec3>,
    glossiness_factor: Option<f32>,
    diffuse_texture: Option<Box<TextureRef>>,
    specular_glossiness_texture: Option<Box<TextureRef>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Transmission {
    transmission_factor: f32,
    transmission_texture: Option<Box<TextureRef>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Volume {
    thickness_factor: f32,
    attenuation_distance: Option<f32>,
    attenuation_color: Option<Vec3>,
}

/// What a primitive must know of its material.
pub struct Used {
    /// In the model's list.
    pub index: usize,
    /// One for each `Map::uv_set`.
    pub mappings: Vec<UvMapping>,
    pub normal_map_set: Option<usize>,
}

pub struct Materials<'a> {
    asset: &'a Asset<'a>,
    glossy_textures: GlossyTextures,
    list: Vec<Material>,
    /// By the file's index, where `None` is the default material.
    known: HashMap<Option<usize>, Used>,
}

impl<'a> Materials<'a> {
    pub fn new(asset: &'a Asset) -> Self {
        Self { asset, glossy_textures: GlossyTextures::default(), list: Vec::new(), known: HashMap::new() }
    }

    pub fn get(&mut self, importer: &mut Importer, index: Option<usize>) -> Result<&Used> {
        if !self.known.contains_key(&index) {
            let mut maps = Maps { importer, asset: self.asset, mappings: Vec::new() };
            let material = match index {
                Some(index) => {
                    let written = item(&self.asset.document.materials, "materials", index)?;
                    let name = written.name.clone().unwrap_or_else(|| format!("material {index}"));
                    self.convert(&name, written, &mut maps).with_context(|| format!("materials[{index}]"))?
                }
                None => self.convert("default", &WrittenMaterial::default(), &mut maps)?,
            };
            let normal_map_set = material.normal_map.as_ref().map(|map| map.uv_set as usize);
            self.known
                .insert(index, Used { index: self.list.len(), mappings: maps.mappings, normal_map_set });
            self.list.push(material);
        }
        Ok(&self.known[&index])
    }

    pub fn into_list(self) -> Vec<Material> {
        self.list
    }

    fn convert(&mut self, name: &str, written: &WrittenMaterial, maps: &mut Maps) -> Result<Material> {
        let none = Extensions::default();
        let (pbr, extensions) =
            (&written.pbr_metallic_roughness, written.extensions.as_deref().unwrap_or(&none));
        let mut material = factors(name, written, extensions)?;
        // The colour map comes first, because its coordinates are the vertex's own.
        match extensions.glossy.as_ref().filter(|_| !material.is_unlit) {
            Some(glossy) => {
                let glossy = Glossy {
                    diffuse: unit_color(glossy.diffuse_factor)?,
                    specular: unit_color(glossy.specular_factor.map(|color| color.extend(1.0)))?.truncate(),
                    glossiness: share(glossy.glossiness_factor),
                    diffuse_map: maps.get(&glossy.diffuse_texture)?,
                    specular_map: maps.get(&glossy.specular_glossiness_texture)?,
                };
                self.glossy_textures.convert(&glossy, &mut material);
            }
            None => material.color_map = maps.get(&pbr.base_color_texture)?,
        }
        if material.is_unlit {
            return Ok(Material { emissive: Vec3::ZERO, metallic: 0.0, transmission: 0.0, ..material });
        }
        if extensions.glossy.is_none() {
            material.roughness_map = maps.get(&pbr.metallic_roughness_texture)?;
        }
        material.emissive_map = maps.get(&written.emissive_texture)?;
        // Without its map, the factor would light up the whole surface.
        if written.emissive_texture.is_some() && material.emissive_map.is_none() {
            material.emissive = Vec3::ZERO;
        }
        let normal_map = maps.get(&written.normal_texture)?;
        material.normal_map =
            normal_map.and_then(|map| Some(Map { texture: maps.importer.normal_map(&map.texture)?, ..map }));
        material.occlusion_map = maps.get(&written.occlusion_texture)?;
        material.transmission_map = maps.get(&extensions.transmission.transmission_texture)?;
        Ok(material)
    }
}

/// Loads one material's maps, and numbers the different coordinates that they take.
struct Maps<'a> {
    importer: &'a mut Importer,
    asset: &'a Asset<'a>,
    mappings: Vec<UvMapping>,
}

impl Maps<'_> {
    fn get(&mut self, reference: &Option<Box<TextureRef>>) -> Result<Option<Map>> {
        let Some(reference) = reference else { return Ok(None) };
        let Some(map) = textures::map(self.importer, self.asset, reference.index)? else { return Ok(None) };
        let mapping = reference.mapping();
        let uv_set = self.mappings.iter().position(|known| *known == mapping).unwrap_or_else(|| {
            self.mappings.push(mapping);
            self.mappings.len() - 1
        });
        Ok(Some(Map { uv_set: uv_set as u32, ..map }))
    }
}

fn share(factor: Option<f32>) -> f32 {
    factor.unwrap_or(1.0).clamp(0.0, 1.0)
}

/// It may be brighter than white, as some files make up for a dark texture.
fn unit_color(factor: Option<Vec4>) -> Result<Vec4> {
    let color = factor.unwrap_or(Vec4::ONE);
    ensure!(color.is_finite(), "has a factor out of range");
    Ok(color.clamp(Vec4::ZERO, Vec4::MAX.with_w(1.0)))
}

fn factors(name: &str, written: &WrittenMaterial, extensions: &Extensions) -> Result<Material> {
    let (pbr, volume) = (&written.pbr_metallic_roughness, &extensions.volume);
    let emissive = written.emissive_factor * extensions.emissive_strength.emissive_strength.unwrap_or(1.0);
    let relief = written.normal_texture.as_ref().and_then(|map| map.scale).unwrap_or(1.0);
    ensure!(emissive.extend(relief).is_finite(), "has a factor out of range");
    // Beer's law, over the thickness that the file gives.
    let distance = volume.attenuation_distance.filter(|&distance| distance > 0.0);
    let depth = distance.map_or(0.0, |distance| (volume.thickness_factor / distance).clamp(0.0, 1e3));
    Ok(Material {
        color: unit_color(pbr.base_color_factor)?,
        emissive: emissive.max(Vec3::ZERO),
        always_glows: true,
        roughness: share(pbr.roughness_factor),
        metallic: share(pbr.metallic_factor),
        relief,
        occlusion: share(written.occlusion_texture.as_ref().and_then(|map| map.strength)),
        transmission: share(Some(extensions.transmission.transmission_factor)),
        attenuation: volume.attenuation_color.unwrap_or(Vec3::ONE).clamp(Vec3::ZERO, Vec3::ONE).powf(depth),
        is_unlit: extensions.unlit.is_some(),
        alpha: match written.alpha_mode.as_deref() {
            None | Some("OPAQUE") => Alpha::Opaque,
            Some("MASK") => Alpha::Mask(written.alpha_cutoff.unwrap_or(0.5)),
            Some("BLEND") => Alpha::Blend,
            Some(_) => bail!("`alphaMode` has an unknown value"),
        },
        is_two_sided: written.double_sided,
        ..Material::plain(name)
    })
}
