//! What an effect is given to build itself with.

use std::cell::RefCell;
use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use bytemuck::Pod;

use super::{FrameSet, Geometry, HDR, Knob, Output, Settings, SlotSet, Targets, VIEW_DEPTH, ViewLimits};
use crate::gpu::{
    Access, Binding, Bindings, Buffer, Descriptor, DescriptorSet, Gpu, GraphicsDesc, Image, ImageDesc, Load,
    Pipeline, RenderTarget, Result,
};
use crate::shaders::{Shader, SpecValue};
use crate::world::World;

/// Pushes casters away from the light by this many times their depth's slope, against shadow acne.
const CASTER_SLOPE_BIAS: f32 = 1.5;

pub struct Setup<'a> {
    pub gpu: &'a Rc<Gpu>,
    pub world: &'a World,
    pub settings: &'a Settings,
    pub targets: &'a Targets,
    pub frame_set: &'a FrameSet,
    /// The most that any effect will ask of shadow casters.
    pub shadow_views: &'a dyn Fn() -> ViewLimits,
    pub links: &'a RefCell<Links>,
}

/// How an effect is joined to the others, as noted while it is built.
#[derive(Default)]
pub struct Links {
    /// Its outputs.
    pub made: Vec<Binding>,
    /// What its pipelines read of set 0.
    pub read: SlotSet,
}

