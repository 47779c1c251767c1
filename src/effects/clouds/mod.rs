//! Raymarched cumulus: a layer over the whole sky, and single clouds that a scene places.

mod layer;
mod volumes;

use ash::vk::Format;
use glam::UVec3;

use self::layer::Layer;
use self::volumes::Volumes;
use crate::frame::{Effect, EffectInfo, Frame, Knob, Setup, Stage};
use crate::gpu::{Image, ImageDesc, Result};
use crate::shaders::clouds;

pub static INFO: EffectInfo = EffectInfo {
    name: "clouds",
    summary: "Raymarched cumulus that shade the land",
    color: [190, 200, 215],
    starts_on: true,
    knobs: &[&STEPS, &layer::SCALE],
    applies: |world| world.scene.clouds.is_some() || !world.scene.volumes.is_empty(),
    build: |setup| Ok(Box::new(Clouds::new(setup)?)),
};

static STEPS: Knob = Knob::quality(
    "clouds.steps",
    "Steps along a ray through the layer",
    8.0..=512.0,
    [32.0, 56.0, 80.0, 128.0, 256.0],
)
.whole();

struct Clouds {
    layer: Option<Layer>,
    volumes: Option<Volumes>,
}

impl Clouds {
    fn new(setup: &Setup) -> Result<Self> {
        let (scene, desc) = (&setup.world.scene, ImageDesc::volume(Format::R8G8B8A8_UNORM, UVec3::splat(64)));
        let billows = Image::new(setup.gpu, "cloud billows", desc.storage())?;
        setup.gpu.bake(&clouds::BILLOWS_COMP, &billows, &())?;
        Ok(Self {
            layer: scene.clouds.as_ref().map(|_| Layer::new(setup, &billows)).transpose()?,
            volumes: scene.volumes.first().map(|_| Volumes::new(setup, &billows)).transpose()?,
        })
    }
}

impl Effect for Clouds {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match (stage, &self.layer, &mut self.volumes) {
            (Stage::Simulate, Some(layer), _) => layer.refresh_maps(frame),
            (Stage::Weather, Some(layer), _) => layer.draw(frame),
            (Stage::Transparent, _, Some(volumes)) => volumes.draw(frame),
            _ => {}
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.layer.as_mut().map_or(Ok(()), |layer| layer.resize(setup))
    }
}
