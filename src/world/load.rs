//! From what the user names to a `World`: the built-in valley, a scene file, or a model on its own.

use std::cell::Cell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, bail};
use include_dir::{Dir, include_dir};

use super::assets::AssetCache;
use super::files::{Files, LoadOptions, Progress};
use super::gis::{self, Elevation};
use super::scene::{FixedSun, Include, Object, VERSION};
use super::spawn::spawn_actors;
use super::{Asset, Camera, Ground, Scene, World};
use crate::document::{parse_toml, surplus_numbers};
use crate::geometry::{Source, generate_lods};

static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");

/// The fraction of the progress bar for reading models. Generating LODs has the rest.
const READING: f64 = 0.5;

/// A scene that has been parsed and validated, which is quick, but whose models and maps are not yet loaded.
pub struct ParsedScene {
    pub scene: Scene,
    name: PathBuf,
    /// `None` for a model on its own.
    file: Option<(Source, PathBuf)>,
    warnings: Vec<String>,
}

impl ParsedScene {
    pub fn read(name: &Path, loading: &LoadOptions) -> Result<Self> {
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        let (source, path) = match extension.to_str() {
            _ if name == Path::new(World::BUILT_IN) => (Source::Embedded(&ASSETS), Path::new("valley.toml")),
            Some("toml") => (Source::Disk, name),
            Some("obj" | "gltf" | "glb") => return Ok(Self::around_model(name)),
            _ => bail!(
                "'{}' is no scene: give {}, a .toml scene, or an .obj, .gltf or .glb model",
                name.display(),
                World::BUILT_IN
            ),
        };
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut files = Files::new(source, folder, loading);
        let text = files.text(path)?;
        let scene = Scene::read(&text, &mut files).with_context(|| name.display().to_string())?;
        Ok(Self { scene, name: name.into(), file: Some((source, folder.into())), warnings: files.finish() })
    }

    fn around_model(path: &Path) -> Self {
        /// From the left of the framing camera, which shows shape best.
        const SIDE_LIGHT: FixedSun = FixedSun { azimuth: 190.0, elevation: 38.0 };
        let object =
            Object { id: "model".into(), model: Some(path.into()), is_lone_model: true, ..Object::default() };
        let scene = Scene { sun: Some(SIDE_LIGHT), objects: vec![object], ..Scene::default() };
        Self { scene, name: path.into(), file: None, warnings: Vec::new() }
    }

    pub fn load(self, loading: &LoadOptions) -> Result<World> {
        let Self { scene, name, file, warnings } = self;
        let models: HashSet<_> = scene.objects.iter().filter_map(|object| object.model.as_ref()).collect();
        let progress = combined_progress(loading.progress.clone(), models.len());
        let reading = LoadOptions { progress, files: loading.files.clone(), ..*loading };
        let Some((source, folder)) = file else {
            return World::around_model(
                &name,
                scene,
                Files::new(Source::Disk, Path::new(""), &reading),
                loading,
            );
        };
        let mut files = Files::new(source, &folder, &reading);
        warnings.into_iter().for_each(|warning| files.warn(warning));
        World::build(&name, scene, files, loading).with_context(|| name.display().to_string())
    }
}

/// The importer reports each model's progress from 0 to 1. This combines them into one figure.
fn combined_progress(progress: Progress, models: usize) -> Progress {
    let (finished, latest) = (Cell::new(0.0), Cell::new(0.0));
    Rc::new(move |share, doing| {
        if share < latest.replace(share) {
            finished.set(finished.get() + 1.0);
        }
        progress(READING * ((finished.get() + share) / models.max(1) as f64).min(1.0), doing);
    })
}

impl World {
    pub const BUILT_IN: &str = "valley";

    pub fn load(name: &Path, loading: &LoadOptions) -> Result<Self> {
        ParsedScene::read(name, loading)?.load(loading)
    }

    /// `text` is a scene file without its version.
    #[cfg(test)]
    pub fn of(text: &str) -> Result<Self> {
        let loading = LoadOptions::default();
        let files = Files::new(Source::Disk, Path::new(""), &loading);
        Self::build(Path::new("test"), Scene::parse(&format!("version = 1\n{text}"))?, files, &loading)
    }

