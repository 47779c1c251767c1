//! A small, validated renderer for the tests that look inside effects.

use std::any::Any;
use std::cell::Ref;
use std::path::Path;
use std::rc::Rc;

use glam::{DVec3, UVec2, Vec4};

use super::{Renderer, default_settings};
use crate::frame::{CameraView, Preset, Settings, Targets};
use crate::gpu::{Adapter, Buffer, Gpu, Image, Instance, Probe};
use crate::shaders::Slot;
use crate::world::{Camera, LoadOptions, Moment, World};

pub struct Rig {
    pub renderer: Renderer,
    pub(super) instance: Rc<Instance>,
}

impl Rig {
    pub fn valley(effects: &[&str], knobs: &[(&str, f64)]) -> Self {
        Self::new(World::load(Path::new(World::BUILT_IN), &LoadOptions::default()).unwrap(), effects, knobs)
    }

    /// `scene` is a scene file without its version.
    pub fn of(scene: &str, effects: &[&str], knobs: &[(&str, f64)]) -> Self {
        Self::new(World::of(scene).unwrap(), effects, knobs)
    }

    pub fn new(world: World, effects: &[&str], knobs: &[(&str, f64)]) -> Self {
        let mut settings = default_settings(Preset::Medium, &world.scene);
        settings.switch_all(false);
        effects.iter().for_each(|effect| settings.switch(effect, true).unwrap());
        knobs.iter().for_each(|&(knob, value)| settings.set(knob, value).unwrap());
        Self::with(world, &settings, UVec2::new(160, 90))
    }

    pub fn with(world: World, settings: &Settings, size: UVec2) -> Self {
        let instance =
            Instance::new(true, None).expect("tests need a Vulkan driver and the validation layer");
        let gpu =
            Gpu::new(&instance, Adapter::best(&Adapter::all(&instance).unwrap()).unwrap(), None).unwrap();
        Self { renderer: Renderer::new(&gpu, &Rc::new(world), settings, size).unwrap(), instance }
    }

    /// Draws one frame, which validation must pass.
    pub fn draw(&mut self, eye: DVec3, target: DVec3, time: f64) {
        let moment = Moment::new(&self.renderer.world.scene, time, None);
        let pose = Camera::fixed("test", eye, target).pose(&self.renderer.world, 0.0);
        self.renderer.draw(&pose, &moment).unwrap();
        self.instance.check_validation().unwrap();
    }

    /// All that the one frame which `draw` draws submits.
    pub fn triangles_of(&mut self, draw: impl FnOnce(&mut Self)) -> u64 {
        self.renderer.queue.probe = Probe::Count;
        draw(self);
        let queue = &mut self.renderer.queue;
        while queue.wait_for_oldest().unwrap().is_some() {}
        queue.counted.pop().unwrap().iter().map(|pass| pass.executed.unwrap().triangles).sum()
    }

    pub fn effect<T: 'static>(&self) -> Ref<'_, T> {
        let mut effects = self.renderer.parts.built.iter().map(|part| part.effect.borrow());
        effects
            .find_map(|effect| Ref::filter_map(effect, |any| (&**any as &dyn Any).downcast_ref()).ok())
            .unwrap()
    }

    pub fn targets(&self) -> &Targets {
        &self.renderer.parts.targets
    }

    /// What is bound to a slot of set 0.
    pub fn image(&self, slot: Slot) -> &Image {
        self.renderer.parts.set.get(slot.name).image().unwrap()
    }

    /// The texel in the middle of an image of half floats.
    pub fn middle_of(image: &Image) -> Vec4 {
        let (texels, size) = (image.download::<[u16; 4]>().unwrap(), image.size());
        texels[(size.y / 2 * size.x + size.x / 2) as usize]
            .map(|bits| half::f16::from_bits(bits).to_f32())
            .into()
    }

    pub fn buffer(&self, slot: Slot) -> &Buffer {
        self.renderer.parts.set.buffer(slot.name)
    }

    /// Of the last frame.
    pub fn camera(&self) -> CameraView {
        self.renderer.previous_camera.unwrap()
    }

    pub fn ground_height(&self, x: f64, z: f64) -> f64 {
        self.renderer.world.ground.as_ref().unwrap().height(x, z)
    }
}
