//! Cameras: fixed, or flying through keys.

use anyhow::{Context, Result, bail};
use glam::DVec3;
use serde::Deserialize;

use super::motion::{Track, wrapped};
use super::scene::SceneCamera;

const DEFAULT_FOV: f32 = 50.0;

/// Where a camera is and what it sees at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub eye: DVec3,
    /// A unit vector.
    pub forward: DVec3,
    /// Vertical, in degrees.
    pub fov: f32,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Key {
    pub time: f64,
    pub eye: DVec3,
    pub target: DVec3,
}

#[derive(Clone, Debug)]
pub struct Camera {
    pub name: String,
    /// The time of day that this camera pins.
    pub hour: Option<f64>,
    fov: f32,
    eye: Track,
    target: Track,
    repeat: bool,
}

impl SceneCamera {
    pub(super) fn all_keys(&self) -> Result<Vec<Key>> {
        match (self.eye, self.target, self.keys.is_empty()) {
            (Some(eye), Some(target), true) => Ok(vec![Key { time: 0.0, eye, target }]),
            (None, None, false) => Ok(self.keys.clone()),
            _ => bail!("give either `eye` and `target`, or `keys`"),
        }
    }
}

impl Camera {
    pub fn fixed(name: &str, eye: DVec3, target: DVec3) -> Self {
        let (eye, target) = (Track::constant(eye), Track::constant(target));
        Self { name: name.into(), hour: None, fov: DEFAULT_FOV, eye, target, repeat: false }
    }

    pub(super) fn from_scene(camera: &SceneCamera) -> Result<Self> {
        let (SceneCamera { name, fov, hour, repeat, .. }, keys) = (camera.clone(), camera.all_keys()?);
        let track = |value: fn(&Key) -> DVec3| {
            Track::new(keys.iter().map(|key| (key.time, value(key))).collect(), repeat)
                .context("it has no keys")
        };
        let (eye, target) = (track(|key| key.eye)?, track(|key| key.target)?);
        Ok(Self { name, hour, fov: fov.unwrap_or(DEFAULT_FOV), eye, target, repeat })
    }

    /// For a scene without cameras: three-quarters on to the sphere around its objects, if it has any.
    pub(super) fn framing(sphere: Option<(DVec3, f64)>) -> Self {
        const FOV: f32 = 32.0;
        let Some((center, radius)) = sphere else {
            return Self::fixed("default", DVec3::new(0.0, 30.0, 0.0), DVec3::new(0.0, 30.0, -100.0));
        };
        let distance = radius / f64::from(FOV / 2.0).to_radians().sin();
        let eye = center + DVec3::new(0.85, 0.22, 0.55).normalize() * distance;
        Self { fov: FOV, ..Self::fixed("default", eye, center) }
    }

    /// When the flight begins and ends; `None` for a fixed camera.
    pub fn flight(&self) -> Option<(f64, f64)> {
        self.eye.span()
    }

    /// The time within its flight, if that repeats.
    pub fn clock(&self, time: f64) -> f64 {
        self.flight().filter(|_| self.repeat).map_or(time, |flight| wrapped(time, flight))
    }

    pub fn pose(&self, time: f64) -> Pose {
        let time = self.clock(time);
        let (eye, target) = (self.eye.at(time), self.target.at(time));
        Pose { eye, forward: (target - eye).normalize_or(DVec3::NEG_Z), fov: self.fov }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flight(points: &[(f64, DVec3)], repeat: bool) -> Camera {
        let eye = Track::new(points.to_vec(), repeat).unwrap();
        Camera { eye, repeat, ..Camera::fixed("flight", DVec3::ZERO, DVec3::X) }
    }

    #[test]
    fn two_keys_make_a_straight_line_at_constant_speed() {
        let end = DVec3::new(20.0, 0.0, -10.0);
        let camera = flight(&[(0.0, DVec3::ZERO), (10.0, end)], false);
        for time in [0.0, 1.0, 3.5, 9.0, 10.0] {
            assert!(camera.pose(time).eye.abs_diff_eq(end * time / 10.0, 1e-9));
        }
        assert_eq!(camera.pose(99.0).eye, end);
    }

    #[test]
    fn a_closed_flight_passes_its_keys_without_a_jolt() {
        let points = [(0.0, DVec3::ZERO), (2.0, DVec3::X * 9.0), (7.0, DVec3::Z * 30.0), (9.0, DVec3::ZERO)];
        let camera = flight(&points, true);
        for (time, eye) in points {
            let [before, at, after] = [-1e-5, 0.0, 1e-5].map(|offset| camera.pose(time + offset).eye);
            assert!(at.abs_diff_eq(eye, 1e-9));
            assert!(((at - before) * 1e5).abs_diff_eq((after - at) * 1e5, 1e-2), "at {time} s");
        }
    }
}
