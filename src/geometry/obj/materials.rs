//! Finds an OBJ file's materials in its MTL libraries, and converts them to metallic-roughness.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use anyhow::anyhow;
use glam::{DVec3, Vec3, Vec4};

use super::mtl::{self, Definition, TextureMap};
use crate::geometry::conversions::{RoughnessMaps, roughness_of_exponent};
use crate::geometry::{Alpha, Importer, Map, Material};

/// What white means in a shininess map without `Ns`: the top of the format's range.
const MAX_EXPONENT: f32 = 1000.0;

/// A definition for each of `names`, from the first library that has one.
pub fn definitions(
    importer: &mut Importer,
    model: &Path,
    libraries: &[String],
    names: &[String],
) -> Vec<Definition> {
    let (mut defined, mut seen, mut all_read) = (HashMap::new(), HashSet::new(), true);
    for library in libraries.iter().filter(|&library| seen.insert(library)) {
        let path = importer
            .source
            .find(model, library)
            .ok_or_else(|| anyhow!("cannot find the library `{library}`"));
        match path.and_then(|path| mtl::read(importer, &path)) {
            Ok(definitions) => {
                for definition in definitions {
                    defined.entry(definition.written.name.clone()).or_insert(definition);
                }
            }
            Err(error) => {
                importer.warn(model, error);
                all_read = false;
            }
        }
    }
    let definitions = names.iter().map(|name| {
        defined.remove(name).unwrap_or_else(|| {
            // A missing library has its own warning, which says more than one for each of its materials.
            if all_read && !name.is_empty() {
                importer.warn(model, format_args!("no library defines the material `{name}`"));
            }
            let name = if name.is_empty() { "default" } else { name }.to_owned();
            Definition { written: tobj::Material { name, ..Default::default() }, library: None }
        })
    });
    definitions.collect()
}

/// Loads the textures of a definition.
pub fn load(importer: &mut Importer, definition: &Definition, has_vertex_colors: bool) -> Material {
    let mut material = Material::plain(&definition.written.name);
    match &definition.library {
        Some(library) => {
            let mut loader = Loader { importer, definition, library };
            loader.color(&mut material);
            loader.emissive(&mut material);
            loader.normal_map(&mut material);
            loader.roughness_metallic(&mut material);
            if definition.maps().any(|map| map.uv_transform != definition.uv_transform()) {
                loader.warn("has maps with different scales or offsets; using those of the first for all");
            }
        }
        None if has_vertex_colors => material.color = Vec4::ONE,
        None => {}
    }
    material
}

fn rgb(color: [f64; 3]) -> Vec3 {
    DVec3::from(color).as_vec3()
}

struct Loader<'a> {
    importer: &'a mut Importer,
    definition: &'a Definition,
    library: &'a Path,
}

impl Loader<'_> {
    fn color(&mut self, material: &mut Material) {
        let written = &self.definition.written;
        // Some exporters write black when they mean that the texture replaces the colour.
        let color = written
            .diffuse
            .map(rgb)
            .filter(|&color| color != Vec3::ZERO || written.diffuse_texture.is_none());
        let from_tr = self.definition.other_number("tr").map(|transparency| 1.0 - transparency);
        let opacity = written.dissolve.map(|opacity| opacity as f32).or(from_tr);
        let opacity = opacity.unwrap_or(1.0).clamp(0.0, 1.0);
        material.color = color.unwrap_or(Vec3::ONE).max(Vec3::ZERO).extend(opacity);

        material.color_map = self.map(written.diffuse_texture.as_ref());
        if let Some(mask) = self.map(written.dissolve_texture.as_ref()) {
            let color = material.color_map.take();
            let texture =
                self.importer.conversions.masked(color.as_ref().map(|map| &map.texture), &mask.texture);
            material.color_map = Some(Map { texture, ..color.unwrap_or(mask) });
        }
        material.alpha = match &material.color_map {
            // Exporters disagree on which way `d` and `Tr` run, and few mean a surface to be invisible.
            _ if opacity == 0.0 => {
                self.warn("is wholly transparent; drawing it opaque");
                Alpha::Opaque
            }
            _ if opacity < 1.0 => Alpha::Blend,
            Some(map) => self.importer.conversions.alpha(&map.texture),
            None => Alpha::Opaque,
        };
    }

    fn emissive(&mut self, material: &mut Material) {
        material.emissive_map = self.map(self.definition.other("map_ke"));
        let unstated = if material.emissive_map.is_some() { Vec3::ONE } else { Vec3::ZERO };
        let stated = self.definition.written.emissive.map(rgb).filter(|&color| color != Vec3::ZERO);
        material.emissive = stated.unwrap_or(unstated).max(Vec3::ZERO);
    }

    fn normal_map(&mut self, material: &mut Material) {
        let written = self.definition.other("norm").or(self.definition.written.normal_texture.as_ref());
        material.relief = written.map_or(1.0, |map| TextureMap::new(map).relief);
        material.normal_map = self
            .map(written)
            .map(|map| Map { texture: self.importer.conversions.normals(&map.texture), ..map });
    }

    fn roughness_metallic(&mut self, material: &mut Material) {
        let definition = self.definition;
        let rough = self.map(definition.other("map_pr"));
        let shiny =
            if rough.is_none() { self.map(definition.written.shininess_texture.as_ref()) } else { None };
        let metal = self.map(definition.other("map_pm"));
        let (roughness, metallic) = (definition.other_number("pr"), definition.other_number("pm"));
        let shininess = definition.written.shininess.map(|exponent| exponent as f32);

        // Beside a map, a factor of zero is an exporter's default and would blank the map.
        let factor = |stated: Option<f32>| stated.filter(|&factor| factor > 0.0).unwrap_or(1.0);
        let roughness = match (&rough, &shiny) {
            (Some(_), _) => Some(factor(roughness)),
            (_, Some(_)) => Some(1.0),
            _ => roughness.or(shininess.map(roughness_of_exponent)),
        };
        let metallic = if metal.is_some() { Some(factor(metallic)) } else { metallic };
        material.roughness = roughness.unwrap_or(material.roughness).clamp(0.0, 1.0);
        material.metallic = metallic.unwrap_or(material.metallic).clamp(0.0, 1.0);

        let maps = RoughnessMaps {
            roughness: rough.as_ref().or(shiny.as_ref()).map(|map| &map.texture),
            exponent: shiny.as_ref().map(|_| shininess.unwrap_or(MAX_EXPONENT)),
            metalness: metal.as_ref().map(|map| &map.texture),
        };
        let first = [&rough, &shiny, &metal].into_iter().flatten().next();
        material.roughness_map =
            first.map(|map| Map { texture: self.importer.conversions.packed(&maps), ..map.clone() });
    }

    fn map(&mut self, written: Option<&String>) -> Option<Map> {
        let written = TextureMap::new(written?);
        let texture = self.importer.find_texture(self.library, &written.file)?;
        Some(Map { wrap: [written.wrap; 2], ..Map::repeating(texture) })
    }

    fn warn(&mut self, problem: &str) {
        self.importer
            .warn(self.library, format_args!("the material `{}` {problem}", self.definition.written.name));
    }
}
