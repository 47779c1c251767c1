//! The scene file's cameras, and their validation.

use anyhow::{Result, bail, ensure};
use glam::DVec3;
use serde::Deserialize;

use super::limits::{MAX_SECONDS, in_order, point, within};
use crate::geometry::table;

/// It has one of: `eye` and `target`, `keys`, `orbit`, `bezier` or `cuts`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SceneCamera {
    pub name: String,
    pub fov: Option<f32>,
    pub hour: Option<f64>,
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    #[serde(default)]
    pub keys: Vec<CameraKey>,
    pub orbit: Option<Orbit>,
    /// The control points of a chain of cubic Bézier curves.
    #[serde(default)]
    pub bezier: Vec<DVec3>,
    #[serde(default)]
    pub cuts: Vec<Cut>,
    /// Seconds that the curves or the cuts last.
    pub length: Option<f64>,
    #[serde(default)]
    pub repeat: bool,
    /// The object that its positions are relative to.
    pub parent: Option<String>,
    /// Whether it also rotates with that object.
    #[serde(default)]
    pub turns: bool,
    /// Whether its heights are measured from the land or sea under its eye.
    #[serde(default)]
    pub on_ground: bool,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CameraKey {
    pub time: f64,
    pub eye: DVec3,
    pub target: DVec3,
    pub hour: Option<f64>,
}

table!(Orbit { radius: f64 = 20.0, height: f64 = 5.0, period: f64 = 30.0 });

table!(Cut { time: f64 = 0.0, camera: String = String::new() });

impl SceneCamera {
    pub(super) fn validate(&self) -> Result<()> {
        let ways = [
            self.eye.is_some(),
            !self.keys.is_empty(),
            self.orbit.is_some(),
            !self.bezier.is_empty(),
            !self.cuts.is_empty(),
        ];
        let takes_a_target = self.keys.is_empty() && self.cuts.is_empty();
        if ways.iter().filter(|&&given| given).count() != 1
            || self.target.map_or(self.eye.is_some(), |_| !takes_a_target)
        {
            bail!("give either `eye` and `target`, or one of `keys`, `orbit`, `bezier` and `cuts`");
        }
        ensure!(
            !self.on_ground || (self.parent.is_none() && self.cuts.is_empty()),
            "`on_ground` does not go with `parent` or `cuts`"
        );
        self.fov.map_or(Ok(()), |fov| within("fov", fov, 1.0..=150.0))?;
        self.hour
            .into_iter()
            .chain(self.keys.iter().filter_map(|key| key.hour))
            .try_for_each(|hour| within("hour", hour, 0.0..=24.0))?;
        point("target", self.target.unwrap_or_default())?;
        for (eye, target) in
            self.keys.iter().map(|key| (key.eye, key.target)).chain(self.eye.zip(self.target))
        {
            point("eye", eye)?;
            point("target", target)?;
            ensure!(eye != target, "eye and target are the same point");
        }
        in_order(self.keys.iter().map(|key| key.time))?;
        if let Some(orbit) = &self.orbit {
            within("orbit.radius", orbit.radius, 0.01..=1e6)?;
            within("orbit.height", orbit.height, -1e6..=1e6)?;
            within("orbit.period", orbit.period, 0.01..=MAX_SECONDS)?;
        }
        self.bezier.iter().try_for_each(|&at| point("bezier", at))?;
        let count = self.bezier.len();
        ensure!(
            count == 0 || (count % 3 == 1 && (4..3000).contains(&count)),
            "`bezier` takes 4, 7, 10 and so on up to 2,998 points, not {count}"
        );
        ensure!(
            self.length.is_some() == (count + self.cuts.len() > 0),
            "`length` goes with `bezier` or `cuts`, and they need it"
        );
        ensure!(self.cuts.is_empty() || self.parent.is_none(), "each of its cuts has its own `parent`");
        self.length.map_or(Ok(()), |length| within("length", length, 0.01..=MAX_SECONDS))?;
        in_order(self.cuts.iter().map(|cut| cut.time).chain(self.length.filter(|_| count == 0)))
    }
}
