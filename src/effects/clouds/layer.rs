//! A raymarched layer of cumulus, under a sheet of cirrus. Each frame marches a quarter of a small picture, and
//! reprojects the rest.

use std::rc::Rc;

use ash::vk::Format;
use glam::{DVec2, IVec2, UVec2, Vec3Swizzles};

use super::knobs::{CIRRUS, SCALE, STEPS};
use super::steps::LayerSteps;
use crate::frame::{Frame, HDR, Kernel, Output, Setup, scaled};
use crate::gpu::{
    Access, Blend, Depth, DescriptorSet, GraphicsDesc, Image, ImageDesc, Load, Pipeline, RenderTarget, Result,
};
use crate::sets;
use crate::shaders::clouds::{self, CLOUD_PERIOD};
use crate::shaders::{CloudPush, CloudUniforms, WeatherPush, slots, spec};

pub static SHADOW: Output = Output::image(slots::CLOUD_SHADOW, [1.0; 4]);
pub static DOME: Output = Output::image(slots::CLOUD_DOME, [0.0; 4]);

/// Clouds drift this many times faster than the wind at the ground.
const WIND_ALOFT: f64 = 2.5;
const WEATHER_TEXELS: u32 = 256;
const CIRRUS_TEXELS: u32 = 512;
const SHADOW_TEXELS: u32 = 512;
const DOME_TEXELS: u32 = 128;
/// Drifting needs no refresh, so the shadow and the dome for reflections are spread over this many frames.
const SHADOW_FRAMES: u32 = 64;
const DOME_FRAMES: u32 = 16;
/// The order in which a 2x2 square's texels are marched.
const TURNS: [IVec2; 4] = [IVec2::new(0, 0), IVec2::new(1, 1), IVec2::new(1, 0), IVec2::new(0, 1)];

pub struct Layer {
    billows: Rc<Image>,
    weather: Rc<Image>,
    cirrus: Rc<Image>,
    thickness: f32,
    shadow: (Kernel, Rc<Image>),
    dome: (Kernel, Rc<Image>),
    reproject: Pipeline,
    composite: Pipeline,
    sized: Sized,
}

struct Sized {
    march: Kernel,
    rays: UVec2,
    /// Even and odd frames each draw into one pair of images and read the other.
    histories: [History; 2],
    steps: Option<LayerSteps>,
}

struct History {
    target: RenderTarget,
    sources: DescriptorSet,
    result: DescriptorSet,
}

/// All zeros in a scene without a layer.
pub fn uniforms(frame: &Frame) -> CloudUniforms {
    let scene = &frame.world.scene;
    let drift = (scene.wind.direction() * scene.wind.speed).as_dvec2() * WIND_ALOFT * frame.moment.time;
    let eye_uv = ((frame.camera.eye.xz() - drift) / f64::from(CLOUD_PERIOD)).rem_euclid(DVec2::ONE).as_vec2();
    let layer = scene.clouds.as_ref().map(|layer| CloudUniforms {
        eye_uv,
        coverage: layer.coverage,
        base: layer.base,
    });
    layer.unwrap_or_default()
}

impl Layer {
    pub fn new(setup: &Setup, billows: &Rc<Image>) -> Result<Self> {
        let (gpu, scene) = (setup.gpu, &setup.world.scene);
        let weather = &Image::new(gpu, "cloud weather", ImageDesc::square(HDR, WEATHER_TEXELS).storage())?;
        setup.bake(&clouds::WEATHER_COMP, weather, &WeatherPush { seed: scene.seed })?;
        let desc = ImageDesc::square(Format::R8G8B8A8_UNORM, CIRRUS_TEXELS).mips(u32::MAX).storage();
        let cirrus = &Image::new(gpu, "cirrus", desc)?;
        setup.bake(&clouds::CIRRUS_COMP, cirrus, &WeatherPush { seed: scene.seed })?;
        let constants = &[spec::CIRRUS_SCALES.set(setup.settings.whole(&CIRRUS))];

        let shadow = setup
            .output_image(&SHADOW, ImageDesc::square(Format::R8G8B8A8_UNORM, SHADOW_TEXELS).storage())?;
        let dome = setup.output_image(&DOME, ImageDesc::square(HDR, DOME_TEXELS).storage())?;
        let sized = Sized::new(setup, billows, weather, cirrus)?;
        let history = &sized.histories[0];
        let reproject = GraphicsDesc::fullscreen(&clouds::REPROJECT_FRAG, Depth::Ignore, Blend::Replace);
        let composite = GraphicsDesc {
            constants,
            ..GraphicsDesc::rays(&clouds::COMPOSITE_FRAG, Depth::Ignore, Blend::Over)
        };
        Ok(Self {
            thickness: scene.clouds.as_ref().map_or(0.0, |layer| layer.top - layer.base),
            shadow: (
                setup.kernel(
                    &clouds::SHADOW_COMP,
                    &sets::clouds::Shadow { billows, weather, shadow: &shadow },
                )?,
                shadow,
            ),
            dome: (
                setup.specialized_kernel(
                    &clouds::DOME_COMP,
                    &sets::clouds::Dome { billows, weather, dome: &dome, cirrus },
                    constants,
                )?,
                dome,
            ),
            reproject: setup.graphics(
                "cloud reprojection",
                &history.target,
                &[&history.sources],
                reproject,
            )?,
            composite: setup.graphics(
                "cloud composite",
                &setup.targets.veil_pass,
                &[&history.result],
                composite,
            )?,
            billows: billows.clone(),
            weather: weather.clone(),
            cirrus: cirrus.clone(),
            sized,
        })
    }

