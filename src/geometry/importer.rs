//! Puts a model together from its OBJ file, its libraries and their textures.

use std::{
    collections::{HashMap, HashSet},
    io::Cursor,
    path::{Path, PathBuf},
    rc::Rc,
};

use anyhow::{Result, anyhow, ensure};
use glam::Vec2;
use image::{ImageFormat, ImageReader};

use super::mtl::{self, Definition, TextureMap};
use super::polygons::Polygons;
use super::source::file_name;
use super::triangulate::{covers, triangulate};
use super::{Bounds, Material, Model, Part, Source, Texture, Vertex, normals, obj};

/// This many radii from the origin, an `f32` rounds positions by a thousandth of the model's size.
const FARTHEST_RADII: f32 = 20_000.0;

/// Loads models, sharing their textures and collecting what it had to leave out.
pub struct Importer {
    source: Source,
    /// Failures are kept too, so that each file is tried once.
    textures: HashMap<PathBuf, Option<Rc<Texture>>>,
    warnings: Vec<String>,
}

impl Importer {
    pub fn new(source: Source) -> Self {
        Self { source, textures: HashMap::new(), warnings: Vec::new() }
    }

    /// Broken geometry is an error. A missing library, material or texture is a warning.
    pub fn model(&mut self, path: &Path) -> Result<Model> {
        let is_obj = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("obj"));
        ensure!(is_obj, "{}: unsupported model format; the supported one is .obj", path.display());
        let mut obj = obj::parse(path, &self.source.read_text(path)?, &mut self.warnings)?;
        let definitions = self.definitions(path, &obj.libraries, &obj.materials);
        normals::fill_missing(&mut obj.polygons);
        place_textures(&mut obj.polygons, &definitions);
        let triangles = self.triangles_by_material(path, &obj.polygons, definitions.len())?;

