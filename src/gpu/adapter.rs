//! Physical devices: what each offers, and which is best.

use std::ffi::CStr;

use ash::{khr, vk};

use super::{GpuError, Instance, NEEDS, Result};

#[derive(Clone)]
pub struct Adapter {
    pub(super) raw: vk::PhysicalDevice,
    pub name: String,
    pub driver: String,
    pub kind: vk::PhysicalDeviceType,
    pub api_version: u32,
    pub limits: vk::PhysicalDeviceLimits,
    /// Of the heaps that are on the device.
    pub memory_bytes: u64,
    pub filters_shadows: bool,
    /// Pipeline statistics queries.
    pub has_counters: bool,
    pub has_shader_statistics: bool,
    pub has_independent_blend: bool,
    pub(super) has_anisotropy: bool,
    pub(super) has_full_indices: bool,
    has_float_depth: bool,
    pub(super) pipeline_cache_uuid: [u8; vk::UUID_SIZE],
    /// The families that do both graphics and compute, with their timers' valid bits.
    pub(super) queue_families: Vec<(u32, u32)>,
    extensions: Vec<vk::ExtensionProperties>,
}

impl Adapter {
    /// Every device, in the driver's order; never none.
    pub fn all(instance: &Instance) -> Result<Vec<Self>> {
        // SAFETY: a query on a live instance.
        let devices = unsafe { instance.raw.enumerate_physical_devices() }
            .map_err(|result| GpuError::NoDriver(format!("{result:?}")))?;
        if devices.is_empty() {
            return Err(GpuError::NoDriver("no device is listed".into()));
        }
        devices.into_iter().map(|raw| Self::describe(&instance.raw, raw)).collect()
    }

    /// The usable device that is likely fastest.
    pub fn best(adapters: &[Self]) -> Option<&Self> {
        use vk::PhysicalDeviceType as Type;
        let order = [Type::DISCRETE_GPU, Type::INTEGRATED_GPU, Type::VIRTUAL_GPU, Type::OTHER, Type::CPU];
        let rank =
            |adapter: &Self| order.iter().position(|&kind| kind == adapter.kind).unwrap_or(order.len());
        adapters.iter().min_by_key(|adapter| {
            (adapter.obstacle().is_some(), adapter.shortfall().is_some(), rank(adapter))
        })
    }

