//! Loads each model and shape once, and applies the scene's material overrides to it.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow, ensure};
use glam::{Vec2, Vec3, Vec4};

use super::files::Files;
use super::scene::{Object, SceneMaterial};
use crate::geometry::limits::MAX_TRIANGLES;
use crate::geometry::shapes::{Shape, stripes};
use crate::geometry::{Alpha, ChannelRanges, Map, Material, Model, Playing, Texture};

type LookKey = (usize, Option<String>, BTreeMap<String, String>);

/// A model from a file, or from a shape.
pub struct Asset {
    pub name: String,
    pub model: Model,
    pub shape: Option<Shape>,
}

/// An asset with its materials after overrides, in the order of the model's own.
pub struct Look {
    pub asset: usize,
    pub materials: Vec<Material>,
}

pub struct AssetCache {
    pub assets: Vec<Asset>,
    pub looks: Vec<Look>,
    materials: BTreeMap<String, Material>,
    /// By path, or by a shape's description. A model is another asset for each animation that it plays.
    asset_indices: HashMap<(PathBuf, Playing), usize>,
    look_indices: HashMap<LookKey, usize>,
    triangles: u64,
}

impl AssetCache {
    pub fn new(materials: &BTreeMap<String, SceneMaterial>, files: &mut Files) -> Self {
        let materials =
            materials.iter().map(|(name, material)| (name.clone(), material.load(name, files))).collect();
        let (assets, looks, asset_indices, look_indices) = Default::default();
        Self { assets, looks, materials, asset_indices, look_indices, triangles: 0 }
    }

    pub fn look_of(&mut self, object: &Object, files: &mut Files) -> Result<Option<usize>> {
        let Some(asset) = self.asset_of(object, files)? else { return Ok(None) };
        let key = (asset, object.material.clone(), object.materials.clone());
        if let Some(&known) = self.look_indices.get(&key) {
            return Ok(Some(known));
        }
        let own = &self.assets[asset].model.materials;
        if let Some(unknown) =
            object.materials.keys().find(|name| own.iter().all(|material| material.name != **name))
        {
            let names: Vec<_> = own.iter().map(|material| material.name.as_str()).collect();
            anyhow::bail!("its model has no material '{unknown}'; it has {}", names.join(", "));
        }
        let replaced =
            own.iter().map(|own| match object.materials.get(&own.name).or(object.material.as_ref()) {
                Some(name) => self
                    .materials
                    .get(name)
                    .cloned()
                    .ok_or_else(|| anyhow!("the scene has no [material.{name}]")),
                None => Ok(own.clone()),
            });
        self.looks.push(Look { asset, materials: replaced.collect::<Result<_>>()? });
        self.look_indices.insert(key, self.looks.len() - 1);
        Ok(Some(self.looks.len() - 1))
    }

    fn asset_of(&mut self, object: &Object, files: &mut Files) -> Result<Option<usize>> {
        let key = match (&object.model, &object.shape) {
            (Some(name), _) => files.path(name),
            (None, Some(shape)) => format!("{shape:?}").into(),
            (None, None) => return Ok(None),
        };
        let key = (key, object.playing());
        if let Some(&known) = self.asset_indices.get(&key) {
            return Ok(Some(known));
        }
        let (name, model) = match &object.shape {
            None => {
                (object.model.as_ref().unwrap_or(&key.0).display().to_string(), files.model(&key.0, &key.1)?)
            }
            Some(shape) => {
                let plain = Material::plain("default");
                let material = if shape.is_painted() {
                    Material { color: Vec4::ONE, roughness: 0.9, ..plain }
                } else {
                    plain
                };
                (
                    format!("the shape of {}", object.id),
                    Model::of(shape.mesh().context("shape")?, vec![material]),
                )
            }
        };
        self.triangles += model.meshes.iter().map(|mesh| mesh.triangles().len() as u64).sum::<u64>();
        ensure!(
            self.triangles <= MAX_TRIANGLES as u64,
            "with it the scene's models pass the limit of {MAX_TRIANGLES} triangles"
        );
        self.assets.push(Asset { name, model, shape: object.shape.clone() });
        self.asset_indices.insert(key, self.assets.len() - 1);
        Ok(Some(self.assets.len() - 1))
    }
}

impl SceneMaterial {
    fn load(&self, name: &str, files: &mut Files) -> Material {
        let [mut color_map, normal_map, roughness_map, emissive_map] =
            [&self.texture, &self.normal_map, &self.roughness_map, &self.emissive_map]
                .map(|path| path.as_ref().and_then(|path| files.texture(path)).map(Map::repeating));
        let normal_map = normal_map.and_then(|map| files.normal_map(&map.texture)).map(Map::repeating);
        let (plain, mut repeat) = (Material::plain(name), self.repeat.as_vec2());
        if let Some(striped) = &self.stripes {
            let texture = Texture { name: "stripes".into(), pixels: stripes(&striped.colors, striped.rings) };
            color_map = Some(Map::repeating(Rc::new(texture)));
            repeat *=
                if striped.rings { Vec2::new(1.0, striped.count) } else { Vec2::new(striped.count, 1.0) };
        }
        let has_holes =
            color_map.as_ref().is_some_and(|map| map.texture.pixels.pixels().any(|pixel| pixel[3] < 128));
        let color =
            self.color.unwrap_or(if color_map.is_some() { Vec3::ONE } else { plain.color.truncate() });
        let mut material = Material {
            color: color.extend(self.opacity),
            emissive: self.emissive,
            always_glows: self.always,
            roughness: self.roughness,
            metallic: self.metallic,
            relief: self.relief,
            alpha: match self.cutoff {
                Some(cutoff) => Alpha::Mask(cutoff),
                None if self.opacity < 1.0 => Alpha::Blend,
                None if has_holes => Alpha::Mask(0.5),
                None => Alpha::Opaque,
            },
            repeat,
            color_map,
            normal_map,
            roughness_map,
            emissive_map,
            ..plain
        };
        material.settle_opacity(Vec2::ONE, &mut ChannelRanges::default());
        material
    }
}
