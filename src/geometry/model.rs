//! What an import or a shape yields: indexed triangle meshes, and the nodes that place them.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec3, Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::{Animation, Extras, Fixture, Lamp, Lens, Material, Posing};

/// Levels of detail (LODs) of one mesh, counting the full mesh.
pub const MAX_LODS: usize = 8;

#[derive(Default)]
pub struct Model {
    pub meshes: Vec<Mesh>,
    /// Never empty. A file's tree of nodes, flattened.
    pub nodes: Vec<Node>,
    /// Only those that faces use.
    pub materials: Vec<Material>,
    /// The one that was asked for. Without it, skins and morph targets have been applied once and for all.
    pub animation: Option<Animation>,
    /// Of all that the file has.
    pub animation_names: Vec<String>,
    pub lamps: Vec<Fixture<Lamp>>,
    pub lenses: Vec<Fixture<Lens>>,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub mesh: usize,
    pub transform: DAffine3,
    /// If the animation moves it, which happens within `transform`.
    pub posing: Option<Posing>,
}

#[derive(Serialize, Deserialize)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Three for each triangle, anticlockwise from the front, for all levels.
    pub indices: Vec<u32>,
    /// Never empty; the finest first.
    pub levels: Vec<Lod>,
    pub bounds: Bounds,
    pub extras: Extras,
}

/// A level of detail. Every level of a mesh has the same parts in the same order, though some may be empty,
/// and each part's indices begin where those of the one before end.
#[derive(Serialize, Deserialize)]
pub struct Lod {
    /// Geometric error: its greatest distance from the full mesh, in the mesh's units.
    pub error: f32,
    pub parts: Vec<Submesh>,
}

/// A submesh: all of a mesh's triangles that have one material, so that each material is one draw.
#[derive(Clone, Serialize, Deserialize)]
pub struct Submesh {
    pub indices: Range<u32>,
    pub material: usize,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable, Serialize, Deserialize)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// From the top left, as Vulkan samples.
    pub uv: Vec2,
    /// Multiplies the material's colour. The square root of linear light, so that eight bits are enough;
    /// alpha is linear.
    pub color: [u8; 4],
}

/// An axis-aligned bounding box (AABB).
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Model {
    /// One mesh at the origin.
    pub fn of(mesh: Mesh, materials: Vec<Material>) -> Self {
        Self::placed(mesh, materials, DAffine3::IDENTITY)
    }

    pub fn placed(mesh: Mesh, materials: Vec<Material>, transform: DAffine3) -> Self {
        let nodes = vec![Node { mesh: 0, transform, posing: None }];
        Self { meshes: vec![mesh], nodes, materials, ..Self::default() }
    }
}

impl Mesh {
    /// At full detail only; `None` without vertices.
    pub fn new(vertices: Vec<Vertex>, indices: Vec<u32>, parts: Vec<Submesh>) -> Option<Self> {
        let bounds = Bounds::around(vertices.iter().map(|vertex| vertex.position.as_dvec3()))?;
        Some(Self {
            vertices,
            indices,
            levels: vec![Lod { error: 0.0, parts }],
            bounds,
            extras: Extras::default(),
        })
    }

    /// At full detail.
    pub fn triangles(&self) -> &[[u32; 3]] {
        let parts = &self.levels[0].parts;
        let (start, end) = (parts[0].indices.start, parts[parts.len() - 1].indices.end);
        self.indices[start as usize..end as usize].as_chunks().0
    }
}

impl Vertex {
    pub const WHITE: [u8; 4] = [255; 4];
}

impl Bounds {
    /// The smallest box that holds `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        points.into_iter().map(Self::at).reduce(Self::union)
    }

    pub fn at(point: DVec3) -> Self {
        Self { min: point, max: point }
    }

    pub fn grown(self, margin: DVec3) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The AABB of this box after `transform`.
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        let center = transform.transform_point3(self.center());
        let half = transform.matrix3.abs() * (self.max - self.min) / 2.0;
        Self { min: center - half, max: center + half }
    }

    pub fn center(&self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    /// Of the sphere through the box's corners.
    pub fn radius(&self) -> f64 {
        self.min.distance(self.max) / 2.0
    }
}