    fn push(&self, frame: &Frame) -> CloudPush {
        let (age, steps) = (frame.age, frame.settings.whole(&STEPS));
        CloudPush {
            turn: TURNS[age as usize % 4],
            thickness: self.thickness,
            steps,
            age,
            first_row: 0,
            row_stride: 1,
        }
    }

    fn refresh(
        &self,
        frame: &mut Frame,
        pass: &'static str,
        (kernel, map): &(Kernel, Rc<Image>),
        frames: u32,
    ) {
        let rows = frame.rows_due(frames);
        let push = CloudPush { first_row: rows.first, row_stride: rows.stride, ..self.push(frame) };
        frame.compute(pass).dispatch(kernel, &push, rows.of(map));
    }

    pub fn refresh_maps(&self, frame: &mut Frame) {
        self.refresh(frame, "shadow", &self.shadow, SHADOW_FRAMES);
        self.refresh(frame, "dome", &self.dome, DOME_FRAMES);
    }

    pub fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.sized = Sized::new(setup, &self.billows, &self.weather, &self.cirrus)?;
        Ok(())
    }

    pub fn draw(&self, frame: &mut Frame) {
        let (targets, push) = (frame.targets, self.push(frame));
        let history = &self.sized.histories[frame.age as usize % 2];
        frame.compute("march").dispatch(&self.sized.march, &push, self.sized.rays.extend(1));
        frame
            .render("reproject", &history.target)
            .run_with(&self.reproject, &[&history.sources], |cmd| cmd.push(&push).draw_fullscreen());
        frame
            .render("composite", &targets.veil_pass)
            .run_with(&self.composite, &[&history.result], |cmd| cmd.draw_fullscreen());
        if let Some(steps) = &self.sized.steps {
            // Always the first frame's rays, or the view would flicker as they take turns.
            steps.draw(frame, &CloudPush { turn: TURNS[0], age: 0, ..push });
        }
    }
}

impl Sized {
    fn new(setup: &Setup, billows: &Rc<Image>, weather: &Rc<Image>, cirrus: &Rc<Image>) -> Result<Self> {
        let rays = scaled(setup.targets.scene_size(), setup.settings.get(&SCALE) / 2.0);
        let pair = |name: &str, desc| -> Result<[Rc<Image>; 2]> {
            let image = |what| Image::new(setup.gpu, &format!("cloud {what}, {name}"), desc);
            Ok([image("colour")?, image("span")?])
        };
        let [fresh_color, fresh_span] = &pair("marched", ImageDesc::flat(HDR, rays).storage())?;
        let whole = ImageDesc::flat(HDR, rays * 2).attachment();
        let (even, odd) = (pair("even frames", whole)?, pair("odd frames", whole)?);

        let history =
            |now: &[Rc<Image>; 2], [earlier_color, earlier_span]: &[Rc<Image>; 2]| -> Result<History> {
                let attachments = now.each_ref().map(|image| (image, Access::Color, Load::Discard));
                let sources = sets::clouds::Reproject {
                    billows,
                    weather,
                    fresh_color,
                    fresh_span,
                    earlier_color,
                    earlier_span,
                };
                let result = sets::clouds::Composite { cloud_color: &now[0], cloud_span: &now[1], cirrus };
                Ok(History {
                    target: RenderTarget::new(setup.gpu, "cloud reprojection", &attachments)?,
                    sources: setup.set("cloud reprojection", &sources)?,
                    result: setup.set("cloud composite", &result)?,
                })
            };
        let march = setup.kernel(
            &clouds::MARCH_COMP,
            &sets::clouds::March { billows, weather, fresh_color, fresh_span },
        )?;
        let steps = LayerSteps::if_shown(setup, billows, weather, rays)?;
        Ok(Self { march, rays, steps, histories: [history(&even, &odd)?, history(&odd, &even)?] })
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;
    use half::f16;

    use crate::renderer::testing::Rig;
    use crate::shaders::slots;

    /// The mean opacity of the dome that reflections see, and the mean brightness of the picture.
    fn sky(coverage: f32, cirrus: f64) -> [f32; 2] {
        let scene = format!("[clouds]\ncoverage = {coverage}");
        let mut rig = Rig::of(&scene, &["clouds"], &[("clouds.cirrus", cirrus)]);
        rig.draw(DVec3::Y, DVec3::new(10.0, 9.0, 0.0), 0.0);
        [(rig.image(slots::CLOUD_DOME), 3), (&rig.targets().color.image, 0)].map(|(image, channel)| {
            let texels = image.download::<[u16; 4]>().unwrap();
            texels.iter().map(|texel| f16::from_bits(texel[channel]).to_f32()).sum::<f32>()
                / texels.len() as f32
        })
    }

    #[test]
    fn cirrus_veils_the_sky_and_its_reflection_unless_the_sky_is_clear() {
        let ([bare_dome, bare_picture], [dome, picture]) = (sky(0.3, 0.0), sky(0.3, 2.0));
        assert!((0.002..0.2).contains(&(dome - bare_dome)), "{dome} and {bare_dome}");
        assert!(picture > bare_picture, "{picture} and {bare_picture}");
        assert_eq!(sky(0.0, 2.0), sky(0.0, 0.0));
    }
}
