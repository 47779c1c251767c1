//! Cameras: fixed, keyframed, along Bézier curves, orbiting, part of a model, or cutting from one to another.

use std::f64::consts::TAU;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};
use glam::{DVec2, DVec3, Vec2};

use super::motion::{Track, wrapped};
use super::scene::{CameraKey, Cut, Orbit, SceneCamera};
use super::{Mount, STANDING_HEIGHT, World};
use crate::geometry::shapes::{Bezier, Path};
use crate::geometry::{Bounds, Lens, Projection};

const DEFAULT_FOV: f32 = 50.0;
/// Each curve is flattened into this many lines, whose lengths give a constant speed along it.
const SEGMENTS_PER_CURVE: u32 = 100;

/// Where a camera is and what it sees at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub eye: DVec3,
    /// A unit vector.
    pub forward: DVec3,
    /// Roughly towards the top of the picture.
    pub up: DVec3,
    /// Vertical, in degrees.
    pub fov: f32,
    /// The distance to the near plane.
    pub near: f32,
    pub trail: Trail,
}

/// The eye's x and z at even steps over the last ten seconds, relative to where it is now, the latest first.
pub type Trail = [Vec2; 32];

/// `eye_before` gives the eye that many seconds ago.
pub fn trail_of(eye_before: impl Fn(f64) -> DVec3) -> Trail {
    let (now, step) = (eye_before(0.0), 10.0 / (Trail::default().len() - 1) as f64);
    std::array::from_fn(|index| {
        let offset = (eye_before(index as f64 * step) - now).as_vec3();
        Vec2::new(offset.x, offset.z)
    })
}

#[derive(Clone)]
pub struct Camera {
    pub name: String,
    /// It answers to this too.
    pub alias: Option<String>,
    /// Whether it must be exactly where it is, even under the ground.
    pub is_exact: bool,
    /// The time of day, if this camera fixes it or has keys for it.
    hour: Option<Track>,
    fov: f32,
    rig: Rig,
    repeat: bool,
    /// The actor that it follows, and whether it also rotates with it.
    parent: Option<(usize, bool)>,
    is_on_ground: bool,
}

#[derive(Clone)]
enum Rig {
    Keys {
        eye: Track,
        target: Track,
    },
    Orbit {
        orbit: Orbit,
        target: DVec3,
    },
    /// Without a target it looks along the curve.
    Curve {
        path: Rc<Path>,
        seconds: f64,
        target: Option<DVec3>,
    },
    /// Never empty.
    Cuts {
        cuts: Vec<(f64, Camera)>,
        seconds: f64,
    },
    /// A model's own. It stands `setback` behind its mount, and sees nothing that is nearer than that.
    Mounted {
        mount: Mount,
        setback: f64,
        near: f64,
        /// Of its animation's loop, if that moves it.
        seconds: Option<f64>,
    },
}

impl Camera {
    pub fn fixed(name: &str, eye: DVec3, target: DVec3) -> Self {
        let rig = Rig::Keys { eye: Track::constant(eye), target: Track::constant(target) };
        Self {
            name: name.into(),
            alias: None,
            is_exact: false,
            hour: None,
            fov: DEFAULT_FOV,
            rig,
            repeat: false,
            parent: None,
            is_on_ground: false,
        }
    }

    /// Orbits an actor, far enough away to see all of it and its children.
    pub fn orbiting(world: &World, actor: usize, time: f64) -> Self {
        let origin = world.transform(&world.actors[actor], time).translation;
        let (center, radius) =
            world.bounds_of(actor, time).map_or((origin, 2.0), |bounds| (bounds.center(), bounds.radius()));
        let rig = Rig::Orbit {
            orbit: Orbit { radius: 2.2 * radius, height: 0.7 * radius, ..Orbit::default() },
            target: center - origin,
        };
        let name = format!("round {}", world.actors[actor].id);
        Self { rig, repeat: true, parent: Some((actor, false)), ..Self::fixed(&name, origin, center) }
    }

