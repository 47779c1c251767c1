//! The viewer's camera and clock: a scene's camera until the user takes over, and free flight from there.

use std::collections::VecDeque;

use glam::{DVec2, DVec3};

use super::clock::Clock;
use super::controls::Steering;
use crate::world::{Camera, MAX_COORDINATE, Moment, Pose, Viewpoint, World, trail_of};

/// Metres a second near the ground; it grows with height, so that travel feels the same.
const WALKING_SPEED: f64 = 8.0;
const FAST: f64 = 6.0;
const RADIANS_A_SECOND: f64 = 1.1;
const HOURS_A_SECOND: f64 = 1.5;
const STEEPEST_PITCH: f64 = 1.55;

pub struct Pilot {
    viewpoint: Viewpoint,
    /// Set once the user has taken over.
    free: Option<Pose>,
    pub clock: Clock,
    /// What the viewer opened with, until the user chooses another camera.
    opening: Option<String>,
    speed: f64,
    /// Real seconds since the start, and where the eye has been at such times.
    flown: f64,
    track: VecDeque<(f64, DVec3)>,
}

impl Pilot {
    pub fn new(viewpoint: Viewpoint, time: f64, is_opening: bool) -> Self {
        Self {
            opening: is_opening.then(|| viewpoint.camera.name.clone()),
            viewpoint,
            free: None,
            clock: Clock::new(time),
            speed: 1.0,
            flown: 0.0,
            track: VecDeque::new(),
        }
    }

    pub fn set_hour(&mut self, hour: f64) {
        self.viewpoint.hour = Some(hour);
    }

    /// Changes whenever the picture jumps from one place to another.
    pub fn shot(&self) -> (String, usize) {
        (
            self.viewpoint.camera.name.clone(),
            if self.free.is_some() { 0 } else { self.viewpoint.camera.cut_at(self.clock.time) },
        )
    }

    pub fn restart(&mut self, world: &World) {
        if let Some(opening) = world.cameras.iter().find(|camera| Some(&camera.name) == self.opening.as_ref())
        {
            self.viewpoint.camera = opening.clone();
        }
        (self.clock.time, self.free, self.viewpoint.hour) = (0.0, None, None);
        self.track.clear();
    }

    pub fn camera_name(&self) -> &str {
        if self.free.is_some() { "free flight" } else { &self.viewpoint.camera.name }
    }

    pub fn sight(&self, world: &World) -> (Pose, Moment) {
        let (scripted, moment) = self.viewpoint.at(world, self.clock.time);
        let fog = if world.scene.fog.is_some() { moment.fog.max(self.clock.fog()) } else { 0.0 };
        (self.free.unwrap_or(scripted), Moment { fog, ..moment })
    }

