//! Where the shadow cascades lie, and which parts of them the still and the moving casters are drawn into.

mod casting;
mod slice;
mod upkeep;
mod window;

use glam::{DMat3, DVec3, IVec2, Mat4, UVec2, Vec3, Vec3Swizzles};

use self::casting::COLUMNS;
pub use self::casting::Casting;
use self::slice::{Slice, slices};
use self::upkeep::{Area, Work};
use self::window::{BORDER, Window};
use super::view::view_uniforms;
use super::{Knob, Settings, View};
use crate::shaders::common::MAX_CASCADES;
use crate::shaders::{CascadeUniforms, ViewUniforms};
use crate::world::World;

pub static SIZE: Knob = Knob::quality(
    "shadows.size",
    "Texels across each cascade",
    128.0..=4096.0,
    [1024.0, 1792.0, 2048.0, 2560.0, 4096.0],
)
.whole();
pub static COUNT: Knob =
    Knob::quality("shadows.cascades", "Cascades", 1.0..=4.0, [1.0, 3.0, 4.0, 4.0, 4.0]).whole();
pub static DISTANCE: Knob = Knob::quality(
    "shadows.distance",
    "Metres from the eye that the cascades reach; mountains shade all distances",
    20.0..=4000.0,
    [200.0, 1000.0, 1600.0, 1600.0, 1600.0],
);
pub static KEEP: Knob = Knob::quality(
    "shadows.keep",
    "The most frames for which the shadow of something still is kept; lower is finer",
    1.0..=120.0,
    [60.0, 60.0, 30.0, 1.0, 1.0],
)
.whole()
.seen_in_motion();

/// Metres towards the light in which casters still count.
const CASTER_ROOM: f64 = 400.0;
/// Metres beside the view in which shadows are read too: smoke is lit at its middle, which may be out of sight.
const PUFF_ROOM: f64 = 5.0;
/// What is kept is all drawn again while the eye travels this share of its cascade's reach.
const STALE_TRAVEL: f64 = 0.25;

#[derive(Default)]
pub struct Cascades {
    pub count: u32,
    pub still: Casting,
    pub moving: Casting,
    /// Whether anything may cast in the moving stage, and so spoil the atlas for the next frame.
    pub has_movers: bool,
    /// Texels by which each window has just moved over what is kept.
    pub shifts: [IVec2; MAX_CASCADES as usize],
    pub(super) light_from_world: Mat4,
    pub(super) lookups: [CascadeUniforms; MAX_CASCADES as usize],
    windows: [Window; MAX_CASCADES as usize],
    /// The last frame's eye and light, unless nothing of that frame may be kept.
    before: Option<(DVec3, DMat3)>,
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
    /// Without land, sea or anything in the air, nothing outside the objects' sphere can receive a shadow.
    pub fn receivers(world: &World) -> Option<(DVec3, f64)> {
        let scene = &world.scene;
        let has_more = scene.terrain.is_some()
            || scene.water.is_some()
            || scene.fog.is_some()
            || scene.flocks.len() + scene.emitters.len() > 0;
        world
            .object_bounds
            .filter(|_| !has_more && world.actors.iter().all(|actor| !world.is_restless(actor)))
    }

    /// Has all casters drawn anew in the next frame.
    pub fn forget(&mut self) {
        self.before = None;
    }

    /// The same, over the next few frames.
    pub fn hurry(&mut self) {
        self.windows.iter_mut().for_each(|window| window.upkeep.hurry(self.still.size));
    }

    pub fn update(
        &mut self,
        settings: &Settings,
        view: &View,
        to_light: Vec3,
        receivers: Option<(DVec3, f64)>,
        is_cut: bool,
    ) {
        if is_cut {
            *self = Self::default();
        }
        let (axes, size) = (light_axes(to_light), settings.whole(&SIZE));
        let before = self.before.replace((view.eye, axes));
        (self.still, self.moving, self.shifts) =
            (Casting::none(size), Casting::none(size), Default::default());
        self.light_from_world = Mat4::from_mat3(axes.transpose().as_mat3());
        self.has_movers = receivers.is_none();
        let owed = |index: &u32| self.windows[*index as usize].upkeep.owed;
        let stalest = (0..self.count).max_by(|a, b| owed(a).total_cmp(&owed(b)));

        let keep = f64::from(settings.get(&KEEP));
        for (index, slice) in (0..).zip(slices(settings, view, receivers)) {
            // A turn of the light moves the window's ends by half a texel in the time that it takes to draw it anew.
            let wear = before.map(|(eye, old)| {
                let travel = eye.distance(view.eye) / (STALE_TRAVEL * slice.reach);
                // Near the zenith the axes spin faster than the light moves.
                let turn = old.z_axis.distance(axes.z_axis).max(old.x_axis.distance(axes.x_axis));
                travel.max(turn * f64::from(size)).max(1.0 / keep)
            });
            let work = self.windows[index as usize].follow(
                &slice,
                axes,
                size,
                (keep > 1.0).then_some((wear, stalest == Some(index))),
            );
            self.count = index + 1;
            self.place(view, axes, &slice, work, settings);
        }
        // Shaders need not know how many there are.
        let last = self.lookups[self.count as usize - 1];
        self.lookups[self.count as usize..].fill(last);
    }

