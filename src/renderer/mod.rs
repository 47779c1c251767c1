//! The list of effects, and the order of a frame.

mod base;
mod debug;
mod ground_map;
#[cfg(test)]
mod hi_z_tests;
mod parts;
mod styles;
#[cfg(test)]
pub mod testing;
mod user_passes;
#[cfg(test)]
mod walkthrough;

use std::rc::Rc;

use glam::{UVec2, Vec2, Vec3};

use self::parts::Parts;
pub use self::user_passes::SUMMARY as USER_PASS_SUMMARY;
use crate::effects;
use crate::frame::{
    CameraView, DebugView, EffectInfo, Frame, Knob, OCCLUSION_CULLING, Plan, Preset, RENDER_SCALE, Settings,
    Stage, frame_uniforms,
};
use crate::gpu::{Access, Gpu, Image, Label, Queue, Result};
use crate::world::{Moment, Pose, Scene, World};

/// Within a stage, effects record in this order. Terrain must be first: it takes all depth so far for its own.
pub static EFFECTS: &[&EffectInfo] = &[
    &effects::terrain::INFO,
    &effects::shadows::INFO,
    &effects::sky::INFO,
    &effects::trees::INFO,
    &effects::birds::INFO,
    &effects::particles::INFO,
    &effects::water::INFO,
    &effects::clouds::INFO,
    &effects::objects::INFO,
    &effects::aa::INFO,
    &effects::lights::INFO,
    &effects::fog::INFO,
    &effects::grass::INFO,
    &effects::undergrowth::INFO,
    &effects::occlusion::INFO,
    &effects::indirect::INFO,
    &effects::reflections::INFO,
    &effects::bloom::INFO,
    &effects::minimap::INFO,
];

/// The owner of the passes that cannot be switched off, and its knobs.
pub const BASE: &str = base::INFO.name;
pub const BASE_SUMMARY: &str = base::INFO.summary;
pub static BASE_KNOBS: &[&Knob] = &[&RENDER_SCALE, &styles::BLOCK, &OCCLUSION_CULLING];

/// Frames after a cut until the effects that average frames have converged.
pub const SETTLING_FRAMES: u32 = 16;

/// Radians in a frame: far more than a day's passing, and less than turning the hour by hand.
const LIGHT_JUMP: f32 = 0.002;

pub fn default_settings(preset: Preset, scene: &Scene) -> Settings {
    let switches = EFFECTS.iter().map(|info| (info.name, info.starts_on)).collect();
    let knobs: Vec<_> =
        BASE_KNOBS.iter().chain(EFFECTS.iter().flat_map(|info| info.knobs)).copied().collect();
    Settings::new(switches, &knobs, preset, scene)
}

/// All that `--show` can draw: the base's, and then the effects'.
pub fn debug_views() -> impl Iterator<Item = &'static DebugView> {
    [&debug::INFO].into_iter().chain(EFFECTS.iter().copied()).flat_map(|info| info.debug_views).copied()
}

/// The owners of some passes, each once: effects in the order of their list, the user's own, and then the base.
pub fn owners(passes: impl IntoIterator<Item = Label>) -> Vec<&'static str> {
    let mut owners = Vec::new();
    for Label { owner, .. } in passes {
        owners.extend((!owners.contains(&owner)).then_some(owner));
    }
    let place = |owner: &str| EFFECTS.iter().position(|info| info.name == owner).unwrap_or(EFFECTS.len());
    owners.sort_by_key(|&owner| (owner == BASE, place(owner)));
    owners
}

/// The colour of an effect, of the base or of a user's pass, in charts.
pub fn color_of(owner: &str) -> [u8; 3] {
    let known = EFFECTS.iter().copied().chain([&base::INFO]).find(|info| info.name == owner);
    known.map_or_else(|| user_passes::color_of(owner), |info| info.color)
}

