//! Wavefront OBJ, with its MTL libraries.
//!
//! tobj parses both, but it refuses, misreads or panics on much that exporters write, so it sees only mended
//! text. An OBJ file is streamed twice and never held whole: `lists` hands over its vertices and enforces
//! the limits, and then `faces` hands over its corners. `assemble` makes triangles of what `parser` collects.

mod assemble;
mod faces;
mod lists;
mod materials;
mod mtl;
mod normals;
mod parser;
mod polygons;
mod statement;
mod triangulate;

use std::path::Path;

use anyhow::Result;
use glam::DAffine3;

use super::{Importer, Model};

/// This many radii from the origin, an `f32` rounds positions by a thousandth of the model's size.
const MAX_OFFSET_RADII: f64 = 20_000.0;

pub fn load(importer: &mut Importer, path: &Path) -> Result<Model> {
    let (lists, faces) = parser::read(importer, path)?;
    let commas = lists.first_comma.map(|line| ("reading commas within numbers as decimal points", line));
    let mut warnings: Vec<_> = faces.warnings.into_iter().chain(commas).collect();
    warnings.sort_by_key(|&(_, line)| line);
    for (warning, line) in warnings {
        importer.warn_at(path, line, warning);
    }

    importer.report(0.6, "computing normals");
    let normals = normals::generate(&faces.polygons);
    importer.report(0.8, "making triangles");
    let definitions = materials::definitions(importer, path, &faces.libraries, &faces.materials);
    let mut mesh = assemble::mesh(importer, path, &faces.polygons, &normals, &definitions)?;
    if mesh.bounds.center().length() > MAX_OFFSET_RADII * mesh.bounds.radius() {
        importer.warn(path, "lies so far from its origin that detail is lost to rounding");
    }

    importer.report(0.95, "reading textures");
    let mut materials = Vec::new();
    for part in &mut mesh.levels[0].parts {
        let definition = &definitions[part.material];
        part.material = materials.len();
        materials.push(materials::load(importer, definition, !lists.colors.is_empty()));
    }
    Ok(Model::placed(mesh, materials, DAffine3::from_translation(lists.origin())))
}
