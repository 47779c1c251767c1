//! The draw calls of each pass, prepared once and ordered so that little is bound between them.

use glam::{DVec3, Vec3};

use super::catalogue::{Catalogue, Entry, Kind};
use super::materials::Materials;
use super::pipelines::{Pipelines, Role};
use crate::frame::Setup;
use crate::geometry::{Alpha, Material};
use crate::gpu::{DescriptorSet, Result};
use crate::shaders::ObjectPush;

/// The light that an emissive colour of 1 gives, whatever the exposure.
const BRIGHTEST_GLOW: f32 = 0.75;
/// A model may ask for more than half floats hold.
const MOST_EMISSIVE: Vec3 = Vec3::splat(1000.0);

#[derive(Clone, Copy)]
pub struct Call {
    pub role: Role,
    pub pipeline: usize,
    pub asset: usize,
    pub set: usize,
    /// Among one view's commands.
    pub command: u32,
    pub push: ObjectPush,
    pub is_still: bool,
    pub always_glows: bool,
    pub center: (Option<usize>, DVec3),
}

#[derive(Default)]
pub struct Calls {
    pub pipelines: Pipelines,
    pub casters: Vec<Call>,
    pub surfaces: Vec<Call>,
    pub glows: Vec<Call>,
    /// Each with its distance from the eye, by which they are sorted in every frame.
    pub glass: Vec<(f64, Call)>,
}

impl Calls {
    /// `cards` are as they were baked. Their indices follow the assets' meshes.
    pub fn new(
        setup: &Setup,
        catalogue: &Catalogue,
        materials: &Materials,
        cards: &[(usize, ObjectPush)],
        set: &DescriptorSet,
    ) -> Result<Self> {
        let (mut calls, mut pipelines) = (Self::default(), Pipelines::default());
        let material_of = |entry: &Entry| &setup.world.looks[entry.kind.look].materials[entry.material];
        let mut call = |(command, entry): (u32, &Entry), role| -> Result<Call> {
            let (asset, (maps, push)) = match entry.card {
                Some(card) => (setup.world.assets.len(), cards[card]),
                None => (
                    setup.world.looks[entry.kind.look].asset,
                    (materials.set_of(entry.kind.look, entry.material), push_of(material_of(entry))),
                ),
            };
            Ok(Call {
                role,
                pipeline: pipelines.index_for(setup, &[set, &materials.sets[0]], entry, role)?,
                asset,
                set: maps,
                command,
                push: ObjectPush { slot: entry.draw.slot, style: entry.kind.style, ..push },
                is_still: entry.kind.is_still,
                always_glows: material_of(entry).always_glows,
                center: entry.center,
            })
        };
        calls.casters = (0..)
            .zip(&catalogue.cast)
            .map(|entry| call(entry, if entry.1.card.is_some() { Role::CardCaster } else { Role::Caster }))
            .collect::<Result<_>>()?;
        for entry in (0..).zip(&catalogue.seen) {
            if entry.1.card.is_some() {
                calls.surfaces.push(call(entry, Role::Card)?);
                continue;
            }
            let material = material_of(entry.1);
            if material.alpha == Alpha::Blend {
                let sides = [Role::FarGlass, Role::NearGlass];
                for &side in &sides[usize::from(!material.is_two_sided)..] {
                    calls.glass.push((0.0, call(entry, side)?));
                }
                continue;
            }
            let role = match entry.1.kind {
                Kind { is_land: true, .. } => Role::Land,
                Kind { is_still: true, .. } => Role::Surface,
                _ => Role::MovingSurface,
            };
            calls.surfaces.push(call(entry, role)?);
            if material.emissive != Vec3::ZERO {
                calls.glows.push(call(entry, Role::Glow)?);
            }
        }
        for calls in [&mut calls.casters, &mut calls.surfaces, &mut calls.glows] {
            calls.sort_by_key(|call| (call.pipeline, call.asset));
        }
        // A crowd stands on something, of which it hides much. Its meshes are nearer than its cards.
        let is_crowd = |call: &Call| {
            catalogue.cards.iter().any(|card| card.kind == catalogue.seen[call.command as usize].kind)
        };
        calls.surfaces.sort_by_key(|call| (!is_crowd(call), call.asset == setup.world.assets.len()));
        Ok(Self { pipelines, ..calls })
    }
}

pub fn push_of(material: &Material) -> ObjectPush {
    ObjectPush {
        color: material.color,
        emissive: material.emissive.min(MOST_EMISSIVE) * BRIGHTEST_GLOW,
        roughness: material.roughness,
        repeat: material.repeat,
        metallic: material.metallic,
        relief: material.relief,
        cutoff: if let Alpha::Mask(cutoff) = material.alpha { cutoff } else { 0.0 },
        ..ObjectPush::default()
    }
}
