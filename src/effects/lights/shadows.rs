//! The lamps' shadows. The nearest few lamps each have a row of an atlas, with the six faces of a cube. A face is kept
//! until something moves in it, and only so many are drawn in one frame.

use glam::{DVec3, Mat4, UVec2, Vec3, Vec4};

use crate::frame::{
    Frame, Knob, Output, Plan, Rect, Setup, VIEW_DEPTH, View, ViewPass, Views, view_uniforms,
};
use crate::gpu::{ImageDesc, Load, RenderTarget, Result};
use crate::shaders::common::MAX_LANES;
use crate::shaders::lights::{FACE_ZOOM, MAX_SHADOWED_LAMPS, NEAREST_CASTER};
use crate::shaders::{LampShadow, ViewUniforms, slots};
use crate::world::scene::Light;

pub static ATLAS: Output = Output::depth(slots::LAMP_ATLAS);

pub static COUNT: Knob = Knob::quality(
    "lights.shadows",
    "Number of lamps that cast shadows at once",
    0.0..=MAX_SHADOWED_LAMPS as f64,
    [1.0, 4.0, 8.0, 8.0, 8.0],
)
.whole();
pub static SIZE: Knob = Knob::quality(
    "lights.size",
    "Resolution of each face of a lamp's shadow map",
    64.0..=512.0,
    [128.0, 256.0, 384.0, 512.0, 512.0],
)
.whole();
pub static BUDGET: Knob = Knob::quality(
    "lights.faces",
    "Most faces of lamps' shadow maps that are drawn again in one frame",
    1.0..=(FACES * MOST) as f64,
    [2.0, 4.0, 8.0, 24.0, 48.0],
)
.whole()
.seen_in_motion();

const FACES: usize = 6;
const MOST: usize = MAX_SHADOWED_LAMPS as usize;
/// A shadow fades out over this share of the distance to the nearest lamp that has none.
const FADE: f64 = 0.2;
/// Casters are as fine as a face's texels are at this share of the lamp's range.
const TYPICAL_RANGE: f32 = 0.2;

#[derive(Clone, Copy, Default)]
struct Row {
    lamp: Option<usize>,
    faces: [Face; FACES],
}

#[derive(Clone, Copy, Default)]
struct Face {
    /// The frame in which it was last drawn for this lamp.
    drawn: Option<u32>,
    /// Whether something that moves was in it then.
    had_motion: bool,
}

pub struct LampShadows {
    target: RenderTarget,
    size: u32,
    /// The lamps that want shadows, each with its distance from the eye in this frame, the nearest first.
    candidates: Vec<(f64, usize)>,
    /// Each actor that moves, with the radius around its origin that holds it.
    movers: Vec<(usize, f64)>,
    rows: Vec<Row>,
    /// These two are for the frame in hand: the faces that are out of date, and the views of those that are drawn.
    stale: Vec<(Option<u32>, usize, usize, bool)>,
    views: Vec<Views>,
}

impl LampShadows {
    /// `None` if no lamp is to cast any.
    pub fn new(setup: &Setup) -> Result<Option<Self>> {
        let world = setup.world;
        let casts = |lamp: &usize| world.scene.lights[world.lamps[*lamp].0].shadows;
        let candidates: Vec<_> = (0..world.lamps.len()).filter(casts).map(|lamp| (0.0, lamp)).collect();
        let (count, size) =
            (candidates.len().min(setup.settings.whole(&COUNT) as usize), setup.settings.whole(&SIZE));
        if count == 0 {
            return Ok(None);
        }
        let desc = ImageDesc::flat(VIEW_DEPTH, UVec2::new(FACES as u32, count as u32) * size).attachment();
        let atlas = setup.output_image(&ATLAS, desc)?;
        let moves = |actor: &usize| {
            world.is_dynamic(&world.actors[*actor]) || !world.actors[*actor].players.is_empty()
        };
        Ok(Some(Self {
            target: setup.target("lamps' casters", &atlas, Load::Keep)?,
            movers: (0..world.actors.len())
                .filter(moves)
                .filter_map(|actor| Some((actor, world.radius_of(actor)?)))
                .collect(),
            rows: vec![Row::default(); count],
            stale: Vec::with_capacity(FACES * count),
            views: Vec::with_capacity(FACES * count),
            size,
            candidates,
        }))
    }

    /// `place_of` gives a lamp's number among those on the GPU.
    pub fn prepare(&mut self, frame: &Frame, plan: &mut Plan, place_of: impl Fn(usize) -> u32) {
        let is_all_due = frame.age == 0 || frame.has_settings_changed || frame.has_light_jumped;
        if frame.age == 0 || frame.has_settings_changed {
            self.rows.fill(Row::default());
        }
        self.assign_rows(frame);
        self.find_stale_faces(frame);
        let budget = if is_all_due && !frame.is_amortized {
            usize::MAX
        } else {
            frame.settings.whole(&BUDGET) as usize
        };
        self.stale.truncate(budget);

        self.views.clear();
        for faces in self.stale.chunks(MAX_LANES as usize) {
            let views = faces.iter().filter_map(|&(_, row, face, _)| {
                let tile = Rect {
                    corner: UVec2::new(face as u32, row as u32) * self.size,
                    size: UVec2::splat(self.size),
                };
                let (light, position) = light_and_position(frame, self.rows[row].lamp?);
                let uniforms = face_view(light, (position - frame.camera.eye).as_vec3(), face, self.size);
                Some((View { viewport: tile, scissor: tile, cascade: 0 }, uniforms))
            });
            self.views.push(plan.add_views(views));
        }
        for &(_, row, face, had_motion) in &self.stale {
            self.rows[row].faces[face] = Face { drawn: Some(frame.age), had_motion };
        }

        let first_without = self.candidates.get(self.rows.len()).map_or(f64::MAX, |candidate| candidate.0);
        for (row, shadow) in self.rows.iter().zip(&mut plan.effects.lights.shadows) {
            let Some(&(metres, lamp)) =
                self.candidates.iter().find(|candidate| Some(candidate.1) == row.lamp)
            else {
                continue;
            };
            if row.faces.iter().all(|face| face.drawn.is_some()) {
                let strength = ((1.0 - metres / first_without.max(1e-9)) / FADE).clamp(0.0, 1.0) as f32;
                *shadow = LampShadow { lamp: place_of(lamp), strength, ..Default::default() };
            }
        }
    }

