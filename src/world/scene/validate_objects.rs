//! Refuses objects, materials and lights that cannot be drawn, naming the key.

use anyhow::{Context, Result, ensure};

use super::limits::{MAX_SECONDS, at_most, each, in_order, point, unique, within};
use super::{Instance, Instances, Light, Object, Route, Scale, Scene, SceneMaterial};
use crate::geometry::limits::MAX_INSTANCES;

const ANGLES: std::ops::RangeInclusive<f64> = -1e6..=1e6;
const MAX_OBJECTS: u32 = 100_000;

impl Scene {
    pub(super) fn validate_objects(&self) -> Result<()> {
        at_most("objects", self.objects.len(), MAX_OBJECTS)?;
        if let Some(nameless) = self.objects.iter().position(|object| object.id == super::objects::NO_ID) {
            anyhow::bail!("object number {} has no `id`", nameless + 1);
        }
        unique("object id", self.objects.iter().map(|object| &object.id))?;
        for object in &self.objects {
            object.validate().with_context(|| format!("object '{}'", object.id))?;
        }
        within(
            "the number of instances",
            self.objects.iter().map(Object::instance_count).sum::<f64>(),
            0.0..=MAX_INSTANCES as f64,
        )?;
        for (name, material) in &self.materials {
            material.validate().with_context(|| format!("material '{name}'"))?;
        }
        (1..)
            .zip(&self.lights)
            .try_for_each(|(nth, light)| light.validate().with_context(|| format!("light number {nth}")))
    }
}

impl Object {
    fn validate(&self) -> Result<()> {
        ensure!(self.model.is_none() || self.shape.is_none(), "give either `model` or `shape`");
        let sources = [self.instances.is_some(), self.grid.is_some(), self.scatter.is_some()];
        ensure!(
            sources.iter().filter(|&&given| given).count() <= 1,
            "give one of `instances`, `grid` and `scatter`"
        );
        ensure!(
            self.parent.is_none() || self.longitude.is_none(),
            "a child's position is its parent's, so it has no longitude"
        );
        point("position", self.position.unwrap_or_default())?;
        [("yaw", self.yaw), ("pitch", self.pitch), ("roll", self.roll), ("spin", self.spin)]
            .into_iter()
            .try_for_each(|(key, degrees)| within(key, degrees, ANGLES))?;
        self.scale.validate()?;
        within("weathering", self.weathering, 0.0..=1.0)?;
        self.range.map_or(Ok(()), |range| within("range", range, 0.1..=1e6))?;
        self.float.map_or(Ok(()), |length| within("float", length, 0.01..=1000.0))?;
        ensure!(
            self.float.is_none() || (self.parent.is_none() && !self.on_ground),
            "what floats has no `parent`, and is not `on_ground`"
        );

        within("the number of instances", self.instance_count(), 0.0..=MAX_INSTANCES as f64)?;
        if let Some(Instances::Listed(listed)) = &self.instances {
            listed.iter().try_for_each(Instance::validate)?;
        }
        if let Some(grid) = &self.grid {
            point("the grid's width", grid.spacing * grid.count.as_dvec3())?;
        }
        if let Some(scatter) = &self.scatter {
            within("scatter.radius", scatter.radius, 0.0..=1e6)?;
            each("scatter.scale", scatter.scale.to_array(), 1e-6..=1e6)?;
        }
        self.validate_motion()
    }

