//! Endless terrain: patches of the ground map, morphing between levels of detail.

use ash::vk::CullModeFlags;

use crate::frame::{Effect, EffectInfo, Frame, Knob, Patches, Setup, Stage, shared};
use crate::gpu::{DescriptorSet, GraphicsDesc, Pipeline, Result};
use crate::shaders::common::CAMERA_VIEW;
use crate::shaders::terrain;

pub static INFO: EffectInfo = EffectInfo {
    name: "terrain",
    summary: "Endless eroded mountains with continuous level of detail",
    knobs: &[&DETAIL, &shared::GROUND_TEXELS],
    applies: |world| world.ground.is_some(),
    build: |setup| Ok(Box::new(Terrain::new(setup)?)),
};

static DETAIL: Knob = Knob::quality(
    "terrain.detail",
    "How many of its own widths from the eye a cell may be",
    32.0..=224.0,
    [36.0, 64.0, 112.0, 176.0, 224.0],
)
.whole();

struct Terrain {
    patches: Patches,
    set: DescriptorSet,
    surface: Pipeline,
    caster: Pipeline,
}

impl Terrain {
    fn new(setup: &Setup) -> Result<Self> {
        let patches = Patches::land(setup, setup.settings.get(&DETAIL))?;
        let set = setup.set("terrain", &[patches.selected.read()])?;
        let surface = GraphicsDesc::new(&terrain::DRAW_VERT, Some(&terrain::DRAW_FRAG));
        // The light's view is mirrored, so this keeps only slopes that face away from it. Those cast every
        // shadow, and lit ground then has no depth of its own to stripe itself with.
        let desc = GraphicsDesc { cull: CullModeFlags::BACK, ..surface };
        Ok(Self {
            surface: setup.surface("terrain", &[&set], desc)?,
            caster: setup.caster("terrain caster", &set, GraphicsDesc { fragment: None, ..desc })?,
            patches,
            set,
        })
    }

    fn cast(&mut self, frame: &mut Frame) {
        let Frame { shared, cascades, .. } = *frame;
        self.patches.select_for_cascades(frame);
        let pass = self.patches.declare(frame.render("cast", &shared.maps.caster_pass));
        pass.uses(&self.set).sample(shared.maps.ground()).run(|cmd| {
            cascades.for_each(cmd.bind(&self.caster, &[&self.set]), |cmd, cascade| {
                self.patches.draw(cmd, cascade)
            });
        });
    }

    fn draw(&mut self, frame: &mut Frame) {
        let shared = frame.shared;
        self.patches.select_for_camera(frame);
        let pass = self.patches.declare(frame.render("draw", &shared.targets.surface_pass));
        pass.uses(&self.set).sample(shared.maps.ground()).run(|cmd| {
            self.patches.draw(cmd.bind(&self.surface, &[&self.set]), CAMERA_VIEW);
        });
    }
}

impl Effect for Terrain {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Shadow => self.cast(frame),
            Stage::Surface => self.draw(frame),
            _ => {}
        }
    }
}
