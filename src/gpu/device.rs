//! The logical device, its memory, and the deferred destruction of everything made from it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ffi::CString;
use std::rc::Rc;

use ash::{ext, khr, vk};
use gpu_allocator::vulkan::{Allocator, AllocatorCreateDesc};
use gpu_allocator::{AllocationSizes, AllocatorDebugSettings};

use super::pipeline_cache::PipelineCache;
use super::{Adapter, GpuError, Instance, Result, Surface};

/// Small blocks keep the memory taken close to the memory used.
const DEVICE_BLOCK_BYTES: u64 = 16 << 20;
const HOST_BLOCK_BYTES: u64 = 4 << 20;

type Destructor = Box<dyn FnOnce(&Gpu)>;

pub struct Gpu {
    pub adapter: Adapter,
    pub(super) device: DeviceHandle,
    pub(super) queue: vk::Queue,
    pub(super) queue_family: u32,
    pub(super) timestamp_bits: u32,
    pub(super) debug_utils: Option<ext::debug_utils::Device>,
    pub(super) executables: Option<khr::pipeline_executable_properties::Device>,
    pub(super) keeps_statistics: Cell<bool>,
    /// How many submits there have been. Each submit's serial number is this count after it.
    pub(super) submits: Cell<u64>,
    /// Destructors, each with the serial number of the last submit that may use its object.
    retired: RefCell<VecDeque<(u64, Destructor)>>,
}

/// Fields drop in order, and Vulkan needs this order: memory and cache, device, instance.
pub(super) struct DeviceHandle {
    pub allocator: RefCell<Allocator>,
    pub pipeline_cache: PipelineCache,
    raw: RawDevice,
    pub instance: Rc<Instance>,
}

struct RawDevice(ash::Device);

impl Gpu {
    /// With a `surface`, the device can present to it.
    pub fn new(instance: &Rc<Instance>, adapter: &Adapter, surface: Option<&Surface>) -> Result<Rc<Self>> {
        let unusable = |why: &str| GpuError::Unsupported(format!("{} cannot be used: {why}", adapter.name));
        if let Some(obstacle) = adapter.obstacle() {
            return Err(unusable(obstacle));
        }
        let &(queue_family, timestamp_bits) = adapter
            .queue_families
            .iter()
            .find(|&&(family, _)| surface.is_none_or(|surface| surface.is_reachable_from(adapter, family)))
            .ok_or_else(|| unusable("it cannot present to this window"))?;

        let raw = create_device(instance, adapter, queue_family, surface.is_some())?;
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.raw.clone(),
            device: raw.0.clone(),
            physical_device: adapter.raw,
            debug_settings: AllocatorDebugSettings::default(),
            buffer_device_address: false,
            allocation_sizes: AllocationSizes::new(DEVICE_BLOCK_BYTES, HOST_BLOCK_BYTES),
        })?;
        let pipeline_cache = PipelineCache::open(&raw.0, adapter)?;
        Ok(Rc::new(Self {
            adapter: adapter.clone(),
            // SAFETY: the device was created with one queue of this family.
            queue: unsafe { raw.0.get_device_queue(queue_family, 0) },
            queue_family,
            timestamp_bits,
            debug_utils: instance
                .has_debug_utils
                .then(|| ext::debug_utils::Device::new(&instance.raw, &raw.0)),
            executables: adapter
                .has_shader_statistics
                .then(|| khr::pipeline_executable_properties::Device::new(&instance.raw, &raw.0)),
            keeps_statistics: Cell::new(false),
            device: DeviceHandle {
                allocator: RefCell::new(allocator),
                pipeline_cache,
                raw,
                instance: instance.clone(),
            },
            submits: Cell::new(0),
            retired: RefCell::default(),
        }))
    }

    /// All the memory taken from the driver, the unused parts of blocks included.
    pub fn memory_bytes(&self) -> u64 {
        self.device.allocator.borrow().capacity()
    }

    /// The name appears in RenderDoc and in validation messages.
    pub(super) fn name(&self, handle: impl vk::Handle, name: &str) {
        let (Some(debug_utils), Ok(name)) = (&self.debug_utils, CString::new(name)) else { return };
        let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
        // SAFETY: the handle is this device's. An object works without its name, so failure is ignored.
        let _ = unsafe { debug_utils.set_debug_utils_object_name(&info) };
    }

    /// Runs `destroy` once the GPU is past everything submitted or being recorded.
    pub(super) fn retire(&self, destroy: impl FnOnce(&Self) + 'static) {
        self.retired.borrow_mut().push_back((self.submits.get() + 1, Box::new(destroy)));
    }

    pub(super) fn destroy_retired(&self, finished_submit: u64) {
        let mut retired = self.retired.borrow_mut();
        let due = retired.partition_point(|&(last_use, _)| last_use <= finished_submit);
        retired.drain(..due).for_each(|(_, destroy)| destroy(self));
    }

    /// For teardown, never for the frame loop.
    pub(super) fn drain(&self) {
        // SAFETY: the queue is used from this thread only. A lost device is as idle as it will get.
        let _ = unsafe { self.device.device_wait_idle() };
        self.destroy_retired(u64::MAX);
    }
}