    pub(super) fn from_scene(camera: &SceneCamera, world: &World) -> Result<Self> {
        let track = |value: fn(&CameraKey) -> Option<DVec3>| {
            Track::new(
                camera.keys.iter().filter_map(|key| Some((key.time, value(key)?))).collect(),
                camera.repeat,
            )
        };
        let cut = |Cut { time, camera: name }: &Cut| {
            let found = world.scene.cameras.iter().find(|other| other.name == *name && other.cuts.is_empty());
            let found = found
                .ok_or_else(|| anyhow!("it cuts to '{name}', but no camera without cuts has that name"))?;
            Ok((*time, Self::from_scene(found, world)?))
        };
        let (seconds, target) = (camera.length.unwrap_or_default(), camera.target);
        let rig = if let Some(orbit) = camera.orbit.clone() {
            Rig::Orbit { orbit, target: target.unwrap_or_default() }
        } else if !camera.bezier.is_empty() {
            Rig::Curve { path: Rc::new(flatten(&camera.bezier).context("bezier")?), seconds, target }
        } else if !camera.cuts.is_empty() {
            Rig::Cuts { cuts: camera.cuts.iter().map(cut).collect::<Result<_>>()?, seconds }
        } else {
            let fixed = |point: Option<DVec3>| Track::constant(point.unwrap_or_default());
            Rig::Keys {
                eye: track(|key| Some(key.eye)).unwrap_or(fixed(camera.eye)),
                target: track(|key| Some(key.target)).unwrap_or(fixed(target)),
            }
        };
        let parent = camera.parent.as_ref().map(|id| {
            world
                .actors
                .iter()
                .position(|actor| actor.id == *id)
                .ok_or_else(|| anyhow!("its parent is '{id}', but no object has that id"))
        });
        Ok(Self {
            name: camera.name.clone(),
            alias: None,
            is_exact: false,
            hour: track(|key| key.hour.map(DVec3::splat))
                .or(camera.hour.map(|hour| Track::constant(DVec3::splat(hour)))),
            fov: camera.fov.unwrap_or(DEFAULT_FOV),
            rig,
            repeat: camera.repeat,
            parent: parent.transpose()?.map(|actor| (actor, camera.turns)),
            is_on_ground: camera.on_ground,
        })
    }

    /// For a scene without cameras: a three-quarter view that fits its subject's bounding sphere, if any.
    pub(super) fn framing(world: &World, subject: Option<Bounds>) -> Self {
        const FOV: f32 = 32.0;
        let Some((center, radius)) = subject.map(|subject| (subject.center(), subject.radius())) else {
            return Self::fixed("default", DVec3::new(0.0, 30.0, 0.0), DVec3::new(0.0, 30.0, -100.0));
        };
        let distance = radius / f64::from(FOV / 2.0).to_radians().sin();
        let eye = center + DVec3::new(0.85, 0.22, 0.55).normalize() * distance;
        let eye = world.lifted(eye, STANDING_HEIGHT.min(radius));
        Self { fov: FOV, is_exact: true, ..Self::fixed("default", eye, center) }
    }

    /// `scale` is that of the object whose model it is part of.
    pub(super) fn mounted(world: &World, mount: Mount, lens: &Lens, scale: f64) -> Self {
        /// The renderer has only perspective, so an orthographic view is taken from afar, through this many degrees.
        const NARROW_FOV: f64 = 1.0;
        const LEAST_NEAR: f64 = 1e-5;
        let (fov, setback) = match lens.projection {
            Projection::Perspective(radians) => (radians.to_degrees().clamp(0.1, 170.0), 0.0),
            Projection::Orthographic(half_height) => {
                (NARROW_FOV, scale * half_height / (NARROW_FOV / 2.0).to_radians().tan())
            }
        };
        let seconds = mount
            .joint
            .map(|(player, _)| f64::from(world.cue(player, 0.0).0.duration))
            .filter(|&seconds| seconds > 0.0);
        let rig = Rig::Mounted { mount, setback, near: (scale * lens.near).max(LEAST_NEAR), seconds };
        Self { fov: fov as f32, rig, is_exact: true, ..Self::fixed("", DVec3::ZERO, DVec3::NEG_Z) }
    }

    pub(super) fn named(self, name: String, alias: Option<String>) -> Self {
        Self { name, alias, ..self }
    }

