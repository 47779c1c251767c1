//! A pass: one label, one batched barrier, at most one render pass, and one timestamp.

use std::cell::Cell;
use std::ffi::CStr;
use std::rc::Rc;

use ash::vk;
use glam::UVec2;

use super::access::{Barrier, History, Resource};
use super::commands::rectangle;
use super::render_target::READS_BEFORE_STORE;
use super::timer::Timer;
use super::{Access, Binding, Buffer, Commands, DescriptorSet, Gpu, Image, RenderTarget};

/// Whose pass this is, and which: `water/draw` in reports and in RenderDoc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub owner: &'static str,
    pub pass: &'static str,
}

impl std::fmt::Display for Label {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}/{}", self.owner, self.pass)
    }
}

/// A command buffer that is being recorded, pass by pass.
pub struct Recorder {
    pub(super) gpu: Rc<Gpu>,
    pub(super) raw: vk::CommandBuffer,
    pub(super) timer: Option<Timer>,
    /// Consecutive passes of one owner are nested under one label.
    open_owner: Option<&'static str>,
    /// Scratch space, kept so that a steady frame allocates nothing.
    transitions: Vec<vk::ImageMemoryBarrier<'static>>,
    text: Vec<u8>,
}

impl Recorder {
    pub(super) fn new(gpu: &Rc<Gpu>, raw: vk::CommandBuffer, timer: Option<Timer>) -> Self {
        let (transitions, text) = (Vec::with_capacity(32), Vec::with_capacity(64));
        Self { gpu: gpu.clone(), raw, timer, open_owner: None, transitions, text }
    }

    pub fn transfer(&mut self, label: Label) -> Pass<'_> {
        self.pass(label, vk::PipelineStageFlags::empty())
    }

    pub fn compute(&mut self, label: Label) -> Pass<'_> {
        self.pass(label, vk::PipelineStageFlags::COMPUTE_SHADER)
    }

    pub fn render<'a>(&'a mut self, label: Label, target: &'a RenderTarget) -> Pass<'a> {
        let shaders = vk::PipelineStageFlags::VERTEX_SHADER | vk::PipelineStageFlags::FRAGMENT_SHADER;
        let pass =
            Pass { target: Some(target), area: (UVec2::ZERO, target.size), ..self.pass(label, shaders) };
        target.attachments.iter().fold(pass, |pass, (image, access)| pass.image(image, *access))
    }

    fn pass(&mut self, label: Label, shaders: vk::PipelineStageFlags) -> Pass<'_> {
        Pass {
            recorder: self,
            label,
            shaders,
            target: None,
            area: Default::default(),
            frame_set: None,
            wait_for: vk::PipelineStageFlags::empty(),
            hold_back: vk::PipelineStageFlags::empty(),
            memory: vk::MemoryBarrier::default(),
        }
    }

    pub(super) fn set_owner(&mut self, owner: Option<&'static str>) {
        if self.open_owner == owner {
            return;
        }
        if self.open_owner.is_some() {
            self.end_label();
        }
        if let Some(owner) = owner {
            self.begin_label(&[owner]);
        }
        self.open_owner = owner;
    }

    fn begin_label(&mut self, parts: &[&str]) {
        let Some(debug_utils) = &self.gpu.debug_utils else { return };
        self.text.clear();
        self.text.extend(parts.iter().flat_map(|part| part.bytes()).chain([0]));
        let name = CStr::from_bytes_until_nul(&self.text).unwrap_or_default();
        let label = vk::DebugUtilsLabelEXT::default().label_name(name);
        // SAFETY: the command buffer is recording.
        unsafe { debug_utils.cmd_begin_debug_utils_label(self.raw, &label) };
    }

    fn end_label(&self) {
        if let Some(debug_utils) = &self.gpu.debug_utils {
            // SAFETY: the command buffer is recording, and a label is open.
            unsafe { debug_utils.cmd_end_debug_utils_label(self.raw) };
        }
    }
}

/// Declare what the pass touches, then `run` it.
#[must_use = "a pass records nothing until it is run"]
pub struct Pass<'a> {
    recorder: &'a mut Recorder,
    label: Label,
    shaders: vk::PipelineStageFlags,
    target: Option<&'a RenderTarget>,
    /// A corner and a size.
    area: (UVec2, UVec2),
    frame_set: Option<&'a DescriptorSet>,
    wait_for: vk::PipelineStageFlags,
    hold_back: vk::PipelineStageFlags,
    /// One global barrier serves every resource that keeps its layout.
    memory: vk::MemoryBarrier<'static>,
}

impl<'a> Pass<'a> {
    /// Binds `set` as set 0 of every pipeline. It declares nothing: a pass uses only a little of it.
    pub fn with_frame_set(self, set: &'a DescriptorSet) -> Self {
        Self { frame_set: Some(set), ..self }
    }