fn create_device(
    instance: &Instance,
    adapter: &Adapter,
    queue_family: u32,
    presents: bool,
) -> Result<RawDevice> {
    let mut extensions = Vec::new();
    if presents {
        extensions.push(khr::swapchain::NAME.as_ptr());
    }
    if adapter.offers(ext::memory_budget::NAME) {
        extensions.push(ext::memory_budget::NAME.as_ptr());
    }
    // A device that is a subset of Vulkan must be told that we know; we take all that it has.
    let mut portability = vk::PhysicalDevicePortabilitySubsetFeaturesKHR::default();
    if adapter.is_subset() {
        extensions.push(khr::portability_subset::NAME.as_ptr());
        let mut offered = vk::PhysicalDeviceFeatures2::default().push_next(&mut portability);
        // SAFETY: the device offers the extension that defines the chained struct.
        unsafe { instance.raw.get_physical_device_features2(adapter.raw, &mut offered) };
    }
    let mut executables =
        vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default().pipeline_executable_info(true);
    if adapter.has_shader_statistics {
        extensions.push(khr::pipeline_executable_properties::NAME.as_ptr());
    }
    let features = vk::PhysicalDeviceFeatures::default()
        .pipeline_statistics_query(adapter.has_counters)
        .independent_blend(adapter.has_independent_blend)
        .sampler_anisotropy(adapter.has_anisotropy)
        .full_draw_index_uint32(adapter.has_full_indices);

    let queues =
        [vk::DeviceQueueCreateInfo::default().queue_family_index(queue_family).queue_priorities(&[1.0])];
    let mut info = vk::DeviceCreateInfo::default()
        .queue_create_infos(&queues)
        .enabled_extension_names(&extensions)
        .enabled_features(&features);
    if adapter.is_subset() {
        info = info.push_next(&mut portability);
    }
    if adapter.has_shader_statistics {
        info = info.push_next(&mut executables);
    }
    // SAFETY: everything that `info` points to outlives the call.
    let device = unsafe { instance.raw.create_device(adapter.raw, &info, None) }?;
    #[cfg(test)]
    let device = super::spy::wrap(device);
    Ok(RawDevice(device))
}

impl std::ops::Deref for DeviceHandle {
    type Target = ash::Device;

    fn deref(&self) -> &ash::Device {
        &self.raw.0
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        self.drain();
    }
}

impl Drop for RawDevice {
    fn drop(&mut self) {
        // SAFETY: every object holds an `Rc` to the `Gpu`, whose own `drop` has destroyed them all.
        unsafe { self.0.destroy_device(None) };
    }
}