    pub fn draw(&self, frame: &mut Frame) {
        for views in &self.views {
            frame.render_views("keep", &self.target, views).run(|cmd| {
                views.iter().for_each(|view| cmd.clear_depth(view.scissor.corner, view.scissor.size));
            });
            frame.draw_views(views, ViewPass::Occluders(&self.target));
            frame.draw_views(views, ViewPass::MovingOccluders(&self.target));
        }
    }

    /// A lamp keeps its row for as long as it is among the nearest that are lit.
    fn assign_rows(&mut self, frame: &Frame) {
        for (metres, lamp) in &mut self.candidates {
            let (light, position) = light_and_position(frame, *lamp);
            let is_lit = light.always || frame.moment.darkness() > 0.0;
            *metres = if is_lit { position.distance(frame.camera.eye) } else { f64::MAX };
        }
        self.candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let chosen = || {
            self.candidates[..self.rows.len()]
                .iter()
                .filter(|lamp| lamp.0 < f64::MAX)
                .map(|lamp| Some(lamp.1))
        };
        let mut lamps = [None; MOST];
        for (lamp, row) in lamps.iter_mut().zip(&self.rows) {
            *lamp = chosen().find(|&lamp| lamp == row.lamp).flatten();
        }
        for lamp in chosen() {
            if let Some(free) = lamps.iter().position(Option::is_none).filter(|_| !lamps.contains(&lamp)) {
                lamps[free] = lamp;
            }
        }
        for (row, lamp) in self.rows.iter_mut().zip(lamps).filter(|(row, lamp)| row.lamp != *lamp) {
            *row = Row { lamp, ..Row::default() };
        }
    }

    /// Those that have waited longest first.
    fn find_stale_faces(&mut self, frame: &Frame) {
        let (world, time) = (frame.world, frame.moment.time);
        self.stale.clear();
        for (index, row) in self.rows.iter().enumerate() {
            let Some(lamp) = row.lamp else { continue };
            let (light, position) = light_and_position(frame, lamp);
            let mut has_motion = [world.is_moving(&world.lamps[lamp].1); FACES];
            for &(actor, radius) in &self.movers {
                let away = world.transform(&world.actors[actor], time).translation - position;
                if away.length() < f64::from(light.range) + radius {
                    (0..FACES).for_each(|face| has_motion[face] |= is_in_face(face, away, radius));
                }
            }
            let faces = row.faces.iter().zip(has_motion).enumerate();
            let stale = faces
                .filter(|(_, (face, has_motion))| face.drawn.is_none() || face.had_motion || *has_motion);
            self.stale.extend(stale.map(|(nth, (face, has_motion))| (face.drawn, index, nth, has_motion)));
        }
        self.stale.sort_unstable();
    }
}

fn light_and_position<'a>(frame: &Frame<'a>, lamp: usize) -> (&'a Light, DVec3) {
    let (light, mount) = &frame.world.lamps[lamp];
    (&frame.world.scene.lights[*light], frame.world.mount_transform(mount, frame.moment.time).translation)
}

/// Across, down, and into the face, as `lights/output.glsl` has them.
fn face_axes(face: usize) -> [Vec3; 3] {
    let axis = |nth: usize| Vec3::AXES[(face / 2 + nth) % 3];
    [axis(1), axis(2), axis(0) * if face.is_multiple_of(2) { -1.0 } else { 1.0 }]
}

/// For a sphere that is `away` from the lamp.
fn is_in_face(face: usize, away: DVec3, radius: f64) -> bool {
    let [across, down, depth] = face_axes(face).map(|axis| axis.as_dvec3().dot(away));
    depth + 1.5 * radius > across.abs().max(down.abs())
}

/// Reversed depth. `position` is the lamp's, from the eye.
fn face_view(light: &Light, position: Vec3, face: usize, size: u32) -> ViewUniforms {
    let [across, down, depth] = face_axes(face).map(|axis| axis.extend(-axis.dot(position)));
    let near = Vec4::W * NEAREST_CASTER * light.radius;
    let mut view =
        view_uniforms(Mat4::from_cols(FACE_ZOOM * across, FACE_ZOOM * down, near, depth).transpose());
    view.planes[4] = Vec4::W * light.range - depth;
    ViewUniforms { texel_metres: 2.0 * TYPICAL_RANGE * light.range / size as f32, ..view }
}