    /// When the flight begins and ends; `None` for a fixed camera.
    pub fn flight(&self) -> Option<(f64, f64)> {
        match &self.rig {
            Rig::Keys { eye, .. } => eye.span(),
            Rig::Mounted { seconds, .. } => seconds.map(|seconds| (0.0, seconds)),
            Rig::Orbit { orbit, .. } => Some((0.0, orbit.period)),
            Rig::Curve { seconds, .. } => Some((0.0, *seconds)),
            Rig::Cuts { cuts, seconds } => Some((cuts[0].0, *seconds)),
        }
    }

    /// `time`, wrapped into its flight if that repeats.
    pub fn clock(&self, time: f64) -> f64 {
        self.flight().filter(|_| self.repeat).map_or(time, |flight| wrapped(time, flight))
    }

    /// The index of the current cut; 0 if it has none.
    pub fn cut_at(&self, time: f64) -> usize {
        let Rig::Cuts { cuts, .. } = &self.rig else { return 0 };
        cuts.partition_point(|cut| cut.0 <= self.clock(time)).max(1) - 1
    }

    pub fn hour(&self, time: f64) -> Option<f64> {
        let own = self.hour.as_ref().map(|hour| hour.at(self.clock(time)).x);
        let Rig::Cuts { cuts, .. } = &self.rig else { return own };
        own.or(cuts[self.cut_at(time)].1.hour(time))
    }

    /// The trail is left empty; `Viewpoint::at` fills it.
    pub fn pose(&self, world: &World, time: f64) -> Pose {
        let clock = self.clock(time);
        let (mut eye, mut target) = match &self.rig {
            Rig::Keys { eye, target } => (eye.at(clock), target.at(clock)),
            Rig::Orbit { orbit, target } => {
                let around = DVec2::from_angle(TAU * clock / orbit.period) * orbit.radius;
                (target + DVec3::new(around.y, orbit.height, around.x), *target)
            }
            Rig::Curve { path, seconds, target } => {
                let metres = path.length() * (clock / seconds).clamp(0.0, 1.0);
                let ahead = path.at(metres + 0.02 * path.length()) - path.at(metres - 0.01 * path.length());
                (path.at(metres), target.unwrap_or(path.at(metres) + ahead))
            }
            Rig::Cuts { cuts, .. } => return cuts[self.cut_at(time)].1.pose(world, time),
            Rig::Mounted { mount, setback, near, .. } => {
                let place = world.mount_transform(mount, time);
                let forward = -place.z_axis.normalize_or(DVec3::Z);
                let near = if *setback > 0.0 { setback + near } else { near.min(world.staging.near.into()) };
                let eye = Some(place.translation - forward * *setback)
                    .filter(|eye| eye.is_finite())
                    .unwrap_or_default();
                let up = place.y_axis.normalize_or(DVec3::Y);
                return Pose { eye, forward, up, fov: self.fov, near: near as f32, trail: Trail::default() };
            }
        };
        if let Some((actor, turns)) = self.parent {
            let carrier = world.transform(&world.actors[actor], time);
            [eye, target] = [eye, target]
                .map(|at| if turns { carrier.transform_point3(at) } else { carrier.translation + at });
        }
        let forward = (target - eye).normalize_or(DVec3::NEG_Z);
        if self.is_on_ground {
            eye.y += world.surface_under(eye).unwrap_or_default();
        }
        Pose { eye, forward, up: DVec3::Y, fov: self.fov, near: world.staging.near, trail: Trail::default() }
    }
}