    fn build(name: &Path, mut scene: Scene, mut files: Files, loading: &LoadOptions) -> Result<Self> {
        scene.unused_keys().into_iter().for_each(|warning| files.warn(warning));
        scene.seed = loading.seed.unwrap_or(scene.seed);
        let (terrain, place) = (scene.terrain.as_ref(), &scene.place);
        let elevation = terrain.and_then(|terrain| terrain.elevation.as_ref());
        let elevation = elevation
            .map(|layer| Elevation::read(layer, place, &mut files).context("terrain.elevation"))
            .transpose()?;
        let map = terrain.and_then(|terrain| terrain.map.as_ref());
        let drape = map
            .map(|layer| gis::drape(layer, place, elevation.as_ref(), &mut files).context("terrain.map"))
            .transpose()?;
        let volumes = (1..).zip(&scene.volumes).map(|(nth, cloud)| {
            place
                .locate(cloud.position, [cloud.longitude, cloud.latitude, cloud.altitude])
                .with_context(|| format!("cloud number {nth}"))
        });
        let volume_centers = volumes.collect::<Result<_>>()?;

        let mut cache = AssetCache::new(&scene.materials, &mut files);
        let mut world = Self {
            name: name.display().to_string(),
            ground: terrain.map(|terrain| Ground::new(terrain, scene.seed, elevation)),
            drape,
            actors: spawn_actors(&scene, &mut cache, &mut files)?,
            assets: cache.assets,
            looks: cache.looks,
            volume_centers,
            scene,
            ..Self::default()
        };
        let cameras = world.scene.cameras.iter().map(|camera| {
            Camera::from_scene(camera, &world).with_context(|| format!("camera '{}'", camera.name))
        });
        world.cameras = cameras.collect::<Result<_>>()?;
        world.snap_instances_to_ground(&files);
        world.mount_lights_and_emitters()?;
        let is_lone_model = world.scene.objects.iter().any(|object| object.is_lone_model);
        let sharing = world.cast_players()?;
        let moving = (is_lone_model && loading.is_for_drawing).then(|| world.bring_within_reach()).flatten();
        [sharing, moving, world.add_model_lamps()]
            .into_iter()
            .flatten()
            .for_each(|warning| files.warn(warning));
        world.stage(is_lone_model);
        if loading.is_for_drawing {
            // A surface that the GPU deforms gets no LODs, because their error cannot be known beforehand.
            let is_rigid = |asset: &&mut Asset| {
                asset.shape.as_ref().is_none_or(|shape| shape.animated_patches().is_none())
            };
            let mut models: Vec<_> =
                world.assets.iter_mut().filter(is_rigid).map(|asset| &mut asset.model).collect();
            let show = |share| (loading.progress)(READING + (1.0 - READING) * share, "simplifying");
            generate_lods(&mut models, &show);
        }
        world.warnings = files.finish();
        world.files = loading.files.borrow().clone();
        Ok(world)
    }

    fn around_model(path: &Path, scene: Scene, files: Files, loading: &LoadOptions) -> Result<Self> {
        // The user gave only a file, so the error leaves out the object that wraps it.
        Self::build(path, scene, files, loading).map_err(|error| {
            anyhow::anyhow!(format!("{error:#}").trim_start_matches("object 'model': ").to_owned())
        })
    }
}

impl Scene {
    fn read(text: &str, files: &mut Files) -> Result<Self> {
        let mut scene: Self = parse(text, files)?;
        for name in std::mem::take(&mut scene.include) {
            let included = parse::<Include>(&files.text(&files.path(&name))?, files);
            included
                .and_then(|included| scene.merge(included))
                .with_context(|| name.display().to_string())?;
        }
        scene.resolve_likes()?;
        scene.validate()?;
        Ok(scene)
    }

    #[cfg(test)]
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, &mut Files::new(Source::Disk, Path::new(""), &LoadOptions::default()))
    }
}

fn parse<T: serde::de::DeserializeOwned>(text: &str, files: &mut Files) -> Result<T> {
    surplus_numbers::<T>(text).into_iter().for_each(|warning| files.warn(warning));
    parse_toml(text, VERSION)
}
