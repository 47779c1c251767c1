//! The scene's models and shapes: instanced, animated, culled and given their level of detail on the GPU.

mod animator;
mod batch_key;
mod calls;
mod carriers;
mod catalogue;
mod clusters;
#[cfg(test)]
mod content_tests;
mod crowds;
mod culling;
mod extras;
mod impostors;
mod materials;
mod patches;
mod phases;
mod pipelines;
mod rigs;
#[cfg(test)]
mod tests;
mod tracing;
mod weathering;

use ash::vk::BufferUsageFlags;

use self::animator::{Animator, Poses};
use self::calls::{Call, Calls};
use self::carriers::Carriers;
use self::catalogue::Catalogue;
use self::culling::Culling;
use self::extras::Extras;
use self::materials::Materials;
use self::patches::AnimatedPatches;
use self::rigs::Rigs;
use self::tracing::Tracing;
use crate::frame::{
    Effect, EffectInfo, Frame, GBuffer, HiZ, Mobility, Purpose, Setup, Stage, ViewPass, Views,
};
use crate::geometry::shapes::Shape;
use crate::gpu::{Access, Commands, Pass, RenderTarget, Result};
use crate::shaders::ObjectPush;
use crate::shaders::common::CAMERA_VIEW;
use crate::techniques::Mesh;

pub static INFO: EffectInfo = EffectInfo {
    name: "objects",
    summary: "Instanced models and shapes, with GPU culling, LODs and impostors",
    color: [225, 100, 70],
    outputs: &[&tracing::BVH],
    knobs: &[
        &culling::TOLERANCE,
        &crowds::PIXELS,
        &materials::TRILINEAR,
        &materials::ANISOTROPY,
        &weathering::DETAIL,
    ],
    applies: |world| world.object_bounds.is_some(),
    build: |setup| Ok(Box::new(Objects::new(setup)?)),
    ..EffectInfo::DEFAULT
};

struct Objects {
    /// One for each asset, and then that of the impostors.
    meshes: Vec<Mesh>,
    materials: Materials,
    culling: Culling,
    hi_z: Option<HiZ>,
    calls: Calls,
    tracing: Tracing,
    animator: Option<Animator>,
    carriers: Option<Carriers>,
    patches: Vec<AnimatedPatches>,
}

impl Objects {
    fn new(setup: &Setup) -> Result<Self> {
        let (mut meshes, mut patches) = (Vec::new(), Vec::new());
        for asset in &setup.world.assets {
            let animated = asset.shape.as_ref().and_then(Shape::animated_patches);
            let usage = animated.map_or(BufferUsageFlags::empty(), |_| BufferUsageFlags::STORAGE_BUFFER);
            let (vertices, indices): (Vec<_>, Vec<_>) =
                asset.model.meshes.iter().map(|mesh| (&mesh.vertices[..], &mesh.indices[..])).unzip();
            let mesh = Mesh::gather(setup.gpu, &asset.name, &vertices, &indices, usage)?;
            patches.extend(
                animated.map(|patches| AnimatedPatches::new(setup, patches, asset, &mesh)).transpose()?,
            );
            meshes.push(mesh);
        }
        let (rigs, extras, mut materials) =
            (Rigs::of(setup.world), Extras::new(setup)?, Materials::new(setup)?);
        let (catalogue, poses) =
            (Catalogue::of(setup.world, setup.settings, &rigs), Poses::new(setup, &rigs)?);
        let culling = Culling::new(setup, &catalogue, &poses, &extras)?;
        let baked = catalogue
            .crowds
            .iter()
            .map(|crowd| impostors::bake(setup, crowd, &meshes, &mut materials, &culling.set));
        let baked = baked.collect::<Result<Vec<_>>>()?;
        meshes.push(impostors::quads(setup, &catalogue.crowds)?);
        Ok(Self {
            calls: Calls::new(setup, &catalogue, &materials, &extras, &baked, &culling.set)?,
            carriers: Carriers::new(setup, &catalogue, &culling, &poses)?,
            animator: Animator::new(setup, rigs, &poses)?,
            tracing: Tracing::new(setup)?,
            hi_z: HiZ::new(setup)?,
            meshes,
            materials,
            culling,
            patches,
        })
    }

    fn animate(&mut self, frame: &mut Frame) {
        self.tracing.record(frame);
        self.animator.iter_mut().for_each(|animator| animator.record(frame));
        self.carriers.iter_mut().for_each(|carriers| carriers.record(frame));
        self.patches.iter_mut().for_each(|patches| patches.record(frame));
    }

    fn cast(&self, frame: &mut Frame, views: &Views, target: &RenderTarget, mobility: Mobility) {
        let is_still = mobility == Mobility::Static;
        let calls = self.calls.casters.iter().filter(|call| call.is_still == is_still);
        if calls.clone().next().is_none() {
            return;
        }
        self.culling.for_casters(frame, views, is_still);
        let purpose = Purpose::Picture;
        self.declare(frame.render_views("cast", target, views), purpose, calls.clone()).run(|cmd| {
            views.for_each(cmd, |cmd, lane| {
                self.issue(cmd, purpose, calls.clone(), views.first + lane, lane, 0.0)
            });
        });
    }

