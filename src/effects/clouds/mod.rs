//! Raymarched volumetric clouds: a layer over the whole sky, and single clouds that a scene places. Schneider and Vos,
//! "The Real-time Volumetric Cloudscapes of Horizon: Zero Dawn", 2015.

mod knobs;
mod layer;
mod steps;
mod volumes;

use ash::vk::Format;
use glam::UVec3;

use self::layer::Layer;
use self::volumes::Volumes;
use crate::frame::{Effect, EffectInfo, Frame, Plan, Setup, Stage};
use crate::gpu::{Image, ImageDesc, Result};
use crate::shaders::clouds;

pub static INFO: EffectInfo = EffectInfo {
    name: "clouds",
    summary: "Raymarched volumetric clouds, with their shadows",
    color: [190, 200, 215],
    knobs: &[&knobs::STEPS, &knobs::SCALE, &knobs::CIRRUS],
    outputs: &[&layer::SHADOW, &layer::DOME],
    debug_views: &[&steps::VIEW],
    applies: |world| world.scene.clouds.is_some() || !world.scene.volumes.is_empty(),
    build: |setup| Ok(Box::new(Clouds::new(setup)?)),
    ..EffectInfo::DEFAULT
};

struct Clouds {
    layer: Option<Layer>,
    volumes: Option<Volumes>,
}

impl Clouds {
    fn new(setup: &Setup) -> Result<Self> {
        let (scene, desc) = (&setup.world.scene, ImageDesc::volume(Format::R8G8B8A8_UNORM, UVec3::splat(64)));
        let billows = Image::new(setup.gpu, "cloud billows", desc.storage())?;
        setup.bake(&clouds::BILLOWS_COMP, &billows, &())?;
        Ok(Self {
            layer: scene.clouds.as_ref().map(|_| Layer::new(setup, &billows)).transpose()?,
            volumes: scene.volumes.first().map(|_| Volumes::new(setup, &billows)).transpose()?,
        })
    }
}

impl Effect for Clouds {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        plan.effects.clouds = layer::uniforms(frame);
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match (stage, &self.layer, &mut self.volumes) {
            (Stage::Simulate, Some(layer), _) => layer.refresh_maps(frame),
            (Stage::Volumetrics, Some(layer), _) => layer.draw(frame),
            (Stage::Transparent, _, Some(volumes)) => volumes.draw(frame),
            _ => {}
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.layer.as_mut().map_or(Ok(()), |layer| layer.resize(setup))
    }
}
