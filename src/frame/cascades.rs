//! Where the shadow cascades lie. Each is the sphere around a slice of the view, so turning changes no size.

use glam::{DMat3, DVec3, Mat4, UVec2, Vec3};

use super::view::view_uniforms;
use super::{Knob, Settings, View};
use crate::gpu::Commands;
use crate::shaders::common::MAX_CASCADES;
use crate::shaders::{CascadeUniforms, ViewUniforms};
use crate::world::World;

pub static SIZE: Knob = Knob::quality(
    "shadows.size",
    "Texels across each cascade",
    128.0..=4096.0,
    [640.0, 800.0, 1536.0, 2048.0, 4096.0],
)
.whole();
pub static COUNT: Knob =
    Knob::quality("shadows.cascades", "Cascades", 1.0..=4.0, [1.0, 3.0, 4.0, 4.0, 4.0]).whole();
pub static DISTANCE: Knob = Knob::quality(
    "shadows.distance",
    "Metres from the eye that the cascades reach; mountains shade all distances",
    20.0..=4000.0,
    [150.0, 450.0, 1200.0, 1600.0, 1600.0],
);

/// Each cascade reaches this many times as far as the one before.
const GROWTH: f64 = 3.6;
/// Where cascades blend, one is read this much nearer than it begins.
const OVERLAP: f64 = 1.13;
/// Metres towards the light in which casters still count.
const CASTER_ROOM: f64 = 400.0;
/// Texels kept free for snapping, offsets and filtering.
const BORDER: f64 = 6.0;
const COLUMNS: u32 = 2;

#[derive(Default)]
pub struct Cascades {
    pub count: u32,
    size: u32,
    centers: [DVec3; MAX_CASCADES as usize],
    pub(super) light_from_world: Mat4,
    pub(super) views: [ViewUniforms; MAX_CASCADES as usize],
    pub(super) lookups: [CascadeUniforms; MAX_CASCADES as usize],
}

pub(super) fn atlas_size(settings: &Settings) -> UVec2 {
    let count = settings.whole(&COUNT);
    UVec2::new(count.min(COLUMNS), count.div_ceil(COLUMNS)) * settings.whole(&SIZE)
}

/// Metres from the eye beyond which a tree's shadow is too far away to matter: to the corners of a wide view,
/// and a long shadow further.
pub fn caster_range(settings: &Settings) -> f32 {
    1.3 * settings.get(&DISTANCE) + 100.0
}

impl Cascades {
    /// Without land or sea, nothing outside the objects' sphere can receive a shadow.
    pub fn receivers(world: &World) -> Option<(DVec3, f64)> {
        let scene = &world.scene;
        let has_more =
            scene.terrain.is_some() || scene.water.is_some() || scene.flocks.len() + scene.emitters.len() > 0;
        world.object_bounds.filter(|_| !has_more && world.actors.iter().all(|actor| !actor.moves))
    }

    pub fn update(
        &mut self,
        settings: &Settings,
        view: &View,
        to_light: Vec3,
        receivers: Option<(DVec3, f64)>,
        is_cut: bool,
    ) {
        let axes = light_axes(to_light);
        let (most, distance) = (settings.whole(&COUNT), f64::from(settings.get(&DISTANCE)));
        self.size = settings.whole(&SIZE);
        self.light_from_world = Mat4::from_mat3(axes.transpose().as_mat3());
        if is_cut {
            self.centers = Default::default();
        }

        let mut near = 0.0;
        for index in 0..most {
            let reach = distance / GROWTH.powi((most - 1 - index) as i32);
            let slice = slice_sphere(view, near / OVERLAP, reach);
            let everything = receivers.filter(|&(_, radius)| radius < slice.1);
            self.count = index + 1;
            self.place(view.eye, axes, everything.unwrap_or(slice), atlas_size(settings));
            if everything.is_none() {
                self.cull_to_slice(view, axes, [near / OVERLAP, reach]);
            }
            self.lookups[index as usize].reach = if everything.is_some() { distance } else { reach } as f32;
            if everything.is_some() {
                break;
            }
            near = reach;
        }
        // Shaders need not know how many there are.
        let last = self.lookups[self.count as usize - 1];
        self.lookups[self.count as usize..].fill(last);
    }

    /// Calls `draw` with each cascade's number, with the viewport on its part of the atlas.
    pub fn for_each(&self, cmd: &mut Commands, mut draw: impl FnMut(&mut Commands, u32)) {
        for index in 0..self.count {
            draw(cmd.viewport(self.corner(index), UVec2::splat(self.size)), index);
        }
    }

    fn corner(&self, index: u32) -> UVec2 {
        UVec2::new(index % COLUMNS, index / COLUMNS) * self.size
    }

