//! The sea: FFT waves on CDLOD patches, with screen-space reflections (SSR) and refraction. The reflections are
//! pixel-projected: Cichocki, "Optimized Pixel-Projected Reflections for Planar Reflectors", 2017.

mod caustics;
#[cfg(test)]
mod tests;
mod track;
mod underwater;
mod wakes;
mod waves;

use std::rc::Rc;

use self::underwater::{Immersion, Underwater};
use self::wakes::Wakes;
use self::waves::Waves;
use crate::frame::{Effect, EffectInfo, Frame, Geometry, HDR, Kernel, Knob, Plan, Setup, Stage, scaled};
use crate::gpu::Access::{Color, DepthWrite};
use crate::gpu::{
    Blend, Buffer, Depth, DescriptorSet, GraphicsDesc, Image, ImageDesc, Load, Pipeline, RenderTarget, Result,
};
use crate::sets;
use crate::shaders::common::CAMERA_VIEW;
use crate::shaders::{SsrPush, spec, water};
use crate::techniques::Cdlod;

pub static INFO: EffectInfo = EffectInfo {
    name: "water",
    summary: "An FFT ocean with foam, wakes, screen-space reflections (SSR) and a view from below",
    color: [50, 115, 205],
    knobs: &[
        &waves::GRID,
        &DETAIL,
        &SSR_SCALE,
        &SSR_STEPS,
        &LACE_SCALES,
        &wakes::COUNT,
        &wakes::TEXELS,
        &caustics::TEXELS,
        &underwater::SHAFT_STEPS,
    ],
    applies: |world| world.scene.water.is_some(),
    build: |setup| Ok(Box::new(Water::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static DETAIL: Knob = Knob::quality(
    "water.detail",
    "Range of each CDLOD level, in its own grid cells; higher gives smaller triangles",
    32.0..=224.0,
    [32.0, 40.0, 112.0, 136.0, 160.0],
)
.whole();
static SSR_SCALE: Knob = Knob::quality(
    "water.mirror",
    "Resolution of SSR and refraction, as a share of the scene's",
    0.1..=1.0,
    [0.25, 0.3, 0.5, 0.7, 0.5],
);
static SSR_STEPS: Knob = Knob::quality(
    "water.steps",
    "Ray march steps through the terrain clipmap, where SSR finds nothing",
    4.0..=128.0,
    [10.0, 14.0, 20.0, 32.0, 64.0],
)
.whole();
static LACE_SCALES: Knob = Knob::quality(
    "water.foam",
    "Scales of detail in foam; at 3, the shallows also show a net of caustics from above",
    1.0..=3.0,
    [1.0, 2.0, 3.0, 3.0, 3.0],
)
.whole();

struct Water {
    waves: Waves,
    wakes: Wakes,
    underwater: Underwater,
    patches: Cdlod,
    ssr: Pipeline,
    surface: Geometry,
    /// Only marks the surface's pixels, for `underwater` to shade.
    underside: Geometry,
    sized: Sized,
}

struct Sized {
    /// For each texel of the reflections, the pixel of the scene that it shows.
    sources: Rc<Buffer>,
    project: Kernel,
    ssr_set: DescriptorSet,
    ssr_pass: RenderTarget,
    surface_pass: RenderTarget,
    set: DescriptorSet,
}

impl Water {
    fn new(setup: &Setup) -> Result<Self> {
        let (waves, patches) = (Waves::new(setup)?, Cdlod::sea(setup, setup.settings.get(&DETAIL))?);
        let wakes = Wakes::new(setup)?;
        let sized = Sized::new(setup, &waves, &wakes, &patches)?;
        let ssr = GraphicsDesc {
            constants: &[spec::STEPS.set(setup.settings.whole(&SSR_STEPS))],
            ..GraphicsDesc::fullscreen(&water::SSR_FRAG, Depth::Ignore, Blend::Replace)
        };
        let constants = [wakes.constant(), spec::LACE_SCALES.set(setup.settings.whole(&LACE_SCALES))];
        let surface = GraphicsDesc {
            blend: Blend::OverWithAlpha,
            constants: &constants,
            ..GraphicsDesc::new(&water::DRAW_VERT, Some(&water::DRAW_FRAG))
        };
        let underside =
            GraphicsDesc { fragment: Some(&water::UNDERSIDE_FRAG), constants: &constants[..1], ..surface };
        Ok(Self {
            underwater: Underwater::new(setup, &waves, &wakes)?,
            underside: setup.geometry("water from below", &sized.surface_pass, &[&sized.set], underside)?,
            ssr: setup.graphics("SSR", &sized.ssr_pass, &[&sized.ssr_set], ssr)?,
            surface: setup.geometry("water", &sized.surface_pass, &[&sized.set], surface)?,
            waves,
            wakes,
            patches,
            sized,
        })
    }

    fn mirror(&self, frame: &mut Frame) {
        let Sized { sources, project, ssr_set, ssr_pass, .. } = &self.sized;
        let push = SsrPush { size: ssr_pass.size };
        frame.transfer("mirror").fill(sources, 0);
        frame.compute("mirror").dispatch(project, &push, push.size.extend(1));
        frame
            .render("mirror", ssr_pass)
            .run_with(&self.ssr, &[ssr_set], |cmd| cmd.push(&push).draw_fullscreen());
    }

    fn draw(&mut self, frame: &mut Frame, immersion: Immersion) {
        let surface = if immersion == Immersion::Under {
            &self.underside
        } else {
            self.mirror(frame);
            &self.surface
        };
        let Sized { surface_pass, set, .. } = &self.sized;
        self.patches.select(frame, CAMERA_VIEW, 1);
        frame.render_geometry("draw", surface_pass, |pass, purpose| {
            self.patches.declare(pass).run_with(&surface[purpose], &[set], |cmd| self.patches.draw(cmd, 0));
        });
    }
}

impl Sized {
    fn new(setup: &Setup, waves: &Waves, wakes: &Wakes, patches: &Cdlod) -> Result<Self> {
        let (gpu, targets) = (setup.gpu, setup.targets);
        let size = scaled(targets.scene_size(), setup.settings.get(&SSR_SCALE));
        let reflections = Image::new(gpu, "reflections", ImageDesc::flat(HDR, size).attachment())?;
        let bed = Image::new(gpu, "seabed", ImageDesc::flat(HDR, size).attachment())?;
        let sources = Buffer::storage::<u32>(gpu, "reflected pixels", size.element_product())?;
        let surface =
            [(&targets.color.image, Color, Load::Keep), (&targets.gbuffer.depth, DepthWrite, Load::Keep)];
        let bindings = sets::water::Draw {
            selected: &patches.selected,
            waves: &waves.uniforms,
            displacements: &waves.displacements,
            slopes: &waves.slopes,
            reflections: &reflections,
            seabed: &bed,
            lace: &waves.lace,
            wake_maps: &wakes.maps,
        };
        Ok(Self {
            ssr_pass: RenderTarget::new(
                gpu,
                "SSR",
                &[(&reflections, Color, Load::Discard), (&bed, Color, Load::Discard)],
            )?,
            project: setup
                .kernel(&water::SSR_PROJECT_COMP, &sets::water::SsrProject { sources: &sources })?,
            ssr_set: setup.set("SSR", &sets::water::Ssr { sources: &sources })?,
            sources,
            surface_pass: RenderTarget::new(gpu, "water", &surface)?,
            set: setup.set("water", &bindings)?,
        })
    }
}

impl Effect for Water {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        plan.effects.water.is_drawn = 1;
        self.wakes.prepare(frame, &mut plan.effects.water);
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        let immersion = Immersion::of(frame, &self.waves);
        match (stage, immersion) {
            (Stage::Simulate, _) => {
                self.waves.simulate(frame);
                self.wakes.simulate(frame);
            }
            (Stage::Refraction, Immersion::Above) => self.draw(frame, immersion),
            (Stage::Refraction, _) => {
                self.underwater.gather_light(frame);
                self.draw(frame, immersion);
                self.underwater.shade(frame);
            }
            (_, Immersion::Above) => {}
            // Once over the sky and its haze, for the styles to work on, and again over clouds, fog and particles.
            (Stage::Atmosphere | Stage::Transparent, _) => self.underwater.composite(frame),
            (Stage::Volumetrics, _) => self.underwater.keep_styled(frame),
            _ => {}
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.sized = Sized::new(setup, &self.waves, &self.wakes, &self.patches)?;
        self.underwater.resize(setup, &self.waves, &self.wakes)
    }
}
