//! Endless terrain: patches of the ground map, morphing between levels of detail.

use ash::vk::CullModeFlags;

use crate::frame::{Effect, EffectInfo, Frame, Knob, Patches, Setup, Stage, Targets, shared};
use crate::gpu::Access::{Color, DepthTest, DepthWrite};
use crate::gpu::{Blend, Depth, DescriptorSet, GraphicsDesc, Load, Pipeline, RenderTarget, Result};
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
    [32.0, 60.0, 112.0, 176.0, 224.0],
)
.whole();

struct Terrain {
    patches: Patches,
    set: DescriptorSet,
    shape: Pipeline,
    caster: Pipeline,
    material: Pipeline,
    passes: Passes,
}

struct Passes {
    shape: RenderTarget,
    material: RenderTarget,
}

impl Terrain {
    fn new(setup: &Setup) -> Result<Self> {
        let (patches, passes) = (Patches::land(setup, setup.settings.get(&DETAIL))?, Passes::new(setup)?);
        let set = setup.set("terrain", &[patches.selected.read()])?;
        // The light's view is mirrored, so there this keeps the slopes that face away from it. Those cast
        // every shadow, and lit ground then has no depth of its own to stripe itself with.
        let shape =
            GraphicsDesc { cull: CullModeFlags::BACK, ..GraphicsDesc::new(&terrain::DRAW_VERT, None) };
        let material = GraphicsDesc::fullscreen(&terrain::MATERIAL_FRAG, Depth::DRAWN, Blend::Replace);
        Ok(Self {
            shape: setup.graphics("terrain shape", &passes.shape, &[&set], shape)?,
            caster: setup.caster("terrain caster", &set, shape)?,
            material: setup.graphics("terrain material", &passes.material, &[], material)?,
            patches,
            set,
            passes,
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

    /// Terrain is the first surface, so every pixel with depth is its own. Shading those afterwards spends
    /// nothing on overdraw, or on the edges of thin, distant triangles.
    fn draw(&mut self, frame: &mut Frame) {
        let ground = frame.shared.maps.ground();
        self.patches.select_for_camera(frame);
        let pass =
            self.patches.declare(frame.render("shape", &self.passes.shape)).uses(&self.set).sample(ground);
        pass.run(|cmd| self.patches.draw(cmd.bind(&self.shape, &[&self.set]), CAMERA_VIEW));
        let pass = frame.render("material", &self.passes.material).sample(ground);
        pass.run(|cmd| cmd.bind(&self.material, &[]).draw_fullscreen());
    }
}

impl Passes {
    fn new(setup: &Setup) -> Result<Self> {
        let Targets { albedo, normal, depth, .. } = &setup.shared.targets;
        let material =
            [(albedo, Color, Load::Discard), (normal, Color, Load::Discard), (depth, DepthTest, Load::Keep)];
        Ok(Self {
            shape: RenderTarget::new(setup.gpu, "terrain shape", &[(depth, DepthWrite, Load::Keep)])?,
            material: RenderTarget::new(setup.gpu, "terrain material", &material)?,
        })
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

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.passes = Passes::new(setup)?;
        Ok(())
    }
}
