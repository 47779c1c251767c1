//! Physical devices: what each offers, and which is best.

use std::ffi::CStr;

use ash::{khr, vk};

use super::{GpuError, Instance, Result};

#[derive(Clone)]
pub struct Adapter {
    pub(super) raw: vk::PhysicalDevice,
    pub name: String,
    pub driver: String,
    pub kind: vk::PhysicalDeviceType,
    pub api_version: u32,
    pub limits: vk::PhysicalDeviceLimits,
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
        adapters.iter().min_by_key(|adapter| (adapter.obstacle().is_some(), rank(adapter)))
    }

    /// Why headroom cannot run on this device, if it cannot.
    pub fn obstacle(&self) -> Option<&'static str> {
        if self.api_version < vk::API_VERSION_1_1 {
            Some("it lacks Vulkan 1.1")
        } else if self.queue_families.is_empty() {
            Some("it has no queue for both graphics and compute")
        } else {
            None
        }
    }

    pub fn is_software(&self) -> bool {
        self.kind == vk::PhysicalDeviceType::CPU
    }

    pub fn has_timer(&self) -> bool {
        self.queue_families.first().is_some_and(|&(_, valid_bits)| valid_bits > 0)
    }

    pub(super) fn offers(&self, name: &CStr) -> bool {
        self.extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
    }

    fn describe(instance: &ash::Instance, raw: vk::PhysicalDevice) -> Result<Self> {
        // SAFETY: queries on a device that this instance listed.
        let (properties, families, extensions) = unsafe {
            (
                instance.get_physical_device_properties(raw),
                instance.get_physical_device_queue_family_properties(raw),
                instance.enumerate_device_extension_properties(raw)?,
            )
        };
        let queue_families = (0..)
            .zip(families)
            .filter(|(_, family)| {
                family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
            })
            .map(|(index, family)| (index, family.timestamp_valid_bits))
            .collect();
        let mut adapter = Self {
            raw,
            name: text(properties.device_name_as_c_str().ok()),
            driver: format!("version {:#x}", properties.driver_version),
            kind: properties.device_type,
            api_version: properties.api_version,
            limits: properties.limits,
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
        Ok(adapter)
    }
}

fn text(name: Option<&CStr>) -> String {
    name.unwrap_or_default().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use vk::PhysicalDeviceType as Type;

    use super::*;

    fn adapter(kind: Type, api_version: u32) -> Adapter {
        Adapter {
            raw: vk::PhysicalDevice::null(),
            name: String::new(),
            driver: String::new(),
            kind,
            api_version,
            limits: vk::PhysicalDeviceLimits::default(),
            pipeline_cache_uuid: [0; vk::UUID_SIZE],
            queue_families: vec![(0, 64)],
            extensions: Vec::new(),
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