        let (mut corners, mut parts, mut materials) = (Vec::new(), Vec::new(), Vec::new());
        for (used, definition) in triangles.into_iter().zip(definitions).filter(|(used, _)| !used.is_empty())
        {
            let start = u32::try_from(corners.len())?;
            corners.extend(used);
            parts.push(Part { indices: start..u32::try_from(corners.len())?, material: materials.len() });
            let texture = definition.map.and_then(|map| self.texture(&map));
            materials.push(Material { texture, ..definition.material });
        }
        let (vertices, indices) = share_vertices(corners.iter().map(|&corner| obj.polygons.corners[corner]));
        let bounds = Bounds::around(vertices.iter().map(|vertex| vertex.position))
            .ok_or_else(|| anyhow!("{}: no face has any area", path.display()))?;
        if bounds.center().length() > FARTHEST_RADII * bounds.radius() {
            self.warn(path, "lies so far from its origin that detail is lost to rounding");
        }
        Ok(Model { vertices, indices, parts, materials, bounds })
    }

    /// Each warning once, in the order they arose.
    pub fn into_warnings(mut self) -> Vec<String> {
        let mut seen = HashSet::new();
        self.warnings.retain(|warning| seen.insert(warning.clone()));
        self.warnings
    }

    fn warn(&mut self, path: &Path, message: &str) {
        self.warnings.push(format!("{}: {message}", path.display()));
    }

    /// For each material, its triangles as indices into the polygons' corners.
    fn triangles_by_material(
        &mut self,
        path: &Path,
        polygons: &Polygons,
        count: usize,
    ) -> Result<Vec<Vec<usize>>> {
        let mut by_material = vec![Vec::new(); count];
        let (mut first_empty, mut first_crossed) = (None, None);
        for face in &polygons.faces {
            let corners = &polygons.corners[face.corners.clone()];
            let triangles =
                triangulate(corners).map_err(|error| anyhow!("{}:{}: {error}", path.display(), face.line))?;
            if triangles.is_empty() {
                first_empty.get_or_insert(face.line);
            } else if !covers(corners, &triangles) {
                first_crossed.get_or_insert(face.line);
            }
            by_material[face.material].extend(triangles.iter().flatten().map(|nth| face.corners.start + nth));
        }
        for (line, problem) in [
            (first_empty, "ignoring faces with no area"),
            (first_crossed, "faces that cross themselves may look wrong"),
        ] {
            self.warnings.extend(line.map(|line| format!("{}:{line}: {problem}", path.display())));
        }
        Ok(by_material)
    }

    /// A definition for each of `names`, from the first library that has one.
    fn definitions(&mut self, model: &Path, libraries: &[String], names: &[String]) -> Vec<Definition> {
        let mut defined = HashMap::new();
        let mut seen = HashSet::new();
        let mut all_read = true;
        for library in libraries.iter().filter(|&library| seen.insert(library)) {
            match self.library(model, library) {
                Ok(definitions) => {
                    for definition in definitions {
                        defined.entry(definition.material.name.clone()).or_insert(definition);
                    }
                }
                Err(error) => {
                    self.warn(model, &error.to_string());
                    all_read = false;
                }
            }
        }
        let definitions = names.iter().map(|name| {
            defined.remove(name).unwrap_or_else(|| {
                // A missing library has its own warning, which says more than one for each of its materials.
                if all_read && !name.is_empty() {
                    self.warn(model, &format!("no library defines the material `{name}`"));
                }
                Definition::fallback(name)
            })
        });
        definitions.collect()
    }

    fn library(&mut self, model: &Path, name: &str) -> Result<Vec<Definition>> {
        let path =
            self.source.find(model, name).ok_or_else(|| anyhow!("cannot find the library `{name}`"))?;
        mtl::parse(&path, &self.source.read_text(&path)?, &mut self.warnings)
    }

    fn texture(&mut self, map: &TextureMap) -> Option<Rc<Texture>> {
        let Some(path) = self.source.find(&map.library, &map.file) else {
            self.warn(&map.library, &format!("cannot find the texture `{}`", map.file));
            return None;
        };
        let cached = self.textures.entry(self.source.identity(&path)).or_insert_with(|| {
            decode_texture(self.source, &path)
                .map_err(|error| self.warnings.push(format!("{}: unusable texture: {error}", path.display())))
                .ok()
        });
        cached.clone()
    }
}

fn decode_texture(source: Source, path: &Path) -> Result<Rc<Texture>> {
    // Extensions lie, so the content decides. TGA alone has no signature.
    let bytes = source.read(path)?;
    let format = image::guess_format(&bytes).or_else(|_| ImageFormat::from_path(path))?;
    let pixels = ImageReader::with_format(Cursor::new(bytes), format).decode()?.into_rgba8();
    ensure!(!pixels.is_empty(), "it has no pixels");
    Ok(Rc::new(Texture { name: file_name(path).into_owned(), pixels }))
}

/// Applies each map's scale and offset, then moves the origin from OBJ's bottom left to Vulkan's top left.
fn place_textures(polygons: &mut Polygons, definitions: &[Definition]) {
    for face in &polygons.faces {
        let map = definitions[face.material].map.as_ref();
        for corner in &mut polygons.corners[face.corners.clone()] {
            let uv = map.map_or(corner.uv, |map| corner.uv * map.scale + map.offset);
            corner.uv = Vec2::new(uv.x, 1.0 - uv.y);
        }
    }
}

/// Stores equal corners once, in the order of first use, which suits the GPU's vertex fetch.
fn share_vertices(corners: impl Iterator<Item = Vertex>) -> (Vec<Vertex>, Vec<u32>) {
    let mut vertices = Vec::new();
    let mut index_of = HashMap::<[u32; 8], u32>::new();
    let indices = corners.map(|corner| {
        *index_of.entry(bytemuck::cast(corner)).or_insert_with(|| {
            vertices.push(corner);
            vertices.len() as u32 - 1
        })
    });
    let indices = indices.collect();
    (vertices, indices)
}
