//! What a bench found. The names of these fields are the keys of its JSON, and so a promise.

use std::fmt;

use glam::{DVec3, UVec2};
use serde::Serialize;
use serde_json::{Map, Value};

use super::plan::Stop;
use super::{Sample, Stat};
use crate::frame::{Preset, Settings};
use crate::gpu::{Adapter, Label};
use crate::renderer::{BASE, EFFECTS, Renderer};
use crate::world::Take;

#[derive(Serialize)]
pub struct BenchReport {
    pub version: &'static str,
    pub device: DeviceSummary,
    pub workload: Workload,
    pub settings: SettingsSummary,
    pub budget_ms: f64,
    /// The budget less the statistic that `headroom_basis` names.
    pub headroom_ms: Option<f64>,
    pub headroom_basis: &'static str,
    pub frame: FrameSummary,
    pub effects: Vec<EffectSummary>,
    pub memory: Memory,
    pub samples: Columns,
}

#[derive(Serialize)]
pub struct DeviceSummary {
    pub name: String,
    pub driver: String,
    pub software: bool,
}

#[derive(Serialize)]
pub struct Workload {
    pub scene: String,
    pub seed: u32,
    pub camera: String,
    /// Where the camera is, and where it looks, at the first stop.
    pub eye: DVec3,
    pub forward: DVec3,
    pub hour: Option<f64>,
    pub size: UVec2,
    /// In the order in which they were measured, which is that of `samples`.
    pub stops: Vec<Stop>,
    pub stops_planned: usize,
    pub warmup: u32,
}

#[derive(Serialize)]
pub struct SettingsSummary {
    pub preset: Preset,
    pub effects: Map<String, Value>,
    pub knobs: Map<String, Value>,
}

#[derive(Serialize)]
pub struct FrameSummary {
    pub wall_ms: Option<Stat>,
    pub cpu_ms: Option<Stat>,
    pub gpu_ms: Option<Stat>,
}

#[derive(Serialize)]
pub struct EffectSummary {
    pub name: &'static str,
    pub gpu_ms: Option<Stat>,
    pub passes: Vec<PassSummary>,
}

#[derive(Serialize)]
pub struct PassSummary {
    pub name: &'static str,
    pub gpu_ms: Option<Stat>,
}

#[derive(Serialize)]
pub struct Memory {
    pub device_bytes: u64,
}

/// One entry for each measured frame; GPU times are null where its timestamps were not valid.
#[derive(Serialize)]
pub struct Columns {
    time: Vec<f64>,
    wall_ms: Vec<f64>,
    cpu_ms: Vec<f64>,
    gpu_ms: Vec<Option<f64>>,
    /// By `effect/pass`.
    passes: Map<String, Value>,
}

impl BenchReport {
    pub(super) fn new(renderer: &Renderer, workload: Workload, budget_ms: f64, samples: &[Sample]) -> Self {
        let stat = |value: &dyn Fn(&Sample) -> Option<f64>| Stat::of(samples.iter().filter_map(value));
        let labels = labels_in(samples);
        let pass_ms = |sample: &Sample, label: Label| sample.gpu_ms_of(|pass| pass.label == label);
        let effect = |name| EffectSummary {
            name,
            gpu_ms: stat(&|sample| sample.gpu_ms_of(|pass| pass.label.owner == name)),
            passes: (labels.iter().filter(|label| label.owner == name))
                .map(|&label| PassSummary {
                    name: label.pass,
                    gpu_ms: stat(&|sample| pass_ms(sample, label)),
                })
                .collect(),
        };
        let pass_column = |&label: &Label| {
            let column = samples.iter().map(|sample| pass_ms(sample, label));
            (format!("{}/{}", label.owner, label.pass), column.collect())
        };
        let running = EFFECTS.iter().filter(|info| info.runs(&renderer.world, renderer.settings()));
        let wall_ms = stat(&|sample| Some(sample.wall_ms));
        Self {
            version: env!("CARGO_PKG_VERSION"),
            device: DeviceSummary::of(&renderer.gpu.adapter),
            workload,
            settings: SettingsSummary::of(renderer.settings()),
            budget_ms,
            headroom_ms: wall_ms.map(|wall| budget_ms - wall.median),
            headroom_basis: "frame.wall_ms.median",
            frame: FrameSummary {
                wall_ms,
                cpu_ms: stat(&|sample| Some(sample.cpu_ms)),
                gpu_ms: stat(&Sample::gpu_ms),
            },
            effects: running.map(|info| info.name).chain([BASE]).map(effect).collect(),
            memory: Memory { device_bytes: renderer.gpu.memory_bytes() },
            samples: Columns {
                time: samples.iter().map(|sample| sample.time).collect(),
                wall_ms: samples.iter().map(|sample| sample.wall_ms).collect(),
                cpu_ms: samples.iter().map(|sample| sample.cpu_ms).collect(),
                gpu_ms: samples.iter().map(Sample::gpu_ms).collect(),
                passes: labels.iter().map(pass_column).collect(),
            },
        }
    }

