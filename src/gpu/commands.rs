//! What can be recorded inside a pass.
//!
//! Every call here relies on the same promise, which `Pass::run` keeps: the command buffer is recording,
//! and the barriers for the declared resources have been issued. Resources outlive the submit by `Owned`.

use ash::vk;
use bytemuck::Pod;
use glam::{UVec2, UVec3};

use super::access::{History, Resource};
use super::barriers::transition;
use super::descriptors::SHADER_STAGES;
use super::needs::PUSH_CONSTANT_BYTES;
use super::{Access, Buffer, DescriptorSet, Image, Pipeline, Probe, Recorded};

const INDIRECT_STRIDE: u32 = size_of::<vk::DrawIndexedIndirectCommand>() as u32;

pub struct Commands<'a> {
    pub(super) device: &'a ash::Device,
    pub(super) raw: vk::CommandBuffer,
    /// The serial number of the pass.
    pass: u64,
    /// If given, it is set 0 of every pipeline that is bound.
    frame_set: Option<&'a DescriptorSet>,
    /// These three are of the pipeline that is bound.
    bind_point: vk::PipelineBindPoint,
    layout: vk::PipelineLayout,
    workgroup: UVec3,
    scissor: (UVec2, UVec2),
    probe: Probe,
    pub(super) recorded: Recorded,
    /// A pipeline statistics query, which the first draw begins.
    pub(super) pending_query: Option<(vk::QueryPool, u32)>,
}

impl<'a> Commands<'a> {
    pub(super) fn new(
        device: &'a ash::Device,
        raw: vk::CommandBuffer,
        pass: u64,
        frame_set: Option<&'a DescriptorSet>,
        probe: Probe,
    ) -> Self {
        let (bind_point, layout, scissor, recorded, pending_query) = Default::default();
        Self {
            device,
            raw,
            pass,
            frame_set,
            bind_point,
            layout,
            workgroup: UVec3::ONE,
            scissor,
            probe,
            recorded,
            pending_query,
        }
    }

