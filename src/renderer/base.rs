//! The passes that cannot be switched off: deferred lighting, the styles, and tone mapping.

use super::styles::Styles;
use super::user_passes::UserPasses;
use crate::frame::{BACKDROP, Effect, EffectInfo, Frame, Setup, Stage};
use crate::gpu::Access::{Color, DepthTest};
use crate::gpu::{Blend, Depth, GraphicsDesc, Load, Pipeline, RenderTarget, Result};
use crate::shaders::{base, slots, spec};
use crate::world::scene::Style;

pub static INFO: EffectInfo = EffectInfo {
    name: "base",
    summary: "Deferred lighting, tone mapping and the ground map, which cannot be switched off",
    build: |setup| Ok(Box::new(Base::new(setup)?)),
    ..EffectInfo::DEFAULT
};

/// An effect that is off must cost nothing, so these passes have variants that do not read its neutral output.
struct Base {
    /// By whether anything is `phong` or `cel`, then by whether there is ambient occlusion, and then by whether there
    /// is indirect or reflected light.
    light: [[[Pipeline; 2]; 2]; 2],
    /// By whether there is bloom, and then by whether the picture must be scaled.
    tone_map: [[Pipeline; 2]; 2],
    styles: Styles,
    has_styled_objects: bool,
    user_passes: Option<UserPasses>,
    passes: Passes,
}

struct Passes {
    light: RenderTarget,
    tone_map: RenderTarget,
}

impl Base {
    fn new(setup: &Setup) -> Result<Self> {
        let (world, passes) = (setup.world, Passes::new(setup)?);
        let has_metal =
            world.looks.iter().flat_map(|look| &look.materials).any(|material| material.metallic > 0.0);
        let light = |has_styles| {
            variants(|has_occlusion, has_surroundings| {
                let constants = &[
                    spec::HAS_STYLES.set(has_styles),
                    spec::HAS_OCCLUSION.set(has_occlusion),
                    spec::HAS_SURROUNDINGS.set(has_surroundings),
                    spec::HAS_METAL.set(has_metal),
                    spec::HAS_CLOUDS.set(world.scene.clouds.is_some()),
                    spec::HAS_PLANTS.set(world.has_plants()),
                ];
                let desc = GraphicsDesc::rays(&base::LIGHT_FRAG, Depth::DRAWN, Blend::Replace);
                setup.graphics("light", &passes.light, &[], GraphicsDesc { constants, ..desc })
            })
        };
        let light = [light(false)?, light(true)?];
        let tone_map = variants(|has_bloom, is_scaled| {
            let constants = &[spec::HAS_BLOOM.set(has_bloom), spec::IS_SCALED.set(is_scaled)];
            let desc = GraphicsDesc::fullscreen(&base::TONE_MAP_FRAG, Depth::Ignore, Blend::Replace);
            setup.graphics(
                "tone map",
                &passes.tone_map,
                &[&setup.targets.color.set],
                GraphicsDesc { constants, ..desc },
            )
        })?;
        let has_styled_objects = world.actors.iter().any(|actor| actor.style.is_some());
        let (styles, user_passes) = (Styles::new(setup)?, UserPasses::new(setup)?);
        Ok(Self { light, tone_map, styles, has_styled_objects, user_passes, passes })
    }

    /// Whether any pixel may have one of these styles.
    fn may_show(&self, frame: &Frame, styles: &[Style]) -> bool {
        self.has_styled_objects
            || !frame.settings.object_styles.is_empty()
            || styles.contains(&frame.settings.style)
    }

    fn light(&self, frame: &mut Frame) {
        let has_styles = self.may_show(frame, &[Style::Phong, Style::Cel]);
        let has_occlusion = frame.active_outputs.contains(slots::AMBIENT_OCCLUSION);
        let has_surroundings = [slots::INDIRECT_LIGHT, slots::REFLECTED_LIGHT]
            .into_iter()
            .any(|slot| frame.active_outputs.contains(slot));
        let pipeline =
            &self.light[usize::from(has_styles)][usize::from(has_occlusion)][usize::from(has_surroundings)];
        frame.render("light", &self.passes.light).run_with(pipeline, &[], |cmd| cmd.draw_fullscreen());
    }

    fn tone_map(&self, frame: &mut Frame) {
        let picture = frame.picture.clone();
        let has_bloom = frame.active_outputs.contains(slots::BLOOM_GLARE);
        let is_scaled = picture.image.size() != frame.targets.output.size();
        let pipeline = &self.tone_map[usize::from(has_bloom)][usize::from(is_scaled)];
        let target = self.user_passes.as_ref().map_or(&self.passes.tone_map, |user| user.first_target(frame));
        frame.render("tone map", target).run_with(pipeline, &[&picture.set], |cmd| cmd.draw_fullscreen());
        if let Some(user_passes) = &self.user_passes {
            user_passes.record(frame);
        }
    }
}

fn variants(build: impl Fn(bool, bool) -> Result<Pipeline>) -> Result<[[Pipeline; 2]; 2]> {
    Ok([[build(false, false)?, build(false, true)?], [build(true, false)?, build(true, true)?]])
}

impl Passes {
    fn new(setup: &Setup) -> Result<Self> {
        let targets = setup.targets;
        let light = [
            (&targets.color.image, Color, Load::Clear(BACKDROP)),
            (&targets.gbuffer.depth, DepthTest, Load::Keep),
        ];
        Ok(Self {
            light: RenderTarget::new(setup.gpu, "light", &light)?,
            tone_map: setup.target("tone map", &targets.output, Load::Discard)?,
        })
    }
}

impl Effect for Base {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Lighting => self.light(frame),
            Stage::Atmosphere if self.may_show(frame, &[Style::Edges, Style::Outline, Style::Pixel]) => {
                self.styles.record(frame)
            }
            Stage::PostProcess => self.tone_map(frame),
            _ => {}
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.passes = Passes::new(setup)?;
        self.user_passes.iter_mut().try_for_each(|user_passes| user_passes.resize(setup))?;
        self.styles.resize(setup)
    }
}
