//! Volumetric fog in froxels (frustum-aligned voxels): it lies low, drifts in patches, and shows shafts of light.
//! Wronski, "Volumetric Fog: Unified Compute Shader Based Solution to Atmospheric Scattering", 2014.

use glam::{DVec3, UVec3, Vec3Swizzles};

use crate::frame::{Effect, EffectInfo, Frame, HDR, Kernel, Knob, Output, Plan, Setup, Stage, grain_tilt};
use crate::gpu::{Blend, Depth, GraphicsDesc, ImageDesc, Pipeline, Result};
use crate::sets;
use crate::shaders::{FogPush, FogUniforms, fog, slots};

pub static INFO: EffectInfo = EffectInfo {
    name: "fog",
    summary: "Volumetric froxel fog with shafts of light",
    color: [160, 170, 120],
    knobs: &[&CELLS],
    outputs: &[&FROXELS],
    applies: |world| world.scene.fog.is_some(),
    build: |setup| Ok(Box::new(Fog::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static FROXELS: Output = Output::image(slots::FOG_FROXELS, [0.0; 4]);

static CELLS: Knob = Knob::quality(
    "fog.cells",
    "Width of the froxel grid, which sets how sharp shafts of light are",
    16.0..=256.0,
    [40.0, 64.0, 112.0, 160.0, 224.0],
)
.whole();

/// Near the ground, and sheltered, fog drifts at this share of the wind's speed.
const DRIFT: f64 = 0.4;
/// Patches are flatter than they are wide. `froxels.comp` squashes them alike.
const SQUASH: DVec3 = DVec3::new(1.0, 3.0, 1.0);
/// Over this many metres the noise repeats.
const PATCH_METRES: f64 = 2600.0;

struct Fog {
    size: UVec3,
    volume: Kernel,
    blend: Pipeline,
}

impl Fog {
    fn new(setup: &Setup) -> Result<Self> {
        let blend = GraphicsDesc::rays(&fog::BLEND_FRAG, Depth::Ignore, Blend::Over);
        let across = setup.settings.whole(&CELLS);
        let size = UVec3::new(across, (across * 9).div_ceil(16), 20 + across / 4);
        let volume = &setup.output_image(&FROXELS, ImageDesc::volume(HDR, size).storage())?;
        Ok(Self {
            size,
            volume: setup.kernel(&fog::FROXELS_COMP, &sets::fog::Froxels { volume })?,
            blend: setup.graphics("fog", &setup.targets.veil_pass, &[], blend)?,
        })
    }
}

/// For each metre, by Koschmieder's law: a contrast of 2% is the least that is seen.
fn extinction(visibility: f32) -> f32 {
    3.912 / visibility
}

impl Effect for Fog {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        let mist = frame.world.scene.fog.as_ref().and_then(|fog| fog.mist).map_or(0.0, extinction);
        plan.effects.fog = FogUniforms { amount: frame.moment.fog, mist };
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        let Frame { targets, world, moment, camera, .. } = *frame;
        let Some(fog) = world.scene.fog.as_ref().filter(|fog| moment.fog > 0.0 || fog.mist.is_some()) else {
            return;
        };
        match stage {
            Stage::Lighting => {
                let drift =
                    (world.scene.wind.direction() * world.scene.wind.speed).as_dvec2() * DRIFT * moment.time;
                let eye = (camera.eye - drift.extend(0.0).xzy()) * SQUASH / PATCH_METRES;
                let push = FogPush {
                    drifted_eye: (grain_tilt() * eye).rem_euclid(DVec3::ONE).as_vec3(),
                    extinction: extinction(fog.visibility),
                    base: fog.base,
                    height: fog.height,
                    patchiness: fog.patchiness,
                    patch_metres: PATCH_METRES as f32,
                };
                frame.compute("volume").dispatch(&self.volume, &push, self.size.with_z(1));
            }
            Stage::Volumetrics => {
                frame
                    .render("blend", &targets.veil_pass)
                    .run_with(&self.blend, &[], |cmd| cmd.draw_fullscreen())
            }
            _ => {}
        }
    }
}