    /// `sets` follow the frame's set. The pass must have declared them all, with `Pass::uses`.
    pub fn bind(&mut self, pipeline: &Pipeline, sets: &[&DescriptorSet]) -> &mut Self {
        assert!(pipeline.declared_in.get() == self.pass, "a pass binds a pipeline that it did not declare");
        (self.layout, self.workgroup) = (pipeline.layout.handle.raw, pipeline.workgroup.into());
        self.bind_point = pipeline.bind_point;
        if self.probe == Probe::Count {
            self.recorded.shaders.extend_from_slice(&pipeline.statistics);
        }
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_bind_pipeline(self.raw, self.bind_point, pipeline.handle.raw) };
        for (number, set) in (0..).zip(self.frame_set.into_iter().chain(sets.iter().copied())) {
            self.bind_set(number, set);
        }
        self
    }

    pub fn bind_set(&mut self, number: u32, set: &DescriptorSet) -> &mut Self {
        assert!(set.declared_in.get().0 == self.pass, "a pass binds a set that it did not declare");
        // SAFETY: the module's promise; validation checks that the set fits the layout.
        unsafe {
            self.device.cmd_bind_descriptor_sets(
                self.raw,
                self.bind_point,
                self.layout,
                number,
                &[set.raw],
                &[],
            )
        };
        self
    }

    pub fn push<T: Pod>(&mut self, constants: &T) -> &mut Self {
        const { assert!(size_of::<T>() <= PUSH_CONSTANT_BYTES as usize) };
        let bytes = bytemuck::bytes_of(constants);
        if !bytes.is_empty() {
            // SAFETY: the module's promise, and the size is within every layout's range.
            unsafe { self.device.cmd_push_constants(self.raw, self.layout, SHADER_STAGES, 0, bytes) };
        }
        self
    }

    /// Runs at least this many invocations: the shader must ignore those that fill its last workgroups.
    pub fn dispatch(&mut self, invocations: impl Into<UVec3>) {
        self.dispatch_groups((invocations.into() + self.workgroup - 1) / self.workgroup);
    }

    pub fn dispatch_groups(&mut self, groups: impl Into<UVec3>) {
        let groups = groups.into();
        self.count_dispatch();
        self.recorded.compute_invocations +=
            (groups.as_u64vec3() * self.workgroup.as_u64vec3()).element_product();
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_dispatch(self.raw, groups.x, groups.y, groups.z) };
    }

    /// Its invocations are not counted, since only the GPU knows their number.
    pub fn dispatch_indirect(&mut self, groups: &Buffer) {
        self.count_dispatch();
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_dispatch_indirect(self.raw, groups.handle.raw, 0) };
    }

    /// Barriers come only between passes, so two dispatches in one would be a hazard on what they write.
    /// Older validation layers do not report that.
    fn count_dispatch(&mut self) {
        assert!(self.recorded.dispatches == 0, "a pass dispatches twice");
        self.recorded.dispatches = 1;
    }

    pub fn viewport(&mut self, corner: UVec2, size: UVec2) -> &mut Self {
        let ([x, y], [width, height]) = (corner.as_vec2().to_array(), size.as_vec2().to_array());
        let viewport = vk::Viewport { x, y, width, height, min_depth: 0.0, max_depth: 1.0 };
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_set_viewport(self.raw, 0, &[viewport]) };
        self.scissor(corner, size)
    }

    pub fn scissor(&mut self, corner: UVec2, size: UVec2) -> &mut Self {
        self.scissor = (corner, size);
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_set_scissor(self.raw, 0, &[rectangle(corner, size)]) };
        self
    }

    pub fn vertices(&mut self, buffer: &Buffer) -> &mut Self {
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_bind_vertex_buffers(self.raw, 0, &[buffer.handle.raw], &[0]) };
        self
    }

    pub fn indices(&mut self, buffer: &Buffer) -> &mut Self {
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_bind_index_buffer(self.raw, buffer.handle.raw, 0, vk::IndexType::UINT32) };
        self
    }

    pub fn draw(&mut self, vertices: u32) {
        // SAFETY: the module's promise.
        self.draw_geometry(|device, raw| unsafe { device.cmd_draw(raw, vertices, 1, 0, 0) });
    }

    pub fn draw_fullscreen(&mut self) {
        self.note_draw();
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_draw(self.raw, 3, 1, 0, 0) };
    }

    pub fn draw_indexed(&mut self, indices: std::ops::Range<u32>) {
        self.draw_instances(indices, 0, 1);
    }

    pub fn draw_instances(&mut self, indices: std::ops::Range<u32>, first_vertex: u32, instances: u32) {
        // SAFETY: the module's promise.
        self.draw_geometry(|device, raw| unsafe {
            device.cmd_draw_indexed(
                raw,
                indices.len() as u32,
                instances,
                indices.start,
                first_vertex as i32,
                0,
            )
        });
    }

    /// Draws the `index`th command in `buffer`. One at a time needs no `multiDrawIndirect`.
    pub fn draw_indexed_indirect(&mut self, buffer: &Buffer, index: u32) {
        let offset = u64::from(index * INDIRECT_STRIDE);
        // SAFETY: the module's promise.
        self.draw_geometry(|device, raw| unsafe {
            device.cmd_draw_indexed_indirect(raw, buffer.handle.raw, offset, 1, INDIRECT_STRIDE)
        });
    }

    /// Draws without indices from the same array: `VkDrawIndirectCommand` is the first four numbers of each.
    pub fn draw_indirect(&mut self, buffer: &Buffer, index: u32) {
        let offset = u64::from(index * INDIRECT_STRIDE);
        // SAFETY: the module's promise.
        self.draw_geometry(|device, raw| unsafe {
            device.cmd_draw_indirect(raw, buffer.handle.raw, offset, 1, INDIRECT_STRIDE)
        });
    }

    fn note_draw(&mut self) {
        self.recorded.draws += 1;
        // No sooner, because lavapipe 22 crashes on a query that begins before a graphics pipeline is bound.
        if let Some((pool, query)) = self.pending_query.take() {
            // SAFETY: the module's promise; the query was reset in this command buffer, and no other is active.
            unsafe { self.device.cmd_begin_query(self.raw, pool, query, vk::QueryControlFlags::empty()) };
        }
    }

    fn draw_geometry(&mut self, draw: impl Fn(&ash::Device, vk::CommandBuffer)) {
        self.note_draw();
        self.recorded.has_geometry = true;
        draw(self.device, self.raw);
        if self.probe == Probe::DoubleGeometry {
            // One pixel and not none, because a driver may drop a draw whose scissor is empty.
            let (corner, size) = self.scissor;
            self.scissor(corner, size.min(UVec2::ONE));
            draw(self.device, self.raw);
            self.scissor(corner, size);
        }
    }

    /// For a little data, which is carried in the command buffer itself.
    pub fn update<T: Pod>(&mut self, buffer: &Buffer, values: &[T]) {
        /// Vulkan's limit for one command.
        const MOST_BYTES: usize = 65_536;
        let bytes: &[u8] = bytemuck::cast_slice(values);
        assert!(bytes.len() as u64 <= buffer.bytes);
        for (offset, chunk) in (0..).step_by(MOST_BYTES).zip(bytes.chunks(MOST_BYTES)) {
            // SAFETY: the module's promise, and the chunk lies within the buffer.
            unsafe { self.device.cmd_update_buffer(self.raw, buffer.handle.raw, offset, chunk) };
        }
    }

    pub fn fill(&mut self, buffer: &Buffer, word: u32) {
        // SAFETY: the module's promise.
        unsafe { self.device.cmd_fill_buffer(self.raw, buffer.handle.raw, 0, vk::WHOLE_SIZE, word) };
    }

    pub fn copy(&mut self, from: &Buffer, to: &Buffer) {
        self.copy_into(from, to, 0);
    }

    pub(super) fn copy_into(&mut self, from: &Buffer, to: &Buffer, offset: u64) {
        let region = vk::BufferCopy::default().dst_offset(offset).size(from.bytes.min(to.bytes - offset));
        // SAFETY: the module's promise, and the region lies within both buffers.
        unsafe { self.device.cmd_copy_buffer(self.raw, from.handle.raw, to.handle.raw, &[region]) };
    }

    /// Fills a box of the first mip, in every layer, from tightly packed texels.
    pub fn copy_to_image(&mut self, from: &Buffer, to: &Image, corner: UVec2, size: UVec3) {
        let region = vk::BufferImageCopy::default()
            .image_subresource(to.desc.mip(0))
            .image_offset(vk::Offset3D { x: corner.x as i32, y: corner.y as i32, z: 0 })
            .image_extent(vk::Extent3D { width: size.x, height: size.y, depth: size.z });
        let layout = vk::ImageLayout::TRANSFER_DST_OPTIMAL;
        // SAFETY: the module's promise; validation checks that the box lies within both.
        unsafe { self.device.cmd_copy_buffer_to_image(self.raw, from.handle.raw, to.raw, layout, &[region]) };
    }

    /// Between images of one format, each with the corner of the texels.
    pub fn copy_texels(&mut self, from: (&Image, UVec2), to: (&Image, UVec2), size: UVec2) {
        let offset = |corner: UVec2| vk::Offset3D { x: corner.x as i32, y: corner.y as i32, z: 0 };
        let region = vk::ImageCopy::default()
            .src_subresource(from.0.desc.mip(0))
            .src_offset(offset(from.1))
            .dst_subresource(to.0.desc.mip(0))
            .dst_offset(offset(to.1))
            .extent(vk::Extent3D { width: size.x, height: size.y, depth: 1 });
        let (read, written) = (vk::ImageLayout::TRANSFER_SRC_OPTIMAL, vk::ImageLayout::TRANSFER_DST_OPTIMAL);
        // SAFETY: the module's promise; validation checks that the region lies within both.
        unsafe { self.device.cmd_copy_image(self.raw, from.0.raw, read, to.0.raw, written, &[region]) };
    }

    /// Sets a part of the render pass's depth to infinitely far.
    pub fn clear_depth(&mut self, corner: UVec2, size: UVec2) {
        let depth = vk::ClearAttachment::default().aspect_mask(vk::ImageAspectFlags::DEPTH);
        let part = vk::ClearRect::default().rect(rectangle(corner, size)).layer_count(1);
        // SAFETY: the module's promise; validation checks that the part lies within the render pass.
        unsafe { self.device.cmd_clear_attachments(self.raw, &[depth], &[part]) };
    }

    /// A depth image takes the first number.
    pub fn clear(&mut self, image: &Image, value: [f32; 4]) {
        let (layout, whole) = (vk::ImageLayout::TRANSFER_DST_OPTIMAL, [image.desc.whole()]);
        let color = vk::ClearColorValue { float32: value };
        let depth = vk::ClearDepthStencilValue { depth: value[0], stencil: 0 };
        // SAFETY: the module's promise.
        unsafe {
            match image.desc.resource() {
                Resource::DepthImage => {
                    self.device.cmd_clear_depth_stencil_image(self.raw, image.raw, layout, &depth, &whole);
                }
                _ => self.device.cmd_clear_color_image(self.raw, image.raw, layout, &color, &whole),
            }
        }
    }

    /// Fills each mip from the one above. The pass declares the image as `TransferWrite`.
    pub fn generate_mips(&mut self, image: &Image) {
        let [written, read] = [Access::TransferWrite, Access::TransferRead]
            .map(|access| access.usage(Resource::ColorImage, vk::PipelineStageFlags::empty()));
        let corners = |level: u32| {
            let size = (image.desc.size >> level).max(UVec3::ONE).as_ivec3();
            [vk::Offset3D::default(), vk::Offset3D { x: size.x, y: size.y, z: size.z }]
        };
        for level in 0..image.desc.mips {
            // Only here do an image's levels differ in layout: each turns from destination into source.
            let range = image.desc.whole().base_mip_level(level).level_count(1);
            let finished = transition((image.raw, range), &written, &read);
            let (device, flags) = (self.device, vk::DependencyFlags::empty());
            // SAFETY: the module's promise, and both levels of the blit exist.
            unsafe {
                device.cmd_pipeline_barrier(
                    self.raw,
                    written.stages,
                    read.stages,
                    flags,
                    &[],
                    &[],
                    &[finished],
                );
                if level + 1 < image.desc.mips {
                    let blit = [vk::ImageBlit::default()
                        .src_subresource(image.desc.mip(level))
                        .src_offsets(corners(level))
                        .dst_subresource(image.desc.mip(level + 1))
                        .dst_offsets(corners(level + 1))];
                    let filter = vk::Filter::LINEAR;
                    device.cmd_blit_image(
                        self.raw,
                        image.raw,
                        read.layout,
                        image.raw,
                        written.layout,
                        &blit,
                        filter,
                    );
                }
            }
        }
        image.history.set(History::after(read));
    }
}

pub(super) fn rectangle(corner: UVec2, size: UVec2) -> vk::Rect2D {
    vk::Rect2D {
        offset: vk::Offset2D { x: corner.x as i32, y: corner.y as i32 },
        extent: vk::Extent2D { width: size.x, height: size.y },
    }
}
