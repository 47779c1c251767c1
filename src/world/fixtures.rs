//! Adds the lights and the cameras that models bring with them.

use std::collections::HashSet;

use glam::DVec3;

use super::scene::Light;
use super::{Camera, MAX_LIGHTS, Mount, World};
use crate::geometry::{Fixture, Lamp, LampShape};

/// What counts as an intensity of 1. A light then looks about as it does in the program that it came from, where
/// by physics the sun would drown it.
const CANDELAS: f32 = 1000.0;
/// A light without a range ends where it is this share of the noon sun.
const FAINTEST: f32 = 1e-3;
/// A bulb's radius, as a share of its range.
const BULB: f32 = 1e-3;

impl World {
    /// Returns a warning if there are too many.
    pub(super) fn add_model_lamps(&mut self) -> Option<String> {
        let mut lit_from_afar = HashSet::new();
        for (index, actor) in self.actors.iter().enumerate() {
            let Some(asset) = actor.look.map(|look| self.looks[look].asset) else { continue };
            let scale = self.transform(actor, 0.0).y_axis.length() as f32;
            for (nth, lamp) in self.assets[asset].model.lamps.iter().enumerate() {
                // A directional light shines on everything, however often its model is placed.
                let is_directional = matches!(lamp.kind.shape, LampShape::Directional);
                let count =
                    if is_directional { lit_from_afar.insert((asset, nth)).into() } else { usize::MAX };
                self.scene.lights.push(light_of(lamp.kind, scale));
                for instance in (0..actor.instances.len()).take(count) {
                    if self.lamps.len() == MAX_LIGHTS as usize {
                        return Some(format!("ignoring the models' lights beyond the limit of {MAX_LIGHTS}"));
                    }
                    self.lamps.push((self.scene.lights.len() - 1, self.mount_of(lamp, index, instance)));
                }
            }
        }
        None
    }

    /// In a scene, only the first object that has a model brings its cameras, as `ID.NAME`.
    pub(super) fn add_model_cameras(&mut self, is_lone_model: bool) {
        let (mut seen, mut added) = (HashSet::new(), Vec::new());
        let mut taken: HashSet<_> = self.cameras.iter().map(|camera| camera.name.clone()).collect();
        for (index, actor) in self.actors.iter().enumerate().filter(|(_, actor)| !actor.instances.is_empty())
        {
            let Some(asset) = actor.look.map(|look| &self.assets[self.looks[look].asset]) else { continue };
            let lenses = if seen.insert(&asset.name) { &asset.model.lenses[..] } else { &[] };
            for (nth, lens) in lenses.iter().enumerate() {
                let full = |name: String| if is_lone_model { name } else { format!("{}.{name}", actor.id) };
                let mut names =
                    lens.kind.names.iter().cloned().map(full).filter(|name| taken.insert(name.clone()));
                let (own, alias) = (names.next(), names.next());
                let numbered = || {
                    (nth + 1..)
                        .map(|number| full(format!("camera-{number}")))
                        .find(|name| taken.insert(name.clone()))
                };
                let scale = self.transform(actor, 0.0).y_axis.length();
                let camera = Camera::mounted(self, self.mount_of(lens, index, 0), &lens.kind, scale);
                added.push(camera.named(own.or_else(numbered).unwrap_or_default(), alias));
            }
        }
        self.cameras.extend(added);
    }

    fn mount_of<T>(&self, fixture: &Fixture<T>, actor: usize, instance: usize) -> Mount {
        let carrier = &self.actors[actor];
        Mount {
            parent: Some(actor),
            transform: carrier.instances[instance].transform() * fixture.transform,
            joint: fixture.joint.map(|joint| (carrier.players[instance], joint)),
        }
    }
}

/// A model that is scaled keeps its look.
fn light_of(lamp: Lamp, scale: f32) -> Light {
    let intensity = lamp.intensity / CANDELAS;
    let range = scale * lamp.range.unwrap_or((intensity / FAINTEST).sqrt()).max(1e-6);
    let point = Light {
        color: lamp.color,
        intensity: intensity * scale * scale,
        radius: BULB * range,
        range,
        glow: 0.0,
        always: true,
        ..Light::default()
    };
    let direction = Some(DVec3::NEG_Z);
    match lamp.shape {
        LampShape::Point => point,
        LampShape::Spot { inner, outer } => Light {
            direction,
            angle: 2.0 * outer.to_degrees(),
            inner_angle: Some(2.0 * inner.to_degrees()),
            ..point
        },
        LampShape::Directional => Light { direction, intensity, is_directional: true, ..point },
    }
}
