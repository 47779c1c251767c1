//! Kelvin wakes. Each of the hulls that look largest gets a map of its waves and foam, which `wakes.comp` sums from
//! its track.

use std::rc::Rc;

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};

use super::track::{HullAxes, bounds_of, track_of};
use crate::frame::{CameraView, Frame, HDR, Kernel, Knob, Setup};
use crate::gpu::{Buffer, Image, ImageDesc, Result};
use crate::sets;
use crate::shaders::water::{self, MAX_WAKES, WAKE_SECONDS};
use crate::shaders::{SpecValue, Track, WakeMap, WaterUniforms, spec};
use crate::world::Hull;

pub static COUNT: Knob = Knob::quality(
    "water.wakes",
    "Most hulls that have a wake and foam round them; those that look largest come first",
    0.0..=MAX_WAKES as f64,
    [0.0, 3.0, 6.0, 8.0, 8.0],
)
.whole();
pub static TEXELS: Knob = Knob::quality(
    "water.ripples",
    "Resolution of a near wake's map, which sets its shortest waves",
    32.0..=1024.0,
    [96.0, 128.0, 256.0, 448.0, 640.0],
)
.whole();

/// A map's texels double in size over the hull's length, or over this many metres if that is more.
const LEAST_SCALE: f32 = 12.0;
/// A map that spans less than this, as that of a hull at rest does, uses fewer texels.
const FINEST_SPAN: f32 = 2.5;
const FEWEST_TEXELS: f32 = 16.0;
/// No wave of a wake, with the sea under it, is higher.
const MARGIN_METRES: f32 = 4.0;
/// A wake fades in until it looks this many times as large as the largest that is left out.
const FULL_LEAD: f64 = 1.3;

pub struct Wakes {
    pub maps: Rc<Image>,
    hulls: Vec<Hull>,
    /// How large each looks, and its index.
    ranking: Vec<(f64, usize)>,
    most: usize,
    /// Of this frame's wakes.
    pub(super) shown: Vec<WakeMap>,
    tracks: Vec<Track>,
    track_buffer: Rc<Buffer>,
    kernel: Kernel,
}

impl Wakes {
    pub fn new(setup: &Setup) -> Result<Self> {
        let wanted = setup.settings.whole(&COUNT) as usize;
        let hulls = if wanted > 0 { setup.world.hulls() } else { Vec::new() };
        let most = wanted.min(hulls.len());
        let (layers, texels) = if most > 0 { (most as u32, setup.settings.whole(&TEXELS)) } else { (1, 1) };
        let maps = Image::new(setup.gpu, "wakes", ImageDesc::square(HDR, texels).layers(layers).storage())?;
        let track_buffer = Buffer::storage::<Track>(setup.gpu, "hull tracks", layers)?;
        Ok(Self {
            kernel: setup
                .kernel(&water::WAKES_COMP, &sets::water::Wakes { tracks: &track_buffer, maps: &maps })?,
            ranking: Vec::with_capacity(hulls.len()),
            shown: Vec::with_capacity(most),
            tracks: Vec::with_capacity(most),
            maps,
            hulls,
            most,
            track_buffer,
        })
    }

    /// For the shaders that include `wake_maps.glsl`.
    pub fn constant(&self) -> SpecValue {
        spec::HAS_WAKES.set(self.most > 0)
    }

    pub fn prepare(&mut self, frame: &Frame, uniforms: &mut WaterUniforms) {
        self.rank(frame);
        self.shown.clear();
        self.tracks.clear();
        let left_out = self.ranking.get(self.most).map_or(0.0, |&(size, _)| size);
        for &(size, index) in self.ranking[..self.most].iter().filter(|(size, _)| *size > left_out) {
            let (hull, time) = (&self.hulls[index], frame.moment.time);
            let axes = HullAxes::new(hull, &hull.place(frame.world, time));
            let track = track_of(hull, frame.world, time, axes);
            let strength = ((size / left_out - 1.0) / (FULL_LEAD - 1.0)).min(1.0) as f32;
            if let Some(map) = lay_out(&track, axes, frame.camera, self.maps.size().x as f32) {
                self.shown.push(WakeMap { strength, ..map });
                self.tracks.push(track);
            }
        }
        uniforms.wake_count = self.shown.len() as u32;
        uniforms.wakes[..self.shown.len()].copy_from_slice(&self.shown);
    }

    /// By the angle that a hull and the young half of its wake span.
    fn rank(&mut self, frame: &Frame) {
        let (world, time) = (frame.world, frame.moment.time);
        let size = |hull: &Hull| {
            let [now, then] =
                [0.0, 0.5].map(|share| hull.place(world, time - share * f64::from(WAKE_SECONDS)));
            let radius = hull.outline.iter().map(|corner| corner.length()).fold(0.0, f64::max);
            let metres =
                2.0 * radius * now.matrix3.z_axis.length() + now.translation.distance(then.translation);
            metres / (metres + now.translation.distance(frame.camera.eye))
        };
        self.ranking.clear();
        self.ranking.extend(self.hulls.iter().map(size).zip(0..));
        self.ranking.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    }

    pub fn simulate(&self, frame: &mut Frame) {
        let Some(most) = self.shown.iter().map(invocations).max() else { return };
        frame.transfer("wakes").update(&self.track_buffer, &self.tracks);
        frame.compute("wakes").dispatch(&self.kernel, &(), [most, 1, self.shown.len() as u32]);
    }
}

/// A workgroup takes a square tile, whose texels mostly need the same points of the track.
fn invocations(map: &WakeMap) -> u32 {
    (map.texels as u32).next_multiple_of(water::WAKE_TILE).pow(2)
}

/// As `warp` in `wake_layout.glsl`.
pub(super) fn warp(place: Vec2, scale: f32) -> Vec2 {
    place.map(|metres| (metres.abs() / scale).ln_1p().copysign(metres))
}

/// `None` if the wake is out of view.
fn lay_out(track: &Track, axes: HullAxes, camera: &CameraView, most_texels: f32) -> Option<WakeMap> {
    let [low, high] = bounds_of(track);
    let (origin, heading) = ((axes.origin - camera.eye.xz()).as_vec2(), axes.heading.as_vec2());
    let altitude = camera.eye.y as f32;
    let corners = [low, high, low.with_x(high.x), high.with_x(low.x)].map(|at| origin + heading.rotate(at));
    let is_outside = |plane: &glam::Vec4| {
        corners.iter().all(|at| plane.dot(Vec3::new(at.x, -altitude, at.y).extend(1.0)) < -MARGIN_METRES)
    };
    if camera.uniforms().planes.iter().any(is_outside) {
        return None;
    }

    let scale = track.points[0].bow.distance(track.points[0].stern).max(LEAST_SCALE);
    let (start, span) = (warp(low, scale), warp(high, scale) - warp(low, scale));
    let eye = (axes.heading * DVec2::new(1.0, -1.0)).as_vec2().rotate(-origin);
    let distance = (eye - eye.clamp(low, high)).extend(altitude).length();
    // No texel need be smaller than a pixel.
    let texel = (distance * camera.pixel_angle()).max(FINEST_SPAN * scale / most_texels);
    let texels = (span.max_element() * scale / texel).ceil().max(FEWEST_TEXELS).min(most_texels);
    Some(WakeMap { origin, heading, start, span, scale, texels, strength: 1.0, unused: 0.0 })
}