    pub fn caption<'a>(&self, world: &'a World) -> Option<&'a str> {
        let camera = &self.viewpoint.camera;
        world.caption(&camera.name, camera.clock(self.clock.time))
    }

    /// Keeps to the camera of the same name, if the new world has one.
    pub fn move_to(&mut self, world: &World) {
        if let Some(camera) = world.cameras.iter().find(|camera| camera.name == self.viewpoint.camera.name) {
            self.viewpoint.camera = camera.clone();
        } else if self.viewpoint.stays_above_surface {
            // The old one may follow an object that is gone.
            self.viewpoint.camera = world.cameras[0].clone();
        }
    }

    pub fn next_camera(&mut self, world: &World, step: isize) {
        let current = world.cameras.iter().position(|camera| camera.name == self.viewpoint.camera.name);
        // From free flight, the first press returns to the camera that was left.
        let next = current.map_or(0, |index| index as isize + if self.free.is_none() { step } else { 0 });
        self.look_through(world.cameras[next.rem_euclid(world.cameras.len() as isize) as usize].clone());
    }

    pub fn look_through(&mut self, camera: Camera) {
        self.viewpoint = Viewpoint { camera, hour: self.viewpoint.hour, stays_above_surface: true };
        (self.free, self.opening) = (None, None);
        self.track.clear();
    }

    /// `window_height` is in the pixels that drags are measured in.
    pub fn advance(
        &mut self,
        world: &World,
        steering: &Steering,
        seconds: f64,
        window_height: u32,
    ) -> (Pose, Moment) {
        self.clock.advance(steering, seconds);
        let is_over = self.viewpoint.camera.flight().is_none_or(|(_, end)| self.clock.time > end);
        if self.opening.as_ref() == Some(&self.viewpoint.camera.name) && is_over && self.free.is_none() {
            self.viewpoint.camera = world.cameras[0].clone();
            self.track.clear();
        }
        let (pose, moment) = self.sight(world);
        if steering.hours != 0.0 {
            self.viewpoint.hour =
                Some((moment.hour + steering.hours * HOURS_A_SECOND * seconds).rem_euclid(24.0));
        }
        self.speed = (self.speed * 1.25_f64.powf(steering.throttle)).clamp(0.01, 100.0);

        let radians_a_pixel = 1.5 * f64::from(pose.fov).to_radians() / f64::from(window_height.max(1));
        let turn = steering.turn * RADIANS_A_SECOND * seconds
            + steering.drag * DVec2::new(1.0, -1.0) * radians_a_pixel;
        if steering.travel != DVec3::ZERO || turn != DVec2::ZERO {
            let metres =
                self.metres_a_second(world, pose.eye) * if steering.is_fast { FAST } else { 1.0 } * seconds;
            let flown = fly(pose, turn, steering.travel.normalize_or_zero() * metres);
            self.free = Some(Pose { eye: world.above_surface(flown.eye), near: world.staging.near, ..flown });
        }
        (self.with_trail(self.free.unwrap_or(pose), seconds), moment)
    }

    /// The trail is where the eye has really been, whoever flew it.
    fn with_trail(&mut self, pose: Pose, seconds: f64) -> Pose {
        const KEPT_SECONDS: f64 = 11.0;
        self.flown += seconds;
        self.track.push_back((self.flown, pose.eye));
        self.track.drain(..self.track.partition_point(|(time, _)| *time < self.flown - KEPT_SECONDS));
        let eye_before = |seconds: f64| {
            self.track[self.track.partition_point(|(time, _)| *time <= self.flown - seconds).max(1) - 1].1
        };
        Pose { trail: trail_of(eye_before), ..pose }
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
    Pose {
        eye: eye.clamp(DVec3::splat(-MAX_COORDINATE), DVec3::splat(MAX_COORDINATE)),
        forward,
        up: DVec3::Y,
        ..pose
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn touring() -> (World, Pilot) {
        let world = World::load(World::BUILT_IN.as_ref(), &Default::default()).unwrap();
        let viewpoint = Viewpoint { camera: world.cameras[0].clone(), hour: None, stays_above_surface: true };
        (world, Pilot::new(viewpoint, 20.0, false))
    }

    #[test]
    fn taking_over_causes_no_jump_and_stops_the_flight() {
        let (world, mut pilot) = touring();
        let (before, _) = pilot.advance(&world, &Steering::default(), 0.0, 720);
        let (taken, _) =
            pilot.advance(&world, &Steering { travel: DVec3::Z, ..Steering::default() }, 1e-4, 720);
        assert!(taken.eye.distance(before.eye) < 0.2 && taken.forward.distance(before.forward) < 1e-3);
        assert_eq!(pilot.advance(&world, &Steering::default(), 5.0, 720).0.eye, taken.eye);
    }

    #[test]
    fn the_camera_moves_while_time_stands_still_and_scrubbing_goes_both_ways() {
        let (world, mut pilot) = touring();
        pilot.clock.is_paused = true;
        let (before, _) = pilot.sight(&world);
        let (after, moment) =
            pilot.advance(&world, &Steering { travel: DVec3::Y, ..Steering::default() }, 0.1, 720);
        assert!(after.eye.y > before.eye.y && moment.time == 20.0);
        let times = [-1.0, -1.0, 1.0]
            .map(|scrub| pilot.advance(&world, &Steering { scrub, ..Steering::default() }, 0.5, 720).1.time);
        assert_eq!(times, [17.0, 14.0, 17.0]);
    }

    #[test]
    fn the_opening_gives_way_to_the_first_camera_and_a_restart_brings_it_back() {
        let (world, _) = touring();
        let camera = world.cameras.iter().find(|camera| camera.name == "story").unwrap().clone();
        let mut pilot = Pilot::new(Viewpoint { camera, hour: None, stays_above_surface: true }, 29.0, true);
        pilot.advance(&world, &Steering::default(), 2.0, 720);
        assert_eq!(pilot.camera_name(), "tour");
        pilot.restart(&world);
        assert_eq!((pilot.camera_name(), pilot.clock.time), ("story", 0.0));
    }

    #[test]
    fn free_flight_stays_above_the_ground() {
        let (world, mut pilot) = touring();
        for _ in 0..300 {
            let dive = Steering { travel: DVec3::new(1.0, -1.0, 1.0), is_fast: true, ..Steering::default() };
            let eye = pilot.advance(&world, &dive, 0.1, 720).0.eye;
            assert!(eye.y > world.ground.as_ref().unwrap().height(eye.x, eye.z));
        }
    }
}