    /// Draws the latest cascade's sides in to the slice, which fills only a part of the sphere around it.
    fn cull_to_slice(&mut self, view: &View, axes: DMat3, depths: [f64; 2]) {
        let index = self.count as usize - 1;
        let margin = BORDER as f32 * self.lookups[index].texel_metres;
        let rays = [view.right + view.down, view.right - view.down]
            .map(|side| [view.forward + side, view.forward - side]);
        let normals = [axes.x_axis, -axes.x_axis, axes.y_axis, -axes.y_axis].map(DVec3::as_vec3);
        for (plane, normal) in self.views[index].planes.iter_mut().zip(normals) {
            let corners = rays
                .as_flattened()
                .iter()
                .flat_map(|&ray| depths.map(|depth| normal.dot(ray) * depth as f32));
            *plane = normal.extend(margin - corners.fold(f32::MAX, f32::min));
        }
    }

    /// Fits the latest cascade around a sphere.
    fn place(&mut self, eye: DVec3, axes: DMat3, (wanted, radius): (DVec3, f64), atlas: UVec2) {
        let index = self.count as usize - 1;
        let texel = 2.0 * radius / (f64::from(self.size) - 2.0 * BORDER);
        let half_width = texel * f64::from(self.size) / 2.0;

        // Moving by whole texels keeps edges still. Moving from the last place, not from the origin,
        // keeps them still under a turning sun too.
        let center = &mut self.centers[index];
        *center += axes * ((axes.transpose() * (wanted - *center) / texel).round() * texel);

        let room = CASTER_ROOM.min(30.0 * radius);
        let scale = DVec3::new(half_width, half_width, 2.0 * half_width + room).recip();
        let offset = (axes.transpose() * (eye - *center) + DVec3::Z * half_width) * scale;
        let (scale, offset) = (scale.as_vec3(), offset.as_vec3());
        self.views[index] =
            view_uniforms(Mat4::from_translation(offset) * Mat4::from_scale(scale) * self.light_from_world);

        let to_uv = (0.5 * self.size as f32 / atlas.as_vec2()).extend(1.0);
        let middle = (self.corner(index as u32).as_vec2() + 0.5 * self.size as f32) / atlas.as_vec2();
        let offset = offset * to_uv + middle.extend(0.0);
        self.lookups[index] =
            CascadeUniforms { scale: scale * to_uv, offset, texel_metres: texel as f32, reach: 0.0 };
    }
}

/// z points at the light.
fn light_axes(to_light: Vec3) -> DMat3 {
    let z = to_light.as_dvec3().normalize();
    let x = DVec3::Y.cross(z).normalize_or(DVec3::X);
    DMat3::from_cols(x, z.cross(x), z)
}

/// The smallest sphere around the view between two depths.
fn slice_sphere(view: &View, near: f64, far: f64) -> (DVec3, f64) {
    // Rounded, or the last bits of the camera's axes would change the texels' size as it turns.
    let spread = (f64::from((view.right + view.down).length_squared()) * 256.0 + 0.5).round() / 256.0;
    let depth = far.min(0.5 * (near + far) * (1.0 + spread));
    (view.eye + view.forward.as_dvec3() * depth, ((far - depth).powi(2) + far * far * spread).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frame::Preset;
    use crate::world::{Pose, Scene};

    #[test]
    fn a_point_keeps_its_place_within_a_texel_as_the_camera_moves_far_from_the_origin() {
        let settings = Settings::new(&[&SIZE, &COUNT, &DISTANCE], &[], Preset::High, &Scene::default());
        let point = DVec3::new(500_000.3, 12.0, -500_000.7);
        let mut cascades = Cascades::default();
        let mut within_texel = |step: u32| {
            let turn = f64::from(step) * 0.37;
            let forward = DVec3::new(turn.cos(), -0.2, turn.sin()).normalize();
            let pose =
                Pose { eye: point - forward * (5.0 + turn), forward, fov: 50.0, trail: Default::default() };
            let view = View::new(&pose, 1.6, UVec2::new(160, 100), None, 0.0);
            cascades.update(&settings, &view, Vec3::new(0.5, 0.4, 0.2).normalize(), None, step == 0);
            let clip = cascades.views[0].clip_from_world.project_point3((point - pose.eye).as_vec3());
            assert!(clip.abs().max_element() < 1.0 && clip.z > 0.0);
            clip.truncate() * cascades.size as f32 / 2.0
        };
        let first = within_texel(0);
        for step in 1..20 {
            let moved = within_texel(step) - first;
            assert!((moved - moved.round()).length() < 0.01, "step {step}: {moved}");
        }
    }
}