/// A polyline along a chain of cubic Bézier curves.
fn flatten(controls: &[DVec3]) -> Result<Path> {
    let curve = |four: &[DVec3]| {
        let bezier = Bezier([four[0], four[1], four[2], four[3]]);
        (1..=SEGMENTS_PER_CURVE).map(move |step| bezier.at(f64::from(step) / f64::from(SEGMENTS_PER_CURVE)))
    };
    let points: Vec<_> =
        [controls[0]].into_iter().chain(controls.windows(4).step_by(3).flat_map(curve)).collect();
    Path::straight(&points, controls.first() == controls.last())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flight(points: &[(f64, DVec3)], repeat: bool) -> Camera {
        let eye = Track::new(points.to_vec(), repeat).unwrap();
        let rig = Rig::Keys { eye, target: Track::constant(DVec3::NEG_Y) };
        Camera { rig, repeat, ..Camera::fixed("flight", DVec3::ZERO, DVec3::X) }
    }

    #[test]
    fn a_camera_on_the_ground_keeps_its_height_and_its_gaze_over_hills() {
        let keys = "{ time = 0, eye = [0, 1.7, 0], target = [9, 1.7, 0] }, { time = 9, eye = [900, 1.7, 0], target = [909, 1.7, 0] }";
        let world =
            World::of(&format!("[terrain]\n[[camera]]\nname = 'a'\non_ground = true\nkeys = [{keys}]"))
                .unwrap();
        for time in [0.0, 4.0, 9.0] {
            let Pose { eye, forward, .. } = world.cameras[0].pose(&world, time);
            assert!((eye.y - world.ground.as_ref().unwrap().height(eye.x, eye.z) - 1.7).abs() < 1e-9);
            assert!(forward.abs_diff_eq(DVec3::X, 1e-9));
        }
    }

    #[test]
    fn two_keys_make_a_straight_line_at_constant_speed() {
        let end = DVec3::new(20.0, 0.0, -10.0);
        let camera = flight(&[(0.0, DVec3::ZERO), (10.0, end)], false);
        for time in [0.0, 1.0, 3.5, 9.0, 10.0] {
            assert!(camera.pose(&World::default(), time).eye.abs_diff_eq(end * time / 10.0, 1e-9));
        }
        assert_eq!(camera.pose(&World::default(), 99.0).eye, end);
    }

    #[test]
    fn a_closed_flight_passes_its_keys_without_a_jolt() {
        let points = [(0.0, DVec3::ZERO), (2.0, DVec3::X * 9.0), (7.0, DVec3::Z * 30.0), (9.0, DVec3::ZERO)];
        let camera = flight(&points, true);
        for (time, eye) in points {
            let [before, at, after] =
                [-1e-5, 0.0, 1e-5].map(|offset| camera.pose(&World::default(), time + offset).eye);
            assert!(at.abs_diff_eq(eye, 1e-9));
            assert!(((at - before) * 1e5).abs_diff_eq((after - at) * 1e5, 1e-2), "at {time} s");
        }
    }

    #[test]
    fn a_bezier_flight_keeps_its_speed_however_its_points_are_spaced() {
        let world = World::of(
            "[[camera]]\nname = 'a'\nlength = 10\nbezier = [[0, 0, 0], [1, 0, 0], [90, 0, 80], [99, 9, 0]]",
        )
        .unwrap();
        let eye = |step: u32| world.cameras[0].pose(&world, f64::from(step) / 20.0).eye;
        let first = eye(0).distance(eye(1));
        assert!((1..200).all(|step| (eye(step).distance(eye(step + 1)) / first - 1.0).abs() < 0.02));
        assert!(eye(200).abs_diff_eq(DVec3::new(99.0, 9.0, 0.0), 1e-6));
    }

    #[test]
    fn cuts_take_their_cameras_in_turn_and_those_follow_their_object() {
        let scene = "[[object]]\nid = 'car'\nshape = { kind = 'box' }\nroute = { points = [[0, 0, 0], [900, 0, 0]], speed = 10 }\n\
            [[camera]]\nname = 'both'\nlength = 8\nrepeat = true\ncuts = [{ camera = 'front' }, { time = 4, camera = 'round' }]\n\
            [[camera]]\nname = 'front'\nparent = 'car'\nturns = true\neye = [0, 1, 2]\ntarget = [0, 1, 9]\n\
            [[camera]]\nname = 'round'\nparent = 'car'\norbit = { radius = 3, height = 4, period = 20 }";
        let world = World::of(scene).unwrap();
        let [round, front] = [5.0, 9.0].map(|time| world.cameras[0].pose(&world, time));
        assert!(
            front.eye.abs_diff_eq(DVec3::new(92.0, 1.0, 0.0), 1e-6)
                && front.forward.abs_diff_eq(DVec3::X, 1e-6)
        );
        assert!((round.eye + 5.0 * round.forward).abs_diff_eq(DVec3::X * 50.0, 1e-6));
    }
}
