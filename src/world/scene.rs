//! The scene file, as it is written. `docs/scenes.md` describes every key.

use std::path::PathBuf;

use glam::{DVec2, DVec3, Vec2};
use serde::Deserialize;
use toml::value::Date;

use super::Key;

pub const VERSION: i64 = 1;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    pub version: i64,
    pub seed: u32,
    pub place: Place,
    pub clock: Clock,
    pub sun: Option<FixedSun>,
    pub air: Air,
    pub wind: Wind,
    pub terrain: Option<Terrain>,
    pub forest: Option<Forest>,
    pub water: Option<Water>,
    pub clouds: Option<Clouds>,
    #[serde(rename = "flock")]
    pub flocks: Vec<Flock>,
    #[serde(rename = "emitter")]
    pub emitters: Vec<Emitter>,
    #[serde(rename = "object")]
    pub objects: Vec<Object>,
    #[serde(rename = "camera")]
    pub cameras: Vec<SceneCamera>,
}

/// Declares a table whose every key may be left out, with each default beside its field.
macro_rules! table {
    ($name:ident { $($(#[$meta:meta])* $field:ident: $type:ty = $default:expr),* $(,)? }) => {
        #[derive(Clone, Debug, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($(#[$meta])* pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }
    };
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
});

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

table!(Flock {
    position: DVec3 = DVec3::new(0.0, 60.0, 0.0),
    /// How far the flock roams from its position.
    range: f32 = 150.0,
    count: u32 = 200,
    wingspan: f32 = 1.3,
});

table!(Emitter {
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
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Object {
    pub id: String,
    pub model: PathBuf,
    #[serde(default)]
    pub position: DVec3,
    /// Whether the position's y is measured from the ground instead of from sea level.
    #[serde(default)]
    pub on_ground: bool,
    /// Anticlockwise seen from above.
    #[serde(default)]
    pub yaw: f64,
    pub scale: Option<f64>,
}

/// Either fixed, with `eye` and `target`, or moving, with `keys`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SceneCamera {
    pub name: String,
    pub fov: Option<f32>,
    pub hour: Option<f64>,
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    #[serde(default)]
    pub keys: Vec<Key>,
    #[serde(default)]
    pub repeat: bool,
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
