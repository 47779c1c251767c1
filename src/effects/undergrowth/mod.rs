//! What lies and grows on the ground near the eye: meshes that a compute shader scatters, culls and gives their level of
//! detail (LOD) afresh in every frame.

mod deadwood;
mod kinds;
mod plants;
mod scatter;
mod stones;
#[cfg(test)]
mod tests;

use std::ops::Range;

use ash::vk::CullModeFlags;
use glam::Vec4;

use self::scatter::Scatter;
use crate::frame::{
    Effect, EffectInfo, Frame, Geometry, Knob, Mobility, Plan, Setup, Stage, ViewPass, Views,
};
use crate::gpu::{Commands, DescriptorSet, GraphicsDesc, Pipeline, RenderTarget, Result};
use crate::sets;
use crate::shaders::common::CAMERA_VIEW;
use crate::shaders::spec;
use crate::shaders::undergrowth::{self, *};
use crate::techniques::botany::{self, PlantMesh, paint_layers};
use crate::techniques::{Mesh, Overhead};

pub static INFO: EffectInfo = EffectInfo {
    name: "undergrowth",
    summary: "Ferns, shrubs, logs, boulders and beach stones, scattered on the GPU",
    color: [120, 125, 60],
    knobs: &[&DENSITY, &RANGE, &SHADOWS],
    applies: |world| world.scene.forest.is_some(),
    build: |setup| Ok(Box::new(Undergrowth::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static DENSITY: Knob = Knob::content(
    "undergrowth.density",
    "Density of the undergrowth, as a multiple of the usual",
    4.0,
    |_| 1.0,
);
static RANGE: Knob = Knob::quality(
    "undergrowth.range",
    "Draw distance of the largest undergrowth, in metres; ferns have up to a third of it, and pebbles a tenth",
    10.0..=kinds::LONGEST_RANGE as f64,
    [70.0, 160.0, 300.0, 350.0, 400.0],
);
static SHADOWS: Knob = Knob::quality(
    "undergrowth.shadows",
    "Distance within which the largest undergrowth casts shadows, in metres; the rest has the same shares of it",
    0.0..=400.0,
    [0.0, 68.0, 180.0, 260.0, 400.0],
);

const FOLIAGE_KINDS: Range<u32> = 0..KIND_HUMMOCK;
const SOLID_KINDS: Range<u32> = KIND_HUMMOCK..KIND_COUNT;
/// In any coarser mip, leaves fall under the alpha test.
const SKIN_MIPS: u32 = 5;
/// Metres that the overhead map spans. What grows beyond it is too far away to be seen crossing a path.
const OVERHEAD_WIDTH: f32 = 320.0;
/// The texels of any coarser cascade are larger than most of it.
const CASTING_CASCADES: u32 = 2;

struct Undergrowth {
    overhead: Overhead,
    overhead_map: Vec4,
    scatter: Scatter,
    mesh: Mesh,
    set: DescriptorSet,
    foliage: Geometry,
    solids: Geometry,
    foliage_casters: Pipeline,
    solid_casters: Pipeline,
}

impl Undergrowth {
    fn new(setup: &Setup) -> Result<Self> {
        let (overhead, mut mesh) = (Overhead::new(setup, OVERHEAD_WIDTH)?, PlantMesh::default());
        let scatter = Scatter::new(setup, &mut mesh, &overhead.depth)?;
        let skins = &paint_layers(setup.gpu, "undergrowth skins", [SKIN_LAYERS, SKIN_MIPS], kinds::paint)?;
        let set = setup.set("undergrowth", &sets::undergrowth::Draw { growths: &scatter.growths, skins })?;

        let leafy = |fragment| GraphicsDesc {
            input: botany::INPUT,
            ..GraphicsDesc::new(&undergrowth::DRAW_VERT, fragment)
        };
        let constants = &[spec::IS_SOLID.set(true)];
        let solid = |fragment| GraphicsDesc { constants, cull: CullModeFlags::BACK, ..leafy(fragment) };
        Ok(Self {
            foliage: setup.moving_surface("undergrowth foliage", &[&set], leafy(Some(&FOLIAGE_FRAG)))?,
            solids: setup.surface_beside_moving("undergrowth solids", &[&set], solid(Some(&SOLID_FRAG)))?,
            foliage_casters: setup.caster(
                "undergrowth foliage casters",
                &[&set],
                leafy(Some(&CASTER_FRAG)),
            )?,
            solid_casters: setup.caster(
                "undergrowth solid casters",
                &[&set],
                GraphicsDesc { cull: CullModeFlags::NONE, ..solid(None) },
            )?,
            mesh: Mesh::upload(setup.gpu, "undergrowth", &mesh.vertices, &mesh.indices)?,
            overhead_map: Vec4::ZERO,
            overhead,
            scatter,
            set,
        })
    }

    fn draw_list(&self, cmd: &mut Commands, kinds: impl Iterator<Item = u32>, list: u32, view: u32) {
        for kind in kinds {
            cmd.push(&self.scatter.push_for(kind, list, view))
                .draw_indexed_indirect(&self.scatter.draws.buffer, kind * LISTS_PER_KIND + list);
        }
    }

    fn draw(&self, frame: &mut Frame) {
        let (targets, sets) = (frame.targets, &[&self.set]);
        let part = |mobility: &Mobility| match mobility {
            Mobility::Static => (&self.solids, SOLID_KINDS),
            Mobility::Dynamic => (&self.foliage, FOLIAGE_KINDS),
        };
        for (target, mobilities) in targets.gbuffer.mixed_passes() {
            frame.render_geometry("draw", target, |pass, purpose| {
                let (parts, pass) =
                    (mobilities.iter().map(part), pass.mesh(&self.mesh).indirect(&self.scatter.draws));
                parts.clone().fold(pass, |pass, (geometry, _)| pass.uses(&geometry[purpose], sets)).run(
                    |cmd| {
                        for (geometry, kinds) in parts {
                            self.mesh.bind(cmd.bind(&geometry[purpose], sets));
                            self.draw_list(cmd, kinds.clone(), NEAR_GROWTH, CAMERA_VIEW);
                            self.draw_list(cmd, kinds, FAR_GROWTH, CAMERA_VIEW);
                        }
                    },
                );
            });
        }
    }

    fn casts(&self, kind: u32) -> bool {
        self.scatter.grids[kind as usize].shadow_range > 0.0
    }

    fn cast(&self, frame: &mut Frame, target: &RenderTarget, views: &Views) {
        let sets = &[&self.set];
        let pass = frame.render_views("cast", target, views).mesh(&self.mesh).indirect(&self.scatter.draws);
        pass.uses(&self.solid_casters, sets).uses(&self.foliage_casters, sets).run(|cmd| {
            for (pipeline, kinds) in
                [(&self.solid_casters, SOLID_KINDS), (&self.foliage_casters, FOLIAGE_KINDS)]
            {
                self.mesh.bind(cmd.bind(pipeline, sets));
                views.for_each(cmd, |cmd, lane| {
                    let casting = kinds.clone().filter(|&kind| self.casts(kind));
                    self.draw_list(cmd, casting, CASTING_GROWTH, views.first + lane);
                });
            }
        });
    }
}

impl Effect for Undergrowth {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        self.overhead_map = self.overhead.follow_eye(frame, plan);
        let ferns = &self.scatter.grids[KIND_FERN as usize];
        plan.effects.undergrowth.fern_range = if ferns.cells_across > 0 { ferns.range } else { 0.0 };
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            // Before the other views, since the shadows need the lists.
            Stage::Simulate => {
                self.overhead.draw_if_due(frame);
                self.scatter.run(frame, self.overhead_map);
            }
            Stage::GBuffer => self.draw(frame),
            _ => {}
        }
    }

    /// Its casters are chosen by what the camera sees, so none may be cached.
    fn draw_views(&mut self, views: &Views, pass: ViewPass, frame: &mut Frame) {
        let ViewPass::Shadow(target, Mobility::Dynamic) = pass else { return };
        let [near, _] = views.split_at(CASTING_CASCADES);
        if near.count > 0 && (0..KIND_COUNT).any(|kind| self.casts(kind)) {
            self.cast(frame, target, &near);
        }
    }
}
