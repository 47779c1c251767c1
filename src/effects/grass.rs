//! Blades of grass, generated and culled by a compute shader in every frame. Wohllaib, "Procedural Grass in Ghost of
//! Tsushima", 2021. A depth map of the objects overhead keeps them from growing through floors.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use glam::Vec3Swizzles;

use crate::frame::{Effect, EffectInfo, Frame, Geometry, Kernel, Knob, Plan, Setup, Stage};
use crate::gpu::{Access, Buffer, DescriptorSet, GraphicsDesc, Result};
use crate::sets;
use crate::shaders::grass::{self, CLUMP_BLADES, FAR_BLADES, GRASS_SCATTERS, NEAR_BLADES};
use crate::shaders::{Blade, DrawCommand, GrassPush, spec};
use crate::techniques::{IndirectDraws, Overhead};

pub static INFO: EffectInfo = EffectInfo {
    name: "grass",
    summary: "Grass blades and flowers, generated and culled in a compute shader",
    color: [160, 205, 70],
    knobs: &[&DENSITY, &RANGE],
    applies: |world| world.scene.grass.is_some(),
    build: |setup| Ok(Box::new(Grass::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static DENSITY: Knob =
    Knob::content("grass.density", "Density of the grass, as a multiple of the scene's", 4.0, |_| 1.0);
static RANGE: Knob = Knob::quality(
    "grass.range",
    "Draw distance of the grass, in metres; it has its full density within an eighth of that",
    10.0..=250.0,
    [22.0, 40.0, 120.0, 140.0, 180.0],
);

/// Metres that the overhead map spans.
const OVERHEAD_WIDTH: f32 = 160.0;
/// Between the clumps of the finest scatter, at a density of 1.
const CELL_METRES: f32 = 0.19;
const NEAR_BLADE: [u32; 9] = [0, 1, 2, 2, 1, 3, 2, 3, 4];

struct Grass {
    push: GrassPush,
    overhead: Overhead,
    draws: IndirectDraws,
    indices: Rc<Buffer>,
    grow: Kernel,
    set: DescriptorSet,
    near: Geometry,
    far: Geometry,
}

impl Grass {
    fn new(setup: &Setup) -> Result<Self> {
        let gpu = setup.gpu;
        let overhead = Overhead::new(setup, OVERHEAD_WIDTH)?;
        let scene = setup.world.scene.grass.clone().unwrap_or_default();
        let (range, density) = (setup.settings.get(&RANGE), setup.settings.get(&DENSITY) * scene.density);
        let cell_metres = CELL_METRES / density.max(1e-6).sqrt();
        let finest_cells = range / (1 << (GRASS_SCATTERS - 1)) as f32 / cell_metres;
        // A list has room for every clump that could be near enough, so none can overflow.
        let blades_within = |cells: f32| (std::f32::consts::PI * (cells + 1.5).powi(2)) as u32 * CLUMP_BLADES;
        let near_blades: u32 =
            (0..GRASS_SCATTERS).map(|at| blades_within(finest_cells / (1 << at) as f32)).sum();
        let far_blades = (GRASS_SCATTERS - 1) * blades_within(finest_cells);

        let blades = Buffer::storage::<Blade>(
            gpu,
            "grass blades (grass.range, grass.density)",
            near_blades + far_blades,
        )?;
        let indices: Vec<_> =
            (0..near_blades).flat_map(|blade| NEAR_BLADE.map(|corner| 5 * blade + corner)).collect();
        let draws = IndirectDraws::new(
            gpu,
            "grass draws",
            &[DrawCommand { instance_count: 1, ..DrawCommand::default() }; 2],
        )?;
        let set = setup.set("grass", &sets::grass::Draw { blades: &blades })?;
        let desc = GraphicsDesc::new(&grass::DRAW_VERT, Some(&grass::DRAW_FRAG));
        Ok(Self {
            push: GrassPush {
                cells_across: if density > 0.0 { 2 * finest_cells.ceil() as i32 + 1 } else { 0 },
                cell_metres,
                range,
                height: scene.height,
                flowers: scene.flowers,
                first_far_blade: near_blades,
                tree_density: setup.world.scene.forest.as_ref().map_or(0.0, |forest| forest.density),
                ..GrassPush::default()
            },
            indices: Buffer::upload(gpu, "grass indices", &indices, BufferUsageFlags::INDEX_BUFFER)?,
            grow: setup.kernel(
                &grass::GROW_COMP,
                &sets::grass::Grow { blades: &blades, draws: &draws.buffer, overhead: &overhead.depth },
            )?,
            near: setup.moving_surface("near grass", &[&set], desc)?,
            far: setup.moving_surface(
                "far grass",
                &[&set],
                GraphicsDesc { constants: &[spec::IS_FAR.set(true)], ..desc },
            )?,
            overhead,
            draws,
            set,
        })
    }

    fn draw(&self, frame: &mut Frame) {
        let (targets, eye) = (frame.targets, frame.camera.eye.xz() / f64::from(self.push.cell_metres));
        let push = GrassPush {
            eye_cell: eye.floor().as_ivec2(),
            eye_in_cell: (eye - eye.floor()).as_vec2(),
            ..self.push
        };
        let across = push.cells_across as u32;
        self.draws.reset(frame, "grow");
        frame.compute("grow").dispatch(&self.grow, &push, [across, across, GRASS_SCATTERS]);

        frame.render_geometry("draw", &targets.gbuffer.moving, |pass, purpose| {
            let (near, far, sets) = (&self.near[purpose], &self.far[purpose], &[&self.set]);
            let pass = pass.indirect(&self.draws).uses(near, sets).uses(far, sets);
            pass.buffer(&self.indices, Access::Geometry).run(|cmd| {
                let draws = &self.draws.buffer;
                cmd.bind(near, sets)
                    .push(&push)
                    .indices(&self.indices)
                    .draw_indexed_indirect(draws, NEAR_BLADES);
                cmd.bind(far, sets).draw_indirect(draws, FAR_BLADES);
            });
        });
    }
}

impl Effect for Grass {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        plan.effects.grass.range = self.push.range;
        self.push.overhead_map = self.overhead.follow_eye(frame, plan);
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Views => self.overhead.draw_if_due(frame),
            Stage::GBuffer => self.draw(frame),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::renderer::testing::Rig;

    /// The roots of the near blades, seen from above a slab that lies on the valley floor.
    fn roots(effects: &[&str]) -> Vec<DVec3> {
        let slab = "[[object]]\nid = 'slab'\nposition = [40, 0, 0]\non_ground = true\nshape = { kind = 'box', size = [2, 0.2, 2] }";
        let mut rig = Rig::of(&format!("[terrain]\nfjord = 255\n[grass]\n{slab}"), effects, &[]);
        let eye = DVec3::new(40.0, rig.ground_height(40.0, 0.0) + 2.5, 0.5);
        rig.draw(eye, eye - DVec3::new(0.0, 1.0, 0.2), 0.0);
        let grass = rig.effect::<Grass>();
        let count =
            grass.draws.buffer.download::<DrawCommand>().unwrap()[0].index_count as usize / NEAR_BLADE.len();
        let roots: Vec<_> = grass.set.buffer("blades").download::<Blade>().unwrap()[..count]
            .iter()
            .map(|blade| eye + blade.root.as_dvec3())
            .collect();
        assert!(roots.iter().all(|root| (root.y - rig.ground_height(root.x, root.z)).abs() < 0.06));
        roots
    }

    #[test]
    fn grass_gives_way_under_a_stand() {
        let [meadow, wood] = ["", "[forest]"].map(|forest| {
            let mut rig = Rig::of(&format!("[terrain]\nfjord = 255\n[grass]\n{forest}"), &["grass"], &[]);
            let eye = DVec3::new(40.0, rig.ground_height(40.0, 0.0) + 2.5, 0.0);
            rig.draw(eye, eye - DVec3::new(0.0, 1.0, 0.2), 0.0);
            rig.effect::<Grass>().draws.buffer.download::<DrawCommand>().unwrap()[0].index_count
        });
        assert!(wood < meadow / 10, "{wood} indices in the wood, and {meadow} in the meadow");
    }

    #[test]
    fn blades_stand_on_the_ground_but_not_under_what_lies_on_it() {
        let [bare, covered] = [&["grass"][..], &["grass", "objects"]].map(|effects| {
            roots(effects).iter().filter(|root| (root.x - 40.0).abs() < 0.7 && root.z.abs() < 0.7).count()
        });
        assert!(bare > 200 && covered == 0, "{bare} without the slab, {covered} with it");
    }
}
