//! What a picture is taken from: a camera, and perhaps a fixed time of day.

use super::{Camera, Moment, Pose, STANDING_HEIGHT, World, trail_of};

#[derive(Clone)]
pub struct Viewpoint {
    pub camera: Camera,
    /// Overrides the camera's own.
    pub hour: Option<f64>,
    /// Whether the eye is kept above the ground. A scene's cameras are, since another seed could bury them.
    pub stays_above_surface: bool,
}

impl Viewpoint {
    /// The scene's clock advances this much from one frame of a shot or a bench to the next.
    pub const FRAME_SECONDS: f64 = 1.0 / 60.0;

    pub fn pinned_hour(&self, time: f64) -> Option<f64> {
        self.hour.or(self.camera.hour(time))
    }

    pub fn at(&self, world: &World, time: f64) -> (Pose, Moment) {
        let pose = self.camera.pose(world, time);
        let eye = if !self.stays_above_surface || self.camera.is_exact {
            pose.eye
        } else if pose.eye.y < STANDING_HEIGHT && self.dives(world, time) {
            world.above_surface(pose.eye)
        } else {
            world.lifted(pose.eye, STANDING_HEIGHT)
        };
        let trail = trail_of(|seconds| self.camera.pose(world, time - seconds).eye);
        (Pose { eye, trail, ..pose }, Moment::new(&world.scene, time, self.pinned_hour(time)))
    }

    /// Whether the camera ever goes below sea level. One that only skims the sea is kept clear of the waves.
    fn dives(&self, world: &World, time: f64) -> bool {
        const SAMPLES: u32 = 64;
        let (start, end) = self.camera.flight().unwrap_or((time, time));
        let times = (0..=SAMPLES).map(|step| start + (end - start) * f64::from(step) / f64::from(SAMPLES));
        times.map(|time| self.camera.pose(world, time)).any(|pose| pose.eye.y < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn height(world: &World, camera: &Camera, time: f64) -> f64 {
        Viewpoint { camera: camera.clone(), hour: None, stays_above_surface: true }.at(world, time).0.eye.y
    }

    #[test]
    fn a_camera_dives_without_a_jump_and_one_that_skims_is_lifted() {
        let flight = |to: f64| {
            let key = |time, y| format!("{{ time = {time}, eye = [0, {y}, 0], target = [9, 0, 0] }}");
            let scene = format!("[water]\n[[camera]]\nname = 'a'\nkeys = [{}, {}]", key(0, 4.0), key(8, to));
            let world = World::of(&scene).unwrap();
            [3.0, 8.0].map(|time| (10.0 * height(&world, &world.cameras[0], time)).round() / 10.0)
        };
        assert_eq!((flight(-4.0), flight(0.8)), ([1.0, -4.0], [2.8, STANDING_HEIGHT]));
    }

    #[test]
    fn no_flight_of_the_valley_dips_into_the_sea() {
        let world = World::load(World::BUILT_IN.as_ref(), &Default::default()).unwrap();
        for camera in world.cameras.iter().filter(|camera| camera.flight().is_some()) {
            let viewpoint = Viewpoint { camera: camera.clone(), hour: None, stays_above_surface: true };
            assert!(!viewpoint.dives(&world, 0.0), "{}", camera.name);
        }
    }

    #[test]
    fn a_diver_stays_above_the_bed() {
        let world = World::of("[terrain]\nfjord = 270\n[water]").unwrap();
        let bed = world.ground.as_ref().unwrap().height(-500.0, 0.0);
        let camera = Camera::fixed("deep", glam::DVec3::new(-500.0, -900.0, 0.0), glam::DVec3::ZERO);
        assert!((bed..0.0).contains(&(height(&world, &camera, 0.0) - 0.1)), "the bed is at {bed}");
    }
}
