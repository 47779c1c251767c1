//! What is in the world and when: scene, clock, sun, cameras and ground height. No Vulkan.

mod actor;
mod assets;
mod buoyancy;
mod camera;
#[cfg(test)]
mod content_tests;
mod ephemeris;
mod files;
mod fixtures;
mod gis;
mod ground;
mod hash;
mod hierarchy;
mod hull;
mod instances;
pub mod inventory;
mod load;
mod moment;
mod motion;
mod pieces;
mod players;
mod projection;
pub mod scene;
mod spawn;
pub mod spectrum;
mod staging;
mod subject;
#[cfg(test)]
mod tests;
mod viewpoint;

use std::path::PathBuf;

use glam::DVec3;

pub use actor::{Actor, Mount};
pub use assets::{Asset, Look};
pub use camera::{Camera, Pose, Trail, trail_of};
pub use files::{LoadOptions, Progress};
pub use gis::Raster;
pub use ground::Ground;
pub use hash::Rng;
pub use hull::Hull;
pub use load::ParsedScene;
pub use moment::Moment;
pub use pieces::Piece;
pub use players::{Player, Troupe};
pub use scene::limits::{MAX_BIRDS, MAX_COORDINATE, MAX_PARTICLES, MAX_SECONDS};
pub use scene::{Scene, compass};
pub use staging::Staging;
pub use viewpoint::Viewpoint;

use crate::shaders::lights::MAX_LIGHTS;

const STANDING_HEIGHT: f64 = 1.6;

/// A scene with its files loaded and everything put in its place.
#[derive(Default)]
pub struct World {
    /// As the user named it.
    pub name: String,
    pub scene: Scene,
    pub ground: Option<Ground>,
    /// A colour map draped over the terrain, in sRGB.
    pub drape: Option<Raster<[u8; 4]>>,
    pub assets: Vec<Asset>,
    pub looks: Vec<Look>,
    pub actors: Vec<Actor>,
    pub troupes: Vec<Troupe>,
    pub staging: Staging,
    /// The sphere around all objects when the clock reads 0, in any pose of their animations, as centre and radius.
    pub object_bounds: Option<(DVec3, f64)>,
    /// One for each of the scene's emitters.
    pub emitters: Vec<Mount>,
    /// An index into the scene's lights, and where it is. An object's light is on each of its instances.
    pub lamps: Vec<(usize, Mount)>,
    /// One for each of the scene's cloud volumes.
    pub volume_centers: Vec<DVec3>,
    /// Never empty; the first is the default.
    pub cameras: Vec<Camera>,
    /// The files on disk that it was loaded from.
    pub files: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl World {
    /// Lifts a point to standing height above the land. It may be in the sea, where it can come nearer to the bed.
    pub fn above_surface(&self, point: DVec3) -> DVec3 {
        const SWIMMING_HEIGHT: f64 = 0.5;
        let Some(land) = self.ground.as_ref().map(|ground| ground.height(point.x, point.z)) else {
            return point;
        };
        let depth = self.scene.water.as_ref().map_or(0.0, |_| (-land).max(0.0));
        point.with_y(point.y.max(land + (STANDING_HEIGHT - depth).max(SWIMMING_HEIGHT)))
    }

    /// Lifts a point to `clearance` above both the land and the sea.
    fn lifted(&self, point: DVec3, clearance: f64) -> DVec3 {
        self.surface_under(point).map_or(point, |surface| point.with_y(point.y.max(surface + clearance)))
    }

    /// The height of the land or of the sea, whichever is higher.
    fn surface_under(&self, point: DVec3) -> Option<f64> {
        let land = self.ground.as_ref().map(|ground| ground.height(point.x, point.z));
        land.into_iter().chain(self.scene.water.as_ref().map(|_| 0.0)).reduce(f64::max)
    }

    /// The caption shown at `time` through the named camera.
    pub fn caption(&self, camera: &str, time: f64) -> Option<&str> {
        let mut captions = self
            .scene
            .captions
            .iter()
            .filter(|caption| caption.camera.as_ref().is_none_or(|name| name == camera));
        captions
            .find(|caption| (caption.from..caption.to).contains(&time))
            .map(|caption| caption.text.as_str())
    }
}
