//! What an import yields: indexed triangles, grouped by material.

use std::{ops::Range, rc::Rc};

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};

pub struct Model {
    pub vertices: Vec<Vertex>,
    /// Three per triangle, wound as in the file.
    pub indices: Vec<u32>,
    pub parts: Vec<Part>,
    pub materials: Vec<Material>,
    pub bounds: Bounds,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// From the top left, as Vulkan samples.
    pub uv: Vec2,
}

/// All the triangles of one material, so that each material is one draw.
pub struct Part {
    pub indices: Range<u32>,
    pub material: usize,
}

pub struct Material {
    pub name: String,
    /// Diffuse colour and opacity, which multiply the texture.
    pub color: Vec4,
    pub emissive: Vec3,
    /// Perceptual roughness, from 0 to 1.
    pub roughness: f32,
    pub texture: Option<Rc<Texture>>,
}

pub struct Texture {
    pub name: String,
    pub pixels: image::RgbaImage,
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    /// The smallest box that holds `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        points
            .into_iter()
            .map(|point| Self { min: point, max: point })
            .reduce(|a, b| Self { min: a.min.min(b.min), max: a.max.max(b.max) })
    }

    pub fn center(&self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    /// Of the sphere through the box's corners.
    pub fn radius(&self) -> f32 {
        self.min.distance(self.max) / 2.0
    }
}
