//! The draw calls of each pass, prepared once and ordered so that little is bound between them.

use std::cmp::Reverse;

use super::batch_key::BatchKey;
use super::catalogue::{Catalogue, Entry};
use super::extras::Extras;
use super::materials::{Materials, push_of};
use super::pipelines::{Layer, Pipelines, Role, Side};
use crate::frame::{Frame, Setup};
use crate::geometry::Bounds;
use crate::gpu::{DescriptorSet, Result};
use crate::shaders::ObjectPush;
use crate::world::Mount;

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
    pub has_two_phases: bool,
    pub always_glows: bool,
    center: Option<(Mount, Bounds)>,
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
    /// `impostors` are as they were baked. Their indices follow the assets' meshes.
    pub fn new(
        setup: &Setup,
        catalogue: &Catalogue,
        materials: &Materials,
        extras: &Extras,
        impostors: &[(usize, ObjectPush)],
        set: &DescriptorSet,
    ) -> Result<Self> {
        let (mut calls, mut pipelines) = (Self::default(), Pipelines::new(catalogue.moving > 0));
        let material_of = |entry: &Entry| &setup.world.looks[entry.key.look].materials[entry.material];
        let mut call = |(command, entry): (u32, &Entry), role| -> Result<Call> {
            let (asset, (maps, push)) = match entry.crowd {
                Some(crowd) => (setup.world.assets.len(), impostors[crowd]),
                None => (
                    setup.world.looks[entry.key.look].asset,
                    (materials.set_of(entry.key.look, entry.material), push_of(material_of(entry))),
                ),
            };
            let (extras_offset, extras_stride) =
                extras.places[setup.world.looks[entry.key.look].asset][entry.key.mesh];
            Ok(Call {
                role,
                pipeline: pipelines.index_for(setup, &[set, &materials.sets[maps]], entry, role)?,
                asset,
                set: maps,
                command,
                push: ObjectPush {
                    slot: entry.draw.slot,
                    style: entry.key.style,
                    extras_offset,
                    extras_stride,
                    ..push
                },
                is_still: entry.key.is_still,
                has_two_phases: entry.has_two_phases,
                always_glows: material_of(entry).always_glows,
                center: entry.center,
            })
        };
        calls.casters = (0..)
            .zip(&catalogue.depth_draws)
            .map(|entry| {
                call(entry, if entry.1.crowd.is_some() { Role::ImpostorCaster } else { Role::Caster })
            })
            .collect::<Result<_>>()?;
        for entry in (0..).zip(&catalogue.surface_draws) {
            if entry.1.crowd.is_some() {
                calls.surfaces.push(call(entry, Role::Impostor)?);
                continue;
            }
            let material = material_of(entry.1);
            if material.is_blended() {
                let sides = match (material.is_two_sided, entry.1.is_sorted) {
                    (false, _) => &[Side::Near][..],
                    (true, false) => &[Side::Far, Side::Near],
                    (true, true) => &[Side::Both],
                };
                let layers = if material.transmission > 0.0 {
                    &[Layer::Filter, Layer::Light][..]
                } else {
                    &[Layer::Light]
                };
                for role in
                    sides.iter().flat_map(|&side| layers.iter().map(move |&layer| Role::Glass(side, layer)))
                {
                    calls.glass.push((0.0, call(entry, role)?));
                }
                if !material.is_partly_solid {
                    continue;
                }
            }
            let role = match entry.1.key {
                BatchKey { is_land: true, .. } => Role::Land,
                BatchKey { is_still: true, .. } => Role::Surface,
                _ => Role::MovingSurface,
            };
            calls.surfaces.push(call(entry, role)?);
            if material.glows() {
                calls.glows.push(call(entry, Role::Glow)?);
            }
        }
        for calls in [&mut calls.casters, &mut calls.surfaces, &mut calls.glows] {
            calls.sort_by_key(|call| (call.pipeline, call.asset));
        }
        // A crowd stands on something, of which it hides much. Its meshes are nearer than its impostors.
        let is_crowd = |call: &Call| {
            catalogue
                .crowds
                .iter()
                .any(|crowd| crowd.key == catalogue.surface_draws[call.command as usize].key)
        };
        calls
            .surfaces
            .sort_by_key(|call| (call.is_still, !is_crowd(call), call.asset == setup.world.assets.len()));
        Ok(Self { pipelines, ..calls })
    }

    /// The farthest first. The instances within one call are sorted by the GPU.
    pub fn sort_glass(&mut self, frame: &Frame) {
        /// Of two shells around one middle, this share of their radii puts the inner between the outer's sides.
        const NESTING: f64 = 1e-3;
        for (metres, call) in &mut self.glass {
            let Some((mount, bounds)) = &call.center else { continue };
            let around = bounds.transformed(&frame.world.mount_transform(mount, frame.moment.time));
            let outwards = if matches!(call.role, Role::Glass(Side::Far, _)) { NESTING } else { -NESTING };
            *metres = around.center().distance(frame.camera.eye) + outwards * around.radius();
        }
        // A stable sort would allocate. A batch's later slots have its coarser levels, which are farther.
        let order = |call: &Call| (Reverse(call.push.slot), call.command, call.role);
        self.glass.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(order(&a.1).cmp(&order(&b.1))));
    }
}