/// The pipelines made here take the frame's set as set 0, and `sets` after it.
impl Setup<'_> {
    /// Makes the image that other effects will read as `output`, in place of any that it made before.
    pub fn output_image(&self, output: &Output, desc: ImageDesc) -> Result<Rc<Image>> {
        let image = Image::new(self.gpu, &output.slot.name.replace('_', " "), desc)?;
        self.link(output, Descriptor::SampledImage(image.clone()));
        Ok(image)
    }

    /// The same for a uniform buffer of a `T`, which a compute shader fills.
    pub fn output_uniforms<T>(&self, output: &Output) -> Result<Rc<Buffer>> {
        let usage = BufferUsageFlags::UNIFORM_BUFFER | BufferUsageFlags::STORAGE_BUFFER;
        let buffer = Buffer::new::<T>(self.gpu, &output.slot.name.replace('_', " "), 1, usage)?;
        self.link(output, Descriptor::UniformBuffer(buffer.clone()));
        Ok(buffer)
    }

    /// The same for a storage buffer with room for `count` of `T`.
    pub fn output_storage<T>(&self, output: &Output, count: u32) -> Result<Rc<Buffer>> {
        let buffer = Buffer::storage::<T>(self.gpu, &output.slot.name.replace('_', " "), count)?;
        self.link(output, Descriptor::StorageBuffer(buffer.clone()));
        Ok(buffer)
    }

    /// The same, with its contents.
    pub fn output_upload(&self, output: &Output, values: &[impl Pod]) -> Result<Rc<Buffer>> {
        let name = output.slot.name.replace('_', " ");
        let buffer = Buffer::upload(self.gpu, &name, values, BufferUsageFlags::STORAGE_BUFFER)?;
        self.link(output, Descriptor::StorageBuffer(buffer.clone()));
        Ok(buffer)
    }

    /// `contents` is one of the structs in `sets`.
    pub fn set(&self, name: &str, contents: &impl Bindings) -> Result<DescriptorSet> {
        DescriptorSet::new(self.gpu, name, contents)
    }

    /// A render pass that draws into one image alone.
    pub fn target(&self, name: &str, image: &Rc<Image>, load: Load) -> Result<RenderTarget> {
        let access = if image.desc.format == VIEW_DEPTH { Access::DepthWrite } else { Access::Color };
        RenderTarget::new(self.gpu, name, &[(image, access, load)])
    }

    /// Makes `output` an image of light with one texel for each square of `pixels` of the scene, and draws into it.
    pub fn coarse_target(&self, output: &Output, pixels: &Knob, load: Load) -> Result<RenderTarget> {
        let step = self.settings.whole(pixels);
        let size = (self.targets.scene_size() + step - 1) / step;
        let image = self.output_image(output, ImageDesc::flat(HDR, size).attachment())?;
        self.target(&output.slot.name.replace('_', " "), &image, load)
    }

    /// Set 0 as far as it is known yet: other effects' outputs are stand-ins that hold nothing.
    pub fn early_frame_set(&self) -> Result<DescriptorSet> {
        self.frame_set.with(self.gpu, self.targets, &self.links.borrow().made)
    }

    pub fn compute(&self, shader: &Shader, set: &DescriptorSet, constants: &[SpecValue]) -> Result<Pipeline> {
        let shader = self.settings.shaders.get(shader);
        self.note_reads(shader);
        Pipeline::compute(self.gpu, shader.name, shader, &[&self.early_frame_set()?, set], constants)
    }

    /// Fills an image once, by a compute shader whose only binding it is.
    pub fn bake(&self, shader: &Shader, image: &Rc<Image>, push: &impl Pod) -> Result<()> {
        self.gpu.bake(self.settings.shaders.get(shader), image, push)
    }

    pub fn graphics(
        &self,
        name: &str,
        target: &RenderTarget,
        sets: &[&DescriptorSet],
        desc: GraphicsDesc,
    ) -> Result<Pipeline> {
        let desc = desc.edited(&self.settings.shaders)?;
        [desc.vertex].into_iter().chain(desc.fragment).for_each(|shader| self.note_reads(shader));
        Pipeline::graphics(self.gpu, name, target, &[&[&self.early_frame_set()?], sets].concat(), desc)
    }

    /// Draws into a G-buffer.
    pub fn surface(&self, name: &str, sets: &[&DescriptorSet], desc: GraphicsDesc) -> Result<Geometry> {
        self.geometry(name, &self.targets.gbuffer.still, sets, desc)
    }

    /// The same, with its motion.
    pub fn moving_surface(
        &self,
        name: &str,
        sets: &[&DescriptorSet],
        desc: GraphicsDesc,
    ) -> Result<Geometry> {
        self.geometry(name, &self.targets.gbuffer.moving, sets, desc)
    }

    /// Draws what is still in the same render pass as that, where the device can: see `GBuffer::mixed_passes`.
    pub fn surface_beside_moving(
        &self,
        name: &str,
        sets: &[&DescriptorSet],
        desc: GraphicsDesc,
    ) -> Result<Geometry> {
        if !self.targets.gbuffer.can_mix {
            return self.surface(name, sets, desc);
        }
        let written_colors = self.targets.gbuffer.still.color_count();
        self.moving_surface(name, sets, GraphicsDesc { written_colors, ..desc })
    }

    /// Draws into any depth-only view.
    pub fn caster(&self, name: &str, sets: &[&DescriptorSet], desc: GraphicsDesc) -> Result<Pipeline> {
        // A pipeline needs only a render pass that is compatible with those that it will draw in.
        let texel = Image::new(self.gpu, name, ImageDesc::square(VIEW_DEPTH, 1).attachment())?;
        let compatible = self.target(name, &texel, Load::Keep)?;
        self.graphics(name, &compatible, sets, GraphicsDesc { slope_bias: CASTER_SLOPE_BIAS, ..desc })
    }

    fn link(&self, output: &Output, descriptor: Descriptor) {
        let made = &mut self.links.borrow_mut().made;
        made.retain(|earlier| earlier.number != output.slot.binding);
        made.push(output.slot.bind(descriptor));
    }

    fn note_reads(&self, shader: &Shader) {
        let read = shader.uses.iter().filter(|(_, used)| used.set == 0).map(|(_, used)| used.binding);
        let mut links = self.links.borrow_mut();
        links.read = links.read | SlotSet::of(read);
    }
}
