//! Filling resources and reading them back. All of it waits for the GPU, so none is for the frame loop.

use std::rc::Rc;

use ash::vk;
use bytemuck::Pod;
use gpu_allocator::MemoryLocation;

use super::{
    Access, Buffer, DescriptorSet, Gpu, GpuError, Image, ImageDesc, Label, Pipeline, Queue, Recorder, Result,
};
use crate::shaders::Shader;

const UPLOAD: Label = Label { owner: "setup", pass: "upload" };
const BAKE: Label = Label { owner: "setup", pass: "bake" };
const DOWNLOAD: Label = Label { owner: "setup", pass: "download" };

impl Gpu {
    /// Records passes, submits them, and waits until they have run.
    pub fn run_now(self: &Rc<Self>, record: impl FnOnce(&mut Recorder)) -> Result<()> {
        let mut queue = Queue::new(self, "setup", 1, false)?;
        record(queue.begin()?);
        queue.submit()?;
        queue.wait().map(drop)
    }

    /// Fills an image by a compute shader whose only binding it is.
    pub fn bake(self: &Rc<Self>, shader: &Shader, image: &Rc<Image>, push: &impl Pod) -> Result<()> {
        let set = DescriptorSet::new(self, shader.name, &[image.written()])?;
        let pipeline = Pipeline::compute(self, shader.name, shader, &[&set], &[])?;
        self.run_now(|recorder| {
            recorder
                .compute(BAKE)
                .uses(&set)
                .run(|cmd| cmd.bind(&pipeline, &[&set]).push(push).dispatch(image.texels()));
        })
    }
}

impl Buffer {
    pub fn upload<T: Pod>(
        gpu: &Rc<Gpu>,
        name: &str,
        values: &[T],
        usage: vk::BufferUsageFlags,
    ) -> Result<Rc<Self>> {
        let buffer = Self::new::<T>(gpu, name, values.len() as u32, usage)?;
        let staging = Self::staging(gpu, bytemuck::cast_slice(values))?;
        gpu.run_now(|recorder| {
            recorder
                .transfer(UPLOAD)
                .buffer(&buffer, Access::TransferWrite)
                .run(|cmd| cmd.copy(&staging, &buffer));
        })?;
        Ok(buffer)
    }

    #[cfg(test)]
    pub fn download<T: Pod>(&self) -> Result<Vec<T>> {
        read_back(&self.handle.gpu, self.bytes, |pass, staging| {
            pass.buffer(self, Access::TransferRead).run(|cmd| cmd.copy(self, staging));
        })
    }

    fn staging(gpu: &Rc<Gpu>, bytes: &[u8]) -> Result<Self> {
        let usage = vk::BufferUsageFlags::empty();
        let mut staging = Self::allocate(gpu, "upload", bytes.len() as u64, usage, MemoryLocation::CpuToGpu)?;
        let mapped = staging.memory.allocation.mapped_slice_mut().ok_or_else(unmapped)?;
        mapped[..bytes.len()].copy_from_slice(bytes);
        Ok(staging)
    }
}

impl Image {
    /// `texels` are the whole of the first mip, from which the others are made.
    pub fn upload<T: Pod>(gpu: &Rc<Gpu>, name: &str, desc: ImageDesc, texels: &[T]) -> Result<Rc<Self>> {
        let image = Self::new(gpu, name, desc)?;
        let bytes: &[u8] = bytemuck::cast_slice(texels);
        assert_eq!(bytes.len() as u64, image.first_mip_bytes(), "{name} has the wrong number of texels");
        let staging = Buffer::staging(gpu, bytes)?;
        gpu.run_now(|recorder| {
            recorder.transfer(UPLOAD).image(&image, Access::TransferWrite).run(|cmd| {
                cmd.copy_to_image(&staging, &image, glam::UVec2::ZERO, desc.size);
                cmd.generate_mips(&image);
            });
        })?;
        Ok(image)
    }

    /// The first mip, row by row.
    pub fn download<T: Pod>(&self) -> Result<Vec<T>> {
        read_back(&self.view.gpu, self.first_mip_bytes(), |pass, staging| {
            pass.image(self, Access::TransferRead).run(|cmd| {
                let (layout, region) = (vk::ImageLayout::TRANSFER_SRC_OPTIMAL, [self.first_mip_region()]);
                // SAFETY: the pass has set the layout, and the staging buffer is as large as the mip.
                unsafe {
                    cmd.device.cmd_copy_image_to_buffer(
                        cmd.raw,
                        self.raw,
                        layout,
                        staging.handle.raw,
                        &region,
                    )
                };
            });
        })
    }

    fn first_mip_region(&self) -> vk::BufferImageCopy {
        vk::BufferImageCopy::default().image_subresource(self.desc.mip(0)).image_extent(self.desc.extent())
    }

    fn first_mip_bytes(&self) -> u64 {
        let texel_bytes = match self.desc.format {
            vk::Format::R8_UNORM => 1,
            vk::Format::D16_UNORM => 2,
            vk::Format::R8G8B8A8_UNORM | vk::Format::R8G8B8A8_SRGB => 4,
            vk::Format::R32_SFLOAT | vk::Format::D32_SFLOAT => 4,
            vk::Format::R16G16B16A16_SFLOAT => 8,
            vk::Format::R32G32B32A32_SFLOAT => 16,
            other => unimplemented!("the size of a {other:?} texel"),
        };
        self.texels().as_u64vec3().element_product() * texel_bytes
    }
}

fn read_back<T: Pod>(gpu: &Rc<Gpu>, bytes: u64, copy: impl FnOnce(super::Pass, &Buffer)) -> Result<Vec<T>> {
    let staging =
        Buffer::allocate(gpu, "download", bytes, vk::BufferUsageFlags::empty(), MemoryLocation::GpuToCpu)?;
    gpu.run_now(|recorder| {
        copy(recorder.transfer(DOWNLOAD).buffer(&staging, Access::TransferWrite), &staging);
        // A fence alone does not make the GPU's writes visible to the host.
        recorder.transfer(DOWNLOAD).buffer(&staging, Access::HostRead).run(|_| {});
    })?;
    let mapped = staging.memory.allocation.mapped_slice().ok_or_else(unmapped)?;
    Ok(mapped[..bytes as usize].chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect())
}

fn unmapped() -> GpuError {
    vk::Result::ERROR_MEMORY_MAP_FAILED.into()
}