    fn validate_motion(&self) -> Result<()> {
        ensure!(self.animation.is_none() || self.model.is_some(), "`animation` needs a `model`");
        within("pace", self.pace, -1000.0..=1000.0)?;
        self.stride.map_or(Ok(()), |stride| within("stride", stride, 0.001..=1e4))?;
        within("phase", self.phase, -1.0..=1.0)?;
        within("bank", self.bank, -10.0..=10.0)?;
        in_order(self.keys.iter().map(|key| key.time))?;
        for key in &self.keys {
            point("a key's position", key.position.unwrap_or_default())?;
            each("a key's angle", [key.yaw, key.pitch, key.roll].map(Option::unwrap_or_default), ANGLES)?;
            within("a key's swing", key.swing.unwrap_or_default(), -100.0..=100.0)?;
            key.scale.map_or(Ok(()), Scale::validate)?;
        }
        if let Some(swing) = &self.swing {
            point("swing.position", swing.position)?;
            each("an angle of the swing", [swing.yaw, swing.pitch, swing.roll], ANGLES)?;
            within("swing.period", swing.period, 0.01..=MAX_SECONDS)?;
            within("swing.phase", swing.phase, -1.0..=1.0)?;
        }
        let has_place = self.position.is_some() || self.longitude.is_some();
        ensure!(
            !has_place || self.keys.iter().all(|key| key.position.is_none()),
            "its keys give its position, so it has none of its own; to shift them all, give it a `parent`"
        );
        let Some(route) = &self.route else { return Ok(()) };
        ensure!(
            self.keys.iter().all(|key| key.position.is_none()),
            "it has a route, so its keys give no position"
        );
        ensure!(
            route.geojson.is_none() || self.parent.is_none(),
            "a GeoJSON route lies on Earth, so it has no parent"
        );
        ensure!(self.longitude.is_none(), "its route gives its place, so it has no longitude");
        route.validate()
    }
}

impl Route {
    fn validate(&self) -> Result<()> {
        ensure!(
            self.points.is_empty() == self.geojson.is_some(),
            "give a route either `points` or `geojson`"
        );
        self.points.iter().try_for_each(|&at| point("route.points", at))?;
        within("route.speed", self.speed, 0.001..=10_000.0)?;
        within("route.acceleration", self.acceleration, 0.001..=10_000.0)?;
        within("route.delay", self.delay, -MAX_SECONDS..=MAX_SECONDS)?;
        within("route.cars", self.cars, 1.0..=200.0)?;
        within("route.spacing", self.spacing, if self.cars > 1 { 0.01 } else { 0.0 }..=1000.0)?;
        self.stops.iter().try_for_each(|stop| within("a stop's wait", stop.wait, 0.0..=MAX_SECONDS))
    }
}

impl Scale {
    fn validate(self) -> Result<()> {
        each("scale", self.vector().to_array(), 1e-6..=1e6)
    }
}

impl Instance {
    pub fn validate(&self) -> Result<()> {
        point("an instance's position", self.position)?;
        within("an instance's yaw", self.yaw, ANGLES)?;
        within("an instance's scale", self.scale, 1e-6..=1e6)
    }
}

impl SceneMaterial {
    fn validate(&self) -> Result<()> {
        each("color", self.color.unwrap_or_default().to_array(), 0.0..=1.0)?;
        let shares = [self.opacity, self.cutoff.unwrap_or_default(), self.roughness, self.metallic];
        ["opacity", "cutoff", "roughness", "metallic"]
            .into_iter()
            .zip(shares)
            .try_for_each(|(key, v)| within(key, v, 0.0..=1.0))?;
        each("emissive", self.emissive.to_array(), 0.0..=1000.0)?;
        within("relief", self.relief, -10.0..=10.0)?;
        each("repeat", self.repeat.to_array(), -10_000.0..=10_000.0)?;
        let Some(stripes) = &self.stripes else { return Ok(()) };
        ensure!(self.texture.is_none(), "give either `texture` or `stripes`");
        within("the number of stripes.colors", stripes.colors.len() as f64, 1.0..=64.0)?;
        stripes.colors.iter().try_for_each(|color| each("stripes.colors", color.to_array(), 0.0..=1.0))?;
        within("stripes.count", stripes.count, 0.01..=10_000.0)
    }
}

impl Light {
    fn validate(&self) -> Result<()> {
        point("position", self.position)?;
        each("color", self.color.to_array(), 0.0..=1.0)?;
        within("intensity", self.intensity, 0.0..=1e7)?;
        within("range", self.range, 0.01..=10_000.0)?;
        within("angle", self.angle, 0.5..=179.0)?;
        within("inner_angle", self.inner_angle.unwrap_or_default(), 0.0..=self.angle.into())?;
        within("radius", self.radius, 0.001..=100.0)?;
        within("flicker", self.flicker, 0.0..=1.0)?;
        within("glow", self.glow, 0.0..=100.0)?;
        ensure!(
            self.direction.is_none_or(|way| way.try_normalize().is_some()),
            "direction must have a length"
        );
        Ok(())
    }
}
