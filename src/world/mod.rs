//! What is in the world and when: scene, clock, sun, cameras and ground height. No Vulkan.

mod camera;
mod ephemeris;
mod ground;
mod hash;
mod load;
mod moment;
mod scene;
mod take;
mod validate;

use glam::{DAffine3, DVec3};

pub use camera::{Camera, Key, Pose};
pub use ground::Ground;
pub use hash::Dice;
pub use moment::Moment;
pub use scene::{Scene, compass};
pub use take::Take;
pub use validate::{MAX_BIRDS, MAX_COORDINATE, MAX_PARTICLES, MAX_SECONDS};

use crate::geometry::Model;

/// A scene with its models loaded and everything put in its place.
pub struct World {
    /// As the user named it.
    pub name: String,
    pub scene: Scene,
    pub ground: Option<Ground>,
    pub models: Vec<Model>,
    pub placements: Vec<Placement>,
    /// Where each of the scene's emitters is.
    pub emitter_positions: Vec<DVec3>,
    /// Never empty; the first is the default.
    pub cameras: Vec<Camera>,
    pub warnings: Vec<String>,
}

/// One of the scene's objects.
pub struct Placement {
    pub model: usize,
    pub transform: DAffine3,
    /// The sphere around it.
    pub center: DVec3,
    pub radius: f64,
}

impl World {
    /// Lifts a point that is under the ground or the sea to standing height above them.
    pub fn above_surface(&self, point: DVec3) -> DVec3 {
        const CLEARANCE: f64 = 1.6;
        let land = self.ground.as_ref().map(|ground| ground.height(point.x, point.z));
        let sea = self.scene.water.as_ref().map(|_| 0.0);
        point.with_y(land.into_iter().chain(sea).fold(point.y, |y, surface| y.max(surface + CLEARANCE)))
    }

    /// The sphere around all objects, as centre and radius.
    pub fn object_bounds(&self) -> Option<(DVec3, f64)> {
        let low = self.placements.iter().map(|object| object.center - object.radius).reduce(DVec3::min)?;
        let high = self.placements.iter().map(|object| object.center + object.radius).reduce(DVec3::max)?;
        let center = low.midpoint(high);
        let reaches = self.placements.iter().map(|object| object.center.distance(center) + object.radius);
        Some((center, reaches.fold(0.0, f64::max)))
    }
}
