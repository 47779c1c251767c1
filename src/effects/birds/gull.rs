//! A gull with a wingspan of 1, flying towards -z, in two levels of detail.

use std::f32::consts::TAU;
use std::mem::offset_of;
use std::ops::Range;

use ash::vk::Format;
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use crate::gpu::VertexInput;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    position: Vec3,
    normal: Vec3,
    color: Vec3,
}

pub const INPUT: VertexInput = VertexInput {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, normal)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, color)),
    ],
};

const WHITE: Vec3 = Vec3::splat(0.8);
const GREY: Vec3 = Vec3::new(0.36, 0.39, 0.43);
const BLACK: Vec3 = Vec3::splat(0.025);
const YELLOW: Vec3 = Vec3::new(0.75, 0.48, 0.04);

/// From beak to tail: z, the height of the middle, half the width, half the height, and colour.
const BODY: [(f32, f32, f32, f32, Vec3); 9] = [
    (-0.225, -0.006, 0.0005, 0.0005, YELLOW),
    (-0.185, 0.002, 0.006, 0.008, YELLOW),
    (-0.180, 0.003, 0.009, 0.011, WHITE),
    (-0.150, 0.006, 0.022, 0.024, WHITE),
    (-0.110, -0.002, 0.027, 0.029, WHITE),
    (-0.030, -0.014, 0.044, 0.043, WHITE),
    (0.060, -0.010, 0.035, 0.032, WHITE),
    (0.130, 0.000, 0.022, 0.010, WHITE),
    (0.215, 0.002, 0.052, 0.001, WHITE),
];

/// From root to tip: x, the z of the leading and the trailing edge, and colour.
const WING: [(f32, f32, f32, Vec3); 6] = [
    (0.0, -0.055, 0.075, GREY),
    (0.035, -0.060, 0.070, GREY),
    (0.22, -0.090, 0.040, GREY),
    (0.37, -0.050, 0.052, GREY),
    (0.41, -0.030, 0.058, BLACK),
    (0.50, 0.055, 0.068, BLACK),
];

#[derive(Default)]
pub struct Gull {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
    pub near: Range<u32>,
    pub far: Range<u32>,
}

impl Gull {
    pub fn new() -> Self {
        let mut gull = Self::default();
        gull.add_body();
        gull.add_wings(&WING);
        gull.near = 0..gull.indices.len() as u32;
        // From afar, a long white root and an upright sheet stand in for the body.
        gull.add_profile();
        gull.add_wings(&[(0.0, -0.13, 0.14, WHITE), WING[2], (0.5, 0.03, 0.07, GREY * 0.3)]);
        gull.far = gull.near.end..gull.indices.len() as u32;
        gull
    }

    fn add_body(&mut self) {
        const SIDES: u32 = 6;
        let first = self.vertices.len() as u32;
        for (z, y, half_width, half_height, color) in BODY {
            for around in (0..=SIDES).map(|side| Vec2::from_angle(TAU * side as f32 / SIDES as f32)) {
                let position = Vec3::new(around.x * half_width, y + around.y * half_height, z);
                let normal = (around / Vec2::new(half_width, half_height)).normalize().extend(0.0);
                self.vertices.push(Vertex { position, normal, color });
            }
        }
        self.add_grid(first, SIDES + 1, false);
    }

    fn add_profile(&mut self) {
        let first = self.vertices.len() as u32;
        let corners = [(0.0, -0.2), (0.04, -0.04), (-0.06, -0.03), (0.0, 0.2)];
        self.vertices.extend(corners.map(|(y, z)| Vertex {
            position: Vec3::new(0.0, y, z),
            normal: Vec3::X,
            color: WHITE,
        }));
        self.add_grid(first, 2, false);
    }

    fn add_wings(&mut self, ribs: &[(f32, f32, f32, Vec3)]) {
        for side in [1.0, -1.0] {
            let first = self.vertices.len() as u32;
            for &(x, leading, trailing, color) in ribs {
                let edge = |z, y, lean| Vertex {
                    position: Vec3::new(side * x, y, z),
                    normal: Vec3::new(0.0, 0.97, lean),
                    color,
                };
                self.vertices.extend([edge(leading, 0.018, -0.25), edge(trailing, 0.008, 0.25)]);
            }
            self.add_grid(first, 2, side < 0.0);
        }
    }

    /// Joins the vertices from `first` on, which lie in rows of `row`.
    fn add_grid(&mut self, first: u32, row: u32, is_mirrored: bool) {
        for at in (first..self.vertices.len() as u32 - row).filter(|at| !(at - first + 1).is_multiple_of(row))
        {
            let (along, across) = if is_mirrored { (row, 1) } else { (1, row) };
            self.indices.extend([at, at + along, at + row + 1, at, at + row + 1, at + across]);
        }
    }
}