    /// Makes the latest cascade's views, and what reads it.
    fn place(&mut self, view: &View, axes: DMat3, slice: &Slice, work: Work, settings: &Settings) {
        let (index, size) = (self.count - 1, self.still.size);
        let Window { center, texel, lift, .. } = self.windows[index as usize];
        let (half_width, room) = (texel * f64::from(size) / 2.0, CASTER_ROOM.min(30.0 * slice.radius));
        let half_depth = half_width + if settings.whole(&KEEP) > 1 { slice.depth_slack() } else { 0.0 };
        let scale = DVec3::new(half_width, half_width, 2.0 * half_depth + room).recip();
        let eye = axes.transpose() * (view.eye - center);
        let (scale, offset) = (scale.as_vec3(), ((eye + DVec3::Z * (half_depth + lift)) * scale).as_vec3());
        let whole =
            view_uniforms(Mat4::from_translation(offset) * Mat4::from_scale(scale) * self.light_from_world);

        // Culls to a box along the light's axes, from the eye.
        let boxed = |[low, high]: [DVec3; 2]| {
            let sides =
                |axis: usize| [axes.col(axis).extend(-low[axis]), (-axes.col(axis)).extend(high[axis])];
            let planes = [0, 1, 2].map(sides);
            ViewUniforms { planes: std::array::from_fn(|side| planes[side / 2][side % 2].as_vec4()), ..whole }
        };
        let [low, high] = slice.bounds(view, axes);
        let in_view = boxed([low - BORDER * texel, high + BORDER * texel + DVec3::Z * room]);
        // What is kept must serve wherever the view turns.
        let around = view.eye.distance(slice.center) + slice.radius + STALE_TRAVEL * slice.reach;
        let over = |Area { corner, size }: Area| {
            let from_eye = |texels: UVec2| texels.as_dvec2() * texel - half_width - eye.xy();
            boxed([from_eye(corner).extend(-around), from_eye(corner + size).extend(around + room)])
        };
        let all = Area { corner: UVec2::ZERO, size: UVec2::splat(size) };
        let texel_at = |place: DVec3| ((place.xy() + eye.xy() + half_width) / texel).as_uvec2();
        let (first, last) = (
            texel_at(low - BORDER * texel - PUFF_ROOM).min(all.size - 1),
            texel_at(high + BORDER * texel + PUFF_ROOM).min(all.size - 1),
        );
        self.moving.add(index, in_view, Area { corner: first, size: last - first + 1 });
        match work {
            Work::Nothing => {}
            Work::InView => self.still.add(index, in_view, all),
            Work::Whole => self.still.add(index, over(all), all),
            Work::Band(area) | Work::Scroll(_, area) => self.still.add(index, over(area), area),
        }
        if let Work::Scroll(shift, _) = work {
            self.shifts[index as usize] = shift;
        }

        let atlas = atlas_size(settings).as_vec2();
        let to_uv = (0.5 * size as f32 / atlas).extend(1.0);
        let middle = (self.still.corner(index).as_vec2() + 0.5 * size as f32) / atlas;
        self.lookups[index as usize] = CascadeUniforms {
            scale: scale * to_uv,
            offset: offset * to_uv + middle.extend(0.0),
            texel_metres: texel as f32,
            reach: slice.reach as f32,
        };
    }
}

/// z points at the light.
fn light_axes(to_light: Vec3) -> DMat3 {
    let z = to_light.as_dvec3().normalize();
    let x = DVec3::Y.cross(z).normalize_or(DVec3::X);
    DMat3::from_cols(x, z.cross(x), z)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frame::Preset;
    use crate::world::{Pose, Scene};

    #[test]
    fn a_point_keeps_its_place_within_a_texel_as_the_camera_moves_far_from_the_origin() {
        let settings =
            Settings::new(&[&SIZE, &COUNT, &DISTANCE, &KEEP], &[], Preset::High, &Scene::default());
        let point = DVec3::new(500_000.3, 12.0, -500_000.7);
        let mut cascades = Cascades::default();
        let mut within_texel = |step: u32| {
            let turn = f64::from(step) * 0.37;
            let forward = DVec3::new(turn.cos(), -0.2, turn.sin()).normalize();
            let pose =
                Pose { eye: point - forward * (5.0 + turn), forward, fov: 50.0, trail: Default::default() };
            let view = View::new(&pose, 1.6, UVec2::new(160, 100), None, 0.0);
            cascades.update(&settings, &view, Vec3::new(0.5, 0.4, 0.2).normalize(), None, step == 0);
            let clip = cascades.moving.views[0].clip_from_world.project_point3((point - pose.eye).as_vec3());
            assert!(clip.abs().max_element() < 1.0 && clip.z > 0.0);
            clip.truncate() * cascades.moving.size as f32 / 2.0
        };
        let first = within_texel(0);
        for step in 1..20 {
            let moved = within_texel(step) - first;
            assert!((moved - moved.round()).length() < 0.01, "step {step}: {moved}");
        }
    }
}
