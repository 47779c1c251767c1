//! Which materials `shaders/objects/weathering.glsl` marks, and how much.

use std::iter::repeat_n;

use crate::frame::{Knob, Settings};
use crate::geometry::Material;
use crate::shaders::objects::WEATHERING_STEPS;
use crate::shaders::{SpecValue, spec};
use crate::world::World;

pub static DETAIL: Knob = Knob::quality(
    "objects.weathering",
    "Procedural weathering: 0 for none, 1 for stains and broad patches, 2 for flakes and specks too",
    0.0..=2.0,
    [1.0, 2.0, 2.0, 2.0, 2.0],
)
.whole();

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weathering {
    steps: u8,
    is_ashore: bool,
}

impl Weathering {
    /// The actors are the scene's objects, and then the further cars of each train.
    pub fn of_actors(world: &World) -> Vec<Self> {
        let objects = &world.scene.objects;
        let cars = objects.iter().flat_map(|object| repeat_n(object, object.cars() as usize - 1));
        let amounts = objects.iter().chain(cars).map(|object| {
            let steps = (object.weathering * WEATHERING_STEPS).round() as u8;
            Self { steps, is_ashore: steps > 0 && object.on_ground }
        });
        amounts.collect()
    }

    /// `None` if the material is drawn as new, as glass, leaves and lamps always are.
    pub fn constants(self, settings: &Settings, material: &Material) -> Option<[SpecValue; 3]> {
        let detail = settings.whole(&DETAIL);
        (self.steps > 0 && detail > 0 && material.is_opaque() && !material.glows()).then(|| {
            [
                spec::WEATHERING_STEP.set(self.steps.into()),
                spec::HAS_FINE_WEAR.set(detail > 1),
                spec::IS_ASHORE.set(self.is_ashore),
            ]
        })
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::renderer::testing::Rig;

    const WALL: &str = "[material.paint]\ncolor = [0.6, 0.6, 0.6]\nroughness = 0.5\n\
        [[object]]\nid = 'wall'\nshape = { kind = 'box', size = [12, 12, 1] }\nmaterial = 'paint'\n";

    /// The green of the albedo at each pixel, from 0 to 255, with the wall at `x` filling the view.
    fn greens(keys: &str, detail: f64, x: f64, time: f64) -> Vec<f64> {
        let mut rig = Rig::of(&format!("{WALL}{keys}"), &["objects"], &[("objects.weathering", detail)]);
        rig.draw(DVec3::new(x, 3.0, 3.0), DVec3::new(x, 3.0, 0.0), time);
        let albedo = rig.targets().gbuffer.albedo.download::<[u8; 4]>().unwrap();
        albedo.iter().map(|texel| texel[1].into()).collect()
    }

    fn mean_difference(a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>() / a.len() as f64
    }

    #[test]
    fn marks_grow_with_the_amount_and_the_knob_removes_them() {
        let new = greens("", 2.0, 0.0, 0.0);
        let [light, heavy, off] = [(0.3, 2.0), (1.0, 2.0), (1.0, 0.0)].map(|(amount, detail)| {
            mean_difference(&new, &greens(&format!("weathering = {amount}"), detail, 0.0, 0.0))
        });
        assert!(off == 0.0 && light > 1.0 && heavy > 2.0 * light, "{off}, {light} and {heavy}");
    }

    #[test]
    fn marks_travel_with_an_object_and_differ_between_two_that_stand_apart() {
        let moving = "weathering = 1\nkeys = [{ time = 0, position = [0, 0, 0] }, { time = 1, position = [37, 0, 0] }]";
        let carried = mean_difference(&greens(moving, 2.0, 0.0, 0.0), &greens(moving, 2.0, 37.0, 1.0));
        let [here, there] =
            [0.0, 37.0].map(|x| greens(&format!("weathering = 1\nposition = [{x}, 0, 0]"), 2.0, x, 0.0));
        let apart = mean_difference(&here, &there);
        assert!(carried < 0.5 && apart > 10.0, "{carried} and {apart}");
    }

    #[test]
    fn every_car_of_a_train_is_weathered() {
        let train = "weathering = 0.5\nroute = { points = [[0, 0, 0], [99, 0, 0]], cars = 2, spacing = 9 }";
        let world = World::of(&format!("{WALL}{train}\n[[object]]\nid = 'post'\nlike = 'wall'")).unwrap();
        let steps = Weathering::of_actors(&world).into_iter().map(|weathering| weathering.steps);
        let found: Vec<_> = world.actors.iter().map(|actor| actor.id.as_str()).zip(steps).collect();
        assert_eq!(found, [("wall", 5), ("post", 0), ("wall.2", 5)]);
    }
}
