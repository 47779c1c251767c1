//! The view from under the surface. It is shaded into an image of its own, and laid over the picture wherever the near
//! plane is in the water, so the effects of the air need not know of it.

use std::rc::Rc;

use ash::vk::Format;
use glam::UVec2;

use super::SSR_SCALE;
use super::caustics::Caustics;
use super::wakes::Wakes;
use super::waves::Waves;
use crate::frame::{Frame, HDR, Kernel, Knob, Setup, scaled};
use crate::gpu::{
    Access, Blend, Depth, DescriptorSet, GraphicsDesc, Image, ImageDesc, Load, Pipeline, RenderTarget, Result,
};
use crate::sets;
use crate::shaders::{spec, water};

pub static SHAFT_STEPS: Knob = Knob::quality(
    "water.shafts",
    "Ray march steps for shafts of light under water",
    0.0..=64.0,
    [0.0, 10.0, 16.0, 24.0, 48.0],
)
.whole();

/// The waterline is found at this many points across the near plane, and down it.
const WATERLINE_POINTS: u32 = 48;
/// Metres that the swash or a wake may add to the waves.
const SWELL_MARGIN: f32 = 0.25;

/// Where the near plane is. The CPU knows only how high waves may be, so `Awash` may be either side of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Immersion {
    Above,
    Awash,
    Under,
}

impl Immersion {
    pub fn of(frame: &Frame, waves: &Waves) -> Self {
        let camera = frame.camera;
        let near_plane = camera.near * (camera.forward.y.abs() + camera.right.y.abs() + camera.down.y.abs());
        let (altitude, reach) = (camera.eye.y as f32, waves.significant_height + SWELL_MARGIN + near_plane);
        let is_over_land =
            frame.world.ground.is_some() && altitude - camera.height_above_ground > SWELL_MARGIN;
        if altitude > reach || is_over_land {
            Self::Above
        } else if altitude > -reach {
            Self::Awash
        } else {
            Self::Under
        }
    }
}

pub struct Underwater {
    pub(super) caustics: Caustics,
    waterline: Rc<Image>,
    find_waterline: Kernel,
    overhead: Pipeline,
    shafts: Pipeline,
    shade: Pipeline,
    composite: Pipeline,
    sized: Sized,
}

struct Sized {
    submerged: Rc<Image>,
    overhead_pass: RenderTarget,
    shafts_pass: RenderTarget,
    shade_pass: RenderTarget,
    shafts_set: DescriptorSet,
    shade_set: DescriptorSet,
    composite_set: DescriptorSet,
}

impl Underwater {
    pub fn new(setup: &Setup, waves: &Waves, wakes: &Wakes) -> Result<Self> {
        let caustics = Caustics::new(setup, waves)?;
        let waterline =
            Image::new(setup.gpu, "waterline", ImageDesc::square(HDR, WATERLINE_POINTS).storage())?;
        let sized = Sized::new(setup, waves, wakes, &caustics, &waterline)?;
        let surface = sets::water::Waterline {
            waves: &waves.uniforms,
            displacements: &waves.displacements,
            wake_maps: &wakes.maps,
            clearances: &waterline,
        };
        let whole = |shader, constants| GraphicsDesc {
            constants,
            ..GraphicsDesc::fullscreen(shader, Depth::Ignore, Blend::Replace)
        };
        let (steps, has_wakes) = ([spec::STEPS.set(setup.settings.whole(&SHAFT_STEPS))], [wakes.constant()]);
        let (shafts, shade) =
            (whole(&water::SHAFTS_FRAG, &steps), whole(&water::UNDERWATER_FRAG, &has_wakes));
        let over = GraphicsDesc::fullscreen(&water::COMPOSITE_FRAG, Depth::Ignore, Blend::Over);
        Ok(Self {
            find_waterline: setup.specialized_kernel(&water::WATERLINE_COMP, &surface, &has_wakes)?,
            overhead: setup.graphics(
                "overhead",
                &sized.overhead_pass,
                &[],
                whole(&water::OVERHEAD_FRAG, &[]),
            )?,
            shafts: setup.graphics("shafts", &sized.shafts_pass, &[&sized.shafts_set], shafts)?,
            shade: setup.graphics("underwater", &sized.shade_pass, &[&sized.shade_set], shade)?,
            composite: setup.graphics("submerge", &setup.targets.veil_pass, &[&sized.composite_set], over)?,
            caustics,
            waterline,
            sized,
        })
    }

