//! The Vulkan devices, with all that a bug report needs to say of them.

use ash::vk;
use serde::Serialize;

use crate::gpu::{Adapter, NEEDS};
use crate::measure::DeviceSummary;

#[derive(Serialize)]
pub struct Devices {
    headroom: &'static str,
    platform: String,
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
    /// Why it may fail, if it may.
    shortfall: Option<String>,
    timer_bits: u32,
    memory_bytes: u64,
    portability_subset: bool,
    fallbacks: Vec<&'static str>,
    limits: Vec<Limit>,
}

#[derive(Serialize)]
struct Limit {
    name: &'static str,
    offered: u32,
    needed: u32,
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
            shortfall: adapter.shortfall(),
            timer_bits: adapter.timer_bits(),
            memory_bytes: adapter.memory_bytes,
            portability_subset: adapter.is_subset(),
            fallbacks: adapter.fallbacks().collect(),
            limits: NEEDS
                .map(|need| Limit {
                    name: need.limit,
                    offered: (need.offered)(&adapter.limits),
                    needed: need.least,
                })
                .into(),
        });
        let platform = format!("{} {}", std::env::consts::OS, std::env::consts::ARCH);
        Self { headroom: env!("CARGO_PKG_VERSION"), platform, devices: devices.collect() }
    }

    pub fn text(&self) -> String {
        let devices: String = self.devices.iter().map(Device::text).collect();
        format!("{devices}headroom {} on {}\n", self.headroom, self.platform)
    }
}

impl Device {
    fn text(&self) -> String {
        let Self { index, summary: DeviceSummary { name, driver, .. }, kind, vulkan, timer_bits, .. } = self;
        let note = match &self.obstacle {
            Some(obstacle) => format!(" (cannot be used: {obstacle})"),
            None if self.default => " (the default)".into(),
            None => String::new(),
        };
        let subset = if self.portability_subset { " (portability subset)" } else { "" };
        let timer =
            self.timer_ns.map_or("no timer".into(), |ns| format!("a {ns} ns timer of {timer_bits} bits"));
        let mut lines = vec![
            format!("{index}: {name}{note}"),
            format!("{kind}, Vulkan {vulkan}{subset}, {driver}, {timer}, {} MiB", self.memory_bytes >> 20),
        ];
        lines.extend(self.shortfall.iter().map(|shortfall| format!("It may fail: {shortfall}")));
        lines.extend(self.fallbacks.iter().map(|fallback| format!("Fallback for {fallback}")));
        lines.extend(self.fallbacks.is_empty().then(|| "No fallback is in use".into()));
        let limit =
            |Limit { name, offered, needed }: &Limit| format!("{name:<36}{offered:>11}, needs {needed}");
        lines.extend(self.limits.iter().map(limit));
        lines.join("\n   ") + "\n\n"
    }
}
