//! The list of Vulkan devices.

use ash::vk;
use serde::Serialize;

use crate::gpu::Adapter;
use crate::measure::DeviceSummary;

#[derive(Serialize)]
pub struct Devices {
    devices: Vec<Device>,
}

#[derive(Serialize)]
struct Device {
    index: usize,
    #[serde(flatten)]
    summary: DeviceSummary,
    kind: &'static str,
    vulkan: String,
    /// Whether it is chosen when `--device` is not given.
    default: bool,
    /// Nanoseconds a tick, if it has a timer.
    timer_ns: Option<f32>,
    /// Why it cannot be used, if it cannot.
    obstacle: Option<&'static str>,
}

impl Devices {
    pub fn new(adapters: &[Adapter]) -> Self {
        let best = Adapter::best(adapters);
        let devices = adapters.iter().enumerate().map(|(index, adapter)| Device {
            index,
            summary: DeviceSummary::of(adapter),
            kind: match adapter.kind {
                vk::PhysicalDeviceType::DISCRETE_GPU => "discrete",
                vk::PhysicalDeviceType::INTEGRATED_GPU => "integrated",
                vk::PhysicalDeviceType::VIRTUAL_GPU => "virtual",
                vk::PhysicalDeviceType::CPU => "software",
                _ => "other",
            },
            vulkan: [vk::api_version_major, vk::api_version_minor, vk::api_version_patch]
                .map(|part| part(adapter.api_version).to_string())
                .join("."),
            default: best.is_some_and(|best| std::ptr::eq(best, adapter)),
            timer_ns: adapter.has_timer().then_some(adapter.limits.timestamp_period),
            obstacle: adapter.obstacle(),
        });
        Self { devices: devices.collect() }
    }

    pub fn text(&self) -> String {
        let describe = |device: &Device| {
            let Device { index, summary: DeviceSummary { name, driver, .. }, kind, vulkan, .. } = device;
            let timer = device.timer_ns.map_or("no timer".into(), |ns| format!("a {ns} ns timer"));
            let note = match device.obstacle {
                Some(obstacle) => format!(" (cannot be used: {obstacle})"),
                None if device.default => " (the default)".into(),
                None => String::new(),
            };
            format!("{index}: {name}{note}\n   {kind}, Vulkan {vulkan}, {driver}, {timer}\n")
        };
        self.devices.iter().map(describe).collect()
    }
}
