//! Filling resources and reading them back. All of it waits for the GPU, so none is for the frame loop.

use std::rc::Rc;

use ash::vk;
use bytemuck::Pod;
use gpu_allocator::MemoryLocation;

use super::{
    Access, Binding, Buffer, Descriptor, DescriptorSet, Gpu, GpuError, Image, ImageDesc, Label, Pipeline,
    Queue, Recorder, Result,
};
use crate::shaders::Shader;

/// Large uploads go piece by piece, so that they need little memory besides their own.
const PIECE_BYTES: usize = 32 << 20;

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

    /// Fills an image by a compute shader whose only binding it is, and its mips from that.
    pub fn bake(self: &Rc<Self>, shader: &Shader, image: &Rc<Image>, push: &impl Pod) -> Result<()> {
        let descriptor = Descriptor::StorageImage(image.clone());
        let binding = Binding { number: 0, name: shader.uses.first().map_or("", |used| used.0), descriptor };
        let set = DescriptorSet::new(self, shader.name, &vec![binding])?;
        let pipeline = Pipeline::compute(self, shader.name, shader, &[&set], &[])?;
        self.run_now(|recorder| {
            recorder
                .compute(BAKE)
                .run_with(&pipeline, &[&set], |cmd| cmd.push(push).dispatch(image.texels()));
            if image.desc.mips > 1 {
                recorder
                    .transfer(BAKE)
                    .image(image, Access::TransferWrite)
                    .run(|cmd| cmd.generate_mips(image));
            }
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
        Self::gather(gpu, name, &[values], usage)
    }

    /// Holds `parts` one after the other.
    pub fn gather<T: Pod>(
        gpu: &Rc<Gpu>,
        name: &str,
        parts: &[&[T]],
        usage: vk::BufferUsageFlags,
    ) -> Result<Rc<Self>> {
        let buffer = Self::new::<T>(gpu, name, parts.iter().map(|part| part.len() as u32).sum(), usage)?;
        let chunks: Vec<&[u8]> =
            parts.iter().flat_map(|part| bytemuck::cast_slice(part).chunks(PIECE_BYTES)).collect();
        let (mut offset, mut first, mut bytes) = (0, 0, 0);
        for (index, chunk) in chunks.iter().enumerate() {
            bytes += chunk.len();
            if bytes >= PIECE_BYTES || index + 1 == chunks.len() {
                let staging = Self::staging(gpu, &chunks[first..=index])?;
                gpu.run_now(|recorder| {
                    let pass = recorder.transfer(UPLOAD).buffer(&buffer, Access::TransferWrite);
                    pass.run(|cmd| cmd.copy_into(&staging, &buffer, offset));
                })?;
                (offset, first, bytes) = (offset + bytes as u64, index + 1, 0);
            }
        }
        Ok(buffer)
    }

    #[cfg(test)]
    pub fn download<T: Pod>(&self) -> Result<Vec<T>> {
        read_back(&self.handle.gpu, self.bytes, |pass, staging| {
            pass.buffer(self, Access::TransferRead).run(|cmd| cmd.copy(self, staging));
        })
    }

    fn staging(gpu: &Rc<Gpu>, chunks: &[&[u8]]) -> Result<Self> {
        let (bytes, usage) =
            (chunks.iter().map(|chunk| chunk.len() as u64).sum(), vk::BufferUsageFlags::empty());
        let mut staging = Self::allocate(gpu, "upload", bytes, usage, MemoryLocation::CpuToGpu)?;
        let mut rest = staging.memory.allocation.mapped_slice_mut().ok_or_else(unmapped)?;
        for chunk in chunks {
            let (filled, after) = rest.split_at_mut(chunk.len());
            filled.copy_from_slice(chunk);
            rest = after;
        }
        Ok(staging)
    }
}

impl Image {
    /// `texels` are the whole of the first mip, from which the others are made.
    pub fn upload<T: Pod>(gpu: &Rc<Gpu>, name: &str, desc: ImageDesc, texels: &[T]) -> Result<Rc<Self>> {
        let image = Self::new(gpu, name, desc)?;
        let bytes: &[u8] = bytemuck::cast_slice(texels);
        assert_eq!(bytes.len() as u64, image.first_mip_bytes(), "{name} has the wrong number of texels");
        // A volume or an array is small, and is taken whole.
        let row_bytes = bytes.len() / desc.size.y as usize;
        let band_rows =
            if image.texels().z > 1 { desc.size.y as usize } else { PIECE_BYTES.div_ceil(row_bytes) };
        for (top, band) in (0..).step_by(band_rows).zip(bytes.chunks(band_rows * row_bytes)) {
            let (staging, rows) = (Buffer::staging(gpu, &[band])?, (band.len() / row_bytes) as u32);
            gpu.run_now(|recorder| {
                recorder.transfer(UPLOAD).image(&image, Access::TransferWrite).run(|cmd| {
                    cmd.copy_to_image(&staging, &image, glam::UVec2::new(0, top), desc.size.with_y(rows));
                    if top + rows == desc.size.y {
                        cmd.generate_mips(&image);
                    }
                });
            })?;
        }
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
            vk::Format::R8G8B8A8_UNORM | vk::Format::R8G8B8A8_SRGB | vk::Format::A2B10G10R10_UINT_PACK32 => 4,
            vk::Format::R8G8B8A8_UINT | vk::Format::R32_SFLOAT | vk::Format::D32_SFLOAT => 4,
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
