//! From the world's state to the numbers that every shader reads.

use glam::{DMat3, DVec3, EulerRot, IVec3, Mat4, Vec2, Vec3, Vec4};

use super::{CameraView, Frame, View, Views};
use crate::shaders::common::{CAMERA_VIEW, EYE_PERIOD, MAX_VIEWS, TIME_PERIOD};
use crate::shaders::{EffectUniforms, FrameUniforms, LandUniforms, ViewUniforms};
use crate::world::{Raster, World, compass};

/// What effects add to a frame's uniforms, before anything is recorded.
pub struct Plan {
    /// A member for each `uniforms.glsl`, which stays zero unless its effect fills it in.
    pub effects: EffectUniforms,
    views: [ViewUniforms; MAX_VIEWS as usize],
    view_count: u32,
}

impl Plan {
    pub fn new(camera: &CameraView) -> Self {
        Self { effects: EffectUniforms::default(), views: [camera.uniforms(); _], view_count: 0 }
    }

    /// At most `MAX_LANES` of them, for `Frame::draw_views`.
    pub fn add_views(&mut self, views: impl IntoIterator<Item = (View, ViewUniforms)>) -> Views {
        let mut added = Views { first: self.view_count, ..Views::default() };
        for (view, uniforms) in views {
            assert!(self.view_count < CAMERA_VIEW, "effects want more views than `MAX_VIEWS`");
            (added.lanes[added.count as usize], self.views[self.view_count as usize]) = (view, uniforms);
            added.count += 1;
            self.view_count += 1;
        }
        added
    }
}

/// Whole metres and a remainder, which together lose nothing in 32 bits.
pub fn split_position(position: DVec3) -> (IVec3, Vec3) {
    (position.floor().as_ivec3(), (position - position.floor()).as_vec3())
}

pub fn wrap_time(time: f64) -> f32 {
    time.rem_euclid(TIME_PERIOD.into()) as f32
}

/// Into axes that no flat ground is parallel to, so that 3D noise does not repeat on it.
pub fn grain_tilt() -> DMat3 {
    DMat3::from_euler(EulerRot::XYZ, 0.6, 0.9, 0.4)
}

pub fn frame_uniforms(frame: &Frame, plan: &Plan, previous: &CameraView, noise_index: u32) -> FrameUniforms {
    let Frame { camera, moment, settings, targets, .. } = *frame;
    let (scene, staging) = (&frame.world.scene, &frame.world.staging);
    let (eye_whole, eye_part) = split_position(camera.eye);
    let wrap = |position: DVec3| position.rem_euclid(DVec3::splat(EYE_PERIOD.into())).as_vec3();
    let (tilt, key) = (grain_tilt(), moment.key_light());
    FrameUniforms {
        views: plan.views,
        land: land_uniforms(frame.world),
        previous_clip_from_world: previous.clip_from_world
            * Mat4::from_translation((camera.eye - previous.eye).as_vec3()),
        stars_from_world: Mat4::from_mat3(moment.world_from_stars.transpose().as_mat3()),
        tilt: Mat4::from_mat3(tilt.as_mat3()),
        ray_forward: camera.forward,
        near: camera.near,
        ray_right: camera.right,
        pixel_angle: camera.pixel_angle(),
        picture_angle: camera.pixel_angle() * camera.size.y as f32 / targets.output.size().y as f32,
        ray_down: camera.down,
        time: wrap_time(moment.time),
        eye_whole,
        altitude: ((camera.eye.y - staging.floor) * staging.air) as f32,
        eye_part,
        wrapped_eye: wrap(camera.eye),
        haze: scene.air.haze,
        tilted_eye: wrap(tilt * camera.eye),
        darkness: moment.darkness(),
        sun_direction: moment.sun.direction,
        exposure: moment.exposure,
        moon_direction: moment.moon.direction,
        noise_index,
        moon_illuminance: moment.moon.illuminance,
        key_direction: key.direction,
        key_illuminance: key.illuminance,
        render_size: camera.size.as_vec2(),
        jitter: camera.jitter,
        wind: scene.wind.direction() * scene.wind.speed,
        time_step: frame.time_step,
        style: settings.style as u32,
        air: staging.air as f32,
    }
}

fn footprint<T>(raster: &Raster<T>) -> Vec4 {
    (raster.corner.as_vec2(), raster.extent.as_vec2()).into()
}

fn land_uniforms(world: &World) -> LandUniforms {
    let scene = &world.scene;
    let mut land =
        LandUniforms { seed: scene.seed, has_sea: scene.water.is_some().into(), ..Default::default() };
    if let Some(terrain) = &scene.terrain {
        land.fjord = terrain.fjord.map_or(Vec2::ZERO, compass);
        (land.peaks, land.snow_line) = (terrain.peaks, terrain.snow_line);
    }
    if let Some(elevation) = world.ground.as_ref().and_then(|ground| ground.elevation.as_ref()) {
        (land.survey, land.peaks) = (footprint(&elevation.heights), elevation.highest.max(0.0));
        land.skirt = elevation.skirt() as f32;
        land.rim = std::array::from_fn(|four| Vec4::from_slice(&elevation.rim.as_flattened()[4 * four..]));
    }
    land.drape = world.drape.as_ref().map_or(Vec4::ZERO, footprint);
    if let Some(forest) = &scene.forest {
        land.tree_line = forest.tree_line;
        for (slot, clearing) in land.clearings.iter_mut().zip(scene.all_clearings()) {
            let strip = (clearing.to.unwrap_or(clearing.center) - clearing.center).round().as_ivec2();
            *slot = clearing
                .center
                .extend(clearing.radius)
                .round()
                .as_ivec3()
                .extend(strip.y << 16 | strip.x & 0xffff);
            land.clearing_count += 1;
        }
    }
    land
}