    pub fn resize(&mut self, setup: &Setup, waves: &Waves, wakes: &Wakes) -> Result<()> {
        self.sized = Sized::new(setup, waves, wakes, &self.caustics, &self.waterline)?;
        Ok(())
    }

    /// Before the surface is drawn, and hides what is above it.
    pub fn gather_light(&self, frame: &mut Frame) {
        let Sized { overhead_pass, shafts_pass, shafts_set, .. } = &self.sized;
        self.caustics.draw(frame);
        frame
            .render("shafts", shafts_pass)
            .run_with(&self.shafts, &[shafts_set], |cmd| cmd.draw_fullscreen());
        frame.render("underwater", overhead_pass).run_with(&self.overhead, &[], |cmd| cmd.draw_fullscreen());
    }

    pub fn shade(&self, frame: &mut Frame) {
        let Sized { shade_pass, shade_set, .. } = &self.sized;
        frame.compute("underwater").dispatch(&self.find_waterline, &(), self.waterline.texels());
        frame
            .render("underwater", shade_pass)
            .run_with(&self.shade, &[shade_set], |cmd| cmd.draw_fullscreen());
    }

    pub fn composite(&self, frame: &mut Frame) {
        let pass = frame.render("underwater", &frame.targets.veil_pass);
        pass.run_with(&self.composite, &[&self.sized.composite_set], |cmd| cmd.draw_fullscreen());
    }

    /// Takes the picture back as the styles have left it.
    pub fn keep_styled(&self, frame: &mut Frame) {
        let (picture, kept) = (&*frame.targets.color.image, &*self.sized.submerged);
        let pass = frame.transfer("underwater").image(picture, Access::TransferRead);
        pass.image(kept, Access::TransferWrite)
            .run(|cmd| cmd.copy_texels((picture, UVec2::ZERO), (kept, UVec2::ZERO), kept.size()));
    }
}

impl Sized {
    fn new(
        setup: &Setup,
        waves: &Waves,
        wakes: &Wakes,
        caustics: &Caustics,
        waterline: &Rc<Image>,
    ) -> Result<Self> {
        let whole = setup.targets.scene_size();
        let reduced = scaled(whole, setup.settings.get(&SSR_SCALE));
        let image =
            |name, format, size| Image::new(setup.gpu, name, ImageDesc::flat(format, size).attachment());
        let overhead = image("what is above the water", HDR, reduced)?;
        let shafts = image("underwater shafts", Format::R16_SFLOAT, reduced)?;
        let submerged = image("underwater view", HDR, whole)?;
        let shade = sets::water::Underwater {
            waves: &waves.uniforms,
            slopes: &waves.slopes,
            lace: &waves.lace,
            wake_maps: &wakes.maps,
            caustics: &caustics.tile,
            overhead: &overhead,
            shafts: &shafts,
            waterline,
        };
        let lit = sets::water::Shafts { waves: &waves.uniforms, caustics: &caustics.tile };
        Ok(Self {
            overhead_pass: setup.target("overhead", &overhead, Load::Discard)?,
            shafts_pass: setup.target("shafts", &shafts, Load::Discard)?,
            shade_pass: setup.target("underwater", &submerged, Load::Discard)?,
            shafts_set: setup.set("shafts", &lit)?,
            shade_set: setup.set("underwater", &shade)?,
            composite_set: setup
                .set("submerge", &sets::water::Composite { submerged: &submerged, waterline })?,
            submerged,
        })
    }
}
