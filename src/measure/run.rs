//! What every report holds: the device, the workload, the settings and each frame's sample. The names of
//! the fields are keys of the JSON, and so a promise.

use glam::{DVec3, UVec2};
use image::RgbImage;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::plan::Stop;
use super::stopwatch::{Halt, Stopwatch};
use super::{Sample, Sampler};
use crate::frame::{Preset, Settings};
use crate::gpu::{Adapter, Label, Result};
use crate::renderer::EFFECTS;
use crate::renderer::owners;
use crate::world::scene::Style;

#[derive(Serialize)]
pub struct Run {
    pub command: &'static str,
    pub version: &'static str,
    /// Whether it was interrupted.
    pub partial: bool,
    pub device: DeviceSummary,
    pub workload: Workload,
    pub settings: SettingsSummary,
    pub budget_ms: f64,
    pub samples: Samples,
    #[serde(skip)]
    pub picture: Option<RgbImage>,
    /// The effects that are on, and for which the world has something.
    #[serde(skip)]
    pub running: Vec<&'static str>,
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
    /// In a bench, in the order of `samples`. Elsewhere each is a block that was timed again and again.
    pub stops: Vec<Stop>,
    pub stops_planned: usize,
    pub warmup: u32,
}

#[derive(Serialize)]
pub struct SettingsSummary {
    pub preset: Preset,
    pub style: Style,
    pub effects: Map<String, Value>,
    pub knobs: Map<String, Value>,
}

/// Every measured frame, in order.
pub struct Samples {
    pub frames: Vec<Sample>,
    /// The name of each frame's settings; empty in a bench, which has only one.
    pub variants: Vec<String>,
}

impl Stopwatch<'_> {
    /// `settings` are those that the report is about, and that its picture shows.
    pub(super) fn conclude(
        mut self,
        command: &'static str,
        settings: &Settings,
        (stops, warmup): (Vec<Stop>, u32),
        budget_ms: f64,
    ) -> Result<Run> {
        let (time, partial) = (stops.first().map_or(0.0, |stop| stop.time), self.is_partial);
        let picture = match self.observer.wants_picture.then(|| self.picture(settings, time)) {
            Some(Ok(picture)) => Some(picture),
            Some(Err(Halt::Failed(error))) => return Err(error),
            Some(Err(Halt::Interrupted)) | None => None,
        };
        let Self { renderer, take, sampler: Sampler { samples: frames, .. }, variants, .. } = self;
        let (world, (pose, _)) = (&renderer.world, take.at(&renderer.world, time));
        let workload = Workload {
            scene: world.name.clone(),
            seed: world.scene.seed,
            camera: take.camera.name.clone(),
            eye: pose.eye,
            forward: pose.forward,
            hour: take.pinned_hour(time),
            size: renderer.output().size(),
            stops_planned: stops.len(),
            stops,
            warmup,
        };
        Ok(Run {
            command,
            version: env!("CARGO_PKG_VERSION"),
            partial,
            device: DeviceSummary::of(&renderer.gpu.adapter),
            workload,
            settings: SettingsSummary::of(settings),
            budget_ms,
            samples: Samples { frames, variants },
            picture,
            running: EFFECTS.iter().filter(|info| info.runs(world, settings)).map(|info| info.name).collect(),
        })
    }
}

impl Samples {
    pub fn of(&self, variant: &str) -> Vec<&Sample> {
        let named = self.frames.iter().zip(&self.variants);
        named.filter(|(_, name)| *name == variant).map(|(sample, _)| sample).collect()
    }
}

/// As columns. GPU times are null where a frame's timestamps were not valid.
impl Serialize for Samples {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let column =
            |value: &dyn Fn(&Sample) -> Option<f64>| self.frames.iter().map(value).collect::<Value>();
        let pass_column = |label: Label| (label.to_string(), column(&|sample| sample.pass_ms(label)));
        let mut columns = json!({
            "time": column(&|sample| Some(sample.time)),
            "wall_ms": column(&|sample| Some(sample.wall_ms)),
            "cpu_ms": column(&|sample| Some(sample.cpu_ms)),
            "gpu_ms": column(&Sample::gpu_ms),
            "passes": labels_in(&self.frames).into_iter().map(pass_column).collect::<Map<_, _>>(),
        });
        if !self.variants.is_empty() {
            columns["variant"] = self.variants.clone().into();
        }
        columns.serialize(serializer)
    }
}

/// In the order in which they first ran.
pub fn labels_in<'a>(samples: impl IntoIterator<Item = &'a Sample>) -> Vec<Label> {
    let mut labels = Vec::new();
    for pass in samples.into_iter().flat_map(|sample| &sample.passes) {
        if !labels.contains(&pass.label) {
            labels.push(pass.label);
        }
    }
    labels
}

/// The effects that have passes, in the order of their list, and then the base.
pub fn owners_in<'a>(samples: impl IntoIterator<Item = &'a Sample>) -> Vec<&'static str> {
    let labels = labels_in(samples);
    owners().filter(|owner| labels.iter().any(|label| label.owner == *owner)).collect()
}

impl DeviceSummary {
    pub fn of(adapter: &Adapter) -> Self {
        Self { name: adapter.name.clone(), driver: adapter.driver.clone(), software: adapter.is_software() }
    }
}

impl SettingsSummary {
    fn of(settings: &Settings) -> Self {
        Self {
            preset: settings.preset,
            style: settings.style,
            effects: settings.switches().iter().map(|&(name, is_on)| (name.into(), is_on.into())).collect(),
            knobs: settings.knobs().iter().map(|&(knob, value)| (knob.name.into(), value.into())).collect(),
        }
    }
}
