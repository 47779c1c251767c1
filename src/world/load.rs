//! From what the user names to a `World`: the built-in valley, a scene file, or a model on its own.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use glam::{DAffine3, DQuat, DVec3};
use include_dir::{Dir, include_dir};

use super::scene::{FixedSun, Object, VERSION};
use super::{Camera, Ground, Placement, Scene, World};
use crate::geometry::{Importer, Model, Source};

static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");

impl World {
    pub const BUILT_IN: &str = "valley";

    /// `seed` replaces the scene's own.
    pub fn load(name: &Path, seed: Option<u32>) -> Result<Self> {
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        let (source, path) = match extension.to_str() {
            _ if name == Path::new(Self::BUILT_IN) => (Source::Embedded(&ASSETS), Path::new("valley.toml")),
            Some("toml") => (Source::Disk, name),
            Some("obj") => return Self::around_model(name),
            _ => bail!(
                "'{}' is no scene: give {}, a .toml scene or an .obj model",
                name.display(),
                Self::BUILT_IN
            ),
        };
        let text = source.read_text(path)?;
        let world = Scene::parse(&text).and_then(|scene| {
            let scene = Scene { seed: seed.unwrap_or(scene.seed), ..scene };
            Self::build(name, scene, source, path.parent().unwrap_or(Path::new("")))
        });
        world.with_context(|| name.display().to_string())
    }

    pub fn build(name: &Path, scene: Scene, source: Source, folder: &Path) -> Result<Self> {
        let ground = scene.terrain.as_ref().map(|terrain| Ground::new(terrain, scene.seed));
        let mut importer = Importer::new(source);
        let (mut paths, mut models, mut placements) = (Vec::new(), Vec::new(), Vec::new());
        for object in &scene.objects {
            let index = paths.iter().position(|path| *path == &object.model).unwrap_or(paths.len());
            if index == paths.len() {
                models.push(importer.model(&folder.join(&object.model))?);
                paths.push(&object.model);
            }
            placements.push(Placement::new(object, index, &models[index], ground.as_ref()));
        }
        let mut world = Self {
            name: name.display().to_string(),
            emitter_positions: emitter_positions(&scene, &placements)?,
            cameras: scene.cameras.iter().map(Camera::from_scene).collect::<Result<_>>()?,
            warnings: importer.into_warnings(),
            scene,
            ground,
            models,
            placements,
        };
        if world.cameras.is_empty() {
            world.cameras.push(Camera::framing(world.object_bounds()));
        }
        Ok(world)
    }

    fn around_model(path: &Path) -> Result<Self> {
        /// Radii at which the near plane, the shadows and the haze all suit a model, whatever its units.
        const RADII: (f64, f64) = (0.5, 25.0);
        /// From the left of the framing camera, which shows shape best.
        const SIDE_LIGHT: FixedSun = FixedSun { azimuth: 190.0, elevation: 38.0 };
        let (position, id) = (DVec3::ZERO, "model".to_owned());
        let object = Object { id, model: path.into(), position, on_ground: false, yaw: 0.0, scale: None };
        let scene = Scene { sun: Some(SIDE_LIGHT), objects: vec![object], ..Scene::default() };
        let mut world = Self::build(path, scene, Source::Disk, Path::new(""))?;

        // Files come in any unit and at any place: this one is put just above sea level at the origin.
        let placement = &mut world.placements[0];
        let radius = placement.radius.clamp(RADII.0, RADII.1);
        let center = DVec3::Y * radius;
        placement.transform = DAffine3::from_translation(center)
            * DAffine3::from_scale(DVec3::splat(radius / placement.radius.max(1e-30)))
            * DAffine3::from_translation(-placement.center);
        (placement.center, placement.radius) = (center, radius);
        world.cameras = vec![Camera::framing(world.object_bounds())];
        Ok(world)
    }
}

impl Scene {
    pub fn parse(text: &str) -> Result<Self> {
        let scene: Self = crate::document::parse_toml(text, VERSION)?;
        scene.validate()?;
        Ok(scene)
    }
}

impl Placement {
    fn new(object: &Object, index: usize, model: &Model, ground: Option<&Ground>) -> Self {
        let (position, scale) = (object.position, object.scale.unwrap_or(1.0));
        let floor =
            ground.filter(|_| object.on_ground).map_or(0.0, |ground| ground.height(position.x, position.z));
        let transform = DAffine3::from_scale_rotation_translation(
            DVec3::splat(scale),
            DQuat::from_rotation_y(object.yaw.to_radians()),
            position + DVec3::Y * floor,
        );
        let center = transform.transform_point3(model.bounds.center().as_dvec3());
        Self { model: index, transform, center, radius: f64::from(model.bounds.radius()) * scale }
    }
}

fn emitter_positions(scene: &Scene, placements: &[Placement]) -> Result<Vec<DVec3>> {
    let place = |parent: &Option<String>, position| {
        let Some(parent) = parent else { return Ok(position) };
        let index = scene.objects.iter().position(|object| &object.id == parent);
        let index =
            index.ok_or_else(|| anyhow!("an emitter's parent is '{parent}', but no object has that id"))?;
        Ok(placements[index].transform.transform_point3(position))
    };
    scene.emitters.iter().map(|emitter| place(&emitter.parent, emitter.position)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error_of(text: &str) -> String {
        format!("{:#}", Scene::parse(text).unwrap_err())
    }

    #[test]
    fn a_scene_holds_only_what_it_lists() {
        let scene = Scene::parse("version = 1\n[water]").unwrap();
        assert!(scene.water.is_some() && scene.terrain.is_none() && scene.clouds.is_none());
    }

    #[test]
    fn mistakes_are_named() {
        const OBJECT: &str = "[[object]]\nid = 'cow'\nmodel = 'cow.obj'\n";
        for (body, named) in [
            ("[wind]\nsped = 3", "line 3: unknown field `sped`"),
            ("[clouds]\ncoverage = 2", "clouds.coverage is 2, but must be from 0 to 1"),
            ("[forest]", "needs a [terrain]"),
            (&format!("{OBJECT}scale = nan"), "object 'cow': scale is NaN"),
            (&OBJECT.repeat(2), "'cow' is used twice"),
            ("[[camera]]\nname = 'a'\neye = [0, 0, 0]", "camera 'a': give either"),
        ] {
            let error = error_of(&format!("version = 1\n{body}"));
            assert!(error.contains(named), "{error}");
        }
    }

    #[test]
    fn the_village_stands_on_dry_level_ground_whatever_the_seed() {
        for seed in [None, Some(7), Some(u32::MAX)] {
            let world = World::load(Path::new(World::BUILT_IN), seed).unwrap();
            assert_eq!(world.warnings, [""; 0]);
            let ground = world.ground.as_ref().unwrap();
            for object in world.scene.objects.iter().filter(|object| object.on_ground) {
                let height = |dx, dz| ground.height(object.position.x + dx, object.position.z + dz);
                let rise = (height(5.0, 0.0) - height(-5.0, 0.0)).hypot(height(0.0, 5.0) - height(0.0, -5.0));
                assert!(height(0.0, 0.0) > 1.0 && rise < 1.2, "{} with seed {seed:?}: {rise}", object.id);
            }
        }
    }
}
