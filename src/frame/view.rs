//! The camera's matrices. The eye is their origin, so they hold no large numbers.

use glam::camera::rh::{proj::vulkan, view};
use glam::{DVec3, Mat4, UVec2, Vec2, Vec3, Vec4};

use crate::shaders::ViewUniforms;
use crate::shaders::common::{CEILING_DEPTH, CEILING_WIDTH, MAP_DEPTH};
use crate::world::{Pose, Trail};

pub const NEAR: f32 = 0.1;

#[derive(Clone, Copy)]
pub struct View {
    pub eye: DVec3,
    pub forward: Vec3,
    /// From the middle of the picture to its right and bottom edges, one metre from the eye.
    pub right: Vec3,
    pub down: Vec3,
    pub size: UVec2,
    /// How far the picture is shifted, in uv.
    pub jitter: Vec2,
    /// Without the jitter.
    pub clip_from_world: Mat4,
    pub height_above_ground: f32,
    pub trail: Trail,
}

impl View {
    /// `sample` numbers the frames that anti-aliasing averages; without it there is no jitter.
    pub fn new(pose: &Pose, aspect: f32, size: UVec2, sample: Option<u32>, ground: f64) -> Self {
        let forward = pose.forward.as_vec3();
        let right = forward.cross(Vec3::Y).normalize_or(Vec3::X);
        let up = right.cross(forward);
        let half_height = (pose.fov / 2.0).to_radians().tan();
        let projection = vulkan::perspective_infinite_reverse(pose.fov.to_radians(), aspect, NEAR);
        Self {
            eye: pose.eye,
            trail: pose.trail,
            forward,
            right: right * half_height * aspect,
            down: -up * half_height,
            size,
            jitter: sample.map_or(Vec2::ZERO, |sample| jitter_in_pixels(sample) / size.as_vec2()),
            clip_from_world: projection * view::look_to_mat4(Vec3::ZERO, forward, up),
            height_above_ground: (pose.eye.y - ground).max(0.0) as f32,
        }
    }

    pub fn pixel_angle(&self) -> f32 {
        2.0 * self.down.length() / self.size.y as f32
    }

    /// Metres from the minimap's middle to its edges: enough for the trail, and more the higher the eye is.
    pub fn map_reach(&self) -> Vec2 {
        const LEAST: f32 = 130.0;
        let farthest = self.trail.iter().map(|place| place.length()).fold(0.0, f32::max);
        let reach = Vec3::new(LEAST, 1.15 * farthest, self.height_above_ground).length().min(15_000.0);
        Vec2::new(reach * self.right.length() / self.down.length(), reach)
    }

    /// Straight down, with north at the top.
    pub fn map_uniforms(&self) -> ViewUniforms {
        let scale = self.map_reach().recip();
        view_uniforms(Mat4::from_cols(
            Vec4::X * scale.x,
            Vec4::Z / MAP_DEPTH,
            Vec4::Y * scale.y,
            Vec4::new(0.0, 0.0, 0.5, 1.0),
        ))
    }

    /// It moves in steps, so that the ceiling is seldom drawn again.
    pub fn ceiling_center(&self) -> DVec3 {
        const STEP: DVec3 = DVec3::new(20.0, 64.0, 20.0);
        (self.eye / STEP).round() * STEP
    }

    /// Straight up, so that the lowest thing is the nearest.
    pub fn ceiling_uniforms(&self) -> ViewUniforms {
        let [x, z] = [Vec4::X, Vec4::Y].map(|axis| axis * 2.0 / CEILING_WIDTH);
        let upwards = Mat4::from_cols(x, -Vec4::Z / CEILING_DEPTH, z, Vec4::new(0.0, 0.0, 0.5, 1.0));
        view_uniforms(upwards * Mat4::from_translation((self.eye - self.ceiling_center()).as_vec3()))
    }

    pub fn uniforms(&self) -> ViewUniforms {
        view_uniforms(Mat4::from_translation((2.0 * self.jitter).extend(0.0)) * self.clip_from_world)
    }
}

/// Planes by Gribb and Hartmann, "Fast Extraction of Viewing Frustum Planes", 2001.
pub(super) fn view_uniforms(clip_from_world: Mat4) -> ViewUniforms {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
    let normalize = |plane: Vec4| match plane.truncate().length() {
        // An infinite far plane holds everything.
        0.0 => Vec4::W * f32::MAX,
        length => plane / length,
    };
    ViewUniforms { clip_from_world, planes: [w + x, w - x, w + y, w - y, z, w - z].map(normalize) }
}

/// Roberts's R2 sequence, which starts in the middle of the pixel.
fn jitter_in_pixels(sample: u32) -> Vec2 {
    const STEP: Vec2 = Vec2::new(0.754_877_7, 0.569_840_3);
    (STEP * (sample % 64) as f32 + 0.5).fract() - 0.5
}
