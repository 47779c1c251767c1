//! Shadows of the key light: cascaded shadow maps (CSM) near the eye, and the mountains' shadow at any distance. Both
//! are resolved into a screen-space mask, with percentage-closer filtering (PCF). Valient, "Stable Rendering of
//! Cascaded Shadow Maps", 2008.
//!
//! Read in this order: `splits`, `cascade`, `cache`, `projection`, `cascades`, `atlas`.

mod atlas;
mod cache;
mod cascade;
mod cascades;
mod knobs;
mod mountains;
mod projection;
mod splits;
#[cfg(test)]
mod tests;

use ash::vk::Format;
use glam::IVec2;

use self::atlas::Atlas;
use self::cascades::Cascades;
use self::knobs::{CACHE_FRAMES, CONTACT_STEPS, COUNT, DISTANCE, Layout, MOUNTAIN_TEXELS, SIZE, TAPS};
use self::mountains::Mountains;
use self::splits::Sphere;
use crate::frame::{DebugView, Effect, EffectInfo, Frame, Output, Plan, Scale, Setup, Stage, Views};
use crate::gpu::Access::{Color, DepthTest};
use crate::gpu::{Blend, Depth, GraphicsDesc, ImageDesc, Load, Pipeline, RenderTarget, Result};
use crate::shaders::shadows::{self, MAX_CASCADES};
use crate::shaders::{slots, spec};
use crate::world::World;

pub static INFO: EffectInfo = EffectInfo {
    name: "shadows",
    summary: "Cascaded shadow maps with PCF, contact shadows, and the shadows of mountains",
    color: [126, 110, 190],
    knobs: &[&SIZE, &COUNT, &DISTANCE, &CACHE_FRAMES, &TAPS, &CONTACT_STEPS, &MOUNTAIN_TEXELS],
    outputs: &[&atlas::ATLAS, &mountains::SHADOW, &MASK],
    debug_views: &[&CASCADES],
    shadow_views: knobs::view_limits,
    build: |setup| Ok(Box::new(Shadows::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static MASK: Output = Output::image(slots::SHADOW_MASK, [1.0; 4]);

static CASCADES: DebugView = DebugView {
    name: "cascades",
    summary: "the shadow map that is read",
    scale: |setup| Scale::Classes { numbered: setup.settings.whole(&COUNT), named: &["beyond the last"] },
    ..DebugView::DEFAULT
};

struct Shadows {
    cascades: Cascades,
    atlas: Atlas,
    mountains: Option<Mountains>,
    mask_pass: RenderTarget,
    resolve: Pipeline,
    show_cascades: Option<Pipeline>,
    /// These three are for the frame in hand.
    scrolls: [IVec2; MAX_CASCADES as usize],
    static_views: Views,
    dynamic_views: Views,
}

impl Shadows {
    fn new(setup: &Setup) -> Result<Self> {
        let (world, layout, mask_pass) = (setup.world, Layout::of(setup.settings), mask_pass(setup)?);
        let layout = Layout { distance: world.staging.shadow_range(layout.distance), ..layout };
        let receivers = still_receivers(world);
        let resolve = GraphicsDesc {
            constants: &[
                spec::TAPS.set(setup.settings.whole(&TAPS)),
                spec::CONTACT_STEPS.set(setup.settings.whole(&CONTACT_STEPS)),
                spec::HAS_GROUND.set(world.ground.is_some()),
                spec::HAS_PLANTS.set(world.has_plants()),
            ],
            ..GraphicsDesc::rays(&shadows::RESOLVE_FRAG, Depth::DRAWN, Blend::Replace)
        };
        let cascades = GraphicsDesc {
            constants: &[spec::HAS_PLANTS.set(world.has_plants())],
            ..GraphicsDesc::rays(&shadows::SHOW_FRAG, Depth::Ignore, Blend::Replace)
        };
        Ok(Self {
            cascades: Cascades::new(layout, receivers),
            atlas: Atlas::new(setup, layout, receivers.is_none() || !world.troupes.is_empty())?,
            mountains: world.ground.as_ref().map(|_| Mountains::new(setup)).transpose()?,
            resolve: setup.graphics("shadow resolve", &mask_pass, &[], resolve)?,
            show_cascades: setup.debug_pipeline(&CASCADES, &[], cascades)?,
            mask_pass,
            scrolls: Default::default(),
            static_views: Views::default(),
            dynamic_views: Views::default(),
        })
    }
}

/// In a world of nothing but objects that stay in their places, nothing outside their sphere can receive a shadow.
fn still_receivers(world: &World) -> Option<Sphere> {
    let scene = &world.scene;
    let has_surroundings = scene.terrain.is_some() || scene.water.is_some() || scene.fog.is_some();
    let has_motion = scene.flocks.len() + scene.emitters.len() > 0
        || world.actors.iter().any(|actor| world.is_dynamic(actor));
    // An animation may reach a little beyond the poses that were sampled.
    let margin = if world.troupes.is_empty() { 1.0 } else { 1.2 };
    world
        .object_bounds
        .filter(|_| !has_surroundings && !has_motion)
        .map(|(center, radius)| Sphere { center, radius: margin * radius })
}

fn mask_pass(setup: &Setup) -> Result<RenderTarget> {
    let mask = setup
        .output_image(&MASK, ImageDesc::flat(Format::R8_UNORM, setup.targets.scene_size()).attachment())?;
    let attachments = [(&mask, Color, Load::Discard), (&setup.targets.gbuffer.depth, DepthTest, Load::Keep)];
    RenderTarget::new(setup.gpu, "shadow resolve", &attachments)
}

impl Effect for Shadows {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        let to_light = frame.moment.key_light().direction;
        if frame.age == 0 {
            self.cascades.reset();
        }
        if frame.is_amortized && frame.age == 0 {
            // Drawing the whole cache at once would be a hitch, so it is taken as drawn, and filled band by band.
            self.cascades.fit(frame.camera, to_light);
        }
        match (frame.has_settings_changed, frame.is_amortized) {
            (true, true) => self.cascades.refresh_soon(),
            (true, false) => self.cascades.invalidate(),
            (false, _) => {}
        }
        let fit = self.cascades.fit(frame.camera, to_light);
        (plan.effects.shadows, self.scrolls) = (fit.uniforms, fit.scrolls);
        self.static_views = plan.add_views(fit.static_views.into_iter().flatten());
        self.dynamic_views = plan.add_views(fit.dynamic_views.into_iter().flatten());
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Simulate => self.mountains.iter_mut().for_each(|mountains| mountains.refresh(frame)),
            Stage::Views => self.atlas.draw(frame, &self.scrolls, &self.static_views, &self.dynamic_views),
            Stage::Lighting => frame
                .render("resolve", &self.mask_pass)
                .run_with(&self.resolve, &[], |cmd| cmd.draw_fullscreen()),
            // By now the sea, which reads the cascades for itself, has been drawn.
            Stage::Atmosphere => frame.show(self.show_cascades.as_ref(), &[], |cmd| cmd.draw_fullscreen()),
            _ => {}
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.mask_pass = mask_pass(setup)?;
        Ok(())
    }
}