pub struct Renderer {
    pub gpu: Rc<Gpu>,
    pub world: Rc<World>,
    pub queue: Queue,
    settings: Settings,
    parts: Parts,
    /// `None` after a cut.
    previous_camera: Option<CameraView>,
    previous_light: Vec3,
    previous_time: f64,
    /// Frames since the last cut.
    age: u32,
    has_settings_changed: bool,
    is_amortized: bool,
    /// The picture's width over its height, if its pixels are not square.
    aspect: Option<f32>,
}

impl Renderer {
    /// Builds the effects that are on, and for which the world has something.
    pub fn new(gpu: &Rc<Gpu>, world: &Rc<World>, settings: &Settings, size: UVec2) -> Result<Self> {
        Self::with_progress(gpu, world, settings, size, &|_, _| {})
    }

    /// Before each effect is built, `progress` is told the share that is done, and the effect's name.
    pub fn with_progress(
        gpu: &Rc<Gpu>,
        world: &Rc<World>,
        settings: &Settings,
        size: UVec2,
        progress: &dyn Fn(f64, &str),
    ) -> Result<Self> {
        // The ground map is updated before any effect runs, and the rest of the base ends each stage.
        let all: Vec<_> = [&[&ground_map::INFO], EFFECTS, &[&base::INFO, &debug::INFO]].concat();
        Ok(Self {
            parts: Parts::new(gpu, world, settings, size, &all, progress)?,
            gpu: gpu.clone(),
            world: world.clone(),
            queue: Queue::timed(gpu, "frame")?,
            settings: settings.clone(),
            previous_camera: None,
            previous_light: Vec3::ZERO,
            previous_time: 0.0,
            age: 0,
            has_settings_changed: false,
            is_amortized: false,
            aspect: None,
        })
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The finished picture, in eight-bit sRGB.
    pub fn output(&self) -> &Rc<Image> {
        &self.parts.targets.output
    }

    /// Waits for the last frame, and reads it back.
    pub fn picture(&self) -> Result<image::RgbImage> {
        let (size, pixels) = (self.output().size(), self.output().download::<[u8; 4]>()?);
        Ok(image::RgbImage::from_fn(size.x, size.y, |x, y| {
            let [red, green, blue, _] = pixels[y as usize * size.x as usize + x as usize];
            [red, green, blue].into()
        }))
    }

    /// Takes other switches and knobs, and builds again only what was built from a knob that has turned.
    /// After an error nothing has changed. A switch creates nothing, so it serves only an effect that was on
    /// when the renderer was made.
    pub fn apply(&mut self, settings: &Settings) -> Result<()> {
        if self.parts.rebuild(&self.gpu, &self.world, &self.settings, settings).inspect_err(|_| self.cut())? {
            self.cut();
        }
        (self.has_settings_changed, self.is_amortized) = (true, false);
        self.settings = settings.clone();
        self.parts.switch(settings);
        Ok(())
    }

    /// Switches an effect without a hitch, at the price of a few frames in which it is not yet right.
    pub fn switch_gently(&mut self, effect: &str, is_on: bool) -> anyhow::Result<()> {
        self.settings.switch(effect, is_on)?;
        self.parts.switch(&self.settings);
        (self.has_settings_changed, self.is_amortized) = (true, self.age > 0);
        Ok(())
    }

    pub fn resize(&mut self, size: UVec2) -> Result<()> {
        self.parts.resize(&self.gpu, &self.world, &self.settings, size)?;
        self.cut();
        Ok(())
    }

    /// Draws the view of a picture of `size` into `width` columns. Levels of detail follow the rows alone, so this
    /// changes the number of pixels and nothing else.
    pub fn squeeze(&mut self, size: UVec2, width: u32) -> Result<()> {
        self.aspect = Some(size.x as f32 / size.y as f32);
        self.resize(size.with_x(width))
    }

    /// Makes the next frame independent of all earlier ones.
    pub fn cut(&mut self) {
        (self.previous_camera, self.age, self.is_amortized) = (None, 0, false);
        self.parts.built.iter_mut().for_each(|part| part.age = 0);
    }

    /// Records and submits a frame. It first waits for the frame before last, unless the caller has.
    pub fn draw(&mut self, pose: &Pose, moment: &Moment) -> Result<()> {
        self.draw_stages(pose, moment, &Stage::ALL)
    }

    fn draw_stages(&mut self, pose: &Pose, moment: &Moment, stages: &[Stage]) -> Result<()> {
        let jitter = self.parts.running().find_map(|part| part.effect.borrow().jitter(self.age));
        // Nothing averages a debug view, so it would shake.
        let jitter = jitter.filter(|_| self.settings.show.is_none());
        let camera = self.camera(pose, jitter.unwrap_or_default());
        let previous_camera = self.previous_camera.replace(camera).unwrap_or(camera);
        let to_light = moment.key_light().direction;
        let light_turn = std::mem::replace(&mut self.previous_light, to_light).distance(to_light);
        let time_step = moment.time - std::mem::replace(&mut self.previous_time, moment.time);

        let parts = &self.parts;
        let mut frame = Frame {
            recorder: self.queue.begin()?,
            world: &self.world,
            settings: &self.settings,
            targets: &parts.targets,
            camera: &camera,
            moment,
            set: &parts.set,
            active_outputs: parts.active_outputs(),
            bindings_read: parts.bindings_read(),
            effects: Default::default(),
            draw_others: &|views, pass, frame| parts.draw_views(views, pass, frame),
            effect: BASE,
            view_owner: None,
            age: self.age,
            has_settings_changed: std::mem::take(&mut self.has_settings_changed),
            is_amortized: self.is_amortized,
            has_light_jumped: light_turn > LIGHT_JUMP,
            time_step: if self.age == 0 { 0.0 } else { time_step as f32 },
            picture: parts.targets.color.clone(),
            has_hi_z: false,
            has_debug_values: false,
        };

        let mut plan = Plan::new(&camera);
        parts.for_each(&mut frame, |effect, frame| effect.prepare(frame, &mut plan));
        frame.effects = plan.effects;
        // Noise varies from frame to frame only if something averages the frames.
        let uniforms = frame_uniforms(&frame, &plan, &previous_camera, jitter.map_or(0, |_| self.age));
        let buffers = &parts.frame_set;
        let pass = frame.transfer("setup").buffer(&buffers.frame_uniforms, Access::TransferWrite);
        pass.buffer(&buffers.effect_uniforms, Access::TransferWrite).run(|cmd| {
            cmd.update(&buffers.frame_uniforms, &[uniforms]);
            cmd.update(&buffers.effect_uniforms, &[plan.effects]);
        });
        parts.write_neutrals(&mut frame);
        frame.render("setup", &parts.targets.gbuffer.clear).run(|_| {});

        for &stage in stages {
            parts.for_each(&mut frame, |effect, frame| effect.record(stage, frame));
        }
        drop(frame);
        self.queue.submit()?;

        self.age = self.age.wrapping_add(1);
        self.parts.built.iter_mut().for_each(|part| part.age = part.age.wrapping_add(1));
        Ok(())
    }

    fn camera(&self, pose: &Pose, jitter: Vec2) -> CameraView {
        let output = self.output().size().as_vec2();
        let ground = self.world.ground.as_ref().map_or(0.0, |ground| ground.height(pose.eye.x, pose.eye.z));
        let aspect = self.aspect.unwrap_or(output.x / output.y);
        CameraView::new(pose, aspect, self.parts.targets.scene_size(), jitter, ground)
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::testing::Rig;
    use super::*;

    #[test]
    fn every_preset_is_within_its_knobs_range_and_every_knob_is_named_after_its_effect() {
        for &preset in <Preset as clap::ValueEnum>::value_variants() {
            let settings = default_settings(preset, &Scene::default());
            assert!(settings.knobs().iter().all(|(knob, value)| knob.accepts(*value)), "{preset}");
        }
        for effect in EFFECTS {
            assert!(effect.knobs.iter().all(|knob| knob.effect() == effect.name));
        }
    }

    #[test]
    fn turning_any_knob_draws_what_a_new_renderer_would() {
        let names: Vec<_> = EFFECTS.iter().map(|effect| effect.name).collect();
        let picture = |rig: &mut Rig| {
            rig.renderer.cut();
            rig.draw(DVec3::new(-90.0, 12.0, 30.0), DVec3::Y * 25.0, 4.0);
            rig.renderer.output().download::<[u8; 4]>().unwrap()
        };
        let mut turned = Rig::valley(&names, &[]);
        let low = turned.renderer.settings().at_preset(Preset::Low);
        let knobs = low.knobs().to_vec();
        for &(knob, value) in &knobs {
            turned.renderer.apply(&turned.renderer.settings().with(knob, value)).unwrap();
        }
        let named: Vec<_> = knobs.iter().map(|&(knob, value)| (knob.name, value)).collect();
        let (turned, new) = (picture(&mut turned), picture(&mut Rig::valley(&names, &named)));
        let differing = turned.iter().zip(&new).filter(|(a, b)| a != b).count();
        assert!(differing < new.len() / 200, "{differing} pixels differ");
    }

    #[test]
    fn a_knob_that_rebuilds_one_effect_keeps_the_history_of_the_others() {
        let mut rig = Rig::valley(&["shadows", "occlusion", "clouds", "objects", "aa"], &[]);
        for name in ["shadows.taps", "shadows.distance", "occlusion.taps", "clouds.scale"] {
            rig.draw(DVec3::Y * 25.0, DVec3::X, 0.0);
            let knob = rig.renderer.settings().knob(name).unwrap();
            rig.renderer.apply(&rig.renderer.settings().with(knob, knob.at(Preset::Ultra).unwrap())).unwrap();
            let restarted = rig.renderer.parts.built.iter().filter(|part| part.age == 0);
            assert_eq!(Vec::from_iter(restarted.map(|part| part.info.name)), [knob.effect()], "{name}");
        }
    }

    #[test]
    fn a_steady_frame_allocates_nothing_and_seeks_take_no_device_memory() {
        let names: Vec<_> = EFFECTS.iter().map(|effect| effect.name).collect();
        let mut rig = Rig::valley(&names, &[("trees.range", 300.0), ("render.scale", 0.25)]);
        let (renderer, mut memory) = (&mut rig.renderer, Vec::new());
        let world = renderer.world.clone();
        for name in ["tour", "story", "lights"] {
            let camera = world.cameras.iter().find(|camera| camera.name == name).unwrap();
            let mut fly = |frames: std::ops::Range<u32>| {
                for time in frames.map(|frame| 10.0 + f64::from(frame) / 60.0) {
                    let moment = Moment::new(&world.scene, time, (name == "lights").then_some(23.0));
                    renderer.draw(&camera.pose(&world, time), &moment).unwrap();
                }
            };
            fly(0..3);
            assert_eq!(allocation_counter::measure(|| fly(3..12)).count_total, 0, "{name}");
            memory.push(renderer.gpu.memory_bytes());
        }
        assert!(memory.iter().all(|&bytes| bytes == memory[0]), "{memory:?}");
    }

    #[test]
    fn switching_and_resizing_leave_no_trace() {
        let names: Vec<_> = EFFECTS.iter().map(|effect| effect.name).collect();
        let mut rig = Rig::valley(&names, &[("trees.range", 500.0)]);
        let picture = |rig: &mut Rig| {
            rig.draw(DVec3::new(-90.0, 12.0, 30.0), DVec3::Y * 25.0, 4.0);
            rig.renderer.output().download::<[u8; 4]>().unwrap()
        };
        let (first, size) = (picture(&mut rig), rig.renderer.output().size());
        for is_on in [false, true] {
            for (index, name) in (1..).zip(&names) {
                let mut settings = rig.renderer.settings().clone();
                settings.switch(name, is_on).unwrap();
                rig.renderer.apply(&settings).unwrap();
                if index % 3 == 0 {
                    rig.renderer.resize(UVec2::new(index * 7, 100 / index)).unwrap();
                }
                picture(&mut rig);
            }
        }
        rig.renderer.resize(size).unwrap();
        let differing = first.iter().zip(picture(&mut rig)).filter(|(first, last)| *first != last).count();
        assert!(differing < first.len() / 200, "{differing} pixels differ");
    }
}
