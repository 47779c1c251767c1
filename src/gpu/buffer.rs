//! Buffers.

use std::cell::Cell;
use std::rc::Rc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::access::History;
use super::owned::{Memory, Owned};
use super::{Gpu, GpuError, Result};

pub struct Buffer {
    pub(super) handle: Owned<vk::Buffer>,
    pub(super) memory: Memory,
    pub(super) history: Cell<History>,
    pub(super) bytes: u64,
    name: String,
}

/// A buffer, seen as a row of texels.
pub struct BufferView(pub(super) Owned<vk::BufferView>);

impl Buffer {
    /// Room for `count` values of `T` in device memory, with undefined contents.
    pub fn new<T>(gpu: &Rc<Gpu>, name: &str, count: u32, usage: vk::BufferUsageFlags) -> Result<Rc<Self>> {
        let bytes = size_of::<T>() as u64 * u64::from(count);
        let limit = u64::from(gpu.adapter.limits.max_storage_buffer_range);
        let is_storage = usage.contains(vk::BufferUsageFlags::STORAGE_BUFFER);
        if is_storage && bytes > limit {
            let (needed, most) = (bytes >> 20, limit >> 20);
            let why = format!("{name} would take {needed} MiB, and a buffer on this device holds {most}");
            return Err(GpuError::OverLimit(why));
        }
        let usage = if is_storage { usage | vk::BufferUsageFlags::UNIFORM_TEXEL_BUFFER } else { usage };
        Self::allocate(gpu, name, bytes, usage, MemoryLocation::GpuOnly).map(Rc::new)
    }

    pub fn storage<T>(gpu: &Rc<Gpu>, name: &str, count: u32) -> Result<Rc<Self>> {
        Self::new::<T>(gpu, name, count, vk::BufferUsageFlags::STORAGE_BUFFER)
    }

    /// Each texel is one, two or four words.
    pub(super) fn view(&self, words: u64) -> Result<BufferView> {
        let (gpu, name) = (&self.handle.gpu, &self.name);
        let (needed, most) = (self.bytes / (4 * words), gpu.adapter.limits.max_texel_buffer_elements);
        if needed > u64::from(most) {
            let why = format!("{name} would take {needed} texels, and a buffer on this device holds {most}");
            return Err(GpuError::OverLimit(why));
        }
        let format = match words {
            1 => vk::Format::R32_UINT,
            2 => vk::Format::R32G32_UINT,
            _ => vk::Format::R32G32B32A32_UINT,
        };
        let info = vk::BufferViewCreateInfo::default()
            .buffer(self.handle.raw)
            .format(format)
            .range(needed * 4 * words);
        // SAFETY: every device has these formats for texel buffers, and the binding keeps the buffer alive.
        Ok(BufferView(Owned::new(gpu, name, unsafe { gpu.device.create_buffer_view(&info, None) }?)))
    }

    pub(super) fn allocate(
        gpu: &Rc<Gpu>,
        name: &str,
        bytes: u64,
        usage: vk::BufferUsageFlags,
        location: MemoryLocation,
    ) -> Result<Self> {
        let device = &gpu.device;
        let usage = usage | vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
        // Vulkan has no empty buffers, nor empty views of them.
        let bytes = if bytes == 0 { 16 } else { bytes.max(4) };
        // Metal rounds the length of a view up, and that must still lie within the buffer.
        let info = vk::BufferCreateInfo::default().size(bytes.next_multiple_of(256)).usage(usage);
        // SAFETY: the buffer is bound once, to memory allocated for its own requirements.
        unsafe {
            let handle = Owned::new(gpu, name, device.create_buffer(&info, None)?);
            let memory =
                Memory::new(gpu, name, device.get_buffer_memory_requirements(handle.raw), location, true)?;
            device.bind_buffer_memory(handle.raw, memory.allocation.memory(), memory.allocation.offset())?;
            Ok(Self { handle, memory, history: Cell::default(), bytes, name: name.into() })
        }
    }
}
