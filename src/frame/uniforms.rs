//! From the world's state to the numbers that every shader reads.

use glam::{DMat3, DVec2, DVec3, EulerRot, IVec3, Mat4, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::shared::{GRASS_RANGE, TREE_RANGE};
use super::view::NEAR;
use super::{Frame, Knob, View};
use crate::shaders::common::{CLOUD_PERIOD, EYE_PERIOD, TIME_PERIOD};
use crate::shaders::{FrameUniforms, LandUniforms};
use crate::world::{Raster, World, compass};

/// Clouds drift this many times faster than the wind at the ground.
const WIND_ALOFT: f64 = 2.5;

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

/// For each metre, by Koschmieder's law: a contrast of 2% is the least that is seen.
pub fn extinction(visibility: f32) -> f32 {
    3.912 / visibility
}

pub fn frame_uniforms(frame: &Frame, previous: &View, noise_index: u32) -> FrameUniforms {
    let Frame { view, cascades, moment, settings, .. } = *frame;
    let scene = &frame.world.scene;
    let (eye_whole, eye_part) = split_position(view.eye);
    let wrap = |position: DVec3| position.rem_euclid(DVec3::splat(EYE_PERIOD.into())).as_vec3();
    let tilt = grain_tilt();
    let wind = scene.wind.direction() * scene.wind.speed;
    let under_clouds: DVec2 = view.eye.xz() - wind.as_dvec2() * WIND_ALOFT * moment.time;
    let clouds = scene.clouds.as_ref().filter(|_| settings.is_on("clouds"));
    let [first, second, third, fourth] = cascades.still.views;
    let key = moment.key_light();
    let range_of = |knob: &'static Knob, is_there: bool| {
        if is_there && settings.is_on(knob.effect()) { settings.get(knob) } else { 0.0 }
    };
    FrameUniforms {
        views: [first, second, third, fourth, view.uniforms(), view.map_uniforms(), view.ceiling_uniforms()],
        cascades: cascades.lookups,
        land: land_uniforms(frame.world),
        previous_clip_from_world: previous.clip_from_world
            * Mat4::from_translation((view.eye - previous.eye).as_vec3()),
        light_from_world: cascades.light_from_world,
        stars_from_world: Mat4::from_mat3(moment.world_from_stars.transpose().as_mat3()),
        tilt: Mat4::from_mat3(tilt.as_mat3()),
        ray_forward: view.forward,
        near: NEAR,
        ray_right: view.right,
        pixel_angle: view.pixel_angle(),
        picture_angle: view.pixel_angle() * view.size.y as f32 / frame.shared.targets.output.size().y as f32,
        ray_down: view.down,
        time: wrap_time(moment.time),
        eye_whole,
        altitude: view.eye.y as f32,
        eye_part,
        fog: if settings.is_on("fog") { moment.fog } else { 0.0 },
        wrapped_eye: wrap(view.eye),
        haze: scene.air.haze,
        tilted_eye: wrap(tilt * view.eye),
        darkness: moment.darkness(),
        sun_direction: moment.sun.direction,
        exposure: moment.exposure,
        moon_direction: moment.moon.direction,
        noise_index,
        moon_illuminance: moment.moon.illuminance,
        cascade_count: cascades.count,
        key_direction: key.direction,
        cloud_coverage: clouds.map_or(0.0, |clouds| clouds.coverage),
        key_illuminance: key.illuminance,
        cloud_base: clouds.map_or(0.0, |clouds| clouds.base),
        render_size: view.size.as_vec2(),
        jitter: view.jitter,
        wind,
        time_step: frame.time_step,
        grass_range: range_of(&GRASS_RANGE, scene.grass.is_some()),
        tree_range: range_of(&TREE_RANGE, scene.forest.is_some()),
        mist: scene
            .fog
            .as_ref()
            .filter(|_| settings.is_on("fog"))
            .and_then(|fog| fog.mist)
            .map_or(0.0, extinction),
        style: settings.style as u32,
        cloud_uv: (under_clouds / f64::from(CLOUD_PERIOD)).rem_euclid(DVec2::ONE).as_vec2(),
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
        (land.lowest, land.skirt) = (elevation.lowest, elevation.skirt() as f32);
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
