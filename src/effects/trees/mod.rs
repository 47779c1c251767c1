//! Forests: planted, culled and given their level of detail (LOD) on the GPU, with meshes near and impostors far away.

mod birch;
mod conifer;
mod lists;
mod planting;
mod species;
#[cfg(test)]
mod tests;

use glam::{UVec2, Vec4};

use self::lists::Lists;
use self::planting::Planting;
use self::species::{Lod, Models};
use crate::frame::{
    Effect, EffectInfo, Frame, Geometry, Knob, Mobility, Plan, Settings, Setup, Stage, ViewPass, Views,
};
use crate::gpu::{DescriptorSet, GraphicsDesc, Pipeline, RenderTarget, Result};
use crate::sets;
use crate::shaders::trees::{self, *};
use crate::shaders::{TreeDrawPush, spec};
use crate::techniques::Mesh;
use crate::techniques::botany::{self, paint_layers};
use crate::techniques::impostor::{Bake, Grid};

pub static INFO: EffectInfo = EffectInfo {
    name: "trees",
    summary: "Forests of four species, culled on the GPU, with impostors far away",
    color: [70, 160, 90],
    knobs: &[&DENSITY, &RANGE, &DETAIL, &CLOSEUP, &CASTERS, &SWAY, &TEXELS],
    applies: |world| world.scene.forest.is_some(),
    build: |setup| Ok(Box::new(Trees::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static DENSITY: Knob =
    Knob::content("trees.density", "Density of the forest, as a multiple of the scene's", 10.0, |_| 1.0);
static RANGE: Knob = Knob::quality(
    "trees.range",
    "Draw distance of the trees, in metres",
    200.0..=6000.0,
    [1000.0, 2400.0, 3600.0, 4400.0, 4400.0],
);
static DETAIL: Knob = Knob::quality(
    "trees.detail",
    "Distance at which meshes give way to impostors, in metres",
    10.0..=1000.0,
    [40.0, 75.0, 380.0, 480.0, 600.0],
);
static CLOSEUP: Knob = Knob::quality(
    "trees.closeup",
    "Distance within which trees have single twigs and roots, in metres; at most a third of `trees.detail`",
    0.0..=200.0,
    [0.0, 24.0, 42.0, 70.0, 120.0],
);
static CASTERS: Knob = Knob::quality(
    "trees.casters",
    "Distance within which meshes cast the shadows instead of impostors, so that crowns shade themselves, in metres",
    0.0..=120.0,
    [0.0, 0.0, 32.0, 70.0, 120.0],
);
static SWAY: Knob = Knob::quality(
    "trees.sway",
    "Number of shadow cascades in which trees sway, and so are not cached",
    0.0..=4.0,
    [0.0, 0.0, 2.0, 4.0, 4.0],
)
.whole()
.seen_in_motion();
static TEXELS: Knob = Knob::quality(
    "trees.texels",
    "Height of an impostor's picture, in texels; the further away impostors begin, the fewer they need",
    32.0..=256.0,
    [160.0, 256.0, 160.0, 256.0, 256.0],
)
.whole();

/// One block for each model, within the 4,096 texels that every device allows.
fn impostor_grid(settings: &Settings) -> Grid {
    let cell = UVec2::new(7, 16) * settings.whole(&TEXELS).div_ceil(16);
    Grid { bearings: 12, elevations: 5, cell, blocks_across: 3, mips: 6 }
}

/// In any coarser mip, sprays fall under the alpha test, and a tree goes bald with distance.
const FOLIAGE_MIPS: u32 = 4;

/// Where each way of drawing a tree ends: in metres, but for `close_end`, which is a share of `detail`.
#[derive(Clone, Copy)]
struct Ranges {
    range: f32,
    detail: f32,
    close_end: f32,
    mesh_casters: f32,
}

impl Ranges {
    fn of(settings: &Settings) -> Self {
        let detail = settings.get(&DETAIL);
        let close_end = (settings.get(&CLOSEUP) / detail).min(FADE_START * FINE_MESH_END);
        Self { range: settings.get(&RANGE), detail, close_end, mesh_casters: settings.get(&CASTERS) }
    }
}

struct Trees {
    planting: Planting,
    lists: Lists,
    push: TreeDrawPush,
    mesh: Mesh,
    swaying_cascades: u32,
    set: DescriptorSet,
    atlas: DescriptorSet,
    meshes: Geometry,
    near_impostors: Geometry,
    far_impostors: Geometry,
    casters: Pipeline,
    mesh_casters: Pipeline,
}

impl Trees {
    fn new(setup: &Setup) -> Result<Self> {
        let (settings, models) = (setup.settings, Models::grow());
        let ranges @ Ranges { range, detail, close_end, mesh_casters } = Ranges::of(settings);
        let density =
            settings.get(&DENSITY) * setup.world.scene.forest.as_ref().map_or(0.0, |forest| forest.density);
        let planting = Planting::new(setup, range, density)?;
        let lists = Lists::new(setup, &planting, &models, ranges)?;
        let crown_radii =
            [0, 4].map(|first| Vec4::from([0, 1, 2, 3].map(|at| models.all[first + at].crown_radius)));
        let push = TreeDrawPush { crown_radii, range, detail, close_end, mesh_casters, ..Default::default() };

        let mesh = Mesh::upload(setup.gpu, "tree", &models.mesh.vertices, &models.mesh.indices)?;
        let foliage = &paint_layers(setup.gpu, "tree foliage", [TREE_LAYERS, FOLIAGE_MIPS], species::paint)?;
        let set = setup
            .set("trees", &sets::trees::Mesh { listed: &lists.listed, trees: &planting.trees, foliage })?;
        let of_mesh = |vertex, fragment| GraphicsDesc {
            input: botany::INPUT,
            ..GraphicsDesc::new(vertex, Some(fragment))
        };

        let (grid, desc) = (impostor_grid(settings), of_mesh(&trees::BAKE_VERT, &trees::BAKE_FRAG));
        let bake = Bake { name: "tree impostors", grid, has_albedo: false, desc, sets: &[&set] };
        let atlas = bake.run(setup, |pass, pipeline| {
            pass.mesh(&mesh).run_with(pipeline, &[&set], |cmd| {
                mesh.bind(cmd);
                for model in 0..MODEL_COUNT {
                    cmd.push(&TreeDrawPush { list: model, ..push });
                    cmd.draw_instances(models.indices(model, Lod::Fine).clone(), 0, grid.pictures());
                }
            });
        })?;

        let [near, far, casting] =
            [spec::IS_FAR.set(false), spec::IS_FAR.set(true), spec::FOR_SHADOWS.set(true)]
                .map(|variant| [&grid.constants()[..], &[variant]].concat());
        let impostors = |fragment, constants| GraphicsDesc {
            constants,
            ..GraphicsDesc::new(&trees::IMPOSTOR_VERT, Some(fragment))
        };
        let sets = &[&set, &atlas];
        Ok(Self {
            meshes: setup.moving_surface(
                "tree meshes",
                &[&set],
                of_mesh(&trees::MESH_VERT, &trees::MESH_FRAG),
            )?,
            near_impostors: setup.surface(
                "near tree impostors",
                sets,
                impostors(&trees::IMPOSTOR_FRAG, &near),
            )?,
            far_impostors: setup.surface(
                "far tree impostors",
                sets,
                impostors(&trees::IMPOSTOR_FRAG, &far),
            )?,
            casters: setup.caster("tree casters", sets, impostors(&trees::IMPOSTOR_CASTER_FRAG, &casting))?,
            mesh_casters: setup.caster(
                "tree mesh casters",
                &[&set],
                of_mesh(&trees::CASTER_VERT, &trees::CASTER_FRAG),
            )?,
            swaying_cascades: settings.whole(&SWAY),
            planting,
            lists,
            push,
            mesh,
            set,
            atlas,
        })
    }

    fn push_for(&self, list: u32) -> TreeDrawPush {
        TreeDrawPush { list, list_start: self.lists.starts[list as usize], ..self.push }
    }

    /// Near to far, so that the depth test spares most of the overdraw.
    fn draw(&self, frame: &mut Frame) {
        let (surfaces, draws) = (&frame.targets.gbuffer, &self.lists.draws);
        self.lists.cull_for_camera(frame, &self.planting);
        frame.render_geometry("meshes", &surfaces.moving, |pass, purpose| {
            pass.mesh(&self.mesh).indirect(draws).run_with(&self.meshes[purpose], &[&self.set], |cmd| {
                self.mesh.bind(cmd);
                for list in LIST_CLOSE_MESHES..LIST_NEAR_IMPOSTORS {
                    cmd.push(&self.push_for(list)).draw_indexed_indirect(&draws.buffer, list);
                }
            });
        });
        frame.render_geometry("impostors", &surfaces.still, |pass, purpose| {
            let (near, far) = (&self.near_impostors[purpose], &self.far_impostors[purpose]);
            let sets = &[&self.set, &self.atlas];
            pass.uses(near, sets).uses(far, sets).indirect(draws).run(|cmd| {
                for (pipeline, list) in [(near, LIST_NEAR_IMPOSTORS), (far, LIST_FAR_IMPOSTORS)] {
                    cmd.bind(pipeline, sets).push(&self.push_for(list)).draw_indirect(&draws.buffer, list);
                }
            });
        });
    }

    fn cast(&self, frame: &mut Frame, target: &RenderTarget, views: &Views, is_swaying: bool) {
        let cascades = if self.push.mesh_casters > 0.0 { MESH_CASTER_LANES } else { 0 };
        let mesh_lanes = views.split_at(cascades)[0].count.min(MESH_CASTER_LANES);
        self.lists.cull_for_shadows(frame, &self.planting, views, mesh_lanes);
        let push = |lane: u32, list| TreeDrawPush {
            view: views.first + lane,
            is_swaying: is_swaying.into(),
            mesh_casters: if lane < mesh_lanes { self.push.mesh_casters } else { 0.0 },
            ..self.push_for(list)
        };
        let (draws, sets) = (&self.lists.draws, &[&self.set, &self.atlas]);
        let pass = frame.render_views("cast", target, views).indirect(draws).mesh(&self.mesh);
        pass.uses(&self.casters, sets).uses(&self.mesh_casters, &sets[..1]).run(|cmd| {
            views.for_each(cmd, |cmd, lane| {
                cmd.bind(&self.casters, sets).push(&push(lane, lane)).draw_indirect(&draws.buffer, lane);
                if lane < mesh_lanes {
                    self.mesh.bind(cmd.bind(&self.mesh_casters, &sets[..1]));
                    for list in (0..MODEL_COUNT).map(|model| LIST_MESH_CASTERS + lane * MODEL_COUNT + model) {
                        cmd.push(&push(lane, list)).draw_indexed_indirect(&draws.buffer, list);
                    }
                }
            });
        });
    }
}

impl Effect for Trees {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Simulate => self.planting.follow_eye(frame),
            Stage::GBuffer => self.draw(frame),
            _ => {}
        }
    }

    fn prepare(&mut self, _: &Frame, plan: &mut Plan) {
        plan.effects.trees.range = self.push.range;
    }

    /// Trees are dynamic casters in the cascades where they sway, and static ones in the rest.
    fn draw_views(&mut self, views: &Views, pass: ViewPass, frame: &mut Frame) {
        let ViewPass::Shadow(target, mobility) = pass else { return };
        let (is_swaying, [near, far]) =
            (mobility == Mobility::Dynamic, views.split_at(self.swaying_cascades));
        let views = if is_swaying { near } else { far };
        if views.count > 0 {
            self.cast(frame, target, &views, is_swaying);
        }
    }
}
