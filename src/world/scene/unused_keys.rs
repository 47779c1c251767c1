//! Warnings for keys that are valid, but have no effect without some other key.

use std::collections::HashSet;

use super::{Light, Object, Scene, Terrain};

impl Scene {
    pub fn unused_keys(&self) -> Vec<String> {
        let objects = self.objects.iter().map(|object| &object.parent);
        let parents: HashSet<_> =
            objects.chain(self.emitters.iter().map(|emitter| &emitter.parent)).flatten().collect();
        let of_objects = self.objects.iter().flat_map(|object| {
            let warnings = object.unused_keys(parents.contains(&object.id));
            warnings.map(|warning| format!("object '{}': {warning}", object.id))
        });
        let floats = self.objects.iter().any(|object| object.float.is_some());
        let has_clearings = !self.clearings.is_empty();
        let turns_alone = self.cameras.iter().any(|camera| camera.turns && camera.parent.is_none());
        let angle_alone = |light: &Light| {
            light.direction.is_none()
                && (light.angle != Light::default().angle || light.inner_angle.is_some())
        };
        let is_generated = |t: &Terrain| t.fjord.is_some() || t.peaks != Terrain::default().peaks;
        let is_overridden = self.terrain.iter().any(|t| t.elevation.is_some() && is_generated(t));
        let mut layers = self.terrain.iter().flat_map(|terrain| [&terrain.elevation, &terrain.map]).flatten();
        let zoom_alone = layers.any(|layer| layer.zoom.is_some() && layer.tiles.is_none());
        let others = those_true([
            (floats && self.water.is_none(), "`float` does nothing without [water]"),
            (has_clearings && self.forest.is_none(), "a clearing does nothing without a [forest]"),
            (turns_alone, "`turns` does nothing without a `parent`"),
            (self.lights.iter().any(angle_alone), "a light's `angle` does nothing without a `direction`"),
            (is_overridden, "`peaks` and `fjord` do nothing with an `elevation`"),
            (zoom_alone, "`zoom` does nothing without `tiles`"),
        ]);
        of_objects.chain(others.map(String::from)).collect()
    }
}

impl Object {
    fn unused_keys(&self, is_parent: bool) -> impl Iterator<Item = &'static str> {
        let (route, is_group) = (self.route.as_ref(), self.model.is_none() && self.shape.is_none());
        let repeats = self.instances.is_some() || self.grid.is_some() || self.scatter.is_some();
        let has_materials = self.material.is_some() || !self.materials.is_empty();
        let steers = self.steer.unwrap_or(route.is_some());
        let keys_swing = self.keys.iter().any(|key| key.swing.is_some());
        let is_closed_shuttle = route.is_some_and(|route| route.closed && route.shuttle);
        let feature_alone = route.is_some_and(|route| route.feature.is_some() && route.geojson.is_none());
        let is_paced = self.pace != 1.0 || self.phase != 0.0 || self.in_step;
        those_true([
            (repeats && is_parent, "its instances repeat its lights, but not its children or its emitters"),
            (is_group && has_materials, "materials do nothing without a model or a shape"),
            (self.bank != 0.0 && !steers, "`bank` does nothing without `steer`"),
            (keys_swing && self.swing.is_none(), "a key's `swing` does nothing without the object's"),
            (is_closed_shuttle, "`shuttle` does nothing on a closed route"),
            (
                is_paced && self.animation.is_none(),
                "`pace`, `phase` and `in_step` do nothing without an `animation`",
            ),
            (feature_alone, "`feature` does nothing without `geojson`"),
        ])
    }
}

fn those_true<const N: usize>(cases: [(bool, &'static str); N]) -> impl Iterator<Item = &'static str> {
    cases.into_iter().filter_map(|(applies, warning)| applies.then_some(warning))
}
