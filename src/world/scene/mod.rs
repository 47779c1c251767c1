//! The scene file, as it is written. `docs/scenes.md` describes every key.

mod cameras;
mod either;
mod include;
pub(super) mod limits;
mod objects;
mod unused_keys;
mod validate;
mod validate_objects;

use std::collections::BTreeMap;
use std::path::PathBuf;

use glam::{DVec2, DVec3, Vec2, Vec3};
use serde::Deserialize;
use toml::value::Date;

pub use self::cameras::*;
pub use self::include::Include;
pub use self::objects::*;
use crate::geometry::table;

pub const VERSION: i64 = 1;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    pub version: i64,
    pub seed: u32,
    pub include: Vec<PathBuf>,
    /// The camera that the viewer opens with, before it goes on to the first.
    pub opening: Option<String>,
    pub place: Place,
    pub clock: Clock,
    pub sun: Option<FixedSun>,
    pub air: Air,
    pub wind: Wind,
    pub terrain: Option<Terrain>,
    pub forest: Option<Forest>,
    #[serde(rename = "clearing")]
    pub clearings: Vec<Clearing>,
    pub grass: Option<Grass>,
    pub water: Option<Water>,
    pub clouds: Option<Clouds>,
    #[serde(rename = "cloud")]
    pub volumes: Vec<CloudVolume>,
    pub fog: Option<Fog>,
    #[serde(rename = "flock")]
    pub flocks: Vec<Flock>,
    #[serde(rename = "emitter")]
    pub emitters: Vec<Emitter>,
    #[serde(rename = "light")]
    pub lights: Vec<Light>,
    #[serde(rename = "material")]
    pub materials: BTreeMap<String, SceneMaterial>,
    #[serde(rename = "caption")]
    pub captions: Vec<Caption>,
    #[serde(rename = "object")]
    pub objects: Vec<Object>,
    #[serde(rename = "camera")]
    pub cameras: Vec<SceneCamera>,
}

table!(Place { longitude: f64 = -149.4, latitude: f64 = 59.9 });

table!(Clock {
    date: Date = Date { year: 2025, month: 9, day: 10 },
    /// Mean solar time when the scene's clock reads 0.
    hour: f64 = 14.0,
    /// How many times faster than the scene's clock the day passes.
    speed: f64 = 1.0,
});

table!(FixedSun { azimuth: f64 = 135.0, elevation: f64 = 35.0 });

table!(Air {
    /// Aerosols, as a multiple of those in very clear air.
    haze: f32 = 2.0,
});

table!(Wind {
    speed: f32 = 5.0,
    /// Clockwise from north, as weather reports give it.
    from: f32 = 250.0,
});

table!(Terrain {
    /// About how high the highest summits are.
    peaks: f32 = 2000.0,
    snow_line: f32 = 1000.0,
    /// The direction of the open sea, if a fjord ends at the origin.
    fjord: Option<f32> = None,
    /// Real heights, in place of generated ones.
    elevation: Option<Layer> = None,
    map: Option<Layer> = None,
});

table!(Layer {
    image: Option<PathBuf> = None,
    /// Metres along x and z, around the origin.
    size: Option<DVec2> = None,
    /// West, south, east and north, in degrees.
    bounds: Option<[f64; 4]> = None,
    tiles: Option<PathBuf> = None,
    zoom: Option<u32> = None,
    encoding: Option<Encoding> = None,
    /// The heights of black and white.
    range: Option<[f32; 2]> = None,
    /// A height that marks where there is none, besides the usual ones.
    no_data: Option<f32> = None,
    /// Whether to keep the spikes and the pits that look like faults in the data.
    keep_strays: bool = false,
});

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    #[serde(alias = "gray")]
    Grey,
    TerrainRgb,
    Terrarium,
}

table!(Forest {
    density: f32 = 1.0,
    tree_line: f32 = 560.0,
    clearings: Vec<Clearing> = Vec::new(),
});

table!(Water {
    /// How far the wind has blown over open water.
    fetch: f32 = 20_000.0,
});

table!(Clouds { base: f32 = 1500.0, top: f32 = 2800.0, coverage: f32 = 0.45 });

