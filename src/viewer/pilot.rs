//! The viewer's camera and clock: a scene's camera until the user takes over, and free flight from there.

use glam::{DVec2, DVec3};

use super::controls::Steering;
use crate::world::{MAX_COORDINATE, Moment, Pose, Take, World};

/// Metres a second near the ground; it grows with height, so that travel feels the same.
const WALKING_SPEED: f64 = 8.0;
const FAST: f64 = 6.0;
const RADIANS_A_SECOND: f64 = 1.1;
const HOURS_A_SECOND: f64 = 1.5;
const STEEPEST_PITCH: f64 = 1.55;

pub struct Pilot {
    take: Take,
    /// Set once the user has taken over.
    free: Option<Pose>,
    time: f64,
    pub is_paused: bool,
    speed: f64,
}

impl Pilot {
    pub fn new(take: Take, time: f64) -> Self {
        Self { take, free: None, time, is_paused: false, speed: 1.0 }
    }

    pub fn camera_name(&self) -> &str {
        if self.free.is_some() { "free flight" } else { &self.take.camera.name }
    }

    pub fn sight(&self, world: &World) -> (Pose, Moment) {
        let (scripted, moment) = self.take.at(world, self.time);
        (self.free.unwrap_or(scripted), moment)
    }

    pub fn caption<'a>(&self, world: &'a World) -> Option<&'a str> {
        let camera = &self.take.camera;
        world.caption(&camera.name, camera.clock(self.time))
    }

    /// Keeps to the camera of the same name, if the new world has one.
    pub fn move_to(&mut self, world: &World) {
        if let Some(camera) = world.cameras.iter().find(|camera| camera.name == self.take.camera.name) {
            self.take.camera = camera.clone();
        }
    }

    pub fn next_camera(&mut self, world: &World) {
        let current = world.cameras.iter().position(|camera| camera.name == self.take.camera.name);
        // From free flight, the first press returns to the camera that was left.
        let next = current.map_or(0, |index| index + usize::from(self.free.is_none())) % world.cameras.len();
        self.take =
            Take { camera: world.cameras[next].clone(), hour: self.take.hour, stays_above_surface: true };
        self.free = None;
    }

    /// `window_height` is in the pixels that drags are measured in.
    pub fn advance(
        &mut self,
        world: &World,
        steering: &Steering,
        seconds: f64,
        window_height: u32,
    ) -> (Pose, Moment) {
        if !self.is_paused {
            self.time += seconds;
        }
        let (scripted, moment) = self.take.at(world, self.time);
        if steering.hours != 0.0 {
            self.take.hour = Some((moment.hour + steering.hours * HOURS_A_SECOND * seconds).rem_euclid(24.0));
        }
        self.speed = (self.speed * 1.25_f64.powf(steering.throttle)).clamp(0.01, 100.0);

        let pose = self.free.unwrap_or(scripted);
        let radians_a_pixel = 1.5 * f64::from(pose.fov).to_radians() / f64::from(window_height.max(1));
        let turn = steering.turn * RADIANS_A_SECOND * seconds
            + steering.drag * DVec2::new(1.0, -1.0) * radians_a_pixel;
        if steering.travel != DVec3::ZERO || turn != DVec2::ZERO {
            let metres =
                self.metres_a_second(world, pose.eye) * if steering.is_fast { FAST } else { 1.0 } * seconds;
            let flown = fly(pose, turn, steering.travel.normalize_or_zero() * metres);
            self.free = Some(Pose { eye: world.above_surface(flown.eye), ..flown });
        }
        (self.free.unwrap_or(scripted), moment)
    }

    fn metres_a_second(&self, world: &World, eye: DVec3) -> f64 {
        let above = |floor: f64| WALKING_SPEED + 0.5 * (eye.y - floor).clamp(0.0, 2000.0);
        let natural = match &world.ground {
            Some(ground) => above(ground.height(eye.x, eye.z).max(0.0)),
            None => world.object_bounds.map_or(above(0.0), |(_, radius)| radius),
        };
        natural * self.speed
    }
}

fn fly(pose: Pose, turn: DVec2, travel: DVec3) -> Pose {
    let heading = pose.forward.x.atan2(-pose.forward.z) + turn.x;
    let pitch = (pose.forward.y.clamp(-1.0, 1.0).asin() + turn.y).clamp(-STEEPEST_PITCH, STEEPEST_PITCH);
    let forward = DVec3::new(heading.sin() * pitch.cos(), pitch.sin(), -heading.cos() * pitch.cos());
    let right = DVec3::new(heading.cos(), 0.0, heading.sin());
    let eye = pose.eye + right * travel.x + DVec3::Y * travel.y + forward * travel.z;
    Pose { eye: eye.clamp(DVec3::splat(-MAX_COORDINATE), DVec3::splat(MAX_COORDINATE)), forward, ..pose }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn touring() -> (World, Pilot) {
        let world = World::load(World::BUILT_IN.as_ref(), &Default::default()).unwrap();
        let take = Take { camera: world.cameras[0].clone(), hour: None, stays_above_surface: true };
        (world, Pilot::new(take, 20.0))
    }

    #[test]
    fn taking_over_causes_no_jump_and_stops_the_flight() {
        let (world, mut pilot) = touring();
        let (before, _) = pilot.advance(&world, &Steering::default(), 0.0, 720);
        let (taken, _) =
            pilot.advance(&world, &Steering { travel: DVec3::Z, ..Steering::default() }, 1e-4, 720);
        assert!(taken.eye.distance(before.eye) < 0.2 && taken.forward.distance(before.forward) < 1e-3);
        assert_eq!(pilot.advance(&world, &Steering::default(), 5.0, 720).0, taken);
    }

    #[test]
    fn free_flight_stays_above_the_ground() {
        let (world, mut pilot) = touring();
        for _ in 0..300 {
            let dive = Steering { travel: DVec3::new(1.0, -1.0, 1.0), is_fast: true, ..Steering::default() };
            let eye = pilot.advance(&world, &dive, 0.1, 720).0.eye;
            assert!(eye.y > world.ground.as_ref().unwrap().height(eye.x, eye.z).max(0.0));
        }
    }
}