    /// Why headroom cannot run on this device, if it cannot.
    pub fn obstacle(&self) -> Option<&'static str> {
        let essentials = [
            (self.api_version >= vk::API_VERSION_1_1, "it lacks Vulkan 1.1"),
            (!self.queue_families.is_empty(), "it has no queue for both graphics and compute"),
            (self.has_float_depth, "it has no 32-bit depth buffer"),
        ];
        essentials.into_iter().find(|(is_there, _)| !is_there).map(|(_, why)| why)
    }

    /// A limit that is too low. It is no obstacle, because some drivers, such as null ones, give more than they say.
    pub fn shortfall(&self) -> Option<String> {
        let short = NEEDS.iter().find(|need| (need.offered)(&self.limits) < need.least)?;
        Some(format!(
            "its {} is {}, and {} is needed",
            short.limit,
            (short.offered)(&self.limits),
            short.least
        ))
    }

    /// What is done in another way here, for want of something optional.
    pub fn fallbacks(&self) -> impl Iterator<Item = &'static str> {
        let options = [
            (self.has_timer(), "no timestamps: frames are timed by the wall clock, and passes not at all"),
            (
                self.has_independent_blend,
                "no independent blending: what moves and what is still take a render pass each",
            ),
            (self.has_anisotropy, "no anisotropic filtering: textures are filtered trilinearly"),
            (self.filters_shadows, "no filtering of 16-bit depth: each shadow tap is one comparison"),
            (self.has_full_indices, "no 32-bit indices: a mesh may have 16 million vertices"),
        ];
        options.into_iter().filter(|(is_there, _)| !is_there).map(|(_, fallback)| fallback)
    }

    /// Whether it is less than Vulkan, as MoltenVK is.
    pub fn is_subset(&self) -> bool {
        self.offers(khr::portability_subset::NAME)
    }

    /// In one mesh.
    pub fn most_vertices(&self) -> u64 {
        /// Vulkan guarantees this many, whatever a driver says.
        const LEAST: u64 = 1 << 24;
        LEAST.max(u64::from(self.limits.max_draw_indexed_index_value) + 1)
    }

    pub fn is_software(&self) -> bool {
        self.kind == vk::PhysicalDeviceType::CPU
    }

    pub fn has_timer(&self) -> bool {
        self.timer_bits() > 0
    }

    pub fn timer_bits(&self) -> u32 {
        self.queue_families.first().map_or(0, |&(_, valid_bits)| valid_bits)
    }

    pub(super) fn offers(&self, name: &CStr) -> bool {
        self.extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
    }

    fn describe(instance: &ash::Instance, raw: vk::PhysicalDevice) -> Result<Self> {
        // SAFETY: queries on a device that this instance listed.
        let (properties, features, memory, families, extensions) = unsafe {
            (
                instance.get_physical_device_properties(raw),
                instance.get_physical_device_features(raw),
                instance.get_physical_device_memory_properties(raw),
                instance.get_physical_device_queue_family_properties(raw),
                instance.enumerate_device_extension_properties(raw)?,
            )
        };
        let can = |format, feature| {
            // SAFETY: as above.
            unsafe { instance.get_physical_device_format_properties(raw, format) }
                .optimal_tiling_features
                .contains(feature)
        };
        let heaps = memory.memory_heaps_as_slice().iter();
        let queue_families = (0..)
            .zip(families)
            .filter(|(_, family)| {
                family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
            })
            .map(|(index, family)| {
                (index, usable_timer_bits(family.timestamp_valid_bits, properties.limits.timestamp_period))
            })
            .collect();
        let mut adapter = Self {
            raw,
            name: text(properties.device_name_as_c_str().ok()),
            driver: format!("version {:#x}", properties.driver_version),
            kind: properties.device_type,
            api_version: properties.api_version,
            limits: properties.limits,
            memory_bytes: heaps
                .filter(|heap| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL))
                .map(|heap| heap.size)
                .sum(),
            filters_shadows: can(vk::Format::D16_UNORM, vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR),
            has_counters: features.pipeline_statistics_query == vk::TRUE,
            has_shader_statistics: false,
            has_independent_blend: features.independent_blend == vk::TRUE,
            has_anisotropy: features.sampler_anisotropy == vk::TRUE,
            has_full_indices: features.full_draw_index_uint32 == vk::TRUE,
            has_float_depth: can(vk::Format::D32_SFLOAT, vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT),
            pipeline_cache_uuid: properties.pipeline_cache_uuid,
            queue_families,
            extensions,
        };
        if adapter.api_version >= vk::API_VERSION_1_1 && adapter.offers(khr::driver_properties::NAME) {
            let mut driver = vk::PhysicalDeviceDriverProperties::default();
            let mut chain = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
            // SAFETY: the device offers the extension that defines the chained struct.
            unsafe { instance.get_physical_device_properties2(raw, &mut chain) };
            let (name, version) = (driver.driver_name_as_c_str().ok(), driver.driver_info_as_c_str().ok());
            adapter.driver = format!("{} {}", text(name), text(version)).trim().to_owned();
        }
        if adapter.api_version >= vk::API_VERSION_1_1
            && adapter.offers(khr::pipeline_executable_properties::NAME)
        {
            let mut offered = vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default();
            let mut chain = vk::PhysicalDeviceFeatures2::default().push_next(&mut offered);
            // SAFETY: as above.
            unsafe { instance.get_physical_device_features2(raw, &mut chain) };
            adapter.has_shader_statistics = offered.pipeline_executable_info == vk::TRUE;
        }
        Ok(adapter)
    }
}

/// Ticks of no known length measure nothing, so such a timer counts as none.
fn usable_timer_bits(valid_bits: u32, period_ns: f32) -> u32 {
    if period_ns.is_normal() && period_ns > 0.0 { valid_bits } else { 0 }
}

pub(super) fn text(name: Option<&CStr>) -> String {
    name.unwrap_or_default().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use vk::PhysicalDeviceType as Type;

    use super::*;

    fn adapter(kind: Type, api_version: u32) -> Adapter {
        let instance = Instance::new(false, None).unwrap();
        Adapter { kind, api_version, ..Adapter::all(&instance).unwrap().remove(0) }
    }

    #[test]
    fn a_limit_that_is_too_low_is_named() {
        let mut small = adapter(Type::INTEGRATED_GPU, vk::API_VERSION_1_1);
        small.limits.max_per_stage_descriptor_storage_buffers = 4;
        assert_eq!(
            small.shortfall().unwrap(),
            "its maxPerStageDescriptorStorageBuffers is 4, and 12 is needed"
        );
    }

    #[test]
    fn a_timer_whose_period_is_unusable_is_no_timer() {
        for period_ns in [f32::INFINITY, f32::NEG_INFINITY, f32::NAN, 0.0, -0.0, -1.0, 1e-42] {
            assert_eq!(usable_timer_bits(64, period_ns), 0, "{period_ns}");
        }
        for period_ns in [0.25, 1.0, 83.333] {
            assert_eq!(usable_timer_bits(36, period_ns), 36);
        }
    }

    #[test]
    fn a_discrete_gpu_is_preferred_if_it_is_usable() {
        let best = |discrete_version| {
            let all = [
                adapter(Type::CPU, vk::API_VERSION_1_3),
                adapter(Type::INTEGRATED_GPU, vk::API_VERSION_1_1),
                adapter(Type::DISCRETE_GPU, discrete_version),
            ];
            Adapter::best(&all).unwrap().kind
        };
        assert_eq!(best(vk::API_VERSION_1_1), Type::DISCRETE_GPU);
        assert_eq!(best(vk::API_VERSION_1_0), Type::INTEGRATED_GPU);
    }
}
