//! Descriptor set 0, which every pass of a frame binds: what `common/frame.glsl` declares, and the effects' outputs.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags, Format};
use glam::{UVec2, UVec3};

use super::{HiZ, Output, Targets, blue_noise};
use crate::gpu::{Binding, Buffer, Descriptor, DescriptorSet, Gpu, Image, ImageDesc, Result, Sampler};
use crate::shaders::common::{BLUE_NOISE_SIZE, GRAIN_SIZE};
use crate::shaders::{Edits, EffectUniforms, FrameUniforms, Slot, base, slots};
use crate::world::World;

/// The part of the set that lasts as long as the renderer.
pub struct FrameSet {
    pub frame_uniforms: Rc<Buffer>,
    pub effect_uniforms: Rc<Buffer>,
    /// It is not in the set: only culling shaders bind it.
    pub hi_z: Rc<Buffer>,
    /// With a stand-in for every output.
    bindings: Vec<Binding>,
}

impl FrameSet {
    pub fn new<'a>(
        gpu: &Rc<Gpu>,
        world: &World,
        shaders: &Edits,
        outputs: impl Iterator<Item = &'a Output>,
    ) -> Result<Self> {
        let usage = BufferUsageFlags::UNIFORM_BUFFER;
        let frame_uniforms = Buffer::new::<FrameUniforms>(gpu, "frame uniforms", 1, usage)?;
        let effect_uniforms = Buffer::new::<EffectUniforms>(gpu, "effect uniforms", 1, usage)?;
        let mut bindings = vec![
            slots::FRAME.bind(Descriptor::UniformBuffer(frame_uniforms.clone())),
            slots::EFFECTS.bind(Descriptor::UniformBuffer(effect_uniforms.clone())),
            slots::BLUE_NOISE.bind(Descriptor::SampledImage(blue_noise(gpu)?)),
            slots::GRAIN.bind(Descriptor::SampledImage(grain(gpu, shaders)?)),
            slots::ELEVATION.bind(Descriptor::SampledImage(elevation(gpu, world)?)),
        ];
        for (slot, info) in samplers(gpu) {
            bindings.push(slot.bind(Descriptor::Sampler(Sampler::new(gpu, slot.name, info)?)));
        }
        for output in outputs {
            bindings.push(output.stand_in(gpu)?);
        }
        Ok(Self { frame_uniforms, effect_uniforms, hi_z: HiZ::pyramid(gpu)?, bindings })
    }

    /// The whole set, with the outputs that effects have `made` in place of their stand-ins.
    pub fn with(&self, gpu: &Rc<Gpu>, targets: &Targets, made: &[Binding]) -> Result<DescriptorSet> {
        let scene = [
            (slots::SCENE_DEPTH, &targets.gbuffer.depth),
            (slots::SCENE_ALBEDO, &targets.gbuffer.albedo),
            (slots::SCENE_NORMAL, &targets.gbuffer.normal),
            (slots::SCENE_COLOR, &targets.color.image),
        ];
        let mut bindings = self.bindings.clone();
        bindings.retain(|stand_in| made.iter().all(|output| output.number != stand_in.number));
        bindings.extend(scene.map(|(slot, image)| slot.bind(Descriptor::SampledImage(image.clone()))));
        bindings.extend_from_slice(made);
        DescriptorSet::new(gpu, "frame", &bindings)
    }
}

fn samplers(gpu: &Gpu) -> [(Slot, vk::SamplerCreateInfo<'static>); 5] {
    use vk::Filter;
    use vk::SamplerAddressMode as Address;
    let shadow_filter = if gpu.adapter.filters_shadows { Filter::LINEAR } else { Filter::NEAREST };
    let compare = Sampler::info(shadow_filter, Address::CLAMP_TO_EDGE).compare_enable(true);
    let linear_repeat = Sampler::info(Filter::LINEAR, Address::REPEAT);
    [
        (slots::LINEAR_CLAMP, Sampler::info(Filter::LINEAR, Address::CLAMP_TO_EDGE)),
        (slots::LINEAR_REPEAT, linear_repeat),
        (slots::NEAREST_REPEAT, Sampler::info(Filter::NEAREST, Address::REPEAT)),
        (slots::TRILINEAR_REPEAT, linear_repeat.mipmap_mode(vk::SamplerMipmapMode::LINEAR)),
        (slots::SHADOW_COMPARE, compare.compare_op(vk::CompareOp::GREATER_OR_EQUAL)),
    ]
}

fn blue_noise(gpu: &Rc<Gpu>) -> Result<Rc<Image>> {
    let desc = ImageDesc::square(Format::R8_UNORM, BLUE_NOISE_SIZE);
    Image::upload(gpu, "blue noise", desc, &blue_noise::generate(BLUE_NOISE_SIZE as usize))
}

fn grain(gpu: &Rc<Gpu>, shaders: &Edits) -> Result<Rc<Image>> {
    let desc = ImageDesc::volume(Format::R8G8B8A8_UNORM, UVec3::splat(GRAIN_SIZE));
    let grain = Image::new(gpu, "grain", desc.storage())?;
    gpu.bake(shaders.get(&base::GRAIN_COMP), &grain, &())?;
    Ok(grain)
}

/// The scene's real heights, or one texel if it has none.
fn elevation(gpu: &Rc<Gpu>, world: &World) -> Result<Rc<Image>> {
    let heights = world.ground.as_ref().and_then(|ground| Some(&ground.elevation.as_ref()?.heights));
    let (size, texels) = heights.map_or((UVec2::ONE, &[0.0][..]), |heights| (heights.size, &heights.texels));
    Image::upload(gpu, "elevation", ImageDesc::flat(Format::R32_SFLOAT, size), texels)
}
