//! The shapes that plants are built from: sprays of foliage, tapering limbs, and curved sheets.

use std::f32::consts::TAU;
use std::mem::offset_of;
use std::ops::Range;

use ash::vk::Format;
use bytemuck::{Pod, Zeroable};
use glam::{FloatExt, Vec2, Vec3};

use crate::gpu::VertexInput;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv_layer: Vec3,
    /// The share of the sky that the rest of its plant leaves it.
    pub openness: f32,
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
pub struct PlantMesh {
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

/// How a limb is covered.
#[derive(Clone, Copy)]
pub struct Skin {
    pub layer: u32,
    /// Times that the texture repeats around it, and along a unit of its length.
    pub repeats: Vec2,
    /// At its start and at its end.
    pub openness: (f32, f32),
}

impl PlantMesh {
    /// The indices of what `grow` adds.
    pub fn part(&mut self, grow: impl FnOnce(&mut Self)) -> Range<u32> {
        let first = self.indices.len() as u32;
        grow(self);
        first..self.indices.len() as u32
    }

    pub fn positions(&self, part: &Range<u32>) -> impl Iterator<Item = Vec3> {
        let indices = &self.indices[part.start as usize..part.end as usize];
        indices.iter().map(|&index| self.vertices[index as usize].position)
    }

    /// Four triangles if `is_fine`, which lets it sag; else two. Their fronts face up.
    pub fn add_spray(&mut self, spray: &Spray, is_fine: bool) {
        /// What hangs at its sides lies in its own shade.
        const SIDE_OPENNESS: f32 = 0.75;
        let first = self.vertices.len() as u32;
        let side = spray.side * (spray.tip - spray.root).cross(spray.side).y.signum();
        let shoulder = spray.root.lerp(spray.tip, SPRAY_SHOULDER) - Vec3::Y * spray.sag;
        let drop = Vec3::Y * spray.hang * side.length();
        let (inner, outer) = spray.openness;
        let middle = inner.lerp(outer, SPRAY_SHOULDER);
        let sideways = side.normalize() * 0.6;
        let corners = [
            (spray.root, Vec2::new(0.5, 0.0), Vec3::ZERO, inner),
            (shoulder - side - drop, Vec2::new(0.0, SPRAY_SHOULDER), -sideways, middle * SIDE_OPENNESS),
            (spray.tip, Vec2::new(0.5, 1.0), Vec3::ZERO, outer),
            (shoulder + side - drop, Vec2::new(1.0, SPRAY_SHOULDER), sideways, middle * SIDE_OPENNESS),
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
    pub fn add_limb(&mut self, joints: &[(Vec3, f32)], sides: u32, skin: Skin) {
        let (start, last) = (joints[0].0, joints.len() as u32 - 1);
        let (u, v) = (joints[last as usize].0 - start).normalize().any_orthonormal_pair();
        self.add_grid([sides, last], |side, joint| {
            let ((center, radius), around) = (joints[joint as usize], side as f32 / sides as f32);
            let normal = u * (TAU * around).cos() + v * (TAU * around).sin();
            let uv_layer =
                (Vec2::new(around, center.distance(start)) * skin.repeats).extend(skin.layer as f32);
            let openness = skin.openness.0.lerp(skin.openness.1, joint as f32 / last as f32);
            Vertex { position: center + normal * radius, normal, uv_layer, openness }
        });
    }

    /// A smooth sheet of so many quads across and along. Both closures take a point of the unit square; `dress` also
    /// takes its position, and gives its texture coordinates with their layer, and its openness.
    pub fn add_sheet(
        &mut self,
        quads: [u32; 2],
        shape: impl Fn(Vec2) -> Vec3,
        dress: impl Fn(Vec2, Vec3) -> (Vec3, f32),
    ) {
        const STEP: f32 = 0.01;
        self.add_grid(quads, |column, row| {
            let at = Vec2::new(column as f32 / quads[0] as f32, row as f32 / quads[1] as f32);
            // Just inside its ends, which may be poles.
            let near = at.with_y(at.y.clamp(STEP, 1.0 - STEP));
            let [across, along] =
                [Vec2::X, Vec2::Y].map(|axis| shape(near + axis * STEP) - shape(near - axis * STEP));
            let position = shape(at);
            let (uv_layer, openness) = dress(at, position);
            Vertex { position, normal: across.cross(along).normalize_or(Vec3::Y), uv_layer, openness }
        });
    }

    fn add_grid(&mut self, [columns, rows]: [u32; 2], vertex: impl Fn(u32, u32) -> Vertex) {
        let (first, stride) = (self.vertices.len() as u32, columns + 1);
        self.vertices.extend((0..stride * (rows + 1)).map(|index| vertex(index % stride, index / stride)));
        for at in (0..columns * rows).map(|quad| first + quad / columns * stride + quad % columns) {
            for triangle in [[at, at + 1, at + stride + 1], [at, at + stride + 1, at + stride]] {
                let [a, b, c] = triangle.map(|index| self.vertices[index as usize].position);
                // At a pole, one triangle of each quad has no area.
                if a.distance(b).min(b.distance(c)).min(c.distance(a)) > 1e-6 {
                    self.indices.extend(triangle);
                }
            }
        }
    }
}