    /// Promises to draw in no more of the target than this, so that a tiled GPU loads and stores no more.
    pub fn within(self, corner: UVec2, size: UVec2) -> Self {
        Self { area: (corner, size), ..self }
    }

    /// Declares everything in `set`, as it is bound there.
    pub fn uses(self, set: &DescriptorSet) -> Self {
        set.bindings.iter().fold(self, |pass, binding| match binding {
            Binding::Buffer(buffer, access) => pass.buffer(buffer, *access),
            Binding::Image(image, access) => pass.image(image, *access),
            Binding::Texture(image, _) => pass.image(image, Access::Sampled),
            Binding::Sampler(_) => pass,
        })
    }

    pub fn sample<const N: usize>(self, images: [&Rc<Image>; N]) -> Self {
        images.into_iter().fold(self, |pass, image| pass.image(image, Access::Sampled))
    }

    pub fn buffer(mut self, buffer: &Buffer, access: Access) -> Self {
        if let Some(barrier) = self.advance(&buffer.history, Resource::Buffer, access) {
            self.add_to_memory_barrier(&barrier);
        }
        self
    }

    pub fn image(mut self, image: &Image, access: Access) -> Self {
        match self.advance(&image.history, image.desc.resource(), access) {
            Some(Barrier { before, after }) if before.layout != after.layout => {
                self.recorder.transitions.push(
                    vk::ImageMemoryBarrier::default()
                        .image(image.raw)
                        .subresource_range(image.desc.whole())
                        .src_access_mask(before.flags)
                        .dst_access_mask(after.flags)
                        .old_layout(before.layout)
                        .new_layout(after.layout)
                        .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                        .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED),
                )
            }
            Some(barrier) => self.add_to_memory_barrier(&barrier),
            None => {}
        }
        self
    }

    pub fn run(mut self, record: impl FnOnce(&mut Commands)) {
        self.recorder.set_owner(Some(self.label.owner));
        self.recorder.begin_label(&[self.label.owner, "/", self.label.pass]);
        self.issue_barrier();

        let (device, raw) = (&*self.recorder.gpu.device, self.recorder.raw);
        let mut commands = Commands::new(device, raw, self.frame_set);
        if let Some(target) = self.target {
            let (corner, size) = self.area;
            let begin = vk::RenderPassBeginInfo::default()
                .render_pass(target.render_pass.raw)
                .framebuffer(target.framebuffer.raw)
                .render_area(rectangle(corner, size))
                .clear_values(&target.clear_values);
            // SAFETY: the barrier has put the attachments in the render pass's layouts.
            unsafe { device.cmd_begin_render_pass(raw, &begin, vk::SubpassContents::INLINE) };
            record(commands.viewport(UVec2::ZERO, target.size).scissor(corner, size));
            let vk::SubpassDependency { src_stage_mask, dst_stage_mask, dependency_flags, .. } =
                READS_BEFORE_STORE;
            // SAFETY: the render pass was begun just above, and has this dependency if it samples its depth.
            unsafe {
                if target.samples_its_depth {
                    device.cmd_pipeline_barrier(
                        raw,
                        src_stage_mask,
                        dst_stage_mask,
                        dependency_flags,
                        &[],
                        &[],
                        &[],
                    );
                }
                device.cmd_end_render_pass(raw);
            }
        } else {
            record(&mut commands);
        }

        // Outside the render pass, because tiled GPUs cannot time anything inside one.
        if let Some(timer) = &mut self.recorder.timer {
            timer.end_pass(raw, self.label);
        }
        self.recorder.end_label();
    }

    fn advance(&mut self, history: &Cell<History>, resource: Resource, access: Access) -> Option<Barrier> {
        let mut updated = history.get();
        let barrier = updated.advance(access.usage(resource, self.shaders));
        history.set(updated);
        barrier.inspect(|barrier| {
            self.wait_for |= barrier.before.stages;
            self.hold_back |= barrier.after.stages;
        })
    }

    fn add_to_memory_barrier(&mut self, barrier: &Barrier) {
        self.memory.src_access_mask |= barrier.before.flags;
        self.memory.dst_access_mask |= barrier.after.flags;
    }

    fn issue_barrier(&mut self) {
        if self.hold_back.is_empty() {
            return;
        }
        let recorder = &mut *self.recorder;
        // SAFETY: the command buffer is recording, outside any render pass.
        unsafe {
            recorder.gpu.device.cmd_pipeline_barrier(
                recorder.raw,
                // A first use waits for nothing, which Vulkan 1.1 spells TOP_OF_PIPE.
                self.wait_for | vk::PipelineStageFlags::TOP_OF_PIPE,
                self.hold_back,
                vk::DependencyFlags::empty(),
                &[self.memory],
                &[],
                &recorder.transitions,
            );
        }
        recorder.transitions.clear();
    }
}
