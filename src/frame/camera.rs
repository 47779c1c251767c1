//! The camera's matrices. The eye is their origin, so they hold no large numbers.

use glam::camera::rh::{proj::vulkan, view};
use glam::{DVec3, Mat4, UVec2, Vec2, Vec3};

use super::view_uniforms;
use crate::shaders::ViewUniforms;
use crate::world::{Pose, Trail};

#[derive(Clone, Copy)]
pub struct CameraView {
    pub eye: DVec3,
    pub forward: Vec3,
    /// From the middle of the picture to its right and bottom edges, one metre from the eye.
    pub right: Vec3,
    pub down: Vec3,
    pub near: f32,
    pub size: UVec2,
    /// How far the picture is shifted, in uv.
    pub jitter: Vec2,
    /// Without the jitter.
    pub clip_from_world: Mat4,
    pub height_above_ground: f32,
    pub trail: Trail,
}

impl CameraView {
    /// `jitter` is in pixels.
    pub fn new(pose: &Pose, aspect: f32, size: UVec2, jitter: Vec2, ground: f64) -> Self {
        let forward = pose.forward.as_vec3();
        let right = forward.cross(pose.up.as_vec3()).normalize_or(Vec3::X);
        let up = right.cross(forward);
        let half_height = (pose.fov / 2.0).to_radians().tan();
        let projection = vulkan::perspective_infinite_reverse(pose.fov.to_radians(), aspect, pose.near);
        Self {
            eye: pose.eye,
            trail: pose.trail,
            forward,
            right: right * half_height * aspect,
            down: -up * half_height,
            near: pose.near,
            size,
            jitter: jitter / size.as_vec2(),
            clip_from_world: projection * view::look_to_mat4(Vec3::ZERO, forward, up),
            height_above_ground: (pose.eye.y - ground).max(0.0) as f32,
        }
    }

    pub fn pixel_angle(&self) -> f32 {
        2.0 * self.down.length() / self.size.y as f32
    }

    pub fn uniforms(&self) -> ViewUniforms {
        view_uniforms(Mat4::from_translation((2.0 * self.jitter).extend(0.0)) * self.clip_from_world)
    }
}
