//! The two things that trees are built from: tapering limbs, and sprays of foliage.

use std::f32::consts::TAU;
use std::mem::offset_of;

use ash::vk::Format;
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use crate::gpu::VertexInput;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    normal: Vec3,
    uv_layer: Vec3,
    openness: f32,
}

pub const INPUT: VertexInput = VertexInput {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, normal)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, uv_layer)),
        (Format::R32_SFLOAT, offset_of!(Vertex, openness)),
    ],
};

/// A spray is a kite in its texture, widest this far from its root.
pub const SPRAY_SHOULDER: f32 = 0.55;

#[derive(Default)]
pub struct TreeMesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

/// A branch with its foliage: a kite whose halves hang from its spine, so that it has body from every side.
#[derive(Clone, Copy)]
pub struct Spray {
    pub root: Vec3,
    pub tip: Vec3,
    /// From the spine to the side of the kite, before that hangs.
    pub side: Vec3,
    /// How far the sides hang, as a share of their width.
    pub hang: f32,
    /// How far the spine sags at the shoulder.
    pub sag: f32,
    /// The crown's normal here, which lights the spray as part of a whole.
    pub outward: Vec3,
    /// At the root and at the tip.
    pub openness: (f32, f32),
    pub layer: u32,
}

impl TreeMesh {
    /// Four triangles if `is_fine`, which lets it sag; else two.
    pub fn add_spray(&mut self, spray: &Spray, is_fine: bool) {
        let first = self.vertices.len() as u32;
        let shoulder = spray.root.lerp(spray.tip, SPRAY_SHOULDER) - Vec3::Y * spray.sag;
        let drop = Vec3::Y * spray.hang * spray.side.length();
        let (inner, outer) = spray.openness;
        let middle = inner + (outer - inner) * 0.7;
        let sideways = spray.side.normalize() * 0.45;
        let corners = [
            (spray.root, Vec2::new(0.5, 0.0), Vec3::ZERO, inner),
            (shoulder - spray.side - drop, Vec2::new(0.0, SPRAY_SHOULDER), -sideways, middle * 0.85),
            (spray.tip, Vec2::new(0.5, 1.0), Vec3::ZERO, outer),
            (shoulder + spray.side - drop, Vec2::new(1.0, SPRAY_SHOULDER), sideways, middle * 0.85),
            (shoulder, Vec2::new(0.5, SPRAY_SHOULDER), Vec3::Y * 0.4, middle),
        ];
        self.vertices.extend(corners[..if is_fine { 5 } else { 4 }].iter().map(
            |&(position, uv, lean, openness)| {
                let (normal, uv_layer) = ((spray.outward + lean).normalize(), uv.extend(spray.layer as f32));
                Vertex { position, normal, uv_layer, openness }
            },
        ));
        let triangles: &[u32] =
            if is_fine { &[0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4] } else { &[0, 1, 2, 0, 2, 3] };
        self.indices.extend(triangles.iter().map(|corner| first + corner));
    }

    /// A tube through `joints`, each a point and a radius.
    pub fn add_limb(&mut self, joints: &[(Vec3, f32)], sides: u32, layer: u32) {
        /// Times that bark repeats along a limb as long as the tree is tall.
        const BARK_REPEATS: f32 = 14.0;
        let first = self.vertices.len() as u32;
        let start = joints[0].0;
        let (u, v) = (joints[joints.len() - 1].0 - start).normalize().any_orthonormal_pair();
        for &(center, radius) in joints {
            // The crown hides more of the sky the higher one climbs into it.
            let openness = (0.95 - 1.5 * center.y).clamp(0.3, 0.9);
            for around in (0..=sides).map(|side| side as f32 / sides as f32) {
                let normal = u * (TAU * around).cos() + v * (TAU * around).sin();
                let uv_layer = Vec3::new(around, center.distance(start) * BARK_REPEATS, layer as f32);
                self.vertices.push(Vertex { position: center + normal * radius, normal, uv_layer, openness });
            }
        }
        let row = sides + 1;
        for at in (0..joints.len() as u32 - 1)
            .flat_map(|joint| (0..sides).map(move |side| first + joint * row + side))
        {
            self.indices.extend([at, at + 1, at + row + 1, at, at + row + 1, at + row]);
        }
    }
}