    fn draw_for_camera(&self, frame: &mut Frame) {
        let (gbuffer, calls) = (&frame.targets.gbuffer, self.calls.surfaces.iter());
        match self.hi_z {
            Some(_) => self.culling.for_first_phase(frame),
            None => self.culling.for_surfaces(frame, CAMERA_VIEW),
        }
        self.draw(frame, gbuffer, calls.clone(), (CAMERA_VIEW, 0));
        if let Some(hi_z) = &self.hi_z {
            hi_z.build(frame);
            self.culling.for_second_phase(frame);
            self.draw(frame, gbuffer, calls.filter(|call| call.has_two_phases), (CAMERA_VIEW, 1));
        }
        self.culling.sort(frame);
    }

    fn draw<'c>(
        &self,
        frame: &mut Frame,
        gbuffer: &GBuffer,
        calls: impl Iterator<Item = &'c Call> + Clone,
        list: (u32, u32),
    ) {
        if !self.calls.pipelines.has_motion {
            return self.render(frame, "draw", &gbuffer.still, calls, list);
        }
        for (target, kinds) in gbuffer.mixed_passes() {
            let is_taken = |call: &&Call| {
                kinds.contains(if call.is_still { &Mobility::Static } else { &Mobility::Dynamic })
            };
            self.render(frame, "draw", target, calls.clone().filter(is_taken), list);
        }
    }

    fn glow(&self, frame: &mut Frame) {
        let darkness = frame.moment.darkness();
        let lit = self.calls.glows.iter().filter(|call| call.always_glows || darkness > 0.0);
        self.render(frame, "glow", &frame.targets.blend_pass, lit, (CAMERA_VIEW, 0));
    }

    fn draw_glass(&mut self, frame: &mut Frame) {
        self.calls.sort_glass(frame);
        let calls = self.calls.glass.iter().map(|(_, call)| call);
        self.render(frame, "glass", &frame.targets.blend_pass, calls, (CAMERA_VIEW, 0));
    }

    /// One pass in one view, unless there are no calls.
    fn render<'c>(
        &self,
        frame: &mut Frame,
        pass: &'static str,
        target: &RenderTarget,
        calls: impl Iterator<Item = &'c Call> + Clone,
        (view, lane): (u32, u32),
    ) {
        let darkness = frame.moment.darkness();
        if calls.clone().next().is_some() {
            frame.render_geometry(pass, target, |pass, purpose| {
                let pass = self.declare(pass, purpose, calls.clone());
                pass.run(|cmd| self.issue(cmd, purpose, calls.clone(), view, lane, darkness));
            });
        }
    }

    /// Declares what `issue` binds and reads for these calls.
    fn declare<'a, 'c>(
        &self,
        pass: Pass<'a>,
        purpose: Purpose,
        calls: impl IntoIterator<Item = &'c Call>,
    ) -> Pass<'a> {
        let (mut pass, mut last) = (pass.buffer(&self.culling.commands, Access::Indirect), None::<&Call>);
        for call in calls {
            if last.is_none_or(|last| (last.pipeline, last.set) != (call.pipeline, call.set)) {
                let sets = [&self.culling.set, &self.materials.sets[call.set]];
                pass = pass.uses(self.calls.pipelines.get(call.pipeline, purpose), &sets);
            }
            if last.replace(call).is_none_or(|last| last.asset != call.asset) {
                pass = pass.mesh(&self.meshes[call.asset]);
            }
        }
        pass
    }

    /// `lane` is the view's place among those that were culled together.
    fn issue<'c>(
        &self,
        cmd: &mut Commands,
        purpose: Purpose,
        calls: impl IntoIterator<Item = &'c Call>,
        view: u32,
        lane: u32,
        darkness: f32,
    ) {
        let mut last = None::<&Call>;
        for call in calls {
            let material = &self.materials.sets[call.set];
            if last.is_none_or(|last| last.pipeline != call.pipeline) {
                cmd.bind(self.calls.pipelines.get(call.pipeline, purpose), &[&self.culling.set, material]);
            } else if last.is_some_and(|last| last.set != call.set) {
                cmd.bind_set(2, material);
            }
            if last.replace(call).is_none_or(|last| last.asset != call.asset) {
                self.meshes[call.asset].bind(cmd);
            }
            cmd.push(&ObjectPush {
                view,
                slot: lane * self.culling.slot_count + call.push.slot,
                emissive: call.push.emissive * if call.always_glows { 1.0 } else { darkness },
                ..call.push
            })
            .draw_indexed_indirect(
                &self.culling.commands,
                self.culling.first_command(view, lane) + call.command,
            );
        }
    }
}

impl Effect for Objects {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Simulate => self.animate(frame),
            Stage::Occluders => self.draw_for_camera(frame),
            Stage::AdditiveLight => self.glow(frame),
            Stage::Transparent if !self.calls.glass.is_empty() => self.draw_glass(frame),
            _ => {}
        }
    }

    fn draw_views(&mut self, views: &Views, pass: ViewPass, frame: &mut Frame) {
        match pass {
            ViewPass::Shadow(target, mobility) => self.cast(frame, views, target, mobility),
            ViewPass::Occluders(target) => self.cast(frame, views, target, Mobility::Static),
            ViewPass::MovingOccluders(target) => self.cast(frame, views, target, Mobility::Dynamic),
            ViewPass::Surfaces(gbuffer) => {
                self.culling.for_surfaces(frame, views.first);
                self.draw(frame, gbuffer, self.calls.surfaces.iter(), (views.first, 0));
            }
        }
    }
}
