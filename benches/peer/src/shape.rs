//! Work on meshes at load time: merging, cutting into tiles and simplifying.

use std::collections::BTreeMap;

use bevy::{
    asset::RenderAssetUsages,
    mesh::{Indices, PrimitiveTopology, VertexAttributeValues},
    prelude::*,
};
use meshopt::{SimplifyOptions, VertexDataAdapter};

/// Each level of detail aims for this share of the triangles of the level before.
const LEVEL_SHARE: f32 = 0.7;
/// Below this, the simplifier shrinks a tree by far more than the error that it reports.
const FEWEST_TRIANGLES: usize = 40;

#[derive(Clone, Default)]
pub struct Shape {
    positions: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    /// Empty when absent, as is `colours`.
    uvs: Vec<[f32; 2]>,
    colours: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

impl Shape {
    /// `None` unless the mesh is indexed triangles with normals.
    pub fn from_mesh(mesh: &Mesh) -> Option<Self> {
        if mesh.primitive_topology() != PrimitiveTopology::TriangleList {
            return None;
        }
        Some(Self {
            positions: mesh.attribute(Mesh::ATTRIBUTE_POSITION)?.as_float3()?.to_vec(),
            normals: mesh.attribute(Mesh::ATTRIBUTE_NORMAL)?.as_float3()?.to_vec(),
            uvs: match mesh.attribute(Mesh::ATTRIBUTE_UV_0) {
                Some(VertexAttributeValues::Float32x2(uvs)) => uvs.clone(),
                _ => Vec::new(),
            },
            colours: Vec::new(),
            indices: mesh.indices()?.iter().map(|index| index as u32).collect(),
        })
    }

    /// The mesh, with `origin` as its origin.
    pub fn to_mesh(&self, origin: Vec3) -> Mesh {
        let positions: Vec<Vec3> = self.points().map(|point| point - origin).collect();
        let mut mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals.clone())
            .with_inserted_indices(Indices::U32(self.indices.clone()));
        if !self.uvs.is_empty() {
            mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs.clone());
        }
        if !self.colours.is_empty() {
            mesh.insert_attribute(Mesh::ATTRIBUTE_COLOR, self.colours.clone());
        }
        mesh
    }

    pub fn triangles(&self) -> usize {
        self.indices.len() / 3
    }

    fn points(&self) -> impl Iterator<Item = Vec3> {
        self.positions.iter().copied().map(Vec3::from)
    }

    /// The centre and the size of the bounding box.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let low = self.points().fold(Vec3::MAX, Vec3::min);
        let high = self.points().fold(Vec3::MIN, Vec3::max);
        (low.midpoint(high), high - low)
    }

    /// Adds the triangles of `other`, in one vertex colour and without UVs.
    pub fn append(&mut self, other: &Self, colour: LinearRgba) {
        let first = self.positions.len() as u32;
        self.positions.extend(&other.positions);
        self.normals.extend(&other.normals);
        self.colours.resize(self.positions.len(), colour.to_f32_array());
        self.indices.extend(other.indices.iter().map(|index| first + index));
    }

    /// Only the given triangles and their vertices, ordered for the vertex cache.
    pub fn subset(&self, indices: &[u32]) -> Self {
        fn pick<T: Copy>(values: &[T], kept: &[u32]) -> Vec<T> {
            kept.iter().filter_map(|&i| values.get(i as usize).copied()).collect()
        }
        let mut indices = meshopt::optimize_vertex_cache(indices, self.positions.len());
        let all: Vec<u32> = (0..self.positions.len() as u32).collect();
        let kept = meshopt::optimize_vertex_fetch(&mut indices, &all);
        Self {
            positions: pick(&self.positions, &kept),
            normals: pick(&self.normals, &kept),
            uvs: pick(&self.uvs, &kept),
            colours: pick(&self.colours, &kept),
            indices,
        }
    }

    pub fn optimized(&self) -> Self {
        self.subset(&self.indices)
    }

    /// Replaces the normals by smooth ones that fit the triangles as they are now.
    pub fn refit_normals(&mut self) {
        let mut sums = vec![Vec3::ZERO; self.positions.len()];
        for triangle in self.indices.chunks_exact(3) {
            let [a, b, c] = [0, 1, 2].map(|k| Vec3::from(self.positions[triangle[k] as usize]));
            for &corner in triangle {
                sums[corner as usize] += (b - a).cross(c - a);
            }
        }
        for (normal, sum) in self.normals.iter_mut().zip(sums) {
            *normal = sum.normalize_or(Vec3::from(*normal)).into();
        }
    }

    /// Sorts the triangles into squares of the given side, seen from above.
    pub fn tiles(&self, side: f32) -> Vec<Self> {
        let mut tiles = BTreeMap::<[i32; 2], Vec<u32>>::new();
        for triangle in self.indices.chunks_exact(3) {
            let corners = triangle.iter().map(|&i| Vec3::from(self.positions[i as usize]));
            let cell = (corners.sum::<Vec3>().xz() / (3.0 * side)).floor().as_ivec2();
            tiles.entry(cell.to_array()).or_default().extend(triangle);
        }
        tiles.values().map(|indices| self.subset(indices)).collect()
    }

    /// Ever coarser versions, each with its error in metres. Open borders stay in
    /// place, so neighbouring tiles meet whatever their levels.
    pub fn simplified(&self) -> Vec<(Self, f32)> {
        let bytes = meshopt::typed_to_bytes(&self.positions);
        let vertices =
            VertexDataAdapter::new(bytes, size_of::<[f32; 3]>(), 0).expect("positions are tightly packed");
        let options = SimplifyOptions::ErrorAbsolute | SimplifyOptions::LockBorder;
        let mut levels = Vec::new();
        let (mut triangles, mut worst) = (self.triangles(), 0.0_f32);
        loop {
            let aim = (triangles as f32 * LEVEL_SHARE) as usize;
            if aim < FEWEST_TRIANGLES {
                return levels;
            }
            let mut error = 0.0;
            let indices =
                meshopt::simplify(&self.indices, &vertices, aim * 3, f32::MAX, options, Some(&mut error));
            if indices.is_empty() || indices.len() / 3 > aim.midpoint(triangles) {
                return levels;
            }
            (triangles, worst) = (indices.len() / 3, worst.max(error));
            levels.push((self.subset(&indices), worst));
        }
    }
}
