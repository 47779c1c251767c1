//! The flags of every command that draws: what, from where, when, how well, and on which device.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, anyhow, ensure};
use glam::{DVec3, UVec2};

use super::device::{DeviceArgs, check_size};
use super::progress::Progress;
use super::settings::SettingsArgs;
use super::values;
use crate::frame::Preset;
use crate::gpu::{Adapter, Gpu, Instance};
use crate::log::say;
use crate::measure::Rival;
use crate::renderer::Renderer;
use crate::world::{Camera, LoadOptions, ParsedScene, Viewpoint, World};

pub const USUAL_SIZE: UVec2 = UVec2::new(1280, 720);
pub const USUAL_PRESET: Preset = Preset::High;

#[derive(clap::Args)]
pub struct StageArgs {
    /// The built-in `valley`, a .toml scene, or an .obj, .gltf or .glb model
    #[arg(default_value = World::BUILT_IN)]
    pub scene: PathBuf,
    /// The picture's size in pixels [default: 1280x720]
    #[arg(long, value_parser = values::size, value_name = "WxH")]
    pub size: Option<UVec2>,
    /// One of the scene's cameras [default: its first]
    #[arg(long, value_name = "NAME", conflicts_with = "eye", help_heading = "Viewpoint")]
    camera: Option<String>,
    /// The camera's position in metres; +x is east, +y is up, and -z is north
    #[arg(long, value_parser = values::point, allow_hyphen_values = true, value_name = "X,Y,Z")]
    #[arg(requires = "target", help_heading = "Viewpoint")]
    eye: Option<DVec3>,
    /// The point that the camera looks at
    #[arg(long, value_parser = values::point, allow_hyphen_values = true, value_name = "X,Y,Z")]
    #[arg(requires = "eye", help_heading = "Viewpoint")]
    target: Option<DVec3>,
    /// The scene time of the first frame [default: 0]
    #[arg(long, value_parser = values::seconds, allow_negative_numbers = true, value_name = "SECONDS")]
    #[arg(help_heading = "Viewpoint")]
    pub time: Option<f64>,
    /// Fix the time of day at this hour, from 0 to 24
    #[arg(long, value_parser = values::hour, allow_negative_numbers = true, help_heading = "Viewpoint")]
    hour: Option<f64>,
    /// The random seed that the world is generated from [default: the scene's]
    #[arg(long, allow_negative_numbers = true, help_heading = "Viewpoint")]
    seed: Option<u32>,
    #[command(flatten)]
    pub settings: SettingsArgs,
    #[command(flatten)]
    pub device: DeviceArgs,
}

impl StageArgs {
    pub fn world(&self) -> Result<Rc<World>> {
        self.load(LoadOptions::default())
    }

    /// Also gives the files that were asked for, whose mending may let a scene load that did not.
    pub fn world_and_files(&self) -> (Result<Rc<World>>, Vec<PathBuf>) {
        let loading = LoadOptions::default();
        let files = loading.files.clone();
        (self.load(loading), files.take())
    }

    fn load(&self, loading: LoadOptions) -> Result<Rc<World>> {
        self.finish(self.parse_scene(&loading)?, loading)
    }

    /// Finds the mistakes that can be found without loading anything large, or touching Vulkan.
    pub fn parse_scene(&self, loading: &LoadOptions) -> Result<ParsedScene> {
        let parsed = ParsedScene::read(&self.scene, loading)?;
        self.settings.resolve(&parsed.scene, USUAL_PRESET)?;
        Ok(parsed)
    }

    pub fn finish(&self, parsed: ParsedScene, loading: LoadOptions) -> Result<Rc<World>> {
        let world = load_aloud(LoadOptions { seed: self.seed, ..loading }, |loading| parsed.load(loading))?;
        self.settings.warn_of_absent_effects(&world);
        Ok(Rc::new(world))
    }

    pub fn viewpoint(&self, world: &World) -> Result<Viewpoint> {
        self.viewpoint_or(world, None)
    }

