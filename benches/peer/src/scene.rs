//! The scene file: a sun, glTF models and a camera path.

use std::{fs, path::Path};

use bevy::prelude::*;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SceneFile {
    version: u32,
    pub sun: Sun,
    #[serde(rename = "object")]
    pub objects: Vec<Object>,
    #[serde(rename = "camera")]
    cameras: Vec<CameraPath>,
}

/// In degrees. Azimuth runs clockwise from north (-Z) to east (+X).
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sun {
    azimuth: f32,
    elevation: f32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Object {
    pub id: String,
    /// Relative to the scene file.
    pub model: String,
}

#[derive(Deserialize)]
pub struct CameraPath {
    /// Vertical, in degrees.
    pub fov: f32,
    keys: Vec<Key>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Key {
    time: f32,
    eye: [f32; 3],
    target: [f32; 3],
}

impl SceneFile {
    pub fn read(path: &Path) -> Result<Self, String> {
        let text = fs::read_to_string(path).map_err(|error| error.to_string())?;
        let scene: Self = toml::from_str(&text).map_err(|error| error.to_string())?;
        if scene.version != 1 {
            return Err(format!("version {} is not supported", scene.version));
        }
        let keys = &scene.cameras.first().ok_or("there is no camera")?.keys;
        if keys.is_empty() || !keys.is_sorted_by(|a, b| a.time < b.time) {
            return Err("the camera needs keys in rising order of time".into());
        }
        Ok(scene)
    }

    pub fn camera(&self) -> &CameraPath {
        &self.cameras[0]
    }
}

impl Sun {
    pub fn transform(&self) -> Transform {
        let (east, north) = self.azimuth.to_radians().sin_cos();
        let (up, level) = self.elevation.to_radians().sin_cos();
        let to_sun = Vec3::new(east * level, up, -north * level);
        Transform::default().looking_to(-to_sun, Vec3::Y)
    }
}

impl CameraPath {
    /// Linear between keys, still before the first and after the last.
    pub fn at(&self, time: f32) -> Transform {
        let passed = self.keys.partition_point(|key| key.time <= time);
        let from = &self.keys[passed.saturating_sub(1)];
        let to = &self.keys[passed.min(self.keys.len() - 1)];
        let span = to.time - from.time;
        let share = if span > 0.0 { (time - from.time) / span } else { 0.0 };
        let between = |a: [f32; 3], b: [f32; 3]| Vec3::from(a).lerp(b.into(), share);
        Transform::from_translation(between(from.eye, to.eye))
            .looking_at(between(from.target, to.target), Vec3::Y)
    }
}