table!(CloudVolume {
    shape: VolumeShape = VolumeShape::Sphere,
    position: Option<DVec3> = None,
    longitude: Option<f64> = None,
    latitude: Option<f64> = None,
    altitude: Option<f64> = None,
    size: Vec3 = Vec3::new(200.0, 100.0, 200.0),
    density: f32 = 1.0,
});

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum VolumeShape {
    Sphere,
    Box,
}

table!(Fog {
    /// Visibility at its base, in metres.
    visibility: f32 = 600.0,
    base: f32 = 0.0,
    /// Scale height: above its base, the density falls to about a third with every this many metres.
    height: f32 = 40.0,
    patchiness: f32 = 0.6,
    /// From and to. It fades in over the hour before the first, and out over the hour before the second.
    hours: Option<[f64; 2]> = None,
    /// Visibility in a thin, high layer that is there at all hours, and shows light shafts.
    mist: Option<f32> = None,
});

table!(Light {
    parent: Option<String> = None,
    position: DVec3 = DVec3::ZERO,
    color: Vec3 = Vec3::new(1.0, 0.62, 0.3),
    /// 1 lights a wall a metre away about as the noon sun would, whatever the exposure.
    intensity: f32 = 5.0,
    range: f32 = 20.0,
    /// Makes it a spot light, whose full cone is `angle` wide.
    direction: Option<DVec3> = None,
    angle: f32 = 60.0,
    /// Within this, it is at its full strength.
    inner_angle: Option<f32> = None,
    /// Of its bulb, which keeps the light finite beside it.
    radius: f32 = 0.5,
    flicker: f32 = 0.0,
    /// How strongly its halo or its beam shows in the air.
    glow: f32 = 1.0,
    /// Whether it is lit by day too.
    always: bool = false,
    shadows: bool = false,
    /// Whether it shines along `direction` everywhere alike, as only a model's light can.
    #[serde(skip)]
    is_directional: bool = false,
});

table!(Caption {
    text: String = String::new(),
    from: f64 = 0.0,
    to: f64 = limits::MAX_SECONDS,
    /// The only camera through which it shows.
    camera: Option<String> = None,
});

table!(Flock {
    position: DVec3 = DVec3::new(0.0, 60.0, 0.0),
    /// How far the flock roams from its position.
    range: f32 = 150.0,
    count: u32 = 200,
    wingspan: f32 = 1.3,
});

table!(Grass { density: f32 = 1.0, height: f32 = 0.3, flowers: f32 = 1.0 });

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Emission {
    Smoke,
    Sparks,
    Snow,
}

table!(Emitter {
    kind: Emission = Emission::Smoke,
    /// Of the sphere in which sparks or snowflakes spawn.
    radius: f32 = 1.0,
    /// The object in whose model's coordinates `position` is given.
    parent: Option<String> = None,
    position: DVec3 = DVec3::ZERO,
    count: u32 = 400,
});

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Clearing {
    /// x and z.
    pub center: DVec2,
    pub radius: f64,
    /// The other end, if it is a strip rather than a disc.
    pub to: Option<DVec2>,
}

impl Scene {
    pub fn all_clearings(&self) -> impl Iterator<Item = &Clearing> {
        self.forest.iter().flat_map(|forest| &forest.clearings).chain(&self.clearings)
    }
}

impl Fog {
    /// How much of it there is at this hour, from 0 to 1.
    pub fn amount(&self, hour: f64) -> f32 {
        let Some([from, to]) = self.hours else { return 1.0 };
        let (since, lasting) = ((hour - from + 1.0).rem_euclid(24.0), (to - from).rem_euclid(24.0));
        since.min(lasting + 1.0 - since).clamp(0.0, 1.0).powi(2) as f32
    }
}

impl Wind {
    /// The way the wind blows, in x and z.
    pub fn direction(&self) -> Vec2 {
        -compass(self.from)
    }
}

/// The unit vector in x and z for a bearing in degrees.
pub fn compass(bearing: f32) -> Vec2 {
    let (sin, cos) = bearing.to_radians().sin_cos();
    Vec2::new(sin, -cos)
}
