//! The scene file's objects, with their materials and their motion.

use std::collections::BTreeMap;
use std::path::PathBuf;

use glam::{DVec2, DVec3, UVec3, Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::geometry::shapes::Shape;
use crate::geometry::{Playing, table};

/// It marks an object that was given no `id`.
pub(super) const NO_ID: &str = "\0";

table!(Object {
    id: String = NO_ID.into(),
    model: Option<PathBuf> = None,
    shape: Option<Shape> = None,
    /// Overrides all of the model's materials.
    material: Option<String> = None,
    /// Overrides single materials: from a name in the model to a name in the scene.
    materials: BTreeMap<String, String> = BTreeMap::new(),

    /// An earlier object, whose model or shape it shares.
    like: Option<String> = None,
    /// Whether it is shaded as the terrain is, in place of its materials.
    as_land: bool = false,
    /// How much the weather has marked it, from 0 to 1.
    weathering: f32 = 0.0,
    style: Option<Style> = None,
    /// Draw distance in metres, for it and its children.
    range: Option<f64> = None,

    parent: Option<String> = None,
    position: Option<DVec3> = None,
    longitude: Option<f64> = None,
    latitude: Option<f64> = None,
    altitude: Option<f64> = None,
    /// Whether the position's y is measured from the ground.
    on_ground: bool = false,
    /// Anticlockwise about y, then x, then z.
    yaw: f64 = 0.0,
    pitch: f64 = 0.0,
    roll: f64 = 0.0,
    scale: Scale = Scale::Uniform(1.0),

    instances: Option<Instances> = None,
    grid: Option<Grid> = None,
    scatter: Option<Scatter> = None,

    keys: Vec<ObjectKey> = Vec::new(),
    repeat: bool = false,
    route: Option<Route> = None,
    /// Whether +Z points along its velocity. The default is true on a route.
    steer: Option<bool> = None,
    /// How much it banks in a turn. 1 balances the turn, as a bird does.
    bank: f64 = 0.0,
    /// Degrees a second about its own y.
    spin: f64 = 0.0,
    swing: Option<Swing> = None,
    /// The length of its hull, if it floats on the waves.
    float: Option<f64> = None,

    /// The one of its model's animations that it plays, in a loop.
    animation: Option<String> = None,
    /// How many times faster than the scene's clock.
    pace: f64 = 1.0,
    /// Metres of its route for each loop. The animation then follows the distance that it has gone, and not the clock.
    stride: Option<f64> = None,
    /// The share of the loop by which it is ahead.
    phase: f64 = 0.0,
    /// Whether its instances all have that phase, instead of being spread over the loop.
    in_step: bool = false,
    /// Whether it stands for a model that was opened on its own.
    #[serde(skip)]
    is_lone_model: bool = false,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    Pbr,
    Phong,
    Cel,
    Edges,
    Outline,
    Pixel,
}

impl std::fmt::Display for Style {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Scale {
    Uniform(f64),
    PerAxis(DVec3),
}

#[derive(Clone, Debug)]
pub enum Instances {
    File(PathBuf),
    Listed(Vec<Instance>),
}

table!(Instance { position: DVec3 = DVec3::ZERO, yaw: f32 = 0.0, scale: f32 = 1.0 });

table!(Grid { count: UVec3 = UVec3::ONE, spacing: DVec3 = DVec3::ONE });

table!(Scatter {
    count: u32 = 100,
    radius: f64 = 50.0,
    /// The minimum and the maximum.
    scale: Vec2 = Vec2::ONE,
});

/// A keyframe. A value that it leaves out is interpolated between the keys that give it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ObjectKey {
    pub time: f64,
    pub position: Option<DVec3>,
    pub yaw: Option<f64>,
    pub pitch: Option<f64>,
    pub roll: Option<f64>,
    pub scale: Option<Scale>,
    /// Multiplies the swing.
    pub swing: Option<f64>,
}

table!(Swing {
    /// Amplitudes: how far it goes to either side.
    position: DVec3 = DVec3::ZERO,
    yaw: f64 = 0.0,
    pitch: f64 = 0.0,
    roll: f64 = 0.0,
    period: f64 = 4.0,
    /// As a share of the period.
    phase: f64 = 0.0,
});

table!(Route {
    points: Vec<DVec3> = Vec::new(),
    geojson: Option<PathBuf> = None,
    /// The `name` or id of the line, if the file has several.
    feature: Option<String> = None,
    smooth: bool = true,
    closed: bool = false,
    /// Whether it turns back at the end of an open route, instead of starting again.
    shuttle: bool = false,
    speed: f64 = 10.0,
    acceleration: f64 = 1.0,
    stops: Vec<Stop> = Vec::new(),
    /// Seconds by which it runs behind its timetable.
    delay: f64 = 0.0,
    cars: u32 = 1,
    /// From the middle of one car to the middle of the next.
    spacing: f64 = 0.0,
});

table!(Stop {
    /// Counted from 0 among the route's points.
    point: usize = 0,
    wait: f64 = 5.0,
});

table!(SceneMaterial {
    /// Linear. White under a texture or stripes, and otherwise grey.
    color: Option<Vec3> = None,
    opacity: f32 = 1.0,
    /// Alpha test: discards whatever is less opaque than this, instead of blending.
    cutoff: Option<f32> = None,
    roughness: f32 = 0.7,
    metallic: f32 = 0.0,
    emissive: Vec3 = Vec3::ZERO,
    /// Whether it glows by day too.
    always: bool = false,
    texture: Option<PathBuf> = None,
    normal_map: Option<PathBuf> = None,
    roughness_map: Option<PathBuf> = None,
    emissive_map: Option<PathBuf> = None,
    relief: f32 = 1.0,
    repeat: DVec2 = DVec2::ONE,
    stripes: Option<Stripes> = None,
});

table!(Stripes {
    colors: Vec<Vec3> = vec![Vec3::new(0.7, 0.04, 0.03), Vec3::splat(0.8)],
    /// How many times the list of colours repeats.
    count: f32 = 8.0,
    /// Whether they follow each other along v, as rings, instead of along u.
    rings: bool = false,
});

impl Scale {
    pub fn vector(self) -> DVec3 {
        match self {
            Self::Uniform(scale) => DVec3::splat(scale),
            Self::PerAxis(scale) => scale,
        }
    }
}

impl Object {
    pub fn playing(&self) -> Playing {
        let unnamed = if self.is_lone_model { Playing::First } else { Playing::Nothing };
        self.animation.clone().map_or(unnamed, Playing::Named)
    }

    pub fn cars(&self) -> u32 {
        self.route.as_ref().map_or(1, |route| route.cars)
    }

    /// How many instances it asks for. A CSV file counts as 1, since it has not been read yet.
    pub fn instance_count(&self) -> f64 {
        match (&self.instances, &self.grid, &self.scatter) {
            (Some(Instances::Listed(listed)), ..) => listed.len() as f64,
            (_, Some(grid), _) => grid.count.as_dvec3().element_product(),
            (.., Some(scatter)) => scatter.count.into(),
            _ => 1.0,
        }
    }
}
