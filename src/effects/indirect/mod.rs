//! Indirect light: how much of the sky each place sees, and one bounce of the key light. The land has a horizon map,
//! the forest is a medium, and among the objects are probes whose rays are traced in software. After Majercik et al.,
//! "Dynamic Diffuse Global Illumination with Ray-Traced Irradiance Fields", 2019.

mod probes;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use self::probes::Probes;
use crate::frame::{Effect, EffectInfo, Frame, HDR, Kernel, Knob, Output, Plan, Setup, Stage};
use crate::gpu::{
    Blend, Depth, DescriptorSet, GraphicsDesc, Image, ImageDesc, Load, Pipeline, RenderTarget, Result,
};
use crate::sets;
use crate::shaders::indirect::{self, HORIZON_LEVELS};
use crate::shaders::{HorizonPush, IndirectUniforms, slots, spec};

pub static INFO: EffectInfo = EffectInfo {
    name: "indirect",
    summary: "Sky visibility and bounced sunlight, from probes and a horizon map",
    color: [235, 190, 140],
    knobs: &[&probes::SPACING, &probes::LEVELS, &probes::RAYS, &probes::PERIOD, &PIXELS, &HORIZON_TEXELS],
    outputs: &[&LIGHT],
    applies: |world| world.ground.is_some() || world.object_bounds.is_some(),
    build: |setup| Ok(Box::new(Indirect::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static LIGHT: Output = Output::image(slots::INDIRECT_LIGHT, [0.0, 0.0, 0.0, 1.0]);

static PIXELS: Knob = Knob::quality(
    "indirect.pixels",
    "Width in pixels of the square that shares its indirect light; lower is finer",
    1.0..=4.0,
    [4.0, 3.0, 2.0, 1.0, 1.0],
)
.whole();
static HORIZON_TEXELS: Knob = Knob::quality(
    "indirect.horizons",
    "Resolution of each level of the land's horizon map",
    64.0..=512.0,
    [64.0, 64.0, 128.0, 256.0, 256.0],
)
.powers_of_two();

/// The sun moves slowly, so the horizon map is refreshed over this many frames.
const REFRESH_FRAMES: u32 = 32;

struct Indirect {
    probes: Probes,
    horizons: Rc<Image>,
    /// `None` without land.
    march: Option<Kernel>,
    target: RenderTarget,
    set: DescriptorSet,
    gather: Pipeline,
}

impl Indirect {
    fn new(setup: &Setup) -> Result<Self> {
        let (probes, target, has_ground) =
            (Probes::new(setup)?, target(setup)?, setup.world.ground.is_some());
        let texels = if has_ground { setup.settings.whole(&HORIZON_TEXELS) } else { 1 };
        let horizons = Image::new(
            setup.gpu,
            "horizon map",
            ImageDesc::square(HDR, texels).layers(HORIZON_LEVELS).storage(),
        )?;
        let march = has_ground
            .then(|| setup.kernel(&indirect::LAND_COMP, &sets::indirect::Land { horizons: &horizons }));
        let set =
            setup.set("indirect", &sets::indirect::Gather { probes: &probes.buffer, horizons: &horizons })?;
        let desc = GraphicsDesc {
            constants: &[spec::HAS_GROUND.set(has_ground), spec::HAS_PROBES.set(probes.are_needed())],
            ..GraphicsDesc::fullscreen(&indirect::GATHER_FRAG, Depth::Ignore, Blend::Replace)
        };
        let gather = setup.graphics("indirect light", &target, &[&set], desc)?;
        Ok(Self { march: march.transpose()?, probes, horizons, target, set, gather })
    }

    fn refresh_horizons(&self, frame: &mut Frame) {
        let Some(march) = &self.march else { return };
        // A switch may have changed the land or its shadow, and stale memory may hold anything.
        let rows =
            frame.rows_due(if frame.has_settings_changed || frame.age == 0 { 1 } else { REFRESH_FRAMES });
        if frame.age == 0 && frame.is_amortized {
            frame.transfer("horizons").clear(&self.horizons, [0.0, 0.0, 0.0, 1.0]);
        }
        let push = HorizonPush { first_row: rows.first, row_stride: rows.stride };
        frame.compute("horizons").dispatch(march, &push, rows.of(&self.horizons));
    }
}

fn target(setup: &Setup) -> Result<RenderTarget> {
    setup.coarse_target(&LIGHT, &PIXELS, Load::Discard)
}

impl Effect for Indirect {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        let pixel_step = frame.settings.whole(&PIXELS) as i32;
        plan.effects.indirect = IndirectUniforms { pixel_step, ..self.probes.grids(frame.camera.eye) };
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Simulate => self.refresh_horizons(frame),
            Stage::Lighting => {
                self.probes.renew(frame);
                frame
                    .render("gather", &self.target)
                    .run_with(&self.gather, &[&self.set], |cmd| cmd.draw_fullscreen());
            }
            _ => {}
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.target = target(setup)?;
        Ok(())
    }
}
