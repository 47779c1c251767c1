//! Turns polygons into a mesh of triangles, sorted by material.

use std::path::Path;

use anyhow::{Result, anyhow};
use glam::{DVec3, Vec2, Vec3};

use super::mtl::{Definition, UvTransform};
use super::normals::Normals;
use super::polygons::{Polygons, face_normal};
use super::triangulate::triangulate;
use crate::geometry::weld::Welder;
use crate::geometry::{Importer, Mesh, Submesh, Vertex};

/// Each part's material is an index into `definitions`.
pub fn mesh(
    importer: &mut Importer,
    path: &Path,
    polygons: &Polygons,
    normals: &Normals,
    definitions: &[Definition],
) -> Result<Mesh> {
    let mut runs: Vec<_> = polygons.runs.iter().collect();
    runs.sort_by_key(|run| run.material);

    let (mut vertices, mut parts) = (Vec::with_capacity(polygons.points.len()), Vec::new());
    let mut indices = Vec::with_capacity(3 * (polygons.indices.len() - 2 * polygons.faces.len()));
    let mut welder = Welder::new(&mut vertices, polygons.points.len());
    let (mut outline, mut triangles) = (Vec::new(), Vec::new());
    let (mut first_empty, mut first_crossed) = (None, None);
    let mut last_normal = None;
    for runs in runs.chunk_by(|a, b| a.material == b.material) {
        let (start, material) = (indices.len() as u32, runs[0].material);
        let uv_transform = definitions[material].uv_transform();
        for face in runs.iter().flat_map(|run| run.faces.clone()) {
            let (line, first_corner) = (polygons.faces[face].line, polygons.corners(face).start);
            polygons.face_positions(face, &mut outline);
            let written = |corner: usize| polygons.vertices[polygons.indices[corner] as usize];
            let lacks_normal = polygons.corners(face).any(|corner| written(corner).normal == Vec3::ZERO);
            if lacks_normal || outline.len() > 3 || last_normal.is_none() {
                // A sliver has no normal of its own, but it closes a crack between its neighbours.
                last_normal = face_normal(&outline).or(last_normal);
            }
            let normal = last_normal.unwrap_or(DVec3::Y);
            let is_covered = triangulate(&outline, normal, &mut triangles)
                .map_err(|error| anyhow!("{}:{line}: {error}", path.display()))?;
            if triangles.is_empty() {
                first_empty.get_or_insert(line);
            } else if !is_covered {
                first_crossed.get_or_insert(line);
            }
            for corner in triangles.as_flattened().iter().map(|nth| first_corner + nth) {
                let generated = || normals.at(corner).unwrap_or(normal.as_vec3());
                indices.push(
                    welder.add(polygons.point(corner), vertex(written(corner), generated, uv_transform)),
                );
            }
        }
        if indices.len() as u32 > start {
            parts.push(Submesh { indices: start..indices.len() as u32, material });
        }
    }
    if let Some(line) = first_empty {
        importer.warn_at(path, line, "ignoring faces with no area");
    }
    if let Some(line) = first_crossed {
        importer.warn_at(path, line, "faces that cross themselves may look wrong");
    }
    vertices.shrink_to_fit();
    last_normal
        .and(Mesh::new(vertices, indices, parts))
        .ok_or_else(|| anyhow!("{}: no face has any area", path.display()))
}

fn vertex(written: Vertex, generated: impl Fn() -> Vec3, uv_transform: UvTransform) -> Vertex {
    let normal = if written.normal == Vec3::ZERO { generated() } else { written.normal };
    let uv = written.uv * uv_transform.scale + uv_transform.offset;
    Vertex {
        // Adding zero turns -0 into +0, so that equal normals have equal bits.
        normal: normal + 0.0,
        // OBJ starts at the bottom left, and Vulkan at the top left.
        uv: Vec2::new(uv.x, 1.0 - uv.y),
        ..written
    }
}
