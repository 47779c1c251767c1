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
}

impl Buffer {
    /// Room for `count` values of `T` in device memory, with undefined contents.
    pub fn new<T>(gpu: &Rc<Gpu>, name: &str, count: u32, usage: vk::BufferUsageFlags) -> Result<Rc<Self>> {
        let bytes = size_of::<T>() as u64 * u64::from(count);
        let limit = u64::from(gpu.adapter.limits.max_storage_buffer_range);
        if usage.contains(vk::BufferUsageFlags::STORAGE_BUFFER) && bytes > limit {
            let (needed, most) = (bytes >> 20, limit >> 20);
            let why = format!("{name} would take {needed} MiB, and a buffer on this device holds {most}");
            return Err(GpuError::OverLimit(why));
        }
        Self::allocate(gpu, name, bytes, usage, MemoryLocation::GpuOnly).map(Rc::new)
    }

    pub fn storage<T>(gpu: &Rc<Gpu>, name: &str, count: u32) -> Result<Rc<Self>> {
        Self::new::<T>(gpu, name, count, vk::BufferUsageFlags::STORAGE_BUFFER)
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
        // Vulkan has no empty buffers.
        let bytes = bytes.max(4);
        let info = vk::BufferCreateInfo::default().size(bytes).usage(usage);
        // SAFETY: the buffer is bound once, to memory allocated for its own requirements.
        unsafe {
            let handle = Owned::new(gpu, name, device.create_buffer(&info, None)?);
            let memory =
                Memory::new(gpu, name, device.get_buffer_memory_requirements(handle.raw), location, true)?;
            device.bind_buffer_memory(handle.raw, memory.allocation.memory(), memory.allocation.offset())?;
            Ok(Self { handle, memory, history: Cell::default(), bytes })
        }
    }
}