    /// `usual` names the camera unless a flag does.
    pub fn viewpoint_or(&self, world: &World, usual: Option<&String>) -> Result<Viewpoint> {
        if let (Some(eye), Some(target)) = (self.eye, self.target) {
            ensure!(eye != target, "--eye and --target are the same point");
            return Ok(Viewpoint {
                camera: Camera::fixed("custom", eye, target),
                hour: self.hour,
                stays_above_surface: false,
            });
        }
        let camera = world.cameras.iter().find(|camera| {
            self.camera
                .as_ref()
                .or(usual)
                .is_none_or(|name| *name == camera.name || Some(name) == camera.alias.as_ref())
        });
        let camera = camera.ok_or_else(|| {
            let names: Vec<_> = world.cameras.iter().map(|camera| camera.name.as_str()).collect();
            anyhow!(
                "there is no camera '{}'; the cameras are {}",
                self.camera.as_deref().unwrap_or_default(),
                names.join(", ")
            )
        })?;
        Ok(Viewpoint { camera: camera.clone(), hour: self.hour, stays_above_surface: true })
    }

    /// These flags, with those of `base` where they are silent. `world` is the base's, and `usual` its preset.
    pub fn on_top_of(&self, base: &Self, world: &World, usual: Preset) -> Result<Rival> {
        let loading = LoadOptions { seed: self.seed, ..LoadOptions::default() };
        let is_reseeded = self.seed.is_some_and(|seed| seed != world.scene.seed);
        let own_world = is_reseeded.then(|| load_world(&base.scene, loading).map(Rc::new)).transpose()?;
        let world = own_world.as_deref().unwrap_or(world);
        self.settings.warn_of_absent_effects(world);

        let has_camera = self.camera.is_some() || self.eye.is_some();
        let viewpoint = if has_camera { self } else { base }.viewpoint(world)?;
        Ok(Rival {
            settings: SettingsArgs::resolve_all(&[&base.settings, &self.settings], &world.scene, usual)?,
            viewpoint: Some(Viewpoint { hour: self.hour.or(base.hour), ..viewpoint }),
            size: self.size,
            delay: self.time.map_or(0.0, |time| time - base.start()),
            world: own_world,
        })
    }

    /// The files that the flags name.
    pub fn inputs(&self) -> Vec<&Path> {
        let scene = Some(&*self.scene).filter(|scene| *scene != Path::new(World::BUILT_IN));
        scene.into_iter().chain(self.settings.inputs()).collect()
    }

    pub fn has_viewpoint(&self) -> bool {
        self.camera.is_some() || self.eye.is_some() || self.time.is_some()
    }

    pub fn start(&self) -> f64 {
        self.time.unwrap_or(0.0)
    }

    /// Runs `work` on a renderer without a window. `on_software` is the usual preset on a software driver.
    /// `prepare` sees the device before anything is built on it.
    pub fn headless<T>(
        &self,
        on_software: Preset,
        prepare: impl FnOnce(&Gpu),
        work: impl FnOnce(Renderer, Viewpoint) -> Result<T>,
    ) -> Result<T> {
        let world = self.world()?;
        let viewpoint = self.viewpoint(&world)?;
        let size = self.size.unwrap_or(USUAL_SIZE);

        let instance = Instance::new(self.device.validate, None)?;
        let adapter = self.device.choose(&Adapter::all(&instance)?, |_| true)?;
        let usual = if adapter.is_software() { on_software } else { USUAL_PRESET };
        let settings = self.settings.resolve(&world.scene, usual)?;
        check_size(&adapter, &settings, size)?;
        let gpu = Gpu::new(&instance, &adapter, None)?;
        prepare(&gpu);
        let outcome = work(Renderer::new(&gpu, &world, &settings, size)?, viewpoint)?;
        drop(gpu);
        // Only now, with the device destroyed, has validation seen everything.
        instance.check_validation()?;
        Ok(outcome)
    }
}

pub fn load_world(scene: &Path, loading: LoadOptions) -> Result<World> {
    load_aloud(loading, |loading| World::load(scene, loading))
}

/// With its progress and its warnings on standard error.
fn load_aloud(loading: LoadOptions, load: impl FnOnce(&LoadOptions) -> Result<World>) -> Result<World> {
    let (bar, also) = (Progress::new(), loading.progress);
    let progress = Rc::new(move |share, doing: &str| {
        bar.show(share, doing);
        also(share, doing);
    });
    let world = load(&LoadOptions { progress, ..loading })?;
    world.warnings.iter().for_each(|warning| say!("warning: {warning}"));
    Ok(world)
}