    /// The time of the stop with the longest median frame, and that median.
    pub fn slowest_stop(&self) -> Option<(f64, f64)> {
        let mut walls = self.samples.wall_ms.iter().copied();
        let medians = self.workload.stops.iter().filter_map(|stop| {
            Some((stop.time, Stat::of(walls.by_ref().take(stop.frames as usize))?.median))
        });
        medians.max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// In the order in which they first ran.
fn labels_in(samples: &[Sample]) -> Vec<Label> {
    let mut labels = Vec::new();
    for pass in samples.iter().flat_map(|sample| &sample.passes) {
        if !labels.contains(&pass.label) {
            labels.push(pass.label);
        }
    }
    labels
}

impl DeviceSummary {
    pub fn of(adapter: &Adapter) -> Self {
        Self { name: adapter.name.clone(), driver: adapter.driver.clone(), software: adapter.is_software() }
    }
}

impl Workload {
    pub(super) fn new(
        renderer: &Renderer,
        take: &Take,
        stops: Vec<Stop>,
        stops_planned: usize,
        warmup: u32,
    ) -> Self {
        let (world, (pose, _)) = (&renderer.world, take.at(&renderer.world, stops[0].time));
        Self {
            scene: world.name.clone(),
            seed: world.scene.seed,
            camera: take.camera.name.clone(),
            eye: pose.eye,
            forward: pose.forward,
            hour: take.pinned_hour(),
            size: renderer.output().size(),
            stops,
            stops_planned,
            warmup,
        }
    }
}

impl SettingsSummary {
    fn of(settings: &Settings) -> Self {
        Self {
            preset: settings.preset,
            effects: settings.switches().iter().map(|&(name, is_on)| (name.into(), is_on.into())).collect(),
            knobs: settings.knobs().iter().map(|&(knob, value)| (knob.name.into(), value.into())).collect(),
        }
    }
}

/// A frame's time against the budget, in plain words.
pub struct Verdict {
    pub frame_ms: f64,
    pub budget_ms: f64,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Rounded first, so that the three numbers agree as printed.
        let digits = if self.frame_ms.min(self.budget_ms) < 1.0 { 2 } else { 1 };
        let scale = 10_f64.powi(digits as i32);
        let [frame, budget] = [self.frame_ms, self.budget_ms].map(|ms| (ms * scale).round() / scale);
        let outcome = if self.frame_ms <= self.budget_ms { "of headroom" } else { "over budget" };
        write!(
            formatter,
            "{frame:.digits$} ms of {budget:.digits$}: {:.digits$} ms {outcome}",
            (budget - frame).abs()
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verdict_adds_up_as_printed() {
        let verdict = |frame_ms| Verdict { frame_ms, budget_ms: 16.67 }.to_string();
        assert_eq!(verdict(11.24), "11.2 ms of 16.7: 5.5 ms of headroom");
        assert_eq!(verdict(40.0), "40.0 ms of 16.7: 23.3 ms over budget");
        assert_eq!(verdict(0.314), "0.31 ms of 16.67: 16.36 ms of headroom");
    }
}
